"""The list of monitors, and the configuration that has their tables."""

from functools import cache
from typing import Any

from pydantic import create_model

from spanwatch.config import Config
from spanwatch.engine.monitors.condition.monitor import ConditionMonitor
from spanwatch.engine.monitors.fatigue.monitor import FatigueMonitor
from spanwatch.engine.monitors.limit_states.monitor import LimitStateMonitor
from spanwatch.engine.monitors.monitor import Monitor

MONITORS: list[type[Monitor[Any, Any]]] = [FatigueMonitor, LimitStateMonitor, ConditionMonitor]
"""They are called in this order, which decides the order of their events."""


def config_model() -> type[Config]:
    """The model of a station's file: `Config`, with the table of each monitor that it does not have."""
    return _with_tables_of(*MONITORS)


@cache
def _with_tables_of(*monitors: type[Monitor[Any, Any]]) -> type[Config]:
    tables: dict[str, Any] = {
        monitor.name: (table, table())
        for monitor in monitors
        if (table := monitor.settings_table) and monitor.name not in Config.model_fields
    }
    return create_model("Config", __base__=Config, **tables) if tables else Config
