"""The command line."""

from spanwatch.cli.program import main

__all__ = ["main"]
