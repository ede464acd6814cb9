"""Limit states under loads that the record may not hold."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

from spanwatch.base.errors import InputError
from spanwatch.config.text import parse_config
from tests.engine.test_limit_states import STATION, days_with, gumbel, solved, table
from tests.stations import Bench, toml, without_detail


def heavy(keys="per_year = 0", source="S"):
    return f'[[heavy_vehicles]]\nsource = "{source}"\n{keys}\n'


def with_peaks(peaks, more):
    return Bench(without_detail, **STATION, more=more).feed(0, days_with(peaks)).finish()


def judged(bench):
    """The verdict's urgency and the codes of its reasons, once the limit state is solved."""
    solved(bench)
    verdict = bench.status["verdict"]
    return verdict["urgency"], [reason["code"] for reason in verdict["reasons"]]


def beta_under_heavy_vehicles(strength, per_year, median, cov):
    effect, resistance = (
        stats.lognorm(math.sqrt(math.log1p(cov**2)), scale=median),
        stats.norm(strength, 0.08 * strength),
    )
    pf = integrate.quad(
        lambda x: resistance.pdf(x) * -math.expm1(-per_year * effect.sf(x)), 0, 2 * strength, epsabs=0
    )[0]
    return -stats.norm.ppf(pf)


def test_permit_loads_fail_a_limit_state_once_declared_and_until_then_it_has_no_pass():
    bench = with_peaks(gumbel(60), table(170))
    assert judged(bench) == ("unknown", ["heavy_vehicles_undeclared", "season_decides"])
    assert "per_year = 0" in bench.status["verdict"]["reasons"][0]["text"]
    bench.restart(**STATION, more=table(170) + heavy("per_year = 6\nmedian = 105\ncov = 0.1"))
    assert bench.status["limit_states"]["yield"]["beta"] is None
    assert judged(bench) == ("critical", ["beta_under_target"])
    assert solved(bench)["beta"] == pytest.approx(beta_under_heavy_vehicles(170, 6, 105, 0.1), abs=0.03)


@pytest.mark.parametrize("more", [table(300), table(260) + heavy()], ids=["wide margin", "none declared"])
def test_a_month_of_ordinary_days_passes_a_sound_limit_state(more):
    assert judged(with_peaks(gumbel(30), more)) == ("ok", [])


@pytest.mark.slow
def test_the_assumed_heavy_vehicles_fade_as_years_pass_without_one():
    assert [judged(with_peaks(gumbel(days), table(185)))[0] for days in (60, 1000)] == ["unknown", "ok"]


def test_a_narrow_margin_waits_for_the_other_seasons_unless_there_are_none():
    bench = with_peaks(gumbel(90), table(130) + heavy())
    assert judged(bench) == ("unknown", ["season_decides"])
    bench.restart(**STATION, station="seasonal_swing = 0", more=table(130) + heavy())
    assert judged(bench) == ("ok", [])
    assert judged(with_peaks(gumbel(365), table(130) + heavy())) == ("ok", [])


@pytest.mark.parametrize("declared", [heavy(), heavy("per_year = 4\nmedian = 60")])
def test_a_peak_that_contradicts_the_declaration_is_a_doubt_however_wide_the_margin(declared):
    bench = with_peaks(np.append(gumbel(40), 130), table(900) + declared)
    assert judged(bench) == ("unknown", ["unexplained_peaks"])
    assert solved(bench)["variables"]["live"]["mean"] > 130


def test_a_search_for_the_design_point_does_not_miss_a_very_rare_vehicle():
    more = table(150, more='method = "form"') + heavy("per_year = 0.05\nmedian = 120")
    result = solved(with_peaks(np.full(30, 40.0), more))
    assert result["beta"] == pytest.approx(beta_under_heavy_vehicles(150, 0.05, 120, 0.15), abs=0.05)


def test_heavy_vehicles_move_a_source_the_other_way_in_proportion():
    samples, declared = days_with(gumbel(30)), heavy("per_year = 9\nmedian = 120")
    samples[7::10] -= 0.25 * gumbel(30)
    means = [
        solved(Bench(**STATION, more=table(live=live) + declared).feed(0, samples).finish())["variables"][
            "live"
        ]["mean"]
        for live in ('peak_of = "S"', 'negative_peak_of = "S", sign_is_checked = true')
    ]
    assert means[1] == pytest.approx(0.25 * means[0])


@pytest.mark.parametrize(
    ("more", "message"),
    [
        (heavy(source="s"), "Did you mean 'S'"),
        (heavy() + heavy(), "are named 'S'"),
        (heavy("per_year = 4"), "give median"),
        (heavy("per_year = 0\nmedian = 90"), "remove median"),
    ],
)
def test_a_bad_declaration_is_refused(more, message):
    with pytest.raises(InputError, match=message):
        parse_config(toml(more=more), "")
