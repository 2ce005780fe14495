import math
import re
from dataclasses import replace

import numpy as np
import pytest
from pypdf import PdfReader
from support import EXAMPLES, crowded_yaml, pdf_pages

from sunpath_plot import load_site, map_area, write_report
from sunpath_plot.results.amounts import rounded
from sunpath_plot.results.garden_text import hours_a_day

TERRACE, AFTER = EXAMPLES / "terrace.yaml", EXAMPLES / "terrace-after.yaml"


def test_planning_leads_with_before_after_and_the_rules_then_the_plans(run):
    result = run("assess", TERRACE, "--against", AFTER, "--json").json
    assert run("report", TERRACE, "--against", AFTER, "-o", "a.pdf").status == 0
    first, second, *_ = pdf_pages("a.pdf")
    before, after = result["rules"][1], result["against"]["rules"][1]
    assert f"{before['value']:.1f} % {after['value']:.1f} % {after['ratio']:.2f} Met" in first
    assert after["test"] in first and "no compliance is claimed" in first
    assert second.startswith("Where the shadows fall") and "21 Dec, 15:00" in second


def test_a_garden_leads_with_hours_and_the_map_and_has_no_tof(run):
    assert run("report", TERRACE, "--against", AFTER, "--purpose", "garden", "-o", "a.pdf").status == 0
    found = pdf_pages("a.pdf")
    assert "h of direct sun a day" in found[0] and "Best spot" in found[0]
    assert not re.search("TOF|TSRF", " ".join(found))


def test_a_comparison_shows_both_in_its_tiles(tmp_path):
    before, after = (load_site(EXAMPLES / f"{name}.yaml") for name in ("back-garden", "extension"))
    result = write_report(before, tmp_path / "a.pdf", against=after, brief=True).assessment
    first = pdf_pages(tmp_path / "a.pdf")[0]
    assert f"{result.year.beam_lost_percent:.1f} → {result.against.year.beam_lost_percent:.1f} %" in first
    assert "After the change, shade takes" in first
    assert "Figures are for a level collector" in first


@pytest.mark.parametrize("purpose", ["solar", "garden", "planning"])
def test_a_brief_is_two_pages_however_much_there_is(tmp_path, load, purpose):
    site = load(f"report: {{notes: {'Word ' * 400}}}\nrules: [tno, nsw]\n{crowded_yaml(30)}")
    shares = []
    written = write_report(
        site, tmp_path / "a.pdf", purpose=purpose, brief=True, uncertainty=False, progress=shares.append
    )
    assert len(pdf_pages(tmp_path / "a.pdf")) == 2 and written.assessment.year.beam_lost_range_percent is None
    assert shares == sorted(shares) and shares[-1] == 1


def test_the_reader_gets_the_warnings_that_bear_on_the_result_and_no_yaml(tmp_path, load):
    site = load("""
        latitude: 40
        collector: {performance_ratio: 0.7}
        obstructions: [{name: Wall, azimuth: [200, 160], altitude: 9}]
    """)
    assert len(write_report(site, tmp_path / "a.pdf").warnings) == 2
    text = " ".join(pdf_pages(tmp_path / "a.pdf"))
    assert "Wall is 320° wide" in text and "From 200° to 160°; top 9°" in text
    assert not re.search(r"performance_ratio|site\.yaml|azimuth:", text)


BEDS = """
    latitude: 51.5
    report: {purpose: garden}
    obstructions:
      - {name: Fence, footprint: [[-7, -9], [7, -9], [7, -8.9], [-7, -8.9]], height: 1.8}
      - {name: Apple, kind: tree, position: [3, -2], radius: 2.2, height: 6, base_height: 2, shape: round}
    areas:
      - {name: Fence bed, corners: [[-6, -8.6], [0, -8.6], [0, -7.2], [-6, -7.2]], spacing: 0.4}
      - {name: Apple bed, corners: [[1, -3], [6, -3], [6, 0], [1, 0]], spacing: 0.4}
"""


def test_a_gardens_first_page_gives_each_bed_and_no_average(tmp_path, load):
    result = write_report(load(BEDS), tmp_path / "a.pdf").assessment
    first, *rest = pdf_pages(tmp_path / "a.pdf")
    for bed in result.areas:
        assert f"{bed.name} {hours_a_day(bed, range(4, 10)):.1f} h a day" in first
    assert f"{hours_a_day(result, range(4, 10)):.1f} h" not in first
    assert " ".join(rest).count("Azimuth from true north") == 2


def test_the_best_spot_for_plants_is_not_under_a_crown(load):
    found = map_area(load(BEDS), metric="sun-hours", months=range(4, 10))
    sunniest = found.positions_m[:2, np.nanargmax(found.values)]
    assert math.dist(sunniest, (3, -2)) < 2.2 < math.dist(found.best.position_m[:2], (3, -2))


@pytest.mark.parametrize("brief", [False, True])
def test_page_one_prices_each_tree_and_its_trims(tmp_path, brief):
    site = load_site(EXAMPLES / "garden.yaml")
    write_report(site, tmp_path / "a.pdf", brief=brief, uncertainty=False)
    assert (
        "Oak 67 kWh (11 USD) 13 kWh (2 USD) 31 kWh (5 USD) 58 kWh (9 USD)" in pdf_pages(tmp_path / "a.pdf")[0]
    )


def test_each_points_chart_appears_once_and_a_trees_cost_is_the_same_throughout(tmp_path):
    site = replace(load_site(EXAMPLES / "roof.yaml"), areas=())
    maple = write_report(site, tmp_path / "a.pdf", uncertainty=False).assessment.obstructions[0]
    text, kwh = " ".join(pdf_pages(tmp_path / "a.pdf")), rounded(maple.yield_regained_kwh)
    assert text.count("Azimuth from true north") == len(site.points)
    assert f"Maple {kwh} kWh" in text and f"Maple {kwh} " in text


def test_a_felled_tree_is_not_shown_on_a_photo_afterwards(tmp_path, write):
    for name in ("carport.jpg", "carport-sky.png"):
        write((EXAMPLES / name).read_bytes(), name)
    text = (EXAMPLES / "carport.yaml").read_text(encoding="utf-8")
    site = load_site(write(text.replace("name: Lime tree", "name: Lime tree, proposed: removed")))
    write_report(site, tmp_path / "a.pdf", brief=True, uncertainty=False)
    before, _, after = pdf_pages(tmp_path / "a.pdf")[0].rpartition("As proposed")
    assert "The change +98 kWh" in before and "Lime tree" in before and "Lime tree" not in after
    assert not PdfReader(tmp_path / "a.pdf").pages[0].images


def test_a_difference_is_that_of_the_figures_as_they_are_shown(run):
    rows = re.findall(
        r"([\d.,]+) +([\d.,]+) +([+-][\d.,]+)\n",
        run("assess", TERRACE, "--against", AFTER, "--sky", "ashrae").out,
    )
    assert ("9.4", "19.6", "+10.2") in rows
    for before, after, difference in ([float(cell.replace(",", "")) for cell in row] for row in rows):
        assert after - before == pytest.approx(difference)


@pytest.mark.parametrize(
    ("place", "paper"),
    [
        ("latitude: 40, longitude: -105", "letter"),
        ("latitude: 43.7, longitude: -79.4, timezone: -5", "letter"),
        ("latitude: 14.6, longitude: 121", "letter"),
        ("latitude: -23.5, longitude: -46.6", "a4"),
        ("latitude: 51.5, longitude: -0.1, units: ft", "a4"),
        ("latitude: 40, units: ft", "letter"),
        ("latitude: -30, longitude: -130", "a4"),
    ],
)
def test_paper_follows_the_country(load, place, paper):
    assert load(f"{{{place}}}").usual_paper == paper


@pytest.mark.parametrize("command", [["report", "--brief"], ["sheet"], ["shadows", "--times", "12"]], ids=str)
def test_every_page_is_on_the_countrys_paper_unless_told(run, write, command):
    site = write("{latitude: 40, longitude: -105, obstructions: [{position: [0, -9], radius: 2, height: 7}]}")
    for more, short_side_pt in (([], 612), (["--paper", "a4"], 595)):
        assert run(*command, site, *more, "-o", "a.pdf").status == 0
        assert {round(min(page.mediabox[2:])) for page in PdfReader("a.pdf").pages} == {short_side_pt}


def test_the_details_are_for_the_face_that_has_the_panels(tmp_path):
    house = load_site(EXAMPLES / "house.yaml")
    write_report(replace(house, panels=house.panels[1:]), tmp_path / "a.pdf")
    text = " ".join(pdf_pages(tmp_path / "a.pdf"))
    assert "skyline at the centre of East face" in text and "Light on East face" in text


def test_page_one_says_what_the_change_is(tmp_path, load):
    site = load("""
        latitude: 40
        obstructions:
          - {name: Oak, kind: tree, azimuth: [150, 190], altitude: 40, proposed: {lower_by: 25 %}}
          - {name: Elm, azimuth: [200, 220], altitude: 30, proposed: removed}
          - {name: Barn, azimuth: [100, 130], altitude: 20, proposed: new}
          - {name: Shed, azimuth: [240, 260], altitude: 9}
    """)
    write_report(site, tmp_path / "a.pdf", uncertainty=False)
    first, *rest = pdf_pages(tmp_path / "a.pdf")
    assert "The change adds Barn, removes Elm and lowers Oak by 25 %." in first
    assert "lowered by 25 %" in " ".join(rest)
