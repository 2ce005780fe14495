from itertools import combinations

import numpy as np
import pytest
import shapely
from roofs import CHIMNEY, HOUSE, OAK, SOUTH, box, house

import sunpath_plot as sp
from sunpath_plot.assessment.panels.choosing import best_places

FLAT = {
    "obstructions": [{"name": "Block", "footprint": box(0, 0, 6, 5), "height": 6}],
    "areas": [{"name": "Top", "roof": "Block"}],
}


def strings(*things, **keys):
    return sp.assess(house(*things, **keys)).panels


def on_the_slope(xy):
    """Places on the south face, in metres along it and up it."""
    return np.array(xy)[..., :2] * [1, 1.25]


def test_all_that_fit_fill_a_centred_grid_the_best_way_round():
    """Inside its margins the face is 9.4 by 4.4 m: 8 by 2 in portrait, and 5 by 3 in landscape."""
    (string,) = strings(panels=[{}])
    assert (string.count, string.panels.orientation, string.kwp) == (16, "portrait", pytest.approx(6.88))
    places = on_the_slope(string.panels.positions_m)
    assert places.mean(axis=0) == pytest.approx([0, -2.5], abs=1e-5)
    assert np.diff(np.unique(places[:, 0].round(6))) == pytest.approx([1.154] * 7)
    assert strings(panels=[{"orientation": "landscape"}])[0].count == 15
    assert strings(panels=[{"margin": 0, "gap": 0, "size": [1, 1.25]}])[0].count == 40


@pytest.mark.parametrize("heading", [0, 33])
def test_panels_keep_their_margin_from_edges_and_chimneys_and_never_overlap(heading):
    vent = {"name": "Vent", "position": [-2, -1.5], "radius": 0.1, "base_height": 6.95, "height": 7.5}
    found = strings(
        CHIMNEY,
        vent,
        plan_heading=heading,
        obstructions=[HOUSE | {"roof": "hip"}, CHIMNEY, vent],
        panels=[{"count": 2, "margin": 0.2}, {"margin": 0.2}],
    )
    shapes = [shapely.Polygon(on_the_slope(panel.corners_m)) for string in found for panel in string.each]
    face = shapely.Polygon(on_the_slope([[-5, -4], [5, -4], [1, 0], [-1, 0]]))
    things = [
        face.exterior,
        shapely.Polygon(on_the_slope(CHIMNEY["footprint"])),
        shapely.Point(on_the_slope([-2, -1.5])),
    ]
    assert len(shapes) >= 5 and all(face.contains(one) for one in shapes)
    assert min(one.distance(thing) for one in shapes for thing in things) >= 0.199
    assert min(a.distance(b) for a, b in combinations(shapes, 2)) >= 0.019


def test_a_count_takes_the_best_places_by_electricity():
    usual = {"orientation": "portrait", "wiring": "per-panel"}
    (every,), (some,) = (
        strings(CHIMNEY, OAK, sky="typical", panels=[usual | more]) for more in ({}, {"count": 6})
    )
    yields = sorted(panel.yield_kwh for panel in every.each)
    assert some.yield_kwh > 0.99 * sum(yields[-6:]) > 1.03 * sum(yields[:6])


def test_panels_stay_together_unless_that_costs_too_much():
    slots = np.indices((3, 8)).reshape(2, -1).T
    noise = 1 + 0.002 * np.random.default_rng(3).random(24)
    for count in (4, 6, 8, 12):
        chosen = slots[best_places(slots, noise, count)]
        assert (np.ptp(chosen, axis=0) + 1).prod() == count
    noise[slots[:, 1] == 3] = 0.7
    assert 3 not in slots[best_places(slots, noise, 18), 1]


def test_the_first_string_leaves_room_for_the_second():
    assert [one.count for one in strings(CHIMNEY, panels=[{"count": 10}, {"count": 3}])] == [10, 3]


def test_racks_stand_in_rows_that_face_their_own_way():
    (string,) = strings(
        **FLAT, panels=[{"tilt": 20, "azimuth": 200, "row_spacing": 2, "orientation": "landscape"}]
    )
    corners = np.array([panel.corners_m for panel in string.each])
    normal = np.cross(corners[0, 1] - corners[0, 0], corners[0, 3] - corners[0, 0])
    assert normal / np.linalg.norm(normal) == pytest.approx(sp.Collector(20, 200).normal(48))
    assert (
        corners[..., 2].min(axis=1) == pytest.approx(6)
        and np.abs(corners[..., :2]).max(axis=(0, 1))[1] <= 4.7001
    )
    rows = np.unique(
        (np.array(string.panels.positions_m) @ [np.sin(np.radians(200)), np.cos(np.radians(200))]).round(5)
    )
    assert np.diff(rows) == pytest.approx([2] * (len(rows) - 1)) and len(rows) >= 4


def test_panels_keep_their_places_through_a_change_unless_they_no_longer_fit():
    result = sp.assess(house(OAK | {"proposed": "removed"}, panels=[{"count": 6}]))
    assert result.against.panels[0].panels == result.panels[0].panels and result.warnings[1:] == ()
    dormer = {"name": "Dormer", "footprint": box(0, -2, 1, 1), "height": 7.5, "proposed": "new"}
    result = sp.assess(house(dormer, panels=[{}]))
    assert result.against.panels[0].count < result.panels[0].count
    assert any("laid out afresh" in warning for warning in result.warnings)
    result = sp.assess(house(dormer, panels=[{"count": 16}]))
    assert any("only 8 of the 16 fit" in warning for warning in result.warnings)
    result = sp.assess(house(dormer | {"footprint": box(0, -2, 4.5, 1.5)}, panels=[{"count": 16}]))
    assert result.against.panels == () and any("none fit" in warning for warning in result.warnings)


def test_areas_that_overlap_do_not_hold_the_same_panels_twice():
    west_half = {"name": "West half", "corners": [[-5, -4, 5], [0, -4, 5], [0, 0, 8], [-5, 0, 8]]}
    with pytest.raises(sp.SunpathError, match="No panel fits on West half beside the other panels"):
        strings(areas=[SOUTH, west_half], panels=[{"area": "South"}, {"area": "West half"}])
    with pytest.raises(sp.SunpathError, match="Again is the same surface as South"):
        house(areas=[SOUTH, SOUTH | {"name": "Again"}])


def test_what_the_panels_cannot_follow_draws_a_warning():
    far_tree = {"name": "Elm", "kind": "tree", "azimuth": [150, 200], "altitude": 40}
    site = house(far_tree, sky="typical", areas=[SOUTH | {"collector": {"tilt": 10}}], panels=[{"count": 2}])
    no_distance, tilted = sp.Study(site).warnings
    assert "shade every panel alike" in no_distance and "not its panels" in tilted


@pytest.mark.parametrize(
    ("panels", "message"),
    [
        ([{"count": 40}], "Only 13 panels fit on South, and count is 40"),
        ([{"count": 10}, {"count": 10}], "Only 3 panels fit on South beside the other panels"),
        ([{"margin": 3}], "No panel fits on South"),
        (
            [{"positions": [[-2, -2], [-1.5, -2]]}],
            r"panel 1, at \[-2, -2\], overlaps panel 2, at \[-1.5, -2\]",
        ),
        ([{"positions": [[-2, -2], [-4.8, -2]]}], r"Panel 2, at \[-4.8, -2\], is not wholly on South"),
        ([{"positions": [[2, -2]]}], "runs into Chimney"),
        ([{"positions": [[-2, -2]]}, {"positions": [[-2, -2.2]]}], "overlaps one of another string"),
        ([{"positions": [[-2, -2]], "count": 3}], "count is 3, but there are 1 positions"),
        ([{"area": "Sooth"}], "no area called Sooth. Did you mean South"),
        ([{"count": 2.5}], "whole number"),
        ([{"count": 5000}], "at most 1,000"),
        ([{"watts": 0.43}], "in watts"),
        ([{"size": [1134, 1722]}], "with a unit"),
        ([{"azimuth": 180}], "need a tilt too"),
        ([{"tilt": 20, "row_spacing": 0.5}], "from the front of one row to the front of the next"),
    ],
)
def test_bad_panels_are_named(panels, message):
    with pytest.raises(sp.SunpathError, match=message):
        sp.assess(house(CHIMNEY, panels=panels))


def test_the_limits_are_stated_and_panels_need_an_area():
    def field(half):
        return house(obstructions=[], areas=[{"corners": box(0, 0, half, half)}], panels=[{}])

    with pytest.raises(sp.SunpathError, match="at most 1,000"):
        field(30)
    with pytest.raises(sp.SunpathError, match="too many places"):
        field(5000)
    with pytest.raises(sp.SunpathError, match="panels go on areas"):
        sp.load_site({"latitude": 48, "panels": [{"count": 3}]})


def test_a_rating_that_does_not_suit_the_size_draws_a_warning():
    assert "31 % efficient" in house(areas=[SOUTH], panels=[{"watts": "0.6 kW"}]).warnings[0]
    assert house(panels=[{"watts": "600 Wp", "size": ["2382 mm", "1134 mm"]}]).warnings == ()
