"""Fatigue monitoring for bridges. The names in `__all__` are the public Python interface."""

from spanwatch.errors import InputError
from spanwatch.fatigue.counter import CycleCounter, Cycles, count_cycles
from spanwatch.fatigue.curve import SNCurve
from spanwatch.fatigue.standards import sn_curve

__version__ = "0.1.0"
__all__ = ["CycleCounter", "Cycles", "InputError", "SNCurve", "count_cycles", "sn_curve"]
