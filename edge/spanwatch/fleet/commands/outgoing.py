"""From what an operator asks for to a stored command."""

import json
import re
from collections.abc import Mapping
from typing import NamedTuple

from spanwatch.base.errors import InputError
from spanwatch.base.times import DAY_NS, HOUR_NS, from_iso, iso
from spanwatch.config.text import validate
from spanwatch.fleet.database import Database
from spanwatch.fleet.record import StationRecord
from spanwatch.station.remote import MOST_BYTES, RemoteCommand

# These name their own time or alert, so they mean the same whenever they arrive.
_TIMELESS = "acknowledge", "exclude", "inspection", "rehabilitation", "report", "trace"
_TIMELESS_LIFE_NS, _LIFE_NS = 7 * DAY_NS, HOUR_NS


class NewCommand(NamedTuple):
    """A command that is to be stored. `about` names the event that it concerns, if any."""

    station: str
    id: str
    action: str
    about: str | None
    given_ns: int
    expires_ns: int
    message: str
    due_ns: int


def new_command(
    record: StationRecord, fields: Mapping[str, object], operator: str, now_ns: int, about: str | None = None
) -> NewCommand:
    """An operator's command, checked as its station will check it. Raises InputError if it is not valid."""
    for name in (name for name in ("by", "expired") if name in fields):
        raise InputError(f"{name}: leave it out, as the fleet adds it.")
    is_timeless = fields.get("action") in _TIMELESS or "at" in fields
    expires_ns = now_ns + (_TIMELESS_LIFE_NS if is_timeless else _LIFE_NS)
    usual: dict[str, object] = {"expires": iso(expires_ns), "by": operator}
    meant, aim = record.named(str(fields.get("epoch") or "")), dict[str, object]()
    if meant:  # what was meant for a replaced database goes to its successor
        aim["epoch"] = record.epoch if meant.is_replaced else meant.epoch
    if fields.get("action") == "acknowledge":  # it must not cover an alert that is raised while it waits
        usual["seq"] = meant.last_seq if meant else 0
        aim |= {"seq": 0} if meant and meant.is_replaced else {}
    command = validate(RemoteCommand, usual | dict(fields) | aim, "the command")
    command.command()
    if not re.fullmatch(r"[\w-]+", command.id):
        raise InputError("id: it is part of an address, so keep to letters, digits, - and _.")
    if len((message := command.model_dump_json(exclude_none=True)).encode()) > MOST_BYTES:
        raise InputError("the command is over 8 KiB. Name fewer channels, or shorten its note.")
    # At the broker it could outlive its time, and a station's clock is often behind when it comes back.
    due_ns = record.heard_listened_ns + 1 if record.is_away else 0
    expires_ns = from_iso(command.expires) if command.expires else expires_ns
    return NewCommand(record.station, command.id, command.action, about, now_ns, expires_ns, message, due_ns)


def store_command(db: Database, command: NewCommand) -> None:
    """Commit a command. Giving the same one again changes nothing."""
    with db.transaction([command.station]):
        key = [command.station, command.id]
        for (earlier,) in db.run("SELECT message FROM commands WHERE station = ? AND id = ?", key):
            if _meaning(earlier) != _meaning(command.message):
                raise InputError("id: another command has had it. Give each its own.")
            return
        db.run_on(f"INSERT INTO commands ({', '.join(NewCommand._fields)}) {{rows}}", [command])


def _meaning(message: str) -> object:
    """A message without what the fleet adds anew each time."""
    return json.loads(message) | dict.fromkeys(["expires", "epoch", "seq"])
