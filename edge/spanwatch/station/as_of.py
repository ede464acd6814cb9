"""A station as it stood at an earlier midnight: a new engine, given only what had been counted by then."""

import json
from collections.abc import Iterator
from dataclasses import replace

from spanwatch.base.times import DAY_NS, HOUR_NS, SECOND_NS, from_iso, iso, month_start_ns
from spanwatch.config import WIM
from spanwatch.engine.alerts import Alerts, Event
from spanwatch.engine.changes import Checkpoint, Period, PeriodTotals, Repair, SavedSource
from spanwatch.engine.engine import Engine, Source
from spanwatch.engine.history import SCATTER_DAYS
from spanwatch.engine.sources.strain.channel import Channel
from spanwatch.engine.sources.trucks.effect import GATE, LoadEffect
from spanwatch.methods.fatigue.counter import Stream
from spanwatch.methods.fatigue.histogram import Histogram
from spanwatch.station.past import FLOORS, NEVER, Past
from spanwatch.store import history, spool

_FINER = {"month": "day", "day": "hour"}

_NO_RESIDUE = (
    "The cycles that were still open at that time are no longer known, and are left out. They are few, but "
    "may include the largest range. Compare the β that was reported then."
)
_NO_DAYS = (
    "Single days are no longer kept for all of that time, so the scatter of the rate is that of months."
)
_LATER_FACTOR = (
    "Earlier calibration factors are not kept. This one has also learnt from later trucks, so compare the β "
    "that was reported then."
)
_LOST_REPAIR = "An earlier repair could not be placed, and is left out. The damage is too high."
_LOST_EVENTS = "The oldest events are no longer kept, so an alert that was open then may be missing."


class StationAsOf(Past):
    """`lost` holds what could not be reconstructed, after the name that it concerns."""

    def __init__(self, now: Past, until_ns: int) -> None:
        self.db, self.unstored, self._now = now.db, now.unstored, now
        self.lost: list[tuple[str, str]] = []
        if not all(self._has_days(name, until_ns) for name in now.engine.sources):
            until_ns = month_start_ns(until_ns)
        self.until_ns, self.until = until_ns, iso(until_ns)
        self._cuts_ns: dict[str, int] = {}
        self._residues: dict[str, Period] = {}
        self.as_stored = self.engine = Engine(now.engine.config)
        self.engine.unconfigured = [
            name
            for name in now.engine.unconfigured
            if history.latest_starts(self.db, name, "month", self.until, 1)
        ]
        self.engine.pairing.state.calibrations = {}
        for name, source in self.engine.sources.items():
            self._rewind(source, now.engine.sources[name])
        self._rewind_scale()
        self._rewind_alerts()

    def periods(self, name: str, span: str, since: str = "", before: str = NEVER) -> Iterator[Period]:
        cut_ns = self._cuts_ns[name]
        floor_ns = FLOORS[span](cut_ns)
        yield from self._now.periods(name, span, since, min(before, iso(floor_ns)))
        last = [self._residues[name]] if name in self._residues else []
        for part in [*self._parts(name, span, cut_ns), *last]:
            if since <= iso(start_ns := FLOORS[span](part.start_ns)) < before:
                yield part._replace(start_ns=start_ns)

    def has_lost_days(self, name: str) -> bool:
        days, months = (history.sampled(self.db, name, span, "", NEVER)[0] for span in ("day", "month"))
        return days != months

    def _parts(self, name: str, span: str, cut_ns: int) -> Iterator[Period]:
        """Of the period that the cut lies in, those before it."""
        if finer := _FINER.get(span):
            yield from self._now.periods(name, finer, iso(FLOORS[span](cut_ns)), iso(FLOORS[finer](cut_ns)))
            yield from self._parts(name, finer, cut_ns)

    def _has_days(self, name: str, until_ns: int) -> bool:
        """Whether the month can be cut there."""
        month_ns = month_start_ns(until_ns)
        whole = iso(month_ns), iso(month_start_ns(month_ns + 32 * DAY_NS))
        days, months = (history.sampled(self.db, name, span, *whole)[0] for span in ("day", "month"))
        return days == months

    def _rewind(self, source: Source, now: Source) -> None:
        name, counting = source.name, source.state.counting
        counted_ns, span = self._last_counted_ns(name)
        excluded = history.latest_starts(self.db, name, "excluded", self.until, 1)
        excluded_ns = from_iso(excluded[0]) + HOUR_NS if excluded else None
        last_ns = max(filter(None, (counted_ns, excluded_ns)), default=None)
        self._cuts_ns[name] = self.until_ns
        first_ns, end_ns = now.state.counting.first_ns, now.state.counting.end_ns
        if first_ns is None or end_ns is None or first_ns >= self.until_ns:
            self._cuts_ns[name] = 0
            return
        if end_ns > self.until_ns:
            end_ns = last_ns or self.until_ns
            if span == "hour" and counted_ns:  # the quiet after it was only booked when later data came
                self._cuts_ns[name] = counted_ns
            sensor = name if isinstance(source, Channel) else WIM
            end_ns = history.gap_across(self.db, sensor, iso(end_ns)) or end_ns
            self._find_residue(now, span, counted_ns or 0)
        counting.first_ns, counting.end_ns = first_ns, max(end_ns, first_ns)
        months = list(self.periods(name, "month"))
        source.state.generation = max((month.generation for month in months), default=1)
        source.state.repairs = self._repairs(now)
        if isinstance(source, LoadEffect) and isinstance(now, LoadEffect):
            self._rewind_factor(source, now)
        elif isinstance(source, Channel) and isinstance(now, Channel):  # it is the past that is in question
            source.state.scale_is_in_question = now.state.scale_is_in_question
        saved = SavedSource(
            "",
            Checkpoint(name, "", Histogram()),
            months,
            self._latest_days(name) or months,
            [],
            history.sampled(self.db, name, "excluded", "", self.until)[1],
            ends_excluded=last_ns != counted_ns,
            counted_until_ns=counted_ns,
            peaks=(day for day in self.periods(name, "day") if day.tally.high is not None),
        )
        self.engine.assessor.load(name, saved)

    def _last_counted_ns(self, name: str) -> tuple[int | None, str]:
        """The end of the last period with samples, and its span."""
        unstored = [h.start_ns for h in self.unstored.hours if h.source == name and h.tally.samples]
        if (hour := self._now.engine.sources[name].state.counting.hour) and hour.samples:
            unstored.append(hour.start_ns)
        hours = [*map(from_iso, history.latest_starts(self.db, name, "hour", self.until, 1)), *unstored]
        if hours := [start_ns for start_ns in hours if start_ns < self.until_ns]:
            return max(hours) + HOUR_NS, "hour"
        for start in history.latest_starts(self.db, name, "day", self.until, 1):
            return from_iso(start) + DAY_NS, "day"
        for start in history.latest_starts(self.db, name, "month", iso(month_start_ns(self.until_ns)), 1):
            return month_start_ns(from_iso(start) + 32 * DAY_NS), "month"
        return None, "hour"

    def _find_residue(self, now: Source, span: str, end_ns: int) -> None:
        """Its half cycles join the last hour, as they do in the status."""
        start_ns = end_ns - HOUR_NS
        found = history.residue(self.db, now.name, span, iso(FLOORS[span](start_ns)))
        if found:
            generation, points, settings, correction = found
            gate = json.loads(settings)["gate_mpa"] if isinstance(now, Channel) else GATE
        for hour in self.unstored.hours:
            if (hour.source, hour.start_ns) == (now.name, start_ns):
                found = generation, points, _, correction = hour.generation, hour.turning_points, "", 1.0
                gate = now.hours.gate
        if found and points is not None:
            halves = Stream(gate, points).total().scaled(correction)
            self._residues[now.name] = Period(start_ns, generation, PeriodTotals(halves))
        elif self.engine.assessor.histories[now.name].details:
            self.lost.append((now.name, _NO_RESIDUE))

    def _latest_days(self, name: str) -> list[Period]:
        """Empty, if too few of them are kept."""
        starts = history.latest_starts(self.db, name, "day", self.until, SCATTER_DAYS + 1)
        if len(starts) < SCATTER_DAYS and self.has_lost_days(name):
            self.lost.append((name, _NO_DAYS))
            return []
        return list(self.periods(name, "day", starts[-1] if starts else ""))

    def _repairs(self, now: Source) -> dict[str, Repair]:
        """A state has each detail's latest repair. Earlier ones are in the audit trail."""
        repairs = {name: one for name, one in now.state.repairs.items() if one.time_ns < self.until_ns}
        if len(repairs) == len(now.state.repairs):
            return repairs
        given = [
            (entry["subject"], from_iso(entry["outcome"].rpartition(" ")[2].rstrip(".")))
            for entry in spool.audit_trail(self.db)
            if entry["action"] == "repair-detail" and entry["subject"] in now.state.repairs
            if not entry["refusal"]
        ]
        begun = [
            g["generation"]
            for g in history.generations(self.db, now.name)
            if g["reason"] == "detail repaired"
        ]
        if len(given) < len(begun):
            self.lost.append((now.name, _LOST_REPAIR))
            return repairs
        # A stand-in may have been configured after the first of them.
        for (name, time_ns), generation in zip(given[len(given) - len(begun) :], begun, strict=True):
            if time_ns < self.until_ns <= now.state.repairs[name].time_ns:
                repairs[name] = Repair(generation, time_ns)
        return repairs

    def _rewind_factor(self, effect: LoadEffect, now: LoadEffect) -> None:
        state, calibrated = effect.state, now.state.calibrated
        factors = now.factors[: state.generation]
        state.past_factors, state.factor = dict(enumerate(factors, 1)), factors[-1]
        if calibrated:
            measured_ns = calibrated.measured_ns and min(calibrated.measured_ns, self.until_ns)
            state.calibrated = calibrated._replace(measured_ns=measured_ns)
        calibrations = self._now.engine.pairing.state.calibrations
        has_learnt = any((one.latest_ns or self.until_ns) >= self.until_ns for one in calibrations.values())
        if has_learnt and now.loading.effect.is_virtual_gauge:
            self.lost.append((effect.name, _LATER_FACTOR))
        elif effect.name in calibrations:
            self.engine.pairing.state.calibrations[effect.name] = calibrations[effect.name]
            self.engine.pairing.state.matching = self._now.engine.pairing.state.matching

    def _rewind_scale(self) -> None:
        state, now = self.engine.scale.state, self._now.engine.scale.state
        if now.counting.first_ns is None or now.counting.first_ns >= self.until_ns:
            return
        census, observed_s = self.census(), self.daily("observed_s")
        state.totals = {measure: dict(census[measure]) for measure in now.totals}
        ends_ns = [effect.state.counting.end_ns for effect in self.engine.effects.values()]
        end_ns = now.counting.end_ns or self.until_ns
        if end_ns > self.until_ns:
            end_ns = history.gap_across(self.db, WIM, self.until) or self.until_ns
            end_ns = max(filter(None, ends_ns), default=end_ns)
        state.counting = replace(
            state.counting,
            first_ns=now.counting.first_ns,
            end_ns=end_ns,
            observed_ns=round(sum(observed_s.values()) * SECOND_NS),
            gaps=history.gap_count(self.db, WIM, self.until),
        )

    def _rewind_alerts(self) -> None:
        open_then, acknowledged = dict[tuple[str, str], Event](), set[int]()
        for event in history.events(self.db, self.until):
            key = event.kind, event.subject
            if event.action == "acknowledged":
                acknowledged |= {open_then[key].seq} if key in open_then else set()
                continue
            open_then.pop(key, None)
            if event.action != "cleared":
                open_then[key] = event
            elif event.kind == "sensor_fault" and event.subject in self.engine.channels:
                self.engine.channels[event.subject].state.screening.cleared_ns = event.time_ns
        self.engine.alerts = Alerts(open_then.values(), acknowledged, 0)
        if not history.has_all_events(self.db):
            self.lost.append(("", _LOST_EVENTS))
