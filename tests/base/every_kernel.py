"""Work that calls every kernel, and prints its results to the last bit.

`python -m tests.base.every_kernel at_first_use` hides the built module, and also lists the kernels it missed.
"""

import json
import sys
import tempfile
from pathlib import Path

import numpy as np


def results(folder):
    import spanwatch
    from spanwatch.methods.condition.forecast import Ageing, ConditionHistory, Observation
    from spanwatch.methods.fatigue.counter import Stream
    from spanwatch.methods.rates.changes import find_changes
    from spanwatch.methods.structure.cracked_section import CrackedSection
    from spanwatch.methods.structure.layered_beam import LayeredBeam
    from tests.calibration.lives import Life
    from tests.signals import Bridge, random_trucks
    from tests.store import record

    rng = np.random.default_rng(5)
    bridge = Bridge().stress_mpa(random_trucks(20_000, 1800, rng), 1800, 100, rng)
    for signal, gate in ((rng.normal(0, 20, 50_000), 0.0), (bridge, 2.0)):
        counter = spanwatch.CycleCounter(gate, lowpass_hz=20, rate_hz=100)
        counter.feed(signal)
        yield from (*spanwatch.count_cycles(signal, gate), *counter.histogram())

    (loops := Stream(1.0)).feed_loops(bridge, np.array([0, 70_000]))
    yield loops.total().range_sums

    bridge[[5000, 9000]] += 900
    bridge[60_000:] += 80
    bridge[90_000:93_000] = bridge[90_000]
    times = np.datetime_as_string(
        np.datetime64("2026-03-01") + np.arange(len(bridge)) * np.timedelta64(10, "ms")
    )
    (folder / "log.csv").write_text("time,S\n" + "".join(map("{}Z,{:.3f}\n".format, times, bridge)))
    (folder / "trucks.csv").write_text("time,axles_kn,spacings_m\n0,60 100,5\n1,80 70,3\n90,50 90 90,4 1.3\n")
    (config := folder / "replay.toml").write_text(CONFIG)
    with record.clock_at(0):
        yield record.run(config, "replay {0} {0.parent}/log.csv")
        yield record.run(config, "replay {0} {0.parent}/trucks.csv")
        yield record.run(config, "traffic {0.parent}/trucks.csv")
    config = record.write(folder)
    with record.clock_at(record.STOPPED + 2):
        yield record.run(config, "status {}")

    days = Life("", 20_000, 30, 500, change_day=40, count_after=2, is_gappy=True).days(90, rng)
    yield from find_changes(days, 0.2)

    seen = Observation(12.5, np.array([0.1, 0.6, 0.3, 0.01, 0.01]))
    history = ConditionHistory(Ageing([0.1] * 4, [0.3] * 4), np.eye(5)[0], [seen])
    yield history.probabilities([0, 5, 10, 40])
    yield from CrackedSection([(2.0, 0.2), (0.4, 1.6)], [(0.006, 1.7, 7.0)], 1.5, 1.5).plane([0.5, 2.0, 4.0])
    beam = LayeredBeam(
        span_m=3.0,
        width_m=0.15,
        height_m=0.25,
        depth_m=0.22,
        bars_m2=235e-6,
        yield_mpa=550,
        strength_mpa=31.0,
    )
    yield from (beam.bending_capacity(), beam.shear_capacity(), beam.deflection_m(20.0))


CONFIG = """
station = {id = "test", recording = "sample", repeats_per_day = 10, opened = 2000-01-01}
channel = [{name = "S", rate_hz = 100, unit = "MPa", gate_mpa = 2, lowpass_hz = 20, remove_drift = true}]
effect = [{name = "M", spans_m = [30]}]
detail = [{name = "weld", channel = "S", curve = "en1993-1-9:2005/71", overstress_mpa = 150}]
"""

if __name__ == "__main__":
    if hides := sys.argv[1] == "at_first_use":
        sys.modules["spanwatch.base._built_kernels"] = None
    from spanwatch.base import compiler, kernels

    with tempfile.TemporaryDirectory() as name:
        found = list(results(Path(name)))
    every = compiler.exported_kernels() if hides else []
    missed = [kernel.__name__ for kernel in every if not kernel.signatures]
    json.dump([kernels.COMPILED, missed, found], sys.stdout, default=lambda array: array.tolist())
