"""Pairing of weighed trucks with the gauges' signal."""

import json
from collections.abc import Mapping
from itertools import islice, takewhile

from spanwatch.base.times import SECOND_NS
from spanwatch.config import Config
from spanwatch.engine.alerts import Finding
from spanwatch.engine.sources.faults import note_cause
from spanwatch.engine.sources.source import Calibrated
from spanwatch.engine.sources.strain.channel import Channel
from spanwatch.engine.sources.strain.envelope import Envelope
from spanwatch.engine.sources.trucks.calibration import findings
from spanwatch.engine.sources.trucks.calibration.gap_filler import GapFiller
from spanwatch.engine.sources.trucks.calibration.matching import LOOK_NS, Matcher
from spanwatch.engine.sources.trucks.calibration.state import GapFillerState
from spanwatch.engine.sources.trucks.calibration.waitlist import WaitingTruck
from spanwatch.engine.sources.trucks.effect import LoadEffect
from spanwatch.engine.sources.trucks.scale import WimSensor
from spanwatch.methods.structure.calibration import (
    Calibration,
    Plausible,
    for_other_girders,
    take_pairs,
)
from spanwatch.methods.traffic.crossing import ALWAYS_NS
from spanwatch.methods.traffic.vehicles import Vehicles

_WAIT_S = 120.0
_MOST_WAITING = 200
_AT_A_TIME = 500
_HELD_IN_A_LOG_S = 1000.0  # longer than a gauge waits for its thermometer


class Pairing:
    """Holds each truck until the gauges' samples come. It then calibrates, or fills a gauge's gap."""

    def __init__(
        self,
        config: Config,
        scale: WimSensor,
        effects: Mapping[str, LoadEffect],
        channels: Mapping[str, Channel],
    ) -> None:
        self.outputs: list[Finding] = []
        self.superseded_hours: list[tuple[str, int]] = []
        """The name and start of each stand-in's hour that the store is to drop."""
        self.state = state = scale.state.pairing
        self._config, self._scale, self._effects, self._channels = config, scale, effects, channels
        self._trucks = scale.state.waitlist.trucks
        self._log_ns: int | None = None
        named = {e.name: e for e in config.effects if e.channel}
        self.gauges = {
            name: e.channel or "" for name, e in named.items() if not effects[name].loading.lacks_surrogate
        }
        """The channel of each virtual gauge that has one."""
        self._matcher = Matcher(state.matching, config, {name: effects[name].loading for name in self.gauges})
        self.has_lost_a_gauge = bool(state.calibrations.keys() - named.keys())
        state.calibrations = {
            name: state.calibrations.get(name) or Calibration(self.basis(name)) for name in named
        }
        state.stand_ins = {name: state.stand_ins.get(name) or GapFillerState() for name in named}
        self._stand_ins = {
            name: GapFiller(state.stand_ins[name], effects[named[name].stand_in or ""], scale.logbook)
            for name in self.gauges
        }
        self._plausible = {
            name: Plausible.around(e.tested_factor or effects[name].loading.usual_impact)
            for name, e in named.items()
        }
        for name, gauge in self.gauges.items():
            channels[gauge].plausible = self._plausible[name]

    def basis(self, name: str) -> str:
        """The settings that decide a virtual gauge's ratio of measured to predicted, as JSON."""
        loading = self._effects[name].loading
        channel = next(channel for channel in self._config.channels if channel.name == loading.effect.channel)
        return json.dumps([loading.settings, channel.name, abs(channel.factor), channel.lowpass_hz])

    def restart_calibrations(self, names: list[str], *, keeps_shares: bool) -> None:
        """Begin these calibrations anew. Unless `keeps_shares`, every gauge's shares begin anew too."""
        calibrations = self.state.calibrations
        for name, old in calibrations.items():
            shares = old.shares if keeps_shares else {}
            calibrations[name] = Calibration(self.basis(name)) if name in names else old
            calibrations[name].shares = shares
        for timing in self.state.matching.timings.values():
            timing.missed = timing.unheard = 0
        self._trucks[:] = [
            w._replace(standing="doubted") if w.standing == "sound" else w for w in self._trucks
        ]
        self._scale.changed = True
        self._judge_gauges(self._scale.latest_ns)
        self._apply_factors()

    def review_stored(self) -> None:
        """Judge the stored calibrations by the present limits, and give up each past factor under them."""
        self._report_changes(self._scale.latest_ns)
        self._apply_factors()
        for effect in self._effects.values():
            impact, past = effect.loading.usual_impact, effect.state.past_factors
            limits = [*self._plausible.values(), Plausible.around(impact)]
            least = min(1.0, *(one.least for one in limits))  # cycles that hold their impact have 1
            if too_low := [number for number, factor in past.items() if factor < least]:
                past |= dict.fromkeys(too_low, impact)
                effect.changed = True

    def rewind(self, present: "Pairing", names: list[str], until_ns: int) -> bool:
        """Copy these effects' calibrations and return True, if all had their last pair before `until_ns`."""
        calibrations = present.state.calibrations
        holds = all((one.latest_ns or until_ns) < until_ns for one in calibrations.values())
        self.state.calibrations = {name: one for name, one in calibrations.items() if holds and name in names}
        self.state.matching = present.state.matching
        return holds

    def note_logs_read_until(self, time_ns: int) -> None:
        """Note how far a replay has read, which then decides how long trucks wait."""
        station = self._config.station
        held_s = _HELD_IN_A_LOG_S + (station.max_quiet_s if station.recording == "triggered" else 0)
        self._log_ns = time_ns - round(held_s * SECOND_NS)
        for channel in (self._channels[name] for name in self.gauges.values()):
            if any(block.time_ns < self._log_ns for block in channel.held):  # its log has ended
                channel.count_all_held()

    def drop_stand_in(self, gauge: str, from_ns: int, until_ns: int) -> None:
        """Drop the hours of a gauge's stand-in in which it has sent this time after all."""
        for name, stand_in in self._stand_ins.items():
            if self.gauges[name] == gauge and (hours_ns := stand_in.drop_hours(from_ns, until_ns)):
                self.superseded_hours += [(stand_in.effect.name, hour_ns) for hour_ns in hours_ns]
                self._scale.changed = True

    def settle_due_trucks(self, *, is_the_end: bool = False) -> None:
        """Pair or fill in each truck that need wait no longer."""
        ends_ns = [self._channels[channel].state.counting.end_ns for channel in self.gauges.values()]
        for (name, stand_in), end_ns in zip(self._stand_ins.items(), ends_ns, strict=True):
            stand_in.note_gauge_end(end_ns, self._scale.latest_ns)
            for hour_ns in stand_in.take_superseded_hours(self._envelope(name), end_ns):
                self.superseded_hours.append((stand_in.effect.name, hour_ns))
                self._scale.changed = True
        while self._trucks and self._is_due(0, ends_ns, is_the_end):
            self._settle_some(ends_ns, is_the_end)
        for stand_in in self._stand_ins.values() if is_the_end else ():
            stand_in.clear_bridge()
        for name, end_ns in zip(self.gauges, ends_ns, strict=True):
            oldest_ns = (end_ns or 0) - self._wait_ns if self._log_ns is None else self._log_ns
            self._envelope(name).forget_before(oldest_ns - LOOK_NS)

    def _apply_factors(self) -> None:
        """Give each virtual gauge the factor that the pairs so far support."""
        usable = {
            name: one
            for name, one in self.state.calibrations.items()
            if one.factor and self._plausible[name].holds(one.factor)
        }
        girders = [
            one.sums for name, one in usable.items() if self._effects[name].loading.effect.is_predicted
        ]
        for effect in self._effects.values():
            settings, state = effect.loading.effect, effect.state
            before = state.factor, state.calibrated
            if own := usable.get(settings.name):
                state.factor, state.calibrated = own.sums.factor, Calibrated(own.sums.cov, own.learnt_ns)
            elif girders and settings.is_predicted:
                state.factor, cov = for_other_girders(girders, effect.loading.usual_impact)
                state.calibrated = Calibrated(cov, None)
            elif self.gauges and (settings.is_predicted or settings.channel):
                effect.forget_calibration()
            effect.changed |= before != (state.factor, state.calibrated)

    @property
    def _wait_ns(self) -> int:
        return round((_WAIT_S + self._config.station.reorder_s) * SECOND_NS)

    def _envelope(self, name: str) -> Envelope:
        envelope = self._channels[self.gauges[name]].state.counting.envelope
        assert envelope
        return envelope

    def _is_due(self, number: int, ends_ns: list[int | None], is_the_end: bool) -> bool:
        truck = self._trucks[number].vehicle
        passage, scale_ns = self._matcher.passage(truck), self._scale.latest_ns
        slowest_ns = min(-ALWAYS_NS if end_ns is None else end_ns for end_ns in ends_ns)
        has_passed = slowest_ns >= passage.on_ns + LOOK_NS
        if is_the_end:  # but a gauge that is only seconds behind the scale has not missed it
            recent_ns = scale_ns + self.state.matching.offset_ns - self._config.station.reorder_s * SECOND_NS
            return not any(recent_ns < end_ns < passage.off_ns for end_ns in ends_ns if end_ns is not None)
        if has_passed and scale_ns >= truck.time_ns + LOOK_NS:
            return True
        if self._log_ns is not None:
            return passage.on_ns < self._log_ns
        if len(self._trucks) - number > _MOST_WAITING:
            return True
        if self._config.station.recording == "triggered" and any(  # its silence may be quiet
            (end_ns or 0) < passage.on_ns + LOOK_NS and not stand_in.is_standing_in
            for end_ns, stand_in in zip(ends_ns, self._stand_ins.values(), strict=True)
        ):
            return False
        leads_ns = [end_ns - passage.on_ns for end_ns in ends_ns if end_ns is not None]
        return max(scale_ns - truck.time_ns, *leads_ns, 0) > self._wait_ns

    def _settle_some(self, ends_ns: list[int | None], is_the_end: bool) -> None:
        numbers = range(min(len(self._trucks), _AT_A_TIME))
        due = len(list(takewhile(lambda number: self._is_due(number, ends_ns, is_the_end), numbers)))
        vehicles = Vehicles.of([waiting.vehicle for waiting in self._trucks[:due]])
        predicted_mpa = {
            name: self._effects[name].loading.crossing(vehicles).alone().ranges.tolist()
            for name in self.gauges
        }
        for number in range(due):
            if not self._is_due(0, ends_ns, is_the_end):  # the offset has moved
                break
            self._settle(
                self._trucks.pop(0),
                {name: all_mpa[number] for name, all_mpa in predicted_mpa.items()},
                ends_ns,
            )
        for stand_in in self._stand_ins.values():
            stand_in.flush()
        self._scale.changed = True
        self._apply_factors()

    def _settle(
        self, waiting: WaitingTruck, predicted_mpa: dict[str, float], ends_ns: list[int | None]
    ) -> None:
        truck, passage, working = waiting.vehicle, self._matcher.passage(waiting.vehicle), {}
        middle_ns = (passage.on_ns + passage.off_ns) // 2
        for (name, stand_in), end_ns in zip(self._stand_ins.items(), ends_ns, strict=True):
            envelope = self._envelope(name)
            if self._log_ns is None and stand_in.gauge_lags(truck, middle_ns, self._scale.latest_ns):
                working[name] = envelope  # so that its trucks count as not found
                continue
            if self._config.station.recording != "sample":  # which stands for all time as it is
                stand_in.take(waiting, middle_ns, envelope, end_ns)
            if not (envelope.missing_ns(middle_ns, middle_ns + 1, end_ns) or envelope.was_faulty(middle_ns)):
                working[name] = envelope
        if working and waiting.standing in ("sound", "doubted"):
            near = takewhile(
                lambda other: other.vehicle.time_ns < truck.time_ns + LOOK_NS, islice(self._trucks, 50)
            )
            if reading := self._matcher.read(
                truck, predicted_mpa, working, (other.vehicle for other in near)
            ):
                take_pairs(
                    self.state.calibrations,
                    reading.pairs,
                    reading.lane,
                    truck.time_ns,
                    self._config.wim.baseline_trucks,
                    has_every_gauge=reading.has_every_gauge,
                    may_learn=waiting.standing == "sound",
                )
            self._report_changes(truck.time_ns)
        self._matcher.note_passed(truck)

    def _report_changes(self, time_ns: int) -> None:
        """Put out a finding for each calibration whose fault has begun, changed or ended."""
        for name, gauge in self.gauges.items():
            calibration, timings = self.state.calibrations[name], self.state.matching.timings
            lanes = {
                lane: timing for lane, timing in timings.items() if name in self._matcher.gauges_of(lane)
            }
            fault = findings.find_fault(calibration, plausible := self._plausible[name], lanes)
            if (cause := fault[0] if fault else None) != calibration.told:
                calibration.told = cause
                self.outputs.append(findings.finding(name, gauge, calibration, plausible, fault, time_ns))
        self._judge_gauges(time_ns)

    def _judge_gauges(self, time_ns: int) -> None:
        """Note each gauge's ratio, and keep its sensor fault open while that is implausible."""
        for name, gauge in self.gauges.items():
            channel, factor = self._channels[gauge], self.state.calibrations[name].factor
            if factor:
                channel.state.calibration_ratios[channel.generation] = factor
            is_implausible = bool(factor and not channel.plausible.holds(factor))
            if is_implausible != ("calibration" in channel.state.faults):
                wording = findings.IMPLAUSIBLE_GAUGE if is_implausible else findings.PLAUSIBLE_GAUGE
                finding = wording.at(time_ns, gauge, factor, effect=name)
                self.outputs.append(note_cause(channel.state.faults, "calibration", finding))
                channel.changed = True
