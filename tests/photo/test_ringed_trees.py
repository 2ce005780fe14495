"""What a photo cannot show: whatever stands behind a tree, and the leaves of a bare one."""

import pytest
from PIL import Image
from scenes import draw, photographed

from sunpath_plot import answer_of, assess, load_site

PLACE = {"latitude": 50, "longitude": 11, "sky": "ashrae"}
OAK = {"azimuth": [164, 196], "altitude": 54}
# The sphere has 2.5 pixels to a degree, with south in its middle and the horizon on row 225.
RING = [[405, 60], [495, 60], [495, 240], [405, 240]]


def felled(folder, skyline, **region):
    entry = draw(folder / "a.png", PLACE | {"obstructions": [OAK, skyline]}, "sphere", heading=180)
    ring = {"name": "Oak", "kind": "tree", "polygon": RING, "proposed": "removed"} | region
    return assess(load_site(photographed(PLACE, entry | {"regions": [ring]})))


def lost(*obstructions):
    return assess(load_site(PLACE | {"obstructions": list(obstructions)})).year.beam_lost_percent


@pytest.mark.parametrize("tops", [(25, 25), (12, 38), (0.1, 0.1)])
def test_felling_leaves_the_woods_behind(tmp_path, tops):
    woods = {"outline": [[100, tops[0]], [260, tops[1]]]}
    result = felled(tmp_path, woods)
    assert result.year.beam_lost_percent == pytest.approx(lost(OAK, woods), abs=0.3)
    assert result.against.year.beam_lost_percent == pytest.approx(lost(woods), abs=0.3)


def test_the_woods_behind_a_bare_tree_stay_solid_and_a_trim_stops_at_them(tmp_path):
    woods = {"outline": [[100, 25], [260, 25]]}
    result = felled(tmp_path, woods, kind="deciduous", proposed={"lower_by": "90 %"})
    assert result.year.beam_lost_percent == pytest.approx(
        lost(OAK | {"kind": "deciduous", "shape": "box"}, woods), abs=0.3
    )
    assert result.against.year.beam_lost_percent == pytest.approx(lost(woods), abs=0.3)


@pytest.mark.parametrize(
    ("latitude", "month", "is_bare"),
    [(50, 1, True), (50, 7, False), (-33, 7, True), (-33, 1, False), (5, 1, False)],
)
def test_a_photo_from_out_of_the_leaf_months_has_a_caveat(tmp_path, latitude, month, is_bare):
    place = PLACE | {"latitude": latitude, "longitude": 20}
    exif = Image.Exif()
    exif.get_ifd(0x8769)[36867] = f"2026:{month:02}:19 12:00:00"
    entry = draw(tmp_path / "a.jpg", place | {"obstructions": [OAK]}, "sphere", exif=exif, heading=180)
    caveats = answer_of(assess(load_site(photographed(place, entry)))).caveats
    assert ["summer's shade will be more. Ring each" in caveat for caveat in caveats] == [True] * is_bare
