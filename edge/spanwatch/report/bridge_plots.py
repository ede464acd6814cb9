"""The plots of the whole bridge: its traffic and its condition."""

import numpy as np
from matplotlib.figure import Figure

from spanwatch.engine.monitors.condition.status import YearlyForecast
from spanwatch.report import drawing
from spanwatch.report.drawing import BLUE, INK, PALE, RED, panels, plot
from spanwatch.station.condition import Forecast

_STATES = "#2f6f9f", "#8fb8d8", "#f1e3b0", "#e59a5c", "#b3261e"


@plot
def vehicles_by_day(counts: dict[int, float], what: str) -> Figure:
    figure, (axes,) = panels()
    heights = np.array(list(counts.values()), dtype=float)
    drawing.columns(axes, drawing.as_dates(list(counts)), heights, "D")
    axes.margins(x=0.01)
    axes.set(ylim=(0, 1.05 * heights.max() or 1), ylabel=what, xlabel="Each day")
    axes.locator_params("y", integer=True)
    drawing.label_dates(axes, 5)
    return figure


@plot
def weights(counts: dict[int, int], step_kn: int, label: str, limit_kn: float | None) -> Figure:
    """A histogram of weights. Its counts are on a logarithmic scale, since the few heaviest matter most."""
    figure, (axes,) = panels()
    lows = np.array(sorted(counts))
    heights = np.array([counts[low] for low in lows])
    edges = np.column_stack([lows, lows, lows + step_kn, lows + step_kn]).ravel()
    axes.fill(edges, np.maximum(np.outer(heights, [0, 1, 1, 0]).ravel(), 0.5), color=BLUE, linewidth=0)
    if limit_kn:
        axes.axvline(limit_kn, color=RED, linewidth=1, label="Legal limit")
    axes.set(yscale="log", ylim=(0.5, 2 * heights.max()), xlim=(0, None), xlabel=label, ylabel="Count")
    drawing.label_logarithms(axes.yaxis, 1, 2 * heights.max())
    return figure


@plot
def states(years: list[int], probabilities: list[list[float]], poor_limit: float) -> Figure:
    """The states' chances by year, with the worst lowest, so that the axis gives that of a poor one."""
    figure, (axes,) = panels()
    layers = axes.stackplot(years, 100 * np.array(probabilities).T[::-1], colors=_STATES[::-1], linewidth=0)
    for number, layer in enumerate(layers):
        layer.set_label(str(len(layers) - number))
    axes.axhline(100 * poor_limit, color=INK, linewidth=1, linestyle="--", label="Limit")
    axes.margins(x=0)
    axes.set(ylim=(0, 100), xlabel="Year", ylabel="Probability, %")
    axes.locator_params("x", integer=True)
    return figure


@plot
def mean_state(outlook: Forecast) -> Figure:
    """The mean condition state from the opening on, within one standard deviation each way."""
    figure, (axes,) = panels()
    days = np.array([year.date for year in outlook.forecast], dtype="datetime64[D]")
    mean, sd = np.array([(year.mean, year.sd) for year in outlook.forecast]).T
    axes.fill_between(
        days, (mean - sd).clip(1, 5), (mean + sd).clip(1, 5), color=PALE, alpha=0.6, linewidth=0
    )
    axes.plot(days, mean, color=BLUE)
    axes.plot(np.datetime64(outlook.date), outlook.mean, "o", color=INK, markersize=4, label="Now")
    axes.axhline(4, color=RED, linewidth=1, label="Poor")
    axes.margins(x=0)
    axes.set(ylim=(5.05, 0.95), yticks=range(1, 6), xlabel="Year", ylabel="State")
    drawing.label_dates(axes, 5)
    return figure


@plot
def spending(forecast: YearlyForecast) -> Figure:
    figure, (axes,) = panels()
    heights, label = drawing.scaled_for_axis(np.array(forecast.cost, dtype=float), "Expected cost")
    axes.bar(forecast.years, heights, color=BLUE)
    axes.grid(False, axis="x")
    axes.set(xlabel="Year", ylabel=label)
    axes.locator_params("x", integer=True)
    return figure
