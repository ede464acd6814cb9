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
_NEWLINE, _RETURN = b"\n\r"

_Stream = gzip.GzipFile | io.BufferedReader


def _as_windows_text(error: UnicodeError) -> tuple[str, int]:
    """A codec error handler that reads bytes which are not UTF-8 as Windows-1252."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("spanwatch.windows", _as_windows_text)


@dataclass(frozen=True)
class Lines:
    """Consecutive lines of a file, with the first one's number and the bytes read so far."""

    first_number: int
    utf8: bytes | bytearray
    """Their text, with newlines for line ends. Most of a log is scanned without ever being decoded."""
    bytes_read: int

    @cached_property
    def text(self) -> str:
        return self.utf8.decode()

    @cached_property
    def texts(self) -> list[str]:
        return self.text.removesuffix("\n").split("\n")

    @cached_property
    def count(self) -> int:
        return int(np.count_nonzero(self.data == _NEWLINE)) + self.is_unfinished

    @property
    def data(self) -> NDArray[np.uint8]:
        return np.frombuffer(self.utf8, np.uint8)

    @property
    def first_and_last(self) -> tuple[str, str]:
        """The first line and the last, which must be finished."""
        utf8 = self.utf8
        return utf8[: utf8.index(b"\n")].decode(), utf8[utf8.rfind(b"\n", 0, -1) + 1 : -1].decode()

    @property
    def is_unfinished(self) -> bool:
        """Whether the file ends here without a line end."""
        return not self.utf8.endswith(b"\n")

    def cut(self, lines: int) -> tuple["Lines", "Lines"]:
        """Split into the first `lines` lines and the rest, keeping line numbers."""
        rest = self.utf8.split(b"\n", lines)[lines] if lines < self.count else b""
        head = replace(self, utf8=self.utf8[: len(self.utf8) - len(rest)])
        return head, replace(self, first_number=self.first_number + lines, utf8=rest)


def read_short_text(path: Path, what: str = "a configuration") -> str:
    """The whole text of a file of up to 1 MiB. `what` says in an error what the file should be."""
    with (
        open_bytes(path) as (data, _),
        io.TextIOWrapper(data, _encoding(data), "spanwatch.windows") as stream,
    ):
        text = stream.read(_BLOCK_CHARACTERS + 1)
    if len(text) > _BLOCK_CHARACTERS:
        raise InputError(f"{path}: over 1 MiB is too long for {what}. Is this the right file?")
    return text


def read_head(path: Path) -> list[str]:
    """The first lines, which show a file's layout."""
    with closing(read_lines(path)) as blocks:
        return next((lines.cut(_HEAD_LINES)[0].texts for lines in blocks), [])


def read_lines(path: Path, block_mib: int = 2) -> Generator[Lines]:
    """Yield the file's lines, some megabytes at a time."""
    number, rest = 1, bytearray()
    with open_bytes(path) as (stream, raw):
        for more, is_last in _pieces(stream, block_mib):
            data = rest + more
            # A carriage return at the very end may be half of a line end.
            end = data.rfind(b"\n") + 1
            end = len(data) if is_last else max(end, data.rfind(b"\r", end, -1) + 1)
            rest = data[end:]
            del data[end:]
            if not (data or is_last):
                raise InputError(
                    f"{path}, line {number}: it is over 1 MiB long. Give a text file with a row a line."
                )
            data = _as_plain_utf8(data)
            if number == 1 and b"\0" in data.rstrip(b"\0\n")[:4096]:
                raise InputError(
                    f"{path}: this is not a text file, nor TOB1, TDMS or Parquet. Export it as CSV."
                )
            # A power cut can leave zeros at the end of a file, and DOS left a Ctrl-Z.
            lines = Lines(number, data.rstrip(b"\0\x1a") if is_last else data, raw.tell())
            yield lines
            number += lines.count


def _pieces(stream: _Stream, block_mib: int) -> Iterator[tuple[bytes, bool]]:
    """Yield the content without its byte order mark, and whether it has ended. UTF-16 comes as UTF-8."""
    encoding, size, is_last = _encoding(stream), _BLOCK_CHARACTERS, False
    utf16 = None if encoding == "utf-8-sig" else codecs.getincrementaldecoder(encoding)("spanwatch.windows")
    if stream.peek(3).startswith(codecs.BOM_UTF8):
        stream.read(3)
    while not is_last and (piece := stream.read(2 * size if utf16 else size)):
        is_last, size = not stream.peek(1), block_mib * _BLOCK_CHARACTERS
        yield utf16.decode(piece, is_last).encode() if utf16 else piece, is_last


def _as_plain_utf8(data: bytearray) -> bytearray:
    """Whole lines as valid UTF-8, each ended by a newline alone."""
    if not data.isascii():
        data = bytearray(data.decode(errors="spanwatch.windows"), "utf-8")
    if b"\r" not in data:
        return data
    codes = np.frombuffer(data, np.uint8)
    if (codes.take(np.flatnonzero(codes == _RETURN) + 1, mode="clip") == _NEWLINE).all():
        return data.replace(b"\r", b"")  # several times as fast as the search for a pair
    return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")


@contextmanager
def open_bytes(path: Path) -> Iterator[tuple[_Stream, BinaryIO]]:
    """Open a file. Gives its content, unpacked if gzipped, and the stored file, which shows progress."""
    try:
        with path.open("rb") as raw:
            yield gzip.GzipFile(fileobj=raw) if raw.peek(2).startswith(b"\x1f\x8b") else raw, raw
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"{path}: the gzip file is damaged ({error}). Copy it again.") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror or error}). Check the path.") from None


def _encoding(stream: _Stream) -> str:
    start = stream.peek(4)[:4]
    if start[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
        return "utf-16"
    zeros = [byte == 0 for byte in start]
    if zeros == [False, True, False, True]:
        return "utf-16-le"
    return "utf-16-be" if zeros == [True, False, True, False] else "utf-8-sig"
