"""A concrete girder and its steel."""

import math
from typing import Annotated, Self

from pydantic import Field, model_validator

from spanwatch.errors import InputError
from spanwatch.station.config.table import Table, Text
from spanwatch.structure.concrete import Girder, Reinforcement, Web, secant_modulus_mpa

_Length = Annotated[float, Field(ge=0.01, le=50)]
_Area = Annotated[float, Field(ge=0.1, le=1e4)]
_Modulus = Annotated[float, Field(ge=1e4, le=3e5)]
_Parts = Annotated[list[Annotated[float, Field(ge=0, le=1e7)]], Field(min_length=3, max_length=3)]
_WALL_M = 0.105


class Bars(Table):
    """The longitudinal bars in tension."""

    area_cm2: _Area
    """Of all of them."""
    depth_m: _Length
    """Of their centroid, from the compressed face."""
    diameter_mm: float = Field(default=16.0, ge=4, le=50)
    """Of the smallest. Over 16 mm, it lowers the curve."""
    modulus_mpa: _Modulus = 210000.0
    """Young's modulus."""


class Tendons(Table):
    """Bonded, post-tensioned strand."""

    area_cm2: _Area
    """Of all of them."""
    count: int = Field(ge=1, le=1000)
    """How many tendons share that area."""
    depth_m: _Length
    """Of their centroid, from the compressed face."""
    jacking_mpa: float = Field(ge=100, le=2000)
    """Their stress before any loss."""
    loss: float = Field(default=0.25, ge=0, le=0.9)
    """The fraction of that which is lost."""
    slope_deg: float = Field(default=0.0, ge=0, le=45)
    """Their mean slope where the stirrups are checked."""
    modulus_mpa: _Modulus = 200000.0
    """Young's modulus."""


class Stirrups(Table):
    """The web at the section of the `shear` effect."""

    area_cm2_per_m: _Area
    """Of all legs."""
    web_m: _Length
    """The web's width."""
    dead_shears_kn: _Parts
    """From the girder itself, from slab and barriers, and from the surfacing."""
    duct_m: float = Field(default=0.0, ge=0, le=1)
    """The diameter of a tendon's duct in the web."""
    strut_deg: float = Field(default=45.0, ge=30, le=45)
    """45 is truss model I of NBR 6118, and less is model II."""
    enclosed_m2: float | None = Field(default=None, ge=0.001, le=1000)
    """Ae, for torsion. Without it, the web's rectangle inside a wall 0.105 m thick."""
    dead_torque_knm: float = Field(default=0.0, ge=-1e6, le=1e6)
    """Positive if it turns as the traffic's does."""
    torque_per_shear_m: float | None = Field(default=None, ge=0, le=20)
    """The traffic's torque over its shear. Without it, from Fauchart's method, or else 0."""


class Section(Table):
    """A reinforced or prestressed girder, with its part of the slab."""

    name: Text
    """Its name in details."""
    moment: Text
    """The effect that bends it at midspan."""
    shear: Text | None = None
    """The effect that its stirrups carry."""
    rectangles_m: list[Annotated[list[_Length], Field(min_length=2, max_length=2)]] = Field(
        min_length=1, max_length=10
    )
    """Each one's width and height, from the compressed face on."""
    fck_mpa: float = Field(ge=10, le=50)
    """The concrete's characteristic strength."""
    modulus_mpa: float | None = Field(default=None, ge=1e4, le=6e4)
    """Its secant modulus. Without it, that of NBR 6118 for granite aggregate."""
    dead_moments_knm: _Parts
    """From the girder itself, from slab and barriers, and from the surfacing."""
    bars: Bars
    """Its bars."""
    tendons: Tendons | None = None
    """Its tendons, if it is prestressed."""
    stirrups: Stirrups | None = None
    """Its stirrups, if they are rated."""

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
        if self.stirrups and self.stirrups.duct_m >= self.stirrups.web_m:
            raise InputError("stirrups, duct_m: the duct must be narrower than the web")
        return self

    def girder(self, torque_per_shear_m: float = 0.0) -> Girder:
        """The torque is the deck's, which the stirrups' own key overrides."""
        bars, tendons = self.bars, self.tendons
        strand = Reinforcement()
        if tendons:
            area_m2 = tendons.area_cm2 / 1e4
            diameter_m = 1.6 * math.sqrt(area_m2 / tendons.count)  # NBR 6118's equivalent one
            strand = Reinforcement(area_m2, tendons.depth_m, tendons.modulus_mpa, diameter_m)
        return Girder(
            rectangles_m=tuple((width_m, height_m) for width_m, height_m in self.rectangles_m),
            strength_mpa=self.fck_mpa,
            modulus_mpa=self.modulus_mpa or secant_modulus_mpa(self.fck_mpa),
            bars=Reinforcement(bars.area_cm2 / 1e4, bars.depth_m, bars.modulus_mpa, bars.diameter_mm / 1000),
            tendons=strand,
            jacking_mpa=tendons.jacking_mpa if tendons else 0.0,
            loss_mpa=tendons.jacking_mpa * tendons.loss if tendons else 0.0,
            dead_moments_mnm=tuple(part / 1000 for part in self.dead_moments_knm),
            web=self._web(self.stirrups, torque_per_shear_m) if self.stirrups else None,
        )

    @property
    def _height_m(self) -> float:
        return sum(height_m for _, height_m in self.rectangles_m)

    def _web(self, stirrups: Stirrups, torque_per_shear_m: float) -> Web:
        width_m, given_torque_m = stirrups.web_m, stirrups.torque_per_shear_m
        wall_m = min(_WALL_M, width_m / 2, self._height_m / 2)
        return Web(
            stirrups_m2_per_m=stirrups.area_cm2_per_m / 1e4,
            width_m=width_m - (stirrups.duct_m / 2 if stirrups.duct_m > width_m / 8 else 0),
            enclosed_m2=stirrups.enclosed_m2 or (width_m - wall_m) * (self._height_m - wall_m),
            dead_shears_mn=tuple(part / 1000 for part in stirrups.dead_shears_kn),
            dead_torque_mnm=stirrups.dead_torque_knm / 1000,
            torque_per_shear_m=torque_per_shear_m if given_torque_m is None else given_torque_m,
            tendon_slope_rad=math.radians(self.tendons.slope_deg) if self.tendons else 0.0,
            strut_deg=stirrups.strut_deg,
        )
