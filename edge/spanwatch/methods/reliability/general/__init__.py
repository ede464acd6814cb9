"""β for any limit state. Failure is g ≤ 0, and G(u) is g in independent standard normal variables u.

The counting service reads configurations with `variables`, `expression` and the two beams, so those load no
scipy.
"""

from typing import Literal

Method = Literal["auto", "form", "monte-carlo", "importance", "subset", "response-surface", "rbf", "mlp"]
