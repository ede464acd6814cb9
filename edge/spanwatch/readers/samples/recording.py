"""A recording of a live stream: a line of JSON for each MQTT message, with its time of arrival."""

import base64
import codecs
import json
import logging
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from spanwatch.base.errors import InputError
from spanwatch.base.times import EARLIEST_NS, LATEST_NS, iso
from spanwatch.readers.tables.text import open_bytes

FIRST_LINE = b'{"spanwatch_recording": 1}\n'

_LONGEST_LINE = 2**27

_log = logging.getLogger(__name__)


class RecordedMessage(NamedTuple):
    """One MQTT message as it arrived."""

    received_ns: int
    topic: str
    """Empty in an entry that marks where the link was lost."""
    payload: bytes
    is_retained: bool = False

    def as_line(self) -> bytes:
        fields = {"received_ns": self.received_ns, "topic": self.topic}
        if self.is_retained:
            fields["retained"] = True
        try:
            fields["text"] = self.payload.decode()
        except UnicodeDecodeError:
            fields["base64"] = base64.b64encode(self.payload).decode()
        return json.dumps(fields).encode() + b"\n"


def is_recording(path: Path) -> bool:
    with open_bytes(path) as (data, _):
        return data.read(40).removeprefix(codecs.BOM_UTF8).startswith(FIRST_LINE[:23])


def read_recordings(paths: list[Path]) -> Iterator[tuple[RecordedMessage, int]]:
    """Yield the messages in time order, each with the bytes read. Of overlapping files the earlier counts."""
    starts = {path: first[0].received_ns for path in paths if (first := next(_read(path, quiet=True), None))}
    done_bytes, until_ns = 0, EARLIEST_NS
    for path in sorted(starts, key=starts.__getitem__):
        latest_ns, skipped = until_ns, 0
        for message, bytes_read in _read(path, quiet=False):
            if message.received_ns > until_ns:
                latest_ns = max(latest_ns, message.received_ns)
                yield message, done_bytes + bytes_read
            elif message.topic:
                skipped += 1
        if skipped:
            _log.warning(
                "%s: %d messages up to %s were skipped, uncompared, since an earlier recording runs until "
                "then. They do not fill its gaps: for that, split it at each gap.",
                path,
                skipped,
                iso(until_ns),
            )
        done_bytes, until_ns = done_bytes + path.stat().st_size, latest_ns


def _read(path: Path, *, quiet: bool) -> Iterator[tuple[RecordedMessage, int]]:
    with open_bytes(path) as (data, raw):
        for number, line in enumerate(iter(lambda: data.readline(_LONGEST_LINE), b""), 1):
            if (
                not (text := line.removeprefix(codecs.BOM_UTF8).strip(b"\0\r\n "))
                or text == FIRST_LINE.strip()
            ):
                continue
            try:
                fields = json.loads(text)
                payload = fields["text"].encode() if "text" in fields else base64.b64decode(fields["base64"])
                message = RecordedMessage(
                    fields["received_ns"], fields["topic"], payload, fields.get("retained") is True
                )
                is_sound = type(message.received_ns) is int and EARLIEST_NS < message.received_ns < LATEST_NS
                is_sound = is_sound and isinstance(message.topic, str)
            except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
                is_sound = False
            if is_sound:
                yield message, raw.tell()
            elif line.endswith(b"\n") or len(line) == _LONGEST_LINE:
                raise InputError(
                    f"{path}, line {number}: it is no recorded message. Mend or remove the line."
                )
            elif not quiet:
                _log.warning("%s, line %d: the last line is cut off, and is left out.", path, number)
