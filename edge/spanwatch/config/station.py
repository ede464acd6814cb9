"""The station, its links and its logs."""

from datetime import UTC, date, datetime, tzinfo
from typing import Annotated, Literal, Self
from zoneinfo import ZoneInfo, available_timezones

from pydantic import AfterValidator, Field, model_validator

from spanwatch.base.errors import InputError, suggestion
from spanwatch.base.times import to_datetime, to_ns
from spanwatch.config.table import File, Moment, Table, Text, is_loopback, printable

Growth = Annotated[float, Field(gt=-0.2, lt=0.2)]


def _topic_level(text: str) -> str:
    if set(text) & set("/\\+#") or text.startswith("."):
        raise InputError("the id is part of MQTT topics: leave out / \\ + # and a leading dot")
    return text


def _zone_name(name: str) -> str:
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise InputError(
            f"there is no time zone {name!r}. {suggestion(name, available_timezones())}"
        ) from None
    return name


class Station(Table):
    """The bridge, and what its record stands for."""

    id: Annotated[Text, AfterValidator(_topic_level)]
    """The station's name in topics and reports."""
    database: Annotated[str, AfterValidator(printable)] | None = None
    """The SQLite file, relative to the configuration. Without it, the id with `.db`."""
    opened: Moment | None = None
    """When traffic began. Without it, every detail counts as new when monitoring began."""
    past_growth: Growth = 0.0
    """Yearly traffic growth before monitoring, as a fraction. A low value is the cautious one."""
    future_growth: Growth = 0.0
    """Yearly traffic growth to come, as a fraction. A high value is the cautious one."""
    recording: Literal["continuous", "triggered", "sample"] = "continuous"
    """What the record stands for: the time it covers, all elapsed time, or one of many like it."""
    repeats_per_day: float | None = Field(default=None, ge=1e-6, le=1e6)
    """For a sample recording: how many like the whole record occur each day."""
    min_observed_days: float = Field(default=7.0, ge=0)
    """Until this much is observed, β is provisional and raises no alert."""
    timezone: Annotated[str, AfterValidator(_zone_name)] | None = None
    """The zone of times in logs and in this file that name none, such as "Europe/Oslo". Without it, UTC."""
    max_gap_s: float = Field(default=1.0, ge=0, le=86400)
    """A gap up to this keeps the residue and the filters. A longer one ends the record."""
    max_quiet_s: float = Field(default=86400.0, gt=0, le=31 * 86400)
    """In a triggered recording, a longer silence is a gap and is not observed time."""
    reorder_s: float = Field(default=10.0, ge=0, le=600)
    """How long frames after a hole wait for the missing ones."""
    silent_after_s: float | None = Field(default=None, gt=0)
    """A channel without data for this long is silent. Without it: 300 if continuous, else `max_quiet_s`."""
    state_interval_s: float = Field(default=10.0, ge=0.1)
    """The least time between two state messages, unless an alert changes."""
    trace_quota_mb: float = Field(default=100.0, ge=0, le=1e6)
    """The room for traces of overstresses, faults and the largest events."""
    backup_file: File | None = None
    """The automatic backup, best on another disk. Without it, the database's name with `.backup`."""

    @model_validator(mode="after")
    def _repeats_belong_to_a_sample(self) -> Self:
        if (self.recording == "sample") != (self.repeats_per_day is not None):
            raise InputError('recording = "sample" and repeats_per_day go together: give both or neither')
        return self

    @property
    def zone(self) -> tzinfo:
        return ZoneInfo(self.timezone) if self.timezone else UTC

    def to_ns(self, moment: datetime) -> int:
        """A time that may name no zone."""
        return to_ns(moment if moment.tzinfo else moment.replace(tzinfo=self.zone))

    def day_of(self, time_ns: int) -> date:
        return to_datetime(time_ns).astimezone(self.zone).date()


class Broker(Table):
    """An MQTT broker."""

    host: Text = "127.0.0.1"
    """Its name or address."""
    port: int | None = Field(default=None, ge=1, le=65535)
    """Its TCP port. Without it, 1883, or 8883 with TLS."""
    protocol: Literal["5", "3.1.1"] | None = None
    """The MQTT version. Without it, 5 is tried first and then 3.1.1."""
    username: Text | None = None
    """The station's user at the broker."""
    password_file: File | None = None
    """A file whose first line is the password."""
    password_env: Text | None = None
    """The name of an environment variable that holds the password, in place of a file."""
    client_id: Text | None = None
    """The name of its session, best [a secret](install.md#the-stations-session). Without it, from the id."""
    tls: bool | None = None
    """Encrypt. Without it, on if there is a certificate, or a `username` for another computer."""
    ca_file: File | None = None
    """The certificate of the CA that signed the broker's, as PEM. Without it, the system's CAs."""
    cert_file: File | None = None
    """The station's own certificate, as PEM."""
    key_file: File | None = None
    """Its private key, without a passphrase. Without it, the key is in `cert_file`."""

    def __str__(self) -> str:
        return f"{self.host}:{self.tcp_port}"

    @property
    def uses_tls(self) -> bool:
        return bool(self.tls or self.ca_file or self.cert_file or self.has_tls_by_default)

    @property
    def has_tls_by_default(self) -> bool:
        """Whether TLS is on only to guard a user's secret. Some brokers take a token as the user's name."""
        is_stated = self.tls is not None or self.ca_file or self.cert_file
        return bool(self.username) and not is_stated and not is_loopback(self.host)

    def session_of(self, station_id: str) -> str:
        """The client id under which the broker queues a station's messages."""
        return self.client_id or f"spanwatch-{station_id}"

    @property
    def tcp_port(self) -> int:
        return self.port or (8883 if self.uses_tls else 1883)

    @model_validator(mode="after")
    def _settings_agree(self) -> Self:
        if set(self.host) & set("/ @") or self.host.count(":") == 1:
            raise InputError("host takes a name or address alone; the port has its own key, as has the user")
        if self.password_file and self.password_env:
            raise InputError("give password_file or password_env, not both")
        if (self.password_file or self.password_env) and not self.username:
            raise InputError("a password needs its username")
        if self.key_file and not self.cert_file:
            raise InputError("key_file needs its cert_file")
        if self.tls is False and (self.ca_file or self.cert_file):
            raise InputError("certificates need TLS: remove them, or tls = false")
        return self


class Metrics(Table):
    """A Prometheus endpoint with the service's health. It needs the `metrics` extra."""

    port: int = Field(ge=1, le=65535)
    """Its TCP port."""
    host: Text = "127.0.0.1"
    """The address that it listens on. It asks for no password."""


class Log(Table):
    """How to read logs, where that cannot be found unaided."""

    time_column: Text | Annotated[int, Field(ge=0)] | None = None
    """The time column's name or 1-based number; 0 if there is none."""
    time_format: Text | None = None
    """A `strptime` format such as "%d/%m/%Y %H:%M:%S.%f". Date and time columns are joined by a space."""
    day_first: bool | None = None
    """Whether 04/03/2026 is in March. Without it, some date in the log must show that."""
    no_values: list[float] = Field(default=[-6999, -7999, -9999, -99999, -999999, -1000000], max_length=100)
    """The numbers that a logger writes for a missing sample."""
    start: Moment | None = None
    """The time of the first row of a log without dates. Such a log cannot be stored without it."""
