"""From a file of trucks to damage: against PyCBA's moving load, and for a million trucks."""

import json
import re
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

import numpy as np
import pycba
import rainflow

from spanwatch.base.times import DAY_NS
from spanwatch.demo.bridge import SimulatedData
from spanwatch.demo.files import write_logs
from spanwatch.demo.traffic import br381
from spanwatch.methods.traffic.vehicles import Vehicles
from spanwatch.readers.vehicles.merged import MergedVehicleLogs
from spanwatch.station.replay import replay
from spanwatch.station.stored import load_config
from tests.stations import START_NS, weighing_toml

PER_DAY = 5000
TOLERANCE = 0.01
"""Of the damage. PyCBA gets the longest step that keeps within it."""
STEPS_M = (4, 3, 2.5, 2, 1.5, 1, 0.75, 0.5, 0.25)
PEER_TRUCKS = 60


def write(folder, days):
    rng = np.random.default_rng(0)
    stretches = (
        SimulatedData(0, br381(START_NS + day * DAY_NS, DAY_NS, PER_DAY, rng, with_cars=False), [])
        for day in range(days)
    )
    (folder / "station.toml").write_text(weighing_toml())
    return folder / "station.toml", write_logs(folder / str(days), [], stretches)[0]


def damage_by_pycba(trucks, step_m):
    """It is spared the reading of the file, and the adding up of trucks that meet."""
    moments_knm = [0.0]
    for truck in trucks:
        beam = pycba.BeamAnalysis([30], 1.0, [-1, 0, -1, 0])
        bridge = pycba.BridgeAnalysis(
            beam, pycba.Vehicle(np.array(truck.spacings_m), np.array(truck.axles_kn))
        )
        bridge.run_vehicle(step_m)
        middle = np.abs(bridge.vResults[0].results.x - 15).argmin()
        moments_knm += [*(one.results.M[middle] for one in bridge.vResults), 0.0]
    return sum(count * (size / 100 / 71) ** 3 / 2e6 for size, count in rainflow.count_cycles(moments_knm))


def results():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        config_path, log = write(folder, 7)
        config = load_config(config_path)
        with closing(MergedVehicleLogs([log], config, lambda _: None)) as record:
            trucks = next(record.days()).records()[:PEER_TRUCKS]
        apart = Vehicles.of(
            [truck._replace(time_ns=START_NS + 60 * 10**9 * i) for i, truck in enumerate(trucks)]
        )
        few = write_logs(folder / "few", [], [SimulatedData(0, apart, [])])
        exact = replay(config, few, None, lambda _: None).status.details["D"].damage
        step_m = next(step for step in STEPS_M if abs(damage_by_pycba(trucks, step) / exact - 1) < TOLERANCE)
        ours, theirs = [], []
        for _ in range(3):
            begun_s = time.perf_counter()
            records = replay(config, [log], None, lambda _: None).status.traffic.records
            ours.append(records / (time.perf_counter() - begun_s))
            begun_s = time.perf_counter()
            damage_by_pycba(trucks, step_m)
            theirs.append(len(trucks) / (time.perf_counter() - begun_s))
        rates = {"spanwatch": max(ours), f"PyCBA in steps of {step_m} m, and rainflow": max(theirs)}
        yield "A week of trucks over 30 m, from file to damage", "trucks/s", 100, rates


def at_scale():
    """The whole command, with its start: trucks, seconds and peak MiB."""
    with tempfile.TemporaryDirectory() as name:
        for days in (20, 200):
            command = [sys.executable, "-m", "spanwatch", "replay", *write(Path(name), days), "--json"]
            begun_s = time.perf_counter()
            with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
                status = Path(f"/proc/{process.pid}/status")
                peak_mib = 0
                while process.poll() is None:
                    peak_mib = max(
                        [
                            peak_mib,
                            *(int(kib) / 1024 for kib in re.findall(r"VmHWM:\s*(\d+)", status.read_text())),
                        ]
                    )
                    time.sleep(0.05)
                records = json.load(process.stdout)["traffic"]["records"]
            yield records, time.perf_counter() - begun_s, peak_mib
