"""The statics of a simple span whose cells each have their own section. Units are MN and m.

A beam is a row of its span, its dead load in kN/m, and then the shape that `section` takes.
"""

import math

from spanwatch.base.arrays import Floats, Floats2D, Floats3D
from spanwatch.base.kernels import kernel, subroutine
from spanwatch.methods.structure.layered_beam_section import section, stages, trace

CAPACITY, DEFLECTION, LOAD_AT_DEFLECTION = range(3)
_TINY_LOAD = 1e-30


@subroutine
def _moment(span_m: float, loads: tuple[float, float], x_m: float) -> float:
    """The moment at `x_m` from the nearer support. `loads` are a point load at midspan and a uniform one."""
    return x_m * (loads[0] + loads[1] * (span_m - x_m)) / 2


@subroutine
def _position_of_moment(span_m: float, loads: tuple[float, float], moment: float) -> float:
    """The distance from a support at which these loads give this moment."""
    reaction = (loads[0] + loads[1] * span_m) / 2
    return 2 * moment / (reaction + math.sqrt(max(reaction**2 - 2 * loads[1] * moment, 0.0)))


@subroutine
def _extent(span_m: float, cell: int, cells: int) -> tuple[float, float]:
    """Where a cell begins and ends, measured from the nearer support and up to midspan."""
    place = min(cell, cells - 1 - cell)
    return span_m * place / cells, span_m * min((place + 1) / cells, 0.5)


@subroutine
def _loads(beam: Floats, is_point: bool, load: float) -> tuple[float, float]:
    """The point load and the uniform load, with the dead load included."""
    return (load, beam[1] / 1000) if is_point else (0.0, beam[1] / 1000 + load)


@subroutine
def _capacity(beam: Floats, concrete: Floats, is_point: bool, curve: Floats) -> float:
    """The load at which the first cell reaches its peak moment."""
    span_m, cells, least = beam[0], len(concrete), math.inf
    for turn in range(cells):  # from the middle out, since most cells then need no full curve
        cell = cells // 2 + (-(turn + 1) // 2 if turn % 2 else turn // 2)
        s, x_m = section(beam[2:], concrete[cell]), _extent(span_m, cell, cells)[1]
        dead = _moment(span_m, _loads(beam, is_point, 0.0), x_m)
        per_load = _moment(span_m, (1.0, 0.0) if is_point else (0.0, 1.0), x_m)
        acting = dead + least * per_load
        if stages(s)[1].moment <= acting:
            least = min(least, (trace(s, acting, curve) - dead) / per_load)
    return least


@subroutine
def _virtual_work_deflection(span_m: float, loads: tuple[float, float], curves: Floats) -> float:
    """The deflection at midspan, by virtual work.

    A section takes the least curvature that carries its moment, and so snaps past a dip.
    """
    total, cells = 0.0, len(curves)
    for cell in range(cells):
        curve, (start_m, end_m) = curves[cell], _extent(span_m, cell, cells)
        halves = 2 if 2 * cell + 1 == cells else 1
        carried, acting, row = _moment(span_m, loads, start_m), _moment(span_m, loads, end_m), 0
        while carried < acting:
            row += 1
            if curve[row, 1] <= carried:
                continue
            carried = curve[row, 1]
            stop_m = end_m if carried >= acting else _position_of_moment(span_m, loads, carried)
            flexibility = (curve[row, 0] - curve[row - 1, 0]) / (carried - curve[row - 1, 1])
            for gauss in (0.5 - 3**-0.5 / 2, 0.5 + 3**-0.5 / 2):  # exact for this cubic
                x_m = start_m + gauss * (stop_m - start_m)
                curvature = curve[row - 1, 0] + flexibility * (
                    _moment(span_m, loads, x_m) - curve[row - 1, 1]
                )
                total += halves * curvature * x_m / 2 * (stop_m - start_m) / 2
            start_m = stop_m
    return total


@subroutine
def _trace_all(beam: Floats, concrete: Floats, loads: tuple[float, float], curves: Floats) -> bool:
    """Fill each cell's curve as far as these loads need it. Returns False if a cell cannot carry them."""
    for cell in range(len(concrete)):
        acting = _moment(beam[0], loads, _extent(beam[0], cell, len(concrete))[1])
        if not trace(section(beam[2:], concrete[cell]), acting, curves[cell]) >= acting:
            return False
    return True


@subroutine
def _deflection(beam: Floats, is_point: bool, load: float, curves: Floats) -> float:
    """The deflection at midspan. A load below zero lifts the beam along its first, uncracked stiffness."""
    sag_m = _virtual_work_deflection(beam[0], _loads(beam, is_point, max(load, 0.0)), curves)
    if load < 0:
        sag_m += (
            load
            / _TINY_LOAD
            * _virtual_work_deflection(beam[0], (_TINY_LOAD, 0.0) if is_point else (0.0, _TINY_LOAD), curves)
        )
    return sag_m


@subroutine
def _load_at(beam: Floats, concrete: Floats, is_point: bool, limit_m: float, curves: Floats) -> float:
    """The load that gives this deflection, by bisection, or the capacity if the beam breaks first."""
    capacity = _capacity(beam, concrete, is_point, curves[0])
    low, high = 0.0, capacity * (1 - 1e-12)
    if capacity <= 0 or not _trace_all(beam, concrete, _loads(beam, is_point, high), curves):
        return capacity
    low_m, high_m = _deflection(beam, is_point, low, curves), _deflection(beam, is_point, high, curves)
    if high_m <= limit_m:
        return capacity
    if low_m >= limit_m:
        return (limit_m - low_m) / (low_m - _deflection(beam, is_point, -1.0, curves))
    for _ in range(24):
        middle = (low + high) / 2
        middle_m = _deflection(beam, is_point, middle, curves)
        if middle_m < limit_m:
            low, low_m = middle, middle_m
        else:
            high, high_m = middle, middle_m
    return low + (high - low) * (limit_m - low_m) / (high_m - low_m)


@kernel
def solve_bending(
    quantity: int, is_point: bool, beams: Floats2D, concrete: Floats3D, given: Floats, curves: Floats3D
) -> None:
    """Replace each beam's load or limit in `given` by the quantity that `quantity` names.

    Loads are in kN or kN/m. NaN stays NaN.
    """
    for i in range(len(beams)):
        beam, load = beams[i], given[i] / 1000
        if math.isnan(load):
            continue
        if quantity == CAPACITY:
            given[i] = 1000 * _capacity(beam, concrete[i], is_point, curves[0])
        elif quantity == LOAD_AT_DEFLECTION:
            given[i] = 1000 * _load_at(beam, concrete[i], is_point, given[i], curves)
        elif _trace_all(beam, concrete[i], _loads(beam, is_point, max(load, 0.0)), curves):
            given[i] = _deflection(beam, is_point, load, curves)
        else:
            given[i] = math.inf
