"""A file that leaves a key out gets what is most likely true."""

import re

import pytest

from sunpath_plot import ClearSky, Site, TypicalSky, answer_of, assess, load_site
from sunpath_plot.results.assessment_text import assessment_text

LEEDS = {"latitude": 53.8, "longitude": -1.55}
GARDEN = {"report": {"purpose": "garden"}}


def test_a_spot_has_the_same_clouds_by_its_coordinates_as_by_its_name():
    by_name = load_site(place="Leeds, UK", kwp=4)
    place = {"latitude_deg": by_name.latitude_deg, "longitude_deg": by_name.longitude_deg}
    assert assess(load_site(**place, kwp=4)).year == assess(by_name).year
    assert by_name.sky == Site(**place).sky == TypicalSky()


@pytest.mark.parametrize("keys", [{"latitude": 53.8}, {"latitude": 0, "longitude": -140}])
def test_with_no_climate_the_sky_is_clear_and_the_advice_can_be_followed(keys):
    result = assess(load_site(keys, kwp=4))
    assert result.site.sky == ClearSky() and "under a cloudless sky" in answer_of(result).lead
    (warning,) = result.warnings
    assert ("needs a longitude" if len(keys) == 1 else "give a weather file") in warning


def test_the_textbook_is_the_books_whole_method(run):
    site = load_site(latitude_deg=40, longitude_deg=-105, textbook=True)
    made = Site(40, -105, textbook=True)
    assert (site.sky, site.albedo) == (made.sky, made.albedo) == (ClearSky(air_mass="flat"), (0,) * 12)
    options = ("insolation", "--lat", "40", "--date", "2026-01-21", "--textbook", "--tilt", "90")
    assert re.search(r"12:00 .* 832\n", run(*options).out)
    assert re.search(r"12:00 .* 884\n", run(*options, "--air-mass", "spherical", "--albedo", "0.2").out)


def test_a_gardens_surface_is_level_unless_it_is_said_not_to_be():
    assert assess(load_site(LEEDS | GARDEN)).point().tilt_deg == 0
    assert assess(load_site(LEEDS), purpose="garden").point().tilt_deg == 0
    assert assess(load_site(LEEDS | GARDEN), purpose="solar").point().tilt_deg == 53.8
    assert assess(load_site(LEEDS | GARDEN | {"collector": {"tilt": 12}})).point().tilt_deg == 12


FENCE = {"footprint": [[-9, -3], [9, -3], [9, -3.1], [-9, -3.1]], "height": 1.8}
BED = {"corners": [[-1, -1], [1, -1], [1, 1], [-1, 1]]}


@pytest.mark.parametrize("keys", [{}, {"areas": [BED]}, {"points": [{"position": [1, 0]}]}])
def test_noting_an_eyes_height_does_not_lift_a_garden(keys):
    keys = LEEDS | GARDEN | {"obstructions": [FENCE]} | keys
    crouched, standing = (assess(load_site(keys | {"survey_height": up})) for up in (0, 1.7))
    assert standing.year == crouched.year and standing.year.sun_hours_lost > 1000


def test_a_point_follows_the_purpose_unless_it_has_a_height_or_is_a_window():
    points = [{"position": [1, 0]}, {"position": [1, 0, 1.7]}, {"collector": {"tilt": 90}}]
    site = load_site(LEEDS | {"survey_height": 1.7, "points": points})
    garden = site.with_purpose("garden")
    heights = [[point.position_m[2] for point in one.points] for one in (site, garden)]
    assert heights == [[1.7, 1.7, 1.7], [0, 1.7, 1.7]]
    assert garden.with_purpose("solar").points == site.points
    assert "with the sun counted on the ground at Point 1" in " ".join(
        assessment_text(assess(garden)).split()
    )


@pytest.mark.parametrize(
    "keys",
    [
        {"survey_height": 3},
        {
            "survey_height": 1.5,
            "obstructions": [{"footprint": [[-2, -2], [2, -2], [2, 2], [-2, 2]], "height": 1}],
        },
    ],
)
def test_a_garden_on_a_roof_or_a_deck_stays_up_there_and_says_so(keys):
    site = load_site(LEEDS | GARDEN | keys | {"areas": [BED]})
    assert site.areas[0].centre_m()[2] == site.survey_point.position_m[2] == keys["survey_height"]
    assert "Area 1 is taken to be at the survey height, and not on the ground." in site.notes


READ, DRAWN = {"azimuth": [160, 200], "altitude": 30}, {"position": [0, -11], "radius": 4, "height": 16}


def beam_lost(*obstructions, **keys):
    return assess(load_site(LEEDS | {"obstructions": list(obstructions)} | keys)).year.beam_lost_percent


@pytest.mark.parametrize(
    ("keys", "meant"),
    [
        (READ | {"kind": "oak"}, {"shape": "round"}),
        (READ | {"kind": "Firs"}, {"shape": "cone"}),
        (READ | {"kind": "pine tree"}, {"shape": "cone"}),
        (READ | {"kind": "evergreen", "name": "Spruce"}, {"shape": "round"}),
        (READ | {"kind": "hedge"}, {"shape": "box"}),
        (READ | {"name": "Oak"}, {"shape": "box"}),
        (READ | {"kind": "spruce", "altitude": 19}, {"shape": "box"}),
        (DRAWN | {"kind": "deciduous"}, {"shape": "round", "base_height": 4}),
        (DRAWN | {"kind": "tree", "shape": "round"}, {"base_height": 4}),
        (DRAWN | {"kind": "conifer"}, {"shape": "cone", "base_height": 0}),
        (DRAWN | {"kind": "shrub"}, {"shape": "round", "base_height": 0}),
        (DRAWN | {"shape": "round"}, {"base_height": 0}),
    ],
)
def test_a_trees_shape_follows_the_word_for_its_kind(keys, meant):
    assert beam_lost(keys) == beam_lost(keys | meant)


def test_a_tree_that_only_looks_low_from_a_roof_is_not_a_row():
    tree = {"kind": "tree", "azimuth": [170, 190], "height": 9, "distance": 20}
    site = load_site(LEEDS | {"survey_height": 7, "obstructions": [tree | {"name": "Lime"}]})
    assert "these are assumed: a round crown for Lime." in " ".join(assessment_text(assess(site)).split())


@pytest.mark.parametrize(
    ("tree", "change", "kept"),
    [
        (READ, {"altitude": 12}, {"shape": "round"}),
        (DRAWN, {"height": 8}, {"shape": "round", "base_height": 4}),
        (DRAWN, {"lower_by": "50 %"}, {"shape": "round", "base_height": 4}),
    ],
)
def test_a_tree_keeps_its_shape_and_base_through_a_proposal(tree, change, kept):
    tree = tree | {"kind": "tree", "proposed": change}
    assumed, typed = (assess(load_site(LEEDS | {"obstructions": [one]})) for one in (tree, tree | kept))
    assert assumed.against.year == typed.against.year


def test_a_tree_cut_below_its_crown_hides_nothing():
    tree = DRAWN | {"kind": "tree", "proposed": {"height": 3}}
    assert assess(load_site(LEEDS | {"obstructions": [tree]})).against.year.beam_lost_percent == 0


@pytest.mark.parametrize(
    ("place", "months"),
    [
        ({"place": "Helsinki"}, (5, 9)),
        ({"place": "London, UK"}, (5, 10)),
        ({"place": "Rome, Italy"}, (4, 11)),
        ({"place": "Sydney, Australia"}, (9, 5)),
        ({"place": "Miami, Florida"}, (3, 11)),
        ({"place": "Singapore"}, (1, 12)),
        ({"latitude": 78.2, "longitude": 15.6}, (6, 8)),
        ({"latitude": 42}, (5, 10)),
        ({"latitude": -40, "longitude": -130}, (11, 4)),
    ],
)
def test_trees_are_in_leaf_in_the_warm_months(place, months):
    (tree,) = load_site(place | {"obstructions": [READ | {"kind": "deciduous"}]}).obstructions
    assert (tree.transmittance.first_month, tree.transmittance.last_month) == months


def test_an_option_asks_whether_a_large_peak_power_is_in_watts(run):
    asked = run("assess", "--place", "Berlin", "--kwp", "800")
    assert asked.status == 2 and "Write 800W or 800kW" in asked.err and not asked.out
    assert "800 W of panels" in run("assess", "--place", "Berlin", "--kwp", "800W").out
    assert run("init", "--place", "Berlin", "--kwp", "1500kW").status == 0
    farm = load_site("site.yaml")
    assert (farm.collector.kwp, farm.warnings) == (1500, ())


def test_a_stored_peak_power_stays_in_kilowatts_and_the_lead_counts_the_panels():
    lead = answer_of(assess(load_site(LEEDS | {"collector": {"kwp": 800}}))).lead
    assert lead.startswith("800 kWp (about 1,900 panels) would make")


@pytest.mark.parametrize(
    ("keys", "is_said"),
    [
        ({"obstructions": [DRAWN]}, True),
        ({"obstructions": [{"azimuth": [160, 200], "height": 9, "distance": 12}]}, True),
        ({"obstructions": [DRAWN], "survey_height": 5}, False),
        ({"obstructions": [READ | {"distance": 12}]}, False),
        ({}, False),
    ],
)
def test_the_lead_says_that_panels_are_at_ground_level_where_that_matters(keys, is_said):
    lead = answer_of(assess(load_site(LEEDS | keys, kwp=4))).lead
    assert ("4 kWp of panels at ground level" in lead) == is_said


def test_init_asks_how_high_the_panels_are(run, monkeypatch):
    assert "How high are the panels?" in run("init", "piped.yaml", "--place", "Berlin", "--kwp", "4").err
    answers = iter(["high", "16"])
    monkeypatch.setattr("sys.stdin.isatty", lambda: True)
    monkeypatch.setattr("click.prompt", lambda *_, **__: next(answers))
    assert run("init", "--place", "Berlin", "--kwp", "4", "--units", "ft").status == 0
    assert load_site("site.yaml").survey_height_m == pytest.approx(16 * 0.3048)


HOUSE = {"name": "House", "footprint": [[0, 0], [5, 0], [5, 8], [0, 8]], "height": 6}


def windows(*points, **keys):
    listed = [{"position": at, "collector": {"tilt": 90} | own} for at, own in points]
    return load_site(LEEDS | {"obstructions": [HOUSE], "points": listed, "plan_heading": 60} | keys)


@pytest.mark.parametrize("collector", [{}, {"tilt": 35, "azimuth": 200}])
@pytest.mark.parametrize("order", [1, -1])
def test_a_window_faces_out_from_its_wall(collector, order):
    spots = [[2.5, 0, 1.6], [5.1, 4, 1.6], [2, 8, 1.6], [0, 0.2, 1.6], [2.5, -2, 1.6], [2.5, 0, 7]]
    house = HOUSE | {"footprint": HOUSE["footprint"][::order]}
    site = windows(*((at, {}) for at in spots), collector=collector, obstructions=[house])
    off_the_wall = collector.get("azimuth", 180)
    facing = [site.collector_at(point).azimuth_deg for point in site.points]
    assert facing == pytest.approx([240, 150, 60, 330, off_the_wall, off_the_wall])


def test_a_window_keeps_its_way_when_its_house_is_to_go():
    site = windows(([2.5, 0, 1.6], {}), obstructions=[HOUSE | {"proposed": "removed"}])
    assert assess(site).against.point().azimuth_deg == pytest.approx(240)


def test_a_window_that_faces_into_its_wall_has_a_warning_and_no_verdict():
    inward, outward = (([2.5, 0, 1.6], {"azimuth": azimuth}) for azimuth in (60, 240))
    result = assess(windows(inward, outward, rules=["bre-window"]))
    assert {rule.subject for rule in result.rules} == {"Point 2"}
    assert ["Point 1 faces into the wall of House" in warning for warning in result.warnings] == [True]
    alone = answer_of(assess(windows(inward, rules=["bre-window"])))
    assert not alone.verdicts and "Point 1 is not tested as a window" in alone.caveats[0]


def test_a_home_uses_3500_kwh_has_no_battery_and_leaves_snow_on_its_panels():
    keys = {"place": "Berlin", "collector": {"kwp": 4}, "tariff": 0.3}
    stated = keys | {"consumption": 3500, "battery": 0, "snow": True}
    left_out = assess(load_site(keys)).year
    assert left_out == assess(load_site(stated)).year
    assert left_out.snow_lost_kwh > 0 and 20 < left_out.self_use_percent < 35
