"""Lidar is read as LAS 1.4 and GeoTIFF's keys say, and light passes beneath whatever is aloft in it."""

import landscapes as made
import numpy as np
import pytest
from landscapes import BUILDING, GROUND, TREE, scanned, site_text
from support import loss

US_FOOT = 1200 / 3937
LEVEL = "collector: {tilt: 0}\nsky: ashrae\n"
HOUSE = "{footprint: [[-8, -20], [8, -20], [8, -12], [-8, -12]], height: 8}"


def field(house_class=BUILDING):
    east, north = scanned()
    is_house = made.box(east, north, (-8, 8), (-20, -12))
    return [(east, north, 100 + 8.0 * is_house, np.where(is_house, house_class, GROUND))]


def crown(x, y, base, top, class_=TREE):
    """A box of leaves, with returns all through it."""
    east, north = scanned(x, y)
    return [(east, north, 100.0 + height, class_) for height in np.linspace(base, top, 5)]


@pytest.fixture
def lost(load, tmp_path):
    def of(parts, keys_of_file="", **layout):
        made.returns_file(tmp_path / "a.laz", parts, **layout)
        of.site = load(site_text(f"{{file: a.laz{keys_of_file}}}", LEVEL, height=1.5))
        return loss(of.site)

    return of


@pytest.fixture
def drawn(load):
    place = f"latitude: {made.PLACE[0]}\nlongitude: 9\nsurvey_height: 1.5\n{LEVEL}"
    return lambda *things: loss(load(f"{place}obstructions: [{', '.join(things)}]"))


@pytest.mark.parametrize("house_class", [BUILDING, 1, 0, 12, 64])
def test_a_house_is_solid_whatever_its_class(lost, drawn, house_class):
    assert lost(field(house_class)) == pytest.approx(drawn(HOUSE), abs=0.4)


@pytest.mark.parametrize(
    ("keys", "unit", "height_unit", "crs"),
    [
        pytest.param({3072: 25832, 4096: 6360}, 1, US_FOOT, "", id="a vertical system in feet"),
        pytest.param({3072: 25832, 4096: 5703, 4099: 9003}, 1, US_FOOT, "", id="the unit's key wins"),
        pytest.param({3072: 25832, 3076: 9003}, US_FOOT, US_FOOT, "", id="a system in metres, set to feet"),
        pytest.param({3072: 25832, 3076: 9003, 4096: 5103}, US_FOOT, US_FOOT, "", id="a datum has no unit"),
        pytest.param({3072: 25832, 3076: 9003, 4096: 5703}, US_FOOT, 1, ", crs: 25832", id="crs adds"),
        pytest.param({2048: 4258, 3072: 32767, 3074: 16032, 3076: 9001}, 1, 1, "", id="defined by its parts"),
    ],
)
def test_geotiffs_keys_give_the_system_and_the_units(lost, drawn, keys, unit, height_unit, crs):
    found = lost(field(), crs, keys={1024: 1} | keys, unit=unit, height_unit=height_unit)
    assert found == pytest.approx(drawn(HOUSE), abs=0.6)


def test_a_system_that_is_left_undefined_is_asked_for(lost):
    with pytest.raises(ValueError, match="does not say what coordinate system"):
        lost(field(), keys={1024: 1, 2048: 4258, 3072: 32767})


@pytest.mark.parametrize(
    ("class_", "flag", "word"), [(22, None, "superseded"), (18, None, "noise"), (5, "withheld", "withheld")]
)
def test_what_is_left_out_is_counted(lost, drawn, class_, flag, word):
    flags = {flag: lambda classes: classes == class_} if flag else {}
    found = lost(field() + crown((-4, 4), (-4, 4), 9, 12, class_), flags=flags)
    assert found == pytest.approx(drawn(HOUSE), abs=0.4)
    assert f"{word} (2,000)" in " ".join(lost.site.notes)


@pytest.mark.parametrize("class_", [7, 1])
def test_a_stray_return_miles_off_does_not_widen_the_cells(lost, drawn, class_):
    stray = (np.array([3000.0]), np.array([3000.0]), 100.0, class_)
    assert lost([*field(), stray]) == pytest.approx(drawn(HOUSE), abs=0.4)
    assert lost.site.surface_cell_m == 0.5


@pytest.mark.parametrize("class_", [TREE, 1, 17])
def test_light_passes_under_a_crown_or_a_bridge(lost, drawn, class_):
    box = "{footprint: [[-10, -9], [10, -9], [10, -4], [-10, -4]], height: 12, base_height: 8}"
    found = lost(field() + crown((-10, 10), (-9, -4), 8, 12, class_))
    assert found == pytest.approx(drawn(HOUSE, box), abs=1.5)


def test_a_cloud_with_no_classes_at_all_has_light_under_its_crowns(lost):
    parts = field() + crown((-10, 10), (-9, -4), 8, 12)
    assert lost([(*part[:3], 0) for part in parts]) == pytest.approx(lost(parts), abs=0.5)


def test_crown_base_makes_trees_solid(lost, drawn):
    box = "{footprint: [[-10, -9], [10, -9], [10, -4], [-10, -4]], height: 12}"
    assert lost(field() + crown((-10, 10), (-9, -4), 8, 12), ", crown_base: 0") == pytest.approx(
        drawn(box), abs=1.5
    )


def test_grass_under_a_crown_does_not_close_the_gap(lost):
    tree = field() + crown((-10, 10), (-9, -4), 8, 12)
    assert lost([*tree, (*scanned((-10, 10), (-9, -4)), 100.2, 3)]) == pytest.approx(lost(tree), abs=0.3)


def test_shrubs_round_a_crown_hang_no_curtain_from_it(lost):
    tree = field() + crown((-10, 10), (-9, -4), 8, 12)
    assert lost([*tree, (*scanned((-11, 11), (-10, -3)), 100.6, 3)]) == pytest.approx(lost(tree), abs=1)


@pytest.mark.parametrize("class_", [12, 1])
def test_overlapping_strips_make_no_building_of_a_tree(lost, class_):
    alone = field() + crown((-4, 4), (-4, 4), 9, 12)
    again = [(east, north, z, class_) for east, north, z, _ in alone]
    assert lost(alone + again, ", kind: deciduous") == pytest.approx(lost(alone, ", kind: deciduous"), abs=1)
    assert lost.site.surroundings.relief.heights("top", 0, 0) == pytest.approx(12, abs=0.1)


@pytest.mark.parametrize(
    "wires",
    [
        pytest.param([(-4, 9), (-4.8, 9), (-5.6, 9)], id="side by side"),
        pytest.param([(-5, 9), (-5, 12), (-5, 15)], id="one over another"),
        pytest.param([(-14, 20)], id="over the house"),
        pytest.param([(-10.6, 9)], id="beside the house"),
    ],
)
def test_unclassed_wires_are_no_wall(lost, drawn, wires):
    east = np.arange(-39, 39, 0.3)
    strung = [(east, north + 0.07 * east, 100.0 + height, 1) for north, height in wires]
    assert lost(field(1) + strung) == pytest.approx(drawn(HOUSE), abs=0.6)


@pytest.mark.parametrize("north", [-30, -14])
def test_mist_is_no_pillar(lost, drawn, north):
    east, away, up = np.random.default_rng(0).uniform(-2, 2, (3, 400))
    assert lost([*field(1), (east, north + away, 180 + up, 1)]) == pytest.approx(drawn(HOUSE), abs=0.5)
