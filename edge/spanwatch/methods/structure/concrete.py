"""Stress ranges in the steel of a concrete girder, after Carneiro (2021), section 5.3.

Units are MN, m and MPa. Any figure may be an array of samples, so that one set of formulas serves the
nominal section and the reliability analysis.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from spanwatch.base.arrays import Floats, Values
from spanwatch.methods.codes import nbr6118_2014
from spanwatch.methods.structure.cracked_section import CrackedSection, Plane

Steel = Literal["bars", "tendons", "stirrups"]
Inertia = Literal["at_crack", "effective", "cracked"]

_START_ABOVE_DEAD_LOAD = 0.05
"""How far above the dead load a cycle is taken to start, as a share of its range.

Its mean is not stored. Nearly every cycle starts from an empty bridge, and this covers those that do not.
"""


@dataclass(frozen=True)
class Reinforcement:
    """The bars or the tendons of a girder, as one layer."""

    area_m2: Values = 0.0
    depth_m: Values = 0.0
    """The depth of its centroid under the compressed face."""
    modulus_mpa: Values = 0.0
    diameter_m: float = 0.0
    """The diameter of the thickest bar, or a tendon's equivalent one."""
    thinnest_m: float = 0.0
    """The diameter of the thinnest bar."""


@dataclass(frozen=True, kw_only=True)
class Web:
    """The section at which the stirrups are checked."""

    stirrups_m2_per_m: Values
    """The area of all legs, for each metre of girder."""
    width_m: Values
    """The web's width, less the allowance for a duct."""
    enclosed_m2: Values
    """The area inside the centre line of the equivalent wall that carries torsion."""
    dead_shears_mn: tuple[Values, ...]
    dead_torque_mnm: Values = 0.0
    """The dead load's torque, which is positive if it turns as the traffic's does."""
    torque_per_shear_m: float = 0.0
    tendon_slope_rad: float = 0.0
    strut_deg: float = nbr6118_2014.MODEL_I_STRUT_DEG
    """The struts' angle. 45 is truss model I of NBR 6118, and less is model II."""


@dataclass(frozen=True, kw_only=True)
class Girder:
    """The cross-section of a reinforced or prestressed girder, with its dead load."""

    rectangles_m: tuple[tuple[Values, Values], ...]
    """The width and height of each part, from the compressed face on."""
    strength_mpa: Values
    modulus_mpa: Values
    bars: Reinforcement
    tendons: Reinforcement = Reinforcement()
    jacking_mpa: Values = 0.0
    loss_mpa: Values = 0.0
    dead_moments_mnm: tuple[Values, ...] = ()
    """The moments from the girder itself, from slab and barriers, and from the surfacing."""
    web: Web | None = None

    def flexure_mpa(self, steel: Steel, range_mnm: Values, largest_mnm: Values, inertia: Inertia) -> Values:
        """The stress range in bars or tendons, in a record with this largest range of moment.

        At a crack the stress grows ever faster with the moment, so the whole range is added to the dead load,
        even where part of it may lie below. With a fixed inertia, it follows Eqs. 5.2 to 5.5.
        """
        if inertia == "at_crack":
            start_mnm = np.clip(largest_mnm - range_mnm, 0, _START_ABOVE_DEAD_LOAD * range_mnm)
            low_mpa, high_mpa = (self.cracked_stress_mpa(steel, start_mnm + up) for up in (0, range_mnm))
            range_mpa = np.abs(high_mpa - low_mpa)
        else:
            layer = self.bars if steel == "bars" else self.tendons
            inertia_m4 = self.cracked_m4 if inertia == "cracked" else self.effective_m4(largest_mnm)
            range_mpa = (
                range_mnm
                * np.abs(layer.depth_m - self.neutral_axis_m)
                / inertia_m4
                * self._modular_ratio(layer)
            )
        return range_mpa * (self.bond_factor if steel == "bars" else 1)

    def effective_m4(self, largest_mnm: Values) -> Values:
        """Branson's effective inertia.

        The largest traffic moment cracks the girder, and softens it for all others.
        """
        uncracked = np.minimum(self.cracking_mnm / (sum(self.dead_moments_mnm) + largest_mnm), 1) ** 3
        return np.minimum(uncracked * self.gross_m4 + (1 - uncracked) * self.cracked_m4, self.gross_m4)

    def stirrups_mpa(self, low_mn: Values, high_mn: Values, concrete_mn: Values) -> Values:
        """The stirrups' stress range for traffic between two shears (Carneiro 2021, eqs. 5.6 to 5.14).

        Under fatigue the concrete keeps half of `concrete_mn`, the shear that it carries statically.
        """
        web, kept_mn = self._web, nbr6118_2014.CONCRETE_SHEAR_IN_FATIGUE * concrete_mn

        def in_stirrups(shear_mn: Values) -> Values:
            return np.sign(shear_mn) * np.maximum(np.abs(shear_mn) - kept_mn, 0)

        shear_mn = np.abs(
            in_stirrups(self._permanent_shear_mn + high_mn) - in_stirrups(self._permanent_shear_mn + low_mn)
        )
        dead_mnm, traffic_mnm = web.dead_torque_mnm, web.torque_per_shear_m * (high_mn - low_mn)
        reverses = dead_mnm * (dead_mnm + traffic_mnm) < 0
        torque_mnm = np.where(reverses, np.maximum(dead_mnm + traffic_mnm, -dead_mnm), traffic_mnm)
        flow_mn_per_m = shear_mn / (nbr6118_2014.LEVER_ARM * self.bars.depth_m) + torque_mnm / web.enclosed_m2
        return flow_mn_per_m / web.stirrups_m2_per_m * math.sqrt(math.tan(math.radians(web.strut_deg)))

    def concrete_shear_mn(self, largest_mn: Values, largest_mnm: Values, opening_mnm: Values) -> Values:
        """Vc, the shear that the concrete carries under the largest traffic shear and moment (NBR 6118).

        In truss model II it falls to zero as the shear nears that which crushes the struts. Prestress raises
        it by `opening_mnm`, the moment that opens a crack at midspan, over the largest total moment, and at
        most doubles it.
        """
        web, strength_mpa = self._web, self.strength_mpa
        area_m2 = web.width_m * self.bars.depth_m
        shear_mn = nbr6118_2014.concrete_shear_mn(strength_mpa, area_m2)
        if web.strut_deg < nbr6118_2014.MODEL_I_STRUT_DEG:
            crushing_mn = nbr6118_2014.crushing_shear_mn(strength_mpa, area_m2, web.strut_deg)
            acting_mn = np.abs(self._permanent_shear_mn + largest_mn)
            shear_mn = shear_mn * np.clip((crushing_mn - acting_mn) / (crushing_mn - shear_mn), 0, 1)
        if not np.any(self.prestress_mn):
            return shear_mn
        gain = 1 + opening_mnm / (sum(self.dead_moments_mnm) + largest_mnm)
        return shear_mn * np.minimum(gain, nbr6118_2014.MOST_PRESTRESS_GAIN)

    def nbr_6118_limit_mpa(self, steel: Steel, *, is_bent: bool) -> float:
        """The stress range that NBR 6118 allows in this steel."""
        if steel == "bars":
            return nbr6118_2014.bars_limit_mpa(1000 * self.bars.diameter_m, is_bent=is_bent)
        return (
            nbr6118_2014.STIRRUPS_LIMIT_MPA if steel == "stirrups" else nbr6118_2014.CURVED_TENDONS_LIMIT_MPA
        )

    def nbr_6118_range_mpa(self, steel: Steel, live: tuple[float, float], largest_knm: float) -> float:
        """The stress range that NBR 6118 checks, between the two extremes of a live load.

        `live` has the sizes of the adverse and the opposite extreme, in kN·m, or for stirrups in kN.
        """
        adverse, opposite = live[0] / 1000, live[1] / 1000
        if steel == "stirrups":
            concrete_mn = self.concrete_shear_mn(adverse, largest_knm / 1000, self.decompression_mnm)
            return float(self.stirrups_mpa(-opposite, adverse, concrete_mn))
        range_mpa = self.cracked_stress_mpa(steel, adverse) - self.cracked_stress_mpa(steel, -opposite)
        return float(abs(range_mpa) * self.bond_factor)

    def cracked_stress_mpa(self, steel: Steel, traffic_mnm: Values) -> Floats:
        """The steel's stress at a crack under the dead load and this moment, less any prestress in it."""
        layer = self.bars if steel == "bars" else self.tendons
        plane = self._at_a_crack.plane(sum(self.dead_moments_mnm) + traffic_mnm)
        return np.asarray(plane.at(layer.depth_m) * self._modular_ratio(layer))

    @property
    def prestress_mn(self) -> Values:
        """The tendons' force after losses."""
        return np.maximum(self.jacking_mpa - self.loss_mpa, 0) * self.tendons.area_m2

    @cached_property
    def area_m2(self) -> Values:
        return sum(b * h for b, h in self.rectangles_m)

    @cached_property
    def centroid_m(self) -> Values:
        """The depth of the gross section's centroid."""
        return sum(b * h * (top + h / 2) for b, h, top in self._stack) / self.area_m2

    @cached_property
    def gross_m4(self) -> Values:
        return sum(b * h * (h**2 / 12 + (top + h / 2 - self.centroid_m) ** 2) for b, h, top in self._stack)

    @cached_property
    def neutral_axis_m(self) -> Values:
        """The depth of the cracked section's neutral axis, in pure bending."""
        return -self._pure_bending.top_mpa / self._pure_bending.mpa_per_m

    @cached_property
    def cracked_m4(self) -> Values:
        """The cracked section's moment of inertia, in pure bending."""
        return 1 / self._pure_bending.mpa_per_m

    @cached_property
    def decompression_mnm(self) -> Values:
        """The moment that cancels the prestress at the bottom face."""
        eccentricity_m = self.tendons.depth_m - self.centroid_m
        return self.prestress_mn * (self._bottom_modulus_m3 / self.area_m2 + eccentricity_m)

    @cached_property
    def cracking_mnm(self) -> Values:
        """Mr, the moment that cracks the bottom face."""
        return (
            self.decompression_mnm
            + nbr6118_2014.cracking_stress_mpa(self.strength_mpa) * self._bottom_modulus_m3
        )

    @cached_property
    def bond_factor(self) -> Values:
        """ηs of NBR 6118, which raises the bars' stress because they bond better than tendons."""
        if not self.tendons.diameter_m:
            return 1.0
        ratio = self.tendons.area_m2 / self.bars.area_m2
        return nbr6118_2014.bond_factor(ratio, self.bars.thinnest_m, self.tendons.diameter_m)

    @cached_property
    def _stack(self) -> list[tuple[Values, Values, Values]]:
        """Each rectangle's width, height and depth of its top."""
        heights_m = [h for _, h in self.rectangles_m]
        return [(b, h, sum(heights_m[:i])) for i, (b, h) in enumerate(self.rectangles_m)]

    @property
    def _height_m(self) -> Values:
        return sum(h for _, h in self.rectangles_m)

    @property
    def _bottom_modulus_m3(self) -> Values:
        return self.gross_m4 / (self._height_m - self.centroid_m)

    @property
    def _web(self) -> Web:
        assert self.web
        return self.web

    @property
    def _permanent_shear_mn(self) -> Values:
        """The shear without traffic: the dead load's, less what the sloping tendons lift."""
        return sum(self._web.dead_shears_mn) - self.prestress_mn * math.sin(self._web.tendon_slope_rad)

    def _modular_ratio(self, layer: Reinforcement) -> Values:
        return layer.modulus_mpa / self.modulus_mpa

    @property
    def _layers(self) -> list[tuple[Values, Values, Values]]:
        return [
            (layer.area_m2, layer.depth_m, self._modular_ratio(layer)) for layer in (self.bars, self.tendons)
        ]

    @cached_property
    def _at_a_crack(self) -> CrackedSection:
        return CrackedSection(self.rectangles_m, self._layers, self.prestress_mn, self.tendons.depth_m)

    @cached_property
    def _pure_bending(self) -> Plane:
        """The plane of stress under a unit moment, without the prestress."""
        return CrackedSection(self.rectangles_m, self._layers).plane(1.0)


@dataclass(frozen=True)
class EmbeddedSteel:
    """One kind of steel in a girder, under a record whose largest effects are known."""

    girder: Girder
    steel: Steel
    inertia: Inertia
    largest_knm: Values
    largest_kn: Values
    opposite_share: float = 0.0
    """The largest share of a range of shear that may act against the dead load.

    A share of 0 may be worse, so the stress is the larger of the two.
    """

    def stress_mpa(self, ranges: Floats) -> Floats:
        """The steel's stress ranges, from ranges of moment in kN·m, or for stirrups of shear in kN."""
        girder, largest_mnm = self.girder, self.largest_knm / 1000
        if self.steel != "stirrups":
            return np.asarray(girder.flexure_mpa(self.steel, ranges / 1000, largest_mnm, self.inertia))
        concrete_mn = girder.concrete_shear_mn(self.largest_kn / 1000, largest_mnm, girder.cracking_mnm)
        upwards, straddling = (
            girder.stirrups_mpa(-share * ranges / 1000, (1 - share) * ranges / 1000, concrete_mn)
            for share in (0.0, self.opposite_share)
        )
        return np.asarray(np.maximum(upwards, straddling))

    def peak_mpa(self, peaks: Floats) -> Floats:
        """What each peak of its effect adds to the stress under the dead load."""
        starts_above_dead_load = self.steel != "stirrups" and self.inertia == "at_crack"
        return (replace(self, largest_knm=0.0) if starts_above_dead_load else self).stress_mpa(peaks)
