"""The kernels that are built ahead of time, against those that numba compiles at first use."""

import json
import os
import shutil
import subprocess
import sys

import numpy as np
import pytest

from spanwatch.base import kernels
from spanwatch.base.bounds import all_within, extend_bounds
from spanwatch.methods.condition.chain import forward
from tests.brokers import ROOT


def python(*arguments, **options):
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, cwd=ROOT, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_the_tests_run_the_kernels_that_are_shipped():
    assert kernels.COMPILED == "ahead_of_time", "run `make kernels`"


@pytest.mark.slow
def test_both_ways_give_the_same_results_to_the_bit(tmp_path):
    fresh = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}  # the cache misses changes in other files
    ways = "ahead_of_time", "at_first_use"
    built, jit = (json.loads(python("-m", "tests.base.every_kernel", way, env=fresh)) for way in ways)
    assert (built[0], jit[0]) == ways
    assert jit[1] == [], "every_kernel.py must call these too"
    for one, other in zip(built[2], jit[2], strict=True):
        assert json.dumps(one) == json.dumps(other)  # as text, since 0.0 equals -0.0


@pytest.mark.parametrize(
    "values",
    [
        np.array([1.0, 99.0, -3.0, 99.0, 2.0])[::2],
        np.array([2.0, -3.0, 1.0])[::-1],
        np.array([1, -3, 2]),
        np.array([1, -3, 2], np.float32),
        np.array([1, -3, 2], ">f8"),
        np.frombuffer(b"x" + np.array([1.0, -3.0, 2.0]).tobytes(), offset=1),
    ],
    ids=["strided", "reversed", "integers", "32 bits", "big-endian", "unaligned and read-only"],
)
def test_an_array_of_another_layout_is_not_misread(values):
    assert extend_bounds(values, 0.0, 0.0) == (-3.0, 2.0)


@pytest.mark.parametrize("values", [np.zeros((2, 2)), np.array([1j]), np.array(["1"]), None])
def test_what_cannot_be_the_declared_array_is_refused(values):
    with pytest.raises((TypeError, ValueError)):
        all_within(values, 1.0)


def test_a_kernel_writes_through_a_view():
    chances = np.triu(np.full((5, 5), 0.2))[:, :, None]
    wide, plain = np.ones((5, 2)), np.ones((5, 1))
    forward(wide[:, :1], chances, 2)
    forward(plain, chances, 2)
    assert wide.tolist() == [[value, 1.0] for value in plain[:, 0]]
    assert plain[0, 0] == pytest.approx(0.04)


def test_a_call_leaks_no_reference():
    values = np.zeros(4)
    for array in (values, values[::2]):
        before = sys.getrefcount(array)
        all_within(array, 1.0)
        after = sys.getrefcount(array)
        assert after == before


@pytest.mark.parametrize("changed", [None, "methods/fatigue/rainflow.py", "base/_built_kernels.*so"])
def test_a_built_module_is_used_only_with_the_sources_that_it_came_from(tmp_path, changed):
    shutil.copytree(kernels.PACKAGE, tmp_path / "spanwatch", ignore=shutil.ignore_patterns("__pycache__"))
    for path in (tmp_path / "spanwatch").glob(changed) if changed else []:
        path.write_text("# edited\n")
    code = "from spanwatch.base.kernels import COMPILED; print(COMPILED)"
    said = python("-c", code, env=os.environ | {"PYTHONPATH": str(tmp_path)})
    assert said.strip() == ("at_first_use" if changed else "ahead_of_time")
