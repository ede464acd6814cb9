"""Mail at a real SMTP server, chat at a stand-in, and the test alert."""

import json
import re
import ssl

import pytest
import trustme
from aiosmtpd.smtp import AuthResult

from spanwatch.demo.embedded_broker import LOOPBACK, free_port
from spanwatch.engine.alerts import AlertWording
from spanwatch.fleet.config import FleetConfig
from spanwatch.fleet.sending.delivery import JsonWebhook
from spanwatch.fleet.sending.notice import ADVICE
from spanwatch.fleet.sending.receivers import recipients_of
from tests.fleet.network import UP, WILL, drain, event
from tests.fleet.servers import MailServer
from tests.wordings import wordings

pytestmark = pytest.mark.usefixtures("no_pauses")

PAGE = "https://bridges.example/fleet"
SLACK = "https://hooks.slack.com/services/T0001/B0002/hunter2"
TEAMS = (
    "https://default12.34.environment.api.powerplatform.com:443/powerautomate/automations/direct/workflows/"
    "ab12/triggers/manual/paths/invoke?api-version=1&sp=%2Ftriggers%2Fmanual%2Frun&sv=1.0&sig=hunter2"
)
DISCORD = f"https://discord.com/api/webhooks/{'1' * 18}/hunter2{'a' * 60}"
MARKUP = "<!channel> <at>Al</at> @everyone [a](https://evil.example) *c* _d_ `e` &lt; www.evil.example"
INSPECT = "What to do: Find out what crossed or is on the bridge, and inspect this detail."


@pytest.fixture
def try_out(cli, tmp_path):
    """Runs `spanwatch test-alert` on a file, and checks that it tells no secret."""

    def try_out(text, *options):
        (tmp_path / "fleet.toml").write_text(text)
        result = cli("test-alert", tmp_path / "fleet.toml", *options)
        assert "hunter2" not in result.stdout + result.stderr
        return result

    return try_out


def test_a_mail_names_the_station_the_place_and_the_action(small_centre, mail_server):
    small_centre.send("events", event(1, subject="girder_2", text="Stress moved 90 MPa."), station="km 948ß")
    drain(small_centre.forwarder(PAGE, duty=mail_server.url))
    ((recipients, mail),) = mail_server.mails
    assert (recipients, mail["Subject"]) == (
        ["duty@roads.example"],
        "Critical: km 948ß, overstress at girder_2",
    )
    assert mail.get_content().splitlines() == [
        INSPECT,
        "2026-12-25 12:00 UTC. Stress moved 90 MPa.",
        f"{PAGE}/stations/km%20948%C3%9F",
    ]


def test_people_hear_of_a_long_outage_once_and_a_program_also_that_it_is_silence(
    small_centre, mail_server, receiver
):
    small_centre.send("health", WILL)
    small_centre.wait(400)
    small_centre.send("health", UP, retained=True)
    small_centre.wait(5)
    assert small_centre.outbox("open") == [(True,), (True,)]
    small_centre.send("health", UP)
    drain(small_centre.forwarder(duty=mail_server.url, program=receiver.url))
    assert [mail["Subject"] for _, mail in mail_server.mails] == [
        "Warning: s, station down",
        "Cleared: s, station down",
    ]
    assert [post["open"] for post in receiver.taken if post["kind"] == "station_silent"] == [True, False]


def test_each_change_of_an_alert_says_where_it_stands(small_centre, mail_server):
    beta = {"kind": "beta", "severity": "warning"}
    story = event(1, kind="beta"), event(2, "acknowledged", kind="beta"), event(3, "lowered", **beta)
    small_centre.send("events", *story, event(4, "cleared", **beta), event(6, "cleared"), event(5))
    small_centre.wait(305)
    small_centre.send("health", UP)
    drain(small_centre.forwarder(duty=mail_server.url))
    assert [(mail["Subject"], mail.get_content().split()[3]) for _, mail in mail_server.mails] == [
        ("Critical: s, β at weld", "Inspect"),
        ("Acknowledged: s, β at weld", "Nothing"),
        ("Lowered to warning: s, β at weld", "Plan"),
        ("Cleared: s, β at weld", "Nothing."),
        ("Cleared: s, overstress at weld", "The"),
        ("Critical, since cleared: s, overstress at weld", "Find"),
        ("Warning: s, station silent", "Check"),
        ("Cleared: s, station silent", "Nothing."),
    ]


def test_every_kind_of_alert_has_its_action():
    kinds = {one.kind.name for one in wordings() if isinstance(one, AlertWording)}
    assert (kinds | {"station_down", "station_silent", "duplicate_id", "database_replaced"}) - set(
        ADVICE
    ) == set()


def test_a_stations_text_adds_no_header_and_no_html_to_a_mail(small_centre, mail_server):
    subject = "a\u2028Bcc: x@evil.example =?utf-8?q?=0ABcc:?="
    small_centre.send("events", event(1, subject=subject, text=f"\r\n.\r\nBcc: y@evil.example {MARKUP}"))
    drain(small_centre.forwarder(duty=mail_server.url))
    ((recipients, mail),) = mail_server.mails
    assert (recipients, mail["Bcc"], mail.get_content_type()) == (["duty@roads.example"], None, "text/plain")
    assert mail.get_content().splitlines()[1].endswith(f"Bcc: y@evil.example {MARKUP}")


def test_a_recipient_who_is_refused_neither_stops_nor_repeats_the_others_mail(small_centre, mail_server):
    small_centre.send("events", event(1), event(2))
    for small_centre.second in (0, 60):
        drain(forwarder := small_centre.forwarder(duty=f"{mail_server.url}&cc=nobody@roads.example"))
        forwarder.close()
    assert [recipients for recipients, _ in mail_server.mails] == [["duty@roads.example"]] * 2
    assert small_centre.db.run("SELECT receiver, problem FROM outbox ORDER BY id") == [
        ("duty #2", "answers 450"),
        ("duty #2", None),
    ]


def test_a_backlog_arrives_whole_and_in_order_in_few_messages(small_centre, mail_server, chat):
    small_centre.send("events", *(event(seq) for seq in range(1, 501)))
    drain(small_centre.forwarder(PAGE, duty=mail_server.url, slack=SLACK))
    for texts in (
        [mail.get_content() for _, mail in mail_server.mails],
        [body["attachments"][0]["text"] for body in chat.taken],
    ):
        assert re.findall(r"Event (\d+)", "".join(texts)) == [str(seq) for seq in range(1, 501)]
        assert len(texts) < 30
    assert re.fullmatch(r"Critical: \d+ alerts from s", mail_server.mails[0][1]["Subject"])


def test_a_post_that_spoils_a_digest_is_the_only_one_given_up(small_centre, chat):
    small_centre.send("events", *(event(seq) for seq in range(1, 21)))
    chat.answer = lambda body: 400 if "Event 3." in json.dumps(body) else 200
    forwarder = small_centre.forwarder(slack=SLACK)
    for small_centre.second in range(0, 900, 60):
        drain(forwarder)
    assert small_centre.outbox("seq") == [(3,)]
    assert len(re.findall(r"Event \d+", json.dumps(chat.taken))) == 19


def test_slack_gets_its_own_body(small_centre, chat):
    small_centre.send("events", event(1))
    drain(small_centre.forwarder(PAGE, slack=SLACK))
    assert chat.requests == [("/hooks.slack.com/services/T0001/B0002/hunter2", None)]
    (attachment,) = chat.taken[0]["attachments"]
    assert attachment["title"] == "Critical: s, overstress at weld"
    assert attachment["text"] == f"{INSPECT}\n2026-12-25 12:00 UTC. Event 1.\n{PAGE}/stations/s"


def test_teams_gets_an_adaptive_card(small_centre, chat):
    small_centre.send("events", event(1))
    drain(small_centre.forwarder(PAGE, teams=TEAMS))
    assert chat.requests == [("/" + TEAMS.removeprefix("https://"), None)]
    (attachment,) = chat.taken[0]["attachments"]
    assert (chat.taken[0]["type"], attachment["contentType"], attachment["content"]["type"]) == (
        "message",
        "application/vnd.microsoft.card.adaptive",
        "AdaptiveCard",
    )
    assert [block["text"] for block in attachment["content"]["body"]] == [
        "Critical: s, overstress at weld",
        f"{INSPECT}\n\n2026-12-25 12:00 UTC. Event 1.\n\n[{PAGE}/stations/s]({PAGE}/stations/s)",
    ]


@pytest.mark.parametrize("address", [TEAMS, "https://hooks.slack.com/triggers/T1/2/hunter2"])
def test_a_flow_in_the_webhook_table_keeps_its_json(address, caplog):
    (recipient,) = recipients_of(FleetConfig(webhook={"url": address}), None)
    assert isinstance(recipient.sender, JsonWebhook)
    assert 'format = "message"' in caplog.text


@pytest.mark.parametrize("count", [1, 12], ids=["alone", "digest"])
@pytest.mark.parametrize("address", [SLACK, TEAMS, DISCORD], ids=["slack", "teams", "discord"])
def test_a_stations_text_is_no_markup_in_chat(small_centre, chat, address, count):
    events = (event(seq, subject=MARKUP, kind=MARKUP, text=MARKUP) for seq in range(1, count + 1))
    small_centre.send("events", *events, station="<!here> @here")
    drain(small_centre.forwarder(chat=address))
    sent = json.dumps(chat.taken, ensure_ascii=False)
    assert "everyone" in sent
    assert re.findall(r"[<>*`]|@\w|\]\(|//evil(?<!\u200b//evil)|www\.|_d_|&lt;|mention\"", sent) == []


def test_the_test_alert_reaches_each_receiver_and_reports_each(try_out, mail_server, chat, tmp_path, caplog):
    (tmp_path / "slack").write_text(f" {SLACK} \n")
    caplog.set_level("DEBUG")
    result = try_out(
        f"""webhook = {{url = "{TEAMS}", format = "message"}}
        receiver = [
            {{name = "slack", url_file = "slack", only_critical = true}},
            {{name = "mail", url = "{mail_server.url}"}},
            {{name = "program", url = "{chat.url}"}},
            {{name = "dead", url = "mailto://a:hunter2@{LOOPBACK}:{free_port()}?from=a@b.example"}},
        ]""",
        "--json",
    )
    assert {
        one["name"]: (one["delivered"], one["problem"]) for one in json.loads(result.stdout)["receivers"]
    } == {
        **dict.fromkeys(["webhook", "slack", "mail", "program"], (True, None)),
        "dead": (False, "cannot be reached (Connection refused)"),
    }
    assert (result.exit_code, len(chat.taken), mail_server.mails[0][1]["Subject"][:5]) == (1, 3, "Test:")
    assert "hunter2" not in caplog.text
    assert not (tmp_path / "fleet.db").exists()


@pytest.mark.parametrize(("status", "said"), [(200, "has taken"), (404, "answers 404"), (307, "answers 307")])
def test_a_chats_answer_is_reported_and_no_redirection_is_followed(try_out, chat, status, said):
    chat.answer = lambda _: status
    result = try_out(f'webhook.url = "{SLACK}"')
    assert (result.exit_code, said in result.stdout, len(chat.requests)) == (status != 200, True, 1)


@pytest.mark.filterwarnings("ignore:Session.login_data")
@pytest.mark.parametrize(
    ("is_trusted", "password", "said"),
    [(True, "hunter2", "has taken"), (True, "hunter23", "the password"), (False, "hunter2", "not trusted")],
)
def test_mail_goes_by_tls_to_a_server_that_is_trusted(
    try_out, tmp_path, monkeypatch, is_trusted, password, said
):
    authority, context = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert(LOOPBACK).configure_cert(context)
    (authority if is_trusted else trustme.CA()).cert_pem.write_to_path(tmp_path / "ca.pem")
    monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "ca.pem"))

    def check(*arguments):
        return AuthResult(success=arguments[-1].password == b"hunter2", handled=False)

    with MailServer(tls_context=context, require_starttls=True, authenticator=check) as server:
        monkeypatch.setenv("MAIL", server.url.replace("mailto://", f"mailtos://fleet:{password}@"))
        assert said in try_out('receiver = [{name = "mail", url_env = "MAIL"}]').stdout
    assert len(server.mails) == (said == "has taken")


@pytest.mark.parametrize(
    ("keys", "address", "cure"),
    [
        ("", "mailto://a:hunter2@mail.example?to=b@c.example", "mailtos://"),
        ("", "mailtos://a:hunter2@mail.example?mode=insecure", "tls = false"),
        ("", "mmost://chat.example/hunter2", "tls = false"),
        ("", "http://hooks.example/hunter2", "https address"),
        ("", "http://a:hunter2@alerts.example/api/v2/alerts", "https address"),
        ("", "https://roads.webhook.office.com/webhookb2/hunter2", "Workflows"),
        ("", "https://hooks.slack.com/services/hunter2", "Copy all of it"),
        ("", "pigeon://hunter2", "Apprise cannot use"),
        ("", "hunter2", "Apprise cannot use"),
        ("", "https://[hunter2", "whole address"),
        ("", "", "is unset, empty"),
        ('format = "json"', "slack://T1/B2/hunter2", "whole address"),
        ('token_env = "ADDRESS"', SLACK, "Remove the token"),
        ('url = "https://a.example/hunter2"', SLACK, "give one of"),
        ('url = ["https://a.example/hunter2"]', SLACK, "one text"),
        ('[[receiver]]\nname = "duty"\nurl_env = "ADDRESS"', SLACK, "give each its own"),
    ],
)
def test_a_bad_receiver_is_refused_with_its_cure(try_out, monkeypatch, keys, address, cure):
    monkeypatch.setattr("spanwatch.fleet.sending.trial._try", lambda _: pytest.fail("it would have sent"))
    monkeypatch.setenv("ADDRESS", address)
    result = try_out(f'[[receiver]]\nname = "duty"\nurl_env = "ADDRESS"\n{keys}')
    assert (result.exit_code, cure in result.stderr, "[[receiver]]" in result.stderr) == (2, True, True)


def test_a_test_without_a_receiver_says_so(try_out):
    assert "has no receiver" in try_out("").stderr
