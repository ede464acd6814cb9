"""What the engine hands over to be stored, and what it is given back at a restart."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import Literal, NamedTuple

from spanwatch.engine.alerts import AlertKey, Event, SavedAlerts
from spanwatch.engine.cycles.periods import Hour, Period
from spanwatch.engine.cycles.records import Checkpoint, Gap, Trace
from spanwatch.engine.history import SavedHistory
from spanwatch.engine.stream.batches import Batch
from spanwatch.engine.stream.holes import BackfillRecord
from spanwatch.methods.condition.ratings import RatingScale

GenerationReason = Literal[
    "first configured",
    "settings changed",
    "thermometer changed",
    "gauge replaced",
    "detail repaired",
    "recalibrated",
]


@dataclass(frozen=True, slots=True)
class Generation:
    """A source of cycles for as long as its sensor and its settings stay the same."""

    source: str
    generation: int
    kind: str
    unit: str
    settings: str
    reason: GenerationReason
    after_ns: int | None
    """The end of the previous generation's data."""


@dataclass(frozen=True, slots=True)
class FatigueSnapshot:
    """A detail's figures as they were reported at one time."""

    detail: str
    time_ns: int
    curve: str
    stress_factor: float
    damage: float
    damage_to_date: float | None
    beta: float | None
    provisional: bool
    years_to_target: float | None
    last_good_data_ns: int | None


@dataclass(frozen=True, slots=True)
class ConditionRecord:
    """An inspection of an element or, without a rating, its rehabilitation."""

    element: str
    day: date
    rating: float | None
    scale: RatingScale
    sd: float | None
    """The rating's standard deviation. Without it, the configured one applies."""

    @property
    def kind(self) -> str:
        return "rehabilitation" if self.rating is None else "inspection"

    def __str__(self) -> str:
        return f"{self.kind} of {self.element} on {self.day}"


@dataclass(frozen=True, slots=True)
class LimitStateResult:
    """One day's result of a limit state."""

    name: str
    day: str
    definition: str
    """A digest of its configuration."""
    inputs: str
    """A digest of the data that it was solved for."""
    result: str
    """Its part of the status, as stored state."""


class Identity(NamedTuple):
    """A digest by which a vehicle is known if it comes again, and the vehicle's time."""

    digest: int
    time_ns: int


@dataclass(slots=True)
class Changes:
    """What the engine has changed, to be stored in one transaction or not at all."""

    generations: list[Generation] = field(default_factory=list)
    hours: list[Hour] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    backfill: list[tuple[str, BackfillRecord]] = field(default_factory=list)
    """The channels' holes and late samples, in order, each with its channel's name."""
    checkpoints: list[Checkpoint] = field(default_factory=list)
    ratings: list[FatigueSnapshot] = field(default_factory=list)
    events: list[Event] = field(default_factory=list)
    raised_ns: dict[AlertKey, int] = field(default_factory=dict)
    """The latest time at which each alert was raised, where that has changed."""
    traces: list[Trace] = field(default_factory=list)
    traffic: dict[tuple[int, str, str], float] = field(default_factory=dict)
    """The counts to add to the census, by day, measure and key."""
    identities: list[Identity] = field(default_factory=list)
    batches: list[Batch] = field(default_factory=list)
    """The vehicles that have been counted."""
    superseded_hours: list[tuple[str, int]] = field(default_factory=list)
    """The name and start of each stand-in's hour that is dropped, since its gauge has sent it after all."""
    late_hours: dict[str, list[Period]] = field(default_factory=dict)
    """What late vehicles add to each effect's past hours, in order."""
    filled: list[tuple[int, int]] = field(default_factory=list)
    """The time that they take out of the scale's gaps."""
    monitor_states: dict[str, str] = field(default_factory=dict)
    limit_states: list[LimitStateResult] = field(default_factory=list)
    condition_records: list[tuple[ConditionRecord, bool]] = field(default_factory=list)
    """Each changed record, with True if it stands and False if it has been withdrawn."""
    trace_quota_mb: float = field(default=0.0, compare=False)
    vehicle_quota_mb: float = field(default=0.0, compare=False)


@dataclass(frozen=True, slots=True)
class SavedSource:
    """One source of cycles as the store holds it."""

    kind: str
    checkpoint: Checkpoint
    history: SavedHistory


@dataclass(frozen=True, slots=True)
class Saved:
    """All that the engine needs to go on where it was."""

    sources: dict[str, SavedSource] = field(default_factory=dict)
    scale: Checkpoint | None = None
    identities: Iterable[Identity] = ()
    alerts: SavedAlerts = field(default_factory=SavedAlerts)
    monitor_states: dict[str, str] = field(default_factory=dict)
    """Each monitor's state as JSON, by its name."""
    condition_records: Iterable[ConditionRecord] = ()
    limit_states: Iterable[LimitStateResult] = ()
    """The latest result of each limit state."""


@dataclass(slots=True)
class LogSpan:
    """An unbroken stretch of a log that one source has taken."""

    source: str
    first_ns: int
    last_ns: int
    rows: int
    checksum: int
    """A checksum of its first `rows` values, which tells the same log from another with the same times."""
    file: str
