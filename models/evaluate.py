"""An exported surrogate against the structural model, on bridges that it has not seen."""

from itertools import islice
from pathlib import Path

import numpy as np

from models.bridges import random_bridges
from models.finite_strips import Surface
from spanwatch.base.arrays import Floats
from spanwatch.methods.structure.composite import under_fatigue_truck
from spanwatch.methods.structure.onnx_model import OnnxModel
from spanwatch.methods.structure.surrogate import Answer, Ask, predict

WORST_GIRDER = "The worst girder under the outer lane"
ANY_LANE = "The worst girder under any lane"
ANY_GIRDER = "Any girder under any lane, as a share of the worst girder's stress"
ANY_AXLE = "Any ordinate of those lines, as a share of the highest"


def in_this_process(path: Path) -> Ask:
    """A way to run the model without the child process that a station uses."""
    model = OnnxModel(str(path))
    return lambda _, columns: Answer(model.inputs, model.ranges, model.run(columns).tolist())


def errors(path: Path, bridges: int, rng: np.random.Generator) -> dict[str, Floats]:
    """The surrogate's relative errors on random bridges.

    The first three kinds are of the stress under the fatigue truck.
    """
    ask, rows = in_this_process(path), []
    for deck in islice(random_bridges(rng), bridges):
        offsets_m = deck.outer_lane_m, deck.farthest_offset_m * rng.uniform(-1, 1)
        lines = predict(ask, path, deck, offsets_m).lines
        girders, positions_m = np.arange(deck.girders).repeat(2) + 1, np.linspace(0, deck.span_m, 401)
        true_lines = Surface(deck).lines(girders, np.tile(offsets_m, deck.girders), positions_m)
        true_lines = true_lines.reshape(deck.girders, 2, -1)
        stress, true = (
            np.apply_along_axis(under_fatigue_truck, 2, one, deck.span_m) for one in (lines, true_lines)
        )
        coarse_m = np.linspace(0, deck.span_m, lines.shape[2])
        between = np.array([np.interp(positions_m, coarse_m, line) for line in lines[:, 1]])
        rows.append(
            [
                *np.abs(stress.max(axis=0) / true.max(axis=0) - 1),
                np.abs(stress - true)[:, 1].max() / true[:, 1].max(),
                np.abs(between - true_lines[:, 1]).max() / true_lines[:, 1].max(),
            ]
        )
    return dict(zip((WORST_GIRDER, ANY_LANE, ANY_GIRDER, ANY_AXLE), np.transpose(rows), strict=True))


def table(found: dict[str, Floats]) -> str:
    """The errors as the Markdown table of the model card."""
    rows = ["| Error of | Mean | 99th percentile | Largest |", "|---|---|---|---|"]
    for what, sizes in found.items():
        figures = (
            f"{100 * figure:.2f} %" for figure in (sizes.mean(), np.quantile(sizes, 0.99), sizes.max())
        )
        rows.append(f"| {what} | {' | '.join(figures)} |")
    return "\n".join(rows)
