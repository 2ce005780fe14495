from datetime import date

import numpy as np
import pandas as pd
import pvlib
import pytest
from published import PHOENIX_30_YEARS, TABLE_4_2
from support import GREENSBORO, SHARED, needs_shared

from sunpath_plot import Collector, Site, assess, insolation, load_site
from sunpath_plot.assessment.engine.exposure import Exposure, year_daylight
from sunpath_plot.light.clear_sky import ClearSky
from sunpath_plot.light.daylight import air_mass, extraterrestrial_w_m2, perez_daylight


def test_textbook_atlanta():
    flux, depth, _ = ClearSky().coefficients(np.array(141.0), 33.7)
    assert (flux, depth) == (pytest.approx(1104, abs=0.5), pytest.approx(0.197, abs=0.0005))
    assert air_mass(np.array(76.4)) == pytest.approx(1.029, abs=0.0005)
    hours = insolation(Site(33.7, textbook=True), date=date(2025, 5, 21)).own.unshaded.hours
    assert next(hour.beam_normal_w_m2 for hour in hours if hour.time == "12:00") == pytest.approx(
        902, abs=0.6
    )


def test_table_4_2_cell_by_cell():
    site = load_site(latitude_deg=40, textbook=True, air_mass="flat", albedo=0)
    columns = insolation(site, date=date(2025, 1, 21)).columns
    found = {
        one.collector.tilt_deg if one.collector.mount == "fixed" else one.collector.mount: one.unshaded
        for one in columns
    }
    for key, (*morning, total) in TABLE_4_2.items():
        assert [hour.time for hour in found[key].hours] == [f"{hour:02d}:00" for hour in range(8, 17)]
        cells = [hour.total_w_m2 for hour in found[key].hours]
        assert cells == pytest.approx(morning + morning[-2::-1], abs=1.5 if key == "polar" else 0.5)
        assert found[key].hourly_sum_kwh_m2 == pytest.approx(total, abs=0.01)


@needs_shared
def test_phoenix_matches_its_thirty_year_means():
    columns = insolation(load_site(weather=SHARED / "weather/phoenix_23183.tm2")).columns
    for published, column in zip(PHOENIX_30_YEARS.values(), columns, strict=False):
        assert [*column.unshaded.months_kwh_m2_day, column.unshaded.year_kwh_m2_day] == pytest.approx(
            published, rel=0.05
        )


def test_the_ashrae_table_is_met_on_the_21st_and_wraps_round_new_year():
    sky = ClearSky("ashrae-table")
    assert sky.coefficients(np.array(172.0), 40) == pytest.approx((1088, 0.205, 0.134))
    assert 1230 < sky.coefficients(np.array(1.0), 40)[0] < 1233


def test_southern_seasons_shift_but_the_suns_distance_does_not():
    south, north = ClearSky().coefficients(np.array(10.0), -30), ClearSky().coefficients(np.array(192.5), 30)
    assert south[1:] == pytest.approx(north[1:])
    assert south[0] / north[0] == pytest.approx(extraterrestrial_w_m2(10) / extraterrestrial_w_m2(192.5))


@pytest.mark.parametrize("latitude", [40, -33])
@pytest.mark.parametrize(("mount", "limit"), [("single-axis", 45), ("single-axis", None), ("polar", None)])
def test_trackers_face_where_pvlibs_do(latitude, mount, limit):
    track = Site(latitude).sun.year()[::997]
    normals = Collector(mount=mount, max_rotation_deg=limit).normals(latitude, track)
    axis_tilt = abs(latitude) if mount == "polar" else 0
    theirs = pvlib.tracking.singleaxis(
        90 - track.altitude_deg,
        track.azimuth_deg,
        axis_tilt,
        180 * (latitude > 0),
        limit or 180,
        backtrack=False,
    )
    assert (normals * track.vectors).sum(axis=0) == pytest.approx(np.cos(np.radians(theirs["aoi"])), abs=1e-4)


def test_perez_light_on_a_wall_is_pvlibs():
    site = load_site(weather=GREENSBORO)
    track, light = site.sun.year(), year_daylight(site.sky, site.sun)
    high = track.altitude_deg > 5
    zenith, diffuse = 90 - track.altitude_deg, light.even + light.circumsolar * track.vectors[2]
    extra, path = (
        pvlib.irradiance.get_extra_radiation(track.day_of_year),
        pvlib.atmosphere.get_relative_airmass(zenith),
    )
    theirs = pvlib.irradiance.perez(90, 250, diffuse, light.beam, extra, zenith, track.azimuth_deg, path)
    ours = Exposure.of_year(site, Collector(90, 250)).unshaded.diffuse
    assert ours[high].sum() == pytest.approx(np.nansum(theirs[high]), rel=0.001)


def test_ineichen_is_pvlibs():
    site = load_site(latitude_deg=45, longitude_deg=8, elevation_m=250, sky="ineichen", tilt_deg=0)
    times = pd.date_range("2025-01-01", "2026-01-01", freq="23min", tz="UTC")
    theirs = pvlib.location.Location(45, 8, altitude=250).get_clearsky(times).ghi.mean() * 8.76
    assert assess(site).year.total_kwh_m2 == pytest.approx(theirs, rel=0.002)


def test_monthly_albedo_changes_its_own_month_alone(load):
    plain = assess(load("latitude: 50\ncollector: {tilt: 90}")).months
    snowy = assess(load(f"latitude: 50\ncollector: {{tilt: 90}}\nalbedo: {[0.8] + [0.2] * 11}")).months
    level = assess(load("latitude: 50\ncollector: {tilt: 0}")).months
    assert snowy[0].total_kwh_m2 - plain[0].total_kwh_m2 == pytest.approx(
        0.6 * level[0].total_kwh_m2 / 2, rel=1e-4
    )
    assert snowy[1:] == plain[1:]


def test_the_parts_of_diffuse_light_are_those_of_pvlibs_perez():
    import pvlib

    track, rng = Site(latitude_deg=48, longitude_deg=9).sun.year(), np.random.default_rng(0)
    beam, diffuse = rng.uniform(0, 900, track.month.size), rng.uniform(20, 200, track.month.size)
    light, zenith = perez_daylight(track, beam, diffuse), 90 - track.altitude_deg.astype(float)
    above_air = pvlib.irradiance.get_extra_radiation(track.day_of_year)
    path = pvlib.atmosphere.get_relative_airmass(zenith)
    theirs = pvlib.irradiance.perez(60, 0, diffuse, beam, above_air, zenith, 0, path)
    facing = np.maximum(np.cos(np.radians(zenith - 60)), 0)
    ours = light.circumsolar * facing + light.even * 0.75 + light.horizon * np.sin(np.radians(60))
    # Where pvlib puts more than all of the light round the sun, ours stops at all of it.
    is_compared = (light.even > 0) & (theirs > 0)
    assert is_compared.mean() > 0.9
    assert np.abs(ours - theirs)[is_compared].max() < 0.01
