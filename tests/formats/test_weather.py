import csv
import io

import numpy as np
import pvlib
import pytest
from made_up_weather import HOURS, epw, pvgis_csv, pvgis_json, sam, walls, year
from support import GREENSBORO, PVLIB_DATA, SHARED, listed_files, needs_shared

from sunpath_plot import SunpathError, assess, load_site
from sunpath_plot.assessment.warnings import site_warnings
from sunpath_plot.formats.weather.read_weather import parse_weather, read_weather


@pytest.fixture(scope="module")
def greensboro_walls():
    return walls(load_site(weather=GREENSBORO))


@pytest.fixture
def weathered(write):
    return lambda text, **overrides: load_site(weather=write(text, "weather.txt"), **overrides)


@pytest.mark.parametrize("row", listed_files("weather"))
def test_real_files(row):
    site = load_site(weather=SHARED / "weather" / row["file"])
    assert (site.latitude_deg, site.longitude_deg) == pytest.approx(
        (float(row["latitude"]), float(row["longitude"])), abs=0.001
    )
    assert year(site, 0).total_kwh_m2 == pytest.approx(float(row["ghi_kwh_m2"]), rel=0.01)
    if row["beam_on_east_wall_kwh_m2"] != "-":
        assert walls(site) == pytest.approx(
            [float(row[f"beam_on_{side}_wall_kwh_m2"]) for side in ("east", "west")], rel=0.02
        )
        assert site_warnings(site) == ()


@needs_shared
@pytest.mark.parametrize(
    "names",
    [
        ("phoenix_23183.tm2", "phoenix_tmy2_sam.csv"),
        ("phoenix_722780_tmy3.csv", "phoenix_722780_tmy3.epw"),
        ("pvgis_45N_8E_2005_2023.csv", "pvgis_45N_8E_2005_2023.epw", "pvgis_45N_8E_2005_2023.json"),
    ],
)
def test_the_same_real_data_in_other_formats(names):
    first, *others = (vars(year(load_site(weather=SHARED / "weather" / name), 40, 120)) for name in names)
    assert all(other == pytest.approx(first, rel=1e-4) for other in others)


def test_our_columns_are_pvlibs():
    tmy2, _ = pvlib.iotools.read_tmy2(PVLIB_DATA / "12839.tm2")
    for path, columns in (
        (GREENSBORO, HOURS),
        (PVLIB_DATA / "12839.tm2", tmy2[["GHI", "DNI", "DHI"]].to_numpy()),
    ):
        ours = read_weather(path)
        assert np.array_equal(
            np.stack([ours.global_w_m2, ours.beam_w_m2, ours.diffuse_w_m2], axis=1), columns
        )


@pytest.mark.parametrize(
    "make",
    [
        epw,
        lambda: epw(per_hour=2),
        lambda: epw(year=2012),
        sam,
        lambda: sam(utc=True),
        lambda: sam(per_hour=2),
        pvgis_csv,
        pvgis_json,
    ],
    ids=[
        "EPW",
        "half-hourly EPW",
        "leap EPW",
        "SAM",
        "NSRDB in UTC",
        "half-hourly SAM",
        "PVGIS CSV",
        "PVGIS JSON",
    ],
)
def test_the_same_data_in_every_format(weathered, greensboro_walls, make):
    assert walls(weathered(make())) == pytest.approx(greensboro_walls, rel=0.012)


@pytest.mark.parametrize(
    "text", [GREENSBORO.read_text, epw, sam, pvgis_csv], ids=["TMY3", "EPW", "SAM", "PVGIS"]
)
def test_saved_from_a_european_spreadsheet(write, text):
    cells = [[cell.replace(".", ",") for cell in row] + ["", ""] for row in csv.reader(io.StringIO(text()))]
    saved = "Météo;;\r\n;;\r\n" + "\r\n".join(map(";".join, cells)) + "\r\n;;;\r\n"
    ours, clean = read_weather(write(saved.encode("cp1252"), "w.csv")), parse_weather(text(), "w.csv")
    assert (ours.latitude_deg, ours.first_minute) == (clean.latitude_deg, clean.first_minute)
    assert np.array_equal(ours.beam_w_m2, clean.beam_w_m2)


def test_small_gaps_are_filled_and_reported(weathered, greensboro_walls):
    hours = HOURS.copy()
    hours[4000:4005] = 9999
    lines = epw(hours).splitlines()
    site = weathered("\n".join(lines[:5000] + lines[5003:]))
    assert "8 missing hour(s) were filled" in site_warnings(site)[0]
    assert walls(site) == pytest.approx(greensboro_walls, rel=0.005)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda lines: lines[:4000], "truncated or covers part of a year"),
        (lambda lines: lines[:-1], "truncated or covers part of a year"),
        (lambda lines: [*lines[:-1], lines[-1][:30]], "cut short"),
        (lambda lines: lines[:3000] + lines[3800:], "800 of them in one gap from 5 May"),
        (lambda lines: lines + lines[8:], ":8769: this row repeats"),
        (lambda lines: lines[:8], "no rows"),
        (lambda lines: ["Hello", *lines[8:]], "not a weather file in a known format"),
    ],
)
def test_a_broken_year_is_refused(weathered, damage, message):
    with pytest.raises(SunpathError, match=message):
        weathered("\n".join(damage(epw().splitlines())))


@pytest.mark.parametrize(("missing", "note"), [([1, 2], "Erbs"), ([0], None), ([1], None), ([2], None)])
def test_missing_columns(weathered, missing, note):
    hours = HOURS.copy()
    hours[:, missing] = 9999
    site = weathered(epw(hours))
    assert year(site, 0).total_kwh_m2 == pytest.approx(HOURS[:, 0].sum() / 1000, rel=0.01)
    assert [note in warning for warning in site_warnings(site)] == [True] * bool(note)


def test_beam_at_night_is_dropped_and_counted(weathered, greensboro_walls):
    hours = HOURS.copy()
    hours[::24, 1] = HOURS[:, 1].sum() / 365 / 9
    site = weathered(epw(hours))
    assert "10.0 % of its beam falls while the sun is down" in site_warnings(site)[0]
    assert walls(site) == pytest.approx(greensboro_walls)


def test_rows_are_matched_by_solar_time_and_a_far_file_is_noticed(greensboro_walls):
    site = load_site(weather=GREENSBORO, latitude_deg=36.1, longitude_deg=100)
    assert walls(site) == pytest.approx(greensboro_walls, rel=0.002)
    assert "km from the site" in site_warnings(site)[0]


@pytest.mark.parametrize("use_horizon", [True, False])
def test_hills_counted_twice(write, load, use_horizon):
    write(pvgis_json(use_horizon), "pvgis.json")
    warnings = assess(load("weather: pvgis.json\nhorizon: [[0, 5], [120, 5], [240, 5]]")).warnings
    assert any("twice" in warning for warning in warnings) == use_horizon


def test_columns_in_any_order_under_a_title_and_units():
    keys, place, header, *rows = sam().splitlines()
    header, units, *rows = (
        ",".join(line.split(",")[::-1]) for line in (header, "y,m,d,h,W/m2,W/m2,W/m2", *rows)
    )
    ours = parse_weather("\n".join([keys, place, "Sunlight", header, units, *rows]), "w.csv")
    assert np.array_equal(ours.beam_w_m2, HOURS[:, 1]) and (ours.latitude_deg, ours.notes) == (36.1, ())
