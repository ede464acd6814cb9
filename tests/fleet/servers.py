"""Real servers and a webhook's receiver, all on loopback."""

import itertools
import json
import os
import pwd
import shutil
import signal
import socket
import subprocess
import tempfile
from contextlib import closing, suppress
from email import message_from_bytes, policy
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from threading import Thread
from urllib.parse import urlsplit

import psycopg
from aiosmtpd.controller import Controller

from spanwatch.demo.embedded_broker import LOOPBACK, free_port
from tests.brokers import ROOT, program, wait_until

_ELSEWHERE = ["usr/lib/postgresql/*/bin", "usr/pgsql-*/bin", "opt/homebrew/opt/postgresql*/bin"]


class Postgres:
    def __init__(self, durable=False):
        folders = [os.environ["PATH"], ROOT / ".tools/postgres/bin"]
        folders += [folder for pattern in _ELSEWHERE for folder in Path("/").glob(pattern)]
        initdb = shutil.which("initdb", path=":".join(map(str, folders)))
        assert initdb, "no PostgreSQL was found: run `make test`"
        self.port = free_port()
        self._programs = Path(initdb).resolve().parent
        self._durable = durable
        self._numbers = itertools.count()

    def __enter__(self):
        self._folder = Path(tempfile.mkdtemp(prefix="spanwatch-postgres-"))
        self._as_owner = {"cwd": self._folder}
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root
            nobody = pwd.getpwnam("nobody")
            os.chown(self._folder, nobody.pw_uid, nobody.pw_gid)
            self._as_owner |= {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
        options = ["--username=test", "--auth=trust", "--encoding=UTF8", "--locale=C", "--no-sync"]
        command = [self._programs / "initdb", *options, "data"]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL, **self._as_owner)
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self._folder)

    def start(self):
        options = ["-D", "data", "-h", LOOPBACK, "-p", str(self.port), "-k", ""]
        command = [self._programs / "postgres", *options, *([] if self._durable else ["-F"])]
        with (self._folder / "log").open("a") as log:
            self._process = subprocess.Popen(command, stderr=log, **self._as_owner)
        wait_until(self._is_ready)

    def stop(self):
        self._process.send_signal(signal.SIGINT)
        self._process.wait()

    def new_fleet(self):
        """The address of an empty schema, which is quicker to make than a database."""
        name = f"fleet_{next(self._numbers)}"
        with psycopg.connect(self._url, autocommit=True) as connection:
            connection.execute(f"CREATE SCHEMA {name}")
        return f"{self._url}?options=-csearch_path%3D{name}"

    def run(self, *statements, database="postgres"):
        """As the superuser."""
        with psycopg.connect(self._url, dbname=database, autocommit=True) as connection:
            for statement in statements:
                connection.execute(statement)

    @property
    def _url(self):
        return f"postgresql://test@{LOOPBACK}:{self.port}/postgres"

    def _is_ready(self):
        assert self._process.poll() is None, (self._folder / "log").read_text()
        try:
            psycopg.connect(self._url).close()
        except psycopg.OperationalError:
            return False
        return True


class Program:
    """A server that runs while the context lasts, and listens on `port`."""

    def __init__(self, port, log_path, *command):
        self.port, self._log_path, self._command = port, log_path, command

    def __enter__(self):
        with self._log_path.open("a") as log:
            self._process = subprocess.Popen(self._command, stdout=log, stderr=log)
        wait_until(self._is_listening)
        return self

    def __exit__(self, *_):
        self._process.kill()
        self._process.wait()

    def _is_listening(self):
        assert self._process.poll() is None, self._log_path.read_text()
        with socket.socket() as probe:
            return probe.connect_ex((LOOPBACK, self.port)) == 0


def alertmanager(folder, receiver):
    """An Alertmanager that tells the receiver of each alert at once."""
    route = {"receiver": "duty", "group_by": ["..."], "group_wait": "0s", "group_interval": "100ms"}
    receivers = [{"name": "duty", "webhook_configs": [{"url": receiver.url}]}]
    (folder / "alertmanager.yml").write_text(json.dumps({"route": route, "receivers": receivers}))
    return Program(
        port := free_port(),
        folder / "alertmanager.log",
        shutil.which("alertmanager") or program("prometheus-alertmanager"),
        f"--config.file={folder}/alertmanager.yml",
        f"--storage.path={folder}/alertmanager",
        f"--web.listen-address={LOOPBACK}:{port}",
        "--cluster.listen-address=",
    )


def pgbouncer(folder, postgres, database):
    """A pool of one session in transaction mode, so that each client gets what the last has left."""
    settings = {
        "listen_addr": LOOPBACK,
        "listen_port": (port := free_port()),
        "unix_socket_dir": "",
        "auth_type": "any",
        "pool_mode": "transaction",
        "default_pool_size": 1,
    } | ({"user": "nobody"} if os.geteuid() == 0 else {})
    lines = ["[databases]", f"{database} = host={LOOPBACK} port={postgres.port} user=test", "[pgbouncer]"]
    lines += [f"{key} = {value}" for key, value in settings.items()]
    (folder / "pgbouncer.ini").write_text("\n".join(lines) + "\n")
    return Program(port, folder / "pgbouncer.log", program("pgbouncer"), folder / "pgbouncer.ini")


class MailServer(Controller):
    """An SMTP server. It refuses any recipient called nobody, and keeps each mail with its recipients."""

    def __init__(self, **settings):
        super().__init__(
            self, LOOPBACK, free_port(), server_hostname="localhost", ready_timeout=60, **settings
        )
        self.url = f"mailto://{LOOPBACK}:{self.port}?from=fleet@roads.example&to=duty@roads.example"
        self.mails = []

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()

    async def handle_DATA(self, _, __, envelope):  # noqa: N802
        if any(to.startswith("nobody@") for to in envelope.rcpt_tos):
            return "450 Not now"
        self.mails.append((envelope.rcpt_tos, message_from_bytes(envelope.content, policy=policy.default)))
        return "250 OK"


class Receiver(HTTPServer):
    """`answer` gives the status for a body. Those that got a 2xx are in `taken`."""

    def __init__(self):
        super().__init__((LOOPBACK, 0), _Handler)
        self.url = f"http://{LOOPBACK}:{self.server_port}/hook?key=secret"
        self.answer = lambda body: 204
        self.headers = {"Location": "/elsewhere"}
        self.requests, self.taken = [], []

    def __enter__(self):
        Thread(target=self.serve_forever, args=[0.01]).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        status = self.server.answer(body)
        self.server.requests.append((self.path, self.headers["Authorization"]))
        self.server.taken += [body] if status < 300 else []
        self.send_response(status)
        for name, value in self.server.headers.items():
            self.send_header(name, value)
        self.end_headers()
        with suppress(ConnectionError):  # the JSON webhook does not wait for it
            self.wfile.write(b"ok" if status == 200 else b"")  # as Slack answers

    def log_message(self, *_):
        pass


def get(url):
    """A JSON document from a collector on loopback, whatever its status, or else the text."""
    parts = urlsplit(url)
    with closing(HTTPConnection(parts.netloc, timeout=30)) as connection:
        connection.request("GET", parts.path)
        with connection.getresponse() as response:
            text = response.read().decode()
    return json.loads(text) if parts.path.startswith("/api/") else text
