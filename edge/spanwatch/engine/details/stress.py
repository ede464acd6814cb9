"""How a detail's stress and damage follow from the ranges of its source."""

import math
from dataclasses import dataclass, replace
from typing import get_args

from spanwatch import config
from spanwatch.base.arrays import Floats
from spanwatch.methods.codes import nbr6118_2014
from spanwatch.methods.fatigue.curve import SNCurve, scaled_damage
from spanwatch.methods.fatigue.histogram import Histogram
from spanwatch.methods.fatigue.reinforcement import FAMILIES, Family
from spanwatch.methods.reliability.concrete import Sections
from spanwatch.methods.reliability.corrosion import Corroding
from spanwatch.methods.reliability.fatigue import LimitState, steel_limit_state, stress_errors
from spanwatch.methods.structure.concrete import EmbeddedSteel, Inertia


@dataclass(frozen=True)
class DetailStressModel:
    """Turns a source's ranges into one detail's stress and damage, as the detail is at one time."""

    detail: config.Detail
    stress_factor: float
    steel: EmbeddedSteel | None = None
    """The steel of a detail in concrete. Any other detail's stress is in proportion to its source."""
    corroding: Corroding | None = None
    load_factor: float = 1.0
    """The factor on the source's ranges, such as an era's."""
    virtual_share: float = 0.0
    """The share of the damage that a virtual gauge has given."""
    own_stress_cov: float | None = None
    """The uncertainty of the source's stress where a virtual gauge decides it, in place of the detail's."""

    @property
    def stress_cov(self) -> float:
        """The uncertainty of the stress: that of the source's, and that of the stress factor."""
        source = self.detail.stress_cov if self.own_stress_cov is None else self.own_stress_cov
        factor = self.detail.concentration_cov(self.stress_factor)
        return math.hypot(source, factor, source * factor)

    @property
    def is_corroded(self) -> bool:
        return bool(self.corroding and self.corroding.loss_mm)

    def stress_mpa(self, ranges: Floats) -> Floats:
        """The detail's stress ranges, from ranges in the source's unit."""
        if self.steel:
            return self.stress_factor * self.steel.stress_mpa(self.load_factor * ranges)
        section_factor = self.corroding.section_factor if self.corroding else 1
        return self.detail.mpa_per_unit(self.stress_factor) * section_factor * self.load_factor * ranges

    def pitted_mpa(self, ranges: Floats) -> Floats:
        """The stress ranges as they enter the S-N curve, with the effect of any pits."""
        return self.stress_mpa(ranges) * (self.corroding.pitting_factor if self.corroding else 1)

    def peak_mpa(self, peaks: Floats, stress_factors: Floats) -> Floats:
        """What each peak of the source adds to the stress at rest, with the stress factor of its time."""
        return stress_factors * (
            self.steel.peak_mpa(peaks) if self.steel else self.detail.mpa_per_unit(1) * peaks
        )

    def damage(self, histogram: Histogram) -> tuple[float, float]:
        """Miner's sum on the design curve, with and without its cut-off."""
        stress_mpa, cycles, curve = self.pitted_mpa(histogram.ranges), histogram.cycles, self.curve
        damage = curve.damage(stress_mpa, cycles)
        return damage, self.uncut_curve.damage(stress_mpa, cycles) if curve.cutoff_cycles else damage

    def limit_state(self, total: Histogram, largest: float) -> LimitState:
        """The limit state that gives β. No range of the source is to be larger than `largest`."""
        if self.steel:
            return self._sections(largest).limit_state(total)
        spread = self.detail.uncertainty
        return steel_limit_state(spread.miner_cov, spread.log10_life_sd, spread.degrees_of_freedom)

    def damage_by_case(self, histogram: Histogram, largest: float) -> Floats:
        """The damage in each case of its limit state. It has no cut-off, as that ends with the limit."""
        ranges, cycles = histogram.ranges, histogram.cycles
        if self.steel:
            return self._sections(largest).damage(self.load_factor * ranges, cycles, self.stress_factor)
        return scaled_damage(
            self.uncut_curve, self.pitted_mpa(ranges), cycles, stress_errors(self.stress_cov)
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
        return {name: replace(self, steel=other) for name, other in steels.items()}

    @property
    def curve(self) -> SNCurve:
        """The design S-N curve, after any corrosion and any reduction for thick bars."""
        if self.is_corroded:
            return self.detail.corroded_curve
        return self._family.characteristic if self.steel else self.detail.sn_curve

    @property
    def uncut_curve(self) -> SNCurve:
        return self.detail.uncut_curve if (curve := self.curve).cutoff_cycles else curve

    @property
    def limit_mpa(self) -> float | None:
        """The range under which the curve gives an endless life: its threshold, or else its cut-off."""
        return self.curve.threshold_mpa or self.curve.cutoff_mpa or None

    def _sections(self, largest: float) -> Sections:
        assert self.steel
        first = replace(self, stress_factor=self.detail.stress_factor)
        return Sections(self.steel, self._family, first.stress_factor, first.stress_cov, largest or 1.0)

    @property
    def _family(self) -> Family:
        assert self.steel
        family = FAMILIES[self.detail.sn_curve.name]
        return (
            family.for_bars_of(1000 * self.steel.girder.bars.diameter_m)
            if self.steel.steel == "bars"
            else family
        )
