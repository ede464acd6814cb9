"""The geometry of the pages' charts, in percent of their width and height. The templates draw them."""

from datetime import date
from typing import NamedTuple

from spanwatch.fleet.documents import FigureDocument, Outlook, Policy

_MARGIN = 10.0


class Line(NamedTuple):
    """A trend as the points of an SVG polyline, with the height of its limit."""

    points: str
    end: tuple[float, float]
    limit_y: float | None


class Block(NamedTuple):
    """One rectangle of a stacked bar."""

    x: float
    y: float
    width: float
    height: float
    level: int
    """Its place in the stack, from the bottom."""
    title: str


def line(figure: FigureDocument) -> Line | None:
    """A figure's trend line, if it has a trend. The scale includes the limit, to show how near that is."""
    if not (trend := figure["trend"]):
        return None
    days = [date.fromisoformat(day).toordinal() for day, _ in trend]
    values = [value for _, value in trend]
    shown = values if figure["limit"] is None else [*values, figure["limit"]]
    low, span, length = min(shown), max(shown) - min(shown), days[-1] - days[0]

    def y(value: float) -> float:
        return round(100 - _MARGIN - (100 - 2 * _MARGIN) * ((value - low) / span if span else 0.5), 1)

    xs = [round(2 + 94 * ((day - days[0]) / length if length else 1), 2) for day in days]
    points = " ".join(f"{x},{y(value)}" for x, value in zip(xs, values, strict=True))
    return Line(points, (xs[-1], y(values[-1])), None if figure["limit"] is None else y(figure["limit"]))


def condition_bars(outlook: Outlook, policy: Policy) -> list[Block]:
    """A bar of the five states for each year. The worst is at the bottom, where its growth reads best."""
    stacks = [
        (f"{year['year']}: {year[policy][3] + year[policy][4]:,.2f} poor", year[policy][::-1])
        for year in outlook["years"]
    ]
    return _bars(stacks, outlook["bridges"])


def cost_bars(outlook: Outlook, currency: str) -> list[Block]:
    costs = [(year["year"], year["cost"].get(currency, 0.0)) for year in outlook["years"]]
    stacks = [(f"{year}: {cost:,.0f} {currency}", [cost]) for year, cost in costs]
    return _bars(stacks, max(cost for _, cost in costs))


def _bars(stacks: list[tuple[str, list[float]]], top: float) -> list[Block]:
    blocks, step = [], 100 / len(stacks)
    for number, (title, parts) in enumerate(stacks):
        y = 100.0
        for level, part in enumerate(parts):
            height = 100 * max(part, 0) / top if top else 0.0
            y -= height
            blocks.append(Block((number + 0.08) * step, y, 0.84 * step, height, level, title))
    return blocks
