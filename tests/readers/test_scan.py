"""The compiled reader gives what Python gives, or leaves the text to it."""

import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spanwatch.readers.tables.scan import Spans, scan, split_off_seconds


def scanned(cells, mark="."):
    data = np.frombuffer("".join(f"x;{cell}\n" for cell in cells).encode(), np.uint8)
    found = scan(data, len(cells), ";", mark, range(2, 3), [0, 1], [1])
    return found and found.numbers[1]


@pytest.mark.parametrize("form", ["{!r}", "{:.18e}", "{:.6E}", "{:.2f}", "{:+.15g}", '"{:.9g}"', " {:.3e} "])
def test_numbers_are_exact_to_the_last_bit(form):
    rng = np.random.default_rng(0)
    cells = list(map(form.format, (rng.normal(size=50_000) * 10.0 ** rng.integers(-20, 12, 50_000)).tolist()))
    expected = [float(cell.strip('"')) for cell in cells]
    assert scanned(cells).tolist() == expected
    assert scanned([cell.replace(".", ",") for cell in cells], ",").tolist() == expected


@given(
    st.text('0123456789+-.eEnNaA "_', max_size=26)
    | st.from_regex(r"\A-?[0-9]{0,22}\.?[0-9]{0,22}(e-?[0-9]{1,3})?\Z")
)
def test_any_cell_is_read_as_python_reads_it_or_not_at_all(cell):
    if (values := scanned([cell])) is not None:
        assert values == pytest.approx([float(cell.strip().strip('"') or "nan")], rel=0, abs=0, nan_ok=True)


@given(
    st.lists(
        st.from_regex(r"\A[-+]?[0-9]{1,9}(\.[0-9]{0,8})?\Z")
        | st.sampled_from(["", "-0.0", "-.5", "nan", " 2.5", "3 ", '"4.25"', "1e-3"]),
        min_size=8,
        max_size=8,
    )
)
def test_bare_decimals_and_other_cells_may_share_a_line(cells):
    rows = [[*cells[:2], "x", *cells[2:4]], [*cells[4:6], "y", *cells[6:]]]
    data = np.frombuffer("".join(",".join(row) + "\n" for row in rows).encode(), np.uint8)
    found = scan(data, 2, ",", ".", range(5, 6), range(5), [0, 1, 3, 4])
    if found is None:  # only a long number may be too near a tie
        assert max(map(len, cells)) > 16
        return
    for column, values in found.numbers.items():
        assert repr(values.tolist()) == repr([float(row[column].strip('"') or "nan") for row in rows])
        assert (column in found.marked) == any("." in row[column] for row in rows)
    assert [found.texts[2].text(row) for row in (0, 1)] == ["x", "y"]


@pytest.mark.parametrize("line", ["1,2", "1,2,3,4", "1,2,3x", "1,2,#3", ",,"])
def test_a_line_of_bare_decimals_must_still_fit_the_table(line):
    data = np.frombuffer(f"1,2,3\n{line}\n".encode(), np.uint8)
    assert scan(data, 2, ",", ".", range(3, 4), range(3), range(3)) is None


@pytest.mark.parametrize(
    "cell", ["9007199254740993", "1e400", "1.5.2", "1,5", "0x10", "1e", "-", "inf", "1;2"]
)
def test_a_tie_or_anything_odd_is_left_to_python(cell):
    assert scanned([cell]) is None


@given(
    st.lists(st.from_regex(r"\A[a ]?[01]?:?0[01]:?[05][09]?([.,][0-9]{0,9})?[Z:]?\Z"), min_size=1, max_size=8)
)
def test_rows_share_a_minute_only_if_nothing_but_their_seconds_differs(times):
    starts, seconds_ns = split_off_seconds(Spans.of(times))
    parts = [re.fullmatch(r"([^:]*\d:\d\d:)(\d\d(?:[.,]\d+)?)([^\d:].*|)", time) for time in times]
    for row in set(range(len(times))) - set(starts.tolist()):
        assert parts[row].group(1, 3) == parts[row - 1].group(1, 3)
        assert seconds_ns[row] == round(float(parts[row][2].replace(",", ".")) * 1e9)
