import numpy as np
import pytest

from spanwatch.engine.sources.strain.tracing import LARGEST_KEPT
from spanwatch.store import traces
from tests.engine.test_screening import noise, pulse
from tests.stations import START_NS, Bench, cut_anywhere


def crossings(peaks_mpa):
    """One every ten minutes, at 10 Hz."""
    stress = noise(6000 * len(peaks_mpa))
    for number, peak_mpa in enumerate(peaks_mpa):
        stress[6000 * number + 3000 : 6000 * number + 3031] += pulse(peak_mpa, 31)
    return stress


def kept(station, reason):
    station.commit()
    return [traces.read(station.db, row.id) for row in traces.listing(station.db) if row.reason == reason]


def assert_is_cut_from(trace, raw):
    first = round((trace.start_ns - START_NS) / 1e8)
    np.testing.assert_array_equal(trace.raw, raw[first : first + 401].astype(np.float32))


@pytest.mark.parametrize("pieces", [0, 3000])
def test_the_largest_events_are_kept_as_they_were_sent(pieces):
    rng = np.random.default_rng(0)
    peaks_mpa = rng.permutation(np.arange(20, 120, 2))
    raw = crossings(peaks_mpa) / 2
    raw[100] += 400  # a spike is no event
    station = Bench(channel="scale = 2")
    for part in cut_anywhere(len(raw), rng, pieces):
        station.feed(part.start / 10, raw[part])
    largest = kept(station.finish(), "largest")
    found_mpa = sorted(trace.range_mpa for trace in largest)
    assert found_mpa == pytest.approx(sorted(peaks_mpa)[-LARGEST_KEPT:], abs=1.5)
    for trace in largest:
        assert_is_cut_from(trace, raw)
    assert kept(station, "sensor_fault")[0].raw.max() == np.float32(raw[100])


@pytest.mark.slow
def test_an_overstress_keeps_its_whole_trace_through_restarts():
    raw, station = crossings([150]), Bench(detail="overstress_mpa = 100")
    for second in range(600):
        station.feed(second, raw[10 * second : 10 * second + 10])
        if second >= 301:
            station.restart()
    (trace,) = kept(station, "overstress")
    assert_is_cut_from(trace, raw)


def test_the_quota_spares_overstresses_longest():
    station = Bench(station="trace_quota_mb = 0.005", detail="overstress_mpa = 100")
    station.feed(0, crossings([150, 40, 60, 110, 50])).finish()
    assert [round(trace.range_mpa, -1) for trace in kept(station, "overstress")] == [150, 110]
    assert [round(trace.range_mpa, -1) for trace in kept(station, "largest")] == [150]
