"""`python -m tests.report.screenshot` runs the demo, and saves its report's first screen for the README."""

import io
import re
import subprocess
import sys

from PIL import Image

from tests.brokers import ROOT
from tests.browser import Visitor, launched

if __name__ == "__main__":
    demo = subprocess.run(
        [sys.executable, "-m", "spanwatch", "demo"], capture_output=True, text=True, check=True
    )
    with launched() as browser:
        address = re.search(r"file://\S+", demo.stdout)[0]
        page = Visitor(browser)(address, {"width": 992, "height": 760}, device_scale_factor=1.5)
        plots = page.locator(".plots").first.bounding_box()
        picture = page.screenshot(
            clip={"x": 0, "y": 0, "width": 992, "height": plots["y"] + plots["height"] + 12}
        )
    Image.open(io.BytesIO(picture)).convert("RGB").quantize(128).save(ROOT / "docs/report.png", optimize=True)
