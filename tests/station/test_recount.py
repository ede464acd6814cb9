"""A corrected model reaches the past: the stored vehicles give what that model would have counted."""

import numpy as np
import pytest

from spanwatch.base.times import DAY_NS, HOUR_NS, iso
from spanwatch.demo.traffic import br381
from spanwatch.engine.engine import Engine
from spanwatch.engine.stream.frames import Frame
from spanwatch.methods.traffic import crossing
from spanwatch.station import recount
from spanwatch.station.commands import apply_once, request_for
from spanwatch.store import audit, counts
from spanwatch.store.database import check_thoroughly
from tests.girders import Site, deliver, girder_toml
from tests.stations import START_NS, Bench, truck, weighing_toml

OLD = "opened = 1980-01-01\nmin_observed_days = 1"
LANES = "[[lane]]\nname = 1\n[[lane]]\nname = 2\n"
RIGHT = {"effect": "spans_m = [20]\nshares = [0.7, 0.4]", "more": LANES}
WRONG = RIGHT | {"effect": "spans_m = [20]\nshares = [0.3, 0.2]"}
YIELD = """
[[limit_state]]
name = "yield"
g = "strength - live"
target_beta = 3.8
method = "form"
variables = [{ name = "strength", dist = "normal", mean = 4000, cov = 0.1 }, { name = "live", peak_of = "M" }]
"""


def scale(station="", **settings):
    return Bench(weighing_toml, station=f"{OLD}\n{station}", **settings)


def correct(bench, station="", **settings):
    bench.restart(station=f"{OLD}\n{station}", **settings)
    return bench


def weigh_days(bench, days, per_day=300):
    for day in days:
        vehicles = br381(START_NS + day * DAY_NS, DAY_NS, per_day, np.random.default_rng(day))
        bench.engine.sources.weigh_in_order(vehicles)
        bench.commit()
    return bench.finish()


def hours(bench, source="M"):
    """Each stored period's time, gaps, peaks, cycles and damage on slope 3."""
    rows = bench.rows(
        f"""SELECT span, start, generation, samples, sampled_s, gaps, coalesce(high, 0), coalesce(low, 0),
        total(cycles), total(range_sum * range_sum * range_sum / cycles / cycles)
        FROM periods LEFT JOIN bins ON period_id = id WHERE source = '{source}' GROUP BY id"""
    )
    return {(*row[:3], number): figure for row in rows for number, figure in enumerate(row[3:])}


def assert_same(corrected, fresh, source="M", detail="D"):
    assert hours(corrected, source) == pytest.approx(hours(fresh, source), rel=1e-9, abs=1e-9)
    for key in ("damage", "damage_to_date", "beta", "max_range_mpa"):
        found, expected = (bench.status["details"][detail][key] for bench in (corrected, fresh))
        assert found == (expected and pytest.approx(expected, rel=1e-9)), key


def codes(status):
    return {note["code"] for note in status["coded_notes"]}


@pytest.fixture(scope="module")
def right():
    return weigh_days(scale(**RIGHT), range(3))


@pytest.mark.parametrize(
    "mistake",
    [
        WRONG,
        {"effect": "spans_m = [12, 12]\nat_m = 5\nshares = [0.7, 0.4]"},
        {"effect": f"{RIGHT['effect']}\nimpact = 1"},
        {"effect": f"{RIGHT['effect']}\nat_m = 3"},
        {"more": "[[lane]]\nname = 2\n[[lane]]\nname = 1\n"},
    ],
    ids=["shares", "spans", "impact", "section", "lanes"],
)
def test_a_corrected_model_gives_the_figures_of_a_fresh_replay(right, mistake):
    bench = weigh_days(scale(**RIGHT | mistake), range(3))
    assert abs(bench.detail["beta"] - right.detail["beta"]) > 0.3
    assert_same(correct(bench, **RIGHT), right)
    assert bench.effect == right.effect
    (entry,) = audit.trail(bench.db)
    assert (entry.action, entry.subject, entry.findings[0]["code"]) == ("recount", "M", "recounted")
    check_thoroughly(bench.db)
    counts.check_states(bench.db)


@pytest.mark.parametrize("mistake", ["barriers = true", "plates"])
def test_so_does_a_corrected_bridge(mistake):
    def text(bridge):
        right = girder_toml(station=OLD, bridge="barriers = false", gauges=0, girders=1)
        plates = right.replace("bottom_mm = 30", "bottom_mm = 45")
        return plates if bridge == "plates" else right.replace("barriers = false", bridge)

    bench, fresh = (weigh_days(Bench(text, bridge=one), range(2)) for one in (mistake, "barriers = false"))
    assert bench.status["details"]["V1"]["beta"] > fresh.status["details"]["V1"]["beta"] + 0.5
    bench.restart(bridge="barriers = false")
    assert_same(bench, fresh, "G1", "V1")


def live_through_trouble(bench):
    """Records one by one: unreadable, late, side by side, inside one another, after a gap and a repair."""
    rng, records = np.random.default_rng(1), []
    for at_s in (*range(0, 40_000, 310), *range(80_000, 150_000, 310)):
        loads_kn = [60, *rng.uniform(60, 110, 2).round(1).tolist()]
        records.append(truck(at_s + 0.37, loads_kn, [4, 1.3], id=str(at_s)))
        records += [truck(at_s + 0.5, way="/2")] * (at_s % 7 == 0) + [truck(at_s + 0.4)] * (at_s % 23 == 0)
        records += [truck(at_s + 99, [60, 900, 80], [4, 1.3])] * (at_s % 19 == 0)
        records += [truck(at_s - 1000, [70, 120])] * (at_s % 17 == 0 < at_s)
    for number, record in enumerate(records):
        bench.weigh(record)
        if number % 9 == 0:
            bench.commit()
        if number == 200:
            bench.commit()
            bench.give("repair-detail", record.time_ns, detail="D")
    return bench.finish()


def test_so_do_live_records_with_estimates_latecomers_gaps_a_repair_and_peaks():
    peaked = {"more": LANES + YIELD}
    bench, fresh = (live_through_trouble(scale(**one | peaked)) for one in (WRONG, RIGHT))
    measures = dict(fresh.rows("SELECT measure || key, sum(count) FROM traffic GROUP BY 1"))
    assert (
        min(measures["estimated"], measures["alonelate"], measures["alonecoarse"], fresh.traffic["gaps"]) > 0
    )
    assert_same(correct(bench, **RIGHT | peaked), fresh)
    assert bench.detail["notes"] == fresh.detail["notes"]


def test_the_hours_that_a_silent_lane_has_cost_stay_unobserved():
    def lived(bench):
        for day in range(5):
            vehicles = br381(START_NS + day * DAY_NS, DAY_NS, 600, np.random.default_rng(day))
            bench.engine.sources.weigh_in_order(vehicles[(vehicles.ways == "/2") | (day != 3)])
        return bench.finish()

    bench, fresh = lived(scale(**WRONG)), lived(scale(**RIGHT))
    assert fresh.effect["observed_seconds"] < 4.1 * 86400
    assert_same(correct(bench, **RIGHT), fresh)


def test_a_day_is_counted_in_portions_on_a_line_of_many_points(right, monkeypatch):
    bench = weigh_days(scale(**WRONG), range(3))
    monkeypatch.setattr(crossing, "_MOST_CORNERS", 3000)
    assert_same(correct(bench, **RIGHT), right)


def test_a_clock_that_is_set_back_is_followed():
    def lived(bench):
        bench.weigh(*(truck(90_000 + at_s) for at_s in range(0, 9000, 100))).finish()
        bench.give("reset-clock", channel="wim")
        return bench.weigh(*(truck(at_s, [70, 90]) for at_s in range(0, 9000, 100))).finish()

    assert_same(correct(lived(scale(**WRONG)), **RIGHT), lived(scale(**RIGHT)))


def exclude(bench, hour, **more):
    start, end = (iso(START_NS + one * HOUR_NS) for one in (hour, hour + 1))
    bench.give("exclude", **{"from": start, "to": end}, **more)
    return bench


def test_excluded_hours_stay_excluded_with_their_false_truck():
    def lived(bench):
        weigh_days(bench, [0])
        bench.weigh(truck(86400 + 600, [70, 150, 150, 150, 150, 150], [3, 1.3, 1.3, 3, 1.3])).finish()
        bench.weigh(*(truck(at_s) for at_s in range(87_300, 172_000, 300))).finish()
        return exclude(exclude(bench, 24), 47)

    bench, fresh = correct(lived(scale(**WRONG)), **RIGHT), lived(scale(**RIGHT))
    for key in ("observed_seconds", "max_range", "cycles"):
        assert bench.effect[key] == pytest.approx(fresh.effect[key], rel=2e-3)
    assert bench.detail["damage"] == pytest.approx(fresh.detail["damage"], rel=2e-3)
    assert "vehicles_not_stored" not in codes(bench.status)
    exclude(bench, 24, undo=True)
    assert bench.effect["max_range"] > 1.2 * fresh.effect["max_range"]
    assert correct(bench, **WRONG).rows(
        "SELECT start FROM periods WHERE span = 'excluded' AND source = 'M'"
    ) == [("2026-03-02T23:00:00.000Z",)]


def test_an_effect_that_is_added_or_comes_back_counts_what_it_has_missed():
    second = RIGHT | {"more": f'{LANES}[[effect]]\nname = "N"\n{RIGHT["effect"]}'}
    bench = weigh_days(scale(**RIGHT), [0])
    weigh_days(correct(bench, **second), [1])
    weigh_days(correct(bench, **RIGHT), [2])
    assert hours(correct(bench, **second), "N") == pytest.approx(hours(bench), rel=1e-9)


@pytest.mark.parametrize("first", [RIGHT, WRONG], ids=["only renamed", "corrected too"])
def test_a_renamed_effect_keeps_its_repair_through_later_corrections(first):
    def text(name="M", **settings):
        return weighing_toml(OLD, **settings).replace('"M"', f'"{name}"')

    bench, fresh = Bench(text, **first), Bench(text, name="N", **RIGHT)
    for one in (bench, fresh):
        weigh_days(one, [0]).give("repair-detail", START_NS + DAY_NS, detail="D")
        weigh_days(one, [1])
    for day, model in enumerate([RIGHT, RIGHT | {"effect": "spans_m = [9]"}, RIGHT], 2):
        bench.restart(name="N", **model)
        for one in (bench, fresh):
            weigh_days(one, [day], 900)
    assert_same(bench, fresh, "N")
    assert codes(bench.status) == codes(fresh.status)
    for one in (bench, fresh):
        one.restart(name="N", **WRONG)
    assert_same(bench, fresh, "N")


def test_no_vehicle_counts_twice_however_the_settings_come_and_go():
    bench, fresh = scale(**WRONG), scale(**RIGHT)
    for number, changes in enumerate([[RIGHT, WRONG], [RIGHT], [WRONG, RIGHT], [WRONG], [RIGHT]]):
        for one in (bench, fresh):
            one.weigh(*(truck(300 * number + at_s) for at_s in (0, 100, 200))).finish()
        for settings in changes:
            correct(bench, **settings)
    for one in (bench, fresh):
        one.weigh(truck(90_000)).finish()
    assert bench.effect == fresh.effect
    assert correct(bench, **WRONG).effect["cycles"] == fresh.effect["cycles"]


def stopped_after_a_step(bench, **settings):
    config = scale(**settings).config
    bench.config, bench.engine = config, Engine(config, counts.load(bench.db))
    assert recount.step(bench.engine, bench.db) is bench.engine
    return bench


@pytest.mark.parametrize(
    "meant", [RIGHT, RIGHT | {"effect": "spans_m = [9]"}], ids=["goes on", "changed again"]
)
def test_a_recount_that_was_killed_ends_with_the_same_figures(meant):
    bench, fresh = (weigh_days(scale(**one), range(3)) for one in (WRONG, RIGHT))
    for one in (bench, fresh):
        one.give("repair-detail", START_NS + 3 * DAY_NS, detail="D")
        one.commit()
    assert_same(
        weigh_days(correct(stopped_after_a_step(bench, **meant), **RIGHT), [3]), weigh_days(fresh, [3])
    )
    assert [entry.action for entry in audit.trail(bench.db)] == ["repair-detail", "recount"]


def test_meanwhile_there_is_no_beta_and_no_vehicle_or_overstress_is_missed():
    watched = {"detail": "overstress_mpa = 17"}
    heavy = [truck(3 * 86400 + at_s, [70, 150, 150, 150, 150], [3, 1.3, 1.3, 1.3]) for at_s in (100, 200)]
    bench = stopped_after_a_step(weigh_days(scale(**WRONG | watched), range(3), 100), **RIGHT | watched)
    status = bench.weigh(*heavy).finish().status
    assert (bench.detail["beta"], "awaits_recount" in codes(status)) == (None, True)
    refused = request_for("repair-detail", {"detail": "D"}, "")
    apply_once(bench.engine, bench.db, refused, None)
    assert "being counted again" in audit.entry(bench.db, refused.id).refusal
    while recount.is_due(bench.engine):
        bench.engine = recount.step(bench.engine, bench.db)
    assert len(bench.alerts("overstress")) == 1
    assert_same(bench, weigh_days(scale(**RIGHT | watched), range(3), 100).weigh(*heavy).finish())


def test_time_without_stored_vehicles_is_unobserved_until_the_settings_return():
    bench = weigh_days(scale("vehicle_quota_mb = 0", **WRONG), range(2))
    assert correct(bench, **RIGHT).detail["beta"] is None
    weigh_days(bench, range(2, 4))
    assert bench.effect["observed_seconds"] == pytest.approx(2 * 86400, rel=0.02)
    assert "vehicles_not_stored" in codes(bench.status)
    assert_same(correct(bench, **WRONG), weigh_days(scale(**WRONG), range(4)))
    assert "vehicles_not_stored" not in codes(bench.status)


def test_an_alert_does_not_clear_on_less_evidence():
    harsh = RIGHT | {"effect": "spans_m = [60]\nshare = 2"}
    bench = weigh_days(scale("vehicle_quota_mb = 0", **harsh), range(3))
    weigh_days(correct(bench, **WRONG), range(3, 5))
    assert (bench.detail["beta"] > 5, bench.story("beta")) == (True, [("raised", "critical")])
    assert weigh_days(bench, range(5, 7)).story("beta")[1:] == [("cleared", "critical")]
    whole = weigh_days(scale(**harsh), range(3))
    assert (len(whole.alerts("beta")), correct(whole, **WRONG).alerts("beta")) == (1, [])


def test_generations_that_the_first_release_counted_with_other_settings_are_set_aside():
    bench = weigh_days(scale("vehicle_quota_mb = 0", **WRONG), range(2))
    first, effect = bench.effect, bench.engine.sources.effects["M"]
    effect.loading = scale(**RIGHT).engine.sources.effects["M"].loading
    effect.state.settings, effect.state.has_mixed_settings = effect.loading.settings, True
    bench.engine.sources.renew(effect, "settings changed")
    both = weigh_days(bench, range(2, 5)).effect
    later = correct(bench, **RIGHT).effect
    assert later["observed_seconds"] == pytest.approx(both["observed_seconds"] - first["observed_seconds"])
    assert correct(bench, **WRONG).effect["cycles"] == first["cycles"]
    assert bench.detail["beta"] is not None


def test_the_quota_keeps_the_first_and_the_latest_days_and_a_sample_of_the_weeks_between():
    bench = scale("vehicle_quota_mb = 0.04", **RIGHT)
    for day in range(200):
        bench.engine.sources.weigh_in_order(
            br381(START_NS + day * DAY_NS, DAY_NS, 5, np.random.default_rng(1))
        )
    rows = bench.rows("SELECT julianday(day) - julianday('2026-03-01'), length(batches) FROM vehicles")
    days, sizes = np.array(rows).T
    assert 39_000 < sizes[:-1].sum() <= 40_000
    assert {*range(14), *range(186, 200)} < set(days)
    assert np.diff(days).max() <= 8 * 7


SITE = Site(error=0, stress=(1.5,), clock_offset_s=4, trucks_per_day=2000)


def gauged(bridge):
    """Four hours with two outages of the gauge. It sends the end of the second after all."""
    bench, held_back = Bench(girder_toml, gauges=1, girders=1, bridge=bridge), []
    for at_s, what in SITE.messages(range(4)):
        if isinstance(what, Frame) and (3000 < at_s < 3500 or 5000 < at_s < 12_000):
            held_back += [(at_s, what)] * (at_s > 9000)
            continue
        while held_back and at_s >= 12_000:
            deliver(bench, [held_back.pop(0)]).commit()
        deliver(bench, [(at_s, what)])
    return bench.finish()


@pytest.mark.slow
def test_a_stand_in_is_counted_again_and_its_calibration_is_converted():
    bench, fresh = gauged("barriers = true"), gauged("barriers = false")
    bench.restart(gauges=1, girders=1, bridge="barriers = false")
    found, expected = (one.status["details"] for one in (bench, fresh))
    assert fresh.status["effects"]["G1"]["calibrated"]
    assert 0.1 < expected["D1"]["virtual_share"] < 0.6
    for name in ("D1", "V1"):
        assert found[name]["damage"] == pytest.approx(expected[name]["damage"], rel=0.02)
    found, expected = (one.status["effects"]["G1 for S1"] for one in (bench, fresh))
    assert found["cycles"] == expected["cycles"]
    # The clocks' offset, which was learnt with the former model, decides where an outage begins.
    assert found["observed_seconds"] == pytest.approx(expected["observed_seconds"], abs=1)


@pytest.mark.slow
def test_a_high_factor_outlasts_two_corrections_without_a_new_calibration():
    site, settings = Site(error=0, stress=(1.9,)), {"gauges": 1, "girders": 1}
    bench = Bench(girder_toml, **settings)
    site.replay(bench.engine, [0], ["S1"])
    bench.finish().restart(**settings, bridge="barriers = false")
    site.replay(bench.engine, [1], [])
    before = bench.finish().status
    assert before["effects"]["G1"]["factor"] > 1.3
    bench.restart(**settings, bridge="barriers = true")
    assert bench.status["details"]["V1"]["damage"] == pytest.approx(
        before["details"]["V1"]["damage"], rel=0.02
    )


def test_a_day_of_many_commits_becomes_one_row_that_is_counted_again_whole():
    records = br381(START_NS + 22 * HOUR_NS, 3 * HOUR_NS, 300, np.random.default_rng(2)).records()
    bench, fresh = scale(**WRONG), scale(**RIGHT).weigh(*records).finish()
    most_rows = max(len(bench.weigh(record).rows("SELECT id FROM vehicles")) for record in records)
    assert most_rows > 50
    assert len(bench.finish().rows("SELECT id FROM vehicles WHERE day = '2026-03-01'")) == 1
    assert correct(bench, **RIGHT).detail["damage"] == pytest.approx(fresh.detail["damage"], rel=1e-9)
