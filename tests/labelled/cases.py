"""Simulated real events and faults, laid over the measured logs of three gauges each."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache

import numpy as np
from scipy import signal

from tests import measured

LIMIT_MPA = 120
SENTVID_MPA_PER_VOLT = 60  # it has no known scale
LOGS = "Šentvid", "truss", "Lerelva"


@cache
def _measured(folder, log):
    """A log's rate, and its crossings with a row for each of three gauges."""
    if log == "Šentvid":
        paths = sorted(folder.glob("sentvid*/2014*.csv"))
        volts = (np.loadtxt(path, delimiter=",", skiprows=1, usecols=(4, 5, 3)).T for path in paths)
        return 512, [SENTVID_MPA_PER_VOLT * one for one in volts]
    record, names = {
        "truss": (measured.TRUSS, ("S25", "S26", "S24")),
        "Lerelva": (measured.LERELVA, ("middle", "north", "south")),
    }[log]
    stress = record.stress_mpa(folder)
    return record.rate_hz, [np.array([stress[name] for name in names])]


@cache
def crossings(folder, log, rate_hz):
    """Those crossings at another rate, each from zero to zero."""
    own_hz, found = _measured(folder, log)
    ratio, resampled = Fraction(rate_hz, own_hz), []
    for one in found:
        ends = np.linspace(one[:, :20].mean(axis=1), one[:, -20:].mean(axis=1), one.shape[1]).T
        resampled.append(signal.resample_poly(one - ends, ratio.numerator, ratio.denominator, axis=1))
    return resampled


@dataclass
class Case:
    """The first gauge's true stress and what all three send. Events begin at `at_s`."""

    rng: np.random.Generator
    rate_hz: int
    noise_mpa: float
    crossings: list
    at_s: float = 0.0
    true: np.ndarray = field(default_factory=lambda: np.empty((3, 0)))
    error: np.ndarray = field(default_factory=lambda: np.empty(0))
    """What a fault adds to the first gauge."""
    is_alone: bool = False

    def drive(self, seconds=1200, closed_s=0):
        """Lay down the traffic, which stops from `at_s` for `closed_s`. Returns the seconds from `at_s`."""
        rng, rate_hz = self.rng, self.rate_hz
        self.at_s, samples = rng.uniform(200, 300), round(seconds * rate_hz)
        self.true = rng.normal(0, self.noise_mpa, (3, samples)) + rng.uniform(-300, 300, (3, 1))
        self.error, start = np.zeros(samples), round(rng.uniform(5, 20) * rate_hz)
        while start + (one := self.crossings[rng.integers(len(self.crossings))]).shape[1] < samples:
            if not self.at_s - 40 * bool(closed_s) < start / rate_hz < self.at_s + closed_s:
                self.true[:, start : start + one.shape[1]] += rng.uniform(0.6, 1.1) * one
            start += one.shape[1] + round(rng.exponential(15) * rate_hz)
        return np.arange(samples) / rate_hz - self.at_s

    @property
    def load_sign(self):
        stress = np.concatenate([one[0] for one in self.crossings])
        return np.sign(stress[np.abs(stress).argmax()])

    def size(self, low, high):
        return self.rng.choice([-1, 1]) * self.rng.uniform(low, high)

    def shared(self, stress_mpa):
        """Add a real stress, of which the neighbours see a part."""
        self.true += np.outer([1, self.rng.uniform(0.3, 0.9), self.rng.uniform(0.2, 0.7)], stress_mpa)

    def place(self, at_s):
        return round((self.at_s + at_s) * self.rate_hz)


def _pulse(case, seconds, length_s):
    """One of three smooth shapes, from 0 to `length_s`."""
    inside = np.clip(1 - np.abs(2 * seconds / length_s - 1), 0, None)
    shapes = (1 - (1 - inside) ** 2) ** 2, np.sin(np.pi / 2 * inside), np.sin(np.pi / 2 * inside) ** 2
    return shapes[case.rng.integers(3)]


def _ringing(case, seconds):
    """A mode of 2 to 9 Hz with 1 to 5 % of damping: its decay, and its phase."""
    after, omega = np.clip(seconds, 0, None), 2 * np.pi * case.rng.uniform(2, min(9, case.rate_hz / 4))
    return np.exp(-case.rng.uniform(0.01, 0.05) * omega * after), omega * after


def overload(case):
    case.drive()
    one = max(case.crossings, key=lambda one: np.abs(one[0]).max())
    factor = case.rng.uniform(190, 350) / np.abs(one[0]).max()
    case.true[:, case.place(0) : case.place(0) + one.shape[1]] += factor * one


def axle_pulses(case):
    """Four to six samples wide, on a deck whose neighbours do not see them. One truck is an overload."""
    seconds, rng = case.drive(), case.rng
    width_s, sign = rng.choice([4, 4, 5, 6]) / case.rate_hz, case.load_sign
    for number, at_s in enumerate(np.arange(-180, 880, 20) + rng.uniform(0, 10, 53)):
        near, mpa = slice(case.place(at_s - 1), case.place(at_s + 5)), rng.uniform(30, 85)
        for behind_s in np.cumsum(np.maximum([0, 0.19, 0.33, 0.06], 1.2 * width_s)):
            axle_mpa = (200 if number == 30 else mpa) * rng.uniform(0.8, 1)
            case.true[0, near] += sign * axle_mpa * _pulse(case, seconds[near] - at_s - behind_s, width_s)


def impact(case):
    decay, phase = _ringing(case, case.drive())
    case.shared(case.size(200, 350) * decay * np.sin(phase))


def ringing_fracture(case):
    seconds, rng = case.drive(), case.rng
    decay, phase = _ringing(case, seconds)
    swing = rng.choice([rng.uniform(0.08, 0.3) * np.sin(phase), -rng.uniform(0.5, 1) * np.cos(phase)])
    step = case.size(130, 280) * (seconds >= 0) * (1 + decay * swing)
    case.true += np.outer([1, -rng.uniform(0.3, 1), rng.uniform(-0.2, 0.2)], step)
    case.is_alone = rng.random() < 0.5


def silent_fracture(case):
    """It takes one to three samples, and does not ring."""
    step = case.size(130, 280) * np.clip(case.drive() * case.rate_hz / case.rng.choice([0.01, 1, 2]), 0, 1)
    case.true += np.outer([1, -case.rng.uniform(0.5, 1), 0], step)
    case.is_alone = case.rng.random() < 0.5


def jam(case):
    """It builds up over 8 to 30 minutes. In half of the cases, another lane goes on flowing."""
    rng = case.rng
    ends_s = np.cumsum([0, rng.uniform(480, 1800), rng.uniform(60, 600), rng.uniform(200, 900)])
    seconds = case.drive(ends_s[-1] + 900, closed_s=ends_s[-1] * rng.integers(2))
    case.shared(case.load_sign * rng.uniform(140, 200) * np.interp(seconds, ends_s, [0, 1, 1, 0]))
    case.is_alone = rng.random() < 0.5


def gap_under_a_truck(case):
    """An overload follows two minutes later."""
    seconds, rng = case.drive(closed_s=140), case.rng
    truck, heavy = _pulse(case, seconds, 8), _pulse(case, seconds - 120, 5)
    case.shared(case.load_sign * (rng.uniform(50, 100) * truck + rng.uniform(130, 160) * heavy))
    case.error[case.place(rng.uniform(-3, 1.5)) : case.place(rng.uniform(3, 5))] = np.nan


def spikes(case):
    case.drive()
    for at_s in case.rng.uniform(0, 800, 10):
        case.error[case.place(at_s) :][: case.rng.integers(1, 3)] = case.size(80, 900)


def dropouts(case):
    """One of up to four minutes, and three of up to 8 s."""
    rng = case.rng
    case.drive()
    for at_s, length_s in zip(
        [0, 400, 550, 700], [rng.uniform(10, 240), *rng.uniform(0.1, 8, 3)], strict=True
    ):
        case.error[case.place(at_s) : case.place(at_s + length_s)] = case.size(100, 900)


def hopping(case):
    """A third of the samples of five minutes are at one of a few levels, in runs of up to 1, 3 or 10."""
    rng = case.rng
    case.drive()
    levels = case.true[0, 0] + rng.uniform(130, 250) * rng.permutation([-2, -1, 1, 2])[: rng.integers(2, 5)]
    start, end = case.place(0), case.place(300)
    runs = rng.integers(1, rng.choice([1, 3, 10]) + 1, end - start)
    wrong = np.repeat(np.where(rng.random(len(runs)) < 1 / 3, rng.choice(levels, len(runs)), np.nan), runs)
    case.error[start:end] = np.nan_to_num(wrong[: end - start] - case.true[0, start:end])


def _surge(case, order, sign, corners=(6, 20)):
    seconds, rng = case.drive(), case.rng
    corner_hz = min(case.rate_hz / rng.uniform(*corners), 30)
    design = [signal.butter, signal.bessel][rng.integers(2)]
    times_s, shape = signal.impulse(design(order, 1, analog=True), T=np.linspace(0, 30, 3000))
    shape = np.interp(2 * np.pi * corner_hz * seconds, times_s, shape, left=0, right=0)
    case.error += sign * rng.uniform(200, 500) * shape / shape.max()


def surge(case):
    """Through a Butterworth or Bessel filter of order 1, 2 or 4."""
    _surge(case, case.rng.choice([1, 2, 4]), case.size(1, 1))


def lone_surge(case):
    """Through one of order 1 or 2 that is slow enough to leave a tail, on a gauge without neighbours."""
    _surge(case, case.rng.choice([1, 2]), case.size(1, 1), (12, 30))
    case.is_alone = True


def _creep(case, sign):
    """It takes 3 to 15 minutes, and comes back in part or not at all."""
    rng = case.rng
    ends_s = np.cumsum([0, rng.uniform(180, 900), rng.uniform(60, 300), rng.uniform(200, 600)])
    shape = np.interp(case.drive(ends_s[-1] + 1200), ends_s, [0, 1, 1, rng.choice([1, rng.random()])])
    case.error += sign * rng.uniform(80, 250) * shape


def creep(case):
    _creep(case, case.rng.choice([-1, 1]))


def lone_creep(case):
    """Against the sign of the loads, on a gauge without neighbours."""
    _creep(case, -case.load_sign)
    case.is_alone = True


def even_surge(case):
    """Through a filter of order 4, with the sign of the loads, on a gauge without neighbours."""
    _surge(case, 4, case.load_sign)
    case.is_alone = True


def creep_like_a_load(case):
    _creep(case, case.load_sign)
    case.is_alone = True


def sound(case):
    """Nothing but traffic, and the steepest part of a daily swing of 100 to 200 MPa."""
    case.shared(case.size(50, 100) * np.sin(2 * np.pi * case.drive(3600) / 86400))


EVENTS = {
    "Overload": overload,
    "Axle pulses, 4 to 6 samples wide": axle_pulses,
    "Impact": impact,
    "Fracture with ringing": ringing_fracture,
    "Fracture without ringing": silent_fracture,
    "Jam": jam,
    "Overload after a gap under a truck": gap_under_a_truck,
}
FAULTS = {
    "Spikes": spikes,
    "Dropouts": dropouts,
    "Hopping among levels": hopping,
    "Filtered surge": surge,
    "Surge with a tail, lone gauge": lone_surge,
    "Creep": creep,
    "Creep against the loads, lone gauge": lone_creep,
}
LIKE_LOADS = {
    "Even surge with the loads, lone gauge": even_surge,
    "Creep with the loads, lone gauge": creep_like_a_load,
}
"""The faults that a lone gauge cannot tell from loads, and so counts."""
