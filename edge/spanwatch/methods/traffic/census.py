"""Counts of vehicles, by measure and key."""

from collections import Counter
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spanwatch.methods.traffic.groups import Groups, class_name
from spanwatch.methods.traffic.screening import VERDICTS, Screened

Census = Counter[tuple[str, str]]

GROSS_STEP_KN = 20
AXLE_STEP_KN = 10


def census(groups: Groups, screened: Screened) -> Census:
    """Count all records by verdict and lane, and the accepted ones by lane, class and weight."""
    counts, vehicles, accepted = Census(), screened.vehicles, screened.is_accepted

    def count(measure: str, values: NDArray[Any], name: Callable[[Any], str] = str) -> None:
        keys, sizes = np.unique(values, return_counts=True)
        counts.update({(measure, name(key)): n for key, n in zip(keys.tolist(), sizes.tolist(), strict=True)})

    count("verdict", screened.verdicts, VERDICTS.__getitem__)
    count("lane_records", vehicles.ways)
    if accepted.any():
        count("lane", vehicles.ways[accepted])
        count("class", groups.classes()[accepted], class_name)
        count("gross_kn", (vehicles.gross_kn[accepted] // GROSS_STEP_KN).astype(int) * GROSS_STEP_KN)
        axles_kn = vehicles.axles_kn[np.repeat(accepted, vehicles.axle_counts)]
        count("axle_kn", (axles_kn // AXLE_STEP_KN).astype(int) * AXLE_STEP_KN)
        counts.update({("skipped", rule): size for rule, size in screened.skipped.items()})
    return counts
