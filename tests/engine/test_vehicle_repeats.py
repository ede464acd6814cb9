"""Different vehicles of one whole minute all count, and true repeats count once."""

import pytest

from spanwatch.mqtt.vehicles import decode_vehicles, encode_vehicles
from tests.engine.test_weighing import scale
from tests.station.test_traffic import HEADER, configure
from tests.stations import START_NS, truck

MINUTE = [
    truck(0),
    truck(0, [100, 60]),
    truck(0, spacings_m=[5.0]),
    truck(0, speed_kmh=80),
    truck(0),
    truck(0, way="/2"),
]


def sent(records):
    return decode_vehicles(encode_vehicles(records))


@pytest.mark.parametrize("way", ["/1", "/"])
def test_every_truck_of_a_minute_counts_once_however_it_is_sent_again(way):
    minute = [record._replace(way=way) for record in MINUTE[:5]]
    station = scale().weigh(*sent(minute)).finish()
    station.restart()
    for again in (minute, minute[::-1], minute[:2], minute[3:]):
        station.weigh(*sent(again))
    assert (station.traffic["accepted"], station.traffic["duplicates"], station.effect["cycles"]) == (
        5,
        14,
        5,
    )


def test_a_record_that_is_in_a_message_twice_is_a_repeat_if_the_clock_may_have_seconds():
    assert scale().weigh(*sent([truck(0), truck(0), truck(9), truck(9)])).traffic["records"] == 2


def test_each_lane_may_have_its_own_ids():
    assert scale().weigh(truck(0, id="7"), truck(0, [70, 90], way="/2", id="7")).traffic["records"] == 2


def test_the_identities_in_a_database_of_format_4_still_tell_repeats():
    station = scale()
    digests = [-7977578140234075812, 4377414556919715737, -4870939940750704592, 6837860398579510192]
    station.db.executemany("INSERT INTO identities VALUES (NULL, ?, ?)", [(d, START_NS) for d in digests])
    station.restart()
    station.weigh(*sent([truck(0), truck(0, way="/2", id="7"), truck(0, [70, 90])]))
    assert (station.traffic["records"], station.traffic["duplicates"]) == (1, 2)


def test_files_that_overlap_or_part_within_a_minute_count_each_truck_once(cli, tmp_path):
    def write(name, records):
        rows = (
            f"2026-03-01T00:00Z,{r.way[1:]},{r.speed_kmh},{r.axles_kn[0]} {r.axles_kn[1]},{r.spacings_m[0]}\n"
            for r in records
        )
        (tmp_path / name).write_text(HEADER + "".join(rows))
        return tmp_path / name

    config, start, whole = configure(tmp_path), write("start.csv", MINUTE[:2]), write("whole.csv", MINUTE[:5])
    assert cli.json("replay", config, start, whole)["traffic"]["accepted"] == 5
    statuses = [
        cli.json("replay", config, log, "--db", tmp_path / "test.db") for log in (start, whole, whole)
    ]
    assert [status["traffic"]["accepted"] for status in statuses] == [2, 5, 5]


def test_the_same_id_and_axles_on_another_day_are_another_crossing():
    station = scale().weigh(*(truck(at_s, id="IC 7") for at_s in (0, 30, 86_400, 86_400, 0)))
    assert (station.traffic["accepted"], station.traffic["duplicates"]) == (2, 3)
