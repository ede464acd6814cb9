"""β of the steel in a concrete girder, after Carneiro (2021), section 5.4.2.

Failure is DM ≤ D: a Weibull Miner sum against the damage on the median curve, over Latin hypercube samples of
the section. The source fits a distribution to 50 samples of D, and its β then moves with the seed and the
fitted family. Here the samples are weighted in directly, and most are moved out to where failure comes from.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, lru_cache
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from spanwatch.base.arrays import Floats, Values
from spanwatch.methods.fatigue.curve import damage_by_slope
from spanwatch.methods.fatigue.histogram import Histogram
from spanwatch.methods.fatigue.reinforcement import Family
from spanwatch.methods.reliability.distributions import log_moments
from spanwatch.methods.reliability.fatigue import LimitState, Resistance
from spanwatch.methods.structure.concrete import EmbeddedSteel, Girder, Reinforcement

SAMPLES = 1024
SEED = 0

_SHIFTS = (0.0, 0.35, 0.7, 1.0)  # of the way to the likeliest failure, for a quarter of the samples each
_DEAD_LOADS = (1.03, 0.08), (1.05, 0.10), (1.10, 0.25)  # girder; slab and barriers; surfacing
_OTHER_VARIABLES = 16  # than the rectangles' sides
_GRID = np.append(0, 2 ** np.linspace(-6, 0, 145))  # shares of the largest range


class Sections(NamedTuple):
    """Samples of the section of some steel, as the cases of its fatigue limit state."""

    steel: EmbeddedSteel
    family: Family
    stress_factor: float
    """The factor for which the samples are drawn."""
    stress_cov: float
    largest: float
    """The largest range of the load effect that any histogram will have."""

    def limit_state(self, total: Histogram) -> LimitState:
        """The limit state. The cycles in `total` decide which of the tests' Miner sums applies."""
        stress_mpa = self.stress_factor * self.steel.stress_mpa(total.ranges)
        return LimitState(_samples(self)[1], miner_sum(self.family, stress_mpa, total.cycles))

    def damage(self, ranges: Floats, cycles: Floats, stress_factor: float) -> Floats:
        """Each sample's damage on the median curve, by these ranges of the load effect."""
        grid = _GRID * self.largest
        place = np.interp(ranges, grid, np.arange(len(grid)))
        lower = np.minimum(place.astype(np.int64), len(grid) - 2)
        above = cycles * (place - lower)
        on_grid = np.bincount(lower, cycles - above, len(grid)) + np.bincount(lower + 1, above, len(grid))
        # Not a matrix product, whose library would start threads.
        return np.asarray(np.einsum("sr,r->s", _damage_on_grid(self, stress_factor), on_grid))

    def damage_per_cycle(self, normals: Floats, ranges: Floats, stress_factor: float) -> Floats:
        """The damage by one cycle of each range, for each row of standard normal values."""
        sections, error = sampled(self.steel, self.stress_cov, normals)
        return 1 / self.family.median.cycles_to_failure(stress_factor * sections.stress_mpa(error * ranges))


def miner_sum(family: Family, stress_mpa: Floats, cycles: Floats) -> Resistance:
    """The distribution of Miner's sum at failure: each slope's tests, pooled by its share of the damage."""
    shares = damage_by_slope(family.median, stress_mpa, cycles)
    if not shares.any():
        shares[-1] = 1
    means, sds = np.array(family.miner_sums).T
    mean = float(np.average(means, weights=shares))
    return Resistance.weibull(mean, math.sqrt(np.average(sds**2 + (means - mean) ** 2, weights=shares)))


def sampled(steel: EmbeddedSteel, stress_cov: float, normals: Floats) -> tuple[EmbeddedSteel, Floats]:
    """A section for each row of standard normal values, and each one's error of the load effect."""
    columns = iter(normals.T[:, :, None])
    error = _lognormal(columns, 1.0, stress_cov)
    girder, largest_knm = _sampled_girder(steel.girder, columns), error * steel.largest_knm
    return replace(steel, girder=girder, largest_knm=largest_knm, largest_kn=error * steel.largest_kn), error


def variables(girder: Girder) -> int:
    """The number of random variables in a sample of this girder."""
    return _OTHER_VARIABLES + 2 * len(girder.rectangles_m)


@cache
def latin_hypercube(samples: int, dimensions: int) -> Floats:
    """Standard normal samples, one from each equally likely slice of each variable.

    The method is that of McKay, Beckman and Conover (1979).
    """
    rng = np.random.default_rng(SEED)
    slices = rng.permuted(np.tile(np.arange(samples), (dimensions, 1)), axis=1).T
    return np.asarray(
        np.vectorize(NormalDist().inv_cdf)((slices + rng.uniform(1e-9, 1, slices.shape)) / samples)
    )


@lru_cache(maxsize=64)
def _damage_on_grid(sections: Sections, stress_factor: float) -> Floats:
    """Each sample's damage by one cycle of each range of the grid."""
    return sections.damage_per_cycle(_samples(sections)[0], sections.largest * _GRID, stress_factor)


@lru_cache(maxsize=64)
def _samples(sections: Sections) -> tuple[Floats, Floats]:
    """Each sample's standard normal values, and its weight."""
    shape = 1 / Resistance.weibull(*sections.family.miner_sums[-1]).log_scale

    def log_failure(normals: Floats) -> Floats:
        """The logarithm of each section's chance to fail, but for a constant.

        A Weibull's lower tail is a power.
        """
        damage = sections.damage_per_cycle(normals, np.array([sections.largest]), sections.stress_factor)
        return shape * np.log(np.maximum(damage[:, 0], 1e-200))

    plain = latin_hypercube(SAMPLES // len(_SHIFTS), variables(sections.steel.girder))
    centres = np.outer(_SHIFTS, _likeliest_failure(log_failure, plain))
    normals = np.concatenate([plain * (-1) ** part + centre for part, centre in enumerate(centres)])
    # Each sample's real density over that of the mixture which it was drawn from (Veach and Guibas, 1995).
    weights = 1 / np.exp(np.einsum("sv,cv->sc", normals, centres) - (centres**2).sum(axis=1) / 2).sum(axis=1)
    return normals, weights / weights.max()


def _likeliest_failure(log_failure: Callable[[Floats], Floats], plain: Floats) -> Floats:
    """The point at which a section's density times its chance to fail is highest, by gradient ascent."""

    def best(candidates: Floats) -> Floats:
        return np.asarray(candidates[np.argmax(log_failure(candidates) - (candidates**2).sum(axis=1) / 2)])

    # Stirrups may carry nothing in most sections, so it starts from a wide search.
    point = best(np.concatenate([0 * plain[:1], plain, 3 * plain]))
    offsets, steps = 0.2 * np.eye(plain.shape[1]), np.append(0, 0.5 ** np.arange(7))[:, None]
    for _ in range(12):
        up, down = np.split(log_failure(np.concatenate([point + offsets, point - offsets])), 2)
        point = best(point + steps * np.clip((up - down) / 0.4 - point, -8, 8))
    return point


def _sampled_girder(girder: Girder, columns: Iterator[Floats]) -> Girder:
    """Samples of a girder, with the bias and coefficient of variation of Carneiro's Table 5.5."""

    def normal(bias: float, cov: float) -> Floats:
        return bias * np.maximum(1 + cov * next(columns), 0.05)

    def layer(nominal: Reinforcement) -> Reinforcement:
        return replace(
            nominal,
            area_m2=nominal.area_m2 * _lognormal(columns, 1.03, 0.01),
            depth_m=nominal.depth_m * normal(1.0, 0.04),
            modulus_mpa=nominal.modulus_mpa * normal(1.03, 0.02),
        )

    def dead(parts: tuple[Values, ...]) -> tuple[Values, ...]:
        return tuple(part * factor for part, factor in zip(parts, dead_factors, strict=False))

    dead_factors = [normal(*moments) for moments in _DEAD_LOADS]
    fck_mpa, web = girder.strength_mpa, girder.web
    strength = normal(np.interp(fck_mpa, (30, 40), (1.22, 1.16)), np.interp(fck_mpa, (30, 40), (0.15, 0.11)))
    return Girder(
        rectangles_m=tuple((b * normal(1.0, 0.04), h * normal(1.0, 0.025)) for b, h in girder.rectangles_m),
        strength_mpa=fck_mpa * strength,
        bars=layer(girder.bars),
        tendons=layer(girder.tendons),
        jacking_mpa=girder.jacking_mpa * normal(0.97, 0.08),
        loss_mpa=girder.loss_mpa * normal(1.05, 0.10),
        modulus_mpa=girder.modulus_mpa * normal(1.04, 0.04),
        dead_moments_mnm=dead(girder.dead_moments_mnm),
        web=web
        and replace(
            web,
            stirrups_m2_per_m=web.stirrups_m2_per_m * _lognormal(columns, 1.03, 0.01),
            width_m=web.width_m * normal(1.0, 0.04),
            dead_shears_mn=dead(web.dead_shears_mn),
            dead_torque_mnm=web.dead_torque_mnm * dead_factors[1],
        ),
    )


def _lognormal(columns: Iterator[Floats], bias: float, cov: float) -> Floats:
    mean, sd = log_moments(cov)
    return np.asarray(bias * np.exp(mean + sd * next(columns)))
