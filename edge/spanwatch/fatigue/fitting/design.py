"""A fit as a detail takes it: straight lines, and one lognormal scatter whose median lies two deviations up.

A linear lognormal fit is that already. Any other is replaced by one that gives no longer a life, at any
stress at which tests failed, and at any probability that matters to β.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from spanwatch.errors import InputError
from spanwatch.fatigue.curve import SLOPES, SNCurve
from spanwatch.fatigue.fitting.fit import Fit
from spanwatch.numeric import Floats

DESIGN_PROBABILITY = float(ndtr(-2))
_DEVIATIONS = np.array([1, 1.5, 2, 2.75, 3.5])  # under the median: probabilities from 16 % to 0.02 %
_LIFE_GAP = 0.02  # what the lines may lose against a bend
_MOST_LOG10_SD = 1.0  # as a detail allows


class Design(NamedTuple):
    curve: SNCurve
    log10_life_sd: float
    life_ratios: tuple[float, float]
    """The least and the greatest of the curve's life over the fit's, at the design probability."""


def design(fit: Fit, range_mpa_per_unit: float) -> Design:
    """An InputError says why a detail cannot take it."""
    failed_at = fit.tests.failures.stress
    stress = np.geomspace(failed_at.max(), failed_at.min(), 49)
    lives = np.array([fit.model.log_life(stress, ndtr(-z)) for z in _DEVIATIONS])
    is_finite = np.isfinite(lives[0])
    if not is_finite.any() or not np.isfinite(lives[-1]).all():
        raise InputError("the fit gives no finite life at stresses at which tests failed")
    spreads = (lives[0] - lives[-1])[is_finite] / (_DEVIATIONS[-1] - _DEVIATIONS[0])
    log10_sd = round(min(float(np.median(spreads)) / math.log(10), _MOST_LOG10_SD), 4)
    allowed = np.min(lives + (_DEVIATIONS[:, None] - 2) * log10_sd * math.log(10), axis=0)
    ranges_mpa = stress * range_mpa_per_unit
    threshold_mpa = fit.model.fatigue_limit(DESIGN_PROBABILITY) * range_mpa_per_unit
    curve = _curve(ranges_mpa, allowed, threshold_mpa)
    ratios = curve.cycles_to_failure(ranges_mpa) * np.exp(-lives[_DEVIATIONS == 2][0])
    return Design(curve, log10_sd, (float(ratios.min()), float(ratios.max())))


def _curve(falling_mpa: Floats, log_lives: Floats, threshold_mpa: float) -> SNCurve:
    """Under the last failure it goes on at no more than Haibach's slope of 2m − 1, and has no cut-off.

    In traffic the large ranges start a crack that the small ones then drive, so the limit does not hold.
    """
    depths = np.log(falling_mpa[0] / falling_mpa)
    slopes, tops = _lines_under(depths, log_lives)
    knees = list((tops[:-1] * slopes[1:] - tops[1:] * slopes[:-1]) / np.diff(slopes))
    if (haibach := round(2 * slopes[0] - 1, 3)) < slopes[-1]:
        slopes, knees = np.append(slopes, haibach), [*knees, tops[-1] + slopes[-1] * depths[-1]]
    cycles = math.exp(tops[0]) if knees else 2e6
    return SNCurve(
        range_mpa=_short(falling_mpa[0] * math.exp((tops[0] - math.log(cycles)) / slopes[0])),
        cycles=_short(cycles),
        slopes=slopes.tolist(),
        knee_cycles=[_short(math.exp(knee)) for knee in knees],
        threshold_mpa=_short(threshold_mpa) if threshold_mpa > 0.01 * falling_mpa[-1] else None,
    )


def _lines_under(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """The rising slopes and the intercepts of a few lines that touch the points from below.

    The first line thus lies under the whole curve, and stays safe when corrosion leaves only that one.
    """
    first, second = np.triu_indices(len(x), 1)
    chords = (y[second] - y[first]) / (x[second] - x[first])
    if chords[first == 0].min() < SLOPES[0]:
        raise InputError("the shortest lives hardly grow as the stress falls, and no slope may be under 1")
    slopes = np.unique(np.clip(chords, *SLOPES).round(3))
    intercepts = np.min(y - slopes[:, None] * x, axis=1)
    heights = intercepts[:, None] + slopes[:, None] * (x[1:] + x[:-1]) / 2
    chosen = [heights[:, 0].argmax()]
    while (gaps := heights.max(axis=0) - heights[chosen].max(axis=0)).max() > _LIFE_GAP:
        chosen.append(heights[:, gaps.argmax()].argmax())
    return slopes[sorted(chosen)], intercepts[sorted(chosen)]


def _short(value: float) -> float:
    return float(f"{value:.6g}")
