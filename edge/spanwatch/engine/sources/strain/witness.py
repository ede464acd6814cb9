"""What a gauge has seen lately, as evidence for or against what a neighbour measures."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from spanwatch.base.times import SECOND_NS

StirKind = Literal["quick", "slow", "step up", "step down", "blind"]
"""An unusual load, a move of the level, a lasting step, or a time without valid samples."""

_STIRS_KEPT = 24
_ONE_STIR_NS: dict[StirKind, int] = {"slow": 60 * SECOND_NS, "quick": SECOND_NS, "blind": 5 * SECOND_NS}
"""Stirs that are no further apart are kept as one."""


class Stir(NamedTuple):
    kind: StirKind
    start_ns: int
    end_ns: int


@dataclass(slots=True)
class Testimony:
    """The times at which a gauge saw anything but its usual traffic."""

    since_ns: int | None = None
    """From when that is known. A gauge that has yet to see a load is no witness."""
    stirs: list[Stir] = field(default_factory=list)

    def add(self, kind: StirKind, start_ns: int, end_ns: int) -> None:
        # To the millisecond, so that the rounding of frames' times changes nothing.
        stirs, start_ns, end_ns = self.stirs, round(start_ns, -6), round(end_ns, -6)
        for place in range(max(len(stirs) - 3, 0), len(stirs)):
            last = stirs[place]
            if last.kind == kind and last.start_ns <= start_ns <= last.end_ns + _ONE_STIR_NS.get(kind, 0):
                stirs[place] = last._replace(end_ns=max(end_ns, last.end_ns))
                return
        stirs.append(Stir(kind, start_ns, end_ns))
        if len(stirs) > _STIRS_KEPT:
            forgotten = stirs.pop(0)
            self.since_ns = self.since_ns and max(self.since_ns, forgotten.end_ns)

    def has(self, kind: StirKind, start_ns: int, end_ns: int) -> bool:
        return any(
            one.kind == kind and one.start_ns <= end_ns and one.end_ns >= start_ns for one in self.stirs
        )


class Witness(NamedTuple):
    """A neighbour's testimony, which reaches until `until_ns`."""

    name: str
    testimony: Testimony
    until_ns: int


class Answers(NamedTuple):
    """The neighbours that stirred in some time, and whether any saw that time without stirring."""

    stirred: list[str]
    was_quiet: bool


def ask(witnesses: Iterable[Witness], kind: StirKind, start_ns: int, end_ns: int) -> Answers:
    stirred, was_quiet = [], False
    for name, testimony, until_ns in witnesses:
        if testimony.has(kind, start_ns, end_ns):
            stirred.append(name)
        elif testimony.since_ns is not None and testimony.since_ns <= start_ns and until_ns >= end_ns:
            was_quiet = was_quiet or not testimony.has("blind", start_ns, end_ns)
    return Answers(stirred, was_quiet and not stirred)
