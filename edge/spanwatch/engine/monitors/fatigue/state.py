"""What is stored of the details, beyond their sources' cycles."""

from collections.abc import Collection
from dataclasses import dataclass, field

from spanwatch.base.times import LATEST_NS
from spanwatch.engine.state import StateFormat, add_fields


@dataclass(frozen=True, slots=True)
class Repair:
    """A detail that was made new, as one of its sources saw it."""

    detail: str
    source: str
    generation: int
    """The source's first generation whose cycles the repaired detail has borne."""
    time_ns: int


@dataclass(frozen=True, slots=True)
class Confirmation:
    """An engineer's word that a source's changes of traffic are real."""

    source: str
    found_ns: int
    """When the latest of those changes was found."""
    time_ns: int


@dataclass(frozen=True, slots=True)
class Spell:
    """A time in which a detail was rated from one source."""

    source: str
    mpa_per_unit: float
    """The stress for one unit of the source, before the stress factor."""
    stress_factor: float | None
    """The detail's stress factor. Once the spell has ended, it is kept only if the next had another."""
    until_ns: int = LATEST_NS


@dataclass(slots=True)
class FatigueState:
    """The fatigue monitor's stored state."""

    repairs: list[Repair] = field(default_factory=list)
    """Every repair, in the order in which they were recorded."""
    confirmations: list[Confirmation] = field(default_factory=list)
    spells: dict[str, list[Spell]] = field(default_factory=dict)
    """Each detail's spells, oldest first."""
    settled: list[str] = field(default_factory=list)
    """The details for which an event has said that their first whole year lowered their past."""

    def confirmed_ns(self, sources: Collection[str]) -> int | None:
        """The time up to which the changes of traffic at these sources are confirmed."""
        return max((one.found_ns for one in self.confirmations if one.source in sources), default=None)


FATIGUE_STATE = StateFormat(FatigueState, add_fields)
