import csv
import json
import runpy
from dataclasses import replace

import numpy as np
import pvlib
import pytest
import yaml
from support import GREENSBORO, ROOT, SHARED, needs_shared

import sunpath_plot as sp
from sunpath_plot.light.climate import monthly_air_c, typical_months_kwh_m2
from sunpath_plot.light.monthly import kinds_of_day

WALL = [{"name": "Wall", "azimuth": [120, 240], "altitude": 25}]
AT_40_NORTH = [60, 80, 120, 160, 190, 200, 205, 180, 140, 100, 65, 52]


def months_of(weather):
    rows, _ = pvlib.iotools.read_tmy3(weather, coerce_year=2025)
    return (rows["ghi"].groupby(rows.index.month).sum() / 1000).tolist()


def test_a_files_own_months_give_that_files_year():
    site = {"latitude": 36.1, "longitude": -79.95, "obstructions": WALL}
    real = sp.assess(sp.load_site(site, weather=GREENSBORO)).year
    made = sp.assess(sp.load_site(site | {"sky": {"monthly_kwh_m2": months_of(GREENSBORO)}})).year
    looked_up = sp.assess(sp.load_site(site, sky="typical")).year
    assert made.total_kwh_m2 == pytest.approx(real.total_kwh_m2, rel=0.025)
    assert made.beam_lost_percent == pytest.approx(real.beam_lost_percent, abs=1.5)
    assert looked_up.total_kwh_m2 == pytest.approx(real.total_kwh_m2, rel=0.1)


@needs_shared
def test_the_places_with_real_typical_years():
    scores = runpy.run_path(ROOT / "benchmarks/typical_year.py")["scores"](SHARED / "climate/places.tsv")
    _, table, own = scores.values()
    assert table[0] < 7.5 and table[1] < 20 and table[2] < 2.8
    assert own[0] < 2 and own[1] < 7


@pytest.mark.parametrize(
    "place", [(69.65, 18.96), (1.29, 103.85), (-54.8, -68.3), (-33.9, 151.2), (-21.1, 47.5)]
)
def test_level_ground_gets_back_each_months_light(place):
    site = sp.load_site(latitude_deg=place[0], longitude_deg=place[1], sky="typical", tilt_deg=0)
    light = [month.total_kwh_m2 for month in sp.assess(site).months]
    assert light == pytest.approx(typical_months_kwh_m2(*place), rel=0.015, abs=0.5)


@pytest.mark.parametrize("clearness", [0, 0.1, 0.3, 0.5, 0.7, 0.85])
def test_the_kinds_of_day_average_to_their_month(clearness):
    kinds = kinds_of_day(clearness)
    assert kinds.mean() == pytest.approx(clearness)
    assert (np.diff(kinds) >= 0).all() and kinds.min() >= 0 and kinds.max() < 0.9


def test_months_may_be_given_by_the_day():
    daily = np.divide(AT_40_NORTH, [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]).tolist()
    site = sp.load_site({"latitude": 40, "sky": {"monthly_kwh_m2_day": daily}})
    assert site.sky.monthly_kwh_m2 == pytest.approx(AT_40_NORTH)


@pytest.mark.parametrize(
    ("sky", "words"),
    [
        ({"monthly_kwh_m2": AT_40_NORTH[:11]}, "twelve"),
        ({"monthly_kwh_m2": [month / 30 for month in AT_40_NORTH]}, "go under monthly_kwh_m2_day"),
        ({"monthly_kwh_m2_day": AT_40_NORTH}, "go under monthly_kwh_m2;"),
        ({"monthly_kwh_m2": [month * 3.6 for month in AT_40_NORTH]}, "MJ/m²"),
        ({"monthly_kwh_m2": [month * 1000 for month in AT_40_NORTH]}, "Wh/m²"),
        ({"monthly_kwh_m2": AT_40_NORTH[6:] + AT_40_NORTH[:6]}, "hemisphere"),
        ({"monthly_kwh_m2": [-1, *AT_40_NORTH[1:]]}, "a month's light"),
        ({"monthly_kwh_m2": AT_40_NORTH, "monthly_kwh_m2_day": AT_40_NORTH}, "needs one of"),
        (AT_40_NORTH, "must say what its numbers are"),
        ("typical", "needs a longitude"),
    ],
)
def test_a_sky_that_cannot_be_is_refused_with_its_cure(sky, words):
    with pytest.raises(sp.SunpathError, match=words):
        sp.load_site({"latitude": 40, "sky": sky})


def test_the_open_sea_has_no_typical_sky_however_it_is_asked_for():
    with pytest.raises(sp.SunpathError, match=r"open sea.*weather file"):
        sp.load_site(latitude_deg=-30, longitude_deg=-130, sky="typical")
    with pytest.raises(sp.SunpathError, match="open sea"):
        replace(sp.load_site(place="Lima, Peru"), longitude_deg=-110)


def test_a_town_beyond_the_table_gets_a_clear_sky_and_no_yield():
    result = sp.assess(sp.load_site(place="Longyearbyen", kwp=4))
    assert result.year.yield_kwh is None
    assert "table of climates has no months" in result.warnings[0]


@pytest.mark.parametrize("place", ["Honolulu", "Naha", "Port Louis, Mauritius", "Ponta Delgada"])
def test_an_island_has_a_year_of_its_own_shared_out_as_a_clear_skys(place):
    site = sp.load_site(place=place, tilt_deg=0)
    typical, clear = (sp.assess(replace(site, sky=sky)) for sky in (site.sky, sp.ClearSky("ineichen")))
    shares = [
        one.total_kwh_m2 / other.total_kwh_m2 for one, other in zip(typical.months, clear.months, strict=True)
    ]
    assert min(shares) > 0.5 and max(shares) < min(0.95, 1.2 * min(shares))
    assert "Global Solar Atlas" in site.sky_assumption and not typical.warnings


def test_the_air_by_the_sea_swings_as_little_as_a_weather_files():
    """Gatwick's typical year has 4.4 °C in January and 17.3 in July."""
    assert monthly_air_c(51.15, -0.18)[[0, 6]] == pytest.approx([4.4, 17.3], abs=1.5)
    for name in ("723170TYA.CSV", "703165TY.csv"):
        hours, place = pvlib.iotools.read_tmy3(GREENSBORO.with_name(name))
        months = hours.temp_air.groupby(hours.index.month).mean()
        assert np.abs(monthly_air_c(place["latitude"], place["longitude"]) - months).mean() < 1.6


def test_a_weather_file_replaces_the_typical_sky_without_a_warning():
    site = sp.load_site({"place": "Greensboro", "sky": "typical", "weather": str(GREENSBORO)})
    assert "723170" in site.sky.description
    assert sp.assess(site).warnings == ()


def test_a_site_with_a_clear_sky_is_offered_the_other():
    record = json.loads(
        sp.to_json(sp.assess(sp.load_site(latitude_deg=40, longitude_deg=-105, sky="ashrae")))
    )
    assert record["site"]["sky"] == "ASHRAE clear sky"
    assert any("sky: typical" in note for note in record["notes"])


def weather_table(tmp_path, scale):
    rows, _ = pvlib.iotools.read_tmy3(GREENSBORO, coerce_year=2025)
    path = tmp_path / "light.csv"
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([("time", "ghi"), *zip(rows.index, rows["ghi"] * scale, strict=True)])
    return path


def test_a_year_far_from_its_places_climate_draws_a_warning(tmp_path):
    def warnings(scale):
        site = sp.load_site(latitude_deg=36.1, longitude_deg=-79.95, weather=weather_table(tmp_path, scale))
        return [text for text in sp.assess(site).warnings if "is usual at" in text]

    assert warnings(1) == []
    assert "for a sunnier place" in warnings(1.42)[0]


def test_months_that_would_suit_the_other_longitude_name_it():
    # Guizhou is cloudy, and the same numbers to the west are in the sunny north of Mexico.
    sunny = list(typical_months_kwh_m2(26.0, -106.0))
    site = sp.load_site({"latitude": 26, "longitude": 106, "sky": {"monthly_kwh_m2": sunny}})
    assert "It would suit 26° N, 106° W" in sp.assess(site).warnings[0]


@pytest.mark.parametrize(
    "command",
    [
        "chart -o out.png",
        "map --json",
        "insolation",
        "insolation --date 2026-06-21",
        "assess --uncertainty --years 5",
        "convert --to series",
    ],
)
def test_the_commands_take_the_typical_sky(run, tmp_path, command):
    site = {
        "place": "Denver",
        "obstructions": WALL,
        "area": {"corners": [[0, 0], [2, 0], [2, 2]], "spacing": 1},
    }
    (tmp_path / "site.yaml").write_text(yaml.safe_dump(site))
    name, *options = command.split()
    assert run(name, tmp_path / "site.yaml", *options).status == 0


@pytest.mark.parametrize(("price", "worth"), [("30p", " in money"), ("30", "write 0.3.")])
def test_money_never_passes_for_kwh_and_a_price_in_cents_is_doubted(run, write, price, worth):
    ran = run(
        "assess",
        write(f"{{latitude: 52, longitude: 0, sky: typical, collector: {{kwp: 4}}, tariff: {price}}}"),
    )
    assert worth in " ".join((ran.out + ran.err).split())


@pytest.mark.parametrize("place", ["Torshavn", "Lerwick"])
def test_a_mild_island_in_the_north_loses_next_to_nothing_to_snow(place):
    year = sp.Study(sp.load_site(place=place, tilt_deg=35, kwp=4)).year
    assert year.snow_lost_kwh < 0.01 * year.yield_kwh
