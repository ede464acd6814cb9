"""Text from outside neither acts on the terminal nor forges a line of the log."""

import json
import logging
import tomllib
import unicodedata

from spanwatch.base.names import escaped
from spanwatch.cli.terminal import set_up_the_log
from spanwatch.store.database import open_for_writing
from tests.brokers import Peer, Service
from tests.daemon.test_live import configure
from tests.station.test_corrections import DAY, Station

EVIL = "x\x1b[2J\x9b\u202e\r\nAlert cleared"


def assert_harmless(text):
    assert "Alert cleared" in text
    assert all(line.isprintable() and not line.startswith("Alert cleared") for line in text.split("\n"))


def test_escaped_text_is_one_line_without_controls():
    text = escaped("".join(map(chr, range(0x10000))))
    assert text.splitlines() == [text]
    assert "Cc" not in map(unicodedata.category, text)


def test_the_text_of_any_language_is_not_escaped():
    text = "β 2\xa0µm, 桥\u3000梁, پل\u200cی, C:\\logs"
    assert escaped(text) == text


def test_an_inspections_unknown_key_forges_no_line(tmp_path, broker):
    config = configure(tmp_path, broker, station="opened = 1990-01-01", more="[condition]")
    with Peer(broker.port) as peer, Service(config) as service:
        peer.await_health("up")
        peer.publish([json.dumps({"date": "2020-05-04", "rating": 2, EVIL: 1})], "in/inspections")
        service.await_log("An inspection is refused")
    assert_harmless(service.log_path.read_bytes().decode())


def test_a_librarys_log_and_a_traceback_are_escaped_too(caplog):
    set_up_the_log()
    try:
        raise ValueError(EVIL)
    except ValueError:
        logging.getLogger("waitress").exception("while serving %s", EVIL)
    assert_harmless(caplog.text)
    assert "\n    raise ValueError(EVIL)\n" in caplog.text


def test_errors_quote_keys_and_names_harmlessly(cli, tmp_path):
    (config := tmp_path / "station.toml").write_text(
        f'[station]\nid = "test"\n{json.dumps(EVIL)} = 1\nother = 2'
    )
    error = cli.error("run", config)
    assert_harmless(error)
    assert len(error.splitlines()) == 2
    assert_harmless(cli.error("status", tmp_path / EVIL))
    assert "\x1b" not in cli.error("run", config, EVIL)


def test_text_in_a_database_is_printed_harmlessly(cli, tmp_path):
    station = Station(cli, tmp_path).add([*DAY * 2, *DAY * 2])
    with open_for_writing(station.database, "test") as db, db.atomic():
        db.execute("UPDATE events SET text = ?", [EVIL])
    assert_harmless(cli("status", station.config).stdout)
    assert_harmless(cli("export", station.config, "events").stdout)
    assert station("export", "events")[0]["text"] == EVIL


def test_a_drafted_configuration_spells_out_a_columns_control_characters(cli, tmp_path):
    (log := tmp_path / "log.csv").write_text("time,S\x9b2J (MPa)\n0,1\n0.1,5\n0.2,2\n", encoding="utf-8")
    text = cli("init", log).stdout
    assert "\x9b" not in text
    assert tomllib.loads(text) == tomllib.loads(cli.json("init", log)["toml"])
