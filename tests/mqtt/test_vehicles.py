import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spanwatch import InputError
from spanwatch.mqtt.vehicles import decode_vehicles, encode_vehicles
from tests.engine.test_weighing import scale, steadily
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
        (RECORD | {"time": "2026-03-01 00:00"}, "names no zone"),
        (RECORD | {"time": 1772323200000}, "Unix time is in seconds"),
        ([{}, 7], "vehicle time: Field required"),
        ([RECORD] * 1001, "at most 1000"),
        ([RECORD | {"axles_kn": [9] * 1000, "spacings_m": [1] * 999}] * 11, "at most 10000 axles"),
        ("x" * 2**20, "1 MiB"),
    ],
    ids=range(6),
)
def test_a_message_without_a_time_or_past_a_limit_is_refused(document, message):
    with pytest.raises(InputError, match=message):
        decode(document)


@pytest.mark.parametrize("payload", [b"", b"[{", b"\xff", b"[" * 9999])
def test_a_message_that_is_no_json_is_refused(payload):
    with pytest.raises(InputError, match="Invalid JSON"):
        decode_vehicles(payload)


LATER = RECORD | {"time": "2026-03-01T00:00:30Z"}


@pytest.mark.parametrize(
    ("bad", "reason"),
    [
        (LATER | {"spacings_m": []}, "spacings_m: 2 axles need 1, not 0"),
        (LATER | {"spacings_m": [float("inf")]}, "spacings_m: Input should be a finite number"),
        (LATER | {"axles_kn": [160]}, "spacings_m: 1 axles need 0, not 1"),
        (LATER | {"axles_kn": [60, None]}, "axles_kn: Input should be a valid number"),
        (LATER | {"axles_kn": [60, float("nan")]}, "axles_kn: Input should be a finite number"),
        (LATER | {"axles_kn": [60, 10**400]}, "axles_kn"),
        (LATER | {"axles_kn": "60 100"}, "axles_kn: Input should be a valid list"),
        (LATER | {"axles_kn": [9] * 30_000}, "axles_kn: List should have at most 1000"),
        ({"time": LATER["time"]}, "axles_kn: Field required"),
        (LATER | {"time": "noon"}, "time: 'noon' is not ISO 8601"),
        (LATER | {"time": float("nan")}, "time"),
        (None, "time: Field required"),
    ],
    ids=range(12),
)
def test_a_malformed_record_is_rejected_alone_with_its_reason_and_still_does_damage(bad, reason):
    message = [RECORD, bad, RECORD | {"time": "2026-03-01T00:01:00Z"}]
    station = scale().weigh(*decode(message[:1]), *decode(message)).finish()
    station.restart()
    traffic = station.weigh(*decode(message)).traffic
    assert (traffic["accepted"], traffic["rejected"]["malformed"], traffic["observed_seconds"]) == (2, 1, 60)
    assert any(reason in note for note in traffic["notes"])
    assert station.detail["damage"] >= 0.999999 * scale().weigh(*steadily(0, 180)).detail["damage"]


@pytest.mark.parametrize(
    "field",
    [{"speed_kmh": float("nan")}, {"length_m": "9 m"}, {"gross_kn": 1e9}, {"lane": "1\n"}, {"id": []}],
)
def test_an_optional_field_that_cannot_be_read_is_taken_for_missing(field):
    (name,) = field
    (read,), (without,) = decode(RECORD | field), decode(RECORD | {name: None})
    assert read._replace(problem=None) == without
    assert read.problem.startswith(name)


def test_a_heavy_truck_whose_time_cannot_be_read_still_raises_overstress():
    station = scale(detail="overstress_mpa = 15")
    station.weigh(
        *decode([RECORD, RECORD | {"time": None, "lane": 2, "axles_kn": [120, 200]}]), received_s=0
    ).finish()
    assert [event.value for event in station.events if event.kind == "overstress"] == [pytest.approx(20.64)]


def test_a_malformed_car_is_not_estimated_as_a_truck():
    traffic = scale().weigh(*decode([RECORD, LATER | {"axles_kn": [10, 9], "spacings_m": []}])).traffic
    assert (traffic["rejected"]["malformed"], traffic["estimated"]) == (1, 0)


def test_a_malformed_record_out_of_its_turn_shows_no_observed_time():
    station = scale().weigh(*steadily(600, 1200)).finish().weigh(*decode(RECORD | {"spacings_m": []}))
    assert (station.traffic["observed_seconds"], station.traffic["estimated"]) == (540, 1)


def test_a_scale_that_sends_mostly_malformed_records_is_at_fault():
    start_s = START_NS // 10**9
    records = [RECORD | {"time": start_s + 9 * i} | ({"axles_kn": None} if i % 4 else {}) for i in range(60)]
    assert "were implausible" in scale().weigh(*decode(records)).finish().alerts()[0]["text"]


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


@pytest.mark.slow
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


def test_zeros_after_the_last_axle_are_padding():
    assert decode(RECORD | {"axles_kn": [60, 100, 0, 0], "spacings_m": [5.6, 0, 0, 0]}) == decode(RECORD)


HEAVY = {"axles_kn": [90, *[150] * 7], "spacings_m": [3.6, 1.4, 4, 1.4, 1.4, 1.4, 1.4]}


@pytest.mark.parametrize(
    "defect",
    [
        {"spacings_m": HEAVY["spacings_m"][:-1]},
        {"spacings_m": [*HEAVY["spacings_m"], 1.4]},
        {"spacings_m": [3.6, 0.4, 4, 1.4, 1.4, 1.4, 1.4]},
        {"spacings_m": None},
        {"axles_kn": HEAVY["axles_kn"][:-1]},
        *({"axles_kn": [90, 150, bad, *[150] * 5]} for bad in (float("nan"), "x", -150, 900)),
    ],
)
def test_a_heavy_truck_with_one_defect_does_no_less_damage_than_without(defect):
    sound, estimated = (
        scale().weigh(*decode([RECORD, LATER | HEAVY | change])).finish() for change in ({}, defect)
    )
    assert (estimated.traffic["estimated"], sound.traffic["estimated"]) == (1, 0)
    assert 0.999 < estimated.effect["max_range"] / sound.effect["max_range"] < 1.25


def test_a_lifted_axle_may_read_a_little_under_zero():
    lifted = LATER | {"axles_kn": [60, -0.2, 100], "spacings_m": [2.8, 2.8]}
    station, plain = scale().weigh(*decode(lifted)), scale().weigh(*decode(LATER))
    assert station.traffic["accepted"] == 1
    assert station.effect["max_range"] == pytest.approx(plain.effect["max_range"])
