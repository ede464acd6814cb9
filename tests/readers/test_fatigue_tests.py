import numpy as np
import pytest

from spanwatch.base.errors import InputError
from spanwatch.readers.fatigue_tests.table import Hints, read_tests


@pytest.fixture
def read(tmp_path):
    def read(text, **hints):
        (tmp_path / "tests.csv").write_text(text, encoding="utf-8")
        return read_tests(tmp_path / "tests.csv", Hints(**hints))

    return read


def rows(heading, failure="failure", run_out="run-out"):
    return (
        f"{heading}\n200,100000,{failure}\n150,400000,{failure}\n100,900000,{failure}\n80,5000000,{run_out}\n"
    )


@pytest.mark.parametrize(
    ("name", "tests", "run_outs", "first_cycles", "mpa", "assumed"),
    [
        ("inconel_shen", 246, 4, 3143468, None, "taken as a range"),
        ("laminate_panel", 125, 10, 34200, 1, "1,000 cycles"),
        ("pylife_fatigue-data-fractures", 30, 8, 1369000, 1, "taken as a range"),
        ("pylife_fatigue-data-plain", 30, 8, 1369000, 1, "8 tests that end at 10,000,000 cycles"),
        ("pylife_reference_set", 40, 18, 34000, 1, "'1' in 'runout' is a run-out"),
        ("superalloy_nelson", 26, 4, 5733, 1, "taken as MPa"),
    ],
)
def test_real_files_read_as_they_are(strain_data, name, tests, run_outs, first_cycles, mpa, assumed):
    table = read_tests(strain_data.with_name("sn") / f"{name}.csv", Hints())
    assert (len(table.tests.failed), np.sum(~table.tests.failed)) == (tests, run_outs)
    assert np.exp(table.tests.log_life[0]) == pytest.approx(first_cycles)
    assert table.stress.range_mpa_per_unit == mpa
    assert assumed in " ".join(table.assumptions)


@pytest.mark.parametrize(
    ("heading", "hints", "mpa", "assumptions"),
    [
        ("range_mpa", {}, 1, 0),
        ("Δσ [N/mm²]", {}, 1, 0),
        ("StressRange (ksi)", {}, 6.894757, 0),
        ("Stress amplitude (MPa)", {}, 2, 1),
        ("Sa", {}, 2, 2),
        ("S", {}, 1, 2),
        ("S", {"unit": "KSI", "measure": "amplitude"}, 13.789514, 0),
        ("Max stress (MPa)", {}, None, 0),
        ("Smax (MPa)", {"measure": "range"}, 1, 0),
        ("load_range_kn", {}, None, 0),
        ("Stress range (kgf/mm2)", {}, None, 0),
        ("Δτ (MPa)", {}, 1, 0),
        ("Δσ/2 (MPa)", {}, 2, 1),
        ("Semi-range of stress (MPa)", {}, 2, 1),
        ("Stress range (N/mm2)", {}, 1, 0),
        ("Stress range (1000 psi)", {}, None, 0),
        ("Stress range (x10 MPa)", {}, None, 0),
        ("Stress range (10^6 Pa)", {"unit": "1"}, 1, 0),
        ("Stress range at 10 Hz (MPa)", {}, 1, 0),
        ("Δσ/σu", {}, None, 0),
        ("Strain range (µm/m)", {"unit": "0.21"}, 0.21, 0),
    ],
)
def test_the_stress_is_known_or_said_to_be_assumed(read, heading, hints, mpa, assumptions):
    table = read(rows(f"{heading},cycles,outcome"), **hints)
    assert (table.stress.range_mpa_per_unit, len(table.assumptions)) == (mpa, assumptions)


@pytest.mark.parametrize(
    ("heading", "per_unit"),
    [
        ("Nf", 1),
        ("Cycles to failure", 1),
        ("kcycles", 1e3),
        ("cycles_k", 1e3),
        ("N (×10³)", 1e3),
        ("Cycles (x1000)", 1e3),
        ("Cycles ('000)", 1e3),
        ("Life [10^6 cycles]", 1e6),
        ("cycles_1e6", 1e6),
        ("Mcycles", 1e6),
        ("Reversals (2Nf)", 0.5),
    ],
)
def test_multiples_of_cycles_are_read_and_said(read, heading, per_unit):
    table = read(rows(f"range_mpa,{heading},outcome"))
    assert np.exp(table.tests.log_life[0]) == pytest.approx(1e5 * per_unit)
    assert len(table.assumptions) == (per_unit != 1)


@pytest.mark.parametrize(
    ("heading", "failure", "run_out", "hints", "assumed"),
    [
        ("Remarks", "Broke", "No failure", {}, ""),
        ("Remarks", "", "Run out", {}, "An empty cell"),
        ("state", "F", "S", {}, ""),
        ("Run-out?", "no", "yes", {}, "By its heading, 'yes'"),
        ("is_runout", "False", "True", {}, "By its heading, 'true'"),
        ("failed", "1.0", "0.0", {}, "By its heading, '0'"),
        ("status", "1", "0", {}, "By the lives, '0'"),
        ("Censoring indicator", "0", "1", {}, "By the lives, '1'"),
        ("flag", "0", "1", {}, "By the lives, '1'"),
        ("runout", "1", "0", {"run_out": "0"}, ""),
        ("Ergebnis", "Bruch", "Durchläufer", {"run_out": "durchläufer"}, ""),
    ],
)
def test_outcomes(read, heading, failure, run_out, hints, assumed):
    table = read(rows(f"range_mpa,cycles,{heading}", failure, run_out), **hints)
    assert table.tests.failed.tolist() == [True, True, True, False]
    assert [assumed in text for text in table.assumptions] == [True] * bool(assumed)


@pytest.mark.parametrize("last", ["failure", "RO"])
def test_a_last_line_without_its_end_counts(read, last):
    assert len(read("S,N,outcome\n" + "200,1e5,failure\n" * 12 + f"80,5e6,{last}").tests.failed) == 13


def test_a_test_that_is_left_out_is_named(read):
    assert read(rows("S,N,outcome").replace("150", "# 150")).assumptions[-1].endswith("left out: 3.")


def test_an_empty_column_gives_no_outcome(read):
    assert "No column gives the outcome" in read(rows("range_mpa,N,runout", "", "")).assumptions[0]


def test_a_flag_that_the_lives_contradict_is_questioned(read):
    assert "which way" in read(rows("range_mpa,cycles,runout", "1", "0")).assumptions[-1]


@pytest.mark.parametrize(
    ("text", "hints"),
    [
        ("S;N\n200;100.000\n200;100.000\n80;>5.000.000\n", {}),
        ('S,N\n200,"100,000"\n200,"100,000"\n80,"5,000,000+"\n', {}),
        ("S,N,count\n200,1e5,2\n80,5e6,1\n", {"run_out_cycles": 5e6}),
        (
            "1\t200\t100\tF\n2\t200\t100\tF\n3\t80\t5000\tRO\n",
            {"stress": "2", "cycles": "3", "cycles_per_unit": 1e3},
        ),
        ("Series 4\n\nS;N;result\nMPa;kcycles;\n200,0;100;fail\n200,0;100;fail\n80,0;5000;runout\n", {}),
        (
            "Smax,Stress range,Stress ratio,N,RO\n222,200,0.1,1e5,\n222,200,0.1,1e5,\n89,80,0.1,5e6,x\n",
            {},
        ),
    ],
)
def test_tables_as_people_write_them(read, text, hints):
    stress, log_life, failed = read(text, **hints).tests
    assert (stress.tolist(), failed.tolist()) == ([200, 200, 80], [True, True, False])
    assert np.exp(log_life) == pytest.approx([1e5, 1e5, 5e6])


@pytest.mark.parametrize(
    ("text", "hints", "complaint"),
    [
        (rows("a,cycles,outcome"), {}, "with --stress"),
        (rows("S,N,outcome"), {"cycles": "life"}, "no column is 'life'"),
        (rows("S,N,outcome"), {"unit": "stone"}, "--unit"),
        ("S,Cycles to crack,Cycles to failure\n200,1e5,2e5\n100,1e6,2e6\n", {}, "Choose with --cycles"),
        (rows("S,log cycles,outcome"), {}, "logarithms"),
        (rows("log10 stress range (MPa),N,outcome"), {}, "logarithms"),
        (rows("S,N,Remarks", "crack at toe", "stopped with no crack"), {}, "line 2, column Remarks"),
        (rows("S,Life (h),outcome"), {}, "--cycles-per-unit"),
        (rows("S,N (x10^-3),outcome"), {}, "--cycles-per-unit"),
        (rows("S,N,outcome", run_out="grip"), {}, "line 5, column outcome: 'grip'"),
        (rows("S,N,status", "1", "2"), {}, "--run-out"),
        (rows("S,N,status", "1", "1"), {}, "--run-out"),
        (rows("S,N,status", "1", "2"), {"run_out": "3"}, "line 2"),
        (rows("S,N,runout", "0", "1") + "70,9e6,\n", {}, "line 6"),
        (rows("S,N,outcome").replace("150", "-150"), {}, "line 3, column S"),
        (rows("S,N,outcome").replace("400000", ""), {}, "line 3, column N"),
        (rows("S,N,outcome").replace("200", "2OO"), {}, "line 2, column S"),
        (rows("S,N,count", "1", "2.5"), {}, "whole number"),
        (rows("S,N,count", "1", "1e9"), {}, "over 5000"),
        pytest.param("S,N\n" + "100,1e6\n" * 5001, {}, "over 5000", id="long"),
    ],
)
def test_what_is_unclear_is_refused(read, text, hints, complaint):
    with pytest.raises(InputError, match=complaint):
        read(text, **hints)
