"""Plain rows of delimited text, read at compiled speed. Anything unusual is left to `table.py`."""

from collections.abc import Collection
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from spanwatch.base.arrays import Floats, Floats2D, Integers, Integers3D
from spanwatch.base.kernels import inner_kernel, long_kernel

Bytes = NDArray[np.uint8]

_SKIPPED, _TEXT = -1, -2
_NEWLINE, _TAB, _SPACE, _QUOTE, _HASH, _PLUS, _COMMA, _MINUS, _POINT, _ZERO, _COLON = b'\n\t "#+,-.0:'
_LOWER_CASE = 32
_E, _N, _A = b"ena"
_MOST_POWER, _MOST_DIGITS = 60, 19
_EXACT_POWER, _EXACT_DIGITS = 22, 2**53
_POWERS = [Fraction(10) ** power for power in range(-_MOST_POWER, _MOST_POWER + 1)]
_TENS = np.array([[float(power), float(power - Fraction(float(power)))] for power in _POWERS])
"""Each power of ten as the sum of two floats."""
_SHORT_DIGITS = 15  # so many are always exact
_DIVISORS = np.array([[sign * float(10**places) for places in range(_SHORT_DIGITS + 1)] for sign in (1, -1)])


class Spans(NamedTuple):
    """Where a column's cells begin and end in a buffer of UTF-8."""

    data: Bytes
    starts: Integers
    ends: Integers

    @classmethod
    def of(cls, cells: list[str]) -> "Spans":
        data = np.frombuffer("\n".join([*cells, ""]).encode(errors="replace"), np.uint8)
        if len(ends := np.flatnonzero(data == _NEWLINE)) != len(cells):
            return cls.of([cell.replace("\n", " ") for cell in cells])
        return cls(data, np.append(0, ends[:-1] + 1), ends)

    def text(self, row: int) -> str:
        return self.data[self.starts[row] : self.ends[row]].tobytes().decode()


class Scanned(NamedTuple):
    """The columns that `scan` has read, by index."""

    numbers: dict[int, Floats]
    texts: dict[int, Spans]
    marked: list[int]
    """The columns that have shown the decimal mark."""


def scan(
    data: Bytes,
    rows: int,
    delimiter: str,
    mark: str,
    widths: range,
    columns: Collection[int],
    numeric: Collection[int],
) -> Scanned | None:
    """Read `rows` whole lines, each with a number of cells in `widths`. None if any line is unusual.

    `mark` is the decimal mark. Of the `columns`, the `numeric` ones are parsed and the others located.
    """
    numbers, texts = sorted(set(numeric)), sorted(set(columns) - set(numeric))
    slots = np.full(widths.stop - 1, _SKIPPED)
    slots[numbers], slots[texts] = range(len(numbers)), _TEXT - np.arange(len(texts))
    values, edges = np.empty((len(numbers), rows)), np.empty((len(texts), 2, rows), np.int64)
    is_marked = np.zeros(len(numbers), np.bool_)
    if not _scan(data, ord(delimiter), ord(mark), widths.start, slots, _TENS, values, edges, is_marked):
        return None
    return Scanned(
        dict(zip(numbers, values, strict=True)),
        {column: Spans(data, *ends) for column, ends in zip(texts, edges, strict=True)},
        [column for column, has_mark in zip(numbers, is_marked, strict=True) if has_mark],
    )


def split_off_seconds(times: Spans) -> tuple[Integers, Integers]:
    """The rows at which more than the seconds change, and each row's seconds in ns, or 0 if it has none."""
    is_new, seconds_ns = np.empty(len(times.starts), np.bool_), np.empty(len(times.starts), np.int64)
    _split_off_seconds(*times, is_new, seconds_ns)
    return np.flatnonzero(is_new), seconds_ns


@long_kernel
def _scan(
    data: Bytes,
    delimiter: int,
    mark: int,
    fewest: int,
    slots: Integers,
    tens: Floats2D,
    values: Floats2D,
    edges: Integers3D,
    is_marked: NDArray[np.bool_],
) -> bool:
    """Fill `values` and `edges`, and return whether every line was plain. The data ends in a line end."""
    at, tab = 0, _TAB if delimiter == _SPACE else delimiter
    for row in range(values.shape[1]):
        column, has_value, is_bare = 0, False, delimiter != _SPACE
        while True:
            if is_bare:
                end, column = _bare_numbers(
                    data, at, row, column, delimiter, mark, slots, tens, values, is_marked
                )
                if end > at and _byte(data, end - 1) == _NEWLINE:
                    at, has_value = end - 1, True
                    break
                at, has_value = end, has_value or end > at
            at = _past_blanks(data, at, delimiter)
            if _byte(data, at) == _HASH:
                return False
            is_quoted = _byte(data, at) == _QUOTE
            at += is_quoted
            start, slot = at, slots[column] if column < len(slots) else _SKIPPED
            if slot >= 0:
                values[slot, row], at, has_mark = _number(data, at, mark, tens)
                is_marked[slot] |= has_mark
                is_bare &= column == 0  # the rest of the line may be like it, unless it is the time
            else:
                at = _up_to(data, at, _QUOTE, _QUOTE) if is_quoted else _up_to(data, at, delimiter, tab)
            if slot <= _TEXT:
                edges[_TEXT - slot, 0, row], edges[_TEXT - slot, 1, row] = start, at
            if (at > start and column >= len(slots)) or (is_quoted and _byte(data, at) != _QUOTE):
                return False
            has_value |= at > start
            end = at + is_quoted
            at, column = _past_blanks(data, end, delimiter), column + 1
            if _byte(data, at) == _NEWLINE:
                break
            if at == end if delimiter == _SPACE else _byte(data, at) != delimiter:
                return False
            at += delimiter != _SPACE
        if column < fewest or not has_value:
            return False
        at += 1
    return True


@inner_kernel
def _bare_numbers(
    data: Bytes,
    at: int,
    row: int,
    column: int,
    delimiter: int,
    mark: int,
    slots: Integers,
    tens: Floats2D,
    values: Floats2D,
    is_marked: NDArray[np.bool_],
) -> tuple[int, int]:
    """Read on in a line while its cells are short, bare decimals. Returns the next one's start and column."""
    while column < len(slots) and slots[np.uint64(column)] >= 0:
        sign, first = _sign(data, at)
        digits, count, places, end = _decimal(data, first, mark)
        if not 0 < count <= _SHORT_DIGITS or (_byte(data, end) != delimiter and _byte(data, end) != _NEWLINE):
            break
        slot = np.uint64(slots[np.uint64(column)])
        values[slot, np.uint64(row)] = np.int64(digits) / _DIVISORS[np.uint64(sign < 0), np.uint64(places)]
        if end - first > count:
            is_marked[slot] = True
        at, column = end + 1, column + 1
        if _byte(data, end) == _NEWLINE:
            break
    return at, column


@inner_kernel
def _number(data: Bytes, start: int, mark: int, tens: Floats) -> tuple[float, int, bool]:
    """The nearest float, where it ends, and whether it has the mark. An unreadable one ends at its start."""
    sign, first = _sign(data, start)
    digits, count, places, end = _decimal(data, first, mark)
    has_mark, power = end - first > count, -places
    if not count:
        is_nan = (
            _is_letter(data, start, _N)
            and _is_letter(data, start + 1, _A)
            and _is_letter(data, start + 2, _N)
        )
        return np.nan, start + 3 * is_nan, False
    while count > _MOST_DIGITS and (_byte(data, first) == _ZERO or _byte(data, first) == mark):
        count -= _byte(data, first) == _ZERO
        first += 1
    if _is_letter(data, end, _E):
        exponent_sign, exponent_start = _sign(data, end + 1)
        exponent, end = _digits(data, exponent_start, np.uint64(0))
        power += exponent_sign * int(np.int64(exponent)) if 0 < end - exponent_start < 5 else 10**6
    if count > _MOST_DIGITS or abs(power) > _MOST_POWER:
        return np.nan, start, False
    if digits < _EXACT_DIGITS and abs(power) <= _EXACT_POWER:  # Clinger (1990): one rounding of exact numbers
        scale = tens[_MOST_POWER + abs(power), 0]
        return sign * (float(digits) * scale if power > 0 else float(digits) / scale), end, has_mark
    value = _scaled(digits, tens[_MOST_POWER + power, 0], tens[_MOST_POWER + power, 1])
    return sign * value, end if value == value else start, has_mark


@inner_kernel
def _decimal(data: Bytes, at: int, mark: int) -> tuple[np.uint64, int, int, int]:
    """A decimal's digits as a whole number, how many they are, how many follow the mark, and its end."""
    digits, point = _digits(data, at, np.uint64(0))
    if _byte(data, point) != mark:
        return digits, point - at, 0, point
    digits, end = _digits(data, point + 1, digits)
    return digits, end - at - 1, end - point - 1, end


@inner_kernel
def _scaled(digits: np.uint64, scale: float, scale_rest: float) -> float:
    """The digits times a power of ten, in twice the precision (Dekker, 1971). NaN if rounding is unsure."""
    rest = digits & np.uint64(2**11 - 1) if digits >= _EXACT_DIGITS else np.uint64(0)
    whole = float(digits - rest)
    (a, b), (c, d) = _halves(whole), _halves(scale)
    product = whole * scale
    error = ((a * c - product) + a * d + b * c) + b * d + (whole * scale_rest + float(rest) * scale)
    value = product + error
    return value if value + (product - value + error) * (1 + 2**-30) == value else np.nan


@inner_kernel
def _halves(value: float) -> tuple[float, float]:
    """A float split into its high and low bits, so that their products are exact (Dekker, 1971)."""
    spread = value * (2**27 + 1)
    high = spread - (spread - value)
    return high, value - high


@long_kernel
def _split_off_seconds(
    data: Bytes, starts: Integers, ends: Integers, is_new: NDArray[np.bool_], seconds_ns: Integers
) -> None:
    """Fill `seconds_ns` from each h:mm:ss.f, and `is_new` where the text around the seconds changes."""
    head = tail = tail_before = 0
    for row in range(len(starts)):
        start, end = starts[row], ends[row]
        has_same_head = 0 < head <= end - start - 2 and _is_repeat(data, start, starts[row - 1], head)
        head = head if has_same_head else _length_to_the_seconds(data, start, end)
        is_new[row], seconds_ns[row], at = True, 0, start + head
        if not (head and _is_digit(data, at) and _is_digit(data, at + 1)):
            head = 0
            continue
        total_ns, at = (10 * _digit(data, at) + _digit(data, at + 1)) * 10**9, at + 2
        if at + 1 < end and (data[at] == _POINT or data[at] == _COMMA) and _is_digit(data, at + 1):
            at, worth_ns = at + 1, np.uint64(10**9)
            while at < end and _is_digit(data, at):
                worth_ns //= np.uint64(10)
                total_ns, at = total_ns + int(np.int64(worth_ns)) * _digit(data, at), at + 1
        if at < end and (_byte(data, at) == _COLON or _is_digit(data, at)):
            head = 0
            continue
        is_same = has_same_head and end - at == tail and _is_repeat(data, at, tail_before, tail)
        is_new[row], seconds_ns[row], tail, tail_before = not is_same, total_ns, end - at, at


@inner_kernel
def _length_to_the_seconds(data: Bytes, start: int, end: int) -> int:
    """The length of the text up to its h:mm: and with it, or 0 if it has none with room for seconds."""
    at = start
    while at < end and _byte(data, at) != _COLON:
        at += 1
    if not (start < at <= end - 6 and _byte(data, at + 3) == _COLON and _is_digit(data, at - 1)):
        return 0
    return at + 4 - start if _is_digit(data, at + 1) and _is_digit(data, at + 2) else 0


@inner_kernel
def _is_repeat(data: Bytes, at: int, earlier: int, length: int) -> bool:
    differences = 0
    for offset in range(length):
        differences |= _byte(data, at + offset) ^ _byte(data, earlier + offset)
    return differences == 0


@inner_kernel
def _byte(data: Bytes, at: int) -> int:
    return int(np.int64(data[np.uint64(at)]))  # an unsigned index is not checked for wrapping


@inner_kernel
def _digit(data: Bytes, at: int) -> int:
    return _byte(data, at) - _ZERO


@inner_kernel
def _is_digit(data: Bytes, at: int) -> bool:
    return 0 <= _digit(data, at) < 10


@inner_kernel
def _is_letter(data: Bytes, at: int, letter: int) -> bool:
    return _byte(data, at) | _LOWER_CASE == letter


@inner_kernel
def _sign(data: Bytes, at: int) -> tuple[int, int]:
    is_negative = _byte(data, at) == _MINUS
    return 1 - 2 * is_negative, at + (is_negative | (_byte(data, at) == _PLUS))


@inner_kernel
def _digits(data: Bytes, at: int, number: np.uint64) -> tuple[np.uint64, int]:
    while _is_digit(data, at):
        number = np.uint64(10) * number + np.uint64(_digit(data, at))
        at += 1
    return number, at


@inner_kernel
def _up_to(data: Bytes, at: int, one: int, other: int) -> int:
    while _byte(data, at) != one and _byte(data, at) != other and _byte(data, at) != _NEWLINE:
        at += 1
    return at


@inner_kernel
def _past_blanks(data: Bytes, at: int, delimiter: int) -> int:
    while _byte(data, at) == _SPACE or (delimiter == _SPACE and _byte(data, at) == _TAB):
        at += 1
    return at
