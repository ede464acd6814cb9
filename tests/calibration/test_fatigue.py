"""A small part of the calibration of β, and lives too long to be fed sample by sample."""

import math
from dataclasses import replace

import numpy as np
import pytest

from spanwatch.methods.rates.changes import find_changes
from spanwatch.methods.rates.periods import periods_of
from tests.calibration.fatigue import false_changes, trials
from tests.calibration.lives import CURVES, KINDS, Life

ONE_YEARS_WIDTH = math.exp(2 * 1.645 * math.sqrt(math.log1p(0.25**2)))
"""Of the interval that the default `unseen_years_cov` gives alone."""


@pytest.mark.parametrize("kind", KINDS)
def test_the_interval_covers_the_truth_and_a_bridge_under_its_target_is_not_ok(kind):
    found = [*trials(kind, 21, 14), *trials(kind, 91, 6)]
    assert np.mean([trial.is_covered for trial in found]) >= 0.85
    assert not any(trial.is_ok for trial in found)


@pytest.mark.parametrize("kind", ["restricted", "detoured"])
def test_after_a_change_the_damage_is_within_5_percent_and_the_alert_is_critical(kind):
    found = list(trials(kind, 60, 12, (1.2, 1.6)))
    assert min(trial.error for trial in found) > -0.05
    assert np.mean([trial.error < 0.05 for trial in found]) > 0.9  # one week of few trucks may be heavier
    assert all({"beta critical", "traffic_change warning"} == set(trial.alerts) for trial in found)


def test_a_sound_bridge_with_a_month_of_steady_data_is_ok():
    assert np.mean([trial.is_ok for trial in trials("steady", 30, 20, (4.5, 5.5))]) >= 0.9


def test_after_a_steady_year_the_interval_is_only_that_of_the_unseen_years():
    assert max(trial.width for trial in trials("steady", 365, 4)) <= ONE_YEARS_WIDTH


@pytest.mark.parametrize(("kind", "trucks_a_day"), [("steady", 5), ("steady", 300), ("seasonal", 300)])
def test_false_changes_come_less_than_once_in_ten_years(kind, trucks_a_day):
    assert false_changes(kind, 30, trucks_a_day) < 3


def life(**settings):
    return replace(Life(CURVES[0], 20_089, 40, 600), **settings)  # from 1 January 2025


def test_a_year_that_began_in_the_heavy_season_lowers_the_past_once_and_says_so():
    seasonal = life(first_day=20_089 + 80, swing=0.2)
    early, late, year = seasonal.statuses([30, 300, 370], np.random.default_rng(0))
    early, late, settled = (status["details"]["D"] for status in (early, late, year))
    assert late["damage_to_date"] >= early["damage_to_date"] > 1.4 * seasonal.true_damage(30)
    assert settled["damage_to_date"] == pytest.approx(seasonal.true_damage(370), rel=0.02)
    assert (late["season_sd"] < 0.05, settled["season_sd"] < 0.001) == (True, True)
    assert [event.code for event in year["events"]][:2] == ["season_known", "season_recorded"]


def test_a_small_fall_that_stays_is_not_taken_for_a_season():
    fallen = life(change_day=30, count_after=0.82, trucks_a_day=2000, median_mpa=16)
    before, after = (one["details"]["D"] for one in fallen.statuses([29, 380], np.random.default_rng(0)))
    assert after["damage_to_date"] > before["damage_to_date"]
    assert after["damage_to_date"] == pytest.approx(fallen.true_damage(380), rel=0.05)


@pytest.mark.parametrize("trucks_a_day", [3, 10, 20])
def test_a_fall_that_sparse_traffic_hides_is_not_taken_for_a_season(trucks_a_day):
    fallen = life(change_day=30, count_after=0.7, trucks_a_day=trucks_a_day)
    for seed in range(10):
        first, *_ = periods_of(fallen.days(380, np.random.default_rng(seed)), 0.2)
        assert not first.windows[-1].closes_a_year


def test_a_fade_too_slow_for_the_weekly_tests_is_found_against_the_first_year():
    days = life(swing=0.2).days(900, np.random.default_rng(0))
    fading = np.interp(np.arange(900), [400, 800], [1, 0.7**3])[:, None]
    first, *_ = find_changes(replace(days, loads=days.loads * fading), 0.2)
    assert first.new_rate < 0.75 * first.old_rate
    assert 400 < first.found < 600
