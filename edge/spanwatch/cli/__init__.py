"""The command line."""

from spanwatch.cli import commands, corrections, traffic
from spanwatch.cli.program import main

__all__ = ["commands", "corrections", "main", "traffic"]
