"""The results of `spanwatch traffic` and `spanwatch simulate`, laid out for people."""

from typing import TYPE_CHECKING

from spanwatch.cli.layout import bullets, figure, paragraphs, percent, table
from spanwatch.cli.status_traffic import of_volume
from spanwatch.methods.traffic.vehicles import lane_name

if TYPE_CHECKING:
    from spanwatch.calculators.survey import Survey, SurveyedEffect
    from spanwatch.demo.simulation import SimulationSummary

_CLASSES_SHOWN = 12
_STEPS_SHOWN = 16
_LONGEST_BAR = 40


def of_survey(survey: "Survey") -> str:
    trucks, effects = survey.traffic.accepted, survey.effects
    period = f", from {survey.first_data} to {survey.traffic.last_data}" if survey.first_data else ""
    classes = list(survey.classes.items())
    classes[_CLASSES_SHOWN:] = (
        [("others", rest)] if (rest := sum(n for _, n in classes[_CLASSES_SHOWN:])) else []
    )
    return paragraphs(
        f"Screened by the {survey.rules} rules{period}",
        of_volume(survey.traffic),
        _shares("Lane", [(lane_name(way), count) for way, count in survey.lanes.items()], trucks),
        _shares("Axle groups", classes, trucks),
        _spectrum(survey.gross_kn),
        table(
            ["Static effect", "Unit", "Largest", "99.99 %", "Rejected damage, m = 3", "5", "9"],
            [
                [
                    name,
                    e["unit"],
                    *(figure(size, ",.1f") for size in (e["max"], e["at_99_99"])),
                    *map(percent, e["rejected_share"].values()),
                ]
                for name, e in effects.items()
            ],
            2,
        ),
        table(
            ["Static effect", "Load model", "Its effect", "Bias", ""],
            [
                [
                    name,
                    model,
                    f"{one['effect']:,.1f}",
                    figure(one["bias"], ".2f"),
                    _against_psi(e) if model == "tb450" else "",
                ]
                for name, e in effects.items()
                for model, one in e["models"].items()
            ],
            2,
        ),
        table(
            ["NBR 6118 stress range", "Limit MPa", "Frequent TB-450", "", "99.99 % truck"],
            [
                [
                    name,
                    f"{c['limit_mpa']:.0f}",
                    f"{c['range_mpa']:.1f}",
                    "passes" if c["passes"] else "FAILS",
                    figure(c["measured_range_mpa"], ".1f"),
                ]
                for name, c in survey.nbr_6118.items()
            ],
        ),
        bullets("Notes", survey.notes),
    )


def of_simulation(run: "SimulationSummary") -> str:
    where = f"Wrote {', '.join(run['files'])}." if run["files"] else "All of it was published."
    what = f"{run['vehicles']:,} vehicles and {run['samples']:,} samples"
    return f"Simulated {what}, from {run['start']} to {run['end']}.\n{where}"


def _shares(title: str, counts: list[tuple[str, int]], trucks: int) -> str:
    return table([title, "Trucks", "Share"], [[name, f"{n:,}", percent(n / trucks)] for name, n in counts])


def _spectrum(trucks_by_kn: dict[str, int]) -> str:
    """A bar chart of gross weights, in steps that are a multiple of 100 kN."""
    heaviest_kn = max(map(int, trucks_by_kn), default=0)
    step_kn = 100 * (heaviest_kn // (100 * _STEPS_SHOWN) + 1)
    counts = [0] * (heaviest_kn // step_kn + 1 if trucks_by_kn else 0)
    for from_kn, trucks in trucks_by_kn.items():
        counts[max(int(from_kn), 0) // step_kn] += trucks
    rows = [
        [
            f"{i * step_kn} to {(i + 1) * step_kn}",
            f"{n:,}",
            ("#" * round(_LONGEST_BAR * n / max(counts))).ljust(_LONGEST_BAR),
        ]
        for i, n in enumerate(counts)
    ]
    return table(["Gross weight kN", "Trucks", ""], rows)


def _against_psi(effect: "SurveyedEffect") -> str:
    """Whether the bias against TB-450 is under ψ, the share of that load which counts as frequent."""
    if effect["tb450_covers_it"] is None:
        return ""
    side = "under" if effect["tb450_covers_it"] else "OVER"
    return f"{side} ψ = {effect['psi']:g}, on {effect['roadway_m']:g} m of roadway"
