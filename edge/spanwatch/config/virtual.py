"""The checks of a configuration's virtual gauges, and the surrogate's influence lines for them."""

import zlib
from collections import Counter
from typing import NamedTuple

import numpy as np

from spanwatch.base.errors import InputError, UnavailableError
from spanwatch.config.bridge import Bridge
from spanwatch.config.channel import ChannelConfig
from spanwatch.config.structure import EffectConfig
from spanwatch.config.traffic import Lane
from spanwatch.methods.structure.surrogate import Ask, Prediction, model_bytes, predict

_LEAST_RATE_HZ = 10
_PLACES_ACROSS = 41


class Surrogate(NamedTuple):
    """What the surrogate model of `[bridge]` gave: a prediction, or else the problem that prevented one."""

    crc32: int
    """The checksum of the model's file."""
    prediction: Prediction | None
    """The influence lines of each lane, and then of other places where a truck in no known lane may drive."""
    problem: str | None


def run_surrogate(
    bridge: Bridge | None, effects: list[EffectConfig], lanes: list[Lane], ask: Ask | None
) -> Surrogate | None:
    """Run the surrogate for the effects that need it, after checking their tables. None if none does.

    A machine on which onnxruntime fails is no fault of the configuration, so that is returned as a `problem`.
    """
    predicted = [effect for effect in effects if effect.is_predicted]
    if not predicted:
        return None
    if not bridge or not lanes or any(lane.offset_m is None for lane in lanes):
        raise InputError(
            f"[[effect]] {predicted[0].name!r}, girder: without spans_m it needs [bridge], and a [[lane]] "
            "with offset_m for each lane"
        )
    for effect in predicted:
        if (effect.girder or 0) > bridge.girders:
            raise InputError(f"[[effect]] {effect.name!r}, girder: [bridge] has only {bridge.girders}")
    for lane in lanes:
        if abs(lane.offset_m or 0) > (farthest_m := bridge.deck.farthest_offset_m) + 1e-9:
            raise InputError(
                f"[[lane]] {lane.name!r}, offset_m: past {farthest_m:.4g} m its trucks would hit the "
                "barrier. Measure it from the middle of the deck"
            )
    try:
        crc32 = zlib.crc32(model_bytes(bridge.model_path))
        if ask is None:
            raise UnavailableError("it was not asked")
        offsets_m = [lane.offset_m or 0.0 for lane in lanes]
        if not bridge.model:  # whose ranges may be narrower
            offsets_m += np.linspace(-farthest_m, farthest_m, _PLACES_ACROSS).tolist()
        return Surrogate(crc32, predict(ask, bridge.model_path, bridge.deck, offsets_m), None)
    except UnavailableError as error:
        return Surrogate(crc32, None, str(error))
    except InputError as error:
        raise InputError(f"[bridge]: {error}. Correct it, or give an effect its own influence line") from None


def check_calibrating_gauges(effects: list[EffectConfig], channels: list[ChannelConfig]) -> None:
    """Refuse a gauge that is to calibrate two effects, or is too slow to calibrate one."""
    uses = Counter(effect.channel for effect in effects)
    for channel in channels:
        if uses[channel.name] > 1:
            raise InputError(f"two [[effect]] tables have the channel {channel.name!r}: leave it in one")
        if uses[channel.name] and channel.rate_hz < _LEAST_RATE_HZ:
            raise InputError(
                f"[[channel]] {channel.name!r}: under {_LEAST_RATE_HZ} Hz it misses a truck's peak, so it "
                "cannot calibrate an effect. Remove that effect's channel"
            )
