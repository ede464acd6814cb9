"""The file of `spanwatch life`."""

from functools import cached_property
from typing import Literal, Self

from pydantic import Field, model_validator

from spanwatch.base.errors import InputError
from spanwatch.config.bridge import Bridge
from spanwatch.config.detail import WEIGHED_COV, Curve, Freedom, Uncertainty, curve_of
from spanwatch.config.station import Growth
from spanwatch.config.table import Table
from spanwatch.methods.codes.aashto_lrfd import SHARE_OF_TRUCKS
from spanwatch.methods.fatigue.curve import SNCurve

_MOST_OVER_DESIGN = 25


class Traffic(Table):
    """This table gives the traffic in the bridge's first year, in one direction."""

    adtt: float | None = Field(default=None, ge=0.001, le=1e6)
    """This many trucks cross in a day."""
    adt: float | None = Field(default=None, ge=0.01, le=1e7)
    """In place of `adtt`, give the number of all vehicles in a day."""
    road: Literal["rural-interstate", "urban-interstate", "other-rural", "other-urban"] | None = None
    """With `adt`, give the class of road. In the order of the choices, trucks are 20, 15, 15 and 10 % of its
    traffic."""
    growth: Growth = 0.0
    """Traffic grows by this fraction a year. A high value is the cautious one."""

    @model_validator(mode="after")
    def _settings_agree(self) -> Self:
        if self.given("adtt", "adt", "road") not in (["adtt"], ["adt", "road"]):
            raise InputError(f"give adtt alone, or adt with a road: {', '.join(SHARE_OF_TRUCKS)}")
        return self

    @property
    def trucks_per_day(self) -> float:
        return self.adtt or (self.adt or 0) * SHARE_OF_TRUCKS[self.road or ""]


class LifeScatter(Table):
    """This table is the `uncertainty` of life's detail, as `spanwatch fit-sn` prints it."""

    log10_life_sd: float = Field(default=Uncertainty.model_fields["log10_life_sd"].default, ge=0, le=1)
    """This is the standard deviation of log10 of the life in the S-N tests. The design curve lies two of
    these under the median."""
    degrees_of_freedom: Freedom | None = None
    """Give the degrees of freedom of `log10_life_sd` if it is from few tests."""


class Weld(Table):
    """This table describes the detail at midspan, where the web meets the bottom flange."""

    curve: str | Curve
    """Name the S-N curve, such as "aashto-lrfd/B", or give a table with your own."""
    uncertainty: LifeScatter | None = None
    """Give the curve's own scatter as a table. The default is that of a station's details."""
    target_beta: float = Field(default=2.3, gt=0, le=8)
    """The life ends when β falls below this."""
    mean_constant_mpa3: float | None = Field(default=None, ge=1e9, le=1e16)
    """This is the mean of A in N = A / S³. Without it, the scatter is a station's default."""
    constant_cov: float | None = Field(default=None, ge=0, le=2)
    """This is the coefficient of variation of A. It goes with `mean_constant_mpa3`."""
    stress_cov: float = Field(default=WEIGHED_COV, ge=0, le=0.5)
    """This is the coefficient of variation of the stress range."""
    stress_range_mpa: float | None = Field(default=None, ge=0.01, le=1000)
    """One truck causes this stress range on the new bridge, with impact. It takes the place of the
    surrogate's."""

    @model_validator(mode="after")
    def _settings_agree(self) -> Self:
        if len(self.given("mean_constant_mpa3", "constant_cov")) == 1:
            raise InputError("mean_constant_mpa3 and constant_cov go together: give both or neither")
        if self.uncertainty and self.mean_constant_mpa3:
            raise InputError("constant_cov is the scatter of the life already: remove uncertainty")
        if self.sn_curve.slopes[0] != 3 and self.mean_constant_mpa3:
            raise InputError("mean_constant_mpa3 is for a curve of slope 3: remove it")
        if self.mean_over_design > _MOST_OVER_DESIGN:
            raise InputError(
                f"mean_constant_mpa3 is {self.mean_over_design:.0f} times the design constant of "
                f"{self.sn_curve.name}, so it is that of another detail. Correct or remove it"
            )
        return self

    @property
    def mean_over_design(self) -> float:
        """The stated mean of A divided by the design curve's A, or 0 if none is stated."""
        return (self.mean_constant_mpa3 or 0) / (self.sn_curve.cycles * self.sn_curve.range_mpa**3)

    @cached_property
    def sn_curve(self) -> SNCurve:
        return curve_of(self.curve)


class Life(Table):
    """The whole file of `spanwatch life`: a bridge without sensors, its traffic and its detail."""

    bridge: Bridge
    traffic: Traffic
    detail: Weld

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        for key, example in (("lanes", "2"), ("environment", '"rural", "urban", "industrial" or "marine"')):
            if not self.bridge.given(key):
                raise InputError(f"[bridge], {key}: this is required: add it, such as {example}")
        return self
