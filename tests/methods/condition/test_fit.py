from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

from spanwatch.methods.condition.chain import transitions
from spanwatch.methods.condition.fit import Pairs, fit, log_likelihood
from tests.methods.condition import simulation

CAV_MOVES = (0, 1), (0, 3), (1, 0), (1, 2), (1, 3), (2, 1), (2, 3)
CAV_RATES = np.array([0.25, 0.25, 0.166, 0.166, 0.166, 0.25, 0.25])


@pytest.fixture(scope="module")
def inspections(strain_data):
    return strain_data.with_name("inspections")


@pytest.fixture(scope="module")
def cav(inspections):
    """The heart transplants of the msm package, 1.8.2."""
    rows = pd.read_csv(inspections / "msm_cav.csv")
    states, is_pair = rows.state.to_numpy() - 1, rows.firstobs.to_numpy()[1:] == 0
    return Pairs.of(states[:-1][is_pair], states[1:][is_pair], np.diff(rows.years)[is_pair])


def test_the_published_likelihoods_of_cav(cav):
    crude = np.array([0.06798932, 0.04932559, 0.11681788, 0.13713403, 0.12189692, 0.04908401, 0.2076631])
    assert -2 * log_likelihood(cav, CAV_RATES, CAV_MOVES) == pytest.approx(4833.006406, abs=1e-4)
    assert -2 * log_likelihood(cav, crude, CAV_MOVES) == pytest.approx(4119.973630, abs=1e-4)
    rows = transitions(CAV_RATES[:, None], cav.years, CAV_MOVES)[cav.before, :, np.arange(len(cav.years))]
    exact_death = np.where(cav.after == 3, rows @ [0.25, 0.166, 0.25, 0], np.choose(cav.after, rows.T))
    assert -2 * cav.counts @ np.log(exact_death) == pytest.approx(4908.816768, abs=1e-4)


def test_the_fit_of_cav(cav):
    result = fit(cav, CAV_MOVES)
    assert -2 * result.log_likelihood == pytest.approx(3986.0871, abs=0.002)
    assert result.rates == pytest.approx(
        [0.12607, 0.04864, 0.23789, 0.30506, 0.07588, 0.15064, 0.33439], abs=1e-4
    )


@pytest.mark.parametrize(
    ("rating", "pairs", "repairs", "rates", "log_errors", "deviance"),
    [
        ("deck", 7428, 47, [0.15522, 0.07673, 0.11626, 0.0288], [0.054, 0.061, 0.092, 0.204], 4832.116),
        (
            "superstructure",
            7409,
            66,
            [0.08897, 0.03796, 0.03196, 0.05482],
            [0.062, 0.092, 0.167, 0.205],
            3218.675,
        ),
        (
            "substructure",
            7387,
            89,
            [0.10285, 0.04905, 0.02996, 0.04106],
            [0.065, 0.081, 0.137, 0.243],
            3314.319,
        ),
    ],
)
def test_nebraska(cli, inspections, rating, pairs, repairs, rates, log_errors, deviance):
    found = cli.json(
        "condition", "fit", inspections / "nbi_nebraska.csv", "--rating", rating, "--scale", "nbi"
    )
    assert (found["pairs"], found["repairs"]) == (pairs, repairs)
    assert found["rates"] == pytest.approx(rates, abs=1e-5)
    assert np.divide(found["standard_errors"], rates) == pytest.approx(log_errors, abs=1e-3)
    assert -2 * found["log_likelihood"] == pytest.approx(deviance, abs=1e-3)


def histories(seed, bridges=300):
    rng = np.random.default_rng(seed)
    for bridge in range(bridges):
        days = rng.integers(300, 3000, 12).cumsum()
        states = simulation.states_at(days / 365.25, simulation.RATES[None], rng)[:, 0]
        yield from (
            (f"B{bridge}", date(1900, 1, 1) + timedelta(int(d)), s + 1)
            for d, s in zip(days, states, strict=True)
        )


def written(folder, rows, heading="bridge,date,rating", form="{},{},{}", encoding="utf-8"):
    (path := folder / "ratings.csv").write_text(
        "\n".join([heading, *(form.format(*row) for row in rows), ""]), encoding
    )
    return path


def test_the_standard_errors_are_the_scatter_of_the_fits():
    rng, ages, misses = np.random.default_rng(0), np.arange(2, 60, 3), []
    for _ in range(50):
        states = simulation.states_at(ages, np.tile(simulation.RATES, (300, 1)), rng).astype(int)
        result = fit(Pairs.of(states[:-1].ravel(), states[1:].ravel(), np.full(states[1:].size, 3.0)))
        misses.append(np.log(result.rates / simulation.RATES) / result.log_errors)
    assert (np.mean(misses), np.std(misses)) == pytest.approx((0, 1), abs=0.2)


@pytest.mark.parametrize("seed", range(3))
def test_known_rates_are_recovered_and_go_straight_into_a_station(cli, tmp_path, seed):
    found = cli.json("condition", "fit", written(tmp_path, histories(seed)))
    assert (abs(found["rates"] - simulation.RATES) < 3 * np.array(found["standard_errors"])).all()
    assert found["notes"] == []
    (tmp_path / "s.toml").write_text(f'[station]\nid = "s"\nopened = 2000-01-01\n{found["configuration"]}')
    used = cli.json("condition", "forecast", tmp_path / "s.toml")["elements"]["bridge"]["rates"]
    assert used == pytest.approx(found["rates"], rel=1e-3)


@pytest.mark.parametrize(
    ("heading", "form", "encoding"),
    [
        ("Ratings of 2026\nBridge ID;Inspection Date;Rating;", "{};{:%d.%m.%Y};{},0;", "utf-16"),
        ("id, year, rating", "S002 {0[1]}{0}, {1}, {2}", "utf-8"),
        ("ID\tDATE\tSTATE", "Brücke {}\t{:%m/%d/%Y}\t{}", "latin-1"),
        ("rating,time,structure", '{2},{1:%Y%m%d},"{0}, east"', "utf-8-sig"),
    ],
)
def test_a_table_as_people_save_it_gives_the_same_fit(cli, tmp_path, heading, form, encoding):
    rows = list(histories(0, 40))
    clean = cli.json("condition", "fit", written(tmp_path, rows))
    shuffled = [*rows[::-1], *rows[:5]]
    saved = cli.json("condition", "fit", written(tmp_path, shuffled, heading, form, encoding))
    assert (saved["rates"], saved["repeated_rows"]) == (pytest.approx(clean["rates"]), 5)


@pytest.mark.parametrize(
    ("ratings", "is_given", "why"),
    [
        ([1, 1, 2, 2], [True, False, False, False], "no structure left it in 60 years"),
        ([1, 1, 3, 3, 4, 4, 5], [True, False, True, True], "pass through it"),
        ([4, 4, 5], [False, False, False, True], "no structure was in it"),
        ([2, 2], [False] * 4, "likely under 0.05"),
    ],
)
def test_rates_that_the_data_cannot_give_are_named(cli, tmp_path, ratings, is_given, why):
    rows = [(bridge, 2000 + 2 * n, rating) for bridge in range(30) for n, rating in enumerate(ratings)]
    found = cli.json("condition", "fit", written(tmp_path, rows))
    assert [rate is not None for rate in found["rates"]] == is_given
    assert why in " ".join(found["notes"])
    assert "ASSUMED" in found["configuration"]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([("A", 2000, 1), ("A", 2002, 7)], "line 3, column rating: '7' is not a whole number from 1 to 5"),
        ([("A", 2000, 1), ("A", 2000, 2)], "lines 2 and 3: one structure has two ratings"),
        ([("A", "200O", 1), ("A", 2002, 2), ("A", 2004, 2)], "line 2, column date"),
        ([("A", 2000, 1), ("B", 2000, 2)], "no structure has two ratings"),
        ([("A", 2000, 1), ("", 2002, 2)], "line 3, column bridge: '' is no id"),
        ([("A", 2000, 1), ("A", "", 2)], "is no time"),
        ([("A", "01/02/2000", 1), ("A", "03/04/2005", 2)], "--day-first"),
        ([("A", "2000-01-02", 1), ("A", "2005-02-30", 2)], "is not a date"),
        ([("A", 0, 1), ("A", 730, 2)], "over 300 years apart"),
        ([("A", 202405, 1), ("A", 202605, 2)], "line 3: 202605 is no year"),
        ([(n, 2000 + year, 5 - year) for n in range(9) for year in range(3)], "seems reversed"),
    ],
)
def test_a_bad_table_gets_its_line_and_the_cure(cli, tmp_path, rows, message):
    assert message in cli.error("condition", "fit", written(tmp_path, rows))
