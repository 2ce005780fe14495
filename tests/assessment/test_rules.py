import json
from datetime import date

import numpy as np
import pytest
from neighbours import AFTER, BEFORE, MIXED

import sunpath_plot as sp
from sunpath_plot.assessment.engine.shade import Shade
from sunpath_plot.assessment.engine.sunlit import sunlit_minutes
from sunpath_plot.obstruction.silhouette import Silhouette

WALL = {"latitude": 52.5, "collector": {"tilt": 90, "azimuth": 180}}


def judged(site, *rules):
    return sp.assess(sp.load_site(site | {"rules": list(rules)})).rules


def test_the_reference_garden_and_window():
    before, after = (sp.load_site(keys, sky="ashrae") for keys in (BEFORE, AFTER))
    result = sp.assess(before, against=after, rules=["bre-garden", "bre-window"])
    record = json.loads(sp.to_json(result))
    for found, (garden, window, lost) in (
        (record, (100, 32.48, 17.33)),
        (record["against"], (84.6, 29.79, 27.1)),
    ):
        assert found["rules"][0]["value"] == pytest.approx(garden, abs=1.5)
        assert [found["rules"][1]["value"], found["year"]["beam_lost_percent"]] == pytest.approx(
            [window, lost], abs=0.15
        )
    assert record["against"]["rules"][1]["ratio"] == pytest.approx(29.79 / 32.48, abs=0.005)


@pytest.mark.parametrize(("altitude", "expected"), [(0, 39.62), (25, 27.31), (45, 15.37)])
def test_the_sky_component_opposite_an_endless_wall(altitude, expected):
    wall = {
        "footprint": [[-1e4, -10], [1e4, -10], [0, -11]],
        "height": max(10 * np.tan(np.radians(altitude)), 1e-3),
    }
    (result,) = judged(WALL | {"obstructions": [wall]}, "bre-window")
    assert (result.value, result.met) == (pytest.approx(expected, abs=0.03), expected > 27)


@pytest.mark.parametrize(("top", "met"), [(33, True), (45, False)])
def test_keeping_most_of_a_poor_value_meets_the_bre_rule(top, met):
    before, after = (
        sp.load_site(WALL | {"obstructions": [{"azimuth": [0, 360], "altitude": one}]}) for one in (30, top)
    )
    result = sp.assess(before, against=after, rules=["bre-window"])
    assert (result.rules[0].met, result.against.rules[0].met) == (False, met)


@pytest.mark.parametrize(("kind", "met"), [("tree", True), ("deciduous", True), ("evergreen", False)])
def test_the_bre_rules_leave_out_trees_but_not_evergreens(kind, met):
    assert (
        judged(WALL | {"obstructions": [{"kind": kind, "azimuth": [91, 269], "altitude": 70}]}, "bre-window")[
            0
        ].met
        == met
    )


def test_named_rules_in_the_open_and_behind_a_post():
    en, window = judged(WALL, "en17037", "solar-window")
    assert en.min_altitude_deg == pytest.approx(11, abs=0.5) and 9 < en.value < 10
    assert (window.value, window.met, window.day) == (6, True, date(2025, 12, 21))
    south = {"latitude": -33.9, "longitude": 151.2, "obstructions": [{"azimuth": [350, 10], "altitude": 40}]}
    nsw, window = judged(south, "nsw", "solar-window")
    assert (nsw.value, nsw.met) == (pytest.approx(6 - 74 / 60, abs=0.03), True)
    assert (window.met, window.day.month) == (False, 6)
    assert not judged({"latitude": 80}, "solar-window")[0].met


def test_a_rule_of_ones_own_counts_sun_on_the_collectors_face():
    rule = {"date": "Apr 15", "between": ["8:00", "18:00"], "hours": 6}
    (east,) = judged(WALL | {"collector": {"tilt": 90, "azimuth": 90}}, rule)
    assert (east.value, east.met) == (pytest.approx(4, abs=0.02), False)


def test_ground_that_is_built_over_has_lost_its_sun():
    garden = {
        "latitude": 45,
        "area": {"corners": [[0, 0, 0], [4, 0, 0], [4, 4, 0], [0, 4, 0]], "spacing": 0.5},
        "survey_height": 9,
    }
    built = garden | {"obstructions": [{"footprint": [[0, 2], [4, 2], [4, 4], [0, 4]], "height": 3}]}
    result = sp.assess(sp.load_site(garden), against=sp.load_site(built), rules=["bre-garden"])
    assert result.against.rules[0].ratio == 0.5


@pytest.mark.parametrize(("latitude", "month"), [(48, 3), (-35, 7), (12, 6), (75, 6)])
def test_the_quick_count_agrees_with_testing_every_minute(latitude, month):
    site = sp.load_site({"latitude": latitude, "obstructions": MIXED})
    track = site.sun.track(site.sun.day_moments(date(2025, month, 21), "solar", 1, 0.5))
    eyes, up = np.random.default_rng(2).uniform((-4, -4, 0), (4, 4, 1), (25, 3)), track.altitude_deg > 0
    slowly = [
        (up & ~Shade([Silhouette(one, tuple(eye)) for one in site.obstructions], track).is_shaded).sum()
        for eye in eyes
    ]
    errors = np.abs(sunlit_minutes(site.obstructions, eyes.T, track, up) - slowly)
    assert errors.max() < 5 and errors.mean() < 0.5


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("bre-gardn", "Did you mean bre-garden"),
        ("bre-garden", "Add one, such as area"),
        ("bre-window", "no point is upright"),
        ({"hours": 2}, "has no date"),
        ({"date": "Apr 31", "hours": 2}, "a day such as"),
        ({"date": "Apr 3", "hours": 2, "between": [9, 3]}, "ends before it starts"),
    ],
)
def test_bad_rules(rule, message):
    with pytest.raises(sp.SunpathError, match=message):
        judged({"latitude": 50}, rule)


def test_an_unmet_rule_is_said_in_words_and_exits_0(run, write):
    ran = run("assess", write("latitude: 52\nhorizon: [[0, 50]]"), "--rule", "tno")
    assert ran.status == 0
    assert "not met, with 0 h 00 min. The test: At least 2 hours" in " ".join(ran.out.split())
