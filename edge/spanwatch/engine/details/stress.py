"""How a detail's stress and damage follow from the ranges of its source."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import get_args

from spanwatch import config
from spanwatch.base.arrays import Floats
from spanwatch.methods.codes import nbr6118_2014
from spanwatch.methods.fatigue.curve import SNCurve
from spanwatch.methods.fatigue.histogram import Histogram
from spanwatch.methods.fatigue.reinforcement import FAMILIES, Family
from spanwatch.methods.reliability import concrete
from spanwatch.methods.reliability.corrosion import Corroding
from spanwatch.methods.reliability.fatigue import LimitState, Scatter, lognormal_limit_state
from spanwatch.methods.structure.concrete import EmbeddedSteel, Inertia


@dataclass(frozen=True)
class DetailStressModel:
    """Turns a source's ranges into one detail's stress, damage and limit state."""

    detail: config.Detail
    steel: EmbeddedSteel | None = None
    """The steel of a detail in concrete. Any other detail's stress is in proportion to its source."""
    corroding: Corroding | None = None
    virtual_share: float = 0.0
    """The share of the damage that a virtual gauge has given."""
    own_stress_cov: float | None = None
    """The stress's uncertainty where a virtual gauge decides it, in place of the detail's."""

    @property
    def stress_cov(self) -> float:
        return self.detail.stress_cov if self.own_stress_cov is None else self.own_stress_cov

    def later(self, years: float) -> "DetailStressModel":
        """This model with `years` more of corrosion."""
        return replace(self, corroding=self.corroding and self.corroding.later(years))

    def stress_mpa(self, ranges: Floats) -> Floats:
        """The detail's stress ranges, from ranges in the source's unit."""
        if self.steel:
            return self.detail.stress_factor * self.steel.stress_mpa(ranges)
        return self._mpa_per_unit * ranges

    def peak_mpa(self, peaks: Floats) -> Floats:
        """What each peak of the source adds to the stress at rest."""
        return (
            self.detail.stress_factor * self.steel.peak_mpa(peaks) if self.steel else self.stress_mpa(peaks)
        )

    def damage(self, histogram: Histogram) -> tuple[float, float]:
        """Miner's sum on the design curve, with and without its cut-off."""
        stress_mpa, cycles = self._pitting * self.stress_mpa(histogram.ranges), histogram.cycles
        curve = self.curve
        damage = curve.damage(stress_mpa, cycles)
        return damage, self.detail.uncut_curve.damage(stress_mpa, cycles) if curve.cutoff_cycles else damage

    def limit_state(self, rate_cov: float, total: Histogram, forecast: Histogram) -> LimitState:
        """The limit state that gives β for the cycles in these two histograms."""
        detail, spread = self.detail, self.detail.uncertainty
        if self.steel:
            factor, cov = detail.stress_factor, detail.stress_cov
            return concrete.limit_state(self.steel, self._family, factor, cov, rate_cov, total)
        scatter = Scatter(
            spread.miner_cov, spread.log10_life_sd, self.stress_cov, rate_cov, spread.degrees_of_freedom
        )
        return lognormal_limit_state(
            self.curve, self._pitting * self._mpa_per_unit, scatter, [total, forecast]
        )

    def alternatives(self) -> dict[str, "DetailStressModel"]:
        """For a detail in concrete, a model for each assumption whose result is shown beside the others."""
        if not (steel := self.steel):
            return {}
        if steel.steel == "stirrups":
            fcd_mpa = steel.girder.strength_mpa / nbr6118_2014.CONCRETE_PARTIAL_FACTOR
            weaker = replace(steel.girder, strength_mpa=fcd_mpa)
            steels = {"fck": steel, "fcd": replace(steel, girder=weaker)}
        else:
            steels = {inertia: replace(steel, inertia=inertia) for inertia in get_args(Inertia)}
        return {name: DetailStressModel(self.detail, other) for name, other in steels.items()}

    @property
    def curve(self) -> SNCurve:
        """The design S-N curve, after any corrosion and any reduction for thick bars."""
        if self.corroding:
            return self.corroding.curve(self.detail.sn_curve)
        return self._family.characteristic if self.steel else self.detail.sn_curve

    @property
    def _mpa_per_unit(self) -> float:
        return self.detail.mpa_per_unit * (self.corroding.section_factor if self.corroding else 1)

    @property
    def _pitting(self) -> float:
        return self.corroding.pitting_factor if self.corroding else 1.0

    @cached_property
    def _family(self) -> Family:
        assert self.steel
        family = FAMILIES[self.detail.sn_curve.name]
        return (
            family.for_bars_of(1000 * self.steel.girder.bars.diameter_m)
            if self.steel.steel == "bars"
            else family
        )
