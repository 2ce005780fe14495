"""The study, and what the library gives to numpy and pandas users."""

import io
from dataclasses import replace
from datetime import date, datetime
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pvlib
import pytest
from support import EXAMPLES, GREENSBORO

import sunpath_plot as sp
from sunpath_plot.assessment import study as studies

GARDEN = sp.load_site(EXAMPLES / "garden.yaml")
HOURS = pd.date_range("2026-06-21 05:00", periods=12, freq="h", tz="America/Denver")
WEATHER = pd.DataFrame({"ghi": 500.0, "dni": 600.0, "dhi": 100.0}, HOURS)


def test_a_report_and_a_change_cast_each_shade_once(tmp_path, monkeypatch):
    cast = []
    monkeypatch.setattr(
        studies, "Cast", lambda seen, track, make=studies.Cast: cast.append(seen) or make(seen, track)
    )
    study = sp.Study(GARDEN)
    sp.write_report(study, tmp_path / "r.pdf")
    sp.orientation_chart(study)
    site = replace(GARDEN, obstructions=(GARDEN.obstructions[0].lowered(0.5), *GARDEN.obstructions[1:]))
    changed = study.changed(site)
    assert (
        changed.exposure is study.exposure and changed.year.beam_lost_percent < study.year.beam_lost_percent
    )
    assert len(cast) == len(GARDEN.obstructions) + 1 and changed.year == sp.Study(site).year
    assert (
        study.changed(replace(GARDEN, latitude_deg=50)).year
        == sp.Study(replace(GARDEN, latitude_deg=50)).year
    )


def test_a_mapping_is_as_its_file(load):
    thing = {"azimuth": np.array([120, 150]), "altitude": np.float32(30), "distance": 1.234, "name": None}
    site = sp.load_site({"latitude": 40, "surveyed": date(2026, 5, 4), "obstructions": pd.DataFrame([thing])})
    typed = load("latitude: 40\nobstructions: [{azimuth: [120, 150], altitude: 30}]")
    assert sp.Study(site).figures == sp.Study(typed).figures and site.warnings == ()
    assert sp.convert(site, "pvgis").text == sp.convert(typed.files[0], "pvgis").text
    with pytest.raises(sp.SunpathError, match=r"obstructions\[0\].altitude: altitude is 95"):
        sp.load_site({"latitude": 40, "obstructions": [thing | {"altitude": 95}]})


def test_sun_paths():
    paths = sp.sun_paths(sp.Site(40, textbook=True))
    assert (
        list(paths) == ["date", "hour", "azimuth_deg", "altitude_deg", "beam_share"]
        and paths.date.nunique() == 12
    )
    (row,) = paths[(paths.date == date(2025, 6, 21)) & (paths.hour == 15)].itertuples()
    assert (row.azimuth_deg, row.altitude_deg, row.beam_share) == pytest.approx((260.2, 48.8, 1), abs=0.05)
    assert set(sp.sun_paths(GARDEN, [date(2026, 12, 21)], "clock").beam_share) == {0, 0.6, 1}
    assert sp.sun_paths(sp.Site(80), [date(2026, 12, 21)]).empty


@pytest.mark.parametrize("day", [date(2028, 2, 29), date(2028, 3, 12), date(2028, 11, 5), date(2028, 12, 31)])
def test_the_series_has_the_spells_of_assess(day):
    times = pd.date_range(f"{day} 00:00:30", f"{day} 23:59:30", freq="min", tz="America/Denver")
    series = sp.shade_series(GARDEN, times)
    shaded = ((series.beam_share < 1) & (series.altitude_deg > 0)).to_numpy()
    changes = [f"{time:%H:%M}" for time in times[1:][shaded[1:] != shaded[:-1]]]
    spells = sp.assess(GARDEN, dates=[day]).points[0].days[0].shaded
    assert changes == [time for spell in spells for time in (spell.start, spell.end)] != []
    assert series.beam_share.iloc[0] == 0 and 0.9 < series.sky_share.iloc[0] < 1


def test_times_as_users_have_them():
    right = sp.shade_series(GARDEN, HOURS).to_numpy()
    mixed = [one.astimezone(ZoneInfo("UTC")) if one.hour % 2 else one for one in HOURS.to_pydatetime()]
    for times in (pd.Series(HOURS), HOURS.as_unit("s"), mixed, WEATHER, [one.isoformat() for one in HOURS]):
        assert np.array_equal(sp.shade_series(GARDEN, times), right)
    assert sp.shade_series(GARDEN, [HOURS[0], pd.NaT]).isna().sum(axis=1).tolist() == [0, 4]
    assert sp.shade_series(GARDEN, HOURS[:0]).empty


@pytest.mark.parametrize("mount", ["fixed", "single-axis"])
def test_a_typical_year_sums_to_the_assessment(mount):
    site = sp.load_site(
        EXAMPLES / "garden.yaml", latitude_deg=36.1, longitude_deg=-79.95, weather=GREENSBORO, mount=mount
    )
    weather = pvlib.iotools.read_tmy3(GREENSBORO, coerce_year=2025)[0]
    light, year = sp.shaded_irradiance(site, weather, "end").sum() / 1000, sp.assess(site).year
    assert light.poa_global == pytest.approx(year.shaded_total_kwh_m2, rel=0.003)
    assert light.poa_direct == pytest.approx(year.beam_kwh_m2 - year.beam_lost_kwh_m2, rel=0.003)


def test_labels_and_missing_values():
    start = sp.shaded_irradiance(GARDEN, WEATHER, label="start")
    assert np.allclose(sp.shaded_irradiance(GARDEN, WEATHER.shift(freq="h"), label="end"), start)
    holed = sp.shaded_irradiance(GARDEN, WEATHER.assign(dni=WEATHER.dni.mask(HOURS.hour == 9)), "start")
    assert holed.iloc[4].isna().all() and holed.dropna().equals(start.drop(HOURS[4]))
    assert np.allclose(sp.shaded_irradiance(GARDEN, WEATHER[5:6], "start"), start[5:6])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: sp.shade_series(GARDEN, HOURS.tz_localize(None)), "no time zone"),
        (lambda: sp.shade_series(GARDEN, [datetime(2026, 1, 1)]), "no time zone"),
        (lambda: sp.shade_series(GARDEN, [1, 2]), "dates and times"),
        (lambda: sp.shade_series(sp.Site(40), HOURS), "needs a longitude"),
        (lambda: sp.shaded_irradiance(GARDEN, WEATHER), "start, middle or end"),
        (lambda: sp.shaded_irradiance(GARDEN, WEATHER[["ghi"]], "end"), "no column dni, dhi"),
        (lambda: sp.shaded_irradiance(GARDEN, WEATHER.drop(HOURS[3]), "end"), "uneven"),
        (lambda: sp.shaded_irradiance(GARDEN, WEATHER.tz_localize(None), "end"), "no time zone"),
    ],
)
def test_what_would_mislead_is_refused(call, message):
    with pytest.raises(sp.SunpathError, match=message):
        call()


def test_a_year_as_csv(run):
    table = pd.read_csv(
        io.StringIO(run("convert", EXAMPLES / "garden.yaml", "--to", "series", "--step", 60).out)
    )
    assert len(table) == 8760 and table.time[0] == "2025-01-01T00:00:00-07:00"
    assert np.allclose(table.iloc[:, 1:], sp.shade_series(GARDEN, table.time), atol=1e-3)
