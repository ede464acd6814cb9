"""A simulated gauge at the middle of a simple span, which owes nothing to the product's own load effects."""

from dataclasses import dataclass

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.times import DAY_S

_AXLE_SHARES = (0.15, 0.25, 0.2, 0.2, 0.2)
_AXLES_BEHIND_M = (0.0, 3.6, 9.4, 10.7, 12.0)


@dataclass(frozen=True)
class Truck:
    arrival_s: float
    gross_kn: float
    speed_m_s: float = 22.0


@dataclass(frozen=True)
class Bridge:
    span_m: float = 30.0
    mpa_per_knm: float = 0.014
    vibration_hz: float = 3.5
    vibration_share: float = 0.08
    noise_mpa: float = 0.2

    def stress_mpa(
        self, trucks: list[Truck], seconds: float, rate_hz: float, rng: np.random.Generator
    ) -> Floats:
        """Five-axle trucks on the influence line of the midspan moment, with vibration and noise."""
        stress = rng.normal(0, self.noise_mpa, round(seconds * rate_hz))
        for truck in trucks:
            crossing_s = (self.span_m + _AXLES_BEHIND_M[-1]) / truck.speed_m_s
            start = round(truck.arrival_s * rate_hz)
            part = stress[start : start + round(crossing_s * rate_hz) + 1]
            elapsed_s = np.arange(len(part)) / rate_hz
            axles_m = truck.speed_m_s * elapsed_s[:, None] - _AXLES_BEHIND_M
            ordinates_m = np.maximum(np.minimum(axles_m, self.span_m - axles_m), 0) / 2
            dynamic = 1 + self.vibration_share * np.sin(2 * np.pi * self.vibration_hz * elapsed_s)
            part += self.mpa_per_knm * truck.gross_kn * (ordinates_m @ _AXLE_SHARES) * dynamic
        return stress


def random_trucks(per_day: float, seconds: float, rng: np.random.Generator) -> list[Truck]:
    """Poisson arrivals of empty and laden trucks, each clear of the bridge before the time ends."""
    count = rng.poisson(per_day * seconds / DAY_S)
    gross_kn = np.where(rng.random(count) < 0.6, 400.0, 170.0) * rng.lognormal(0, 0.12, count)
    arrivals_s, speeds_m_s = rng.uniform(0, seconds - 5, count), rng.uniform(18, 25, count)
    return [Truck(*values) for values in zip(arrivals_s, gross_kn, speeds_m_s, strict=True)]
