import gc
import weakref
from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import EXAMPLES, GREENSBORO, assert_spells, numbers

from sunpath_plot import Collector, Site, SunpathError, assess, insolation, load_site
from sunpath_plot.assessment.engine.exposure import LEVEL
from sunpath_plot.assessment.engine.sky_view import SkyView
from sunpath_plot.assessment.engine.timetable import SUN
from sunpath_plot.assessment.study import Study
from sunpath_plot.obstruction.angular import Patch
from sunpath_plot.obstruction.obstruction import Obstruction

SYDNEY = "lat: -33.87\nlon: 151.21"
AUCKLAND = "lat: -36.85\nlon: 174.76\nbearings: magnetic\ndeclination: 20 E"


@pytest.mark.parametrize(
    ("place", "edges", "day", "spells"),
    [
        (SYDNEY, [350, 10], date(2025, 6, 21), [("11:20", "12:34")]),
        (SYDNEY, [170, 190], date(2025, 6, 21), []),
        (AUCKLAND, [350, 10], date(2026, 6, 21), [("10:23", "11:45")]),
        ("lat: 44.05\nlon: -123.07", [185, 190], date(2025, 12, 21), [("12:31", "12:51")]),
    ],
)
def test_spells_that_other_tools_have_got_wrong(load, place, edges, day, spells):
    site = load(f"{place}\nobstructions: [{{name: Block, azimuth: {edges}, altitude: 40}}]")
    (found,) = assess(site, dates=[day]).points[0].days
    assert_spells(found, spells)
    assert all(spell.by == ("Block",) for spell in found.shaded)


def test_an_even_horizon_takes_the_square_of_its_sine_from_a_level_sky(load):
    site = load("latitude: 40\nobstructions: [{azimuth: [0, 360], altitude: 11}]")
    even, _ = SkyView(site.silhouettes(site.point())).visible_shares(LEVEL)
    assert 100 * (1 - even[0, 0]) == pytest.approx(3.64, abs=0.005)


def test_polar_night_is_a_percentage_of_nothing(load):
    result = assess(load("lat: 69.66\nlon: 18.82\nhorizon: [[0, 6], [120, 9], [240, 3]]"))
    december, day = result.months[11], result.points[0].days[11]
    assert (december.sun_hours, december.beam_lost_percent, december.solar_access_percent) == (0, None, None)
    assert (day.first_sun, day.last_sun, day.shaded) == (None, None, ())
    assert result.points[0].days[5].shaded[-1].end == "24:00"


def test_nothing_in_the_way_is_exactly_no_loss():
    year = assess(Site(40)).year
    assert (year.beam_lost_percent, year.sun_hours_lost, year.solar_access_percent) == (0, 0, 100)


def test_an_opaque_thing_listed_twice_changes_nothing_and_see_through_ones_multiply(load):
    def year(*transmittances):
        things = ", ".join(
            f"{{azimuth: [150, 200], altitude: 40, transmittance: {one}}}" for one in transmittances
        )
        return numbers(assess(load(f"latitude: 40\nobstructions: [{things}]")).year)

    assert year(0, 0) == pytest.approx(year(0), abs=1e-9)
    assert year(0.5, 0.4) == pytest.approx(year(0.2), rel=1e-6)
    assert year(1) == pytest.approx(year(), abs=1e-9)


def standing(*bases):
    patches = st.builds(
        Patch,
        st.floats(0, 359),
        st.floats(1, 360),
        st.floats(10, 80),
        st.sampled_from([0.0, *bases]),
        st.sampled_from(["box", "round", "cone"]),
    )
    return st.builds(
        Obstruction, st.just("Thing"), patches, transmittance=st.sampled_from([0.0, 0.0, 0.3, 0.9])
    )


@settings(max_examples=20)
@given(
    st.sampled_from([-70, 0, 45]),
    st.lists(standing(8.0), max_size=3),
    standing(),
    st.sampled_from([0, 35, 90]),
)
def test_loss_is_bounded_never_falls_and_ignores_order(latitude, others, extra, tilt):
    def losses(*things):
        site = Site(latitude, collector=Collector(tilt), obstructions=things)
        year = Study(site).figures
        return np.array(
            [
                year.beam_lost_percent,
                100 - year.solar_access_percent,
                100 * year.sun_hours_lost / year.sun_hours,
            ]
        )

    raised = replace(extra, shape=replace(extra.shape, top_deg=extra.shape.top_deg + 9))
    before, added, higher = losses(*others), losses(*others, extra), losses(*others, raised)
    assert (before >= 0).all() and (higher <= 100).all()
    assert added[0] >= before[0] and higher[0] >= added[0]
    assert (added >= before - 1e-3).all() and (higher >= added - 1e-3).all()
    assert losses(extra, *others[::-1]) == pytest.approx(added, abs=1e-5)


@pytest.mark.parametrize("sky", [{}, {"weather": GREENSBORO}])
def test_the_best_orientations_beat_their_neighbours(sky):
    site = load_site(EXAMPLES / "textbook.yaml", latitude_deg=36.1, **sky)
    result = assess(site)

    def year(best, tilt=0, azimuth=0):
        turned = replace(site, collector=Collector(best.tilt_deg + tilt, best.azimuth_deg + azimuth))
        return Study(turned).figures

    for best, key in (
        (result.best_unshaded, "total_kwh_m2"),
        (result.points[0].best_shaded, "shaded_total_kwh_m2"),
    ):
        top = getattr(year(best), key)
        assert best.total_kwh_m2 == pytest.approx(top, rel=0.0002)
        assert all(getattr(year(best, *step), key) < top for step in ((2, 0), (-2, 0), (0, 4), (0, -4)))
    assert result.year.tof_percent == pytest.approx(
        100 * result.year.total_kwh_m2 / result.best_unshaded.total_kwh_m2
    )
    assert result.year.tsrf_percent == pytest.approx(
        result.year.tof_percent * result.year.solar_access_percent / 100
    )


def test_trackers_pass_100_percent_tof_and_are_shaded_too():
    year = assess(load_site(EXAMPLES / "sydney.yaml", mount="two-axis")).year
    assert year.tof_percent > 125
    assert 75 < year.solar_access_percent < 95


def test_yield_needs_weather(load):
    text = (
        "latitude: 36.1\ncollector: {kwp: 5, performance_ratio: 0.75}\nhorizon: [[0, 15], [120, 15], "
        "[240, 15]]"
    )
    clear, real = assess(load(text)), assess(load(text, weather=GREENSBORO)).year
    assert clear.year.yield_kwh is None and "clear sky" in clear.warnings[0]
    assert real.yield_kwh + real.yield_lost_kwh == pytest.approx(3.75 * real.total_kwh_m2, rel=5e-4)
    assert real.yield_kwh == pytest.approx(3.75 * real.shaded_total_kwh_m2, rel=5e-4)


def test_points_give_a_mean_and_a_worst():
    result = assess(load_site(EXAMPLES / "roof.yaml"))
    access = {point.name: point.year.solar_access_percent for point in result.points}
    assert result.year.solar_access_percent == pytest.approx(np.mean(list(access.values())))
    assert result.worst_point == min(access, key=access.get) == "SW corner"


def test_a_points_own_readings_are_taken_from_that_point(load):
    tree = "{azimuth: [150, 190], altitude: 40, distance: 8}"
    own = assess(load(f"latitude: 40\npoints: [{{position: [30, 5, 6], obstructions: [{tree}]}}]")).year
    assert own == assess(load(f"latitude: 40\nobstructions: [{tree}]")).year


def test_a_point_inside_a_solid_names_both(load):
    house = "latitude: 40\nobstructions: [{name: House, footprint: [[1, 1], [5, 1], [5, 5]], height: 6}]\n"
    with pytest.raises(SunpathError, match=r"site\.yaml:3: Attic is inside House"):
        load(house + "points: [{name: Attic, position: [4, 2, 5]}]")
    assert assess(load(house + "points: [{name: Roof, position: [4, 2, 6]}]")).year.beam_lost_percent == 0


def test_other_views_of_the_year_add_up_to_the_assessment():
    site = load_site(EXAMPLES / "garden.yaml")
    year, timetable = assess(site).year, Study(site).timetable
    causes, hours = timetable.causes("clock"), timetable.month_hours("clock")
    assert ((causes >= SUN).sum() / 60, (causes > SUN).sum() / 60) == pytest.approx(
        (year.sun_hours, year.sun_hours_lost)
    )
    assert 100 * hours.beam_lost.sum() / hours.beam.sum() == pytest.approx(year.beam_lost_percent, abs=1e-4)
    assert Study(site).beam_sources.cells(np.array([0.5]), np.array([0.5]))[2].sum() == pytest.approx(100)
    assert 365 * insolation(site).own.shaded.year_kwh_m2_day == pytest.approx(
        year.shaded_total_kwh_m2, rel=1e-5
    )


def test_a_finished_study_frees_its_year_without_the_garbage_collector():
    gc.disable()
    try:
        study = Study(Site(40))
        assess(study)
        exposure = weakref.ref(study.exposure)
        del study
        assert exposure() is None
    finally:
        gc.enable()


def test_hours_count_only_the_sun_in_front_of_the_surface():
    """At the equinox the sun is never north of an east-west wall, and is south of it for twelve hours."""
    keys = {"latitude": 52, "obstructions": [{"azimuth": [170, 190], "altitude": 80}]}
    north, south = (
        assess(load_site(keys, tilt_deg=90, azimuth_deg=azimuth), dates=[date(2025, 3, 19)]).point()
        for azimuth in (360, 180)
    )
    assert north.days[0].sun_hours == pytest.approx(0, abs=0.05)
    assert south.days[0].sun_hours == pytest.approx(12, abs=0.15)
    assert (
        north.year.sun_hours_lost == north.obstructions[0].sun_hours_hidden == north.months[11].sun_hours == 0
    )
    assert south.year.sun_hours_lost == pytest.approx(south.obstructions[0].sun_hours_hidden)
    level = assess(load_site(keys, tilt_deg=0))
    assert north.year.sun_hours + south.year.sun_hours == pytest.approx(level.year.sun_hours, abs=0.1)


def test_a_small_area_has_the_hours_of_a_point_on_it():
    keys = {"latitude": 52, "obstructions": [{"azimuth": [60, 190], "altitude": 30}]}
    slope = {"corners": [[0, 0, 0], [1, 0, 0], [1, 1, 1], [0, 1, 1]]}
    area, point = assess(load_site(keys | {"areas": [slope]})).year, assess(load_site(keys, tilt_deg=45)).year
    assert (area.sun_hours, area.sun_hours_lost) == pytest.approx(
        (point.sun_hours, point.sun_hours_lost), abs=3
    )
