import sqlite3
import tracemalloc
from contextlib import closing

import numpy as np
import pytest

from spanwatch.base.times import iso
from tests import measured
from tests.stations import START_NS, oracle, write_config

STRESS = np.random.default_rng(0).normal(0, 30, 12_000).round(3)


def query(database, sql, *values):
    with closing(sqlite3.connect(database)) as connection:
        return connection.execute(sql, values).fetchall()


def dump(database):
    with closing(sqlite3.connect(database)) as connection:
        return list(connection.iterdump())


@pytest.fixture
def config(tmp_path):
    return write_config(tmp_path, rate_hz=1)


@pytest.fixture
def part(tmp_path):
    def write(start, end, stamp=lambda row: iso(START_NS + row * 10**9), values=STRESS, name="S"):
        path = tmp_path / f"{name}-{start}-{end}.csv"
        path.write_text(
            f"time,{name}\n" + "".join(f"{stamp(row)},{values[row]}\n" for row in range(start, end))
        )
        return path

    return write


@pytest.mark.parametrize("name", measured.ALL)
def test_measured_logs_give_the_cycles_and_damage_of_the_rainflow_package(cli, tmp_path, strain_data, name):
    record = measured.ALL[name]
    config = record.config(tmp_path, channel="screen = false", more="[log]\nstart = 2016-03-16T10:45:00Z")
    replayed = cli.json("replay", config, record.path(strain_data), "--db", tmp_path / "test.db")
    status = cli.json("status", config)
    assert status == replayed
    for channel, stress in record.stress_mpa(strain_data).items():
        ranges, counts = oracle(stress)
        found = [status["channels"][channel][key] for key in ("samples", "cycles", "max_range_mpa", "gaps")]
        assert found == [len(stress), counts.sum(), np.ptp(stress), 0]
        by_hand = np.array(query(tmp_path / "test.db", "SELECT * FROM spectrum WHERE source = ?", channel))
        stored_ranges, stored_counts = by_hand[:, 1:].astype(float).T
        for slope in (3, 5, 11):
            damage = np.sum(counts * (ranges / 71) ** slope) / 2e6
            assert status["details"][f"{channel}/{slope}"]["damage"] / damage == pytest.approx(1, abs=0.005)
            assert np.sum(stored_counts * (stored_ranges / 71) ** slope) / 2e6 / damage == pytest.approx(
                1, abs=0.005
            )


def test_the_two_munich_logs_are_one_record_with_a_gap(cli, tmp_path, strain_data):
    records = [measured.MUNICH_LOWERING, measured.MUNICH_LOAD]
    status = cli.json(
        "replay", records[0].config(tmp_path), *(record.path(strain_data) for record in records)
    )
    ranges, counts = np.hstack([oracle(record.stress_mpa(strain_data)["DMS_CN"]) for record in records])
    assert (status["channels"]["DMS_CN"]["gaps"], status["channels"]["DMS_CN"]["cycles"]) == (1, counts.sum())
    assert status["details"]["DMS_CN/3"]["damage"] / np.sum(
        counts * (ranges / 71) ** 3 / 2e6
    ) == pytest.approx(1, 1e-3)


def test_gzipped_logs_with_whole_seconds_join_without_a_gap(cli, tmp_path, strain_data):
    logs = sorted(strain_data.glob("almere*/20220414*"))
    strain = np.hstack([np.loadtxt(log, usecols=4, delimiter="\t", skiprows=1) for log in logs])
    channel = cli.json("replay", write_config(tmp_path, rate_hz=20, channel='column = "W-N-01"'), *logs)[
        "channels"
    ]["S"]
    assert [channel[key] for key in ("samples", "cycles", "gaps")] == [
        len(strain),
        oracle(strain)[1].sum(),
        0,
    ]


def test_parts_in_any_order_are_the_whole(cli, config, part):
    whole = cli.json("replay", config, part(0, 12_000))
    assert cli.json("replay", config, part(7000, 12_000), part(0, 1), part(1, 7000), part(0, 1)) == whole
    overlapping = cli.json("replay", config, part(3000, 12_000), part(0, 9000), part(100, 200))
    assert overlapping["channels"]["S"] == whole["channels"]["S"] | {"duplicates": 6100}


def test_without_db_nothing_is_stored(cli, config, part):
    log = part(0, 100)
    cli.json("replay", config, log)
    assert set(config.parent.iterdir()) == {config, log}


def test_replaying_again_changes_nothing_and_later_or_grown_logs_go_on(cli, config, part, tmp_path):
    database = tmp_path / "a.db"
    first, before = cli.json("replay", config, part(0, 5000), "--db", database), dump(database)
    assert cli.json("replay", config, part(0, 5000), "--db", database) == first
    assert "already holds" in cli("replay", config, part(0, 5000), "--db", database).stderr
    assert dump(database) == before
    cli.json("replay", config, part(0, 8000), "--db", database)
    assert cli.json("replay", config, part(8000, 12_000), "--db", database) == cli.json(
        "replay", config, part(0, 12_000)
    )


def test_a_log_years_older_than_the_database_is_refused_and_changes_nothing(cli, config, part, tmp_path):
    cli.json("replay", config, part(1000, 2000), "--db", tmp_path / "a.db")
    before, old = dump(tmp_path / "a.db"), part(0, 100, lambda row: iso(START_NS + (row - 10**8) * 10**9))
    assert "older than" in cli.error("replay", config, old, "--db", tmp_path / "a.db")
    assert dump(tmp_path / "a.db") == before


def test_a_bad_line_leaves_the_database_as_it_was(cli, config, part, tmp_path, monkeypatch):
    monkeypatch.setattr("spanwatch.station.replay._SAVE_EVERY", 1)
    cli.json("replay", config, part(0, 100), "--db", tmp_path / "a.db")
    before, bad = dump(tmp_path / "a.db"), part(9000, 9500, values=[*STRESS[:9499], "oops"])
    assert "line 501" in cli.error("replay", config, part(100, 9000), bad, "--db", tmp_path / "a.db")
    assert dump(tmp_path / "a.db") == before


def test_logs_without_dates_join_only_if_their_time_goes_on(cli, config, part):
    def channel(*logs):
        return cli.json("replay", config, *logs)["channels"]["S"]

    assert channel(part(100, 200, str), part(0, 100, str)) == channel(part(0, 200, str))
    separate = channel(part(0, 100, str), part(100, 200, lambda row: row - 100))
    assert (separate["samples"], separate["gaps"]) == (200, 1)


def test_a_log_without_dates_needs_its_own_start_to_be_stored(cli, config, part, tmp_path):
    assert "Set start" in cli.error("replay", config, part(0, 99, str), "--db", tmp_path / "a.db")
    config = write_config(tmp_path, rate_hz=1, more="[log]\nstart = 2026-03-01")
    cli.json("replay", config, part(0, 99, str), "--db", tmp_path / "a.db")
    assert "holds other values" in cli.error("replay", config, part(99, 300, str), "--db", tmp_path / "a.db")


def test_temperature_may_come_in_its_own_log(cli, part, tmp_path):
    degc = 10 * np.sin(np.arange(1200) / 99)
    config = write_config(
        tmp_path,
        rate_hz=1,
        channel='gate_mpa = 0.01\ntemperature_channel = "T"\ntemperature_mpa_per_degc = 2',
        more='[[channel]]\nname = "T"\nrate_hz = 0.1\nunit = "degC"',
    )
    strain = part(0, 12_000, values=np.repeat(2 * degc, 10))
    temperature = part(0, 1200, lambda row: iso(START_NS + row * 10**10), degc, "T")
    channel = cli.json("replay", config, strain, temperature)["channels"]["S"]
    assert (channel["samples"], channel["cycles"], channel["notes"]) == (12_000, 0, [])
    assert "no column 'T'" in cli.error("replay", config, strain)


def test_alerts_come_from_the_data_and_carry_its_time(cli, part, tmp_path):
    config = write_config(
        tmp_path,
        rate_hz=1,
        detail="overstress_mpa = 100",
        more='[[channel]]\nname = "dead"\nrate_hz = 1\nunit = "MPa"',
    )
    logs = part(0, 1000, values=[0, 1] * 499 + [150, 0]), part(0, 100, name="dead")
    assert [(alert["kind"], alert["time"]) for alert in cli.json("replay", config, *logs)["alerts"]] == [
        ("overstress", "2026-03-01T00:16:38.000Z"),
        ("silent", "2026-03-01T00:16:40.000Z"),
    ]


def test_memory_does_not_grow_with_the_log(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("spanwatch.readers.tables.text._BLOCK_CHARACTERS", 2**15)
    config, peaks = write_config(tmp_path, rate_hz=1000), []
    for repeats in (1, 2, 20):
        (tmp_path / "log.csv").write_text("S\n" + "".join(f"{value}\n" for value in STRESS) * repeats)
        tracemalloc.start()
        assert (
            cli.json("replay", config, tmp_path / "log.csv")["channels"]["S"]["samples"] == 12_000 * repeats
        )
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.3 * peaks[1]


def test_a_log_may_fill_the_hole_in_another(cli, config, part, tmp_path):
    holed = tmp_path / "holed.csv"
    holed.write_text(part(0, 100).read_text() + part(200, 300).read_text())
    assert cli.json("replay", config, holed, part(100, 200)) == cli.json("replay", config, part(0, 300))


def test_other_values_for_the_same_time_are_no_repeat(cli, config, part, tmp_path):
    one, other = part(0, 100), part(0, 101, values=np.where(np.arange(101) % 9 == 8, 90, STRESS[:101]))
    assert "hold different values" in cli.error("replay", config, one, other)
    cli.json("replay", config, one, "--db", tmp_path / "a.db")
    assert "holds other values" in cli.error("replay", config, other, "--db", tmp_path / "a.db")


@pytest.mark.parametrize(("repeats_per_day", "beta"), [(40, 5.7), (86400 / 36.72, -1.5)])
def test_the_truss_gives_its_reference_beta(cli, tmp_path, strain_data, repeats_per_day, beta):
    """The reference takes the rate as known."""
    config = write_config(
        tmp_path,
        station=f'opened = 1998-05-01\nrecording = "sample"\nrepeats_per_day = {repeats_per_day}',
        channel='column = "S24"\nyoungs_modulus_mpa = 200000',
        detail="uncertainty = {unseen_years_cov = 0}",
        rate_hz=250,
        unit="m/m",
    )
    status = cli.json("replay", config, measured.TRUSS.path(strain_data))
    assert status["details"]["D"]["beta"] == pytest.approx(beta, abs=0.05)
