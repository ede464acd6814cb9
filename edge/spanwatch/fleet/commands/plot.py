"""The geometry of a trace's plot, in percent of its width and height."""

import math
from typing import NamedTuple

import numpy as np
from pydantic import ValidationError

from spanwatch.base.times import SECOND_NS, from_iso
from spanwatch.fleet.commands.answers import Trace

_COLUMNS = 600


class Tick(NamedTuple):
    place: float
    label: str


class TracePlot(NamedTuple):
    """A trace's stress since its start, against the seconds from its event."""

    trace: Trace
    path: str
    """The `d` of an SVG path, which breaks at missing samples."""
    range_mpa: float
    missing_samples: int
    seconds: list[Tick]
    stresses_mpa: list[Tick]


def trace_plot(file: bytes) -> TracePlot | None:
    """The plot of a trace's file, unless that cannot be read or has no sample."""
    try:
        trace = Trace.model_validate_json(file)
    except ValidationError:
        return None
    stress_mpa = np.array(trace.raw, dtype=np.float64) * trace.mpa_per_raw * trace.stress_factor
    if not len(read := stress_mpa[np.isfinite(stress_mpa)]):
        return None
    stress_mpa -= np.median(read[: max(len(read) // 40, 1)])
    lowest, highest = float(np.nanmin(stress_mpa)), float(np.nanmax(stress_mpa))
    margin_mpa = max(highest - lowest, 1.0) / 12
    bottom, top = lowest - margin_mpa, highest + margin_mpa
    heights = 100 * (top - stress_mpa) / (top - bottom)
    last = max(len(heights) - 1, 1)
    steps, is_joined = [], False
    # Each column keeps its lowest and highest sample, so that no peak is lost.
    for column in np.array_split(np.arange(len(heights)), min(_COLUMNS, len(heights))):
        is_read = np.isfinite(heights[column])
        kept = column[is_read]
        for at in sorted({kept[heights[kept].argmin()], kept[heights[kept].argmax()]}) if len(kept) else ():
            point = f"{100 * at / last:.2f} {heights[at]:.2f}"
            steps.append(f"L{point}" if is_joined else f"M{point}h0")
            is_joined = True
        is_joined = bool(is_read.all())
    first_s = (from_iso(trace.start) - from_iso(trace.time)) / SECOND_NS
    seconds = _ticks(first_s, first_s + last / trace.rate_hz)
    stresses = [Tick(100 - tick.place, tick.label) for tick in _ticks(bottom, top)]
    return TracePlot(trace, "".join(steps), highest - lowest, len(heights) - len(read), seconds, stresses)


def _ticks(low: float, high: float) -> list[Tick]:
    """Up to seven round values between two others, each with its place from the lower in percent."""
    if not high > low:
        return []
    decade = 10.0 ** math.floor(math.log10((high - low) / 6))
    step = next(size * decade for size in (1, 2, 5, 10) if size * decade >= (high - low) / 6)
    values = (number * step for number in range(math.ceil(low / step), math.floor(high / step) + 1))
    return [
        Tick(round(100 * (value - low) / (high - low), 2), f"{value:g}".replace("-", "−")) for value in values
    ]
