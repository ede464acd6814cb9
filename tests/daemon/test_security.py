"""TLS and passwords, against a real Mosquitto."""

import gc
import socket
import subprocess
from contextlib import closing, contextmanager
from types import SimpleNamespace

import pytest
import trustme

from spanwatch.base.errors import InputError
from spanwatch.config import Broker, station
from spanwatch.config.text import parse
from spanwatch.demo.embedded_broker import LOOPBACK, free_port
from spanwatch.fleet.config import FleetConfig
from spanwatch.fleet.database import database_at
from spanwatch.mqtt.link import Link
from tests.brokers import Mosquitto, Peer, Service, program, wait_until
from tests.daemon.test_live import configure, frame
from tests.stations import write_config

SECRET = "correct hörse #1"
FILES = 'ca_file = "ca.pem"\ncert_file = "station.pem"\nkey_file = "station.key"\nusername = "station"'
FROM_FILE, FROM_ENV = 'password_file = "password"', 'password_env = "BROKER_PASSWORD"'


@contextmanager
def secured(folder, server_name=LOOPBACK):
    """A broker whose second listener wants a certificate. Its first serves the test's own client."""
    ca, stranger, port = trustme.CA(), trustme.CA(), free_port()
    for name, authority in (("ca", ca), ("stranger-ca", stranger)):
        authority.cert_pem.write_to_path(folder / f"{name}.pem")
    for name, authority in (("server", ca), ("station", ca), ("stranger", stranger)):
        issued = authority.issue_cert(server_name)
        issued.cert_chain_pems[0].write_to_path(folder / f"{name}.pem")
        issued.private_key_pem.write_to_path(folder / f"{name}.key")
    (folder / "password").write_bytes(f"\ufeff{SECRET}\r\n".encode())
    (folder / "users").write_text(f"station:{SECRET}\n")
    subprocess.run([program("mosquitto_passwd"), "-U", folder / "users"], check=True, capture_output=True)
    settings = (
        f"password_file {folder}/users\nlistener {port} {LOOPBACK}\ncafile {folder}/ca.pem\n"
        f"certfile {folder}/server.pem\nkeyfile {folder}/server.key\nrequire_certificate true\n"
    )
    with Mosquitto(folder, settings) as broker, Peer(broker.port) as peer:
        yield SimpleNamespace(port=port), peer


@pytest.mark.parametrize("protocol", ["5", "3.1.1"])
def test_both_brokers_are_reached_with_certificates_and_passwords(cli, tmp_path, protocol):
    with secured(tmp_path) as (tls, peer):
        keys = f'{FILES}\nprotocol = "{protocol}"'
        config = configure(
            tmp_path, tls, more=f"{keys}\n{FROM_FILE}\n[upstream]\nport = {tls.port}\n{keys}\n{FROM_ENV}"
        )
        with Service(config, BROKER_PASSWORD=SECRET) as service:
            peer.await_health("up")
            peer.publish(
                [*(frame(second, [0, 9] * 5) for second in range(500)), frame(500, [0, 9] * 200_000)]
            )
            peer.await_samples("S", 405_000)
    assert peer.health["reason"] == "stopped"
    assert SECRET not in service.log_path.read_text() + str([peer.state, peer.health])


@pytest.mark.parametrize(
    ("server_name", "keys", "complaint"),
    [
        (LOOPBACK, FILES.replace("ca.pem", "stranger-ca.pem"), "refused for its certificate"),
        ("another.example", FILES, "refused for its certificate (IP address mismatch"),
        (LOOPBACK, FILES.replace('ca_file = "ca.pem"', "tls = true"), "refused for its certificate"),
        (LOOPBACK, FILES.replace('"station.', '"stranger.'), "cert_file"),
        (LOOPBACK, FILES.replace('"station"', '"nobody"'), "check username and the password"),
    ],
    ids=["another CA", "another name", "the system's CAs", "a stranger's certificate", "another user"],
)
def test_a_wrong_certificate_or_user_is_refused(tmp_path, server_name, keys, complaint):
    with (
        secured(tmp_path, server_name) as (tls, peer),
        Service(configure(tmp_path, tls, more=f"{keys}\n{FROM_FILE}")) as service,
    ):
        service.await_log(complaint, 2)
    log = service.log_path.read_text()
    assert ("Connected" in log, SECRET in log, peer.health) == (False, False, {})


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (f'username = "u"\npassword = "{SECRET}"', "Use password_file"),
        (f'username = "u"\npassword_env = "{SECRET}"', "is unset"),
        (f'username = "u"\npassword_env = ["{SECRET}"]', "password_env"),
        (f'username = "u"\npassword_file = "{SECRET}"', "cannot be read"),
        (f'host = "u:{SECRET}@host:1883"', "as has the user"),
        (FROM_FILE, "needs its username"),
        ('ca_file = "station.toml"', "as PEM"),
        ('cert_file = "none.pem"', "cannot be used"),
        ('ca_file = "ca.pem"\ntls = false', "need TLS"),
    ],
)
def test_a_mistake_is_refused_at_the_start_without_showing_a_secret(cli, tmp_path, keys, message):
    for command in ("check", "run"):
        error = cli.error(command, write_config(tmp_path, more=f"[broker]\nport = {free_port()}\n{keys}"))
        assert message in error
        assert SECRET not in error


@pytest.mark.parametrize(
    ("keys", "port"),
    [
        ({"host": "broker.example", "username": "u"}, 8883),
        ({"host": "127.0.0.1.example", "username": "u"}, 8883),
        ({"host": "192.0.2.1", "username": "u", "password_env": "P"}, 8883),
        ({"host": "broker.example", "username": "u", "tls": False}, 1883),
        ({"host": "broker.example"}, 1883),
        *(({"host": host, "username": "u"}, 1883) for host in ("127.0.0.2", "::1", "LocalHost")),
    ],
)
def test_tls_is_the_default_for_a_user_of_another_computer(keys, port):
    assert (Broker(**keys).uses_tls, Broker(**keys).tcp_port) == (port == 8883, port)


@pytest.mark.filterwarnings("ignore:unclosed <ssl.SSLSocket")  # paho leaves it open if its handshake fails
@pytest.mark.parametrize("tls", [None, False])
def test_a_password_leaves_the_computer_unencrypted_only_if_tls_is_waived(monkeypatch, caplog, tls):
    monkeypatch.setattr(station, "is_loopback", lambda _: False)  # so that this computer stands for another
    monkeypatch.setenv("P", SECRET)
    with socket.create_server((LOOPBACK, 0)) as server:
        broker = Broker(port=server.getsockname()[1], username="u", password_env="P", tls=tls)
        with closing(Link("sensor", broker, "test", lambda _: None)) as link:
            link.poll()
            with server.accept()[0] as connection:
                assert (SECRET.encode() in connection.recv(2**16)) == (tls is False)
            wait_until(lambda: link.poll() or tls is False or "tls = false" in caplog.text)
    caplog.clear()
    gc.collect()  # or the warning would come in another test


@pytest.mark.parametrize(
    ("keys", "is_refused"),
    [
        ('url = "http://alerts.example/"\ntoken_env = "T"', True),
        ('url = "HTTP://alerts.example/"\ntoken_file = "t"', True),
        ('url = "http://alerts.example/?key=hunter2"', True),
        ('url = "http://alerts.example/"\ntoken_env = "T"\ntls = false', False),
        ('url = "https://alerts.example/"\ntoken_env = "T"', False),
        ('url = "http://[::1]:80/"\ntoken_env = "T"', False),
        ('url = "http://alerts.example/hook"', False),
    ],
)
def test_a_webhooks_token_needs_https_on_another_computer(keys, is_refused):
    if is_refused:
        with pytest.raises(InputError, match=r"^f: \[webhook\]: its token .* Give an https address"):
            parse(FleetConfig, f"[webhook]\n{keys}", "f")
    else:
        assert parse(FleetConfig, f"[webhook]\n{keys}", "f").webhook


@pytest.mark.parametrize(
    ("address", "environment", "mode"),
    [
        ("u@db.example/d", {}, "require"),
        ("u@localhost,db.example/d", {}, "require"),
        ("/d", {"PGHOST": "db.example"}, "require"),
        ("u@db.example/d?sslmode=disable", {}, "disable"),
        ("u@db.example/d", {"PGSSLMODE": "verify-full"}, None),
        ("u@127.0.0.1/d", {}, None),
        ("/d?host=/run/postgresql", {}, None),
    ],
)
def test_postgresql_on_another_computer_is_reached_through_tls(monkeypatch, address, environment, mode):
    def connect(**settings):
        raise LookupError(settings.get("sslmode"))

    monkeypatch.setattr("psycopg.connect", connect)
    monkeypatch.setattr("os.environ", environment)
    with pytest.raises(LookupError) as asked:
        database_at(f"postgresql://{address}").run("SELECT 1")
    assert asked.value.args == (mode,)
