import json
from dataclasses import replace

import pytest
from neighbours import MIXED
from support import EXAMPLES

import sunpath_plot as sp
from sunpath_plot.results.amounts import rounded
from sunpath_plot.results.assessment_text import assessment_text

TREES = {
    "place": "Glasgow, UK",
    "collector": {"tilt": 15, "kwp": 4},
    "tariff": {"price": 0.3, "currency": "GBP", "export_price": 0.1, "self_use": 0.25},
    "obstructions": [
        {"name": "North wood", "kind": "evergreen", "azimuth": [320, 40], "altitude": 70},
        {"name": "Oak", "kind": "deciduous", "azimuth": [160, 190], "altitude": 25, "shape": "round"},
        {"name": "Birch", "kind": "tree", "azimuth": [175, 215], "altitude": 18, "transmittance": 0.4},
        {"name": "Shed", "azimuth": [150, 200], "altitude": 9},
        {"name": "Fence", "azimuth": [140, 170], "altitude": 6},
    ],
}


def sites():
    carport = sp.load_site(EXAMPLES / "carport.yaml", sky="typical")
    return {
        "typed": sp.load_site(TREES),
        "a tracker": sp.load_site(TREES, mount="single-axis"),
        "drawn": sp.load_site({"latitude": 48, "obstructions": MIXED}),
        "a photo": replace(
            carport, obstructions=carport.obstructions + sp.load_site(TREES).obstructions[1:3]
        ),
    }


@pytest.mark.parametrize("kind", ["typed", "a tracker", "drawn", "a photo"])
def test_a_cost_is_what_the_site_gains_when_it_is_assessed_again_without(kind):
    study = sp.Study(sites()[kind])

    def gain(old, *new):
        others = tuple(one for one in study.site.obstructions if one is not old)
        changed = study.changed(replace(study.site, obstructions=others + new))
        return changed.figures.shaded_total_kwh_m2 - study.figures.shaded_total_kwh_m2

    for found in study.obstructions:
        assert found.light_regained_kwh_m2 == pytest.approx(gain(found.obstruction), rel=0.01, abs=0.05)
        for trim in found.trims:
            lowered = found.obstruction.lowered(trim.lowered_percent / 100)
            reshaped = gain(found.obstruction, lowered)
            # A trim only takes away, while a lower crown bulges lower down, and so hides some new sky.
            assert reshaped - 0.1 <= trim.light_regained_kwh_m2 <= found.light_regained_kwh_m2 + 1e-6
            if found.name in ("North wood", "Birch"):
                assert trim.light_regained_kwh_m2 == pytest.approx(reshaped, rel=0.01, abs=0.05)


def test_a_wood_that_hardly_hides_the_sun_is_the_costliest_under_cloud():
    result = sp.assess(sp.load_site(TREES))
    assert result.point().ranked_obstructions[0].name != "North wood"
    assert result.point().ranked_by_light[0].name == "North wood"
    text = " ".join(assessment_text(result).split())
    assert "costliest obstruction is North wood" in text
    assert f"panels would make about {rounded(result.year.yield_kwh)} kWh a year" in text[:110]
    assert "±10 %" in text


def test_yields_and_money_follow_from_the_light():
    keys = TREES | {"collector": TREES["collector"] | {"performance_ratio": 0.8}}
    keys["obstructions"] = [{"name": "Wood", "kind": "evergreen", "azimuth": [100, 200], "altitude": 30}]
    record = json.loads(sp.to_json(sp.assess(sp.load_site(keys))))
    year, wood = record["year"], record["points"][0]["obstructions"][0]
    assert year["value"] == pytest.approx(year["yield_kwh"] * (0.25 * 0.3 + 0.75 * 0.1))
    assert sum(month["yield_kwh"] for month in record["months"]) == pytest.approx(year["yield_kwh"])
    for gain in (wood, *wood["trims"]):
        assert gain["yield_regained_kwh"] == pytest.approx(gain["light_regained_kwh_m2"] * 4 * 0.8, rel=1e-4)
        assert gain["value_regained"] == pytest.approx(gain["yield_regained_kwh"] * 0.15)


def test_a_clear_sky_gives_costs_in_light_but_no_yield_or_money():
    record = json.loads(sp.to_json(sp.assess(sp.load_site(TREES, sky="ashrae"))))
    wood = record["points"][0]["obstructions"][0]
    assert wood["light_regained_kwh_m2"] > 0
    assert not {"yield_regained_kwh", "value_regained", "value", "yield_kwh"} & {*wood, *record["year"]}


@pytest.mark.parametrize(
    ("typed", "price", "currency"),
    [
        ("0.16", 0.16, ""),
        ("$0.16", 0.16, "$"),
        ("0,32 EUR", 0.32, "EUR"),
        ("28p/kWh", 0.28, ""),
        ("31 JPY", 31, "JPY"),
    ],
)
def test_a_price_may_hold_its_currency(typed, price, currency):
    assert sp.load_site({"latitude": 40, "tariff": typed}).tariff == sp.Tariff(price, currency)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"tariff": {"price": 16, "currency": "USD"}}, "write 0.16"),
        ({"battery": 5}, "whatever the battery"),
        ({"collector": {"tilt": 30}}, "tariff is not used"),
    ],
)
def test_an_unlikely_tariff_draws_a_warning(changes, words):
    assert words in sp.assess(sp.load_site(TREES | changes)).warnings[0]


@pytest.mark.parametrize(
    "tariff", [{"currency": "USD"}, {"price": -1}, {"price": "cheap"}, {"price": 1, "self_use": 140}]
)
def test_an_impossible_tariff_is_refused(tariff):
    with pytest.raises(sp.SunpathError, match=r"price|self_use"):
        sp.load_site(TREES | {"tariff": tariff})


@pytest.mark.parametrize(
    ("kwh", "text"), [(7449.0, "7,400"), (144.2, "140"), (66.4, "66"), (3.3, "3"), (0.0, "0")]
)
def test_kwh_are_given_to_two_figures(kwh, text):
    assert rounded(kwh) == text


def test_the_sites_costs_are_means_over_its_points_and_so_fit_within_its_loss():
    result = sp.assess(sp.load_site(EXAMPLES / "roof.yaml"))
    maple = result.obstructions[0]
    at_points = [next(one for one in point.obstructions if one.name == "Maple") for point in result.points]
    assert maple.name == "Maple"
    assert maple.yield_regained_kwh == pytest.approx(sum(one.yield_regained_kwh for one in at_points) / 4)
    assert maple.trims[2].value_regained == pytest.approx(
        sum(one.trims[2].value_regained for one in at_points) / 4
    )
    assert sum(one.yield_regained_kwh for one in result.obstructions) <= result.year.yield_lost_kwh
