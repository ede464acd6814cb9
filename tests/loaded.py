"""What the process behind `Forked` loads once: no more than a service does."""

import spanwatch.service.live  # noqa: F401
import tests.forked  # noqa: F401
from spanwatch.station.config import Config
from spanwatch.station.engine import Engine
from spanwatch.station.warm_up import compile_kernels

_TABLES = {
    "station": {"id": "loaded", "opened": "2000-01-01"},
    "condition": {},
    "effect": [{"name": "M", "spans_m": [30]}],
}

compile_kernels(Config.model_validate(_TABLES))
Engine(Config.model_validate(_TABLES)).judge_condition(0)
