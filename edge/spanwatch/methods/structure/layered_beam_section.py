"""Moment against curvature in a rectangular concrete section with one layer of bars.

Plane sections stay plane. The layers are infinitely thin: stresses are integrated over the depth in closed
form, so that no result jumps as a crack passes a layer. Units are MN, m and MPa. `top` is the strain of the
compressed face, and every strain and stress is positive in its usual sense.
"""

import math
from typing import NamedTuple

from spanwatch.base.arrays import Floats
from spanwatch.base.kernels import subroutine

_PEAK_STRAIN = 0.0022  # εc1 of Model Code 90
_LEAST_PLASTICITY = 1.1  # that of C80, the Model Code's strongest. At 1 its curve has no peak.
_STEPS = 4, 32, 16  # up to cracking, to yield and to crushing
_KINK_MARGIN = 1e-9  # keeps each stage on its own side of a kink
MOST_POINTS = 2 * (sum(_STEPS) + len(_STEPS)) + 1


class Section(NamedTuple):
    """A section's sizes, and the constants of its stress-strain curves."""

    width_m: float
    height_m: float
    depth_m: float
    bars_m2: float
    yield_mpa: float
    steel_modulus_mpa: float
    strength_mpa: float
    plasticity: float
    """k of the Model Code: the initial modulus over the secant at the peak."""
    peak_strain: float
    tensile_mpa: float
    cracking_strain: float
    softening_strain: float


class State(NamedTuple):
    """A section at one curvature and top strain: its axial force with two derivatives, and its moment."""

    curvature: float
    top: float
    force: float
    force_by_top: float
    force_by_curvature: float
    moment: float
    stiffness: float
    """The slope of moment against curvature, at constant axial force."""


@subroutine
def section(shape: Floats, concrete: Floats) -> Section:
    """The section with this shape and concrete.

    `shape` holds the first six fields and the crack band, and `concrete` fc, Ec, ft and Gf in N/m. After
    Bažant and Oh, a band dissipates the fracture energy, however wide it is.
    """
    strength, modulus = concrete[0], concrete[1]
    energy = concrete[3] * 1e-6 / shape[6]
    tensile = min(concrete[2], math.sqrt(2 * modulus * energy))
    cracking = tensile / modulus
    softening = max(energy / tensile - cracking / 2, 1e-12 * cracking) if tensile > 0 else 1.0
    peak = max(_PEAK_STRAIN, _LEAST_PLASTICITY * strength / modulus)
    steel_and_size = shape[0], shape[1], shape[2], shape[3], shape[4], shape[5]
    return Section(*steel_and_size, strength, peak * modulus / strength, peak, tensile, cracking, softening)


@subroutine
def _compression(s: Section, strain: float) -> tuple[float, float, float]:
    """The stress in compression, with ∫σ dε and ∫σε dε.

    Model Code 90 has σ/fc = (kη − η²) / (1 + (k − 2)η).
    """
    k, eta = s.plasticity, strain / s.peak_strain
    z = (k - 2) * eta
    # fn is the integral of tⁿ / (1 + zt) from 0 to 1. Near z = 0 the closed form cancels.
    if abs(z) < 0.1:
        f3 = 0.0
        for n in range(16, 3, -1):
            f3 = 1 / n - z * f3
        f2 = 1 / 3 - z * f3
        f1 = 1 / 2 - z * f2
    else:
        f1 = (1 - math.log1p(z) / z) / z
        f2 = (1 / 2 - f1) / z
        f3 = (1 / 3 - f2) / z
    scale = s.strength_mpa * eta
    return (
        scale * (k - eta) / (1 + z),
        scale * strain * (k * f1 - eta * f2),
        scale * strain**2 * (k * f2 - eta * f3),
    )


@subroutine
def _tension(s: Section, strain: float) -> tuple[float, float, float]:
    """The stress in tension, with ∫σ dε and ∫σε dε. It is linear up to cracking, then falls exponentially."""
    strength, cracking, decay = s.tensile_mpa, s.cracking_strain, s.softening_strain
    if strength == 0:
        return 0.0, 0.0, 0.0
    if strain <= cracking:
        stress = strength * strain / cracking
        return stress, stress * strain / 2, stress * strain**2 / 3
    stress = strength * math.exp((cracking - strain) / decay)
    return (
        stress,
        strength * cracking / 2 + decay * (strength - stress),
        strength * cracking**2 / 3 + decay * (strength * (cracking + decay) - stress * (strain + decay)),
    )


@subroutine
def _state(s: Section, top: float, curvature: float) -> State:
    bottom, bars, radius = curvature * s.height_m - top, curvature * s.depth_m - top, 1 / curvature
    top_stress, push, push_moment = _compression(s, top)
    bottom_stress, pull, pull_moment = _tension(s, bottom)
    in_bars = s.bars_m2 * max(min(s.steel_modulus_mpa * bars, s.yield_mpa), -s.yield_mpa)
    tangent = s.bars_m2 * s.steel_modulus_mpa if s.steel_modulus_mpa * abs(bars) < s.yield_mpa else 0.0
    area = s.width_m * radius  # of the layers within a unit of strain
    in_concrete, of_concrete = area * (push - pull), area * radius * (push_moment + pull_moment)
    force_by_top = area * (top_stress + bottom_stress) + tangent
    force_by_curvature = -area * bottom_stress * s.height_m - in_concrete * radius - tangent * s.depth_m
    of_bars, bars_rate = in_bars * bars * radius, tangent * bars + in_bars
    moment_by_top = radius * (area * (top_stress * top - bottom_stress * bottom) - bars_rate)
    moment_by_curvature = radius * (
        area * bottom_stress * bottom * s.height_m - 2 * of_concrete + bars_rate * s.depth_m - of_bars
    )
    stiffness = moment_by_curvature - moment_by_top * force_by_curvature / force_by_top
    force, moment = in_concrete - in_bars, of_concrete + of_bars
    return State(curvature, top, force, force_by_top, force_by_curvature, moment, stiffness)


@subroutine
def _equilibrium(
    s: Section, pulling: tuple[float, float], pushing: tuple[float, float], share: float
) -> State:
    """The state without axial force on the line between two of (top, curvature). `share` is a guess.

    Newton's method within a bracket, to the last digits, for the sake of finite differences.
    """
    more_top, more_curvature = pushing[0] - pulling[0], pushing[1] - pulling[1]
    low, high = 0.0, 1.0
    for _ in range(80):
        if not low < share < high:
            share = (low + high) / 2
        state = _state(s, pulling[0] + share * more_top, pulling[1] + share * more_curvature)
        low, high = (share, high) if state.force < 0 else (low, share)
        step = state.force / (state.force_by_top * more_top + state.force_by_curvature * more_curvature)
        if min(abs(step), high - low) < 1e-13 * share:
            break
        share -= step
    return state


@subroutine
def _crushing_strain(s: Section) -> float:
    """The Model Code's ultimate strain, at which the stress has fallen to half of its peak."""
    q = s.plasticity / 4 + 0.5
    return s.peak_strain * (q + math.sqrt(q * q - 0.5))


@subroutine
def _at_curvature(s: Section, curvature: float, near: State) -> State:
    """The state without axial force at this curvature, searched for from one that is `near`."""
    most = min(curvature * s.height_m, _crushing_strain(s))
    guess = near.top - (curvature - near.curvature) * near.force_by_curvature / near.force_by_top
    return _equilibrium(s, (0.0, curvature), (most, curvature), guess / most)


@subroutine
def stages(s: Section) -> tuple[State, State, State]:
    """The states at cracking, yield and crushing. One that comes too late is moved up to the next."""
    limit, yielding = _crushing_strain(s), s.yield_mpa / s.steel_modulus_mpa
    all_in_bars = s.width_m * _compression(s, limit)[1] / (s.bars_m2 * s.yield_mpa)
    most = max(all_in_bars, (limit + yielding) / s.depth_m)
    crushed = _equilibrium(s, (limit, most), (limit, limit / s.height_m), 1e-3)
    strain = max(min(yielding, crushed.curvature * s.depth_m - limit), 1e-3 * yielding)
    yielded = _equilibrium(s, (0.0, strain / s.depth_m), (limit, (limit + strain) / s.depth_m), 0.3)
    bottom = yielded.curvature * s.height_m - yielded.top
    strain = min(max(s.cracking_strain, 1e-3 * bottom), bottom)
    pushing = yielded.top, (yielded.top + strain) / s.height_m
    return _equilibrium(s, (0.0, strain / s.height_m), pushing, strain / yielded.top), yielded, crushed


@subroutine
def _at_peak_moment(s: Section, rising: State, falling: State) -> State:
    """The state with the peak moment between two others, where the stiffness is zero.

    It uses the Illinois method, with a bisection now and then in case of a kink.
    """
    up, down, side = rising.stiffness, falling.stiffness, 0
    for attempt in range(100):
        share = 0.5 if attempt % 4 == 3 else up / (up - down)
        state = _at_curvature(s, rising.curvature + share * (falling.curvature - rising.curvature), rising)
        is_flat = abs(state.stiffness) * state.curvature < 1e-12 * state.moment
        if is_flat or falling.curvature - rising.curvature < 1e-12 * state.curvature:
            break
        if state.stiffness > 0:
            rising, up, down, side = state, state.stiffness, down / 2 if side > 0 else down, 1
        else:
            falling, up, down, side = state, up / 2 if side < 0 else up, state.stiffness, -1
    return state


@subroutine
def trace(s: Section, enough_mnm: float, curve: Floats) -> float:
    """Fill `curve` with rows of curvature and moment until one passes `enough_mnm`.

    Returns the largest moment.
    """
    ends = stages(s)
    curve[0, 0] = curve[0, 1] = largest = 0.0
    state, start, row = ends[0], ends[0].curvature / 8, 1
    for stage in range(3):
        end = max(ends[stage].curvature, start)
        curvature = start * (1 + _KINK_MARGIN)
        ratio = (end * (1 - _KINK_MARGIN) / curvature) ** (1 / _STEPS[stage])
        for step in range(_STEPS[stage] + 1):
            before, state = state, _at_curvature(s, curvature, state)
            if step and before.stiffness > 0 > state.stiffness:
                peak = _at_peak_moment(s, before, state)
                curve[row, 0], curve[row, 1] = peak.curvature, peak.moment
                row, largest = row + 1, max(largest, peak.moment)
            curve[row, 0], curve[row, 1] = curvature, state.moment
            row, largest, curvature = row + 1, max(largest, state.moment), curvature * ratio
            if largest > enough_mnm:
                return largest
        start = end
    return largest
