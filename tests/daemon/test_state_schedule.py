"""When the state is published, on a clock that the test turns."""

from dataclasses import replace

import numpy as np
import pytest

from spanwatch.daemon.state_schedule import StateSchedule
from spanwatch.engine.findings import NoteWording, ReasonWording
from spanwatch.engine.status import status
from spanwatch.engine.verdict import Verdict
from tests.brokers import Peer, wait_until
from tests.daemon.test_live import SAMPLE, frame, in_process
from tests.stations import START_NS, Bench, write_config


@pytest.fixture(scope="module")
def quiet():
    bench = Bench(station=SAMPLE)
    bench.feed(0, np.tile([0.0, 40.0], 100))
    return status(bench.engine, START_NS)


def with_beta(found, change):
    details = {name: replace(one, beta=one.beta + change) for name, one in found.details.items()}
    return replace(found, details=details)


def published(schedule, seconds, status_at, each_second=lambda _: None):
    """The seconds at which a state goes out, after a connection at second 0."""
    times = []
    schedule.note_connection(0, has_lost_a_state=False)
    for now_s in range(seconds):
        each_second(now_s)
        if schedule.is_due(now_s) and schedule.takes(status_at(now_s), now_s):
            times.append(now_s)
    return times


def test_steady_data_brings_one_state_after_the_start_and_then_one_an_hour(quiet):
    schedule, computed = StateSchedule(None), []
    times = published(schedule, 8000, lambda now_s: computed.append(now_s) or quiet, schedule.note_data)
    assert times == [0, 10, 3610, 7210]
    assert len(computed) < 30


@pytest.mark.parametrize(("interval_s", "expected"), [(40, [0, 40, 80, 120, 3720, 7320]), (5000, [0, 5000])])
def test_a_set_interval_follows_all_data_and_is_kept(quiet, interval_s, expected):
    schedule = StateSchedule(interval_s)

    def each_second(now_s):
        if now_s < 100:
            schedule.note_data(now_s)
            schedule.note_new_figures()

    assert published(schedule, 8000, lambda now_s: with_beta(quiet, -now_s), each_second) == expected


def test_a_beta_that_creeps_is_compared_with_the_one_that_was_sent(quiet):
    times = published(StateSchedule(None), 2000, lambda now_s: with_beta(quiet, -now_s * 0.02 / 300))
    assert times == [0, 900, 1800]


@pytest.mark.parametrize(
    ("change", "matters"),
    [
        ({"verdict": Verdict.of([ReasonWording("new", "plan", "")("S")])}, True),
        ({"all_notes": [NoteWording("new", "caution", "")("S")]}, True),
        ({"all_notes": [NoteWording("new", "information", "")("S")]}, False),
        ({"details": {}}, True),
        ({"channels": {}}, True),
        ({"bad_frames": 7}, False),
    ],
)
def test_a_change_that_matters_is_sent_within_five_minutes(quiet, change, matters):
    before = replace(quiet, all_notes=[])
    times = published(StateSchedule(None), 1000, lambda now_s: replace(before, **change) if now_s else before)
    assert times == [0, 300][: 1 + matters]


def test_events_commands_and_a_finished_hour_do_not_wait(quiet):
    schedule = StateSchedule(None)
    happenings = {
        2: lambda: schedule.note_events(2),
        5: schedule.note_news,
        50: schedule.note_new_figures,
        100: schedule.note_new_figures,
    }
    times = published(
        schedule, 200, lambda now_s: with_beta(quiet, now_s > 70), lambda now_s: happenings.get(now_s, int)()
    )
    assert times == [0, 3, 13, 100]


def test_a_flapping_link_brings_ever_fewer_states_and_a_sound_one_is_served_at_once(quiet):
    schedule, back_s = StateSchedule(None), 15 * 3600

    def each_second(now_s):
        if (now_s < 10 * 3600 and now_s % 20 == 19) or now_s == back_s:
            schedule.note_connection(now_s, has_lost_a_state=False)

    times = published(schedule, back_s + 1, lambda _: quiet, each_second)
    assert (times[1], times[-1]) == (19, back_s)
    assert len(times) < 25


def test_a_state_that_the_link_has_lost_is_sent_again_however_it_flaps(quiet):
    schedule = StateSchedule(None)

    def each_second(now_s):
        if now_s % 20 == 19:
            schedule.note_connection(now_s, has_lost_a_state=now_s == 999)

    assert any(999 <= now_s < 1300 for now_s in published(schedule, 2000, lambda _: quiet, each_second))


def test_by_default_the_service_sends_a_state_for_an_alert_but_not_for_data(tmp_path, broker, monkeypatch):
    def step_until(condition):
        wait_until(lambda: service.step() or condition())

    monkeypatch.setattr("spanwatch.daemon.state_schedule._SHORTEST_PAUSE_S", 0.2)
    config = write_config(tmp_path, detail="overstress_mpa = 100", more=f"[broker]\nport = {broker.port}")
    with Peer(broker.port) as peer, in_process(config) as service:
        step_until(lambda: peer.health and peer.state)
        peer.publish([frame(0, [0, 9] * 100)])
        step_until(lambda: peer.state["channels"]["S"]["samples"] == 200)
        first = peer.state
        peer.publish([frame(20, [0, 9] * 100)])
        for _ in range(5):
            service.step()
        assert peer.state is first
        peer.publish([frame(40, [0, 50, 100, 150, 100, 50, *[0, 1] * 97])])
        step_until(lambda: peer.state["alerts"])
    assert (peer.events[0]["kind"], peer.state["channels"]["S"]["samples"]) == ("overstress", 600)
