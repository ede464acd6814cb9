import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spanwatch import sn_curve
from spanwatch.methods.reliability.corrosion import Corroding, Corrosion, Survey, notch_per_mm
from tests.girders import EXAMPLE

MARINE = Corrosion.of("marine", "none")


def surveyed(*surveys):
    return replace(MARINE, surveys=tuple(Survey(*survey) for survey in surveys))


@pytest.mark.parametrize(
    ("environment", "washing", "coating_years", "first_um", "power"),
    [
        ("rural", "none", 30, 34.0, 0.65),
        ("industrial", "none", 21, 80.2, 0.59),
        ("urban", "after-coating", 21, 95.2, 0.45),
        ("marine", "from-start", 25, 93.4, 0.45),
    ],
)
def test_the_loss_begins_when_the_coating_fails(environment, washing, coating_years, first_um, power):
    corrosion = Corrosion.of(environment, washing)
    assert corrosion.loss_mm(coating_years) == 0
    assert corrosion.loss_mm(coating_years + 20) == pytest.approx(first_um * 20**power / 1000)


def test_a_recoating_keeps_the_loss_and_stops_it_for_the_life_of_a_coating():
    recoated = surveyed((30, None))
    assert recoated.loss_mm(30) == recoated.loss_mm(45) == MARINE.loss_mm(30)
    assert recoated.loss_mm(55) == pytest.approx(MARINE.loss_mm(40))
    assert surveyed((10, None)).loss_mm(25) == 0


def test_a_measured_loss_is_explained_in_the_more_cautious_way():
    modelled_mm = MARINE.loss_mm(35)
    assert surveyed((35, 2 * modelled_mm)).loss_mm(60) == pytest.approx(2 * MARINE.loss_mm(60))
    assert surveyed((35, MARINE.loss_mm(20))).loss_mm(60) == pytest.approx(MARINE.loss_mm(45))
    assert surveyed((35, 0.0)).loss_mm(36) == pytest.approx(0.0706)
    assert 0.2 < surveyed((8, 0.2)).loss_mm(9) < 0.3


def test_two_measurements_give_the_rate_between_them():
    corrosion = surveyed((30, 0.6), (35, 2.6))
    assert corrosion.loss_mm(36) - corrosion.loss_mm(35) == pytest.approx(0.4, abs=0.07)


def test_a_loss_that_is_dated_after_the_data_never_helps():
    assert surveyed((60, 0.1)).as_known_at(30).loss_mm(70) == MARINE.loss_mm(70)
    assert surveyed((30.1, 4.0)).as_known_at(30).loss_mm(30) == pytest.approx(4)
    assert surveyed((40, 4.0)).as_known_at(30).loss_mm(30) == MARINE.loss_mm(30)


def test_bare_steel_corrodes_at_once_until_it_is_coated():
    bare = replace(Corrosion.of("marine", "from-start", 0), surveys=(Survey(9, None),))
    assert 0 < bare.loss_mm(1) < bare.loss_mm(9) == bare.loss_mm(34) < bare.loss_mm(35)


def test_only_a_loss_that_grows_under_a_new_coating_shows_that_it_has_failed():
    assert surveyed((30, None), (32, 1.0)).loss_mm(40) == pytest.approx(1.0)
    assert surveyed((30, 0.8), (30, None), (32, 1.0)).loss_mm(40) > 1.2


@given(st.lists(st.tuples(st.floats(0, 100), st.none() | st.floats(0, 9)), max_size=5), st.floats(100, 500))
def test_a_measurement_is_met_and_the_loss_never_falls_after_it(surveys, age):
    surveys = sorted(dict(surveys).items())
    corrosion = surveyed(*surveys)
    known_mm = 0
    for at, loss_mm in (survey for survey in surveys if survey[1] is not None):
        known_mm = loss_mm and max(known_mm, loss_mm)
        assert corrosion.loss_mm(at) == pytest.approx(known_mm, abs=1e-9)
    assert corrosion.loss_mm(100) <= corrosion.loss_mm(age) < math.inf


def test_a_measured_stress_takes_only_the_loss_still_to_come_but_all_the_pits():
    computed = Corroding(MARINE, 10.0, 0.28, 40)
    measured, loss_mm = replace(computed, measured_at_years=40), MARINE.loss_mm(40)
    assert (computed.section_factor, measured.section_factor) == (pytest.approx(10 / (10 - loss_mm)), 1)
    assert measured.later(20).section_factor == pytest.approx((10 - loss_mm) / (10 - MARINE.loss_mm(60)))
    assert measured.pitting_factor == computed.pitting_factor == 1 + 0.28 * loss_mm


@pytest.mark.parametrize("member", [3.0, replace(EXAMPLE.girder, web_mm=3)])
def test_a_plate_that_is_eaten_through_has_failed(member):
    factors = [Corroding(MARINE, member, 0.28, age).section_factor for age in range(500)]
    assert (np.diff(factors) >= 0).all()
    assert factors[-1] == 100


def test_the_notch_is_the_published_one_and_follows_the_strength_of_other_curves():
    published = {"A": 0.41, "B": 0.28, "B'": 0.21, "C": 0.18, "C'": 0.18, "D": 0.11, "E": 0.08, "E'": 0.08}
    assert {c: notch_per_mm(sn_curve(f"aashto-lrfd/{c}")) for c in published} == pytest.approx(published)
    assert notch_per_mm(sn_curve("en1993-1-9:2005/71")) == pytest.approx(0.11, abs=0.001)
