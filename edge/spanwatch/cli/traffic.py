"""The commands for records of vehicles, real and simulated."""

import time
from pathlib import Path

import click

from spanwatch.base.errors import InputError
from spanwatch.base.times import HOUR_NS, LATEST_NS, SECOND_NS, from_iso
from spanwatch.cli import traffic_summary
from spanwatch.cli.options import PATH, Between, config_argument, json_option, show
from spanwatch.cli.program import main
from spanwatch.cli.station_options import as_user, time_option
from spanwatch.cli.terminal import progress_bar
from spanwatch.config import Wim
from spanwatch.config.text import parse_config
from spanwatch.methods.traffic.screening import PROFILES
from spanwatch.station import recovery, stored

_USUAL_ROADWAY_M = 8.4


@main.command()
@click.argument("files", metavar="FILE...", type=PATH, nargs=-1, required=True)
@click.option(
    "--span", type=Between(0.5, 1000), metavar="M", help="The length of a simple span that acts as one beam."
)
@click.option(
    "--config",
    "config_path",
    type=PATH,
    metavar="FILE",
    help="Take the rules, effects and concrete sections of this station.",
)
@click.option("--rules", type=click.Choice(list(PROFILES)), help="The screening profile.")
@click.option(
    "--limit",
    "limits",
    multiple=True,
    metavar="NAME=VALUE",
    help="Change a screening limit, as in max_gross_kn=2000 or max_length_m=off. May be repeated.",
)
@click.option(
    "--width",
    type=Between(3, 100),
    metavar="M",
    help=f"The roadway's width, for TB-450. Without it, that of [deck], or {_USUAL_ROADWAY_M}.",
)
@click.option(
    "--truck", type=PATH, metavar="FILE", help="Your own fatigue truck: load_kn and position_m of each axle."
)
@json_option
def traffic(
    files: tuple[Path, ...],
    span: float | None,
    config_path: Path | None,
    rules: str | None,
    limits: tuple[str, ...],
    width: float | None,
    truck: Path | None,
    as_json: bool,
) -> None:
    """Compare records of weighed vehicles with the codes' loads.

    Gives volume, classes, weights and what screening rejects. With --span or --config, also the 99.99 %
    effect and its bias against TB-450 and the fatigue trucks, and NBR 6118's check of concrete sections.
    """
    from spanwatch.calculators.survey import survey
    from spanwatch.methods.traffic.load_models import FATIGUE_TRUCKS
    from spanwatch.readers.paths import expand
    from spanwatch.readers.tables.pairs import read_truck

    config = stored.load_config(config_path) if config_path else parse_config('station.id = "-"\n[wim]', "")
    config = config.model_copy(update={"wim": _with_screening(config.wim, rules, limits)})
    trucks = FATIGUE_TRUCKS | ({"own": read_truck(truck)} if truck else {})
    roadway_m = width or (config.deck.roadway_m if config.deck else _USUAL_ROADWAY_M)
    with progress_bar("Reading") as progress:
        result = survey(expand(list(files)).paths, config, span, roadway_m, trucks, progress)
    show(result, as_json, traffic_summary.of_survey)


@main.command()
@config_argument
@click.option("--output", type=PATH, metavar="FOLDER", help="Write logs there, for replay.")
@click.option("--publish", is_flag=True, help="Send the data to the station's [broker].")
@click.option(
    "--hours",
    type=Between(1e-4, 87660),
    default=1.0,
    metavar="H",
    show_default=True,
    help="How many hours to simulate.",
)
@click.option(
    "--start", metavar="TIME", help="When the data begins. Without it, the data ends as the command does."
)
@click.option(
    "--trucks-per-day",
    type=Between(1, 20000),
    default=3655,
    metavar="N",
    show_default=True,
    help="The volume of trucks. Cars are added to it.",
)
@click.option(
    "--seed", type=click.IntRange(0), default=0, metavar="N", help="The same seed gives the same data."
)
@click.option(
    "--speed",
    type=Between(1, 1e6),
    default=1.0,
    metavar="N",
    help="Publish so many times faster than real time.",
)
@click.option("--username", metavar="NAME", help="A sensor's user at the broker. Without it, the station's.")
@click.option("--password-file", metavar="FILE", help="A file with that user's password.")
@click.option("--force", is_flag=True, help="Publish although the station's database has data.")
@json_option
def simulate(
    config_path: Path,
    output: Path | None,
    publish: bool,
    hours: float,
    start: str | None,
    trucks_per_day: float,
    seed: int,
    speed: float,
    username: str | None,
    password_file: str | None,
    force: bool,
    as_json: bool,
) -> None:
    """Simulate a station's vehicles and gauges.

    It tests a configuration or a broker without a bridge. The traffic has the statistics of Brazil's
    BR-381, and the gauges read those same trucks.
    """
    from spanwatch.demo.simulation import Simulation, refuse_a_station_with_data

    if publish == (output is not None):
        raise InputError("give either --output FOLDER or --publish.")
    config = stored.load_config(config_path)
    if publish and not force:
        database = config.database_path(config_path)
        with recovery.explaining_damage(config_path, config, database):
            refuse_a_station_with_data(config, database)
    length_ns = round(hours * HOUR_NS)
    start_ns = time.time_ns() - length_ns + (round(length_ns / speed) if publish else 0)
    start_ns = from_iso(time_option(config, "--start", start)) if start else start_ns - start_ns % SECOND_NS
    if start_ns + length_ns >= LATEST_NS:
        raise InputError("--start: the data must end before the year 2200.")
    simulation = Simulation(config, start_ns, length_ns, trucks_per_day, seed)
    if output:
        run = simulation.write(output)
    else:
        run = simulation.publish(as_user(config.broker, username, password_file), speed)
    show(run, as_json, traffic_summary.of_simulation)


def _with_screening(wim: Wim, rules: str | None, limits: tuple[str, ...]) -> Wim:
    """The scale's settings with `--rules` and each `--limit` applied."""
    changes = dict(wim.limits)
    for name, _, value in (limit.partition("=") for limit in limits):
        try:
            changes[name.strip()] = False if value.strip().casefold() in ("off", "false") else float(value)
        except ValueError:
            raise InputError(
                f"--limit {name[:40]}: write it as max_gross_kn=2000 or max_gross_kn=off."
            ) from None
    try:
        Wim.check_limits(changes)
    except InputError as error:
        raise InputError(f"--limit: {error}") from None
    return Wim.model_validate(wim.model_dump() | {"rules": rules or wim.rules, "limits": changes})
