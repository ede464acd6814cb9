"""Fatigue monitoring for bridges. The names in `__all__` are the public Python interface."""

from typing import TYPE_CHECKING

from spanwatch.base.errors import InputError
from spanwatch.methods.fatigue.counter import CycleCounter, Cycles, count_cycles
from spanwatch.methods.fatigue.curve import SNCurve
from spanwatch.methods.fatigue.standards import sn_curve

__version__ = "0.1.0"
__all__ = [
    "CycleCounter",
    "Cycles",
    "InputError",
    "RandomField",
    "Reliability",
    "SNCurve",
    "Variable",
    "count_cycles",
    "sn_curve",
    "solve_reliability",
]

if TYPE_CHECKING:
    from spanwatch.methods.reliability.general.api import (
        RandomField,
        Reliability,
        Variable,
        solve_reliability,
    )
else:

    def __getattr__(name: str) -> object:
        """The reliability methods bring scipy, so they load on first use."""
        if name not in __all__:
            raise AttributeError(f"module 'spanwatch' has no attribute {name!r}")
        from spanwatch.methods.reliability.general import api

        return globals().setdefault(name, getattr(api, name))

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
