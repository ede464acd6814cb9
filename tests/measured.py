"""The measured logs, read by numpy alone, with a configuration for each."""

from dataclasses import dataclass

import numpy as np

MODULUS_MPA = 200000


@dataclass(frozen=True)
class Measured:
    pattern: str
    rate_hz: int
    unit: str
    columns: dict
    """Channel name: its column from 0."""
    delimiter: str | None
    header_rows: int
    by_number: bool = False

    def path(self, folder):
        (path,) = folder.glob(self.pattern)
        return path

    def raw(self, folder):
        return {
            name: np.loadtxt(
                self.path(folder), usecols=column, delimiter=self.delimiter, skiprows=self.header_rows
            )
            for name, column in self.columns.items()
        }

    def stress_mpa(self, folder):
        factor = MODULUS_MPA * (1e-6 if self.unit == "microstrain" else 1.0)
        return {name: values * factor for name, values in self.raw(folder).items()}

    def config(self, folder, station="", channel="", more=""):
        """Each channel has details on slopes 3, 5 and 11, without a cut-off."""
        text = f'[station]\nid = "test"\n{station}\n{more}\n'
        for name, column in self.columns.items():
            text += (
                f'[[channel]]\nname = "{name}"\nrate_hz = {self.rate_hz}\nunit = "{self.unit}"\n{channel}\n'
            )
            text += f"youngs_modulus_mpa = {MODULUS_MPA}\n" + (
                f"column = {column + 1}\n" if self.by_number else ""
            )
            for slope in (3, 5, 11):
                text += f'[[detail]]\nname = "{name}/{slope}"\nchannel = "{name}"\n'
                text += f"curve = {{range_mpa = 71, slopes = [{slope}]}}\n"
        path = folder / "station.toml"
        path.write_text(text)
        return path


TRUSS = Measured("india*/40km.txt", 250, "m/m", {f"S{n}": n - 16 for n in range(21, 41)}, "\t", 1)
LERELVA = Measured("lerelva*/*.txt", 1024, "m/m", {"middle": 1, "north": 2, "south": 3}, None, 2, True)
MUNICH_LOAD = Measured("munich*/UniBw*load*", 100, "microstrain", {"DMS_CN": 1}, ",", 1)
MUNICH_LOWERING = Measured("munich*/UniBw*lowering*", 100, "microstrain", {"DMS_CN": 1}, ",", 1)
ALL = {"truss": TRUSS, "lerelva": LERELVA, "munich-load": MUNICH_LOAD, "munich-lowering": MUNICH_LOWERING}
