"""The weigh-in-motion scale and the lanes."""

from functools import cached_property
from typing import Any, Literal

from pydantic import Field, field_validator

from spanwatch.base.errors import InputError, suggestion
from spanwatch.config.table import Table, Text
from spanwatch.methods.traffic.groups import LegalLimits
from spanwatch.methods.traffic.screening import PROFILES, Limits

WIM = "wim"
"""The scale's name in alerts, commands and the database."""


class Legal(Table):
    """A vehicle past one of these raises `overload`. Include any tolerance that the law allows."""

    gross_kn: float | None = Field(default=None, gt=0)
    """The whole vehicle."""
    axle_kn: float | None = Field(default=None, gt=0)
    """Any one axle."""
    tandem_kn: float | None = Field(default=None, gt=0)
    """A group of two axles."""
    tridem_kn: float | None = Field(default=None, gt=0)
    """A group of three."""


class Wim(Table):
    """How the records of a weigh-in-motion scale are screened and watched."""

    rules: Literal["default", "published", "none"] = "default"
    """The [screening](traffic.md#screening) profile."""
    limits: dict[str, float | bool] = Field(default={})
    """Changes to that profile, such as `{ max_axle_kn = 400, max_gross_kn = false }`."""
    legal: Legal = Legal()
    """The legal limits."""
    group_spacing_m: float = Field(default=2.4, gt=0, le=10)
    """Axles at most this far apart are a group."""
    max_quiet_s: float | None = Field(default=None, gt=0, le=31 * 86400)
    """A longer time without a record is a gap. Without it, the traffic so far decides."""
    steering_kn: float | None = Field(default=None, gt=0)
    """The true mean front axle of trucks with five or more axles. Without it, each lane's first day's."""
    max_drift: float = Field(default=0.05, gt=0, le=1)
    """A day's mean that differs from that by a larger fraction is a sensor fault."""
    clock_offset_s: float = Field(default=0.0, ge=-1e5, le=1e5)
    """How far the gauges' clock is ahead of the scale's. To within 30 s is enough: the rest is learnt."""
    baseline_trucks: int = Field(default=500, ge=100, le=1_000_000)
    """So many paired trucks of each lane make the commissioning baseline."""
    time_format: Text | None = None
    """A `strptime` format for the times in CSV files of vehicles. Without it, that of `[log]`."""

    @field_validator("limits", mode="before")
    @classmethod
    def check_limits(cls, limits: Any) -> Any:
        for name, limit in limits.items() if isinstance(limits, dict) else ():
            if name not in vars(Limits()):
                raise InputError(f"there is no limit {name!r}. {suggestion(name, vars(Limits()))}")
            if limit is not False and not (type(limit) in (int, float) and 0 <= limit < 1e9):
                raise InputError(f"{name}: give a number from 0 up, or false to turn its rule off")
        return limits

    @cached_property
    def screening_limits(self) -> Limits:
        changes = {name: None if limit is False else limit for name, limit in self.limits.items()}
        return PROFILES[self.rules].changed(changes)

    @cached_property
    def legal_limits(self) -> LegalLimits:
        return LegalLimits(**self.legal.model_dump())


class Lane(Table):
    """A lane of the scale, and where it lies on the bridge."""

    name: int | Text
    """The `lane` of its records."""
    direction: int | Text | None = None
    """Their `direction`, if lanes are numbered afresh in each."""
    reverse: bool = False
    """Its traffic comes from the far end of the influence lines. See [lanes](structure.md#lanes)."""
    offset_m: float | None = Field(default=None, ge=-100, le=100)
    """From the middle of the roadway to the middle of the lane. Needed with `[deck]` and `[bridge]`."""
    distance_m: float = Field(default=0.0, ge=-500, le=500)
    """For calibration: from the scale to the bridge. Negative if this lane is weighed afterwards."""
