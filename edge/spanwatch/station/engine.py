"""The engine that live data, replay and the demo all run."""

import copy
from dataclasses import dataclass

from spanwatch.errors import InputError, suggestion
from spanwatch.fatigue.histogram import Histogram
from spanwatch.station import config
from spanwatch.station.alerts import Alerts, Finding
from spanwatch.station.assessment import Assessment, Evidence
from spanwatch.station.changes import Changes, Gap, Hour, Saved, SavedSource, Tally
from spanwatch.station.channel import Channel, ChannelState, settings_differ
from spanwatch.station.frames import Frame, Piece
from spanwatch.station.gauge import HourEnd
from spanwatch.station.history import History
from spanwatch.station.times import DAY_NS, HOUR_NS

_CREDIBLE_LEAD_NS = 730 * DAY_NS


@dataclass(slots=True)
class Source:
    """A channel with its past, and the details that are rated from it."""

    channel: Channel
    history: History
    details: list[config.Detail]


class Engine:
    """Is fed frames, and gathers the changes that are to be stored."""

    def __init__(self, whole: config.Config, saved: Saved | None = None) -> None:
        saved = saved or Saved()
        self.config = whole
        self.alerts = Alerts(saved.open_alerts, saved.last_seq)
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
                self._renew(settings, "settings changed")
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
                channel.feed(piece, in_order=frame.missing_before is not None)
                has_news = has_news or bool(channel.news or channel.compensates)
        if has_news:
            self._collect_news()

    def report(self, finding: Finding) -> None:
        """Pass a finding to the alerts."""
        if event := self.alerts.apply(finding):
            self._changes.events.append(event)

    def stop_waiting_for_frames(self, name: str) -> None:
        """Count what a channel holds back for frames that have not come, and raise what is pending."""
        channel = self.sources[name].channel
        channel.stop_waiting_for_frames()
        channel.gauge.flush_alerts()
        self._collect_news()

    def stop_waiting_for_temperature(self, thermometer: str) -> None:
        """Let the gauges of a silent thermometer go on without it."""
        for channel in self.sources[thermometer].channel.compensates:
            channel.stop_waiting_for_temperature(overdue=True)
        self._collect_news()

    def release_all(self) -> None:
        """Count everything that is held back, except a lone frame that is years ahead."""
        channels = [source.channel for source in self.sources.values()]
        for channel in channels:
            channel.stop_waiting_for_frames(_CREDIBLE_LEAD_NS)
        for channel in channels:
            channel.stop_waiting_for_temperature()
            channel.gauge.flush_alerts()
        self._collect_news()

    def rate_details(self) -> None:
        """Judge and record every β now. This also happens by itself as each hour of data ends."""
        if (now_ns := self.last_data_ns) is not None:
            for source in self.sources.values():
                self._rate(source, source.channel.gauge.open_tally(), now_ns, record=True)

    def replace_gauge(self, name: str) -> None:
        """Start a channel's next generation, so that no cycle joins the old gauge's zero to the new one's."""
        if name not in self.sources:
            raise InputError(f"there is no channel {name!r}. {suggestion(name, self.sources)}")
        self._renew(self.sources[name].channel.state.settings, "gauge replaced")

    @property
    def has_events(self) -> bool:
        """Whether events are waiting to be stored."""
        return bool(self._changes.events)

    def take_changes(self) -> Changes:
        """All that has changed since the last call."""
        changes, self._changes = self._changes, Changes()
        new_hours = {hour.source for hour in changes.hours}
        for name, source in self.sources.items():
            if source.channel.changed:
                changes.checkpoints.append(source.channel.checkpoint(new_hour=name in new_hours))
        return changes

    def with_held_samples(self) -> "Engine":
        """An engine for reading totals from, in which nothing is held back. This one is not changed."""
        if not any(source.channel.is_holding for source in self.sources.values()):
            return self
        twin = copy.deepcopy(self)
        twin.release_all()
        return twin

    @property
    def last_data_ns(self) -> int | None:
        ends_ns = (source.channel.state.counting.end_ns for source in self.sources.values())
        return max((end_ns for end_ns in ends_ns if end_ns is not None), default=None)

    def assess(self, source: Source, open_hour: Tally, now_ns: int) -> list[Assessment]:
        """The details of one source, from its history and the hour that is not in it yet."""
        if not source.details:
            return []
        counting = source.channel.state.counting
        from_ns = now_ns if counting.first_ns is None else counting.first_ns
        total, recent = source.history.totals(open_hour)
        open_ns = min(now_ns, counting.end_ns or now_ns) - 1
        return [
            Assessment(
                detail,
                self.config.station,
                Evidence(total, recent, source.history.days(detail, open_ns, open_hour), from_ns, now_ns),
            )
            for detail in source.details
        ]

    def _open(self, settings: config.Channel, saved: SavedSource | None) -> Source:
        details, recording = self.config.details_of(settings), self.config.station.recording
        if saved:
            history = History(details, recording, saved.months, saved.days)
            return Source(Channel.restore(saved.checkpoint, self.config), history, details)
        channel = Channel(ChannelState(settings), Histogram(), self.config)
        channel.changed = True
        self._changes.generations.append(channel.generation("first configured"))
        return Source(channel, History(details, recording), details)

    def _renew(self, settings: config.Channel, reason: str) -> None:
        source = self.sources[settings.name]
        source.channel.end_generation()
        self._collect_news()
        source.channel = source.channel.successor(settings, self.config)
        self._changes.generations.append(source.channel.generation(reason))
        for gauge in self.config.channels:  # a step in the temperature would be a step in their stress
            if gauge.temperature_channel == settings.name:
                self._renew(gauge, "thermometer changed")
        self._link_thermometers()

    def _link_thermometers(self) -> None:
        channels = [source.channel for source in self.sources.values()]
        for thermometer in channels:
            name = thermometer.name
            thermometer.compensates = [c for c in channels if c.state.settings.temperature_channel == name]

    def _clear_orphaned_alerts(self) -> None:
        """Nothing else would ever clear an alert whose check has left the configuration."""
        watched = {("silent", name) for name in self.sources}
        watched |= {("beta", detail.name) for detail in self.config.details}
        for source in self.sources.values():
            excursions = source.channel.state.counting.excursions.items()
            watched |= {("overstress", name) for name, state in excursions if state.last_high_ns is not None}
        for key, event in list(self.alerts.open.items()):
            if key not in watched:
                text = f"The configuration no longer has this check of {event.subject}."
                self.report(Finding(*key, None, self.last_data_ns or event.time_ns, text))

    def _collect_news(self) -> None:
        for name, source in self.sources.items():
            channel = source.channel
            for news in channel.news:
                channel.changed = True
                if isinstance(news, Finding):
                    self.report(news)
                elif isinstance(news, Gap):
                    self._changes.gaps.append(news)
                else:
                    self._end_hour(name, source, news)
            channel.news.clear()

    def _end_hour(self, name: str, source: Source, hour: HourEnd) -> None:
        self._changes.hours.append(Hour(name, source.channel.state.generation, hour.start_ns, hour.tally))
        source.history.add_hour(hour.start_ns, hour.tally)
        end_ns = hour.start_ns + HOUR_NS
        self._rate(source, Tally(hour.residue), end_ns, record=end_ns % DAY_NS == 0)

    def _rate(self, source: Source, open_hour: Tally, now_ns: int, *, record: bool) -> None:
        for assessment in self.assess(source, open_hour, now_ns):
            if finding := assessment.finding(self.alerts.severity("beta", assessment.detail.name)):
                self.report(finding)
            if record:
                self._changes.ratings.append(assessment.rating())
