"""FORM: the point of G = 0 that is nearest to the origin, and how far a plane there can be trusted."""

import math
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import special

from spanwatch.numeric import Floats
from spanwatch.reliability.general.problem import Space
from spanwatch.reliability.general.result import Reliability

Surface = Callable[[Floats], Floats]

_ITERATIONS = 50
_LONGEST_MOVE = 40.0
_FINE_STEP = 1e-6
_WIDE_STEP = 0.2
_NOTABLE_ERROR = 0.1


class Point(NamedTuple):
    """A design point."""

    beta: float
    """Negative if the origin fails."""
    alpha: Floats
    """The unit normal, towards failure."""
    slope: float
    """‖∇G‖."""
    residual: float
    """What the search may still be off by, in β."""

    @property
    def u(self) -> Floats:
        return self.beta * self.alpha


class Probe(NamedTuple):
    """What a few evaluations around a design point show."""

    error: float
    """In β, from curvature."""
    lead: Floats | None
    """A place from which a search may find another design point."""


def form(space: Space) -> Reliability:
    points, error = design_points(space)
    if not points:
        note = "FORM found no design point: g may have a corner, a step or no failure. Use the method auto."
        return Reliability(outcome="not-converged", notes=(note,))
    return first_order(space, points, error)


def design_points(space: Space) -> tuple[list[Point], float]:
    """The nearest first, and the error of its β from curvature."""
    origin = np.zeros(space.n)
    g_origin = space.at(origin)
    point = search(space, origin, g_origin)
    if point is None:  # a stationary origin needs another start, and a rough g a wider step
        aside = 0.5 * _directions(space.n)[0]
        g_aside = space.at(aside)
        point = search(space, aside, g_aside) or search(space, aside, g_aside, _WIDE_STEP)
    found: list[tuple[Point, float]] = []
    while point and len(found) < 4 and all(_length(point.u - other.u) > 0.1 for other, _ in found):
        error, lead = probe(space, point, g_origin)
        found.append((point, error))
        point = None if lead is None else search(space, lead, space.at(lead))
        if lead is not None and point is None:
            found[-1] = found[-1][0], max(error, 1.0)
    # The far side of a band of failure has the wrong sign.
    found = [(point, error) for point, error in found if point.beta * g_origin >= 0 or abs(point.beta) < 1e-3]
    found.sort(key=lambda one: abs(one[0].beta))
    return [point for point, _ in found], found[0][1] if found else math.inf


def search(surface: Surface, u: Floats, g: float, step: float = _FINE_STEP) -> Point | None:
    """Hasofer-Lind-Rackwitz-Fiessler steps, with a line search and BFGS estimates of the curvature."""
    off_surface, off_normal = (1e-4, 1e-3) if step == _FINE_STEP else (5e-3, 0.1)
    inverse = identity = np.eye(len(u))
    last: tuple[Floats, Floats, float] | None = None
    for _ in range(_ITERATIONS):
        if step == _FINE_STEP:
            gradient = (surface(u + step * identity) - g) / step
        else:
            gradient = central_gradient(surface, u, step)
        if not 1e-150 < (slope := _length(gradient)) < 1e150:
            return None
        alpha = gradient / -slope
        along = float(alpha @ u)
        aside = _length(u - along * alpha)
        if abs(g) < off_surface * slope and aside < off_normal:
            return Point(along + g / slope, alpha, slope, abs(g) / slope + aside**2)
        if last:
            move, before, multiplier = last
            inverse = _bfgs(inverse, move, move + multiplier * (gradient - before))
        towards = inverse @ gradient
        multiplier = float((g - towards @ u) / (towards @ gradient))
        direction = -(inverse @ u + multiplier * towards)
        moved = _line_search(surface, u, g, direction, 2 * max(abs(multiplier), abs(along) / slope))
        if moved is None and inverse is identity:
            return None
        if moved is None:
            inverse, last = identity, None
        else:
            last = moved[0] - u, gradient, multiplier
            u, g = moved
    return None


def central_gradient(surface: Surface, u: Floats, step: float) -> Floats:
    offsets = step * np.eye(len(u))
    ahead, behind = np.split(surface(np.vstack([u + offsets, u - offsets])), 2)
    return (ahead - behind) / (2 * step)


def _line_search(
    surface: Surface, u: Floats, g: float, direction: Floats, penalty: float
) -> tuple[Floats, float] | None:
    """Shorten the move until ½‖u‖² + penalty·|G| falls (Zhang and Der Kiureghian)."""
    merit, length = u @ u / 2 + penalty * abs(g), _length(direction)
    if not 0 < length < math.inf:
        return None
    share = min(1.0, max(_LONGEST_MOVE, _length(u)) / length)
    for _ in range(12):
        trial = u + share * direction
        g_trial = float(surface(trial[None])[0])
        if trial @ trial / 2 + penalty * abs(g_trial) < merit:
            return trial, g_trial
        share /= 2
    return None


def _bfgs(inverse: Floats, move: Floats, change: Floats) -> Floats:
    """The update of the Lagrangian's inverse Hessian. It is skipped unless it stays well conditioned."""
    curvature = float(move @ change)
    if not curvature > 0.05 * (move @ move):
        return inverse
    image = inverse @ change
    half = move[:, None] * (((1 + change @ image / curvature) / 2 * move - image) / curvature)
    return inverse + half + half.T


def probe(surface: Surface, point: Point, g_origin: float) -> Probe:
    """Up to six evaluations: halfway to the point, opposite it, and on both sides along the plane.

    The error is what Breitung's formula makes of the curvatures in those directions.
    """
    n, side = len(point.alpha), math.copysign(1, g_origin)
    u, tangents = point.u, _tangents(point.alpha) * math.sqrt(n - 1)
    places = np.array([u / 2, -u - side * point.alpha / 2, *(u + tangents), *(u - tangents)])
    g = (side * surface(places) / point.slope).tolist()
    reach = max(abs(point.beta), 1)
    bends = [1 + reach * (g[2 + i] + g[2 + i + len(tangents)]) / (n - 1) for i in range(len(tangents))]
    shifts = [math.log(min(max(bend, 0.05), 1e6)) for bend in bends if not math.isnan(bend)]
    error = abs(sum(shifts)) * (n - 1) / (2 * reach * len(shifts)) if shifts else 0.0
    if g[0] < 0 and abs(point.beta) > 0.01:
        return Probe(error, places[0] / 2)
    if point.beta * side < -1e-3:
        return Probe(error, places[0])
    if any(bend < 0 for bend in bends):  # a saddle: the surface comes nearer beside the point
        return Probe(error, places[2 + np.nanargmin(g[2:])])
    return Probe(error, places[1] if g[1] <= 0 else None)


def _tangents(alpha: Floats) -> Floats:
    """Up to two unit vectors across alpha and each other, by reflecting the first axis onto alpha."""
    mirror = alpha.copy()
    mirror[0] += math.copysign(1, alpha[0])
    across = _directions(len(alpha))[1:]
    return across - (across @ mirror / abs(mirror[0]))[:, None] * mirror  # type: ignore[no-any-return]


@cache
def _directions(n: int) -> Floats:
    """Unit vectors of no special direction: one, then up to two across the first axis and each other."""
    drawn = np.random.default_rng(0).standard_normal((n, 3))
    across = np.linalg.qr(drawn[1:, 1:])[0].T if n > 1 else np.empty((0, 0))
    return np.vstack([drawn[:, 0] / _length(drawn[:, 0]), np.pad(across, ((0, 0), (1, 0)))])


def first_order(space: Space, points: list[Point], error: float) -> Reliability:
    """The result of any method that ends at a design point."""
    point, notes = points[0], []
    if len(points) > 1:
        together = special.logsumexp(special.log_ndtr([-abs(one.beta) for one in points]))
        error += abs(point.beta) + float(special.ndtri_exp(min(together, -0.1)))
        notes.append(f"There is another design point, at β = {points[1].beta:.3f}. Use the method auto.")
    error += point.residual
    if error > max(1, abs(point.beta)):
        note = (
            f"A design point lies at β = {point.beta:.3f}, but g is so far from a plane there that this says "
            "nothing about pf. Use the method auto."
        )
        return Reliability(outcome="not-converged", notes=(note,))
    if error > _NOTABLE_ERROR and not notes:
        notes.append(
            f"g is not a plane at the design point, so β may be off by {error:.1g}. Use the method auto."
        )
    return Reliability(
        outcome="converged",
        beta=point.beta,
        pf=math.erfc(point.beta / math.sqrt(2)) / 2,
        beta_error=error,
        form_beta=point.beta,
        design_point=space.values_at(point.u),
        importance=space.problem.nataf.importance(point.alpha),
        notes=tuple(notes),
    )


def _length(vector: Floats) -> float:
    return math.sqrt(vector @ vector)
