"""The build's hook, which compiles the kernels into the wheel if this machine has a C compiler."""

import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class KernelsHook(BuildHookInterface):
    """An editable install gets them beside their sources. Without them, the wheel suits any machine."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._scratch = TemporaryDirectory()
        source = Path(self.root, "edge")
        folder = source / "spanwatch/base" if version == "editable" else Path(self._scratch.name)
        # pip's own PYTHONPATH leads to the build's requirements.
        path = os.pathsep.join(filter(None, [str(source), os.environ.get("PYTHONPATH")]))
        command = [sys.executable, "-B", "-m", "spanwatch.base.compiler", str(folder)]
        if subprocess.run(command, env=os.environ | {"PYTHONPATH": path}).returncode:
            self.app.display_warning("The kernels could not be built, so they are compiled at first use.")
        elif version != "editable":
            build_data.update(pure_python=False, infer_tag=True)
            build_data["force_include"][str(folder)] = "spanwatch/base"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()
