"""Commands at the centre: who may give them, how they are sent, and what stations may answer."""

import base64
import gzip
import hashlib
import json
import re
from contextlib import closing

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spanwatch.base.errors import InputError
from spanwatch.config.text import parse
from spanwatch.fleet.access import Access
from spanwatch.fleet.commands import exchange, routes
from spanwatch.fleet.commands.plot import trace_plot
from spanwatch.fleet.config import FleetConfig, Operators
from spanwatch.fleet.database import OutageError, database_at
from spanwatch.station.commands import apply_once
from spanwatch.station.remote import RemoteCommand
from spanwatch.store import audit
from tests.brokers import ROOT
from tests.fleet.network import UP, WILL, at, event, state
from tests.stations import Bench

TOKEN = "0123456789abcdef"
OPERATORS = Operators(names=["duty", "night"], token_env="UNUSED")
REMOTE = {
    "commands": [
        "acknowledge",
        "trace",
        "report",
        "inspection",
        "maintenance",
        "exclude",
        "repair-detail",
        "rehabilitation",
    ],
    "sensors": ["S1", "S2"],
    "details": ["weld"],
    "elements": ["deck", "piers"],
    "scale": "nbi",
}
API, ACKNOWLEDGE = "/api/stations/s/commands", "/stations/s/alerts/1/acknowledge"
WORK = {"action": "maintenance", "hours": 4}


def signed_in(name="duty", token=TOKEN):
    return {"X-Forwarded-User": name, "X-Spanwatch-Token": token}


class Desk:
    """The page, the collector's exchange and a broker that only records, for the station "s"."""

    is_subscribed, room = True, 20

    def __init__(self, centre):
        centre.send("state", state(1, alerts=[event(1)], remote=REMOTE))
        self.centre, self.link, self.published, self.reason = centre, self, [], "Success"
        self.client = centre.app(operators=OPERATORS, proxy_token=TOKEN).test_client()
        self._exchange = exchange.Exchange(centre.db, self)

    def send_command(self, station, payload, on_answer):
        self.published.append((self.centre.second, json.loads(payload)))
        on_answer(self.reason)
        return True

    def give(self, **fields):
        return self.client.post(API, json=fields, headers=signed_in())

    def token(self, path=ACKNOWLEDGE, name="duty"):
        return re.search(r'name="token" value="(.*?)"', self.client.get(path, headers=signed_in(name)).text)[
            1
        ]

    def submit(self, path, **typed):
        return self.client.post(path, data={"token": self.token(), **typed}, headers=signed_in())

    def wait(self, seconds, alive=()):
        self._exchange.poll()
        for _ in range(0, seconds, 5):
            self.centre.wait(5, alive)
            self._exchange.poll()

    def answer(self, name, station="s", **fields):
        self._exchange.hold_answer(f"spanwatch/{station}/{name}", json.dumps(fields).encode())
        self._exchange.store_answers()

    def send_file(self, command_id, content, lost=()):
        packed = gzip.compress(content)
        parts = [packed[start : start + 20_000] for start in range(0, len(packed), 20_000)]
        file = {"parts": len(parts), "sha256": hashlib.sha256(packed).hexdigest()}
        self.answer("receipts", id=command_id, outcome="Sent.", file=file)
        for number in set(range(len(parts))) - set(lost):
            self.answer("files", id=command_id, part=number, data=base64.b64encode(parts[number]).decode())

    @property
    def commands(self):
        return self.client.get(API).json["commands"]


@pytest.fixture(autouse=True)
def _looks_at_every_turn(monkeypatch):
    monkeypatch.setattr(exchange, "_LOOK_S", 0)


@pytest.fixture
def desk(small_centre):
    return Desk(small_centre)


def test_without_operators_the_page_only_reads(small_centre):
    small_centre.send("state", state(1, alerts=[event(1)], remote=REMOTE))
    client = small_centre.app("secret").test_client()
    for headers in ({}, signed_in(), signed_in(token="")):
        request = {"headers": headers, "auth": ("duty", "secret")}
        assert client.post(API, json=WORK, **request).status_code == 403
        assert client.post(ACKNOWLEDGE, **request).status_code == 403
        for path in ("/stations/s", "/stations/s/alerts/1"):
            assert not re.search("<form|<button|Acknowledge<", client.get(path, **request).text)
    assert small_centre.db.run("SELECT * FROM commands") == []


def test_only_a_listed_operator_on_the_pages_own_form_changes_anything(desk):
    post, form = desk.client.post, {"token": desk.token()}
    strangers = [
        {},
        {"X-Forwarded-User": "duty"},
        signed_in(token="0" * 16),
        signed_in(""),
        signed_in("reader"),
        signed_in("reader, duty"),
        signed_in() | {"Sec-Fetch-Site": "cross-site"},
        signed_in() | {"Sec-Fetch-Site": "same-site"},
    ]
    for headers in strangers:
        assert post(ACKNOWLEDGE, data=form, headers=headers).status_code == 403
        assert post(API, json=WORK, headers=headers).status_code == 403
    desk.centre.send("state", state(1, alerts=[event(1)], remote=REMOTE), station="t")
    for token in ("", "x", desk.token(name="night"), desk.token("/stations/t/alerts/1/acknowledge")):
        assert post(ACKNOWLEDGE, data={"token": token}, headers=signed_in()).status_code == 403
    assert post(API, data=json.dumps(WORK), content_type="text/plain", headers=signed_in()).status_code == 415
    for method in ("GET", "HEAD"):
        desk.client.open(f"{ACKNOWLEDGE}?token={form['token']}", method=method, headers=signed_in())
    assert desk.commands == []
    for _ in range(2):  # a double click
        assert post(ACKNOWLEDGE, data=form, headers=signed_in()).status_code == 303
    (command,) = desk.commands
    assert (command["by"], command["arguments"]) == (
        "duty",
        {"kind": "overstress", "subject": "weld", "seq": 1},
    )


def test_the_proxys_token_alone_does_not_replace_the_password(small_centre):
    get = small_centre.app("secret", operators=OPERATORS, proxy_token=TOKEN).test_client().get
    tried = signed_in("reader"), signed_in(""), signed_in(token="secret")
    assert [get("/", headers=headers).status_code for headers in tried] == [200, 401, 401]


@pytest.mark.parametrize(
    ("table", "cure"),
    [
        ('names = ["a"]', "either token_file or token_env"),
        ('token_env = "GOOD"', "names: this is required"),
        ('names = ["a"]\ntoken_env = "SHORT"', "at least 16"),
        (
            'names = ["a"]\ntoken_env = "GOOD"\n[web]\npassword_env = "GOOD"',
            "differ from the page's password",
        ),
        ('names = ["a"]\ntoken_env = "GOOD"\nheader = "Remote_User"', "header: "),
    ],
)
def test_a_sign_in_that_would_guard_nothing_is_refused(monkeypatch, table, cure):
    monkeypatch.setenv("GOOD", TOKEN)
    monkeypatch.setenv("SHORT", "1234")
    with pytest.raises(InputError, match=cure):
        Access.of(parse(FleetConfig, f"[operators]\n{table}", "fleet.toml"))


@pytest.mark.parametrize(
    ("action", "typed", "arguments", "life"),
    [
        (
            "inspection",
            {"date": "2026-05-04", "element": "deck", "rating": "6.5", "how": "correct"},
            {"date": "2026-05-04", "element": "deck", "rating": 6.5, "correct": True},
            7 * 86400,
        ),
        ("rehabilitation", {"date": "2026-05-04", "how": ""}, {"date": "2026-05-04"}, 7 * 86400),
        (
            "maintenance",
            {"hours": "4", "channels": ["S1", "S2"]},
            {"hours": 4, "channels": ["S1", "S2"]},
            3600,
        ),
        ("maintenance", {"hours": "4", "how": "end"}, {"end": True}, 3600),
        (
            "exclude",
            {"from": "2026-05-04T10:00", "to": "2026-05-04T12:00"},
            {"from": "2026-05-04T10:00Z", "to": "2026-05-04T12:00Z"},
            7 * 86400,
        ),
        (
            "repair-detail",
            {"detail": "weld", "at": "2026-05-04T10:00"},
            {"detail": "weld", "at": "2026-05-04T10:00Z"},
            7 * 86400,
        ),
    ],
)
def test_each_form_sends_its_command(desk, action, typed, arguments, life):
    path = f"/stations/s/{action}/form"
    page = desk.client.get(path, headers=signed_in()).text
    assert ([name for name in typed if f'name="{name}"' not in page], "refresh" in page) == ([], False)
    shown = desk.client.get(desk.submit(path, note="a\r\nb", **typed).location).text
    assert "Waiting for the station&#39;s receipt" in shown
    desk.wait(0)
    ((_, sent),) = desk.published
    heading = {"id": sent["id"], "action": action, "by": "duty", "note": "a  b", "epoch": "a"}
    assert sent == heading | arguments | {"expires": at(life)}


def test_a_command_past_its_limits_is_refused_at_once_and_keeps_what_was_typed(desk):
    answer = desk.submit("/stations/s/maintenance/form", hours="999", note="</textarea>", channels="S2")
    assert answer.status_code == 400
    for text in ("at most 168", 'value="999"', "&lt;/textarea&gt;</textarea>", 'value="S2" checked'):
        assert text in answer.text
    assert "give a number" in desk.submit("/stations/s/maintenance/form", hours="four").text
    for fields, cure in (
        ({"action": "replay"}, "there is no action"),
        ({"action": ["x"]}, "action: "),
        (WORK | {"by": "night"}, "by: leave it out"),
        (WORK | {"expired": False}, "expired: leave it out"),
        (WORK | {"id": "../x"}, "letters, digits"),
        (WORK | {"expires": "never"}, "with a zone"),
        (WORK | {"channels": ["é" * 400] * 9 + ["a" * 500]}, "8 KiB"),
    ):
        assert cure in desk.give(**fields).json["error"]
    for path in (
        "alerts/2",
        "alerts/1/report",
        "acknowledge/form",
        "replay/form",
        "commands/x",
        "commands/%00",
    ):
        assert desk.client.get(f"/stations/s/{path}", headers=signed_in()).status_code == 404
    assert desk.commands == []


def test_an_id_stands_for_one_command(desk):
    assert [desk.give(id="a", **WORK).status_code for _ in range(2)] == [202, 202]
    assert "another command" in desk.give(id="a", **WORK | {"hours": 5}).json["error"]
    assert len(desk.commands) == 1


def test_an_acknowledgement_covers_only_what_has_been_seen(desk):
    desk.centre.send("events", event(2, "cleared"), event(3), event(4, "cleared"))
    first, later = (desk.client.get(f"/stations/s/alerts/{seq}", headers=signed_in()).text for seq in (1, 3))
    assert (">Acknowledge<" in first, "raised again" in first, ">Acknowledge<" in later) == (
        False,
        True,
        True,
    )
    assert desk.give(action="acknowledge", kind="overstress", subject="weld").json["arguments"]["seq"] == 4


def test_the_worst_that_an_acknowledgement_covers_is_shown_before_it_is_given(centre):
    desk = Desk(centre)

    def note(seq, action, peak_mpa, **more):
        centre.send("events", event(seq, action, subject="toe", value=peak_mpa, **more))

    def shown(seq):
        """The event that the alert's page and its form warn of, and the `seq` that the form sends."""
        paths = f"/stations/s/alerts/{seq}", f"/stations/s/alerts/{seq}/acknowledge"
        page, form = (desk.client.get(path, headers=signed_in()).text for path in paths)
        warned, again = (re.findall(r"covers this.</strong> Event (\d+)", text) for text in (page, form))
        assert warned == again
        assert not (warned and "has been acknowledged" in page)
        return warned, re.search(r'name="seq" value="(\d+)"', form)[1]

    note(2, "raised", 150)
    assert shown(2) == ([], "2")
    note(3, "acknowledged", 150)
    note(4, "cleared", 300)
    assert shown(2) == (["4"], "4")
    for posted in ("2", "4"):  # the first form was opened before the peak
        desk.submit("/stations/s/alerts/2/acknowledge", seq=posted)
        assert desk.commands[0]["arguments"]["seq"] == int(posted)
    note(5, "raised", 900, severity="warning")
    assert shown(5) == (["4"], "5")
    note(6, "raised", 110)
    assert shown(6) == (["4"], "6")
    note(7, "acknowledged", 110)
    note(8, "cleared", 115)
    assert shown(6) == ([], "8")


def test_an_action_that_the_station_does_not_list_has_no_form(desk):
    token = desk.token()
    desk.centre.send("state", state(1, 1, alerts=[event(1)]))
    for path in ("/stations/s/repair-detail/form", ACKNOWLEDGE):
        for method in ("GET", "POST"):
            answer = desk.client.open(path, method=method, data={"token": token}, headers=signed_in())
            assert (answer.status_code, "List it in [upstream]" in answer.text) == (403, True)
    assert desk.commands == []


def test_an_overstress_of_a_replaced_database_is_acknowledged_at_the_new_one(desk):
    desk.centre.send("state", state(0, 1, "b", remote=REMOTE))
    desk.wait(100, ["s"])
    desk.give(action="acknowledge", kind="overstress", subject="weld", epoch="a", seq=1)
    desk.wait(0)
    assert [(sent["epoch"], sent["seq"]) for _, sent in desk.published] == [("b", 0)]


@pytest.mark.parametrize("epoch", ["a", "b"], ids=["image", "restore"])
def test_an_overstress_that_the_station_has_lost_keeps_its_page_and_can_be_acknowledged(desk, epoch):
    station = Bench(detail="overstress_mpa = 100")
    desk.centre.send("state", state(2, 1, run="1", cleared_alerts=[event(1)], remote=REMOTE))
    desk.centre.send("health", WILL | {"run": "1", "time": at(2)})
    desk.centre.send("health", UP)
    desk.centre.send("state", state(0, 3, epoch, run="2", cleared_alerts=[], remote=REMOTE))
    desk.centre.send("events", event(1, subject="other", epoch=epoch, run="2", kind="silent"))
    desk.wait(100, alive=["s"])
    (address,) = re.findall(r'href="(.*?)"><bdi>overstress', desk.client.get("/stations/s").text)
    page = desk.client.get(address, headers=signed_in()).text
    desk.submit(re.search(r'href="(.*?)">Acknowledge<', page)[1])
    desk.wait(0)
    ((_, sent),) = desk.published
    assert [sent[name] for name in ("kind", "subject", "epoch", "seq")] == ["overstress", "weld", epoch, 0]
    request = RemoteCommand(**sent | {"subject": "D"}).request()
    apply_once(station.engine, station.db, request, None)
    assert "acknowledged by duty" in audit.entry(station.db, request.id).outcome


def test_a_command_is_sent_again_only_while_its_station_is_heard_and_until_it_answers(centre):
    desk = Desk(centre)
    first, second = (desk.give(action="report", expires=at(3600)).json["id"] for _ in range(2))
    desk.wait(0)
    centre.send("health", WILL)
    desk.wait(100)
    assert [sent["id"] for _, sent in desk.published] == [first, second]
    assert "which is away" in desk.client.get(f"/stations/s/commands/{first}").text
    desk.answer("receipts", id=second, refusal="no")
    desk.answer("receipts", station="t", id=first, outcome="From another station.")
    desk.answer("receipts", id=first)
    centre.send("health", UP)
    desk.wait(100, alive=["s"])
    assert [(when, sent["id"]) for when, sent in desk.published[2:]] == [
        (100, first),
        (130, first),
        (180, first),
    ]
    centre.second += 3600
    assert [one["progress"] for one in desk.commands] == ["refused", "expired"]
    desk.answer("receipts", id=first, outcome="It came\0in time.")
    desk.answer("receipts", id=first, refusal="A second receipt.")
    desk.wait(200, alive=["s"])
    assert (desk.commands[1]["progress"], desk.commands[1]["outcome"]) == ("done", "It came in time.")
    assert len(desk.published) == 5
    manual = (ROOT / "docs/answering.md").read_text()
    assert [field for field in desk.commands[0] if f"`{field}`" not in manual] == []


def test_no_command_overtakes_one_that_was_lost(centre):
    desk = Desk(centre)
    desk.give(id="report", action="report")
    desk.give(id="begin", **WORK)
    desk.wait(0)
    desk.answer("receipts", id="report", refusal="no")
    desk.give(id="end", action="maintenance", end=True)
    desk.give(id="last", action="inspection", date="2026-05-04", rating=2)
    desk.wait(25, alive=["s"])
    desk.answer("receipts", id="begin", outcome="Begun.")
    desk.wait(0)
    assert [sent["id"] for _, sent in desk.published] == ["report", "begin", "begin", "end"]
    centre.second += 3601
    desk.wait(0)
    assert desk.published[-1][1]["id"] == "last"


def test_what_expires_while_its_station_is_away_reaches_it_only_marked_so(centre):
    desk = Desk(centre)
    centre.send("health", WILL)
    desk.give(**WORK)
    desk.give(action="inspection", date="2026-05-04", rating=2)
    desk.wait(10)
    centre.second += 3600
    assert desk.published == []
    centre.send("health", UP)
    desk.wait(0)
    assert [RemoteCommand(**sent).expired for _, sent in desk.published] == [True, None]


def test_a_command_is_sent_for_as_long_as_it_holds(desk, monkeypatch):
    monkeypatch.setattr(exchange, "_MOST_ATTEMPTS", 2)
    desk.give(expires=at(1000), **WORK)
    desk.wait(3000, alive=["s"])
    assert ["expired" in sent for _, sent in desk.published] == [False] * 7 + [True]


def test_a_command_that_has_gone_once_is_not_said_never_to_have_gone(desk):
    desk.give(**WORK)
    desk.wait(0)
    desk.send_command = lambda *_: False
    desk.wait(30, alive=["s"])
    assert desk.commands[0]["progress"] == "waiting"


def test_an_outage_after_the_commit_does_not_deny_the_command(desk, monkeypatch):
    def fail(*_, **__):
        raise OutageError("away")

    with monkeypatch.context() as patch:
        patch.setattr(routes, "commands_of", fail)
        assert "Look for it before you give it again" in desk.give(**WORK).json["error"]
    assert len(desk.commands) == 1


def test_a_command_waits_for_the_broker_and_shows_its_refusal(desk):
    desk.is_subscribed, desk.reason = False, "Not authorized"
    desk.give(**WORK)
    desk.wait(10)
    assert (desk.published, desk.commands[0]["progress"]) == ([], "waiting")
    desk.is_subscribed = True
    desk.wait(5)
    assert "Check its access rules" in desk.commands[0]["refusal"]


def test_a_command_that_cannot_be_stored_is_not_stored_later(desk, monkeypatch):
    monkeypatch.setattr(exchange, "_STORING_S", 0.01)
    with closing(database_at(desk.centre.place)) as db:
        stalled = exchange.Exchange(db, desk)
        with pytest.raises(OutageError):
            stalled.give(exchange.NewCommand("s", "a", "report", None, 0, 0, "{}", 0))
        stalled.poll()
    assert desk.commands == []


def test_a_report_is_shown_only_whole_and_in_a_sandbox(centre):
    desk, page = Desk(centre), b"<script>1</script>" + np.random.default_rng(0).bytes(50_000)
    whole, broken, huge = (desk.give(action="report").json["id"] for _ in range(3))
    desk.send_file(whole, page)
    desk.send_file(broken, page, lost=[1])
    desk.send_file(huge, bytes(2**25 + 1))
    desk.send_file(desk.give(**WORK).json["id"], page)
    desk.send_file("unasked", page)
    answer = desk.client.get(f"/stations/s/commands/{whole}/file")
    assert (answer.data, answer.headers["Content-Security-Policy"].split(";")[0]) == (page, "sandbox")
    for other in (broken, huge):
        assert desk.client.get(f"/stations/s/commands/{other}/file").status_code == 404
        assert "not arrived whole" in desk.client.get(f"/stations/s/commands/{other}").text
    assert centre.db.run("SELECT count(DISTINCT command) FROM files") == [(3,)]


def trace_file(raw, **more):
    trace = {
        "channel": "<S>",
        "time": at(20),
        "start": at(0),
        "rate_hz": 100,
        "mpa_per_raw": -0.2,
        "raw": raw,
    }
    return json.dumps(trace | more).encode()


def test_an_alerts_page_draws_the_trace_or_says_why_not(desk):
    def fetch(content):
        desk.submit("/stations/s/alerts/1/trace")
        desk.send_file(desk.commands[0]["id"], content)
        return desk.client.get("/stations/s/alerts/1").text

    for content in (b"{", trace_file([None]), trace_file([1e300])):
        assert "Fetch it again, and check" in fetch(content)
    page = fetch(trace_file([500] * 2000 + [250, None] + [500] * 1999, detail="weld", stress_factor=3))
    assert "at weld, from gauge &lt;S&gt; times 3," in page
    assert "Its range is 150.0 MPa, with 1 sample missing." in page
    assert re.findall(r">([−\d]+)</text>", page) == ["0", "50", "100", "150", "−20", "−10", "0", "10", "20"]
    assert desk.commands[0]["arguments"] == {"subject": "weld", "time": at(0)}


@given(st.integers(1, 3000), st.integers(0, 2**16), st.floats(0, 0.5))
def test_a_plot_keeps_the_peaks_and_joins_nothing_across_a_gap(samples, seed, missing):
    rng = np.random.default_rng(seed)
    raw = rng.normal(0, 100, samples + 2).tolist()
    first, stop = samples // 3 + 1, samples // 3 + 1 + round(missing * samples)
    raw[first:stop] = [None] * (stop - first)
    plot = trace_plot(trace_file(raw))
    steps = [(kind, float(x), float(y)) for kind, x, y in re.findall(r"([ML])([\d.]+) ([\d.]+)", plot.path)]
    assert plot.range_mpa == pytest.approx(0.2 * np.ptp([value for value in raw if value is not None]))
    if plot.range_mpa > 1:
        heights = [y for *_, y in steps]
        assert (min(heights), max(heights)) == pytest.approx((100 / 14, 1300 / 14), abs=0.01)
    if stop - first > 10:
        middle = 50 * (first + stop) / (len(raw) - 1)
        assert next(kind for kind, x, _ in steps if x > middle) == "M"
