"""Counting speed against pyLife, typhoon-rainflow and rfcnt.

spanwatch's time includes making the counter and reading its histogram, which no peer is asked for.
Each peer gets the input type that it likes, prepared outside the timing, and its fastest settings
are found by trial. Times are by the wall clock, so typhoon-rainflow may use every core.
"""

import math
import time
from functools import partial

import numpy as np
import rfcnt
import typhoon
from pylife.stress import rainflow as pylife
from scipy import signal

import spanwatch
from tests.signals import Bridge, random_trucks

SAMPLES = 2_000_000
RATE_HZ = 200
LOWPASS_HZ = 20
GATE_MPA = 2.0
ROUNDS = 8


def results():
    rng = np.random.default_rng(1)
    noise = rng.normal(0, 20, SAMPLES)
    seconds = SAMPLES / RATE_HZ
    bridge = Bridge().stress_mpa(random_trucks(5000, seconds, rng), seconds, RATE_HZ, rng)
    blocks = list(bridge.reshape(-1, 200))
    _check_that_all_do_the_same_work(bridge)
    unit = "million samples/s"
    whole_noise, whole_bridge = _whole(noise, 0.0), _whole(bridge, GATE_MPA)
    ours = {("spanwatch", ""): partial(_spanwatch, [noise], 0.0)}
    rates = _race(ours | whole_noise)
    yield "Noise, no gate, from samples to bins", unit, None, dict(rates)
    yield "The same against pyLife", unit, 3, {name: rates[name] for name in ("spanwatch", "pyLife")}
    ours = {("spanwatch", ""): partial(_spanwatch, [bridge], GATE_MPA)}
    yield "Bridge-like signal with a gate, from samples to bins", unit, 20, _race(ours | whole_bridge)
    ours = {("spanwatch", ""): partial(_spanwatch, blocks, GATE_MPA)}
    yield "The same in blocks of 200", unit, 10, _race(ours | _streaming(blocks, GATE_MPA, filtered=False))
    ours = {("spanwatch", ""): partial(_spanwatch, blocks, GATE_MPA, lowpass_hz=LOWPASS_HZ, rate_hz=RATE_HZ)}
    yield (
        "Low-pass and count in blocks of 200",
        unit,
        10,
        _race(ours | _streaming(blocks, GATE_MPA, filtered=True)),
    )
    ours = {("spanwatch", ""): partial(spanwatch.count_cycles, noise)}
    yield "Noise, no gate, listing each cycle with count_cycles", unit, 2.5, _race(ours | whole_noise)


def _whole(stress, gate):
    single = stress.astype(np.float32)
    runners = {
        ("typhoon-rainflow", f"parallel {size}"): partial(typhoon.rainflow, single, None, size, gate)
        for size in (0.0, 1.0)
    }
    return runners | _streaming([stress], gate, filtered=False)


def _streaming(blocks, gate, *, filtered):
    """Runners by (peer, settings). typhoon-rainflow may round to 1 MPa, and rfcnt to 256 classes."""
    prefix = "sosfilt and " if filtered else ""
    source = _sosfilt if filtered else iter
    singles = [block.astype(np.float32) for block in blocks]
    reach = 1.5 * max(np.abs(block).max() for block in blocks)
    runners = {
        (f"{prefix}pyLife", kind.__name__): lambda kind=kind: _pylife(source(blocks), kind)
        for kind in (pylife.FourPointDetector, pylife.ThreePointDetector)
    }
    for size in (0.0, 1.0):
        runners[f"{prefix}typhoon-rainflow", size] = lambda size=size: _typhoon(source(singles), gate, size)
    for classes in (64, 256):
        runners[f"{prefix}rfcnt", classes] = lambda classes=classes: _rfcnt(
            source(blocks), gate, reach, classes
        )
    return runners


def _race(runners):
    """The best rate of each name. They take turns, so a busy moment of the machine favours none."""
    best_s = dict.fromkeys(runners, math.inf)
    for round_number in range(ROUNDS):
        leader_s = min(seconds for (name, _), seconds in best_s.items() if name != "spanwatch")
        for key, run in runners.items():
            is_contender = round_number == 0 or best_s[key] < 2.5 * leader_s
            for _ in range(3 * is_contender):  # in a row, so that caches and the allocator are warm
                start_s = time.perf_counter()
                run()
                best_s[key] = min(best_s[key], time.perf_counter() - start_s)
    rates = {}
    for (name, _), seconds in best_s.items():
        rates[name] = max(rates.get(name, 0), SAMPLES / seconds / 1e6)
    return rates


def _check_that_all_do_the_same_work(stress):
    """A peer that was called wrongly could be fast or slow for nothing."""
    ranges, _, counts = spanwatch.count_cycles(stress, GATE_MPA)
    expected = np.sum(ranges[counts == 1] ** 3)
    assert _spanwatch([stress], GATE_MPA)[1].sum() == counts.sum()
    recorder = _pylife([stress], pylife.FourPointDetector).recorder
    cycles = _typhoon([stress.astype(np.float32)], GATE_MPA, 0.0).to_dict()
    pairs = _rfcnt([stress], GATE_MPA, 100.0, 256).rp
    for cubes in (
        np.sum(np.abs(np.subtract(recorder.values_from, recorder.values_to)) ** 3),
        sum(count * abs(a - b) ** 3 for (a, b), count in cycles.items()),
        np.sum(pairs[:, 1] * pairs[:, 0] ** 3),
    ):
        assert abs(cubes / expected - 1) < 0.05, (cubes, expected)


def _spanwatch(blocks, gate, **settings):
    counter = spanwatch.CycleCounter(gate, **settings)
    for block in blocks:
        counter.feed(block)
    return counter.histogram()


def _pylife(blocks, kind):
    detector = kind(recorder=pylife.LoopValueRecorder())
    for block in blocks:
        detector.process(block)
    return detector


def _typhoon(blocks, gate, bin_size):
    context = typhoon.RainflowContext(bin_size=bin_size, threshold=gate)
    for block in blocks:
        context.process(block)
    return context


def _rfcnt(blocks, gate, reach, classes):
    counter = rfcnt.RFC(2 * reach / classes, class_count=classes, class_offset=-reach, hysteresis=gate)
    for block in blocks:
        counter.feed(block)
    return counter


def _sosfilt(blocks):
    sections = signal.butter(4, LOWPASS_HZ, fs=RATE_HZ, output="sos").astype(blocks[0].dtype)
    delays = signal.sosfilt_zi(sections).astype(blocks[0].dtype) * blocks[0][0]
    for block in blocks:
        filtered, delays = signal.sosfilt(sections, block, zi=delays)
        yield filtered
