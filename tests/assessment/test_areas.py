import json
from dataclasses import replace

import numpy as np
import pytest
from roofs import BED, CHIMNEY, HOUSE, NORTH, OAK, SOUTH, box, house

import sunpath_plot as sp


@pytest.mark.parametrize(
    ("roof", "side", "tilt", "azimuth", "size"),
    [
        ("gable", "S", 36.87, 180, 50),
        ("gable", "NNW", 36.87, 0, 50),
        ("hip", 100, 36.87, 90, 20),
        ("hip", "S", 36.87, 180, 30),
        ("shed", None, 20.56, 0, 85.44),
    ],
)
def test_a_face_has_its_roofs_slope_and_size(roof, side, tilt, azimuth, size):
    site = house(obstructions=[HOUSE | {"roof": roof}], areas=[{"roof": "house", "side": side}])
    (area,) = sp.assess(site).areas
    assert (area.tilt_deg, area.azimuth_deg, area.area_m2) == pytest.approx((tilt, azimuth, size), abs=0.01)
    open_field = sp.assess(sp.Site(48, 9, sky=site.sky, collector=sp.Collector(area.tilt_deg, azimuth)))
    assert area.year.shaded_total_kwh_m2 == pytest.approx(open_field.year.total_kwh_m2)
    assert area.year.solar_access_percent == 100 and site.warnings == ()


def test_a_side_is_a_true_bearing_on_a_turned_plan_and_a_flat_roof_needs_none():
    turned = house(plan_heading=70, areas=[SOUTH | {"side": "west"}])
    assert turned.collector_on(turned.areas[0]).azimuth_deg == pytest.approx(250)
    flat = house(
        obstructions=[{"name": "Block", "footprint": box(0, 0, 5, 4), "height": 6}], areas=[{"roof": "Block"}]
    )
    (area,) = sp.assess(flat).areas
    assert (area.tilt_deg, area.area_m2, area.year.solar_access_percent) == (0, pytest.approx(80), 100)


@pytest.mark.parametrize("sky", ["ashrae", "typical"])
def test_an_areas_figures_are_the_mean_of_its_map(sky):
    hills = {"name": "Hills", "kind": "terrain", "outline": [[60, 3], [130, 12.4], [260, 6]]}
    site = house(CHIMNEY, OAK, hills, sky=sky, areas=[SOUTH, NORTH, BED])
    result, year, may = sp.assess(site), sp.map_area(site), sp.map_area(site, months=[5], spacing_m=0.25)
    months = [area["months"] for area in json.loads(sp.to_json(result))["areas"]]
    for index, area in enumerate(result.areas):
        access = year.solar_access_percent[year.area_index == index]
        assert area.year.solar_access_percent == pytest.approx(np.nanmean(access), abs=0.25)
        assert area.year.beam_lost_percent == pytest.approx(
            np.nanmean(year.beam_lost_percent[year.area_index == index]), abs=0.3
        )
        assert area.solar_access_range_percent[1] == pytest.approx(np.nanmax(access), abs=1.5)
        assert months[index][4]["sun_hours_a_day"] == pytest.approx(
            np.nanmean(may.sun_hours_a_day[may.area_index == index]), abs=0.06
        )
    assert {cell.area for cell in year.cells} == {"South", "North", "Bed"}
    weights = [50, 50, 8]
    assert result.year.total_kwh_m2 == pytest.approx(
        np.average([a.year.total_kwh_m2 for a in result.areas], weights=weights)
    )
    assert result.worst_point == "Bed" and [point.name for point in result.points] == [
        "South",
        "North",
        "Bed",
    ]


def test_a_tiny_area_has_the_figures_and_costs_of_a_point():
    tiny = {"name": "Pot", "corners": box(-4, -6, 0.01, 0.01)}
    result = sp.assess(house(OAK, sky="typical", areas=[tiny]))
    area, point = result.areas[0], result.points[0]
    assert area.year.shaded_total_kwh_m2 == pytest.approx(point.year.shaded_total_kwh_m2, rel=0.005)
    assert area.year.sun_hours_lost == pytest.approx(point.year.sun_hours_lost, rel=0.01)
    for mean, exact in zip(area.obstructions, point.obstructions, strict=True):
        assert mean.sun_hours_hidden == pytest.approx(exact.sun_hours_hidden, rel=0.02)
        for one, other in zip((mean, *mean.trims), (exact, *exact.trims), strict=True):
            assert one.light_regained_kwh_m2 == pytest.approx(other.light_regained_kwh_m2, abs=4)


def test_an_area_may_have_a_collector_and_the_centre_keeps_out_of_a_chimney():
    middle = CHIMNEY | {"footprint": box(0, -2, 0.4, 0.4)}
    site = house(middle, areas=[SOUTH, BED | {"collector": {"tilt": 60}}])
    assert site.collector_on(site.areas[1]).angles_deg(48) == (60, 180)
    assert 0.4 < np.hypot(*np.subtract(site.point("south").position_m[:2], (0, -2))) < 0.8
    assert sp.Study(site, "South").year.beam_lost_percent > 0


def test_points_of_its_own_stay_the_sites_figures():
    result = sp.assess(house(points=[{"name": "Gate", "position": [0, 9]}]))
    assert result.year == result.points[0].year and [area.name for area in result.areas] == ["South"]
    assert vars(sp.assess(result.site.only_area("South")).year) == pytest.approx(vars(result.areas[0].year))


def test_the_one_area_warns_only_where_it_slopes_another_way():
    east = {"corners": [[0, 0, 5], [4, 0, 3], [4, 6, 3], [0, 6, 5]]}
    (warning,) = sp.load_site({"latitude": 48, "area": east}).warnings
    assert "slopes 27° toward 90° (E)" in warning and "48° toward 180° (S)" in warning
    assert (
        sp.load_site({"latitude": 48, "area": east, "collector": {"tilt": 27, "azimuth": 90}}).warnings == ()
    )
    assert sp.load_site({"latitude": 48, "area": {"corners": box(0, 0, 2, 2)}}).warnings == ()


def test_a_rule_judges_each_area_or_the_one_that_it_names():
    behind = {"name": "Yard", "corners": box(0, 6, 3, 1)}
    noon = {"name": "Noon", "date": "Mar 21", "hours": 1, "between": [11, 14], "area": "yard"}
    site = house(areas=[BED, behind], rules=["bre-garden", {"name": "tno", "area": "Bed"}, noon])
    found = [(one.name, one.subject, one.met) for one in sp.assess(site).rules]
    assert found == [
        ("bre-garden", "Bed", True),
        ("bre-garden", "Yard", True),
        ("tno", "Bed", True),
        ("Noon", "Yard", False),
    ]
    assert [one.name for one in sp.assess(site.only_area("yard")).rules] == ["bre-garden", "Noon"]


def test_shadows_fall_on_each_area_and_on_roofs():
    """At the equinox's noon the sun is 42° high, so a wall's shadow climbs the roof by simple geometry."""
    wall = {"name": "Tower", "footprint": box(0, -9, 1, 1), "height": 11}
    site = house(wall, areas=[SOUTH, NORTH, BED])
    moment = sp.cast_shadows(site, hours=[12], time="solar").moments[0]
    slope = np.tan(np.radians(moment.altitude_deg))
    reach = (11 - 5 - 4 * slope) / (slope + 0.75)
    assert dict(moment.areas) == pytest.approx(
        {"South": 100 * 2 * reach / 40, "North": 0, "Bed": 0}, abs=0.01
    )
    assert moment.shaded_percent == pytest.approx(dict(moment.areas)["South"] * 50 / 108)
    bare = sp.cast_shadows(replace(site, areas=()), hours=[12], time="solar").moments
    assert bare[0].on_roofs[0][1].area == pytest.approx(2 * reach, abs=0.01)
    # In December the north face is turned from the sun.
    assert bare[2].on_roofs[0][1].area > 40


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (
            {"areas": [SOUTH | {"side": "east"}]},
            r"House has no face that looks 90° \(E\). Its roof faces 0° \(N\), 180°",
        ),
        ({"areas": [{"roof": "House"}]}, "has 2 faces. Add a side"),
        ({"obstructions": [HOUSE | {"roof": "hip"}], "areas": [SOUTH | {"side": "SE"}]}, "equally near"),
        ({"areas": [SOUTH | {"roof": "Huose"}]}, "no building called Huose. Did you mean House"),
        ({"obstructions": [OAK], "areas": [SOUTH | {"roof": "Oak"}]}, "Oak has no roof"),
        ({"obstructions": [HOUSE, HOUSE]}, "2 obstructions are called House"),
        ({"areas": [SOUTH, NORTH | {"name": "south"}]}, "two areas are called south"),
        ({"areas": [SOUTH | BED]}, "either a roof or corners"),
        ({"areas": [BED | {"side": "S"}]}, "does not go with corners"),
        ({"areas": [{"name": "Attic", "corners": box(0, 0, 2, 2)}]}, "Attic is inside House"),
        ({"rules": [{"name": "tno", "area": "Sooth"}]}, "no area called Sooth. Did you mean South"),
    ],
)
def test_bad_areas_are_named(keys, message):
    with pytest.raises(sp.SunpathError, match=message):
        house(**keys)


def test_a_stored_area_is_one_of_the_areas_and_its_survey_point_stays_a_point():
    corners = box(0, 0, 3, 3)
    keys = {
        "latitude": 50,
        "collector": {"tilt": 20},
        "obstructions": [{"footprint": box(0, -6, 4, 1), "height": 4}],
    }
    result = sp.assess(sp.load_site(keys | {"area": {"corners": corners}}))
    assert [(place.name, place.area_m2) for place in result.places] == [("Survey point", 0), ("Area", 36)]
    assert result.year == sp.assess(sp.load_site(keys)).year
    listed = sp.assess(sp.load_site(keys | {"areas": [{"corners": corners, "collector": {"tilt": 20}}]}))
    assert result.areas[0].year == listed.areas[0].year == listed.point().year


def test_a_stored_area_opens_with_the_survey_point_indoors():
    house = {"footprint": box(0, 0, 2, 2), "height": 4}
    site = sp.load_site({"latitude": 50, "obstructions": [house], "area": {"corners": box(5, 5, 1, 1)}})
    assert [place.name for place in sp.assess(site).places] == ["Area"]
