"""Ending a command on SIGTERM or SIGHUP as on Ctrl-C, so that it undoes its work and removes its files."""

import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_PATIENCE_S = 30
_RETRY_S = 0.01

_received: list[int] = []


class Stopped(KeyboardInterrupt):
    """A signal has asked the process to end."""


@contextmanager
def unwinding_on_signals() -> Iterator[None]:
    """Raise `Stopped` in the block on SIGTERM or SIGHUP, and end by that signal once the block has unwound.

    A signal that is ignored, as under nohup, stays ignored.
    """
    is_main = threading.current_thread() is threading.main_thread()
    numbers = [
        n for n in (signal.SIGTERM, signal.SIGHUP) if is_main and signal.getsignal(n) == signal.SIG_DFL
    ]
    usual_hook, was_swallowed = sys.unraisablehook, False

    def stop(number: int, _: object) -> None:
        nonlocal was_swallowed
        if was_swallowed or not _received:  # a second signal must not cut the cleaning short
            was_swallowed = False
            _received.append(number)
            signal.alarm(_PATIENCE_S)  # it ends a process that hangs, as on a pipe
            raise Stopped

    def stop_again(dropped: "sys.UnraisableHookArgs") -> None:
        """Python drops an exception that is raised in a destructor, or in a callback from C."""
        nonlocal was_swallowed
        if dropped.exc_type is Stopped:
            threading.Timer(_RETRY_S, os.kill, [os.getpid(), _received[0]]).start()
            was_swallowed = True
        else:
            usual_hook(dropped)

    try:
        sys.unraisablehook = stop_again
        for number in numbers:
            signal.signal(number, stop)
        yield
    finally:
        sys.unraisablehook = usual_hook
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)
        if _received:
            with suppress(OSError, ValueError):
                sys.stdout.flush()
            signal.raise_signal(_received[0])
            sys.exit(128 + _received[0])  # the first process of a container outlives its own signal


def raise_if_stopped() -> None:
    """Raise `Stopped` if a signal has come. Call it where a library may have made its own error of that."""
    if _received:
        raise Stopped
