"""The first screen, and the figures that the report adds to the status."""

import math
from types import SimpleNamespace

import numpy as np
import pytest

from spanwatch.base.documents import as_json
from spanwatch.base.times import SECOND_NS, from_iso
from spanwatch.engine.alerts import Finding
from spanwatch.report import wording
from spanwatch.report.answers import answers
from spanwatch.report.contents import by_urgency
from tests.report.stations import OLD, gauged, live, report
from tests.stations import START_NS, Bench, truck


def with_alert(kind, subject, severity):
    """A report with this alert open. It is for a date, since the present clears an alert without a cause."""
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
    assert as_json(made.status.details) == station.status["details"]
    said = answers(made)
    assert (said.verdict, said.governing_detail) == ("all_right", "D")
    assert f"{station.detail['beta']:.2f}" in said.governs.reasons[0]
    assert f"{station.detail['years_to_target']:.0f} years" in said.time_left.answer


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
    said = answers(make())
    assert (said.verdict, said.trust.answer) == ("unknown", "Not far")
    assert why in said.state.reasons[0]


def stuck():
    station = Bench(station=OLD, rate_hz=1 / 600, channel="stuck_s = 3600\njump_mpa = 500")
    return station.feed(0, [0, 25] * 144).feed(2 * 86400, [1] * 20).finish()


@pytest.mark.parametrize(
    ("make", "standing"),
    [
        (lambda: report(live(gauged(), range(2))), ("all_right", "above target")),
        (
            lambda: report(live(gauged(detail="partial_factor = 3.0"), range(2))),
            ("all_right", "above target"),
        ),
        (lambda: report(gauged()), ("unknown", "no β")),
        (lambda: report(live(gauged("opened = 1996-03-01"), range(2))), ("unknown", "provisional")),
        (lambda: report(live(gauged(), range(2)), on_day=6), ("unknown", "stale")),
        (lambda: report(live(gauged(), range(2)), on_day=-3), ("unknown", "in doubt")),
        (lambda: report(stuck()), ("unknown", "in doubt")),
        (
            lambda: report(live(gauged(detail="warning_margin = 1.5"), range(2), mpa=32)),
            ("attention", "near target"),
        ),
        (lambda: report(live(gauged(), range(2), mpa=90), on_day=99), ("act", "under target")),
    ],
)
def test_a_details_standing_is_what_the_verdict_says_of_its_beta(make, standing):
    assert wording.standing(make().status.verdict, "D") == standing


def test_a_failing_gauge_is_one_doubt_while_its_alert_is_open_and_still_one_afterwards():
    station = stuck()
    reasons = answers(report(station)).trust.reasons
    assert reasons[0] == "A sensor fault is open on S."
    assert reasons[1].startswith("The governing β rests on")
    said = answers(report(live(station, [3])))
    assert (station.status["alerts"], said.verdict) == ([], "unknown")
    assert said.state.reasons[0].startswith("D: Its gauge is failing or has just failed")


def test_one_dead_gauge_is_enough_for_a_doubt():
    other = '[[channel]]\nname = "T"\nrate_hz = 1\nunit = "MPa"\n[[detail]]\nname = "E"\nchannel = "T"\n'
    said = answers(report(live(gauged(more=other + 'curve = "aashto-lrfd/E"'), range(2))))
    assert (said.verdict, said.governing_detail) == ("unknown", "D")
    assert "another may be worse" in said.governs.reasons[1]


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
    said = answers(make())
    assert said.verdict == verdict
    assert why in said.state.reasons[0]


def test_a_limit_state_under_its_target_leaves_no_time_however_long_fatigue_would_take():
    weak = """[[limit_state]]
name = "yield"
g = "R - 100"
target_beta = 3.8
method = "form"
variables = [{name = "R", dist = "normal", mean = 130, sd = 10}]"""
    said = answers(report(live(gauged(more=weak), range(2))))
    assert (said.verdict, said.time_left.answer) == ("act", "No margin is left")
    assert said.time_left.reasons[1].startswith("Fatigue alone: about")
    assert "yield" in said.governs.reasons[-1]


def test_an_overstress_needs_attention_for_a_week_after_its_alert_has_cleared():
    station = live(gauged(), [0])
    for severity in ("critical", None):
        station.engine.alerts.report(Finding("overstress", "D", severity, START_NS, "Look."))
    for days, verdict in ((range(1, 2), "attention"), (range(6, 8), "all_right")):
        said = answers(report(live(station, days)))
        assert said.verdict == verdict
        assert "overstress at D, last reported on 2026-03-01" in said.state.reasons[-1]


def test_a_note_that_the_damage_may_be_far_too_low_reaches_the_first_screen():
    lanes = "[[lane]]\nname = 1\n[[lane]]\nname = 2\n"
    station = live(gauged(more=f'{lanes}[[effect]]\nname = "M"\nspans_m = [30]'), range(2))
    station.weigh(*(truck(800 * number, way=f"{number % 2}/1") for number in range(200))).finish()
    said = answers(report(station))
    assert (said.verdict, said.trust.answer) == ("unknown", "Not far")
    assert "may be far too low" in said.state.reasons[0]
    assert "No record has come from lane 2" in said.trust.reasons[1]
    assert said.trust.reasons[2].startswith("The governing β rests on")


def test_a_sensor_that_never_sent_is_a_reservation():
    made = report(live(gauged(more='[[channel]]\nname = "T"\nrate_hz = 1\nunit = "degC"'), range(2)))
    assert any(reason.endswith("observed at T.") for reason in answers(made).trust.reasons)


def test_a_sample_is_never_well_founded():
    sample = 'opened = 1996-03-01\nmin_observed_days = 0\nrecording = "sample"\nrepeats_per_day = 9'
    said = answers(report(live(gauged(sample), [0], samples=9)))
    assert (said.verdict, said.trust.answer) == ("all_right", "With care")


def test_one_event_of_a_slow_gauge_has_one_trace():
    events = report(live(gauged(detail="overstress_mpa = 30"), range(2))).largest_events
    assert np.diff(sorted(from_iso(event.trace.time) for event in events)).min() >= 50 * 600 * SECOND_NS


def test_the_least_time_governs_and_not_the_lowest_beta():
    def detail(beta, target, years):
        return SimpleNamespace(beta=beta, target_beta=target, years_to_target=years, damage_without_cutoff=0)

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
    made = report(station.feed(86400, [0, 50] * 144).finish())  # two working days
    check, a_day = made.details["D"].code_check, 143.5 / 2
    assert check["partial_factor"] == factor
    assert check["damage_to_date"] == pytest.approx(a_day * (10957 + 3) / life)
    years = (1 - check["damage_to_date"]) * life / a_day / 365.25
    with_growth = pytest.approx(math.log1p(years * math.log(1.02)) / math.log(1.02), rel=1e-5)
    is_under_the_limit = "1.0" in given  # 50 MPa, against 52 MPa
    assert check["years_left"] == (None if is_under_the_limit else with_growth)
    assert made.details["D"].status.beta == station.detail["beta"], "no partial factor enters β"


def test_the_plots_hold_the_engines_figures():
    corroding = gauged(
        detail="thickness_mm = 20\nstress_factor = 1.2", more='[corrosion]\nenvironment = "marine"'
    )
    detail = report(live(corroding, range(3))).details["D"]
    series, status = detail.series, detail.status
    assert series.spectrum.damages.sum() == pytest.approx(status.damage_to_date)
    assert sum(series.daily_damage.values()) == pytest.approx(status.damage, rel=1e-3)
    betas = [series.forecast[years] for years in (0, status.years_to_target)]
    assert betas == pytest.approx([status.beta, status.target_beta], abs=1e-5)


def test_rounding_flatters_nothing():
    assert [wording.beta(value, 2.3) for value in (2.299, 2.304, None)] == ["2.29", "2.30", wording.UNKNOWN]
    assert [wording.percent(share).split()[0] for share in (0.9996, 1, 0.5, 1e-9)] == [
        "99.9",
        "100",
        "50",
        "<",
    ]
    assert [wording.number(value) for value in (0.99996, 12345.6, 0)] == ["1.00", "12,346", "0"]
