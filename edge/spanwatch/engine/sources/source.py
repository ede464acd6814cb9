"""The two roles in which the engine knows its inputs: a sensor, and a source of cycles.

A strain channel has both. The scale is a sensor, and each of its load effects is a source of cycles.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, Self

from spanwatch.base.names import one_line
from spanwatch.config import Station
from spanwatch.engine.alerts import MAINTENANCE, AlertKey, AlertWording
from spanwatch.engine.changes import Generation, GenerationReason
from spanwatch.engine.cycles.hours import CounterState, HourEnd, HourlyCounter, StageOutput
from spanwatch.engine.cycles.periods import Period, PeriodTotals
from spanwatch.engine.cycles.records import Checkpoint
from spanwatch.engine.history import History, SavedHistory
from spanwatch.engine.stream.maintenance import Maintenance
from spanwatch.methods.fatigue.histogram import Histogram
from spanwatch.methods.traffic.event_rate import SilenceRule

_LONGEST_TOPIC, _LONGEST_CAUSE = 100, 300

MAINTENANCE_OVER = AlertWording(
    "maintenance_over", MAINTENANCE, None, "The maintenance of {sensor} is over, and its {data} count again."
)


def triggered_rule(station: Station) -> SilenceRule:
    """The rule for the silences of a triggered recording, whose default limit allows no regular closure."""
    rule = SilenceRule.up_to(station.max_quiet_s, station.zone)
    return rule if "max_quiet_s" in station.model_fields_set else replace(rule, regular_ns=0)


def drop_repairs(state: dict[str, Any]) -> None:
    """Migrate a source's state from version 1, whose repairs the fatigue monitor now keeps."""
    del state["repairs"]


class Producer(ABC):
    """Anything that has a stored state, and whose stages put out findings, gaps, traces and hours."""

    name: str
    outputs: list[StageOutput]
    """What its stages have put out since this was last drained, in order."""
    changed: bool
    """Whether its state has changed since its last checkpoint."""

    @property
    @abstractmethod
    def first_ns(self) -> int | None:
        """The start of its first good data."""

    @property
    @abstractmethod
    def last_data_ns(self) -> int | None:
        """The end of its last good data."""

    @abstractmethod
    def watched(self) -> list[AlertKey]:
        """The kind and subject of each alert that it may still clear."""


class Sender(NamedTuple):
    """What sends a channel's data: the `[[logger]]` with this topic, or else whatever sends that channel."""

    logger: str
    channel: str


class Refused(NamedTuple):
    """The messages for a sensor that were refused in this process, with the last one's topic and cause."""

    total: int = 0
    in_a_row: int = 0
    after_blocks: int = 0
    """How many blocks the sensor had accepted before the row."""
    topic: str = ""
    cause: str = ""

    def as_of(self, blocks_accepted: int) -> "Refused":
        """The same refusals, whose row has ended if a block has been accepted since."""
        is_over = self.in_a_row and blocks_accepted != self.after_blocks
        return self._replace(in_a_row=0) if is_over else self


class Sensor(Producer):
    """A producer that receives data, and may fail."""

    blocks_received = 0
    blocks_with_data = 0
    """The number of blocks that held something usable. The counts begin at 0 in each process."""
    blocks_unreadable = 0
    """The number of received blocks that had nothing but values which could not be read."""
    refused = junk = Refused()
    """The refused messages that look like its own, and those that may be a stranger's."""
    sender: Sender | None = None

    @property
    def blocks_accepted(self) -> int:
        return self.blocks_received - self.blocks_unreadable

    @property
    def refusals(self) -> tuple[Refused, Refused]:
        """`refused` and `junk`, as they stand now."""
        blocks = self.blocks_accepted
        return self.refused.as_of(blocks), self.junk.as_of(blocks)

    def note_refusal(self, topic: str, cause: str, *, is_junk: bool, is_first: bool = False) -> None:
        """Note that a message which may have been its own gave it nothing. It may begin a new row."""
        earlier = self.refusals[is_junk]
        texts = one_line(topic[:_LONGEST_TOPIC]), one_line(cause[:_LONGEST_CAUSE])
        latest = Refused(
            earlier.total + 1, 1 if is_first else earlier.in_a_row + 1, self.blocks_accepted, *texts
        )
        self.refused, self.junk = (self.refused, latest) if is_junk else (latest, self.junk)

    @property
    @abstractmethod
    def dependents(self) -> Sequence["CycleSource"]:
        """The other sources in which its data causes outputs."""

    @property
    @abstractmethod
    def has_begun(self) -> bool:
        """Whether it has sent anything that later data could be ordered against."""

    @property
    @abstractmethod
    def is_in_the_future(self) -> bool:
        """Whether its data is dated over a day ahead of the station's clock."""

    @property
    @abstractmethod
    def holds_data(self) -> bool:
        """Whether it holds back data that has yet to be counted."""

    @property
    @abstractmethod
    def latest_ns(self) -> int:
        """The time of the latest data that it has taken."""

    @property
    @abstractmethod
    def silence_limit_s(self) -> float:
        """The longest time without usable data before it counts as silent."""

    @property
    def is_repeating(self) -> bool:
        """Whether all that it has sent lately is for times that are already counted."""
        return False

    @property
    @abstractmethod
    def maintenance(self) -> Maintenance | None:
        """The stretch of its data that is being withheld."""

    @abstractmethod
    def stop_waiting(self, idle_s: float) -> None:
        """Count the data that is held back for earlier data, since nothing has come for `idle_s`."""

    def release_on_silence(self) -> None:
        """Count the data that is held back for this sensor's later data, since it has fallen silent."""
        return

    @abstractmethod
    def count_all_held(self) -> None:
        """Count all that is held back."""

    @abstractmethod
    def discard_held(self) -> None:
        """Discard the data that is held back. Its time becomes a gap."""

    @abstractmethod
    def note_possible_loss(self) -> None:
        """Note that data may have been lost, so that the next silence is not taken for quiet."""

    @abstractmethod
    def forget_times(self) -> None:
        """Start the stream anew with the next data, whatever its time."""

    @abstractmethod
    def begin_maintenance(self, station_ns: int, length_ns: int) -> None:
        """Withhold its data for `length_ns`, from this time by the station's clock."""

    @abstractmethod
    def end_maintenance(self, station_ns: int) -> None:
        """Clear its maintenance alert. Data from before this time that is still queued stays withheld."""


class Calibrated(NamedTuple):
    """The uncertainty and the date of a virtual gauge's calibration."""

    cov: float
    """The coefficient of variation by which its stress is more uncertain than a gauge's."""
    measured_ns: int | None
    """When its own gauge last showed its stress, if it has one."""


class SourceAsOf(NamedTuple):
    """A source at an earlier time, as the store has kept it."""

    until_ns: int
    first_ns: int
    end_ns: int
    generation: int
    history: SavedHistory


class CycleSource(Producer):
    """A producer of rainflow cycles by the hour, from which details and limit states are rated."""

    unit: str
    sensor_name: str
    counter: HourlyCounter
    history: History
    counts_ahead = False
    """Whether it may end many hours in one step, faster than they could be judged."""
    is_virtual_gauge = False
    awaits_recount = False
    """Whether its past has yet to be counted with its present settings. It stores nothing meanwhile."""
    stand_in: "CycleSource | None" = None
    """The virtual gauge's cycles from the time in which this gauge had none."""
    stands_in_for: "CycleSource | None" = None

    @property
    @abstractmethod
    def counting(self) -> CounterState:
        """The state of its counter."""

    @property
    def first_ns(self) -> int | None:
        return self.counting.first_ns

    @property
    def last_data_ns(self) -> int | None:
        return self.counting.end_ns

    @property
    @abstractmethod
    def factors(self) -> list[float]:
        """The factor on the stored ranges of each generation. The last is the present one."""

    @property
    def generation(self) -> int:
        return len(self.factors)

    @property
    def calibrated(self) -> Calibrated | None:
        return None

    @property
    @abstractmethod
    def measured_ns(self) -> int | None:
        """When a gauge last showed its stress."""

    @property
    def rejected(self) -> Histogram | None:
        """The cycles that screening has kept out, or None if they are unknown."""
        return None

    @property
    def has_just_recovered(self) -> bool:
        """Whether its sensor has recovered from a fault too recently to be trusted."""
        return False

    @property
    @abstractmethod
    def has_new_settings(self) -> bool:
        """Whether the configuration would give other cycles than its present generation."""

    @abstractmethod
    def calibrations(self, gauges: Mapping[str, str]) -> list[str]:
        """The virtual gauges whose calibration bears on it. `gauges` gives each one's channel."""

    def total(self) -> PeriodTotals:
        """All that it has counted, with the residue as half cycles."""
        return self.history.total(self.counter.open_totals(), self.factors)

    def under_gate(self) -> Histogram:
        """The real cycles that the gate has hidden in all observed time, on the scale of `total`."""
        return Histogram()

    def add_hour(self, hour: HourEnd) -> bool:
        """Add an hour that has ended to its history. Returns whether that hour begins another day."""
        return self.history.add_hour(Period(hour.start_ns, self.generation, hour.totals))

    def revise(self, saved: SavedHistory) -> None:
        """Replace its history by the one that the store has now."""
        self.history.load(saved)

    def rewind(self, present: Self, then: SourceAsOf) -> None:
        """Set this new source to the state that `present` had at an earlier time."""
        self.counting.first_ns, self.counting.end_ns = then.first_ns, then.end_ns
        self.revise(then.history)

    @abstractmethod
    def end_generation(self) -> None:
        """Count all that it holds, close the residue, and put out the open hour."""

    @abstractmethod
    def begin_generation(self) -> None:
        """Begin the next generation with the configured settings, at the same place in the stream."""

    @abstractmethod
    def describe_generation(self, reason: GenerationReason) -> Generation:
        """Its present generation, for the store."""

    @abstractmethod
    def checkpoint(self, *, new_hour: bool) -> Checkpoint:
        """Its state, and the bins that have changed since the last checkpoint."""
