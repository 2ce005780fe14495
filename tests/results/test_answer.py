"""What the answer leads with, for each purpose."""

import pytest
from roofs import CHIMNEY, NORTH, SOUTH, box, house

from sunpath_plot import SunpathError, answer_of, assess, load_site
from sunpath_plot.results.assessment_text import assessment_text

OAK = {"name": "Oak", "kind": "tree", "shape": "round", "azimuth": [150, 200], "altitude": 45}
PANELS = {
    "latitude": 48,
    "longitude": 9,
    "sky": "typical",
    "collector": {"tilt": 30, "kwp": 4},
    "tariff": "0.25 EUR",
}
WINDOW = {"tilt": 90, "azimuth": 180}


def answer(keys, **asked):
    return answer_of(assess(load_site(keys), **asked))


def test_the_purpose_is_the_one_asked_for_or_else_planning_with_rules_or_else_solar():
    plain, ruled = {"latitude": 48}, {"latitude": 48, "rules": ["tno"]}
    assert [answer(keys).purpose for keys in (plain, ruled)] == ["solar", "planning"]
    assert answer(plain, rules=["tno"]).purpose == "planning"
    assert answer(ruled | {"report": {"purpose": "solar"}}).purpose == "solar"
    assert answer(ruled | {"report": {"purpose": "solar"}}, purpose="garden").purpose == "garden"
    with pytest.raises(SunpathError, match="Did you mean garden"):
        answer(plain, purpose="gardn")


def test_panels_lead_with_their_electricity_and_the_figures_are_those_of_the_year():
    result = assess(load_site(PANELS | {"obstructions": [OAK]}))
    found, year = answer_of(result), result.year
    assert found.lead == (
        f"4 kWp of panels would make about {round(year.yield_kwh, -2):,.0f} kWh a year, "
        f"worth about {round(year.value, -1):,.0f} to {round(0.25 * year.yield_kwh, -1):,.0f} EUR, "
        "at an assumed use of 3,500 kWh."
    )
    assert [(one.name, one.value, one.unit) for one in found.figures] == [
        ("Electricity", year.yield_kwh, "kWh"),
        ("Worth", year.value, "EUR"),
        ("Shade takes", year.yield_lost_kwh, "kWh"),
        ("Solar access", year.solar_access_percent, "%"),
        ("TSRF", year.tsrf_percent, "%"),
    ]


@pytest.mark.parametrize(("proposed", "verb", "sign"), [("removed", "win", 1), ("new", "cost", -1)])
def test_with_a_proposal_the_lead_is_the_change_and_both_sets_of_months_follow(proposed, verb, sign):
    result = assess(load_site(PANELS | {"obstructions": [OAK | {"proposed": proposed}]}))
    found, change = answer_of(result), result.against.year.yield_kwh - result.year.yield_kwh
    assert found.lead.startswith(f"The change would {verb} about {round(abs(change), -1):,.0f} kWh")
    assert (found.figures[0].name, found.figures[0].value) == ("The change", change) and sign * change > 100
    text = assessment_text(result)
    assert "Month by month, before the change" in text and "Month by month, after the change" in text


def test_a_loss_after_a_change_is_set_against_that_before():
    found = answer({"latitude": 48, "obstructions": [OAK | {"proposed": "removed"}]})
    before = assess(load_site({"latitude": 48, "obstructions": [OAK]})).year.beam_lost_percent
    assert found.lead.startswith("After the change, shade takes 0.0 %")
    assert f"against {before:.1f} % before" in found.lead
    assert found.figures[0].value == 0 and found.figures[0].text.endswith("→ 0.0 %")


@pytest.mark.parametrize("purpose", ["solar", "garden", "planning"])
@pytest.mark.parametrize(("sky", "is_said"), [("ashrae", True), ("ineichen", True), ("typical", False)])
def test_the_lead_says_when_the_sky_is_cloudless(purpose, sky, is_said):
    found = answer({"latitude": 48, "longitude": 9, "sky": sky, "obstructions": [OAK]}, purpose=purpose)
    assert ("under a cloudless sky" in found.lead) == is_said


def test_a_figure_says_which_place_it_is_for():
    keys, lawn = {"latitude": 48, "obstructions": [OAK]}, {"corners": box(0, 0, 2, 2)}
    assert "direct sunlight at the survey point" in answer(keys | {"area": lawn}).lead
    assert "direct sunlight on Lawn" in answer(keys | {"areas": [lawn | {"name": "Lawn"}]}).lead
    points = [{"position": [0, 0]}, {"position": [1, 0]}]
    assert "direct sunlight, on average over 2 points" in answer(keys | {"points": points}).lead


@pytest.mark.parametrize(("latitude", "season"), [(45, "April to September"), (-45, "October to March")])
def test_a_garden_leads_with_the_hours_of_its_own_summer(latitude, season):
    found = answer({"latitude": latitude, "collector": {"tilt": 0}}, purpose="garden")
    season_h, midsummer_h, midwinter_h = (one.value for one in found.figures)
    assert found.lead.startswith(f"From {season}") and found.lead.endswith("of direct sun a day: full sun.")
    assert season_h == pytest.approx(14.3, abs=0.2) and midsummer_h > season_h > 12 > midwinter_h


@pytest.mark.parametrize(("altitude", "grade"), [(5, "full sun"), (50, "part shade"), (62, "shade")])
def test_hours_are_graded_as_gardeners_do(altitude, grade):
    found = answer({"latitude": 45, "collector": {"tilt": 0}, "horizon": [[0, altitude]]}, purpose="garden")
    hours = found.figures[0].value
    assert found.lead.endswith(f"{hours:.1f} h of direct sun a day: {grade}.")
    assert grade == ("full sun" if hours >= 6 else "part shade" if hours >= 3 else "shade")


BEDS = {
    "latitude": 50,
    "areas": [{"name": "Near", "corners": box(0, 2, 1, 1)}, {"name": "Far", "corners": box(0, 40, 1, 1)}],
}
WALL = {"name": "Wall", "footprint": box(0, 0, 20, 0.2), "height": 6}


def test_beds_are_never_averaged_and_the_sunniest_leads():
    found = answer(BEDS | {"obstructions": [WALL]}, purpose="garden")
    assert "Far gets" in found.lead and found.details[0].startswith("Near gets")
    assert [one.name for one in found.figures] == ["Far", "Near"]


def test_a_gardens_change_leads_with_the_bed_that_it_affects_most():
    found = answer(BEDS | {"obstructions": [WALL | {"proposed": "new"}]}, purpose="garden")
    before, after = map(float, found.figures[0].text.removesuffix(" h").split(" → "))
    assert (
        f"the change takes {before - after:.1f} h of direct sun a day from Near, which then gets {after}"
        in found.lead
    )


def test_verdicts_come_with_the_worst_first():
    points = [{"name": str(y), "position": [0, y, 1], "collector": WINDOW} for y in (40, 5, 15, 2)]
    found = answer({"latitude": 50, "obstructions": [WALL], "points": points, "rules": ["bre-window"]})
    assert [(one.where, one.met) for one in found.verdicts] == [
        ("2", False),
        ("5", False),
        ("15", True),
        ("40", True),
    ]
    assert found.lead.startswith("2 of 4 sunlight tests are not met") and found.figures[0].name == "2"


def test_a_point_that_a_rule_for_windows_passes_over_is_named():
    points = [{"name": "Kitchen", "collector": WINDOW}, {"name": "Rooflight", "collector": {"tilt": 35}}]
    found = answer({"latitude": 50, "points": points, "rules": ["bre-window"]})
    assert [one.where for one in found.verdicts] == ["Kitchen"] and found.caveats[0].startswith(
        "Rooflight is not"
    )


def test_things_that_hide_each_other_are_named_together():
    twin = OAK | {"name": "Elm", "altitude": 44}
    shed = {"name": "Shed", "azimuth": [240, 250], "altitude": 15}
    together = assess(load_site({"latitude": 48, "obstructions": [OAK]})).year.beam_lost_percent
    said = " ".join(answer({"latitude": 48, "obstructions": [OAK, twin, shed]}).details)
    assert "Oak and Elm hide each other" in said and f"take about {together:.0f} %" in said
    assert "each other" not in " ".join(answer({"latitude": 48, "obstructions": [OAK, shed]}).details)


def test_thresholds_judge_each_string_and_no_empty_face():
    def verdicts(*strings):
        site = house(areas=[SOUTH, NORTH], panels=list(strings), report={"min_tsrf": 80})
        return [(one.name, one.where, one.met) for one in answer_of(assess(site)).verdicts]

    south, north = {"area": "South", "count": 8}, {"area": "North", "count": 1}
    assert verdicts(south) == [("min_tsrf", "South", True)]
    assert verdicts(south, north) == [("min_tsrf", "North", False), ("min_tsrf", "South", True)]


def test_with_no_panels_a_threshold_judges_the_worst_place_after_any_change():
    points = [{"name": str(y), "position": [0, y]} for y in (40, 3)]
    keys = {"latitude": 50, "points": points, "report": {"min_solar_access": 90}}
    (standing,) = answer(keys | {"obstructions": [WALL]}).verdicts
    (felled,) = answer(keys | {"obstructions": [WALL | {"proposed": "removed"}]}).verdicts
    assert (standing.where, standing.met, felled.met) == ("3", False, True)
    assert "at the worst point, 3" in standing.sentence and "after the change" in felled.sentence


@pytest.mark.parametrize(
    ("kind", "is_met"), [("tree", True), ("deciduous", True), ("evergreen", False), ("building", False)]
)
def test_a_gardens_verdict_leaves_out_trees_that_are_bare_in_march(kind, is_met):
    screen = {"kind": kind, "outline": [[60, 70], [180, 70], [300, 70]]}
    lawn = {"corners": [[0, 0], [4, 0], [4, 4], [0, 4]]}
    (verdict,) = answer(
        {"latitude": 52, "obstructions": [screen], "areas": [lawn], "rules": ["bre-garden"]}
    ).verdicts
    assert (verdict.met, verdict.text) == (is_met, "100.0 %" if is_met else "0.0 %")


def test_with_net_metering_a_change_is_worth_its_kwh_at_the_price():
    keys = {
        "obstructions": [OAK | {"proposed": "removed"}],
        "tariff": {"price": 0.25, "export_price": "same"},
    }
    change, worth, *_ = answer(PANELS | keys).figures
    assert change.value > 100 and worth.value == pytest.approx(0.25 * change.value)


def test_the_worst_point_and_the_worst_month_are_named():
    points = [{"name": name, "position": [0, y]} for name, y in (("Far", 40), ("Near", 4), ("Between", 15))]
    details = " ".join(answer({"latitude": 50, "obstructions": [WALL], "points": points}).details)
    assert "The worst point is Near," in details and "worst month is December," in details


def test_the_costliest_obstruction_is_named():
    shed = {"name": "Shed", "azimuth": [220, 240], "altitude": 20}
    for things in ([shed, OAK], [OAK, shed]):
        details = answer(PANELS | {"obstructions": things}).details
        assert any(one.startswith("The costliest obstruction is Oak") for one in details)


def test_an_empty_face_is_compared_with_the_panels_but_is_no_part_of_the_sites_figures():
    result = assess(house(CHIMNEY, areas=[NORTH, SOUTH], panels=[{"area": "South"}], sky="typical"))
    assert result.year.beam_kwh_m2 == pytest.approx(result.point("South").year.beam_kwh_m2)
    found = answer_of(result)
    assert any(one.startswith("South gets the most light") for one in found.details)
    made = {one.name: one.value for one in found.figures}
    assert made["Electricity"] == pytest.approx(made["In plain strings"], abs=0.5)
    assert made["With optimisers"] > made["In plain strings"]


def test_the_tests_that_are_met_are_counted_and_graded():
    points = [{"name": str(y), "position": [0, y, 1], "collector": WINDOW} for y in (40, 30, 1)]
    found = answer({"latitude": 50, "obstructions": [WALL], "points": points, "rules": ["en17037"]})
    assert [one.text for one in found.figures if one.name == "Tests met"] == ["2 of 3"]
    assert [one.outcome for one in found.verdicts] == ["Not met", "Met (high)", "Met (high)"]


def test_the_range_of_the_loss_weights_areas_as_the_loss_does():
    lawn = {"name": "Lawn", "corners": [[-5, -5], [5, -5], [5, 5], [-5, 5]]}
    pot = {"name": "Pot", "corners": [[0, 900], [0.1, 900], [0.1, 900.1], [0, 900.1]]}
    result = assess(
        load_site({"latitude": 50, "obstructions": [OAK | {"distance": 15}], "areas": [lawn, pot]}),
        uncertainty=True,
    )
    assert result.year.beam_lost_range_percent == pytest.approx(
        result.point("Lawn").year.beam_lost_range_percent, abs=0.01
    )


def test_after_a_change_the_costliest_obstruction_is_that_of_afterwards():
    shed = {"name": "Shed", "azimuth": [220, 240], "altitude": 20}
    details = answer({"latitude": 50, "obstructions": [shed, OAK | {"proposed": "new"}]}).details
    assert any(one.startswith("After the change, the costliest obstruction is Oak") for one in details)


def test_the_loss_in_kwh_is_given_only_if_it_agrees_with_the_share():
    def says_kwh(second):
        points = [{"obstructions": [OAK]}, {"position": [9, 0], "collector": second}]
        return any(
            one.startswith("The loss is") for one in answer({"latitude": 50, "points": points}).details
        )

    assert says_kwh({"tilt": 50}) and not says_kwh({"tilt": 90, "azimuth": "N"})


@pytest.mark.parametrize(("fence", "is_said"), [({}, True), ({"distance": 1}, False)])
def test_a_fence_that_was_read_from_eye_level_needs_a_distance_in_a_garden(fence, is_said):
    fence = {"name": "Fence", "azimuth": [100, 260], "altitude": 11} | fence
    found = answer({"latitude": 50, "survey_height": 1.6, "obstructions": [fence]}, purpose="garden")
    assert [one.startswith("With no distance, Fence") for one in found.caveats] == [True] * is_said


def test_a_point_that_is_no_window_can_be_assessed_alone():
    points = [{"name": "Patio"}, {"name": "Kitchen", "position": [0, 3, 1], "collector": WINDOW}]
    site = load_site({"latitude": 50, "points": points, "rules": ["bre-window"]})
    assert [len(assess(site.only(name)).rules) for name in ("Patio", "Kitchen")] == [0, 1]
