"""The `silent` alerts. Channels that fall silent together share one, whose subject is the first of them."""

from collections.abc import Iterable
from typing import NamedTuple

from spanwatch.base.times import SECOND_NS, iso_or_none
from spanwatch.engine.alerts import SILENT, Alerts, AlertWording, Event, unwatched
from spanwatch.engine.engine import Engine
from spanwatch.engine.refusals import cause_of_silence
from spanwatch.engine.sources.source import Sender, Sensor

_SAME_MOMENT_S = 2.0

_WHO = "{is_alone}{subject} has sent no usable data ", "The channels {channels} have sent no usable data "
NO_DATA = AlertWording(
    "no_data",
    SILENT,
    "warning",
    *_WHO,
    "for {value:duration} (the limit is {limit:duration}). ",
    "{has_never_sent}None has ever come. ",
    "The last was at {last_data}. ",
    "{is_repeating}The frames are for times that are already counted. ",
    "Check the sensor or its logger, its power, its clock and the broker.",
)
REFUSED = AlertWording(
    "messages_refused",
    SILENT,
    "warning",
    *_WHO,
    "for {value:duration}, and {refused} messages in a row on {topic!r} have been refused. ",
    "Correct the sender or the station's file. The last was refused for this: {cause}",
)
DATA_AGAIN = AlertWording(
    "data_again",
    SILENT,
    None,
    "{is_alone}{subject} sends data again, ",
    "The channels {channels} send data again, ",
    "from {time}.",
)


class Silence(NamedTuple):
    """How long a sensor has sent nothing usable, and how long it may."""

    sensor: Sensor
    seconds: float
    limit_s: float
    is_overdue: bool


def note_sent_together(engine: Engine, names: Iterable[str], logger: str = "") -> None:
    """Note that these channels have one sender: the `[[logger]]` with this topic, or else frames or a log."""
    channels = engine.sources.channels
    if not (sent := [channels[name] for name in names if name in channels]):
        return
    earlier = {one.sender for one in sent if one.sender and not (logger or one.sender.logger)}
    sender = min(earlier, default=Sender(logger, "" if logger else sent[0].name))
    for channel in [*sent, *(one for one in channels.values() if one.sender in earlier)]:
        channel.sender = sender


def open_silences(alerts: Alerts) -> dict[str, Event]:
    """The open alert of each silent sensor."""
    return {name: one for one in alerts.open.values() if one.kind == SILENT.name for name in one.subjects}


def raise_silences(alerts: Alerts, silences: list[Silence], undated_ns: int) -> None:
    """Raise an alert for each overdue sensor that has none, with those that fell silent along with it."""
    alerted = set(open_silences(alerts))
    for due in sorted(silences, key=lambda one: -one.seconds):
        if due.is_overdue and due.sensor.name not in alerted:
            together = [one for one in _together(due, silences) if one.sensor.name not in alerted]
            report_silent(alerts, sorted(together, key=lambda one: not one.is_overdue), undated_ns)
            alerted |= {one.sensor.name for one in together}


def narrow(alerts: Alerts, alert: Event, back: list[Sensor], away: list[Silence], undated_ns: int) -> None:
    """Take the sensors that are `back` or not configured out of an alert. It goes on for those `away`."""
    if alert.subject not in (one.sensor.name for one in away):
        names = [sensor.name for sensor in back]
        is_alone = names == [alert.subject]
        time_ns = max((sensor.latest_ns for sensor in back), default=undated_ns)
        alerts.report(
            DATA_AGAIN.at(time_ns, alert.subject, is_alone=is_alone, channels=None if is_alone else names)
            if back
            else unwatched(alert.kind, alert.subject, time_ns)
        )
    if away:  # a restart has set their clocks back
        longer = (one._replace(seconds=max(one.seconds, alert.value or 0)) for one in away)
        report_silent(alerts, sorted(longer, key=lambda one: one.sensor.name != alert.subject), undated_ns)


def report_silent(alerts: Alerts, silences: list[Silence], undated_ns: int) -> None:
    """Raise one alert for these sensors, under the name and with the figures of the first."""
    (sensor, silence_s, limit_s, _), sensors = silences[0], [one.sensor for one in silences]
    last_ns, is_alone = sensor.last_data_ns, len(sensors) == 1
    time_ns = undated_ns if last_ns is None else last_ns + round(silence_s * SECOND_NS)
    head, channels = (time_ns, sensor.name, silence_s, limit_s), [one.name for one in sensors]
    if refused := next(filter(None, map(cause_of_silence, sensors)), None):
        finding = REFUSED.at(
            *head,
            is_new=True,
            is_alone=is_alone,
            channels=None if is_alone else channels,
            refused=refused.in_a_row,
            topic=refused.topic,
            cause=refused.cause,
        )
    else:
        finding = NO_DATA.at(
            *head,
            is_new=True,
            is_alone=is_alone,
            channels=None if is_alone else channels,
            has_never_sent=all(one.last_data_ns is None for one in sensors),
            last_data=iso_or_none(last_ns),
            is_repeating=sensor.is_repeating,
        )
    alerts.report(finding)


def _together(due: Silence, silences: list[Silence]) -> list[Silence]:
    """All channels of its sender if that has stopped, or else those that stopped at the same moment."""
    mates = [one for one in silences if one is due or _may_share_a_sender(due, one)]
    # A slow channel's last reading may lie well before or after the others'.
    if all(
        one.seconds > max(due.limit_s / 2, due.seconds - max(due.limit_s, one.limit_s) / 2) for one in mates
    ):
        return mates
    return [one for one in mates if abs(one.seconds - due.seconds) <= _SAME_MOMENT_S]


def _may_share_a_sender(due: Silence, other: Silence) -> bool:
    """Of channels that have not been heard since the start, only the ends of their stored data tell."""
    first, second = due.sensor, other.sensor
    if type(first) is not type(second) or first.sender != second.sender:
        return False
    if first.sender:
        return True
    if first.last_data_ns is None or second.last_data_ns is None:
        return first.last_data_ns == second.last_data_ns
    return abs(first.last_data_ns - second.last_data_ns) / SECOND_NS <= max(due.limit_s, other.limit_s) / 2
