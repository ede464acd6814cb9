"""The checks that the tests of pages rely on can fail."""

from tests.browser import DESKTOP, PHONE, overflowing


def test_a_bad_page_is_found_out(visit, tmp_path):
    (tmp_path / "other.css").write_text("")
    (path := tmp_path / "page.html").write_text(
        '<!doctype html><link rel="stylesheet" href="other.css"><p style="width: 600px">wide</p>'
        '<div style="overflow-x: auto"><p style="width: 2000px">scrolls</p></div>'
        "<script>alert(1); console.error('oh'); missing()</script>"
    )
    assert overflowing(visit(path, DESKTOP)) == []
    assert "wide</p>" in overflowing(visit(path, PHONE))[-1]
    assert {fault.split()[0] for fault in visit.faults} == {"asked", "logged", "opened", "threw"}
    visit.faults.clear()
