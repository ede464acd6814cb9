"""The manual's recipes for a CA, under the strict check of Python 3.13."""

import gc
import ssl
import subprocess
from contextlib import closing

import pytest

from spanwatch.config import Broker
from spanwatch.demo.embedded_broker import LOOPBACK, free_port
from spanwatch.mqtt.link import Link
from tests.brokers import Mosquitto, wait_until
from tests.test_docs import blocks

pytestmark = pytest.mark.slow

NEW, MEND = blocks("docs/brokers.md", "sh")


@pytest.fixture(autouse=True)
def _as_strict_as_python_3_13(monkeypatch, caplog):
    def create(cafile, usual=ssl.create_default_context):
        context = usual(cafile=cafile)
        context.verify_flags |= ssl.VERIFY_X509_STRICT
        return context

    monkeypatch.setattr(ssl, "create_default_context", create)
    caplog.set_level("WARNING", "spanwatch")


def follow(recipe, folder):
    recipe = recipe.replace("DNS:broker.example", f"IP:{LOOPBACK}").replace("rsa:3072", "rsa:2048")
    subprocess.run(["sh", "-ec", recipe], cwd=folder, check=True, capture_output=True)


def connects(folder, caplog):
    port = free_port()
    listener = f"listener {port} {LOOPBACK}\ncertfile {folder}/central.crt\nkeyfile {folder}/central.key"
    link = Link("upstream", Broker(port=port, ca_file=str(folder / "ca.crt")), "test", lambda _: None)
    caplog.clear()
    with Mosquitto(folder, listener), closing(link):
        wait_until(lambda: link.poll() or caplog.text)
        return link.is_up


def test_a_new_ca_passes(tmp_path, caplog):
    follow(NEW, tmp_path)
    assert connects(tmp_path, caplog)


@pytest.mark.filterwarnings("ignore:unclosed <ssl.SSLSocket")  # paho leaves it open if its handshake fails
def test_a_ca_without_key_usage_is_refused_with_the_cure_and_can_be_mended(tmp_path, caplog):
    follow(NEW.replace("-addext keyUsage=critical,keyCertSign,cRLSign", ""), tmp_path)
    assert not connects(tmp_path, caplog)
    assert "a CA needs the key usage extension" in caplog.text
    follow(MEND, tmp_path)
    assert connects(tmp_path, caplog)
    gc.collect()  # or the warning would come in another test
