"""Two ways to walk Markov chains into a rare event, in stages. Each finds regions that the other misses."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import special

from spanwatch.base.arrays import Floats, Integers
from spanwatch.methods.reliability.general.rare_event import UNDEFINED, Estimate, RareEvent

_LEVEL_SHARE = 0.1
_LOG_FLOOR = math.log(1e-20)
_SPREADS = 1.0, 1.5, 2.2, 3.3, 5.0, 8.0, 13.0
_MOST_STAGES = 200


class Run(NamedTuple):
    """The result of one run of Markov chains into the event."""

    log_p: float
    """The logarithm of the event's probability, or of a bound on it if the event was not reached."""
    u: Floats
    """Samples inside the event, of equal weight."""
    same_ancestor: float
    """The chance that two of them descend from the same first sample."""
    undefined: float


class _Chains:
    """Samples, and their moves by conditional sampling (Papaioannou and others)."""

    def __init__(self, event: RareEvent, size: int, spread: float) -> None:
        self.event, self.size, self.step = event, size, 0.6
        self.u = spread * event.draw(size)
        self.margin = event.margin(self.u)
        self.ancestors = np.arange(size)

    def resample_and_move(self, weights: Floats, spread: float, threshold: float, links: int) -> None:
        """Replace the samples by chains from seeds drawn by weight.

        They keep N(0, spread²) within margin ≤ threshold.
        """
        seeds = resample(self.event.rng, weights, self.size // links)
        states = [(self.u[seeds], self.margin[seeds])]
        for _ in range(links - 1):
            u, margin = states[-1]
            trial = math.sqrt(1 - self.step**2) * u + self.step * spread * self.event.draw(len(u))
            trial_margin = self.event.margin(trial)
            taken = trial_margin <= threshold
            states.append((np.where(taken[:, None], trial, u), np.where(taken, trial_margin, margin)))
            self.step = min(self.step * math.exp(taken.mean() - 0.4), 1.0)
        self.u, self.margin = (np.concatenate(part) for part in zip(*states, strict=True))
        self.ancestors = np.tile(self.ancestors[seeds], links)

    def run(self, log_p: float) -> Run:
        inside = self.margin <= 0
        count, families = max(int(inside.sum()), 1), np.bincount(self.ancestors[inside])
        undefined = int((self.margin == UNDEFINED).sum())
        return Run(log_p, self.u[inside], float(families @ families) / count**2, undefined / count)


def by_levels(event: RareEvent, size: int) -> Run:
    """Subset simulation (Au and Beck): it follows g downhill, a tenth of the probability at a time."""
    chains, log_p = _Chains(event, size, 1.0), 0.0
    for _ in range(_MOST_STAGES):
        margin = chains.margin
        threshold = max(float(np.quantile(margin.clip(0), _LEVEL_SHARE, method="lower")), 0.0)
        if threshold and (margin <= threshold).mean() > 0.9:  # a plateau: go on with what lies under it
            if not (margin < threshold).any():
                break
            threshold = max(float(margin[margin < threshold].max()), 0.0)
        kept = margin <= threshold
        if not threshold:
            return chains.run(log_p + math.log(kept.mean()))
        if log_p < _LOG_FLOOR:
            break
        log_p += math.log(kept.mean())
        chains.resample_and_move(kept.astype(float), 1.0, threshold, links=10)
    if hits := (chains.margin <= 0).mean():
        return chains.run(log_p + math.log(hits))
    return chains.run(log_p + math.log(3 / (size * _LEVEL_SHARE if log_p else size)))


def by_narrowing(event: RareEvent, size: int) -> Run:
    """One run that widens the distribution until failures are common, then narrows it with the chains inside.

    It sees only the sign of g, so no slope, step or scale can mislead it.
    """
    share = -1.0
    for trial_spread in _SPREADS:
        trial = _Chains(event, size, trial_spread)
        if (trial.margin <= 0).mean() > share:
            chains, spread, share = trial, trial_spread, float((trial.margin <= 0).mean())
        if share > 0.04:
            break
    if not share:
        return chains.run(math.log(3 / size))
    log_p, precision = 0.0, spread**-2
    for _ in range(_MOST_STAGES):
        inside, squares = chains.margin <= 0, (chains.u**2).sum(axis=1)
        if precision == 1:
            return chains.run(log_p + math.log(inside.mean()))
        # This gives the logarithms of the weights a standard deviation of about 1.
        rise = 2 / max(float(squares[inside].std()), 1 / precision)
        following = min(precision + rise, 1.0)
        log_weights = np.where(inside, (precision - following) * squares / 2, -np.inf)
        log_p += special.logsumexp(log_weights) - math.log(len(inside))
        log_p += event.space.n / 2 * math.log(following / precision)
        precision = following
        chains.resample_and_move(np.exp(log_weights - log_weights.max()), precision**-0.5, 0.0, links=10)
    return Run(0.0, chains.u[:0], 0.0, 0.0)


class Runs:
    """Independent runs of one kind."""

    def __init__(self, walk: Callable[[RareEvent, int], Run], event: RareEvent, size: int) -> None:
        self._walk = partial(walk, event, size)
        self._size = size
        self._runs: list[Run] = []

    def add(self) -> Run:
        run = self._walk()
        self._runs.append(run._replace(u=run.u[:0].copy()))
        return run

    @property
    def log_bound(self) -> float:
        """The logarithm of a bound on the probability, for use if no run reached the event."""
        return max((run.log_p for run in self._runs), default=0.0)

    @property
    def estimate(self) -> Estimate | None:
        """The pooled estimate, or None if no run reached the event.

        Its variance takes the descendants of different first samples as independent (Chan and Lai).
        """
        reached = [(run.log_p, run.same_ancestor, run.undefined) for run in self._runs if run.same_ancestor]
        if not reached:
            return None
        log_ps, same_ancestors, undefined = np.array(reached).T
        log_sum = float(special.logsumexp(log_ps))
        shares = np.exp(log_ps - log_sum)
        variance = max(shares**2 @ same_ancestors - 1 / (len(self._runs) * self._size), 1e-8)
        return Estimate(log_sum - math.log(len(self._runs)), math.sqrt(variance), float(shares @ undefined))


def resample(rng: np.random.Generator, weights: Floats, count: int) -> Integers:
    """Indices in proportion to the weights, evenly spaced."""
    sums = np.cumsum(weights)
    places: Floats = (np.arange(count) + 1 - rng.random()) / count * sums[-1] * (1 - 1e-12)
    return np.searchsorted(sums, places)
