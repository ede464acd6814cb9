"""Commands as the centre sends them: an action's own fields, with an id, a sender and an expiry."""

import json
from collections.abc import Mapping
from typing import Annotated, Self, get_args

from pydantic import ConfigDict, Field, model_validator

from spanwatch.base.documents import Json, fields_as_json
from spanwatch.base.errors import InputError, suggestion
from spanwatch.base.times import from_iso, iso
from spanwatch.config import WIM, Config, Table
from spanwatch.config.station import RemoteAction
from spanwatch.config.text import validate
from spanwatch.engine.clock import is_set
from spanwatch.engine.commands import Command, Name, Remark, Time
from spanwatch.station.actions import ACTIONS
from spanwatch.station.stored import trace_samples
from spanwatch.store import Database, traces
from spanwatch.store.spool import Request

ANYONE = "the operator, over MQTT"
"""Who has sent a message that names nobody."""
MOST_BYTES = 8192
"""The largest size of a command."""
MOST_PARTS = 4096
"""The most parts in which a file is sent."""

Label = Annotated[Name, Field(min_length=1, max_length=200)]


class TraceRequest(Command):
    """Send a trace: the one of this number, or that of a detail or a channel at this time."""

    number: int | None = Field(default=None, ge=1, lt=2**53)
    subject: Name | None = None
    time: Time | None = None

    @property
    def concerns(self) -> str:
        return self.subject or f"trace {self.number}"

    @model_validator(mode="after")
    def _names_one(self) -> Self:
        if self.given("number", "subject", "time") not in (["number"], ["subject", "time"]):
            raise InputError("give either number, or subject and time")
        return self


class ReportRequest(Command):
    """Send the station's report."""

    @property
    def concerns(self) -> str:
        return "the station"


FILE_REQUESTS: dict[str, type[Command]] = {"trace": TraceRequest, "report": ReportRequest}
"""The actions that change nothing, and are answered with a file."""


class RemoteCommand(Table):
    """A message on `in/commands`. Its other fields are those of its action."""

    model_config = ConfigDict(extra="allow")

    id: Label
    action: Label
    by: Label = ANYONE
    note: Remark = ""
    expires: Time | None = None
    expired: bool | None = None
    """The centre's word that its time is up, which holds even if the station's clock is behind."""
    epoch: Label | None = None

    def heading(self) -> Request:
        """The command's entry in the audit trail, before its own fields are read."""
        return Request(id=f"centre/{self.id}", user=self.by, action=self.action, subject="", note=self.note)

    def request(self) -> Request:
        """The request for the writer. Raises InputError if the action or its fields are not valid."""
        command = self.command()
        arguments = command.model_dump(mode="json", by_alias=True, exclude_none=True)
        return self.heading().model_copy(update={"subject": command.concerns, "arguments": arguments})

    def command(self) -> Command:
        action, fields = self.action, self.model_extra or {}
        if action not in (actions := get_args(RemoteAction)):
            raise InputError(f"there is no action {action!r}. {suggestion(action, actions)}")
        if action in ("inspection", "rehabilitation"):
            fields = _condition_fields(action, fields)
        return validate(FILE_REQUESTS.get(action) or ACTIONS[action].model, fields, action)

    def check(self, config: Config, epoch: str, now_ns: int) -> None:
        """Raise InputError unless this station may carry it out now."""
        if self.action not in config.remote_actions:
            raise InputError(
                f"this station does not take {self.action} from the centre. List it in [upstream], commands."
            )
        # Another database does not know which commands have been carried out.
        if self.epoch not in (None, epoch):
            raise InputError(
                "it was meant for another database: the station has been restored or replaced, or shares its "
                "id. Check that, and give the command again."
            )
        if self.expired:
            raise InputError("it had expired when it reached the station. Give it again.")
        if self.expires and now_ns > from_iso(self.expires):
            raise InputError(
                f"it expired at {self.expires}, and the station's clock says {iso(now_ns)}. Give it again."
            )
        if self.expires and not is_set(now_ns) and self.action not in FILE_REQUESTS:
            raise InputError("it may have expired, as the station's clock is not set. Set that clock.")


def parse_message(payload: bytes, origin: str, example: str) -> dict[str, object]:
    """The fields of a command in JSON, without those that are null. Raises InputError if it is none."""

    def without_repeated_keys(pairs: list[tuple[str, object]]) -> dict[str, object]:
        if len(fields := dict(pairs)) < len(pairs):
            raise InputError(f"{origin}: a field stands twice. Send one message for each record.")
        return fields

    try:
        fields = len(payload) <= MOST_BYTES and json.loads(payload, object_pairs_hook=without_repeated_keys)
    except InputError:
        raise
    except (ValueError, RecursionError):
        fields = None
    if not isinstance(fields, dict):
        raise InputError(f"{origin}: send {example}, in at most 8 KiB.")
    return {key: value for key, value in fields.items() if value is not None}


def offer(config: Config) -> dict[str, Json] | None:
    """The `remote` of a state: the actions that the station takes, and the choices for their fields."""
    if not config.remote_actions:
        return None
    return {
        "commands": config.remote_actions,
        "sensors": [channel.name for channel in config.channels] + [WIM] * config.weighs,
        "details": [detail.name for detail in config.details],
        "elements": list(config.condition.by_element()),
        "scale": config.condition.scale,
    }


def requested_trace(config: Config, db: Database, command: TraceRequest) -> dict[str, Json]:
    """The samples of a trace. If a detail was named, they come with its name and its stress factor then."""
    if command.number:
        return fields_as_json(trace_samples(db, command.number))
    subject, time_ns = command.subject or "", from_iso(command.time or "")
    detail = next((one for one in config.details if one.name == subject and one.channel), None)
    if not (number := traces.number_at(db, (detail and detail.channel) or subject, time_ns)):
        raise InputError(
            f"no trace of {subject!r} at {command.time} is stored. Only gauges have traces, and old ones "
            "give way to new ones under trace_quota_mb."
        )
    samples = fields_as_json(trace_samples(db, number))
    if not detail:
        return samples
    return samples | {"detail": subject, "stress_factor": detail.stress_factors(config.station).at(time_ns)}


def _condition_fields(kind: str, fields: Mapping[str, object]) -> dict[str, object]:
    """The fields of a `ConditionEntry`, whose own `action` is given by a flag, as on the command line."""
    flags = {name: fields.get(name, False) for name in ("correct", "withdraw")}
    if any(type(flag) is not bool for flag in flags.values()) or all(flags.values()):
        raise InputError(f"{kind}: correct and withdraw are true or false, and at most one is true.")
    if fields.get("kind", kind) != kind:
        raise InputError(f"{kind}: kind: leave it out, as the action says it.")
    own = {name: value for name, value in fields.items() if name not in flags}
    return own | {"kind": kind, "action": next((name for name in flags if flags[name]), "record")}
