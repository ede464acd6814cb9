"""Compile the kernels before any frame depends on it."""

import numpy as np

from spanwatch.station.config import Config
from spanwatch.station.engine import Engine
from spanwatch.station.frames import Frame
from spanwatch.station.status import status

_EVERY_STAGE = {
    "station": {"id": "warm-up", "recording": "sample", "repeats_per_day": 1},
    "channel": [{"name": "S", "rate_hz": 10, "unit": "MPa", "lowpass_hz": 2}],
    "detail": [{"name": "D", "channel": "S", "curve": {"range_mpa": 71}, "overstress_mpa": 100}],
}


def compile_kernels() -> None:
    """It takes some seconds at first, and then only loads them from their cache."""
    engine = Engine(Config.model_validate(_EVERY_STAGE))
    engine.feed(Frame(0, {"S": np.array([0.0, 10.0, 0.0])}, missing_before=0))
    status(engine)
