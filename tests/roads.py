"""Simulated weeks of a gauge under trucks, at a rate that is slow enough for quick tests."""

import numpy as np

from tests.stations import Bench, oracle, toml

DAY_S, SLOTS = 86400, 1440
"""Each minute may hold one truck."""
AGE_DAYS = 18262
"""From the opening to the first data, which begins on a Sunday."""


def road_toml(
    station="",
    detail="",
    more="",
    curve='"aashto-lrfd/D"',
    opened="opened = 1976-03-01",
    name="S",
    edit=("", ""),
):
    channel = "gate_mpa = 1\nscreen = false"
    text = toml(f"{opened}\n{station}", channel, f"overstress_mpa = 900\n{detail}", more, 4 / 60, curve=curve)
    return text.replace('"S"', f'"{name}"').replace(*edit)


def trucks(days, per_day=900, median_mpa=31, scatter=0.2, seed=0):
    """The stress. `per_day` and `median_mpa` are numbers, or functions of the time in days."""
    rng, day = np.random.default_rng(seed), np.arange(round(days * SLOTS)) / SLOTS
    per_day, median_mpa = (f(day) if callable(f) else f for f in (per_day, median_mpa))
    peaks = (rng.random(day.size) < per_day / SLOTS) * median_mpa * rng.lognormal(0, scatter, day.size)
    return np.outer(peaks, [0.3, 1, 0.7, 0]).ravel() + rng.normal(0, 0.05, 4 * day.size)


def step(day, before, after):
    return lambda days: np.where(days < day, before, after)


def daily_damage(per_day=900, median_mpa=31, scatter=0.2):
    """The true mean on AASHTO's category D."""
    return per_day * median_mpa**3 * np.exp(4.5 * scatter**2) / 7.21e11


def counted_damage(stress):
    ranges, cycles = oracle(stress, 1.0)
    return float(cycles @ ranges**3) / 7.21e11


class Road(Bench):
    def __init__(self, **settings):
        super().__init__(road_toml, **settings)

    def drive(self, stress, first_day=0, last_day=None, name="S"):
        """Feed the part of a signal between two of its days."""
        first, last = (None if day is None else round(4 * SLOTS * day) for day in (first_day, last_day))
        return self.feed(first_day * DAY_S, stress[first:last], name).finish()

    def daily(self, column):
        return np.array(
            [value for (value,) in self.rows(f"SELECT {column} FROM ratings WHERE NOT provisional")]
        )

    @property
    def urgency(self):
        return self.status["verdict"]["urgency"]

    @property
    def codes(self):
        status = self.status
        return {one["code"] for one in [*status["verdict"]["reasons"], *status["coded_notes"]]}
