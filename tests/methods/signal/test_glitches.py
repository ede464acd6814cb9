"""The glitch detector's loop for ordinary samples, against the full one, which judges a lone sample."""

import numpy as np
import pytest

from spanwatch.methods.signal import glitches
from spanwatch.methods.signal.glitches import GlitchDetector, Limits
from tests.signals import Bridge, random_trucks

LIMITS = Limits(-2000, 2000, 20, 10, 500, 250.5, 100, 400, 1000, 500, 100)


def judged(samples, length):
    detector, verdicts = GlitchDetector(LIMITS, np.empty(0)), []
    for end in range(length, len(samples) + 1, length):
        count, _ = detector.judge(samples[len(verdicts) : end], end == len(samples))
        verdicts += detector.verdicts[:count].tolist()
    return verdicts, detector.state.tobytes()


@pytest.mark.parametrize(("noise_mpa", "places"), [(0.2, 6), (0.2, 0), (0.5, 0), (4, 1)])
def test_a_block_is_judged_to_the_bit_as_its_samples_are_one_by_one(noise_mpa, places):
    rng = np.random.default_rng(0)
    bridge = Bridge(noise_mpa=noise_mpa)
    stress = bridge.stress_mpa(random_trucks(20_000, 300, rng), 300, 50, rng).round(places)
    stress[[1000, 1200]] += 150
    stress[[2000, 2500, 2501]] = np.nan
    stress[3000:4500] = stress[3000]
    stress[5000] = 1e5
    stress[7000:] += 600
    verdicts, state = judged(stress, 1)
    assert {glitches.SPIKE, glitches.STUCK, glitches.OUT_OF_RANGE, glitches.RESETTLED} <= set(verdicts)
    assert judged(stress, 20) == judged(stress, len(stress)) == (verdicts, state)
