"""A command's limits hold where it is applied, whoever has sent it."""

import pytest

from spanwatch.base.times import iso
from spanwatch.cli import main
from spanwatch.station.actions import ACTIONS
from spanwatch.station.commands import apply_once
from spanwatch.store import audit
from spanwatch.store.spool import Request
from tests.report.stations import gauged, live
from tests.stations import START_NS

DAY_1, DAY_2 = "2026-03-01T00:00:00.000Z", "2026-03-02T00:00:00.000Z"


def apply(station, action, **arguments):
    request = Request(action=action, subject="", arguments=arguments, note="", time=iso(START_NS + 10**15))
    station.engine = apply_once(station.engine, station.db, request, lambda: pytest.fail("it was begun"))
    return audit.entry(station.db, request.id)


@pytest.mark.parametrize(
    ("action", "arguments", "why"),
    [
        ("maintenance", {"hours": 10_000}, "at most 168"),
        ("maintenance", {"hours": 0}, "above 0"),
        ("maintenance", {"hours": "4"}, "hours"),
        ("maintenance", {"hours": True}, "hours"),
        ("maintenance", {}, "either"),
        ("maintenance", {"hours": 4, "end": True}, "either"),
        ("maintenance", {"hour": 4}, "Did you mean 'hours'?"),
        ("exclude", {"from": DAY_2, "to": DAY_1}, "later than"),
        ("exclude", {"from": "2026-03-01T00:00", "to": DAY_2}, "with a zone"),
        ("exclude", {"from": "0001-01-01T00:00Z", "to": DAY_2}, "1900 to 2199"),
        ("repair-detail", {"detail": "D", "at": "2030-01-01T00:00Z"}, "in the future"),
        ("repair-detail", {"detail": "D", "at": "1990-01-01T00:00Z"}, "before the bridge opened"),
        ("repair-detail", {}, "detail"),
        ("rescale", {"channel": "S"}, "past"),
        ("replace-gauge", {"channel": "S\n"}, "is not a name"),
        ("acknowledge", {"kind": "beta", "subject": "D"}, "no beta alert"),
        ("inspection", {"date": "2026-03-01", "rating": 99}, "not from 1 to 5"),
        ("restore", {}, "does not know"),
    ],
)
def test_the_writer_refuses_what_is_past_a_limit(action, arguments, why):
    station = live(gauged(), [0])
    before = station.status
    entry = apply(station, action, **arguments)
    assert (entry.outcome, why in entry.refusal, station.status) == (None, True, before), entry.refusal


def test_an_outcome_is_data_too():
    station = live(gauged(), range(2))
    entry = apply(station, "repair-detail", detail="D", at="2026-03-02T03:00+03:00")
    assert entry.findings == [{"code": "detail_repaired", "subject": "D", "figures": {"time": DAY_2}}]
    assert entry.outcome == f"D counts as new from {DAY_2}."
    assert apply(station, "maintenance", hours=4).findings[0]["code"] == "maintenance_begun"


def test_every_action_has_its_command_line():
    assert ACTIONS.keys() - set(main.list_commands(None)) == {
        "inspection",
        "rehabilitation",
    }  # under `condition`
