"""The tables `[wim]` and `[[lane]]`: the weigh-in-motion scale and its lanes."""

from functools import cached_property
from typing import Any, Literal

from pydantic import Field, field_validator

from spanwatch.base.errors import InputError, suggestion
from spanwatch.config.table import Table, Text
from spanwatch.methods.traffic.groups import USUAL_GROUP_SPACING_M, LegalLimits
from spanwatch.methods.traffic.screening import PROFILES, Limits

WIM = "wim"
"""The scale's name in alerts, commands and the database."""


class Legal(Table):
    """A vehicle past one of these limits is [overloaded](traffic.md#overloads). Include any tolerance."""

    gross_kn: float | None = Field(default=None, gt=0)
    """The whole vehicle may weigh this much."""
    axle_kn: float | None = Field(default=None, gt=0)
    """Any one axle may weigh this much."""
    tandem_kn: float | None = Field(default=None, gt=0)
    """A group of two axles may weigh this much."""
    tridem_kn: float | None = Field(default=None, gt=0)
    """A group of three axles may weigh this much."""


class Wim(Table):
    """This table says how the records of a weigh-in-motion scale are screened and watched."""

    rules: Literal["default", "published", "none"] = "default"
    """Records are checked by this [screening](traffic.md#screening) profile."""
    limits: dict[str, float | bool] = Field(default={})
    """These limits replace the profile's, as in `{ max_axle_kn = 400, max_gross_kn = false }`."""
    legal: Legal = Legal()
    """The table `[wim.legal]` holds the legal limits."""
    group_spacing_m: float = Field(default=USUAL_GROUP_SPACING_M, gt=0, le=10)
    """Axles at most this far apart form a group."""
    max_quiet_s: float | None = Field(default=None, gt=0, le=31 * 86400)
    """A longer time than this without a record is always a gap. A shorter one is judged by [the traffic so
    far](sensors.md#silence), and is learnt as quiet if it recurs. Without it, the limit is three days."""
    steering_kn: float | None = Field(default=None, gt=0)
    """This is the true mean load on the front axle of trucks with five or more axles. The default is each
    lane's mean on its first day."""
    max_drift: float = Field(default=0.05, gt=0, le=1)
    """A day whose mean front axle differs from `steering_kn` by more than this fraction shows a sensor
    fault."""
    clock_offset_s: float = Field(default=0.0, ge=-1e5, le=1e5)
    """The gauges' clock is this far ahead of the scale's. To within 30 s is enough, since the rest is
    learnt."""
    baseline_trucks: int = Field(default=500, ge=100, le=1_000_000)
    """This many paired trucks of each lane make the commissioning baseline."""
    time_format: Text | None = None
    """Times in CSV files of vehicles have this `strptime` format. The default is that of `[log]`."""

    @field_validator("limits", mode="before")
    @classmethod
    def check_limits(cls, limits: Any) -> Any:
        """The limits as they are. Raises InputError for an unknown name or an impossible value."""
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
    """Each of these tables describes a lane of the scale, and where it lies on the bridge."""

    name: int | Text
    """The scale's records give this as their `lane`."""
    direction: int | Text | None = None
    """The records give this as their `direction`. It is needed if lanes are numbered afresh in each
    direction."""
    reverse: bool = False
    """True means that the lane's traffic comes from the far end of the influence lines. See
    [lanes](structure.md#lanes)."""
    offset_m: float | None = Field(default=None, ge=-100, le=100)
    """The middle of the lane is this far from the middle of the roadway. It is needed with `[deck]` and
    `[bridge]`."""
    distance_m: float = Field(default=0.0, ge=-500, le=500)
    """For calibration, the bridge is this far past the scale. It is negative if this lane is weighed after
    the bridge."""
