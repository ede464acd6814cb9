"""Find, across restarts, the message that crashes the service each time the broker delivers it.

A file beside the database exists while the service runs. After a start that finds it, the service notes there
for a while what it is working on. A crash leaves that as the suspect. The note is never synced: the kernel
keeps it through the end of a process, and a power cut is no evidence.
"""

import hashlib
import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from spanwatch.base.errors import DamageError
from spanwatch.base.outputs import restrict
from spanwatch.mqtt.subscription import Message
from spanwatch.store.database import beside

HELD, COMMIT = "held", "commit"
"""The suspects that are no message: the data that the engine holds back, and a commit of several."""

_WATCH_S = 60.0
_CRASHES_TO_ISOLATE, _CRASHES_TO_CONFIRM = 2, 3
_NOTE_BYTES = 96


def name_of(message: Message) -> str:
    """A digest by which the message is known when it comes again."""
    digest = hashlib.blake2b(message.topic.encode() + b"\0", digest_size=16)
    digest.update(message.payload)
    return digest.hexdigest()


class Suspects:
    """What the service was working on when it last crashed, and how often it has crashed at that."""

    def __init__(self, database: Path) -> None:
        self._path = beside(database, "running")
        self._boot = "unknown"
        with suppress(OSError):
            self._boot = Path("/proc/sys/kernel/random/boot_id").read_text().strip()
        self.is_watching = self._path.exists()
        """Whether work is being noted, which it is for a while after a run that did not end in order."""
        self._watch_until_s: float | None = None
        self._suspect, self._crashes = "", 0
        with suppress(OSError, ValueError):
            boot, suspect, crashes = self._path.read_text().split()
            if boot == self._boot:
                self._suspect, self._crashes = suspect, int(crashes)
        self.confirmed = self._suspect if self._crashes >= _CRASHES_TO_CONFIRM else None
        """The suspect at which the service has crashed three times in a row, the last time in isolation."""
        with suppress(OSError):
            self._path.touch()
            restrict(self._path, database)
        self._note("")

    @property
    def is_isolating(self) -> bool:
        """Whether each message is to be received, counted and committed by itself."""
        return self.is_watching and self._crashes >= _CRASHES_TO_ISOLATE

    @property
    def is_last_attempt(self) -> bool:
        """Whether one more crash would confirm the suspect."""
        return self._crashes == _CRASHES_TO_CONFIRM - 1

    def note_messages(self) -> None:
        """Note that messages have come. Watching ends a minute after the first, when all have come again."""
        self._watch_until_s = self._watch_until_s or time.monotonic() + _WATCH_S
        self.is_watching = time.monotonic() < self._watch_until_s

    @contextmanager
    def working_on(self, name: str) -> Iterator[None]:
        """Count a crash in the block, or an error that is not the disk's, against `name`."""
        crashes = (
            self._crashes + 1 if name == self._suspect else _CRASHES_TO_ISOLATE if self.is_isolating else 1
        )
        self._note(f"{self._boot} {name} {crashes}")
        try:
            yield
        except (OSError, sqlite3.OperationalError, DamageError):
            self._note("")
            raise
        self._note("")

    def clear(self, name: str) -> None:
        """Stop suspecting `name`, which has been dealt with."""
        if name == self._suspect:
            self._suspect, self._crashes = "", 0

    def end(self) -> None:
        """Remove the file, to show that the service has stopped in order."""
        with suppress(OSError):
            self._path.unlink()

    def _note(self, text: str) -> None:
        with suppress(OSError):
            descriptor = os.open(self._path, os.O_WRONLY)
            try:
                os.pwrite(descriptor, text.ljust(_NOTE_BYTES).encode(), 0)
            finally:
                os.close(descriptor)
