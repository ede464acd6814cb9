"""The table `[bridge]`: a steel girder bridge, whose stresses the surrogate gives."""

from functools import cached_property
from pathlib import Path

from pydantic import Field

from spanwatch.config.table import File, Table
from spanwatch.methods.reliability.corrosion import Environment
from spanwatch.methods.structure import composite
from spanwatch.methods.structure.surrogate import SHIPPED


class PlateGirder(Table):
    """This table gives a girder's plates at midspan. All girders are alike."""

    web_height_mm: float = Field(ge=100, le=10000)
    """The web is this high between the flanges."""
    web_mm: float = Field(ge=3, le=200)
    """The web is this thick."""
    top_width_mm: float = Field(ge=50, le=5000)
    """The top flange is this wide."""
    top_mm: float = Field(ge=3, le=300)
    """The top flange is this thick."""
    bottom_width_mm: float = Field(ge=50, le=5000)
    """The bottom flange is this wide."""
    bottom_mm: float = Field(ge=3, le=300)
    """The bottom flange is this thick."""


class Bridge(Table):
    """This table describes a simply supported span of steel girders that act with a concrete slab."""

    span_m: float = Field(ge=1, le=1000)
    """The bearings are this far apart."""
    lanes: int | None = Field(default=None, ge=1, le=32)
    """The counted trucks can use this many lanes. Only `life` needs it."""
    girders: int = Field(ge=2, le=50)
    """The bridge has this many girders."""
    spacing_m: float = Field(ge=0.2, le=20)
    """The girders are this far apart."""
    overhang_m: float = Field(ge=0, le=10)
    """The slab's edge is this far from the outer girder. A barrier 0.4 m wide stands on that edge."""
    deck_mm: float = Field(ge=50, le=1000)
    """The slab is this thick."""
    fck_mpa: float = Field(ge=10, le=150)
    """This is the concrete's characteristic strength."""
    girder: PlateGirder
    """Give a [girder's plates](#a-bridges-girder) as a table."""
    barriers: bool = False
    """Give true if the barriers are of concrete, unbroken and tied to the slab. That lowers the stresses."""
    environment: Environment | None = None
    """The steel corrodes in this kind of air."""
    model: File | None = None
    """This ONNX file of [your own](girders.md#your-own-model) takes the place of the shipped surrogate."""

    @cached_property
    def deck(self) -> composite.CompositeDeck:
        sizes = self.model_dump(exclude={"lanes", "girder", "environment", "model"})
        return composite.CompositeDeck(**sizes, girder=composite.PlateGirder(**self.girder.model_dump()))

    @property
    def model_path(self) -> Path:
        return Path(self.model) if self.model else SHIPPED
