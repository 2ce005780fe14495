import re
from dataclasses import replace

import numpy as np
import pytest
from support import EXAMPLES, GREENSBORO

from sunpath_plot import Study, SunpathError, load_site, map_area
from sunpath_plot.site import Point

THICKET = """
    latitude: 36.1
    survey_height: 1
    horizon: [[0, 2], [90, 9], [180, 1], [270, 6]]
    obstructions:
      - {kind: deciduous, position: [2, -4], radius: 3, base_height: 2, height: 9, shape: round}
      - {kind: tree, position: [-1, -5], radius: 2.5, height: 12, shape: cone, transmittance: 0.4}
      - {kind: deciduous, azimuth: [200, 245], altitude: 50, base: 15, distance: 5, shape: round,
         leaf_months: [3, 8]}
      - {azimuth: [60, 130], altitude: 30, distance: 4, transmittance: 0.5}
      - {corners: [[250, 20], [300, 24]], distance: [7, 6]}
      - {footprint: [[-4, 0], [4, 0], [4, 4], [3, 4], [3, 1], [-3, 1], [-3, 4], [-4, 4]],
         base_height: 2.2, height: 2.5, transmittance: 0.3}
      - {footprint: [[0, 2], [0.1, 2], [0.1, 2.1], [0, 2.1]], height: 6}
    area: {corners: [[-5, -5, 0], [5, -5, 0], [5, 5, 1], [-5, 5, 1]], spacing: 0.7}
"""


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"weather": GREENSBORO, "tilt_deg": 90, "azimuth_deg": 150},
        {"mount": "two-axis", "latitude_deg": -62},
    ],
)
def test_a_cell_agrees_with_assess_at_the_same_place(load, options):
    site = load(THICKET, **options)
    cells = [cell for cell in map_area(site).cells if cell.solar_access_percent is not None]
    for cell in cells[::19]:
        year = Study(site).at(Point("Cell", cell.position_m)).figures
        assert cell.beam_lost_percent == pytest.approx(year.beam_lost_percent, abs=0.3)
        assert cell.solar_access_percent == pytest.approx(year.solar_access_percent, abs=0.3)
        assert cell.sun_hours_a_day == pytest.approx((year.sun_hours - year.sun_hours_lost) / 365, abs=0.04)


def test_chosen_months_solids_progress_and_the_best_cell():
    site, shares = load_site(EXAMPLES / "back-garden.yaml"), []
    result = map_area(site, metric="sun-hours", months=[6, 7], spacing_m=1, progress=shares.append)
    blank = [cell.position_m[:2] for cell in result.cells if cell.sun_hours_a_day is None]
    assert sorted(blank) == [(x, y) for x in (-4.5, -3.5, -2.5) for y in (-6.5, -5.5)]
    assert result.best.sun_hours_a_day == np.nanmax(result.values)
    months = Study(site).at(Point("Best", result.best.position_m)).months[5:7]
    assert result.best.sun_hours_a_day == pytest.approx(
        sum(m.sun_hours - m.sun_hours_lost for m in months) / 61, abs=0.04
    )
    assert shares[-1] == 1


def test_a_sloping_area_lies_on_its_plane():
    _, y, z = map_area(load_site(EXAMPLES / "roof.yaml"), spacing_m=1.2).positions_m
    assert z == pytest.approx(4.5 + y / 2)


def test_too_fine_an_area_is_refused_with_a_spacing_that_does():
    site = replace(load_site(EXAMPLES / "roof.yaml"), obstructions=())
    with pytest.raises(SunpathError, match="would do") as refusal:
        map_area(site, spacing_m=1e-5)
    spacing = float(re.search(r"spacing of (\S+) m", str(refusal.value))[1])
    assert 50_000 < map_area(site, spacing_m=spacing).values.size <= 250_000


def test_months_with_no_sun_have_no_best_cell(load):
    result = map_area(
        load("latitude: 80\narea: {corners: [[0, 0], [2, 0], [0, 2]], spacing: 1}"), months=[12]
    )
    assert result.best is None
    assert {(cell.solar_access_percent, cell.sun_hours_a_day) for cell in result.cells} == {(None, 0)}
