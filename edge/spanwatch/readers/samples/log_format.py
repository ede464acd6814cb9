"""What the reader of a log format is given, and what it provides."""

import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from spanwatch.readers.samples.sheet import Sheet
from spanwatch.readers.tables.layout import is_ignored
from spanwatch.readers.tables.text import open_bytes, read_head

_FIRST_BYTES = 64
_SIGNATURE_LINES = 5  # someone may have put a title above a logger's first line


@dataclass(frozen=True)
class LogFile:
    """A file whose format is to be found, with what the configuration says about reading it."""

    path: Path
    wanted_columns: Collection[str] = ()
    """The names of the channels' columns, which tell a header from a title."""
    day_first: bool | None = None
    """Whether 04/03/2026 is in March, if the configuration says so."""

    @cached_property
    def first_bytes(self) -> bytes:
        """The first bytes of the file's content, unpacked if it is gzipped."""
        with open_bytes(self.path) as (data, _):
            return data.read(_FIRST_BYTES)

    @cached_property
    def head(self) -> list[str]:
        """The first few hundred lines. Raises InputError if the file is not text."""
        return read_head(self.path)

    def signature(self, pattern: str) -> re.Match[str] | None:
        """The pattern's match at the start of one of the first five lines that are not blank or comments."""
        lines = [line for line in self.head if not is_ignored(line)][:_SIGNATURE_LINES]
        return next(filter(None, (re.match(pattern, line) for line in lines)), None)


@dataclass(frozen=True)
class LogFormat:
    """A format of sample logs. List it in `formats.FORMATS`, and every command reads it."""

    recognises: Callable[[LogFile], object]
    """Returns something true if the file's content is in this format."""
    open: Callable[[LogFile], list[Sheet]]
    """Returns a sheet for each group of columns that share their times."""
    is_binary: bool = False
    """A binary format is tried before any file is read as text, so it must go by `first_bytes`."""
