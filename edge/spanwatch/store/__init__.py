"""The station database, and the spool through which commands reach its one writer."""

from spanwatch.store.connection import Database

__all__ = ["Database"]
