import numpy as np
import pytest

from spanwatch.store import traces
from tests.engine.gauges import RATE_HZ, assert_no_framing_matters, fed, load, raised, seconds, traffic

TIMES_S = seconds(1200)
TRAFFIC = traffic(TIMES_S)
RAISED, CLEARED = ("raised", "critical"), ("cleared", "critical")


def step(mpa, ringing=0.0, at_s=150, until_s=np.inf):
    after_s = np.clip(TIMES_S - at_s, 0, None)
    rings = ringing * np.exp(-after_s / 0.9) * np.sin(2 * np.pi * 6 * after_s)
    return mpa * (at_s <= TIMES_S) * (until_s > TIMES_S) * (1 + rings)


def until(time_s, stress):
    return stress[: time_s * RATE_HZ]


def test_a_step_that_rings_is_a_structural_change_within_seconds():
    station = fed(S=until(165, TRAFFIC + step(-230, 0.12)))
    assert raised(station) == ["standing_overstress", "step_with_ringing"]
    (alert,) = station.alerts("structural_change")
    assert (alert["severity"], alert["time"]) == ("critical", "2026-03-01T00:02:30.000Z")
    assert (round(alert["value"]), station.status["verdict"]["urgency"]) == (-230, "critical")


def test_it_stays_through_everything_but_an_acknowledgement():
    station = fed(S=TRAFFIC + step(-230, 0.12)).finish()
    station.give("replace-gauge", channel="S")
    station.restart(rate_hz=RATE_HZ, channel="screen = false")
    assert station.story("structural_change") == [RAISED]
    station.give("acknowledge", kind="structural_change", subject="S")
    assert station.story("structural_change") == [RAISED, ("acknowledged", "critical"), CLEARED]
    station.restart()
    assert not station.alerts("structural_change")


@pytest.mark.parametrize("channel", ["", "remove_drift = true"])
@pytest.mark.parametrize("ringing", [0, 0.12])
def test_counting_and_the_watch_for_overstress_go_on_at_the_new_level(channel, ringing):
    stress = TRAFFIC + step(-230, ringing)
    station = fed(channel, S=until(1000, stress))
    assert not station.alerts("overstress")
    assert 230 < station.channel["max_range_mpa"] < 300
    before = load(station)
    later = stress[1000 * RATE_HZ :]
    assert load(station.feed(1000, later)) - before == pytest.approx(5 * 28.3**3, rel=0.1)
    station.feed(1200, later[-1] + 5 * (until(40, TRAFFIC) + 300))
    assert station.alerts("overstress")[0]["value"] == pytest.approx(140, abs=3)


def test_a_neighbour_that_steps_the_other_way_shows_it_within_half_a_minute():
    station = fed(S=until(180, TRAFFIC + step(-230)), N=until(180, TRAFFIC + step(120))).stop_waiting()
    assert [(one["subject"], one["code"]) for one in station.alerts("structural_change")] == [
        ("N", "step_with_answer"),
        ("S", "step_with_answer"),
    ]


@pytest.mark.parametrize("others", [{}, {"N": TRAFFIC}, {"N": TRAFFIC + step(-100)}])
def test_a_lone_lasting_step_may_be_either_and_is_taken_for_the_worse(others):
    station = fed(S=TRAFFIC + step(-150), **others).stop_waiting()
    assert raised(station) == ["jump", "possible_overstress", "step_of_unknown_cause"]
    assert "either" in station.alerts("structural_change")[0]["text"]


def test_a_step_just_after_a_truck_has_left_suddenly_is_not_missed():
    truck = np.interp(TIMES_S, [144, 146, 146.05], [0, 70, 0])
    station = fed(S=TRAFFIC + truck + step(100) + step(100, at_s=150.02)).finish()
    assert station.alerts("structural_change")[0]["time"] == "2026-03-01T00:02:30.000Z"


def test_a_step_whose_data_ends_is_taken_for_the_worse():
    station = fed(S=until(200, TRAFFIC + step(150)))
    assert not station.alerts("structural_change")
    assert station.finish().story("structural_change") == [RAISED]


@pytest.mark.parametrize("until_s", [153, 170, 420])
def test_a_cable_that_comes_back_is_a_sensor_fault(until_s):
    station = fed(S=TRAFFIC + step(-150, until_s=until_s), N=TRAFFIC + step(-400, until_s=until_s)).finish()
    assert station.story("structural_change") == []
    assert station.story("sensor_fault")
    assert station.channel["max_range_mpa"] < 30


def test_a_cable_that_comes_back_late_is_no_second_change():
    station = fed(S=until(500, stress := TRAFFIC + step(-150, until_s=600)))
    station.give("acknowledge", kind="structural_change", subject="S")
    assert not station.feed(500, stress[500 * RATE_HZ :]).finish().alerts("structural_change")


def test_a_truck_that_parks_is_no_change():
    parked = np.interp(TIMES_S, [150, 153, 900, 904], [0, 90, 90, 0])
    spike = step(200, at_s=148, until_s=148.01)
    assert raised(fed(S=TRAFFIC + parked).finish()) == []
    assert fed(S=TRAFFIC + parked + spike).finish().story("structural_change") == []


@pytest.mark.parametrize(("mpa", "ringing"), [(-230, 0.12), (150, 0)])
def test_its_trace_shows_both_levels(mpa, ringing):
    station = fed(S=TRAFFIC + step(mpa, ringing)).finish()
    (row,) = (row for row in traces.listing(station.db) if row.reason in ("structural_change", "step"))
    raw = traces.read(station.db, row.id).raw
    assert (row.reason, row.time) == ("structural_change", "2026-03-01T00:02:30.000Z")
    assert np.median(raw[-5 * RATE_HZ :]) - np.median(raw[: 5 * RATE_HZ]) == pytest.approx(mpa, abs=1)


def test_no_framing_or_restart_matters():
    own = TRAFFIC + step(-230, 0.12) + step(100, at_s=300) + step(-90, at_s=500)
    assert_no_framing_matters(S=own, N=TRAFFIC + step(-70, at_s=300))
