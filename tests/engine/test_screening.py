from itertools import pairwise

import numpy as np
import pytest

from tests import measured
from tests.signals import Bridge, random_trucks
from tests.stations import Bench, cut_anywhere, oracle

RAISED, CLEARED = ("raised", "warning"), ("cleared", "warning")


def noise(samples, seed=0):
    return np.random.default_rng(seed).normal(-300, 0.2, samples)


def pulse(peak_mpa, samples):
    return peak_mpa * np.sin(np.linspace(0, np.pi, samples))


def faulty(status):
    return {alert["subject"] for alert in status["alerts"] if alert["kind"] == "sensor_fault"}


@pytest.mark.parametrize("name", measured.ALL)
def test_sound_measured_gauges_lose_nothing_and_s33_counts_nothing(cli, tmp_path, strain_data, name):
    record = measured.ALL[name]
    screened, unscreened = (
        cli.json("replay", record.config(tmp_path, channel=channel), record.path(strain_data))
        for channel in ("", "screen = false")
    )
    assert faulty(screened) == ({"S33"} if name == "truss" else set())
    for channel in record.columns.keys() - {"S33"}:
        assert screened["channels"][channel] == unscreened["channels"][channel]
    if name == "truss":
        assert screened["details"]["S33/3"]["damage"] == 0 < 0.01 < unscreened["details"]["S33/3"]["damage"]


@pytest.mark.parametrize("modulus_mpa", [200000, 15000])
def test_the_almere_dropouts_are_rejected_and_nothing_else(cli, tmp_path, strain_data, modulus_mpa):
    (log,) = strain_data.glob("almere*/*1310*")
    strain = np.loadtxt(log, usecols=range(4, 76), delimiter="\t", skiprows=1)
    is_dropout = np.abs(strain - np.median(strain, axis=0)) > 100  # traffic gives under 50 microstrain
    (tmp_path / "station.toml").write_text(
        '[station]\nid = "test"\n'
        + "".join(
            f'[[channel]]\nname = "{n}"\ncolumn = {n + 5}\nrate_hz = 20\nunit = "microstrain"\n'
            f"youngs_modulus_mpa = {modulus_mpa}\n"
            for n in range(72)
        )
    )
    status = cli.json("replay", tmp_path / "station.toml", log)
    assert faulty(status) == set(map(str, np.flatnonzero(is_dropout.any(axis=0))))
    assert len(faulty(status)) > 20
    for n, channel in enumerate(status["channels"].values()):
        assert channel["rejected_samples"] == is_dropout[:, n].sum()
        sound_mpa = strain[~is_dropout[:, n], n] * modulus_mpa * 1e-6
        assert channel["max_range_mpa"] == pytest.approx(np.ptp(sound_mpa))


@pytest.mark.parametrize("factor", [3, 8])
def test_the_measured_train_as_an_overload_comes_through(strain_data, factor):
    stress = factor * measured.TRUSS.stress_mpa(strain_data)["S24"]
    station = Bench(rate_hz=250, detail="overstress_mpa = 100").feed(0, stress).finish()
    assert [alert["kind"] for alert in station.status["alerts"]] == ["overstress"]
    assert station.channel["max_range_mpa"] == np.ptp(stress)


RINGING = 200 * np.exp(-np.arange(200) / 40)
LOADS = {
    "a slow truck": pulse(300, 400),
    "a wheel": pulse(150, 7),
    "a wheel in three samples": [75, 150, 75],
    "an impact": RINGING * np.sin(np.arange(200) * np.pi / 2),
    "a slower impact": RINGING * np.sin(np.arange(200) * 1.2),
    "a wheel in four samples": [29, 132, 132, 29],
}


@pytest.mark.parametrize("rate_hz", [25, 200])
@pytest.mark.parametrize("name", LOADS)
def test_a_real_overload_is_an_overstress(name, rate_hz):
    stress = noise(5000)
    stress[1000 : 1000 + len(LOADS[name])] += LOADS[name]
    station = Bench(rate_hz=rate_hz, detail="overstress_mpa = 100").feed(0, stress).finish()
    assert (station.story("overstress")[0], station.story("sensor_fault")) == (("raised", "critical"), [])
    assert station.channel["cycles"] == oracle(stress)[1].sum()


def test_an_overload_just_after_a_spike_comes_through():
    stress = noise(2000)
    stress[500] += 400
    stress[700:720] += pulse(250, 20)
    station = Bench(rate_hz=20, detail="overstress_mpa = 100").feed(0, stress).finish()
    assert station.channel["rejected_samples"] == 1
    assert station.alerts("sensor_fault")
    assert station.story("overstress") == [RAISED, ("raised", "critical")]


FAULTS = {
    "a spike": [80],
    "a spike both ways": [120, -120],
    "spikes at every second sample": [200, 0] * 200,
    "spikes at every third": [-200, 0, 0] * 200,
    "a huge spike": [1500],
    "a dropout": [-90] * 30,
    "a long dropout": [-400] * 3000,
    "dropouts to two levels": [-70, -800, -70],
    "a filtered surge": 300 * np.arange(60) / 4 * np.exp(1 - np.arange(60) / 4),
    "a spike with a tail": 400 * 0.6 ** np.arange(20),
    "a code for no value": [-9999] * 5,
    "a rail, with dips": [4000] * 50 + list(np.linspace(1900, 800, 200)) + [4000] * 50,
}


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_makes_no_cycle_and_only_a_possible_overstress(name):
    stress = noise(9000)
    stress[1000 : 1000 + len(FAULTS[name])] += FAULTS[name]
    station = Bench(rate_hz=100, detail="overstress_mpa = 50").feed(0, stress).finish()
    alerts = [(alert["kind"], alert["severity"]) for alert in station.status["alerts"]]
    assert alerts == [("sensor_fault", "warning"), ("overstress", "warning")]
    assert station.channel["max_range_mpa"] < 4
    assert station.channel["samples"] + station.channel["rejected_samples"] == 9000
    assert station.channel["rejected_samples"] <= len(FAULTS[name])
    assert station.channel["gaps"] >= 1


def test_what_is_left_out_under_the_limit_is_no_overstress():
    stress = noise(2000)
    stress[1000] += 80
    station = Bench(rate_hz=100, detail="overstress_mpa = 100").feed(0, stress).finish()
    assert (station.story("sensor_fault"), station.story("overstress")) == ([RAISED], [])


def test_a_possible_overstress_has_its_value_and_trace_and_lingers_as_a_doubt():
    stress = noise(9000)
    stress[1000] -= 80
    station = Bench(detail="overstress_mpa = 100\nstress_factor = 2").feed(0, stress).finish()
    assert station.story("overstress") == [RAISED, CLEARED]
    raised = next(event for event in station.events if event.kind == "overstress")
    assert (raised.code, raised.subject, round(raised.value, -1)) == ("possible_overstress", "D", 160)
    assert ("overstress",) in station.rows("SELECT reason FROM traces")
    station.restart()
    codes = {reason["code"] for reason in station.status["verdict"]["reasons"]}
    assert "recent_possible_overstress" in codes
    assert "recent_overstress" not in codes


def test_a_gauge_that_fails_for_days_is_one_possible_overstress():
    stress = noise(3 * 86400 * 2)
    stress[1000::600] += 900
    assert Bench(rate_hz=2).feed(0, stress).finish().story("overstress") == [RAISED]


def test_a_possible_overstress_neither_lowers_nor_clears_a_certain_one():
    stress = noise(26_000)
    stress[7000:22_000] += np.interp(range(15_000), [0, 30, 14_970, 15_000], [0, 150, 150, 0])
    stress[8000] += 400
    station = Bench(detail="overstress_mpa = 100").feed(0, stress[:21_000])
    assert (station.story("sensor_fault"), station.story("overstress")) == (
        [RAISED, CLEARED],
        [("raised", "critical")],
    )
    assert station.feed(2100, stress[21_000:]).story("overstress")[1:] == [("cleared", "critical")]


def test_a_gauge_that_hops_among_levels_counts_no_hop():
    rng = np.random.default_rng(0)
    true = noise(3000) + np.tile(pulse(45, 100).clip(0), 30) * (np.arange(3000) % 300 < 100)
    levels = np.repeat(rng.choice([-720, -500, -80, 140, *[np.nan] * 8], 2900), rng.integers(1, 11, 2900))
    stress = np.append(true[:100], np.where(np.isnan(levels[:2900]), true[100:], levels[:2900]))
    station = Bench(rate_hz=50).feed(0, stress).finish()
    assert station.story("sensor_fault") == [RAISED]
    assert 40 < station.channel["max_range_mpa"] <= np.ptp(true)


@pytest.mark.parametrize(("reading_mpa", "rejected"), [(1000, 1), (-300, 1), (150, 0)])
def test_one_reading_of_a_slow_log_may_catch_a_truck_but_is_no_more(reading_mpa, rejected):
    stress = 30 - 30 * np.cos(np.arange(97) * np.pi / 48)
    stress[30] += reading_mpa
    station = Bench(rate_hz=1 / 900, station="max_gap_s = 2000").feed(0, stress).finish()
    assert station.channel["rejected_samples"] == rejected
    assert station.channel["max_range_mpa"] == pytest.approx(60 if rejected else stress[30])


def test_a_spike_under_a_truck_leaves_the_trucks_cycle_whole():
    stress = noise(3000)
    stress[1000:1300] += pulse(60, 300)
    whole_mpa = np.ptp(stress)
    stress[1060] -= 200
    assert Bench(rate_hz=100).feed(0, stress).channel["max_range_mpa"] == whole_mpa


def test_a_zero_that_shifts_is_counted_on_from_its_new_level():
    stress = noise(9000) + 600 * (np.arange(9000) > 1000)
    stress[6000:6300] += pulse(60, 300)
    channel = Bench(rate_hz=100, station="max_gap_s = 60").feed(0, stress).channel
    assert (round(channel["max_range_mpa"], -1), channel["rejected_samples"]) == (60, 1000)


def test_a_stuck_gauge_is_not_observed_time_and_recovers():
    stress = noise(30_000)
    stress[1000:11_000] = stress[999]
    station = Bench().feed(0, stress).finish()
    assert station.story("sensor_fault") == [RAISED, CLEARED]
    assert station.channel["observed_seconds"] == pytest.approx(3000 - 1000 + 30, abs=0.2)


def test_a_gauge_that_is_dead_from_the_start_is_stuck():
    assert "stuck" in Bench().feed(0, np.zeros(4000)).alerts()[0]["text"]


def test_a_coarse_logger_may_rest_between_trucks():
    rng = np.random.default_rng(0)
    stress = np.round(Bridge(noise_mpa=0.05).stress_mpa(random_trucks(100, 86400, rng), 86400, 10, rng))
    stress[:30] += np.round(pulse(30, 30))
    assert Bench().feed(0, stress).channel["samples"] == len(stress)
    assert Bench(channel="stuck_s = 60").feed(0, stress).channel["rejected_samples"]


def test_a_coarse_logger_under_long_trains_is_taken_for_stuck_once_at_most():
    train = pulse(40, 9000) + 3 * np.sin(np.arange(9000) / 3)
    station = Bench(rate_hz=100).feed(0, np.tile(np.append(train.round(), np.zeros(60_000)), 6))
    assert station.story("sensor_fault") == [RAISED, CLEARED]


@pytest.mark.parametrize("lost", [slice(996, 1000), slice(1040, 1050)])
@pytest.mark.parametrize("as_nulls", [True, False])
def test_a_dropout_beside_missing_samples_is_still_one(lost, as_nulls):
    stress, station = noise(3000), Bench(rate_hz=10)
    stress[1000:1080] -= 180
    stress[lost] = np.nan
    for part in [slice(0, None)] if as_nulls else [slice(0, lost.start), slice(lost.stop, None)]:
        station.feed(part.start / 10, stress[part])
    assert station.channel["max_range_mpa"] < 2


def test_a_load_that_came_while_samples_were_missing_is_counted():
    stress = noise(3000)
    stress[1000:1400] += np.interp(range(400), [0, 50, 200, 400], [0, 90, 90, 0])
    stress[1000:1050] = np.nan
    assert Bench(rate_hz=100).feed(0, stress).channel["max_range_mpa"] == np.nanmax(stress) - np.nanmin(
        stress
    )


def test_one_spike_does_not_make_short_loads_suspect_for_good():
    stress = noise(50_000)
    for start in range(1000, 50_000, 500):
        stress[start : start + 6] += pulse(60, 6)
    stress[700] += 200
    assert Bench(rate_hz=25).feed(0, stress).channel["rejected_samples"] <= 1 + 3 * 4


def test_a_channel_that_keeps_dropping_samples_is_at_fault():
    stress = noise(3000)
    assert not Bench().feed(0, np.where(np.arange(3000) % 50, stress, np.nan)).alerts()
    assert "dropping" in Bench().feed(0, np.where(np.arange(3000) % 3, stress, np.nan)).alerts()[0]["text"]


def test_a_thermometers_spike_or_shift_makes_no_cycle_on_its_gauge():
    station = Bench(
        channel='temperature_channel = "T"\ntemperature_mpa_per_degc = 2',
        more='[[channel]]\nname = "T"\nrate_hz = 1\nunit = "degC"',
    )
    degc = np.random.default_rng(0).normal(12, 0.05, 200)
    degc[50] = 85
    degc[100:] -= 139
    assert station.feed(0, degc, "T").feed(0, noise(2000)).channel["max_range_mpa"] < 3
    assert [alert["subject"] for alert in station.alerts()] == ["T"]


def test_the_settings_change_what_passes_without_a_new_generation():
    stress = noise(2000)
    stress[1000] += 80
    station = Bench(rate_hz=100).feed(0, stress)
    for second, (setting, rejected) in enumerate(
        [("screen = false", 1), ("jump_mpa = 100", 1), ("jump_mpa = 100\nvalid_range = [-350, -250]", 2)], 1
    ):
        station.restart(rate_hz=100, channel=setting)
        assert station.feed(20 * second, stress).channel["rejected_samples"] == rejected
    assert station.rows("SELECT max(generation) FROM sources") == [(1,)]


def test_a_sensor_that_relapses_does_not_flap():
    stress = noise(864_000)
    stress[1000::7000] += 200
    assert Bench().feed(0, stress).story("sensor_fault") == [RAISED, CLEARED, RAISED]


def test_a_fault_clears_no_overstress():
    stress = noise(10_000)
    stress[500:530] += pulse(150, 30)
    stress[600:3000] = 5000
    stress[4500:4530] += pulse(170, 30)
    station = Bench(detail="overstress_mpa = 100").feed(0, stress[:8000])
    assert station.story("overstress") == [("raised", "critical")] * 2
    station.restart()
    assert not station.feed(800, stress[8000:]).status["alerts"]


def test_a_fault_clears_no_beta_alert_and_beta_carries_its_last_good_data():
    sample = 'opened = 2006-03-01\nrecording = "sample"\nrepeats_per_day = 40\nmin_observed_days = 0'
    station = Bench(station=sample).feed(0, [0, 200, 0, 5000, 5000]).finish()
    station.restart(station=sample, detail="stress_factor = 0.1")
    assert station.finish().detail["beta"] > 5
    assert station.story("beta") == [("raised", "critical")]
    assert station.detail["last_good_data"] == "2026-03-01T00:00:00.300Z"
    assert station.rows("SELECT last_good_data FROM ratings") == [("2026-03-01T00:00:00.300Z",)]
    assert "00:00:00.300Z" in station.alerts("beta")[0]["text"].partition("last good data")[2]
    station.feed(0.5, [0]).feed(900, [0, 1]).finish().finish()
    assert (station.alerts(), len(station.story("beta"))) == ([], 1)
    station.feed(8 * 86400, [0, 1]).finish()
    assert station.story("beta")[-1] == ("cleared", "critical")


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_no_verdict_depends_on_framing_or_restarts(seed):
    rng = np.random.default_rng(seed)
    stress = Bridge().stress_mpa(random_trucks(5000, 4000, rng), 4000, 50, rng)
    shapes = [*FAULTS.values(), *LOADS.values(), np.full(4000, 150), [np.nan], [np.nan] * 900]
    for start in rng.integers(0, len(stress) - 4000, 25):
        shape = shapes[rng.integers(len(shapes))]
        stress[start : start + len(shape)] += shape
    stress[5000:8000] = stress[4999]

    def run(parts, restart_share):
        station = Bench(rate_hz=50, channel="gate_mpa = 1", detail="overstress_mpa = 100")
        for part in parts:
            station.feed(part.start / 50, stress[part])
            if rng.random() < restart_share:
                station.restart()
        return (
            station.finish().status,
            station.rows("SELECT * FROM events"),
            station.rows("SELECT * FROM gaps"),
        )

    whole = run([slice(0, None)], 0)
    assert whole[0]["channels"]["S"]["rejected_samples"]
    assert run(cut_anywhere(len(stress), rng, 4000), 0.03) == whole
    assert run([slice(a, b) for a, b in pairwise([0, 1, 2, 9999, len(stress)])], 1) == whole
