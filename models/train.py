"""`make model`: generate bridges, train the surrogate, export it, and evaluate the exported file."""

import json
import sys
import warnings
from collections.abc import Sequence
from itertools import islice
from pathlib import Path

import ndonnx
import numpy as np
import onnx
from sklearn.decomposition import TruncatedSVD
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPRegressor
from sklearn.preprocessing import StandardScaler
from spox.opset.ai.onnx import v21 as operators
from threadpoolctl import threadpool_limits

from models import evaluate
from models.bridges import RANGES, random_bridges
from models.features import INPUTS, features
from models.finite_strips import Surface
from spanwatch.base.arrays import Floats
from spanwatch.methods.structure.composite import CompositeDeck
from spanwatch.methods.structure.surrogate import SHIPPED

SEED = 2020
BRIDGES, HELD_OUT, EPOCHS = 30_000, 3000, 150

_ROWS_PER_BRIDGE = 24
_POINTS = 41
_SHAPES = 6
_LAYERS = 128, 128, 128
_STAGES = 25


@threadpool_limits.wrap(1)  # more threads would sum in another order
def train(path: Path, bridges: int, epochs: int) -> None:
    """Train a surrogate on this number of random bridges, and write it to `path`."""
    rng = np.random.default_rng(SEED)
    rows = [_rows(deck, rng) for deck in islice(random_bridges(rng), bridges)]
    table, lines, weights = map(np.concatenate, zip(*rows, strict=True))
    seen, alone_mpa = features(dict(zip(INPUTS, table.T, strict=True)), np)
    # Every line is a sum of a few shapes, so the network gives only their sizes.
    scaler, shapes = StandardScaler(), TruncatedSVD(_SHAPES, random_state=SEED)
    inputs = scaler.fit_transform(seen).astype(np.float32)
    sizes = shapes.fit_transform(lines / alone_mpa[:, None]).astype(np.float32)
    weights *= alone_mpa**2
    network = MLPRegressor(
        hidden_layer_sizes=_LAYERS, activation="tanh", alpha=0, batch_size=512, warm_start=True
    )
    network.set_params(random_state=np.random.RandomState(SEED), tol=0, n_iter_no_change=epochs + 1)
    for rate in np.geomspace(2e-3, 1e-5, min(_STAGES, epochs)):
        network.set_params(learning_rate_init=rate, max_iter=max(epochs // _STAGES, 1))
        with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):  # each stage is cut short
            network.fit(inputs, sizes, (weights / weights.mean()).astype(np.float32))
        print(f"loss {network.loss_:.3g} at the rate {rate:.2g}", file=sys.stderr)
    layers = list(zip(network.coefs_, network.intercepts_, strict=True))
    first, first_bias = layers[0]
    layers[0] = first / scaler.scale_[:, None], first_bias - scaler.mean_ / scaler.scale_ @ first
    _export(layers, shapes.components_, path)


def _rows(deck: CompositeDeck, rng: np.random.Generator) -> tuple[Floats, Floats, Floats]:
    """Inputs, lines and weights. Girders near the truck come more often, as do trucks in the outer lane."""
    reach_m = deck.farthest_offset_m
    offsets_m = np.clip(reach_m * rng.uniform(-1.08, 1.08, _ROWS_PER_BRIDGE), -reach_m, reach_m)
    offsets_m[:4] = deck.outer_lane_m
    nearby = offsets_m / deck.spacing_m + (deck.girders + 1) / 2 + rng.normal(0, 1, _ROWS_PER_BRIDGE)
    girders = np.rint(nearby).clip(1, deck.girders).astype(np.int64)
    girders[:2], girders[-8:] = (1, 2), rng.integers(1, deck.girders, 8, endpoint=True)
    lines = Surface(deck).lines(girders, offsets_m, np.linspace(0, deck.span_m, _POINTS))
    given = deck.figures() | {"girder": girders, "offset_m": offsets_m}
    table = np.array(np.broadcast_arrays(*(given[name] for name in INPUTS))).T
    return table, lines, np.full(_ROWS_PER_BRIDGE, lines[:2].max() ** -2)


def _export(layers: Sequence[tuple[Floats, Floats]], shapes: Floats, path: Path) -> None:
    """Write the features, the network and its shapes as one ONNX graph, with the ranges as metadata."""
    given = {name: ndonnx.argument(shape=("rows",), dtype=ndonnx.float32) for name in INPUTS}
    values, alone_mpa = features(given, ndonnx)
    for number, (weights, bias) in enumerate(layers, 1):
        values = _times(values, weights) + bias.astype(np.float32)
        values = ndonnx.tanh(values) if number < len(layers) else values
    lines = _times(values * alone_mpa[:, None], shapes)
    model = ndonnx.build(given, {"mpa_per_kn": lines})
    onnx.helper.set_model_props(model, {"ranges": json.dumps(RANGES)})
    onnx.save(model, path)


def _times(rows: ndonnx.Array, matrix: Floats) -> ndonnx.Array:
    """The matrix product, as one operator. ndonnx's own carries 29 kB of special cases."""
    return ndonnx.asarray(operators.matmul(rows.unwrap_spox(), operators.const(matrix.astype(np.float32))))


if __name__ == "__main__":
    train(SHIPPED, BRIDGES, EPOCHS)
    print(evaluate.table(evaluate.errors(SHIPPED, HELD_OUT, np.random.default_rng(SEED + 1))))
