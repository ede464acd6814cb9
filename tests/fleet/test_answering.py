"""An operator answers an alert: Chromium, nginx, the collector, Mosquitto and the service, all real."""

import os
from contextlib import ExitStack
from types import SimpleNamespace

import pytest

from tests.brokers import Cable, Mosquitto, Peer, Service, wait_until
from tests.browser import DESKTOP, PHONE, overflowing
from tests.daemon.test_remote import carried_out, overload, station
from tests.fleet.proxy import PASSWORD, nginx
from tests.fleet.servers import get

TOKEN = "0123456789abcdef"
NOTE = 'No crack at the toe. <b>Ø 5 & "more"</b>'


@pytest.fixture
def network(tmp_path, visit):
    with ExitStack() as stack:
        central, cabinet = (stack.enter_context(Mosquitto(tmp_path)) for _ in range(2))
        cable, sensor = stack.enter_context(Cable(central.port)), stack.enter_context(Peer(cabinet.port))
        (tmp_path / "token").write_text(TOKEN)
        (tmp_path / "fleet.toml").write_text(
            f'web.port = 0\nbroker.port = {central.port}\n[operators]\nnames = ["düty"]\ntoken_file = "token"'
        )
        direct = stack.enter_context(Service(tmp_path / "fleet.toml", command="fleet")).page()
        url = stack.enter_context(nginx(tmp_path, direct, TOKEN, ["düty", "reader"]))
        detail = "overstress_mpa = 200\nstress_factor = 2"
        config = station(tmp_path, cabinet, port=cable.port, detail=detail, rate_hz=50)
        stack.enter_context(Service(config))

        def bridge():
            return get(f"{direct}api/stations/test")

        def sign_in(name, screen=DESKTOP):
            login = {"username": name, "password": PASSWORD}
            page = visit(url, screen, http_credentials=login, ignore_https_errors=True)
            page.set_default_timeout(90_000)
            return page

        wait_until(lambda: bridge().get("remote") and bridge()["link"] == "up")
        wait_until(lambda: get(f"{direct}api/fleet")["listening"])
        overload(sensor, rate_hz=50)
        wait_until(lambda: "overstress" in [alert["kind"] for alert in bridge()["alerts"]])
        yield SimpleNamespace(cable=cable, sensor=sensor, config=config, bridge=bridge, sign_in=sign_in)


def look(page, name):
    assert overflowing(page) == []
    if folder := os.environ.get("SPANWATCH_SCREENSHOTS"):
        page.screenshot(path=f"{folder}/{name}-{page.viewport_size['width']}.png", full_page=True)


@pytest.mark.parametrize(
    ("screen", "is_cut"), [(DESKTOP, False), (PHONE, True)], ids=["desktop", "phone-cut"]
)
def test_from_a_critical_alert_to_its_trace_its_acknowledgement_and_the_receipt(cli, network, screen, is_cut):
    page = network.sign_in("düty", screen)
    look(page, "overview")
    page.click("#alerts a:has-text('overstress')")
    assert page.locator("h1").inner_text() == "overstress · D Critical"
    page.click("text=Fetch the trace")
    assert "Its range is 300." in page.locator(".trace figcaption").inner_text()
    look(page, "trace")
    if is_cut:
        network.cable.state = "down"
        wait_until(lambda: network.bridge()["link"] == "down")
    page.click("a:text-is('Acknowledge')")
    page.fill("[name=note]", NOTE)
    look(page, "form")
    page.click("text=Send to the station")
    if is_cut:
        assert "Waiting for the station, which is away" in page.locator("#answer .receipt").inner_text()
        assert [entry["action"] for entry in carried_out(cli, network.config)] == ["trace"]
        look(page, "waiting")
        network.cable.state = "whole"
    page.wait_for_selector("#answer .badge:text-is('Done')")
    assert f"acknowledged by düty. {NOTE}" in page.locator("#answer .receipt").inner_text()
    look(page, "receipt")
    entry = carried_out(cli, network.config)[-1]
    assert (entry["action"], entry["user"], entry["note"]) == ("acknowledge", "düty", NOTE)
    wait_until(lambda: any(alert["acknowledged"] for alert in network.bridge()["alerts"]))
    page.click(".trail a")
    assert NOTE in page.locator("#alerts").inner_text()
    look(page, "station")


def test_an_operator_records_an_inspection_and_fetches_a_report_that_a_reader_opens(cli, network, visit):
    page = network.sign_in("düty", PHONE)
    page.click(".ranking .name")
    page.click("text=Record an inspection")
    page.fill("[name=date]", "2020-05-04")
    page.click("text=Send to the station")
    assert "rating: this is required" in page.locator(".banner").inner_text()
    look(page, "inspection")
    assert "status of 400" in visit.faults.pop()
    page.fill("[name=rating]", "2")
    page.click("text=Send to the station")
    page.wait_for_selector(".badge:text-is('Done')")
    records = cli.json("condition", "list", network.config)["records"]
    assert [(record["date"], record["rating"]) for record in records] == [("2020-05-04", 2)]
    page.click(".trail a")
    page.click("text=Fetch the report")
    page.wait_for_selector("text=Open the report")
    look(page, "command")

    page = network.sign_in("reader")
    page.click("#alerts a:has-text('overstress')")
    assert page.locator("main form, main .button").count() == 0
    page.click(".trail a")
    assert page.locator("main form").count() == 0
    page.click("text=Open the report of")
    assert page.title() == "Station report: test"
    assert page.locator("svg, img").count() > 3
    look(page, "report")
