"""What a gate and a sample rate hide, on simulated traffic and on the measured logs."""

from datetime import date

import numpy as np
import pytest

from spanwatch.base.times import HOUR_NS, iso
from spanwatch.engine.sources.strain.fine_share import FineShare
from spanwatch.methods.fatigue.fine_count import MOST_LOSS, FineCount
from spanwatch.methods.fatigue.gate import gate_for
from spanwatch.station.as_of import StationAsOf
from spanwatch.station.past import Past
from tests import measured
from tests.girders import BRIDGE
from tests.report.stations import OLD, report
from tests.stations import START_NS, Bench, cut_anywhere, oracle, toml, without_detail

SLOW_HZ, SLOTS_A_DAY = 0.25, 5400


def in_step(days=1, share=0.4, mpa=17.0, scatter=0.35, noise_mpa=0.05, seed=0):
    """Trucks of four samples each at `SLOW_HZ`, of which one is the peak."""
    rng, slots = np.random.default_rng(seed), round(days * SLOTS_A_DAY)
    peaks = (rng.random(slots) < share) * mpa * rng.lognormal(0, scatter, slots)
    return np.outer(peaks, [0.3, 1, 0.7, 0]).ravel() + rng.normal(0, noise_mpa, 4 * slots)


def crossings(span_m, rate_hz, trucks=120):
    """Five axles on a triangular influence line, and the share of their damage that the samples lose."""
    rng, seconds = np.random.default_rng(1), np.arange(8000) / 1000
    records = []
    for start_s, speed in zip(rng.uniform(0, 2, trucks), rng.uniform(18, 26, trucks), strict=True):
        places_m = speed * (seconds[:, None] - start_s) - [0, 3.6, 9.4, 10.7, 12]
        records.append(np.maximum(1 - np.abs(2 * places_m / span_m - 1), 0) @ [20, 35, 28, 28, 28])
    true = np.concatenate(records) * (40 / np.max(records))
    sampled = true[:: round(1000 / rate_hz)]
    return sampled + rng.normal(0, 0.1, len(sampled)), 1 - cubes(sampled, 2) / cubes(true[::2], 2)


def cubes(stress, gate_mpa=0.0):
    ranges, counts = oracle(stress, gate_mpa)
    return counts @ ranges**3


def gated(stress, gate_mpa, rate_hz=SLOW_HZ, **settings):
    return Bench(rate_hz=rate_hz, channel=f"gate_mpa = {gate_mpa}", **settings).feed(0, stress).finish()


def hidden_and_counted(engine):
    channel = engine.sources.channels["S"]
    return [one.cycles @ one.ranges**3 for one in (channel.under_gate(), channel.total().histogram)]


def doubts(station):
    status = station.status
    return {
        one["code"]: one["figures"]
        for one in status["verdict"]["reasons"]
        if "rate" in one["code"].split("_")
    }


def exclude(station, first_hour, end_hour, undo=False):
    period = {"from": iso(START_NS + first_hour * HOUR_NS), "to": iso(START_NS + end_hour * HOUR_NS)}
    station.give("exclude", **period, undo=undo)
    return station


LIGHT_AND_HEAVY = in_step(share=0.02, mpa=40, scatter=0.1) + in_step(share=0.9, mpa=9, scatter=0.1, seed=1)


@pytest.mark.parametrize(
    ("stress", "gate_mpa"),
    [(in_step(), 20), (LIGHT_AND_HEAVY, 20), (in_step(), 150)],
    ids=["among the trucks", "over lighter vehicles", "over everything"],
)
def test_the_hidden_cycles_make_up_the_true_damage(stress, gate_mpa):
    hidden, counted = hidden_and_counted(gated(stress, gate_mpa).engine)
    assert counted < 0.8 * cubes(stress)
    assert hidden + counted == pytest.approx(cubes(stress), rel=0.01)


@pytest.mark.parametrize("rate_hz", [20, 100, 1000])
def test_noise_is_no_hidden_damage(rate_hz):
    seconds = np.arange(1_500_000) / rate_hz
    stress = 15 * np.exp(-((seconds % 120 - 60) ** 2)) + np.random.default_rng(0).normal(0, 0.5, len(seconds))
    hidden, counted = hidden_and_counted(gated(stress, 4, rate_hz).engine)
    assert hidden < 0.01 * counted


def test_a_share_of_the_samples_stands_for_all_however_they_are_cut():
    stress = np.concatenate([in_step(49, mpa=8), in_step(150, mpa=16)])
    settings = Bench(rate_hz=SLOW_HZ, channel="gate_mpa = 100").config.channels[0]
    whole, in_parts = FineShare.new(settings), FineShare.new(settings)
    whole.feed(0, stress)
    for part in cut_anywhere(len(stress), np.random.default_rng(0), 3000):
        in_parts.feed(0, stress[part])
    one, other = (share.hidden_in(len(stress) / SLOW_HZ) for share in (whole, in_parts))
    assert one.cycles.tolist() == other.cycles.tolist()
    expected = SLOTS_A_DAY * 0.4 * (49 * 8**3 + 150 * 16**3) * np.exp(4.5 * 0.35**2)
    assert one.cycles @ one.ranges**3 == pytest.approx(expected, rel=0.05)


def test_frames_and_restarts_change_neither_figure():
    stress = crossings(2.4, 10, trucks=60)[0]
    whole, station = gated(stress, 25, 10), Bench(rate_hz=10, channel="gate_mpa = 25")
    for part in cut_anywhere(len(stress), np.random.default_rng(0), 12):
        station.feed(part.start / 10, stress[part]).restart()
    assert hidden_and_counted(station.finish().engine) == hidden_and_counted(whole.engine)
    assert doubts(station) == doubts(whole) != {}


def test_the_hidden_cycles_follow_the_gate_the_scale_and_the_exclusions_of_their_time():
    station = gated(in_step(), 20, station=OLD)
    hidden = hidden_and_counted(station.engine)[0]
    station.restart(station=OLD, rate_hz=SLOW_HZ, channel="gate_mpa = 1\nscale = 2")
    assert hidden_and_counted(station.feed(86400, in_step()).finish().engine)[0] == pytest.approx(
        hidden, rel=1e-3
    )
    station.give("rescale", channel="S", past=True)
    assert hidden_and_counted(station.engine)[0] == pytest.approx(8 * hidden, rel=1e-3)
    station.commit()
    then = StationAsOf(Past(station.config, station.db), date(2026, 3, 1))
    assert hidden_and_counted(then.engine)[0] == pytest.approx(8 * hidden, rel=1e-3)
    assert hidden_and_counted(exclude(station, 0, 12).engine)[0] == pytest.approx(4 * hidden, rel=1e-3)


@pytest.mark.parametrize(
    ("stress", "gate_mpa", "most"),
    [
        (in_step(2), 1, 1.01),
        (in_step(2), 20, 1.3),
        (in_step(2, scatter=0.12), 17, 1.4),
        (LIGHT_AND_HEAVY, 20, 1.5),
    ],
    ids=["over the noise", "among the trucks", "among like trucks", "over lighter vehicles"],
)
def test_a_past_without_a_fine_count_is_estimated_from_its_histogram(stress, gate_mpa, most):
    station = gated(stress, gate_mpa)
    state = station.engine.sources.channels["S"].state
    state.counting.fine_shares, station.engine.sources.channels["S"].changed = {}, True
    station.restart()
    assert 0.99 < sum(hidden_and_counted(station.engine)) / cubes(stress) < most


@pytest.mark.parametrize(
    "stress",
    [in_step(), in_step(share=1), LIGHT_AND_HEAVY, np.append(in_step(), [900, 0])],
    ids=["busy", "never at rest", "two kinds", "a spike"],
)
def test_the_proposed_gate_hides_no_traffic(stress):
    assert cubes(stress[:-2], gate_for(stress, SLOW_HZ)) > 0.999 * cubes(stress[:-2])


@pytest.mark.parametrize(
    ("span_m", "rate_hz"), [(2.4, 2), (2.4, 10), (2.4, 50), (6, 10), (12, 5), (30, 0.5), (30, 2), (70, 1)]
)
def test_a_rate_that_loses_damage_is_a_doubt(span_m, rate_hz):
    stress, loss = crossings(span_m, rate_hz)
    assert loss > 0.15
    assert doubts(gated(stress, 2, rate_hz))["rate_too_low"]["rate_hz"] == rate_hz


@pytest.mark.parametrize(("span_m", "rate_hz"), [(2.4, 250), (12, 25), (30, 10), (70, 5)])
def test_a_rate_that_loses_little_is_none(span_m, rate_hz):
    stress, loss = crossings(span_m, rate_hz, trucks=40)
    assert (loss < 0.05, doubts(gated(stress, 2, rate_hz))) == (True, {})


@pytest.mark.parametrize(
    "stress",
    [
        in_step(),
        in_step(share=1, scatter=0),
        in_step(share=0.02, noise_mpa=1),
        in_step(share=0.9, mpa=10, noise_mpa=0.7).round(),
        np.tile([0.0, 30.0], 500),
    ],
    ids=["usual", "dense", "sparse and noisy", "rounded", "turning points"],
)
def test_samples_that_fall_on_the_peaks_miss_none(stress):
    assert doubts(gated(stress, 2)) == {}


def test_a_known_span_shows_a_low_rate_but_a_gauge_that_rates_nothing_is_not_judged():
    assert doubts(gated(in_step(0.1), 2, more=BRIDGE))["rate_too_low_for_span"]["span_m"] == 25
    assert doubts(Bench(without_detail).feed(0, crossings(2.4, 10)[0])) == {}


def test_one_wild_hour_does_not_condemn_a_rate():
    stress = in_step(2)
    stress[:900] = np.random.default_rng(0).normal(0, 40, 900)
    assert doubts(gated(stress, 2)) == {}


def test_the_doubt_of_a_low_rate_lasts_until_its_time_is_excluded():
    station = gated(crossings(2.4, 10)[0], 2, 10)
    station.restart(rate_hz=250, channel="gate_mpa = 2")
    station.feed(7200, crossings(2.4, 250, trucks=20)[0]).finish()
    assert doubts(station)["rate_too_low"]["rate_hz"] == 10
    assert "rate_too_low" in [one.code for one in report(station, as_of=0).status.verdict.reasons]
    assert doubts(exclude(station, 0, 1)) == {}
    assert "rate_too_low" in doubts(exclude(station, 0, 1, undo=True))


@pytest.mark.parametrize("log", measured.ALL.values(), ids=measured.ALL)
def test_no_measured_log_is_too_slow(strain_data, log):
    gauges = [stress for name, stress in log.stress_mpa(strain_data).items() if name != "S33"]
    counts = (FineCount.of([one], gate_for(one, log.rate_hz), log.rate_hz) for one in gauges)
    assert max(count.sampling_loss for count in counts) < MOST_LOSS / 2


def test_the_measured_stringer_is_too_slow_once_it_is_thinned_out(strain_data):
    for stress in measured.LERELVA.stress_mpa(strain_data).values():
        assert (
            FineCount.of([stress[first::128] for first in range(0, 128, 8)], 2, 8).sampling_loss > MOST_LOSS
        )


def test_the_hidden_cycles_of_the_measured_truss(strain_data):
    stress = measured.TRUSS.stress_mpa(strain_data)["S39"]
    hidden, counted = hidden_and_counted(gated(stress, 0.8 * np.ptp(stress), 250).engine)
    assert counted < 0.8 * cubes(stress)
    assert hidden + counted == pytest.approx(cubes(stress, 2), rel=0.03)


def send(
    station, sent_hz, frames, *, start_s=0, first=0, is_indexed=False, samples=1200, kept=lambda _: True
):
    """Live frames of a slow wave."""
    for number in filter(kept, range(frames)):
        index = first + number * samples
        identity = {"boot": "a", "index": index} if is_indexed else {}
        wave = 10 * np.sin(np.arange(index, index + samples) / 50)
        station.feed(start_s + number * samples / sent_hz, wave, **identity)
    return station


def sent_rates(station):
    station.commit()
    return [event.figures["sent_hz"] for event in station.events if event.code == "wrong_rate"][:1]


@pytest.mark.parametrize("recording", ["continuous", "triggered"])
@pytest.mark.parametrize("is_indexed", [False, True])
@pytest.mark.parametrize("sent_hz", [5, 9.5, 10.5, 20])
def test_frames_at_another_rate_are_a_fault(recording, is_indexed, sent_hz):
    station = Bench(station=f'recording = "{recording}"')
    assert sent_rates(send(station, sent_hz, 100, is_indexed=is_indexed, samples=40)) == [
        pytest.approx(sent_hz)
    ]


@pytest.mark.parametrize(
    ("recording", "sent_hz", "how"),
    [
        ("continuous", 10, {"is_indexed": True, "kept": lambda number: number % 2}),
        ("continuous", 10, {"kept": lambda number: number % 5}),
        ("continuous", 10.2, {}),
        ("continuous", 10 / 180, {"samples": 200}),
        ("triggered", 1, {"is_indexed": True}),
        ("triggered", 10, {"kept": lambda number: number**2 % 11 < 4}),
    ],
    ids=["indexed losses", "losses", "drift", "a schedule", "even triggers", "uneven triggers"],
)
def test_lost_frames_and_pauses_are_no_wrong_rate(recording, sent_hz, how):
    station = Bench(station=f'recording = "{recording}"')
    assert sent_rates(send(station, sent_hz, 400, **{"samples": 40} | how)) == []


def test_the_doubt_of_a_wrong_rate_lasts_until_its_time_is_excluded():
    station = send(Bench(), 5, 150).finish()  # ten hours
    station.restart(rate_hz=5)
    send(station, 5, 150, start_s=36_000).finish()
    assert station.alerts() == []
    assert doubts(station)["counted_at_wrong_rate"]["sent_hz"] == pytest.approx(5)
    assert "counted_at_wrong_rate" in doubts(exclude(station, 12, 20))
    assert doubts(exclude(station, 0, 10)) == {}


def test_a_log_whose_rate_changes_for_a_while_is_refused(cli, tmp_path):
    seconds = np.cumsum(np.repeat([0.1, 0.125, 0.1], [20_000, 12_000, 20_000]))
    (tmp_path / "log.csv").write_text("time,S\n" + "".join(f"{one:.3f},{one % 7:.1f}\n" for one in seconds))
    (tmp_path / "station.toml").write_text(toml())
    assert "it has 8 rows a second" in cli.error("replay", tmp_path / "station.toml", tmp_path / "log.csv")
