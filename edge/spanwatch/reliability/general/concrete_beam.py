"""The layered concrete beam as functions of a limit state."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from spanwatch.reliability.general.expression import Function

if TYPE_CHECKING:
    from spanwatch.structure.layered_beam import LayeredBeam

Load = Literal["point", "uniform"]

BY_CELL = "strength_mpa", "modulus_mpa", "tensile_mpa", "fracture_n_per_m"

_ADDITIONS_PER_CELL = 10_000


def beam(span_m: float, load: Load, figures: Mapping[str, Any]) -> "LayeredBeam":
    """From values as a limit state has them: by sample, or by cell and sample."""
    from spanwatch.structure.layered_beam import LayeredBeam

    by_sample: dict[str, Any] = {
        key: np.atleast_2d(value).T if key in BY_CELL else value for key, value in figures.items()
    }
    return LayeredBeam(span_m=span_m, load=load, **by_sample)


def functions(span_m: float, cells: int, load: Load, figures: Mapping[str, str]) -> dict[str, Function]:
    """`figures` are the beam's, as expressions."""

    def function(name: str, *arguments: str, has_corners: bool) -> Function:
        def call(*values: Any) -> Any:
            given, others = values[: len(arguments)], values[len(arguments) :]
            return getattr(beam(span_m, load, dict(zip(figures, others, strict=True))), name)(*given)

        return Function(
            call,
            arguments,
            sums_up=True,
            takes_fields=False,
            cost=_ADDITIONS_PER_CELL * cells,
            has_corners=has_corners,
            implied=tuple(figures.values()),
        )

    return {
        "capacity": function("capacity", has_corners=cells > 1),
        "deflection_m": function("deflection_m", "load", has_corners=False),
        "load_at_deflection": function("load_at_deflection", "limit_m", has_corners=False),
    }
