"""What stations send in answer to a command: a receipt, and the parts of a trace or a report."""

import base64
import hashlib
import zlib
from typing import Annotated, NamedTuple

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from spanwatch.fleet.database import Database
from spanwatch.fleet.messages import Label, Name, Sentence, Time, is_station_id
from spanwatch.station.remote import MOST_PARTS

_LARGEST_MESSAGE_BYTES = 2**15
_LARGEST_FILE_BYTES = 2**25
_GZIP = 16 + zlib.MAX_WBITS

_Number = Annotated[float, Field(gt=-1e40, lt=1e40)]


class _Answer(BaseModel):
    model_config = ConfigDict(strict=True, allow_inf_nan=False)


class SentFile(_Answer):
    parts: int = Field(ge=1, le=MOST_PARTS)
    sha256: Name


class Receipt(_Answer):
    """A station's word that it has carried out a command, or why it has not."""

    id: Name
    outcome: Sentence | None = None
    refusal: Sentence | None = None
    file: SentFile | None = None


class FilePart(_Answer):
    id: Name
    part: int = Field(ge=0, lt=MOST_PARTS)
    data: str = Field(pattern=r"^([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$")


class Trace(_Answer):
    """The file of a trace. Only one that was asked for by a detail's name has that, and its stress factor."""

    channel: Label
    time: Time
    start: Time
    rate_hz: float = Field(ge=1e-9, le=1e9)
    mpa_per_raw: _Number
    raw: list[_Number | None] = Field(max_length=10**6)
    detail: Label | None = None
    stress_factor: _Number = 1.0


class Answer(NamedTuple):
    station: str
    content: Receipt | FilePart


_TOPICS: dict[str, type[Receipt | FilePart]] = {"receipts": Receipt, "files": FilePart}


def decode_answer(topic: str, payload: bytes) -> Answer | None:
    """The answer in a message, if it is one. Any other leaves its command waiting, to be sent again."""
    station, _, name = topic.removeprefix("spanwatch/").partition("/")
    if name not in _TOPICS or len(payload) > _LARGEST_MESSAGE_BYTES or not is_station_id(station[:201]):
        return None
    try:
        content = _TOPICS[name].model_validate_json(payload)
    except ValidationError:
        return None
    is_empty = isinstance(content, Receipt) and not (content.outcome or content.refusal)
    return None if is_empty else Answer(station, content)


def store_answers(db: Database, answers: list[Answer]) -> None:
    """Commit the answers to this fleet's commands. A command keeps its first receipt."""
    if not answers:
        return
    with db.transaction(answer.station for answer in answers):
        now_ns = db.now_ns()
        for station, content in answers:
            if isinstance(content, Receipt):
                db.run(
                    """UPDATE commands SET receipt = ?, answered_ns = ?, due_ns = NULL
                       WHERE station = ? AND id = ? AND receipt IS NULL""",
                    [content.model_dump_json(), now_ns, station, content.id],
                )
            else:  # a station that has restarted begins the file anew
                db.run(
                    """INSERT INTO files SELECT number, ?, ? FROM commands
                       WHERE station = ? AND id = ? AND action IN ('trace', 'report')
                       ON CONFLICT (command, part) DO UPDATE SET data = excluded.data""",
                    [content.part, content.data, station, content.id],
                )


def read_file(db: Database, station: str, command_id: str, sent: SentFile) -> bytes | None:
    """The file that a receipt tells of, unpacked. Returns None unless it has arrived whole."""
    rows = db.run(
        """SELECT data FROM commands JOIN files ON command = number
           WHERE station = ? AND id = ? AND part < ? ORDER BY part""",
        [station, command_id, sent.parts],
    )
    packed, unpacker = b"".join(base64.b64decode(data) for (data,) in rows), zlib.decompressobj(_GZIP)
    if hashlib.sha256(packed).hexdigest() != sent.sha256:
        return None
    try:
        content = unpacker.decompress(packed, _LARGEST_FILE_BYTES)
    except zlib.error:
        return None
    return content if unpacker.eof else None
