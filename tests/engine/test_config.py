import pytest

from spanwatch import InputError
from spanwatch.config.text import parse_config
from spanwatch.station.stored import load_config
from tests.brokers import ROOT
from tests.stations import toml

SECOND = '[[channel]]\nname = "S"\nrate_hz = 1\nunit = "MPa"'


@pytest.mark.parametrize("path", sorted((ROOT / "config").glob("*.toml")), ids=lambda path: path.name)
def test_every_example_loads(path):
    config = load_config(path)
    assert config.details or config.condition.elements


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (toml(channel="gate_mp = 1"), "[[channel]] 'S', gate_mp: unknown key. Did you mean 'gate_mpa'?"),
        (toml().replace("rate_hz", "rate"), "[[channel]] 'S', rate: unknown key. Did you mean 'rate_hz'?"),
        (toml().replace("[[channel]]", "[[channels]]"), "channels: unknown key. Did you mean 'channel'?"),
        (toml(more="[upstream]\nhots = 'a'"), "[upstream], hots: unknown key. Did you mean 'host'?"),
        (toml(curve="{range_mpa = 71, slope = 3}"), "curve, slope: unknown key. Did you mean 'slopes'?"),
        (toml(detail="uncertainty = {stres_cov = 0.1}"), "Did you mean 'stress_cov'?"),
        (toml(curve="{slopes = [3]}"), "[[detail]] 'D', curve, range_mpa: this is required"),
        (toml(curve="{range_mpa = 71, slopes = [3, 5]}"), "'D': curve: give one more entry in slopes"),
        (toml(curve='"aashto-lrfd/F"'), "aashto-lrfd/ and one of A, B"),
        (toml().replace("[[detail]]", "[detail]"), "write [[detail]], with double brackets"),
        (toml().replace('channel = "S"', 'channel = "s"'), "Did you mean 'S'?"),
        (toml(rate_hz='"250"'), "rate_hz: it must be a valid number, not '250'. Leave out the quotes."),
        (toml(rate_hz="nan"), "rate_hz"),
        (toml(rate_hz="true"), "rate_hz"),
        (toml(unit="ue"), "'m/m', 'microstrain', 'MPa' or 'degC'"),
        (toml(unit="m/m"), "needs youngs_modulus_mpa"),
        (toml(unit="m/m", channel="youngs_modulus_mpa = 210"), "Write 200 GPa as 200000"),
        (toml(unit="degC"), "no strain or stress channel is named 'S'"),
        (toml(channel="lowpass_hz = 5"), "half of rate_hz (5)"),
        (toml(channel="column = 0"), "column: it must be greater than or equal to 1"),
        (toml(channel="scale = 0"), "a scale of 0"),
        (toml(channel='temperature_channel = "S"\ntemperature_mpa_per_degc = 2'), "no channel in degC"),
        (toml(station="future_growth = 3"), "Write 3 % as 0.03"),
        (toml(station='recording = "sample"'), "repeats_per_day"),
        (toml(station='timezone = "Europe/Olso"'), "Did you mean 'Europe/Oslo'?"),
        (toml(station='opened = "01/05/1998"'), "opened: write it year first"),
        (toml(station="opened = 1998"), "opened: write it year first"),
        (toml().replace('"test"', '"a/#"'), "MQTT topics"),
        (toml(more='[broker]\nhost = "localhost:1883"'), "the port has its own key"),
        (toml(more=SECOND), "two [[channel]] tables are named 'S'"),
        (toml(channel="gate_mpa = 1,5"), "line 10"),
    ],
)
def test_a_mistake_gets_one_line_with_its_place_and_cure(text, message):
    with pytest.raises(InputError) as error:
        parse_config(text, "my.toml")
    (line,) = str(error.value).splitlines()
    assert line.startswith("my.toml: ")
    assert message in line


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_file_saved_on_windows_is_the_same_configuration(tmp_path, encoding):
    text = toml().replace('"D"', '"Träger"')
    (tmp_path / "a.toml").write_text(text, encoding=encoding, newline="\r\n")
    assert load_config(tmp_path / "a.toml") == parse_config(text, "")


def test_the_database_lies_beside_the_configuration(tmp_path):
    assert parse_config(toml(), "").database_path(tmp_path / "a.toml") == tmp_path / "test.db"


@pytest.mark.parametrize("part", ["a.", "1 . ", '"a,=#".', "'\"'.", '"\\"".'])
@pytest.mark.parametrize("line", ["%sb = 1", "[%sb]", "[[%sb]]", "x = { %sb = 1 }"])
def test_a_key_of_thousands_of_parts_is_refused_before_it_is_parsed(monkeypatch, part, line):
    monkeypatch.delattr("tomllib.loads")
    with pytest.raises(InputError, match=r"my.toml, line 4: a key has more than 16 dots"):
        parse_config('# "\nx = """\n\\""""\n' + line % (part * 30_000), "my.toml")


def test_dots_in_text_comments_and_numbers_are_no_key():
    dots = "a." * 40
    text = toml(f"database = '''{dots}'''  # {dots}", more=f"[log]\nno_values = {[0.5] * 40}")
    assert parse_config(text.replace('"D"', f'"\\"{dots}"'), "").details[0].name == f'"{dots}'


def test_a_number_of_thousands_of_digits_is_refused():
    with pytest.raises(InputError, match=r"my.toml: not valid TOML"):
        parse_config(toml(f"max_gap_s = 0x{'f' * 5000}"), "my.toml")
