"""Where the install has built no kernels, compile them before any frame depends on it."""

import sys

import numpy as np

from spanwatch.base import kernels
from spanwatch.base.bounds import all_within
from spanwatch.config import Config
from spanwatch.engine.engine import Engine
from spanwatch.engine.status import status
from spanwatch.engine.stream.frames import Frame
from spanwatch.methods.rates.changes import in_a_lone_burst
from spanwatch.methods.rates.days import Days
from spanwatch.methods.traffic.vehicles import Vehicle

_EVERY_STAGE = {
    "station": {"id": "warm-up", "recording": "sample", "repeats_per_day": 1},
    "channel": [{"name": "S", "rate_hz": 10, "unit": "MPa", "lowpass_hz": 2}],
    "effect": [{"name": "M", "spans_m": [30]}],
    "detail": [{"name": "D", "channel": "S", "curve": {"range_mpa": 71}}],
}


def compile_kernels(config: Config) -> None:
    """Compile every kernel that this station needs. That takes seconds once, and then comes from a cache."""
    if kernels.COMPILED == "ahead_of_time":
        return
    _start_without_blas()
    engine = Engine(Config.model_validate(_EVERY_STAGE))
    engine.sources.feed(Frame(0, {"S": np.array([0.0, 10.0, 0.0])}, boot="warm-up"))
    if config.effects:
        engine.sources.weigh(
            [Vehicle(0, [load_kn, load_kn], [5.0], id=str(load_kn)) for load_kn in (9.0, 90.0)]
        )
    for section in config.sections:
        section.girder().cracked_stress_mpa("bars", 0.0)
    status(engine, 0)
    in_a_lone_burst(Days())  # only a record of weeks would come to compare its days


def _start_without_blas() -> None:
    """Start numba without scipy's linear algebra, which it would load for nothing.

    Call this before any other kernel. Other code can still import `scipy.linalg` afterwards.
    """
    is_hidden = sys.modules.setdefault("scipy.linalg", None) is None  # type: ignore[arg-type]
    try:
        all_within(np.zeros(1), 1.0)
    finally:
        if is_hidden:
            del sys.modules["scipy.linalg"]
