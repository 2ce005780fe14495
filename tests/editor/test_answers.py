"""What the editor's server answers, and the gestures for roofs, plans and surroundings."""

import zipfile
from pathlib import Path

import landscapes as made
import matplotlib.figure
import numpy as np
import pytest
import shapely
import yaml
from asking import ASKED, done, send
from scenes import draw, typed
from support import EXAMPLES

from sunpath_plot import Study, assess, load_site
from sunpath_plot.assessment.assess import assessed
from sunpath_plot.editor import sky_scene
from sunpath_plot.obstruction.silhouette import Silhouette


@pytest.fixture
def edit(serve):
    """Opens a file, and gives a function that makes one gesture after another on it."""

    def edit(name=None):
        editor = serve(name)

        def gesture(do=None, **given):
            answer = done(editor, gesture.document, **({"do": do, **given} if do else {}))
            gesture.document = answer.get("document", gesture.document)
            gesture.site = yaml.safe_load(gesture.document["text"])
            return answer["refused"][0]["message"] if "refused" in answer else answer["view"]

        def ask(question, asked=(), **more):
            sent = {"document": gesture.document, "asked": ASKED | dict(asked), **more}
            return send(editor, f"/api/{question}", sent)[1]

        gesture.document, gesture.ask = send(editor, "/api/open", {})[1]["document"], ask
        gesture.upload = lambda name, data: send(editor, f"/api/upload?name={name}", data)[1]
        gesture.send = lambda *request: send(editor, *request)[1]
        return gesture

    return edit


@pytest.mark.parametrize("name", ["house.yaml", "terrace.yaml", "carport.yaml"])
def test_a_changed_study_has_the_figures_of_assess_whatever_came_before_it(name):
    earlier = Study(load_site(EXAMPLES / "house.yaml", latitude_deg=30))
    assessed(earlier, is_quick=True)
    site = load_site(EXAMPLES / name)
    study, whole = earlier.changed(site), assess(site)
    assert assessed(study, is_quick=True).year == whole.year
    assert assessed(study).obstructions == whole.obstructions


def test_the_headline_follows_the_selected_area(edit):
    gesture = edit("house.yaml")
    whole, south, east = (
        gesture.ask("answer", {"subject": subject}, with_costs=False)["headline"]["lead"]
        for subject in (None, "areas/0", "areas/1")
    )
    assert "13 panels" in whole and "9 panels" in south and "on East face" in east


def test_a_photo_that_sees_little_of_the_sun_gives_no_headline(edit, write):
    draw(Path("north.png"), typed(40), "sphere", heading=180)
    write("latitude: 40\nphotos: [{file: north.png, lens: flat, field_of_view: 60, heading: 60}]")
    headline = edit("site.yaml")()["headline"]
    assert headline["figures"] == [] and "too little for a figure" in headline["lead"]


def test_the_days_sun_is_told_whole(edit, write):
    write("latitude: 40\nobstructions: [{name: Fir, azimuth: [130, 150], altitude: 70}]")
    words = edit("site.yaml")()["moment"]["words"]
    assert words.count("–") == 2 and "In the sun. This day has 1" in words


@pytest.mark.parametrize(
    "turn", [{"do": "turn_plan", "heading": 110}, {"do": "set", "path": ["plan_heading"], "value": "110"}]
)
def test_windows_turn_with_the_plan(edit, turn):
    gesture = edit("terrace.yaml")
    before = [entry["facing"] for entry in gesture()["entries"] if entry.get("facing") is not None]
    after = [entry["facing"] for entry in gesture(**turn)["entries"] if entry.get("facing") is not None]
    assert np.mod(after, 360) == pytest.approx(np.mod(before, 360)) and gesture.site["plan_heading"] == 110


def test_faces_panels_and_chimneys_follow_their_house(edit, write):
    gesture = edit("house.yaml")
    string = gesture.ask("answer", with_costs=False)["panels"][0]
    places = [panel["position"] for panel in string["each"]][1:]
    gesture("keep_panels", path=string["path"], orientation=string["orientation"], positions=places)
    before = load_site(write(gesture.document["text"], "before.yaml"))
    old = np.array(gesture.site["obstructions"][0]["footprint"], dtype=float)
    quarter = np.array([[0, -1], [1, 0]])
    path = ["obstructions", 0]
    assert "entries" in gesture(
        "move_corners", path=[*path, "footprint"], old=old.tolist(), new=(old @ quarter).tolist()
    )
    gesture("set", path=[*path, "name"], value="Home")
    gesture("set", path=["areas", 0, "name"], value="Front")
    after = load_site(write(gesture.document["text"], "after.yaml"))
    assert after.areas[0].azimuth_deg(0) == pytest.approx(
        (before.areas[0].azimuth_deg(0) + 90) % 360, abs=0.1
    )
    assert np.array(after.panels[0].positions_m) == pytest.approx(np.array(places) @ quarter, abs=0.002)
    assert after.obstructions[1].shape.plan().mean(axis=0) == pytest.approx(
        before.obstructions[1].shape.plan().mean(axis=0) @ quarter, abs=0.01
    )
    gesture("delete", path=path)
    assert "areas" not in gesture.site and "panels" not in gesture.site


def test_panels_take_the_best_places_on_all_the_faces(edit):
    gesture = edit("house.yaml")
    gesture("set", path=["=panels"], value="6")
    assert [(one["area"], one["count"]) for one in gesture.site["panels"]] == [("South face", 6)]
    assert "room for only" in gesture("set", path=["=panels"], value="300")
    assert "whole number" in gesture("set", path=["=panels"], value="2.5")


def test_a_stored_area_is_edited_where_it_stands_and_takes_a_second_beside_it(edit, write):
    write("latitude: 40\narea: {corners: [[2, 2], [6, 2], [6, 6]]}")
    gesture = edit("site.yaml")
    gesture("set", path=["area", "name"], value="Lawn")
    view = gesture("add_on_plan", what="area", low=[0, 0], high=[1, 1])
    assert [entry["name"] for entry in view["entries"]] == ["Lawn", "Area"]
    assert gesture.site["area"] == {"corners": [[2, 2], [6, 2], [6, 6]], "name": "Lawn"}


@pytest.mark.parametrize("name", ["house.yaml", "terrace.yaml", "carport.yaml", "street.yaml"])
def test_no_message_speaks_of_the_files_keys(edit, name):
    gesture = edit(name)
    view = gesture()
    forms = [*view["site"]["groups"], {"fields": view["site"]["questions"]}]
    forms += [entry["form"] for entry in view["entries"][:4] if "form" in entry]
    paths = {
        tuple(field["path"])
        for form in forms
        for field in form["fields"]
        if field["unit"] or "=" in str(field["path"])
    }
    document, said = gesture.document, []
    for path in paths:
        said.append(gesture("set", path=list(path), value="-4000"))
        gesture.document = document
    messages = [one for one in said if isinstance(one, str)]
    assert len(messages) > 5 and [one for one in messages if "_" in one or "wp " in one or "[{" in one] == []


def test_a_page_of_a_pdf_is_traced_and_the_site_needs_no_drawing_to_be_assessed(edit, run, write):
    gesture = edit("terrace.yaml")
    matplotlib.figure.Figure(figsize=(8, 4)).savefig("drawn.pdf")
    assert gesture.upload("Plan.pdf", Path("drawn.pdf").read_bytes()) == {"file": "plan.pdf", "kind": "plan"}
    gesture("add_underlay", file="plan.pdf")
    assert gesture("scale_underlay", start=[0, 0], end=[3, 4], length="32.8 ft")["plan"]["tracing"][
        "width"
    ] == pytest.approx(80, abs=0.05)
    assert gesture.ask("picture", of="underlay")[16:24] == (3000).to_bytes(4) + (1500).to_bytes(4)
    gesture("set", path=["underlay", "page"], value="2")
    assert (
        "Page 2 of plan.pdf cannot be drawn" in gesture.ask("picture", of="underlay")["refused"][0]["message"]
    )
    Path("plan.pdf").unlink()
    assert run("assess", write(gesture.document["text"])).status == 0


def test_a_tile_with_no_system_is_placed_by_a_town_and_off_any_hole(edit):
    def with_a_pond(east, north):
        heights, classes = made.street(east, north - 20)
        return np.where(np.hypot(east, north) < 4, np.nan, heights), classes

    gesture, place = edit(), (52.0117, 4.3661)
    made.cloud(Path("t.laz"), with_a_pond, place, 28992, step=0.5, count=160, is_named=False)
    assert gesture.upload("tile.laz", Path("t.laz").read_bytes())["lacks_system"]
    assert "No usual system" in gesture("add_surroundings", file="tile.laz", system="Bristol, UK")
    assert gesture("add_surroundings", file="tile.laz", system="Delft")["plan"]["shows_roofs"]
    assert gesture.site["surroundings"] == [{"file": "tile.laz", "crs": "EPSG:28992"}]
    assert (gesture.site["latitude"], gesture.site["longitude"]) == pytest.approx(place, abs=2e-4)


def test_a_geotiff_is_told_from_a_photo(edit):
    gesture = edit("garden.yaml")
    draw(Path("p.tif"), typed(40), "sphere", mask=False, heading=180)
    kinds = [
        gesture.upload("a.tif", path.read_bytes())["kind"]
        for path in (made.grid(Path("g.tif")), Path("p.tif"))
    ]
    assert kinds == ["surroundings", "photo"]


def test_an_upload_cannot_name_other_files_and_a_bad_one_is_not_kept(edit, tmp_path):
    gesture = edit("garden.yaml")
    private = made.grid(tmp_path / "private.tif")
    pointer = (
        f'<VRTDataset rasterXSize="9" rasterYSize="9"><SourceFilename>{private}</SourceFilename></VRTDataset>'
    )
    with zipfile.ZipFile("packed.zip", "w") as archive:
        archive.writestr("a.tif", pointer)
    before = set(tmp_path.iterdir())
    for name, data in (
        ("a.tif", pointer.encode()),
        ("a.asc", pointer.encode()),
        ("a.zip", Path("packed.zip").read_bytes()),
    ):
        assert "only describes other files" in gesture.upload(name, data)["refused"][0]["message"]
    for name in ("a.laz", "a.pdf", "a.osm", "a.exe"):
        assert "refused" in gesture.upload(name, b"nonsense")
    assert set(tmp_path.iterdir()) == before


def test_new_routes_read_only_what_is_permitted(edit, tmp_path):
    gesture = edit("garden.yaml")
    made.grid(tmp_path / "private.tif")
    for do in ("add_surroundings", "add_underlay"):
        assert "reads only" in gesture(do, file="private.tif")
    gesture("set", path=["underlay", "file"], value="carport.jpg")
    assert "reads only" in gesture.ask("picture", of="underlay")["refused"][0]["message"]
    assert "refused" in gesture.send("/api/open", {"name": "roof.yaml"})
    assert "refused" in edit().send("/api/open", {"name": "../garden.yaml"})


def test_unsaved_work_brings_back_its_uploads_and_no_other_file(edit):
    first = edit("garden.yaml")
    name = first.upload("plan.jpg", (EXAMPLES / "carport.jpg").read_bytes())["file"]
    first("add_underlay", file=name)
    first.send("/api/keep", {"document": first.document, "version": ""})
    second = edit("garden.yaml")
    second.document = second.send("/api/open", {})["unsaved"]["document"]
    assert second.ask("picture", of="underlay").startswith(b"\x89PNG")
    assert "reads only" in second("add_underlay", file="carport.jpg")


def test_a_window_brings_its_rule_and_the_verdict_says_what_passes(edit):
    gesture = edit()
    gesture("start", place="51.5, -2.6", purpose="planning", in_feet=False)
    gesture("add_on_plan", what="house", low=[-4, 1], high=[4, 8])
    gesture("add_on_plan", what="window", low=[0, 1], high=[0, 1])
    assert gesture.site["rules"] == ["bre-garden", "bre-window"]
    headline = gesture.ask("answer", with_costs=False)["headline"]
    assert "window" in headline["figures"][0]["name"] and "passes with 27" in headline["note"]


@pytest.mark.parametrize("side", [-1, 1])
def test_a_typed_length_grows_away_from_the_house(edit, side):
    gesture = edit()
    gesture("start", place="51.5, -2.6", purpose="garden", in_feet=False)
    gesture("add_on_plan", what="house", low=[-4, 1], high=[4, 8])
    gesture("add_on_plan", what="building", low=[6 * side - 2, 2], high=[6 * side + 2, 5])
    gesture("set", path=["obstructions", 1, "=length"], value="7")
    assert {x for x, _ in gesture.site["obstructions"][1]["footprint"]} == {4 * side, 11 * side}


def test_a_face_along_a_terrace_is_doubted_and_can_be_cut_to_the_house(edit):
    gesture = edit()
    gesture("add_surroundings", file=gesture.upload("t.laz", (EXAMPLES / "street.laz").read_bytes())["file"])
    view = gesture("add_face", corners=[[-30, -2, 15], [10, -2, 15], [10, 2, 18], [-30, 2, 18]])
    assert any("40 m long" in warning for warning in view["warnings"])
    view = gesture("set", path=["areas", 0, "=length"], value="8")
    assert {x for x, _, _ in gesture.site["areas"][0]["corners"]} == {-6, 2}
    assert not any(" long" in warning for warning in view["warnings"])


def test_the_editor_asks_whether_a_large_peak_power_is_in_watts(edit, write):
    write("place: Berlin")
    gesture = edit("site.yaml")
    assert "watts or kilowatts" in str(gesture("set", path=["collector", "kwp"], value="800"))
    gesture("set", path=["collector", "kwp"], value="800W")
    assert gesture.site["collector"] == {"kwp": "800W"}


def test_the_sky_view_draws_crowns_above_each_other_without_slits():
    trees = next(one for one in load_site(EXAMPLES / "street.yaml").obstructions if one.is_tree)
    silhouette = Silhouette(trees, (0, 0, 0.5))
    lower, upper = silhouette.bands(np.arange(0.125, 360, 0.25))
    rings = sky_scene.outline(trees, (0, 0, 0.5), 180)["rings"]
    drawn = sum(shapely.Polygon(one).area * (1 if shapely.LinearRing(one).is_ccw else -1) for one in rings)
    assert (upper > lower).sum(axis=0).max() > 1
    assert drawn == pytest.approx((upper - lower).sum() / 4, rel=0.08)
