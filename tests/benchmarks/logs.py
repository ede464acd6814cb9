"""Replay of a large CSV log against pandas and pyLife."""

import re
import subprocess
import sys
import tempfile
import time
import timeit
from functools import partial
from pathlib import Path

import numpy as np

from spanwatch.base.times import SECOND_NS
from spanwatch.station.replay import replay
from spanwatch.station.stored import load_config
from tests.benchmarks import station
from tests.brokers import ROOT

CHANNELS, SIZE_MB, ROWS_AT_A_TIME = 16, 250, 100_000
PEER = """
import sys
import numpy as np, pandas as pd
from pylife.stress.rainflow import FourPointDetector, LoopValueRecorder

def count(path, **options):
    table = pd.read_csv(path, **options)
    for name in table.columns[1:]:
        FourPointDetector(recorder=LoopValueRecorder()).process(0.2 * table[name].to_numpy())

if __name__ == "__main__":
    count(sys.argv[1])
"""
OURS = """
import atexit, sys
from spanwatch.cli import main
atexit.register(lambda: print(open("/proc/self/status").read(), file=sys.stderr))
main()
"""


def write(path, size_mb):
    """Simulated microstrain with two decimals, and ISO times."""
    values = np.column_stack(list(station.frame(0, ROWS_AT_A_TIME, CHANNELS).channels.values()))
    values = (values * np.hanning(len(values))[:, None] ** 0.05).round(2)  # so that its repeats join smoothly
    cells = [",".join(map(str, row)) for row in values.tolist()]
    with path.open("w") as file:
        file.write(",".join(["time", *(f"{name} (microstrain)" for name in station.names(CHANNELS))]) + "\n")
        row = 0
        while file.tell() < size_mb * 1e6:
            times_ns = station.TODAY_NS + np.arange(row, row := row + len(cells)) * (
                SECOND_NS // station.RATE_HZ
            )
            times = np.datetime_as_string(times_ns.astype("datetime64[ns]"), "ms", "UTC").tolist()
            file.writelines(map("{},{}\n".format, times, cells))
    return row


def run(code, *arguments):
    began_s = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-c", code, *arguments], capture_output=True, text=True, check=True
    )
    return time.perf_counter() - began_s, done


def results():
    """With the configuration that `init` drafts, so with screening, a gate and a detail on each channel."""
    with tempfile.TemporaryDirectory(prefix=".bench-", dir=ROOT) as name:
        log, config = Path(name, "log.csv"), Path(name, "station.toml")
        rows = write(log, SIZE_MB)
        config.write_text(run(OURS, "init", log)[1].stdout)
        peer, size_mb = {"__name__": "peer"}, log.stat().st_size / 1e6
        exec(PEER, peer)
        ours = partial(replay, load_config(config), [log], None, lambda _: None)
        assert ours().status.channels["S0"].samples == rows
        races = [
            ("from the file to damage", 3, ours, partial(peer["count"], log)),
            (
                "with pandas reading the times too",
                None,
                ours,
                partial(peer["count"], log, parse_dates=["time"]),
            ),
            ("as whole processes", None, partial(run, OURS, "replay", config, log), partial(run, PEER, log)),
        ]
        for what, target, *sides in races:
            turns = [[timeit.timeit(side, "gc.enable()", number=1) for side in sides] for _ in range(5)]
            rates = dict(
                zip(("spanwatch", "pandas and pyLife"), size_mb / np.min(turns, axis=0), strict=True)
            )
            yield f"{size_mb:.0f} MB of CSV with 16 channels, {what}", "MB/s", target, rates


def at_ten_times_the_size():
    with tempfile.TemporaryDirectory(prefix=".bench-", dir=ROOT) as name:
        log, config = Path(name, "log.csv"), Path(name, "station.toml")
        write(log, 10 * SIZE_MB)
        config.write_text(run(OURS, "init", log)[1].stdout)
        seconds, done = run(OURS, "replay", config, log)
    yield "peak memory", int(re.search(r"VmHWM:\s*(\d+)", done.stderr)[1]) / 1024, "MiB", 400
    yield "the whole command", seconds, "s", None
