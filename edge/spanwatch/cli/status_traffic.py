"""The parts of a station's status that come from weighed vehicles, laid out for people."""

import textwrap
from collections.abc import Mapping

from spanwatch.base.times import duration
from spanwatch.cli.layout import WIDTH, figure, percent, table
from spanwatch.engine.monitors.fatigue.status import Alternative, DetailStatus
from spanwatch.engine.sources.trucks.effect_status import EffectStatus
from spanwatch.engine.sources.trucks.traffic_status import TrafficStatus
from spanwatch.engine.status import Status

_UNLIMITED_YEARS = 1000
_ASSUMPTIONS = {
    "at_crack": "at a crack",
    "effective": "effective inertia",
    "cracked": "cracked, no prestress",
    "fck": "fck",
    "fcd": "fck / 1.4",
}


def of_station(status: Status) -> list[str]:
    """The paragraphs on the traffic, the load effects and the virtual gauges."""
    effects = [
        [name, duration(e.observed_seconds), f"{e.cycles:,.1f}", f"{e.max_range:,.1f} {e.unit}"]
        for name, e in status.effects.items()
    ]
    volume = of_volume(status.traffic) if status.traffic else ""
    virtual = [
        _virtual_gauge(name, e) for name, e in status.effects.items() if e.factor and not e.stands_in_for
    ]
    return [
        volume,
        table(["Effect", "Observed", "Cycles", "Max range"], effects),
        table(["Virtual gauge", "Factor from", "Factor", "Pairs", "Scatter"], virtual, 2),
    ]


def _virtual_gauge(name: str, effect: EffectStatus) -> list[str]:
    own = effect.calibration
    origin = own.channel if own and own.channel and own.ratio == effect.factor else "other girders"
    return [
        name,
        origin if effect.calibrated else "assumed",
        f"{effect.factor:.3f}",
        figure(own.pairs if own else None, ","),
        percent(own.scatter if own else None),
    ]


def of_concrete(details: Mapping[str, DetailStatus]) -> str:
    """A table of each detail in concrete under each assumption."""
    rows = [
        [name, _ASSUMPTIONS[key] + " (used)" * one.used, f"{one.max_range_mpa:.1f}", _life(detail, one)]
        for name, detail in details.items()
        for key, one in detail.alternatives.items()
    ]
    return table(["Steel in concrete", "Assuming", "Max range MPa", "Life in years"], rows, 2)


def of_volume(traffic: TrafficStatus) -> str:
    """A sentence on how many vehicles were weighed, accepted and rejected."""
    cars, observed_s = traffic.rejected["light_vehicle"], traffic.observed_seconds
    text = f"{traffic.records:,} vehicles in {duration(observed_s)} observed: {traffic.accepted:,} trucks"
    if traffic.trucks_per_day and observed_s >= 3600:
        text += f" ({traffic.trucks_per_day:,.0f} a day)"
    text += f", {cars:,} light vehicles, and {traffic.records - traffic.accepted - cars:,} rejected"
    rules = [f"{rule} {n:,}" for rule, n in traffic.rejected.items() if n and rule != "light_vehicle"]
    text += f" ({', '.join(rules)})." if rules else "."
    for key in ("estimated", "overloaded", "duplicates", "gaps"):
        text += f" {key.capitalize()}: {count:,}." if (count := getattr(traffic, key)) else ""
    return textwrap.fill(text, WIDTH)


def _life(detail: DetailStatus, assumption: Alternative) -> str:
    if detail.beta is None:
        return "-"
    years = assumption.life_years
    return f"> {_UNLIMITED_YEARS}" if years is None or years > _UNLIMITED_YEARS else f"{years:.1f}"
