"""A steel girder bridge, whose stresses the surrogate gives."""

from functools import cached_property
from pathlib import Path

from pydantic import Field

from spanwatch.config.table import File, Table
from spanwatch.methods.reliability.corrosion import Environment
from spanwatch.methods.structure import composite
from spanwatch.methods.structure.surrogate import SHIPPED


class PlateGirder(Table):
    """The plates at midspan. All girders are alike."""

    web_height_mm: float = Field(ge=100, le=10000)
    """Between the flanges."""
    web_mm: float = Field(ge=3, le=200)
    """The web's thickness."""
    top_width_mm: float = Field(ge=50, le=5000)
    """The top flange's width."""
    top_mm: float = Field(ge=3, le=300)
    """Its thickness."""
    bottom_width_mm: float = Field(ge=50, le=5000)
    """The bottom flange's width."""
    bottom_mm: float = Field(ge=3, le=300)
    """Its thickness."""


class Bridge(Table):
    """A simply supported span of steel girders that act with a concrete slab."""

    span_m: float = Field(ge=1, le=1000)
    """Between the bearings."""
    lanes: int | None = Field(default=None, ge=1, le=32)
    """Those that the counted trucks can use. Only `life` needs it."""
    girders: int = Field(ge=2, le=50)
    """How many there are."""
    spacing_m: float = Field(ge=0.2, le=20)
    """From one to the next."""
    overhang_m: float = Field(ge=0, le=10)
    """From the outer girder to the slab's edge, on which a barrier 0.4 m wide stands."""
    deck_mm: float = Field(ge=50, le=1000)
    """The slab's thickness."""
    fck_mpa: float = Field(ge=10, le=150)
    """The concrete's characteristic strength."""
    girder: PlateGirder
    """Its plates."""
    barriers: bool = False
    """True if the barriers are of concrete, unbroken and tied to the slab. That lowers the stresses."""
    environment: Environment | None = None
    """The air that its steel corrodes in."""
    model: File | None = None
    """[Your own](girders.md#your-own-model) ONNX file, in place of the shipped surrogate."""

    @cached_property
    def deck(self) -> composite.CompositeDeck:
        sizes = self.model_dump(exclude={"lanes", "girder", "environment", "model"})
        return composite.CompositeDeck(**sizes, girder=composite.PlateGirder(**self.girder.model_dump()))

    @property
    def model_path(self) -> Path:
        return Path(self.model) if self.model else SHIPPED
