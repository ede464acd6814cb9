"""What has happened at a station: traffic, gaps, large events, alerts and engineers' commands."""

import json
from collections import Counter, defaultdict
from dataclasses import asdict

import numpy as np

from spanwatch.base.times import SECOND_NS, from_iso, iso
from spanwatch.base.untyped import Document
from spanwatch.engine.alerts import Event
from spanwatch.methods.traffic.census import AXLE_STEP_KN, GROSS_STEP_KN
from spanwatch.methods.traffic.vehicles import lane_name
from spanwatch.station.past import Past
from spanwatch.store import audit, history, traces

_ROWS = 10
_TRACES = 6
_COMMANDS = 40
_SAME_EVENT_S, _SAME_EVENT_SAMPLES = 30, 50  # a slow gauge's trace is longer
_SHOWN_ELSEWHERE = "acknowledge", "inspection", "rehabilitation"
_OF_SENSORS = "sensor_fault", "silent", "maintenance"


def traffic(past: Past) -> Document | None:
    census = past.census()
    if not census["verdict"]:
        return None
    trucks = past.daily("verdict", "accepted")
    return {
        "trucks": trucks,
        "overloaded": dict(sorted((dict.fromkeys(trucks, 0.0) | past.daily("overloaded")).items())),
        "gross_kn": ({int(key): count for key, count in census["gross_kn"].items()}, GROSS_STEP_KN),
        "axle_kn": ({int(key): count for key, count in census["axle_kn"].items()}, AXLE_STEP_KN),
        "classes": census["class"].most_common(_ROWS),
        "lanes": [(lane_name(way), count) for way, count in sorted(census["lane"].items())],
    }


def gaps(past: Past) -> list[Document]:
    longest = history.longest_gaps(past.db, past.until, _ROWS)
    return [gap | {"sources": sorted(json.loads(gap["sources"]))} for gap in longest]


def largest_events(past: Past) -> list[Document]:
    """The largest of each gauge comes before the second largest of any."""
    by_gauge = defaultdict[str, list[Document]](list)
    for row in history.largest_traces(past.db, past.until):
        if not (gauge := past.engine.sources.channels.get(row["source"])):
            continue
        taken, time_ns = by_gauge[row["source"]], from_iso(row["time"])
        apart_ns = max(_SAME_EVENT_S, _SAME_EVENT_SAMPLES / gauge.state.settings.rate_hz) * SECOND_NS
        if len(taken) < _TRACES and all(abs(time_ns - from_iso(other["time"])) > apart_ns for other in taken):
            taken.append(row | {"rank": len(taken)})
    rows = sorted((row for taken in by_gauge.values() for row in taken), key=lambda row: -row["range_mpa"])
    events = []
    for row in sorted(rows, key=lambda row: row["rank"])[:_TRACES]:
        trace = traces.read(past.db, row["id"])
        assert trace
        seconds = (trace.start_ns - trace.time_ns) / SECOND_NS + np.arange(len(trace.raw)) / trace.rate_hz
        stress_mpa = trace.raw * trace.mpa_per_raw * row["correction"]
        if (is_read := np.isfinite(stress_mpa)).any():
            stress_mpa = np.where(is_read, stress_mpa - np.median(stress_mpa[is_read]), np.nan)
            events.append(row | {"seconds": seconds, "stress_mpa": stress_mpa})
    return sorted(events, key=lambda event: -event["range_mpa"])


def events(past: Past) -> Document:
    """Each kind has its own share of the rows, so that a flood of one cannot hide another."""
    every = history.events(past.db, past.until)
    raised = defaultdict[tuple[str, str], list[Event]](list)
    latest, shown = list[Event](), Counter[str]()
    for event in reversed(every):
        if event.action == "raised":
            raised[event.kind, event.subject].append(event)
        shown[event.kind] += 1
        if shown[event.kind] <= _ROWS and event.kind != "overload":
            latest.append(event)
    overloads = [e for (kind, _), some in raised.items() if kind == "overload" for e in some]
    overloads.sort(key=lambda event: -(event.value or 0) / (event.limit or 1))
    return {
        "count": len(every),
        "raised": [
            {
                "kind": kind,
                "subject": subject,
                "times": len(some),
                "critical": sum(event.severity == "critical" for event in some),
                "first": iso(some[-1].time_ns),
                "last": iso(some[0].time_ns),
            }
            for (kind, subject), some in sorted(raised.items())
        ],
        "of_sensors": [event.as_json() for event in latest if event.kind in _OF_SENSORS],
        "of_the_bridge": [event.as_json() for event in latest if event.kind not in _OF_SENSORS],
        "overloads": [event.as_json() for event in overloads[: _ROWS // 2]],
    }


def commands(past: Past) -> Document:
    """Those that were carried out by then, and the later ones that correct what was counted by then."""

    def bears_on_it(entry: Document) -> bool:
        given = entry["arguments"]
        earliest = min(entry["time"], given.get("from") or given.get("at") or entry["time"])
        return bool(earliest < past.until or given.get("past"))

    done = [
        entry | {"is_later": entry["time"] >= past.until}
        for entry in map(asdict, audit.trail(past.db))
        if not entry["refusal"] and entry["action"] not in _SHOWN_ELSEWHERE and bears_on_it(entry)
    ]
    return {"count": len(done), "latest": done[::-1][:_COMMANDS]}
