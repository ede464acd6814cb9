"""The station's one verdict."""

import pytest

from spanwatch.base.times import DAY_NS
from spanwatch.engine.alerts import Finding
from spanwatch.engine.findings import URGENCIES, Wording
from spanwatch.engine.status import status
from spanwatch.engine.verdict import sentences
from spanwatch.report.answers import answers
from spanwatch.station.jobs import do_jobs_now
from tests.fleet.network import at
from tests.report.stations import OLD, gauged, live, report
from tests.stations import START_NS, Bench, status_of, truck, without_detail

YIELD = """[[limit_state]]
name = "yield"
g = "R - 100"
target_beta = 3.8
method = "form"
variables = [{{name = "R", dist = "normal", mean = {}, sd = 10}}]"""
LANES = '[[lane]]\nname = 1\n[[lane]]\nname = 2\n[[effect]]\nname = "M"\nspans_m = [30]'


def sound(**settings):
    return live(gauged(**settings), range(2))


def solved(mean):
    station = sound(more=YIELD.format(mean))
    do_jobs_now(station.engine)
    return station


def alerted(kind, subject, *severities):
    station = sound()
    for severity in severities:
        station.engine.alerts.report(Finding(kind, subject, severity, START_NS, "Look."))
    return station


def rescaled():
    station = sound()
    station.restart(station=OLD, rate_hz=1 / 600, channel="screen = false\nscale = 2")
    return live(station, [2], mpa=10)


def stuck():
    station = Bench(station=OLD, rate_hz=1 / 600, channel="stuck_s = 3600\njump_mpa = 500")
    return station.feed(0, [0, 25] * 144).feed(2 * 86400, [1] * 20).finish()


def inspected(day, rating, more=""):
    station = sound(more=f"[condition]\n{more}")
    station.give("inspection", START_NS + DAY_NS, date=day, rating=rating, sd=0)
    return station


CASES = {
    "sound": (sound, "ok", []),
    "a strong limit state": (lambda: solved(170), "ok", []),
    "just inspected": (lambda: inspected("2026-01-01", 1), "ok", []),
    "an inspection soon": (
        lambda: inspected("2025-04-01", 1, "interval_years = 1"),
        "plan",
        ["inspection_soon"],
    ),
    "few years left": (
        lambda: live(
            gauged(
                f"{OLD}\nseasonal_swing = 0",
                detail="warning_margin = 0\nwarning_years = 0\npartial_factor = 1.0\noverstress_mpa = 900",
            ),
            range(2),
            mpa=40,
        ),
        "plan",
        ["target_in_sight"],
    ),
    "no data": (gauged, "unknown", ["no_beta"]),
    "too few days": (lambda: sound(station="opened = 1996-03-01"), "unknown", ["provisional_beta"]),
    "nothing rated": (lambda: Bench(without_detail), "unknown", ["nothing_rated"]),
    "a stuck gauge": (stuck, "unknown", ["sensor_fault", "gauge_failing"]),
    "a changed scale": (rescaled, "unknown", ["scale_in_question"]),
    "two lanes in one": (
        lambda: sound(more=LANES).weigh(*(truck(800 * n, way=f"{n % 2}/1") for n in range(200))).finish(),
        "unknown",
        ["lanes_share_a_table", "lane_without_records"],
    ),
    "a full disk": (lambda: alerted("disk", "test", "warning"), "unknown", ["disk"]),
    "the code check": (lambda: sound(detail="partial_factor = 3.0"), "warning", ["code_check_fails"]),
    "an overdue inspection": (
        lambda: inspected("2024-01-01", 1, "interval_years = 1"),
        "warning",
        ["inspection_due"],
    ),
    "a past overstress": (
        lambda: alerted("overstress", "D", "critical", None),
        "warning",
        ["recent_overstress"],
    ),
    "a limit state near its target": (lambda: solved(139), "warning", ["beta_near_target"]),
    "a weak limit state": (lambda: solved(130), "critical", ["beta_under_target"]),
    "heavy traffic": (
        lambda: live(gauged(), range(2), mpa=90),
        "critical",
        ["beta_under_target", "code_check_fails", "recent_overstress"],
    ),
    "found poor": (
        lambda: inspected("2026-01-01", 5),
        "critical",
        ["critical_alert", "likely_poor", "inspection_due"],
    ),
}
REPORTS_WORD = {
    "critical": "act",
    "warning": "attention",
    "unknown": "unknown",
    "plan": "all_right",
    "ok": "all_right",
}


@pytest.mark.parametrize("is_reworded", [False, True], ids=["as worded", "reworded"])
@pytest.mark.parametrize("case", CASES)
def test_status_report_and_fleet_give_one_verdict_whatever_the_words(
    case, is_reworded, monkeypatch, small_centre
):
    if is_reworded:
        monkeypatch.setattr(Wording, "text", lambda *_, **__: "Check it, as it may be too good, or fine.")
    make, urgency, codes = CASES[case]
    station = make()
    station.restart()
    verdict = station.status["verdict"]
    assert (verdict["urgency"], [reason["code"] for reason in verdict["reasons"]]) == (urgency, codes)
    assert answers(report(station)).verdict == REPORTS_WORD[urgency]
    small_centre.second = (
        (station.engine.sources.last_data_ns or START_NS) - small_centre.db.now_ns()
    ) // 10**9
    small_centre.watch()
    small_centre.send(
        "state", station.status | {"time": at(small_centre.second), "epoch": "a", "last_seq": 0, "alerts": []}
    )
    assert small_centre.station()["urgency"] == urgency


@pytest.mark.parametrize(
    ("days", "codes"), [(4.9, []), (5.1, ["stale_data"]), (1.1, []), (0.9, ["future_data"])]
)
def test_data_that_is_old_or_ahead_is_a_doubt(days, codes):
    verdict = status_of(sound().engine, now_ns=START_NS + round(days * DAY_NS))["verdict"]
    assert [reason["code"] for reason in verdict["reasons"]] == codes


def test_an_overstress_that_is_dated_ahead_lingers_for_one_week_only():
    station = sound()
    for severity in ("critical", None):
        station.engine.alerts.report(Finding("overstress", "D", severity, START_NS + 400 * DAY_NS, "Look."))
    station.engine.pass_time(START_NS + 2 * DAY_NS)
    station.restart()
    assert [live(station, [day]).status["verdict"]["urgency"] for day in (7, 8)] == ["warning", "ok"]


def test_a_calibration_alert_is_both_a_warning_and_a_doubt():
    reasons = alerted("calibration", "G", "warning").status["verdict"]["reasons"]
    assert [(one["urgency"], one["subject"]) for one in reasons] == [("warning", "G"), ("unknown", "G")]


def test_the_reasons_are_in_order_and_alike_ones_share_a_sentence():
    more = "".join(f'[[detail]]\nname = "D{n}"\nchannel = "S"\ncurve = "aashto-lrfd/E"\n' for n in range(5))
    station = live(gauged("opened = 1996-03-01", more=more), range(2), mpa=90)
    verdict = status(station.engine, START_NS + 2 * DAY_NS).verdict
    ranks = [URGENCIES.index(reason.urgency) for reason in verdict.reasons]
    assert (ranks, len(ranks)) == (sorted(ranks), 24)
    assert sentences(verdict.reasons) == [
        "A provisional β is under its target at D, D0, D1 and 3 more.",
        "The code check is not met at D, D0, D1 and 3 more.",
        "There was an overstress at D, D0, D1 and 3 more, last reported on 2026-03-02. "
        "Find out what crossed, and inspect.",
        "β is provisional at D, D0, D1 and 3 more: too little is observed.",
    ]
