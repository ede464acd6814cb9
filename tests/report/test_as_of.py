"""A report for an earlier date gives what the status gave then, whatever has come since."""

import pytest

from spanwatch.base.documents import as_json
from spanwatch.base.errors import InputError
from spanwatch.base.times import DAY_NS, HOUR_NS, from_iso, iso
from spanwatch.report.answers import answers
from spanwatch.report.page import render
from spanwatch.store import retention
from tests.girders import Site, girder_toml
from tests.report.stations import OLD, gauged, live, report
from tests.stations import START_NS, Bench, truck, weighing_toml

FIGURES = "damage", "damage_to_date", "max_range_mpa", "rate_cov", "beta", "years_to_target", "measured_share"


def figures(status, name="D"):
    return {key: as_json(status)["details"][name][key] or 0 for key in FIGURES}


def ended(station):
    """Its status once a gap has closed the residue, whose half cycles then belong to the last day."""
    station.engine.sources.channels["S"].end_generation()
    return station.finish().status


def at(day):
    return iso(START_NS + round(day * 24) * HOUR_NS)


def give(station, action, subject, day, **arguments):
    named = {
        "repair-detail": "detail",
        "acknowledge": "subject",
        "rescale": "channel",
        "replace-gauge": "channel",
    }
    station.give(
        action, from_iso(at(day)), **arguments, **({named[action]: subject} if action in named else {})
    )
    station.commit()


@pytest.mark.parametrize("later_days", [[], [3], [3, 4, 5]], ids=str)
def test_later_data_changes_nothing(later_days):
    station = live(gauged(detail="overstress_mpa = 100"), range(3))
    then, page = station.status, render(report(station, 20, as_of=2)) if len(later_days) == 3 else None
    rewound = report(live(station, later_days, mpa=90), 20, as_of=2)
    assert figures(rewound.status) == pytest.approx(figures(then), rel=1e-9)
    for key in ("samples", "cycles", "gaps", "last_data", "notes"):
        assert as_json(rewound.status)["channels"]["S"][key] == then["channels"]["S"][key]
    assert (rewound.status.alerts, rewound.not_reconstructed) == ([], [])
    assert bool(station.status["alerts"]) == bool(later_days)
    if page:
        assert render(rewound) == page


def test_later_data_changes_nothing_once_the_first_weeks_stand_for_the_past():
    station = live(gauged(), range(16))
    then = station.status
    rewound = report(live(station, [16, 17], mpa=90), as_of=15)
    assert figures(rewound.status) == pytest.approx(figures(then), rel=1e-9)


def test_a_date_in_a_gap_rests_on_the_data_before_it_and_is_stale():
    station, twin = (live(live(gauged(), range(2)), [2], samples=70) for _ in range(2))
    then = ended(twin)
    rewound = report(live(station, [40]), as_of=35)
    assert figures(rewound.status) == pytest.approx(figures(then), rel=1e-9)
    assert rewound.last_data == then["channels"]["S"]["last_data"]
    assert "stale" in answers(rewound).state.reasons[0]


def test_samples_that_are_still_held_count_on_their_own_day():
    station = live(gauged(), range(2))
    then = station.status
    station.feed(2 * 86400, [0, 500, 0]).feed(2 * 86400 + 7200, [0, 500])
    assert figures(report(station, as_of=1).status) == pytest.approx(figures(then), rel=1e-9)


def test_the_quiet_of_a_triggered_gauge_is_not_known_until_its_next_record():
    triggered = f'{OLD}\nrecording = "triggered"\nmax_quiet_s = 200000'
    station, twin = (live(gauged(triggered), range(3), samples=12) for _ in range(2))
    then = ended(twin)
    rewound = report(live(station, [3, 4], samples=12), as_of=2)
    assert figures(rewound.status) == pytest.approx(figures(then), rel=1e-9)


def test_each_date_has_the_repair_and_the_alerts_of_its_time():
    station, then = gauged(detail="warning_years = 0"), {}
    for day in range(7):
        if day in (2, 5):
            give(station, "repair-detail", "D", day, at=at(day))
        if day == 1:
            give(station, "acknowledge", "D", day, kind="beta")
        then[day] = live(station, [day], mpa=90).status
    live(station, [7], mpa=90)
    assert [[a["acknowledged"] for a in then[day]["alerts"]] for day in range(3)] == [[False], [True], []]
    for day, status in then.items():
        rewound = report(station, as_of=day)
        # A repair closes the residue as a gap does, which moves the estimates of the day before.
        for key in ("damage", "max_range_mpa") if day in (1, 4) else FIGURES:
            assert figures(rewound.status)[key] == pytest.approx(figures(status)[key], rel=1e-6)
        # Midnight's repair clears the alert in the last instant of the day before.
        assert as_json(rewound.status.alerts) == ([] if day == 1 else status["alerts"])


def test_an_exclusion_and_a_corrected_scale_apply_to_their_own_time():
    station = live(gauged(), range(2))
    then = figures(station.status)
    live(station, [2], mpa=300)
    give(station, "exclude", "", 3, **{"from": at(2), "to": at(3), "undo": False})
    corrected = figures(station.status)
    ends_excluded = report(live(station, [3]), as_of=2)
    assert ends_excluded.status.details["D"].last_good_data == at(2)
    assert figures(ends_excluded.status) == pytest.approx(corrected, rel=1e-9)
    assert render(ends_excluded).count("Entered after this report") == len(ends_excluded.corrections) == 1
    assert report(station, as_of=1).corrections == []

    station = live(gauged(), range(3))
    station.restart(station=OLD, rate_hz=1 / 600, channel="screen = false\nscale = 2.0")
    give(station, "rescale", "S", 3, past=True)
    assert report(station, as_of=1).status.details["D"].max_range_mpa == pytest.approx(
        2 * then["max_range_mpa"]
    )


def test_what_retention_has_dropped_is_said(monkeypatch):
    monkeypatch.setattr(retention, "DAYS_KEPT", {"hour": 2, "day": 5})
    monkeypatch.setattr(retention, "FIRST_DAYS", 0)
    station = live(gauged(), [24, 25, 26])
    station.feed(30 * 86400, [0, 20] * 10 + [200, -200] + [20, 0] * 61).finish()
    march = figures(station.status)
    live(station, [31, 32, 33])
    without_hours = report(station, as_of=30)
    assert without_hours.details["D"].daily_betas[-1].beta == pytest.approx(march["beta"])
    assert without_hours.status.details["D"].damage_to_date == pytest.approx(march["damage_to_date"])
    assert without_hours.not_reconstructed == []
    live(station, range(34, 39))
    by_months = report(station, as_of=32)
    assert (by_months.as_of, by_months.last_data) == ("2026-03-31", at(31))
    assert by_months.status.details["D"].damage == pytest.approx(without_hours.status.details["D"].damage)
    assert "2026-04-02 gives way to 2026-03-31" in by_months.not_reconstructed[0]
    with pytest.raises(InputError, match="give the last day"):
        report(station, as_of=25)
    station.db.execute("UPDATE periods SET residue = NULL")  # as an exclusion leaves it
    without_residue = report(station, as_of=30)
    assert without_residue.status.details["D"].damage < march["damage"]
    assert "reported_lower" in [reason.code for reason in without_residue.status.verdict.reasons]
    assert "still open" in " ".join(without_residue.not_reconstructed)
    assert "Not all could be reconstructed for this date." in answers(without_residue).trust.reasons


def test_the_year_before_is_what_the_status_gave_then():
    station, twin = (live(gauged(), range(2)) for _ in range(2))
    then = ended(twin)
    rewound = report(live(station, [365, 366], mpa=25), as_of=366)
    assert rewound.year_before.as_of == "2026-03-02"
    assert figures(rewound.year_before) == pytest.approx(figures(then), rel=1e-9)
    assert f"{then['details']['D']['beta']:.2f} → <b>{station.detail['beta']:.2f}" in render(rewound)
    assert report(station, as_of=1).year_before is None


def test_a_date_before_the_data_is_refused():
    with pytest.raises(InputError, match=r"no data up to 2026-02-28\. Its data begins at 2026-03-01"):
        report(live(gauged(), [0]), as_of=-1)


def test_vehicles_count_until_that_day():
    station = Bench(weighing_toml, station=OLD, wim="legal.gross_kn = 200")
    for day in range(3):
        then = station.status
        loads = [(60, 100 + (day + 1) * (number % 25)) for number in range(96)]
        station.weigh(*(truck(86400 * day + 900 * n + 890, axles) for n, axles in enumerate(loads))).finish()
    rewound = as_json(report(station, as_of=1).status)
    assert figures(rewound) == pytest.approx(figures(then), rel=2e-4)
    for key in ("records", "accepted", "overloaded", "rejected"):
        assert rewound["traffic"][key] == then["traffic"][key]
    assert 0 < then["traffic"]["overloaded"] < station.traffic["overloaded"]


def test_a_stand_in_counts_and_a_later_calibration_is_owned_up_to():
    station = Bench(girder_toml, station='recording = "continuous"\n' + OLD)
    Site().replay(station.engine, range(20, 23))
    Site().replay(station.engine, [23], gauges=("S2",))
    then = station.finish().status
    assert report(station, as_of=0).not_reconstructed == []
    Site().replay(station.engine, [24])
    rewound = report(station.finish(), as_of=0)
    for key in ("damage", "virtual_share"):
        assert getattr(rewound.status.details["D1"], key) == pytest.approx(
            then["details"]["D1"][key], rel=0.05
        )
    assert then["details"]["D1"]["virtual_share"] > 0.1
    assert "learnt from later trucks" in rewound.not_reconstructed[0]
    assert rewound.last_data <= iso(START_NS + DAY_NS)


def test_a_limit_state_rests_on_the_peaks_until_then():
    yielding = """[[limit_state]]
name = "yield"
g = "fy - live"
target_beta = 3.8
method = "form"
variables = [{name = "fy", dist = "normal", mean = 800, cov = 0.08}, {name = "live", peak_of = "S"}]"""
    station = live(gauged(more=yielding), range(12))
    then = report(station)
    assert answers(then).state.reasons == ["β is provisional at yield: too little is observed."]
    live(station, [12], mpa=150)
    earlier, now = (report(station, as_of=day).status.limit_states["yield"] for day in (11, None))
    assert earlier.beta == pytest.approx(then.status.limit_states["yield"].beta)
    assert now.beta < earlier.beta - 1
    assert "no β yet for yield" in answers(report(station, as_of=3)).state.reasons[0]


def test_a_limit_state_without_sensor_data_is_dated_by_the_day_that_is_asked_for():
    limit_state = '[[limit_state]]\nname = "y"\ng = "R - 1"\ntarget_beta = 3\nmethod = "form"\n'
    variables = 'variables = [{name = "R", dist = "normal", mean = 9, sd = 1}]'
    station = Bench(
        lambda: f'[station]\nid = "test"\nopened = 2020-01-01\n[condition]\n{limit_state}{variables}'
    )
    made = report(station, on_day=60, as_of=-2000)
    assert made.status.limit_states["y"].time.startswith("2020-09-")
    assert made.status.verdict.doubts == []
