"""A key of a concrete girder or its deck that is left out never gives a better β than a plausible value."""

import copy
import tomllib

import pytest

from spanwatch import config
from spanwatch.engine.engine import Engine
from tests.engine.test_girders import EXAMPLE
from tests.stations import status_of, truck

_STATION = {"id": "test", "opened": "1998-05-01", "recording": "sample", "repeats_per_day": 100}
_GIRDERS = {"girders_m": [-3.4, 0, 3.4], "roadway_m": 8.4}
_COURBON = {"deck": _GIRDERS | {"method": "courbon"}}
_FAUCHART = {"deck": _GIRDERS | {"method": "fauchart", "inertia_m4": 0.5, "torsion_m4": 0.02, "slab_m": 0.2}}
_MIDDLE = {"effect.0.girder": 2, "effect.1.girder": 2}
_REINFORCED = {"section.0.tendons": None, "section.0.bars.area_cm2": 100, "detail.1.steel": "bars"}
_WIDE_WEB = {"section.0.stirrups.web_m": 0.5, "section.0.stirrups.torque_per_shear_m": 0.4}

# The key, the details that it bears on, its plausible values, and what else differs from the example.
CASES = [
    ("section.0.modulus_mpa", "bars tendons", [21000, 35000], {}),
    ("section.0.bars.diameter_mm", "bars", [8, 16, 40, [12.5, 32]], {}),
    ("section.0.bars.diameter_mm", "bars", [16, 40], _REINFORCED),
    ("section.0.bars.modulus_mpa", "bars tendons", [195000, 210000], {}),
    ("section.0.tendons.modulus_mpa", "bars tendons", [185000, 205000], {}),
    ("section.0.tendons.loss", "bars tendons stirrups", [0.15, 0.35], {}),
    ("section.0.tendons.slope_deg", "stirrups", [1, 5, 12], {}),
    ("section.0.stirrups.duct_m", "stirrups", [0, 0.065, 0.11], {}),
    ("section.0.stirrups.strut_deg", "stirrups", [30, 38, 44, 45], {}),
    ("section.0.stirrups.strut_deg", "stirrups", [30, 45], _REINFORCED),
    ("section.0.stirrups.enclosed_m2", "stirrups", [0.22, 0.3], {}),
    ("section.0.stirrups.enclosed_m2", "stirrups", [0.53, 0.73], _WIDE_WEB),
    ("section.0.stirrups.dead_torque_knm", "stirrups", [-50, -10, 50], {}),
    ("section.0.stirrups.torque_per_shear_m", "stirrups", [0, 0.05], {}),
    ("section.0.stirrups.torque_per_shear_m", "stirrups", [0, 0.12], _COURBON),
    ("deck.inertia_m4", "bars", [0.5, [0.6, 0.5, 0.6], [0.5, 0.5, 0.65], [0.4, 0.5, 0.4]], _COURBON),
    ("deck.inertia_m4", "bars", [0.5, [0.4, 0.5, 0.4]], _COURBON | _MIDDLE),
    ("deck.top_flange_m", "bars", [0, 0.6, 1.5], _FAUCHART),
    ("deck.top_flange_m", "bars", [0, 0.6, 1.5], _FAUCHART | _MIDDLE),
    ("detail.0.inertia", "bars", ["effective"], {}),
]


def example(changes):
    """Each change is a dotted path and its value, or None to leave the key out."""
    tables = tomllib.loads(EXAMPLE) | {"station": _STATION, "wim": {"rules": "none"}}
    for path, value in changes.items():
        *parents, key = (int(part) if part.isdigit() else part for part in path.split("."))
        table = tables
        for parent in parents:
            table = table[parent]
        table[key] = copy.deepcopy(value)
        if value is None:
            del table[key]
    return tables


def betas(changes, names):
    tables = example(changes)
    tables["detail"] = [detail for detail in tables["detail"] if detail["name"] in names.split()]
    engine = Engine(config.Config.model_validate(tables))
    engine.sources.weigh(
        [truck(60 * i, [gross_kn / 4] * 4, [4, 4, 4]) for i, gross_kn in enumerate((300, 500, 700))]
    )
    engine.sources.release_all()
    return {name: detail["beta"] for name, detail in status_of(engine)["details"].items()}


@pytest.mark.slow
@pytest.mark.parametrize(("key", "names", "values", "others"), CASES, ids=[case[0] for case in CASES])
def test_leaving_a_key_out_is_never_better(key, names, values, others):
    unstated = betas(others | {key: None}, names)
    stated = [betas(others | {key: value}, names) for value in values]
    for name, beta in unstated.items():
        assert -10 < beta <= min(one[name] for one in stated) + 1e-9
        assert beta < max(one[name] for one in stated)


def test_every_optional_key_has_a_case():
    tables = config.Deck, config.Section, config.Bars, config.Tendons, config.Stirrups
    optional = {
        key for table in tables for key, field in table.model_fields.items() if not field.is_required()
    }
    parts, needed_by_fauchart = {"section", "shear", "tendons", "stirrups"}, {"torsion_m4", "slab_m"}
    assert optional - parts - needed_by_fauchart <= {case[0].rpartition(".")[2] for case in CASES}


@pytest.mark.slow
def test_a_girder_that_stays_closed_under_its_traffic_is_sound():
    more_strand = {"section.0.tendons.area_cm2": 70, "section.0.tendons.count": 7}
    assert min(betas(more_strand, "bars tendons").values()) > 3.6


def test_bars_of_two_sizes_have_the_curve_of_the_thick_and_the_bond_of_the_thin():
    thin, thick, both = (
        config.Config.model_validate(example({"section.0.bars.diameter_mm": sizes})).sections[0].girder()
        for sizes in (12, 32, [32, 12])
    )
    assert both.bond_factor == thin.bond_factor > thick.bond_factor
    assert both.bars.diameter_m == thick.bars.diameter_m


def test_an_area_for_torsion_needs_its_torque():
    with pytest.raises(ValueError, match="torque_per_shear_m: give it"):
        config.Config.model_validate(example(_COURBON | {"section.0.stirrups.enclosed_m2": 8}))
