from itertools import pairwise

import numpy as np
import pytest

from spanwatch.base.times import HOUR_NS
from spanwatch.demo.traffic import br381
from spanwatch.methods.codes import nbr7188_2013
from spanwatch.methods.fatigue.counter import Stream
from spanwatch.methods.structure.influence import InfluenceLine, beam_line
from spanwatch.methods.traffic import load_models
from spanwatch.methods.traffic.crossing import Crossing, impact_factors
from spanwatch.methods.traffic.upper_quantile import UpperQuantile
from tests.stations import oracle

LINES = {
    "moment": beam_line("moment", [30], 12),
    "shear": beam_line("shear", [30], 4),
    "continuous": beam_line("moment", [20, 35, 20], 20),
    "open ends": InfluenceLine.through(np.array([0, 4, 9.0]), np.array([0.3, -1, 0.5])),
}


def dense_traffic(line):
    rng = np.random.default_rng(0)
    vehicles = br381(0, HOUR_NS // 20, 40_000, rng, with_cars=False)
    return Crossing(line, vehicles, rng.uniform(0.2, 1.2, len(vehicles)), vehicles.ways == "/2")


@pytest.mark.parametrize("line", LINES.values(), ids=LINES)
def test_the_history_is_the_sum_of_all_axles_at_any_instant(line):
    crossing = dense_traffic(line)
    times_s = np.random.default_rng(1).uniform(0, 185, 5000)
    expected = np.zeros(len(times_s))
    for record, factor, is_reversed in zip(
        crossing.vehicles.records(), crossing.factors, crossing.is_reversed, strict=True
    ):
        places_m = record.speed_kmh / 3.6 * (times_s[:, None] - record.time_ns / 1e9) - np.cumsum(
            [0, *record.spacings_m]
        )
        expected += factor * line.at(line.length_m - places_m if is_reversed else places_m) @ record.axles_kn
    times_ns, values = crossing.history()
    assert np.interp(times_s, times_ns / 1e9, values) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("line", LINES.values(), ids=LINES)
def test_cutting_the_time_anywhere_changes_no_value(line):
    crossing = dense_traffic(line)
    whole = crossing.history()
    cuts_ns = np.sort([-1, *np.random.default_rng(2).choice(whole.times_ns, 30), *range(0, 10**12, 10**10)])
    parts = [crossing.history(*stretch).values for stretch in pairwise(cuts_ns.tolist())]
    assert np.concatenate(parts).tolist() == whole.values.tolist()


def test_a_vehicle_alone_has_the_cycles_that_it_would_add_to_a_row_of_its_like():
    crossing = dense_traffic(LINES["continuous"])
    values, starts = crossing.alone()
    stream, expected = Stream(0.0), 0.0
    stream.feed_loops(values, starts)
    for history in np.split(values, starts[1:]):
        (few, few_counts), (more, more_counts) = (oracle(np.tile(history, times)) for times in (2, 3))
        expected += more**3 @ more_counts - few**3 @ few_counts
    assert stream.closed().ranges ** 3 @ stream.closed().cycles == pytest.approx(expected, rel=1e-4)


def test_the_impact_factor_is_the_printed_one():
    assert [impact_factors(span_m, np.array(80 / 3.6)) for span_m in (70, 10)] == pytest.approx(
        [1.2251, 1.2426], abs=1e-4
    )


@pytest.mark.parametrize(
    ("span_m", "tb450", "stand_in"),
    [
        (10, [1267.5, 540.19, 854.01], [544.95, 240.05, 433.64]),
        (30, [7267.5, 995.06, 5758.4], [2643.9, 405.69, 1282.1]),
        (50, [17468, 1422.0, 14854], [5143.9, 443.41, 2306.6]),
        (70, [31868, 1845.0, 28147], [7643.9, 459.58, 3296.6]),
    ],
)
def test_the_load_models_give_the_worked_effects(span_m, tb450, stand_in):
    lines = (
        beam_line("moment", [span_m], span_m / 2),
        beam_line("shear", [span_m], 0),
        beam_line("moment", [span_m] * 2, span_m),
    )
    assert [
        load_models.tb450_effects(line, load_models.whole_width(8.4))[0] for line in lines
    ] == pytest.approx(tb450, rel=0.005)
    truck = load_models.FATIGUE_TRUCKS["3s3-500-stand-in"]
    assert [load_models.truck_effect(line, truck) for line in lines] == pytest.approx(stand_in, rel=0.005)


def test_the_factors_of_nbr_7188():
    civ = [nbr7188_2013.impact_civ(span_m) for span_m in (5, 10, 28, 41, 70)]
    assert civ == pytest.approx([1.35, 1.35, 1.2718, 1.233, 1.1767], rel=1e-4)
    assert [nbr7188_2013.lanes_cnf(3.6 * lanes) for lanes in range(1, 6)] == pytest.approx(
        [1.05, 1, 0.95, 0.9, 0.9]
    )


@pytest.mark.parametrize("count", [1, 500, 9999, 10_000, 123_456])
def test_the_rarest_value_is_the_quantile_of_the_whole_stream(count):
    values, rarest = np.random.default_rng(count).weibull(2, count), UpperQuantile(count)
    for part in np.array_split(values, 7):
        rarest.add(part)
    assert rarest.value == pytest.approx(np.quantile(values, 0.9999, method="weibull"))


def test_a_lane_that_lifts_the_member_widens_the_range_under_tb450():
    line = LINES["moment"]
    alone, lifted = (
        load_models.tb450_effects(line, load_models.in_lanes(np.array(shares)))
        for shares in ([0.5, 0], [0.5, -0.25])
    )
    assert (alone[1], lifted) == (0, pytest.approx((alone[0], alone[0] / 2)))
