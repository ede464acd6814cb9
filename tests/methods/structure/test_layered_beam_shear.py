from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from spanwatch.methods.structure.layered_beam import LayeredBeam


def specimen(span_m, width_mm, height_mm, depth_mm, bars_mm2, yield_mpa, strength_mpa, *stirrups):
    names = "stirrup_area_mm2", "stirrup_spacing_mm", "stirrup_fy_mpa"
    return LayeredBeam(
        span_m=span_m, width_m=width_mm / 1000, height_m=height_mm / 1000, depth_m=depth_mm / 1000,
        bars_m2=bars_mm2 / 1e6, yield_mpa=yield_mpa, strength_mpa=strength_mpa, dead_kn_per_m=0,
        **dict(zip(names, stirrups, strict=False)),
    )  # fmt: skip


# The first two are from Gomes (2001), and the others from Vecchio and Shim (2004).
OA_1 = specimen(3.658, 310, 556, 461, 2632, 555, 22.5)
RC_75_1 = specimen(3, 153, 246, 221, 235, 550, 31.1)
TORONTO_OA1 = specimen(3.66, 305, 552, 461.3, 2400, 440, 22.6)
TORONTO_B1 = specimen(3.66, 229, 552, 461.3, 2400, 440, 22.6, 64.4, 190, 600)
TORONTO_C3 = specimen(6.4, 152, 552, 461.3, 2400, 440, 43.5, 51.4, 168, 600)
LOADS = pytest.mark.parametrize("load", ["point", "uniform"])


@pytest.mark.parametrize(
    ("beam", "recomputed_kn", "test_kn", "shears"),
    [
        (OA_1, 295.3, 333, True),
        (RC_75_1, 66.2, 32.5, False),
        (TORONTO_OA1, 283.8, 332, True),
        (TORONTO_B1, 392.3, 434, True),
        (TORONTO_C3, 312.3, 265, False),
    ],
)
def test_beams_that_were_tested(beam, recomputed_kn, test_kn, shears):
    assert beam.shear_capacity() == pytest.approx(recomputed_kn, rel=0.002)
    assert (beam.capacity() == beam.shear_capacity()) == shears
    assert 0.85 < beam.capacity() / test_kn < 1.1


def test_the_beam_s_own_weight_counts_unless_a_dead_load_is_stated():
    weight_kn_per_m = 25 * 0.31 * 0.556
    heavy = replace(OA_1, dead_kn_per_m=None)
    assert OA_1.capacity() - heavy.capacity() == pytest.approx(weight_kn_per_m * (3.658 - 2 * 0.9 * 0.461))
    assert OA_1.bending_capacity() - heavy.bending_capacity() == pytest.approx(weight_kn_per_m * 3.658 / 2)
    assert heavy.deflection_m(0) > 0


def test_a_deep_beam_loses_strength_with_its_size():
    depths_m = np.array([0.925, 1, 3])
    sizes = {"span_m": 6 * depths_m, "height_m": 1.1 * depths_m, "depth_m": depths_m}
    beam = replace(OA_1, width_m=0.3, bars_m2=2100e-6 * depths_m / 0.925, strength_mpa=37.2, **sizes)
    assert beam.shear_capacity()[0] == pytest.approx(445.2, rel=0.001)
    _, at_1_m, at_3_m = beam.shear_capacity() / depths_m
    assert at_3_m / at_1_m == pytest.approx((1000 + 900) / (1000 + 2700))


def test_a_uniform_load_shears_the_beam_near_its_support():
    uniform = replace(OA_1, load="uniform", shear_error=0.8)
    assert uniform.capacity() * (3.658 / 2 - 0.9 * 0.461) == pytest.approx(0.8 * 295.3 / 2, rel=0.001)


def test_with_stirrups_a_uniform_load_agrees_with_a_search_over_the_span():
    """In N and mm. The worst section of this slender beam is not the one nearest to the support."""
    span, z, stirrups_mpa = 12_000, 0.9 * 461.3, 600 * 51.4 / (152 * 168)

    def margin(load, x):
        shear = load * (span / 2 - x)
        strain = min((load * x * (span - x) / 2 / z + shear) / (2 * 200e3 * 2400), 0.003)
        cotangent = 1 / np.tan(np.radians(29 + 7000 * strain))
        return (0.4 / (1 + 1500 * strain) * 43.5**0.5 + stirrups_mpa * cotangent) * 152 * z - shear

    loads = [brentq(margin, 1, 1000, (x,)) for x in np.linspace(z, span / 3, 200)]
    assert np.argmin(loads) > 0
    beam = replace(TORONTO_C3, span_m=12, load="uniform", dead_kn_per_m=5)
    for cells in (1, 2, 7, 200):
        cut = replace(beam, strength_mpa=np.full(cells, 43.5))
        assert cut.shear_capacity() + 5 == pytest.approx(min(loads), rel=0.001)


@LOADS
def test_stirrups_never_lower_the_capacity(load):
    beam = replace(TORONTO_B1, load=load, stirrup_area_mm2=np.append(0, np.geomspace(1, 3000, 60)))
    assert np.all(np.diff(beam.shear_capacity()) >= 0)
    crushing_kn = 0.25 * 22.6 * 229 * 0.9 * 0.4613
    assert beam.shear_capacity()[-1] == pytest.approx(
        crushing_kn / (0.5 if load == "point" else 1.4148), 1e-3
    )


@LOADS
def test_a_weak_cell_sets_the_shear_capacity(load):
    beam = replace(OA_1, load=load)
    strengths_mpa = np.where(np.eye(9), 22.5 / 8, 22.5)
    ratios = replace(beam, strength_mpa=strengths_mpa).shear_capacity() / beam.shear_capacity()
    assert ratios[[0, -1]] == pytest.approx(0.5)
    assert ratios[4] == pytest.approx(0.5 if load == "point" else 1)


@LOADS
@pytest.mark.parametrize("beam", [OA_1, TORONTO_B1])
def test_a_beam_that_has_sheared_has_no_deflection(beam, load):
    beam = replace(beam, load=load)
    capacity = beam.shear_capacity()
    standing_m, fallen_m = beam.deflection_m(capacity * np.array([0.999, 1.001]))
    assert (standing_m < 0.02, fallen_m) == (True, np.inf)
    assert beam.load_at_deflection([standing_m, 1]) / capacity == pytest.approx([0.999, 1], rel=1e-6)
    assert replace(beam, dead_kn_per_m=200).deflection_m(-1) == np.inf


def test_finite_differences_hold_with_stirrups():
    steps = np.array([0, 1e-7, 1e-6, 1e-5])
    capacities = replace(TORONTO_B1, strength_mpa=22.6 * (1 + steps[:, None])).shear_capacity()
    elasticities = (capacities[1:] / capacities[0] - 1) / steps[1:]
    assert elasticities == pytest.approx(elasticities[1], abs=1e-5)
