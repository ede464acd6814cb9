"""A new log format is one file, like toy_format.py, and one line in `FORMATS`."""

import numpy as np
import pytest

from spanwatch.readers.samples import formats
from spanwatch.readers.samples.log_format import LogFormat
from tests.readers.test_reading import STRESS, assert_whole
from tests.readers.toy_format import TOY
from tests.stations import write_config


@pytest.fixture
def toy_log(tmp_path, monkeypatch):
    monkeypatch.setattr(formats, "FORMATS", [*formats.FORMATS, TOY])
    rows = "".join(f"{value:.4f}|{value / 2:.4f}\n" for value in STRESS)
    (tmp_path / "day.toy").write_text(f"TOYLOG 2026-03-14T23:59:40Z 10\nS|half\nMPa|MPa\n{rows}")
    return tmp_path / "day.toy"


def test_a_new_format_is_replayed_at_the_times_of_its_header(cli, tmp_path, toy_log):
    assert_whole(cli.json("replay", write_config(tmp_path), toy_log))


def test_a_configuration_is_drafted_from_a_new_format(cli, toy_log):
    draft = cli("init", toy_log).stdout
    assert "Toy logger" in draft
    assert "rate_hz = 10" in draft


def test_a_binary_format_is_found_wherever_it_stands_in_the_list(tmp_path, monkeypatch):
    opened = []
    binary = LogFormat(lambda file: file.first_bytes.startswith(b"TOY\0"), opened.append, is_binary=True)
    monkeypatch.setattr(formats, "FORMATS", [*formats.FORMATS, binary])
    (path := tmp_path / "day.bin").write_bytes(b"TOY\0" + np.arange(9.0).tobytes())
    formats.open_sheets(path, (), None)
    assert [file.path for file in opened] == [path]
    assert formats.is_binary(path)
