"""Files of vehicles, as systems and people save them."""

from contextlib import closing

import numpy as np
import pytest

from spanwatch import InputError
from spanwatch.base.times import from_iso, iso
from spanwatch.config.text import parse_config
from spanwatch.methods.traffic.vehicles import KN_PER_KG, Vehicles
from spanwatch.readers.kinds import holds_vehicles
from spanwatch.readers.tables.pairs import read_influence_line, read_truck
from spanwatch.readers.vehicles.merged import MergedVehicleLogs
from tests import measured
from tests.stations import toml, truck, weighing_toml

HEADER = "time,lane,speed_kmh,axles_kn,spacings_m\n"
CLEAN = HEADER + "2026-03-01T00:00:00Z,1,72,60.5 100,5.6\n2026-03-01T00:00:09.5Z,2,90,50 80 70,4 1.25\n"
EXPECTED = [truck(0, [60.5, 100], [5.6]), truck(9.5, [50, 80, 70], [4, 1.25], "/2", 90)]
MON = "       12 1 32026 0 0 9500 3 2 20000 90 8000201800 5000 4000 8000 1250 7000    0"


def read(*paths, station=""):
    with closing(
        MergedVehicleLogs(list(paths), parse_config(weighing_toml(station), ""), lambda _: None)
    ) as record:
        return Vehicles.joined(list(record.days()))


def read_text(folder, text, **settings):
    (folder / "trucks.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
    return read(folder / "trucks.csv", **settings)


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.rstrip(),
        CLEAN.replace("time", "date,time").replace("2026-03-01T00:00:0", "20260301,").replace("Z", ""),
        CLEAN.replace("time", "yr,mo,day,hr,min,sec")
        .replace("2026-03-01T00:00:0", "26,3,1,0,0,")
        .replace("Z", ""),
        CLEAN.replace("\n", ",\n"),
        CLEAN.replace("\n", "\r\n").encode("utf-16"),
        f"# exported\nSite 948\n{CLEAN}\n{CLEAN}",
        HEADER + "".join(reversed(CLEAN.splitlines(True)[1:])),
        CLEAN.replace("60.5 100", "60.5;100").replace("50 80 70", "50;80;70").replace("4 1.25", "4|1.25"),
        CLEAN.replace("60.5 100", '"[60.5, 100]"')
        .replace("50 80 70", '"50,80,70"')
        .replace("4 1.25", '"4,1.25"'),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace("100,5.6", "100 -1 -9999,5.6 -1 -1"),
        CLEAN.replace("100,5.6", "100 0 0,5.6 0 0").replace(",4 1.25", ",0 4 1.25").replace(",1,", ",1.0,"),
        "Date\tTime\tLane\tSpeed (m/s)\tAxles\tAxle loads [N]\tAxle spacings (cm)\n"
        "01.03.2026\t00:00:00\t01\t20\t2\t60500 100000\t560\n"
        "01.03.2026\t00:00:09,5\t02\t25\t3\t5e4 8e4 7e4\t400 125\n",
        "timestamp,lane,speed,w1,s1,w2,s2,w3\ns,,km/h,kN,m,kN,m,kN\n"
        "1772323200,1,72,60.5,5.6,100\n1772323209.5,2,90,50,4,80,1.25,70\n",
        "time,lane,speed_km_h,axle_2_kn,axle_1_kn,axle_10_kn,spacing_1_2_m,spacing_2_3_m,note\n"
        "2026-03-01 00:00,1,72,100,60.5,,5.6,,\n2026-03-01 01:00:09.5+01:00,2,90,80,50,70,4,1.25,wet\n",
    ],
    ids=range(16),
)
def test_a_table_in_any_usual_form_gives_the_same_vehicles(tmp_path, text):
    assert read_text(tmp_path, text).records() == EXPECTED


@pytest.mark.parametrize("axles", [",", "0 0,0", "-1 -1,-1"])
def test_a_vehicle_that_was_not_weighed_is_rejected_and_stops_nothing(cli, tmp_path, axles):
    (tmp_path / "trucks.csv").write_text(f"{CLEAN}2026-03-01T00:00:20Z,1,72,{axles}\n")
    (tmp_path / "station.toml").write_text(weighing_toml(""))
    traffic = cli.json("replay", tmp_path / "station.toml", tmp_path / "trucks.csv")["traffic"]
    assert sum(traffic["rejected"].values()) == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace("axles_kn", "axle_loads"), "column 'axle_loads' does not say its unit"),
        (CLEAN.replace("speed_kmh", "axle_loads_t"), "both 'axle_loads_t' and 'axles_kn'"),
        (CLEAN.replace("4 1.25", "4"), "line 3, column spacings_m: '4' does not fit the axles"),
        (CLEAN.replace("50 80", "50 eighty"), "line 3, column axles_kn: '50 eighty 70' is not a list"),
        (CLEAN.replace("50 80", "50 nan"), "line 3"),
        (CLEAN.replace("50 80", "50 inf"), "line 3, column axles_kn: '50 inf 70' is too large"),
        (CLEAN.replace("50 80", "1 " * 1000), "over 1000 axles"),
        (CLEAN.replace("00:00:09.5Z", "25:61"), "line 3, column time"),
        ("lane,axles_kn,spacings_m\n1,60 100,5.6\n", "no column gives the vehicles' times"),
        (HEADER + "".join(f"{i},{i},72,60 100,5.6\n" for i in range(99)), "over 64 lanes"),
        (
            "record,axles_kn,spacings_m\n10,60 99,5\n20,60 99,5\n30,60 99,5\n",
            "no column gives the vehicles' times",
        ),
        (HEADER + "46082.5,1,72,60 100,5.6\n", "may be seconds, or a date as a number"),
        (HEADER + "260301120005,1,72,60 100,5.6\n", "may be seconds, or a date as a number"),
        (f"day,{HEADER}3,12:00:05,1,72,60 100,5.6\n", "column 'day' is part of a date"),
        ('time,axle_1_kg,axle_2_kg,spacing_1_m\n0,"6,500","9,000",5.6\n', "seems to group its thousands"),
        (f"num_axles,{HEADER}3,0,1,72,60 100,5.6\n", "is not the number of the row's axles"),
        (HEADER, "no rows of data"),
        ("time,S\n0,1\n", "no vehicles were found"),
        (f"{MON}\n{MON}\n{MON}{MON}\n", "line 3: as a MON record, it goes on after its last axle"),
        (f"{MON}\n{MON}\n{MON[:60]}\n", "line 3: as a MON record, it is too short"),
        (
            f"{MON}\n{MON}\n{MON.replace(' 1 32026', '30 22026')}\n",
            "line 3: as a MON record, month 2 has no day 30",
        ),
        (
            f"{MON}\n{MON}\n{MON.replace('8000 1250', '80x0 1250')}\n",
            "line 3: as a MON record, an axle's weight",
        ),
    ],
    ids=range(22),
)
def test_a_bad_file_is_refused_with_its_place(tmp_path, text, message):
    with pytest.raises(InputError, match=r"trucks\.csv") as error:
        read_text(tmp_path, text)
    assert message in str(error.value)


def test_fixed_width_times_are_local_and_a_cut_last_line_is_left_out(tmp_path):
    (record,) = read_text(tmp_path, f"{MON}\r\n{MON[:63]}", station='timezone = "Europe/Oslo"').records()
    assert (iso(record.time_ns), record.way, record.spacings_m) == (
        "2026-02-28T23:00:09.500Z",
        "1/2",
        [4, 1.25],
    )


@pytest.mark.parametrize(
    ("name", "time", "way", "speed_kmh", "length_m", "tonnes", "spacings_m"),
    [
        (
            "castor",
            "2000-01-01T10:52:07.400Z",
            "1/1",
            82.08,
            17.5,
            [5.7, 3, 2.7, 2.4, 1.7, 1.7, 1.5],
            [4.3, 1.3, 5.4, 1.2, 4.1, 1.2],
        ),
        (
            "bedit",
            "2000-01-01T00:00:21.950Z",
            "1/1",
            80.28,
            21.2,
            [5.2, 11.2, 9.8, 7.2, 7.6, 7.4, 7.5, 7.6, 7.8],
            [3.3, 1.2, 6.5, 1.2, 1.2, 5.3, 1.2, 1.2],
        ),
        (
            "ditis",
            "2000-01-01T00:57:51.170Z",
            "1/1",
            81.36,
            21.5,
            [4.7, 4, 3.8, 2.6, 2.6, 2.9, 1.9, 2.2, 2.2],
            [3.3, 1.3, 5.7, 1.2, 1.2, 6.1, 1.4, 1.3],
        ),
    ],
)
def test_the_lines_of_btls_in_each_layout(wim_data, name, time, way, speed_kmh, length_m, tonnes, spacings_m):
    (record,) = read(wim_data / f"btls_one_line.{name}.txt").records()
    assert (record.time_ns, record.way, record.length_m, record.spacings_m) == (
        from_iso(time),
        way,
        length_m,
        spacings_m,
    )
    assert [record.speed_kmh, *record.axles_kn] == pytest.approx([speed_kmh, *(9.80665 * np.array(tonnes))])


def test_real_records_are_the_same_shuffled_split_and_overlapping(wim_data, tmp_path, monkeypatch):
    path = wim_data / "btls_garage_1000.mon.txt"
    whole, lines = read(path), path.read_text().splitlines()
    assert (len(whole), np.sum(whole.axle_counts == 2), whole.axle_counts.max()) == (1000, 907, 9)
    assert whole.axle_sums_kn == pytest.approx([int(line[30:36]) * KN_PER_KG for line in lines])
    monkeypatch.setattr("spanwatch.readers.vehicles.merged._SORTED_AT_ONCE", 100)
    np.random.default_rng(0).shuffle(lines)
    for name, part in (("a", lines[:600]), ("b", lines[500:])):
        (tmp_path / name).write_text("\n".join(part))
    assert read(tmp_path / "b", tmp_path / "a").records() == whole.records()


def test_the_vehicles_of_a_bridge_scale_are_read_and_no_strain_log_passes_for_vehicles(strain_data):
    vehicles = read(strain_data / "sentvid_bwim/vehicles.csv")
    assert (len(vehicles), set(vehicles.ways)) == (30, {"/axle11", "/axle21"})
    assert vehicles.axle_sums_kn == pytest.approx(vehicles.gross_kn, abs=0.03)
    config = parse_config(toml(channel='column = "w01"'), "")
    logs = [
        *strain_data.glob("sentvid_bwim/2014*"),
        *(record.path(strain_data) for record in measured.ALL.values()),
    ]
    assert [
        path.name
        for path in [*logs, strain_data / "sentvid_bwim/vehicles.csv"]
        if holds_vehicles(path, config)
    ] == ["vehicles.csv"]


def test_influence_lines_and_trucks_are_tables_of_two_columns(tmp_path):
    path = tmp_path / "pairs.csv"
    for text in ("0,0\n5.5,2\n10,0\n", "Moment;Position (cm)\n0;0\n2,0;550\n0;1000\n"):
        path.write_text(text)
        assert read_influence_line(path) == [[0, 0], [5.5, 2], [10, 0]]
    for text, message in (
        ("x,y\n0,0\n5,2\n4,0\n", "line 4"),
        ("x,y\nn/a,0\n5,2\n9,0\n", "line 2"),
        ("x,S (µm/m)\n0,0\n5,2\n", "strains"),
        ("x,stress_kpa\n0,0\n5,2\n", "other units"),
        ("chainage_km,M\n0,0\n5,2\n", "its unit"),
    ):
        path.write_text(text)
        with pytest.raises(InputError, match=message):
            read_influence_line(path)
    path.write_text("position_m,load_kn\n0,35\n4.25,145\n")
    assert read_truck(path)[1:3] == ([35, 145], [4.25])
