"""A connection to SQLite, with transactions that nest."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


class Database(sqlite3.Connection):
    """A connection on which each statement outside of `atomic` is committed by itself."""

    def __init__(self, name: str | Path, *, uri: bool = False) -> None:
        super().__init__(name, isolation_level=None, uri=uri)

    @contextmanager
    def atomic(self) -> Iterator[None]:
        """A transaction, or a part of one, which an exception undoes."""
        is_part = self.in_transaction
        self.execute("SAVEPOINT part" if is_part else "BEGIN")
        try:
            yield
            self.execute("RELEASE part" if is_part else "COMMIT")
        except BaseException:
            if not is_part:
                self.rollback()
            elif self.in_transaction:  # some errors, such as a full disk, end the whole of it
                self.execute("ROLLBACK TO part")
                self.execute("RELEASE part")
            raise

    def table_names(self) -> list[str]:
        return [name for (name,) in self.execute("SELECT name FROM sqlite_master WHERE type = 'table'")]

    def column_types(self, table: str) -> dict[str, str]:
        """The declared type of each of a table's columns, in their order."""
        return dict(self.execute("SELECT name, type FROM pragma_table_info(?)", [table]))
