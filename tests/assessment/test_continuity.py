"""A small move makes a small change."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import EXAMPLES, loss

from sunpath_plot import assess, load_site, map_area
from sunpath_plot.assessment.engine.exposure import Exposure
from sunpath_plot.assessment.engine.shade import Shade
from sunpath_plot.assessment.engine.sky_view import SkyView
from sunpath_plot.light.daylight import Daylight
from sunpath_plot.site import Point

PLACE = "latitude: 47\nlongitude: 8\ntimezone: 1\nsky: ashrae\n"
TREE = "{{kind: tree, azimuth: [160, 200], distance: 10, base_height: {}, height: 9, shape: {}}}"


def at(site, *position):
    return loss(replace(site, points=(Point("Here", position),)))


@pytest.mark.parametrize("distances", ["[5, 5]", "[5, 5.01]", "[5, 5], base_height: 0.01"])
def test_two_distances_are_a_straight_wall(load, distances):
    site = load(
        f"{PLACE}obstructions: [{{azimuth: [120, 240], height: 4, distance: {distances}}}]", tilt_deg=30
    )
    assert loss(site) == pytest.approx(55.5, abs=0.1)


@pytest.mark.parametrize("base", [1.99, 2, 2.01])
def test_a_crown_that_begins_at_eye_level(load, base):
    site = load(f"{PLACE}survey_height: 2\nobstructions: [{TREE.format(base, 'round')}]")
    assert loss(site) == pytest.approx(11.9, abs=0.06)


@pytest.mark.parametrize("shape", ["box", "cone", "round"])
def test_no_jump_at_a_crowns_edge(load, shape):
    site = load(f"{PLACE}obstructions: [{TREE.format(3, shape)}]")
    assert at(site, 0, -6.56, 0) == pytest.approx(at(site, 0, -6.60, 0), abs=1)


@settings(max_examples=40)
@given(st.sampled_from(["box", "cone", "round"]), st.floats(0.5, 11), st.floats(-100, 100), st.floats(0, 1.5))
def test_moving_a_point_a_little(load, shape, from_trunk, bearing, z):
    wall = "{azimuth: [230, 260], height: 4, distance: [20, 20]}"
    site = load(f"{PLACE}obstructions: [{TREE.format(3, shape)}, {wall}]")
    way = np.array([np.sin(np.radians(bearing)), np.cos(np.radians(bearing))])
    near, far = (at(site, *(way * distance + [0, -10]), z) for distance in (from_trunk, from_trunk + 0.01))
    assert near == pytest.approx(far, abs=0.6)


@settings(max_examples=30)
@given(
    st.sampled_from(["box", "cone", "round"]),
    st.tuples(*(st.sampled_from(one) for one in ([120, 170], [200, 240], [5, 8], [5, 8], [1, 2], [4, 9]))),
    st.integers(0, 5),
)
def test_moving_a_reading_a_little(load, shape, readings, which):
    def site(numbers):
        keys = "azimuth: [{}, {}], distance: [{}, {}], base_height: {}, height: {}".format(*numbers)
        return load(f"{PLACE}survey_height: 2\nobstructions: [{{{keys}, shape: {shape}}}]")

    assert loss(site(readings)) == pytest.approx(loss(site(readings + 0.01 * np.eye(6)[which])), abs=0.3)


def test_the_other_site_borrows_where_points_are_and_not_what_they_see(load):
    own = load(PLACE + "points: [{name: A, obstructions: [{azimuth: [160, 200], altitude: 35}]}]")
    result = assess(own, against=load(PLACE))
    assert result.year.beam_lost_percent > 10 and result.against.year.beam_lost_percent == 0


def test_a_map_of_one_month_is_within_its_promise():
    site = load_site(EXAMPLES / "back-garden.yaml")
    maps = {month: map_area(site, months=[month], spacing_m=2.5) for month in (3, 9, 12)}
    cells = [(index, cell) for index, cell in enumerate(maps[12].cells) if cell.beam_lost_percent is not None]
    points = tuple(Point(str(index), cell.position_m) for index, cell in cells)
    for (index, _), point in zip(cells, assess(replace(site, points=points)).points, strict=True):
        for month, mapped in maps.items():
            right = point.months[month - 1].beam_lost_percent
            assert mapped.beam_lost_percent[index] == pytest.approx(right, abs=0.3)


@pytest.mark.parametrize(
    ("wall", "share"), [("[0, 360], altitude: 3", 1 - 3 / 6.5), ("[180, 300], altitude: 7", 0.5)]
)
def test_the_horizon_bands_share(load, wall, share):
    """On an upright surface, the band's light is even up to 6.5°, and alike to either side."""
    site = load(f"{PLACE}obstructions: [{{azimuth: {wall}}}]")
    facing_south = np.array([[0.0], [-1.0], [0.0]])
    horizon = SkyView(site.silhouettes(site.point())).visible_shares(facing_south)[1]
    assert horizon == pytest.approx(share, abs=0.003)


def test_the_horizon_bands_light_is_dimmed_by_its_own_share(load):
    site = load(f"{PLACE}obstructions: [{{azimuth: [0, 360], altitude: 3}}]", tilt_deg=90)
    track = site.sun.year()[::500]
    none, some = np.zeros(track.month.size, np.float32), np.ones(track.month.size, np.float32)
    exposure = Exposure(site, site.collector_at(site.point()), track, Daylight(none, none, none, some))
    shaded = exposure.shaded(Shade(site.silhouettes(site.point()), track))
    assert shaded.diffuse == pytest.approx(1 - 3 / 6.5, abs=0.003)
