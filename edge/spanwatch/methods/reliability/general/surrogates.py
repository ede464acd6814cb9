"""The design point of a cheap stand-in for G, refitted around it until the true G agrees (Gomes 2001)."""

import math
from collections.abc import Callable

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.methods.reliability.general.form import DesignPoint, Surface, central_gradient, length, search

Trainer = Callable[[Floats, Floats], Surface]

MOST_DIMENSIONS = 100

_PASSES = 30
_LONGEST_MOVE = 2.0
_TOLERANCE = 2e-3
_TILT, _PROJECTED_SHARE = 0.01, 0.99


def response_surface(true: Surface, centre: Floats, g_centre: float) -> DesignPoint | None:
    """The design point by Bucher's quadratic without cross terms.

    Gradient projection turns its samples along G = 0.
    """
    axes = directions = np.eye(len(centre))
    spacing, before = 1.0, centre
    for _ in range(_PASSES):
        offsets = spacing * directions
        ahead, behind = np.split(true(np.vstack([centre + offsets, centre - offsets])), 2)
        if not np.isfinite(ahead + behind + g_centre).all():
            spacing /= 2
            continue
        slopes = np.linalg.lstsq(offsets, (ahead - behind) / 2)[0].astype(float)
        bends = np.linalg.lstsq(offsets**2, (ahead + behind) / 2 - g_centre, rcond=0.05)[0].astype(float)
        # The fit holds only nearby and may have a false root elsewhere, so the search starts at its centre.
        point = search(_quadratic(centre, g_centre, slopes, bends), centre, g_centre)
        point = point or search(_quadratic(centre, g_centre, slopes, 0 * bends), centre, g_centre)
        if point is None:
            return None
        target = _within_reach(centre, point.u)
        if length(target - before) < length(target - centre) / 2:  # a zigzag
            target = (centre + target) / 2
        before, g_target = centre, float(true(target[None])[0])
        moved = length(target - centre)
        if moved < 0.05 and (confirmed := _confirmed(true, target, g_target)):
            return confirmed
        if not math.isfinite(g_target):
            target = (centre + target) / 2
            g_target = float(true(target[None])[0])
        centre, g_centre, spacing = target, g_target, min(max(moved, 0.1), spacing)
        is_near = abs(g_centre) < 0.5 * point.slope
        directions = _projected(axes, point.alpha) if is_near else axes
    return None


def active_learning(fit: Trainer, true: Surface, centre: Floats, g_centre: float) -> DesignPoint | None:
    """The design point by Shao's loop, which refits a network to samples near its own G = 0.

    They lie at the network's design point, and on rays around that.
    """
    axes = np.eye(len(centre))
    u = np.vstack([centre + axes, centre - axes])
    u, g = np.vstack([centre, u]), np.append(g_centre, true(u))
    scale = 3 * length(np.nan_to_num(np.subtract(*np.split(g[1:], 2)), posinf=0, neginf=0)) / 2
    for turn in range(_PASSES):
        u, g = u[np.isfinite(g)], g[np.isfinite(g)]
        nearest = np.argsort(((u - centre) ** 2).sum(axis=1))[: 3 * len(axes) + 15]
        if not 0 < scale < math.inf or np.linalg.matrix_rank(u[nearest] - centre) < len(axes):
            return None
        # asinh keeps the zeros, and compresses the values near a pole.
        network = fit(u[nearest] - centre, np.arcsinh(g[nearest] / scale))
        surface = _centred(network, centre)
        at_centre = float(surface(centre[None])[0])
        plane = _quadratic(centre, at_centre, central_gradient(surface, centre, 0.1), 0 * centre)
        point = search(surface, centre, at_centre) or search(plane, centre, at_centre)
        if point is None:
            return None
        target = _within_reach(centre, point.u)
        g_target, moved = float(true(target[None])[0]), length(target - centre)
        if moved < 0.05 and (confirmed := _confirmed(true, target, g_target)):
            return confirmed
        scale = 3 * scale * point.slope
        # The rays close in as the point settles, and change sides each turn.
        around = target + (-1) ** turn * min(max(moved, 0.1), 1) * axes
        if moved < 0.5:
            around += 0.5 * np.clip(surface(around) / point.slope, -1, 1)[:, None] * point.alpha
        u, g = np.vstack([u, target, around]), np.concatenate([g, [g_target], true(around)])
        centre = target if math.isfinite(g_target) else (centre + target) / 2
    return None


def _confirmed(true: Surface, u: Floats, g: float) -> DesignPoint | None:
    """The point, if it is a design point of the true G too."""
    gradient = central_gradient(true, u, 0.05)
    if not 0 < (slope := length(gradient)) < math.inf:
        return None
    alpha = gradient / -slope
    along = float(alpha @ u)
    residual = abs(g) / slope + length(u - along * alpha) ** 2
    return DesignPoint(along + g / slope, alpha, slope, residual) if residual < _TOLERANCE else None


def _quadratic(centre: Floats, value: float, slopes: Floats, bends: Floats) -> Surface:
    return lambda u: value + (u - centre) @ slopes + (u - centre) ** 2 @ bends


def _centred(surface: Surface, centre: Floats) -> Surface:
    return lambda u: surface(u - centre)


def _within_reach(centre: Floats, target: Floats) -> Floats:
    """The target, moved back towards the centre if it is farther than one step may go."""
    reach = max(_LONGEST_MOVE, length(centre) / 2)
    return centre + (target - centre) * reach / max(length(target - centre), reach)


def _projected(axes: Floats, normal: Floats) -> Floats:
    """The axes, each laid almost into the plane with this normal: gradient projection (Kim and Na)."""
    across = axes - np.outer(normal, normal)
    lengths = np.linalg.norm(across, axis=1, keepdims=True)
    across = np.where(lengths > 1e-3, across / lengths, 0)
    tilted = across + np.outer(np.copysign(math.atan(_TILT), normal), normal)
    mixed: Floats = _PROJECTED_SHARE * tilted + (1 - _PROJECTED_SHARE) * axes
    mixed /= np.linalg.norm(mixed, axis=1, keepdims=True)
    return mixed
