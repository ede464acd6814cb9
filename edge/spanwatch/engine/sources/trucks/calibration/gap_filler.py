"""A virtual gauge's cycles from the time in which its gauge had none, as a source of their own."""

import math
from collections.abc import Sequence
from dataclasses import replace

from spanwatch.base.times import DAY_NS, EARLIEST_NS, HOUR_NS, LATEST_NS, SECOND_NS
from spanwatch.engine.sources.strain.envelope import Envelope
from spanwatch.engine.sources.trucks.calibration.state import GapFillerState
from spanwatch.engine.sources.trucks.calibration.waitlist import WaitingTruck
from spanwatch.engine.sources.trucks.effect import LoadEffect
from spanwatch.engine.sources.trucks.logbook import Logbook
from spanwatch.engine.sources.trucks.roadway import Roadway
from spanwatch.engine.stream.batches import Batch, OutOfTurn, Step
from spanwatch.methods.traffic.screening import Screened
from spanwatch.methods.traffic.vehicles import Vehicle, Vehicles

_EDGE_NS = 5 * SECOND_NS  # the offset is only so sure


class GapFiller:
    """Counts the trucks that a gauge has missed into its stand-in, which is a copy of the virtual gauge.

    The stand-in's times are by the scale's clock. Each `end_ns` is the end of the gauge's data.
    """

    def __init__(self, state: GapFillerState, effect: LoadEffect, logbook: Logbook) -> None:
        self._logbook = logbook
        self.effect = effect
        self._state = state
        self._roadway = Roadway(state.roadway, [effect])
        self._trucks: list[Vehicle] = []
        self._steps: list[Step] = []

    def take(self, waiting: WaitingTruck, middle_ns: int, envelope: Envelope, end_ns: int | None) -> None:
        """Count a truck and the time before it, if the gauge missed them.

        `middle_ns` is the middle of its passage, by the gauge's clock.
        """
        truck, offset_ns = waiting.vehicle, middle_ns - waiting.vehicle.time_ns
        if end_ns is not None and end_ns - middle_ns > 366 * DAY_NS:  # the scale's clock is not set
            return
        is_seen = not envelope.missing_ns(middle_ns, middle_ns + 1, end_ns)
        counts = not is_seen and waiting.standing != "rejected"
        missing_ns = envelope.missing_ns(waiting.since_ns + offset_ns, middle_ns, end_ns)
        observed_ns = max(missing_ns, 0) * waiting.observed_ns // max(truck.time_ns - waiting.since_ns, 1)
        if counts and waiting.standing == "estimated":
            self.flush()
            self._count(Batch(estimates=Vehicles.of([truck]), out_of_turn=OutOfTurn(truck.time_ns)))
        elif counts and waiting.standing == "late":
            self.flush()
            self._count(
                Batch(Screened.as_accepted(Vehicles.of([truck])), out_of_turn=OutOfTurn(truck.time_ns))
            )
        elif counts or observed_ns:
            self._trucks += [truck] * counts
            self._steps.append(Step(truck.time_ns - observed_ns, truck.time_ns, int(counts), None, 0))
        if (counts or observed_ns) and (end_ns is None or middle_ns > end_ns):
            state, from_ns = self._state, middle_ns - observed_ns if end_ns is None else end_ns
            state.unconfirmed = state.unconfirmed[0] if state.unconfirmed else from_ns, middle_ns + 1
            state.lead_ns = offset_ns
        elif (
            is_seen
            and waiting.standing not in ("late", "estimated")
            and (self._steps or self._roadway.is_occupied)
        ):
            self.end_record()

    def flush(self) -> None:
        """Count the trucks that have been taken since the last call."""
        if self._steps:
            self._count(Batch(Screened.as_accepted(Vehicles.of(self._trucks)), steps=self._steps))
            self._trucks, self._steps = [], []

    def clear_bridge(self) -> None:
        self.flush()
        self._roadway.clear(math.inf)

    def end_record(self, dropped_hours_ns: Sequence[int] = ()) -> None:
        """Close the residue, so that no cycle joins this outage to the next."""
        self.flush()
        self._count(Batch(dropped_hours_ns=list(dropped_hours_ns)))

    @property
    def is_standing_in(self) -> bool:
        return self._state.unconfirmed is not None

    def note_gauge_end(self, end_ns: int | None, scale_ns: int) -> None:
        """Note the scale's time whenever the gauge's data has moved on."""
        if end_ns != self._state.gauge_end_ns:
            self._state.gauge_end_ns, self._state.heard_ns = end_ns, scale_ns

    def gauge_lags(self, truck: Vehicle, middle_ns: int, scale_ns: int) -> bool:
        """Whether a live gauge still sends, but for earlier times, as with a backlog or a slow clock."""
        end_ns, heard_ns = self._state.gauge_end_ns, self._state.heard_ns
        if end_ns is None or heard_ns is None:
            return False
        return end_ns < middle_ns and truck.time_ns <= heard_ns <= scale_ns

    def take_superseded_hours(self, envelope: Envelope, end_ns: int | None) -> list[int]:
        """The start of each filled hour that the gauge has since sent a part of, and that must be dropped."""
        state, hours_ns = self._state, []
        while state.unconfirmed and end_ns is not None:
            from_ns, until_ns = state.unconfirmed
            hour_ns = (from_ns - state.lead_ns) // HOUR_NS * HOUR_NS
            to_ns = min(until_ns, hour_ns + HOUR_NS + state.lead_ns)
            heard_ns = min(to_ns, end_ns) - from_ns
            if (
                heard_ns > 0
                and heard_ns - envelope.missing_ns(from_ns, from_ns + heard_ns, end_ns) > _EDGE_NS
            ):
                hours_ns.append(hour_ns)
            elif end_ns < to_ns:
                break
            state.unconfirmed = (to_ns, until_ns) if to_ns < until_ns else None
        if hours_ns:
            self.end_record(hours_ns)
        return hours_ns

    def drop_hours(self, from_ns: int, until_ns: int) -> list[int]:
        """The start of each of its hours that reach into this time of the gauge's, and must be dropped."""
        self.flush()
        lead_ns, effect = self._state.lead_ns, self.effect
        from_ns = max(from_ns - lead_ns, effect.first_ns or LATEST_NS)
        until_ns = min(until_ns - lead_ns, effect.last_data_ns or EARLIEST_NS)
        hours_ns = (
            list(range(from_ns - from_ns % HOUR_NS, until_ns + 1, HOUR_NS)) if from_ns <= until_ns else []
        )
        if hours_ns:
            self.end_record(hours_ns)
        return hours_ns

    def _count(self, batch: Batch) -> None:
        self._logbook.add(replace(batch, sensor=self.effect.counts_for), [self.effect])
        self._roadway.take(batch)
