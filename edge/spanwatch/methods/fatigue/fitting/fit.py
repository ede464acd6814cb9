"""Fitting a model of life to fatigue tests, with remarks on how far the fit can be trusted."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.errors import InputError
from spanwatch.methods.fatigue.fitting.maximum_likelihood import maximise_likelihood, standard_errors
from spanwatch.methods.fatigue.fitting.models import FixedLimit, Model, RandomLimit, Specimens
from spanwatch.methods.fatigue.fitting.scatter import SCATTERS

_LEAST_SCALE, _MOST_SCALE = math.log(1e-3), math.log(20)
SAME_LEVEL = 0.002  # stresses this near are one level, measured twice
PERTURBATION = 1e-5
"""The step of finite differences, as a share of a standard error."""


@dataclass(frozen=True)
class Choice:
    """Which model to fit and how, as the options of `spanwatch fit-sn` state it."""

    model: str = "linear"
    method: str = "likelihood"
    scatter: str = "lognormal"
    limit_scatter: str | None = None
    """The distribution of a random limit. Without it, the same as the life's."""
    varying_scatter: bool = False

    def __post_init__(self) -> None:
        is_random = self.model == "random-limit"
        if self.method != "likelihood" and (is_random or self.varying_scatter or self.scatter != "lognormal"):
            raise InputError(
                "least squares fits a linear or nonlinear model with constant lognormal scatter. "
                "Leave out --method."
            )
        if is_random and self.varying_scatter:
            raise InputError("a random limit makes the scatter vary already. Leave out --varying-scatter.")
        if self.limit_scatter and not is_random:
            raise InputError("--limit-scatter goes with --model random-limit.")


class Remark(NamedTuple):
    """A sentence for the user about a fit, and whether it makes the fit unusable."""

    text: str
    spoils_fit: bool = False


@dataclass(frozen=True)
class Fit:
    """A fitted model, with its parameters and their errors."""

    model: Model
    tests: Specimens
    """The tests as the method takes them: least squares drops the run-outs, or counts them as failures."""
    parameters: dict[str, float]
    standard_errors: dict[str, float | None]
    log_likelihood: float
    converged: bool
    on_bound: list[str]
    """The parameters that ended on a bound of the search."""
    remarks: list[Remark]
    likeliest: Model
    """The model at the greatest likelihood. Least squares gives `model` a wider scatter."""
    perturbed: list[Model]
    """`likeliest`, moved by `PERTURBATION` along each of the fit's independent errors."""

    @property
    def is_usable(self) -> bool:
        return not any(remark.spoils_fit for remark in self.remarks)

    @property
    def freedom(self) -> int:
        """The degrees of freedom that the failures leave for the scatter."""
        return int(self.tests.failed.sum()) - len(self.parameters) + 1


class _Axis(NamedTuple):
    """A coordinate of the search, the parameter that it mostly sets, and what it means to end on a bound."""

    parameter: str
    low: float = -math.inf
    high: float = math.inf
    when_low: Remark | None = None
    when_high: Remark | None = None


_NO_LIMIT = Remark("The fatigue limit is on its lower bound: the tests show none. Use the linear model.")
_HIGH_LIMIT = Remark(
    "The fatigue limit is on its upper bound, so the model does not suit these tests. Try another.", True
)
_NO_SCATTER = Remark(
    "The scatter is on its lower bound: tests lie on the curve itself. Add tests, or fit a simpler model.",
    True,
)
_TOO_MUCH_SCATTER = Remark("The scatter is on its upper bound, so the tests define no curve.", True)
_ONLY_LIMITS = Remark("sigma is on its lower bound: the scatter of the limit explains all scatter of life.")
_ONE_LIMIT = Remark("limit_scale is on its lower bound: the limit shows no scatter. Use the nonlinear model.")
_NO_SLOPE = Remark("The slope is on its bound, so the tests define no curve.", True)
_NOT_CONVERGED = Remark(
    "The fit did not converge: the tests do not fix every parameter, so do not rely on its figures. "
    "Add tests, or fit a simpler model.",
    True,
)


def fit(all_tests: Specimens, choice: Choice) -> Fit:
    """Fit the chosen model by maximum likelihood. Raises InputError if the tests cannot define it.

    Least squares is the lognormal likelihood without censoring, followed by ASTM E739's divisor.
    """
    tests = {
        "likelihood": all_tests,
        "least-squares": all_tests.failures,
        "least-squares-all": all_tests._replace(failed=np.ones_like(all_tests.failed)),
    }[choice.method]
    if not all_tests.failed.any():
        raise InputError("all tests are run-outs, which bound the life but give no curve. Add failures.")
    search = _Search(tests, choice)
    bounds = np.array([(axis.low, axis.high) for axis in search.axes])
    point, on_bound, covariance = maximise_likelihood(search.log_likelihood, search.starts(), bounds)
    if choice.model == "random-limit" and (on_bound.any() or covariance is None):
        starts = [point, *search.starts_without_sigma()]
        point, on_bound, covariance = maximise_likelihood(search.log_likelihood, starts, bounds)
    bound = [(axis, x) for axis, x, is_on in zip(search.axes, point, on_bound, strict=True) if is_on]
    remarks = [remark for axis, x in bound if (remark := axis.when_low if x == axis.low else axis.when_high)]
    if _ONLY_LIMITS in remarks and (_ONE_LIMIT in remarks or _NO_LIMIT in remarks):
        remarks = [_NO_SCATTER]
    if _NO_LIMIT in remarks:  # and so its scatter means nothing
        remarks = [remark for remark in remarks if remark != _ONE_LIMIT]
    likeliest, perturbed = search.model(point), []
    if covariance is not None:
        variances, directions = np.linalg.eigh(covariance)
        perturbed = [
            search.model(point + PERTURBATION * step) for step in (directions * np.sqrt(np.abs(variances))).T
        ]
    if choice.method != "likelihood":
        widening = len(tests.stress) / (len(tests.stress) - len(point) + 1)
        point[2] += math.log(widening) / 2
        covariance = None if covariance is None else covariance * widening
    parameters, held = search.parameters(point), list(dict.fromkeys(axis.parameter for axis, _ in bound))
    errors: dict[str, float | None] = dict.fromkeys(parameters)
    if covariance is None:
        remarks.append(_NOT_CONVERGED)
    else:
        found = standard_errors(lambda x: np.array([*search.parameters(x).values()]), point, covariance)
        errors |= {name: float(e) for name, e in zip(parameters, found, strict=True) if name not in held}
    likelihood, remarks = search.log_likelihood(point), list(dict.fromkeys(remarks))
    model, converged = search.model(point), covariance is not None
    return Fit(model, tests, parameters, errors, likelihood, converged, held, remarks, likeliest, perturbed)


class _Search:
    """The coordinates in which the likelihood is maximised, with their bounds and starting points.

    ln k, m and γ are almost interchangeable, so the coordinates are what the tests show directly: the life at
    the highest stress; the slope there, times the tests' width; ln σ there; then the logarithm of the gap
    that the limit leaves under its ceiling; and last a second scale's logarithm.
    """

    def __init__(self, tests: Specimens, choice: Choice) -> None:
        self._tests, self._choice, self._failures = tests, choice, tests.failures
        self._top, self._bottom = float(self._failures.stress.max()), float(self._failures.stress.min())
        self._width = math.log(self._top / self._bottom)
        self._is_random = choice.model == "random-limit"
        self._ceiling = self._top if self._is_random else self._bottom
        sigma = "ln_sigma" if choice.varying_scatter else "sigma"
        no_sigma = _ONLY_LIMITS if self._is_random else _NO_SCATTER
        self.axes = [
            _Axis("ln_k"),
            _Axis("m", 1e-3, 100, _NO_SLOPE, _NO_SLOPE),
            _Axis(sigma, _LEAST_SCALE, _MOST_SCALE, no_sigma, _TOO_MUCH_SCATTER),
        ]
        if choice.model == "nonlinear":
            self.axes.append(_Axis("limit", math.log(1e-4), 0, _HIGH_LIMIT, _NO_LIMIT))
        if self._is_random:
            self.axes.append(_Axis("limit_location", math.log(0.01), -1e-5, _HIGH_LIMIT, _NO_LIMIT))
            self.axes.append(_Axis("limit_scale", math.log(1e-4), 0, _ONE_LIMIT, _TOO_MUCH_SCATTER))
        if choice.varying_scatter:
            self.axes.append(
                _Axis("sigma_exponent", _LEAST_SCALE, _MOST_SCALE, _NO_SCATTER, _TOO_MUCH_SCATTER)
            )
        self._check()

    def _check(self) -> None:
        stress, model = self._failures.stress, self._choice.model
        levels, level = 0, -math.inf
        for log_stress in np.unique(np.log(stress)):
            if log_stress > level + SAME_LEVEL:
                levels, level = levels + 1, log_stress
        if levels == 1:
            raise InputError("all failures are at one stress, which gives no slope. Add tests at another.")
        if levels == 2 and model != "linear":
            raise InputError(
                f"the {model} model needs failures at three stresses, and there are two. Use --model linear."
            )
        if len(stress) < (needed := len(self.axes) + (model != "linear" or self._choice.varying_scatter)):
            raise InputError(f"this model needs at least {needed} failures, and there are {len(stress)}.")
        both = self._failures, self._tests
        if all(np.cov(np.log(tests.stress), tests.log_life)[0, 1] > -1e-12 for tests in both):
            raise InputError("life does not fall as stress rises, so there is no curve. Check the columns.")

    def parameters(self, point: Floats) -> dict[str, float]:
        life, rise, ln_sigma, *rest = map(float, point)
        limit = 0.0 if self._choice.model == "linear" else self._ceiling * (1 - math.exp(rest[0]))
        m = rise / self._width * (1 - limit / self._top)
        found = {"ln_k": life + m * math.log(self._top - limit), "m": m}
        if self._choice.varying_scatter:
            exponent = (ln_sigma - rest[-1]) / self._width
            found |= {"ln_sigma": ln_sigma - exponent * math.log(self._top), "sigma_exponent": exponent}
        else:
            found["sigma"] = math.exp(ln_sigma)
        if self._is_random:
            return found | {
                "limit_location": math.log(max(limit, 1e-9 * self._top)),
                "limit_scale": math.exp(rest[1]),
            }
        return found if self._choice.model == "linear" else found | {"limit": limit}

    def model(self, point: Floats) -> Model:
        found, choice = self.parameters(point), self._choice
        scatter = SCATTERS[choice.scatter]
        if self._is_random:
            of_limit = SCATTERS[choice.limit_scatter or choice.scatter]
            return RandomLimit(**found, scatter=scatter, limit_scatter=of_limit)
        if not choice.varying_scatter:
            found |= {"ln_sigma": math.log(found.pop("sigma")), "sigma_exponent": 0.0}
        return FixedLimit(**{"limit": 0.0} | found, scatter=scatter)

    def log_likelihood(self, point: Floats) -> float:
        return self.model(point).log_likelihood(self._tests)

    def starts(self) -> list[Floats]:
        """Starting points with fatigue limits far apart, since the likelihood may have several peaks."""
        if self._choice.model == "linear":
            pairs = [(0.0, 0.0)]
        elif self._is_random:
            pairs = [(0.5, 0.2), (0.8, 0.02), (0.95, 0.08)]
        else:
            pairs = [(0.1, 0.0), (0.6, 0.0), (0.9, 0.0), (0.99, 0.0)]
        starts = []
        for share, limit_scale in pairs:
            start = self._through_failures(share * self._bottom)
            start += [math.log(1 - share * self._bottom / self._ceiling)] if share else []
            start += [math.log(limit_scale)] if self._is_random else []
            start += [start[2]] if self._choice.varying_scatter else []
            starts.append(np.array(start))
        return starts

    def starts_without_sigma(self) -> list[Floats]:
        """Starting points at which a widely scattered limit alone explains the scatter of life."""
        limit = 0.5 * self._bottom
        line, gap = self._through_failures(limit)[:2], math.log(1 - limit / self._ceiling)
        return [np.array([*line, math.log(0.03), gap, math.log(scale)]) for scale in (0.1, 0.6)]

    def _through_failures(self, limit: float) -> list[float]:
        """The first three coordinates, by least squares. σ is wide enough for the run-outs too."""
        stress, log_life, failed = self._tests
        is_above = stress > limit
        below_top = np.log((self._top - limit) / (stress[is_above] - limit))
        m, life = np.polyfit(below_top[failed[is_above]], log_life[failed], 1)
        misses = log_life[is_above] - life - m * below_top
        misses = misses[failed[is_above] | (misses > 0)]
        sigma = max(math.sqrt(np.mean(misses**2)), misses.max() / 3, 0.01)
        return [life, m * self._width / (1 - limit / self._top), math.log(sigma)]
