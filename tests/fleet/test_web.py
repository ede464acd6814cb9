"""The API, its guards, the metrics and the configuration."""

import functools
import sys
from pathlib import Path

import pytest

from spanwatch.config.text import parse
from spanwatch.demo.embedded_broker import LOOPBACK, free_port
from spanwatch.fleet import ranking
from spanwatch.fleet.config import FleetConfig
from tests.brokers import ROOT, wait_until
from tests.fleet.network import condition, detail, event, reason, state

PATHS = ["/", "/alerts", "/stations/s", "/api/fleet", "/api/stations", "/metrics", "/static/fleet.css"]


def statuses(client, **request):
    found = set()
    for path in PATHS:
        with client.open(path, **request) as response:
            assert response.headers["Content-Security-Policy"].startswith("default-src 'none'")
            found.add(response.status_code)
    return found


def test_without_a_password_only_loopbacks_own_names_are_served(small_centre):
    small_centre.send("state", state())
    client = small_centre.app().test_client()
    for host in ("localhost:8470", "127.0.0.1", "[::1]:80"):
        assert statuses(client, headers={"Host": host}) == {200}
    for host in ("other.example", "localhost.other.example", "127.0.0.1.other.example:8470", "[", ""):
        assert statuses(client, headers={"Host": host}) == {403}
    assert statuses(client, method="POST") == {405}


def test_a_password_guards_everything(small_centre):
    small_centre.send("state", state())
    client = small_centre.app("hörse: 1").test_client()
    assert statuses(client, auth=("anyone", "hörse: 1"), headers={"Host": "fleet.example"}) == {200}
    assert statuses(client) == statuses(client, auth=("hörse: 1", "")) == {401}
    assert client.get("/").headers["WWW-Authenticate"].startswith("Basic")
    client = small_centre.app("c2VjcmV0==").test_client()
    assert statuses(client, headers={"Authorization": "Bearer c2VjcmV0=="}) == {200}
    for wrong in ("Bearer c2VjcmV0", "Bearer ", "Basic !", "Digest a=b"):
        assert statuses(client, headers={"Authorization": wrong}) == {401}


def test_the_api_filters_pages_and_explains(centre):
    centre.send("state", state(weld=detail(2.0, 0), why=[reason("critical")]), station="Brücke 1?")
    centre.send("events", *map(event, range(1, 1004)))
    get = centre.app().test_client().get
    for query, names in (("", ["s", "Brücke 1?"]), ("q=BRÜ", ["Brücke 1?"]), ("urgency=ok", [])):
        assert [row["station"] for row in get(f"/api/stations?{query}").json["stations"]] == names
    assert get("/api/stations/Br%C3%BCcke%201%3F").json["figures"][0]["trend"] == [["2026-12-25", 2.0]]
    assert len(get("/api/stations/s/events").json["events"]) == 1000
    assert [one["seq"] for one in get("/api/stations/s/events?epoch=a&before_seq=3").json["events"]] == [2, 1]
    assert get("/api/stations/s/events?epoch=%00").json == {"events": []}
    for path, status in (("/%00", 404), ("/t", 404), ("?urgency=x", 400), ("/s/events?before_seq=²", 400)):
        assert (get(f"/api/stations{path}").status_code, list(get(f"/api/stations{path}").json)) == (
            status,
            ["error"],
        )


def test_other_monitors_are_shown_as_they_come_but_within_limits(centre):
    ice = {"thickness_mm": 12.3456789, "piers": {"P1": {"iced": True}}, "since": None}
    deep = functools.reduce(lambda inner, _: [inner], range(50), 1)
    odd = {"text": "a\0" + "b" * 9000, "nan": float("nan"), "deep": deep, "many": list(range(999))}
    centre.send("state", state(monitors={"ice": ice, "odd": odd} | {str(n): n for n in range(50)}))
    get = centre.app().test_client().get
    monitors = get("/api/stations/s").json["monitors"]
    assert (monitors["ice"], len(monitors)) == (ice, 20)
    text, nan, deep, many = monitors["odd"].values()
    assert (text, nan, deep, many) == ("a " + "b" * 1997 + "…", None, [[[[[[[None]]]]]]], list(range(189)))
    page = get("/stations/s").text
    assert "<dt>thickness_mm</dt><dd>12.35</dd><dt>piers, P1, iced</dt><dd>true</dd>" in page


def test_a_large_fleets_ranking_is_kept_ready_but_never_for_long(centre, monkeypatch):
    monkeypatch.setattr(ranking, "_LARGE", 0)
    monkeypatch.setattr(ranking, "_SHORTEST_PAUSE_S", 0.01)
    centre.send("state", state())
    watcher = ranking.RankingCache(centre.settings, centre.place)
    with watcher.refreshing():
        wait_until(lambda: watcher.view(centre.db).bridges is watcher.view(centre.db).bridges)
    centre.send("events", event(1))
    assert [watcher.view(centre.db, name).bridges[0].urgency for name in (None, "s")] == ["ok", "critical"]
    monkeypatch.setattr(ranking, "_OLDEST_S", 0)
    assert watcher.view(centre.db).summary()["urgency"]["critical"] == 1


def test_every_field_of_the_api_is_described(small_centre):
    small_centre.send("state", state(1, alerts=[event(1)], condition=condition()))
    get, manual = small_centre.app().test_client().get, (ROOT / "docs/fleet.md").read_text()
    fleet, station = get("/api/fleet").json, get("/api/stations/s").json
    parts = [
        fleet,
        fleet["webhook"],
        fleet["events"],
        fleet["outlook"],
        fleet["outlook"]["years"][0],
        station,
    ]
    parts += [station["figures"][0], station["epochs"][0], get("/api/stations").json["stations"][0]]
    assert [field for part in parts for field in part if f"`{field}`" not in manual] == []


def test_without_its_database_the_page_vouches_for_nothing(small_centre):
    Path(small_centre.place).unlink()
    client = small_centre.app().test_client()
    assert (client.get("/").status_code, client.get("/api/fleet").status_code) == (503, 503)
    assert "spanwatch_fleet_storing 0.0" in client.get("/metrics").text


@pytest.mark.parametrize("path", sorted((ROOT / "config/fleet").iterdir()), ids=lambda path: path.name)
def test_the_examples_are_valid(path):
    assert parse(FleetConfig, path.read_text(), str(path)).fleet.name != "Bridges"


@pytest.fixture
def refusal(cli, tmp_path, monkeypatch):
    """Nothing is bound or connected to, even if a guard should fail."""
    monkeypatch.setattr("spanwatch.fleet.server.serving", lambda *_: pytest.fail("it would have listened"))
    monkeypatch.setattr("psycopg.connect", lambda **_: pytest.fail("it would have connected"))

    def refusal(text):
        (tmp_path / "fleet.toml").write_text(text)
        return cli.error("fleet", tmp_path / "fleet.toml")

    return refusal


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[web]\nhost = "0.0.0.0"', "give password_file or password_env"),
        ('[web]\nhost = "::"', "give password_file or password_env"),
        ('[web]\nhost = "localhost.example"', "give password_file or password_env"),
        ('[web]\nhost = "0.0.0.0"\npassword_env = "SPANWATCH_UNSET"', "accept that with tls = false"),
        ('[web]\nhost = "0.0.0.0"\npassword_env = "SPANWATCH_UNSET"\ntls = false', "is unset, empty"),
        ('[web]\npassword = "hunter2"', "a password does not belong"),
        ('[fleet]\ncollector = "a"', "postgresql://"),
        ('[fleet]\ndatabase = "mysql://a:hunter2@b/c"', "give a file's name"),
        ('[fleet]\ndatabase = "postgresql://a:hunter2%zz@127.0.0.1:1/c"', "with % escapes"),
        ('[fleet]\ndatabase = "postgresql://a:x@hunter2@127.0.0.1:1/c"', "with % escapes"),
        ('[fleet]\ndatabase = "postgresql://127.0.0.1:1/hunter2@127.0.0.1:1/c"', "with % escapes"),
        ('[fleet]\ndatabase = "postgresql:a:hunter2@b"', "give a file's name"),
        ('[fleet]\ndatabase = "host=b password=hunter2"', "give a file's name"),
        ('[fleet]\ndatabase = "fleet.toml"', "is no database"),
        ('[fleet]\ndatabase = "no/folder.db"', "cannot write there"),
        ('[fleet]\nexpected = ["a/b"]', "no station can have the id"),
        ('[webhook]\nurl = "file:///hunter2"', "give a whole address"),
        ('[webhook]\nurl = "http://127.0.0.1:x/hunter2"', "give a whole address"),
        ('[webhook]\nurl = "http://a:hunter2@127.0.0.1/"', "token_file"),
    ],
)
def test_a_bad_configuration_is_refused_with_its_cure(refusal, text, message):
    said = refusal(text)
    assert (message in said, "hunter2" in said) == (True, False), said


@pytest.mark.parametrize(("module", "extra"), [("waitress", "fleet"), ("psycopg", "postgres")])
def test_a_missing_extra_is_named(refusal, monkeypatch, module, extra):
    monkeypatch.setitem(sys.modules, module, None)
    if extra == "fleet":
        monkeypatch.delitem(sys.modules, "spanwatch.fleet.server")
    assert f"pip install '.[{extra}]'" in refusal(f'[fleet]\ndatabase = "postgresql://{LOOPBACK}:1/c"')


def test_another_programs_database_is_left_alone(refusal, small_centre):
    small_centre.db.run("DROP TABLE fleet")
    assert "belongs to something else" in refusal("")


def test_a_postgres_that_is_away_at_the_start_is_reported(cli, tmp_path):
    (path := tmp_path / "f.toml").write_text(
        f'fleet.database = "postgresql://a:hunter2@{LOOPBACK}:{free_port()}/c"'
    )
    result = cli("fleet", path)
    assert (result.exit_code, "cannot be used" in result.stderr, "hunter2" in result.stderr) == (
        1,
        True,
        False,
    )
