"""How often the service commits, and how much a commit writes."""

import time

import numpy as np
import pytest

from spanwatch.mqtt.subscription import Message
from tests.daemon.test_live import frame, in_process
from tests.station.test_replay import query
from tests.stations import write_config

NO_BROKER = "[broker]\nport = 1\n"
UNTIMED = '[[logger]]\ntopic = "site/S"\nformat = "number"\n'


def commits_s(folder, monkeypatch, messages_at, more=""):
    """The seconds of 70 in which something is committed, on a clock that the test turns."""
    times, count = [], 0
    monkeypatch.setattr("spanwatch.daemon.live.wait_for", lambda *_: None)
    monkeypatch.setattr("spanwatch.mqtt.link.Link.poll", lambda _: False)
    monkeypatch.setattr(time, "monotonic", lambda: 1000.0)
    with in_process(write_config(folder, more=NO_BROKER + more)) as service:
        for second in range(70):
            monkeypatch.setattr(time, "monotonic", lambda second=second: 1000.0 + second)
            messages = [Message(payload.encode()) for payload in messages_at(second)]
            monkeypatch.setattr(service._inbound, "receive", lambda messages=messages, **_: messages)
            service.step()
            before, ((count,),) = count, query(folder / "test.db", "SELECT commits FROM station")
            times += [second] * (count > before)
    return times


def traffic(second):
    return frame(second, np.random.default_rng(second).normal(0, 3, 10).round(2).tolist())


@pytest.mark.parametrize(("more", "interval_s"), [("", 40), (UNTIMED, 10)])
def test_commits_are_seldom_unless_a_crash_could_count_a_reading_twice(
    tmp_path, monkeypatch, more, interval_s
):
    times = commits_s(tmp_path, monkeypatch, lambda second: [traffic(second)], more)
    assert times == list(range(0, 70, interval_s))


def test_late_samples_bring_the_next_commit_forward(tmp_path, monkeypatch):
    def messages_at(second):
        return [traffic(100 + second), *([traffic(50)] if second == 43 else [])]

    assert commits_s(tmp_path, monkeypatch, messages_at)[:3] == [0, 40, 50]


def test_the_last_messages_before_a_lull_do_not_wait_for_the_interval(tmp_path, monkeypatch):
    times = commits_s(tmp_path, monkeypatch, lambda second: [traffic(second)] * (second <= 45))
    assert times == [0, 40, 53]
