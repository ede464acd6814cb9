"""Loggers' own files: real ones against independent readers, and made-up ones for what those lack."""

import gzip
import io
import struct
import warnings
from datetime import UTC

import lvm_read
import nptdms
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from spanwatch.config import Log
from spanwatch.readers.samples.formats import open_sheets
from spanwatch.readers.samples.inventory import take_inventory
from tests.readers.test_reading import CLEAN, START, STRESS, assert_whole, log, written
from tests.stations import write_config

START_NS = np.datetime64(START.replace(tzinfo=None), "ns")
TIMES = START_NS + np.arange(len(STRESS)) * np.timedelta64(100, "ms")


def read(path):
    """Every column of numbers, by its number."""
    sheets = open_sheets(path, (), None)
    return {one.column: one.values for sheet in sheets for one in take_inventory(sheet, Log(), UTC).series}


def by_pandas(path, **options):
    table = pd.read_csv(path, na_values="NAN", encoding="latin-1", **options)
    return {number: table[name].to_numpy() for number, name in enumerate(table.columns)}


def by_nptdms(path):
    return dict(
        enumerate(one[:] for group in nptdms.TdmsFile.read(path).groups() for one in group.channels())
    )


def by_lvm_read(path):
    with warnings.catch_warnings(action="ignore"):
        file = lvm_read.read_str(path.read_text("latin-1"))
    data = np.vstack([file[segment]["data"] for segment in range(file["Segments"])])
    return dict(enumerate(data.T, file["X_Columns"] == "No"))


def by_struct(path):
    content = path.read_bytes().split(b"\r\n", 5)[5]
    return dict(enumerate(np.array(list(struct.iter_unpack("<3I8f", content[: len(content) // 44 * 44]))).T))


REAL = {
    "strain/almere_footbridge/*": (72, lambda path: by_pandas(path, sep="\t")),
    "strain/india_rail_truss/40km.txt": (23, lambda path: by_pandas(path, sep="\t")),
    "strain/lerelva_railway/*": (3, lambda path: by_pandas(path, sep=" ", skiprows=2, header=None)),
    "strain/munich_test_bridge/*": (1, by_pandas),
    "strain/other_structures/*": (1, lambda path: by_pandas(path, sep=r"\s+", header=None)),
    "strain/sentvid_bwim/2014*": (16, by_pandas),
    "formats/toa5/*": (8, lambda path: by_pandas(path, skiprows=[0, 2, 3])),
    "formats/tob/testing.tob": (8, by_struct),
    "formats/catman/*": (13, lambda path: by_pandas(path, sep="\t", skiprows=37, header=None, decimal=",")),
    "formats/semicolon/*": (16, lambda path: by_pandas(path, sep=";", skiprows=19, decimal=",")),
    "formats/tdms/[bgr]*": (2, by_nptdms),
    "formats/lvm/*": (2, by_lvm_read),
    "formats/csijson/*": (2, lambda _: {1: [12.25, 12.13], 2: [20.32, 22.37]}),
}


@pytest.mark.parametrize("pattern", REAL)
def test_real_files_have_the_values_of_another_reader_and_replay_as_drafted(
    strain_data, cli, tmp_path, pattern
):
    fewest, reader = REAL[pattern]
    paths = sorted(strain_data.parent.glob(pattern))
    assert paths
    for path in paths:
        ours, theirs = read(path), reader(path)
        assert len(ours) >= fewest
        for column, values in ours.items():
            np.testing.assert_array_equal(values, np.array(theirs[column], float), f"{path.name}, {column}")
        (tmp_path / "station.toml").write_text(cli("init", path).stdout)
        channels = cli.json("replay", tmp_path / "station.toml", path)["channels"].values()
        assert max(one["samples"] for one in channels) == max(map(len, ours.values()))


@pytest.mark.parametrize("name", ["full10", "full16"])
def test_tob1_equals_its_conversion_by_cardconvert(strain_data, name):
    binary = strain_data.parent / f"formats/tob/TOB1_{name}.dat"
    (text,) = strain_data.parent.glob(f"formats/toa5/TOA5_TOB1_{name}*")
    ours, theirs = read(binary), by_pandas(text, skiprows=[0, 2, 3])
    assert len(ours) >= 10
    for column, values in ours.items():
        np.testing.assert_allclose(values, theirs[column - 1].astype(float), 1e-6, 1e-300)
    (sheet,) = open_sheets(binary, (), None)
    assert (
        next(sheet.table.blocks([2])).moments_ns == np.array(theirs[0], "datetime64[ns]").view(np.int64)
    ).all()


@pytest.mark.parametrize(
    ("name", "cause"),
    [("tdms/faulty_tdms_01.tdms", "TDMS file is damaged"), ("tob/TOB3_long19.dat", "TOB3 is not read")],
)
def test_what_is_not_read_gets_its_cause(strain_data, cli, tmp_path, name, cause):
    path = strain_data.parent / "formats" / name
    assert cause in cli.error("init", path)
    assert cause in cli.error("replay", write_config(tmp_path), path)


def toa5():
    rows = log(written('"%Y-%m-%d %H:%M:%S.%f"'), '"TIMESTAMP","RECORD","S"\n"TS","RN","MPa"\n"","","Smp"')
    return f'"TOA5","cabinet","CR6","1","CR6.Std.12","CPU:a.CR6","7","Fast"\n{rows}'.replace(
        "\n", "\r\n"
    ).encode()


def tob1():
    head = '"TOB1","a"\r\n"SECONDS","NANOSECONDS","x","S"\r\n"","","","MPa"\r\n"","","",""\r\n'
    head += '"ULONG","ULONG","FP2","IEEE8"\r\n'
    since_ns = (TIMES - np.datetime64("1990")).astype(np.int64).tolist()
    return head.encode() + b"".join(
        struct.pack("<IIHd", *divmod(ns, 10**9), 0, x) for ns, x in zip(since_ns, STRESS, strict=True)
    )


def catman(with_time=True):
    """Beside S, a slower channel whose rows end halfway."""
    rows = [["Zeit 1", "S", "Zeit 2", "T"], ["s", "MPa", "s", "°C"], ["T0 =14.03.2026 23:59:40"] * 4]
    rows += [["dt =100 ms"] * 2 + ["dt =200 ms"] * 2, ["0  Null"] * 4, []]
    for row, value in enumerate(STRESS):
        rows.append([f"{row / 10:.1f}", str(value), *([f"{row / 5:.1f}", "14"] if row < 200 else ["", ""])])
    table = "".join("\t".join(row[not with_time :]) + "\t\n" for row in rows)
    table = table[: table.index("dt =")] + table[table.index("dt =") :].replace(".", ",")
    return (
        f"HBM_CATMAN_DATAFILE_40\n\n14.03.2026\nCHANNELS: 4\nSEPARATOR: 9\nMAXLINES: 400\n\n{table}".encode(
            "latin-1"
        )
    )


def lvm(has_x=True, restarts=False):
    text = "LabVIEW Measurement\t\nSeparator\tTab\nDate\t2026/03/14\nTime\t23:00:00\n***End_of_Header***\t\n"
    for first in range(0, len(STRESS), 100):
        date, time = str(TIMES[first if restarts else 0]).replace("-", "/").split("T")
        zero = 0 if restarts else first
        text += f"\t\nChannels\t1\t\nSamples\t100\t\nDate\t{date}\t\nTime\t{time}\t\nY_Unit_Label\tMPa\t\n"
        text += f"X0\t{zero / 10}\t\nDelta_X\t0.100000\t\n***End_of_Header***\t\t\nX_Value\tS\tComment\n"
        for row in range(100):
            text += (
                f"{f'{(zero + row) / 10:.6f}' * has_x}\t{STRESS[first + row]}" + "\tok" * (row == 3) + "\n"
            )
    return text.encode()


def tdms(as_waveform=True):
    timing = {"wf_start_time": START_NS.astype("datetime64[us]"), "wf_increment": 0.1} if as_waveform else {}
    with nptdms.TdmsWriter(file := io.BytesIO()) as writer:
        for part in np.split(np.arange(len(STRESS)), 4):
            channels = [nptdms.ChannelObject("fast", "S", STRESS[part], timing | {"unit_string": "MPa"})]
            channels += [nptdms.ChannelObject("fast", "When", TIMES[part].astype("datetime64[us]"))] * (
                not as_waveform
            )
            writer.write_segment(
                [*channels, nptdms.ChannelObject("slow", "T", np.ones(1), {"wf_increment": 10.0})]
            )
    return file.getvalue()


def parquet(times):
    pq.write_table(
        pa.table({"note": ["a"] * len(STRESS), "time": times, "S (MPa)": STRESS}), file := io.BytesIO(), 90
    )
    return file.getvalue()


MADE = {
    "toa5": toa5,
    "toa5 from a spreadsheet": lambda: toa5().replace(b'"', b"").replace(b",", b";").replace(b".", b","),
    "toa5, gzipped": lambda: gzip.compress(toa5()),
    "tob1": tob1,
    "tob1, cut off after a power cut": lambda: tob1() + bytes(45),
    "catman": catman,
    "catman without its time": lambda: catman(with_time=False),
    "catman in utf-16": lambda: catman().decode("latin-1").encode("utf-16"),
    "lvm": lvm,
    "lvm without x": lambda: lvm(has_x=False),
    "lvm whose x starts again": lambda: lvm(restarts=True),
    "lvm with commas": lambda: lvm().replace(b"\t", b","),
    "tdms": tdms,
    "tdms with a time channel": lambda: tdms(as_waveform=False),
    "parquet": lambda: parquet(TIMES),
    "parquet with a zone": lambda: parquet(pa.array(TIMES, pa.timestamp("ns", "Asia/Tokyo"))),
    "parquet with text times": lambda: parquet([str(time) for time in TIMES]),
    "parquet with unix times": lambda: parquet(TIMES.astype("datetime64[ms]").astype(np.int64)),
}


@pytest.mark.parametrize("name", MADE)
def test_every_format_gives_the_result_of_the_clean_log(cli, tmp_path, name):
    (tmp_path / "log").write_bytes(MADE[name]())
    assert_whole(cli.json("replay", write_config(tmp_path), tmp_path / "log"))
    (tmp_path / "drafted.toml").write_text(cli("init", tmp_path / "log").stdout)
    drafted = cli.json("replay", tmp_path / "drafted.toml", tmp_path / "log")["channels"]["S"]
    assert (drafted["samples"] + drafted["rejected_samples"], drafted["last_data"]) == (
        400,
        "2026-03-15T00:00:20.000Z",
    )


@pytest.mark.parametrize("name", ["toa5", "tob1", "catman", "lvm", "parquet"])
def test_times_without_a_zone_are_the_stations(cli, tmp_path, name):
    (tmp_path / "log").write_bytes(MADE[name]())
    config = write_config(tmp_path, station='timezone = "Europe/Oslo"')
    assert_whole(cli.json("replay", config, tmp_path / "log"), "2026-03-14T23:00:20.000Z")


@pytest.mark.parametrize("name", ["tob1", "catman without its time", "lvm without x", "tdms", "parquet"])
def test_a_rate_that_the_header_contradicts_is_an_error(cli, tmp_path, name):
    (tmp_path / "log").write_bytes(MADE[name]())
    assert "it has 10 rows a second" in cli.error(
        "replay", write_config(tmp_path, rate_hz=20), tmp_path / "log"
    )


def test_channels_of_one_file_may_have_their_own_rates(cli, tmp_path):
    (tmp_path / "log").write_bytes(catman())
    config = write_config(tmp_path, more='[[channel]]\nname = "T"\nrate_hz = 5\nunit = "degC"')
    slow = cli.json("replay", config, tmp_path / "log")["channels"]["T"]
    assert (slow["samples"], slow["gaps"], slow["last_data"]) == (200, 0, "2026-03-15T00:00:20.000Z")


def test_a_folder_or_a_pattern_is_put_in_time_order_and_counted_once(cli, tmp_path):
    header, *rows = CLEAN.splitlines(keepends=True)
    (folder := tmp_path / "logs/older").mkdir(parents=True)
    (folder / "z.csv").write_text("".join([header, *rows[:250]]))
    (folder.parent / "a.csv.gz").write_bytes(gzip.compress("".join([header, *rows[200:]]).encode()))
    for name, text in {
        "empty.csv": header,
        "battery.csv": "V\n12.1\n12.2\n",
        "README": "?",
        ".lock": "\0",
    }.items():
        (folder.parent / name).write_text(text)
    config = write_config(folder.parent)
    for named in (folder.parent, folder.parent / "**/*.csv*"):
        assert_whole(cli.json("replay", config, named))
    assert "battery.csv: it has none of the channels" in cli("replay", config, folder.parent).stderr
    assert "there is no log there" in cli.error("replay", config, folder / "*.dat")


def test_logs_without_dates_go_as_people_count_and_a_copy_counts_once(cli, tmp_path):
    (folder := tmp_path / "logs").mkdir()
    for name, part in {"2": STRESS[:100], "10": STRESS[100:], "10 copy": STRESS[100:]}.items():
        (folder / f"log{name}.txt").write_text("S\n" + "".join(f"{value}\n" for value in part))
    result = cli("replay", write_config(tmp_path), folder)
    assert ("taken for a copy" in result.stderr, " 400 " in result.stdout) == (True, True)


@pytest.mark.parametrize("name", ["toa5", "tob1", "catman", "lvm", "lvm without x", "tdms", "parquet"])
def test_a_damaged_file_gives_a_result_or_a_message(cli, tmp_path, name):
    rng, config, whole = np.random.default_rng(len(name)), write_config(tmp_path), MADE[name]()
    for _ in range(40):
        content = bytearray(whole if name in ("tdms", "parquet") else whole[: rng.integers(100, 900)])
        for place in rng.integers(0, min(len(content), 500), rng.integers(1, 4)):
            content[place] = rng.choice(list(b'0199:,;."# \n\t-eT\xff\x00'))
        (tmp_path / "log").write_bytes(content)
        for command in (["init"], ["replay", config], ["check", config]):
            assert cli(*command, tmp_path / "log").exit_code in (0, 2)
