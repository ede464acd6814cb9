import math

import numpy as np
import pytest
from scipy.integrate import quad

from spanwatch import InputError
from spanwatch.config.text import parse_config
from tests.girders import BRIDGE, Site, girder_toml
from tests.stations import Bench, toml, truck

SAMPLE = 'recording = "sample"\nrepeats_per_day = 1000\nmin_observed_days = 0\n'
MARINE = '[corrosion]\nenvironment = "marine"\n'
LOSS_MM = 0.0706 * 25**0.79


def rated(opened=1986, detail="thickness_mm = 10", more=MARINE, curve='"aashto-lrfd/C"', range_mpa=40):
    """In March 2026."""
    station = Bench(station=f"{SAMPLE}opened = {opened}-03-01", detail=detail, more=more, curve=curve)
    return station.feed(0, np.interp(range(21), [0, 10, 20], [0, range_mpa, 0])).finish().detail


def test_pits_enter_the_damage_and_beta_of_a_gauged_detail():
    corroded, sound = rated(), rated(detail="", more="")
    pits = 1 + 0.18 * LOSS_MM
    assert corroded["corrosion"] == pytest.approx(
        {"loss_mm": LOSS_MM, "section_factor": 1, "pitting_factor": pits}
    )
    assert corroded["damage"] == pytest.approx(sound["damage"] * pits**3)
    mean = (15 + quad(lambda years: (1 + 0.18 * 0.0706 * years**0.79) ** 3, 0, 25)[0]) / 40
    assert corroded["damage_to_date"] == pytest.approx(sound["damage_to_date"] * mean, rel=0.001)
    same = f"stress_factor = {mean ** (1 / 3)}\nuncertainty = {{concentration_cov = 0}}"
    assert corroded["beta"] == pytest.approx(rated(detail=same, more="")["beta"], abs=0.002)
    assert corroded["max_range_mpa"] == 40
    assert sound["corrosion"] is None
    assert rated(detail="corrodes = false") == sound


def test_the_forecast_meets_the_target_with_the_corrosion_of_each_year():
    def cubed_mpa(bare_years):
        loss_mm = 0.0706 * bare_years**0.79
        return (25 * (1 + 0.18 * loss_mm) * max((10 - LOSS_MM) / (10 - loss_mm), 1)) ** 3

    years = rated(range_mpa=25)["years_to_target"]
    damage = 1000 * 365.25 * (15 * 25**3 + quad(cubed_mpa, 0, 25 + years, points=[25])[0]) / 14.4e11
    miner, stress, rate = (math.log1p(cov**2) for cov in (0.3, 0.05, 0.25))
    life_sd = 0.2 * math.log(10)
    margin = 2 * life_sd - math.log(damage) - (miner - 3 * stress - rate) / 2
    assert margin / math.sqrt(miner + life_sd**2 + 9 * stress + rate) == pytest.approx(2.3, abs=0.002)


def test_a_cut_off_holds_only_until_the_coating_fails():
    settings = {"curve": '"en1993-1-9:2005/36"', "range_mpa": 12, "more": MARINE + "coating_years = 100"}
    coated, bare = rated(1936, **settings), rated(1921, **settings)
    assert (coated["damage"], bare["share_above_threshold"]) == (0, None)
    assert bare["damage"] == pytest.approx((12 * bare["corrosion"]["pitting_factor"] / 36) ** 3 / 2e6)
    assert 0 < bare["damage_to_date"] < 5 * 365_250 * bare["damage"]
    assert 10 < coated["years_to_target"] < 100


def test_a_measured_loss_has_grown_over_the_years_before_it():
    def damage(*losses):
        tables = "".join(f"[[corrosion.loss]]\ndate = {year}-03-01\nloss_mm = {mm}\n" for year, mm in losses)
        return rated(more=MARINE + tables)["damage_to_date"] / rated(detail="", more="")["damage_to_date"]

    doubled = (15 + quad(lambda years: (1 + 0.18 * 2 * 0.0706 * years**0.79) ** 3, 0, 25)[0]) / 40
    assert damage((2025, 2 * 0.0706 * 24**0.79)) == pytest.approx(doubled, rel=0.002)
    assert damage((2026, 0)) == pytest.approx(1)
    assert damage((2020, 0.1)) < damage() < damage((2020, 1.5))


def test_washing_recoating_and_a_measured_loss_change_the_forecast():
    def years(more):
        return rated(range_mpa=25, more=MARINE + more)["years_to_target"]

    recoating, loss = (
        "[[corrosion.recoating]]\ndate = {}\n",
        "[[corrosion.loss]]\ndate = 2020-01-01\nloss_mm = {}\n",
    )
    assert years("") < years('washing = "after-coating"') < years('washing = "from-start"')
    assert years("") < min(years(recoating.format(date)) for date in ("2020-01-01", "2035-01-01")) - 5
    assert years(loss.format(1.5)) < years("") < years(loss.format(0.2))
    both = MARINE + recoating.format("2020-01-01") + loss.format(1.5) + 'details = ["D"]'
    assert rated(more=both)["corrosion"]["loss_mm"] == pytest.approx(1.5)


def test_a_plate_that_is_eaten_through_has_failed_however_low_its_stress():
    detail = rated(detail="thickness_mm = 1", more=MARINE + "coating_years = 0", range_mpa=0.01)
    assert (detail["beta"], detail["years_to_target"]) == (-10, 0)
    years = (2 / 0.0706) ** (1 / 0.79) - 25
    assert rated(detail="thickness_mm = 2", range_mpa=0.01)["years_to_target"] == pytest.approx(
        years, abs=0.1
    )


def test_only_its_own_gauge_shows_the_loss_of_section_of_a_girder():
    station = Bench(girder_toml, station="opened = 1986-03-01", bridge='environment = "marine"')
    Site().replay(station.engine, [0])
    factors = [station.status["details"][name]["corrosion"]["section_factor"] for name in ("V1", "V3")]
    assert factors[0] < 1.0001 < 1.02 < factors[1]


def test_a_computed_stress_takes_the_whole_loss_of_section():
    sound, corroded = (
        Bench(girder_toml, station="opened = 1986-03-01", bridge=bridge, gauges=0)
        .weigh(truck(0))
        .status["details"]["V1"]
        for bridge in ("", 'environment = "marine"')
    )
    assert corroded["max_range_mpa"] / sound["max_range_mpa"] == pytest.approx(
        corroded["corrosion"]["section_factor"]
    )
    assert 1.02 < corroded["corrosion"]["section_factor"] < 1.05


OPENED, THICK = "opened = 1990-01-01", "thickness_mm = 9"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (toml("# not opened", detail=THICK, more=MARINE), "opened: corrosion depends on the bridge's age"),
        (toml(OPENED, more=MARINE), "'D': corrosion thins it, so give thickness_mm"),
        (toml(OPENED, detail=THICK), "[corrosion], environment: this is required"),
        (toml(OPENED, more=f"{MARINE}{BRIDGE}environment = 'rural'"), "[bridge] has another"),
        (toml(OPENED, detail=f"{THICK}\ncorrodes = false", more=MARINE), "thickness_mm is for steel that"),
        (
            toml(OPENED, detail=THICK, more=f"{MARINE}recoating = [{{date = 1980-01-01}}]"),
            "from the bridge's opening",
        ),
        (
            toml(
                OPENED,
                detail=THICK,
                more=f"{MARINE}loss = [{{date = 2000-01-01, loss_mm = 1, details = ['d']}}]",
            ),
            "[[corrosion.loss]] of 2000-01-01, details: no corroding detail is named 'd'. Did you mean 'D'?",
        ),
    ],
)
def test_a_mistake_gets_its_place_and_cure(text, message):
    with pytest.raises(InputError) as error:
        parse_config(text, "my.toml")
    assert message in str(error.value)
