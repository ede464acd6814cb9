"""The command line."""

from spanwatch.cli import commands, corrections, life, logs, traffic
from spanwatch.cli.program import main

__all__ = ["commands", "corrections", "life", "logs", "main", "traffic"]
