"""Figures and assumptions in words, shared by the terminal, the charts and the report."""

from collections.abc import Iterable, Sequence
from datetime import date
from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING

from ..assessment.results import AreaResult, Assessment, Figures, Orientation, Spell
from ..base.choices import (
    BEARING_WORDS,
    COMPASS_POINTS,
    METRES_A_FOOT,
    MONTH_ABBREVIATIONS,
    MONTH_NAMES,
    TimeBasis,
)
from ..geometry.distance import place_in_words
from ..light.collector import Collector
from ..obstruction.obstruction import Foliage, Obstruction
from ..obstruction.shape import Position
from ..site import Area, Point, Site
from ..site.point import SURVEY_POINT

if TYPE_CHECKING:
    from ..assessment.study import Study
    from ..photo.collage import Plate
DASH = "–"
NOT_MODELLED = "Light reflected off obstructions is not modelled."
NOT_MODELLED_FOR_PANELS = (
    "Not modelled: an inverter's range of voltage, a tracker that sticks on a lesser peak, strings in "
    "parallel on one tracker, the power that optimisers use, the backs of bifacial panels, ageing, and "
    "light reflected off obstructions."
)
_DIRECTIONS = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")
_MOUNTS = {"polar": "polar tracker", "single-axis": "single-axis tracker", "two-axis": "two-axis tracker"}


def not_modelled(site: Site) -> str:
    """Say what the figures leave out."""
    has_circuit = site.panels or (site.has_kwp and not site.sky.is_cloudless)
    return NOT_MODELLED_FOR_PANELS if has_circuit else NOT_MODELLED


def plural(count: float, noun: str) -> str:
    """Return the noun as it follows that count: ``hour`` for 1, and otherwise ``hours``."""
    return noun if count == 1 else f"{noun}s"


def number(value: float | None, decimals: int = 0, signed: bool = False) -> str:
    """Write a number with commas between its thousands, or a dash for None. Zero is never negative."""
    sign = "+" if signed else ""
    return DASH if value is None else f"{value:{sign}z,.{decimals}f}"


def percent(value: float | None) -> str:
    return DASH if value is None else f"{value:z.1f} %"


def degrees(value: float) -> str:
    return f"{round(value, 1):zg}°"


def length(metres: float, units: str = "m", decimals: int = 2) -> str:
    """Write a length in ``m`` or ``ft``. Feet, being smaller, get one decimal fewer."""
    value = round(metres / METRES_A_FOOT, decimals - 1) if units == "ft" else round(metres, decimals)
    return f"{value:zg} {units}"


def position(site: Site, position_m: Position, units: str | None = None, decimals: int = 2) -> str:
    """Say where a place is from the survey point, as in ``3 m east, 2 m south, 1 m up``."""
    x, y, z = position_m
    size = partial(length, units=units or site.units, decimals=decimals)
    up = f", {size(abs(z))} {'up' if z > 0 else 'down'}" if round(z, decimals) else ""
    if site.plan_heading_deg:
        return f"at x {size(x)}, y {size(y)} on the plan{up}".replace("-", "−")
    east = "east" if x >= 0 else "west"
    north = "north" if y >= 0 else "south"
    return f"{size(abs(x))} {east}, {size(abs(y))} {north}{up}"


def survey_height(site: Site, units: str) -> str:
    """Say how high the eye was, and whether the points have been lowered from it."""
    ground = "surface" if site.surroundings else "ground"
    lowered = [
        name_of(point)
        for point in site.assessed_points
        if point.ground_m is not None and point.position_m[2] < point.ground_m + site.survey_height_m
    ]
    said = f"{length(site.survey_height_m, units)} above the {ground}"
    return f"{said}, with the sun counted on the {ground} at {listed(lowered, 4)}" if lowered else said


def day(when: date, year: bool = False) -> str:
    return (
        f"{when.day} {MONTH_NAMES[when.month - 1]} {when.year}"
        if year
        else f"{when.day} {MONTH_ABBREVIATIONS[when.month - 1]}"
    )


def clock(minutes: float) -> str:
    """Write minutes since midnight as ``HH:MM``."""
    return "{:02d}:{:02d}".format(*divmod(round(minutes), 60))


def spans(times: Sequence[tuple[str, str]], dash: str = "-") -> list[str]:
    return [f"{start}{dash}{end}" for start, end in times] or ["never"]


def first_to_last(times: Sequence[tuple[str, str]]) -> str:
    return f"{times[0][0]}–{times[-1][1]}" if times else "never"


def joined_spells(spells: Sequence[Spell], most: int = 5) -> list[tuple[Spell, bool]]:
    """Join a day's spells of shade across the shortest gaps of sun, until there are ``most`` or fewer.

    Each comes with whether it was joined from several, and so is shade "on and off".
    """

    def minutes(time: str) -> int:
        return 60 * int(time[:2]) + int(time[3:])

    def gap_before(index: int) -> int:
        return minutes(spells[index].start) - minutes(spells[index - 1].end)

    longest_gaps_first = sorted(range(1, len(spells)), key=gap_before, reverse=True)
    cuts = [0, *sorted(longest_gaps_first[: most - 1]), len(spells)]
    joined = []
    for start, stop in pairwise(cuts):
        if group := spells[start:stop]:
            names = tuple(dict.fromkeys(name for spell in group for name in spell.by))
            joined.append((Spell(group[0].start, group[-1].end, names), len(group) > 1))
    return joined


def months(numbers: Sequence[int]) -> str:
    """Name months, numbered from 1, as ``the whole year``, ``April to September`` or a list."""
    names = [MONTH_NAMES[month - 1] for month in numbers]
    if len(names) == 12:
        return "the whole year"
    in_a_row = all((month - numbers[0]) % 12 == step for step, month in enumerate(numbers))
    return f"{names[0]} to {names[-1]}" if in_a_row and len(names) > 2 else listed(names)


def during(numbers: Sequence[int]) -> str:
    """Say when, as in ``in December``, ``from April to September`` or ``over the year``."""
    if len(numbers) == 12:
        return "over the year"
    return f"{'from' if ' to ' in months(numbers) else 'in'} {months(numbers)}"


def listed(words: Sequence[str], most: int = 12) -> str:
    """Join words as ``a, b and c``. With more than ``most``, the last of them become ``and 4 others``."""
    if len(words) > most:
        return f"{', '.join(words[: most - 1])} and {len(words) - most + 1} others"
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else "".join(words)


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def azimuth(azimuth_deg: float, from_south: bool = False) -> str:
    """Write an azimuth from north, or else from south with east positive, as the textbook has it."""
    return degrees(180 - azimuth_deg % 360 if from_south else round(azimuth_deg, 1) % 360)


def facing(azimuth_deg: float, from_south: bool = False) -> str:
    """Name a direction: ``south-east`` if it is exactly that, and otherwise as in ``140° (SE)``."""
    if round(azimuth_deg, 1) % 45 == 0:
        return _DIRECTIONS[round(azimuth_deg / 45) % 8]
    angle = azimuth(azimuth_deg, from_south) + (" from south" if from_south else "")
    return f"{angle} ({COMPASS_POINTS[round(azimuth_deg / 22.5) % 16]})"


def _surface(tilt_deg: float, azimuth_deg: float, from_south: bool) -> str:
    if not round(tilt_deg, 1):
        return "level"
    slope = "upright" if tilt_deg == 90 else f"tilted {degrees(tilt_deg)}"
    return f"{slope}, facing {facing(azimuth_deg, from_south)}"


def collector(site: Site, chosen: Collector) -> str:
    """Describe how a collector is mounted, in words that can follow "The collector is"."""
    if chosen.mount == "fixed":
        return _surface(*chosen.angles_deg(site.latitude_deg), site.textbook)
    limited = chosen.max_rotation_deg is not None and chosen.mount != "two-axis"
    return f"on a {_MOUNTS[chosen.mount]}" + (
        f", turning up to {chosen.max_rotation_deg:g}°" if limited else ""
    )


def a_collector(site: Site, chosen: Collector) -> str:
    """Name a collector by how it is mounted, as in "a level collector"."""
    mounted = collector(site, chosen)
    return "a level collector" if mounted == "level" else f"a collector {mounted}"


def orientation(site: Site, best: Orientation) -> str:
    return _surface(round(best.tilt_deg), round(best.azimuth_deg), site.textbook)


def place(site: Site) -> str:
    """Give the coordinates, after the town if it is known and is not already the site's name."""
    coordinates = place_in_words(site.latitude_deg, site.longitude_deg)
    return f"{site.place} ({coordinates})" if site.place not in ("", site.name) else coordinates


def time_basis(site: Site, basis: TimeBasis) -> str:
    return "solar time" if basis == "solar" else f"{basis} time ({site.timezone})"


def sky(site: Site) -> str:
    return site.sky.description + (", textbook sun" if site.textbook else "")


def overstatement(site: Site) -> str | None:
    """Under a cloudless sky, return the sentence that says that its kWh are too high."""
    return site.sky_assumption if site.sky.is_cloudless else None


def correction(site: Site) -> str | None:
    """Say what was done to make the bearings true, if anything was."""
    if site.declination is not None:
        east = site.declination.east_deg
        return (
            f"Magnetic bearings were corrected by {east:+z.1f}°: declination {abs(east):.1f}° "
            f"{'E' if east >= 0 else 'W'}, {site.declination.source}."
        )
    return None if site.bearings == "true" else f"Bearings were typed {BEARING_WORDS[site.bearings]}."


def transmittance(obstruction: Obstruction) -> str:
    through = obstruction.transmittance
    if isinstance(through, Foliage):
        first = MONTH_ABBREVIATIONS[through.first_month - 1]
        last = MONTH_ABBREVIATIONS[through.last_month - 1]
        return f"{through.in_leaf * 100:g} % in leaf ({first} to {last}) and {through.bare * 100:g} % bare"
    return f"{through * 100:g} %" if through else "none"


def see_through(site: Site) -> list[str]:
    """Make a sentence for each transmittance in use, naming the obstructions that have it."""
    names: dict[str, list[str]] = {}
    for obstruction in site.all_obstructions:
        if obstruction.transmittance:
            names.setdefault(transmittance(obstruction), []).append(obstruction.name)
    return [f"Light let through by {listed(group, 5)}: {words}." for words, group in names.items()]


def assumed_shapes(site: Site) -> str | None:
    """Say what the trees that were given no shape are taken to be."""
    said = [
        f"{words} for {listed(names, 5)}"
        for form, words in {"round": "a round crown", "cone": "a cone", "box": "a box"}.items()
        if (names := [tree.name for tree in site.all_obstructions if tree.assumed_form == form])
    ]
    typed = {one.name: dict(one.typed) for one in site.all_obstructions if one.kind == "other"}
    if names := [name for name, keys in typed.items() if "position" in keys and "shape" not in keys]:
        said.append(f"a cylinder for {listed(names, 5)}, of no stated kind")
    return f"With no shape given, these are assumed: {'; '.join(said)}." if said else None


def the_areas(site: Site) -> str:
    """Refer to a site's areas as a whole."""
    return "the areas" if len(site.areas) > 1 else "the area"


def spacing(areas: Sequence[Area], units: str = "m") -> str:
    """Give the distance between the cells of some areas, or its range if they differ."""
    least, most = (length(pick(area.spacing_m for area in areas), units, decimals=3) for pick in (min, max))
    return most if least == most else f"{least.split()[0]} to {most}"


def mapped_surface(site: Site) -> str:
    """Say what a map's light is for, as in ``collector tilted 30°, facing south``."""
    collectors = {site.collector_on(area) for area in site.areas}
    if len(collectors) == 1:
        return f"collector {collector(site, collectors.pop())}"
    has_own = any(area.collector for area in site.areas)
    return "each area's own collector" if has_own else "each area on its own slope"


def name_of(place: AreaResult | Point) -> str:
    """A place's name as it stands within a sentence."""
    return "the survey point" if place.name == SURVEY_POINT else place.name


def where(site: Site, place: AreaResult) -> str:
    """Say which place a figure is for, as in `` on South roof``. It is empty if the site has no other."""
    return f" {place.preposition} {name_of(place)}" if site.points or site.areas else ""


def counted(places: Sequence[AreaResult]) -> str:
    """Say how many places of one kind there are, as in ``4 points``."""
    return f"{len(places)} {plural(len(places), places[0].noun)}"


def over_the_places(result: Assessment) -> str:
    """Say what a site's figure is for, as in ``, on average over 4 points`` or `` on South roof``."""
    if len(result.averaged) > 1:
        return f", on average over {counted(result.averaged)}"
    return where(result.site, result.averaged[0])


def in_years(result: Assessment) -> str:
    """The words that open a sentence about trees that have grown, if they have."""
    return f"in {result.years:g} years, " if result.years else ""


def if_cloudless(site: Site, joiner: str = ", ") -> str:
    """The words that keep a figure from being taken for a real year's, if its sky has no clouds."""
    return f"{joiner}under a cloudless sky" if site.sky.is_cloudless else ""


def changing(figures: Iterable[str]) -> str:
    """Join a figure before a change to that after it, unless they are the same."""
    return " → ".join(dict.fromkeys(figures))


def at_the_point(site: Site, name: str) -> str:
    """Say where a chart is from, as in `` at SE corner``. It is empty if the site has no other place."""
    point = site.point(name)
    return f" at {'the centre of ' * point.is_centre}{name_of(point)}" if site.points or site.areas else ""


def credits(site: Site) -> list[str]:
    """Give the credit that the sources of a site's surroundings ask for, as one sentence or none."""
    lines = site.surroundings.credits if site.surroundings else ()
    return [f"Data: {'; '.join(line.rstrip('.') for line in lines)}."] if lines else []


def first_point(site: Site, chosen: str | None) -> str | None:
    """Say which point is shown, when the site has several and the user chose none."""
    point, count = site.point(chosen), len(site.assessed_points)
    choose = " Choose another with --point." if count > 1 and not chosen else ""
    if point.is_centre:
        return f"This is the centre of {point.name}.{choose}"
    return f"This is {point.name}, the first of {count} points.{choose}" if choose else None


def worst_month(monthly: Sequence[Figures]) -> tuple[str, float] | None:
    """Find the month that loses the largest share of its beam, and return its name and the percent lost.

    A month with under a fifth of the mean month's beam is passed over, since it has next to nothing to lose.
    The result is None if the loss would be printed as 0.0 %.
    """
    least = sum(month.beam_kwh_m2 for month in monthly) / len(monthly) / 5
    lost, index = max(
        (month.beam_lost_percent or 0, index)
        for index, month in enumerate(monthly)
        if month.beam_kwh_m2 >= least
    )
    return (MONTH_NAMES[index], lost) if lost >= 0.05 else None


def headline(study: "Study") -> str:
    """The figure at the head of a chart."""
    if study.why_no_figure:
        return "Too little of the sky is known"
    lost = study.figures.beam_lost_percent
    return "No beam reaches this collector" if lost is None else f"{percent(lost)} of beam energy lost"


def loss_range(low: float, high: float) -> str:
    return f"{low:.1f} to {high:.1f} %"


_NORTH_WORDS = {
    "typed": "from a typed heading",
    "marks": "from landmarks",
    "sun": "from the sun",
    "tags": "from the camera's own compass",
}


def north(plates: Sequence["Plate"]) -> str | None:
    """Say how north was found in the photos, if there are any."""
    whose = "The photos'" if len(plates) > 1 else "The photo's"
    ways = list(dict.fromkeys(_NORTH_WORDS[plate.aim.north] for plate in plates))
    return f"{whose} north was found {listed(ways)}." if plates else None


def unseen(share_percent: float | None) -> str | None:
    """Say how much of the beam comes from outside the photos, if that is 1 % or more."""
    return (
        f"{share_percent:.0f} % of the beam is out of frame" if share_percent and share_percent >= 1 else None
    )
