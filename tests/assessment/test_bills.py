"""Snow, an inverter's limit, what a home uses, and what that is worth."""

import json
import runpy
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from roofs import CHIMNEY, NORTH, OAK, SOUTH, house
from support import GREENSBORO, ROOT, SHARED, needs_shared

import sunpath_plot as sp
from sunpath_plot.electrical.home import Battery, used_at_once_kw, usual_load_kw
from sunpath_plot.light.climate import monthly_air_c

BERLIN = {"latitude": 52.52, "longitude": 13.41, "collector": {"tilt": 35, "kwp": 4}}
LIME = {"name": "Lime", "kind": "deciduous", "azimuth": [150, 200], "altitude": 40}
PIEDMONT = SHARED / "weather" / "pvgis_45N_8E_2005_2023.csv"


def assessed(**keys):
    return sp.assess(sp.load_site(BERLIN | keys))


def year(**keys):
    return sp.Study(sp.load_site(BERLIN | keys)).year


@pytest.mark.parametrize(("tilt", "stays"), [(20, 1), (50, 1), (60, 0.6), (75, 0), (90, 0)])
@pytest.mark.parametrize("light", [{"latitude": 45, "longitude": -93.3}, {"weather": GREENSBORO}])
def test_cold_months_lose_a_share_unless_the_panels_are_steep_or_kept_clear(light, tilt, stays):
    site = sp.load_site(light | {"collector": {"tilt": tilt, "kwp": 4}})
    snowy, clear = (sp.Study(replace(site, snow=snow)).months for snow in (True, False))
    air_c = monthly_air_c(site.latitude_deg, site.longitude_deg)
    kept = [one.yield_kwh / other.yield_kwh for one, other in zip(snowy, clear, strict=True)]
    assert kept == pytest.approx(1 - 0.54 * stays * np.clip((5 - air_c) / 10, 0, 1), abs=1e-5)
    assert snowy[0].yield_kwh + snowy[0].snow_lost_kwh == pytest.approx(clear[0].yield_kwh)


def test_a_performance_ratio_replaces_snow_but_not_a_limit():
    keys = {"collector": {"tilt": 35, "kwp": 4, "performance_ratio": 0.8}}
    free, limited = year(**keys), year(inverter="1 kW", **keys)
    assert free.snow_lost_kwh == 0 and free.yield_kwh == pytest.approx(3.2 * free.total_kwh_m2, rel=0.001)
    assert (
        limited.yield_kwh + limited.clipped_kwh == pytest.approx(free.yield_kwh)
        and limited.clipped_kwh > 1000
    )


def by_the_minute(site):
    """The power in each minute of the clock's year, for a site with a ratio of 0.8 and a weather file."""
    study = sp.Study(site)
    track, light = study.exposure.track, study.exposure.shaded(study.shade).total
    utc = pd.Timestamp("2025-01-01", tz="UTC") + pd.to_timedelta(
        track.minute.astype(float) - 4 * site.longitude_deg, "min"
    )
    clock = utc.tz_convert(site.timezone).tz_localize(None)
    minute = ((clock - pd.Timestamp("2025-01-01")) // pd.Timedelta("1min")).to_numpy() % 525_600
    return np.bincount(minute, light * 0.8 * site.collector.kwp / 1000, 525_600).reshape(365, -1)


@pytest.mark.parametrize("battery_kwh", [0, 4])
@pytest.mark.parametrize("is_measured", [False, True])
def test_a_year_agrees_with_one_that_is_run_minute_by_minute(battery_kwh, is_measured):
    keys = {"weather": GREENSBORO, "collector": {"tilt": 30, "kwp": 3, "performance_ratio": 0.8}}
    site = sp.load_site(
        keys | {"obstructions": [LIME], "inverter": 1.5, "tariff": 0.3, "battery": battery_kwh}
    )
    load_kw = np.repeat(usual_load_kw(3500, is_south=False), 60)
    if is_measured:
        kettles = np.repeat(np.random.default_rng(1).random(525_600 // 4) < 0.04, 4) * 2.5
        load_kw = 0.6 * load_kw + kettles
        site = replace(site, consumption=sp.MeteredLoad(load_kw))
    load_kw = load_kw.reshape(365, -1)

    def made_and_used(power_kw):
        power_kw = np.minimum(power_kw, 1.5)
        from_battery = Battery(battery_kwh, is_measured).delivered_kwh(power_kw, load_kw, 1 / 60).sum()
        return np.array(
            [power_kw.sum() / 60, used_at_once_kw(power_kw, load_kw, is_measured).sum() / 60 + from_battery]
        )

    power_kw, result = by_the_minute(site), sp.assess(site)
    (made, used), felled = (
        made_and_used(power_kw),
        made_and_used(by_the_minute(replace(site, obstructions=()))),
    )
    assert result.year.yield_kwh == pytest.approx(made, rel=0.002)
    assert result.year.clipped_kwh == pytest.approx(power_kw.sum() / 60 - made, abs=0.002 * made)
    assert result.year.self_use_percent == pytest.approx(100 * used / made, abs=0.2)
    assert result.year.self_sufficiency_percent == pytest.approx(6000 * used / load_kw.sum(), abs=0.2)
    (lime,) = result.obstructions
    assert lime.yield_regained_kwh == pytest.approx(felled[0] - made, rel=0.02)
    assert lime.value_regained == pytest.approx(0.3 * (felled[1] - used), rel=0.04)


def test_a_trim_is_worth_what_a_second_bill_finds_and_much_less_than_its_kwh_at_the_price():
    keys = {"tariff": {"price": 0.35, "export_price": 0}, "inverter": 2.5, "battery": 3}
    result = assessed(obstructions=[LIME | {"proposed": {"lower_by": "50 %"}}], **keys)
    trim = result.obstructions[0].trims[2]
    assert trim.value_regained == pytest.approx(result.against.year.value - result.year.value, rel=0.02)
    assert trim.value_regained < 0.6 * 0.35 * trim.yield_regained_kwh and trim.value_regained_range is None


def test_with_no_export_price_money_is_a_range_and_the_assumed_use_is_named():
    result = assessed(tariff="0.35 EUR", obstructions=[LIME])
    record = json.loads(sp.to_json(result))
    figures, lime = record["year"], record["obstructions"][0]
    assert figures["value"] == pytest.approx(0.35 * figures["yield_kwh"] * figures["self_use_percent"] / 100)
    assert figures["value_range"] == pytest.approx([figures["value"], 0.35 * figures["yield_kwh"]])
    for gain in (lime, *lime["trims"]):
        ends = [gain["value_regained"], 0.35 * gain["yield_regained_kwh"]]
        assert gain["value_regained_range"] == pytest.approx(ends, abs=1e-5)
    low, high = round(figures["value"], -1), round(figures["value_range"][1], -2)
    assert record["answer"]["lead"].endswith(
        f"{low:,.0f} to {high:,.0f} EUR, at an assumed use of 3,500 kWh."
    )
    assert "assumed" not in sp.answer_of(assessed(tariff="0.35 EUR", consumption=3500)).lead


def test_each_kind_of_tariff_gives_its_own_sum():
    def value(battery=0, **tariff):
        found = year(tariff={"price": 0.3} | tariff, battery=battery)
        assert (found.value_range is None) == ("export_price" in tariff)
        return found.value

    plain, stored = year(), year(battery=5)
    kwh, share = plain.yield_kwh, plain.self_use_percent / 100
    assert value(export_price="same") == pytest.approx(0.3 * kwh) == value(self_use=1)
    assert value(export_price=0.1) == pytest.approx(kwh * (0.3 * share + 0.1 * (1 - share)))
    assert value(export_price=0.1, self_use=0.5) == pytest.approx(0.2 * kwh)
    from_battery = kwh * (stored.self_use_percent / 100 - share)
    assert value(5, export_price="same") == pytest.approx(0.3 * (kwh - from_battery * (1 / 0.95**2 - 1)))


def test_a_home_that_uses_nothing_sends_it_all_out():
    found = year(consumption=0, battery=5, tariff={"price": 0.3, "export_price": 0.1})
    assert (found.self_use_percent, found.self_sufficiency_percent) == (0, None)
    assert found.value == pytest.approx(0.1 * found.yield_kwh)


@pytest.mark.parametrize("place", [(69.65, 18.96), (-33.87, 151.21), (1.3, 103.8), (21.31, -157.86)])
def test_a_battery_only_ever_helps_and_never_gives_more_than_was_made(place):
    keys = {"latitude": place[0], "longitude": place[1], "collector": {"tilt": 30, "kwp": 0.5}}
    shares = [year(battery=kwh, **keys).self_use_percent for kwh in (0, 0.3, 20)]
    assert 55 < shares[0] < shares[1] < shares[2] < 99


def test_strings_share_one_limit_or_each_have_their_own_and_everything_adds_up():
    def two_faces(own=None, **keys):
        panels = [
            {"area": "South", "count": 10, "inverter": own},
            {"area": "North", "count": 10, "inverter": own},
        ]
        return sp.assess(
            house(CHIMNEY, OAK, sky="typical", areas=[SOUTH, NORTH], panels=panels, tariff=0.3, **keys)
        )

    free, shared, each = two_faces(), two_faces(inverter="3 kW"), two_faces(own="1.5 kW")
    assert free.year.clipped_kwh == 0 < shared.year.clipped_kwh < each.year.clipped_kwh
    for result in (shared, each):
        found = result.year
        assert found.yield_kwh + found.clipped_kwh == pytest.approx(free.year.yield_kwh, rel=0.002)
        assert found.yield_lost_kwh < 0.9 * free.year.yield_lost_kwh
        assert sum(one.unshaded_yield_kwh for one in result.panels) == pytest.approx(
            found.yield_kwh + found.yield_lost_kwh
        )
        for parts in (
            result.panels,
            [panel for one in result.panels for panel in one.each],
            [one.year for one in result.areas],
        ):
            assert sum(part.yield_kwh for part in parts) == pytest.approx(found.yield_kwh, rel=1e-5)
        assert sum(one.year.value for one in result.areas) == pytest.approx(found.value)


def test_optimisers_are_worth_the_difference_of_two_bills():
    plain, optimised = (
        sp.assess(house(CHIMNEY, sky="typical", tariff=0.3, panels=[{"wiring": wiring}]))
        for wiring in ("string", "per-panel")
    )
    assert plain.value_of_optimisers == pytest.approx(optimised.year.value - plain.year.value, rel=1e-3)


def test_a_site_with_a_battery_is_set_beside_one_without():
    keys = BERLIN | {"tariff": {"price": 0.3, "export_price": 0}, "inverter": 3}
    result = sp.assess(sp.load_site(keys), against=sp.load_site(BERLIN | {"battery": 5}))
    assert result.against.year.value == year(battery=5, **keys).value
    assert (
        "would win about" in sp.answer_of(result).lead and "another inverter or battery" in result.warnings[0]
    )


def test_what_needs_panels_is_not_passed_over_without_them():
    (warning,) = assessed(collector={"tilt": 30}, battery=5, consumption=2000).warnings
    assert warning.startswith("The consumption and battery are not used")


@pytest.fixture(scope="module")
def meters():
    return runpy.run_path(ROOT / "benchmarks" / "meters.py")


@pytest.mark.parametrize(
    "weather",
    [
        GREENSBORO,
        *(
            pytest.param(path, marks=needs_shared)
            for path in (
                PIEDMONT,
                SHARED / "weather" / "phoenix_722780_tmy3.csv",
                SHARED / "weather" / "boulder_2012_leap.epw",
            )
        ),
    ],
)
def test_a_typical_sky_clips_and_is_used_as_the_places_weather_is(meters, weather):
    assert meters["typical_less_real"](weather).abs().max().max() < 3


@needs_shared
def test_a_year_agrees_with_real_meters(meters):
    """A third of the plants keeps this quick."""
    plants = pd.read_csv(SHARED / "electricity" / "meters.tsv", sep="\t")
    is_us = plants.region.str.startswith("US")
    errors = meters["errors_percent"](plants[is_us][::3])
    assert abs(errors.mean()) < 2.5 and errors.abs().mean() < 6.3
    # Release 0.3 had a mean error of 4.3 % on the others.
    assert meters["errors_percent"](plants[~is_us]).abs().mean() < 4.3


@needs_shared
def test_an_800_w_inverter_cuts_a_quarter_off_2_kwp_in_piedmont():
    site = sp.load_site(weather=PIEDMONT, tilt_deg=35, kwp=2, inverter_kw=0.8, snow=False)
    assert sp.Study(site).year.yield_kwh == pytest.approx(2066, rel=0.01)


def test_honolulu_gets_a_yield():
    assert sp.assess(sp.load_site(place="Honolulu", kwp=5)).year.yield_kwh == pytest.approx(8000, rel=0.05)


def test_the_mean_of_unlike_points_still_adds_up():
    points = [{"name": str(kwp), "position": [kwp, 0], "collector": {"kwp": kwp}} for kwp in (1, 6)]
    found = assessed(points=points, tariff={"price": 0.3, "export_price": 0}).year
    used_kwh = found.yield_kwh * found.self_use_percent / 100
    assert (used_kwh + found.exported_kwh, 0.3 * used_kwh) == pytest.approx((found.yield_kwh, found.value))


def test_a_larger_system_is_named_beside_the_smaller():
    result = sp.assess(
        sp.load_site(BERLIN), against=sp.load_site(BERLIN | {"collector": {"tilt": 35, "kwp": 6}})
    )
    assert "with 6 kWp of panels in place of 4 kWp of panels" in sp.answer_of(result).lead


def test_a_tree_that_grows_until_it_is_felled_draws_no_warning_that_none_grows():
    oak = OAK | {"growth": 0.3, "proposed": "removed"}
    assert sp.assess(sp.load_site({"latitude": 48, "obstructions": [oak]}), years=10).warnings == ()


def test_two_currencies_draw_a_warning():
    assert "EUR and USD" in assessed(tariff={"price": "0.3 EUR", "export_price": "0.1 USD"}).warnings[0]
