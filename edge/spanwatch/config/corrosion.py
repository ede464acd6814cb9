"""What the weather does to the steel, and what has been measured and done about it."""

from pydantic import Field

from spanwatch.config.table import Moment, Table, Text
from spanwatch.methods.reliability.corrosion import Environment, Washing


class Recoating(Table):
    """A new coating, done or planned. It stops the loss for as long as the first one did."""

    date: Moment
    """When."""
    details: list[Text] | None = Field(default=None, min_length=1, max_length=1000)
    """The details that it concerns. Without it, all."""


class Loss(Recoating):
    """A measured loss of thickness, which corrects the model."""

    loss_mm: float = Field(ge=0, le=100)
    """Since the steel was new, with both faces together."""


class CorrosionConfig(Table):
    """It applies to every detail that is not in concrete. A change re-rates the past."""

    environment: Environment | None = None
    """Required, unless `[bridge]` has it."""
    washing: Washing = "none"
    """From when the steel is washed regularly."""
    coating_years: float | None = Field(default=None, ge=0, le=200)
    """How long a coating lasts unwashed; 0 for bare steel. Without it, 30, 21 or 15 by the environment."""
    loss: list[Loss] = Field(default=[], max_length=1000)
    """Each as a `[[corrosion.loss]]` table."""
    recoating: list[Recoating] = Field(default=[], max_length=1000)
    """Each as a `[[corrosion.recoating]]` table."""
