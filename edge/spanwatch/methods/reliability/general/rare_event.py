"""What the sampling methods share: the event that they count, and the result that an estimate gives."""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from spanwatch.base.arrays import Floats
from spanwatch.methods.reliability.general.problem import BudgetError, Space
from spanwatch.methods.reliability.general.result import Outcome, Reliability

UNDEFINED = -math.inf

_NEGLIGIBLE_SHARE = 0.02


class Estimate(NamedTuple):
    """An estimate of the event's probability: its logarithm, and its coefficient of variation."""

    log_p: float
    cov: float
    undefined: float = 0.0
    """The share of the probability in which g is not a number."""

    def meets(self, cov: float) -> bool:
        """Whether it is as precise as `cov`.

        Where the probability rounds to 0, only β is left, which a CoV of 0.5 changes by under 0.02.
        """
        return self.cov <= (cov if math.exp(min(self.log_p, 0)) else 0.5)

    def exceeds(self, other: "Estimate") -> bool:
        """Whether it is higher than `other` by more than their errors explain."""
        return self.log_p - other.log_p > 3 * math.hypot(self.cov, other.cov)


class RareEvent:
    """Failure, or survival where that is the rarer. An undefined g counts with it, so none is overlooked."""

    def __init__(self, space: Space, rng: np.random.Generator, pilot: int) -> None:
        self.space, self.rng = space, rng
        self._was_negative = False
        g = space(self.draw(min(pilot, max(space.left, 1))))
        self.is_survival = bool((g <= 0).sum() > (g > 0).sum())
        self.pilot_share = float((self._margin(g) <= 0).mean())

    def draw(self, count: int) -> Floats:
        return self.rng.standard_normal((count, self.space.n))

    def margin(self, u: Floats) -> Floats:
        """Each sample's margin: 0 or less inside the event, and UNDEFINED where g is not a number."""
        return self._margin(self.space(u))

    def _margin(self, g: Floats) -> Floats:
        self._was_negative = self._was_negative or bool((g < 0).any())
        margin = np.where(g == 0, 1e-300, -g) if self.is_survival else g
        return np.where(np.isnan(g), UNDEFINED, np.clip(margin, -1e300, 1e300))

    def result(self, estimate: Estimate, wanted_cov: float) -> Reliability:
        """The β and pf that follow from an estimate, with notes on how far they hold."""
        log_p, cov, undefined = estimate
        if undefined > _NEGLIGIBLE_SHARE:
            note = f"g is not a number with a probability of about {math.exp(log_p) * undefined:.2g}."
            return self._bounded(log_p + math.log1p(2 * cov), "undefined", note)
        notes = []
        if undefined:
            notes.append(
                f"g is not a number with a probability of about {math.exp(log_p) * undefined:.1g}. That is "
                "too little to change β."
            )
        if not self._was_negative:
            notes.append("g fails only by being exactly 0. If that is rounding, failure may be impossible.")
        if not estimate.meets(wanted_cov):
            notes.append(
                f"The CoV of {wanted_cov:g} was not reached. Allow more evaluations, or try another method."
            )
        log_p = min(log_p, -1e-9)
        p, distance = math.exp(log_p), -float(special.ndtri_exp(log_p))
        return Reliability(
            outcome="converged" if estimate.meets(wanted_cov) else "not-converged",
            beta=-distance if self.is_survival else distance,
            pf=1 - p if self.is_survival else p,
            cov=cov * p / (1 - p) if self.is_survival else cov,
            beta_error=cov * math.sqrt(math.pi / 2) * float(special.erfcx(distance / math.sqrt(2))),
            notes=tuple(notes),
        )

    def never_seen(self, log_bound: float) -> Reliability:
        """The result if no sample lay in the event, whose probability is under exp(`log_bound`)."""
        at_most = f"{math.exp(min(log_bound, 0)):.1g}"
        if self.is_survival:
            note = f"Every sample failed: 1 − pf is below {at_most}. Check the sign and the units of g."
            return self._bounded(log_bound, "always-fails", note)
        note = f"No sample failed: pf is below {at_most}, and failure may be impossible."
        return self._bounded(log_bound, "no-failure", note)

    def _bounded(self, log_bound: float, outcome: Outcome, note: str) -> Reliability:
        distance = -float(special.ndtri_exp(log_bound)) if log_bound < -0.01 else None
        return Reliability(
            outcome=outcome,
            beta_at_least=None if self.is_survival else distance,
            beta_at_most=-distance if self.is_survival and distance is not None else None,
            notes=(note,),
        )


def monte_carlo(event: RareEvent, wanted_cov: float) -> Reliability:
    """Monte Carlo simulation in antithetic pairs u and −u, whose means give the variance."""
    space, pairs, hits, squares, undefined = event.space, 0, 0, 0, 0
    cov = math.inf
    while cov > wanted_cov and (more := min(max(pairs // 4, 1000), space.batch, space.left // 2)):
        u = event.draw(more)
        margins = event.margin(np.vstack([u, -u])).reshape(2, more)
        inside = (margins <= 0).sum(axis=0)
        pairs, hits, squares = pairs + more, hits + int(inside.sum()), squares + int(inside @ inside)
        undefined += int((margins == UNDEFINED).sum())
        if hits:  # the 1 is for a kind of pair that has not come up yet
            cov = math.sqrt(squares - hits**2 / pairs + 1) / hits
    if not pairs:
        raise BudgetError
    if not hits:
        return event.never_seen(math.log(3 / pairs))  # the rule of three: a 95 % bound
    return event.result(Estimate(math.log(hits / (2 * pairs)), cov, undefined / hits), wanted_cov)
