"""Random, well-proportioned bridges, and the ranges that they fill."""

from collections.abc import Iterator

import numpy as np

from spanwatch.methods.structure.composite import CompositeDeck, PlateGirder
from spanwatch.methods.structure.surrogate import outside

RANGES = {
    "span_m": (15, 60),
    "girders": (3, 12),
    "spacing_m": (1.5, 4.5),
    "overhang_m": (0.4, 2.2),
    "width_m": (7, 24),
    "deck_mm": (150, 300),
    "fck_mpa": (20, 60),
    "web_height_mm": (450, 3000),
    "web_mm": (8, 30),
    "top_width_mm": (170, 800),
    "top_mm": (10, 55),
    "bottom_width_mm": (170, 1000),
    "bottom_mm": (12, 75),
    "overhang_m / spacing_m": (0.2, 0.6),
    "web_height_mm / span_m": (28, 65),
    "web_height_mm / web_mm": (40, 170),
    "web_height_mm / top_width_mm": (2, 7),
    "top_mm / web_mm": (1, 3),
    "bottom_width_mm / top_width_mm": (0.9, 2),
    "bottom_mm / top_mm": (0.9, 2.5),
}
_SHARE_WITH_BARRIERS = 0.65


def random_bridges(rng: np.random.Generator) -> Iterator[CompositeDeck]:
    """An endless stream of random bridges within `RANGES`."""

    def draw(name: str) -> float:
        """A value drawn evenly on a log scale, and now and then on a limit, where a network is weakest."""
        low, high = RANGES[name]
        return float(np.clip(low * (high / low) ** rng.uniform(-0.04, 1.04), low, high))

    while True:
        span_m, spacing_m = float(np.clip(rng.uniform(13, 66), *RANGES["span_m"])), draw("spacing_m")
        height_mm = span_m * draw("web_height_mm / span_m")
        web_mm = height_mm / draw("web_height_mm / web_mm")
        top_width_mm, top_mm = (
            height_mm / draw("web_height_mm / top_width_mm"),
            web_mm * draw("top_mm / web_mm"),
        )
        bottom = top_width_mm * draw("bottom_width_mm / top_width_mm"), top_mm * draw("bottom_mm / top_mm")
        deck = CompositeDeck(
            span_m,
            int(rng.integers(*RANGES["girders"], endpoint=True)),
            spacing_m,
            spacing_m * draw("overhang_m / spacing_m"),
            draw("deck_mm"),
            draw("fck_mpa"),
            PlateGirder(height_mm, web_mm, top_width_mm, top_mm, *bottom),
            bool(rng.random() < _SHARE_WITH_BARRIERS),
        )
        if not any(outside(deck.figures(), RANGES)):
            yield deck
