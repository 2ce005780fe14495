"""Times and positions that other tools have got wrong. The values are from pvlib's SPA."""

from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from support import minutes

from sunpath_plot import Site, load_site, sun_at, sun_days, sun_through_day
from sunpath_plot.geometry.zones import standard_offset

SYDNEY, SINGAPORE, TROMSO = Site(-33.87, 151.21), Site(1.35, 103.82), Site(69.66, 18.82)


def assert_shows(moment, day, clock):
    assert moment.date() == day
    assert moment.hour * 60 + moment.minute + moment.second / 60 == pytest.approx(minutes(clock), abs=1)


def test_sydney_has_one_arc_centred_on_north():
    (day,) = sun_days(SYDNEY, [date(2025, 6, 21)])
    assert (day.sunrise_azimuth_deg, day.noon_altitude_deg, day.sunset_azimuth_deg) == pytest.approx(
        (62.0, 32.7, 298.0), abs=0.2
    )
    assert_shows(day.solar_noon, day.date, "11:57")


@pytest.mark.parametrize(
    ("site", "moment", "expected"),
    [
        (SYDNEY, datetime(2025, 1, 15, 12), (52.3, 70.9)),
        (SYDNEY, datetime(2025, 7, 15, 12), (0.3, 34.7)),
        (SINGAPORE, datetime(2025, 6, 21, 10), (60.1, 39.8)),
        (SINGAPORE, datetime(2025, 12, 21, 10), (122.2, 39.2)),
    ],
)
def test_positions_by_the_clock(site, moment, expected):
    position = sun_at(site, moment)
    assert (position.azimuth_deg, position.altitude_deg) == pytest.approx(expected, abs=0.2)


def test_singapores_noon_is_north_in_june_and_south_in_december():
    june, december = (sun_at(SINGAPORE, datetime(2025, month, 21, 12), time="solar") for month in (6, 12))
    assert abs(june.azimuth_deg - 180) == pytest.approx(180, abs=0.01)
    assert december.azimuth_deg == pytest.approx(180, abs=0.01)


@pytest.mark.parametrize(("latitude", "altitude"), [(23.44, 90), (90, 23.47), (-90, -23.44)])
def test_the_zenith_and_the_poles(latitude, altitude):
    position = sun_at(Site(latitude), datetime(2025, 6, 21, 12))
    assert position.altitude_deg == pytest.approx(altitude, abs=0.02)
    assert 0 <= position.azimuth_deg <= 360


def test_tromso_has_polar_night_and_midnight_sun():
    winter, summer = sun_days(TROMSO, [date(2025, 12, 21), date(2025, 7, 15)])
    assert (winter.sunrise, winter.sunset, winter.day_length_h) == (None, None, 0)
    assert winter.twilights["civil"][0] is not None
    assert (summer.sunrise, summer.sunset, summer.day_length_h) == (None, None, pytest.approx(24))
    circle = sun_through_day(TROMSO, summer.date)
    assert all(position.in_sun for position in circle)
    assert {int(position.azimuth_deg // 45) for position in circle} == set(range(8))


def test_reykjavik_sets_after_midnight():
    (day,) = sun_days(Site(64.13, -21.90), [date(2025, 6, 21)])
    assert_shows(day.sunrise, day.date, "02:55")
    assert day.sunset.date() == date(2025, 6, 22)
    assert day.day_length_h == pytest.approx((day.sunset - day.sunrise) / timedelta(hours=1), abs=0.001)


def test_santiago_on_a_day_with_no_midnight():
    site = Site(-33.45, -70.67)
    (day,) = sun_days(site, [date(2014, 9, 7)])
    for moment, clock in ((day.sunrise, "07:53"), (day.solar_noon, "13:41"), (day.sunset, "19:29")):
        assert_shows(moment, day.date, clock)
    assert [position.time.hour for position in sun_through_day(site, day.date)] == list(range(1, 24))


@pytest.mark.parametrize("zone", ["5:30", "5.5", "+5:30", "UTC+05:30", "asia/kolkata"])
def test_delhis_half_hour(load, zone):
    (day,) = sun_days(load(f"lat: 28.6\nlon: 77.2\ntimezone: {zone}"), [date(2025, 3, 20)])
    assert_shows(day.solar_noon, day.date, "12:29")


@pytest.mark.parametrize("year", [2010, 2025])
def test_apia_keeps_its_date_on_either_side_of_the_date_line(year):
    (day,) = sun_days(load_site(latitude_deg=-13.83, longitude_deg=-171.76), [date(year, 6, 21)])
    assert_shows(day.sunrise, day.date, "06:50")
    assert_shows(day.sunset, day.date, "18:08")


def test_skipped_and_repeated_clock_times_are_explained():
    denver = Site(40, -105)
    skipped, repeated = (
        sun_at(denver, datetime(2025, 3, 9, 2, 30)),
        sun_at(denver, datetime(2025, 11, 2, 1, 30)),
    )
    assert "skipped" in skipped.note and skipped.clock_time.isoformat() == "2025-03-09T03:30:00-06:00"
    assert "twice" in repeated.note and repeated.clock_time.isoformat() == "2025-11-02T01:30:00-06:00"
    assert sun_at(denver, datetime(2025, 3, 9, 2, 30), time="standard").note is None


def test_solar_and_clock_time_convert_both_ways():
    site = Site(33.455, -88.79)
    there = sun_at(site, datetime(2025, 7, 4, 15), time="solar")
    assert there.hour_angle_deg == pytest.approx(45, abs=0.001)
    back = sun_at(site, there.clock_time.replace(tzinfo=None))
    assert abs(back.solar_time.replace(tzinfo=None) - datetime(2025, 7, 4, 15)) <= timedelta(seconds=1)


@pytest.mark.parametrize(
    ("zone", "hours"), [("Europe/Dublin", 0), ("Australia/Sydney", 10), ("America/Denver", -7)]
)
def test_standard_time_is_winter_time_all_year(zone, hours):
    assert {standard_offset(ZoneInfo(zone), date(2025, month, 1)) for month in (1, 7)} == {
        timedelta(hours=hours)
    }
