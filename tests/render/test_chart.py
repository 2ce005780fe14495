import io
from datetime import date
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from looking import assert_labels_are_clear, texts
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image
from pypdf import PdfReader
from support import EXAMPLES

from sunpath_plot import Site, Study, SunPathChart, calendar_chart, load_site
from sunpath_plot.geometry.paths import hour_lines
from sunpath_plot.results import phrases

AWKWARD = "Lot $5 & $6 #2 *east* [/b]"


@pytest.mark.parametrize(
    ("latitude", "limits"), [(40, (45, 315)), (-34, (-135, 135)), (10, (0, 360)), (-70, (-180, 180))]
)
def test_it_is_centred_on_the_equator_and_widens_when_it_must(latitude, limits):
    assert SunPathChart(Site(latitude), layers=False).ax.get_xlim() == limits


def test_an_svg_names_common_typefaces_for_programs_that_ignore_its_own():
    svg = ElementTree.fromstring(SunPathChart(Site(40)).to_bytes("svg"))
    styles = [text.get("style") for text in svg.iter("{http://www.w3.org/2000/svg}text")]
    assert styles and all("'Arial', sans-serif" in style for style in styles)


@pytest.mark.parametrize("looking_up", [False, True])
def test_round_charts_have_north_up_and_east_right_unless_mirrored(looking_up):
    boxes = dict(
        texts(SunPathChart(Site(40), projection="stereographic", looking_up=looking_up, layers=False))
    )
    assert boxes["N"].y0 > boxes["S"].y0
    assert (boxes["E"].x0 > boxes["W"].x0) != looking_up


@pytest.mark.parametrize("example", ["balcony", "back-garden", "roof"])
def test_the_drawn_silhouettes_are_those_that_the_sum_tests(example):
    site = load_site(EXAMPLES / f"{example}.yaml")
    points = np.random.default_rng(0).uniform([0, 0], [360, 90], (3000, 2))
    for patch, seen in zip(
        SunPathChart(site, layers=False).draw_obstructions(), site.silhouettes(site.point()), strict=True
    ):
        assert (
            np.setxor1d(np.flatnonzero(patch.get_path().contains_points(points)), seen.hides(*points.T)).size
            <= 1
        )


def test_daylight_saving_moves_an_hour_line_by_an_hour_and_breaks_it():
    lines = hour_lines(Site(40, -105).sun, "clock", "dec-jun")
    winter, summer = (
        next(line.curve for line in lines if (line.hour, line.daylight_saving) == key)
        for key in ((12, False), (13, True))
    )
    assert abs(summer.azimuth_deg[0] - winter.azimuth_deg[-1]) < 0.2
    assert all(
        np.abs(np.diff(line.curve.azimuth_deg[line.curve.altitude_deg > 0])).max(initial=0) < 1
        for line in lines
    )


def test_it_draws_into_a_callers_axes_and_changes_nothing_else():
    before, figure = dict(matplotlib.rcParams), Figure((12, 6), facecolor="beige", layout="constrained")
    FigureCanvasAgg(figure)
    mine, theirs = figure.subplots(1, 2)
    theirs.set(xticks=[], yticks=[])
    chart = SunPathChart(load_site(EXAMPLES / "sydney.yaml"), ax=mine)
    assert chart._repr_png_().startswith(b"\x89PNG")
    assert (
        chart.ax is mine
        and not theirs.texts
        and matplotlib.colors.same_color(figure.get_facecolor(), "beige")
    )
    assert dict(matplotlib.rcParams) == before
    figure.set_size_inches(14, 4.5)
    assert "Flats" in assert_labels_are_clear(chart)


def test_layers_take_style_and_return_their_artists():
    chart = SunPathChart(Site(40), layers=False)
    assert {tuple(lines.get_color()[0]) for lines in chart.draw_months(color="red", lw=3)} == {(1, 0, 0, 1)}
    assert chart.draw_band(facecolor="blue").get_facecolor() == (0, 0, 1, 1)


@pytest.mark.parametrize("draw", [SunPathChart, calendar_chart])
def test_vector_files_keep_users_text_as_text(load, draw):
    chart = draw(
        load(
            "name: Ísafjörður Αθήνα Київ\nlatitude: 40\nobstructions: "
            f"[{{name: '{AWKWARD}', azimuth: [150, 200], altitude: 30}}]"
        )
    )
    page = PdfReader(io.BytesIO(chart.to_bytes("pdf"))).pages[0]
    svg = ElementTree.fromstring(chart.to_bytes("svg"))
    for words in (page.extract_text(), "".join(svg.itertext())):
        assert AWKWARD in words and "Ísafjörður Αθήνα Київ" in words
    assert not page.images and chart.warnings == ()


def test_a_missing_glyph_is_a_warning():
    chart = SunPathChart(Site(40, name="Plot \U00016ea0"), layers=False)
    assert chart.to_bytes(dpi=30) and "U+16EA0" in chart.warnings[0]


def test_size_transparency_and_black_and_white():
    site = load_site(EXAMPLES / "sydney.yaml")
    overlay = np.asarray(
        Image.open(io.BytesIO(SunPathChart(site, transparent=True, size=(8, 5)).to_bytes(dpi=50)))
    )
    assert overlay.shape == (250, 400, 4) and (overlay[..., 3] == 0).mean() > 0.6
    grey = np.asarray(Image.open(io.BytesIO(SunPathChart(site, theme="bw", energy=True).to_bytes(dpi=40))))
    assert np.ptp(grey[..., :3], axis=2).max() <= 1


def strokes_in_shade(chart):
    shade = matplotlib.colors.to_rgba(chart.theme.shade)
    heavy = [one for one in chart.ax.collections if tuple(one.get_edgecolor()[0]) == shade]
    return np.vstack([line for one in heavy for line in one.get_segments()])


def test_shade_on_only_the_later_date_of_a_pair_is_drawn_and_named():
    site = load_site(EXAMPLES / "garden.yaml")
    chart = SunPathChart(site)
    azimuth, altitude = strokes_in_shade(chart).T
    assert ((azimuth > 133) & (azimuth < 142) & (altitude > 27)).any()
    assert {"Oct 21 only", "In shade on one date"} <= {text for text, _ in texts(chart)}
    assert "Oct 21 only" not in dict(texts(SunPathChart(site, months="all")))


def test_a_chosen_days_hours_are_darker_where_they_lie_on_an_obstruction():
    chart = SunPathChart(load_site(EXAMPLES / "garden.yaml"), time="clock", dates=[date(2026, 10, 10)])
    colours = {text.get_text(): text.get_color() for text in chart.ax.texts}
    assert (colours["15"], colours["17"]) == (chart.theme.chosen, "#781e2d")


def test_a_crown_with_a_gap_under_it_stands_on_a_trunk():
    chart = SunPathChart(load_site(EXAMPLES / "garden.yaml"))
    (trunk,) = [one.get_xy() for one in chart.ax.patches if one.get_gid() == "trunk"]
    assert trunk[:, 0].mean() == pytest.approx(145.6, abs=1)
    assert (trunk[:, 1].min(), trunk[:, 1].max()) == pytest.approx((0, 6), abs=0.1)


def test_month_names_keep_off_a_building():
    chart = SunPathChart(load_site(EXAMPLES / "sydney.yaml"))
    boxes = dict(texts(chart))
    for name in ("Jun 21", "May 21 · Jul 21"):
        left, right = chart.ax.transData.inverted().transform(boxes[name].get_points())[:, 0]
        assert left > 12 or right < -15


def test_the_energy_shown_is_the_beam_on_the_collector():
    study = Study(Site(40))
    year, beam = study.exposure.track, study.exposure.beam
    high = np.flatnonzero(year.altitude_deg > 20)[::997]
    shown = study.beam_sources.strength_w_m2(year.azimuth_deg[high], year.altitude_deg[high])
    assert shown == pytest.approx(beam[high], abs=60)


def test_the_worst_month_is_one_with_beam_to_lose():
    site = load_site(EXAMPLES / "isafjordur.yaml", sky="ashrae")
    months = Study(site).months
    assert months[11].beam_lost_percent == pytest.approx(100)
    name, lost = phrases.worst_month(months)
    assert (name, round(lost)) == ("February", 36)
