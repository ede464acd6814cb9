"""What a short-lived child process has answered."""

import json
from typing import Any


def answer_in(output: bytes, complaints: bytes, status: int) -> dict[str, Any]:
    """The JSON on its last line, since a library may print too. Without that, its last words are raised."""
    try:
        return dict(json.loads(output.splitlines()[-1]))
    except (IndexError, ValueError):
        last_words = complaints.decode(errors="replace").strip().rpartition("\n")[2][:300]
        raise ChildProcessError(last_words or f"status {status}") from None
