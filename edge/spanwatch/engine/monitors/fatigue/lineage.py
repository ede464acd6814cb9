"""Which sources have counted each detail's past, through renamed, moved and spare gauges."""

from dataclasses import replace
from typing import NamedTuple

from spanwatch.base.times import EARLIEST_NS, HOUR_NS, LATEST_NS
from spanwatch.config import Config, Detail
from spanwatch.engine.changes import Saved
from spanwatch.engine.monitors.fatigue.state import FatigueState, Spell
from spanwatch.engine.sources.retired import RetiredSource
from spanwatch.engine.sources.source import CycleSource
from spanwatch.engine.sources.sources import Sources
from spanwatch.engine.sources.strain.state import CHANNEL_STATE

Counted = CycleSource | RetiredSource


class Former(NamedTuple):
    """A source from which a detail was rated between two times."""

    source: Counted
    from_ns: int
    until_ns: int
    scale: float
    """The factor that turns its ranges into those of the present source, by the configuration."""


class Lineage:
    """The spells of each detail. Making one brings those of `state` up to the configuration."""

    def __init__(self, config: Config, state: FatigueState, sources: Sources, saved: Saved) -> None:
        self._state, self._config = state, config
        self._gauges_gone = gone = {
            name: CHANNEL_STATE.read(name, saved.sources[name].checkpoint.state).counting
            for name in sources.unconfigured
            if saved.sources[name].kind == "gauge"
        }
        details = [detail for detail in config.details if not detail.section]  # concrete is not linear
        for detail in config.details:
            self._take_over_former_names(detail)
        for detail in details:
            self._recall(detail)
        used = {spell.source for detail in details for spell in state.spells[detail.name]}
        self._retired = {
            name: RetiredSource(name, saved.sources[name], config)
            for name in sources.unconfigured
            if name in used and (name in gone or any(self._has_left(one, name) for one in details))
        }
        for detail in details:
            self._note_source(detail, sources)
        sources.unconfigured = [name for name in sources.unconfigured if name not in self._retired]
        names = {detail.name for detail in config.details}
        self._vanished = {
            detail: counting.end_ns or 0
            for name, counting in gone.items()
            if name not in self._retired and not names & counting.excursions.keys()
            for detail in counting.excursions
        }
        """The details that have left the configuration with their gauge, and the end of its data."""

    def formers(self, detail: Detail, sources: Sources) -> list[Former]:
        """The detail's earlier sources, latest first."""
        spells = [] if detail.section else self._state.spells[detail.name]
        formers, stress_factor = list[Former](), detail.stress_factor
        later_first_ns = sources.by_name[self._config.source_of(detail)].first_ns
        starts_ns = [EARLIEST_NS, *(spell.until_ns for spell in spells)]
        for from_ns, spell in reversed(list(zip(starts_ns, spells[:-1], strict=False))):
            stress_factor = spell.stress_factor or stress_factor
            source = self._find(spell.source, sources)
            # One effect takes another's past by a recount, so that no superseded model stays in it.
            may_count = (
                detail.channel or spell.source in sources.channels or spell.source in self._gauges_gone
            )
            if source and source.counting.first_ns is not None and may_count:
                # A new factor may belong to the new source or correct a mistake. The larger one holds.
                mpa_per_unit = max(stress_factor, detail.stress_factor) * spell.mpa_per_unit
                until_ns = max(spell.until_ns, later_first_ns or LATEST_NS)
                scale = mpa_per_unit / detail.mpa_per_unit(detail.stress_factor)
                formers.append(Former(source, from_ns, until_ns, scale))
                later_first_ns = source.counting.first_ns
        return formers

    def possible_names(self, detail: Detail, source: CycleSource) -> list[str]:
        """The vanished details that this one may be under a new name, unless the configuration says."""
        if detail.former_names is not None:
            return []
        first_ns = source.first_ns or LATEST_NS
        return [name for name, end_ns in self._vanished.items() if end_ns <= first_ns + HOUR_NS]

    def _find(self, name: str, sources: Sources) -> Counted | None:
        return self._retired.get(name) or sources.by_name.get(name)

    def _has_left(self, detail: Detail, effect: str) -> bool:
        """Whether a detail that was rated from this effect now has a gauge."""
        return bool(detail.channel) and any(one.source == effect for one in self._state.spells[detail.name])

    def _take_over_former_names(self, detail: Detail) -> None:
        state, names = self._state, {one.name for one in self._config.details}
        for former in set(detail.former_names or ()) - names:
            state.repairs = [
                replace(one, detail=detail.name) if one.detail == former else one for one in state.repairs
            ]
            if former in state.spells:
                state.spells[detail.name] = state.spells.pop(former) + state.spells.get(detail.name, [])

    def _recall(self, detail: Detail) -> None:
        """The first release kept no spells, but a gauge's state names the details that it watched."""
        spells, gone = self._state.spells.setdefault(detail.name, []), self._gauges_gone
        names = {detail.name, *(detail.former_names or ())}
        unknown = gone.keys() - {spell.source for spell in spells}
        watchers = sorted(
            (gone[name].first_ns or 0, name) for name in unknown if names & gone[name].excursions.keys()
        )
        spells[:0] = [Spell(name, 1.0, None) for _, name in watchers]

    def _note_source(self, detail: Detail, sources: Sources) -> None:
        """Make the configured source the detail's last spell, and end those before it."""
        present = Spell(self._config.source_of(detail), detail.mpa_per_unit(1), detail.stress_factor)
        spells = self._state.spells[detail.name]
        if spells and spells[-1].source == present.source:
            spells.pop()
        spells.append(present)
        for number, spell in enumerate(spells[:-1]):
            if spell.until_ns == LATEST_NS:
                source, later = self._find(spell.source, sources), spells[number + 1]
                factor = None if spell.stress_factor == later.stress_factor else spell.stress_factor
                until_ns = (source and source.counting.end_ns) or EARLIEST_NS
                spells[number] = replace(spell, stress_factor=factor, until_ns=until_ns)
