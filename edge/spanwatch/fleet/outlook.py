"""The network's expected condition and cost. Expectations add, however the bridges are correlated."""

from collections import Counter, defaultdict

from spanwatch.fleet.urgency import Bridge
from spanwatch.station.status import Document

YEARS = 25


def outlook(bridges: list[Bridge], this_year: int) -> Document:
    """The expected number of bridges in each state. A year has only those whose forecast covers it."""
    rated = [(bridge, bridge.state["condition"]) for bridge in bridges if bridge.state]
    rated = [(bridge, condition) for bridge, condition in rated if condition]
    alone, maintained = defaultdict[int, list[list[float]]](list), defaultdict[int, list[list[float]]](list)
    costs = defaultdict[int, defaultdict[str, float]](lambda: defaultdict(float))
    costed = Counter[str]()
    for _, condition in rated:
        if not (forecast := condition["forecast"]):
            continue
        for number, year in enumerate(forecast["years"]):
            alone[year].append(forecast["probabilities"][number])
            maintained[year].append(forecast["maintained"][number])
        if forecast["cost"]:
            currency = (condition["currency"] or "").strip().upper()
            costed[currency] += 1
            for year, cost in zip(forecast["years"], forecast["cost"], strict=True):
                costs[year][currency] += cost
    return {
        "bridges": len(rated),
        "without_condition": len(bridges) - len(rated),
        "in_doubt": sum(bridge.link != "up" or bool(bridge.record.state_problem) for bridge, _ in rated),
        "costed": dict(costed.most_common()),
        "now": _summed([condition["probabilities"] for _, condition in rated]),
        "years": [
            {
                "year": year,
                "bridges": len(alone[year]),
                "left_alone": _summed(alone[year]),
                "maintained": _summed(maintained[year]),
                "cost": dict(costs[year]),
            }
            for year in sorted(alone)
            if this_year <= year <= this_year + YEARS
        ],
    }


def _summed(grades: list[list[float]]) -> list[float]:
    return [sum(column) for column in zip(*grades, strict=True)] or [0.0] * 5
