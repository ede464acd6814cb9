"""A plot that a command saves to a file."""

import re
from mmap import ACCESS_READ, mmap
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spanwatch.base.errors import InputError
from spanwatch.base.outputs import writing

_MAKER_KEYS = {"png": "Software", "svg": "Creator", "pdf": "Creator"}
_MAKER = "spanwatch plot"
_MARK = re.compile(rb"(tEXtSoftware\0|<dc:title>|/Creator \()" + _MAKER.encode())  # in PNG, SVG and PDF


def new_plot() -> tuple[Figure, Axes]:
    figure = Figure((8, 4.8), layout="constrained")
    axes = figure.subplots()
    axes.grid(alpha=0.3)
    return figure, axes


def save_plot(figure: Figure, path: Path) -> None:
    """Write the plot in the format that its name ends in. It replaces only an earlier plot of ours."""
    form = path.suffix.casefold().removeprefix(".")
    if form not in _MAKER_KEYS:
        raise InputError(f"{path}: end the plot's name with one of .{', .'.join(_MAKER_KEYS)}.")
    with writing(path, _is_plot) as draft, draft.open("wb") as file:
        figure.savefig(file, format=form, dpi=150, metadata={_MAKER_KEYS[form]: _MAKER})


def _is_plot(path: Path) -> bool:
    """Whether the file's metadata says that `save_plot` wrote it."""
    with path.open("rb") as file, mmap(file.fileno(), 0, access=ACCESS_READ) as content:
        return _MARK.search(content) is not None
