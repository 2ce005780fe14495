"""The examples' headline losses, worked out again with pvlib's sun and none of the package's code."""

import numpy as np
import pandas as pd
import pvlib
import pytest
from example_results import BEAM_LOST_PERCENT
from support import EXAMPLES

import sunpath_plot

TIMES = pd.date_range("2025-01-01 00:01", "2026-01-01", freq="7min", tz="UTC")
GARDEN_DECLINATION_DEG = 7.56


class Sky:
    """A year of the sun at one place. Each method gives the moments at which a shape hides it."""

    def __init__(self, latitude, longitude):
        sun = pvlib.solarposition.ephemeris(TIMES, latitude, longitude)
        sun = sun[sun.apparent_elevation > 0]
        self.latitude, self.azimuth = latitude, sun.azimuth.to_numpy()
        self.altitude = sun.apparent_elevation.to_numpy()
        self.month, self.day = sun.index.month.to_numpy(), sun.index.day_of_year.to_numpy()
        self.ray = unit_vector(self.azimuth, self.altitude)

    def beam(self, tilt, azimuth):
        """ASHRAE's clear sky, as in Masters, with the haze half a year later in the south."""
        season = self.day if self.latitude > 0 else self.day + 182.5
        nearness, in_season = (1 + 0.034 * np.cos(2 * np.pi * day / 365) for day in (self.day, season))
        flux = (1160 + 75 * np.sin(2 * np.pi * (season - 275) / 365)) * nearness / in_season
        depth = 0.174 + 0.035 * np.sin(2 * np.pi * (season - 100) / 365)
        air_mass = np.sqrt((708 * self.ray[2]) ** 2 + 1417) - 708 * self.ray[2]
        return flux * np.exp(-depth * air_mass) * np.maximum(unit_vector(azimuth, 90 - tilt) @ self.ray, 0)

    def under_outline(self, *points):
        return self.altitude < np.interp(self.azimuth, *np.transpose(points), left=0, right=0)

    def under_corners(self, *corners):
        """Each edge is straight in space, so it lies in a plane through the eye."""
        hidden = np.zeros(self.azimuth.size, dtype=bool)
        for index, right in enumerate(corners[1:]):
            left = corners[index]
            downward = np.cross(unit_vector(*left), unit_vector(*right))
            hidden |= (left[0] <= self.azimuth) & (self.azimuth < right[0]) & (downward @ self.ray > 0)
        return hidden

    def in_ellipse(self, left, right, base, top):
        across = (2 * self.azimuth - left - right) / (right - left)
        return np.hypot(across, (2 * self.altitude - base - top) / (top - base)) < 1

    def behind_block(self, low, high):
        first, second = (np.array(corner)[:, None] / self.ray for corner in (low, high))
        enters, leaves = np.minimum(first, second).max(axis=0), np.maximum(first, second).min(axis=0)
        return leaves > np.maximum(enters, 0)

    def behind_ellipsoid(self, middle, radii):
        middle, ray = np.divide(middle, radii), self.ray / np.array(radii)[:, None]
        along = middle @ ray / np.linalg.norm(ray, axis=0)
        return (along > 0) & (middle @ middle - along**2 < 1)

    def through_tree(self, hidden, leaf_months, in_leaf=0.03, bare=0.5):
        return np.where(hidden, np.where(np.isin(self.month, leaf_months), in_leaf, bare), 1)


def unit_vector(azimuth, altitude):
    azimuth, altitude = np.radians(azimuth), np.radians(altitude)
    return np.array(
        [np.sin(azimuth) * np.cos(altitude), np.cos(azimuth) * np.cos(altitude), np.sin(altitude)]
    )


def garden():
    sky = Sky(40, -105)
    beam = sky.beam(30, 173 + GARDEN_DECLINATION_DEG)
    # From here on, azimuths are as the compass showed them.
    sky.azimuth = sky.azimuth - GARDEN_DECLINATION_DEG
    sky.ray = unit_vector(sky.azimuth, sky.altitude)
    solid = sky.under_outline((104, 0), (114, 34), (124, 0))
    solid |= sky.under_corners((199, 15), (221, 22), (249, 17))
    solid |= sky.under_outline((228, 0), (248, 5), (268, 8), (288, 6), (313, 2))
    return beam, np.where(solid, 0, sky.through_tree(sky.in_ellipse(123, 153, 6, 31), range(4, 11), 0.2, 0.6))


def sydney():
    sky = Sky(-33.87, 151.21)
    solid = sky.under_outline((345, 38), (360, 38)) | sky.under_outline((0, 38), (12, 38))
    solid |= sky.under_corners((48, 12), (70, 21), (98, 14))
    tree = sky.through_tree(sky.in_ellipse(282, 322, 10, 42), [9, 10, 11, 12, 1, 2, 3, 4, 5])
    return sky.beam(33.87, 0), np.where(solid, 0, tree)


def balcony():
    sky = Sky(1.35, 103.82)
    under_the_balcony_above = sky.under_corners((0, 42), (30, 38), (150, 38), (180, 42))
    return sky.beam(0, 0), under_the_balcony_above & ~sky.under_corners((98, 27), (116, 29), (124, 25))


def isafjordur():
    sky = Sky(66.075, -23.125)
    azimuths = [0, 20, 35, 55, 75, 100, 125, 145, 165, 185, 205, 225, 245, 265, 290, 315, 340, 360]
    altitudes = [14, 5, 1.5, 2, 9, 15, 17, 15, 11, 6.5, 7, 5, 6, 13, 22, 26, 22, 14]
    return sky.beam(50, 180), ~sky.under_outline(*zip(azimuths, altitudes, strict=True))


def back_garden(*more_blocks):
    sky = Sky(51.5, -0.1)
    house, shed = ((-5, 7, 0), (5, 13, 7.5)), ((-4.8, -6.8, 0), (-2.4, -4.6, 2.3))
    fences = [((-5.1, -7, 0), (-5, 7, 1.6)), ((5, -7, 0), (5.1, 7, 1.6)), ((-5.1, -7.1, 0), (5.1, -7, 1.6))]
    solid = np.any([sky.behind_block(*block) for block in (house, shed, *fences, *more_blocks)], axis=0)
    tree = sky.through_tree(sky.behind_ellipsoid((3.6, -5, 3.2), (2.1, 2.1, 1.8)), range(5, 11))
    return sky.beam(0, 0), np.where(solid, 0, tree)


def extension():
    return back_garden(((-11, -5, 0), (-6, 4, 6.5)))


@pytest.mark.parametrize("scene", [garden, sydney, balcony, isafjordur, back_garden, extension])
def test_the_loss_that_an_example_must_show_is_right(scene):
    beam, let_through = scene()
    lost_percent = 100 * (1 - np.average(let_through, weights=beam))
    assert BEAM_LOST_PERCENT[scene.__name__] == pytest.approx(lost_percent, abs=0.15)
    site = sunpath_plot.load_site(EXAMPLES / f"{scene.__name__.replace('_', '-')}.yaml", sky="ashrae")
    assert sunpath_plot.assess(site).year.beam_lost_percent == pytest.approx(lost_percent, abs=0.15)
