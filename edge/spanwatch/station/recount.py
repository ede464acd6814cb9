"""Counting the stored vehicles again, for each load effect that is new or whose model has been corrected.

Each step counts one day and is stored whole. So a kill loses nothing, and a service goes on between steps.
"""

import logging
import math
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path

from spanwatch.base.times import HOUR_NS, SECOND_NS, YEAR_S
from spanwatch.config import Config
from spanwatch.config.structure import STAND_IN_INFIX
from spanwatch.engine.changes import Changes, GenerationReason
from spanwatch.engine.cycles.hours import HourEnd
from spanwatch.engine.cycles.periods import Hour
from spanwatch.engine.engine import Engine
from spanwatch.engine.findings import Message, Wording
from spanwatch.engine.history import SavedHistory
from spanwatch.engine.monitors.fatigue.monitor import FatigueMonitor
from spanwatch.engine.sources.sources import Sources
from spanwatch.engine.sources.trucks.effect import EFFECT_STATE, EffectState, LoadEffect
from spanwatch.engine.sources.trucks.recounting import Inherited, Recounting
from spanwatch.engine.sources.trucks.roadway import Roadway
from spanwatch.engine.stream.batches import Batch, RoadwayState
from spanwatch.store import (
    Database,
    audit,
    checkpoints,
    checksums,
    corrections,
    counts,
    history,
    periods,
    superseded,
    vehicles,
)
from spanwatch.store.database import open_for_reading, scratch_copy
from spanwatch.store.spool import Request

_COMPARED_DAYS = 30
_ROUNDING_S = 1.0

RECOUNTED = Wording(
    "recounted",
    "{subject} is counted from the stored vehicles, with {observed_s:duration} observed.",
    " The vehicles of another {lost_s:duration} are not stored, so that time is unobserved.",
)

_log = logging.getLogger(__name__)


def load_engine(config: Config, db: Database) -> Engine:
    """The stored station's engine, after any recount that is due."""
    engine = Engine(config, counts.load(db))
    while is_due(engine):
        engine = step(engine, db)
    return engine


@contextmanager
def open_recounted(config: Config, database: Path) -> Iterator[Database]:
    """The database for reading. If a recount is due, it is done in a copy, since a reader changes nothing."""
    with open_for_reading(database, config.station.id) as db:
        if not (config.effects and is_due(Engine(config, counts.load_effects(db)))):
            yield db
            return
        _log.warning("The past is counted again in a copy. `run` or `replay --db` will do that for good.")
        with closing(scratch_copy(db)) as copy:
            load_engine(config, copy)
            yield copy


def is_due(engine: Engine) -> bool:
    return bool(_due(engine.sources))


def step(engine: Engine, db: Database) -> Engine:
    """Count one more day. After the last, a new engine is returned, without this one's unsaved changes."""
    with db.atomic():
        recounts = [_Recount(effect, engine.config, db) for effect in _due(engine.sources)]
        if beginning := [one for one in recounts if not one.has_begun]:
            _log.warning("Counting the stored vehicles for %s.", ", ".join(one.name for one in beginning))
            checksums.check(db, checksums.VEHICLE_TABLES)
            for one in beginning:
                one.take_over_if_renamed(engine.sources)
            inherited = {one: one.what_it_inherits() for one in beginning}  # before any is set aside
            for one in beginning:
                one.begin(inherited[one])
        after = min(one.effect.state.latest_batch for one in recounts)
        rows = list(vehicles.read(db, after, most=1))
        # The latest day's rows have yet to become one, so no step may end between them.
        is_last = not rows or rows[0].day == vehicles.latest_day(db)
        for row in vehicles.read(db, after) if is_last else rows:
            for one in recounts:
                one.count(row)
        if is_last:
            return _finish(engine, db, recounts)
        for one in recounts:
            one.store()
    return engine


def _due(sources: Sources) -> list[LoadEffect]:
    return [one for one in sources.effects.values() if one.awaits_recount and not one.loading.lacks_surrogate]


def _finish(engine: Engine, db: Database, recounts: list["_Recount"]) -> Engine:
    for one in recounts:
        one.catch_up(engine.sources)
    ratios, outcome = {one.name: one.former_range_ratio() for one in recounts}, []
    for one in recounts:
        own = one.effect.loading.effect  # a girder without a gauge has its factor from those with one
        gauged = [own.name] if own.channel else one.effect.calibrations(engine.sources.pairing.gauges)
        outcome += one.end(max((ratios.get(name, 1.0) for name in gauged), default=0.0))
    engine = Engine(engine.config, counts.load(db))
    scale = engine.sources.scale
    scale.state.logbook.recounts += 1
    scale.state.roadway.late.clear()  # these effects may not have the cycles that would be withdrawn
    scale.changed = True
    for one in recounts:
        engine.monitor(FatigueMonitor).note_renaming(one.effect.state.former_names, one.name)
        engine.note_correction(engine.sources.effects[one.name], counts.load_history(db, one.name))
    counts.save(db, engine.take_changes())
    if outcome:
        subject = ", ".join(line.subject for line in outcome)
        audit.record(db, Request(action="recount", subject=subject, note=""), outcome)
    for line in outcome:
        _log.warning("%s", line.text)
    return engine


class _Recount:
    """One effect's part of a step. It counts into the store, while the engine's own copy of it waits."""

    def __init__(self, waiting: LoadEffect, config: Config, db: Database) -> None:
        self.name, self._waiting, self._db = waiting.name, waiting, db
        self._new_effect = partial(LoadEffect, self.name, waiting.loading.effect, config)
        self._load()

    @property
    def has_begun(self) -> bool:
        return self.effect.state.recounting is not None and not self.effect.has_new_settings

    def take_over_if_renamed(self, sources: Sources) -> None:
        """If it is new, go on from an effect that is gone and had one of its details, or its settings."""
        details, is_stand_in = self.effect.state.overstresses.keys(), STAND_IN_INFIX in self.name
        for name in [] if self._is_stored else counts.effects(self._db):
            former = self._stored_state(name)
            is_alike = details & former.overstresses.keys() or former.settings == self.effect.loading.settings
            if is_alike and name not in sources.effects and (STAND_IN_INFIX in name) == is_stand_in:
                superseded.rename(self._db, name, self.name)
                self._load()
                self.effect.state.former_names.append(name)
                return

    def what_it_inherits(self) -> Inherited:
        """What its former model knew or, if it is new, what the other effects know."""
        db, state = self._db, self.effect.state
        if state.recounting:  # that model had not caught up either
            return state.recounting.inherited
        names = [self.name] if self._is_stored else counts.effects(db)
        lost_s = {name: self._stored_state(name).lost_s for name in names}
        recorded_s = max((self._recorded_s(name) + lost_s[name] for name in names), default=0.0)
        return Inherited(
            generation=state.generation,
            excluded_ns=sorted({ns for name in names for ns in periods.starts_ns(db, name, "excluded")}),
            recorded_s=0.0 if self._waiting.stands_in_for and not self._is_stored else recorded_s,
            cubes_per_s=self._cubes_per_s() if self.effect.has_new_settings else 0.0,
            factors=self._calibrated_factors(),
        )

    def begin(self, inherited: Inherited) -> None:
        """Exchange the former model's counts for any that this one has had, and exclude the same hours."""
        db, name, former = self._db, self.name, self.effect.state
        counted_ns = periods.starts_ns(db, name, "hour")
        if not self._is_stored:
            self._save_generation("first configured")
        elif self.effect.has_new_settings:
            superseded.set_aside(db, name, former.settings)
            superseded.restore(db, name, self.effect.loading.settings, self.effect.unit)
            self._load()
            self.effect.state.past_factors = self._calibrated_factors()
            self.effect.state.calibrated = None
        state = self.effect.state
        if not self._is_stored and periods.starts_ns(db, name, "month"):  # from before vehicles were stored
            state.counting.first_ns, state.counting.end_ns = former.counting.first_ns, former.counting.end_ns
        roadway = state.recounting.roadway if state.recounting else RoadwayState()
        state.former_names = former.former_names
        state.recounting, state.has_mixed_settings = Recounting(inherited, roadway), False
        for start_ns in counted_ns & periods.starts_ns(db, name, "excluded"):
            corrections.exclude(db, name, start_ns, start_ns + HOUR_NS, undo=True)
        self._exclude(periods.starts_ns(db, name, "hour"))

    def count(self, row: vehicles.StoredRow) -> None:
        effect, roadway = self.effect, self._roadway
        for batch in row.batches:
            if batch.sensor == self._waiting.counts_for and batch.number > effect.state.latest_batch:
                self._enter_generation(self._generation_of(batch))
                for portion in batch.portions(roadway.points):
                    roadway.take(portion)
                effect.unjudged.clear()  # an overstress is news only as it happens
                if batch.dropped_hours_ns:
                    self.store(batch)
        effect.state.latest_batch = max(effect.state.latest_batch, row.number)

    def store(self, dropping: Batch | None = None) -> None:
        """Store the hours that have ended and the state, and exclude what was excluded."""
        self.effect.take_episodes(self._waiting.state)
        self._exclude(self._save(dropping))

    def catch_up(self, sources: Sources) -> None:
        """Take the place in the stream at which the engine goes on."""
        scale = sources.scale.state
        is_stand_in, own = self._waiting.stands_in_for, self._waiting.loading.effect.name
        if not (scale.pairing.stand_ins[own].roadway if is_stand_in else scale.roadway).on_bridge:
            self._roadway.clear(math.inf)
        self._enter_generation(self._recounting.inherited.generation)
        self.effect.state.latest_batch = scale.logbook.number
        self._exclude(hour.start_ns for hour in self.effect.counting.unstored_hours)
        self.store()

    def former_range_ratio(self) -> float:
        """The former model's ranges over this one's, by their damage on slope 3, or 0 if that is unknown."""
        cubes_per_s = self._cubes_per_s()
        return math.cbrt(self._recounting.inherited.cubes_per_s / cubes_per_s) if cubes_per_s else 0.0

    def end(self, ratio: float) -> list[Message]:
        """End the recount, and say what came of it. `ratio` makes the former calibration fit this model."""
        effect, inherited, state = self.effect, self._recounting.inherited, self.effect.state
        if ratio and effect.is_virtual_gauge:
            converted = {number: ratio * factor for number, factor in inherited.factors.items()}
            state.past_factors = converted | state.past_factors
        if effect.generation in state.past_factors:  # the next calibration applies from now on
            state.former_factor = state.past_factors[effect.generation]
            effect.forget_calibration()
            self._enter_generation(effect.generation + 1)
            self._save_generation("recalibrated")
        recorded_s = self._recorded_s(self.name)
        lost_s = inherited.recorded_s - recorded_s
        state.lost_s = lost_s if lost_s > _ROUNDING_S else 0.0
        state.owed_s = min(inherited.recorded_s, YEAR_S) if state.lost_s else 0.0
        state.recounting = None
        self._save()
        said = RECOUNTED(self.name, observed_s=recorded_s, lost_s=state.lost_s or None)
        return [said] if recorded_s or state.lost_s else []

    @property
    def _recounting(self) -> Recounting:
        assert self.effect.state.recounting
        return self.effect.state.recounting

    @property
    def _roadway(self) -> Roadway:
        return Roadway(self._recounting.roadway, [self.effect])

    def _load(self) -> None:
        self._is_stored = self.name in checkpoints.sources(self._db)
        saved = counts.load_source(self._db, self.name, SavedHistory()) if self._is_stored else None
        self.effect = self._new_effect(saved)
        self._hours: list[Hour] = []

    def _generation_of(self, batch: Batch) -> int:
        """The generation in which it first counted a batch. Its name may then have been another effect's."""
        names = [self.name, *reversed(self.effect.state.former_names)]
        then = next((batch.generations[name] for name in names if name in batch.generations), 1)
        return min(then, self._recounting.inherited.generation)

    def _enter_generation(self, generation: int) -> None:
        """Follow a repair or a new calibration, so that each applies to the same vehicles as before."""
        if generation > self.effect.generation:
            self._roadway.clear(math.inf)
            self.effect.end_generation()
            self._collect_hours()
            self.effect.state.generation = generation

    def _save_generation(self, reason: GenerationReason) -> None:
        counts.save(self._db, Changes(generations=[self.effect.describe_generation(reason)]))

    def _calibrated_factors(self) -> dict[int, float]:
        """The factors that a calibration has given, even one that has since been discarded."""
        state = self.effect.state
        is_assumed = not state.calibrated and state.factor != state.former_factor
        return state.past_factors if is_assumed else dict(enumerate(self.effect.factors, 1))

    def _collect_hours(self) -> None:
        effect = self.effect
        for hour in effect.outputs:
            assert isinstance(hour, HourEnd)
            self._hours.append(
                Hour(self.name, effect.generation, hour.start_ns, hour.totals, hour.turning_points)
            )
        effect.outputs.clear()

    def _save(self, dropping: Batch | None = None) -> list[int]:
        """Returns the starts of the hours that it has stored."""
        self._collect_hours()
        hours, self._hours = self._hours, []
        dropped = [(self.name, start_ns) for start_ns in (dropping.dropped_hours_ns if dropping else [])]
        checkpoint = self.effect.checkpoint(new_hour=bool(hours))
        late = self.effect.take_late_hours()
        changes = Changes(
            hours=hours, checkpoints=[checkpoint], superseded_hours=dropped, late_hours={self.name: late}
        )
        counts.save(self._db, changes)
        late_ns = {hour.start_ns for hour in late} - periods.starts_ns(self._db, self.name, "excluded")
        return [*(hour.start_ns for hour in hours), *late_ns]

    def _exclude(self, starts_ns: Iterable[int]) -> None:
        """Exclude those of these hours that were excluded, as the command does."""
        db, effect = self._db, self.effect
        if wanted_ns := set(starts_ns).intersection(self._recounting.inherited.excluded_ns):
            effect.counter.end()
            residue = effect.counter.stream.take_residue()
            wanted_ns |= set(self._save()).intersection(self._recounting.inherited.excluded_ns)
            corrections.count_residue_by_hour(db, self.name, effect.generation, residue, effect.counter.gate)
            for start_ns in sorted(wanted_ns):
                corrections.exclude(db, self.name, start_ns, start_ns + HOUR_NS, undo=False)

    def _stored_state(self, name: str) -> EffectState:
        return EFFECT_STATE.read(name, checkpoints.load(self._db, name))

    def _recorded_s(self, name: str) -> float:
        """The time that a stored effect has observed, whether or not it is excluded."""
        hours = self._stored_state(name).counting.unstored_hours
        ended_s = sum(history.sampled(self._db, name, span, "", "9")[1] for span in ("month", "excluded"))
        return ended_s + sum(hour.weighing_ns for hour in hours) / SECOND_NS

    def _cubes_per_s(self) -> float:
        """The rate of damage on slope 3 in the latest days, in the cube of the effect's unit."""
        since = periods.nth_latest_day(self._db, self.name, _COMPARED_DAYS) or ""
        days = (day.totals for day in periods.read(self._db, self.name, "day", since))
        total = sum(days, self.effect.counter.open_totals())
        cubes = float(total.histogram.cycles @ total.histogram.ranges**3)
        return cubes / total.sampled_s if total.sampled_s else 0.0
