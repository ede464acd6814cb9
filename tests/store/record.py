"""The simulated record in the dumps of the database formats.

`python -m tests.store.record > tests/store/formats/N.sql` writes the dump of the current format.
"""

import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path
from unittest import mock

import numpy as np
from click.testing import CliRunner

from spanwatch.base.times import SECOND_NS, from_iso
from spanwatch.cli import main
from spanwatch.engine.engine import Engine
from spanwatch.engine.stream.frames import Frame
from spanwatch.methods.traffic.vehicles import Vehicle
from spanwatch.station.solver import solve_now
from spanwatch.station.stored import load_config
from spanwatch.store import counts
from spanwatch.store.database import open_for_writing

FORMATS = Path(__file__).parent / "formats"
CONFIG = (FORMATS / "record.toml").read_text()
START_NS = from_iso("2026-03-01T22:50Z")
RESCALED, STOPPED, ENDED = 80, 100, 140
"""The minutes in which the scale of P is corrected, the dump is made, and the record ends."""
_TRUCKS = (
    ((60, 100), (5.6,)),
    ((60, 110, 90, 90), (3.6, 6.0, 1.3)),
    ((70, 115, 90, 90, 90), (3.6, 6, 1.3, 1.3)),
)


def samples(minute):
    """Arithmetic stands in for random numbers, which may change with numpy."""
    seconds = 60 * minute + np.arange(60)
    noise = (seconds**2 * 7919 // 13) % 9 - 4.0
    stress = 10 * noise + 200.0 * (minute == STOPPED - 1) * (seconds % 20 < 5)
    return {"S": stress, "T": seconds // 600 / 2, "P": 5 * noise}


def truck(minute):
    time_ns = START_NS + round((60 * minute + 1.5) * SECOND_NS)
    return Vehicle(time_ns, *_TRUCKS[minute % 3], f"/{1 + minute % 2}", 72.0, id=str(minute))


def live(engine, db, minutes):
    """Each minute brings a frame and a truck, and is committed."""
    for minute in minutes:
        time_ns = START_NS + 60 * minute * SECOND_NS
        engine.feed(Frame(time_ns, samples(minute), "boot", 60 * minute, received_ns=time_ns))
        engine.weigh([truck(minute)], truck(minute).time_ns)
        with db.atomic():
            counts.save(db, engine.take_changes())


def serve(config, minutes):
    """Runs these minutes and stops as a kill would, with what was held still held."""
    with open_for_writing(config.with_name("test.db"), "test") as db:
        engine = Engine(load_config(config), counts.load(db))
        solve_now(engine)
        live(engine, db, minutes)


@mock.patch("time.time_ns", mock.Mock(return_value=START_NS + 60 * RESCALED * SECOND_NS))
def write(folder, last_minutes=(STOPPED + 1,)):
    """Returns the configuration. By default, the last frame has overtaken another and waits for it."""
    config = folder / "station.toml"
    config.write_text(CONFIG.replace("scale = 2", "scale = 1"))
    serve(config, [*range(30), *range(32, RESCALED)])
    config.write_text(CONFIG)
    for command in (
        "rescale {} P --past",
        "exclude {} --channel P --from 2026-03-01T22:00Z --to 2026-03-01T23:00Z",
        "condition inspect {} --date 2020-05-04 --rating 3 --sd 0.4",
        "condition rehabilitate {} --date 2021-06-01",
        "acknowledge {} beta bar",
    ):
        result = CliRunner().invoke(
            main, [word.format(config) for word in command.split()], env={"SUDO_USER": "ana"}
        )
        assert result.exit_code == 0, result.output
    serve(config, [*range(RESCALED, STOPPED), *last_minutes])
    return config


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as name,
        closing(sqlite3.connect(write(Path(name)).with_name("test.db"))) as connection,
    ):
        for pragma in ("application_id", "user_version"):
            print(f"PRAGMA {pragma} = {connection.execute(f'PRAGMA {pragma}').fetchone()[0]};")
        print(*connection.iterdump(), sep="\n")
