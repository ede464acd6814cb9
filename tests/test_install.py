"""The package, installed as users install it, away from the checkout."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.brokers import ROOT
from tests.stations import write_config


def run(*command, **options):
    result = subprocess.run(command, capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stderr
    return result.stdout


@pytest.mark.parametrize(("way", "has_compiler"), [("wheel", True), ("git", False)])
def test_an_installed_copy_replays_a_log(tmp_path, monkeypatch, way, has_compiler):
    if not has_compiler:
        monkeypatch.setenv("CC", str(tmp_path / "no-compiler"))
    monkeypatch.setenv("CXX", str(tmp_path / "no-compiler"))
    source, site, pip = tmp_path / "source", tmp_path / "site", [sys.executable, "-m", "pip"]
    shutil.copytree(ROOT / "edge", source / "edge", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "hatch_build.py", "README.md"):
        shutil.copy(ROOT / name, source)
    if way == "wheel":
        run(*pip, "wheel", "--no-deps", "--wheel-dir", tmp_path, source)
        (package,) = tmp_path.glob("*-cp3*-linux_*.whl")
    else:
        identity = [
            "-c",
            "user.name=test",
            "-c",
            "user.email=test@example.invalid",
            "-c",
            "commit.gpgsign=false",
        ]
        for step in (["init"], ["add", "."], ["commit", "-m", "test"]):
            run("git", *identity, *step, cwd=source)
        package = f"git+{source.as_uri()}"
    run(*pip, "install", "--no-deps", "--target", site, package)
    (tmp_path / "log.csv").write_text("S\n0\n71\n0\n")
    elsewhere = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    assert str(site) in run(sys.executable, "-c", "import spanwatch; print(spanwatch.__file__)", **elsewhere)
    compiled = "ahead of time" if has_compiler else "at first use"
    assert compiled in run(site / "bin/spanwatch", "--version", **elsewhere)
    assert "5e-07" in run(site / "bin/spanwatch", "replay", write_config(tmp_path), "log.csv", **elsewhere)
    assert "0.0959 MPa/kN" in run(
        site / "bin/spanwatch", "life", ROOT / "config/life/bridge.toml", **elsewhere
    )
