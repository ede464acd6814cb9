"""A design curve from a fit: straight lines, and one scatter with Student's tails, as a detail takes them.

They give no longer a life than the prediction, at any probability that matters to β, and from above the tests
down to a bridge's own ranges.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, stdtrit

from spanwatch.base.arrays import Floats
from spanwatch.base.errors import InputError
from spanwatch.methods.fatigue.curve import SLOPES, SNCurve
from spanwatch.methods.fatigue.fitting.prediction import Prediction

DESIGN_PROBABILITY = float(ndtr(-2))
"""The share of specimens that fail under a design curve: two standard deviations, or 2.3 %."""
_PROBABILITIES = ndtr(-np.array([1, 1.5, 2, 2.75, 3.5]))  # from 16 % to 0.02 %
_ABOVE = 1.5  # times the highest failure's stress, up to which the curve holds
_BELOW = 1 / 3, 1 / 20  # of the lowest failure's stress: the ends of the lines beneath the tests
_LEAST_TRUE_SLOPE = 2  # welds have 3, and old rivets 2.4
_LOG_CYCLES = math.log(2e6)
_LOG_ENDLESS = math.log(1e30)  # a knee may not lie beyond
_LEAST_LIFE_RATIO = 0.001
_LIFE_GAP = 0.02  # what the lines may lose against a bend
_MOST_LOG10_SD = 1.0  # as a detail allows
_UNSURE = "the fit is so unsure that a safe one has under 0.1 % of the predicted life, or none. Add tests"
_NO_SLOPE = (
    "within the error of the fit, the shortest lives hardly grow as the stress falls. Add tests at stresses "
    "far apart, or try --model random-limit"
)


class Design(NamedTuple):
    """A design curve and its scatter, as a detail's configuration takes them."""

    curve: SNCurve
    log10_life_sd: float
    """Half the distance from the curve up to the median."""
    degrees_of_freedom: float
    life_ratios: tuple[float, float]
    """The least and the greatest of the curve's life over the predicted one, at the design probability."""


def design(prediction: Prediction, range_mpa_per_unit: float) -> Design:
    """The design curve that lies safely under a prediction. Raises InputError if the tests support none."""
    if prediction.why_no_design:
        raise InputError(prediction.why_no_design)
    failed_at = prediction.fit.tests.failures.stress
    top, bottom = failed_at.max(), failed_at.min()
    above, among = np.geomspace(_ABOVE * top, top, 8, endpoint=False), np.geomspace(top, bottom, 49)
    below = bottom * np.geomspace(1, _BELOW[-1], 25)[1:]
    stress = np.concatenate([above, among, below])
    is_among, depths = (bottom <= stress) & (stress <= top), np.log(top / stress)
    predicted = _log_life_with_least_slope(prediction, stress, DESIGN_PROBABILITY, SLOPES[0])
    if np.diff(prediction.log_life(bottom * np.array([1, _BELOW[0]]), DESIGN_PROBABILITY)) < 0:
        raise InputError(_NO_SLOPE)
    fitted_slope = np.diff(prediction.log_life(among[[0, -1]], 0.5)) / math.log(top / bottom)
    slope = _LEAST_TRUE_SLOPE if fitted_slope > _LEAST_TRUE_SLOPE else SLOPES[0]
    lives = np.array(
        [_log_life_with_least_slope(prediction, stress, float(one), slope) for one in _PROBABILITIES]
    )
    # How far under the median each of them lies, in units of which the design curve has two
    deviations = (
        2 * stdtrit(prediction.freedom, _PROBABILITIES) / stdtrit(prediction.freedom, DESIGN_PROBABILITY)
    )
    threshold_mpa = prediction.fatigue_limit(DESIGN_PROBABILITY) * range_mpa_per_unit
    # One scatter must serve all stresses. A line's is widest at its ends. Lesser slopes take it from there.
    spreads = (lives[0] - lives[-1]) / (deviations[-1] - deviations[0])
    spread = np.median(spreads[is_among]) if threshold_mpa else spreads[stress >= bottom].max()
    log10_sd = round(min(float(spread) / math.log(10), _MOST_LOG10_SD), 4)
    allowed = np.min([predicted, *(lives + (deviations[:, None] - 2) * log10_sd * math.log(10))], axis=0)
    if (allowed - predicted)[is_among].min() < math.log(_LEAST_LIFE_RATIO):
        raise InputError(_UNSURE)
    # A line runs on to two million cycles, so that its range there compares with a standard's category.
    last = bottom if threshold_mpa else min(bottom, stress[np.argmax(allowed > _LOG_CYCLES + 0.01)])
    curve = _curve(top * range_mpa_per_unit, last * range_mpa_per_unit, depths, allowed, threshold_mpa)
    ratios = curve.cycles_to_failure(among * range_mpa_per_unit) / np.exp(predicted[is_among])
    return Design(curve, log10_sd, prediction.freedom, (float(ratios.min()), float(ratios.max())))


def _log_life_with_least_slope(
    prediction: Prediction, falling: Floats, probability: float, slope: float
) -> Floats:
    """The predicted ln N at falling stresses, given that the true curve has at least this slope."""
    lives, least = prediction.log_life(falling, probability), -slope * np.log(falling)
    if not np.isfinite(lives).all():
        raise InputError("the fit gives no finite life at stresses at which tests failed")
    fitted = prediction.fit.model.log_life(falling, probability)
    return np.asarray(np.minimum(np.maximum.accumulate(lives - least) + least, fitted))


def _curve(top_mpa: float, bottom_mpa: float, depths: Floats, lives: Floats, threshold_mpa: float) -> SNCurve:
    """A curve under `lives`, which are ln N at `depths`: ln(highest failure's stress / range).

    Under `bottom_mpa` it goes on at no more than Haibach's slope of 2m − 1, and has no cut-off. In traffic
    the large ranges start a crack that the small ones then drive, so the limit does not hold.
    """
    depth = math.log(top_mpa / bottom_mpa)
    is_tested = depths < depth + 1e-9
    slopes, tops = _lines_under(depths[is_tested], lives[is_tested])
    if tops[0] < 0:
        raise InputError(_UNSURE)
    knees = list((tops[:-1] * slopes[1:] - tops[1:] * slopes[:-1]) / np.diff(slopes))
    life, haibach = tops[-1] + slopes[-1] * depth, 2 * slopes[0] - 1
    for end in depth - np.log(_BELOW):
        # The next point past the end counts too, so that the next line starts under the lives.
        ahead = (depth + 1e-9 < depths) & (depths < end + depths[-1] - depths[-2])
        slope = np.min((lives[ahead] - life) / (depths[ahead] - depth), initial=haibach)
        if slope < 0.99 * SLOPES[0]:
            raise InputError(_NO_SLOPE)
        if (slope := max(math.floor(1000 * slope) / 1000, SLOPES[0])) < slopes[-1] and life < _LOG_ENDLESS:
            slopes, knees = np.append(slopes, slope), [*knees, life]
        life, depth = life + slopes[-1] * (end - depth), end
    cycles = math.exp(tops[0]) if knees and knees[0] < _LOG_CYCLES else 2e6
    return SNCurve(
        range_mpa=_to_six_digits(top_mpa * math.exp((tops[0] - math.log(cycles)) / slopes[0])),
        cycles=_to_six_digits(cycles),
        slopes=slopes.tolist(),
        knee_cycles=[_to_six_digits(math.exp(knee)) for knee in knees],
        threshold_mpa=_to_six_digits(threshold_mpa) if threshold_mpa > 0.01 * bottom_mpa else None,
    )


def _lines_under(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """The rising slopes and the intercepts of a few lines that touch the points from below, past x = 0.

    The first line thus lies under the whole curve, and stays safe when corrosion leaves only that one.
    """
    first, second = np.triu_indices(len(x), 1)
    chords = (y[second] - y[first]) / (x[second] - x[first])
    if chords[first == 0].min() < SLOPES[0]:
        raise InputError(_NO_SLOPE)
    slopes = np.unique(np.clip(chords, *SLOPES).round(3))
    intercepts = np.min(y - slopes[:, None] * x, axis=1)
    heights = intercepts[:, None] + slopes[:, None] * (x[1:] + x[:-1])[x[1:] > 0] / 2
    chosen = [heights[:, 0].argmax()]
    while (gaps := heights.max(axis=0) - heights[chosen].max(axis=0)).max() > _LIFE_GAP:
        chosen.append(heights[:, gaps.argmax()].argmax())
    return slopes[sorted(chosen)], intercepts[sorted(chosen)]


def _to_six_digits(value: float) -> float:
    return float(f"{value:.6g}")
