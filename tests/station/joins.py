"""The error of the joins of late samples. `python -m tests.station.joins` prints the manual's table."""

import numpy as np

from tests.station.test_backfill import ORDERS, SETTINGS, traffic
from tests.stations import Bench, oracle

RECORDS, SLOPES = 12, (3, 5)
CASES = {
    "Within the gap": (750, "shuffled", 50, 0),
    "Across the gap's start": (477.5, "shuffled", 50, 0),
    "Across the gap's end": (1077, "shuffled", 50, 0),
    "Within the gap, whose frames of 0.5 s come at random and are counted in 30 turns": (
        750,
        "all shuffled",
        5,
        30,
    ),
}
"""When the overload comes, the order, the samples in a frame, and the turns in which they are counted."""


def errors(seed, overload_s, order, size, turns):
    rng, station = np.random.default_rng(seed), Bench(**SETTINGS)
    stress, (start, end, last) = (
        traffic(seed, overload_s=overload_s + rng.uniform(-2, 2)),
        np.array([4800, 10800, 18000]) // size,
    )
    frames = [*range(start), *ORDERS[order](list(range(start, end)), list(range(end, last)), rng)]
    for number in frames:
        station.feed(number * size / 10, stress[number * size :][:size])
        if rng.random() < turns / len(frames):
            station.sort_late()
    counted, (ranges, counts) = (
        station.finish().engine.sources.channels["S"].total().histogram,
        oracle(stress, 2),
    )
    return [counted.cycles @ counted.ranges**slope / (counts @ ranges**slope) - 1 for slope in SLOPES]


if __name__ == "__main__":
    print("| The overload lies | Slope 3 | Slope 5 |\n|---|---|---|")
    for name, case in CASES.items():
        found = 100 * np.array([errors(seed, *case) for seed in range(RECORDS)]).T
        print(f"| {name} |", *(f"{one.min():+.2f} to {one.max():+.2f} % |" for one in found))
