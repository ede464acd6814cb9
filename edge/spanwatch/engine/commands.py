"""What an engineer may tell a station: one validated model for each action, which holds its limits.

A command's fields are the `arguments` of its entry in the audit trail.
"""

from abc import abstractmethod
from typing import Annotated, ClassVar, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from spanwatch.base.errors import InputError
from spanwatch.base.names import one_line
from spanwatch.base.times import in_utc, iso
from spanwatch.config import Config
from spanwatch.config.table import Moment, Table, Text

LONGEST_MAINTENANCE_H = 168
LONGEST_NOTE = 1000


def _name(text: str) -> str:
    if not text.isprintable():
        raise InputError(f"{text!r} is not a name. Write it as in the configuration")
    return text


Name = Annotated[str, Field(max_length=500), AfterValidator(_name)]
Names = Annotated[list[Name], Field(max_length=2000)]
Time = Annotated[str, Field(max_length=64), AfterValidator(in_utc)]
Remark = Annotated[
    str,
    Field(max_length=LONGEST_NOTE),
    BeforeValidator(lambda note: one_line(note) if isinstance(note, str) else note),
]


class Command(Table):
    """An action with its fields."""

    refuses_before_changing: ClassVar[bool] = False
    """Whether a refusal leaves the engine as it was, so that it need not be loaded again."""

    @property
    @abstractmethod
    def concerns(self) -> str:
        """The subject of its entry in the audit trail."""

    def check(self, config: Config, now_ns: int) -> None:
        """Raise InputError if it is past a limit that depends on the station, or on when it was given."""


class _OfChannel(Command):
    channel: Name

    @property
    def concerns(self) -> str:
        return self.channel


class _OfChannels(Command):
    channels: Names = Field(default_factory=list)
    """An empty list stands for all."""

    @property
    def concerns(self) -> str:
        return ", ".join(self.channels) or "every channel"


class Exclude(_OfChannels):
    """Take whole hours out of the figures, or count them again."""

    start: Time = Field(alias="from")
    end: Time = Field(alias="to")
    undo: bool = False

    @model_validator(mode="after")
    def _is_a_period(self) -> Self:
        if self.start >= self.end:
            raise InputError("--to must be later than --from. A date alone is the start of that day")
        return self


class ReplaceGauge(_OfChannel):
    """A channel has a new gauge, or the scale has been calibrated."""


class Rescale(_OfChannel):
    """Say whether a channel's changed scale applies to its past."""

    past: bool


class ResetClock(_OfChannel):
    """Believe the time of a sensor's next data."""


class RepairDetail(Command):
    """A detail is as good as new, from this time or from when the command was given."""

    detail: Name
    at: Time | None = None

    @property
    def concerns(self) -> str:
        return self.detail

    def check(self, config: Config, now_ns: int) -> None:
        opened, now = (
            iso(config.station.to_ns(config.station.opened)) if config.station.opened else "",
            iso(now_ns),
        )
        if self.at and (self.at > now or self.at < opened <= now):  # a clock that is unset knows no better
            raise InputError(f"--at: {self.at} is in the future, or before the bridge opened. Correct it.")


class Recalibrate(Command):
    """Begin a new baseline for the virtual gauges."""

    past: bool = False

    @property
    def concerns(self) -> str:
        return "every virtual gauge"


class Replay(Command):
    """Count a part of some logs, which comes with the request."""

    files: Annotated[str, Field(max_length=LONGEST_NOTE), BeforeValidator(lambda files: one_line(str(files)))]

    @property
    def concerns(self) -> str:
        return self.files


class Acknowledge(Command):
    """Someone has seen to an alert, which may have cleared."""

    refuses_before_changing = True
    kind: Name
    subject: Name
    seq: int | None = Field(default=None, ge=0, lt=2**53)
    """The latest event that was seen. This is refused if the alert was raised or went far higher since."""

    @property
    def concerns(self) -> str:
        return self.subject


class Maintenance(_OfChannels):
    """Stop counting for some hours, or end that early."""

    hours: float | None = None
    end: Literal[True] | None = None

    @model_validator(mode="after")
    def _has_a_length(self) -> Self:
        if bool(self.end) == (self.hours is not None):
            raise InputError("give either --hours or --end")
        if self.hours is not None and not 0 < self.hours <= LONGEST_MAINTENANCE_H:
            raise InputError(f"--hours must be above 0, and at most {LONGEST_MAINTENANCE_H}")
        return self


class ConditionEntry(Command):
    """An inspection or a rehabilitation, to be recorded, corrected or withdrawn."""

    refuses_before_changing = True
    date: Moment
    kind: Literal["inspection", "rehabilitation"] = "inspection"
    element: Text | None = None
    rating: float | None = None
    sd: float | None = Field(default=None, ge=0, le=3)
    action: Literal["record", "correct", "withdraw"] = "record"
    note: Remark = Field(default="", exclude=True)
    id: Text | None = None

    @property
    def concerns(self) -> str:
        return self.element or "bridge"

    @model_validator(mode="after")
    def _fields_agree(self) -> Self:
        if not 1700 <= self.date.year < 2200:
            raise InputError("date: give a year from 1700 to 2199")
        if self.kind == "rehabilitation" and (self.rating, self.sd) != (None, None):
            raise InputError("a rehabilitation makes the element new, so it takes no rating")
        if self.kind == "rehabilitation" and self.action == "correct":
            raise InputError("a rehabilitation is only its date: withdraw it, and record the right one")
        if self.kind == "inspection" and self.rating is None and self.action != "withdraw":
            raise InputError("rating: this is required: add it")
        return self
