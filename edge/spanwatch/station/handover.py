"""A replay's new data on its way to a running service, which is the database's only writer."""

from dataclasses import dataclass, field

import numpy as np
from pydantic import ConfigDict, TypeAdapter

from spanwatch.base.errors import InputError, named
from spanwatch.base.times import SECOND_NS
from spanwatch.engine.engine import Engine
from spanwatch.engine.findings import Message, Wording
from spanwatch.engine.sources.sources import Sources
from spanwatch.engine.stream.frames import Frame, SampleBlock
from spanwatch.methods.signal.sampling import samples_between
from spanwatch.methods.traffic.vehicles import Vehicle, Vehicles
from spanwatch.station.backfill import sort_all_late_samples
from spanwatch.store import Database, counts

_MOST_SAMPLES, _MOST_PARTS, _MOST_VEHICLES = 2**20, 1000, 20_000  # so that the service soon goes on

REPLAYED = Wording("replayed", "{samples} samples and {vehicles} vehicles were taken from {subject}.")


@dataclass(slots=True)
class Part:
    """One channel's frame."""

    channel: str
    rate_hz: float
    time_ns: int
    values: bytes
    """Little-endian float64."""
    missing_before: int | None
    follows_ns: int | None
    """Where the stream must stand for `missing_before` to hold."""


@dataclass(slots=True)
class Parcel:
    """As much of a replay as a service takes in one command."""

    __pydantic_config__ = ConfigDict(
        ser_json_bytes="base64", val_json_bytes="base64", ser_json_inf_nan="constants"
    )

    vehicles: list[Vehicle] = field(default_factory=list)
    parts: list[Part] = field(default_factory=list)

    @property
    def samples(self) -> int:
        return sum(len(part.values) for part in self.parts) // 8

    @property
    def is_full(self) -> bool:
        return (
            len(self.parts) >= _MOST_PARTS
            or len(self.vehicles) >= _MOST_VEHICLES
            or self.samples >= _MOST_SAMPLES
        )

    def as_text(self) -> str:
        return TypeAdapter(Parcel).dump_json(self).decode()


def take_parcel(engine: Engine, db: Database, files: str, text: str) -> Message:
    """Count a parcel. What the service has had meanwhile is a repeat."""
    parcel, sources = TypeAdapter(Parcel).validate_json(text), engine.sources
    if parcel.vehicles:
        sources.count_all_held(sources.scale)
        sources.weigh_in_order(Vehicles.of(parcel.vehicles))
    for part in parcel.parts:
        _feed(sources, part)
    counts.store(db, engine)
    sort_all_late_samples(engine, db)
    engine.judge_data()
    return REPLAYED(files, samples=parcel.samples, vehicles=len(parcel.vehicles))


def _feed(sources: Sources, part: Part) -> None:
    channel, period_ns = named(sources.channels, part.channel, "channel"), SECOND_NS / part.rate_hz
    if channel.rate_hz != part.rate_hz:
        raise InputError(
            f"the service has another rate_hz for {channel.name!r}. Restart it, and replay again."
        )
    block, position = (
        SampleBlock(part.time_ns, np.frombuffer(part.values, "<f8").copy()),
        channel.state.position,
    )
    if block.end_ns(period_ns) > (position.next_ns or 0) + period_ns:
        sources.count_all_held(channel)
    passed, missing = 0, part.missing_before
    if missing is None or position.next_ns != part.follows_ns:
        passed = (
            0 if position.next_ns is None else samples_between(block.time_ns, position.next_ns, period_ns)
        )
        missing = position.missing_before(block.time_ns, period_ns)
    if passed:
        sources.feed(Frame(block.time_ns, {channel.name: block.values[:passed]}, is_late=True))
    if len((block := block.part(passed, None, period_ns)).values):
        channel.state.digests.add_block(channel.state.settings, block.time_ns, block.values)
        sources.feed(Frame(block.time_ns, {channel.name: block.values}, missing_before=missing))
