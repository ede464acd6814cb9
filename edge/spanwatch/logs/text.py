"""Text as it is really saved: UTF-8, UTF-16 or Latin-1, with any line ends, perhaps gzipped."""

import codecs
import gzip
import io
import zlib
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from spanwatch.errors import InputError

_HEAD_LINES = 300
_BLOCK_CHARACTERS = 2**20
"""Also the longest line, and the longest file that is read whole."""


def _as_windows_text(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("spanwatch.windows", _as_windows_text)


@dataclass(frozen=True)
class Lines:
    first_number: int
    texts: list[str]
    is_unfinished: bool
    """The file ends here, without a line end."""
    bytes_read: int


def each_once(paths: list[Path]) -> list[Path]:
    """A file may be named twice, and by two paths."""
    return list({path.resolve(): path for path in paths}.values())


def read_short_text(path: Path) -> str:
    with _open(path) as (stream, _):
        text = stream.read(_BLOCK_CHARACTERS + 1)
    if len(text) > _BLOCK_CHARACTERS:
        raise InputError(f"{path}: over 1 MiB is too long for a configuration. Is this the right file?")
    return text


def read_head(path: Path) -> list[str]:
    """The first lines, which show a file's layout."""
    with closing(read_lines(path)) as blocks:
        return next(blocks, Lines(1, [], False, 0)).texts[:_HEAD_LINES]


def read_lines(path: Path) -> Generator[Lines]:
    """The file's lines, about a megabyte at a time."""
    number = 1
    with _open(path) as (stream, raw):
        while text := stream.read(_BLOCK_CHARACTERS):
            rest = stream.readline(_BLOCK_CHARACTERS)
            text += rest
            if len(rest) == _BLOCK_CHARACTERS:
                line = number + text.count("\n")
                raise InputError(
                    f"{path}, line {line}: it is over 1 MiB long. Give a text file with a row a line."
                )
            if number == 1 and "\0" in text.rstrip("\0\n")[:4096]:
                raise InputError(
                    f"{path}: this is not a text file. Export it as delimited text, such as CSV."
                )
            # A power cut can leave zeros at the end of a file, and DOS left a Ctrl-Z.
            text = text.rstrip("\0\x1a")
            texts = text.removesuffix("\n").split("\n")
            yield Lines(number, texts, not text.endswith("\n"), raw.tell())
            number += len(texts)


@contextmanager
def _open(path: Path) -> Iterator[tuple[io.TextIOWrapper, BinaryIO]]:
    try:
        with path.open("rb") as raw:
            data = gzip.GzipFile(fileobj=raw) if raw.peek(2).startswith(b"\x1f\x8b") else raw
            with io.TextIOWrapper(data, _encoding(data.peek(4)[:4]), "spanwatch.windows") as stream:
                yield stream, raw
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
