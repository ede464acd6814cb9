"""Years of hourly loads are kept compressed and read in parts, which changes no figure."""

import copy
import tracemalloc
from dataclasses import replace
from datetime import UTC
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from spanwatch.base.times import DAY_NS, HOUR_NS, SECOND_NS, to_datetime
from spanwatch.config.text import parse_config
from spanwatch.engine.cycles.loads import HOURS_TYPE, LOAD, QUIET, SAMPLED, DayLoad, DayLoads
from spanwatch.engine.cycles.periods import Period, PeriodTotals
from spanwatch.engine.history import Block, History, SavedHistory
from spanwatch.engine.monitors.fatigue.finished_days import FinishedDays
from spanwatch.engine.monitors.fatigue.record import Record, SourceRecord
from spanwatch.methods.fatigue.histogram import Histogram
from spanwatch.methods.rates import changes
from spanwatch.methods.rates.periods import periods_of
from tests.calibration.lives import Life

FIRST_DAY, FACTORS = 20_000, [1.0, 1.25]


def random_days(numbers, rng):
    def day(number):
        hours = [3600 - 0.1 * rng.poisson(1, 24), rng.poisson(0.1, 24), rng.lognormal(12, 1, 24)]
        generation = 1 + int(rng.random() < 0.3)
        return DayLoad(number * DAY_NS, generation, rng.uniform(30, 60), np.array(hours, HOURS_TYPE))

    return [day(FIRST_DAY + int(number)) for number in numbers]


@pytest.mark.parametrize("recording", ["continuous", "triggered"])
def test_days_come_back_as_they_were_added_in_any_order(recording):
    rng, zone = np.random.default_rng(0), ZoneInfo("Europe/Lisbon")
    given = random_days([*range(300), *rng.integers(-200, 900, 400)], rng)
    loads = DayLoads(given[:350], recording, zone)
    for day in given[350:]:
        loads.add(day)
    days = loads.days(FACTORS)
    assert days.numbers.tolist() == sorted({day.start_ns // DAY_NS for day in given})
    for row, number in enumerate(days.numbers.tolist()):
        parts = [day.scaled(FACTORS[day.generation - 1]) for day in given if day.start_ns == number * DAY_NS]
        hours = sum(part.hours.astype(float) for part in parts)
        observed_s = hours[SAMPLED] + hours[QUIET] * (recording == "triggered")
        assert np.allclose([days.observed_s[row], days.loads[row]], [observed_s, hours[LOAD]], 2e-7, 0)
        assert days.largest[row] == max(part.largest for part in parts)
        noon = to_datetime(number * DAY_NS + 12 * HOUR_NS).astimezone(zone)
        assert days.offsets_h[row] == noon.utcoffset().total_seconds() / 3600


def test_compression_loses_no_bit_and_a_copy_keeps_its_own_days():
    given = random_days(range(400), np.random.default_rng(1))
    loads = DayLoads(given, "continuous", UTC)
    twin = copy.copy(loads)
    for day in (given[399], given[3], given[200]):
        twin.add(day)
    assert np.array_equal(loads.days([1.0, 1.0]).loads, [day.hours[LOAD] for day in given])
    assert np.array_equal(twin.days([1.0, 1.0]).loads[3], 2 * given[3].hours[LOAD])


def test_a_part_of_the_days_has_the_load_that_all_give_for_that_time():
    rng = np.random.default_rng(2)
    loads = DayLoads(random_days(range(700), rng), "continuous", UTC)
    for times_ns in np.sort(rng.integers(0, 700 * DAY_NS, (20, 2))) + FIRST_DAY * DAY_NS:
        part, whole = loads.days(FACTORS, (), *times_ns.tolist()), loads.days(FACTORS)
        assert part.load_between(*times_ns) == pytest.approx(whole.load_between(*times_ns), rel=1e-12)


def test_the_missing_time_of_years_is_what_was_not_observed():
    days = Life("", FIRST_DAY, 30, 50, is_gappy=True).days(1200, np.random.default_rng(3))
    days = days.only(days.observed_s.any(axis=1))
    from_ns, until_ns = (FIRST_DAY + 3) * DAY_NS + 5 * HOUR_NS, (FIRST_DAY + 1300) * DAY_NS + 7 * HOUR_NS
    hours, within = np.arange(from_ns // HOUR_NS, until_ns // HOUR_NS), days.between(from_ns, until_ns)
    whole_s = np.bincount((hours + 72) % 168) * HOUR_NS / SECOND_NS
    observed_s = np.bincount(within.hours_of_week.ravel(), within.observed_s.ravel())
    assert days.missing_s(from_ns, until_ns) == pytest.approx(whole_s - observed_s, rel=1e-12)


def record_of(given, now_ns, factors=FACTORS):
    station = 'station = {id = "test", timezone = "Europe/Lisbon"}'
    config = parse_config(f'{station}\nchannel = [{{name = "S", rate_hz = 1, unit = "MPa"}}]', "test")
    history = History("S", config, SavedHistory(loads=given))
    source = SourceRecord("S", history, factors, Period(now_ns, 1, PeriodTotals()), [], 0, now_ns)
    return Record([source], now_ns), config.station


def test_the_missing_time_that_is_kept_for_a_day_is_that_of_all_hours():
    rng = np.random.default_rng(6)
    given = random_days([*range(90), *range(400, 500, 2), 700], rng)  # an outage spans a change of the clocks
    record, station = record_of(given, (FIRST_DAY + 700) * DAY_NS + 5 * HOUR_NS)
    finished = FinishedDays(record, station)
    for times_ns in np.sort(rng.integers(0, 720 * DAY_NS, (40, 2))) + FIRST_DAY * DAY_NS:
        for later_ns in (0, SECOND_NS):
            piece = (times_ns + later_ns).tolist()
            assert finished.missing_s(record, *piece) == pytest.approx(
                record.days.missing_s(*piece), rel=1e-12
            )


def test_finished_days_are_worked_out_anew_when_they_change_and_only_then():
    *past, today, more = random_days([*range(300), 300, 300], np.random.default_rng(7))
    now_ns = today.start_ns + HOUR_NS

    def digest(given, now_ns=now_ns, factors=FACTORS):
        return record_of(given, now_ns, factors)[0].digest_of_finished_days

    known = digest([*past, today])
    assert digest([*past, today, more], now_ns + HOUR_NS) == known
    assert digest([*past, today], now_ns + DAY_NS) != known
    assert digest([*past, today], factors=[1.0, 1.3]) != known
    for changed in (0, 299):
        assert digest([*past[:changed], past[changed].scaled(1.01), *past[changed + 1 :], today]) != known
    record = record_of([*past, today], now_ns)[0]
    late = Period(today.start_ns - HOUR_NS, 1, PeriodTotals(sampled_s=1))
    for source in (record.sources[0].since(past[9].start_ns), replace(record.sources[0], unfinished=[late])):
        assert Record([source], now_ns).digest_of_finished_days != known


@pytest.mark.parametrize("most_cycles", [10.5, 2.0**24 + 0.5, 0.1])
def test_a_block_gives_back_its_cycles_to_the_bit(most_cycles):
    counted = Histogram.of(np.array([1e-3, 2.0, 47.1, 1e11]), np.array([1, most_cycles, 0.5, 1]))
    back = Block(0, DAY_NS, 1, PeriodTotals(counted, 7, 3.5)).totals
    assert (back.samples, back.sampled_s, back.histogram.max_range) == (7, 3.5, 1e11)
    for name in ("bins", "cycles", "range_sums"):
        assert getattr(back.histogram, name).tobytes() == getattr(counted, name).tobytes()


def test_the_kernel_pairs_days_as_whole_arrays_do():
    rng = np.random.default_rng(4)
    days = Life("", FIRST_DAY, 30, 500, is_gappy=True).days(60, rng)
    days.observed_s[:] *= rng.random((60, 24)) * (rng.random((60, 24)) > 0.1)
    earlier = rng.integers(-20, 60, (60, 4)).clip(-1)
    exists, loads = earlier >= 0, np.where(days.observed_s > 0, days.loads, 0)
    seen_s, seen = ((hours[earlier] * exists[..., None]).sum(axis=1) for hours in (days.observed_s, loads))
    is_seen = seen_s > days.observed_s / 4
    expected = days.observed_s * np.divide(seen, seen_s, out=np.zeros_like(seen), where=is_seen)
    largest = (days.largest[earlier] * exists).sum(axis=1) / exists.sum(axis=1).clip(1)
    plain = [(loads * is_seen).sum(axis=1), expected.sum(axis=1), largest**3]
    assert np.allclose(changes._paired(days, earlier), plain, 1e-12, 1e-7)


def test_ten_years_are_held_in_half_a_megabyte_and_rated_in_four():
    given = random_days(range(3653), np.random.default_rng(5))
    periods_of(DayLoads(given[:60], "continuous", UTC).days(FACTORS), 0.2)  # so that compiling is not traced
    tracemalloc.start()
    loads = DayLoads(given, "continuous", UTC)
    held_bytes = tracemalloc.get_traced_memory()[0]
    assert periods_of(loads.days(FACTORS), 0.2)
    peak_bytes = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert held_bytes < 500_000
    assert peak_bytes < 4_000_000
