"""A ``kwp`` stands for panels, and has the same model of yield."""

import json

import pytest
from roofs import CHIMNEY, HOUSE, NORTH, OAK, SOUTH, box, house
from support import SHARED, needs_shared

import sunpath_plot as sp

POLE = {"name": "Pole", "position": [1, -6.5], "radius": 0.15, "height": 12}
HILLS = {"name": "Hills", "kind": "terrain", "outline": [[60, 3], [130, 18], [260, 9]]}
PLACE = {"latitude": 48, "longitude": 9}


def roof(*things, **keys):
    return sp.assess(house(*things, sky="typical", **keys))


def at_a_point(*things, collector=None, **keys):
    keys = PLACE | {"collector": {"tilt": 35, "kwp": 4.3} | (collector or {})} | keys
    return sp.assess(sp.load_site(keys | {"obstructions": list(things)}))


@pytest.mark.parametrize(
    ("latitude", "longitude"), [(33.45, -112.07), (45, -93.3), (-33.9, 151.2), (69.6, 19)]
)
def test_kwp_and_panels_agree_in_the_open(latitude, longitude):
    place = {"latitude": latitude, "longitude": longitude}
    laid = roof(panels=[{"count": 10}], **place)
    rated = at_a_point(collector={"tilt": laid.areas[0].tilt_deg, "azimuth": "S"}, **place)
    assert [one.yield_kwh for one in rated.months] == pytest.approx(
        [one.yield_kwh for one in laid.months], rel=1e-4
    )
    assert rated.year.yield_lost_kwh == 0


def test_kwp_and_panels_agree_under_a_far_skyline():
    laid = roof(HILLS, panels=[{"count": 10}], tariff=0.3)
    rated = at_a_point(HILLS, collector={"tilt": laid.areas[0].tilt_deg}, tariff=0.3)
    assert rated.obstructions[0].value_regained == pytest.approx(
        laid.obstructions[0].value_regained, rel=0.06
    )
    assert rated.year.yield_kwh == pytest.approx(laid.year.yield_kwh, rel=0.003)
    assert rated.obstructions[0].yield_regained_kwh == pytest.approx(rated.year.yield_lost_kwh, rel=0.01)


def test_on_an_area_kwp_is_laid_out_as_panels_are_and_the_light_stays_the_areas():
    rated, laid = roof(CHIMNEY, POLE, collector={"kwp": 4.3}), roof(CHIMNEY, POLE, panels=[{"count": 10}])
    assert (rated.year.yield_kwh, rated.year.yield_lost_kwh) == (
        laid.year.yield_kwh,
        laid.year.yield_lost_kwh,
    )
    assert rated.obstructions[0].yield_regained_kwh == laid.obstructions[0].yield_regained_kwh > 100
    assert rated.year.solar_access_percent == roof(CHIMNEY, POLE).year.solar_access_percent


@needs_shared
def test_a_chimney_and_a_pole_cost_kwp_what_they_cost_panels():
    year = sp.assess(sp.load_site(SHARED / "faults" / "answers" / "pole_kwp.yaml")).year
    assert year.yield_lost_kwh == pytest.approx(610, rel=0.02)


def test_a_size_between_whole_panels_is_scaled():
    small, usual = (roof(POLE, collector={"kwp": kwp}).year.yield_kwh for kwp in (4.2, 4.3))
    assert small / usual == pytest.approx(4.2 / 4.3, rel=1e-5)


def test_of_two_faces_kwp_takes_the_better_and_then_spills_onto_the_other():
    few, many = (roof(areas=[NORTH, SOUTH], collector={"kwp": kwp}) for kwp in (4.3, 12.9))
    assert few.year.yield_kwh == pytest.approx(roof(panels=[{"count": 10}]).year.yield_kwh, rel=1e-5)
    assert few.areas[0].year.yield_kwh is None and "a year on South." in sp.answer_of(few).lead
    assert sum(area.shorthand.count for area in many.areas) == 30
    assert many.year.yield_kwh == pytest.approx(sum(area.year.yield_kwh for area in many.areas))


def test_areas_own_sizes_add_up():
    areas = [SOUTH | {"collector": {"kwp": 2.58}}, NORTH | {"collector": {"kwp": 1.72}}]
    laid = roof(areas=[SOUTH, NORTH], panels=[{"area": "South", "count": 6}, {"area": "North", "count": 4}])
    assert roof(areas=areas).year.yield_kwh == pytest.approx(laid.year.yield_kwh, rel=1e-5)


def test_a_block_at_a_point_loses_what_the_same_panels_do_on_a_roof():
    """Eight panels make two rows of four, 0.1 m out from a roof that slopes 3 in 4."""
    roof_plane = {"corners": [[x, y - 0.06, 5.08 + 0.75 * y] for x, y in box(0, 0, 4, 3)]}
    positions = [
        [1.154 * column, 0.8 * 1.742 * row - 0.06] for row in (-0.5, 0.5) for column in (-1.5, -0.5, 0.5, 1.5)
    ]
    laid = sp.assess(
        sp.load_site(
            PLACE | {"obstructions": [POLE], "areas": [roof_plane], "panels": [{"positions": positions}]}
        )
    )
    rated = at_a_point(POLE, collector={"tilt": 36.87, "kwp": 3.44}, survey_height=5)
    assert rated.year.yield_lost_kwh == pytest.approx(laid.year.yield_lost_kwh, rel=0.04)
    assert rated.year.yield_lost_kwh / rated.year.yield_kwh > 2 * (1 - rated.year.solar_access_percent / 100)


def test_a_block_is_lifted_clear_of_the_ground():
    kerb = {"name": "Kerb", "footprint": box(0, -3, 20, 0.1), "height": 0.05}
    year = at_a_point(kerb).year
    assert year.yield_lost_kwh < 0.005 * year.yield_kwh


def test_a_block_may_hang_on_a_wall():
    result = at_a_point(
        HOUSE, collector={"tilt": 90, "kwp": 0.86}, points=[{"name": "Wall", "position": [0, -4, 3]}]
    )
    assert result.point().shorthand.count == 2 and result.year.yield_lost_kwh < 0.03 * result.year.yield_kwh


@pytest.mark.parametrize(
    ("collector", "thing", "why"),
    [
        ({"kwp": 60}, OAK, "there are over 50 kWp"),
        ({"mount": "single-axis", "tilt": None}, OAK, "on a tracker"),
        ({}, {"name": "Wall", "footprint": box(1.5, 0, 0.2, 5), "height": 3}, "run into Wall"),
    ],
)
def test_panels_that_cannot_be_a_block_are_shaded_as_the_point_is_with_a_caveat(collector, thing, why):
    result = at_a_point(thing, collector=collector)
    year = result.year
    lost_percent = 100 * year.yield_lost_kwh / (year.yield_kwh + year.yield_lost_kwh)
    assert lost_percent == pytest.approx(100 - year.solar_access_percent, rel=0.15)
    assert why in sp.answer_of(result).caveats[0]


@pytest.mark.parametrize("areas", [[SOUTH], [SOUTH, NORTH]])
def test_panels_that_do_not_fit_get_the_areas_mean_shade_and_are_never_refused(areas):
    keys = {"areas": areas, "collector": {"kwp": 30, "performance_ratio": 0.8}}
    result = roof(OAK, CHIMNEY, **keys)
    assert result.year.yield_kwh == pytest.approx(24 * result.year.shaded_total_kwh_m2, rel=0.002)
    oak = result.obstructions[0]
    assert oak.yield_regained_kwh == pytest.approx(24 * oak.light_regained_kwh_m2, rel=0.002)
    assert "since there is room for only" in sp.answer_of(result).caveats[0]


def test_something_near_that_shades_nothing_makes_no_difference():
    stone = {"name": "Stone", "position": [0, 30], "radius": 0.2, "height": 0.2, "proposed": "new"}
    result = at_a_point(HILLS, stone, survey_height=4)
    assert result.against.year.yield_kwh == result.year.yield_kwh


def test_panels_that_stand_for_kwp_keep_their_places_through_a_change():
    rated = roof(OAK | {"proposed": "removed"}, areas=[SOUTH, NORTH], collector={"kwp": 2.58})
    won = rated.against.year.yield_kwh - rated.year.yield_kwh
    assert won == pytest.approx(rated.obstructions[0].yield_regained_kwh, rel=0.03)


@pytest.mark.parametrize(
    "keys",
    [
        {"collector": {"mount": "two-axis"}, "panels": [{"count": 4}]},
        {"areas": [SOUTH | {"collector": {"mount": "two-axis"}}], "panels": [{"count": 4}]},
        {"collector": {"mount": "two-axis", "kwp": 2}},
    ],
)
def test_a_tracker_on_a_roof_is_not_passed_over_in_silence(keys):
    assert [text for text in roof(**keys).warnings if "two-axis tracker" in text]


def test_a_tilt_that_the_panels_of_a_level_area_do_not_have_draws_a_warning():
    keys = {"areas": [{"corners": box(0, -15, 5, 5)}], "collector": {"tilt": 30, "kwp": 2}}
    assert "tilt and azimuth are not used" in roof(**keys).warnings[0]
    on_racks = roof(**keys | {"areas": [keys["areas"][0] | {"collector": {"tilt": 30}}]})
    assert on_racks.warnings == () and on_racks.year.yield_kwh > 1.05 * roof(**keys).year.yield_kwh
    assert roof(collector={"tilt": 35, "kwp": 2}).warnings == ()


def test_a_face_that_gets_none_of_the_kwp_is_not_counted_or_judged():
    result = roof(areas=[SOUTH, NORTH], collector={"kwp": 4.3}, report={"min_tsrf": 75})
    assert result.year.tsrf_percent == result.point("South").year.tsrf_percent
    assert [(one.where, one.met) for one in sp.answer_of(result).verdicts] == [("South", True)]


def test_the_panels_command_draws_what_a_kwp_stands_for(run, write):
    site = write(
        json.dumps(PLACE | {"obstructions": [HOUSE, CHIMNEY], "areas": [SOUTH], "collector": {"kwp": 4}})
    )
    drawn, assessed = (run(command, site, "--json").json for command in ("panels", "assess"))
    assert drawn["panels"][0]["count"] == 9 and drawn["year"]["yield_kwh"] == assessed["year"]["yield_kwh"]
