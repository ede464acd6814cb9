"""FORM: the point of G = 0 that is nearest to the origin, and how far a plane there can be trusted."""

import math
from collections.abc import Callable
from functools import cache, partial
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
_BEHIND = 0.5
_NOTABLE_ERROR = 0.1


class Point(NamedTuple):
    """A design point."""

    beta: float
    """Negative if the origin fails."""
    alpha: Floats
    """The unit normal, towards failure."""
    slope: float
    """‖∇G‖."""
    error: float
    """In β: what the search left, and once it is probed, what curvature adds."""

    @property
    def u(self) -> Floats:
        return self.beta * self.alpha


Finder = Callable[[Surface, Floats, float], Point | None]
"""Searches from a start, at which G is known."""


def design_points(space: Space, finder: Finder | None = None) -> list[Point]:
    """The nearest first."""
    origin, aside = np.zeros(space.n), _start_aside(space.n)
    g_origin = space.at(origin)
    if math.isnan(g_origin):
        return []
    find = finder or search
    # A stationary origin needs another start.
    points = _follow(space, find, origin, g_origin, g_origin) or _follow(
        space, find, aside, space.at(aside), g_origin
    )
    if points or finder:
        return points
    # Wide differences pass over noise and small steps in g. They round a corner too, which shows as error.
    points = _follow(space, partial(search, step=_WIDE_STEP), origin, g_origin, g_origin)
    return [point for point in points if point.error < 2 * _NOTABLE_ERROR]


def _follow(space: Space, find: Finder, start: Floats, g_start: float, g_origin: float) -> list[Point]:
    """One search, and more from wherever its surroundings hint at another design point."""
    point = find(space, start, g_start)
    seen: list[Floats] = []
    points: list[Point] = []
    while point and len(seen) < 4 and all(length(point.u - other) > 0.1 for other in seen):
        seen.append(point.u)
        error, lead = _probe(space, point, g_origin)
        another = None if lead is None else find(space, lead, space.at(lead))
        if error < math.inf:
            unexplained = lead is not None and another is None
            points.append(point._replace(error=point.error + max(error, 1.0 if unexplained else 0.0)))
        point = another
    return sorted(points, key=lambda point: abs(point.beta))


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
        if not 1e-150 < (slope := length(gradient)) < 1e150:
            return None
        alpha = gradient / -slope
        along = float(alpha @ u)
        aside = length(u - along * alpha)
        if abs(g) < off_surface * slope and aside < off_normal:
            return Point(along + g / slope, alpha, slope, abs(g) / slope + aside**2 + step / 10)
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
    merit, distance = u @ u / 2 + penalty * abs(g), length(direction)
    if not 0 < distance < math.inf:
        return None
    share = min(1.0, max(_LONGEST_MOVE, length(u)) / distance)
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


def _probe(surface: Surface, point: Point, g_origin: float) -> tuple[float, Floats | None]:
    """The error of β, and a place from which a search may find another design point.

    It takes up to six evaluations: halfway to the point, behind it, opposite it, and along its plane. The
    error is what Breitung's formula makes of the curvatures there, and infinite if the point is none.
    """
    n, side, u = len(point.alpha), 1 if g_origin > 0 else -1, point.u
    behind = u + side * _BEHIND * point.alpha
    places = np.vstack([u / 2, behind, -behind, u + _tangents(point.alpha) * math.sqrt(n - 1)])
    g_halfway, g_behind, g_opposite, *g_beside = (side * surface(places) / point.slope).tolist()
    if point.beta * side < -1e-3 or (g_halfway < 0 and abs(point.beta) > 0.01):
        return math.inf, u / 4  # the search leapt over a nearer root
    if g_behind > -_BEHIND / 10:
        return math.inf, None  # the slope was noise, or failure is only a sliver
    reach = max(abs(point.beta), 1)
    bends = [1 + 2 * reach * g / (n - 1) for g in g_beside if not math.isnan(g)] or [1.0]
    error = (
        abs(sum(math.log(min(max(bend, 0.05), 1e6)) for bend in bends)) / len(bends) * (n - 1) / (2 * reach)
    )
    if min(bends) < 0:  # the surface comes nearer beside the point
        return error, places[3 + np.nanargmin(g_beside)]
    return error, -behind if g_opposite <= 0 else None


def _tangents(alpha: Floats) -> Floats:
    """Unit vectors across alpha, by reflecting the first axis onto it."""
    mirror = alpha.copy()
    mirror[0] += math.copysign(1, alpha[0])
    across = _across_the_first_axis(len(alpha))
    tangents: Floats = across - (across @ mirror / abs(mirror[0]))[:, None] * mirror
    return tangents


@cache
def _across_the_first_axis(n: int) -> Floats:
    """Three unit vectors at 120°, in a plane of no special direction. In two dimensions there are two."""
    if n < 3:
        return np.array([[0.0, 1.0], [0.0, -1.0]]) if n == 2 else np.empty((0, 1))
    plane = np.linalg.qr(np.random.default_rng(0).choice([-1, 1], (n - 1, 2)) + np.eye(n - 1, 2) / 7)[0]
    turns = np.arange(3) * math.tau / 3
    return np.column_stack([np.zeros(3), np.column_stack([np.cos(turns), np.sin(turns)]) @ plane.T])


@cache
def _start_aside(n: int) -> Floats:
    drawn = np.random.default_rng(0).standard_normal(n)
    return drawn / (2 * length(drawn))


def first_order(space: Space, points: list[Point]) -> Reliability:
    """The result of any method that ends at a design point."""
    if not points:
        note = "No design point was found: g may have a corner, a step or no failure. Use the method auto."
        return Reliability(outcome="not-converged", notes=(note,))
    point, error, notes = points[0], points[0].error, []
    if len(points) > 1:
        together = special.logsumexp(special.log_ndtr([-abs(one.beta) for one in points]))
        error += abs(point.beta) + float(special.ndtri_exp(min(together, -0.1)))
        notes.append(f"There is another design point, at β = {points[1].beta:.3f}. Use the method auto.")
    if error > max(1, abs(point.beta)):
        note = (
            f"A design point lies at β = {point.beta:.3f}, but g is so far from a plane there that this says "
            "nothing about pf. Use the method auto."
        )
        return Reliability(outcome="not-converged", form_beta=point.beta, notes=(note,))
    if error > _NOTABLE_ERROR and not notes:
        notes.append(
            f"g is not a plane at the design point, so β may be off by {error:.1g}. Use the method auto."
        )
    if space.problem.has_corners and not notes:
        notes.append("g has several branches, and β counts only the one that was found. Check it with auto.")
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


def length(vector: Floats) -> float:
    return math.sqrt(vector @ vector)
