"""The command line. Importing a module of commands adds them to `main`."""

from spanwatch.cli import (  # noqa: F401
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

__all__ = ["main"]
