"""Prints the tables of docs/past-and-future.md: `python -m tests.calibration.fatigue [TRIALS]`."""

import math
import sys
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from spanwatch.methods.rates.changes import find_changes
from tests.calibration.lives import CURVES, KINDS, TARGET, Life

WINDOWS = 21, 91, 365


class Trial(NamedTuple):
    is_covered: bool
    is_covered_if_unlike: bool
    """The same for a past that differs from the observed traffic as `unseen_years_cov` supposes."""
    is_ok: bool
    error: float
    """Of the damage to date, as a share of the truth."""
    width: float
    """The upper end of the interval over the lower."""
    alerts: list[str]


def trials(kind, days, count, betas=(TARGET - 0.6, TARGET - 0.3)):
    """Lives of one kind on both curves in turn, whose true β lies between two values."""
    for number in range(count):
        rng = np.random.default_rng([KINDS.index(kind), days, number])
        life = Life.draw(kind, CURVES[number % 2], days, rng).with_true_beta(rng.uniform(*betas), days)
        (status,) = life.statuses([days], rng)
        detail, truth = status["details"]["D"], life.true_damage(days)
        low, high = detail["damage_to_date_interval"]
        unlike = truth * rng.lognormal(-math.log1p(0.25**2) / 2, math.sqrt(math.log1p(0.25**2)))
        yield Trial(
            low <= truth <= high,
            low <= unlike <= high,
            status["verdict"]["urgency"] == "ok",
            detail["damage_to_date"] / truth - 1,
            high / max(low, 1e-12),
            [f"{alert['kind']} {alert['severity']}" for alert in status["alerts"]],
        )


def false_changes(kind, years, trucks_a_day):
    """The changes that are found in so many years of traffic that has none, in records of five years."""
    found = 0
    for number in range(years // 5):
        rng = np.random.default_rng([number, trucks_a_day])
        life = replace(Life.draw(kind, CURVES[0], 0, rng), trucks_a_day=trucks_a_day)
        found += len(find_changes(life.days(1826, rng), 0.2))
    return found


def delays(factor, count):
    """For a factor on 1,000 trucks a day: the days until it is found, and the error of its date."""
    for number in range(count):
        rng = np.random.default_rng([number, round(100 * factor)])
        life = Life.draw("steady", CURVES[0], 0, rng)
        life = replace(life, trucks_a_day=1000, change_day=60, count_after=factor)
        changes = find_changes(life.days(120, rng), 0.2)
        yield (changes[0].found + 1 - 60, abs(changes[0].first - 60)) if changes else (np.inf, np.inf)


def main(count):
    print("Life | Days | Covered | If unlike | Called ok | Median error | Within 5 % | Interval's ratio")
    for kind in KINDS:
        for days in WINDOWS:
            *flags, errors, widths, _ = zip(*trials(kind, days, count), strict=True)
            shares = (*map(np.mean, flags), np.median(errors), np.mean(np.abs(errors) <= 0.05))
            cells = (f"{100 * share:.1f} %" for share in shares)
            print(kind, days, *cells, f"{np.median(widths):.2f}", sep=" | ", flush=True)
    for low in (3.5, 4.0, 4.5, 5.0):
        ok = [trial.is_ok for trial in trials("steady", 30, count, (low, low + 0.5))]
        print(f"A month, true β {low} to {low + 0.5}: ok in {np.mean(ok[::2]):.0%}, {np.mean(ok[1::2]):.0%}")
    for kind in ("steady", "seasonal", "gappy", "permits"):
        found = {trucks: false_changes(kind, count, trucks) for trucks in (2, 20, 200, 2000)}
        print(f"False changes in {count} {kind} years, by trucks a day: {found}", flush=True)
    for factor in (0.1, 0.5, 0.65, 1.5, 2, 4):
        days, errors = np.array(list(delays(factor, count // 4))).T
        found, days, error = np.mean(days < np.inf), np.median(days), np.median(errors)
        print(f"Count × {factor}: found in {found:.0%}, after {days:g} days, dated to {error:g}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 200)
