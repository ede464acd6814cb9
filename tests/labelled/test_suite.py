import pytest

from tests.labelled import cases
from tests.labelled.suite import SETTINGS, added, counted, is_critical, is_reported, run

SEED = 500


def outcomes(folder, make):
    """Four settings, with each log, rate and level of noise among them."""
    return [run(folder, make, SETTINGS[place], SEED) for place in (2, 10, 15, 31)]


@pytest.mark.parametrize("make", cases.EVENTS.values())
def test_a_real_event_is_reported_and_counted(strain_data, make):
    some = outcomes(strain_data, make)
    assert all(is_reported(one) and is_critical(one) for one in some)
    assert {one.has("structural_change") for one in some} == {"fracture" in make.__name__}
    assert counted(some) >= 0.97
    assert make is cases.silent_fracture or not any(one.has("sensor_fault") for one in some)


@pytest.mark.parametrize("make", cases.FAULTS.values())
def test_a_fault_is_one_and_adds_no_damage(strain_data, make):
    some = outcomes(strain_data, make)
    assert all(one.has("sensor_fault") and not is_critical(one) for one in some)
    assert added(some) < 0.01


def test_traffic_and_temperature_lose_nothing_and_raise_nothing(strain_data):
    for one in outcomes(strain_data, cases.sound):
        assert (one.raised, one.rejected, one.counted) == (set(), 0, pytest.approx(one.true, rel=1e-3))
