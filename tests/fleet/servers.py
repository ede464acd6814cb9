"""A real PostgreSQL and a webhook's receiver, both on loopback."""

import itertools
import json
import os
import pwd
import shutil
import signal
import subprocess
import tempfile
from contextlib import closing
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from threading import Thread
from urllib.parse import urlsplit

import psycopg

from spanwatch.demo.embedded_broker import LOOPBACK, free_port
from tests.brokers import ROOT, wait_until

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


class Receiver(HTTPServer):
    """`answer` gives the status for a body. Those that got a 2xx are in `taken`."""

    def __init__(self):
        super().__init__((LOOPBACK, 0), _Handler)
        self.url = f"http://{LOOPBACK}:{self.server_port}/hook?key=secret"
        self.answer = lambda body: 204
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
        self.send_header("Location", "/elsewhere")
        self.end_headers()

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
