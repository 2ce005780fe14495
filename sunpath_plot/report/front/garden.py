"""Page 1 for a garden."""

import textwrap
from collections.abc import Callable

from ...assessment.areas.area_map import AreaMap
from ...assessment.results import Assessment
from ...render.plan import map_chart
from ...results import area_text, garden_text, phrases
from ..subject import Subject
from .parts import Page, Tile, picture, rule_lines, sky_picture, tile

_MOST_TILES, _MOST_ROWS = 5, 10


def garden_page(subject: Subject) -> Page:
    """Lead with the hours of sun on each bed, or at each point. They are never averaged together."""
    result = subject.result
    season = garden_text.growing_season(result.site)
    map_before = subject.season_map(subject.study)
    map_after = subject.season_map(subject.after, map_before) if subject.after else None
    if len(result.points) > 1 and (result.site.assessed_points[0].is_centre or not map_before):
        tiles = _tile_for_each(result)
    elif map_before:
        tiles = _area_tiles(result, map_before, map_after)
    else:
        tiles = _season_tiles(result, "a day")
    header, *rows = area_text.hours_table(result)
    basis = "The table gives hours of direct sun a day" + (
        ", as a mean over each bed." if result.areas else "."
    )
    if len(rows) > _MOST_ROWS:
        header, rows, basis = [], [], "The next page has the hours for each month."
    else:
        subject.in_front.add("hours")
    less_in = 0.19 * len(rows) - 0.35
    if shown := map_after or map_before:
        title = f"Hours of direct sun a day, {phrases.months(season)}"
        title += ", after the change" if result.against else ""
        drawn = picture(subject, title, lambda page: map_chart(shown, **page), less_in)
    else:
        drawn = sky_picture(subject, less_in)
    return drawn | {
        "sentences": garden_text.verdict(result, map_before, map_after),
        "tiles": tiles,
        "months": [header, *rows] if rows else [],
        "criteria": rule_lines(result),
        "basis": [basis, garden_text.BASIS],
    }


def _tile_for_each(result: Assessment) -> list[Tile]:
    """Give the growing season's hours on each of the sunniest beds, or at each of the sunniest points."""
    season = garden_text.growing_season(result.site)
    later = {part.name: part for part in result.against.points} if result.against else {}
    tiles = []
    for part in garden_text.sunniest_first(result)[: _MOST_TILES - bool(later)]:
        hours = [garden_text.hours_a_day(one, season) for one in (part, later.get(part.name)) if one]
        remark = "before → after" if len(hours) > 1 else f"a day: {garden_text.exposure(hours[0])}"
        figure = " → ".join(f"{one:.1f}" for one in hours)
        tiles.append((textwrap.shorten(part.name, 36, placeholder="…"), f"{figure} h", remark))
    return tiles


def _season_tiles(result: Assessment, remark: str) -> list[Tile]:
    """Give one place's hours in the growing season, at midsummer and at midwinter."""

    def hours(months: tuple[int, ...]) -> Tile:
        return tile(
            result,
            phrases.months(months),
            lambda one: f"{garden_text.hours_a_day(one, months):.1f} h",
            remark,
        )

    summer, winter = garden_text.summer_and_winter(result.site)
    return [hours(garden_text.growing_season(result.site)), hours((summer,)), hours((winter,))]


def _area_tiles(result: Assessment, before: AreaMap, after: AreaMap | None) -> list[Tile]:
    """Give the hours over a garden that is mapped as one area, and how much of it is in full sun."""

    def of_the_map(name: str, figure: Callable[[AreaMap | None], str], remark: str) -> Tile:
        return tile(result, name, lambda one: figure(before if one is result else after), remark)

    site = result.site
    season = phrases.months(garden_text.growing_season(site))
    tiles = [
        of_the_map(season, garden_text.mean_hours, "of sun a day, over the area"),
        of_the_map("In full sun", garden_text.full_sun, "of the area gets 6 h a day"),
    ]
    if len(site.points) > 1:
        return tiles + _tile_for_each(result)[:2]
    where = phrases.over_the_places(result) or " at the survey point"
    return tiles + _season_tiles(result, f"a day{where}")[1:]
