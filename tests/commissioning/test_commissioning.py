"""`init`, and `check` with a log."""

import tomllib
from datetime import timedelta

import numpy as np
import pytest

from spanwatch.readers.samples.rate import rate_of
from tests.brokers import ROOT
from tests.readers.test_reading import CLEAN, SAVED, START, UNDATED, log, with_line, written
from tests.stations import write_config


@pytest.fixture
def draft(cli, tmp_path):
    def run(content, *options):
        (tmp_path / "log.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        result = cli("init", tmp_path / "log.csv", *options)
        assert result.exit_code == 0, result.stderr
        (tmp_path / "station.toml").write_text(result.stdout)
        status = cli.json("replay", tmp_path / "station.toml", tmp_path / "log.csv")
        return tomllib.loads(result.stdout), result, status

    return run


@pytest.mark.slow
@pytest.mark.parametrize("name", [*SAVED, *UNDATED])
def test_a_draft_finds_the_channel_however_the_log_was_saved(draft, name):
    config, _, status = draft(SAVED.get(name) or UNDATED[name][0], "--rate", 10)
    assert config["channel"][-1]["rate_hz"] == 10
    assert config["channel"][-1]["name"].strip() in ("S", "s", "column 1", "column 3")
    last = list(status["channels"].values())[-1]
    assert (last["samples"], last["gaps"]) == (400, 0)


@pytest.mark.parametrize(
    "rate_hz", [1 / 3600, 1 / 15, 0.5, 20, 30, 128, 250, 300, 512, 800, 1024, 2400, 25600]
)
@pytest.mark.parametrize("tick_ns", [1, 10**6])
def test_the_rate_is_found_from_rounded_times_with_a_gap(rate_hz, tick_ns):
    rows = np.delete(np.arange(7, 20_000), slice(5000, 6000))
    assert rate_of((rows * 1e9 / rate_hz // tick_ns).astype(np.int64) * tick_ns) == pytest.approx(rate_hz)


def rows_of(header, *columns):
    return header + "\n" + "".join(",".join(map(str, row)) + "\n" for row in zip(*columns, strict=True))


NOISE = np.random.default_rng(0).normal(0, 1, 400)


@pytest.mark.parametrize(
    ("heading", "size", "unit", "is_assumed"),
    [
        ("S (µε)", 1, "microstrain", False),
        ("S [N/mm²]", 1, "MPa", False),
        ("S (mm/m)", 0.01, "microstrain", False),
        ("S_mpa", 1, "MPa", True),
        ("S", 1e-5, "m/m", True),
        ("S", 10, "microstrain", True),
        ("S (V)", 1, "MPa", True),
    ],
)
def test_a_unit_is_never_guessed_silently(draft, heading, size, unit, is_assumed):
    config, result, _ = draft(rows_of(f"time,{heading}", np.arange(400) / 10, size * NOISE))
    (line,) = (line for line in result.stdout.splitlines() if line.startswith("unit ="))
    assert (config["channel"][0]["unit"], "ASSUMED" in line) == (unit, is_assumed)
    assert line.partition("ASSUMED: ")[2] in result.stderr
    assert ("detail" in config) == (heading != "S (V)")


def test_what_is_no_gauge_is_left_out_and_named(draft):
    text = rows_of(
        "time,Record,Batt (V),Strain(1),flag", np.arange(400) / 10, range(400), 12 + NOISE, NOISE, NOISE > 9
    )
    config, result, _ = draft(text)
    assert [channel["name"] for channel in config["channel"]] == ["Strain(1)"]
    assert "left out: Batt" in result.stdout


def test_a_gauge_with_cells_that_are_not_read_is_an_error_but_another_column_is_not(draft, cli, tmp_path):
    assert (
        draft(log(header="time,x (V),S (MPa)").replace("7.5", "#DIV/0!", 1))[2]["channels"]["S"]["samples"]
        == 400
    )
    (tmp_path / "log.csv").write_text(CLEAN.replace(",-", ",~"))
    assert "column S (MPa): '~" in cli.error("init", tmp_path / "log.csv")


def test_odd_names_stay_text(draft):
    config, _, status = draft(rows_of('time,"a""\\b",wim,S,S', np.arange(400) / 10, *[NOISE] * 4))
    assert [channel["name"] for channel in config["channel"]] == [
        'a"\\b',
        "wim 3",
        "column 4",
        "column 5",
    ]
    assert len(status["details"]) == 4


def test_an_ambiguous_date_is_marked_and_has_its_setting(draft, cli, tmp_path):
    text = log(written("%d/%m/%Y %H:%M:%S.%f"), start=START.replace(day=4))
    config, result, status = draft(text)
    assert (config["log"]["day_first"], status["channels"]["S"]["last_data"][:10]) == (True, "2026-03-05")
    assert "whether the day or the month" in result.stderr
    assert "set day_first" in cli.error("replay", write_config(tmp_path), tmp_path / "log.csv")


@pytest.mark.parametrize("code", [-9999, -999])
def test_a_number_for_no_value_is_a_missing_sample(draft, code):
    channel = draft(with_line(CLEAN, 9, CLEAN.splitlines()[8].rpartition(",")[0] + f",{code}\n"))[2][
        "channels"
    ]["S"]
    assert (channel["samples"], channel["rejected_samples"], channel["gaps"]) == (399, 0, 1)


def test_options_settle_what_the_log_does_not_say(draft, cli, tmp_path):
    text = log(lambda t: (t + timedelta(hours=1)).strftime("%d%b%y %H%M%S.%f"), "stamp,other,S")
    options = (
        "--time-column",
        1,
        "--time-format",
        "%d%b%y %H%M%S.%f",
        "--timezone",
        "Europe/Oslo",
        "--unit",
        "MPa",
    )
    _, result, status = draft(text, *options)
    assert (status["channels"]["S"]["last_data"], result.stderr.count("Assumed")) == (
        "2026-03-15T00:00:20.000Z",
        1,
    )
    assert "Did you mean 'Europe/Oslo'" in cli.error(
        "init", tmp_path / "log.csv", "--timezone", "Europe/Olso"
    )


def test_vehicles_get_a_draft_too(draft):
    assert draft("time,axles_kn,spacings_m\n2026-04-01T00:00Z,60 100,5\n")[2]["effects"]["midspan moment"][
        "cycles"
    ]


def test_check_finds_what_is_wrong_with_each_gauge(cli, tmp_path):
    rng, seconds = np.random.default_rng(0), np.arange(30_000) / 50
    trucks = 30 * np.exp(-(((seconds % 20 - 10) / 0.5) ** 2))
    signals = {
        "sound": trucks,
        "reversed": -trucks,
        "noisy": trucks + rng.normal(0, 0.5, len(trucks)),
        "ringing": trucks * np.sin(2 * np.pi * 9.7 * seconds),
        "loose": trucks / 40,
        "spiking": trucks + 200 * (seconds == 205),
        "dead": 0 * trucks,
    }
    noisy = [one + rng.normal(0, 0.01, len(one)) * (name != "dead") for name, one in signals.items()]
    (tmp_path / "log.csv").write_text(rows_of(",".join(["time", *signals]), seconds, *noisy))
    table = '[[channel]]\nname = "{}"\nrate_hz = 50\nunit = "MPa"\ngate_mpa = 0.1\n'
    (tmp_path / "station.toml").write_text('station.id = "a"\n' + "".join(map(table.format, signals)))
    check = cli.json("check", tmp_path / "station.toml", tmp_path / "log.csv")
    found = {name: " ".join(gauge["findings"]) for name, gauge in check["gauges"].items()}
    assert (found["sound"], found["reversed"]) == ("", "")
    assert check["gauges"]["noisy"]["noise_mpa"] == pytest.approx(0.5, rel=0.05)
    expected = {
        "noisy": "Set gate_mpa = 4",
        "ringing": "Sample faster",
        "loose": "times that of a usual gauge",
        "spiking": "spiked",
        "dead": "never changes",
    }
    assert [name for name, text in expected.items() if text not in found[name]] == []
    assert check["notes"][-1].startswith("reversed: under load, the signal goes negative")
    assert "Sample faster" in " ".join(
        cli("check", tmp_path / "station.toml", tmp_path / "log.csv").stdout.split()
    )
    page = (ROOT / "docs/getting-started.md").read_text()
    assert [field for field in check["gauges"]["sound"] if f"`{field}`" not in page] == []


def test_check_names_the_faulty_and_the_reversed_gauges_of_the_real_truss(cli, tmp_path, strain_data):
    path = strain_data / "india_rail_truss/40km.txt"
    (tmp_path / "station.toml").write_text(cli("init", path).stdout)
    gauges = cli.json("check", tmp_path / "station.toml", path)["gauges"]
    assert [name for name, gauge in gauges.items() if gauge["findings"]] == ["S33"]
    assert {gauges[chord]["sign"] for chord in ("S22", "S25", "S26", "S30", "S34")} == {"negative"}
