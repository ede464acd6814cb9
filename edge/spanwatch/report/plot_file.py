"""A plot that a command saves to a file."""

from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spanwatch.errors import InputError

_FORMATS = ".png", ".svg", ".pdf"


def new_plot() -> tuple[Figure, Axes]:
    figure = Figure((8, 4.8), layout="constrained")
    axes = figure.subplots()
    axes.grid(alpha=0.3)
    return figure, axes


def save_plot(figure: Figure, path: Path) -> None:
    if path.suffix.casefold() not in _FORMATS:
        raise InputError(f"{path}: end the plot's name with one of {', '.join(_FORMATS)}.")
    try:
        figure.savefig(path, dpi=150)
    except OSError as error:
        raise InputError(f"{path}: cannot write there ({error.strerror}). Name another file.") from None
