"""The result of `spanwatch check`, laid out for people."""

import textwrap
from typing import TYPE_CHECKING

from spanwatch.cli.layout import WIDTH, bullets, each_once, figure, paragraphs, percent, table

if TYPE_CHECKING:
    from spanwatch.commissioning.check import ConfigCheck


def of_check(check: "ConfigCheck") -> str:
    """What the configuration means or, if logs were examined, what they show of each gauge."""
    if check["gauges"]:
        return _of_gauges(check)
    return paragraphs(
        f"The configuration of station {check['station']} is valid.",
        table(
            ["Database", check["database"]],
            [
                ["Sensors", check["subscribes"]],
                ["Reports", check["publishes"]],
                ["Commands", f"{', '.join(check['commands']) or 'none'} from the centre"],
            ],
            2,
        ),
        textwrap.fill(check["history"], WIDTH),
        bullets("Channels", _named(check["channels"])),
        bullets("Loggers", check["loggers"]),
        bullets("Scale", [check["scale"]] if check["scale"] else []),
        bullets("Effects", _named(check["effects"])),
        bullets("Details", _named(check["details"])),
        bullets("Limit states", _named(check["limit_states"])),
        bullets("Condition", _named(check["condition"])),
        bullets("Notes", check["notes"]),
    )


def _named(texts: dict[str, str]) -> list[str]:
    return [f"{name}: {text}" for name, text in texts.items()]


def _of_gauges(check: "ConfigCheck") -> str:
    rows = [
        [
            name,
            one["sign"] or "-",
            f"{one['samples']:,}",
            f"{one['rejected_samples']:,}",
            *(figure(mpa, ".3g") for mpa in (one["noise_mpa"], one["gate_mpa"], one["range_mpa"])),
            percent(one["sampling_loss"] and round(one["sampling_loss"], 3)),
        ]
        for name, one in check["gauges"].items()
    ]
    heading = ["Gauge", "Under load", "Samples", "Rejected", "Noise MPa", "Gate", "Range", "Lost by sampling"]
    return paragraphs(
        f"The configuration of station {check['station']} is valid.",
        table(heading, rows, 2),
        bullets(
            "Findings",
            each_once((n, text) for n, one in check["gauges"].items() for text in one["findings"]),
        )
        or "No gauge is suspect.",
        bullets("Notes", check["notes"]),
    )
