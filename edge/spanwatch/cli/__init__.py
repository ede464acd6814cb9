"""The command line."""

from spanwatch.cli import (
    commands,
    condition,
    condition_fit,
    corrections,
    fit_sn,
    fleet,
    life,
    logs,
    reliability,
    report,
    traffic,
)
from spanwatch.cli.program import main

__all__ = [
    "commands",
    "condition",
    "condition_fit",
    "corrections",
    "fit_sn",
    "fleet",
    "life",
    "logs",
    "main",
    "reliability",
    "report",
    "traffic",
]
