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
_FEW = 8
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
    """Hasofer-Lind-Rackwitz-Fiessler steps, with a line search and BFGS estimates of the curvature.

    With a few variables its time is that of its numpy calls, so they are few, and `dot` stands for `@`.
    """
    is_fine = step == _FINE_STEP
    off_surface, off_normal = (1e-4, 1e-3) if is_fine else (5e-3, 0.1)
    inverse = identity = np.eye(len(u))
    offsets = step * np.eye(len(u) + 1, len(u), -1)  # the point itself, then a step along each axis
    asks_ahead = is_fine and len(u) <= _FEW
    beside = offsets[:0, 0]
    last: tuple[Floats, Floats, float] | None = None
    for _ in range(_ITERATIONS):
        if is_fine:
            gradient = ((beside if len(beside) else surface(u + offsets[1:])) - g) / step
        else:
            gradient = central_gradient(surface, u, step)
        if not 1e-150 < (slope := length(gradient)) < 1e150:
            return None
        along = -float(gradient.dot(u)) / slope
        aside_squared = max(float(u.dot(u)) - along * along, 0.0)
        if abs(g) < off_surface * slope and aside_squared < off_normal**2:
            return Point(
                along + g / slope, gradient / -slope, slope, abs(g) / slope + aside_squared + step / 10
            )
        if last:
            move, before, multiplier = last
            inverse = _bfgs(inverse, move, move + multiplier * (gradient - before))
        towards = inverse.dot(gradient)
        multiplier = float((g - towards.dot(u)) / towards.dot(gradient))
        direction = inverse.dot(u) + multiplier * towards
        penalty = 2 * max(abs(multiplier), abs(along) / slope)
        moved = _line_search(surface, u, g, -direction, penalty, offsets if asks_ahead else offsets[:1])
        if moved is None and inverse is identity:
            return None
        if moved is None:
            inverse, last = identity, None
        else:
            last = moved[0], gradient, multiplier
            u, g, beside = u + moved[0], float(moved[1][0]), moved[1][1:]
    return None


def central_gradient(surface: Surface, u: Floats, step: float) -> Floats:
    offsets = step * np.eye(len(u))
    ahead, behind = np.split(surface(np.vstack([u + offsets, u - offsets])), 2)
    return (ahead - behind) / (2 * step)


def _line_search(
    surface: Surface, u: Floats, g: float, move: Floats, penalty: float, offsets: Floats
) -> tuple[Floats, Floats] | None:
    """Halve the move until ½‖u‖² + penalty·|G| falls (Zhang and Der Kiureghian).

    It gives the move, and G at its end. The first try is usually taken, so it includes the `offsets`.
    """
    radius, distance = length(u), length(move)
    if not 0 < distance < math.inf:
        return None
    if distance > (longest := max(_LONGEST_MOVE, radius)):
        move = move * (longest / distance)
    for _ in range(12):
        trial = u + move
        values = surface(trial + offsets)
        if float(trial.dot(trial)) / 2 + penalty * abs(
            float(values[0])
        ) < radius * radius / 2 + penalty * abs(g):
            return move, values
        move, offsets = move / 2, offsets[:1]
    return None


def _bfgs(inverse: Floats, move: Floats, change: Floats) -> Floats:
    """The update of the Lagrangian's inverse Hessian. It is skipped unless it stays well conditioned."""
    curvature = float(move.dot(change))
    if not curvature > 0.05 * move.dot(move):
        return inverse
    image = inverse.dot(change) / curvature
    half: Floats = move[:, None] * ((1 + float(change.dot(image))) / (2 * curvature) * move - image)
    return inverse + half + half.T


def _probe(surface: Surface, point: Point, g_origin: float) -> tuple[float, Floats | None]:
    """The error of β, and a place from which a search may find another design point.

    It takes up to six evaluations: halfway to the point, behind it, opposite it, and along its plane. The
    error is what Breitung's formula makes of the curvatures there, and infinite if the point is none.
    """
    n, side, u = len(point.alpha), 1 if g_origin > 0 else -1, point.u
    behind = u + side * _BEHIND * point.alpha
    places = np.concatenate([(u / 2, behind, -behind), u + _tangents(point.alpha)])
    g_halfway, g_behind, g_opposite, *g_beside = (surface(places) * (side / point.slope)).tolist()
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
    """Vectors across alpha, by reflecting the first axis onto it."""
    mirror = alpha.copy()
    mirror[0] += math.copysign(1, alpha[0])
    across = _across_the_first_axis(len(alpha))
    tangents: Floats = across - (across.dot(mirror) / abs(mirror[0]))[:, None] * mirror
    return tangents


@cache
def _across_the_first_axis(n: int) -> Floats:
    """Three at 120°, in a plane of no special direction, and as long as a typical sample is."""
    if n < 3:
        return np.array([[0.0, 1.0], [0.0, -1.0]]) if n == 2 else np.empty((0, 1))
    plane = np.linalg.qr(np.random.default_rng(0).choice([-1, 1], (n - 1, 2)) + np.eye(n - 1, 2) / 7)[0]
    turns = np.arange(3) * math.tau / 3
    return np.column_stack(
        [np.zeros(3), np.column_stack([np.cos(turns), np.sin(turns)]) @ plane.T * math.sqrt(n - 1)]
    )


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
    return math.sqrt(vector.dot(vector))
