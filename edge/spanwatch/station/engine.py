"""The engine that live data, replay and the demo all run."""

import copy
from dataclasses import dataclass

from spanwatch.errors import InputError, suggestion
from spanwatch.fatigue.histogram import Histogram
from spanwatch.station import config, neighbours
from spanwatch.station.alerts import Alerts, Event, Finding
from spanwatch.station.assessment import Assessment, Evidence
from spanwatch.station.changes import Changes, Gap, Hour, Period, Saved, SavedSource, Tally, Trace
from spanwatch.station.channel import Channel, ChannelState, restore, settings_differ
from spanwatch.station.frames import Frame, Piece
from spanwatch.station.gauge import HourEnd
from spanwatch.station.history import History
from spanwatch.station.times import DAY_NS, HOUR_NS

_CREDIBLE_LEAD_NS = 730 * DAY_NS
_PROBATION_NS = 7 * DAY_NS  # long enough for its neighbours to tell


@dataclass(slots=True)
class Source:
    """A channel with its past, and the details that are rated from it."""

    channel: Channel
    history: History
    details: list[config.Detail]

    def record(self) -> neighbours.Record:
        fitted_ns, levels = self.channel.state.fitted_ns, self.history.levels.items()
        since = {day_ns: level for day_ns, level in levels if fitted_ns is None or day_ns >= fitted_ns}
        return neighbours.Record(self.channel.name, fitted_ns, since)


class Engine:
    """Is fed frames, and gathers the changes that are to be stored."""

    def __init__(self, whole: config.Config, saved: Saved | None = None) -> None:
        saved = saved or Saved()
        self.config = whole
        self.alerts = Alerts(saved.open_alerts, saved.acknowledged, saved.last_seq)
        self._changes = Changes()
        self.sources = {
            settings.name: self._open(settings, saved.sources.get(settings.name))
            for settings in whole.channels
        }
        self.unconfigured = sorted(saved.sources.keys() - self.sources.keys())
        """Stored sources that the configuration no longer names. They are kept as they are."""
        self._link_thermometers()
        for settings in whole.channels:
            if settings_differ(settings, self.sources[settings.name].channel.state.settings):
                self.renew(settings, "settings changed")
        self._clear_orphaned_alerts()

    def feed(self, frame: Frame) -> None:
        """Take a frame. Channels that the configuration does not name are passed over."""
        channels = [self.sources[name].channel for name in frame.channels if name in self.sources]
        if not channels:
            name = next(iter(frame.channels), "")[:100]
            raise InputError(f"channels: none is named {name!r} here. {suggestion(name, self.sources)}")
        has_news = False
        # The index numbers the samples of the fastest channels. Slower ones go by the time.
        indexed_hz = frame.boot is not None and max(channel.rate_hz for channel in channels)
        for channel in channels:
            if len(values := frame.channels[channel.name]):
                boot = frame.boot if channel.rate_hz == indexed_hz else None
                piece = Piece(frame.time_ns, values, boot, frame.index, frame.missing_before or 0)
                channel.feed(piece, frame.received_ns, in_order=frame.missing_before is not None)
                has_news = has_news or bool(channel.news or channel.compensates)
        if has_news:
            self.collect_news(*channels)

    def report(self, finding: Finding) -> None:
        """Pass a finding to the alerts."""
        if event := self.alerts.apply(finding):
            self._changes.events.append(event)

    def acknowledge(self, alert: Event, time_ns: int, text: str) -> None:
        self._changes.events.append(self.alerts.acknowledge(alert, time_ns, text))

    def stop_waiting_for_frames(self, name: str) -> None:
        """Count what a channel holds back for frames that have not come, and raise what is pending."""
        channel = self.sources[name].channel
        channel.stop_waiting_for_frames()
        if self.config.station.recording != "continuous":  # the record is over
            channel.stop_waiting_for_verdicts()
        channel.flush_alerts()
        self.collect_news(channel)

    def give_up_on(self, name: str) -> None:
        """Count what a silent channel holds back. If it is a thermometer, its gauges go on without it."""
        channel = self.sources[name].channel
        channel.stop_waiting_for_verdicts()
        channel.flush_alerts()
        for gauge in channel.compensates:
            gauge.stop_waiting_for_temperature(overdue=True)
        self.collect_news(channel)

    def release_all(self) -> None:
        """Count everything that is held back, except a lone frame that is years ahead."""
        channels = [source.channel for source in self.sources.values()]
        for channel in sorted(channels, key=lambda channel: not channel.compensates):
            channel.count_all_held(_CREDIBLE_LEAD_NS)
        self.collect_news(*channels)

    def note_possible_loss(self) -> None:
        """Frames may have been lost, so a triggered recording must not take its next silence for quiet."""
        for source in self.sources.values():
            source.channel.state.counting.may_have_lost = source.channel.changed = True

    def rate_details(self) -> None:
        """Judge and record every β now. This also happens by itself as each hour of data ends."""
        for name, now_ns in self.present_ns().items():
            self._rate(self.sources[name], self.sources[name].channel.gauge.open_tally(), now_ns, record=True)

    def rate_anew(self, name: str, saved: SavedSource | None = None) -> None:
        """After an engineer's correction, which may ease an alert whatever the state of the gauge."""
        source = self.sources[name]
        if saved:
            source.history = History(source.details, self.config.station.recording, saved)
            source.channel.recorder.largest_mpa = sorted(saved.traced_mpa)
        if (now_ns := self.present_ns().get(name)) is not None:
            self._rate(source, source.channel.gauge.open_tally(), now_ns, record=True, is_corrected=True)

    def renew(self, settings: config.Channel, reason: str) -> None:
        """Start a channel's next generation, so that no cycle joins the old zero to the new one."""
        source = self.sources[settings.name]
        source.channel.end_generation()
        self.collect_news(source.channel)
        source.channel = source.channel.successor(settings, self.config)
        self._changes.generations.append(source.channel.generation(reason))
        for gauge in self.config.channels:  # a step in the temperature would be a step in their stress
            if gauge.temperature_channel == settings.name:
                self.renew(gauge, "thermometer changed")
        self._link_thermometers()

    def is_trusted(self, name: str) -> bool:
        """Whether a gauge may ease an alert. One that has just recovered may have lost its bond."""
        state = self.sources[name].channel.state
        cleared_ns = state.screening.cleared_ns
        if cleared_ns is not None and 0 <= (state.counting.end_ns or 0) - cleared_ns < _PROBATION_NS:
            return False
        return not any(self.alerts.severity(kind, name) for kind in ("sensor_fault", "silent", "maintenance"))

    @property
    def has_events(self) -> bool:
        """Whether events are waiting to be stored."""
        return bool(self._changes.events)

    def take_changes(self) -> Changes:
        """All that has changed since the last call."""
        changes, self._changes = self._changes, Changes()
        changes.trace_quota_mb = self.config.station.trace_quota_mb
        new_hours = {hour.source for hour in changes.hours}
        for name, source in self.sources.items():
            if source.channel.changed:
                changes.checkpoints.append(source.channel.checkpoint(new_hour=name in new_hours))
        return changes

    def with_held_samples(self) -> "Engine":
        """An engine for reading totals from, in which nothing is held back. This one is not changed."""
        if not any(source.channel.held for source in self.sources.values()):
            return self
        twin = copy.deepcopy(self)
        twin.release_all()
        return twin

    @property
    def last_data_ns(self) -> int | None:
        ends_ns = (source.channel.state.counting.end_ns for source in self.sources.values())
        return max((end_ns for end_ns in ends_ns if end_ns is not None), default=None)

    def present_ns(self) -> dict[str, int]:
        """Each source's present: the station's latest data. A channel in the future ages no other."""
        states = {name: source.channel.state for name, source in self.sources.items()}
        credible = [state.counting.end_ns for state in states.values() if not state.position.is_in_the_future]
        latest_ns = max((end_ns for end_ns in credible if end_ns is not None), default=None)
        known = {
            name: [ns for ns in (latest_ns, state.counting.end_ns) if ns is not None]
            for name, state in states.items()
        }
        return {name: max(ends_ns) for name, ends_ns in known.items() if ends_ns}

    def assess(self, source: Source, open_hour: Tally, now_ns: int) -> list[Assessment]:
        """The details of one source, from its history and the hour that is not in it yet."""
        if not source.details:
            return []
        counting = source.channel.state.counting
        from_ns = now_ns if counting.first_ns is None else counting.first_ns
        total, recent = source.history.totals(open_hour)
        open_ns = min(now_ns, counting.end_ns or now_ns) - 1
        last_good_ns = None if counting.end_ns is None else min(counting.end_ns, now_ns)
        if source.history.ends_excluded and not open_hour.samples:
            last_good_ns = source.history.counted_until_ns
        assessments = []
        for detail in source.details:
            days, repaired = source.history.days(detail, open_ns, open_hour), None
            if repair := source.channel.state.repairs.get(detail.name):
                repaired = repair.time_ns, source.history.totals(open_hour, repair.generation)[0]
            evidence = Evidence(total, recent, days, from_ns, now_ns, last_good_ns, repaired)
            assessments.append(Assessment(detail, self.config.station, evidence))
        return assessments

    def collect_news(self, *channels: Channel) -> None:
        """Take what has happened in these channels, and in those that they compensate."""
        for channel in [*channels, *(gauge for fed in channels for gauge in fed.compensates)]:
            for news in channel.news:  # it may grow meanwhile
                channel.changed = True
                if isinstance(news, Finding):
                    self.report(news)
                elif isinstance(news, Gap):
                    self._changes.gaps.append(news)
                elif isinstance(news, Trace):
                    self._changes.traces.append(news)
                else:
                    self._end_hour(self.sources[channel.name], news)
            channel.news.clear()

    def _open(self, settings: config.Channel, saved: SavedSource | None) -> Source:
        details = self.config.details_of(settings)
        if saved:
            state = restore(saved.checkpoint, settings)
            channel = Channel(state, saved.checkpoint.bins, self.config, saved.traced_mpa)
        else:
            channel = Channel(ChannelState(settings), Histogram(), self.config)
            channel.changed = True
            self._changes.generations.append(channel.generation("first configured"))
        return Source(channel, History(details, self.config.station.recording, saved), details)

    def _link_thermometers(self) -> None:
        channels = [source.channel for source in self.sources.values()]
        for thermometer in channels:
            name = thermometer.name
            thermometer.compensates = [c for c in channels if c.state.settings.temperature_channel == name]

    def _clear_orphaned_alerts(self) -> None:
        """Nothing else would ever clear an alert whose check has left the configuration."""
        watched = {
            (kind, name) for kind in ("silent", "sensor_fault", "maintenance") for name in self.sources
        }
        watched |= {("beta", detail.name) for detail in self.config.details}
        watched.add(("disk", self.config.station.id))
        for name, source in self.sources.items():
            state = source.channel.state
            excursions = state.counting.excursions.items()
            state.uncleared = {
                name: calm for name, calm in state.uncleared.items() if name in dict(excursions)
            }
            watched |= {("overstress", name) for name in state.uncleared}
            watched |= {("overstress", name) for name, peak in excursions if peak.last_high_ns is not None}
            fault = state.faults.get("neighbours")
            if fault and not neighbours.neighbours_of(state.settings, self.config):
                source.channel.report_fault(
                    "neighbours", self._unwatched("sensor_fault", name, fault.time_ns)
                )
                self.collect_news(source.channel)
        for key, event in list(self.alerts.open.items()):
            if key not in watched:
                self.report(self._unwatched(*key, event.time_ns))

    def _unwatched(self, kind: str, subject: str, undated_ns: int) -> Finding:
        text = f"The configuration no longer has this check of {subject}."
        return Finding(kind, subject, None, self.last_data_ns or undated_ns, text)

    def _end_hour(self, source: Source, hour: HourEnd) -> None:
        name, generation = source.channel.name, source.channel.state.generation
        self._changes.hours.append(Hour(name, generation, hour.start_ns, hour.tally, hour.turning_points))
        if source.history.add_hour(Period(hour.start_ns, generation, hour.tally)):
            # A day late, so that it does not matter which channel's data came first.
            self._compare(source, hour.start_ns - hour.start_ns % DAY_NS - DAY_NS)
        end_ns = hour.start_ns + HOUR_NS
        self._rate(source, Tally(hour.residue), end_ns, record=end_ns % DAY_NS == 0)

    def _compare(self, source: Source, before_ns: int) -> None:
        state = source.channel.state
        others = [
            self.sources[name].record() for name in neighbours.neighbours_of(state.settings, self.config)
        ]
        is_open = "neighbours" in state.faults
        if finding := neighbours.compare(
            source.record(), others, state.references, before_ns, is_open=is_open
        ):
            source.channel.report_fault("neighbours", finding)

    def _rate(
        self, source: Source, open_hour: Tally, now_ns: int, *, record: bool, is_corrected: bool = False
    ) -> None:
        is_trusted = is_corrected or self.is_trusted(source.channel.name)
        for assessment in self.assess(source, open_hour, now_ns):
            current = self.alerts.severity("beta", assessment.detail.name)
            if finding := assessment.finding(current, gauge_is_trusted=is_trusted):
                self.report(finding)
            if record:
                self._changes.ratings.append(assessment.rating())
