"""Gathers what is known of each detail from the sources and their past."""

from collections.abc import Mapping
from dataclasses import replace

from spanwatch.station import clock, config
from spanwatch.station.assessment import Assessment, Evidence
from spanwatch.station.changes import SavedSource, Tally
from spanwatch.station.channel import Channel
from spanwatch.station.history import History
from spanwatch.station.response import Response
from spanwatch.station.weighing.effect import Effect
from spanwatch.structure.concrete import EmbeddedSteel, Girder


class Assessor:
    def __init__(
        self, whole: config.Config, effects: Mapping[str, Effect], saved: Mapping[str, SavedSource]
    ) -> None:
        self._config = whole
        self._effects = effects
        self.histories: dict[str, History] = {}
        for name in [*(channel.name for channel in whole.channels), *effects]:
            self.load(name, saved.get(name))
        self._girders: dict[str, Girder] = {
            section.name: section.girder(
                effects[section.shear].loading.torque_per_shear_m if section.shear else 0.0
            )
            for section in whole.sections
        }

    def load(self, name: str, saved: SavedSource | None) -> None:
        self.histories[name] = History(self._config.details_of(name), self._config.station.recording, saved)

    def assess(self, source: Channel | Effect, open_hour: Tally, now_ns: int) -> list[Assessment]:
        """The details of one source, from its history and the hour that is not in it yet."""
        history, counting = self.histories[source.name], source.state.counting
        if not history.details:
            return []
        from_ns = now_ns if counting.first_ns is None else counting.first_ns
        if counting.end_ns is not None and clock.was_reset(counting.end_ns, now_ns):
            from_ns += now_ns - counting.end_ns  # an unset clock beside a set one must not age the bridge
        total, recent = history.totals(open_hour)
        open_ns = min(now_ns, counting.end_ns or now_ns) - 1
        last_good_ns = None if counting.end_ns is None else min(counting.end_ns, now_ns)
        if history.ends_excluded and not open_hour.samples:
            last_good_ns = history.counted_until_ns
        assessments = []
        for detail in history.details:
            days, repaired = history.days(detail, open_ns, open_hour), None
            if repair := source.state.repairs.get(detail.name):
                repaired = repair.time_ns, history.totals(open_hour, repair.generation)[0]
            evidence = Evidence(total, recent, days, from_ns, now_ns, last_good_ns, repaired)
            assessments.append(Assessment(self.response(detail), self._config.station, evidence))
        return assessments

    def response(self, detail: config.Detail) -> Response:
        """In concrete it follows the largest effects, so a new heaviest truck changes all past damage."""
        if not detail.section or not detail.steel:
            return Response(detail)
        section = self._config.section_named(detail.section)
        steel = EmbeddedSteel(
            self._girders[section.name], detail.steel, detail.inertia, self._largest(section.moment), 0.0
        )
        if section.shear and detail.steel == "stirrups":
            opposite_share = self._effects[section.shear].loading.opposite_share
            steel = replace(steel, largest_kn=self._largest(section.shear), opposite_share=opposite_share)
        return Response(detail, steel)

    def _largest(self, effect: str) -> float:
        return self.histories[effect].totals(self._effects[effect].hours.open_tally())[0].histogram.max_range
