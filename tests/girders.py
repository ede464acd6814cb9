"""A simulated steel bridge whose true stresses are the structural model's, with imperfect sensors."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from models.finite_strips import Surface
from spanwatch.base.times import DAY_NS, HOUR_NS, SECOND_NS
from spanwatch.demo.traffic import br381
from spanwatch.engine.stream.frames import Frame
from spanwatch.methods.structure.composite import CompositeDeck, PlateGirder
from spanwatch.methods.structure.influence import InfluenceLine
from spanwatch.methods.traffic.crossing import Crossing
from tests.stations import START_NS

EXAMPLE = CompositeDeck(25, 4, 3.0, 1.1, 200, 25, PlateGirder(1000, 12, 300, 20, 400, 30), barriers=True)
BRIDGE = """
[bridge]
span_m = 25
girders = 4
spacing_m = 3.0
overhang_m = 1.1
deck_mm = 200
fck_mpa = 25
girder.web_height_mm = 1000
girder.web_mm = 12
girder.top_width_mm = 300
girder.top_mm = 20
girder.bottom_width_mm = 400
girder.bottom_mm = 30
"""
LANES_M, RATE_HZ = (-2.4, 1.2), 20
WANDER_M = np.linspace(-0.75, 0.75, 13)


def girder_toml(
    station="",
    wim="",
    bridge="barriers = true",
    lane="",
    effect="",
    channel="",
    detail="",
    more="",
    gauges=2,
    girders=3,
):
    """The gauges S1 and S2 calibrate G1 and G2. D1 is on S1, V1 on G1, and V3 on G3, which has no gauge."""
    text = f'[station]\nid = "test"\n{station}\n[wim]\n{wim}\n{BRIDGE}\n{bridge}\n'
    for number, offset_m in enumerate(LANES_M, 1):
        text += f"[[lane]]\nname = {number}\noffset_m = {offset_m}\n{lane}\n"
    for number in range(1, girders + 1):
        text += f'[[effect]]\nname = "G{number}"\ngirder = {number}\n{effect}\n'
        if number <= gauges:
            text += f'channel = "S{number}"\n[[channel]]\nname = "S{number}"\nrate_hz = {RATE_HZ}\n'
            text += f'unit = "MPa"\ngate_mpa = 1\n{channel}\n'
    sources = {"D1": 'channel = "S1"'} if gauges else {}
    sources |= {f"V{number}": f'effect = "G{number}"' for number in (1, 3) if number <= girders}
    for name, source in sources.items():
        text += f'[[detail]]\nname = "{name}"\n{source}\ncurve = "aashto-lrfd/C"\n{detail}\n'
    return text + more


@cache
def true_lines(girder, offsets_m, deck=EXAMPLE, points=101):
    positions_m = np.linspace(0, deck.span_m, points)
    lines = Surface(deck).lines(np.full(len(offsets_m), girder), np.array(offsets_m), positions_m)
    return [InfluenceLine(positions_m, line) for line in lines]


@dataclass
class Site:
    """Trucks wander by 0.25 m and bounce by 5 %. The scale misses 1 % of them, and errs by 3 % in the speed,
    6 % in the truck, a further 10 % in each axle, and 2 % either way with the time of day."""

    seed: int = 0
    trucks_per_day: float = 3655
    distance_m: float = 0.0
    clock_offset_s: float = 0.0
    stress: tuple = (1.25, 1.25)
    """At each gauge, over the static stress."""
    scale: float = 1.0
    error: float = 1.0
    """Multiplies all those errors."""

    def hour(self, number):
        """The scale's records, and the gauges' frame."""
        rng, start_ns, error = (
            np.random.default_rng([self.seed, number]),
            START_NS + number * HOUR_NS,
            self.error,
        )
        true = br381(start_ns + 30 * SECOND_NS, HOUR_NS - 60 * SECOND_NS, self.trucks_per_day, rng)
        count, is_left = len(true), true.ways == "/2"
        wander = np.rint(rng.normal(6, 2 * error, count)).clip(0, 12).astype(np.int64) + 13 * is_left
        bounce, stress_mpa = rng.lognormal(0, 0.05 * error, count), {}
        offsets_m = tuple(np.add.outer(LANES_M, WANDER_M).ravel())
        for girder, factor in enumerate(self.stress, 1):
            lines = true_lines(girder, offsets_m, points=41)
            history = Crossing(
                lines[0], true, factor * bounce, np.zeros(count, bool), lines, wander
            ).history()
            at_s = np.arange(3600 * RATE_HZ) / RATE_HZ
            signal = np.interp(
                at_s, (history.times_ns - start_ns) / SECOND_NS, history.values, left=0, right=0
            )
            stress_mpa[f"S{girder}"] = 300 + signal + rng.normal(0, 0.02 + 0.08 * error, len(at_s))
        warmth = 1 + 0.02 * error * np.sin(2 * np.pi * (true.times_ns % DAY_NS) / DAY_NS)
        by_truck = self.scale * warmth * rng.lognormal(0, 0.06 * error, count)
        by_axle = rng.lognormal(0, 0.1 * error, len(true.axles_kn))
        weighed = replace(
            true,
            times_ns=true.times_ns - (self.distance_m / true.speeds_m_s * 1000).astype(np.int64) * 10**6,
            speeds_kmh=true.speeds_kmh * rng.lognormal(0, 0.03 * error, count),
            stated_gross_kn=np.full(count, np.nan),
            axles_kn=true.axles_kn * np.repeat(by_truck, true.axle_counts) * by_axle,
        )
        frame = Frame(start_ns + round(self.clock_offset_s * RATE_HZ) * SECOND_NS // RATE_HZ, stress_mpa)
        return weighed[rng.random(count) >= 0.01 * error].in_time_order(), frame

    def replay(self, engine, hours, gauges=("S1", "S2")):
        """An hour at a time, as from logs."""
        for number in hours:
            vehicles, frame = self.hour(number)
            engine.sources.note_logs_read_until(frame.time_ns)
            engine.sources.weigh_in_order(vehicles)
            if gauges:
                engine.sources.feed(replace(frame, channels={name: frame.channels[name] for name in gauges}))

    def messages(self, hours, frame_s=10):
        """Frames and records, each with the time at which it would come."""
        messages = []
        for vehicles, frame in map(self.hour, hours):
            messages += [(record.time_ns, record) for record in vehicles.records()]
            for at_s in range(0, 3600, frame_s):
                part = slice(at_s * RATE_HZ, (at_s + frame_s) * RATE_HZ)
                channels = {name: values[part] for name, values in frame.channels.items()}
                sent_s = at_s + frame_s - self.clock_offset_s
                messages.append(
                    (frame.time_ns + sent_s * 1e9, Frame(frame.time_ns + at_s * SECOND_NS, channels))
                )
        return [
            ((time_ns - START_NS) / 1e9, what) for time_ns, what in sorted(messages, key=lambda one: one[0])
        ]


def deliver(station, messages):
    for _, message in messages:
        if isinstance(message, Frame):
            station.engine.sources.feed(Frame(message.time_ns, dict(message.channels)))
        else:
            station.weigh(message)
    return station


def trucks_until_the_alert(engine, site, first_hour):
    """Of those that the scale accepted, however few were paired."""
    weighed_ns = []
    for number in range(first_hour, first_hour + 48):
        site.replay(engine, [number])
        vehicles = site.hour(number)[0]
        weighed_ns += vehicles.times_ns[vehicles.gross_kn > 62].tolist()
        for (kind, _), alert in engine.alerts.open.items():
            if kind == "calibration":
                return int(np.searchsorted(weighed_ns, alert.time_ns, "right"))
    return len(weighed_ns)
