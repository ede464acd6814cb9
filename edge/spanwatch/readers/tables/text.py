"""Text as it is really saved: UTF-8, UTF-16 or Latin-1, with any line ends, perhaps gzipped."""

import codecs
import gzip
import io
import zlib
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray

from spanwatch.base.errors import InputError

_HEAD_LINES = 300
_BLOCK_CHARACTERS = 2**20
"""The size of the first block. It also limits a line, and a file that is read whole."""


def _as_windows_text(error: UnicodeError) -> tuple[str, int]:
    """A codec error handler that reads bytes which are not UTF-8 as Windows-1252."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("spanwatch.windows", _as_windows_text)


@dataclass(frozen=True)
class Lines:
    """Consecutive lines of a file as one text, with the first one's number and the bytes read so far."""

    first_number: int
    text: str
    bytes_read: int

    @cached_property
    def texts(self) -> list[str]:
        return self.text.removesuffix("\n").split("\n")

    @cached_property
    def count(self) -> int:
        return int(np.count_nonzero(self.data == ord("\n"))) + self.is_unfinished

    @cached_property
    def data(self) -> NDArray[np.uint8]:
        return np.frombuffer(self.text.encode(errors="replace"), np.uint8)

    @property
    def is_unfinished(self) -> bool:
        """Whether the file ends here without a line end."""
        return not self.text.endswith("\n")

    def cut(self, lines: int) -> tuple["Lines", "Lines"]:
        """Split into the first `lines` lines and the rest, keeping line numbers."""
        rest = self.text.split("\n", lines)[lines] if lines < self.count else ""
        head = replace(self, text=self.text[: len(self.text) - len(rest)])
        return head, replace(self, first_number=self.first_number + lines, text=rest)


def read_short_text(path: Path, what: str = "a configuration") -> str:
    """The whole text of a file of up to 1 MiB. `what` says in an error what the file should be."""
    with _open(path) as (stream, _):
        text = stream.read(_BLOCK_CHARACTERS + 1)
    if len(text) > _BLOCK_CHARACTERS:
        raise InputError(f"{path}: over 1 MiB is too long for {what}. Is this the right file?")
    return text


def read_head(path: Path) -> list[str]:
    """The first lines, which show a file's layout."""
    with closing(read_lines(path)) as blocks:
        return next((lines.cut(_HEAD_LINES)[0].texts for lines in blocks), [])


def read_lines(path: Path) -> Generator[Lines]:
    """Yield the file's lines, some megabytes at a time."""
    number = 1
    with _open(path) as (stream, raw):
        while text := stream.read(_BLOCK_CHARACTERS * (1 if number == 1 else 2)):
            rest = stream.readline(_BLOCK_CHARACTERS)
            text += rest
            if len(rest) == _BLOCK_CHARACTERS:
                line = number + text.count("\n")
                raise InputError(
                    f"{path}, line {line}: it is over 1 MiB long. Give a text file with a row a line."
                )
            if number == 1 and "\0" in text.rstrip("\0\n")[:4096]:
                raise InputError(
                    f"{path}: this is not a text file, nor TOB1, TDMS or Parquet. Export it as CSV."
                )
            # A power cut can leave zeros at the end of a file, and DOS left a Ctrl-Z.
            lines = Lines(number, text.rstrip("\0\x1a"), raw.tell())
            yield lines
            number += lines.count


@contextmanager
def _open(path: Path) -> Iterator[tuple[io.TextIOWrapper, BinaryIO]]:
    with (
        open_bytes(path) as (data, raw),
        io.TextIOWrapper(data, _encoding(data.peek(4)[:4]), "spanwatch.windows") as stream,
    ):
        yield stream, raw


@contextmanager
def open_bytes(path: Path) -> Iterator[tuple[gzip.GzipFile | io.BufferedReader, BinaryIO]]:
    """Open a file. Gives its content, unpacked if gzipped, and the stored file, which shows progress."""
    try:
        with path.open("rb") as raw:
            yield gzip.GzipFile(fileobj=raw) if raw.peek(2).startswith(b"\x1f\x8b") else raw, raw
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"{path}: the gzip file is damaged ({error}). Copy it again.") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror or error}). Check the path.") from None


def _encoding(start: bytes) -> str:
    if start[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
        return "utf-16"
    zeros = [byte == 0 for byte in start]
    if zeros == [False, True, False, True]:
        return "utf-16-le"
    return "utf-16-be" if zeros == [True, False, True, False] else "utf-8-sig"
