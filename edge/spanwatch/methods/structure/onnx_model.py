"""Running an ONNX model with onnxruntime, on one thread.

This file is also run by itself, as a child process. It imports nothing of spanwatch, and so starts at once.
"""

import json
import os
import sys
from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike, NDArray

# As it loads, onnxruntime would write a device id and queue reports for its maker.
os.environ["ORT_DISABLE_TELEMETRY"] = "1"
import onnxruntime

_TYPES = {"tensor(float)": np.float32, "tensor(double)": np.float64}


class OnnxModel:
    """A loaded model. Each input takes one figure for each row, and the first output gives a row for each."""

    def __init__(self, path: str) -> None:
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = options.inter_op_num_threads = 1  # more would spin while they wait
        options.log_severity_level = 4  # its errors come as exceptions too
        onnxruntime.disable_telemetry_events()
        self._session = onnxruntime.InferenceSession(path, options, ["CPUExecutionProvider"])
        self._inputs = {one.name: (one.type, one.shape) for one in self._session.get_inputs()}
        self.inputs: list[str] = list(self._inputs)
        self.ranges: str | None = self._session.get_modelmeta().custom_metadata_map.get("ranges")

    def run(self, columns: Mapping[str, ArrayLike]) -> NDArray[np.float64]:
        feed = {}
        for name, (kind, shape) in self._inputs.items():
            if name not in columns:
                raise ValueError(f"it has an input {name!r}. Name each one of: {', '.join(columns)}")
            if kind not in _TYPES or shape[1:] not in ([], [1]):
                raise ValueError(f"its input {name!r} must be a float of shape [rows] or [rows, 1]")
            feed[name] = np.asarray(columns[name], _TYPES[kind]).reshape(-1, *shape[1:])
        rows = len(next(iter(feed.values())))
        if rows > 1 and any(shape[:1] == [1] for _, shape in self._inputs.values()):  # exported for one row
            return np.vstack([self.run({name: feed[name][row] for name in feed}) for row in range(rows)])
        output = np.asarray(self._session.run(None, feed)[0], np.float64)
        if output.shape[:1] != (rows,):
            raise ValueError(f"for {rows} rows, its output has the shape {output.shape}. Give a row for each")
        return output.reshape(rows, -1)


if __name__ == "__main__":
    try:
        model = OnnxModel(sys.argv[1])
        answer = {"inputs": model.inputs, "ranges": model.ranges}
        print(json.dumps(answer | {"outputs": model.run(json.load(sys.stdin)).tolist()}))
    except Exception as error:  # onnxruntime's have no narrower base
        print(json.dumps({"error": str(error)}))
