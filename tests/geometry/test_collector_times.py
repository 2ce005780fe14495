"""Sun on a collector's face, and the clocks that times are given by."""

import pickle
from dataclasses import replace
from datetime import date

import pytest
from support import minutes

from sunpath_plot import Site, assess, sun_days

NORTH_WALL = ("--lat", 50.11, "--lon", 8.68, "--tilt", 90, "--azimuth", 0, "--date", "2025-06-21")


@pytest.mark.parametrize("command", ["assess", "sun"])
def test_a_north_wall_has_morning_and_evening_sun(run, command):
    record = run(command, *NORTH_WALL, "--json").json
    spans = (record["points"][0]["days"][0] if command == "assess" else record)["on_collector"]
    found = [minutes(span[end]) for span in spans for end in ("from", "to")]
    assert found == pytest.approx([minutes(time) for time in ("05:18", "08:52", "18:02", "21:37")], abs=1)
    assert spans[1]["from"] in run(command, *NORTH_WALL).out


def test_incidence_as_in_duffie_and_beckman(run):
    ask = ("sun", "--textbook", "--lat", 43, "--tilt", 45, "--azimuth", 195, "--at", "2025-02-13 10:30")
    assert run(*ask, "--json").json["incidence_deg"] == pytest.approx(35.2, abs=0.1)
    assert "Incidence" in run(*ask).out


@pytest.mark.parametrize(("place", "sunrise"), [((49.28, -123.12), "09:05"), ((53.55, -113.49), "09:48")])
def test_clocks_that_changed_in_2026(place, sunrise):
    site = pickle.loads(pickle.dumps(Site(*place)))
    (day,) = sun_days(site, [date(2026, 12, 21)])
    assert minutes(f"{day.sunrise:%H:%M}") == pytest.approx(minutes(sunrise), abs=1)
    december = assess(site).points[0].days[-1]
    assert minutes(december.first_sun) == pytest.approx(minutes(sunrise), abs=4) and december.date.year > 2025


def test_a_looked_up_zone_does_not_follow_a_copy_elsewhere():
    denver = Site(40, -105)
    assert str(replace(denver, latitude_deg=48, longitude_deg=11).timezone) == "Europe/Berlin"
    assert replace(Site(40, -105, timezone=denver.timezone), longitude_deg=11).timezone is denver.timezone
