import numpy as np
import pytest

from spanwatch.engine.silence import SilenceWatch
from tests.stations import START_NS, Bench, toml, without_detail

RAISED, CLEARED = ("raised", "critical"), ("cleared", "critical")
LIMITED = {"detail": "overstress_mpa = 100\nstress_factor = 2"}
SAMPLE = 'opened = 2006-03-01\nrecording = "sample"\nrepeats_per_day = 40\nmin_observed_days = 0'


@pytest.mark.slow
def test_beta_warns_then_turns_critical_once_each_however_the_traffic_varies():
    rng = np.random.default_rng(0)
    station = Bench(
        station="opened = 2026-02-01",
        rate_hz=1 / 1800,
        curve="{range_mpa = 13}",
        detail="overstress_mpa = 400\nwarning_years = 0",
    )
    for day in range(60):
        peaks = rng.uniform(0.7, 1.3, 24) * (105 + 2 * day) * (0.6 if day % 7 > 4 else 1)
        station.feed(86400 * day, np.column_stack([0 * peaks, peaks]).ravel())
        if day % 10 == 0:
            station.restart()
    assert station.story("beta") == [("raised", "warning"), RAISED]
    assert [(alert["subject"], alert["limit"]) for alert in station.alerts("beta")] == [("D", 2.3)]


def test_beta_must_recover_by_a_margin_before_its_alert_eases():
    station = Bench(station=SAMPLE).feed(0, [0, 71, 0])
    beta = station.detail["beta"]
    for above_target, story in [
        (0.51, []),
        (0.49, [("raised", "warning")]),
        (0.6, []),
        (-0.01, [RAISED]),
        (0.1, []),
        (0.3, [("lowered", "warning")]),
        (0.8, [("cleared", "warning")]),
    ]:
        station.restart(station=SAMPLE, detail=f"target_beta = {beta - above_target}")
        station.events.clear()
        assert station.finish().story("beta") == story


@pytest.mark.parametrize("sign", [1, -1])
def test_overstress_is_measured_from_the_baseline_and_gives_its_peak(sign):
    station = Bench(**LIMITED).feed(0, -380 + sign * np.array([0, 49, 0, 51, 0, 70, 60, *[0] * 99]))
    assert station.story("overstress") == [RAISED]
    event = station.events[0].as_json()
    assert (event["value"], event["limit"], event["time"]) == (140, 100, "2026-03-01T00:00:00.500Z")


def test_overstress_clears_after_a_calm_minute_and_does_not_flap():
    burst = [0, 60, 0] + [0] * 300
    station = Bench(**LIMITED).feed(0, burst * 2 + [0, 46, 0] + [0] * 500)
    station.restart()
    assert station.story("overstress") == [RAISED]
    station.feed(110.9, [0] * 200 + burst)
    assert station.story("overstress") == [RAISED, CLEARED, RAISED]


def test_a_load_that_stays_is_reported_without_waiting_for_its_end():
    assert Bench(**LIMITED).feed(0, [0] + [60] * 100).story("overstress") == [RAISED]
    assert Bench(**LIMITED).feed(0, [0, 60]).finish().story("overstress") == [RAISED]


def test_a_later_and_higher_peak_is_in_the_status_and_in_the_clearing():
    station = Bench(**LIMITED).feed(0, [0, 60, *[0] * 200, 150, 0])
    assert "peaked at 300.0 MPa" in station.channel["notes"][0]
    assert station.feed(20.4, [0] * 600).story("overstress") == [RAISED, CLEARED]
    assert [event.value for event in station.events] == [120, 300]


def test_slow_drift_is_no_overstress():
    assert Bench(**LIMITED).feed(0, np.linspace(0, 200, 200_000)).finish().story("overstress") == []


def test_an_alert_whose_detail_is_removed_is_cleared():
    station = Bench(lambda detail: toml(detail=detail) if detail else without_detail(), **LIMITED)
    station.feed(0, [0, 60, 0]).finish().restart(detail="stress_factor = 2")
    assert station.story("overstress") == [RAISED]
    station.restart(detail="")
    assert station.story("overstress") == [RAISED, CLEARED]


def live(station, seconds, sends_at, values=(1.0,)):
    watch = SilenceWatch(station.engine, 0)
    for second in range(seconds):
        if second in sends_at:
            station.feed(second, values * 10)
        watch.tick(second, START_NS, connected=True)
    return [action for action, _ in station.story("silent")]


def test_silence_is_raised_once_and_cleared_once():
    assert live(Bench(), 300, {0}) == []
    assert live(Bench(), 2000, {0, *range(1500, 2000)}) == ["raised", "cleared"]


def test_a_channel_that_never_sent_or_sends_only_nulls_is_silent():
    assert live(Bench(), 400, set()) == live(Bench(), 400, range(400), (np.nan,)) == ["raised"]


def test_a_trickle_does_not_flap_but_its_end_is_noticed():
    trickle = {burst + second for burst in range(0, 4000, 400) for second in range(3)}
    assert live(Bench(), 4000, trickle) == ["raised", "cleared"]
    assert live(Bench(), 5000, trickle) == ["raised", "cleared", "raised"]


def test_a_restart_neither_clears_nor_repeats_silence():
    station = Bench()
    live(station, 400, set())
    station.restart()
    assert live(station, 400, set()) == ["raised"]


def test_quiet_between_triggers_is_no_silence():
    assert live(Bench(station='recording = "triggered"'), 4000, {0}) == []


def test_a_pause_releases_held_frames_and_judges_beta():
    station = Bench(station=SAMPLE, detail="overstress_mpa = 100").feed(0, [0]).feed(50, [0, 200, 0])
    assert station.story("overstress") == station.story("beta") == []
    live(station, 15, set())
    assert station.story("overstress") == station.story("beta") == [RAISED]


def test_a_replaced_gauge_is_silent_until_it_sends():
    station = Bench()
    watch = SilenceWatch(station.feed(0, [1]).engine, 0)
    for second in range(1000):
        if second == 500:
            station.give("replace-gauge", channel="S")
        watch.tick(second, START_NS, connected=True)
    assert station.story("silent") == [("raised", "warning")]


def test_the_status_says_when_beta_has_not_been_judged_and_a_provisional_one_may_clear():
    station = Bench(station=SAMPLE).feed(0, [0, 200, 0])
    assert "below its target" in station.detail["notes"][0]
    assert station.finish().detail["notes"] == []
    station.restart(station=SAMPLE.replace("days = 0", "days = 7"), detail="stress_factor = 0.1")
    assert station.finish().story("beta") == [RAISED, CLEARED]
