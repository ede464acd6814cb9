"""The table `[[section]]`: a concrete girder and its steel."""

import math
from typing import Annotated, Self

from pydantic import Field, model_validator

from spanwatch.base.errors import InputError
from spanwatch.config.table import Table, Text
from spanwatch.methods.codes import nbr6118_2014
from spanwatch.methods.structure.concrete import Girder, Reinforcement, Steel, Web
from spanwatch.methods.structure.deck import Torques, torsion_constant_m4

_Length = Annotated[float, Field(ge=0.01, le=50)]
_Area = Annotated[float, Field(ge=0.1, le=1e4)]
_Modulus = Annotated[float, Field(ge=1e4, le=3e5)]
_Parts = Annotated[list[Annotated[float, Field(ge=0, le=1e7)]], Field(min_length=3, max_length=3)]
_Diameter = Annotated[float, Field(ge=4, le=50)]
_Diameters = Annotated[list[_Diameter], Field(min_length=1, max_length=10)]
_WALL_M = 0.105
_UNKNOWN_TORQUES = Torques(0.0, 0.6)  # above what Fauchart's method gives on usual decks of 10 to 40 m


class Bars(Table):
    """This table describes the straight, longitudinal bars in tension."""

    area_cm2: _Area
    """All the bars together have this area."""
    depth_m: _Length
    """The bars' centroid is this far from the compressed face."""
    diameter_mm: _Diameter | _Diameters = Field(default=[10.0, 40.0])
    """Give the bars' diameter, or a list if they differ. The thickest sets the curve, and the thinnest the
    bond beside tendons."""
    modulus_mpa: _Modulus | None = None
    """This is the bars' Young's modulus. The default is 210,000 where the bars are rated, and 195,000 where
    the tendons are."""

    def layer(self, *, is_rated: bool) -> Reinforcement:
        """The bars as one layer. Stiff steel takes more stress, so an unknown modulus is high if rated."""
        sizes_mm = self.diameter_mm if isinstance(self.diameter_mm, list) else [self.diameter_mm]
        modulus_mpa = self.modulus_mpa or (210000.0 if is_rated else 195000.0)
        return Reinforcement(
            self.area_cm2 / 1e4, self.depth_m, modulus_mpa, max(sizes_mm) / 1000, min(sizes_mm) / 1000
        )


class Tendons(Table):
    """This table describes tendons of bonded, post-tensioned strand."""

    area_cm2: _Area
    """All the tendons together have this area."""
    count: int = Field(ge=1, le=1000)
    """This many tendons share `area_cm2`."""
    depth_m: _Length
    """The tendons' centroid is this far from the compressed face."""
    jacking_mpa: float = Field(ge=100, le=2000)
    """The tendons have this stress before any loss."""
    loss: float = Field(default=0.35, ge=0, le=0.9)
    """This fraction of `jacking_mpa` is lost to friction, shrinkage, creep and relaxation."""
    slope_deg: float = Field(default=0.0, ge=0, le=45)
    """The tendons have this mean slope where the stirrups are checked."""
    modulus_mpa: _Modulus | None = None
    """This is the tendons' Young's modulus. The default is 205,000 where the tendons are rated, and 185,000
    where the bars are."""

    def layer(self, *, is_rated: bool) -> Reinforcement:
        """The tendons as one layer, whose unknown modulus is high if they are rated, and else low."""
        area_m2 = self.area_cm2 / 1e4
        diameter_m = nbr6118_2014.tendon_diameter_m(area_m2 / self.count)
        modulus_mpa = self.modulus_mpa or (205000.0 if is_rated else 185000.0)
        return Reinforcement(area_m2, self.depth_m, modulus_mpa, diameter_m)


class Stirrups(Table):
    """This table describes the web and its stirrups at the place of the `shear` effect."""

    area_cm2_per_m: _Area
    """All the stirrups' legs together have this area in a metre of girder."""
    web_m: _Length
    """The web is this wide."""
    dead_shears_kn: _Parts
    """Give three shears: from the girder itself, from slab and barriers, and from the surfacing."""
    duct_m: float | None = Field(default=None, ge=0, le=1)
    """A tendon's duct in the web has this diameter. The default is half the web if there are tendons."""
    strut_deg: float | None = Field(default=None, ge=30, le=45)
    """The struts lie at this angle: 45 is truss model I of NBR 6118, and less is model II. The default is
    model II at its steepest."""
    enclosed_m2: float | None = Field(default=None, ge=0.001, le=1000)
    """This is the enclosed area Ae for torsion. The default is the web's rectangle inside the thickest wall
    of NBR 6118."""
    dead_torque_knm: float = Field(default=0.0, ge=-1e6, le=1e6)
    """The dead load causes this torque. It is positive if it turns as the traffic's does."""
    torque_per_shear_m: float | None = Field(default=None, ge=0, le=20)
    """This is the traffic's torque divided by its shear. The default is [an
    estimate](structure.md#stirrups)."""


class Section(Table):
    """Each of these tables describes a reinforced or prestressed girder, with its part of the slab."""

    name: Text
    """Details refer to the section by this name."""
    moment: Text
    """The effect of this name bends the girder at midspan."""
    shear: Text | None = None
    """The stirrups carry the effect of this name."""
    rectangles_m: list[Annotated[list[_Length], Field(min_length=2, max_length=2)]] = Field(
        min_length=1, max_length=10
    )
    """The cross-section is made of these rectangles. Give each one's width and height, from the compressed
    face on."""
    fck_mpa: float = Field(ge=10, le=50)
    """This is the concrete's characteristic strength."""
    modulus_mpa: float | None = Field(default=None, ge=1e4, le=6e4)
    """This is the concrete's secant modulus. The default is that of NBR 6118 for sandstone, the softest
    aggregate."""
    dead_moments_knm: _Parts
    """Give three moments: from the girder itself, from slab and barriers, and from the surfacing."""
    bars: Bars
    """Give the girder's [bars](#a-sections-bars) as a table."""
    tendons: Tendons | None = None
    """Give its [tendons](#a-sections-tendons) as a table, if the girder is prestressed."""
    stirrups: Stirrups | None = None
    """Give its [stirrups](#a-sections-stirrups) as a table, if they are rated."""

    @model_validator(mode="after")
    def _settings_agree(self) -> Self:
        for name, layer in (("bars", self.bars), ("tendons", self.tendons)):
            if layer and not self._height_m / 2 < layer.depth_m < self._height_m:
                raise InputError(
                    f"{name}, depth_m: the section is {self._height_m:g} m deep, and its steel must lie in "
                    "the half that is in tension. Measure from the compressed face"
                )
        if not any(self.dead_moments_knm):
            raise InputError("dead_moments_knm: give them, since they decide how far the girder is cracked")
        if (self.stirrups is None) != (self.shear is None):
            raise InputError("stirrups and shear go together: give both or neither")
        if self.stirrups and (self.stirrups.duct_m or 0) >= self.stirrups.web_m:
            raise InputError("stirrups, duct_m: the duct must be narrower than the web")
        return self

    def girder(self, rated: Steel = "bars", torques: Torques | None = None) -> Girder:
        """The girder's model, with cautious defaults for the `rated` steel. `torques` are the deck's."""
        tendons = self.tendons
        return Girder(
            rectangles_m=tuple((width_m, height_m) for width_m, height_m in self.rectangles_m),
            strength_mpa=self.fck_mpa,
            modulus_mpa=self.modulus_mpa or nbr6118_2014.secant_modulus_mpa(self.fck_mpa),
            bars=self.bars.layer(is_rated=rated == "bars"),
            tendons=tendons.layer(is_rated=rated == "tendons") if tendons else Reinforcement(),
            jacking_mpa=tendons.jacking_mpa if tendons else 0.0,
            loss_mpa=tendons.jacking_mpa * tendons.loss if tendons else 0.0,
            dead_moments_mnm=tuple(part / 1000 for part in self.dead_moments_knm),
            web=self._web(self.stirrups, torques or _UNKNOWN_TORQUES) if self.stirrups else None,
        )

    @property
    def _height_m(self) -> float:
        return sum(height_m for _, height_m in self.rectangles_m)

    def _web(self, stirrups: Stirrups, torques: Torques) -> Web:
        width_m, height_m = stirrups.web_m, self._height_m
        duct_m, torque_m = stirrups.duct_m, stirrups.torque_per_shear_m
        if duct_m is None:
            duct_m = width_m / 2 if self.tendons else 0.0
        if torque_m is None:
            # A far lane twists the girder most, but slab and flanges carry their share of that.
            web_share = torsion_constant_m4([[width_m, height_m]]) / torsion_constant_m4(self.rectangles_m)
            torque_m = max(torques.worst_lane_m, min(web_share, 1) * torques.any_lane_m)
        thickest_m = nbr6118_2014.thickest_torsion_wall_m(width_m, height_m)
        wall_m = min(max(_WALL_M, thickest_m), width_m / 2, height_m / 2)
        return Web(
            stirrups_m2_per_m=stirrups.area_cm2_per_m / 1e4,
            width_m=width_m - (duct_m / 2 if duct_m > width_m / 8 else 0),
            enclosed_m2=stirrups.enclosed_m2 or (width_m - wall_m) * (height_m - wall_m),
            dead_shears_mn=tuple(part / 1000 for part in stirrups.dead_shears_kn),
            dead_torque_mnm=stirrups.dead_torque_knm / 1000,
            torque_per_shear_m=torque_m,
            tendon_slope_rad=math.radians(self.tendons.slope_deg) if self.tendons else 0.0,
            strut_deg=stirrups.strut_deg or math.nextafter(45, 0),
        )
