"""Running heavy work in a short-lived child process, so that neither its memory nor its crash is ours."""

import json
import os
import subprocess
import sys
from contextlib import suppress
from typing import Any

from spanwatch.base.times import duration


def lower_priority() -> None:
    """Let this process give way to counting. A child calls it first."""
    with suppress(PermissionError):
        os.nice(10)


class Child:
    """A Python process that reads a question, and prints its answer as JSON on its last line."""

    def __init__(self, *arguments: str) -> None:
        """Start it with these arguments to the interpreter. Raises OSError if that fails."""
        pipe = subprocess.PIPE
        self._process = subprocess.Popen(
            [sys.executable, "-P", *arguments], stdin=pipe, stdout=pipe, stderr=pipe
        )

    def answer(self, question: bytes, patience_s: float) -> Any:
        """Wait for its answer. Raises TimeoutError, or ChildProcessError with its last words."""
        try:
            output, complaints = self._process.communicate(question, patience_s)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.communicate()
            raise TimeoutError(f"no answer in {duration(patience_s)}") from None
        except KeyboardInterrupt:
            self.kill()
            raise
        try:
            return json.loads(output.splitlines()[-1])  # a library may print too
        except (IndexError, ValueError):
            last_words = complaints.decode(errors="replace").strip().rpartition("\n")[2][:300]
            raise ChildProcessError(last_words or f"status {self._process.returncode}") from None

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()
