"""The stored state of a load effect while it counts the stored vehicles again."""

from dataclasses import dataclass

from spanwatch.engine.stream.batches import RoadwayState


@dataclass(slots=True)
class Inherited:
    """What an effect takes over from its former model."""

    generation: int
    """The latest generation, in which it goes on."""
    excluded_ns: list[int]
    """The start of each hour that an engineer has excluded."""
    recorded_s: float
    """The time that was observed, whether or not it is excluded."""
    cubes_per_s: float
    """The latest rate of damage on slope 3, with which the factors are converted, or 0 if they are not."""
    factors: dict[int, float]
    """The factor of each generation that was calibrated."""


@dataclass(slots=True)
class Recounting:
    """A recount that is under way."""

    inherited: Inherited
    roadway: RoadwayState
