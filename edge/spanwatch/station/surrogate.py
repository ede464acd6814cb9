"""onnxruntime in a short-lived child process, so that neither its memory nor its crash is the service's."""

import json
import subprocess
import sys
from pathlib import Path

from spanwatch.base.children import answer_in
from spanwatch.base.errors import InputError
from spanwatch.methods import structure
from spanwatch.methods.structure.surrogate import SHIPPED, Answer, UnavailableError

_CHILD = Path(structure.__file__).with_name("onnx_model.py")
_PATIENCE_S = 60


def run_onnx_in_subprocess(model: Path, columns: dict[str, list[float]]) -> Answer:
    try:
        child = subprocess.run(
            [sys.executable, "-P", _CHILD, model],
            input=json.dumps(columns).encode(),
            capture_output=True,
            timeout=_PATIENCE_S,
        )
    except subprocess.TimeoutExpired:
        raise UnavailableError(f"onnxruntime gave no answer in {_PATIENCE_S} s") from None
    except OSError as error:
        raise UnavailableError(f"onnxruntime cannot be started ({error.strerror})") from None
    try:
        answer = answer_in(child.stdout, child.stderr, child.returncode)
    except ChildProcessError as error:
        raise UnavailableError(f"onnxruntime does not load ({error})") from None
    if "error" not in answer:
        return Answer(**answer)
    reason = " ".join(answer["error"].split())[:600].rstrip(".")
    if model == SHIPPED:
        raise UnavailableError(f"onnxruntime cannot run the shipped model ({reason})")
    raise InputError(f"{model}: {reason}")
