"""Urgency, and the network's outlook."""

from statistics import NormalDist

import pytest

from spanwatch.engine.alerts import Finding
from spanwatch.engine.findings import URGENCIES
from spanwatch.fleet import wording
from spanwatch.report.answers import answers
from tests.fleet.network import (
    UP,
    WILL,
    at,
    condition,
    detail,
    event,
    limit_state,
    note,
    old_state,
    reason,
    state,
    verdict,
)
from tests.report.stations import gauged, live, report
from tests.stations import START_NS

DAY_S = 86400


def order(centre, **states):
    for name, document in states.items():
        centre.send("state", document, station=name)
    return [bridge.record.station for bridge in centre.view.bridges]


def inspection(days):
    return {"due": at(days * DAY_S)[:10], "reason": "interval", "subject": "deck", "text": "It is due."}


def codes(centre, name="s"):
    return [(one["urgency"], one["code"]) for one in centre.station(name)["reasons"]]


def test_the_fleet_leads_with_the_stations_verdict_and_derives_none_of_its_own(small_centre):
    states = {urgency: state(why=[reason(urgency)]) for urgency in ("plan", "critical", "unknown", "warning")}
    states["ok"] = state(weld=detail(2.9, 1.0), condition=condition(0.2), next_inspection=inspection(1))
    assert order(small_centre, **states) == list(URGENCIES)
    assert [bridge.urgency for bridge in small_centre.view.bridges] == list(URGENCIES)
    assert [bridge.is_in_doubt for bridge in small_centre.view.bridges] == [False, False, True, False, False]
    assert small_centre.station("plan")["reasons"] == [
        {"urgency": "plan", "text": "There is a_cause at weld.", "code": "a_cause", "subject": "weld"}
    ]


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({"urgency": "critical"}, [("critical", "unexplained")]),
        (
            {"urgency": "warning", "reasons": [reason("plan")]},
            [("warning", "unexplained"), ("plan", "a_cause")],
        ),
        (
            {"urgency": "ok", "reasons": [reason("plan"), reason("critical")]},
            [("critical", "a_cause"), ("plan", "a_cause")],
        ),
        ({"urgency": "of a later version", "reasons": []}, [("unknown", "unexplained")]),
        (verdict(reason("of a later version")), [("unknown", "a_cause")]),
        ({"urgency": None}, [("unknown", "unexplained")]),
        ({}, [("unknown", "unexplained")]),
    ],
)
def test_the_urgency_is_never_milder_than_the_verdict_or_its_reasons(small_centre, given, expected):
    small_centre.send("state", state(verdict=given))
    assert (codes(small_centre), small_centre.station()["bad_messages"]) == (expected, 0)


def test_reasons_are_cut_within_each_urgency_so_that_no_doubt_is_lost(small_centre):
    small_centre.send("state", state(why=[*[reason("warning")] * 1700, reason("unknown")]))
    assert codes(small_centre)[499:] == [
        ("warning", "a_cause"),
        ("warning", "more_reasons"),
        ("unknown", "a_cause"),
    ]
    assert "1,200 more" in small_centre.station()["reasons"][500]["text"]


@pytest.mark.parametrize(
    ("name", "message", "code"),
    [
        ("health", WILL, "down"),
        ("health", UP | {"storing": False}, "cannot_store"),
        ("health", UP | {"subscribed": False}, "not_subscribed"),
        ("state", b"{}", "unreadable_state"),
        ("state", state(1), "missing_events"),
        ("state", state(second=1.1 * DAY_S), "future_state"),
        ("state", old_state(), "no_verdict"),
    ],
)
def test_the_link_puts_a_good_verdict_in_doubt(small_centre, name, message, code):
    small_centre.send("state", state())
    small_centre.send(name, message)
    assert codes(small_centre) == [("unknown", code)]


@pytest.mark.parametrize(
    ("parts", "expected"),
    [
        ({"weld": detail(last_good_data=at(-8 * DAY_S))}, [("unknown", "old_data")]),
        (
            {
                "weld": detail(last_good_data=at(-8 * DAY_S)),
                "why": [reason("unknown") | {"code": "stale_data"}],
            },
            [("unknown", "stale_data")],
        ),
        (
            {"next_inspection": inspection(-1), "why": [reason("plan") | {"code": "inspection_soon"}]},
            [("warning", "inspection_due")],
        ),
        ({"next_inspection": inspection(0)}, [("warning", "inspection_due")]),
        ({"next_inspection": inspection(1)}, []),
        ({"condition": condition(0.2, limit_date="2026-12-01")}, [("warning", "likely_poor")]),
    ],
)
def test_the_calendar_moves_on_while_a_verdict_stands(small_centre, parts, expected):
    small_centre.send("state", state(**parts))
    assert codes(small_centre) == expected


def test_a_verdict_ages_after_stale_after_days(new_centre, tmp_path):
    centre = new_centre(tmp_path / "fleet.db", stale_after_days=2.0, expected=["absent"])
    order(centre, old=state(second=-2.1 * DAY_S, why=[reason("plan")]), recent=state(second=-1.9 * DAY_S))
    assert codes(centre, "old") == [("unknown", "old_state"), ("plan", "a_cause")]
    assert codes(centre, "recent") == []
    assert codes(centre, "absent") == [("unknown", "unheard"), ("unknown", "no_state")]


def test_a_station_that_is_heard_is_not_stale_between_its_hourly_states(new_centre, tmp_path):
    centre = new_centre(tmp_path / "fleet.db", stale_after_days=0.01)
    order(centre, quiet=state(second=-3700), old=state(second=-7300), down=state(second=-3700))
    centre.send("health", WILL, station="down")
    assert codes(centre, "quiet") == []
    assert ("unknown", "old_state") in codes(centre, "old")
    assert ("unknown", "old_state") in codes(centre, "down")


@pytest.mark.parametrize(
    ("kind", "severity", "expected"),
    [
        ("beta", "critical", [("critical", "critical_alert")]),
        ("of a later version", "warning", [("warning", "warning_alert")]),
        ("sensor_fault", "warning", [("unknown", "sensor_fault")]),
        ("calibration", "warning", [("warning", "warning_alert"), ("unknown", "calibration")]),
    ],
)
def test_an_alert_counts_from_its_event_until_a_state_has_it(small_centre, kind, severity, expected):
    small_centre.send("state", state())
    small_centre.send("events", alert := event(1, kind=kind, severity=severity))
    assert codes(small_centre) == expected
    small_centre.send("state", state(1, alerts=[alert], verdict=verdict(reason("warning"))))
    assert codes(small_centre) == [("warning", "a_cause")]


def test_a_later_event_adds_a_reason_only_if_it_changes_the_alerts_severity(small_centre):
    warned = {"kind": "beta", "severity": "warning"}
    held = state(1, alerts=[event(1, **warned)], verdict=verdict(reason("warning")))
    small_centre.send("state", held)
    small_centre.send("events", event(2, "acknowledged", **warned))
    assert codes(small_centre) == [("warning", "a_cause")]
    small_centre.send("events", event(3, kind="beta"), event(4, "acknowledged", kind="beta"))
    small_centre.send("state", held)
    assert codes(small_centre) == [("critical", "critical_alert"), ("warning", "a_cause")]
    assert small_centre.station()["reasons"][0]["text"] == "A critical alert for β is open at weld."


def test_an_alert_of_a_new_epoch_counts_before_its_state_has_come(small_centre):
    small_centre.send("state", state())
    small_centre.send("events", event(1, epoch="b"))
    assert codes(small_centre) == [("critical", "critical_alert")]


def test_a_state_without_a_verdict_is_never_ok_and_its_low_beta_is_no_milder(small_centre):
    states = {
        "critical-alerted": old_state(1, weld=detail(2.2, 0), alerts=[event(1, kind="beta")]),
        "critical-bounded": old_state(
            limit_states={"yield": limit_state(None, 4.7, beta_at_most=-3.0, converged=False)}
        ),
        "critical-judged": state(weld=detail(2.25, 0), why=[reason("critical")]),
        "critical-stale": old_state(weld=detail(2.29, 0, last_good_data=at(-99 * DAY_S))),
        "warning-rough": old_state(limit_states={"yield": limit_state(1.0, 4.7, converged=False)}),
        "warning-provisional": old_state(weld=detail(1.0, 0, provisional=True)),
        "unknown-good": old_state(),
    }
    assert order(small_centre, **states) == list(states)
    assert [one.urgency for one in small_centre.view.bridges] == [name.split("-")[0] for name in states]
    assert codes(small_centre, "critical-alerted") == [
        ("critical", "critical_alert"),
        ("unknown", "no_verdict"),
    ]
    assert small_centre.station("critical-stale")["figures"][0]["past_limit"]


@pytest.mark.parametrize(
    ("parts", "doubt"),
    [
        ({"weld": detail(None, None)}, "has no β"),
        ({"weld": detail(target_beta=None)}, "has no target"),
        ({"weld": detail(provisional=True), "coded_notes": [note("weld")]}, "is provisional"),
        ({"limit_states": {"yield": limit_state(9.0, 4.7, converged=False)}}, "has not converged"),
        (
            {"limit_states": {"yield": limit_state(9.0, 4.7)}, "coded_notes": [note("yield")]},
            "may be too good",
        ),
        ({"coded_notes": [note("weld", "caution"), note("weld")]}, "may be too good"),
        ({"coded_notes": [note("weld", "caution"), note("S")]}, None),
        ({"weld": detail(notes=["Its figures may be too good."])}, None),
        ({"weld": detail(last_good_data=at(-8 * DAY_S))}, "rests on data 8 days old"),
        ({"weld": detail(last_good_data=at(8 * DAY_S))}, "rests on data dated in the future"),
        ({"weld": detail(last_good_data=None)}, "rests on data of unknown age"),
    ],
)
def test_a_figure_says_why_it_is_in_doubt(small_centre, parts, doubt):
    small_centre.send("state", state(**parts))
    assert small_centre.station()["figures"][0]["doubt"] == doubt


def reworded(part, words, is_prose=False):
    if isinstance(part, dict):
        return {key: reworded(item, words, key in ("text", "notes")) for key, item in part.items()}
    if isinstance(part, list):
        return [reworded(item, words, is_prose) for item in part]
    return words if is_prose else part


@pytest.mark.parametrize("words", ["", "All is well.", "β is under its target, and may be too good."])
def test_rewording_every_text_and_note_changes_no_urgency_or_rank(new_centre, tmp_path, words):
    failing = ["Its gauge is failing or has just failed, so its figures may be too good."]
    states = {
        "a": state(weld=detail(notes=["Counted as new."]), notes=["3 samples were stuck."]),
        "b": state(weld=detail(notes=failing), coded_notes=[note("weld")], why=[reason("unknown")]),
        "c": state(channels={"S": {"notes": failing}}, why=[reason("unknown", subject="S")]),
        "d": state(next_inspection=inspection(9), condition=condition(notes=failing), why=[reason("plan")]),
        "e": state(why=[reason("warning")]),
        "f": state(why=[reason("warning", "recent_overstress")]),
        "g": state(1, alerts=[event(1)]),
        "h": old_state(1, weld=detail(notes=failing), alerts=[event(1, kind="silent", severity="warning")]),
    }

    def judged(name, states):
        centre = new_centre(tmp_path / name)
        return order(centre, **states), [
            (one.urgency, one.priority, one.figures, codes(centre, one.record.station))
            for one in centre.view.bridges
        ]

    before = judged("before.db", states)
    assert before[0] == list("gfebchda")
    assert judged("after.db", reworded(states, words)) == before


def test_inspections_within_a_year_are_listed_by_date(small_centre):
    order(small_centre, **{f"s{days}": state(next_inspection=inspection(days)) for days in (91, -1, 366, 0)})
    assert [one["days_left"] for one in small_centre.view.inspections()] == [-1, 0, 91]


@pytest.mark.parametrize("health", [WILL, UP | {"storing": False}, UP | {"subscribed": False}])
def test_good_figures_of_an_unwell_station_are_in_doubt(small_centre, health):
    small_centre.send("state", state())
    small_centre.send("health", health)
    assert (small_centre.station()["urgency"], small_centre.station()["in_doubt"]) == ("unknown", True)
    assert bool(small_centre.station()["figures"][0]["doubt"]) == (health == WILL)


def test_what_the_broker_kept_is_only_as_good_as_it_is_recent(small_centre):
    for name, second in (("old", -999), ("recent", -9), ("future", 9999)):
        small_centre.send("state", state(second=second), station=name, retained=True)
    assert [bridge.urgency for bridge in small_centre.view.bridges] == ["unknown", "unknown", "ok"]
    assert small_centre.view.bridges[-1].record.station == "recent"


@pytest.mark.parametrize("years", [1, 50])
def test_the_rank_does_not_depend_on_a_reference_period(small_centre, years):
    def over(years, *betas):
        """EN 1990, C.3."""
        normal = NormalDist()
        return {"yield": limit_state(*(normal.inv_cdf(normal.cdf(beta) ** years) for beta in betas), years)}

    assert order(
        small_centre,
        a=state(weld=detail(2.4, 30)),  # the lowest β of all, and over its target
        b=state(limit_states=over(years, 4.5, 4.7), why=[reason("critical")]),
        c=state(limit_states=over(1, 4.3, 4.7), why=[reason("critical")]),
        d=state(limit_states=over(years, 4.1, 4.7), why=[reason("critical")]),
        e=state(weld=detail(5.0, 20)),
    ) == ["d", "c", "b", "e", "a"]


def test_an_alert_that_nobody_has_seen_and_an_unknown_figure_go_first(small_centre):
    assert order(
        small_centre,
        a=state(1, alerts=[event(1, acknowledged=True)], weld=detail(3.0, 6)),
        b=state(1, alerts=[event(1)]),
        c=state(weld=detail(3.0, 6, provisional=True), why=[reason("unknown")]),
        d=state(details={"good": detail(), "dead": detail(None, None)}, why=[reason("unknown")]),
        e=state(1, alerts=[event(1, kind="condition")], condition=condition(0.9)),
    ) == ["b", "a", "e", "d", "c"]


def test_a_limit_state_near_its_target_goes_before_an_overload_and_is_the_figure_shown(small_centre):
    def warned(kind, subject, **more):
        return state(1, alerts=[event(1, subject=subject, kind=kind, severity="warning")], **more)

    near = warned("beta", "yield", weld=detail(6.0, 300), limit_states={"yield": limit_state(4.8, 4.7)})
    assert order(small_centre, a=warned("overload", "wim"), b=near) == ["b", "a"]
    assert small_centre.station("b")["figures"][0]["subject"] == "yield"


def test_an_overstress_is_a_warning_for_a_week_after_its_alert_has_cleared(small_centre):
    for name, days in (("fresh", 6), ("old", 8), ("ahead", -999)):
        time = at(-days * DAY_S)
        small_centre.send("state", state(), station=name)
        small_centre.send("events", event(1, time=time), event(2, "cleared", time=time), station=name)
    assert [bridge.urgency for bridge in small_centre.view.bridges] == ["warning", "warning", "ok"]
    assert (
        "overstress at weld, last reported on 2026-12-19"
        in small_centre.station("fresh")["reasons"][0]["text"]
    )
    small_centre.second = 8 * DAY_S
    assert not any(bridge.was_overstressed for bridge in small_centre.view.bridges)


def test_an_overstress_that_the_verdict_tells_of_is_given_once(small_centre):
    small_centre.send("events", event(1), event(2, "cleared"))
    small_centre.send("state", state(2, why=[reason("warning", "recent_overstress", text="Its own words.")]))
    assert [one["text"] for one in small_centre.station()["reasons"]] == ["Its own words."]


def test_a_lost_link_comes_before_the_stations_own_doubts(small_centre):
    small_centre.send("state", state(why=[reason("unknown"), reason("warning")]))
    small_centre.send("health", WILL)
    assert codes(small_centre) == [("warning", "a_cause"), ("unknown", "down"), ("unknown", "a_cause")]
    assert small_centre.station()["reasons"][1]["text"] == "The station is down (connection lost)."


def test_a_real_stations_verdict_and_figures_read_as_in_its_report(small_centre):
    station = live(gauged(detail="warning_margin = 0"), range(2))
    station.engine.alerts.report(Finding("silent", "S", "warning", START_NS, "Look."))
    small_centre.second = (station.engine.sources.last_data_ns - small_centre.db.now_ns()) // 10**9
    small_centre.watch()
    status = station.status
    parts = {key: status[key] for key in ("verdict", "details", "alerts", "coded_notes")}
    small_centre.send("state", state(1, small_centre.second, **parts))
    shown, said = small_centre.station(), answers(report(station, as_of=1))
    assert (shown["urgency"], shown["figures"][0]["doubt"]) == ("unknown", "may be too good")
    assert [one["text"] for one in shown["reasons"]] == [one["text"] for one in status["verdict"]["reasons"]]
    assert wording.value(shown["figures"][0]).removeprefix("β ") in said.governs.reasons[0]


def test_the_outlook_adds_by_calendar_year_and_keeps_currencies_apart(centre):
    order(
        centre,
        a=state(condition=condition(0.1, 100.0)),
        b=state(condition=condition(0.2, 200.0, "eur ", first_year=2025)),
        c=state(condition=condition(0.0, 7.0, "NOK")),
        d=state(condition=condition(0.0)),
        e=state(),
    )
    centre.send("health", WILL, station="b")
    outlook = centre.view.outlook()
    assert [outlook[key] for key in ("bridges", "without_condition", "in_doubt")] == [4, 1, 1]
    assert (sum(outlook["now"][3:]), outlook["costed"]) == (pytest.approx(0.3), {"EUR": 2, "NOK": 1})
    years = {year["year"]: year for year in outlook["years"]}
    assert [years[year]["bridges"] for year in (min(years), 2027, 2049, max(years))] == [1, 4, 4, 3]
    assert (min(years), years[2027]["cost"]) == (2026, pytest.approx({"EUR": 100 + 216, "NOK": 7}))
    assert sum(years[2027]["left_alone"][3:]) == pytest.approx(4 - 2.9 * 0.96 - 0.8 * 0.96**3)
    assert sum(years[2027]["maintained"][3:]) == pytest.approx(0.15)
    assert wording.poor(outlook, "left_alone") == "2.0 of 3 bridges poor in 2051"
