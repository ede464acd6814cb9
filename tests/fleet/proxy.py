"""A real nginx on loopback, with the configuration that the project ships."""

import socket
import subprocess
from contextlib import contextmanager

import trustme

from spanwatch.demo.embedded_broker import LOOPBACK, free_port
from tests.brokers import ROOT, program, wait_until

PASSWORD = "secret"


@contextmanager
def nginx(folder, page_url, token, names):
    """Gives the address at which these people can sign in to the page."""
    port = free_port()
    site = (ROOT / "deploy/fleet/nginx.conf").read_text().replace("/etc/nginx", str(folder))
    site = site.replace("listen 443", f"listen {LOOPBACK}:{port}")
    site = site.replace("http://127.0.0.1:8470", page_url.rstrip("/"))
    kinds = "client_body", "proxy", "fastcgi", "uwsgi", "scgi"
    places = "".join(f"{kind}_temp_path {folder}/{kind};" for kind in kinds)
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {folder}/nginx.pid; events {{}}\n"
        f"http {{ access_log off; {places}\n{site}}}"
    )
    (folder / "spanwatch-token.conf").write_text(f"proxy_set_header X-Spanwatch-Token {token};")
    (folder / "spanwatch.passwd").write_text("".join(f"{name}:{{PLAIN}}{PASSWORD}\n" for name in names))
    certificate = trustme.CA().issue_cert(LOOPBACK)
    certificate.cert_chain_pems[0].write_to_path(folder / "spanwatch.crt")
    certificate.private_key_pem.write_to_path(folder / "spanwatch.key")

    def is_listening():
        assert process.poll() is None
        with socket.socket() as probe:
            return probe.connect_ex((LOOPBACK, port)) == 0

    with subprocess.Popen([program("nginx"), "-e", "stderr", "-c", folder / "nginx.conf"]) as process:
        try:
            wait_until(is_listening)
            yield f"https://{LOOPBACK}:{port}/"
        finally:
            process.terminate()
