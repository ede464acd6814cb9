"""Urgency, and the network's outlook."""

from statistics import NormalDist

import pytest

from spanwatch.engine.alerts import Finding
from spanwatch.fleet import wording
from tests.fleet.network import UP, WILL, at, condition, detail, event, limit_state, state
from tests.report.stations import gauged, live, report
from tests.stations import START_NS

DAY_S = 86400


def order(centre, **states):
    for name, document in states.items():
        centre.send("state", document, station=name)
    return [bridge.record.station for bridge in centre.view.bridges]


def inspection(days):
    return {"due": at(days * DAY_S)[:10], "reason": "interval", "subject": "deck", "text": "It is due."}


CASES = {
    "critical": [
        {"weld": detail(2.29, 0)},
        {"weld": detail(2.29, 0, last_good_data=at(-99 * DAY_S))},
        {"limit_states": {"yield": limit_state(4.6, 4.7)}},
        {"limit_states": {"yield": limit_state(None, 4.7, beta_at_most=-3.0, converged=False)}},
        {"last_seq": 1, "alerts": [event(1, acknowledged=True)]},
    ],
    "warning": [
        {"weld": detail(1.0, 0, provisional=True)},
        {"limit_states": {"yield": limit_state(1.0, 4.7, converged=False)}},
        {"condition": condition(0.3)},
        {"condition": condition(0.2, limit_date="2026-12-01")},
        {"next_inspection": inspection(-1)},
        {"last_seq": 1, "alerts": [event(1, kind="calibration", severity="warning")]},
        {"last_seq": 1, "alerts": [event(1, kind="of a later version", severity="warning")]},
    ],
    "unknown": [
        {"weld": detail(None, None)},
        {"weld": detail(9.0, None, provisional=True)},
        {"weld": detail(9.0, None, target_beta=None)},
        {"weld": detail(9.0, None, last_good_data=at(-8 * DAY_S))},
        {"weld": detail(9.0, None, last_good_data=at(8 * DAY_S))},
        {"weld": detail(9.0, None, last_good_data=None)},
        {"details": {}},
        {"weld": detail(notes=["Its gauge is failing or has just failed, so its figures may be too good."])},
        {"channels": {"S": {"notes": ["Its past keeps the old scale."]}}},
        {"traffic": {"notes": ["Two took the share of one [[lane]], so the damage may be far too low."]}},
        {"details": {}, "condition": condition(), "second": -8 * DAY_S},
        {"limit_states": {"yield": limit_state(None, 4.7, beta_at_least=4.0)}},
        {"limit_states": {"yield": limit_state(9.0, 4.7, time=at(-8 * DAY_S))}},
        {"limit_states": {"yield": limit_state(None, 4.7)}},
        {"limit_states": {"yield": limit_state(9.0, 4.7, converged=False)}},
        {"last_seq": 1, "alerts": [event(1, kind="sensor_fault", severity="warning")]},
        {"last_seq": 1},
    ],
    "plan": [
        {"weld": detail(2.9, 4.9)},
        {"condition": condition(0.2, limit_date="2030-01-01")},
        {"next_inspection": inspection(0)},
    ],
    "ok": [
        {"limit_states": {"yield": limit_state(None, 4.7, beta_at_least=8.0, converged=False)}},
        {"weld": detail(9.0, None), "condition": None, "limit_states": None, "next_inspection": None},
        {"weld": detail(notes=["Counted as new."]), "channels": {"S": {"notes": ["3 samples were stuck."]}}},
        {"details": {}, "condition": condition(), "next_inspection": inspection(91)},
    ],
}


def test_urgency_follows_the_manual(small_centre):
    states = {f"{name}-{n}": state(**case) for name, cases in CASES.items() for n, case in enumerate(cases)}
    ranked = [name.partition("-")[0] for name in order(small_centre, **states)]
    assert ranked == [bridge.urgency for bridge in small_centre.view.bridges]
    assert ranked == [name for name, cases in CASES.items() for _ in cases]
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
        b=state(limit_states=over(years, 4.5, 4.7)),
        c=state(limit_states=over(1, 4.3, 4.7)),
        d=state(limit_states=over(years, 4.1, 4.7)),
        e=state(weld=detail(5.0, 20)),
    ) == ["d", "c", "b", "e", "a"]


def test_an_alert_that_nobody_has_seen_and_an_unknown_figure_go_first(small_centre):
    assert order(
        small_centre,
        a=state(1, alerts=[event(1, acknowledged=True)], weld=detail(3.0, 6)),
        b=state(1, alerts=[event(1)]),
        c=state(weld=detail(3.0, 6, provisional=True)),
        d=state(details={"good": detail(), "dead": detail(None, None)}),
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
        small_centre.send("events", event(1, time=time), event(2, "cleared", time=time), station=name)
        small_centre.send("state", state(2), station=name)
    assert [bridge.urgency for bridge in small_centre.view.bridges] == ["warning", "warning", "ok"]
    assert small_centre.station("fresh")["reasons"][0]["text"] == "weld was overstressed on 2026-12-19"
    small_centre.second = 8 * DAY_S
    assert not any(bridge.was_overstressed for bridge in small_centre.view.bridges)


def test_the_cause_of_a_doubt_comes_before_the_figures_that_it_spoils(small_centre):
    small_centre.send("state", state(details=dict.fromkeys("abc", detail(last_good_data=at(-9 * DAY_S)))))
    small_centre.send("health", WILL)
    assert small_centre.station()["reasons"][0]["text"] == "Down (connection lost)"


def test_a_real_stations_doubt_and_figures_read_as_in_its_report(small_centre):
    station = live(gauged(), range(2))
    station.engine.report(Finding("silent", "S", "warning", START_NS, "Look."))
    small_centre.second = (station.engine.last_data_ns - small_centre.db.now_ns()) // 10**9
    small_centre.send("state", state(1, **{key: station.status[key] for key in ("details", "alerts")}))
    shown, answers = small_centre.station(), report(station, as_of=1)["answers"]
    assert shown["figures"][0]["doubt"] == "may be too good"
    assert [shown["reasons"][0]["text"] + "."] == answers["state"]["reasons"]
    assert wording.value(shown["figures"][0]).removeprefix("β ") in answers["governs"]["reasons"][0]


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
