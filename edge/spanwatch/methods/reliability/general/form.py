"""FORM: the point of G = 0 that is nearest to the origin, and how far a plane there can be trusted."""

import math
from collections.abc import Callable
from functools import cache, lru_cache, partial
from typing import NamedTuple

import numpy as np
from scipy import special

from spanwatch.base.arrays import Floats
from spanwatch.methods.reliability.general.problem import Space
from spanwatch.methods.reliability.general.result import Reliability

Surface = Callable[[Floats], Floats]

_ITERATIONS = 50
_FEW_VARIABLES = 8
_LONGEST_MOVE = 40.0  # like all lengths here, in standard deviations
_FINE_STEP = 1e-6
_WIDE_STEP = 0.2
_PROBE_BEHIND = 0.5
_NOTABLE_ERROR = 0.1  # in β
_UNKNOWN = np.empty(0)


class DesignPoint(NamedTuple):
    """A design point: a point of G = 0 that is locally nearest to the origin."""

    beta: float
    """Its distance from the origin, which is negative if the origin fails."""
    alpha: Floats
    """The unit normal, towards failure."""
    slope: float
    """The length of the gradient, ‖∇G‖."""
    error: float
    """The error of β: what the search left, and once the point is probed, what curvature adds."""

    @property
    def u(self) -> Floats:
        return self.beta * self.alpha

    def is_near(self, other: "DesignPoint") -> bool:
        return length(self.u - other.u) <= 0.1


Finder = Callable[[Surface, Floats, float], DesignPoint | None]
"""A search for a design point, given a surface, a start, and G at that start."""


def design_points(space: Space, finder: Finder | None = None) -> list[DesignPoint]:
    """The design points that `finder`, or else FORM's own search, can find. The nearest is first."""
    origin = np.zeros(space.n)
    values = space(_stencil(space.n) if space.n <= _FEW_VARIABLES and not finder else origin[None])
    g_origin, find = values.item(0), finder or search
    if math.isnan(g_origin):
        return []
    first = finder(space, origin, g_origin) if finder else search(space, origin, g_origin, beside=values[1:])
    if points := _probed_points(space, find, first, g_origin):
        return points
    aside = _start_aside(space.n)  # for a stationary origin
    if (points := _probed_points(space, find, find(space, aside, space.at(aside)), g_origin)) or finder:
        return points
    # Wide differences pass over noise and small steps in g. They round a corner too, which shows as error.
    find = partial(search, step=_WIDE_STEP)
    points = _probed_points(space, find, find(space, origin, g_origin), g_origin)
    return [point for point in points if point.error < 2 * _NOTABLE_ERROR]


def _probed_points(
    space: Space, find: Finder, point: DesignPoint | None, g_origin: float
) -> list[DesignPoint]:
    """The points that survive probing: this one, and those found from wherever a probe hints at another."""
    seen: list[DesignPoint] = []
    points: list[DesignPoint] = []
    while point and len(seen) < 4 and not any(map(point.is_near, seen)):
        seen.append(point)
        error, next_start = _probe(space, point, g_origin)
        another = None if next_start is None else find(space, next_start, space.at(next_start))
        if next_start is not None and (another is None or another.is_near(point)):
            error = max(error, 1.0)  # g fails where no design point explains it, as beyond a pole
        if error < math.inf:
            points.append(DesignPoint(point.beta, point.alpha, point.slope, point.error + error))
        point = another
    return sorted(points, key=lambda point: abs(point.beta)) if len(points) > 1 else points


def search(
    surface: Surface, u: Floats, g: float, step: float = _FINE_STEP, beside: Floats = _UNKNOWN
) -> DesignPoint | None:
    """Search for a design point from `u`, where G is `g`. Returns None if it does not converge.

    It takes Hasofer-Lind-Rackwitz-Fiessler steps, with a line search and BFGS estimates of the curvature.

    `beside` is G one step along each axis, if that is known. With a few variables the time is that of the
    numpy calls, so they are few, and `dot` stands for `@`.
    """
    is_fine = step == _FINE_STEP
    off_surface, off_normal = (1e-4, 1e-3) if is_fine else (5e-3, 0.1)
    stencil = _stencil(len(u))
    asked_ahead = stencil if is_fine and len(u) <= _FEW_VARIABLES else stencil[:1]
    inverse: Floats | None = None  # of the Lagrangian's Hessian, which starts as the identity
    last: tuple[Floats, Floats, float] | None = None
    radius = length(u)
    for _ in range(_ITERATIONS):
        if is_fine:
            gradient = ((beside if len(beside) else surface(u + stencil[1:])) - g) / step
        else:
            gradient = central_gradient(surface, u, step)
        if not 1e-150 < (slope := length(gradient)) < 1e150:
            return None
        along, gap = -float(gradient.dot(u)) / slope, g / slope
        aside_squared = max(radius * radius - along * along, 0.0)
        if abs(gap) < off_surface and aside_squared < off_normal**2:
            return DesignPoint(along + gap, gradient / -slope, slope, abs(gap) + aside_squared + step / 10)
        if last:
            move, before, multiplier = last
            inverse = _bfgs(inverse, move, move + multiplier * (gradient - before))
        if inverse is None:
            multiplier = (along + gap) / slope
            move = -multiplier * gradient - u
        else:
            towards = inverse.dot(gradient)
            multiplier = float((g - towards.dot(u)) / towards.dot(gradient))
            move = -multiplier * towards - inverse.dot(u)
        penalty = 2 * max(abs(multiplier), abs(along) / slope)
        if moved := _line_search(surface, u, radius, g, move, penalty, asked_ahead):
            move, u, radius, values = moved
            g, beside, last = values.item(0), values[1:], (move, gradient, multiplier)
        elif inverse is None:
            return None
        else:
            inverse = last = None
    return None


@lru_cache(2)
def _stencil(n: int) -> Floats:
    """The offsets for a forward difference: zero, then a step along each axis."""
    return _FINE_STEP * np.eye(n + 1, n, -1)


@lru_cache(2)
def _identity(n: int) -> Floats:
    return np.eye(n)


def central_gradient(surface: Surface, u: Floats, step: float) -> Floats:
    offsets = step * np.eye(len(u))
    ahead, behind = np.split(surface(np.vstack([u + offsets, u - offsets])), 2)
    return (ahead - behind) / (2 * step)


def _line_search(
    surface: Surface, u: Floats, radius: float, g: float, move: Floats, penalty: float, stencil: Floats
) -> tuple[Floats, Floats, float, Floats] | None:
    """Halve the move until ½‖u‖² + penalty·|G| falls (Zhang and Der Kiureghian).

    It gives the move, its end, and ‖u‖ and G there. The first try is usually taken, so it has the `stencil`.
    """
    if not 0 < (distance := length(move)) < math.inf:
        return None
    if distance > _LONGEST_MOVE and distance > radius:
        move = move * (max(_LONGEST_MOVE, radius) / distance)
    merit = radius * radius / 2 + penalty * abs(g)
    for _ in range(12):
        end = u + move
        radius, values = length(end), surface(end + stencil)
        if radius * radius / 2 + penalty * abs(values.item(0)) < merit:
            return move, end, radius, values
        move, stencil = move / 2, stencil[:1]
    return None


def _bfgs(inverse: Floats | None, move: Floats, change: Floats) -> Floats | None:
    """The update of the inverse Hessian. It is skipped unless that stays well conditioned."""
    curvature = float(move.dot(change))
    if not curvature > 0.05 * move.dot(move):
        return inverse
    inverse = _identity(len(move)) if inverse is None else inverse
    image = inverse.dot(change)
    pair, share = np.array([move, image]), 1 / curvature
    weights = np.array([[share + share * share * image.dot(change), -share], [-share, 0.0]])
    updated: Floats = inverse + pair.T.dot(weights.dot(pair))
    return updated


def _probe(surface: Surface, point: DesignPoint, g_origin: float) -> tuple[float, Floats | None]:
    """The error of β, and a place from which a search may find another design point.

    It takes up to six evaluations: halfway to the point, behind it, opposite it, and along its plane. The
    error is what Breitung's formula makes of the curvatures there, and infinite if the point is none.
    """
    n, beta, side = len(point.alpha), point.beta, 1 if g_origin > 0 else -1
    behind = beta + side * _PROBE_BEHIND
    places = _around(point.alpha, (beta / 2, behind, -behind, beta, beta, beta))
    g_halfway, g_behind, g_opposite, *g_beside = (surface(places) * (side / point.slope)).tolist()
    if point.beta * side < -1e-3 or (g_halfway < 0 and abs(point.beta) > 0.01):
        return math.inf, point.u / 4  # the search leapt over a nearer root
    if g_behind > -_PROBE_BEHIND / 10:
        return math.inf, None  # the slope was noise, or failure is only a sliver
    reach = max(abs(beta), 1)
    bends = [1 + 2 * reach * g / (n - 1) for g in g_beside if not math.isnan(g)]
    error = 0.0
    for bend in bends:
        error += math.log(min(max(bend, 0.05), 1e6)) / len(bends) * (n - 1) / (2 * reach)
    if bends and min(bends) < 0:  # the surface comes nearer beside the point
        return abs(error), places[3 + np.nanargmin(g_beside)]
    return abs(error), places[2] if g_opposite <= 0 else None


def _around(alpha: Floats, along: tuple[float, ...]) -> Floats:
    """The places to probe, at these distances along alpha.

    After the third they also lie across it, if there is room.
    """
    if len(alpha) == 1:
        return np.array([[distance * alpha.item()] for distance in along[:3]])
    # They are laid out on the first axis, which a mirror then turns onto alpha.
    places, mirror, first = _across_the_first_axis(len(alpha)).copy(), alpha.copy(), alpha.item(0)
    side = math.copysign(1, first)
    places[:, 0] = [-side * distance for distance in along[: len(places)]]
    mirror[0] = first + side
    places -= (places.dot(mirror) / (1 + abs(first)))[:, None] * mirror
    return places


@cache
def _across_the_first_axis(n: int) -> Floats:
    """The probes' offsets across the first axis.

    Three are zero. Three more lie at 120°, in a plane of no special direction, and are as long as a typical
    sample.
    """
    across = np.zeros((min(n, 3) + 3, n))
    if n == 2:
        across[3:, 1] = 1, -1
    else:
        plane = np.linalg.qr(np.random.default_rng(0).choice([-1, 1], (n - 1, 2)) + np.eye(n - 1, 2) / 7)[0]
        turns = np.arange(3) * math.tau / 3
        across[3:, 1:] = np.column_stack([np.cos(turns), np.sin(turns)]) @ plane.T * math.sqrt(n - 1)
    return across


@cache
def _start_aside(n: int) -> Floats:
    """A fixed start at a distance of 0.5 from the origin, in no special direction."""
    drawn = np.random.default_rng(0).standard_normal(n)
    return drawn / (2 * length(drawn))


def first_order(space: Space, points: list[DesignPoint]) -> Reliability:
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
        notes.append(f"g is not a plane, so β may be off by {error:.1g} or more. Use the method auto.")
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
    return math.hypot(*vector.tolist())
