"""An ONNX model in place of a structural analysis: what it is asked, and when its answer is believed."""

import json
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.errors import InputError
from spanwatch.methods.structure.composite import CompositeDeck, under_fatigue_truck

SHIPPED = Path(__file__).with_name("girders.onnx")

_LARGEST_MB = 50
_MOST_POINTS = 501

Ranges = Mapping[str, Sequence[float]]
"""The lowest and highest value of each figure, or of a ratio that is written as "a / b"."""


class Answer(NamedTuple):
    """What an ONNX model returned, before it is checked."""

    inputs: list[str]
    """The names of the inputs that the model took."""
    ranges: str | None
    """The ranges in which it is valid, as JSON from its metadata."""
    outputs: list[list[float]]


Ask = Callable[[Path, dict[str, list[float]]], Answer]
"""Runs a model on columns of figures. It raises `UnavailableError` if onnxruntime does not work."""


class Prediction(NamedTuple):
    """The surrogate's influence lines of stress at midspan."""

    lines: Floats
    """MPa for each kN of an axle at evenly spaced places, for each girder and each offset."""
    is_checked: bool
    """Whether the model states its ranges."""
    inputs: list[str]


def predict(ask: Ask, model: Path, deck: CompositeDeck, offsets_m: Sequence[float]) -> Prediction:
    """Each girder's influence line for a truck at each offset.

    Raises InputError outside the model's ranges.
    """
    girders, offsets = np.meshgrid(np.arange(1.0, deck.girders + 1), offsets_m, indexing="ij")
    columns = {name: [figure] * girders.size for name, figure in deck.figures().items()}
    columns |= {"girder": girders.ravel().tolist(), "offset_m": offsets.ravel().tolist()}
    answer = ask(model, columns)
    ranges = _ranges(answer.ranges, columns, model)
    rows = (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))
    if problems := dict.fromkeys(problem for row in rows for problem in outside(row, ranges)):
        raise InputError(
            f"the bridge lies outside the surrogate's ranges, so it gives no stress: {'; '.join(problems)}"
        )
    lines = np.array(answer.outputs, np.float64)
    if lines.shape[1] == 1:  # the stress under the fatigue truck, to which a beam's line is fitted
        triangle = np.array([0.0, 1.0, 0.0])
        lines = lines * triangle / under_fatigue_truck(triangle, deck.span_m)
    if not 3 <= lines.shape[1] <= _MOST_POINTS or np.abs(lines[:, [0, -1]]).max() > np.abs(lines).max() / 5:
        raise InputError(
            f"{model}: its output must be one stress, or a line of 3 to {_MOST_POINTS} that is zero at the "
            f"supports. It gave {len(answer.outputs[0])}"
        )
    bare_mpa = 1e6 * deck.span_m / 4 / deck.girder.bottom_modulus_mm3(0)
    if not bare_mpa / deck.girders / 10 < np.abs(lines).max() < 3 * bare_mpa:
        raise InputError(
            f"{model}: its output must be in MPa for each kN. An axle gives up to {np.abs(lines).max():g}, "
            f"where one bare girder would have {bare_mpa:.3g}"
        )
    return Prediction(lines.reshape(*girders.shape, -1), bool(ranges), answer.inputs)


def model_bytes(model: Path) -> bytes:
    """The contents of a model's file. Raises InputError if it is missing, unreadable or too large."""
    try:
        if model.is_file() and model.stat().st_size <= _LARGEST_MB * 1e6:
            return model.read_bytes()
    except OSError as error:
        raise InputError(f"{model}: it cannot be read ({error.strerror})") from None
    raise InputError(f"{model}: it must be an ONNX file of up to {_LARGEST_MB} MB, and there is none")


def outside(figures: Mapping[str, float], ranges: Ranges) -> Iterator[str]:
    """A phrase for each figure or ratio that lies outside its range."""
    for name, (low, high) in ranges.items():
        over, *under = (figures[part.strip()] for part in name.split("/"))
        value = over / math.prod(under) if all(under) else math.inf
        if not low - 1e-9 * abs(low) <= value <= high + 1e-9 * abs(high):
            yield f"{name} is {value:.5g}, and it knows {low:g} to {high:g}"


def _ranges(text: str | None, known: Mapping[str, object], model: Path) -> Ranges:
    try:
        ranges = {name: (float(low), float(high)) for name, (low, high) in json.loads(text or "{}").items()}
        if all(part.strip() in known for name in ranges for part in name.split("/")):
            return ranges
    except (ValueError, TypeError, AttributeError, RecursionError):
        pass
    raise InputError(
        f'{model}: write "ranges" in its metadata as JSON such as {{"span_m": [15, 60]}}, '
        f"with these names: {', '.join(known)}"
    )
