"""A drawn building takes the place of whatever the files have there."""

import landscapes as made
import numpy as np
import pytest
from landscapes import site_text

from sunpath_plot import assess

HOUSE = "{name: House, footprint: [[-5, -4], [5, -4], [5, 4], [-5, 4]], height: 5}"
ON_ITS_ROOF = f"obstructions: [{HOUSE}]\nareas: [{{name: Roof, roof: House}}]\n"
OWN_COPY, NEIGHBOUR = ((-6, 5.5), (-5.5, 4)), ((-10, 10), (-30, -20))


def town(east, north, has_own=True):
    return 100.0 + 9 * has_own * made.box(east, north, *OWN_COPY) + 20 * made.box(east, north, *NEIGHBOUR)


@pytest.fixture(params=["map", "grid", "lidar"])
def files(request, tmp_path, write):
    def of(has_own):
        if request.param == "map":
            own = [(*OWN_COPY, {"height": 9})] * has_own
            return write(made.osm_text(*own, (*NEIGHBOUR, {"height": 20})), "a.osm").name
        if request.param == "grid":
            return made.grid(tmp_path / "a.tif", lambda *at: town(*at, has_own), cell=0.5, cells=160).name
        heights = town(*made.scanned(), has_own)
        return made.returns_file(
            tmp_path / "a.laz", [(*made.scanned(), heights, np.where(heights > 100, 6, 2))]
        ).name

    return of


@pytest.mark.parametrize(("more", "height"), [(ON_ITS_ROOF, 0), (f"obstructions: [{HOUSE}]", 5.5)])
def test_the_files_own_copy_does_not_shade_the_drawn_house(load, files, more, height):
    with_it, without = (
        assess(load(site_text(files(has_own), more, height=height))).year for has_own in (True, False)
    )
    assert with_it.solar_access_percent == pytest.approx(without.solar_access_percent, abs=0.05)
    assert without.solar_access_percent < 99


def test_a_low_survey_point_is_on_the_drawn_roof(load, write):
    write(made.osm_text((*OWN_COPY, {"height": 9})), "a.osm")
    assert load(site_text("a.osm", f"obstructions: [{HOUSE}]", height=0.5)).survey_height_m == pytest.approx(
        5.5
    )
    points = f"obstructions: [{HOUSE}]\npoints: [{{name: A, position: [1, 1]}}]"
    assert load(site_text("a.osm", points, height=0.5)).points[0].position_m[2] == pytest.approx(
        5.5, abs=0.01
    )


def test_the_rest_of_a_terrace_stays(load, write):
    write(made.osm_text(((-5, 25), (-4, 4), {"height": 9})), "a.osm")
    relief = load(site_text("a.osm", ON_ITS_ROOF)).surroundings.relief
    assert relief.heights("bare", np.array([0.0, 6]), np.zeros(2)).tolist() == [0, 9]


def test_a_crown_that_hangs_over_the_drawn_house_stays(load, tmp_path):
    east, north = made.scanned()
    heights, leaves = town(east, north), made.scanned((2, 14), (-3, 3))
    made.returns_file(
        tmp_path / "a.laz", [(east, north, heights, np.where(heights > 100, 6, 2)), (*leaves, 114.0, 5)]
    )
    relief = load(site_text("a.laz", ON_ITS_ROOF, height=5.5)).surroundings.relief
    assert (relief.heights("bare", 3, 0), relief.heights("top", 3, 0)) == pytest.approx((0, 14), abs=0.1)


def test_a_proposed_building_takes_its_place_only_afterwards(load, write):
    write(made.osm_text((*NEIGHBOUR, {"height": 20})), "a.osm")
    lower = "{footprint: [[-10, -30], [10, -30], [10, -20], [-10, -20]], height: 3, proposed: new}"
    site = load(site_text("a.osm", f"obstructions: [{lower}]"))
    skylines = [made.altitudes(one, 180)[0] for one in (site, site.proposal)]
    assert skylines == pytest.approx([45, np.degrees(np.arctan2(3, 20))], abs=0.2)


def test_typed_heights_are_from_the_ground_unless_they_can_only_be_from_the_roof(load, files):
    def ground_m(height):
        more = f"obstructions: [{HOUSE}]\npoints: [{{name: A, position: [0, 10, {height}]}}]"
        return load(site_text(files(True), more)).surroundings.relief.heights("bare", 0, 10)

    assert (ground_m(1), ground_m(-8)) == pytest.approx((0, -9), abs=0.01)


def test_a_chimney_stands_on_the_ground_whatever_the_files(load, files):
    chimney = "obstructions: [{footprint: [[2, 2], [3, 2], [3, 3], [2, 3]], height: 10}]"
    assert load(site_text(files(True), chimney, height=0.5)).obstructions[0].shape.top_m == pytest.approx(
        1, abs=0.01
    )
