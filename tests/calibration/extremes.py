"""A limit state's verdict against a simulated truth. Run `python -m tests.calibration.extremes`."""

import math
from typing import NamedTuple

import numpy as np
from scipy import optimize, stats

from spanwatch.station.jobs import do_jobs_now
from tests.stations import Bench, without_detail

TARGET, STRENGTH_COV = 3.7, 0.08
TRUCK = stats.lognorm(0.15, scale=40)
TRUCKS_BY_WEEKDAY = np.array([600] * 5 + [150] * 2)
PERMIT = stats.lognorm(0.12, scale=150)
NONE = '[[heavy_vehicles]]\nsource = "S"\nper_year = 0'
DECLARED = '[[heavy_vehicles]]\nsource = "S"\nper_year = 4\nmedian = 150\ncov = 0.12'
WINDOWS = {"3 weeks": 21, "A month": 30, "3 months": 91, "A year": 365}
_SAMPLES_A_DAY = 10


class Case(NamedTuple):
    """The true traffic, what the engineer declares of it, and what counts as sound."""

    permits_a_year: float
    swing: float
    declaration: str
    sound_margin: float
    """The strength of a sound limit state, over that which just meets the target."""


CASES = {
    "Ordinary, nothing declared": Case(0, 0, "", 3),
    "Ordinary, declared to be all": Case(0, 0, NONE, 2.5),
    "Seasonal, declared to be all": Case(0, 0.2, NONE, 2.5),
    "Permit loads, undeclared": Case(4, 0, "", 2),
    "Permit loads, declared": Case(4, 0, DECLARED, 1.2),
}


def season(case, days):
    return 1 + case.swing * np.cos(2 * math.pi * days / 365.25)


def true_beta(case, strength):
    """The β of a year, by integration over a lognormal strength."""
    z, log_sd = np.linspace(-10, 6, 161), math.sqrt(math.log1p(STRENGTH_COV**2))
    strengths = strength * np.exp(log_sd * z - log_sd**2 / 2)
    by_truck = TRUCK.sf(strengths[:, None] / season(case, np.arange(0, 365, 5))).mean(axis=1)
    passings = 365.25 * TRUCKS_BY_WEEKDAY.mean() * by_truck + case.permits_a_year * PERMIT.sf(strengths)
    return stats.norm.isf(np.average(-np.expm1(-passings), weights=stats.norm.pdf(z)))


def strength_for(case, beta):
    return optimize.brentq(lambda strength: true_beta(case, strength) - beta, 90, 400)


def daily_peaks(case, days, rng):
    dates = rng.integers(365) + np.arange(days)
    peaks = season(case, dates) * TRUCK.ppf(rng.random(days) ** (1 / TRUCKS_BY_WEEKDAY[dates % 7]))
    permits = rng.poisson(case.permits_a_year * days / 365.25)
    np.maximum.at(peaks, rng.integers(days, size=permits), PERMIT.rvs(permits, random_state=rng))
    return peaks


def verdicts(case, peaks, strengths):
    """What a station with a gauge that saw these peaks says of a limit state of each strength."""
    limit_states = "".join(
        f'[[limit_state]]\nname = "L{number}"\ng = "R - S"\ntarget_beta = {TARGET}\nmethod = "form"\n'
        f'variables = [{{name = "R", dist = "lognormal", mean = {strength}, cov = {STRENGTH_COV}}}, '
        '{name = "S", peak_of = "S"}]\n'
        for number, strength in enumerate(strengths)
    )
    samples = np.outer(peaks, np.arange(_SAMPLES_A_DAY) == 2).ravel()
    gauge = {"rate_hz": _SAMPLES_A_DAY / 86400, "channel": "screen = false"}
    bench = Bench(without_detail, **gauge, more=limit_states + case.declaration)
    bench.feed(0, samples).engine.sources.release_all()
    do_jobs_now(bench.engine)
    status = bench.status
    assert math.isclose(status["limit_states"]["L0"]["variables"]["S"]["largest"], peaks.max())
    reasons = status["verdict"]["reasons"]
    return [
        next((one["urgency"] for one in reasons if one["subject"] in (f"L{number}", "S")), "ok")
        for number in range(len(strengths))
    ]


def shares_ok(case, days, trials):
    """How often a limit state is `ok` that is 0.3 under its target, and how often a sound one is."""
    rng = np.random.default_rng(days)
    strengths = strength_for(case, TARGET - 0.3), case.sound_margin * strength_for(case, TARGET)
    said = np.array([verdicts(case, daily_peaks(case, days, rng), strengths) for _ in range(trials)])
    return (said == "ok").mean(axis=0).tolist()


def main(trials=200):
    print(f"| Traffic | Sound margin | {' | '.join(WINDOWS)} |\n|---|---|{'---|' * len(WINDOWS)}")
    for name, case in CASES.items():
        shares = [shares_ok(case, days, trials) for days in WINDOWS.values()]
        cells = [f"{100 * weak:g} %, {100 * sound:g} %" for weak, sound in shares]
        print(f"| {name} | {case.sound_margin:g} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
