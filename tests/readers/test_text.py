"""A file's lines are those that Python reads, wherever its blocks end."""

import gzip

import numpy as np
import pytest

from spanwatch.readers.tables import text


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("ends", [["\n"], ["\r\n"], ["\r"], ["\n", "\r\n", "\r"]])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-le", "utf-16-be"])
def test_any_encoding_and_line_end_may_straddle_two_blocks(tmp_path, monkeypatch, encoding, ends, pack):
    monkeypatch.setattr(text, "_BLOCK_CHARACTERS", 23)
    rng, path = np.random.default_rng(0), tmp_path / "log.csv"
    lines = ["t,S", *("".join(rng.choice(list("1,.µ€"), rng.integers(1, 7))) for _ in range(300))]
    path.write_bytes(pack(("".join(line + rng.choice(ends) for line in lines) + "end\0\0").encode(encoding)))
    blocks = list(text.read_lines(path))
    numbered = [pair for block in blocks for pair in enumerate(block.texts, block.first_number)]
    assert numbered == list(enumerate([*lines, "end"], 1))
    assert [block for block in blocks if block.is_unfinished] == blocks[-1:]
