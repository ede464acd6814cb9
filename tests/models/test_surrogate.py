"""The shipped ONNX file, and the code that makes it."""

import itertools
import json
from dataclasses import replace

import numpy as np
import pytest

from models import evaluate, train
from models.bridges import RANGES, random_bridges
from spanwatch.config.text import parse_config
from spanwatch.engine.sources.trucks.loading import Loading
from spanwatch.methods.structure.composite import CompositeDeck, PlateGirder, under_fatigue_truck
from spanwatch.methods.structure.onnx_model import OnnxModel
from spanwatch.methods.structure.surrogate import SHIPPED, outside, predict
from spanwatch.methods.traffic.crossing import Crossing
from spanwatch.methods.traffic.vehicles import Vehicles
from spanwatch.readers.vehicles.merged import MergedVehicleLogs
from tests.brokers import ROOT
from tests.girders import EXAMPLE, LANES_M, girder_toml, true_lines
from tests.stations import ask_here


def worst_stress(deck):
    lines = predict(ask_here, SHIPPED, deck, [deck.outer_lane_m]).lines[:, 0]
    return max(under_fatigue_truck(line, deck.span_m) for line in lines)


def test_it_is_small_and_states_the_ranges_of_its_card():
    assert SHIPPED.stat().st_size < 200_000
    assert json.loads(OnnxModel(str(SHIPPED)).ranges) == {name: list(ends) for name, ends in RANGES.items()}
    card = (ROOT / "models/README.md").read_text()
    assert [
        name for name, (low, high) in RANGES.items() if f"`{name}` | {low:g} to {high:g} |" not in card
    ] == []


def test_it_gives_the_example_bridge_its_published_stress():
    assert worst_stress(EXAMPLE) == pytest.approx(0.0959, rel=0.03)


def test_it_is_accurate_on_bridges_that_it_has_not_seen():
    errors = evaluate.errors(SHIPPED, 300, np.random.default_rng(1))
    for sizes in errors.values():
        assert np.quantile(sizes, 0.99) < 0.04
    assert (
        max(errors[what].mean() for what in (evaluate.WORST_GIRDER, evaluate.ANY_LANE, evaluate.ANY_GIRDER))
        < 0.01
    )


def test_its_ranges_hold_every_corner_of_the_published_set():
    layouts = [(8, 3), (8, 5), (15.4, 4), (15.4, 9), (22.6, 6), (22.6, 12)]
    corners = [(15, 60), layouts, (0.3, 0.5), (150, 250), (25, 35), (30, 20), (150, 50), (6, 2.5)]
    checked = 0
    for span_m, (
        width_m,
        girders,
    ), over, deck_mm, ec_gpa, depth, slender, narrow, top, wider, thicker in itertools.product(
        *corners, (1.1, 2.1), (1, 1.5), (1, 2.1)
    ):
        spacing_m, height = width_m / (girders - 1 + 2 * over), min(1000 * span_m / depth, 2500)
        web, top_width = np.clip(height / slender, 8, 26), np.clip(height / narrow, 175, 690)
        top_mm = np.clip(top * web, 10, 46)
        bottom = min(wider * top_width, 758), np.clip(thicker * top_mm, 12, 60)
        girder = PlateGirder(height, web, top_width, top_mm, *bottom)
        deck = CompositeDeck(
            span_m, girders, spacing_m, over * spacing_m, deck_mm, (ec_gpa / 4.732) ** 2, girder, True
        )
        if 1.6 <= spacing_m <= 4.3:
            checked += 1
            assert list(outside(deck.figures(), RANGES)) == []
    assert checked > 5000


def test_it_follows_the_published_network(strain_data):
    """Its output's scale is not printed, so only the correlation can be checked."""
    network = json.loads((strain_data.parents[1] / "cases/girder_network_published.json").read_text())
    low, high = np.array(network["input_min"]), np.array(network["input_max"])
    decks = (replace(deck, barriers=True) for deck in random_bridges(np.random.default_rng(2)))
    scaled = (
        (deck, (np.array([deck.figures()[name] for name in network["inputs"]]) - low) / (high - low))
        for deck in decks
    )
    inside = ((deck, x) for deck, x in scaled if ((x >= 0) & (x <= 1)).all())
    decks, inputs = zip(*itertools.islice(inside, 300), strict=True)
    theirs = np.tanh(np.array(inputs) @ network["w1"] + network["b1"]) @ network["w2"]
    assert np.corrcoef(theirs, list(map(worst_stress, decks)))[0, 1] > 0.85


@pytest.mark.parametrize("girder", [1, 2, 3])
@pytest.mark.parametrize("lane", [1, 2])
def test_real_trucks_get_the_history_of_the_structural_model(wim_data, girder, lane):
    config = parse_config(girder_toml(), "test", ask=ask_here)
    record = MergedVehicleLogs([wim_data / "btls_garage_1000.mon.txt"], config, lambda _: None)
    trucks = Vehicles.joined(list(record.days()))
    record.close()
    trucks = replace(trucks, ways=np.full(len(trucks), f"/{lane}"))
    ours = Loading(config.effects[girder - 1], config).crossing(trucks).alone().ranges
    true, worst = (
        Crossing(true_lines(one, LANES_M, points=401)[lane - 1], trucks, np.ones(1000), np.zeros(1000, bool))
        .alone()
        .ranges
        for one in (girder, lane + 1)
    )
    assert (np.abs(ours - true) < 0.015 * worst).all()
    assert np.sum(ours**3) == pytest.approx(np.sum(true**3), rel=0.06)


def test_training_is_seeded_and_exports_what_it_has_learnt(tmp_path):
    for name in "ab":
        train.train(tmp_path / name, bridges=150, epochs=15)
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
    assert evaluate.errors(tmp_path / "a", 30, np.random.default_rng(1))[evaluate.WORST_GIRDER].mean() < 0.15
