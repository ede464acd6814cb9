"""The condition by year, given uncertain rates and uncertain inspections.

For fixed rates this is a hidden Markov model. It is solved at each node of a Gauss-Hermite grid over the
logarithms of the rates, so that inspections also teach the rates, and nothing is sampled.
"""

from collections.abc import Callable, Sequence
from functools import cache, reduce
from typing import Literal, NamedTuple

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.methods.condition.chain import STATES, backward, forward, transitions

REFERENCE_RATES = 0.3, 0.08, 0.05, 0.03
"""How often a year each state of painted steel gives way to the next (Sobreiro 2011)."""
NEW = np.eye(STATES)[0]

_STATE_NUMBERS = np.arange(1.0, STATES + 1)
_SURPRISING_CHANCE = 1e-3
_IMPOSSIBLE_CHANCE = 1e-9
_gauss_hermite = cache(np.polynomial.hermite_e.hermegauss)


class Observation(NamedTuple):
    """An inspection or a rehabilitation of an element at one age."""

    age_years: float
    likelihood: Floats | None
    """The likelihood of each state, from an inspection. None marks a rehabilitation."""


Verdict = Literal["agrees", "surprises", "too good", "too bad"]
"""How a record fits the model. Bayes' rule cannot use the last two."""


class Ageing:
    """How an element deteriorates: at independent lognormal rates, kept for life (Gambóias, eq. 3.30)."""

    def __init__(self, rates: Sequence[float], covs: Sequence[float]) -> None:
        nodes, weights = zip(*map(_lognormal_nodes, rates, covs), strict=True)
        self.rates = np.array(np.meshgrid(*nodes, indexing="ij")).reshape(len(rates), -1)
        self.weights: Floats = reduce(np.multiply.outer, weights).ravel()
        self._yearly = transitions(self.rates, 1.0)

    def older(self, belief: Floats, years: float) -> Floats:
        """A copy of the belief, `years` later."""
        return self.move(belief.copy(), years, forward)

    def move(self, vectors: Floats, years: float, direction: Callable[[Floats, Floats, int], None]) -> Floats:
        """Carry `vectors` through `years`, `forward` or `backward`.

        They are changed in place, and returned.
        """
        whole = int(years + 1e-9)
        direction(vectors, self._yearly, whole)
        if years - whole > 1e-9:
            direction(vectors, transitions(self.rates, years - whole), 1)
        return vectors


class _Step(NamedTuple):
    """What a record does: it weighs the states, or else puts the element into new ones."""

    age_years: float
    factors: Floats
    resets: bool


class ConditionHistory:
    """What one element's records say of its condition.

    A belief is the joint probability of each state (rows) and each set of rates (columns).
    """

    def __init__(self, ageing: Ageing, first_state: Floats, records: Sequence[Observation]) -> None:
        """Apply the records, oldest first, to the probabilities of the states at age 0."""
        self.ageing = ageing
        self.belief = self._first_belief = np.outer(first_state, ageing.weights)
        """The belief just after the last record."""
        self.age_years = 0.0
        self.verdicts: list[Verdict] = []
        self._steps: list[_Step] = []
        for record in records:
            self.belief = self.belief_at(record.age_years)
            verdict, step = _judge(record, self.belief.sum(axis=1))
            self.belief, self.age_years = _after(step, self.belief), record.age_years
            self.verdicts.append(verdict)
            self._steps.append(step)

    def belief_at(self, age_years: float) -> Floats:
        """The belief at an age from that of the last record on."""
        return self.ageing.older(self.belief, age_years - self.age_years)

    @property
    def mean_rates(self) -> Floats:
        """The mean of each rate, given the records."""
        return np.asarray(self.ageing.rates @ self.belief.sum(axis=0))

    def probabilities(self, ages_years: Sequence[float]) -> Floats:
        """The chance of each state, in a row for each of these rising ages.

        Later inspections also sharpen the earlier rows.
        """
        past = [age for age in ages_years if age < self.age_years]
        rows, belief, last_years = self._smoothed(past), self.belief.copy(), self.age_years
        ones = np.ones(belief.shape[1])
        for age_years in ages_years[len(past) :]:
            belief, last_years = self.ageing.move(belief, age_years - last_years, forward), age_years
            rows.append(np.vecdot(belief, ones))
        table = np.array(rows)
        return np.asarray(table / table.sum(axis=1, keepdims=True))

    def _smoothed(self, ages_years: list[float]) -> list[Floats]:
        """Unnormalised rows for ages before the last record, by forward-backward (Rabiner 1989)."""
        if not ages_years:
            return []
        stops: list[tuple[float, _Step | None]] = [(step.age_years, step) for step in self._steps]
        stops = sorted(stops + [(age, None) for age in ages_years], key=lambda stop: stop[0])
        intervals_years = np.diff([age for age, _ in stops], prepend=0.0).tolist()
        belief, rows = self._first_belief.copy(), list[Floats]()
        beliefs, kept = np.empty((len(ages_years), *belief.shape)), 0
        for (_, step), years in zip(stops, intervals_years, strict=True):
            self.ageing.move(belief, years, forward)
            if step:
                belief = _after(step, belief)
            else:
                beliefs[kept], kept = belief, kept + 1
        later = np.ones_like(belief)
        for (_, step), years in zip(stops[::-1], intervals_years[::-1], strict=True):
            if step:
                later = _before(step, later)
            else:
                rows.append(np.vecdot(beliefs[-1 - len(rows)], later))
            self.ageing.move(later, years, backward)
        return rows[::-1]


def mean_and_sd(probabilities: Floats) -> tuple[float, float]:
    """The mean and the standard deviation of the state's number, from 1 to 5."""
    mean = float(probabilities @ _STATE_NUMBERS)
    return mean, float(np.sqrt(probabilities @ (_STATE_NUMBERS - mean) ** 2))


def poor(probabilities: Floats) -> float:
    """The chance of state 4 or 5."""
    return min(float(probabilities[3:].sum()), 1.0)


def worst_of(elements: Sequence[Floats]) -> Floats:
    """The condition of a bridge from its elements'.

    The chance of each state or a worse one is that of the element for which it is highest.
    """
    at_least = np.max(np.cumsum(np.flip(elements, -1), axis=-1), axis=0)
    return np.asarray(np.diff(at_least, prepend=0.0)[..., ::-1])


def _lognormal_nodes(mean: float, cov: float) -> tuple[Floats, Floats]:
    """Gauss-Hermite nodes and weights of a lognormal rate. A wider one gets more."""
    count = 1 if not cov else 6 if cov <= 0.35 else 9 if cov <= 0.6 else 13
    nodes, weights = _gauss_hermite(count)
    variance = np.log1p(cov**2)
    return mean * np.exp(np.sqrt(variance) * nodes - variance / 2), weights / weights.sum()


def _judge(record: Observation, probabilities: Floats) -> tuple[Verdict, _Step]:
    """How a record fits the model, and its step. Where the two exclude each other, the worse is believed."""
    age_years, likelihood = record
    if likelihood is None:
        return "agrees", _Step(age_years, NEW, resets=True)
    if (chance := probabilities @ likelihood) >= _IMPOSSIBLE_CHANCE:
        return "agrees" if chance >= _SURPRISING_CHANCE else "surprises", _Step(
            age_years, likelihood, resets=False
        )
    if likelihood @ _STATE_NUMBERS > probabilities @ _STATE_NUMBERS:
        return "too bad", _Step(age_years, likelihood, resets=True)
    return "too good", _Step(age_years, np.ones(STATES), resets=False)


def _after(step: _Step, belief: Floats) -> Floats:
    """The belief just after a record, from that just before it."""
    belief = step.factors[:, None] * (belief.sum(axis=0) if step.resets else belief)
    return np.asarray(belief / belief.sum())


def _before(step: _Step, later: Floats) -> Floats:
    """The likelihood of all later records just before this one, from that just after it."""
    later = np.tile(step.factors @ later, (STATES, 1)) if step.resets else step.factors[:, None] * later
    return np.asarray(later / later.max())
