"""One question has one answer, wherever it is asked."""

from pathlib import Path

import pytest
from asking import ASKED, done, send
from scenes import draw, typed
from support import EXAMPLES, pdf_pages

from sunpath_plot.base.choices import PURPOSES


def in_the_editor(serve, name, purpose):
    editor = serve(name)
    document = send(editor, "/api/open", {})[1]["document"]
    document = done(editor, document, do="set", path=["report", "purpose"], value=purpose)["document"]
    return send(editor, "/api/answer", {"document": document, "asked": ASKED, "with_costs": False})[1]


def spaced(text):
    return " ".join(text.split())


@pytest.mark.parametrize("purpose", PURPOSES)
@pytest.mark.parametrize("name", sorted(path.name for path in EXAMPLES.glob("*.yaml")))
def test_the_lead_is_the_same_in_the_json_the_terminal_the_report_and_the_editor(serve, run, name, purpose):
    asked = (name, "--purpose", purpose)
    answer = run("assess", *asked, "--json").json["answer"]
    lead = answer["lead"]
    assert answer["purpose"] == purpose and answer["figures"]
    assert spaced(run("assess", *asked).out).partition(": ")[2].startswith(lead)
    assert run("report", *asked, "--brief", "--no-uncertainty", "-o", "a.pdf").status == 0
    assert lead in pdf_pages("a.pdf")[0]
    shown = in_the_editor(serve, name, purpose)
    assert lead == (shown["headline"]["lead"] if shown["headline"]["figures"] else shown["sentences"][0])


def test_the_editor_leads_with_the_rule_that_does_worst(serve, write):
    write("""
        latitude: 52
        obstructions: [{name: Block, footprint: [[-9, -9], [0, -9], [0, -3], [-9, -3]], height: 12}]
        points:
          - {name: Bright, position: [30, 0, 2], collector: {tilt: 90, azimuth: 180}}
          - {name: Dark, position: [-4, 0, 2], collector: {tilt: 90, azimuth: 180}}
          - {name: Dim, position: [1, 0, 2], collector: {tilt: 90, azimuth: 180}}
        rules: [bre-window]
    """)
    shown = in_the_editor(serve, "site.yaml", "planning")
    verdict, figure, *_ = shown["headline"]["figures"]
    assert (verdict["value"], verdict["is_met"], figure["name"]) == ("Not met", False, "Dark")
    assert [rule["title"].rpartition(" ")[2] for rule in shown["rules"]] == ["Dark", "Dim", "Bright"]


PHOTO = """
    latitude: 40
    longitude: -105
    sky: typical
    collector: {kwp: 4}
    report: {min_tsrf: 70}
    photos: [{file: east.png, lens: flat, field_of_view: 60, heading: 90}]
"""


@pytest.mark.parametrize("more", ["", "    obstructions: [{kind: tree, azimuth: [340, 20], altitude: 30}]"])
def test_a_photo_that_sees_little_of_the_sun_gives_no_figure_anywhere(serve, run, write, more):
    draw(Path("east.png"), typed(40), "sphere", heading=180)
    site = write(PHOTO + more)
    result = run("assess", site, "--json").json
    reason = result["answer"]["lead"]
    assert "too little for a figure" in reason and reason in result["warnings"]
    assert (
        result["answer"]["figures"] == result["answer"]["verdicts"] == []
        and "yield_kwh" not in result["year"]
    )
    assert spaced(run("assess", site).out) == f"site: {reason}"
    assert run("report", site, "-o", "a.pdf").status == run("chart", site, "-o", "a.svg").status == 0
    first, *rest = pdf_pages("a.pdf")
    assert reason in first and "kWh" not in " ".join([first, *rest]) and " met" not in first
    assert "Too little of the sky is known" in Path("a.svg").read_text(encoding="utf-8")
    headline = in_the_editor(serve, "site.yaml", "solar")["headline"]
    assert (headline["lead"], headline["figures"]) == (reason, [])


def test_a_skyline_across_the_rest_of_the_suns_paths_is_enough_for_a_figure(run, write):
    draw(Path("east.png"), typed(40), "sphere", heading=180)
    site = write(PHOTO + "    obstructions: [{azimuth: [120, 280], altitude: 10}]")
    assert run("assess", site, "--json").json["answer"]["figures"][0]["unit"] == "kWh"
