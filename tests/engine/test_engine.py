from itertools import pairwise

import numpy as np
import pytest

from spanwatch import InputError
from spanwatch.engine.stream.frames import Frame
from tests.signals import Bridge, random_trucks
from tests.stations import START_NS, Bench, cut_anywhere

NAN = np.nan
COMPENSATED = 'temperature_channel = "T"\ntemperature_mpa_per_degc = 2.4'
THERMOMETER = '[[channel]]\nname = "T"\nrate_hz = 0.5\nunit = "degC"'


@pytest.mark.slow
@pytest.mark.parametrize("recording", ["continuous", "triggered"])
@pytest.mark.parametrize("seed", range(4))
def test_no_result_depends_on_framing_or_restarts(seed, recording):
    rng, seconds = np.random.default_rng(seed), 30 * 3600
    degc = np.cumsum(rng.normal(0, 0.05, seconds // 2))
    stress = Bridge().stress_mpa(random_trucks(2000, seconds, rng), seconds, 4, rng) + 2.4 * np.repeat(
        degc, 8
    )
    came = np.ones(len(stress), dtype=bool)
    for start, length in zip(rng.integers(1, len(stress) - 999, 40), [1, 4, 5, 900] * 10, strict=True):
        stress[start : start + length] = NAN
        came[start + 950 : start + 950 + length] = False

    def run(pieces, restart_share):
        station = Bench(
            station=f'recording = "{recording}"\nopened = 1990-01-01\nmin_observed_days = 1',
            channel=f"gate_mpa = 0.5\nlowpass_hz = 1\nremove_drift = true\n{COMPENSATED}",
            detail="overstress_mpa = 60\nstress_factor = 1.5",
            more=THERMOMETER,
            rate_hz=4,
        )
        gaps = np.flatnonzero(np.diff(came)) + 1
        starts = {part.start for part in cut_anywhere(len(stress), rng, pieces)}
        edges = sorted({*starts, *gaps, *range(0, len(stress), 2400), len(stress)})
        sent = [(a / 4, a / 4, stress[a:b], "S") for a, b in pairwise(edges) if came[a]]
        for start in range(0, len(degc), 50):  # the thermometer's frames come early or late
            sent.append((2 * start + 40 * rng.choice([-1, 1]), 2 * start, degc[start : start + 50], "T"))
        for _, at_s, values, name in sorted(sent, key=lambda frame: frame[0]):
            station.feed(at_s, values, name)
            if rng.random() < restart_share:
                station.restart()
        station.finish()
        tables = ("gaps", "events", "ratings", "histograms ORDER BY 1, 2, 3, 4, 5")
        return station.status, [station.rows(f"SELECT * FROM {table}") for table in tables]

    status, tables = run(0, 0)
    assert all(tables)
    assert status["details"]["D"]["beta"] < 10
    assert run(3000, 0.02) == (status, tables)


@pytest.mark.parametrize(
    ("settings", "raw"),
    [
        ({"unit": "m/m", "channel": "youngs_modulus_mpa = 200000"}, 355e-6),
        ({"unit": "microstrain", "channel": "youngs_modulus_mpa = 200000"}, 355),
        ({"unit": "microstrain", "channel": "youngs_modulus_mpa = 200000\nscale = -100"}, 3.55),
        ({"detail": "stress_factor = 2"}, 35.5),
    ],
)
def test_units_scale_and_factor(settings, raw):
    assert Bench(**settings).feed(0, [0, raw, 0]).detail["damage"] == pytest.approx(5e-7, rel=1e-12, abs=0)


@pytest.mark.parametrize("as_nulls", [True, False])
@pytest.mark.parametrize(("missing", "max_range_mpa", "bridged"), [(1, 110, 1), (10, 110, 1), (11, 10, 0)])
def test_a_gap_of_up_to_a_second_keeps_the_residue(missing, max_range_mpa, bridged, as_nulls):
    station = Bench().feed(0, [300, 310] + [NAN] * missing * as_nulls).feed(0.2 + missing / 10, [400, 410])
    keys = ("samples", "max_range_mpa", "gaps", "observed_seconds")
    assert [station.finish().channel[key] for key in keys] == [4, max_range_mpa, 1, 0.4]
    assert station.rows("SELECT start, missing_s, bridged FROM gaps") == [
        ("2026-03-01T00:00:00.200Z", missing / 10, bridged)
    ]


def test_filters_restart_after_a_long_gap():
    station = Bench(channel="lowpass_hz = 1\nremove_drift = true").feed(0, [300] * 50).feed(100, [400] * 50)
    assert station.channel["cycles"] == 0


def test_many_short_gaps_share_rows():
    station = Bench().feed(0, [5, NAN] * 900 + [5])
    assert station.rows("SELECT count(*), sum(gaps) FROM gaps") == [(3, 900)]


def test_an_impossible_sample_is_rejected_and_reported():
    station = Bench().feed(0, [0, 10, 1e30, -np.inf, 0]).finish()
    channel = station.channel
    assert (channel["samples"], channel["rejected_samples"], channel["max_range_mpa"]) == (3, 2, 10)
    assert "its unit and its scale" in station.status["alerts"][0]["text"]


def test_a_cycle_belongs_to_the_hour_in_which_it_closes():
    station = Bench().feed(3599.5, [0, 50, 40, 60, 20, 70]).feed(7200, [0]).finish()
    rows = station.rows("SELECT start, mean_range FROM histograms WHERE span = 'hour' ORDER BY 1, 2")
    assert [(start[11:13], size) for start, size in rows] == [("00", 10), ("01", 40), ("01", 70)]


def test_sensors_may_each_publish_some_channels():
    station = Bench(more=THERMOMETER).feed(0, [0, 9], boot="x").feed(0, [20], "T", boot="y")
    station.engine.sources.feed(
        Frame(START_NS + 2 * 10**9, {"T": np.array([21.0]), "battery": np.array([12.0])})
    )
    assert [channel["samples"] for channel in station.status["channels"].values()] == [2, 2]
    with pytest.raises(InputError, match="Did you mean 'S'"):
        station.feed(1, [1], "s")


@pytest.mark.parametrize("order", [1, -1])
def test_compensation_takes_out_temperature_whichever_sensor_is_first(order):
    degc = 15 + 10 * np.sin(np.arange(300) / 40)
    stress = 100 + 2.4 * np.repeat(degc, 20)
    stress[3000] += 30
    station = Bench(channel=f"gate_mpa = 0.001\n{COMPENSATED}", more=THERMOMETER)
    for values, name in [(stress, "S"), (degc, "T")][::order]:
        station.feed(0, values, name)
    assert (station.channel["cycles"], station.channel["notes"]) == (1, [])
    assert station.channel["max_range_mpa"] == pytest.approx(30)


def test_counting_goes_on_without_the_thermometer_and_says_so():
    station = Bench(channel=COMPENSATED, more=THERMOMETER).feed(0, [20] * 6, "T")
    for minute in range(30):
        station.feed(60 * minute, [0, 1] * 300)
    assert station.engine.with_held_data() is station.engine
    assert "without a current temperature" in station.channel["notes"][0]


def test_a_changed_curve_or_factor_rerates_the_past():
    stress = np.random.default_rng(0).normal(0, 20, 30_000)
    revised = {"rate_hz": 0.1, "detail": "stress_factor = 1.3", "curve": '"aashto-lrfd/E"'}
    station = Bench(rate_hz=0.1).feed(0, stress)
    before = station.detail
    station.restart(**revised)
    assert station.detail == Bench(**revised).feed(0, stress).detail
    assert station.detail["damage"] > 2 * before["damage"]


def test_changed_settings_start_a_generation_and_make_no_false_cycle():
    station = Bench().feed(0, [300, 310])
    station.restart(channel="scale = 2")
    station.feed(0, [300, 310]).feed(0.2, [300, 310])
    assert [station.channel[key] for key in ("samples", "cycles", "max_range_mpa")] == [4, 1, 20]
    assert "settings changed" in station.channel["notes"][0]
    assert station.rows("SELECT generation, reason FROM sources") == [
        (1, "first configured"),
        (2, "settings changed"),
    ]


def test_a_channel_that_leaves_the_configuration_is_kept_and_mentioned():
    station = Bench(more=THERMOMETER).feed(0, [20], "T")
    station.restart(more="")
    assert "'T'" in station.status["notes"][0]
    station.restart(more=THERMOMETER)
    assert station.status["channels"]["T"]["samples"] == 1


def test_the_index_of_a_frame_with_two_rates_is_that_of_the_faster():
    station = Bench(more=THERMOMETER)
    for step in range(9):
        station.engine.sources.feed(
            Frame(START_NS + step * 2 * 10**9, {"T": np.ones(1), "S": np.ones(20)}, "a", 20 * step)
        )
    found = {(channel["last_data"], channel["gaps"]) for channel in station.status["channels"].values()}
    assert found == {("2026-03-01T00:00:18.000Z", 0)}


def test_a_corrected_thermometer_makes_no_cycle_on_its_gauge():
    station = Bench(channel=COMPENSATED, more=THERMOMETER).feed(0, [150], "T").feed(0, [0] * 20)
    station.restart(channel=COMPENSATED, more=f"{THERMOMETER}\nscale = 0.1")
    assert station.feed(2, [150], "T").feed(2, [0] * 20).channel["cycles"] == 0


def test_samples_older_than_the_readings_that_were_kept_are_reported():
    station = Bench(channel=COMPENSATED, more=THERMOMETER).feed(0, [5] * 9000, "T").feed(18_000, [5], "T")
    assert "without a current temperature" in station.feed(0, [0]).channel["notes"][0]
