import json
import shutil

import pytest
import yaml
from roofs import BED, CHIMNEY, HOUSE, OAK, SOUTH, box, house
from support import EXAMPLES

import sunpath_plot as sp
from sunpath_plot import SunpathError

SHED = {"name": "Shed", "footprint": box(-6, -11, 2, 1), "height": 3}


def test_a_proposal_is_assessed_as_the_same_change_in_a_second_file():
    keys = {"areas": [SOUTH, BED], "rules": [{"name": "bre-garden", "area": "Bed"}]}
    one_file = house(
        CHIMNEY | {"proposed": "removed"},
        OAK | {"proposed": {"height": 9}},
        SHED | {"proposed": "new"},
        **keys,
    )
    before, after = house(CHIMNEY, OAK, **keys), house(OAK | {"height": 9}, SHED, **keys)
    proposed, explicit = (
        json.loads(sp.to_json(one)) for one in (sp.assess(one_file), sp.assess(before, against=after))
    )
    for key in ("year", "difference", "areas", "warnings"):
        assert proposed[key] == explicit[key]
    for key in ("year", "rules", "areas"):
        assert proposed["against"][key] == explicit["against"][key]
    plans = sp.cast_shadows(one_file).against, sp.cast_shadows(before, against=after).against
    assert [one.areas for one in plans[0].moments] == [one.areas for one in plans[1].moments]


def test_other_questions_and_an_explicit_against_use_the_site_as_it_stands():
    site, standing = house(OAK | {"proposed": "removed"}, SHED | {"proposed": "new"}), house(OAK)
    assert sp.Study(site).year == sp.Study(standing).year
    assert sp.map_area(site).cells == sp.map_area(standing).cells
    result = sp.assess(site, against=site)
    assert result.against.year == result.year and sp.assess(site.standing).against is None


def test_a_surveyed_tree_keeps_its_place_when_its_height_is_proposed():
    def loss(tree):
        result = sp.assess(
            sp.load_site({"latitude": 48, "obstructions": [{"kind": "tree", "azimuth": [160, 190]} | tree]})
        )
        return (result.against or result).year.beam_lost_percent

    lower = loss({"distance": 10, "height": 5})
    for typed in (
        {"distance": 10, "altitude": 45},
        {"height": 10, "altitude": 45},
        {"distance": 10, "height": 10},
    ):
        assert loss(typed | {"proposed": {"height": 5}}) == pytest.approx(lower, abs=0.01)
    assert loss({"distance": 10, "height": 10, "proposed": {"altitude": 26.565}}) == pytest.approx(
        lower, abs=0.01
    )
    with pytest.raises(sp.SunpathError, match="no distance, and so no height"):
        loss({"altitude": 45, "proposed": {"height": 5}})


def test_a_face_follows_its_roof_and_a_new_roof_has_its_panels_only_afterwards():
    wing = {"name": "Wing", "footprint": box(9, 0, 3, 3), "height": 3, "proposed": "new"}
    site = house(
        obstructions=[HOUSE | {"proposed": {"height": 9}}, wing],
        areas=[SOUTH, {"name": "Flat", "roof": "Wing"}],
        panels=[{"area": "South", "count": 4}, {"area": "Flat", "count": 2}],
    )
    result = sp.assess(site)
    assert [area.tilt_deg for area in result.against.areas] == pytest.approx([45, 0])
    assert [[one.count for one in version.panels] for version in (result, result.against)] == [[4], [4, 2]]
    assert any("other panels" in warning for warning in result.warnings)


def test_what_is_built_over_is_dark():
    half = {"name": "Annex", "footprint": box(-7, -8, 1, 1), "height": 0.05, "proposed": "new"}
    result = sp.assess(house(half, areas=[BED]))
    assert result.against.year.shaded_total_kwh_m2 == pytest.approx(
        result.year.shaded_total_kwh_m2 / 2, rel=0.06
    )
    whole = sp.assess(house(half | {"footprint": box(-6, -8, 3, 2)}, areas=[BED]))
    assert whole.against.year.solar_access_percent == pytest.approx(0, abs=0.1)
    assert any("All of Bed is built over" in warning for warning in whole.warnings)


def test_proposed_trees_grow_and_a_points_own_things_may_be_proposed():
    sapling = {"kind": "tree", "position": [0, -6], "radius": 2, "height": 1, "growth": 1, "proposed": "new"}
    site = sp.load_site({"latitude": 48, "points": [{"obstructions": [sapling]}]})
    result = sp.assess(site, years=10)
    assert result.year.beam_lost_percent == 0 and result.against.today.year.beam_lost_percent < 1
    assert result.against.year.beam_lost_percent > 20


@pytest.mark.parametrize(
    ("proposed", "message"),
    [
        ("true", "new, removed"),
        ({}, "new, removed"),
        ({"hieght": 9}, "Did you mean height"),
        ({"height": 2}, "base_height"),
    ],
)
def test_bad_proposals_are_refused(proposed, message):
    with pytest.raises(sp.SunpathError, match=message):
        house(OAK | {"proposed": proposed})


@pytest.mark.parametrize("share", [10, 50])
def test_a_proposed_trim_wins_what_the_table_of_trims_says(run, write, tmp_path, share):
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    trim = {"proposed": {"lower_by": f"{share} %"}}
    photographed = yaml.safe_load((EXAMPLES / "carport.yaml").read_text(encoding="utf-8"))
    photographed["photos"][0] |= {"name": "Skyline"}
    photographed["photos"][0]["regions"][0] |= trim
    oak = {"name": "Lime tree", "kind": "tree", "azimuth": [160, 200], "altitude": 40}
    for site in (photographed, {"latitude": 40, "obstructions": [oak | trim]}):
        result = run("assess", write(yaml.safe_dump(site)), "--json").json
        tree = next(one for one in result["obstructions"] if one["name"] == "Lime tree")
        promised = next(one for one in tree["trims"] if one["lowered_percent"] == share)
        won = -result["difference"]["beam_lost_kwh_m2"]
        assert won == pytest.approx(promised["beam_regained_kwh_m2"], rel=0.05) and won > 0
        assert ("Skyline" in str(result["obstructions"])) == (site is photographed)


@pytest.mark.parametrize("typed", ["3", "120 %", "half"])
def test_a_trim_is_a_percentage(load, typed):
    with pytest.raises(SunpathError, match="as in 25 %"):
        load(
            f"latitude: 40\nobstructions: [{{azimuth: [1, 9], altitude: 9, proposed: {{lower_by: {typed}}}}}]"
        )


YARD = (
    "areas: [{name: Yard, corners: [[-4, -3], [4, -3], [4, 3], [-4, 3]]}, "
    "{name: Lawn, corners: [[-4, -13], [4, -13], [4, -8], [-4, -8]]}]"
)


@pytest.mark.parametrize(("panels", "left"), [("", 0), (", {area: Lawn, count: 3}", 3)])
def test_a_proposal_that_leaves_no_room_for_panels_has_a_before_and_an_after(run, write, panels, left):
    extension = "{name: Extension, footprint: [[-5, -4], [5, -4], [5, 4], [-5, 4]], height: 3, proposed: new}"
    site = write(
        f"latitude: 45\nlongitude: 5\ntariff: 0.3\nobstructions: [{extension}]\n{YARD}\npanels: "
        f"[{{area: Yard, count: 2}}{panels}]"
    )
    ran = run("assess", site, "--json")
    before, after = ran.json["year"]["yield_kwh"], ran.json["against"]["year"]["yield_kwh"]
    assert after == pytest.approx(before * left / (left + 2), rel=0.05) and "none fit" in ran.err
    assert run("assess", site).status == 0


def test_too_many_panels_are_refused_at_their_line(run, write):
    ran = run(
        "assess",
        write(f"latitude: 45\n{YARD}\npanels:\n- {{area: Yard, count: 600}}\n- {{area: Lawn, count: 401}}"),
    )
    assert "site.yaml:5: this makes 1,001 panels" in ran.err
