"""The table `[[heavy_vehicles]]`: loads that are too rare for a short record to show."""

from typing import Self

from pydantic import Field, model_validator

from spanwatch.base.errors import InputError
from spanwatch.config.table import Table, Text
from spanwatch.methods.reliability.extremes import NO_HEAVY_VEHICLES, HeavyClass


class HeavyVehicles(Table):
    """Each of these tables declares the [rare heavy vehicles](limit-states.md#heavy-vehicles) of one gauge or
    effect, such as permit loads and cranes."""

    source: Text
    """This is the name of the gauge or effect."""
    per_year: float = Field(ge=0, le=10_000)
    """This many cross in a year. With 0, you declare that there are none."""
    median: float | None = Field(default=None, ge=1e-6, le=1e9)
    """Half of them cause a larger peak than this, impact included. It is in MPa for a gauge, and otherwise in
    the effect's unit. Give it as a positive number, for the direction in which traffic moves the source
    most."""
    cov: float = Field(default=0.15, ge=0.01, le=1)
    """This is the coefficient of variation of their peaks, which are lognormal."""

    @model_validator(mode="after")
    def _has_a_size(self) -> Self:
        if self.per_year and self.median is None:
            raise InputError("give median, the peak that a typical one of them causes")
        if not self.per_year and (surplus := self.given("median", "cov")):
            raise InputError(f"per_year = 0 says that there are none: remove {surplus[0]}")
        return self

    @property
    def heavy_class(self) -> HeavyClass:
        return HeavyClass(self.per_year, self.median, self.cov) if self.median else NO_HEAVY_VEHICLES
