"""The log on standard error, in which no text from outside can act on the terminal or begin a line."""

import logging
import sys
import traceback
from contextlib import suppress
from typing import Any

from spanwatch.base.names import escaped

_log = logging.getLogger("spanwatch")


class _EscapedRecord(logging.LogRecord):
    """A record with its text escaped. Libraries' own handlers get these too."""

    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        if self.exc_info and (error := self.exc_info[1]):
            self.exc_text = _traceback(error)

    def getMessage(self) -> str:  # noqa: N802
        return escaped(super().getMessage())


class _ToStandardError(logging.Handler):
    """A handler that looks up `sys.stderr` for each record, so that a progress bar can redirect it."""

    def emit(self, record: logging.LogRecord) -> None:
        with suppress(OSError):  # the log may lie on the disk that is full
            print(self.format(record), file=sys.stderr, flush=True)


def set_up_the_log() -> None:
    """Send the log and any uncaught exception to standard error, with control characters escaped."""
    logging.setLogRecordFactory(_EscapedRecord)
    _log.handlers, _log.propagate = [_ToStandardError()], False
    _log.setLevel(logging.INFO)
    sys.excepthook = lambda _, error, __: _log.error("spanwatch failed. Please report this.", exc_info=error)
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="backslashreplace")  # a terminal without β must not stop the service


def _traceback(error: BaseException) -> str:
    """Python's traceback, with the text of each exception in one line."""
    parts = traceback.format_exception(error)
    # Only the parts that show the code are indented, and may keep their lines.
    lines = (escaped(part.strip("\n"), "\n" if part.startswith("  File ") else "") for part in parts)
    return "\n".join(lines)
