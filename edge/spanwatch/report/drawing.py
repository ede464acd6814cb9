"""What a report's plots share: their size, their style, and their form as SVG in the page.

No plot holds a user's text. Names stand in the captions, where they are only ever text.
"""

import base64
import io
import math
from collections.abc import Callable, Sequence
from functools import wraps
from typing import ParamSpec

import numpy as np
from matplotlib import dates, style, ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from numpy.typing import NDArray

from spanwatch.base.arrays import Floats
from spanwatch.report.wording import power_of_ten

INK, BLUE, PALE, RED, AMBER, GREY = "#1c2733", "#1f5a96", "#a9c4e0", "#b3261e", "#e0a030", "#66727f"

_INCHES = 3.5, 2.35  # half of A4's width, and the whole of a phone's
_MARGINS = {"left": 0.155, "right": 0.965, "bottom": 0.17, "top": 0.89}
_STYLE = {
    "svg.fonttype": "none",
    "svg.hashsalt": "spanwatch",
    "font.sans-serif": ["DejaVu Sans"],
    "font.size": 8,
    "text.color": INK,
    "text.parse_math": False,
    "axes.edgecolor": GREY,
    "axes.linewidth": 0.6,
    "axes.labelcolor": INK,
    "axes.labelpad": 3,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#e3e7ec",
    "grid.linewidth": 0.6,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "xtick.major.size": 2.5,
    "ytick.major.size": 2.5,
    "lines.linewidth": 1.3,
    "legend.frameon": False,
    "legend.fontsize": 7.5,
    "legend.handlelength": 1.5,
    "legend.handletextpad": 0.4,
    "legend.columnspacing": 0.8,
    "legend.borderaxespad": 0.1,
    "path.simplify_threshold": 0.3,
}
_FONTS = "'Segoe UI', 'Helvetica Neue', Arial, 'Liberation Sans', 'DejaVu Sans'"

_Given = ParamSpec("_Given")


def plot(draw: Callable[_Given, Figure]) -> Callable[_Given, str]:
    """Make a drawing function return an SVG data URI, in one style whatever the user's matplotlibrc says."""

    @wraps(draw)
    def as_uri(*given: _Given.args, **named: _Given.kwargs) -> str:
        with style.context(["default", _STYLE]):
            figure, svg = draw(*given, **named), io.StringIO()
            labelled = {
                label: handle
                for axes in figure.axes
                for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
            }
            if labelled:
                figure.legend(labelled.values(), labelled.keys(), loc="upper right", ncols=len(labelled))
            figure.savefig(svg, format="svg", metadata=dict.fromkeys(["Date", "Creator", "Format", "Type"]))
        text = " ".join(svg.getvalue().split()).replace("'DejaVu Sans'", _FONTS)
        return "data:image/svg+xml;base64," + base64.b64encode(text[text.index("<svg") :].encode()).decode()

    return as_uri


def panels(*widths: float, sharey: bool = True) -> tuple[Figure, list[Axes]]:
    """A figure with one panel, or with a row of panels of these relative widths."""
    figure = Figure(_INCHES)
    spacing = _MARGINS | {"wspace": 0.08 if sharey else 0.42, "width_ratios": widths or [1]}
    row = figure.subplots(1, len(widths) or 1, sharey=sharey, squeeze=False, gridspec_kw=spacing)[0]
    for axes in row:
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(ticker.MaxNLocator(5, steps=[1, 2, 5, 10]))
    return figure, list(row)


def as_dates(times_ns: Sequence[int]) -> NDArray[np.datetime64]:
    return np.array(times_ns, dtype=np.int64).astype("datetime64[ns]").astype("datetime64[s]")


def label_dates(axes: Axes, most: int) -> None:
    """Label the x axis with days, months or years at even steps, about `most` of them at the most."""
    start, end = axes.get_xlim()
    first, last = (
        np.datetime64(math.ceil(start), "D"),
        np.datetime64(math.floor(end - 0.08 * (end - start)), "D"),
    )
    unit, form = ("Y", "%Y") if end - start > 800 else ("M", "%b '%y") if end - start > 75 else ("D", "%d %b")
    kind = f"datetime64[{unit}]"
    low, high = (int(day.astype(kind).astype(np.int64)) for day in (first, last))
    marks = np.arange(low, high + 1).astype(kind).astype("datetime64[D]")
    marks = marks[marks >= first]
    step = max(math.ceil(len(marks) / most), 1)
    if unit == "Y":
        step = min(size for size in (1, 2, 5, 10, 20, 50, 100, 500) if size >= step)
        marks = marks[(marks.astype(kind).astype(int) + 1970) % step == 0]
    else:
        marks = marks[::step]
    axes.xaxis.set_major_locator(ticker.FixedLocator(marks.astype(float).tolist()))
    axes.xaxis.set_major_formatter(dates.DateFormatter(form))  # type: ignore[no-untyped-call]


def label_logarithms(axis: Axis, low: float, high: float) -> None:
    """Label a logarithmic axis: with plain numbers over a few decades, and else with powers of ten."""
    exponents = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    if high / low < 2000 and low > 1e-3:
        marks = [step * 10.0**exponent for exponent in exponents for step in (1, 2, 5)]
        marks = marks if high / low < 400 else marks[::3]
        labels = [f"{mark:g}" for mark in marks]
    else:
        exponents = exponents[:: math.ceil(len(exponents) / 7)]
        marks, labels = [10.0**one for one in exponents], [power_of_ten(one) for one in exponents]
    axis.set_major_locator(ticker.FixedLocator(marks))
    axis.set_major_formatter(ticker.FixedFormatter(labels))
    axis.set_minor_locator(ticker.NullLocator())


def scaled_for_axis(values: Floats, what: str) -> tuple[Floats, str]:
    """The values divided by a power of ten that makes them readable, and a label that names it."""
    largest = float(np.max(values, initial=0))
    if not largest or 0.1 <= largest < 1e4:
        return values, what
    exponent = 3 * math.floor(math.log10(largest) / 3)
    return values / 10.0**exponent, f"{what}, {power_of_ten(exponent)}"


def columns(axes: Axes, starts: NDArray[np.datetime64], heights: Floats, unit: str) -> None:
    """Draw a column for each day ("D") or month ("M"). They are one path, which keeps the file small."""
    marks, one = starts.astype(f"datetime64[{unit}]"), np.array(1, f"timedelta64[{unit}]")
    left, right = (edge.astype("datetime64[D]").astype(float) for edge in (marks, marks + one))
    if unit == "D":  # a day's label stands under its middle
        left, right = left - 0.5, right - 0.5
    gap = 0.1 * (right - left) if right[-1] - left[0] < 70 * (right[0] - left[0]) else 0
    places = np.column_stack([left + gap, left + gap, right - gap, right - gap]).ravel()
    axes.fill(places, np.outer(heights, [0, 1, 1, 0]).ravel(), linewidth=0, color=BLUE)
    axes.grid(False, axis="x")
