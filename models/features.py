"""What the network sees of a bridge, a girder and a lane.

Beam theory gives the size of the stress, so the network has only to learn how the deck shares the load.
That depends on ratios of stiffness and on where the wheels stand. The same code runs on numpy and builds the
ONNX graph, with `xp` as either's array namespace.
"""

from collections.abc import Mapping
from typing import Any

from spanwatch.methods.codes.aashto_lrfd import CONCRETE_MODULUS_COEFFICIENT, TRACK_M

_STEEL_MODULUS_GPA = 200

INPUTS = (
    *("span_m", "girders", "spacing_m", "overhang_m", "deck_mm", "fck_mpa", "barriers"),
    *("web_height_mm", "web_mm", "top_width_mm", "top_mm", "bottom_width_mm", "bottom_mm"),
    *("girder", "offset_m"),
)


def features(given: Mapping[str, Any], xp: Any) -> tuple[Any, Any]:
    """A row of features, and the stress in a girder that bears 1 kN at midspan alone."""
    span_m, girders, spacing_m, overhang_m, deck_mm, fck_mpa, barriers = (given[name] for name in INPUTS[:7])
    height, web, top_width, top, bottom_width, bottom = (given[name] * 0.001 for name in INPUTS[7:13])
    slab, modular = deck_mm * 0.001, xp.sqrt(fck_mpa) * (CONCRETE_MODULUS_COEFFICIENT / _STEEL_MODULUS_GPA)

    # The composite section, with heights from the weld.
    slab_area, web_area = modular * spacing_m * slab, web * height
    top_area, bottom_area = top_width * top, bottom_width * bottom
    parts = [
        (slab_area, slab, height + top + slab * 0.5),
        (top_area, top, height + top * 0.5),
        (web_area, height, height * 0.5),
        (bottom_area, bottom, bottom * -0.5),
    ]
    area = sum(part for part, _, _ in parts)
    centroid = sum(part * centre for part, _, centre in parts) / area
    inertia = sum(
        part * (depth * depth / 12 + (centre - centroid) * (centre - centroid))
        for part, depth, centre in parts
    )

    # The deck is symmetric, so every girder is seen from its nearer edge.
    place = given["girder"] - (girders + 1) * 0.5
    side = 1 - 2 * xp.astype(place > 0, place.dtype)
    place, lane = place * side, given["offset_m"] * side / spacing_m
    outermost, overhang = (girders - 1) * 0.5, overhang_m / spacing_m
    wheels = [lane - place + half / spacing_m for half in (-TRACK_M / 2, TRACK_M / 2)]

    slab_rigidity = modular * slab * slab * slab
    ratios = [
        inertia / slab_rigidity * (spacing_m / span_m) ** 4 / spacing_m,
        modular / inertia,
        spacing_m / span_m,
        height / span_m,
        slab_area / area,
        bottom_area / web_area,
        bottom_width * bottom_width * bottom_area / inertia,
        web * web * web / slab_rigidity,
        slab,
        spacing_m,
        girders,
    ]
    distances = [lane - place, place + outermost, lane + outermost, outermost - lane]
    return xp.concat(
        [
            xp.log(xp.stack(ratios, axis=1)),
            xp.stack([barriers, overhang, centroid / height, *distances], axis=1),
            xp.exp(-xp.abs(xp.stack([*wheels, *distances[:2]], axis=1))),
            xp.tanh(xp.stack([distances[0], distances[2], distances[3]], axis=1)),
        ],
        axis=1,
    ), span_m * centroid / inertia * (1 / 4000)
