import csv
import io
import re
import textwrap

import pytest
import yaml
from roofs import BED, CHIMNEY, HOUSE, OAK, SOUTH
from support import EXAMPLES, pdf_pages

import sunpath_plot as sp

EXAMPLE = EXAMPLES / "house.yaml"
SITE = {
    "latitude": 48,
    "longitude": 9,
    "sky": "ashrae",
    "obstructions": [HOUSE, CHIMNEY, OAK],
    "areas": [SOUTH | {"spacing": 0.5}, BED | {"spacing": 0.5}],
}


@pytest.mark.parametrize("units", ["m", "ft"])
def test_the_printed_positions_give_the_same_panels_again(run, write, units):
    size = {"size": [3, 5], "watts": 300, "margin": 0} if units == "ft" else {}
    site = SITE | {
        "units": units,
        "plan_heading": 25,
        "obstructions": [HOUSE],
        "panels": [{"area": "South", "count": 2} | size],
    }
    path = write(yaml.dump(site))
    printed, before = (
        run("panels", path, "-o", "roof.png").out,
        run("panels", path, "--json").json["panels"][0],
    )
    lines = printed[printed.index("    # South") : printed.index("Wrote")]
    site["panels"][0] |= yaml.safe_load(textwrap.dedent(lines))
    after = run("panels", write(yaml.dump(site)), "--json").json["panels"][0]
    for old, new in zip(before["each"], after["each"], strict=True):
        assert new["position"] == pytest.approx(old["position"], abs=0.001)


def test_csv_has_a_row_for_each_panel_and_area_picks_one(run):
    rows = list(csv.DictReader(io.StringIO(run("panels", EXAMPLE, "--csv").out)))
    assert [row["area"] for row in rows] == ["South face"] * 9 + ["East face"] * 4
    east = run("assess", EXAMPLE, "--area", "east face", "--json").json
    assert east["year"]["yield_kwh"] == pytest.approx(sum(float(row["yield_kwh"]) for row in rows[9:]))
    assert {cell["area"] for cell in run("map", EXAMPLE, "--area", "East face", "--json").json["cells"]} == {
        "East face"
    }
    assert "Did you mean East face" in run("shadows", EXAMPLE, "--area", "East").err
    assert "has no panels" in run("panels", EXAMPLES / "garden.yaml").err


def test_the_picture_labels_each_panel_with_its_yield_and_the_roof_fills_it():
    result = sp.assess(sp.load_site(EXAMPLE))
    chart = sp.panels_chart(result)
    texts = {text.get_text(): text.xy for text in chart.ax.texts}
    for panel in (panel for string in result.panels for panel in string.each):
        assert f"{panel.yield_kwh:.0f}" in texts
    assert any(re.fullmatch(r"Beech\ntakes\n\d+ kWh", text) for text in texts) and chart.warnings == ()
    assert chart.ax.get_xlim()[1] - chart.ax.get_xlim()[0] < 1.35 * 13


def test_the_report_has_the_layout_the_faces_and_the_months(run):
    assert (
        run("report", EXAMPLE, "-o", "full.pdf").status
        == run("report", EXAMPLE, "--brief", "-o", "brief.pdf").status
        == 0
    )
    first, second, *rest = pdf_pages("full.pdf")
    # The two faces get different beams, so their mean percentage is not the ratio of their mean kWh.
    assert "The percentages are averaged too, so they cannot be worked out from the kWh" in " ".join(rest)
    assert "13 panels (5.59 kWp) would make about" in first and "Each panel's kWh a year" in first
    assert all(
        words in second
        for words in ("optimisers", "Electricity by month", "South face 35° S 1,188", "46.9 m²")
    )
    assert len(pdf_pages("brief.pdf")) == 2


def test_a_gardens_tiles_count_what_is_built_over_as_dark(run, write):
    annex = {"footprint": [[-8, -9], [-6, -9], [-6, -7], [-8, -7]], "height": 0.05, "proposed": "new"}
    site = {"latitude": 48, "obstructions": [annex], "areas": [BED], "report": {"purpose": "garden"}}
    assert "Warning" not in run("report", write(yaml.dump(site)), "--brief", "-o", "bed.pdf").err
    assert "100 % → 50 % in full sun" in pdf_pages("bed.pdf")[0].replace("→", " → ").replace("  ", " ")


def test_panels_on_a_house_that_is_only_proposed_lead_the_answer(run, write):
    site = SITE | {"obstructions": [HOUSE | {"proposed": "new"}], "areas": [SOUTH], "panels": [{"count": 6}]}
    path = write(yaml.dump(site | {"sky": "typical"}))
    assert "After the change, 6 panels (2.58 kWp) would make about" in run("assess", path).out
    assert "only proposed" in run("panels", path).err


@pytest.mark.parametrize(
    ("purpose", "panels"), [("solar", [{"area": "South", "count": 3}]), ("garden", []), ("planning", [])]
)
def test_every_command_that_compares_takes_a_proposal(run, write, purpose, panels):
    things = [HOUSE, CHIMNEY, OAK | {"proposed": "removed"}]
    site = SITE | {
        "obstructions": things,
        "panels": panels,
        "rules": ["bre-garden"],
        "report": {"purpose": purpose},
    }
    path = write(yaml.dump(site))
    assert "As proposed" in run("assess", path).out
    assert run("report", path, "-o", "report.pdf").status == 0
    assert "Removed afterwards: Oak" in " ".join(pdf_pages("report.pdf"))
    if purpose == "garden":
        assert re.search(r"to Bed, which then gets \d+\.\d h", pdf_pages("report.pdf")[0])
    if purpose == "solar" and panels:
        assert (
            "against" in run("shadows", path, "--json").json
            and "against" not in run("panels", path, "--json").json
        )
