"""A simulated bridge: its vehicles, and what its sensors read while those same vehicles cross."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Floats
from spanwatch.base.times import DAY_NS, DAY_S, HOUR_NS, SECOND_NS
from spanwatch.config import ChannelConfig, Config, EffectConfig
from spanwatch.engine.sources.trucks.loading import Loading, lane_of
from spanwatch.engine.stream.frames import Frame
from spanwatch.methods.traffic.crossing import EffectHistory, exits_ns
from spanwatch.methods.traffic.load_models import FATIGUE_TRUCKS, truck_effect
from spanwatch.methods.traffic.vehicles import Vehicles

_USUAL_EFFECT = EffectConfig(name="simulated", spans_m=[30.0])
_USUAL_MPA = 30.0  # under Eurocode's fatigue truck
_NOISE_MPA = 0.05
_THERMAL_SWING_MPA = 10.0
_MEAN_DEGC, _SWING_DEGC = 15.0, 10.0


Traffic = Callable[[int, int], Vehicles]
"""A function of `start_ns` and `length_ns` that gives the vehicles of that period, of at most an hour."""


class SimulatedData(NamedTuple):
    """What a station's scale and gauges send in one step of the simulation."""

    until_ns: int
    vehicles: Vehicles
    frames: list[Frame]
    """One frame for each sample rate."""


class SimulatedBridge:
    """A bridge that turns traffic into the data of the configured scale and channels.

    A gauge reads the effect of its virtual gauge. Without one, it reads the stress of the first detail that
    has an effect, or else that of a 30 m span.
    """

    def __init__(self, config: Config, rng: np.random.Generator) -> None:
        detail = next((detail for detail in config.details if detail.effect), None)
        config.require_the_surrogate()
        loading = Loading(config.effect_named(detail.effect) if detail else _USUAL_EFFECT, config)
        usual = _USUAL_MPA / truck_effect(loading.line, FATIGUE_TRUCKS["flm3"])
        self._stresses: dict[str | None, tuple[Loading, float]] = {
            None: (loading, detail.mpa_per_unit(detail.stress_factor) if detail else usual)
        }
        self._stresses |= {e.channel: (Loading(e, config), 1.0) for e in config.effects if e.channel}
        self._length_m = max(loading.line.length_m for loading, _ in self._stresses.values())
        self._config = config
        self._channels = config.channels
        self._rates_hz = list(dict.fromkeys(channel.rate_hz for channel in config.channels))
        self._noise = dict(
            zip((c.name for c in config.channels), rng.spawn(len(config.channels)), strict=True)
        )

    def simulate(self, traffic: Traffic, start_ns: int, end_ns: int, step_ns: int) -> Iterator[SimulatedData]:
        """The data from `start_ns` to `end_ns`, in steps of `step_ns` and at most an hour."""
        vehicles = Vehicles()
        for hour_ns in range(start_ns, end_ns, HOUR_NS):
            hour_end_ns = min(hour_ns + HOUR_NS, end_ns)
            on_bridge = vehicles[exits_ns(vehicles, self._length_m) > hour_ns]
            vehicles = Vehicles.joined([on_bridge, traffic(hour_ns, hour_end_ns - hour_ns)])
            histories = {name: self._history(vehicles, *stress) for name, stress in self._stresses.items()}
            for from_ns in range(hour_ns, hour_end_ns, step_ns):
                until_ns = min(from_ns + step_ns, hour_end_ns)
                first, end = vehicles.times_ns.searchsorted([from_ns, until_ns])
                frames = (
                    self._frame(histories, rate_hz, start_ns, from_ns, until_ns) for rate_hz in self._rates_hz
                )
                yield SimulatedData(
                    until_ns, self._as_weighed(vehicles[first:end]), [frame for frame in frames if frame]
                )

    def _history(self, vehicles: Vehicles, loading: Loading, mpa_per_unit: float) -> EffectHistory:
        if not (self._rates_hz and len(vehicles)):
            return EffectHistory(np.array([0]), np.zeros(1))
        times_ns, values = loading.crossing(vehicles).history()
        impact = loading.usual_impact if loading.effect.is_virtual_gauge else 1
        return EffectHistory(times_ns, mpa_per_unit * impact * values)

    def _as_weighed(self, vehicles: Vehicles) -> Vehicles:
        """The vehicles with the times that the scale gives them, at its place and by its clock."""
        lanes = self._config.lanes
        numbers = (lane_of(way, lanes) for way in vehicles.ways.tolist())
        distances_m = np.array([0 if number is None else lanes[number].distance_m for number in numbers])
        earlier_ms = np.rint(1000 * (distances_m / vehicles.speeds_m_s + self._config.wim.clock_offset_s))
        return vehicles.at_times(vehicles.times_ns - earlier_ms.astype(np.int64) * 10**6).in_time_order()

    def _frame(
        self,
        histories: dict[str | None, EffectHistory],
        rate_hz: float,
        start_ns: int,
        from_ns: int,
        until_ns: int,
    ) -> Frame | None:
        """The samples from `from_ns` to `until_ns` of the channels at one rate. None if no sample is due."""
        first, end = (
            math.ceil(round((ns - start_ns) / SECOND_NS * rate_hz, 6)) for ns in (from_ns, until_ns)
        )
        if first == end:
            return None
        since_s = np.arange(first, end) / rate_hz
        stress_mpa = {
            name: np.interp(since_s, (times_ns - start_ns) / SECOND_NS, values, left=0, right=0)
            for name, (times_ns, values) in histories.items()
        }
        day_s, channels = (
            since_s + start_ns % DAY_NS / SECOND_NS,
            (c for c in self._channels if c.rate_hz == rate_hz),
        )
        raw = {c.name: self._raw(c, stress_mpa.get(c.name, stress_mpa[None]), day_s) for c in channels}
        return Frame(start_ns + round(first * SECOND_NS / rate_hz), raw)

    def _raw(self, channel: ChannelConfig, stress_mpa: Floats, day_s: Floats) -> Floats:
        """A channel's raw values, with noise and the thermal effects that it is configured to remove."""
        warming_degc = daily_swing(day_s, _SWING_DEGC)
        noise = self._noise[channel.name].normal(0, 1, len(day_s))
        if channel.is_temperature:
            return np.asarray((_MEAN_DEGC + warming_degc + 0.02 * noise) / channel.factor)
        thermal_mpa = warming_degc * (channel.temperature_mpa_per_degc or 0)
        if channel.remove_drift:
            thermal_mpa += daily_swing(day_s, _THERMAL_SWING_MPA)
        return np.asarray((stress_mpa + thermal_mpa + _NOISE_MPA * noise) / channel.factor)


def daily_swing(times_s: Floats, swing: float) -> Floats:
    """A daily cosine that spans `swing` from trough to peak, and is lowest at midnight."""
    return -swing / 2 * np.cos(2 * np.pi * times_s / DAY_S)
