"""What `import spanwatch` offers, and what it loads."""

import subprocess
import sys

import pytest

import spanwatch
from tests.stations import write_config


def heavy_packages_after(code, *others):
    heavy = {"llvmlite", "matplotlib", "numba", "scipy", *others}
    code += f"; import sys; print('loaded:', *{heavy} & set(sys.modules))"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    return set(done.stdout.rpartition("loaded:")[2].split())


@pytest.mark.parametrize(
    "code",
    [
        "import spanwatch; spanwatch.__version__; dir(spanwatch)",
        "from spanwatch import count_cycles; count_cycles([0, 1, 0])",
        "from spanwatch import InputError, sn_curve; sn_curve('aashto-lrfd/C').damage([80.0])",
    ],
)
def test_neither_the_compiler_nor_scipy_loads_before_it_is_needed(code):
    assert heavy_packages_after(code) == set()


def test_the_help_loads_not_even_numpy():
    code = "from spanwatch.cli import main; main(['--help'], standalone_mode=False)"
    assert heavy_packages_after(code, "numpy", "pydantic") == set()


def test_replay_and_status_load_no_compiler_plotting_or_scipy(tmp_path):
    config = str(
        write_config(tmp_path, station="opened = 2000-01-01\nrecording = 'sample'\nrepeats_per_day = 9")
    )
    (log := tmp_path / "log.csv").write_text(
        "time,S\n" + "".join(f"2026-03-01T00:00:00.{n}Z,{n % 2 * 71}\n" for n in range(5))
    )
    for command in (["replay", config, str(log), "--db", str(tmp_path / "test.db")], ["status", config]):
        code = f"from spanwatch.cli import main; main({command}, standalone_mode=False)"
        assert heavy_packages_after(code, "spanwatch.engine.status") == {"spanwatch.engine.status"}


@pytest.mark.parametrize("name", spanwatch.__all__)
def test_each_public_name_loads(name):
    assert name in dir(spanwatch)
    assert getattr(spanwatch, name).__name__ == name


def test_an_unknown_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="count_cycle"):
        spanwatch.count_cycle  # noqa: B018
