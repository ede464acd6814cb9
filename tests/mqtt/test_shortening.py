"""A shortened state, as the fleet reads it."""

import json
import random

import pytest

from spanwatch.engine.findings import URGENCIES
from spanwatch.mqtt.shortening import encoded, shortened
from tests.fleet.network import UP, at, condition, detail, event, limit_state, note, reason, state
from tests.stations import Bench, status_of

REMOTE = {"commands": ["acknowledge"]}
SIZES = 700, 1000, 1500, 2500, 5000, 10_000, 25_000, 50_000


def large_state(seed, *, is_sound=False):
    """A real status with 100 details, some of them in trouble unless it `is_sound`."""
    rng, real = random.Random(seed), status_of(Bench().engine)
    details, why, alerts, notes = {}, [], [], []
    for name in (f"toe {number}" for number in range(100)):
        beta = rng.uniform(4, 8)
        figures = detail(beta, rng.uniform(20, 400), last_good_data=at(-rng.uniform(0, 2 * 86400)))
        if not is_sound and rng.random() < 0.1 * (seed % 4):
            why.append(reason(urgency := rng.choice(URGENCIES[seed % 4 : 4]), "a_cause", name))
            if urgency == "unknown":
                notes.append(note(name))
                figures["beta"] = rng.choice([beta, None])
            elif urgency != "plan":
                alerts.append(event(len(alerts) + 1, subject=name, severity=urgency, acknowledged=beta > 5))
        details[name] = real["details"]["D"] | figures
    limit_states = {name: limit_state(rng.uniform(4.8, 6), 4.7) for name in ("bending", "shear")}
    parts = {"details": details, "limit_states": limit_states, "condition": condition(), "coded_notes": notes}
    return real | state(len(alerts), alerts=alerts, why=why, station="s", remote=REMOTE, **parts)


def bridges(centre, document):
    """The fleet's bridge for a state, and then for each size and the state that is shortened to it."""
    cut = {size: shortened("state", encoded(document), size) for size in SIZES}
    for name, payload in {"whole": encoded(document), **cut}.items():
        centre.send("health", UP, station=str(name))
        centre.send("state", payload, station=str(name))
    found = {one.record.station: one for one in centre.view.bridges}
    assert all(len(payload) <= size for size, payload in cut.items() if size >= 1000)
    return found["whole"], [(size, json.loads(payload), found[str(size)]) for size, payload in cut.items()]


@pytest.mark.parametrize("seed", range(1, 8))
def test_no_size_makes_a_bridge_look_better(small_centre, seed):
    whole, cut = bridges(small_centre, document := large_state(seed))
    for size, short, bridge in cut:
        assert not bridge.record.state_problem
        assert URGENCIES.index(bridge.urgency) <= URGENCIES.index(whole.urgency)
        assert bridge.is_in_doubt >= whole.is_in_doubt
        assert short["shortened"]["details"] == 100 - len(short["details"])
        if not any(one["code"] == "state_cut" for one in bridge.reasons):
            assert bridge.priority[:-1] == whole.priority[:-1]
            assert len(bridge.alerts) == len(document["alerts"])
        else:
            assert size <= 2500
        doubted = {one.subject for one in whole.figures if one.doubt}
        assert all(one.doubt for one in bridge.figures if one.subject in doubted)
    assert (len(short["details"]), short["verdict"]) == (100, document["verdict"])


def test_a_sound_bridge_stays_ok_and_says_that_its_state_is_shortened(small_centre):
    whole, cut = bridges(small_centre, large_state(0, is_sound=True))
    assert whole.urgency == "ok"
    for size, short, bridge in cut:
        assert bridge.urgency == ("ok" if size >= 1500 else "unknown")
        if size >= 2500:
            assert (bridge.priority[:-1], bridge.figures[0]) == (whole.priority[:-1], whole.figures[0])
            assert ("shortened" in short["notes"][0], short["remote"]) == (True, REMOTE)
    assert len(cut[-2][1]["details"]) == 100


@pytest.mark.parametrize("order", [("events", "state"), ("state", "events")])
def test_the_fleet_keeps_the_open_alerts_that_a_state_leaves_out(small_centre, order):
    raised = [event(seq, subject=f"toe {seq}") for seq in range(1, 41)]
    document = large_state(0, is_sound=True) | state(40, alerts=[a | {"acknowledged": False} for a in raised])
    messages = {"events": raised, "state": [shortened("state", encoded(document), 2000)]}
    for name in order:
        small_centre.send(name, *messages[name])
    (bridge,) = small_centre.view.bridges
    assert (len(bridge.alerts), bridge.urgency) == (40, "critical")
    assert {alert.text for alert in bridge.alerts} == {one["text"] for one in raised}


def test_the_oldest_data_is_kept_so_that_the_fleet_sees_it_age():
    document = large_state(0, is_sound=True)
    document["details"]["toe 50"] |= detail(9.0, None, last_good_data=at(-2.9 * 86400))
    assert "toe 50" in json.loads(shortened("state", encoded(document), 1800))["details"]


def test_a_receipt_keeps_its_id_and_the_beginning_of_its_answer():
    receipt = {"id": "7f3a" * 20, "outcome": "Done. " * 100, "refusal": None}
    short = json.loads(payload := shortened("receipts", encoded(receipt), 200))
    assert (len(payload) <= 200, short["id"], short["outcome"][:12]) == (True, receipt["id"], "Done. Done. ")
