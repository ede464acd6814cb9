"""onnxruntime in a short-lived child process, so that neither its memory nor its crash is the service's."""

import json
from pathlib import Path

from spanwatch.base.children import Child
from spanwatch.base.errors import InputError, UnavailableError
from spanwatch.methods import structure
from spanwatch.methods.structure.surrogate import SHIPPED, Answer

_CHILD = Path(structure.__file__).with_name("onnx_model.py")
_TIMEOUT_S = 60


def run_onnx_in_subprocess(model: Path, columns: dict[str, list[float]]) -> Answer:
    """The model's outputs for these inputs. Raises UnavailableError if onnxruntime does not work here."""
    try:
        answer = Child(str(_CHILD), str(model)).answer(json.dumps(columns).encode(), _TIMEOUT_S)
    except TimeoutError:
        raise UnavailableError(f"onnxruntime gave no answer in {_TIMEOUT_S} s") from None
    except ChildProcessError as error:
        raise UnavailableError(f"onnxruntime does not load ({error})") from None
    except OSError as error:
        raise UnavailableError(f"onnxruntime cannot be started ({error.strerror})") from None
    if "error" not in answer:
        return Answer(**answer)
    reason = " ".join(answer["error"].split())[:600].rstrip(".")
    if model == SHIPPED:
        raise UnavailableError(f"onnxruntime cannot run the shipped model ({reason})")
    raise InputError(f"{model}: {reason}")
