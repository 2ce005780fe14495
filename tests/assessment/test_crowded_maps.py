"""Maps among many things, against a sum that tests every minute's sun against every thing."""

import numpy as np
import pytest
from crowds import SPREADS, crowd

from sunpath_plot import Study, load_site, map_area
from sunpath_plot.assessment.areas import area_map
from sunpath_plot.assessment.engine import sky_columns
from sunpath_plot.assessment.engine.sky_columns import Skies
from sunpath_plot.site import Point


def assert_agrees_with_every_minute(site, cells):
    study = Study(site)
    for cell in cells:
        year = study.at(Point("Cell", cell.position_m)).figures
        assert cell.beam_lost_percent == pytest.approx(year.beam_lost_percent, abs=0.3)
        assert cell.solar_access_percent == pytest.approx(year.solar_access_percent, abs=0.3)
        assert cell.sun_hours_a_day == pytest.approx((year.sun_hours - year.sun_hours_lost) / 365, abs=0.04)


def box(x, y, width, depth, **keys):
    return {"footprint": [[x, y], [x + width, y], [x + width, y + depth], [x, y + depth]], **keys}


def column_count(keys):
    """The number of columns in the sky of an eye at the origin."""
    things = load_site(keys).obstructions
    transmittances = np.array([thing.monthly_transmittance for thing in things]).T
    return Skies([thing.shape for thing in things], np.zeros((3, 1))).columns(16, transmittances).point.size


@pytest.mark.parametrize("spread", SPREADS)
def test_a_map_among_200_things_agrees_with_every_minute(spread):
    site = load_site(crowd(200, spread, spacing_m=10))
    assert_agrees_with_every_minute(site, map_area(site).cells[::3])


@pytest.mark.parametrize(
    "things",
    [
        pytest.param([box(0.2 * n - 4, -3, 0.1, 0.02, height=3) for n in range(40)], id="pickets"),
        pytest.param([box(-0.8, -3, 1.37, 1, height=9)] * 14, id="copies that would hide each other"),
        pytest.param(
            [
                *(box(0.9 * n - 5, -3, 0.45, 0.02, height=4) for n in range(12)),
                box(-9, -2.9, 18, 0.1, height=0.5),
                box(-9, -2.9, 18, 0.1, base_height=3.8, height=4.2),
            ],
            id="posts seen only between a wall and a beam",
        ),
        pytest.param(
            [box(0.9 * n - 5, -3, 0.45, 0.02, height=4, transmittance=0.9) for n in range(12)],
            id="faint screens",
        ),
    ],
)
def test_corners_that_are_in_view_are_kept(things):
    area = {"corners": [[-1, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0]], "spacing": 0.7}
    site = load_site({"latitude": 48, "obstructions": things, "area": area})
    assert_agrees_with_every_minute(site, map_area(site).cells[::4])


@pytest.mark.parametrize("spread", ["ring", "street", "wood"])
def test_ten_times_the_things_make_under_twice_the_columns(spread):
    """Each thing is tested in every column that it spans, so the work grows with things times columns."""
    assert column_count(crowd(200, spread)) < 2 * column_count(crowd(20, spread))


def test_the_size_of_a_batch_changes_nothing(monkeypatch):
    site = load_site(crowd(20, "ring", spacing_m=4))
    at_once = map_area(site).solar_access_percent
    monkeypatch.setattr(area_map, "_CELLS_AT_ONCE", 7)
    monkeypatch.setattr(sky_columns, "_BANDS_AT_ONCE", 300)
    assert map_area(site).solar_access_percent == pytest.approx(at_once, abs=0.001)


def test_an_area_wholly_inside_a_solid_has_no_figures():
    keys = crowd(0, "ring", spacing_m=10) | {"obstructions": [box(-11, -11, 22, 22, height=3)]}
    assert np.isnan(map_area(load_site(keys | {"survey_height": 4})).values).all()
