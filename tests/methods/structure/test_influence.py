"""Influence lines, girder shares and load effects, against PyCBA and Carneiro (2021)."""

import numpy as np
import pycba
import pytest

from spanwatch.methods.structure import deck
from spanwatch.methods.structure.influence import InfluenceLine, beam_line
from spanwatch.methods.traffic.crossing import Crossing
from spanwatch.methods.traffic.vehicles import Vehicle, Vehicles

BEAMS = [[30], [20, 20], [12, 31.5, 18], [8, 25, 25, 10]]


def pycba_effects(spans_m, at_m, axles_kn, spacings_m, fronts_m):
    """Moment and shear at a section, with the front axle at each of these places."""
    beam = pycba.BeamAnalysis(spans_m, 1.0, [-1, 0] * (len(spans_m) + 1))
    bridge = pycba.BridgeAnalysis(beam, pycba.Vehicle(np.array(spacings_m), np.array(axles_kn)))
    effects = []
    for front_m in fronts_m:
        results = bridge.static_vehicle(front_m).results
        at = np.abs(results.x - at_m).argmin()
        assert results.x[at] == pytest.approx(at_m)
        effects.append((results.M[at], results.V[at]))
    return dict(zip(("moment", "shear"), np.transpose(effects), strict=True))


@pytest.mark.parametrize("spans_m", BEAMS, ids=str)
def test_a_moving_truck_gives_the_moments_and_shears_of_pycba(spans_m):
    rng = np.random.default_rng(len(spans_m))
    for span in range(len(spans_m)):
        at_m = sum(spans_m[:span]) + spans_m[span] * rng.integers(1, 100) / 100
        axles_kn, spacings_m = rng.uniform(30, 120, 5), rng.uniform(1, 7, 4)
        fronts_m = rng.uniform(0, sum(spans_m) + spacings_m.sum(), 25)
        expected = pycba_effects(spans_m, at_m, axles_kn, spacings_m, fronts_m)
        truck = Vehicles.of([Vehicle(0, axles_kn, spacings_m, speed_kmh=3.6)])
        for kind, theirs in expected.items():
            history = Crossing(beam_line(kind, spans_m, at_m), truck, np.ones(1), np.zeros(1, bool)).history()
            ours = np.interp(fronts_m, history.times_ns / 1e9, history.values)
            assert ours == pytest.approx(theirs, abs=3e-4 * np.abs(history.values).max())


def test_the_moment_over_the_middle_support_is_the_closed_form():
    line, a = beam_line("moment", [20, 20], 20), np.linspace(0, 20, 41)
    for positions_m in (a, 40 - a):
        assert line.at(positions_m) == pytest.approx(-a * (400 - a**2) / 1600, abs=2e-4)


def test_a_shear_line_jumps_by_one_at_its_section():
    assert beam_line("shear", [10], 2.5).at(np.array([2.5 - 1e-9, 2.5 + 1e-9])) == pytest.approx(
        [-0.25, 0.75]
    )
    assert beam_line("shear", [10], 0).at(np.array([1e-9, 5])) == pytest.approx([1, 0.5])
    assert beam_line("shear", [10], 10).at(np.array([5, 10 - 1e-9])) == pytest.approx([-0.5, -1])


def test_a_line_keeps_only_the_points_that_matter():
    positions_m = np.linspace(5, 35, 301)
    line = InfluenceLine.through(positions_m, 7.5 - np.abs(positions_m - 20) / 2)
    assert (line.positions_m.tolist(), line.ordinates.tolist()) == ([0, 15, 30], [0, 7.5, 0])


def test_courbon_gives_the_published_share_and_keeps_equilibrium():
    edge = deck.courbon(np.array([-3.4, 0, 3.4]), np.ones(3), 2)
    assert deck.under_truck(edge.share, np.array([1.8])) == pytest.approx(0.59804, abs=1e-5)
    girders_m, inertias_m4, loads_m = (
        np.array([-4, -1, 1.5, 5]),
        np.array([2, 1, 1, 3.0]),
        np.array([-5.0, 2]),
    )
    shares = np.array([deck.courbon(girders_m, inertias_m4, i).share(loads_m) for i in range(4)])
    assert shares.sum(axis=0) == pytest.approx(1)
    assert girders_m @ shares == pytest.approx(loads_m)


def test_fauchart_gives_the_shares_and_torques_of_the_worked_example():
    girders_m, lane_m = 2.38 * (np.arange(4) - 1.5), np.array([1.8])
    slab = {"span_m": 37, "torsion_m4": 0.0206, "slab_m": 0.25, "top_flange_m": 1.0}
    girders = [deck.fauchart(girders_m, np.full(4, 0.74), i, **slab) for i in range(4)]
    shares = [deck.under_truck(girder.share, lane_m)[0] for girder in girders]
    torques_m = [abs(deck.under_truck(girder.torque_m, lane_m)[0]) for girder in girders]
    assert shares == pytest.approx([0.053153, 0.19528, 0.32823, 0.42334], abs=1e-3)
    assert torques_m == pytest.approx([0.094117, 0.09676, 0.077719, 0.051615], abs=1e-3)


def test_the_torsion_constant_follows_saint_venant():
    assert deck.torsion_constant_m4([[0.2, 0.6], [2.0, 0.2]]) == pytest.approx(
        0.008 * (0.263 * 0.6 + 0.313 * 2)
    )
