"""The command line."""

from spanwatch.cli.commands import main

__all__ = ["main"]
