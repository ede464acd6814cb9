"""Simulated bridge lives whose truth is known, and what a station says of the part that it has seen.

The trucks' ranges are put straight into a gauge's history, since counting them is tested elsewhere. The truth
is integrated over the distributions, and uses nothing of spanwatch.
"""

import math
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from scipy import stats

from spanwatch.base.times import DAY_NS, from_iso, iso, month_start_ns
from spanwatch.config.text import parse_config
from spanwatch.engine.cycles.loads import LOAD, SAMPLED, DayLoad
from spanwatch.engine.cycles.periods import Period, PeriodTotals
from spanwatch.engine.engine import Engine
from spanwatch.engine.history import SavedHistory
from spanwatch.engine.status import status
from spanwatch.methods.fatigue.histogram import Histogram
from spanwatch.methods.rates.days import Days

KINDS = "steady", "growing", "seasonal", "restricted", "detoured", "gappy", "permits"
CURVES = "aashto-lrfd/D", "en1993-1-9:2005/71"
TARGET = 2.3

_FIRST_DAY = from_iso("2025-01-01T00:00Z") // DAY_NS
_SCATTER, _PERMIT_SCATTER = 0.25, 0.12
_NORMAL = stats.norm.ppf((np.arange(4000) + 0.5) / 4000)
_BY_HOUR = 1 - 0.8 * np.cos(2 * np.pi * (np.arange(24) + 0.5) / 24)
_BY_WEEKDAY = np.array([1.2, 1.2, 0.6, 0.4, 1.2, 1.2, 1.2])  # 1970 began on a Thursday


def damage_per_cycle(curve, mpa, *, cutoff=True):
    if curve == CURVES[0]:
        return mpa**3 / 7.21e11
    knee = 71 * 0.4 ** (1 / 3)
    lower = (mpa / knee) ** 5 / 5e6
    return np.where(mpa >= knee, (mpa / 71) ** 3 / 2e6, lower * ((lower >= 1e-8) | (not cutoff)))


@dataclass(frozen=True)
class Life:
    """One bridge. Days are counted from the start of monitoring."""

    curve: str
    first_day: int
    age_years: float
    trucks_a_day: float
    median_mpa: float = 30.0
    growth: float = 0.0
    swing: float = 0.0
    change_day: float = math.inf
    count_after: float = 1.0
    load_after: float = 1.0
    permits_a_year: float = 0.0
    permit_ratio: float = 3.5
    is_gappy: bool = False

    @classmethod
    def draw(cls, kind, curve, days, rng):
        life = cls(curve, _FIRST_DAY + int(rng.integers(365)), rng.uniform(20, 70), 300 * 8 ** rng.random())
        change_day = rng.uniform(7, max(min(days - 14, 300), 7.5))
        by_kind = {
            "growing": {"growth": rng.uniform(0.01, 0.04)},
            "seasonal": {"swing": 0.2},
            "restricted": {"change_day": change_day, "count_after": rng.uniform(0.1, 1), "load_after": 0.75},
            "detoured": {"change_day": change_day, "count_after": rng.uniform(1.6, 4)},
            "gappy": {"is_gappy": True},
            "permits": {"permits_a_year": 4},
        }
        return replace(life, **by_kind.get(kind, {}))

    def with_true_beta(self, beta, days):
        low, high = 5.0, 200.0
        for _ in range(14):
            life = replace(self, median_mpa=math.sqrt(low * high))
            low, high = (life.median_mpa, high) if life.true_beta(days) > beta else (low, life.median_mpa)
        return life

    def true_damage(self, days, *, cutoff=True, error=1.0):
        """Miner's sum from the opening to so many days after monitoring began."""
        year = np.arange(12) * 365.25 / 12
        before = np.mean([self._daily(day, cutoff, error) for day in (year if self.swing else year[:1])])
        years = (
            -math.expm1(-self.age_years * math.log1p(self.growth)) / math.log1p(self.growth)
            if self.growth
            else self.age_years
        )
        edges = np.unique(np.append(np.linspace(0, days, 5), min(self.change_day, days)))
        middles = (edges[1:] + edges[:-1]) / 2
        during = sum(
            self._daily(day, cutoff, error, is_monitored=True) * n
            for day, n in zip(middles, np.diff(edges), strict=True)
        )
        return before * years * 365.25 + during

    def true_beta(self, days):
        """β with the true traffic: only the resistance and the gauge's error of 5 % are uncertain."""
        miner, life, gauge = math.log1p(0.3**2), 0.2 * math.log(10), math.sqrt(math.log1p(0.05**2))
        low, high = (
            math.log(self.true_damage(days, cutoff=False, error=math.exp(z * gauge - gauge**2 / 2)))
            for z in (-1, 1)
        )
        return (2 * life - miner / 2 - (low + high) / 2) / math.sqrt(
            miner + life**2 + ((high - low) / 2) ** 2
        )

    def _daily(self, day, cutoff, error, *, is_monitored=False):
        count, stress = self._traffic(np.array(day)) if is_monitored else (1.0, self._season(day))
        mpa = error * stress * self.median_mpa * np.exp(np.outer([_SCATTER, _PERMIT_SCATTER], _NORMAL))
        trucks, permits = damage_per_cycle(self.curve, mpa * [[1], [self.permit_ratio]], cutoff=cutoff).mean(
            axis=1
        )
        return count * (self.trucks_a_day * trucks + self.permits_a_year / 365.25 * permits)

    def _season(self, day):
        return 1 + self.swing * np.sin(2 * np.pi * (self.first_day + day) / 365.25)

    def _traffic(self, day):
        """The factors on the count and on the stress."""
        is_after = day >= self.change_day
        count = (1 + self.growth) ** (day / 365.25) * np.where(is_after, self.count_after, 1)
        return count, self._season(day) * np.where(is_after, self.load_after, 1)

    def observe(self, days, rng):
        """The share of each hour that the station has seen, and each truck's hour and range."""
        hours = np.arange(24 * days)
        count, stress = self._traffic((hours + 0.5) / 24)
        weekly = _BY_WEEKDAY[(self.first_day + hours // 24) % 7] * _BY_HOUR[hours % 24]
        seen = self._seen(hours, rng)
        expected = seen * count * weekly * rng.lognormal(-0.00125, 0.05, days).repeat(24) / 24
        trucks, permits = (
            np.repeat(hours, rng.poisson(expected * daily))
            for daily in (self.trucks_a_day, self.permits_a_year / 365.25)
        )
        sizes = (
            rng.lognormal(0, _SCATTER, len(trucks)),
            self.permit_ratio * rng.lognormal(0, _PERMIT_SCATTER, len(permits)),
        )
        at = np.append(trucks, permits)
        return seen, at, self.median_mpa * stress[at] * np.concatenate(sizes)

    def _seen(self, hours, rng):
        """A gappy station loses the daytime of most working days, and a tenth of its days."""
        if not self.is_gappy:
            return np.ones(len(hours))
        days = len(hours) // 24
        is_working = _BY_WEEKDAY[(self.first_day + np.arange(days)) % 7] > 1
        is_dark, is_lost = is_working & (rng.random(days) < 0.7), rng.random(days) < 0.1
        is_lost[[0, -1]] = False
        return 1.0 - (is_lost.repeat(24) | (is_dark.repeat(24) & (abs(hours % 24 - 11.5) < 6)))

    def days(self, days, rng):
        """Only the loads of its record."""
        seen, at, mpa = self.observe(days, rng)
        largest = np.zeros(days)
        np.maximum.at(largest, at // 24, mpa)
        loads = np.bincount(at, mpa**3, 24 * days).reshape(-1, 24)
        return Days(
            self.first_day + np.arange(days), np.zeros(days, int), 3600 * seen.reshape(-1, 24), loads, largest
        )

    def statuses(self, ends, rng):
        """The station's status at the end of each of these days, with the events that it would raise then."""
        seen, at, mpa = self.observe(max(ends), rng)
        order = np.argsort(at, kind="stable")
        at, mpa = at[order], mpa[order]
        edges, days, loads = at.searchsorted(24 * np.arange(max(ends) + 1)), [], []
        for day, observed in enumerate(3600 * seen.reshape(-1, 24)):
            own, start_ns = slice(*edges[day : day + 2]), (self.first_day + day) * DAY_NS
            hours = np.zeros((3, 24), np.float32)
            hours[SAMPLED], hours[LOAD] = observed, np.bincount(at[own] % 24, mpa[own] ** 3, 24)
            totals = PeriodTotals(_histogram(mpa[own]), int(observed.sum()), observed.sum(), gaps=1)
            days.append(Period(start_ns, 1, totals))
            loads.append(DayLoad(start_ns, 1, totals.histogram.max_range, hours))
        for end in ends:
            kept = [day for day in range(end) if days[day].totals.samples]
            yield self._status([days[day] for day in kept], [loads[day] for day in kept])

    def _status(self, days, loads):
        start_ns, end_ns = self.first_day * DAY_NS, days[-1].start_ns + DAY_NS
        opened = iso(start_ns - round(self.age_years * 365.25) * DAY_NS)[:10]
        engine = Engine(_config(opened, self.curve, self.growth))
        months = [day._replace(start_ns=month_start_ns(day.start_ns)) for day in days]
        gauge = engine.sources.channels["S"]
        gauge.revise(SavedHistory(months, days[-9:], days, loads))
        gauge.counting.first_ns, gauge.counting.end_ns = start_ns, end_ns
        engine.judge_data()
        return status(engine, end_ns).as_json() | {"events": engine.take_changes().events}


def _histogram(mpa):
    bins, which = np.unique(np.floor(64 * np.log2(mpa)).astype(np.int64), return_inverse=True)
    return Histogram(bins, np.bincount(which).astype(float), np.bincount(which, mpa), mpa.max(initial=0))


@cache
def _config(opened, curve, growth):
    return parse_config(
        f"""station = {{id = "test", opened = {opened}, past_growth = {growth}, future_growth = {growth}}}
        channel = [{{name = "S", rate_hz = 1, unit = "MPa"}}]
        detail = [{{name = "D", channel = "S", curve = "{curve}"}}]""",
        "simulated",
    )
