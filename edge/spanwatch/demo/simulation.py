"""`spanwatch simulate`: a station's data without a bridge, as files or through its broker."""

import logging
import time
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import TypedDict

import numpy as np

from spanwatch.base.errors import InputError
from spanwatch.base.times import HOUR_NS, SECOND_NS, iso
from spanwatch.config import Broker, Config
from spanwatch.demo.bridge import SimulatedBridge, SimulatedData
from spanwatch.demo.files import write_logs
from spanwatch.demo.traffic import br381
from spanwatch.methods.traffic.vehicles import Vehicles, way_of
from spanwatch.mqtt.codec import encode_binary
from spanwatch.mqtt.sender import Sender
from spanwatch.mqtt.vehicles import encode_vehicles
from spanwatch.station.stored import read_status

_SAMPLES_AT_A_TIME = 200_000

_log = logging.getLogger(__name__)


class SimulationSummary(TypedDict):
    """How much was simulated, and the files that hold it. There are none if it was published."""

    simulated: bool
    start: str
    end: str
    vehicles: int
    samples: int
    files: list[str]


@dataclass
class Simulation:
    """One run of simulated traffic over a configured station. It counts the vehicles and samples made."""

    config: Config
    start_ns: int
    length_ns: int
    trucks_per_day: float
    seed: int
    vehicles: int = 0
    samples: int = 0

    def write(self, folder: Path) -> SimulationSummary:
        """Write the data as logs that `replay` reads."""
        paths = write_logs(folder, self.config.channels, self._steps(HOUR_NS))
        return self._summary(paths)

    def publish(self, broker: Broker, speed: float) -> SimulationSummary:
        """Publish the data at `speed` times real time. Each step is sent once it is over, as by a sensor."""
        sender = Sender(broker, self.config.station.id)
        with closing(sender.link):
            sender.connect()
            _log.info("Publishing simulated data. Afterwards, give the station a new database.")
            begun_s = time.monotonic()
            for step in self._steps(round(max(speed / 10, 1) * SECOND_NS)):
                sender.wait(begun_s + (step.until_ns - self.start_ns) / SECOND_NS / speed, 1000)
                for frame in step.frames:
                    sender.publish("in/samples", encode_binary(frame))
                for record in step.vehicles.records() if self.config.weighs else []:
                    sender.publish("in/vehicles", encode_vehicles([record]))
            sender.wait(0, 0)
        return self._summary([])

    def _steps(self, longest_ns: int) -> Iterator[SimulatedData]:
        rate_hz = sum(channel.rate_hz for channel in self.config.channels)
        step_ns = min(longest_ns, round(_SAMPLES_AT_A_TIME / max(rate_hz, 1) * SECOND_NS))
        traffic_rng, noise_rng = np.random.default_rng(self.seed).spawn(2)
        ways = [way_of(lane.direction, lane.name) for lane in self.config.lanes]
        right, left = (2 * ways)[:2] if ways else ("/1", "/2")

        def traffic(start_ns: int, length_ns: int) -> Vehicles:
            return br381(start_ns, length_ns, self.trucks_per_day, traffic_rng, (right, left))

        bridge = SimulatedBridge(self.config, noise_rng)
        for step in bridge.simulate(traffic, self.start_ns, self.start_ns + self.length_ns, step_ns):
            self.vehicles += len(step.vehicles)
            self.samples += sum(len(values) for frame in step.frames for values in frame.channels.values())
            yield step

    def _summary(self, paths: list[Path]) -> SimulationSummary:
        return {
            "simulated": True,
            "start": iso(self.start_ns),
            "end": iso(self.start_ns + self.length_ns),
            "vehicles": self.vehicles,
            "samples": self.samples,
            "files": list(map(str, paths)),
        }


def refuse_a_station_with_data(config: Config, database: Path) -> None:
    """Raise InputError if the station has counted data, with which simulated data would be mixed."""
    if database.is_file() and database.stat().st_size and read_status(config, database).last_data:
        raise InputError(
            f"{database}: this station has counted data, and could not tell simulated data from it. "
            "Use another database and id, or --force if that data is simulated too."
        )
