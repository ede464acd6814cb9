import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spanwatch import InputError
from spanwatch.mqtt.vehicles import decode_vehicles, encode_vehicles
from tests.station.test_weighing import scale
from tests.stations import START_NS, truck

RECORD = {
    "time": "2026-03-01T00:00:00Z",
    "lane": 1,
    "speed_kmh": 72,
    "axles_kn": [60, 100],
    "spacings_m": [5.6],
}


def decode(document):
    return decode_vehicles(json.dumps(document).encode())


def test_a_record_or_a_list_of_them():
    plain, full = (
        truck(0, [60, 100], [5.6]),
        {"id": 7, "direction": "North", "length_m": 9, "gross_kn": 161, "class": 3},
    )
    expected = [plain, plain._replace(id="7", way="north/1", length_m=9, gross_kn=161)]
    assert decode(RECORD) + decode([RECORD | full]) == expected == decode_vehicles(encode_vehicles(expected))


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (RECORD | {"spacings_m": []}, "vehicle spacings_m: 2 axles need 1, not 0"),
        ([RECORD, RECORD | {"axles_kn": [60, None]}], "vehicle 2, axles_kn"),
        (RECORD | {"axles_kn": [60, float("nan")]}, "axles_kn"),
        (RECORD | {"axles_kn": [60, 1e300]}, "less than or equal to 100000"),
        (RECORD | {"time": "2026-03-01 00:00"}, "names no zone"),
        (RECORD | {"time": 1772323200000}, "Unix time is in seconds"),
        (RECORD | {"lane": "1\n"}, "vehicle lane"),
        ([RECORD] * 1001, "at most 1000"),
        ("x" * 2**20, "1 MiB"),
    ],
    ids=range(9),
)
def test_a_malformed_record_is_refused_with_its_field(document, message):
    with pytest.raises(InputError, match=message):
        decode(document)


FIGURES = st.sampled_from([0, 1e-9, 1, 5.6, 60, 100, 1e5, -1, -1e5])
RECORDS = st.integers(1, 4).flatmap(
    lambda axles: st.fixed_dictionaries(
        {
            "time": st.sampled_from([0, 1, 30, 4000, -4000, 9e6, -9e6, 5e9, -3.9e9]).map(
                lambda s: s + START_NS // 10**9
            ),
            "axles_kn": st.lists(FIGURES, min_size=axles, max_size=axles),
            "spacings_m": st.lists(FIGURES, min_size=axles - 1, max_size=axles - 1),
        },
        optional={
            "lane": st.sampled_from([1, 2, "'/"]),
            "speed_kmh": FIGURES,
            "gross_kn": FIGURES,
            "id": st.integers(0, 9),
        },
    )
)


@given(
    st.lists(RECORDS, min_size=1, max_size=6),
    st.sampled_from(["default", "none"]),
    st.sampled_from([None, 0]),
)
def test_any_records_are_all_accounted_for_and_can_be_stored_and_reported(records, rules, received_s):
    station = scale(
        wim=f'rules = "{rules}"\nlegal.axle_kn = 99', effect="spans_m = [9]", detail="overstress_mpa = 9"
    )
    for record in records:
        station.weigh(*decode(record), received_s=received_s)
    station.restart()
    status = json.loads(json.dumps(station.status, allow_nan=False))
    assert status["traffic"]["records"] + status["traffic"]["duplicates"] == len(records)
    assert station.finish().traffic == status["traffic"]
