"""The simulated station whose budget is measured, and its past."""

import json
import logging
from functools import lru_cache

import numpy as np

from spanwatch.base.times import DAY_NS, HOUR_NS, SECOND_NS, from_iso, iso
from spanwatch.engine.alerts import Event
from spanwatch.engine.changes import Changes, FatigueSnapshot
from spanwatch.engine.cycles.loads import HOURS_TYPE, DayLoad
from spanwatch.engine.cycles.periods import Hour, PeriodTotals
from spanwatch.engine.cycles.records import Gap, Trace
from spanwatch.engine.engine import Engine
from spanwatch.engine.sources.strain.tracing import LARGEST_KEPT
from spanwatch.engine.stream.frames import Frame
from spanwatch.methods.fatigue.counter import Stream
from spanwatch.mqtt.codec import encode_binary
from spanwatch.mqtt.subscription import Message
from spanwatch.station.stored import load_config
from spanwatch.station.writer import StationWriter
from spanwatch.store import counts, events, loads
from spanwatch.store.database import open_for_writing
from tests.girders import BRIDGE, LANES_M
from tests.signals import Bridge, random_trucks
from tests.stations import status_of

RATE_HZ, GATE_MPA, MPA_PER_MICROSTRAIN = 200, 2.0, 0.2
TODAY_NS = from_iso("2026-03-01T00:00Z")
CHANNEL = f"""
[[channel]]
name = "{{0}}"
rate_hz = {RATE_HZ}
unit = "microstrain"
youngs_modulus_mpa = 200000
gate_mpa = {GATE_MPA}
lowpass_hz = 20
remove_drift = true

[[detail]]
name = "weld-{{0}}"
channel = "{{0}}"
curve = "en1993-1-9:2005/71"
overstress_mpa = 150
"""


def names(channels):
    return [f"S{number}" for number in range(channels)]


def with_girders():
    """A scale, corrosion, and a virtual gauge on each of four girders, of which two are calibrated."""
    text = f'{BRIDGE}environment = "marine"\n'
    text += "".join(f"[[lane]]\nname = {n}\noffset_m = {offset_m}\n" for n, offset_m in enumerate(LANES_M, 1))
    for n in (1, 2, 3, 4):
        text += f'[[effect]]\nname = "G{n}"\ngirder = {n}\n' + f'channel = "S{n}"\n' * (n < 3)
        text += f'[[detail]]\nname = "weld-G{n}"\neffect = "G{n}"\ncurve = "aashto-lrfd/B"\n'
    return text


def configure(folder, channels, port=1, more=""):
    path = folder / "station.toml"
    heading = f'[station]\nid = "test"\nopened = 2016-01-01\n[broker]\nport = {port}\n'
    path.write_text(heading + "".join(map(CHANNEL.format, names(channels))) + more)
    return path


@lru_cache(2)
def stress_mpa(hour):
    """5,000 trucks a day."""
    rng = np.random.default_rng(hour)
    return Bridge().stress_mpa(random_trucks(5000, 3600, rng), 3600, RATE_HZ, rng)


def frame(time_ns, samples, channels, seed=0):
    """Each channel is at another place in the same simulated hour."""
    first, hour = time_ns * RATE_HZ // SECOND_NS, stress_mpa(seed)
    places = (np.arange(first, first + samples) + 4001 * np.arange(channels)[:, None]) % len(hour)
    return Frame(
        time_ns, dict(zip(names(channels), (hour[places] / MPA_PER_MICROSTRAIN).round(2), strict=True))
    )


def as_json(frame):
    channels = {name: values.tolist() for name, values in frame.channels.items()}
    return json.dumps({"time": iso(frame.time_ns), "channels": channels})


def live_ten_years(config_path):
    """Store them as the service would, with 20 gaps a day on each channel, and an overstress every day.

    To save time, a day whose hours will be rolled up anyway is stored as one hour, and the first channel's
    past is copied to the others. Each then gets its own load in every hour.
    """
    config, hours = load_config(config_path), []
    for hour in range(24):
        stream = Stream(GATE_MPA)
        stream.feed(stress_mpa.__wrapped__(hour))
        hours.append(PeriodTotals(stream.total(), 3600 * RATE_HZ, 3600.0))
    whole_day, sources = sum(hours, PeriodTotals()), [channel.name for channel in config.channels]
    with open_for_writing(config.database_path(config_path), "test") as db:
        engine = Engine(config)
        for channel in engine.sources.channels.values():
            state = channel.state
            state.counting.first_ns, state.counting.end_ns = TODAY_NS - 3653 * DAY_NS, TODAY_NS
            state.position.next_ns = TODAY_NS
        with db.atomic():
            counts.save(db, engine.take_changes())
        for day in range(3653):
            day_ns, changes = (
                TODAY_NS + (day - 3653) * DAY_NS,
                Changes(trace_quota_mb=config.station.trace_quota_mb),
            )
            tallies = enumerate(hours if day >= 3653 - 91 else [whole_day])
            changes.hours += [
                Hour("S0", 1, day_ns + n * HOUR_NS, tally, np.zeros(20)) for n, tally in tallies
            ]
            changes.gaps += [
                Gap("S0", day_ns + n * HOUR_NS, day_ns + n * HOUR_NS + 10**8, 1, 0.1, True) for n in range(20)
            ]
            for name in sources:
                changes.ratings.append(
                    FatigueSnapshot(
                        f"weld-{name}", day_ns, "en1993-1-9:2005/71", 1, 0.1, 0.2, 3.9, False, 48.1, day_ns
                    )
                )
            for seq, action in enumerate(("raised", "cleared"), 2 * day + 1):
                changes.events.append(
                    Event(seq, day_ns, "overstress", action, "weld-S0", "critical", "x" * 150, 160, 150)
                )
            traced = [(name, "largest") for name in sources] if day < LARGEST_KEPT else []
            changes.traces += [
                Trace(name, reason, day_ns, 160, day_ns, RATE_HZ, 0.2, np.zeros(8001))
                for name, reason in traced + [("S0", "overstress")] * (day % 3 > 0)  # nearly the whole quota
            ]
            with db.atomic():
                counts.save(db, changes)
        with db.atomic():
            _copy_past(db, sources[1:])
            _scatter_loads(db, sources, hours)
        events.mark_delivered(db, events.last_seq(db))


def _copy_past(db, sources):
    """Give these sources the periods and gaps of S0, in rows that alternate as they would have come."""
    periods, gaps = (
        ", ".join(name for name in db.column_types(table) if name not in ("id", "source"))
        for table in ("periods", "gaps")
    )
    for (period_id,) in db.execute("SELECT id FROM periods").fetchall():
        for name in sources:
            copied = f"INSERT INTO periods (source, {periods}) SELECT ?, {periods} FROM periods WHERE id = ?"
            ids = [db.execute(copied, [name, period_id]).lastrowid, period_id]
            db.execute("INSERT INTO bins SELECT ?, bin, cycles, range_sum FROM bins WHERE period_id = ?", ids)
    for name in sources:
        db.execute(
            f"INSERT INTO gaps (source, {gaps}) SELECT ?, {gaps} FROM gaps WHERE source = 'S0'", [name]
        )


def _scatter_loads(db, sources, hours):
    """Give every hour its own load and observed time, since equal ones would take less memory."""
    rng, largest = np.random.default_rng(0), max(hour.histogram.max_range for hour in hours)
    usual = [hour.histogram.load for hour in hours]
    db.execute("DELETE FROM loads")
    for day_ns in range(TODAY_NS - 3653 * DAY_NS, TODAY_NS, DAY_NS):
        for name in sources:
            sampled_s = 3600 - 0.1 * rng.poisson(20 / 24, 24)
            by_hour = np.array([sampled_s, np.zeros(24), usual * rng.lognormal(0, 0.1, 24)], HOURS_TYPE)
            loads.add(db, name, DayLoad(day_ns, 1, largest * rng.uniform(0.9, 1), by_hour))


def live_a_month(config_path, resident_mib):
    """Decoding, engine, commits and status, in one-minute frames. Returns each day's memory."""
    config, daily_mib = load_config(config_path), []
    database, channels = config.database_path(config_path), len(config.channels)
    minutes = [encode_binary(frame(minute * 60 * SECOND_NS, 60 * RATE_HZ, channels)) for minute in range(60)]
    logging.disable()
    with open_for_writing(database, "test") as db:
        writer = StationWriter(config, db, database)
        for minute in range(30 * 1440):
            payload, time_ns = minutes[minute % 60], TODAY_NS + minute * 60 * SECOND_NS
            writer.take([Message(payload[:4] + time_ns.to_bytes(8, "little") + payload[12:])])
            if minute % 5 == 0:
                writer.commit(0)
            if minute % 60 == 0:
                status = status_of(writer.engine, db)
            if minute % 1440 == 1439:
                daily_mib.append(resident_mib())
    assert status["channels"]["S0"]["observed_seconds"] > 29 * 86400
    return daily_mib
