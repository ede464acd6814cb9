import csv
import io

import pytest

from tests.brokers import ROOT
from tests.stations import write_config

EVIL = "=1+1;@x"


@pytest.fixture
def station(cli, tmp_path):
    """Two days, in which the gauge's log ends and its virtual gauge stands in."""
    text = (ROOT / "config/steel-girders.toml").read_text().replace("rate_hz = 50", "rate_hz = 10")
    text = text.replace('"weld-1"', f'"{EVIL}"\noverstress_mpa = 35')
    (config := tmp_path / "station.toml").write_text(text)
    cli.json("simulate", config, "--output", tmp_path, "--hours", 2, "--start", "2026-03-01T23:00")
    samples = tmp_path / "samples-10hz.csv"
    samples.write_text("".join(samples.read_text().splitlines(True)[:50_000]))
    return config, cli.json(
        "replay", config, samples, tmp_path / "vehicles.csv", "--db", tmp_path / "km948.db"
    )


def test_the_tables_add_up_to_the_status(cli, station):
    config, status = station
    days = cli.json("export", config, "damage")
    assert {row["day"] for row in days} == {"2026-03-01", "2026-03-02"}
    for name, detail in status["details"].items():
        assert sum(row["damage"] for row in days if row["detail"] == name) == pytest.approx(
            detail["damage"], rel=1e-3
        )
    for by in ("all", "month", "day", "hour"):
        bins = cli.json("export", config, "histograms", "--by", by)
        for name, source in (status["channels"] | status["effects"]).items():
            assert sum(row["cycles"] for row in bins if row["source"] == name) == source["cycles"]
    trucks = [row["count"] for row in cli.json("export", config, "vehicles") if row["key"] == "accepted"]
    assert sum(trucks) == status["traffic"]["accepted"]
    assert cli.json("export", config, "beta")[-1]["damage"] == pytest.approx(
        status["details"]["weld-4"]["damage"]
    )
    page = (ROOT / "docs/database.md").read_text()
    for what in ("histograms", "damage", "beta", "events", "vehicles"):
        assert [column for column in cli.json("export", config, what)[0] if f"`{column}`" not in page] == []
    for what, *more in (["damage"], ["beta"], ["vehicles"], ["events"], ["histograms", "--by", "day"]):
        later = cli.json("export", config, what, *more, "--from", "2026-03-02")
        assert {row.get("day") or (row.get("start") or row["time"])[:10] for row in later} == {"2026-03-02"}


@pytest.mark.slow
def test_csv_is_safe_in_a_spreadsheet(cli, station, tmp_path):
    config, _ = station
    for what in ("damage", "beta", "events", "vehicles"):
        cli("export", config, what, "--output", tmp_path / f"{what}.table")
        text = (tmp_path / f"{what}.table").read_text("utf-8")
        assert text == "\ufeff" + cli("export", config, what).stdout
        for delimiter in ",;":
            cells = [cell for row in csv.reader(io.StringIO(text), delimiter=delimiter) for cell in row]
            assert [
                cell for cell in cells if cell.strip().startswith(tuple("=+@")) or cell in ("1-2", "2/1")
            ] == []
    assert cli.json("export", config, "damage")[0]["detail"] == EVIL
    assert "own files" in cli.error("export", config, "beta", "--output", config)
    assert "say which periods" in cli.error("export", config, "histograms", "--to", "2026-03-02")


def test_a_bare_date_is_in_utc_as_the_periods_are(cli, tmp_path):
    config = write_config(tmp_path, station='timezone = "America/New_York"')
    rows = (f"2026-03-0{day}T12:00:0{row / 10}Z,{row % 7 * 9}\n" for day in (1, 2) for row in range(100))
    (log := tmp_path / "log.csv").write_text("time,S\n" + "".join(rows))
    db = "--db", tmp_path / "test.db"
    cli.json("replay", config, log, *db)
    assert cli.json("export", config, "histograms", "--by", "month", "--from", "2026-03-01", *db)
    days = cli.json("export", config, "damage", "--from", "2026-03-01", "--to", "2026-03-02", *db)
    assert [row["day"] for row in days] == ["2026-03-01"]
