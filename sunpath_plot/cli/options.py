"""Options that several commands share, so that they agree everywhere."""

from collections.abc import Callable, Sequence
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from ..base.choices import AIR_MASSES, MOUNTS, PAPERS, PURPOSES, RULE_NAMES, SKIES, THEMES, TIME_BASES
from ..base.errors import SunpathError
from . import output
from .replacing import force_option, require_replaceable

if TYPE_CHECKING:
    from ..site import Site

_Command = TypeVar("_Command", bound=Callable[..., Any])
Options = dict[str, Any]

PATH = click.Path(path_type=Path, readable=False)
_OVERRIDES = (
    "latitude_deg", "longitude_deg", "elevation_m", "timezone", "tilt_deg", "azimuth_deg", "mount", "albedo",
    "sky", "weather", "air_mass", "textbook", "place", "kwp", "inverter_kw", "consumption", "battery_kwh",
    "snow", "price", "export_price",
)  # fmt: skip


class Typed(click.ParamType):  # type: ignore[type-arg]
    """A value read exactly as a site file reads it, by a parser in ``formats``.

    ``parser`` is a module and a function, such as ``values.angle``, and is imported only when it is used.
    ``warning`` names a function of the same module that may give a warning about the text.
    """

    def __init__(self, name: str, parser: str, warning: str | None = None) -> None:
        self.name, self._parser, self._warning = name, parser, warning

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if not isinstance(value, str):
            return value
        module, function = self._parser.split(".")
        parsers = import_module(f"..formats.{module}", __package__)
        label = param.opts[-1] if param else ""
        parsed = getattr(parsers, function)(value, label)
        if self._warning:
            output.tell(warnings=filter(None, [getattr(parsers, self._warning)(value, label)]))
        return parsed


ANGLE = Typed("degrees", "values.angle")
NUMBER = Typed("number", "values.number")
DATE = Typed("date", "dates.day")
LATITUDE = Typed("degrees", "coordinates.latitude_or_place")
LONGITUDE = Typed("degrees", "values.longitude")
AZIMUTH = Typed("degrees", "values.true_azimuth")
DECLINATION = Typed("degrees", "values.declination")
LENGTH = Typed("metres", "values.length_m", "thousands_warning")


def one_of(words: Sequence[str]) -> "click.Choice[str]":
    return click.Choice(words, case_sensitive=False)


def together(*decorators: Callable[[Any], Any]) -> Callable[[_Command], _Command]:
    """One decorator that applies several, so that their options appear in the help in this order."""

    def apply(command: _Command) -> _Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


def example(*lines: str) -> str:
    """The examples at the end of a command's help. The backspace tells click not to rewrap them."""
    return "\b\nExample:\n" + "\n".join(f"  {line}" for line in lines)


def _latitude(context: click.Context, _: click.Parameter, typed: tuple[float, float | None] | None) -> Any:
    """Keeps a longitude that was pasted along with the latitude, for ``--lon`` to take."""
    latitude, context.meta["pasted longitude"] = typed or (None, None)
    return latitude


def _longitude(context: click.Context, _: click.Parameter, typed: float | None) -> Any:
    """Gives ``--lon``, or else the longitude that was pasted into ``--lat``. The two must agree."""
    pasted = context.meta.get("pasted longitude")
    if typed is not None and pasted is not None and abs(typed - pasted) > 0.01:
        raise SunpathError("--lat holds a longitude too, which is not that of --lon. Keep one.")
    return pasted if typed is None else typed


required_site = click.argument("site_file", metavar="SITE", type=PATH)
optional_site = click.argument("site_file", metavar="[SITE]", type=PATH, required=False)
coordinates = together(
    click.option(
        "--lat",
        "latitude_deg",
        type=LATITUDE,
        callback=_latitude,
        is_eager=True,
        help='Latitude: 40, -33.87 or 33.87S; or both numbers, "40.45, -79.98".',
    ),
    click.option(
        "--lon", "longitude_deg", type=LONGITUDE, callback=_longitude, help="Longitude; west is negative."
    ),
)
town = click.option(
    "--place", metavar="TOWN", help='A town, such as "Naples, Florida". It is looked up offline.'
)
zone = click.option("--tz", "timezone", metavar="ZONE", help="America/Denver or -7. Looked up when left out.")
elevation = click.option("--elevation", "elevation_m", type=LENGTH, help="Height above the sea.")
place = together(town, coordinates, elevation, zone)
collector = together(
    click.option(
        "--tilt",
        "tilt_deg",
        type=Typed("degrees", "values.tilt", "tilt_warning"),
        help="The collector's tilt: 0 is level, 90 upright; or a pitch, 6/12.",
    ),
    click.option(
        "--azimuth", "azimuth_deg", type=AZIMUTH, help="The way it faces, from true north: 135 or SE."
    ),
    click.option("--mount", type=one_of(MOUNTS), help="Fixed, or a tracker."),
)
kwp = click.option(
    "--kwp",
    type=Typed("kW", "values.asked_power_kw"),
    help="The panels' peak power, for a yield in kWh: 4.8, or 800W.",
)
system = together(
    click.option(
        "--inverter",
        "inverter_kw",
        type=Typed("power", "electricity.inverter_kw"),
        help="The inverter's limit: 800W or 5kW.",
    ),
    click.option(
        "--consumption",
        type=Typed("kWh|file", "electricity.consumption_or_file"),
        help="What the home uses: kWh a year, or a meter's file. By default 3500.",
    ),
    click.option(
        "--battery",
        "battery_kwh",
        type=Typed("kWh", "electricity.battery_kwh"),
        help="A battery's usable size: 5, or 1600Wh.",
    ),
    click.option("--price", metavar="PRICE", help='What a kWh costs: 0.35, or "0.35 EUR".'),
    click.option("--export-price", metavar="PRICE", help="What a kWh earns if it is sold: 0.08, 0, or same."),
    click.option(
        "--snow/--no-snow", default=None, help="Whether snow is left on the panels. By default it is."
    ),
)
sun_model = together(
    click.option(
        "--air-mass", type=one_of(AIR_MASSES), help="For the ASHRAE skies; flat is 1 / sin(altitude)."
    ),
    click.option(
        "--textbook", is_flag=True, help="Use the textbook's formulas, solar time and azimuth from south."
    ),
)
weather = click.option(
    "--weather",
    type=PATH,
    help="An EPW, TMY or PVGIS file, or a table of irradiance, in place of the sky's model.",
)
light = together(
    click.option(
        "--albedo", type=Typed("share", "values.share"), help="The share of light that the ground reflects."
    ),
    click.option("--sky", type=one_of(SKIES), help="The place's typical year, or a model of a clear sky."),
    weather,
    sun_model,
)
whole_site = together(place, collector, kwp, light)
time_basis = click.option(
    "--time",
    type=one_of(TIME_BASES),
    help="The kind of time. Tables use clock time, and hour lines solar, by default.",
)
point = click.option("--point", metavar="NAME", help="One of the site's points.")
area = click.option("--area", metavar="NAME", help="One of the site's areas, in place of them all.")
paper = click.option(
    "--paper", type=one_of(PAPERS), help="The size of the page. By default, that of the site's country."
)
years = click.option(
    "--years", type=NUMBER, default=0.0, help="Grow the trees that have a growth for this long."
)
what_ifs = together(
    years,
    click.option(
        "--against",
        type=PATH,
        metavar="OTHER",
        help="A changed site, to show as the after of a before and after. By default, the site as proposed.",
    ),
)
purpose = click.option(
    "--purpose", type=one_of(PURPOSES), help="What the site is for, in place of the file's own purpose."
)
rules = click.option(
    "--rule",
    "rules",
    multiple=True,
    metavar="NAME",
    help=f"Judge a sunlight rule too: {', '.join(RULE_NAMES)}. Repeatable.",
)
data_formats = together(
    click.option("--json", "as_json", is_flag=True, help="Give JSON."),
    click.option("--csv", "as_csv", is_flag=True, help="Give CSV."),
)
picture = together(
    click.option("--title", help="In place of the site's name."),
    click.option(
        "--size", "--paper", "size", metavar="WxH|a4|letter", help="Inches, such as 11x7, or a paper size."
    ),
    click.option("--dpi", type=NUMBER, default=150.0, help="Pixels to the inch in a PNG.  [default: 150]"),
    click.option(
        "--theme", type=one_of(THEMES), default="colour", help="bw is for black-and-white printing."
    ),
    click.option("--transparent", is_flag=True, help="No background, for overlays."),
)


def dates(help_text: str) -> Callable[[_Command], _Command]:
    return click.option(
        "--date", "dates", type=DATE, multiple=True, metavar="YYYY-MM-DD", help=f"{help_text} Repeatable."
    )


_shade_dates = dates("List the shade on this day, in place of the 21st of each month.")
_months = click.option(
    "--months",
    type=Typed("months", "dates.months"),
    help="Answer for these months, with their best tilt: Dec, or Nov-Feb.",
)
assessment = together(
    what_ifs, rules, point, area, _months, _shade_dates, time_basis, place, collector, kwp, system, light
)


def output_file(
    help_text: str = "A file to write, in place of standard output.",
) -> Callable[[_Command], _Command]:
    """``-o``, with the ``--force`` that lets it replace somebody's own work."""
    return together(output_name(help_text), force_option)


def output_name(help_text: str) -> Callable[[_Command], _Command]:
    return click.option("-o", "--output", "out", type=PATH, metavar="FILE", help=help_text)


def overrides(options: Options) -> Options:
    """The options that override a site file, as keywords of ``load_site``."""
    return {key: options[key] for key in _OVERRIDES if options.get(key) is not None}


def load(site_file: Path | None, options: Options) -> "Site":
    """The site in the file, or an open one if there is no file, with the options' overrides."""
    from ..sitefile.load_site import load_site

    return load_site(site_file, **overrides(options))


def load_pair(site_file: Path | None, options: Options) -> tuple["Site", "Site | None"]:
    """The site and any that is named by ``--against``, each cut down to the ``--area`` if there is one."""
    site = load(site_file, options)
    other = load(options["against"], options) if options.get("against") else None
    if not options["area"]:
        return site, other
    from ..assessment.whatif import in_area

    return in_area(site, other, options["area"])


def data_format(options: Options, out: Path | None) -> str:
    """``json``, ``csv`` or ``text``: by the flags, else by the output's name."""
    if options["as_json"] and options["as_csv"]:
        raise SunpathError("Choose one of --json and --csv.")
    if out is not None:
        from ..base.saving import check_output

        check_output(out)
    if options["as_json"]:
        return "json"
    if options["as_csv"]:
        return "csv"
    return {".json": "json", ".csv": "csv"}.get(suffix_of(out), "text")


def suffix_of(out: Path | None) -> str:
    return out.suffix.lower() if out else ""


def data_text(result: Any, form: str, rows_of: Callable[[Any], Any]) -> str:
    """A result as a line of JSON, or as CSV of the rows that ``rows_of`` makes of it."""
    from ..results.records.any_result import to_json
    from ..results.records.writing import csv_text

    return to_json(result) + "\n" if form == "json" else csv_text(rows_of(result))


def picture_file(out: Path | None, usual: Path, inputs: Sequence[Path], is_wanted: bool) -> Path | None:
    """The picture to draw, if one is wanted or the output is named as one. It is checked before any work."""
    from ..base.saving import picture_format

    if not is_wanted and suffix_of(out) not in (".png", ".pdf", ".svg"):
        return None
    path = out or usual
    picture_format(path)
    require_replaceable(path, inputs)
    return path


def page(options: Options) -> Options:
    """The keywords that every chart takes."""
    size = options["size"]
    if size is not None and size.lower() not in PAPERS:
        from ..formats.values import try_number

        size = tuple(try_number(side.strip()) for side in size.lower().replace("×", "x").split("x"))
        if len(size) != 2 or None in size:
            raise SunpathError("--size must be a width and height in inches, such as 11x7, or a4 or letter.")
    return {"size": size, **{key: options[key] for key in ("title", "theme", "transparent")}}


def moment(text: str, days: Sequence[Any]) -> Any:
    """``--at``: a date and a time, or a time alone on the one ``--date``."""
    from ..formats import dates, times

    if len(days) == 1 and times.try_hour(text, "--at") is not None:
        text = f"{days[0]} {text}"
    return dates.moment(text, "--at")


def named_after(site_file: Path | None, ending: str) -> Path:
    """The output's name when none is given, in the current folder."""
    return Path(f"{site_file.stem if site_file else 'sunpath'}-{ending}")
