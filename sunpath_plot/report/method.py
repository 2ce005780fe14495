"""The report's record of the survey and the method, from which a stranger could repeat both."""

from collections.abc import Sequence

from .. import __version__
from ..assessment.results import Assessment
from ..base.choices import BEARING_WORDS
from ..results import conclusions, electricity_text, phrases
from ..site import Area, Point, Site
from .blocks import Block, bullets, heading, paragraph, terms
from .readings import readings_table

_MOST_POINTS = 12
_DEFINITIONS = (
    ("Beam", "Direct sunlight. Beam lost is the share of the year's beam on the collector that shade takes."),
    (
        "Solar access",
        "All light on the collector with the shade, as a share of that without. It counts hidden sky and "
        "shaded ground too.",
    ),
    (
        "TOF",
        "Tilt and orientation factor: unshaded light on this collector, as a share of that on the best "
        "fixed one.",
    ),
    ("TSRF", "Total solar resource fraction: solar access × TOF."),
    ("Hours shaded", "Hours with the sun up and in front of the surface, but hidden, if only by twigs."),
    ("Azimuth, altitude", "The angle clockwise from true north, and the angle above level."),
    ("Solar time", "Sundial time, in which the sun is highest at 12:00."),
)
_SKY_COMPONENT = (
    "Vertical sky component",
    "The light on a wall straight from an overcast sky, as a share of that on open level ground. With "
    "nothing in the way it is 39.6 %.",
)
_NOT_MODELLED = (
    "Light reflected off obstructions.",
    "Electrical mismatch: a small shadow can cost a string of panels more than its share of the light.",
    "Snow, dirt, and the size of the sun's disc. The ground is taken to be as shaded as the point.",
)
_IN_BRIEF = (
    "The beam is direct sunlight. Solar access is the share of all light that gets past the shade. TOF is "
    "the share of the best tilt's light that this one gets, and TSRF is the two multiplied."
)
_CLOUDLESS = "Every day is taken to be cloudless, so the hours of sun and the kWh/m² are the most possible."
_SUNS_DISC = "The size of the sun's disc, which blurs the edge of a distant shadow."
_LIMITS_OF_THE_RANGE = (
    "The range of the loss covers the compass and the protractor, but not distances, leaves, the weather "
    "or the sky model."
)
_SOFTWARE = f"sunpath-plot {__version__}. No programme or authority has approved it or this report."


def survey_section(result: Assessment, is_solar: bool) -> list[Block]:
    """Record the place and the readings. They are today's, before any growth."""
    site = (result.today or result).site
    facts = terms(
        [
            ("Place", _coordinates(site)),
            ("Time zone", str(site.timezone) if site.longitude_deg is not None else None),
            ("Surveyed", phrases.day(site.surveyed, year=True) if site.surveyed else None),
            ("Survey height", phrases.survey_height(site, site.units)),
            (
                "Bearings",
                phrases.correction(site)
                or f"Typed {BEARING_WORDS[site.bearings]}, so no declination was applied.",
            ),
            (
                "Plan",
                f"Its y axis bears {phrases.azimuth(site.plan_heading_deg)} from true north."
                if site.plan_heading_deg
                else None,
            ),
            (
                "Collector" if is_solar else "Surface",
                None
                if site.point().is_centre
                else phrases.capitalised(phrases.collector(site, site.collector_at(site.survey_point))),
            ),
            *((point.name, _spot(site, point)) for point in site.points[:_MOST_POINTS]),
            *((area.name, _area(site, area)) for area in site.areas[:_MOST_POINTS]),
            ("Best fixed collector", _best(result) if is_solar and not result.why_no_figure else None),
            ("The change", _removed(result)),
            ("Accuracy", " ".join(conclusions.uncertainty(result))),
            ("Sources", " ".join([*site.notes, *phrases.credits(site)])),
        ]
    )
    owned = [("", obstruction) for obstruction in site.obstructions]
    owned += [
        (f"\nfrom {point.name}", obstruction) for point in site.points for obstruction in point.obstructions
    ]
    blocks = [heading("The survey", 1), facts, *readings_table("Readings", site, owned)]
    if result.against:
        known = {(obstruction.name, obstruction.typed) for obstruction in site.obstructions}
        changed = [
            ("", obstruction)
            for obstruction in result.against.site.obstructions
            if (obstruction.name, obstruction.typed) not in known
        ]
        blocks += readings_table("Readings that differ afterwards", result.against.site, changed)
    return blocks


def _removed(result: Assessment) -> str | None:
    if not result.against:
        return None
    kept = {obstruction.name for obstruction in result.against.site.obstructions}
    gone = [obstruction.name for obstruction in result.site.obstructions if obstruction.name not in kept]
    return f"Removed afterwards: {phrases.listed(gone, 60)}." if gone else None


def _spot(site: Site, point: Point) -> str:
    surface = f"; {phrases.collector(site, site.collector_at(point))}" if point.collector else ""
    return phrases.capitalised(phrases.position(site, point.position_m)) + surface


def _area(site: Site, area: Area) -> str | None:
    if len(area.corners_m) > _MOST_POINTS:
        return None
    per_metre = site.units_a_metre
    corners = [", ".join(f"{round(part * per_metre, 2):zg}" for part in corner) for corner in area.corners_m]
    return f"Corners, as x, y and height in {site.units}: ({'), ('.join(corners)})".replace("-", "−")


def _coordinates(site: Site) -> str:
    longitude = "" if site.longitude_deg is None else f", longitude {site.longitude_deg:.4f}°"
    elevation = f", {phrases.length(site.elevation_m, site.units)} above the sea" if site.elevation_m else ""
    return f"Latitude {site.latitude_deg:.4f}°{longitude}{elevation}"


def _best(result: Assessment) -> str:
    text = phrases.capitalised(phrases.orientation(result.site, result.best_unshaded))
    point = result.point()
    where = phrases.at_the_point(result.site, point.name) if len(result.points) > 1 else ""
    return (
        f"{text}; with the shade{where}, {phrases.orientation(result.site, point.best_shaded)}"
        if point.obstructions and point.best_shaded
        else text
    )


def method_section(result: Assessment, warnings: Sequence[str], is_solar: bool, brief: bool) -> list[Block]:
    """State the models, the warnings, what is not modelled, and what the report's terms mean."""
    if brief:
        return _method_in_brief(result.site, warnings, is_solar)
    limits = [text for text in _NOT_MODELLED if is_solar or not text.startswith("Electrical")]
    if result.panels or result.year.yield_kwh is not None:
        limits = [phrases.NOT_MODELLED_FOR_PANELS.removeprefix("Not modelled: ").capitalize(), _SUNS_DISC]
    if result.year.beam_lost_range_percent:
        limits.append(_LIMITS_OF_THE_RANGE)
    definitions = [pair for pair in _DEFINITIONS if is_solar or pair[0] not in ("TOF", "TSRF")]
    # Only a test of the sky component has no day.
    if any(one.day is None for one in result.rules):
        definitions.append(_SKY_COMPONENT)
    blocks = [heading("Method and limits", 1), _models(result, is_solar)]
    if warnings:
        blocks += [heading("Warnings"), bullets(warnings)]
    return [*blocks, heading("Not modelled"), bullets(limits), heading("Definitions"), terms(definitions)]


def _method_in_brief(site: Site, warnings: Sequence[str], is_solar: bool) -> list[Block]:
    sentences = [
        f"The sun is tested in every minute of a year, under the {site.sky.description}.",
        None if site.sky.is_cloudless else site.sky_assumption,
        phrases.correction(site),
        *phrases.see_through(site)[:2],
        phrases.not_modelled(site) if is_solar else phrases.NOT_MODELLED,
        _IN_BRIEF if is_solar else None,
        _SOFTWARE,
    ]
    blocks = [heading("Method and limits", 1), paragraph(" ".join(filter(None, sentences)))]
    if warnings:
        blocks.append(bullets(warnings))
    return blocks


def _models(result: Assessment, is_solar: bool) -> Block:
    """List how the sun, the sky, the ground and the trees were modelled."""
    site = result.site
    if site.textbook:
        sun = "The textbook's formulas, without refraction."
    else:
        sun = "Within 0.001° of NREL's SPA, at its apparent altitude."
    sky = phrases.overstatement(site) or f"{site.sky_assumption} Diffuse light follows the Perez model."
    if site.sky.is_cloudless and not is_solar:
        sky = _CLOUDLESS
    albedos = site.albedo if len(set(site.albedo)) > 1 else site.albedo[:1]
    if phrases.see_through(site):
        trees = (
            "Published values for trees vary widely; the table of readings gives those used. Where things "
            "overlap, their shares multiply."
        )
    elif any(obstruction.is_tree for obstruction in site.all_obstructions):
        trees = "All are taken to be opaque."
    else:
        trees = None
    growth = "Trees with a growth get taller, up to any mature height, but no wider."
    return terms(
        [
            ("Sun", f"{sun} Shade is tested at its centre in every minute of a 365-day year."),
            ("Sky", f"{phrases.capitalised(site.sky.description)}. {sky}"),
            (
                "Electricity",
                " ".join(electricity_text.assumptions(result)),
            ),
            ("Ground albedo", ", ".join(f"{albedo:g}" for albedo in albedos)),
            ("Trees", trees),
            ("Shapes", phrases.assumed_shapes(site)),
            ("Growth", growth if result.years else None),
            ("Software", _SOFTWARE),
        ]
    )
