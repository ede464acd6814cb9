"""The manual cannot drift from the product."""

import doctest
import re
from pathlib import Path

import pytest

from spanwatch.config.text import parse_config
from spanwatch.engine.engine import Engine
from spanwatch.mqtt.codec import decode
from spanwatch.mqtt.vehicles import decode_vehicles
from tests import reference
from tests.brokers import ROOT
from tests.stations import Bench, status_of, truck, weighing_toml

PAGES = [ROOT / "README.md", ROOT / "models/README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    found = re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    assert found
    return found


@pytest.mark.parametrize("path", reference.PAGES, ids=lambda path: path.name)
def test_generated_pages_are_current(path):
    assert path.read_text() == reference.PAGES[path](), "run `make docs`"


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)", page.read_text()):
        path = page.parent / target if target else page
        assert path.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings
            ]
    assert page == PAGES[0] or page.relative_to(ROOT).as_posix() in PAGES[0].read_text()


def test_the_python_examples_run():
    example = doctest.DocTestParser().get_doctest(
        "".join(blocks("docs/python.md", "pycon")), {}, "python.md", "", 0
    )
    assert doctest.DocTestRunner().run(example).failed == 0


def test_the_example_configuration_counts_the_example_frames():
    engine, namespace = Engine(parse_config(blocks("docs/getting-started.md", "toml")[0], "")), {}
    exec(blocks("docs/messages.md", "python")[0], namespace)
    for payload in (blocks("docs/messages.md", "json")[0].encode(), namespace["payload"]):
        engine.sources.feed(decode(payload))
    assert status_of(engine)["channels"]["S24"]["samples"] == 6


def test_the_example_without_a_gauge_counts_the_example_vehicles(cli, tmp_path):
    (tmp_path / "station.toml").write_text(blocks("docs/structure.md", "toml")[0])
    (tmp_path / "trucks.csv").write_text(blocks("docs/traffic.md", "text")[0])
    assert cli.json("replay", tmp_path / "station.toml", tmp_path / "trucks.csv")["details"]["cover-plate"][
        "damage_without_cutoff"
    ]
    assert decode_vehicles(blocks("docs/messages.md", "json")[1].encode())
    survey, pages = (
        cli.json("traffic", tmp_path / "trucks.csv", "--span", 9),
        "".join(map(Path.read_text, PAGES)),
    )
    assert [
        field for field in [*survey, *survey["effects"]["support_shear"]] if f"`{field}`" not in pages
    ] == []


@pytest.mark.parametrize("page", ["girders", "corrosion", "limit-states"])
def test_the_examples_of_steel_are_valid(cli, tmp_path, page):
    (tmp_path / "station.toml").write_text(blocks(f"docs/{page}.md", "toml")[0])
    assert cli.json("check", tmp_path / "station.toml")["details"]


def test_the_example_queries_give_rows():
    station = Bench(rate_hz=0.01).feed(0, [0, 90] * 900).feed(200_000, [0]).weigh(truck(0)).finish()
    for sql in blocks("docs/database.md", "sql"):
        assert station.rows(sql.replace("S24", "S").replace("diagonal", "D"))


def test_the_reader_that_the_manual_adds_is_the_tested_one():
    assert blocks("docs/extending.md", "python")[-1] == (ROOT / "tests/readers/toy_format.py").read_text()


def fields_in_table(part):
    """The names in the first column of the table in status.md that is headed "<part> field"."""
    page = (ROOT / "docs/status.md").read_text()
    (table,) = re.findall(rf"^\| {part} field \|.*\n((?:\|.*\n)+)", page, re.MULTILINE)
    return {name for row in table.splitlines() for name in re.findall(r"`(\w+)`", row.split("|")[1])}


def test_every_field_of_the_status_is_in_its_table():
    more = """
        [condition]
        [[limit_state]]
        name = "yield"
        g = "235 - live"
        target_beta = 4
        variables = [{name = "live", peak_of = "S"}]
    """
    gauged = Bench(station="opened = 1998-05-01", detail="overstress_mpa = 1", more=more)
    status = status_of(gauged.feed(0, [0, 9, 0]).finish().engine)
    weighed = Bench(weighing_toml).weigh(truck(0))
    calibrated = Bench((ROOT / "config/steel-girders.toml").read_text).status
    parts = {
        "Status": status,
        "Channel": status["channels"]["S"],
        "Detail": status["details"]["D"],
        "Limit state": status["limit_states"]["yield"],
        "Condition": status["condition"],
        "Event": status["alerts"][0].keys() - {"acknowledged"},  # which the row of `alerts` describes
        "Traffic": weighed.traffic,
        "Effect": weighed.effect,
        "Calibration": calibrated["effects"]["G1"]["calibration"],
    }
    missing = [(part, name) for part in parts for name in parts[part] if name not in fields_in_table(part)]
    assert missing == []
