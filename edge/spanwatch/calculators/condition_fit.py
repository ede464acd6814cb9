"""`spanwatch condition fit`: rates of deterioration from an owner's table of inspection ratings."""

import math
from pathlib import Path
from typing import TypedDict

import numpy as np

from spanwatch.base.errors import InputError
from spanwatch.config import ConditionConfig
from spanwatch.methods.condition.chain import STATES, transitions
from spanwatch.methods.condition.fit import Fit, Pairs, fit
from spanwatch.methods.condition.forecast import REFERENCE_RATES
from spanwatch.methods.condition.ratings import RatingScale, as_state
from spanwatch.readers.inspections import Ratings, read_ratings

_LONGEST_YEARS = 300
_LATEST_YEAR = 3000
_FASTEST_RATE = 10.0
_LINES_SHOWN = 5


class RatesFit(TypedDict):
    """The fitted rates, and a count of what was set aside. docs/condition.md describes the fields."""

    rates: list[float | None]
    standard_errors: list[float | None]
    log_likelihood: float
    converged: bool
    scale: RatingScale
    columns: dict[str, str]
    structures: int
    pairs: int
    repairs: int
    repair_lines: list[int]
    rebuilt: int
    repeated_rows: int
    unrated_rows: int
    configuration: str
    notes: list[str]


def fit_rates(
    path: Path, columns: dict[str, str | None], scale: RatingScale, day_first: bool | None
) -> RatesFit:
    """Fit the yearly rate of leaving each state to the pairs of successive ratings of each structure.

    A pair is set aside if the rating improves or the year built changes. `columns` are those that the user
    has named.
    """
    read = read_ratings(path, columns, scale, day_first)
    rated = _in_order(path, read.rated)
    states = np.array([min(int(as_state(rating, scale)), STATES) - 1 for rating in range(10)])[
        rated.ratings.astype(int)
    ]
    is_pair = np.diff(rated.structures) == 0
    is_rebuilt = is_pair & (np.abs(np.diff(rated.built)) > 0)
    is_repair = is_pair & ~is_rebuilt & (np.diff(states) < 0)
    used = is_pair & ~is_rebuilt & ~is_repair
    repairs, decays = int(is_repair.sum()), int((used & (np.diff(states) > 0)).sum())
    if repairs > 2 * decays + 5:
        raise InputError(
            f"{path}: {repairs} ratings improve and only {decays} worsen, so the scale seems reversed. "
            "On 1-5 the best is 1, and on nbi it is 9."
        )
    if not used.any():
        raise InputError(
            f"{path}: no structure has two ratings without a repair between. Check --id and --time."
        )
    pairs = Pairs.of(states[:-1][used], states[1:][used], np.diff(rated.years)[used])
    result = fit(pairs)
    reasons = [_why_no_rate(pairs, result, state) for state in range(STATES - 1)]
    rates = [None if why else float(rate) for why, rate in zip(reasons, result.rates, strict=True)]
    notes = [
        f"The data cannot give the rate from state {state}: {why}."
        for state, why in enumerate(reasons, 1)
        if why
    ]
    repair_lines = np.sort(rated.lines[1:][is_repair]).tolist()
    if repairs:
        shown = ", ".join(map(str, repair_lines[:_LINES_SHOWN])) + " and more" * (repairs > _LINES_SHOWN)
        notes.append(f"{repairs:,} ratings improve, and are set aside as repairs: lines {shown}.")
    if is_rebuilt.any():
        notes.append(
            f"{is_rebuilt.sum():,} pairs are set aside because {read.columns['built']} changes between them."
        )
    if scale == "nbi":
        notes.append("The ratings 9, 8, 7, 6 and up to 5 are the states 1 to 5, so poor means 6 or less.")
    return {
        "rates": rates,
        "standard_errors": [
            rate and rate * float(error) for rate, error in zip(rates, result.log_errors, strict=True)
        ],
        "log_likelihood": result.log_likelihood,
        "converged": result.converged,
        "scale": scale,
        "columns": read.columns,
        "structures": len(set(rated.structures[1:][used].tolist())),
        "pairs": int(used.sum()),
        "repairs": repairs,
        "repair_lines": repair_lines,
        "rebuilt": int(is_rebuilt.sum()),
        "repeated_rows": len(read.rated.lines) - len(rated.lines),
        "unrated_rows": read.unrated_rows,
        "configuration": _configuration(scale, rates, result),
        "notes": notes + _on_skipped_states(pairs, result),
    }


def _in_order(path: Path, rated: Ratings) -> Ratings:
    """The ratings sorted by structure and time, without repeated rows. Impossible times are refused."""
    if rated.years.max() > _LATEST_YEAR:  # such as 202605, or a spreadsheet's count of days
        raise InputError(
            f"{path}, line {rated.lines[rated.years.argmax()]}: {rated.years.max():.10g} is no year. "
            "Give years, or dates as 2026-05-04."
        )
    rated = rated.at(np.lexsort((rated.years, rated.structures)))
    is_pair, years = np.diff(rated.structures) == 0, np.diff(rated.years)
    is_repeat = is_pair & (years < 1e-6)
    for is_wrong, complaint in (
        (
            is_repeat & (np.diff(rated.ratings) != 0),
            "one structure has two ratings at one time. Keep one, or give dates",
        ),
        (
            is_pair & (years > _LONGEST_YEARS),
            f"they lie over {_LONGEST_YEARS} years apart. Give years, or dates as 2026-05-04",
        ),
    ):
        if is_wrong.any():
            first, second = rated.lines[is_wrong.argmax() :][:2]
            raise InputError(f"{path}, lines {first} and {second}: {complaint}.")
    return rated.at(np.append(True, ~is_repeat))


def _why_no_rate(pairs: Pairs, result: Fit, state: int) -> str | None:
    """Why the data cannot give the rate of leaving `state`, which counts from 0. None if it can."""
    stays = (pairs.before == state) & (pairs.after == state)
    if not ((pairs.before <= state) & (pairs.after >= state)).any():
        return "no structure was in it"
    if not ((pairs.before <= state) & (pairs.after > state)).any():
        years = float(pairs.counts[stays] @ pairs.years[stays])
        return "no structure left it" + (
            f" in {years:,.0f} years, so it is likely under {3 / years:.2g}" if years else ""
        )
    if not result.converged:
        return "the search found no single best value"
    if result.log_errors[state] > 2 or result.rates[state] > _FASTEST_RATE:
        return "structures pass through it between inspections, or too few were seen in it"
    return None


def _on_skipped_states(pairs: Pairs, result: Fit) -> list[str]:
    """A note if far more pairs skip a state than the fitted rates expect."""
    chances = transitions(result.rates[:, None], pairs.years)[pairs.before, :, np.arange(len(pairs.years))]
    is_far = np.arange(STATES) > pairs.before[:, None] + 1
    expected = float(pairs.counts @ (chances * is_far).sum(axis=1))
    seen = int(pairs.counts[pairs.after > pairs.before + 1].sum())
    if seen <= expected + 4 * math.sqrt(expected) + 1:
        return []
    return [
        f"{seen:,} pairs skip a state, where these rates expect {expected:,.0f}. The model fits imperfectly, "
        "and the standard errors are too small."
    ]


def _configuration(scale: RatingScale, rates: list[float | None], result: Fit) -> str:
    """The rates as a [condition] table. The error of each adds to the usual scatter between bridges."""
    used = [rate or default for rate, default in zip(rates, REFERENCE_RATES, strict=True)]
    scatter = np.hypot(ConditionConfig.model_fields["rate_cov"].default, result.log_errors).clip(max=1)
    covs = [cov if rate else 1.0 for rate, cov in zip(rates, scatter, strict=True)]
    missing = " and ".join(str(state) for state, rate in enumerate(rates, 1) if not rate)
    return (
        f'[condition]\nscale = "{scale}"\nrates = [{", ".join(f"{rate:.4g}" for rate in used)}]'
        + (f"  # ASSUMED from state {missing}: that of painted steel" if missing else "")
        + f"\nrate_cov = [{', '.join(f'{cov:.2f}' for cov in covs)}]\n"
    )
