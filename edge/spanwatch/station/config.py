"""The station's configuration. The descriptions here are the text of docs/configuration.md."""

import unicodedata
from collections import Counter
from datetime import UTC, date, datetime, tzinfo
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any, Literal, Self
from zoneinfo import ZoneInfo, available_timezones

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationInfo,
    model_validator,
)

from spanwatch.errors import InputError, suggestion
from spanwatch.fatigue.curve import SNCurve
from spanwatch.fatigue.standards import sn_curve
from spanwatch.signal.lowpass import LowPass
from spanwatch.station.times import EARLIEST_NS, LATEST_NS, to_ns

Unit = Literal["m/m", "microstrain", "MPa", "degC"]
STRAIN_PER_UNIT = {"m/m": 1.0, "microstrain": 1e-6}


def _printable(text: str) -> str:
    if not text.strip() or any(unicodedata.category(character) == "Cc" for character in text):
        raise InputError("give some text, without control characters")
    return text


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


def _as_datetime(value: Any) -> Any:
    """Accept a TOML date or date-time, in quotes or not."""
    if not isinstance(value, date):
        try:
            value = datetime.fromisoformat(str(value))
        except ValueError:
            raise InputError("write it year first, as 1998-05-01 or 1998-05-01T12:00:00Z") from None
    if type(value) is date:
        value = datetime.combine(value, datetime.min.time())
    return value


def _beside_the_file(path: str, info: ValidationInfo) -> str:
    return str(Path(info.context or "") / path)


File = Annotated[str, AfterValidator(_printable), AfterValidator(_beside_the_file)]
Text = Annotated[str, Field(max_length=200), AfterValidator(_printable)]
Moment = Annotated[datetime, BeforeValidator(_as_datetime)]
Growth = Annotated[float, Field(gt=-0.2, lt=0.2)]


class Table(BaseModel):
    model_config = ConfigDict(
        extra="forbid", strict=True, frozen=True, allow_inf_nan=False, use_attribute_docstrings=True
    )


class Station(Table):
    """The bridge, and what its record stands for."""

    id: Annotated[Text, AfterValidator(_topic_level)]
    """The station's name in topics and reports."""
    database: Annotated[str, AfterValidator(_printable)] | None = None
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
    tls: bool | None = None
    """Encrypt, and check the broker's certificate. Without it, on if `ca_file` or `cert_file` is given."""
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
        return bool(self.tls or self.ca_file or self.cert_file)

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
        if self.tls is False and self.uses_tls:
            raise InputError("certificates need TLS: remove them, or tls = false")
        return self


class Metrics(Table):
    """A Prometheus endpoint with the service's health. It needs the `metrics` extra."""

    port: int = Field(ge=1, le=65535)
    """Its TCP port."""
    host: Text = "127.0.0.1"
    """The address that it listens on. It asks for no password."""


class Log(Table):
    """How to read the time in logs, where it cannot be found unaided."""

    time_column: Text | Annotated[int, Field(ge=0)] | None = None
    """The time column's name or 1-based number; 0 if there is none."""
    time_format: Text | None = None
    """A `strptime` format such as "%d/%m/%Y %H:%M:%S.%f". Date and time columns are joined by a space."""
    start: Moment | None = None
    """The time of the first row of a log without dates. Such a log cannot be stored without it."""


class Channel(Table):
    """A strain gauge or a thermometer."""

    name: Text
    """Its name in frames. In logs it also finds a column such as "S24 (m/m)"."""
    column: Text | Annotated[int, Field(ge=1)] | None = None
    """Another name for its column in logs, or a 1-based number."""
    rate_hz: float = Field(ge=1e-4, le=1e5)
    """Samples in a second."""
    unit: Unit
    """The unit of its values, after `scale`."""
    scale: float = Field(default=1.0, ge=-1e15, le=1e15)
    """Multiplies raw values first."""
    youngs_modulus_mpa: float | None = Field(default=None, ge=1000, le=1e6)
    """Turns strain into stress. Required for the two strain units."""
    gate_mpa: float = Field(default=0.0, ge=0)
    """Ranges up to this are not counted. Set it just above the noise."""
    lowpass_hz: float | None = None
    """The corner of a fourth-order Butterworth filter."""
    remove_drift: bool = False
    """Subtract a ten-minute running median, which takes out temperature and zero wander."""
    temperature_channel: Text | None = None
    """A channel in degC that compensates this one."""
    temperature_mpa_per_degc: float | None = Field(default=None, ge=-1000, le=1000)
    """The apparent stress that one degree of warming adds. It is subtracted."""
    screen: bool = True
    """Keep samples that are out of range, stuck, spiking or dropping out from being counted."""
    valid_range: list[float] | None = Field(default=None, min_length=2, max_length=2)
    """The lowest and highest raw value of a sound sensor. Without it, ±10,000 microstrain or ±2,000 MPa."""
    jump_mpa: float | None = Field(default=None, gt=0)
    """A smaller step between samples is never suspect. Without it, 20 for steel, and more under 25 Hz."""
    stuck_s: float | None = Field(default=None, gt=0)
    """One value for this long is a stuck sensor. Without it, 30 s to 6 h, by how noisy the channel is."""
    neighbours: list[Text] | None = Field(default=None, max_length=20)
    """The gauges that its event ranges are watched against. Without it, the six nearest in this file."""

    @model_validator(mode="after")
    def _settings_agree(self) -> Self:
        if self.scale == 0:
            raise InputError("a scale of 0 would hide every cycle")
        if self.unit in STRAIN_PER_UNIT and self.youngs_modulus_mpa is None:
            raise InputError(f"unit {self.unit!r} needs youngs_modulus_mpa, such as 200000 for steel")
        if (self.temperature_channel is None) != (self.temperature_mpa_per_degc is None):
            raise InputError("temperature_channel and temperature_mpa_per_degc go together")
        if self.is_temperature and (self.lowpass_hz or self.remove_drift or self.temperature_channel):
            raise InputError("a temperature channel is not filtered or compensated: remove those keys")
        if self.valid_range and self.valid_range[0] >= self.valid_range[1]:
            raise InputError("valid_range takes the lowest value first, as [-3000, 3000]")
        if not self.screen and (self.valid_range or self.jump_mpa or self.stuck_s):
            raise InputError("valid_range, jump_mpa and stuck_s do nothing with screen = false: remove them")
        if self.is_temperature and (self.jump_mpa or self.neighbours):
            raise InputError("jump_mpa and neighbours are for gauges: remove them")
        if self.lowpass_hz is not None:
            LowPass(self.lowpass_hz, self.rate_hz)
        return self

    @property
    def is_temperature(self) -> bool:
        return self.unit == "degC"

    @property
    def factor(self) -> float:
        """From a raw value to MPa, or to degrees."""
        if self.unit in STRAIN_PER_UNIT and self.youngs_modulus_mpa:
            return self.scale * STRAIN_PER_UNIT[self.unit] * self.youngs_modulus_mpa
        return self.scale


class Curve(Table):
    """Your own design curve, in place of a standard's name."""

    range_mpa: float
    """A stress range on the first slope."""
    cycles: float = 2e6
    """The design life at that range."""
    slopes: list[float] = [3.0]
    """The exponents m, from high ranges to low."""
    knee_cycles: list[float] = []
    """The life at which each further slope begins."""
    cutoff_cycles: float | None = None
    """A range with a longer life does no damage."""
    threshold_mpa: float | None = None
    """The constant-amplitude limit. The share of cycles above it is reported."""


class Uncertainty(Table):
    """The scatter that enters β."""

    miner_cov: float = Field(default=0.30, ge=0.05, le=2)
    """Of Miner's sum at failure."""
    log10_life_sd: float = Field(default=0.20, ge=0, le=1)
    """Of the S-N tests. The design curve is taken to lie two of these under the median."""
    stress_cov: float = Field(default=0.05, ge=0, le=0.5)
    """Of the stress at the detail."""
    unseen_years_cov: float = Field(default=0.25, ge=0, le=2)
    """Of the damage rate in the time that was not observed."""


class Detail(Table):
    """A weld, rivet or bar, rated from a channel's cycles. Any change here also re-rates the past."""

    name: Text
    """Its name in reports and alerts."""
    channel: Text
    """The channel that measures it."""
    curve: str | Curve
    """A standard's curve, such as "en1993-1-9:2005/71", or a table with your own."""
    stress_factor: float = Field(default=1.0, ge=1e-3, le=1e3)
    """The stress at the detail over the stress at the gauge. Include a size factor, but no partial factor."""
    target_beta: float = Field(default=2.3, gt=0, le=8)
    """Below this β the alert is critical. 3.1 is usual for a detail that cannot be inspected."""
    warning_margin: float = Field(default=0.5, ge=0, le=1.5)
    """The warning comes this far above the target."""
    overstress_mpa: float | None = Field(default=None, gt=0)
    """One excursion of the detail's stress from its running baseline past this raises an alert."""
    uncertainty: Uncertainty = Uncertainty()
    """The scatter that enters β."""

    @model_validator(mode="after")
    def _curve_exists(self) -> Self:
        try:
            _ = self.sn_curve
        except InputError as error:
            raise InputError(f"curve: {error}") from None
        return self

    @cached_property
    def sn_curve(self) -> SNCurve:
        return sn_curve(self.curve) if isinstance(self.curve, str) else SNCurve(**self.curve.model_dump())

    @cached_property
    def uncut_curve(self) -> SNCurve:
        return self.sn_curve.without_cutoff()


class Config(Table):
    """A whole configuration file."""

    station: Station
    broker: Broker = Broker()
    """Where the sensors publish."""
    upstream: Broker | None = None
    """Where state, events and health go. Without it, to `[broker]`."""
    metrics: Metrics | None = None
    log: Log = Log()
    channels: list[Channel] = Field(alias="channel", min_length=1, max_length=1000)
    details: list[Detail] = Field(default=[], alias="detail", max_length=1000)

    @model_validator(mode="after")
    def _tables_agree(self) -> Self:
        for kind, tables in (("channel", self.channels), ("detail", self.details)):
            for name, uses in Counter(table.name for table in tables).items():
                if uses > 1:
                    raise InputError(f"two [[{kind}]] tables are named {name!r}: give each its own name")
        gauges = [channel.name for channel in self.channels if not channel.is_temperature]
        thermometers = [channel.name for channel in self.channels if channel.is_temperature]
        for detail in self.details:
            if detail.channel not in gauges:
                raise InputError(
                    f"[[detail]] {detail.name!r}, channel: no strain or stress channel is named "
                    f"{detail.channel!r}. {suggestion(detail.channel, gauges)}"
                )
        for channel in self.channels:
            if (wanted := channel.temperature_channel) and wanted not in thermometers:
                raise InputError(
                    f"[[channel]] {channel.name!r}, temperature_channel: no channel in degC is named "
                    f"{wanted!r}. {suggestion(wanted, thermometers)}"
                )
            others = [name for name in gauges if name != channel.name] if channel.neighbours else []
            for wanted in channel.neighbours or []:
                if wanted not in others:
                    raise InputError(
                        f"[[channel]] {channel.name!r}, neighbours: no other gauge is named "
                        f"{wanted!r}. {suggestion(wanted, others)}"
                    )
        if self.station.opened and self.station.opened.year < 1700:
            raise InputError("[station], opened: give a year from 1700 on")
        if self.log.start and not EARLIEST_NS <= self.station.to_ns(self.log.start) < LATEST_NS:
            raise InputError("[log], start: give a year from 1900 to 2199")
        return self

    def details_of(self, channel: Channel) -> list[Detail]:
        return [detail for detail in self.details if detail.channel == channel.name]

    def database_path(self, config_path: Path) -> Path:
        return config_path.parent / (self.station.database or f"{self.station.id}.db")

    def backup_path(self, database: Path) -> Path:
        return Path(self.station.backup_file or f"{database}.backup")
