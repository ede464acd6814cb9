"""Vehicles in the fixed-width layouts MON, CASTOR, BeDIT and DITIS. See docs/traffic.md."""

import logging
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, tzinfo
from pathlib import Path

import numpy as np

from spanwatch.base.arrays import Flags, Integers
from spanwatch.base.errors import InputError
from spanwatch.base.times import SECOND_NS, to_ns
from spanwatch.methods.traffic.vehicles import KN_PER_KG, Vehicles, in_one_row, way_of
from spanwatch.readers.tables.layout import is_ignored
from spanwatch.readers.tables.text import read_lines

_MOST_AXLES = 99
_SAMPLE_LINES = 50
_NO_NUMBER = -1

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Format:
    """A fixed-width layout of vehicle records."""

    name: str
    fields: str
    """Each field's name and width, up to the first axle."""
    axle: tuple[int, int, int]
    """The widths of an axle's weight, track and spacing."""
    first_direction: int
    """The number that the format gives to the first direction."""
    kg: int = 100
    kmh: float = 0.36
    per_m: int = 10
    ms: int = 10
    """`kg`, `kmh` and `ms` are the sizes of its units of weight, speed and time. A metre is `per_m` units."""

    @property
    def places(self) -> dict[str, range]:
        """The characters of a line that each field takes up."""
        places, start, words = {}, 0, self.fields.split()
        for name, width in zip(words[::2], words[1::2], strict=True):
            places[name] = range(start, start := start + int(width))
        return places

    @property
    def axles_start(self) -> int:
        return self.places["across"].stop


_OLD = (
    "id 4 day 2 month 2 year {} hour 2 minute 2 second 2 fraction 2 speed 3 gross 4 length 3 axles {} "
    "direction 1 lane 1 across 3"
)
FORMATS = (
    Format(
        "MON",
        "id 9 day 2 month 2 year 4 hour 2 minute 2 fraction 5 axles 2 groups 2 gross 6 speed 3 length 5 "
        "lane 1 direction 1 across 4",
        (5, 0, 5),
        first_direction=0,
        kg=1,
        kmh=1.0,
        per_m=1000,
        ms=1,
    ),
    Format("CASTOR", _OLD.format(2, 1), (3, 0, 2), first_direction=1),
    Format("BeDIT", _OLD.format(2, 2), (3, 0, 3), first_direction=0),
    Format("DITIS", _OLD.format(4, 2), (3, 3, 3), first_direction=1),
)


class _Records:
    """Lines cut into the fields of a format. Fields may touch, so only their places tell them apart."""

    def __init__(self, texts: list[str], layout: Format) -> None:
        start, (weight, track, spacing), step = layout.axles_start, layout.axle, sum(layout.axle)
        width = min(max(*map(len, texts), start) + step, start + _MOST_AXLES * step)
        encoded = [text.encode("ascii", "replace") for text in texts]
        self._characters = np.array(encoded, f"S{width}").view(np.uint8).reshape(len(texts), width)
        self.fields = {name: self._number(place) for name, place in layout.places.items()}
        self.counts = self.fields["axles"]
        starts = range(start, width - step + 1, step)[: max(self.counts.max(), 1)]
        self.weights = np.transpose([self._number(range(at, at + weight)) for at in starts])
        self.spacings = np.transpose([self._number(range(at + weight + track, at + step)) for at in starts])
        self.is_axle = np.arange(len(starts)) < self.counts[:, None]
        self.is_short = np.fromiter(map(len, texts), np.int64) < start + self.counts * step - track - spacing
        is_past_axles = (
            np.arange(width, dtype=np.int16) >= (start + self.counts * step).astype(np.int16)[:, None]
        )
        self.is_long = (is_past_axles & (self._characters > ord("0"))).any(axis=1)
        year = self.fields["year"]
        self.fields["year"] = np.where(
            year < 0, year, year + np.select([year < 70, year < 100], [2000, 1900])
        )
        self.fields["ms"] = 1000 * self.fields.get("second", 0) + layout.ms * self.fields["fraction"]

    def problems(self) -> dict[str, Flags]:
        """Each thing that can be wrong with a line, and the lines that it is wrong with."""
        fields, is_spaced = self.fields, np.arange(self.is_axle.shape[1]) < self.counts[:, None] - 1
        limits = {"year": (1900, 2199), "month": (1, 12), "day": (1, 31), "hour": (0, 23), "minute": (0, 59)}
        needed = [name for name in fields if name not in ("id", "groups", "across", "ms")]
        return {
            "it is too short for its axles": self.is_short,
            **{f"its {name} is not a whole number": fields[name] == _NO_NUMBER for name in needed},
            **{
                f"its {name} is not from {low} to {high}": (fields[name] < low) | (fields[name] > high)
                for name, (low, high) in limits.items()
            },
            "its seconds are over 60": fields["ms"] > 60_999,
            "it has no axles": self.counts < 1,
            "it goes on after its last axle": self.is_long,
            "an axle's weight or spacing is not a whole number": (
                (self.is_axle & (self.weights == _NO_NUMBER)) | (is_spaced & (self.spacings == _NO_NUMBER))
            ).any(axis=1),
        }

    def _number(self, place: range) -> Integers:
        """Each line's right-aligned whole number at this place, or `_NO_NUMBER`."""
        value = np.zeros(len(self._characters), np.int64)
        has_begun, is_wrong = np.zeros((2, len(value)), np.bool_)
        for characters in self._characters.T[place.start : place.stop]:
            digits = characters - np.uint8(ord("0"))
            is_digit = digits < 10
            is_wrong |= ~is_digit & (has_begun | (characters != ord(" ")))
            has_begun |= is_digit
            value = 10 * value + digits * is_digit
        return np.where(is_wrong | ~has_begun, _NO_NUMBER, value)


def recognise(head: list[str]) -> Format | None:
    """The format in which most lines are sound and have axles that add up to their gross weight, if any."""
    texts = [text for text in head if not is_ignored(text) and not _is_a_title(text)][:_SAMPLE_LINES]

    def score(layout: Format) -> float:
        records = _Records(texts, layout)
        is_sound = ~np.any(list(records.problems().values()), axis=0)
        sums, gross = (records.weights * records.is_axle).sum(axis=1), records.fields["gross"]
        return float(
            is_sound.mean() + (is_sound & (abs(sums - gross) <= 0.2 * gross + records.counts)).mean()
        )

    best = max(FORMATS, key=score) if texts else None
    return best if best and score(best) > 0.6 else None


def read(path: Path, layout: Format, zone: tzinfo) -> Iterator[tuple[Vehicles, int]]:
    """Yield some vehicles at a time, with the bytes read so far."""
    has_begun = False
    for lines in read_lines(path):
        numbered = [
            (number, text.lstrip("\ufeff"))
            for number, text in enumerate(lines.texts, lines.first_number)
            if (has_begun := has_begun or not (is_ignored(text) or _is_a_title(text)))
            and not is_ignored(text)
        ]
        records = _Records([text for _, text in numbered], layout) if numbered else None
        if records and lines.is_unfinished and records.is_short[-1]:
            _log.warning("%s, line %d: the last line is cut off, and is left out.", path, numbered.pop()[0])
            records = _Records([text for _, text in numbered], layout) if numbered else None
        if records:
            try:
                yield _vehicles(records, layout, zone), lines.bytes_read
            except _BadLineError as error:
                row, complaint = error.args
                raise InputError(
                    f"{path}, line {numbered[row][0]}: as a {layout.name} record, {complaint}. "
                    "Mend or remove the line."
                ) from None


class _BadLineError(Exception):
    """A line cannot be read. The arguments are its row, and what is wrong."""


def _is_a_title(text: str) -> bool:
    return sum(map(str.isalpha, text)) > sum(map(str.isdigit, text))


def _vehicles(records: _Records, layout: Format, zone: tzinfo) -> Vehicles:
    problems, fields = records.problems(), records.fields
    if (is_bad := np.any(list(problems.values()), axis=0)).any():
        row = int(is_bad.argmax())
        raise _BadLineError(row, next(complaint for complaint, found in problems.items() if found[row]))
    directions = fields["direction"] + 1 - layout.first_direction
    codes, way = np.unique(10 * directions + fields["lane"], return_inverse=True)
    kn = layout.kg * KN_PER_KG
    speeds, lengths, gross = (
        np.where(fields[name], fields[name], np.nan) for name in ("speed", "length", "gross")
    )
    return Vehicles(
        _times_ns(fields, zone),
        np.array([way_of(*divmod(code, 10)) for code in codes.tolist()])[way],
        np.full(len(way), ""),  # the numbers are short, and come round again
        speeds * layout.kmh,
        lengths / layout.per_m,
        gross * kn,
        *in_one_row(records.counts, records.weights * kn, records.spacings / layout.per_m),
    )


def _times_ns(fields: dict[str, Integers], zone: tzinfo) -> Integers:
    parts = [fields[name] for name in ("year", "month", "day", "hour")]
    codes = ((parts[0] * 100 + parts[1]) * 100 + parts[2]) * 100 + parts[3]
    _, rows, hour_of = np.unique(codes, return_index=True, return_inverse=True)
    hours_ns = []
    for row in rows.tolist():
        year, month, day, hour = (int(part[row]) for part in parts)
        try:
            hours_ns.append(to_ns(datetime(year, month, day, hour, tzinfo=zone)))
        except ValueError:
            raise _BadLineError(row, f"month {month} has no day {day}") from None
    return np.asarray(
        np.array(hours_ns)[hour_of] + (60_000 * fields["minute"] + fields["ms"]) * (SECOND_NS // 1000)
    )
