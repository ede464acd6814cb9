"""The condition's results, laid out for people."""

from collections.abc import Mapping, Sequence

from spanwatch.cli.layout import bullets, figure, paragraphs, table
from spanwatch.engine.monitors.condition.status import ElementStatus, StateProbabilities
from spanwatch.station.condition import Cost, Costs, Forecast, Listing, RatedCost

_FIGURES = ["State 1", "2", "3", "4", "5", "Mean", "SD", "Poor"]


def of_elements(elements: Mapping[str, ElementStatus], poor_limit: float) -> str:
    """A table of each element's present condition."""
    rows = [
        [name, *_figures(one), one.limit_date or "-", one.last_inspection or "-"]
        for name, one in elements.items()
    ]
    return table(["Element", *_FIGURES, f"Poor > {100 * poor_limit:g} %", "Inspected"], rows)


def of_forecast(forecast: Forecast) -> str:
    """The forecast, with each of the first ten years and then every fifth."""
    coming = [row for row in forecast.forecast if row.date > forecast.date]
    shown = [
        row
        for number, row in enumerate(coming, 1)
        if number <= 10 or number % 5 == 0 or number == len(coming)
    ]
    subject = "The worst element" if len(forecast.elements) > 1 else "By year"
    return paragraphs(
        f"Condition of {forecast.station} on {forecast.date}. State 1 is best, and poor is 4 or 5.",
        of_elements(forecast.elements, forecast.poor_limit),
        f"{subject}, if nothing is repaired:",
        table(
            ["Date", "Age", *_FIGURES],
            [[row.date, str(row.age_years), *_figures(row)] for row in shown],
        ),
        bullets("Notes", (note.text for note in forecast.notes)),
    )


def of_records(listing: Listing) -> str:
    rows = [
        [
            r.date,
            r.element,
            r.kind,
            *([f"{r.rating:g}", r.scale] if r.rating is not None else ["-"] * 2),
            figure(r.sd, "g"),
        ]
        for r in listing.records
    ]
    return (
        table(["Date", "Element", "Kind", "Rating", "Scale", "SD"], rows, 3) or "No inspection is on record."
    )


def of_costs(costs: Costs) -> str:
    earlier: Sequence[Cost | None] = costs.before_last_inspection or [None] * len(costs.costs)
    triggers = [
        [
            str(row.trigger_state),
            _money(row),
            f"{row.rehabilitations:.2f}",
            f"{row.years_poor:.1f}",
            _money(before),
        ]
        for row, before in zip(costs.costs, earlier, strict=True)
    ]
    ratings = [
        [
            name,
            f"{one.trigger_state}",
            str(row.rating if isinstance(row, RatedCost) else "not yet"),
            _money(row),
        ]
        for name, one in costs.elements.items()
        for row in [one, *one.if_rated]
    ]
    unit = f" in {costs.currency}" if costs.currency else ""
    return paragraphs(
        f"Cost{unit} of the {costs.years} years from {costs.date}, discounted at "
        f"{100 * costs.discount_rate:g} % a year, as mean ± deviation.",
        table(
            ["Trigger state", "Cost", "Rehabilitations", "Years poor", "Before the last inspection"], triggers
        ),
        f"After an inspection on {costs.inspection_date}:",
        table(["Element", "Trigger state", "Rated", "Cost"], ratings),
        bullets("Notes", (note.text for note in costs.notes)),
    )


def _figures(one: StateProbabilities) -> list[str]:
    chances = (f"{100 * chance:.1f} %" for chance in one.probabilities)
    return [*chances, f"{one.mean:.2f}", f"{one.sd:.2f}", f"{100 * one.poor_probability:.1f} %"]


def _money(row: Cost | None) -> str:
    if not row:
        return "-"
    form = ",.0f" if row.mean >= 1000 else ".2f"
    return f"{row.mean:{form}} ± {row.sd:{form}}"
