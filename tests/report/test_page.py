"""The command, and its page in a browser."""

import base64
import json
import re
from dataclasses import replace

import pytest

from spanwatch.base.times import SECOND_NS, iso
from spanwatch.report.page import render
from spanwatch.store.audit import AuditEntry
from tests.brokers import ROOT
from tests.browser import DESKTOP, PHONE, overflowing
from tests.measured import LERELVA
from tests.report.stations import OLD, gauged, live, report
from tests.stations import START_NS, Bench, toml, truck, write_config

HOSTILE = "<img src=x onerror=alert(1)>\"'&amp;{{7*7}}$\\frac{1$ %s 橋" + "W" * 70
SECTIONS_WITH_NAMES = (
    "summary sign-off details code-check limit-states condition coverage events calibration alerts"
)


def hostile_toml():
    def name(ending):
        return json.dumps(HOSTILE + ending, ensure_ascii=False)

    return f"""
[station]
id = {json.dumps(HOSTILE.replace(chr(92), ""), ensure_ascii=False)}
{OLD}
[broker]
host = "secret-host"
username = "secret-user"
password_file = "secret-file"  # secret-remark
[wim]
legal.gross_kn = 150
[[channel]]
name = {name("</style><script>alert(2)</script>")}
rate_hz = 10
unit = "MPa"
[[effect]]
name = {name("effect")}
kind = "stress"
impact = 1
influence = [[0, 0], [10, 0.2], [20, 0]]
channel = {name("</style><script>alert(2)</script>")}
[[detail]]
name = {name(chr(0x202E) + "detail")}
effect = {name("effect")}
curve = "en1992-1-1:2004/straight-tendons"
overstress_mpa = 5
[[limit_state]]
name = {name("limit state")}
g = "R - 100"
target_beta = 3.8
variables = [{{name = "R", dist = "normal", mean = 150, sd = 10, unit = "<i>$"}}]
[condition]
currency = "<i>$\\\\x$"
cost = 1000
element = [{{name = {name("element")}}}]
"""


@pytest.fixture(scope="module")
def hostile_page(tmp_path_factory):
    station = Bench(hostile_toml)
    station.weigh(*(truck(3000 * number, way="<b>/<i>$x^$") for number in range(90)))
    station.feed(0, [0, 3, 9, 12, 8, 2, 0], name=station.config.channels[0].name).finish()
    correction = AuditEntry("1", iso(START_NS), HOSTILE, "rescale", HOSTILE, {}, HOSTILE, HOSTILE, None, [])
    made = replace(report(station, as_of=2), corrections=[correction])
    (path := tmp_path_factory.mktemp("page") / "report.html").write_text(render(made), encoding="utf-8")
    return path


@pytest.mark.parametrize("screen", [DESKTOP, PHONE], ids=["desktop", "phone"])
def test_hostile_names_stay_text(visit, hostile_page, screen):
    page = visit(hostile_page, screen)
    assert overflowing(page) == []
    assert page.locator("script, i, img:not([src^='data:image/svg+xml'])").count() == 0
    assert page.evaluate("[...document.images].filter((one) => one.naturalWidth).length") >= 10
    assert page.evaluate("[...document.images].every((one) => one.naturalWidth)")
    for section in SECTIONS_WITH_NAMES.split():
        assert HOSTILE in page.inner_text(f"#{section}")
    assert "lane <i>$x^$ of direction <b>" in page.inner_text("#traffic")
    assert "\u202e" not in page.content()


def test_it_prints_on_a4_and_holds_no_secret_or_address(visit, hostile_page):
    page = visit(hostile_page, {"width": 680, "height": 1000})  # A4 within its margins
    page.emulate_media(media="print")
    assert overflowing(page) == []
    page.add_style_tag(content="body { letter-spacing: 0.04em }")  # as in a wider font
    assert overflowing(page) == []
    assert re.search(rb"/MediaBox \[0 0 59[45][.\d]* 84[12]", page.pdf(prefer_css_page_size=True))
    text = hostile_page.read_text(encoding="utf-8")
    assert not re.search(r"secret-|://|/tmp/", text)
    for plot in re.findall(r"base64,([^\"]+)", text):
        assert b"WWW" not in base64.b64decode(plot)


def test_the_first_screen_answers_and_only_what_the_station_has_follows(visit, tmp_path):
    (path := tmp_path / "report.html").write_text(render(report(live(gauged(), range(3)))), encoding="utf-8")
    for screen in (DESKTOP, PHONE):
        page = visit(path, screen)
        summary = page.locator("#summary").bounding_box()
        assert summary["y"] + summary["height"] < screen["height"]
        assert page.locator(".answer").all_inner_texts()[:2] == ["Yes, it is all right.", "D"]
    assert page.evaluate("[...document.querySelectorAll('section')].map((one) => one.id)") == [
        *("details", "code-check", "coverage", "events", "alerts", "assumptions", "configuration")
    ]


@pytest.mark.parametrize("values", [[], [0] * 300, [0, 1e-3] * 150, [0, 1e7] * 150], ids=lambda v: str(v[:2]))
def test_a_station_with_next_to_nothing_or_absurdly_much_has_a_report(values):
    page = render(report(gauged().feed(0, values).finish()))
    assert not re.search(r"\b(None|nan|inf)\b(?![ .] ?(is|Every))", re.sub(r"base64,[^\"]+", "", page))


def test_a_station_without_details_cannot_be_all_right():
    station = Bench(lambda: toml().partition("[[detail]]")[0]).feed(0, [0, 9, 0]).finish()
    assert "No detail or limit state is configured" in render(report(station))


def test_replay_writes_it_from_a_real_log_without_dates_and_stores_nothing(cli, tmp_path, strain_data):
    config = tmp_path / "station.toml"
    config.write_text(re.sub(r"start = .*|opened = .*", "", (ROOT / "config/one-train.toml").read_text()))
    replay = "replay", config, LERELVA.path(strain_data)
    status = cli.json(*replay, "--report", tmp_path / "report.html")
    assert status == cli.json(*replay)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["report.html", "station.toml"]
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert 'id="events"' in page
    assert f"{status['details']['rivet-hole']['max_range_mpa']:.1f} MPa" in page


@pytest.fixture
def stored(cli, tmp_path):
    rows = "".join(f"{iso(START_NS + 600 * SECOND_NS * row)},{row % 2 * 40}\n" for row in range(200))
    (tmp_path / "log.html").write_text("time,S\n" + rows)
    config = write_config(tmp_path, station=f'{OLD}\ndatabase = "data.html"', rate_hz=1 / 600)
    cli.json("replay", config, tmp_path / "log.html", "--db", tmp_path / "data.html")
    return config


def test_the_command_prints_the_answers_and_replaces_an_earlier_report(cli, stored):
    output = stored.with_name("report.html")
    document = cli.json("report", stored, "--output", output)
    assert document["details"] == cli.json("status", stored)["details"]
    assert output.read_text(encoding="utf-8").lstrip().startswith("<!doctype html>")
    manual = (ROOT / "docs/report.md").read_text()
    fields = [*document, *document["answers"], *document["code_checks"]["D"]]
    assert [field for field in fields if f"`{field}`" not in manual] == []
    printed = cli("report", stored, "--output", output, "--as-of", "2026-03-01").stdout
    assert printed.startswith("Is this bridge all right? Yes")


def test_no_slip_overwrites_a_file_of_the_station(cli, stored):
    folder, log = stored.parent, stored.with_name("log.html")
    (folder / "link.html").symlink_to(stored)
    (folder / "twin.html").hardlink_to(stored)
    (folder / "folder.html").mkdir()
    before = {path: path.read_bytes() for path in (stored, log, folder / "data.html")}
    for name, why in {
        "station.toml": "own files",
        "notes.txt": "ends in .html",
        "data.html-wal": "own files",
        "link.html": "own files",
        "twin.html": "own files",
        "data.html": "own files",
        "folder.html": "is a folder",
        "nowhere/report.html": "cannot write",
        "x" * 300 + ".html": "cannot write",
    }.items():
        assert why in cli.error("report", stored, "--output", folder / name)
    assert "own files" in cli.error("replay", stored, log, "--report", log)
    new = folder / "new.html"
    assert "own files" in cli.error("replay", stored, log, "--db", new, "--report", new)
    for day in ("31.12.2026", "2026-02-30", "2026-03-01T10:00", "9999-12-31", ""):
        assert "2026-12-31" in cli.error("report", stored, "--output", new, "--as-of", day)
    assert "no station data" in cli.error("report", stored, "--db", folder / "no.db", "--output", new)
    assert not new.exists()
    assert before == {path: path.read_bytes() for path in before}


def test_a_bridge_that_is_only_inspected_has_the_condition_of_each_date(cli, tmp_path):
    config, output = tmp_path / "station.toml", tmp_path / "report.html"
    config.write_text((ROOT / "config/inspected.toml").read_text())
    cli.json("condition", "inspect", config, "--element", "deck", "--date", "2015-06-01", "--rating", 2)
    signing = "report", config, "--output", output, "--as-of", "2016-12-31"
    before = cli.json(*signing)
    cli.json("condition", "inspect", config, "--element", "deck", "--date", "2020-06-01", "--rating", 5)
    assert cli.json(*signing) == before
    assert before["year_before"]["condition"]["last_inspection"] == "2015-06-01"
    assert "2020-06-01" not in output.read_text(encoding="utf-8")
    assert before["answers"]["governs"]["answer"] == "girders"
    assert "An inspection has been due since 2003-05-01." in before["answers"]["state"]["reasons"]


def test_a_bad_page_is_found_out(visit, tmp_path):
    """The checks that the tests of pages rely on can fail."""
    (tmp_path / "other.css").write_text("")
    (path := tmp_path / "page.html").write_text(
        '<!doctype html><link rel="stylesheet" href="other.css"><p style="width: 600px">wide</p>'
        '<div style="overflow-x: auto"><p style="width: 2000px">scrolls</p></div>'
        "<script>alert(1); console.error('oh'); missing()</script>"
    )
    assert overflowing(visit(path, DESKTOP)) == []
    assert "wide</p>" in overflowing(visit(path, PHONE))[-1]
    assert {fault.split()[0] for fault in visit.faults} == {"asked", "logged", "opened", "threw"}
    visit.faults.clear()
