"""When a file's light fell is found from the light, whatever its format says."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from made_up_weather import HOURS, epw, pvgis_csv, sam, sun_rise, walls
from support import GREENSBORO, SHARED, needs_shared

from sunpath_plot import Site, SunpathError, assess, load_site
from sunpath_plot.formats.weather.read_weather import parse_weather

GHI_ALONE = HOURS * [1, np.nan, np.nan]


@pytest.fixture(scope="module")
def clean():
    return walls(Site(36.1, -79.95, 273, sky=parse_weather(epw(), "w.epw")))


@needs_shared
@pytest.mark.parametrize(
    ("name", "right", "ghi"),
    [
        ("brisbane_pvgis.epw", (531, 550), 1772),
        ("pennsylvania_pvgis.csv", (424, 417), 1478),
        ("sam_other_header.csv", (348, 359), None),
        ("TRY2015_507931060546_Jahr.dat", (255, 304), 1066),
    ],
)
def test_real_files_that_were_misread(name, right, ghi):
    site = load_site(weather=SHARED / "faults/weather" / name, tilt_deg=0)
    assert walls(site) == pytest.approx(right, rel=0.025)
    assert ghi is None or assess(site).year.total_kwh_m2 == pytest.approx(ghi, rel=0.01)


@settings(max_examples=16)
@given(st.integers(-11, 11).filter(bool), st.booleans())
def test_whole_hours_change_nothing_but_a_note(hours, ghi_alone):
    rows = GHI_ALONE if ghi_alone else HOURS
    right, moved = (parse_weather(epw(np.roll(rows, by, axis=0)), "w.epw") for by in (0, hours))
    minutes = np.arange(0.5, 525_600, 17)
    assert np.array_equal(moved.global_w_m2[moved.rows(minutes)], right.global_w_m2[right.rows(minutes)])
    assert moved.notes == right.notes == right.corrections == ()
    assert f"fell {abs(hours)} hour" in moved.corrections[0] and (moved.beam_w_m2 is None) == ghi_alone


@pytest.mark.parametrize("typed", ["", ", shift_minutes: -300", ", shift_minutes: 120"])
def test_utc_rows_under_a_local_header(write, load, clean, typed):
    write(epw(np.roll(HOURS, 5, axis=0)), "w.epw")
    site = load(f"weather: {{file: w.epw{typed}}}")
    assert walls(site) == pytest.approx(clean) and assess(site).warnings == ()
    assert any("5 hours earlier" in note for note in site.notes) == ("-300" not in typed)


def test_a_typed_shift_of_a_sound_file_is_kept_with_a_warning(write, load, clean):
    write(epw(), "w.epw")
    site = load("weather: {file: w.epw, shift_minutes: 30}")
    assert walls(site)[1] > 1.08 * clean[1] and "shift_minutes: 0" in assess(site).warnings[0]
    with pytest.raises(SunpathError, match="of its light falls while the sun is down"):
        load("weather: {file: w.epw, shift_minutes: 400}")


@pytest.mark.parametrize("typed", ["", ", shift_minutes: -30"])
def test_pvgis_epw_in_local_time_with_a_beam_for_the_wrong_half_hour(write, load, clean, typed):
    hours, rise = HOURS.copy(), sun_rise(0)
    hours[:, 1] = np.where(
        rise > 0.05, np.minimum((HOURS[:, 0] - HOURS[:, 2]) / np.maximum(rise, 0.05), 1400), 0
    )
    text = epw(hours).replace("Greensboro,NC,USA,TMY3", "unknown,-,unknown,ECMWF/ERA")
    write(text.replace("COMMENTS 1,", "COMMENTS 2,Irradiance Time Offset (h):-1.0", 1), "w.epw")
    site = load(f"weather: {{file: w.epw{typed}}}")
    assert walls(site) == pytest.approx(clean, rel=0.025) and "GHI less DHI" in site.notes[-1]


def test_pvgis_light_at_its_stamp_when_no_offset_is_stated():
    hours, rise = HOURS.copy(), np.maximum(sun_rise(30), 0)
    hours[:, 0] = hours[:, 2] + hours[:, 1] * rise
    text = pvgis_csv(hours).replace("Irradiance Time Offset (h): 0.5\n", "")
    weather, stated = parse_weather(text, "w.csv"), parse_weather(pvgis_csv(hours), "w.csv")
    assert weather.first_minute + weather.shift_min == pytest.approx(stated.first_minute, abs=1)


def test_half_an_hour_with_nothing_to_close_is_a_warning():
    halves = (GHI_ALONE + np.roll(GHI_ALONE, 1, axis=0)) / 2
    weather = parse_weather(epw(halves), "w.epw")
    assert weather.shift_min == 0 and "shift_minutes: -30" in weather.notes[0]


def test_sams_other_names_in_any_order_and_an_empty_zone(clean):
    _, _, _, *rows = sam().splitlines()
    head = ["Location,Lng,tz,Lat,Elev", "7231,-79.95,,36.1,273", "Year,Month,Day,Hour,Beam,Diffuse,Global"]
    weather = parse_weather("\n".join(head + rows), "w.csv")
    assert walls(Site(36.1, -79.95, 273, sky=weather)) == pytest.approx(clean)
    assert "UTC-5 was assumed" in weather.corrections[0]


def test_a_tmy3_with_further_cells_in_its_first_line():
    first, rest = GREENSBORO.read_text().split("\n", 1)
    weather = parse_weather(f'{first},"Data Version: 3.2",LatLon,0.01,2,3\n{rest}', "w.csv")
    assert (weather.latitude_deg, weather.longitude_deg, weather.utc_offset_h) == (36.1, -79.95, -5)


def test_a_result_says_what_was_corrected(run, write):
    write(epw(np.roll(HOURS, 5, axis=0)), "w.epw")
    assert "5 hours earlier" in " ".join(run("assess", "--weather", "w.epw", "--json").json["notes"])
    assert "hours earlier" in " ".join(run("assess", "--weather", "w.epw").out.split())
