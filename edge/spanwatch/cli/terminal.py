"""The log and the progress bar on standard error. No outside text can act on the terminal or begin a line."""

import logging
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

import click

from spanwatch.base.names import escaped

_ERASE_LINE = "\r\x1b[K"
_BAR_STEPS = 1000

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
    """A handler that writes over a progress bar, which then draws itself again below."""

    def emit(self, record: logging.LogRecord) -> None:
        with suppress(OSError):  # the log may lie on the disk that is full
            print(_ERASE_LINE * sys.stderr.isatty() + self.format(record), file=sys.stderr, flush=True)


def set_up_the_log() -> None:
    """Send the log and any uncaught exception to standard error, with control characters escaped."""
    logging.setLogRecordFactory(_EscapedRecord)
    _log.handlers, _log.propagate = [_ToStandardError()], False
    _log.setLevel(logging.INFO)
    sys.excepthook = lambda _, error, __: _log.error("spanwatch failed. Please report this.", exc_info=error)
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="backslashreplace")  # a terminal without β must not stop the service


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[float], None]]:
    """Show a bar if standard error is a terminal. Yields a function that takes the share done, up to 1."""
    is_shown = sys.stderr.isatty()
    bar = click.progressbar(length=_BAR_STEPS, label=title, file=sys.stderr, hidden=not is_shown)
    bar.render_progress()
    try:
        yield lambda share: bar.update(round(share * _BAR_STEPS) - bar.pos)
    finally:
        if is_shown:
            click.echo(f"{_ERASE_LINE}\x1b[?25h", nl=False, err=True)  # click has hidden the cursor


def _traceback(error: BaseException) -> str:
    """Python's traceback, with the text of each exception in one line."""
    parts = traceback.format_exception(error)
    # Only the parts that show the code are indented, and may keep their lines.
    lines = (escaped(part.strip("\n"), "\n" if part.startswith("  File ") else "") for part in parts)
    return "\n".join(lines)
