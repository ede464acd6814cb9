"""The plots of details and gauges: β, spectra, damage by range and by day, and traces."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spanwatch.base.arrays import Floats
from spanwatch.base.times import DAY_NS, SECOND_NS, YEAR_S
from spanwatch.report import drawing
from spanwatch.report.contents import ReportedDetail
from spanwatch.report.drawing import AMBER, BLUE, GREY, INK, PALE, RED, panels, plot
from spanwatch.report.record import LargeEvent
from spanwatch.report.series import GaugePair, Spectrum

_RANGE = "Stress range, MPa"
_WITHIN_A_BIN = 2 ** (np.linspace(-0.45, 0.45, 10) / 64)


@plot
def beta(detail: ReportedDetail) -> Figure:
    """β as reported and as forecast. Each has its own scale of time, or a short record would be a dot."""
    status, series = detail.status, detail.series
    assert series
    assert status.beta is not None
    times_ns, reported = [one.time_ns for one in detail.daily_betas], [one.beta for one in detail.daily_betas]
    has_past = times_ns and times_ns[-1] - times_ns[0] >= 2 * DAY_NS
    figure, row = panels(2, 3) if has_past else panels()
    target, warning = status.target_beta, status.target_beta + detail.assessment.detail.warning_margin
    years, forecast = np.array(list(series.forecast.items())).T
    ahead, betas = row[-1], [target, warning, *forecast]
    if has_past:
        row[0].plot(drawing.as_dates(times_ns), reported, color=INK, label="Reported")
        row[0].margins(x=0)
        drawing.label_dates(row[0], 2)
        row[0].set_xlabel("Record")
        betas += np.percentile(reported, [2, 98]).tolist()
    year = 1970 + detail.assessment.now_ns / SECOND_NS / YEAR_S
    ahead.plot(year + years, forecast, "--", color=BLUE, label="Forecast")
    ahead.plot(year, status.beta, "o", color=BLUE, markersize=4, clip_on=False, zorder=5)
    if status.years_to_target:
        ahead.plot(year + status.years_to_target, target, "o", color=RED, markersize=4, zorder=5)
    ahead.set(xlim=(year - 0.06 * years[-1], year + years[-1]), xlabel="Year")
    ahead.locator_params("x", nbins=4, integer=True)
    for axes in row:
        axes.axhline(target, color=RED, linewidth=1, label="Target")
        axes.axhspan(target, warning, color=AMBER, alpha=0.18, linewidth=0, label="Warning")
    margin = 0.1 * (max(betas) - min(betas)) + 0.1
    row[0].set(ylim=(min(betas) - margin, max(betas) + margin), ylabel="Reliability index β")
    return figure


@plot
def spectrum(ranges: Spectrum) -> Figure:
    """The cycles of at least each range, as counted and to date, against the S-N curve."""
    figure, (axes,) = panels()
    curve, (stress_mpa, cycles) = ranges.curve, ranges.to_date
    floor_mpa = curve.cutoff_mpa or curve.range_mpa * 0.3
    low = min(stress_mpa[-1] / 5, floor_mpa / 3, *(mpa / 1.5 for mpa in ranges.band_mpa or ()))
    high = max(1.5 * stress_mpa[-1], 3 * curve.range_mpa)
    most = max(1e9, 3 * cycles[stress_mpa >= low].sum())
    axes.set(xscale="log", yscale="log", xlim=(0.4, most), ylim=(low, high))
    ranges_mpa = np.geomspace(max(low, curve.cutoff_mpa), high, 200)
    lives = curve.cycles_to_failure(ranges_mpa)
    if curve.cutoff_mpa:
        ranges_mpa, lives = np.append(ranges_mpa[0], ranges_mpa), np.append(most, lives)
    axes.plot(lives, ranges_mpa, color=RED, label="S-N curve")
    if ranges.has_estimate:
        _exceedance(axes, stress_mpa, cycles, color=BLUE, linestyle="--", label="To date")
    _exceedance(axes, *ranges.counted, color=INK, label="Counted")
    if band := ranges.band_mpa:
        axes.axhspan(band[0] / 1.01, band[1] * 1.01, color=PALE, alpha=0.45, linewidth=0)
    drawing.label_logarithms(axes.xaxis, 1, most)
    drawing.label_logarithms(axes.yaxis, low, high)
    axes.set(xlabel="Cycles of at least that range", ylabel=_RANGE)
    return figure


@plot
def damage_by_range(ranges: Spectrum) -> Figure:
    assert ranges.band_mpa
    figure, (axes,) = panels()
    stress_mpa, curve = ranges.to_date.stress_mpa, ranges.curve
    edges = np.linspace(0, 1.04 * stress_mpa[-1], 31)
    # Each stored bin is spread over its width, or the two sets of bins would beat against each other.
    spread_mpa, weights = (
        np.outer(stress_mpa, _WITHIN_A_BIN),
        np.repeat(ranges.damages, len(_WITHIN_A_BIN)),
    )
    shares = 100 * np.histogram(spread_mpa.ravel(), edges, weights=weights)[0] / weights.sum()
    axes.axvspan(*ranges.band_mpa, color=PALE, alpha=0.45, linewidth=0)
    axes.stairs(shares, edges, fill=True, color=BLUE)
    for limit_mpa, dashes, label in (
        (curve.cutoff_mpa, ":", "Cut-off"),
        (curve.threshold_mpa, "--", "Threshold"),
    ):
        if limit_mpa and limit_mpa < edges[-1]:
            axes.axvline(limit_mpa, color=RED, linewidth=1, linestyle=dashes, label=label)
    axes.set(xlim=(0, edges[-1]), xlabel=_RANGE, ylabel="Share of the damage, %")
    return figure


@plot
def damage_in_time(daily: dict[int, float], monthly: dict[int, float]) -> Figure:
    shown = [one for one in ((monthly, "M", "Each month"), (daily, "D", "Each day")) if one[0]]
    figure, row = panels(*[1] * len(shown), sharey=False)
    for axes, (damages, unit, label) in zip(row, shown, strict=True):
        heights, name = drawing.scaled_for_axis(np.array(list(damages.values())), "Damage")
        drawing.columns(axes, drawing.as_dates(list(damages)), heights, unit)
        axes.margins(x=0.01)
        axes.set(ylim=(0, 1.05 * heights.max() or 1), xlabel=label, ylabel=name)
        drawing.label_dates(axes, 5 // len(shown))
    return figure


@plot
def measured_and_predicted(pair: GaugePair) -> Figure:
    """The cycles a day of at least each range, at a gauge and at its virtual gauge."""
    figure, (axes,) = panels()
    largest_mpa = max(pair.measured.stress_mpa[-1], pair.predicted.stress_mpa[-1])
    for (stress_mpa, cycles), look in (
        (pair.measured, {"label": "Measured", "color": INK}),
        (pair.predicted, {"label": "Predicted", "color": BLUE, "linestyle": "--"}),
    ):
        kept = stress_mpa >= min(0.1 * largest_mpa, stress_mpa[-1])
        _exceedance(axes, stress_mpa[kept], cycles[kept], **look)
    axes.set(xscale="log", ylim=(0, 1.1 * largest_mpa), ylabel=_RANGE)
    axes.set_xlabel("Cycles a day of at least that range")
    drawing.label_logarithms(axes.xaxis, *axes.get_xlim())
    return figure


@plot
def trace(event: LargeEvent) -> Figure:
    """An event's stress without its quiet ends. A long one is thinned to its local extremes."""
    figure, (axes,) = panels()
    seconds, stress_mpa = event.seconds, event.stress_mpa
    loaded_s = seconds[np.abs(stress_mpa) >= 0.15 * np.nanmax(np.abs(stress_mpa))]
    margin_s = max(loaded_s[-1] - loaded_s[0], (seconds[-1] - seconds[0]) / 8) / 2
    shown = (loaded_s[0] - margin_s <= seconds) & (seconds <= loaded_s[-1] + margin_s)
    seconds, stress_mpa = seconds[shown], stress_mpa[shown]
    if (step := len(seconds) // 500) > 2:
        starts = np.arange(0, len(seconds), step)
        extremes = [extreme.reduceat(stress_mpa, starts) for extreme in (np.fmin, np.fmax)]
        seconds, stress_mpa = np.repeat(seconds[starts], 2), np.column_stack(extremes).ravel()
    axes.axhline(0, color=GREY, linewidth=0.6)
    axes.plot(seconds, stress_mpa, color=BLUE, linewidth=0.8)
    axes.margins(x=0)
    axes.set(xlabel="Seconds from the event", ylabel="Stress, MPa")
    return figure


def _exceedance(axes: Axes, rising_mpa: Floats, cycles: Floats, **look: str) -> None:
    if len(cycles):
        at_least = np.cumsum(cycles[::-1])
        start = min(at_least[0] / 2, 0.4) if axes.get_xscale() == "log" else at_least[0] / 2
        falling_mpa = rising_mpa[::-1]
        axes.plot([start, *at_least], [falling_mpa[0], *falling_mpa], drawstyle="steps-pre", **look)  # type: ignore[arg-type]
