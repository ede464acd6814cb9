"""What a real station says of an overstress and its acknowledgement, as the fleet shows it."""

from itertools import permutations

import pytest

from tests.fleet.network import START_NS, at, event, reason, state
from tests.stations import Bench, status_of

SEEN = {"user": "night shift", "note": "inspected, no crack"}
RAISED, CLEARED = event(1), event(2, "cleared")
LATE = event(3, "acknowledged", time=at(9), code="acknowledged_later", figures=SEEN)


def shown(centre, name="s"):
    station = centre.station(name)
    return (
        station["urgency"],
        len(station["alerts"]),
        [one["raised_seq"] for one in station["cleared_alerts"]],
    )


def test_events_alone_end_the_warning_in_any_order(centre):
    for number, events in enumerate(permutations([RAISED, CLEARED, LATE])):
        centre.send("state", state(), station=(name := f"s{number}"))
        centre.send("events", *events, station=name)
        assert shown(centre, name) == ("ok", 0, [])
    (seen,) = centre.station("s0")["acknowledgements"]
    assert seen == SEEN | {
        "seq": 3,
        "time": at(9),
        "kind": "overstress",
        "subject": "weld",
        "text": "Event 3.",
    }
    assert centre.outbox("action", "open")[:3] == [
        ("raised", True),
        ("cleared", False),
        ("acknowledged", False),
    ]


def test_an_event_overrules_the_state_before_it_for_its_own_subject_only(small_centre):
    why = [reason("warning", "recent_overstress", subject) for subject in ("weld", "rivet")]
    small_centre.send("events", RAISED, CLEARED)
    small_centre.send("state", state(2, why=why, cleared_alerts=[RAISED]))
    assert shown(small_centre) == ("warning", 0, [1])
    small_centre.send("events", LATE)
    assert [one["subject"] for one in small_centre.station()["reasons"]] == ["rivet"]
    small_centre.send("events", event(4), event(5, "cleared"))
    assert (shown(small_centre), len(small_centre.station()["reasons"])) == (("warning", 0, [4]), 2)


@pytest.mark.parametrize(("peak", "then"), [(150, ("ok", 0, [])), (300, ("warning", 0, [1]))])
def test_an_open_alert_keeps_its_acknowledgement_unless_it_goes_far_higher(small_centre, peak, then):
    small_centre.send("state", state())
    small_centre.send("events", event(1, value=150), event(2, "acknowledged", value=150, figures=SEEN))
    (alert,) = small_centre.station()["alerts"]
    assert (alert["seq"], alert["raised_seq"], alert["text"]) == (1, 1, "Event 1.")
    assert alert["acknowledgement"] == SEEN | {"seq": 2, "time": at(0)}
    small_centre.send("events", event(3, "cleared", value=peak))
    assert shown(small_centre) == then


def test_a_real_stations_states_alone_tell_the_page_and_the_webhook(small_centre):
    def send_state(second):
        parts = {
            name: part
            for name, part in status_of(station.engine).items()
            if "alerts" in name or "ackn" in name
        }
        small_centre.send("state", state(station.engine.alerts.last_seq, second) | parts)

    station = Bench(detail="overstress_mpa = 100").feed(0, [0, 150, *[0] * 998])
    send_state(0)
    assert shown(small_centre)[1:] == (0, [1])
    station.give("acknowledge", START_NS, kind="overstress", subject="D")
    send_state(1)
    send_state(2)
    assert shown(small_centre)[1:] == (0, [])
    assert (
        small_centre.station()["acknowledgements"][0]["user"] == station.status["acknowledgements"][0]["user"]
    )
    assert small_centre.outbox("action", "open") == [("acknowledged", False)]
