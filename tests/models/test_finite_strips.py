from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

from models.bridges import random_bridges
from models.finite_strips import Surface
from spanwatch.methods.structure.composite import CompositeDeck, PlateGirder, under_fatigue_truck
from tests.girders import EXAMPLE


def stresses(deck, offset_m=None, **mesh):
    """Of each girder, for each kN of the fatigue truck."""
    offsets_m = np.full(deck.girders, deck.outer_lane_m if offset_m is None else offset_m)
    lines = Surface(deck, **mesh).lines(
        np.arange(deck.girders) + 1, offsets_m, np.linspace(0, deck.span_m, 501)
    )
    return np.array([under_fatigue_truck(line, deck.span_m) for line in lines])


def test_the_example_bridge_has_the_stress_that_its_published_lives_imply():
    assert stresses(EXAMPLE).max() == pytest.approx(0.096, rel=0.04)


@pytest.mark.parametrize(
    ("barriers", "expected"),
    [(True, [0.0944, 0.0598, 0.0202, -0.0025]), (False, [0.1304, 0.0705, 0.0197, -0.0078])],
)
def test_each_girder_agrees_with_another_finite_strip_program(barriers, expected):
    assert stresses(replace(EXAMPLE, barriers=barriers)) == pytest.approx(expected, abs=0.02 * expected[0])


@pytest.mark.parametrize("barriers", [False, True])
def test_a_long_narrow_deck_bends_as_one_beam(barriers):
    deck = CompositeDeck(300, 3, 2.0, 1.0, 200, 25, PlateGirder(1000, 12, 300, 20, 400, 30), barriers)
    modular = 23.66 / 200
    # Area, height of the centroid over the weld, and own inertia.
    parts = [
        (3 * b * h, z, 3 * b * h**3 / 12)
        for b, h, z in [(0.4, 0.03, -0.015), (0.012, 1, 0.5), (0.3, 0.02, 1.01)]
    ]
    parts.append((modular * 6 * 0.2, 1.12, modular * 6 * 0.2**3 / 12))
    parts += [(modular * 0.22275, 1.22 + 0.34364, modular * 0.011340)] * 2 * barriers
    areas, heights, own = np.transpose(parts)
    centroid = areas @ heights / areas.sum()
    inertia = own.sum() + areas @ (heights - centroid) ** 2
    at_m = np.array([30.0, 75.0, 210.0])
    lines = Surface(deck, harmonics=100).lines(np.array([1, 2, 3]), np.zeros(3), at_m)
    beam = np.minimum(at_m, 300 - at_m) / 2 * centroid / inertia / 1000
    assert lines == pytest.approx(np.tile(beam, (3, 1)), rel=0.005)


def test_a_finer_mesh_and_a_mirror_change_nothing():
    for deck in islice(random_bridges(np.random.default_rng(0)), 8):
        usual = stresses(deck)
        assert stresses(deck, harmonics=75, strips=8) == pytest.approx(usual, abs=0.005 * usual.max())
        assert stresses(deck, -deck.outer_lane_m)[::-1] == pytest.approx(usual, abs=1e-6 * usual.max())
