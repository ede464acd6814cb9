"""The command that gives the life of a steel bridge without sensors."""

import textwrap
from pathlib import Path
from typing import TYPE_CHECKING

import click

from spanwatch.cli.layout import WIDTH, bullets, paragraphs, table
from spanwatch.cli.options import PATH, json_option, show
from spanwatch.cli.program import main

if TYPE_CHECKING:
    from spanwatch.calculators.life import GirderLife, InfiniteLife


_LABELS = {
    "no_maintenance": "No maintenance",
    "wash_after_coating": "Washed once the coating fails",
    "wash_from_start": "Washed from the start",
}
_YEARS_SHOWN = 1, 10, 25, 50, 75, 100, 150


@main.command()
@click.argument("file", type=PATH)
@click.option("--plot", type=PATH, metavar="FILE", help="Draw β by year, as .png, .svg or .pdf.")
@json_option
def life(file: Path, plot: Path | None, as_json: bool) -> None:
    """Give a steel girder's corrosion-fatigue life.

    FILE describes the bridge, its traffic and the detail. No sensor is needed.
    """
    from spanwatch.calculators.life import assess_life

    result = assess_life(file)
    if plot:
        from spanwatch.calculators.life_plot import plot_life

        plot_life(result, _LABELS, plot)
    show(result, as_json, _for_people)


def _for_people(life: "GirderLife") -> str:
    stress = (
        f"The fatigue truck gives {life['unit_stress_mpa_per_kn']:.4f} MPa/kN in the outer lane. "
        f"The range is {life['stress_range_mpa']:.1f} MPa, {life['cycles_per_day']:,.0f} times a day in the "
        f"first year, and traffic grows by {100 * life['growth']:g} % a year. "
        f"The detail is {life['curve']} in {life['environment']} air, "
        f"with a target β of {life['target_beta']:g}."
    )
    girders = life["girders_mpa_per_kn"] or []
    lives = [
        [
            _LABELS[choice],
            f"{life['coating_years'][choice]:g}",
            str(years or f"> {len(life['beta_by_year'][choice])}"),
            "met" if life["meets_required"][choice] else "NOT MET",
        ]
        for choice, years in life["life_years"].items()
    ]
    betas = [
        [_LABELS[choice], *(f"{by_year[year - 1]:.2f}" for year in _YEARS_SHOWN)]
        for choice, by_year in life["beta_by_year"].items()
    ]
    washing = f"Washing is every {life['years_between_washes']:.1f} years."
    return paragraphs(
        textwrap.fill(stress, WIDTH),
        table(
            ["Girder", *(str(number + 1) for number in range(len(girders)))],
            [["MPa/kN", *(f"{one:.4f}" for one in girders)]] if girders else [],
        ),
        table(["Maintenance", "Coating, years", "Life, years", f"{life['required_years']} years"], lives),
        table(["β in year", *map(str, _YEARS_SHOWN)], betas),
        textwrap.fill(_on_infinite_life(life["infinite_life"]), WIDTH),
        bullets("Notes", [washing, *life["notes"]]),
    )


def _on_infinite_life(check: "InfiniteLife | None") -> str:
    if not check:
        return "The curve has no threshold, so there is no check of infinite life."
    verdict = "passes until the coating fails, and not after" if check["passes_while_coated"] else "FAILS"
    return (
        f"The check of infinite life {verdict}: the largest range is {check['max_range_mpa']:.1f} MPa with a "
        f"partial factor of {check['partial_factor']:g}, and the threshold is "
        f"{check['threshold_mpa']:.1f} MPa. The load factor of 1.75 is from a secondary source, so this is "
        "no proof of compliance."
    )
