"""What the engine hands over to be stored, and what it is given back at a restart."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, NamedTuple, TypeVar

import numpy as np
from pydantic import TypeAdapter, ValidationError

from spanwatch.base.arrays import Floats
from spanwatch.base.errors import DamageError
from spanwatch.engine.alerts import Event
from spanwatch.engine.stream.digests import Digest
from spanwatch.methods.condition.ratings import RatingScale
from spanwatch.methods.fatigue.histogram import Histogram

_State = TypeVar("_State")


@dataclass(frozen=True, slots=True)
class PeriodTotals:
    """What one source saw in a period."""

    histogram: Histogram = field(default_factory=Histogram)
    samples: int = 0
    sampled_s: float = 0.0
    quiet_s: float = 0.0
    """Time without samples that a triggered recording counts as observed."""
    gaps: int = 0
    pauses: int = 0
    """Silences that are gaps in any recording but a triggered one."""
    high: float | None = None
    """The largest value, from the baseline, if that was followed."""
    low: float | None = None

    def __add__(self, other: "PeriodTotals") -> "PeriodTotals":
        return PeriodTotals(
            self.histogram + other.histogram,
            self.samples + other.samples,
            self.sampled_s + other.sampled_s,
            self.quiet_s + other.quiet_s,
            self.gaps + other.gaps,
            self.pauses + other.pauses,
            max((one.high for one in (self, other) if one.high is not None), default=None),
            min((one.low for one in (self, other) if one.low is not None), default=None),
        )

    def scaled(self, factor: float) -> "PeriodTotals":
        if factor == 1:
            return self
        high, low = (peak and factor * peak for peak in (self.high, self.low))
        return replace(self, histogram=self.histogram.scaled(factor), high=high, low=low)

    def observed_s(self, recording: str) -> float:
        return self.sampled_s + self.quiet_s if recording == "triggered" else self.sampled_s

    def gap_count(self, recording: str) -> int:
        return self.gaps if recording == "triggered" else self.gaps + self.pauses


@dataclass(frozen=True, slots=True)
class Generation:
    """A source of cycles for as long as its sensor and its settings stay the same."""

    source: str
    generation: int
    kind: str
    unit: str
    settings: str
    reason: str
    after_ns: int | None


@dataclass(frozen=True, slots=True)
class Repair:
    generation: int
    """The first one whose cycles the repaired detail has borne."""
    time_ns: int


@dataclass(frozen=True, slots=True)
class Hour:
    """A UTC hour that is over. A cycle belongs to the hour in which it closes."""

    source: str
    generation: int
    start_ns: int
    tally: PeriodTotals
    turning_points: Floats = field(default_factory=lambda: np.empty(0))
    """The residue at its end, which shows later in which hour each open peak came."""


class Period(NamedTuple):
    start_ns: int
    generation: int
    tally: PeriodTotals


@dataclass(frozen=True, slots=True)
class Trace:
    """A gauge's samples around one instant, as they were sent."""

    source: str
    reason: str
    time_ns: int
    range_mpa: float
    """Of the samples that passed screening."""
    start_ns: int
    rate_hz: float
    mpa_per_raw: float
    raw: Floats


@dataclass(slots=True)
class Gap:
    """A stretch without samples. Short gaps that begin within one minute share a record."""

    source: str
    start_ns: int
    end_ns: int
    gaps: int
    missing_s: float
    bridged: bool


@dataclass(frozen=True, slots=True)
class Checkpoint:
    """All that a source needs to go on exactly where it was."""

    source: str
    state: str
    """JSON."""
    bins: Histogram
    """Bins of the open hour: those that changed when saving, and all of them when loading."""
    open_ranges: Iterable[float] = ()
    """The residue's half cycles, for readers of the database."""
    digests: Sequence[Digest] = ()
    """Those that have been closed since the last checkpoint."""

    def parsed(self, kind: TypeAdapter[_State]) -> _State:
        try:
            return kind.validate_json(self.state)
        except ValidationError:
            raise DamageError(f"the state of {self.source} is unreadable") from None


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
    """Of the rating. Without it, the configured one."""

    @property
    def kind(self) -> str:
        return "rehabilitation" if self.rating is None else "inspection"

    def __str__(self) -> str:
        return f"{self.kind} of {self.element} on {self.day}"


@dataclass(frozen=True, slots=True)
class LimitStateResult:
    """A limit state's result."""

    name: str
    definition: str
    """A digest of its configuration."""
    inputs: str
    """And of the data that it was solved for."""
    result: dict[str, Any]


class Identity(NamedTuple):
    """By which a vehicle is known if it comes again."""

    digest: int
    time_ns: int


@dataclass(slots=True)
class Changes:
    """To be stored in one transaction, or not at all."""

    generations: list[Generation] = field(default_factory=list)
    hours: list[Hour] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    checkpoints: list[Checkpoint] = field(default_factory=list)
    ratings: list[FatigueSnapshot] = field(default_factory=list)
    events: list[Event] = field(default_factory=list)
    traces: list[Trace] = field(default_factory=list)
    traffic: dict[tuple[int, str, str], float] = field(default_factory=dict)
    """What is added to each day's measures and keys."""
    identities: list[Identity] = field(default_factory=list)
    given_back: list[tuple[str, int]] = field(default_factory=list)
    """The hours of stand-ins that are dropped, since the gauge has sent them after all."""
    solved: list[LimitStateResult] = field(default_factory=list)
    trace_quota_mb: float = field(default=0.0, compare=False)


@dataclass(frozen=True, slots=True)
class SavedSource:
    kind: str
    checkpoint: Checkpoint
    months: Iterable[Period]
    """Every one, oldest first."""
    days: Iterable[Period]
    """The latest, oldest first."""
    traced_mpa: list[float]
    """The ranges of the largest events whose traces are kept."""
    excluded_s: float
    """The sampled time that an engineer has excluded."""
    ends_excluded: bool
    counted_until_ns: int | None
    """The end of the latest hour with samples that count."""
    peaks: Iterable[Period] = ()
    """Every day whose peaks were followed, oldest first, without its cycles."""


@dataclass(frozen=True, slots=True)
class Saved:
    sources: dict[str, SavedSource] = field(default_factory=dict)
    open_alerts: list[Event] = field(default_factory=list)
    acknowledged: list[int] = field(default_factory=list)
    last_seq: int = 0
    scale: Checkpoint | None = None
    identities: Iterable[Identity] = ()
    visits: Iterable[ConditionRecord] = ()
    solved: Iterable[LimitStateResult] = ()
    """The latest of each limit state."""


@dataclass(slots=True)
class LogSpan:
    """An unbroken stretch of a log that one source has taken."""

    source: str
    first_ns: int
    last_ns: int
    rows: int
    checksum: int
    """Of its first `rows` values. It tells the same log again from another one with the same times."""
    file: str
