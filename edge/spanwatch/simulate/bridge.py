"""A simulated bridge: its vehicles, and what its sensors read while those same vehicles cross."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from spanwatch.numeric import Floats
from spanwatch.station import config
from spanwatch.station.frames import Frame
from spanwatch.station.times import DAY_NS, DAY_S, HOUR_NS, SECOND_NS
from spanwatch.station.weighing.loading import Loading
from spanwatch.traffic.codes import FATIGUE_TRUCKS, truck_effect
from spanwatch.traffic.crossing import History, exits_ns
from spanwatch.traffic.vehicles import Vehicles

_USUAL_EFFECT = config.Effect(name="simulated", spans_m=[30.0])
_USUAL_MPA = 30.0  # under Eurocode's fatigue truck
_NOISE_MPA = 0.05
_THERMAL_SWING_MPA = 10.0
_MEAN_DEGC, _SWING_DEGC = 15.0, 10.0


Traffic = Callable[[int, int], Vehicles]
"""Gives the vehicles of a start and a length, which is at most an hour."""


class Stretch(NamedTuple):
    """Some seconds of a station's data."""

    until_ns: int
    vehicles: Vehicles
    frames: list[Frame]
    """One for each rate."""


class Bridge:
    """Every gauge reads the stress of the first detail that has an effect, or else that of a 30 m span."""

    def __init__(self, whole: config.Config, rng: np.random.Generator) -> None:
        detail = next((detail for detail in whole.details if detail.effect), None)
        self._loading = Loading(whole.effect_named(detail.effect) if detail else _USUAL_EFFECT, whole)
        usual = _USUAL_MPA / truck_effect(self._loading.line, FATIGUE_TRUCKS["flm3"])
        self._mpa_per_unit = detail.mpa_per_unit if detail else usual
        self._channels = whole.channels
        self._rates_hz = list(dict.fromkeys(channel.rate_hz for channel in whole.channels))
        self._noise = dict(zip((c.name for c in whole.channels), rng.spawn(len(whole.channels)), strict=True))

    def live(self, traffic: Traffic, start_ns: int, end_ns: int, step_ns: int) -> Iterator[Stretch]:
        vehicles = Vehicles()
        for hour_ns in range(start_ns, end_ns, HOUR_NS):
            hour_end_ns = min(hour_ns + HOUR_NS, end_ns)
            on_bridge = vehicles[exits_ns(vehicles, self._loading.line.length_m) > hour_ns]
            vehicles = Vehicles.joined([on_bridge, traffic(hour_ns, hour_end_ns - hour_ns)])
            crossing = self._loading.crossing(vehicles)
            history = (
                crossing.history()
                if self._rates_hz and len(vehicles)
                else History(np.array([0]), np.zeros(1))
            )
            for from_ns in range(hour_ns, hour_end_ns, step_ns):
                until_ns = min(from_ns + step_ns, hour_end_ns)
                first, end = vehicles.times_ns.searchsorted([from_ns, until_ns])
                frames = (
                    self._frame(history, rate_hz, start_ns, from_ns, until_ns) for rate_hz in self._rates_hz
                )
                yield Stretch(until_ns, vehicles[first:end], [frame for frame in frames if frame])

    def _frame(
        self, history: History, rate_hz: float, start_ns: int, from_ns: int, until_ns: int
    ) -> Frame | None:
        first, end = (
            math.ceil(round((ns - start_ns) / SECOND_NS * rate_hz, 6)) for ns in (from_ns, until_ns)
        )
        if first == end:
            return None
        since_s = np.arange(first, end) / rate_hz
        effect = np.interp(
            since_s, (history.times_ns - start_ns) / SECOND_NS, history.values, left=0, right=0
        )
        stress_mpa, day_s = self._mpa_per_unit * effect, since_s + start_ns % DAY_NS / SECOND_NS
        raw = {c.name: self._raw(c, stress_mpa, day_s) for c in self._channels if c.rate_hz == rate_hz}
        return Frame(start_ns + round(first * SECOND_NS / rate_hz), raw)

    def _raw(self, channel: config.Channel, stress_mpa: Floats, day_s: Floats) -> Floats:
        """A gauge feels the day's warmth only as far as the station is set up to take it out."""
        warming_degc = daily_swing(day_s, _SWING_DEGC)
        noise = self._noise[channel.name].normal(0, 1, len(day_s))
        if channel.is_temperature:
            return np.asarray((_MEAN_DEGC + warming_degc + 0.02 * noise) / channel.factor)
        thermal_mpa = warming_degc * (channel.temperature_mpa_per_degc or 0)
        if channel.remove_drift:
            thermal_mpa += daily_swing(day_s, _THERMAL_SWING_MPA)
        return np.asarray((stress_mpa + thermal_mpa + _NOISE_MPA * noise) / channel.factor)


def daily_swing(times_s: Floats, swing: float) -> Floats:
    """Lowest at midnight."""
    return -swing / 2 * np.cos(2 * np.pi * times_s / DAY_S)
