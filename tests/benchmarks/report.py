"""The report of a station with ten years of 16 channels, written into its database as the service would."""

import subprocess
import sys
import tempfile
from pathlib import Path
from resource import RUSAGE_CHILDREN, getrusage

import numpy as np

from spanwatch.base.times import DAY_NS, HOUR_NS, SECOND_NS, from_iso, month_start_ns
from spanwatch.engine.alerts import SENSOR_FAULT, Event
from spanwatch.engine.changes import Changes, FatigueSnapshot
from spanwatch.engine.cycles.loads import HOURS_TYPE, DayLoad
from spanwatch.engine.cycles.periods import Period, PeriodTotals
from spanwatch.engine.cycles.records import Gap
from spanwatch.engine.engine import Engine
from spanwatch.engine.stream.frames import Frame
from spanwatch.methods.fatigue.histogram import Histogram
from spanwatch.station.stored import load_config
from spanwatch.store import counts, loads, periods, retention
from spanwatch.store.database import open_for_writing

FIRST_NS, DAYS, CHANNELS = from_iso("2016-07-01T00:00Z"), 3652, 16


def write_decade(folder):
    """Write the station and return its file. A day has some 370 bins, and only the last hour is stored."""
    text = '[station]\nid = "decade"\nopened = 1985-01-01\n'
    for name in (names := [f"S{number}" for number in range(1, CHANNELS + 1)]):
        text += f'[[channel]]\nname = "{name}"\nrate_hz = 200\nunit = "MPa"\ngate_mpa = 1\n'
        text += f'[[detail]]\nname = "weld-{name}"\nchannel = "{name}"\ncurve = "en1993-1-9:2005/71"\n'
    (path := folder / "station.toml").write_text(text)
    engine, rng, end_ns = Engine(load_config(path)), np.random.default_rng(0), FIRST_NS + DAYS * DAY_NS
    event = 40 * np.exp(-(np.linspace(-20, 20, 8000) ** 2))
    engine.sources.feed(Frame(end_ns, {name: event + rng.normal(0, 0.2, 8000) for name in names}))
    engine.sources.release_all()
    with open_for_writing(folder / "decade.db", "decade") as db, db.atomic():
        for channel in engine.sources.channels.values():
            channel.state.counting.first_ns = FIRST_NS
        counts.save(db, engine.take_changes())
        for number, name in enumerate(names):
            counts.save(db, _write_channel(db, name, 6 + 0.15 * number, rng))
        times_ns = np.linspace(FIRST_NS, end_ns, 100_000).astype(int).tolist()
        actions = "cleared", "raised"
        events = [
            Event(seq, time_ns, SENSOR_FAULT.name, actions[seq % 2], "S1", "warning", "A spike.", 1, 0)
            for seq, time_ns in enumerate(times_ns, 1)
        ]
        counts.save(db, Changes(events=events))
    return path


def _write_channel(db, name, scale_mpa, rng):
    ranges_mpa = 2 ** (np.arange(370) / 64 + 0.005)
    usual = Histogram.of(ranges_mpa, 40 * ranges_mpa / scale_mpa * np.exp(-ranges_mpa / scale_mpa))
    months, changes, outage = {}, Changes(), rng.integers(DAYS - 40)
    for day in range(DAYS):
        start_ns = FIRST_NS + day * DAY_NS
        if outage <= day < outage + 30:
            continue
        busy = (1 + day / DAYS / 4) * (0.5 if day % 7 > 4 else 1) * rng.lognormal(0, 0.1)
        counted = Histogram(usual.bins, busy * usual.cycles, busy * usual.range_sums, usual.max_range)
        totals = PeriodTotals(counted, 200 * 86390, 86390.0, gaps=1)
        months[month_start_ns(start_ns)] = months.get(month_start_ns(start_ns), PeriodTotals()) + totals
        hours = np.outer([totals.sampled_s, 0, counted.load], np.full(24, 1 / 24)).astype(HOURS_TYPE)
        loads.add(db, name, DayLoad(start_ns, 1, counted.max_range, hours))
        if day >= DAYS - retention.DAYS_KEPT["day"]:
            periods.add(db, name, "day", Period(start_ns, 1, totals))
        changes.gaps.append(Gap(name, start_ns + HOUR_NS, start_ns + HOUR_NS + 10 * SECOND_NS, 1, 10, False))
        beta = 11.3 - 0.8 * scale_mpa - 0.6 * day / DAYS
        rated = "en1993-1-9:2005/71", 1.0, 0.0, 0.0, beta, False, None, None
        changes.ratings.append(FatigueSnapshot(f"weld-{name}", start_ns + DAY_NS, *rated))
    for start_ns, totals in months.items():
        periods.add(db, name, "month", Period(start_ns, 1, totals))
    return changes


def results():
    with tempfile.TemporaryDirectory() as folder:
        config, page = write_decade(Path(folder)), Path(folder, "report.html")
        status_s = _cpu_s("status", config)
        for more in ([], ["--as-of", "2025-12-31"]):
            what = " ".join(["report", *more[:1]])
            report_s = _cpu_s("report", config, "--output", page, *more)
            yield f"of CPU for {what}", report_s, "s", None
            yield f"for {what}", report_s / status_s, "× status", 10
            yield f"for the page of {what}", page.stat().st_size / 1e6, "MB", 5


def _cpu_s(*arguments):
    before_s = sum(getrusage(RUSAGE_CHILDREN)[:2])
    subprocess.run([sys.executable, "-m", "spanwatch", *map(str, arguments)], check=True, capture_output=True)
    return sum(getrusage(RUSAGE_CHILDREN)[:2]) - before_s
