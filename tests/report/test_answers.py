"""The first screen, and the figures that the report adds to the status."""

import math

import numpy as np
import pytest

from spanwatch.base.times import SECOND_NS, from_iso
from spanwatch.engine.alerts import Finding
from spanwatch.report import wording
from spanwatch.report.answers import by_urgency
from tests.report.stations import OLD, gauged, live, report
from tests.stations import START_NS, truck


def with_alert(kind, subject, severity):
    """As it would stand in the report, which clears an alert that nothing in the station explains."""
    station = live(gauged(), range(2))
    station.engine.alerts.report(Finding(kind, subject, severity, START_NS, "Look."))
    return report(station, as_of=1)


def rescaled():
    station = live(gauged(), range(2))
    station.restart(station=OLD, rate_hz=1 / 600, channel="screen = false\nscale = 2")
    return live(station, [2])


def test_a_sound_bridge_is_all_right_with_the_figures_of_the_status():
    station = live(gauged(), range(2))
    made = report(station)
    assert made["status"]["details"] == station.status["details"]
    answers = made["answers"]
    assert (answers["verdict"], answers["governing_detail"]) == ("all_right", "D")
    assert f"{station.detail['beta']:.2f}" in answers["governs"]["reasons"][0]
    assert f"{station.detail['years_to_target']:.0f} years" in answers["time_left"]["answer"]


@pytest.mark.parametrize(
    ("make", "why"),
    [
        (lambda: report(gauged()), "no β"),
        (lambda: report(live(gauged(), [0], samples=100)), "no β"),
        (lambda: report(live(gauged("opened = 1996-03-01"), range(2))), "provisional"),
        (lambda: report(live(gauged(), range(2)), on_day=6), "stale"),
        (lambda: report(live(gauged(), range(2)), on_day=-3), "future"),
        (lambda: report(live(gauged(), range(2)), as_of=400), "has not come yet"),
        (lambda: report(rescaled(), as_of=1), "keeps the old scale"),
        (lambda: with_alert("sensor_fault", "S", "warning"), "sensor fault"),
        (lambda: with_alert("silent", "S", "warning"), "No data comes"),
        (lambda: with_alert("maintenance", "S", "warning"), "Maintenance"),
    ],
)
def test_a_doubt_is_never_all_right(make, why):
    answers = make()["answers"]
    assert (answers["verdict"], answers["trust"]["answer"]) == ("unknown", "Not far")
    assert why in answers["state"]["reasons"][0]


def test_one_dead_gauge_is_enough_for_a_doubt():
    other = '[[channel]]\nname = "T"\nrate_hz = 1\nunit = "MPa"\n[[detail]]\nname = "E"\nchannel = "T"\n'
    answers = report(live(gauged(more=other + 'curve = "aashto-lrfd/E"'), range(2)))["answers"]
    assert (answers["verdict"], answers["governing_detail"]) == ("unknown", "D")
    assert "another may be worse" in answers["governs"]["reasons"][1]


@pytest.mark.parametrize(
    ("make", "verdict", "why"),
    [
        (lambda: report(live(gauged(), range(2), mpa=90), on_day=99), "act", "under its target at D"),
        (lambda: report(live(gauged("opened = 1996-03-01"), range(2), mpa=90)), "attention", "provisional"),
        (lambda: report(live(gauged(detail="partial_factor = 3.0"), range(2))), "attention", "code check"),
        (lambda: with_alert("overstress", "D", "critical"), "act", "overstress"),
        (lambda: with_alert("calibration", "G", "warning"), "attention", "calibration"),
        (lambda: with_alert("of a later version", "D", "warning"), "attention", "later version"),
    ],
)
def test_bad_news_comes_before_any_doubt(make, verdict, why):
    answers = make()["answers"]
    assert answers["verdict"] == verdict
    assert why in answers["state"]["reasons"][0]


def test_a_limit_state_under_its_target_leaves_no_time_however_long_fatigue_would_take():
    weak = """[[limit_state]]
name = "yield"
g = "R - 100"
target_beta = 3.8
method = "form"
variables = [{name = "R", dist = "normal", mean = 130, sd = 10}]"""
    answers = report(live(gauged(more=weak), range(2)))["answers"]
    assert (answers["verdict"], answers["time_left"]["answer"]) == ("act", "No margin is left")
    assert answers["time_left"]["reasons"][1].startswith("Fatigue alone: about")
    assert "yield" in answers["governs"]["reasons"][-1]


def test_an_overstress_needs_attention_for_a_week_after_its_alert_has_cleared():
    station = live(gauged(), [0])
    for severity in ("critical", None):
        station.engine.alerts.report(Finding("overstress", "D", severity, START_NS, "Look."))
    for days, verdict in ((range(1, 2), "attention"), (range(6, 8), "all_right")):
        answers = report(live(station, days))["answers"]
        assert answers["verdict"] == verdict
        assert "overstress at D, last on 2026-03-01" in answers["state"]["reasons"][-1]


def test_a_note_that_the_damage_may_be_far_too_low_reaches_the_first_screen():
    lanes = "[[lane]]\nname = 1\n[[lane]]\nname = 2\n"
    station = live(gauged(more=f'{lanes}[[effect]]\nname = "M"\nspans_m = [30]'), range(2))
    station.weigh(*(truck(800 * number, way=f"{number % 2}/1") for number in range(200))).finish()
    answers = report(station)["answers"]
    assert (answers["verdict"], answers["trust"]["answer"]) == ("unknown", "Not far")
    assert "may be far too low" in answers["state"]["reasons"][0]
    assert any("No record has come from lane 2" in reason for reason in answers["trust"]["reasons"])


def test_a_sensor_that_never_sent_is_a_reservation():
    made = report(live(gauged(more='[[channel]]\nname = "T"\nrate_hz = 1\nunit = "degC"'), range(2)))
    assert any(reason.endswith("observed at T.") for reason in made["answers"]["trust"]["reasons"])


def test_a_sample_is_never_well_founded():
    sample = 'opened = 1996-03-01\nmin_observed_days = 0\nrecording = "sample"\nrepeats_per_day = 9'
    answers = report(live(gauged(sample), [0], samples=9))["answers"]
    assert (answers["verdict"], answers["trust"]["answer"]) == ("all_right", "With care")


def test_one_event_of_a_slow_gauge_has_one_trace():
    traces = report(live(gauged(detail="overstress_mpa = 30"), range(2)))["traces"]
    assert np.diff(sorted(from_iso(trace["time"]) for trace in traces)).min() >= 50 * 600 * SECOND_NS


def test_the_least_time_governs_and_not_the_lowest_beta():
    def detail(beta, target, years):
        return {"beta": beta, "target_beta": target, "years_to_target": years, "damage_without_cutoff": 0}

    details = {
        "unknown": detail(None, 2.3, None),
        "endless": detail(2.4, 2.3, None),
        "late": detail(3, 2.3, 40),
        "soon": detail(3.5, 3.1, 5),
        "past": detail(2.2, 2.3, 0),
        "long past": detail(2.5, 3.1, 0),
    }
    assert by_urgency(details) == list(details)[::-1]


@pytest.mark.parametrize(
    ("curve", "given", "factor", "life"),
    [
        ("en1993-1-9:2005/71", "", 1.35, 2e6 * (71 / 67.5) ** 3),  # the factor lifts it over the knee
        ("en1993-1-9:2005/71", "partial_factor = 1.0", 1, 5e6 * (71 * 0.4 ** (1 / 3) / 50) ** 5),
        ("aashto-lrfd/E", "", 1, 3.61e11 / 50**3),
        ("en1992-1-1:2004/splices", "", 1.15, 1e7 * (35 / 57.5) ** 3),
    ],
)
def test_the_code_check_is_miners_sum_by_hand(curve, given, factor, life):
    """72 cycles of 50 MPa a day, since 1996."""
    station = gauged(f"{OLD}\nfuture_growth = 0.02", curve=f'"{curve}"', detail=given)
    made = report(station.feed(0, [0, 50] * 144).finish())
    check, a_day = made["code_checks"]["D"], 143.5 / 2
    assert check["partial_factor"] == factor
    assert check["damage_to_date"] == pytest.approx(a_day * (10957 + 2) / life)
    years = (1 - check["damage_to_date"]) * life / a_day / 365.25
    assert check["years_left"] == pytest.approx(math.log1p(years * math.log(1.02)) / math.log(1.02), rel=1e-5)
    assert made["details"]["D"]["beta"] == station.detail["beta"], "no partial factor enters β"


def test_the_plots_hold_the_engines_figures():
    corroding = gauged(
        detail="thickness_mm = 20\nstress_factor = 1.2", more='[corrosion]\nenvironment = "marine"'
    )
    detail = report(live(corroding, range(3)))["details"]["D"]
    plots, forecast = detail["plots"], detail["plots"]["forecast"]
    assert plots["spectrum"]["damages"].sum() == pytest.approx(detail["damage_to_date"])
    assert sum(plots["daily"].values()) == pytest.approx(detail["damage"], rel=1e-3)
    betas = np.interp([0, detail["years_to_target"]], forecast["years"], forecast["betas"])
    assert betas == pytest.approx([detail["beta"], detail["target_beta"]], abs=1e-5)


def test_rounding_flatters_nothing():
    assert [wording.beta(value, 2.3) for value in (2.299, 2.304, None)] == ["2.29", "2.30", wording.UNKNOWN]
    assert [wording.percent(share).split()[0] for share in (0.9996, 1, 0.5, 1e-9)] == [
        "99.9",
        "100",
        "50",
        "<",
    ]
    assert [wording.number(value) for value in (0.99996, 12345.6, 0)] == ["1.00", "12,346", "0"]
