from dataclasses import replace

import numpy as np
import pytest

from spanwatch.base.errors import InputError
from spanwatch.methods.codes.ceb_fip_mc1990 import fracture_n_per_m, modulus_mpa, tensile_mpa
from spanwatch.methods.structure.concrete import Girder, Reinforcement
from spanwatch.methods.structure.layered_beam import LayeredBeam

# Gomes (2001), tables 3.2 and 3.3, without their own weight. Shear is ruled out here.
RC_75_1 = LayeredBeam(
    span_m=3.0, width_m=0.153, height_m=0.246, depth_m=0.221, bars_m2=235e-6, yield_mpa=550,
    strength_mpa=31.1, modulus_mpa=30653, tensile_mpa=2.15, fracture_n_per_m=55,
    dead_kn_per_m=0, shear_error=100,
)  # fmt: skip
OA_1 = LayeredBeam(
    span_m=3.658, width_m=0.310, height_m=0.556, depth_m=0.461, bars_m2=2632e-6, yield_mpa=555,
    strength_mpa=22.5, modulus_mpa=28192.1, tensile_mpa=2.25, fracture_n_per_m=53,
    dead_kn_per_m=0, shear_error=100,
)  # fmt: skip
LOADS = pytest.mark.parametrize("load", ["point", "uniform"])


@pytest.mark.parametrize(("beam", "capacity_kn"), [(RC_75_1, 35.58), (OA_1, 554.7)])
def test_capacity_is_the_recomputed_one(beam, capacity_kn):
    assert beam.capacity() == pytest.approx(capacity_kn, rel=0.01)
    assert replace(beam, tensile_mpa=0).capacity() == pytest.approx(capacity_kn, rel=0.001)


def test_capacity_is_near_the_stress_block():
    force_kn = 235e-3 * 550
    moment_knm = force_kn * (0.221 - force_kn / (0.85 * 31.1e3 * 0.153) / 2)
    assert RC_75_1.capacity() == pytest.approx(4 * moment_knm / 3, rel=0.01)
    assert replace(RC_75_1, load="uniform").capacity() == pytest.approx(8 * moment_knm / 9, rel=0.01)


@pytest.mark.parametrize(("load", "factor"), [("point", 3**3 / 48), ("uniform", 5 * 3**4 / 384)])
def test_a_light_load_follows_elastic_theory(load, factor):
    concrete_m2, bars_m2 = 0.153 * 0.246, 235e-6 * 200e3 / 30653
    inertia_m4 = concrete_m2 * (0.246**2 / 12 + bars_m2 / (concrete_m2 + bars_m2) * (0.221 - 0.123) ** 2)
    loads = np.array([-0.1, 0, 0.1])
    elastic_m = loads * factor / (30653e3 * inertia_m4)
    assert replace(RC_75_1, load=load).deflection_m(loads) == pytest.approx(elastic_m, rel=0.003)


def test_a_cracked_beam_is_near_branson():
    bars = Reinforcement(235e-6, 0.221, 200e3)
    girder = Girder(rectangles_m=((0.153, 0.246),), strength_mpa=31.1, modulus_mpa=30653, bars=bars)
    moments_knm = np.array([12, 16, 20])
    branson_m = 5 * moments_knm * 9 / (48 * 30653e3 * girder.effective_m4(moments_knm / 1000))
    deflections_m = replace(RC_75_1, load="uniform").deflection_m(8 * moments_knm / 9)
    assert deflections_m == pytest.approx(branson_m, rel=0.15)


def fibre_curve(beam, fc, ec, ft, gf):
    """Plain layers and bisection, sharing nothing with the closed forms."""
    h, band = beam.height_m, beam.height_m / 2
    depths = (np.arange(300) + 0.5) / 300 * h
    near_cracking = np.linspace(5e-4, 9e-4, 100)  # where a brittle section has a sharp peak
    curvatures = np.union1d(np.geomspace(2e-5, 1.5, 200), near_cracking)[:, None]
    k, ft = 0.0022 * ec / fc, min(ft, np.sqrt(2e-6 * ec * gf / band))
    decay = max(gf * 1e-6 / (ft * band) - ft / ec / 2, 1e-12)
    crushing = 0.0022 * (k / 4 + 0.5 + np.sqrt((k / 4 + 0.5) ** 2 - 0.5))
    low, high = 0 * curvatures, np.minimum(curvatures * h, crushing)
    for _ in range(18):
        top = (low + high) / 2
        strain = top - curvatures * depths
        eta, pull = np.maximum(strain, 0) / 0.0022, np.maximum(-strain, 0)
        stress = fc * (k * eta - eta**2) / (1 + (k - 2) * eta)
        stress -= np.minimum(ec * pull, ft * np.exp(np.clip((ft / ec - pull) / decay, -50, 0)))
        forces = stress * beam.width_m * h / 300
        steel = beam.bars_m2 * np.minimum(200e3 * (curvatures * beam.depth_m - top), beam.yield_mpa)
        pushes = forces.sum(axis=1, keepdims=True) > steel
        low, high = np.where(pushes, low, top), np.where(pushes, top, high)
    moments_knm = 1000 * (beam.depth_m - depths) @ forces.T
    stands = high[:, 0] < crushing
    return np.append(0, curvatures[stands]), np.maximum.accumulate(np.append(0, moments_knm[stands]))


@pytest.mark.parametrize(
    ("bars_m2", "load"), [(20e-6, "point"), (90e-6, "uniform"), (235e-6, "point"), (2000e-6, "uniform")]
)
def test_unlike_cells_agree_with_plain_layers(bars_m2, load):
    """From a beam that breaks as it cracks to one whose bars never yield. The last cell is brittle."""
    cells = np.array([[25, 29e3, 2.0, 90], [45, 33e3, 3.0, 70], [22, 30e3, 2.6, 10]])
    names = "strength_mpa", "modulus_mpa", "tensile_mpa", "fracture_n_per_m"
    concrete = dict(zip(names, cells.T, strict=True))
    beam = replace(RC_75_1, bars_m2=bars_m2, load=load, dead_kn_per_m=0.9, **concrete)
    curves = [fibre_curve(beam, *cell) for cell in cells]
    x = (np.arange(3000).reshape(3, -1) + 0.5) / 1000
    lever, dead = np.minimum(x, 3 - x) / 2, 0.9 * x * (3 - x) / 2
    unit = lever if load == "point" else x * (3 - x) / 2
    capacity = np.min((np.array([[moments[-1]] for _, moments in curves]) - dead) / unit)
    assert beam.capacity() == pytest.approx(capacity, rel=0.01)
    for share in (0.1, 0.3, 0.6, 0.9):
        acting = dead + share * capacity * unit
        curvatures = [np.interp(m, moments, k) for m, (k, moments) in zip(acting, curves, strict=True)]
        assert beam.deflection_m(share * capacity) == pytest.approx(
            np.sum(curvatures * lever) / 1000, rel=0.01
        )


@LOADS
@pytest.mark.parametrize("cells", [2, 7, 20])
def test_the_number_of_like_cells_changes_nothing(load, cells):
    whole = replace(RC_75_1, load=load, dead_kn_per_m=0.9)
    cut = replace(whole, strength_mpa=np.full(cells, 31.1))
    assert cut.capacity() == pytest.approx(whole.capacity(), rel=1e-12)
    assert cut.deflection_m([2, 8, 20]) == pytest.approx(whole.deflection_m([2, 8, 20]), rel=1e-9)


@LOADS
def test_any_beam_sags_more_with_load_and_falls_past_its_peak(load):
    random = np.random.default_rng(1)

    def between(low, high, *cells):
        return np.exp(random.uniform(np.log(low), np.log(high), (150, *cells)))

    beam = replace(
        RC_75_1,
        load=load,
        bars_m2=between(1e-6, 8e-3),
        depth_m=between(0.13, 0.246),
        yield_mpa=between(100, 2000),
        strength_mpa=between(3, 150, 4),
        modulus_mpa=between(5e3, 8e4, 4),
        tensile_mpa=between(0.01, 20, 4),
        fracture_n_per_m=between(0.1, 1e4, 4),
    )
    capacity = beam.capacity()
    loads = np.array([[0.05], [0.3], [0.7], [0.999999], [1.000001]]) * capacity
    *standing_m, fallen_m = beam.deflection_m(loads)
    assert np.isfinite(standing_m).all()
    assert (np.diff(standing_m, axis=0, prepend=0) > 0).all()
    assert np.isposinf(fallen_m).all()
    assert beam.load_at_deflection(standing_m[:3]) == pytest.approx(loads[:3], rel=1e-6)
    assert beam.load_at_deflection(1e6) == pytest.approx(capacity, rel=1e-9)


def test_a_dead_load_that_is_too_much_gives_negative_loads():
    heavy = replace(RC_75_1, dead_kn_per_m=30)
    assert heavy.capacity() == pytest.approx(RC_75_1.capacity() - 30 * 3 / 2)
    assert heavy.deflection_m(0) == np.inf
    assert heavy.load_at_deflection(0.01) == heavy.capacity()
    sagging = replace(RC_75_1, dead_kn_per_m=10)
    assert sagging.load_at_deflection(0.001) < 0
    assert sagging.deflection_m(sagging.load_at_deflection(0.001)) == pytest.approx(0.001)


@pytest.mark.parametrize("bars_m2", [90e-6, 235e-6, 2000e-6])
@pytest.mark.parametrize(
    "name", ["strength_mpa", "modulus_mpa", "tensile_mpa", "fracture_n_per_m", "depth_m"]
)
def test_finite_differences_do_not_depend_on_their_step(name, bars_m2):
    steps = np.array([0, 1e-7, 1e-6, 1e-5])
    values = getattr(RC_75_1, name) * (1 + steps)
    beam = replace(RC_75_1, bars_m2=bars_m2, **{name: values if name == "depth_m" else values[:, None]})
    for results in (beam.capacity(), beam.deflection_m(12), beam.load_at_deflection(0.006)):
        elasticities = (results[1:] / results[0] - 1) / steps[1:]
        assert elasticities == pytest.approx(elasticities[1], abs=2e-4)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("strength_mpa", -3),
        ("strength_mpa", np.nan),
        ("strength_mpa", 31e6),
        ("modulus_mpa", 30.6),
        ("tensile_mpa", -0.1),
        ("span_m", np.inf),
        ("span_m", 3000),
        ("depth_m", 0.3),
        ("depth_m", 0.025),
        ("bars_m2", 0),
        ("bars_m2", 2.35),
    ],
)
def test_nonsense_spoils_only_its_own_sample_and_is_named(name, value):
    values = np.array([getattr(RC_75_1, name), value])
    beam = replace(RC_75_1, **{name: values[:, None] if name.endswith("_mpa") else values})
    assert beam.capacity() == pytest.approx([float(RC_75_1.capacity()), np.nan], nan_ok=True)
    assert np.isnan(beam.deflection_m(10)).tolist() == [False, True]
    with pytest.raises(InputError, match=name):
        beam.check()


def test_other_slips_are_named():
    RC_75_1.check()
    with pytest.raises(InputError, match="in N/m"):
        replace(RC_75_1, fracture_n_per_m=5.5e-5).check()
    with pytest.raises(InputError, match="same cells"):
        replace(RC_75_1, strength_mpa=[30, 31], tensile_mpa=[2, 2, 2]).capacity()
    with pytest.raises(InputError, match="uniform"):
        replace(RC_75_1, load="udl").capacity()


def test_the_defaults_are_the_model_code_s():
    """As Gomes prints them for this concrete."""
    defaults = modulus_mpa(21.14), tensile_mpa(21.14), fracture_n_per_m(21.14)
    assert defaults == pytest.approx((27565, 1.67, 50.6), rel=0.006)
    plain = replace(RC_75_1, strength_mpa=21.14, modulus_mpa=None, tensile_mpa=None, fracture_n_per_m=None)
    given = replace(plain, modulus_mpa=defaults[0], tensile_mpa=defaults[1], fracture_n_per_m=defaults[2])
    assert plain.deflection_m(8) == given.deflection_m(8)
