import re

import pytest
from pypdf import PdfReader
from support import EXAMPLES, crowded_yaml

from sunpath_plot import load_site, write_report

TERRACE, AFTER = EXAMPLES / "terrace.yaml", EXAMPLES / "terrace-after.yaml"


def pages(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


def test_planning_leads_with_before_after_and_the_rules_then_the_plans(run):
    result = run("assess", TERRACE, "--against", AFTER, "--json").json
    assert run("report", TERRACE, "--against", AFTER, "-o", "a.pdf").status == 0
    first, second, *_ = pages("a.pdf")
    before, after = result["rules"][1], result["against"]["rules"][1]
    assert f"{before['value']:.1f} % {after['value']:.1f} % {after['ratio']:.2f} Met" in first
    assert after["test"] in first and "no compliance is claimed" in first
    assert second.startswith("Where the shadows fall") and "21 Dec, 15:00" in second


def test_a_garden_leads_with_hours_and_the_map_and_has_no_tof(run):
    assert run("report", TERRACE, "--against", AFTER, "--purpose", "garden", "-o", "a.pdf").status == 0
    found = pages("a.pdf")
    assert "h of direct sun a day" in found[0] and "Best spot" in found[0]
    assert not re.search("TOF|TSRF", " ".join(found))


def test_a_comparison_shows_both_in_its_tiles(tmp_path):
    before, after = (load_site(EXAMPLES / f"{name}.yaml") for name in ("back-garden", "extension"))
    result = write_report(before, tmp_path / "a.pdf", against=after, brief=True).assessment
    first = pages(tmp_path / "a.pdf")[0]
    assert f"{result.year.beam_lost_percent:.1f} → {result.against.year.beam_lost_percent:.1f} %" in first
    assert "After the change (With the extension), it takes" in first


@pytest.mark.parametrize("purpose", ["solar", "garden", "planning"])
def test_a_brief_is_two_pages_however_much_there_is(tmp_path, load, purpose):
    site = load(f"report: {{notes: {'Word ' * 400}}}\nrules: [tno, nsw]\n{crowded_yaml(30)}")
    shares = []
    written = write_report(
        site, tmp_path / "a.pdf", purpose=purpose, brief=True, uncertainty=False, progress=shares.append
    )
    assert len(pages(tmp_path / "a.pdf")) == 2 and written.assessment.year.beam_lost_range_percent is None
    assert shares == sorted(shares) and shares[-1] == 1


def test_the_reader_gets_the_warnings_that_bear_on_the_result_and_no_yaml(tmp_path, load):
    site = load("""
        latitude: 40
        collector: {performance_ratio: 0.7}
        obstructions: [{name: Wall, azimuth: [200, 160], altitude: 9}]
    """)
    assert len(write_report(site, tmp_path / "a.pdf").warnings) == 2
    text = " ".join(pages(tmp_path / "a.pdf"))
    assert "Wall is 320° wide" in text and "From 200° to 160°; top 9°" in text
    assert not re.search(r"performance_ratio|site\.yaml|azimuth:", text)
