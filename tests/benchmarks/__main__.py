"""`make bench`: each figure is a ratio to the fastest peer in the same run."""

import os
import platform
from importlib.metadata import version
from itertools import chain

from tests.benchmarks import counting, service

peers = ", ".join(f"{name} {version(name)}" for name in ("pylife", "typhoon-rainflow", "rfcnt", "paho-mqtt"))
print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores; {peers}")
for work, unit, target, rates in chain(counting.results(), service.results()):
    ours = rates.pop("spanwatch")
    ratio = ours / max(rates.values())
    print(f"\n{work}: {ratio:.2f}× (target {target}×, {'met' if ratio >= target else 'MISSED'})")
    for name, rate in [("spanwatch", ours), *sorted(rates.items(), key=lambda item: -item[1])]:
        print(f"  {rate:9,.1f} {unit}  {name}")
