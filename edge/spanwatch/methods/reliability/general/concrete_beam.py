"""The layered concrete beam as functions of a limit state."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from spanwatch.methods.reliability.general.expression import Function
from spanwatch.methods.reliability.general.variables import Variable

if TYPE_CHECKING:
    from spanwatch.methods.structure.layered_beam import LayeredBeam

Load = Literal["point", "uniform"]
Mode = Literal["bending", "shear"]

SHEAR_ERROR = Variable("shear_error", "lognormal", 1.14, cov=0.24)
"""The tested resistance to shear over EN 1992-1-1's, from TNO's calibration (Slobbe, Rózsás and Yang)."""

BY_CELL = "strength_mpa", "modulus_mpa", "tensile_mpa", "fracture_n_per_m"

_ADDITIONS_PER_CELL = 10_000
_SHEARED_M_PER_LOAD = 1e4

# Capacity, deflection and the load at a deflection: of the whole beam, and if only one mode could occur.
# In shear the deflection's jump to infinity becomes a steep line, which a search can follow.
_ANSWERS: dict[Mode | None, tuple[Callable[..., Any], ...]] = {
    None: (
        lambda beam: beam.capacity(),
        lambda beam, load: beam.deflection_m(load),
        lambda beam, limit_m: beam.load_at_deflection(limit_m),
    ),
    "bending": (
        lambda beam: beam.bending_capacity(),
        lambda beam, load: beam.bending_deflection_m(load),
        lambda beam, limit_m: beam.bending_load_at_deflection(limit_m),
    ),
    "shear": (
        lambda beam: beam.shear_capacity(),
        lambda beam, load: _SHEARED_M_PER_LOAD * (load - beam.shear_capacity()),
        lambda beam, _: beam.shear_capacity(),
    ),
}


def beam(span_m: float, load: Load, figures: Mapping[str, ArrayLike]) -> "LayeredBeam":
    """The beam with these figures, shaped as a limit state has them: by sample, or by cell and sample."""
    from spanwatch.methods.structure.layered_beam import LayeredBeam

    by_sample = {key: np.atleast_2d(value).T if key in BY_CELL else value for key, value in figures.items()}
    return LayeredBeam(span_m=span_m, load=load, **by_sample)


def functions(
    span_m: float, cells: int, load: Load, figures: Mapping[str, str], mode: Mode | None
) -> dict[str, Function]:
    """The beam's functions that g may call.

    `figures` are the beam's, as expressions. With a `mode`, it can fail in no other.
    """

    def function(answer: Callable[..., Any], *arguments: str) -> Function:
        def call(*values: Any) -> Any:
            given, others = values[: len(arguments)], values[len(arguments) :]
            return answer(beam(span_m, load, dict(zip(figures, others, strict=True))), *given)

        return Function(
            call,
            arguments,
            sums_up=True,
            takes_fields=False,
            cost=_ADDITIONS_PER_CELL * cells,
            has_corners=cells > 1 and (not arguments or mode == "shear"),
            implied=tuple(figures.values()),
        )

    capacity, deflection_m, load_at_deflection = _ANSWERS[mode]
    return {
        "capacity": function(capacity),
        "deflection_m": function(deflection_m, "load"),
        "load_at_deflection": function(load_at_deflection, "limit_m"),
    }
