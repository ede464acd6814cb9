"""The numbers behind a report's plots of details and sources."""

from functools import cache

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.times import DAY_NS, DAY_S, SECOND_NS, from_iso, iso, month_start_ns
from spanwatch.base.untyped import Document
from spanwatch.engine.cycles.periods import PeriodTotals
from spanwatch.engine.monitors.fatigue.assessment import Assessment
from spanwatch.engine.sources.source import CycleSource
from spanwatch.methods.fatigue.histogram import Histogram
from spanwatch.methods.reliability.fatigue import HORIZON_YEARS
from spanwatch.station.past import FLOORS, Past
from spanwatch.store import history

_DAILY_NS = 366 * DAY_NS
"""A longer record is shown by months, beside the days of its last year."""
_FORECAST_POINTS = 25


class Series:
    def __init__(self, past: Past) -> None:
        self._past, engine = past, past.engine
        self._recording = engine.config.station.recording
        firsts_ns = (sensor.first_ns for sensor in engine.sources.sensors.values())
        self.first_ns = min((first_ns for first_ns in firsts_ns if first_ns is not None), default=None)
        self._last_ns = engine.sources.last_data_ns or 0
        self._is_long = self._last_ns - (self.first_ns or 0) > _DAILY_NS
        self._totals = cache(self._read)

    def reported(self, assessment: Assessment) -> Document | None:
        """The detail's daily β, as the station gave it at the time."""
        detail = assessment.detail
        if not (rows := history.ratings(self._past.db, detail.name, self._past.until)):
            return None
        present = detail.sn_curve.name, detail.stress_factor
        return {
            "times_ns": [from_iso(row["time"]) for row in rows],
            "betas": [row["beta"] for row in rows],
            "last_day": rows[-1]["day"],
            "had_other_settings": any((row["curve"], row["stress_factor"]) != present for row in rows),
        }

    def of_detail(self, assessment: Assessment, sources: list[CycleSource]) -> Document:
        return {
            "forecast": _forecast(assessment),
            "spectrum": _spectrum(assessment),
            "daily": self._damage(assessment, sources, "day"),
            "monthly": self._damage(assessment, sources, "month") if self._is_long else {},
        }

    def coverage(self, status: Document) -> Document:
        """Each sensor's observed share of the station's whole time, and of each day or month."""
        first_ns, scale = self.first_ns or 0, self._past.engine.sources.scale.name
        length_ns, span = self._last_ns - first_ns, "month" if self._is_long else "day"
        sensors = {}
        for name, figures in [*status["channels"].items(), (scale, status["traffic"])]:
            if figures is None:
                continue
            observed_s: dict[int, float] = {}
            if name == scale:
                for day_ns, seconds in self._past.daily("observed_s").items():
                    observed_s[FLOORS[span](day_ns)] = observed_s.get(FLOORS[span](day_ns), 0) + seconds
            else:
                observed_s = {ns: t.observed_s(self._recording) for ns, t in self._totals(name, span).items()}
            stretches = []
            for start_ns, seconds in observed_s.items():
                end_ns = month_start_ns(start_ns + 32 * DAY_NS) if self._is_long else start_ns + DAY_NS
                start_ns, end_ns = max(start_ns, first_ns), min(end_ns, self._last_ns)
                if start_ns < end_ns:
                    place = (start_ns - first_ns) / length_ns, (end_ns - first_ns) / length_ns
                    stretches.append((*place, min(seconds * SECOND_NS / (end_ns - start_ns), 1.0)))
            share = min(figures["observed_seconds"] * SECOND_NS / length_ns, 1.0) if length_ns > 0 else None
            sensors[name] = figures | {"share": share, "stretches": stretches}
        return {"span": span if length_ns > 2 * DAY_NS else None, "sensors": sensors}

    def calibrations(self) -> Document:
        """Each virtual gauge that has a gauge: the ranges of both, and how many come in a day."""
        engine, pairs = self._past.engine, Document()
        for effect in (effect for effect in engine.config.effects if effect.channel):
            gauge, virtual = (
                engine.sources.channels[effect.channel or ""],
                engine.sources.effects[effect.name],
            )
            pairs[effect.name] = {"channel": effect.channel}
            for key, source in (("measured", gauge), ("predicted", virtual)):
                total = source.total()
                days = total.observed_s(self._recording) / DAY_S
                counted = total.histogram if days else Histogram()
                pairs[effect.name][key] = counted.ranges, counted.cycles / (days or 1)
        return pairs

    def _read(self, name: str, span: str) -> dict[int, PeriodTotals]:
        since = iso(FLOORS["day"](self._last_ns - _DAILY_NS)) if span == "day" else ""
        return dict(self._past.totals([self._past.engine.sources.by_name[name]], span, since))

    def _damage(self, assessment: Assessment, sources: list[CycleSource], span: str) -> dict[int, float]:
        damages: dict[int, float] = {}
        for source in sources:
            for start_ns, totals in self._totals(source.name, span).items():
                if totals.samples or len(totals.histogram.bins):
                    damage = assessment.stress_model.damage(totals.histogram)[0]
                    damages[start_ns] = damages.get(start_ns, 0.0) + damage
        return dict(sorted(damages.items()))


def _forecast(assessment: Assessment) -> Document | None:
    if assessment.beta is None:
        return None
    left = assessment.years_to_target
    horizon = 100.0 if left is None else min(max(1.4 * left, 10.0), HORIZON_YEARS)
    years = horizon * np.linspace(0, 1, _FORECAST_POINTS) ** 2  # a young detail's β falls fastest at first
    years = np.union1d(years, [left or 0.0])
    return {"years": years, "betas": [assessment.beta_after(one) for one in years.tolist()]}


def _spectrum(assessment: Assessment) -> Document | None:
    """The ranges are those that enter the curve, with the detail's factor and any corrosion."""
    response, parts = assessment.stress_model, assessment.spectrum()
    pitting = response.corroding.pitting_factor if response.corroding else 1.0

    def joined(some: list[tuple[Histogram, float]]) -> tuple[Floats, Floats]:
        ranges = np.concatenate([histogram.ranges for histogram, _ in some])
        cycles = np.concatenate([times * histogram.cycles for histogram, times in some])
        stress_mpa, order = pitting * response.stress_mpa(ranges), np.argsort(ranges)
        order = order[(cycles[order] > 0) & (stress_mpa[order] > 0)]
        return stress_mpa[order], cycles[order]

    stress_mpa, cycles = to_date = joined(parts)
    if not len(stress_mpa):
        return None
    damages = cycles / response.curve.cycles_to_failure(stress_mpa)
    band = None
    if damages.any():
        band = stress_mpa[np.searchsorted(np.cumsum(damages) / damages.sum(), [0.1, 0.9])].tolist()
    return {
        "curve": response.curve,
        "measured": joined(parts[:1]),
        "to_date": to_date,
        "has_estimate": any(times for _, times in parts[1:]),
        "damages": damages,
        "band_mpa": band,
    }
