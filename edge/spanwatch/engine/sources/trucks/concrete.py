"""The steel in concrete sections, whose stress depends on the heaviest load so far."""

from collections.abc import Mapping
from dataclasses import replace

from spanwatch.config import Config, Detail
from spanwatch.engine.sources.trucks.effect import LoadEffect
from spanwatch.methods.structure.concrete import EmbeddedSteel


class ConcreteDetails:
    """The girder of each detail in concrete, under the station's load effects."""

    def __init__(self, config: Config, effects: Mapping[str, LoadEffect]) -> None:
        self._config = config
        self._effects = effects
        self._girders = {
            detail.name: config.section_named(detail.section).girder(
                detail.steel, effects[config.source_of(detail)].loading.torques
            )
            for detail in config.details
            if detail.steel
        }

    def steel(self, detail: Detail) -> EmbeddedSteel | None:
        """The detail's steel as it stands now, or None for a detail that is not in concrete.

        Its stiffness follows the largest effects, so a new heaviest truck changes all past damage.
        """
        if not detail.section or not detail.steel:
            return None
        section, girder = self._config.section_named(detail.section), self._girders[detail.name]
        steel = EmbeddedSteel(girder, detail.steel, detail.inertia, self._largest(section.moment), 0.0)
        if section.shear and detail.steel == "stirrups":
            opposite_share = self._effects[section.shear].loading.opposite_share
            steel = replace(steel, largest_kn=self._largest(section.shear), opposite_share=opposite_share)
        return steel

    def _largest(self, name: str) -> float:
        return self._effects[name].total().histogram.max_range
