import json
import time
from datetime import date

import pytest

from spanwatch.base.times import from_iso, years_between, years_later
from spanwatch.config.text import parse_config
from spanwatch.daemon import inspections
from spanwatch.engine.engine import Engine
from spanwatch.engine.monitors.condition.monitor import CONDITION, ConditionMonitor
from spanwatch.station import commands
from spanwatch.station.writer import StationWriter
from spanwatch.store import counts
from spanwatch.store.database import open_for_writing
from spanwatch.store.spool import Request
from tests.brokers import ROOT, Peer, Service, wait_until
from tests.stations import Bench, status_of, toml, write_config

THIS_YEAR = time.gmtime(time.time()).tm_year


@pytest.fixture
def config(tmp_path):
    return write_config(tmp_path, station=f"opened = {THIS_YEAR - 30}-01-01", more="[condition]\ncost = 100")


def inspect(cli, config, years_ago, rating, *more):
    day = f"{THIS_YEAR - years_ago}-01-01"
    return cli.json("condition", "inspect", config, "--date", day, "--rating", rating, *more)["outcome"]


def alerts(cli, config):
    return [
        (alert["kind"], alert["subject"], alert["severity"]) for alert in cli.json("status", config)["alerts"]
    ]


def test_the_main_example_of_the_thesis_on_real_dates(cli, config):
    inspect(cli, config, 1, 2, "--sd", 0.9)
    forecast = cli.json("condition", "forecast", config)["forecast"]
    assert [forecast[age]["mean"] for age in (14, 29, 49)] == pytest.approx(
        [2.302758, 2.702095, 3.570095], abs=1e-5
    )
    assert forecast[29]["date"] == f"{THIS_YEAR - 1}-01-01"
    earlier = cli.json("condition", "forecast", config, "--as-of", f"{THIS_YEAR - 2}-06-01")
    assert earlier["forecast"][29]["mean"] == pytest.approx(3.401965, abs=1e-5)


def test_an_inspection_is_stored_once_and_can_be_corrected_and_withdrawn(cli, config):
    assert "is recorded" in inspect(cli, config, 1, 5)
    once = cli.json("status", config)["condition"]
    assert "already" in inspect(cli, config, 1, 5)
    assert cli.json("status", config)["condition"] == once
    assert alerts(cli, config) == [("condition", "bridge", "critical")]
    day = f"{THIS_YEAR - 1}-01-01"
    assert "with the rating 5" in cli.error("condition", "inspect", config, "--date", day, "--rating", 2)
    assert "is corrected" in inspect(cli, config, 1, 2, "--correct")
    assert [record["rating"] for record in cli.json("condition", "list", config)["records"]] == [2]
    assert alerts(cli, config) == []
    cli.json("condition", "inspect", config, "--date", day, "--withdraw")
    assert alerts(cli, config) == [("condition", "bridge", "warning")]
    assert len(cli.json("audit", config)["commands"]) == 5


def test_an_unrecorded_repair_is_reported_until_it_is_recorded(cli, config):
    inspect(cli, config, 5, 4, "--sd", 0)
    assert "is set aside" in inspect(cli, config, 1, 1, "--sd", 0)
    assert cli.json("status", config)["condition"]["poor_probability"] == pytest.approx(1)
    assert "set aside" in cli("status", config).stdout
    cli.json("condition", "rehabilitate", config, "--date", f"{THIS_YEAR - 2}-01-01")
    status = cli.json("status", config)
    assert (status["alerts"], status["condition"]["mean"] < 1.6) == ([], True)
    assert "set aside" not in " ".join(status["condition"]["notes"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--rating", 7], "not from 1 to 5"),
        (["--rating", "nan"], "finite"),
        ([], "rating: this is required"),
        (["--rating", 2, "--date", "2190-01-01"], "in the future"),
        (["--rating", 2, "--date", "1900-01-01"], "before the bridge opened"),
        (["--rating", 2, "--date", "03/04/2020"], "year first"),
        (["--rating", 2, "--element", "deck"], "no element 'deck'"),
        (["--rating", 2, "--correct"], "no inspection of bridge"),
    ],
)
def test_a_bad_inspection_is_refused(cli, config, arguments, message):
    assert message in cli.error("condition", "inspect", config, *arguments)
    assert cli.json("condition", "list", config)["records"] == []


def test_a_stored_rating_keeps_its_scale_and_one_without_its_element_is_noted(cli, config):
    inspect(cli, config, 1, 2)
    before = cli.json("status", config)["condition"]
    config.write_text(config.read_text() + 'scale = "nbi"\n')
    assert cli.json("status", config)["condition"] == before
    inspect(cli, config, 1, 8, "--correct")
    assert cli.json("status", config)["condition"] == before
    config.write_text(config.read_text() + '[[condition.element]]\nname = "deck"\n')
    assert "1 records are not used" in " ".join(cli.json("status", config)["condition"]["notes"])


def test_the_condition_ages_into_its_alert_and_a_clock_that_goes_back_does_not_clear_it():
    engine = Engine(parse_config(toml(station="opened = 2000-01-01", more="[condition]"), ""))
    passing = engine.monitor(ConditionMonitor).inspections.elements["bridge"].limit_date
    passing_ns = from_iso(f"{passing}T00:00Z")
    for now_ns, severity in [(passing_ns - 10**9, None), (passing_ns, "warning"), (0, "warning")]:
        engine.pass_time(now_ns)
        assert engine.alerts.severity(CONDITION, "bridge") == severity
    assert engine.monitor(ConditionMonitor).inspections.status(passing).poor_probability == pytest.approx(
        0.25, abs=1e-4
    )
    assert len(engine.take_changes().events) == 1


@pytest.mark.parametrize(
    ("interval", "repeats", "reason"), [(3, 1, "interval"), (40, 1, "condition"), (40, 50, "beta")]
)
def test_the_next_inspection_is_the_earliest_of_three(cli, tmp_path, interval, repeats, reason):
    station = f'opened = {THIS_YEAR - 20}-01-01\nrecording = "sample"\nrepeats_per_day = {repeats}'
    config = write_config(tmp_path, station=station, more=f"[condition]\ninterval_years = {interval}")
    rows = "".join(f"{THIS_YEAR}-01-01T00:00:00.{n}Z,{100 * (n % 2)}\n" for n in range(3))
    (tmp_path / "log.csv").write_text(f"time,S\n{rows}")
    cli.json("replay", config, tmp_path / "log.csv", "--db", tmp_path / "test.db")
    inspect(cli, config, 0, 2)
    status, start = cli.json("status", config), date(THIS_YEAR, 1, 1)
    dates = {
        "interval": f"{THIS_YEAR + interval}-01-01",
        "condition": status["condition"]["limit_date"],
        "beta": years_later(start, status["details"]["D"]["years_to_target"] or 500).isoformat(),
    }
    assert status["next_inspection"]["reason"] == reason
    assert status["next_inspection"]["due"] == dates[reason] == min(dates.values())


def test_the_costs_of_elements_add_and_a_good_rating_lowers_them(cli, tmp_path):
    (config := tmp_path / "s.toml").write_text((ROOT / "config/inspected.toml").read_text())
    assert "say which element" in cli.error("condition", "inspect", config, "--rating", 2)
    inspect(cli, config, 1, 2, "--element", "Deck")
    costs = cli.json("condition", "costs", config, "--years", 25)
    (at_4,), (before,) = (
        [r for r in costs[key] if r["trigger_state"] == 4] for key in ("costs", "before_last_inspection")
    )
    assert at_4["mean"] == pytest.approx(sum(element["mean"] for element in costs["elements"].values()))
    assert at_4["mean"] < before["mean"]
    yearly = cli.json("status", config)["condition"]["forecast"]["cost"]
    assert sum(cost / 1.02**year for year, cost in enumerate(yearly, 1)) == pytest.approx(
        at_4["mean"], rel=1e-4
    )
    by_rating = [row["mean"] for row in costs["elements"]["girders"]["if_rated"]]
    assert by_rating == sorted(by_rating)
    for command in ("costs", "forecast", "list"):
        assert "deck" in cli("condition", command, config).stdout


def test_anniversaries_are_whole_years():
    for first in (date(2000, 2, 29), date(1999, 12, 31), date(2001, 3, 1)):
        assert [years_between(first, years_later(first, n)) for n in range(9)] == list(range(9))


def test_the_operator_sends_inspections_also_while_the_service_is_away(cli, tmp_path, broker):
    more = f"[condition]\n[broker]\nport = {broker.port}"
    config = write_config(tmp_path, station=f"opened = {THIS_YEAR - 30}-01-01", more=more)
    good = {"id": "report 7", "date": f"{THIS_YEAR - 1}-01-01", "rating": 2, "note": "'); --\n"}
    with Peer(broker.port) as operator:
        with Service(config):
            wait_until(lambda: operator.events)
            sent = [good, good, good | {"rating": 3}, good | {"rating": "two"}, [], good | {"id": "\ud800"}]
            operator.publish(list(map(json.dumps, sent)), "in/inspections")
            wait_until(lambda: len(operator.receipts) == len(sent) and len(operator.events) == 2)
            wait_until(lambda: operator.state["condition"]["last_inspection"] == good["date"])
            cli.json("condition", "rehabilitate", config, "--date", f"{THIS_YEAR - 9}-01-01")
        assert [receipt["refusal"] is None for receipt in operator.receipts] == [True, True] + [False] * 4
        assert operator.receipts[0]["id"] == "report 7"
        operator.publish([json.dumps(good | {"rating": 3, "action": "correct"})], "in/inspections")
        with Service(config):
            wait_until(lambda: len(operator.receipts) == len(sent) + 1)
    assert [(event["kind"], event["action"]) for event in operator.events] == [
        ("condition", "raised"),
        ("condition", "cleared"),
    ]
    assert [record["rating"] for record in cli.json("condition", "list", config)["records"]] == [None, 3]


def receipt(bench, reload=None, **fields):
    def apply(command):
        commands.apply_once(bench.engine, bench.db, command, reload)

    return inspections.receive(bench.db, json.dumps(fields).encode(), is_retained=False, apply=apply)


def test_a_record_computes_only_its_element_and_a_refusal_nothing():
    more = "".join(f'[[condition.element]]\nname = "{name}"\n' for name in ("deck", "piers"))
    bench = Bench(station="opened = 2000-01-01", more=more)
    before = bench.engine.monitor(ConditionMonitor).inspections.elements
    assert "not from 1 to 5" in receipt(bench, date="2020-01-01", element="deck", rating=9).refusal
    assert receipt(bench, date="2020-01-01", element="deck", rating=2).outcome
    known = bench.engine.monitor(ConditionMonitor).inspections
    assert [known.elements[name] is before[name] for name in before] == [False, True]
    bench.restart()
    assert bench.engine.monitor(ConditionMonitor).inspections.status(date(2026, 1, 1)) == known.status(
        date(2026, 1, 1)
    )


def test_a_message_that_breaks_the_engine_is_refused_and_does_not_come_back(monkeypatch):
    bench = Bench(station="opened = 2000-01-01")
    monkeypatch.setattr(ConditionMonitor, "_judge", lambda *_, **__: 1 / 0)

    def reload():
        bench.engine = Engine(bench.config, counts.load(bench.db))

    assert "internal error" in receipt(bench, reload, date="2020-01-01", rating=2).refusal
    assert bench.rows("SELECT * FROM inspections") == []


def test_any_record_clears_the_alert_of_a_clock_that_was_ahead():
    bench = Bench(station="opened = 2000-01-01")
    receipt(bench, date=f"{THIS_YEAR - 1}-01-01", rating=1)
    bench.engine.pass_time(from_iso("2190-01-01T00:00Z"))
    assert bench.alerts("condition")
    receipt(bench, date=f"{THIS_YEAR - 1}-01-01", rating=1, id="again")
    assert not bench.alerts("condition")


def test_the_forecast_uses_a_rating_from_a_zone_ahead_as_the_status_does(cli, config):
    tomorrow = time.strftime("%Y-%m-%d", time.gmtime(time.time() + 86400))
    cli.json("condition", "inspect", config, "--date", tomorrow, "--rating", 5)
    assert (
        cli.json("condition", "forecast", config)["mean"] == cli.json("status", config)["condition"]["mean"]
    )


def test_the_wait_for_a_repair_counts_as_years_in_poor_condition(cli, config):
    inspect(cli, config, 1, 1)
    at_4 = cli.json("condition", "costs", config)["costs"][2]
    assert at_4["years_poor"] == pytest.approx(at_4["rehabilitations"] / 2, rel=0.01)


def test_a_rating_from_before_that_days_repair_and_another_sd_are_explained():
    bench = Bench(station="opened = 2000-01-01")
    receipt(bench, date="2020-01-01", kind="rehabilitation")
    assert "before that day's rehabilitation" in receipt(bench, date="2020-01-01", rating=5).outcome
    assert "rating 5 and no sd" in receipt(bench, date="2020-01-01", rating=5, sd=0.2).refusal


def test_a_null_is_no_field_and_a_field_that_stands_twice_is_refused():
    bench = Bench(station="opened = 2000-01-01")
    assert receipt(bench, date="2020-01-01", rating=2, note=None, kind=None).outcome
    twice = b'{"date": "2021-01-01", "rating": 2, "rating": 5}'
    assert "twice" in inspections.receive(bench.db, twice, is_retained=False, apply=None).refusal


def test_an_engine_that_is_loaded_again_keeps_its_elements(config, tmp_path):
    with open_for_writing(tmp_path / "test.db", "test") as db:
        ledger = StationWriter(parse_config(config.read_text(), ""), db, tmp_path / "test.db")
        engine, element = (
            ledger.engine,
            ledger.engine.monitor(ConditionMonitor).inspections.elements["bridge"],
        )
        ledger.commit(0)
        ledger.apply_commands(
            Request(action="reset-clock", subject="none", arguments={"channel": "none"}, note="")
        )
    assert (
        ledger.engine is engine,
        ledger.engine.monitor(ConditionMonitor).inspections.elements["bridge"] is element,
    ) == (False, True)


def test_an_alert_that_outlasts_an_inspection_has_the_new_figure(cli, config):
    inspect(cli, config, 20, 3)
    inspect(cli, config, 10, 3)
    status = cli.json("status", config)
    assert [alert["value"] for alert in status["alerts"]] == [status["condition"]["poor_probability"]]


def test_the_date_for_a_detail_under_its_target_does_not_move_with_the_data():
    bench = Bench(station="opened = 1950-01-01\nmin_observed_days = 1", rate_hz=1 / 60)
    dates = [
        status_of(bench.feed(86400 * day, [0, 80] * 720).finish().engine)["next_inspection"]
        for day in range(4)
    ]
    assert dates[-1]["due"] == dates[-2]["due"] == "2026-03-02"
