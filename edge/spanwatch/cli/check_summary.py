"""The result of `spanwatch check`, laid out for people."""

import textwrap

from spanwatch.cli.layout import WIDTH, bullets, each_once, figure, paragraphs, percent, table
from spanwatch.engine.status import Document


def of_check(check: Document) -> str:
    if check["gauges"]:
        return _of_gauges(check)
    return paragraphs(
        f"The configuration of station {check['station']} is valid.",
        table(
            ["Database", check["database"]],
            [["Sensors", check["subscribes"]], ["Reports", check["publishes"]]],
            2,
        ),
        textwrap.fill(check["history"], WIDTH),
        bullets("Channels", [f"{name}: {text}" for name, text in check["channels"].items()]),
        bullets("Loggers", check["loggers"]),
        bullets("Scale", [check["scale"]] if check["scale"] else []),
        bullets("Effects", [f"{name}: {text}" for name, text in check["effects"].items()]),
        bullets("Details", [f"{name}: {text}" for name, text in check["details"].items()]),
        bullets("Limit states", [f"{name}: {text}" for name, text in check["limit_states"].items()]),
        bullets("Condition", [f"{name}: {text}" for name, text in check["condition"].items()]),
        bullets("Notes", check["notes"]),
    )


def _of_gauges(check: Document) -> str:
    rows = [
        [
            name,
            one["sign"] or "-",
            f"{one['samples']:,}",
            f"{one['rejected_samples']:,}",
            *(figure(one[key], ".3g") for key in ("noise_mpa", "gate_mpa", "range_mpa")),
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
