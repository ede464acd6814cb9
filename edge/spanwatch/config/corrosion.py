"""The table `[corrosion]`: the steel's environment, its measured losses and its new coatings."""

from pydantic import Field

from spanwatch.config.table import Moment, Table, Text
from spanwatch.methods.reliability.corrosion import Environment, Washing


class Recoating(Table):
    """Each of these tables records a new coating, done or planned. It stops the loss for as long as the first
    coating did."""

    date: Moment
    """The work was done, or is planned, on this date."""
    details: list[Text] | None = Field(default=None, min_length=1, max_length=1000)
    """It concerns the details of these names. The default is all of them."""


class Loss(Recoating):
    """Each of these tables records a measured loss of thickness, which corrects the model."""

    loss_mm: float = Field(ge=0, le=100)
    """The steel has lost this much thickness since it was new, on both faces together."""


class CorrosionConfig(Table):
    """This table makes every detail corrode that is not in concrete. A change re-rates the past."""

    environment: Environment | None = None
    """The steel corrodes in this kind of air. It is required, unless `[bridge]` has it."""
    washing: Washing = "none"
    """The steel is washed regularly from this time on."""
    coating_years: float | None = Field(default=None, ge=0, le=200)
    """An unwashed coating lasts this long, and 0 means bare steel. The default is 30, 21 or 15 by the
    environment."""
    loss: list[Loss] = Field(default=[], max_length=1000)
    """Give each measured loss as a `[[corrosion.loss]]` table."""
    recoating: list[Recoating] = Field(default=[], max_length=1000)
    """Give each new coating as a `[[corrosion.recoating]]` table."""
