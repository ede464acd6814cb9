"""Seeing to an alert, while it is open or long after it has cleared."""

import random

import pytest

from spanwatch.base.errors import InputError
from spanwatch.base.times import DAY_NS, SECOND_NS, iso
from spanwatch.engine.alerts import Event
from spanwatch.store import events
from spanwatch.store.database import open_for_writing
from tests.stations import START_NS, Bench, status_of, write_config

LIMIT = "overstress_mpa = 100"


def overstress(station, at_s=0, peak_mpa=150):
    """Feeds 100 s, in which an overstress comes and clears."""
    return station.feed(at_s, [0, peak_mpa, *[0] * 998])


def see(station, after_s=200, **fields):
    return station.give(
        "acknowledge", START_NS + after_s * SECOND_NS, kind="overstress", subject="D", **fields
    )


def lingers(station):
    return "recent_overstress" in [reason["code"] for reason in station.status["verdict"]["reasons"]]


def awaited(station):
    return [alert["seq"] for alert in station.status["cleared_alerts"]]


@pytest.mark.parametrize("after_s", [200, 8 * 86400, 400 * 86400])
def test_an_overstress_is_seen_to_at_any_later_time(after_s):
    station = overstress(Bench(detail=LIMIT))
    station.restart()
    assert lingers(station)
    assert len(status_of(station.engine, now_ns=START_NS + 400 * DAY_NS)["cleared_alerts"]) == 1
    assert "which has cleared, is acknowledged" in see(station, after_s)[0].text
    station.restart()
    assert (lingers(station), awaited(station), station.alerts("overstress")) == (False, [], [])
    assert station.status["acknowledgements"][0]["time"] == iso(START_NS + after_s * SECOND_NS)


def test_one_acknowledgement_covers_all_earlier_overstresses_and_no_later_one():
    station = overstress(overstress(Bench(detail=LIMIT)), 100)
    assert awaited(station) == [3]
    see(station)
    see(station)
    assert (lingers(station), len(station.status["acknowledgements"])) == (False, 1)
    overstress(station, 200).restart()
    assert (lingers(station), awaited(station)) == (True, [7])
    with pytest.raises(InputError, match="also cover event 7"):
        see(station, seq=3)
    see(station, seq=7)
    assert not lingers(station)


@pytest.mark.parametrize(("later_peak_mpa", "must_be_seen_again"), [(155, False), (300, True)])
def test_one_that_is_seen_to_while_open_lingers_only_if_it_went_far_higher(
    later_peak_mpa, must_be_seen_again
):
    station = Bench(detail=LIMIT).feed(0, [0, 150, *[0] * 298])
    see(station, 30)
    (alert,) = station.alerts("overstress")
    assert (alert["raised_seq"], alert["acknowledgement"]["time"]) == (1, iso(START_NS + 30 * SECOND_NS))
    overstress(station, 30, later_peak_mpa)
    assert lingers(station) == must_be_seen_again
    station.restart()
    assert lingers(station) == must_be_seen_again


@pytest.mark.parametrize("restarts", [False, True])
def test_an_acknowledgement_that_has_waited_does_not_cover_a_far_higher_peak(restarts):
    station = overstress(Bench(detail=LIMIT).feed(0, [0, 150, *[0] * 298]), 30, 300)
    if restarts:
        station.restart()
    with pytest.raises(InputError, match=r"also cover event 2.*peak was 300"):
        see(station, seq=1)
    assert lingers(station)
    see(station, seq=2)
    see(station, seq=1)
    assert not lingers(station)


def test_an_overstress_and_its_acknowledgement_outlast_the_other_events(monkeypatch):
    monkeypatch.setattr(events, "EVENTS_KEPT", 2)

    def make_other_events():
        for _ in range(3):
            station.give("maintenance", hours=1)
            station.give("maintenance", end=True)
        station.restart()

    station = overstress(Bench(detail=LIMIT))
    make_other_events()
    assert awaited(station) == [1]
    see(station)
    make_other_events()
    assert (lingers(station), station.rows("SELECT count(*) FROM events")) == (False, [(5,)])


def test_an_overstress_that_a_restore_has_lost_can_be_seen_to_for_the_fleet(cli, tmp_path):
    config = write_config(tmp_path, detail=LIMIT)
    with open_for_writing(tmp_path / "test.db", "test"):
        pass
    assert "is open or on record" in cli("acknowledge", config, "overstress", "D").stderr
    cli.json("restore", config, "--blank")
    assert cli("acknowledge", config, "overstress", "E").exit_code == 2
    cli.json("acknowledge", config, "overstress", "D")
    assert [one["code"] for one in cli.json("status", config)["acknowledgements"]] == ["acknowledged_later"]


def test_the_manuals_example_is_shown_in_the_status_and_the_report(cli, tmp_path):
    config, log = write_config(tmp_path, detail=LIMIT), tmp_path / "log.csv"
    rows = (f"{iso(START_NS + n * SECOND_NS // 10)},{150 * (5 < n < 30) + n % 2 / 10}\n" for n in range(1000))
    log.write_text("time,S\n" + "".join(rows))
    cli.json("replay", config, log, "--db", tmp_path / "test.db")
    assert "Cleared, but not yet acknowledged" in cli("status", config).stdout
    cli.json("acknowledge", config, "overstress", "D", "--note", "inspected, <no> crack")
    (seen,) = cli.json("status", config)["acknowledgements"]
    assert (seen["note"], seen["user"]) == (
        "inspected, <no> crack",
        cli.json("audit", config)["commands"][-1]["user"],
    )
    assert "<no> crack" in " ".join(cli("status", config).stdout.split())
    cli.json("report", config, "--output", tmp_path / "report.html")
    assert ">inspected, &lt;no&gt; crack<" in (tmp_path / "report.html").read_text()


def test_an_old_event_stays_only_while_an_alert_needs_it(monkeypatch):
    monkeypatch.setattr(events, "EVENTS_KEPT", 5)
    rng, station, told = random.Random(0), Bench(), []
    for _ in range(200):
        for _ in range(count := rng.randint(1, 8)):
            kind, action = (
                rng.choice(["overstress", "silent"]),
                rng.choice(["raised", "cleared", "acknowledged"]),
            )
            told.append(Event(len(told) + 1, 0, kind, action, rng.choice("ABCD"), "critical", "", None, None))
        events.save(station.db, told[-count:])
        lasting = (one for one in told if one.kind == "overstress" or one.action == "acknowledged")
        needed = {
            *{(*one.key, one.action): one.seq for one in lasting}.values(),
            *(one.seq for one in told[-5:]),
        }
        needed |= {seq for (seq,) in station.rows("SELECT seq FROM alerts")}
        assert {seq for (seq,) in station.rows("SELECT seq FROM events")} == needed
