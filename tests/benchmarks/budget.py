"""What a station costs: the kernel's accounts of the real service, fed in real time through Mosquitto.

For a quick figure, call `side_by_side` with one or two setups and fewer seconds.
"""

import io
import logging
import multiprocessing
import os
import re
import shutil
import subprocess
import tarfile
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import partial
from itertools import pairwise
from pathlib import Path
from statistics import median
from threading import Barrier, Lock, Thread
from typing import NamedTuple

import numpy as np

from spanwatch.base.times import DAY_NS, DAY_S, HOUR_NS, SECOND_NS, from_iso
from spanwatch.demo.traffic import br381
from spanwatch.mqtt.codec import encode_binary
from spanwatch.mqtt.vehicles import encode_vehicles
from spanwatch.station import recovery
from spanwatch.station.stored import load_config
from spanwatch.station.writer import StationWriter
from spanwatch.store import backup
from spanwatch.store.database import open_for_writing
from tests.benchmarks import station
from tests.brokers import ROOT, Mosquitto, Peer, Service, wait_until

RELEASE = "2daa2ff"
FED_S, SETTLING_S, HOUR_END_S = 165, 5, 12
WAITING_S = 15
"""Of frames at the start. The release would take a first commit of a few for the broker's window."""
_ONE_AT_A_TIME = Lock()


class Setup(NamedTuple):
    folder: Path
    channels: int = 16
    has_scale: bool = False
    source: Path | None = None
    """The folder that holds another version of the package."""
    backlog_from_ns: int = station.TODAY_NS

    def configure(self, port):
        self.folder.mkdir(exist_ok=True)
        return station.configure(self.folder, self.channels, port, station.with_girders() * self.has_scale)

    @property
    def environment(self):
        return {"PYTHONDONTWRITEBYTECODE": ""} | ({"PYTHONPATH": str(self.source)} if self.source else {})


class Cost(NamedTuple):
    core_percent: float
    written_mb_a_day: float
    """With the backups. A few minutes hold no checkpoint of SQLite's log, but a young station's traces."""
    resident_mib: float
    draining_mib: float
    """The peak while it counts the backlog of nearly an hour, and makes a backup."""
    children_mib: float


def cost():
    """New stations, each beside the release."""
    with scratch_folder() as folder:
        release, kinds = unpack_release(folder), [(16, False), (16, True), (64, True)]
        setups = [
            Setup(folder / f"{name}-{number}", *kind, source)
            for name, source in (("ours", None), ("release", release))
            for number, kind in enumerate(kinds)
        ]
        gauges, scale, large, *peers = side_by_side(setups)
    for what, ours, theirs, most in (
        ("16 channels", gauges, peers[0], 75),
        ("64 channels, a scale and four virtual gauges", large, peers[2], 100),
    ):
        for row, mib, their_mib, limit in (
            (f"peak memory with {what}", ours.resident_mib, theirs.resident_mib, most),
            ("the same through a backlog and a backup", ours.draining_mib, theirs.draining_mib, most),
            ("the peak of its short-lived children", ours.children_mib, theirs.children_mib, None),
        ):
            yield f"{row}; the release {their_mib:.0f}", mib, "MiB", limit
    for what, ours, theirs, most_share, most_mb in (
        ("16 channels", gauges, peers[0], 0.5, 200),
        ("16 channels, a scale and four virtual gauges", scale, peers[1], None, 300),
    ):
        shares = f"{ours.core_percent:.2f} / {theirs.core_percent:.2f} % of a core"
        share = ours.core_percent / theirs.core_percent
        yield f"processor with {what}, over the release's ({shares})", share, "×", most_share
        what = f"written with those in a few minutes; the release {theirs.written_mb_a_day:.0f}"
        yield what, ours.written_mb_a_day, "MB a day", most_mb


def ten_times_the_channels():
    """New stations with 160 channels and with 16, side by side."""
    with scratch_folder() as folder:
        from_ns = station.TODAY_NS + HOUR_NS // 2  # a whole hour would not fit into the broker's queue
        small, large = side_by_side([Setup(folder / str(n), n, backlog_from_ns=from_ns) for n in (16, 160)])
    for what, one, other in zip(("processor", "written", "memory"), small, large, strict=False):
        yield f"{what} at 160 channels, over that at 16 ({other:.1f} / {one:.1f})", other / one, "×", 10


def first_days():
    """A young station often meets a larger event than any before, and stores its trace."""
    with scratch_folder() as folder:
        for what, has_scale, most_mb in (("16 channels", False, 200), ("a scale too", True, 300)):
            setup = Setup(folder / what, 16, has_scale)
            for day in ("first", "second"):
                written_mb = written_in_a_day_mb(setup)
                written_mb += min((setup.folder / "test.db").stat().st_size, recovery._BYTES_A_DAY) / 1e6
                yield f"with {what}, on the {day} day, with a backup", written_mb, "MB", most_mb


def decade():
    """An old station, and the growth of memory."""
    with scratch_folder() as folder:
        month, *setups = Setup(folder / "month"), Setup(folder / "old"), Setup(folder / "scale", 16, True)
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            living = pool.apply_async(
                station.live_a_month, [month.configure(1), partial(_mib, "self", "VmRSS")]
            )
            station.live_ten_years(setups[0].configure(1))
            database = setups[0].folder / "test.db"
            size_mb, began_s = database.stat().st_size / 1e6, time.process_time()
            backup.copy(database, folder / "timed.backup", "test")
            days_apart = max(1, size_mb * 1e6 / recovery._BYTES_A_DAY)
            backup_percent = 100 * (time.process_time() - began_s) / DAY_S / days_apart
            shutil.copytree(setups[0].folder, setups[1].folder)
            costs, daily_mib = side_by_side(setups), living.get()
        yield "growth of memory from day 2 to day 30", daily_mib[-1] - daily_mib[1], "MiB", 2
        yield "the database after ten simulated years", size_mb, "MB", 1000
        for setup, one, limits in zip(setups, costs, [(1, 100, 200, 3), (None, 100, 300, None)], strict=True):
            what = "a scale, four virtual gauges and corrosion too" if setup.has_scale else "that database"
            percent = one.core_percent + backup_percent
            yield f"processor, with {what}, and backups", percent, "% of a core", limits[0]
            yield "peak memory", one.resident_mib, "MiB", limits[1]
            yield "the same through a backlog and a backup", one.draining_mib, "MiB", limits[1]
            for loaded, gauges in (("one gauge, the others silent", 1), ("every gauge", setup.channels)):
                seconds = restart_s(setup, gauges)
                yield f"from a warm restart to the first alert, on {loaded}", seconds, "s", limits[3]
            yield (
                "written, with backups",
                written_in_a_day_mb(setup) + size_mb / days_apart,
                "MB a day",
                limits[2],
            )


@contextmanager
def scratch_folder():
    """One in the checkout, because a temporary folder may lie in memory, where no writes are counted."""
    with tempfile.TemporaryDirectory(prefix=".bench-", dir=ROOT) as name:
        yield Path(name)


def unpack_release(folder):
    """The release's source, from the history of this checkout."""
    archive = subprocess.check_output(["git", "archive", RELEASE, "edge"], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder / "release")
    return folder / "release/edge"


def side_by_side(setups, seconds=FED_S):
    """The cost of each station, all fed at the same time. `seconds` must hold three commit intervals."""
    together = Barrier(len(setups))

    def run(setup):
        try:
            return _run(setup, seconds, together)
        except BaseException:
            together.abort()
            raise

    with ThreadPoolExecutor(len(setups)) as pool:
        return list(pool.map(run, setups))


def restart_s(setup, gauges):
    """From starting the process until the operator has the alert of an overload that was waiting for it."""
    times_s = []
    with Mosquitto(setup.folder) as broker, Peer(broker.port) as peer:
        config = setup.configure(broker.port)
        with _serving(setup, config, peer, []):
            pass  # which leaves a session at the broker
        end_ns = _last_data_ns(peer)
        for number in range(3):
            overload = station.frame(end_ns + number * 100 * SECOND_NS, 100 * station.RATE_HZ, gauges)
            for values in overload.channels.values():
                values[:200] += np.interp(range(200), [0, 100, 200], [0, 1500, 0])
            peer.publish([station.as_json(overload)])
            peer.events.clear()
            began_s = time.perf_counter()
            with Service(config, **setup.environment):
                wait_until(lambda: any(event["kind"] == "overstress" for event in peer.events))
                times_s.append(time.perf_counter() - began_s)
    return median(times_s)


def written_in_a_day_mb(setup):
    """What the service's writer sends to the disk in the next simulated day, without the backup."""
    config, database = load_config(setup.configure(1)), setup.folder / "test.db"
    logging.disable()
    with database.open("ab") as file:  # a copy lies in huge pages of memory, and each would count as written
        os.fsync(file)
        os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
    with open_for_writing(database, "test") as db:
        writer = StationWriter(config, db, database)
        start_ns = writer.engine.sources.last_data_ns or station.TODAY_NS
        step_s = round(writer.commit_interval_s)
        trucks = br381(start_ns, DAY_NS, 5000, np.random.default_rng(1)).records() if setup.has_scale else []
        before = _figure("/proc/self/io", "write_bytes")
        for time_ns in range(start_ns, start_ns + DAY_NS, step_s * SECOND_NS):
            samples = step_s * station.RATE_HZ
            writer.engine.sources.feed(station.frame(time_ns, samples, setup.channels, time_ns // HOUR_NS))
            if due := [truck for truck in trucks[:100] if truck.time_ns < time_ns]:
                writer.engine.sources.weigh(due)
                del trucks[: len(due)]
            writer.commit(0)
        writer.suspects.end()
    return (_figure("/proc/self/io", "write_bytes") - before) / 1e6


def _run(setup, seconds, together):
    """Count most of an hour as a backlog. Then restart, and feed the end of that hour in real time."""
    hour_end_s = seconds // 2 - HOUR_END_S
    start_ns = station.TODAY_NS + HOUR_NS - (WAITING_S + hour_end_s) * SECOND_NS
    frames = (
        station.frame(start_ns + n * 10**8, 20, setup.channels) for n in range(10 * (WAITING_S + seconds))
    )
    payloads, waiting, children_mib = list(map(station.as_json, frames)), [], [0.0]
    if setup.has_scale:  # the earlier days fill the scale's memory of identities
        waiting = br381(
            station.TODAY_NS - 30 * HOUR_NS, 32 * HOUR_NS, 5000, np.random.default_rng(0)
        ).records()

    def weigh_until(time_ns):
        while due := [record for record in waiting[:20] if record.time_ns < time_ns]:
            peer.publish([encode_vehicles(due)], "in/vehicles")
            del waiting[: len(due)]

    setup.folder.mkdir(exist_ok=True)
    with Mosquitto(setup.folder) as broker, Peer(broker.port) as peer:
        config = setup.configure(broker.port)
        with _ONE_AT_A_TIME, _serving(setup, config, peer, []):
            pass  # which warms the kernels, and leaves a session at the broker
        for at_ns in range(setup.backlog_from_ns, start_ns, 5 * SECOND_NS):
            samples = min(5, (start_ns - at_ns) // SECOND_NS) * station.RATE_HZ
            weigh_until(at_ns)
            peer.publish([encode_binary(station.frame(at_ns, samples, setup.channels))])
        with _serving(setup, config, peer, children_mib) as process:
            _await_rest(process)
            (setup.folder / "test.db.suspect").touch()  # which calls for a backup at once
            wait_until((setup.folder / "test.db.backup").exists, 600)
            draining_mib = _mib(process, "VmHWM")
        assert _last_data_ns(peer) == start_ns
        peer.publish(payloads[: 10 * WAITING_S])
        together.wait()
        with _serving(setup, config, peer, children_mib) as process:
            together.wait()
            accounts, began_s = [], time.monotonic()
            for number, payload in enumerate(payloads[10 * WAITING_S :]):
                time.sleep(max(began_s + number / 10 - time.monotonic(), 0))
                if number % 10 == 0:
                    accounts.append(_accounts(process))
                peer.publish([payload])
                weigh_until(start_ns + (10 * WAITING_S + number) * 10**8)
            _await_rest(process)
            resident_mib = _mib(process, "VmHWM")
        assert _last_data_ns(peer) == start_ns + (WAITING_S + seconds) * SECOND_NS
    cpu_s, written_bytes = _per_second(np.array(accounts), hour_end_s)
    backup_bytes = min((setup.folder / "test.db.backup").stat().st_size, recovery._BYTES_A_DAY)
    written_mb = (written_bytes * DAY_S + backup_bytes) / 1e6
    return Cost(100 * cpu_s, written_mb, resident_mib, draining_mib, max(children_mib))


def _per_second(accounts, hour_end_s):
    """The rates of each second's accounts, over whole commit intervals.

    The end of the hour is measured by itself, and weighed as one in every 3,600 s.
    """
    has_written = np.diff(accounts[:, 1], prepend=accounts[0, 1]) > 0
    commits_s = [s for s in range(SETTLING_S, len(accounts)) if has_written[s - 1] and not has_written[s]]
    steady, hourly = np.zeros(3), np.zeros(3)
    for start_s, end_s in pairwise(commits_s):
        sums = hourly if start_s < hour_end_s + HOUR_END_S and end_s > hour_end_s else steady
        sums += [end_s - start_s, *(accounts[end_s] - accounts[start_s])]
    assert min(steady[0], hourly[0]) > 0, f"too few commits, at {commits_s} s"
    rates = steady[1:] / steady[0]
    return (rates + np.maximum(hourly[1:] - rates * hourly[0], 0) / 3600).tolist()


@contextmanager
def _serving(setup, config, peer, children_mib):
    """Run the service, give its process id, and note its children's peaks. It ends with its last state."""
    with Service(config, **setup.environment) as service:
        Thread(target=_watch_children, args=(service.process, children_mib)).start()
        peer.await_health("up")
        yield service.process.pid
    peer.await_health("down")


def _await_rest(process):
    """Wait until the service has hardly worked for three seconds."""
    cpu_s = []
    while len(cpu_s) < 30 or cpu_s[-1] - cpu_s[-30] > 0.1:
        cpu_s.append(_accounts(process)[0])
        time.sleep(0.1)


def _last_data_ns(peer):
    return from_iso(peer.state["channels"]["S0"]["last_data"])


def _accounts(process):
    """Seconds of processor time, and bytes sent to the disk."""
    cpu_clock = (~process << 3) | 2  # as clock_getcpuclockid makes it
    return time.clock_gettime(cpu_clock), _figure(f"/proc/{process}/io", "write_bytes")


def _watch_children(service, peaks_mib):
    while service.poll() is None:
        for process in (int(path.name) for path in Path("/proc").glob("[0-9]*")):
            with suppress(OSError, TypeError):  # it has just ended
                if process > service.pid and _figure(f"/proc/{process}/status", "PPid") == service.pid:
                    peaks_mib.append(_mib(process, "VmHWM"))
        time.sleep(0.1)


def _mib(process, name):
    return _figure(f"/proc/{process}/status", name) / 1024


def _figure(path, name):
    return int(re.search(rf"^{name}:\s*(\d+)", Path(path).read_text(), re.MULTILINE)[1])
