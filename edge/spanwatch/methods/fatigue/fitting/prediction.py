"""The life of a new specimen, whose scatter includes the error of the fit.

For a linear lognormal fit without run-outs this is Student's prediction bound, and exact. Any other fit is
widened by the same formula, with the error of its quantile from the delta method.
"""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy.special import ndtri, stdtrit

from spanwatch.base.arrays import Floats
from spanwatch.base.errors import InputError
from spanwatch.methods.fatigue.fitting.fit import PERTURBATION, SAME_LEVEL, Choice, Fit, fit
from spanwatch.methods.fatigue.fitting.models import Model, Specimens

_LEAST_FREEDOM = 3  # with fewer degrees of freedom, Student's distribution has no variance
_CHORDS = 24
_LIFE_STEP = 1e-4


@dataclass(frozen=True)
class Prediction:
    """The quantiles of life that a fit supports. One that is not usable has only its median."""

    fit: Fit
    why_no_design: str | None
    """Why the tests are too few for the far tail that β needs, if they are."""
    finite_life: Fit | None = None
    """A straight line that run-outs have not flattened. No short life is predicted beyond its own."""

    @classmethod
    def of(cls, found: Fit, all_tests: Specimens, choice: Choice) -> Self:
        """The prediction from a fit, with a second line through the tests above any run-outs.

        Lives bend away towards a fatigue limit, so the levels with run-outs flatten a straight line.
        """
        why_not = None
        if found.freedom < _LEAST_FREEDOM:
            failures = int(found.tests.failed.sum())
            needed = failures - found.freedom + _LEAST_FREEDOM
            why_not = f"{failures} failures say too little of the scatter, and this model needs {needed}"
        limit = _highest_run_out(all_tests)
        if not limit or not found.is_usable or (choice.model != "linear" and not found.on_bound):
            return cls(found, why_not)
        is_above = all_tests.stress > limit * (1 + SAME_LEVEL)
        if line := _line(all_tests.only(is_above), choice):
            return cls(found, why_not, line)
        too_few = (
            f"run-outs at S = {limit:g} point to a fatigue limit, which flattens a straight line. Its slope "
            f"needs {_LEAST_FREEDOM + 2} failures at two or more stresses above that. Add tests there"
        )
        return cls(found, why_not or too_few, _line(all_tests.failures, choice))

    @property
    def freedom(self) -> float:
        """The degrees of freedom of its longest tail."""
        return min(map(_freedom, filter(None, [self.fit, self.finite_life])))

    def log_life(self, stress: Floats, probability: float) -> Floats:
        """The ln N by which this share of new specimens has failed. The median is the fit's own."""
        if probability == 0.5:
            return self.fit.model.log_life(stress, probability)
        fits = [self.fit, self.finite_life] if self.finite_life and probability < 0.5 else [self.fit]
        return np.asarray(np.min([_bound(one, stress, probability) for one in fits], axis=0))

    def fatigue_limit(self, probability: float) -> float:
        """This low quantile of new specimens' fatigue limit, or 0 if the tests prove none."""
        limit = self.fit.likeliest.fatigue_limit(probability)
        error = math.dist(
            [limit] * len(self.fit.perturbed), [m.fatigue_limit(probability) for m in self.fit.perturbed]
        )
        return max(limit + _student(self.fit, probability) * error / PERTURBATION, 0.0)


def _highest_run_out(tests: Specimens) -> float:
    """The highest stress of a run-out that outlasted the median failure, or 0.

    One that was stopped earlier tells of no limit.
    """
    has_lasted = ~tests.failed & (tests.log_life > np.median(tests.failures.log_life))
    return float(tests.stress[has_lasted].max(initial=0))


def _line(tests: Specimens, choice: Choice) -> Fit | None:
    """A linear fit to these tests, or None if they give no usable one."""
    try:
        line = fit(tests, replace(choice, model="linear", limit_scatter=None))
    except InputError:
        return None
    return line if line.is_usable and line.freedom >= _LEAST_FREEDOM else None


def _student(found: Fit, probability: float) -> float:
    """Student's quantile, in units of the likeliest scatter, which is too small in a small sample."""
    return float(stdtrit(_freedom(found), probability)) * math.sqrt(found.tests.failed.sum() / found.freedom)


def _freedom(found: Fit) -> float:
    """The degrees of freedom of the scatter. A varying one rests on half of the tests at each end."""
    return found.freedom / (2 if "sigma_exponent" in found.parameters else 1)


def _bound(found: Fit, stress: Floats, probability: float) -> Floats:
    """The predicted quantile of ln N, by one fit.

    Near a fatigue limit a quantile's error grows without bound. But a curve that bends towards a limit lies
    above each of its chords carried on, so a short life takes the best of their bounds. Under the lowest
    failure it takes only those, since no test proves an endless life.
    """
    failed_at = found.tests.failures.stress
    anchors = np.geomspace(failed_at.max(), failed_at.min(), _CHORDS + 1)
    with np.errstate(all="ignore"):
        figures, scale = _quantile(found, np.append(stress, anchors), probability)
        own, at_anchors = np.split(figures, [len(stress)], axis=1)
        direct = _with_error_of_fit(found, own, scale[: len(stress)], probability)
        if probability > 0.5:
            return np.where(np.isfinite(direct), direct, np.inf)
        steps = np.log(stress / anchors[1:, None]) / math.log(anchors[1] / anchors[0])
        carried = at_anchors[:, 1:, None] + np.diff(at_anchors)[..., None] * steps
        carried[0] = np.minimum(carried[0], own[0])  # a varying scatter may bend it the other way
        by_chord = _with_error_of_fit(found, carried, scale[len(stress) + 1 :, None], probability)
    bounds = np.vstack([by_chord, direct])
    applies = np.vstack([steps > 0, stress >= anchors[-1]]) & np.isfinite(bounds)
    return np.asarray(np.max(bounds, axis=0, where=applies, initial=-np.inf))


def _quantile(found: Fit, stress: Floats, probability: float) -> tuple[Floats, Floats]:
    """The likeliest quantile with a row under it for each independent error, and the scatter of ln N."""
    log_life = found.likeliest.log_life(stress, probability)

    def deviations(model: Model, log_life: Floats) -> Floats:
        return np.asarray(ndtri(model.probability(stress, log_life)))

    z = deviations(found.likeliest, log_life)
    local = _LIFE_STEP / (deviations(found.likeliest, log_life + _LIFE_STEP) - z)
    errors = [(z - deviations(model, log_life)) * local / PERTURBATION for model in found.perturbed]
    # The first overstates it in a Weibull's long tail, and the second where the median never fails.
    from_median = (log_life - found.likeliest.log_life(stress, 0.5)) / ndtri(probability)
    return np.array([log_life, *errors]), np.fmin(local, from_median)


def _with_error_of_fit(found: Fit, figures: Floats, scale: Floats, probability: float) -> Floats:
    """The quantile μ + t·√(σ² + error²). Student's t covers the error of σ, so that part is taken out."""
    z = float(ndtri(probability))
    of_scale = (z * scale) ** 2 / (2 * found.tests.failed.sum())
    variance = scale**2 + np.maximum(np.sum(figures[1:] ** 2, axis=0) - of_scale, 0)
    return np.asarray(figures[0] - z * scale + _student(found, probability) * np.sqrt(variance))
