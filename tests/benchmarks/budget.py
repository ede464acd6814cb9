"""What a station costs: the kernel's accounts of the real service, fed in real time through Mosquitto."""

import json
import multiprocessing
import re
import tempfile
import time
from functools import partial
from pathlib import Path
from statistics import median
from typing import NamedTuple

import numpy as np

from spanwatch.base.times import HOUR_NS, SECOND_NS, from_iso, iso
from spanwatch.demo.traffic import br381
from spanwatch.mqtt.codec import encode_binary
from spanwatch.mqtt.vehicles import encode_vehicles
from spanwatch.station import recovery
from spanwatch.store import backup
from tests.benchmarks import station
from tests.brokers import ROOT, Mosquitto, Peer, Service, wait_until

SETTLING_S, MEASURED_S, HOUR_END_S = 15, 60, 20


class Cost(NamedTuple):
    core_percent: float
    resident_mib: float
    written_mb_a_day: float


def results():
    # In the checkout, because a temporary folder may lie in memory, where no writes are counted.
    with tempfile.TemporaryDirectory(prefix=".bench-", dir=ROOT) as name:
        old, new, large, month = (Path(name, part) for part in ("old", "new", "large", "month"))
        for folder in (old, new, large, month):
            folder.mkdir()
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            daily_mib = pool.apply(
                station.live_a_month, [station.configure(month, 16), partial(_mib, "self", "VmRSS")]
            )
        yield "growth of memory from day 2 to day 30", daily_mib[-1] - daily_mib[1], "MiB", 2
        station.live_ten_years(station.configure(old, 16))
        size_mb = (old / "test.db").stat().st_size / 1e6
        yield "the database after ten simulated years", size_mb, "MB", 1000
        began_s, days_apart = time.process_time(), max(1, size_mb * 1e6 / recovery._BYTES_A_DAY)
        backup.copy(old / "test.db", old / "test.db.backup", "test")
        backup_percent = 100 * (time.process_time() - began_s) / 86400 / days_apart
        cost, restart_s = _run(old, 16)
        yield (
            "processor, with that database and its backups",
            cost.core_percent + backup_percent,
            "% of a core",
            2,
        )
        yield "peak memory", cost.resident_mib, "MiB", 200
        yield "written, with backups", cost.written_mb_a_day + size_mb / days_apart, "MB a day", 500
        yield "from a warm restart to the first alert", restart_s, "s", 3
        cost, restart_s = _run(old, 16, station.with_girders())
        yield (
            "peak memory, with a scale, four virtual gauges and corrosion too",
            cost.resident_mib,
            "MiB",
            200,
        )
        yield "processor, with those", cost.core_percent + backup_percent, "% of a core", None
        yield "written, with those", cost.written_mb_a_day + size_mb / days_apart, "MB a day", None
        yield "from a warm restart to the first alert, with those", restart_s, "s", None
        few, many = _run(new, 16)[0], _run(large, 160)[0]
        for what, one, other in zip(("processor", "memory", "written"), few, many, strict=True):
            yield f"{what} at 160 channels, over that at 16 ({other:.1f} / {one:.1f})", other / one, "×", 10


def _run(folder, channels, girders=""):
    """The end of an hour is measured by itself, and weighed as one in every 3,600 s."""
    today_ns = station.TODAY_NS + 2 * HOUR_NS * bool(girders)  # after the run without them
    start_ns = today_ns + HOUR_NS - (SETTLING_S + MEASURED_S + HOUR_END_S // 2) * SECOND_NS
    seconds = SETTLING_S + MEASURED_S + HOUR_END_S
    payloads = [_as_json(station.frame(start_ns + n * 10**8, 20, channels)) for n in range(10 * seconds)]
    # The earlier days fill the scale's memory of identities.
    traffic = br381(today_ns - 30 * HOUR_NS, 32 * HOUR_NS, 5000, np.random.default_rng(0))
    waiting = traffic.records() if girders else []

    def weigh_until(peer, time_ns):
        while due := [record for record in waiting[:20] if record.time_ns < time_ns]:
            peer.publish([encode_vehicles(due)], "in/vehicles")
            del waiting[: len(due)]

    with Mosquitto(folder) as broker, Peer(broker.port) as peer:
        config = station.configure(folder, channels, broker.port, girders)
        with Service(config) as service:
            peer.await_health("up")
            for at_ns in range(today_ns, start_ns, 5 * SECOND_NS):  # so that the hour is a full one
                weigh_until(peer, at_ns)
                peer.publish([encode_binary(station.frame(at_ns, 5 * station.RATE_HZ, channels))])
            last_data = partial(_last_data_ns, peer)
            wait_until(lambda: last_data() == start_ns)
        peer.await_health("down")
        if not (folder / "test.db.backup").exists():  # or the first one would fall into the measurement
            backup.copy(folder / "test.db", folder / "test.db.backup", "test")
        with Service(config) as service:
            peer.await_health("up")
            accounts, began_s = [], time.monotonic()
            for number, payload in enumerate(payloads):
                time.sleep(max(began_s + number / 10 - time.monotonic(), 0))
                if number in (10 * SETTLING_S, 10 * (SETTLING_S + MEASURED_S)):
                    accounts.append(_accounts(service.process.pid))
                peer.publish([payload])
                weigh_until(peer, start_ns + number * 10**8)
            accounts.append(_accounts(service.process.pid))
            wait_until(lambda: last_data() == start_ns + seconds * SECOND_NS)
            resident_mib = _mib(service.process.pid, "VmHWM")
        end_ns = start_ns + seconds * SECOND_NS
        restart_s = median(_restart_s(config, peer, end_ns + n * 100 * SECOND_NS) for n in range(5))
    per_second = []
    for before, between, after in zip(*accounts, strict=True):
        steady = (between - before) / MEASURED_S
        per_second.append(steady + max(after - between - steady * HOUR_END_S, 0) / 3600)
    return Cost(100 * per_second[0], resident_mib, per_second[1] * 86400 / 1e6), restart_s


def _restart_s(config, peer, time_ns):
    """From starting the process until the operator has the alert of an overload that was waiting for it."""
    overload = station.frame(time_ns, 100 * station.RATE_HZ, 1)
    overload.channels["S0"][:200] += np.interp(range(200), [0, 100, 200], [0, 1500, 0])
    peer.publish([_as_json(overload)])
    peer.events.clear()
    began_s = time.perf_counter()
    with Service(config):
        wait_until(lambda: any(event["kind"] == "overstress" for event in peer.events))
        return time.perf_counter() - began_s


def _last_data_ns(peer):
    last = peer.state and peer.state["channels"]["S0"]["last_data"]
    return last and from_iso(last)


def _as_json(frame):
    channels = {name: values.tolist() for name, values in frame.channels.items()}
    return json.dumps({"time": iso(frame.time_ns), "channels": channels})


def _accounts(process):
    """Seconds of processor time, and bytes sent to the disk."""
    cpu_ns = sum(
        int(path.read_text().split()[0]) for path in Path(f"/proc/{process}/task").glob("*/schedstat")
    )
    return cpu_ns / 1e9, _figure(f"/proc/{process}/io", "write_bytes")


def _mib(process, name):
    return _figure(f"/proc/{process}/status", name) / 1024


def _figure(path, name):
    return int(re.search(rf"^{name}:\s*(\d+)", Path(path).read_text(), re.MULTILINE)[1])
