"""What `import spanwatch` offers, and what it loads."""

import subprocess
import sys

import pytest

import spanwatch


def heavy_packages_after(code):
    code += "; import sys; print(*{'llvmlite', 'numba', 'scipy'} & set(sys.modules))"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    return set(done.stdout.split())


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


@pytest.mark.parametrize("name", spanwatch.__all__)
def test_each_public_name_loads(name):
    assert name in dir(spanwatch)
    assert getattr(spanwatch, name).__name__ == name


def test_an_unknown_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="count_cycle"):
        spanwatch.count_cycle  # noqa: B018
