"""How soon a fresh install starts, in the processor time of `import numpy`."""

import os
import resource
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from tests.brokers import ROOT
from tests.measured import TRUSS

ROUNDS = 9


def results():
    """Each round has a copy of the install that has never run, and an empty cache."""
    data = Path(os.environ.get("SPANWATCH_TEST_DATA", ROOT.parent / "shared/data")) / "strain"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        installed, site, config = folder / "installed", folder / "site", folder / "station.toml"
        install = "-m", "pip", "install", "--no-deps", "--no-build-isolation", "--target", installed, ROOT
        yield "the install, with its kernels", _cpu_s(install, folder), "s", None
        work = {"--help": (["--help"], 1.5)}
        if data.is_dir():
            draft = _python(["-m", "spanwatch", "init", TRUSS.path(data)], installed)
            config.write_bytes(draft)
            work["the first init of the railway log"] = ["init", TRUSS.path(data)], None
            work["the first replay of it"] = ["replay", config, TRUSS.path(data)], 7
        for what, (arguments, most) in work.items():
            pairs_s = []
            for _ in range(ROUNDS):
                shutil.copytree(installed, site, ignore=shutil.ignore_patterns("*.nb[ic]"))
                pairs_s.append(
                    [_cpu_s(one, site) for one in (["-m", "spanwatch", *arguments], ["-c", "import numpy"])]
                )
                shutil.rmtree(site)
            ours_s, numpy_s = map(median, zip(*pairs_s, strict=True))
            yield f"{what} ({ours_s:.2f} / {numpy_s:.2f} s)", ours_s / numpy_s, "×", most


def _python(arguments, site):
    environment = os.environ | {"PYTHONPATH": str(site), "XDG_CACHE_HOME": str(site / "cache")}
    command = [sys.executable, *arguments]
    return subprocess.run(command, env=environment, cwd=site, capture_output=True, check=True).stdout


def _cpu_s(arguments, site):
    before_s = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    _python(arguments, site)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before_s
