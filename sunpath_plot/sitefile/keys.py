"""Every key of the site file, each declared once.

The readers take their parsers, ranges and examples from here. The JSON Schema, the docs' list of keys and the
editor's labels are made from here too, so run ``make generated`` after a change.
"""

from dataclasses import replace

from ..base import choices
from ..formats import coordinates, dates, electricity, times, values
from ..site import Accuracy, ReportDetails
from ..site.panels import MOST_PANELS
from . import kinds, parsers
from .kinds import BEARING, FILE, FLAG, NUMBER, PARAGRAPHS, SHARE, SIZE, TEXT, choice, either, listed, mapping
from .table import Key, Section

# fmt: off
_DATE = kinds.typed("a date", dates.day)
_KIND = replace(choice(choices.KINDS, values.kind), schema={"anyOf": [{"enum": choices.KINDS}, {"type": "string"}]})
_READINGS = listed(listed(replace(NUMBER, unit="°"), 2, 2), words="a list of [azimuth, altitude]")
_ON_PLAN = listed(SIZE, 2, 2, "[x, y]")
_IN_SPACE = listed(SIZE, 2, 3, "[x, y, z], where z may be left out")
_PIXEL = listed(replace(NUMBER, unit="px"), 2, 2, "[x, y] in pixels, from the top left corner")
_PERCENTAGE = kinds.number(0, 100, "%", parsers.percentage_not_share)
_FILE_KEY = Key("file", "File", FILE, "Its path is from the site file's folder.", "FILE", is_required=True)
_SHEET = Key("sheet", "Sheet", TEXT, "One of a workbook's sheets. By default it is the first with numbers.", "North")


def _columns(title: str, meanings: dict[str, str]) -> Section:
    keys = [Key(role, role.capitalize(), TEXT, f"The name of the column that has {what}.", "Column 2")
            for role, what in meanings.items()]
    return Section("columns", title, keys)


COLLECTOR = Section("collector", "The collector", [
    Key("tilt", "Tilt", kinds.angle(0, 90, values.tilt, values.tilt_warning),
        "0 is level and 90 is upright. A roof's pitch, such as 7/12, will do. By default it is the latitude, or 0 for a garden.",
        "30", fills="tilt_deg"),
    Key("azimuth", "Facing", replace(BEARING, read=parsers.facing),
        "The way that it faces. By default the equator, but an upright point on a wall faces out from it.", "180", fills="azimuth_deg"),
    Key("mount", "Mount", choice(choices.MOUNTS), "It is fixed by default. The others are trackers.", "fixed",
        fills="mount"),
    Key("max_rotation", "Turns up to", kinds.angle(0, 180),
        "How far a polar or single-axis tracker turns from its noon position. By default it has no limit.", "60",
        fills="max_rotation_deg"),
    Key("kwp", "Peak power", kinds.typed("kilowatts, or watts with their unit", values.power_kw, "kW",
                                         warn=parsers.kwp_warning),
        "The rating of the solar panels, which turns light into electricity. It is shorthand for `panels`.", "5.2", fills="kwp"),
    Key("performance_ratio", "Performance ratio", SHARE,
        "The share of their rating that the panels deliver, in place of the models of heat, snow and other losses.", "0.8",
        fills="performance_ratio"),
])

WEATHER_COLUMNS = _columns("A weather file's columns", {
    "time": "the date and time, or the time alone", "date": "the date", "year": "the year", "month": "the month",
    "day": "the day", "hour": "the hour", "minute": "the minute", "ghi": "all light on the level",
    "dni": "the beam on a surface that faces the sun", "dhi": "diffuse light on the level",
    "bhi": "the beam on the level",
})
WEATHER = Section("weather", "A weather file", [
    replace(_FILE_KEY, example="denver.epw"),
    Key("shift_minutes", "Shift", kinds.number(-1440, 1440, "minutes"),
        "Moves the light later than the file's times say.", "30"),
    Key("columns", "Columns", mapping(WEATHER_COLUMNS), "Says which column is which, where the names are unusual.",
        "{time: Stamp, ghi: Sensor 1}"),
    _SHEET,
    Key("unit", "Unit", kinds.typed("such as `W/m2`, `Wh/m2` or `J/cm2`", parsers.light_unit),
        "The unit of the light, in place of what the header says.", "J/cm2"),
])

_MONTHS = listed(NUMBER, 12, 12, "twelve numbers, from January")
OWN_MONTHS = Section("sky", "Twelve months of your own", [
    Key("monthly_kwh_m2", "Light a month", _MONTHS, "Each month's total of all light on level ground, in kWh/m².",
        "[60, 80, 120, 160, 190, 200, 205, 180, 140, 100, 65, 52]"),
    Key("monthly_kwh_m2_day", "Light a day", _MONTHS, "The same as each month's mean day, in place of its total.",
        "[1.9, 2.9, 3.9, 5.3, 6.1, 6.7, 6.6, 5.8, 4.7, 3.2, 2.2, 1.7]"),
])
_PRICE = kinds.typed("the price of a kWh", values.price)
TARIFF = Section("tariff", "The tariff", [
    Key("price", "Price of a kWh", _PRICE, "What a kWh costs to buy.", "0.16", is_required=True),
    Key("currency", "Currency", TEXT, "A code or a sign, which is printed with each amount.", "USD"),
    Key("export_price", "Export price", kinds.typed("the price of a kWh, or `same`", electricity.export_price),
        "What a kWh earns if it is sold. `same` is net metering. Without it, money is given as a range.", "0.05"),
    Key("self_use", "Used at home", SHARE,
        "The share of the yield that is used at home. By default it is worked out from `consumption` and `battery`.", "0.4"),
])
_INVERTER = kinds.typed("kilowatts, or watts with their unit", electricity.inverter_kw)
METER_COLUMNS = _columns("A meter's columns", {
    "time": "the date and time, or the time alone", "date": "the date", "power": "the load in W or kW",
    "energy": "each step's Wh or kWh", "total": "a running total", "entity": "the rows of one sensor, of several",
})
METER = Section("consumption", "A meter's file", [
    replace(_FILE_KEY, example="meter.csv"),
    Key("columns", "Columns", mapping(METER_COLUMNS), "Says which column is which, where the names are unusual.",
        "{time: Stamp, energy: Register 1}"),
    _SHEET,
    Key("unit", "Unit", kinds.typed("`W`, `kW`, `Wh` or `kWh`", parsers.load_unit),
        "The unit of the readings, in place of what the header says.", "kWh"),
])

HORIZON_COLUMNS = _columns("A horizon file's columns", {
    "azimuth": "the bearings", "altitude": "the angles up from level", "zenith": "the angles down from overhead",
    "height": "the heights", "distance": "the distances",
})
HORIZON = Section("horizon", "A horizon file", [
    replace(_FILE_KEY, example="skyline.csv"),
    Key("bearings", "Bearings are", choice(choices.FILE_BEARINGS, also=[True]),
        "How the file counts azimuth, where it does not say.", "west-of-south", fills="bearings"),
    Key("angle_unit", "Angles are in", choice(choices.ANGLE_UNITS),
        "The unit of its altitudes, where it does not say. By default they are degrees.", "radians",
        fills="angle_unit"),
    Key("columns", "Columns", either(choice(choices.COLUMN_ORDERS), mapping(HORIZON_COLUMNS)),
        "The layout of bare numbers, or the names of a header's columns.", "altitude-azimuth"),
    Key("skyline", "Skyline", TEXT,
        "For a SunEye file: `average` (the default), `maximum`, a skyline's name, or `each` for a point apiece.",
        "each", fills="skyline"),
    replace(_SHEET, fills="sheet"),
])

SURVEY_COLUMNS = _columns("A spreadsheet's columns", {
    "name": "the names", "kind": "the kinds", "shape": "the shapes", "left": "the left edges",
    "right": "the right edges", "azimuth": "the middles, or one bearing for each row", "width": "the widths",
    "top": "the altitudes of the tops", "base": "the altitudes of the undersides", "height": "the heights",
    "base_height": "the heights of the undersides", "distance": "the distances",
    "transmittance": "the shares of light let through", "leaf_months": "the months in leaf",
})
SURVEY_FILE = Section("a file of obstructions", "A spreadsheet of obstructions", [
    replace(_FILE_KEY, example="survey.csv"),
    Key("columns", "Columns", mapping(SURVEY_COLUMNS), "Says which column is which, where the names are unusual.",
        "{left: From, right: To, top: Angle}"),
    _SHEET,
])

TRANSMITTANCE = Section("transmittance", "Transmittance by season", [
    Key("in_leaf", "Light in leaf", SHARE, "The share let through in leaf. By default 0.03.", "0.2"),
    Key("bare", "Light bare", SHARE, "The share let through while bare. By default 0.5.", "0.6"),
])
_NAME = Key("name", "Name", TEXT, "What results call it.", "Oak")
_LEAVES = [
    Key("kind", "Kind", _KIND, "Everyday words such as `house` and `hedge` will do. By default it is `other`.",
        "deciduous"),
    Key("transmittance", "Light through", replace(either(SHARE, mapping(TRANSMITTANCE)), read=SHARE.read),
        "The share of light that it lets through. By default it is opaque, unless it is `deciduous`.", "0.3"),
    Key("leaf_months", "In leaf",
        kinds.pair_or_text("[Apr, Nov]", kinds.typed("a month", dates.month), " (the first and the last)"),
        "The months in leaf. By default those with a mean of 10 °C or more there.", "[Apr, Nov]"),
]
OBSTRUCTION = Section("an obstruction", "An obstruction", [
    _NAME,
    *_LEAVES,
    Key("azimuth", "Edges", kinds.pair_or_text("[120, 140]", BEARING, " (left and right edge)"),
        "Its left and right edge as you face it. `[0, 360]` is the full circle.", "[120, 140]"),
    Key("altitude", "Top", kinds.altitude(-90), "The angle of its top above level.", "30"),
    Key("base", "Gap under", kinds.altitude(0), "The angle of its underside, where the sun passes beneath.", "8"),
    Key("shape", "Shape", choice(choices.SHAPES), "Its outline. By default it is a box, but a tree's follows its `kind`.", "round"),
    Key("outline", "Outline", _READINGS, "A top edge, joined by lines that are straight on the chart.",
        "[[235, 0], [255, 5], [275, 8]]"),
    Key("corners", "Corners", _READINGS, "A top edge, joined by lines that are straight in space.",
        "[[206, 15], [228, 22]]"),
    Key("above", "Hides above", FLAG, "Whether an outline or corners hide the sky above them instead.", "true"),
    Key("distance", "Distance", either(SIZE, listed(SIZE, 1), words="a length, or one for each bearing"),
        "How far away it is, on the level. Without this or a height, it is far away.", "22"),
    Key("height", "Height", SIZE, "The height of its top above the ground.", "7"),
    Key("base_height", "Gap under", kinds.length(),
        "The height of its underside above the ground. By default 0, or a quarter of a drawn round tree's height.", "2"),
    Key("footprint", "Footprint", listed(_ON_PLAN, 3), "Its corners on the plan, in order.",
        "[[-14, -4], [-6, -4], [-6, 6], [-14, 6]]"),
    Key("roof", "Roof", choice(choices.ROOFS), "The roof on a rectangular footprint. By default it is flat.", "gable"),
    Key("eaves", "Eaves", kinds.length(), "The height of the bottom of a pitched roof.", "5"),
    Key("position", "Position", _ON_PLAN, "The middle of something round, on the plan.", "[6, -10]"),
    Key("radius", "Radius", SIZE, "Half the width of something round.", "3"),
    Key("growth", "Growth", kinds.length(0, 10), "The height that it gains in a year, for `--years`.", "0.3",
        fills="growth_m"),
    Key("mature_height", "Grows to", SIZE, "The height at which it stops growing.", "25", fills="mature_height_m"),
    Key("proposed", "Proposed",
        replace(choice(("new", "removed")), words="`new`, `removed`, `{lower_by: 25 %}`, or the keys that would change",
                schema={"anyOf": [{"enum": ["new", "removed"]}, {"type": "object"}]}),
        "Makes a before and an after from this one file.", "{height: 9}"),
])

MARK = Section("a mark", "A mark on a photo", [
    Key("pixel", "Pixel", _PIXEL, "Where the mark is.", "[600, 500]", is_required=True),
    Key("azimuth", "Bearing", BEARING, "The bearing of a landmark there.", "99"),
    Key("altitude", "Altitude", kinds.altitude(-90), "The landmark's angle above level.", "24"),
    Key("sun", "The sun at", kinds.typed("a date and time, or `taken`", dates.moment),
        "Says that the mark is the sun, at this clock time or when the photo was taken.", "2026-05-04 14:32"),
])
REGION = Section("a region", "A region of a photo", [
    _NAME,
    *_LEAVES,
    Key("polygon", "Polygon", listed(_PIXEL, 3, words="a list of pixels"),
        "What is not sky inside it takes the region's name and kind.", "[[410, 220], [690, 220], [690, 560]]",
        is_required=True),
    Key("proposed", "Proposed",
        replace(choice(("removed",)), words="`removed`, or `{lower_by: 25 %}`",
                schema={"anyOf": [{"enum": ["removed"]}, {"type": "object"}]}),
        "Makes a before and an after from this one file.", "{lower_by: 25 %}"),
])
PHOTO = Section("a photo", "A photo", [
    replace(_NAME, help="What results call all that is in no region. By default it is the file's name.",
            example="Skyline"),
    replace(_FILE_KEY, example="garden.jpg"),
    Key("mask", "Mask", FILE, "A picture in which white is sky. By default it has the photo's name and `-sky.png`.",
        "garden-sky.png"),
    Key("lens", "Lens", choice((*choices.LENSES, "equidistant")),
        "The kind of lens. By default it is taken from the photo's tags, or guessed with a warning.", "sphere"),
    Key("heading", "Heading", BEARING, "The bearing of its centre, or of a fisheye's top edge.", "130"),
    Key("pitch", "Pitch", kinds.angle(-180, 180), "Positive raises what is ahead.", "15"),
    Key("roll", "Roll", kinds.angle(-180, 180), "Positive lowers the right side.", "2"),
    Key("field_of_view", "Field of view", kinds.angle(1, 400),
        "Across a flat photo, a sweep or a fisheye's circle. By default it comes from the tags, or is 180.", "67"),
    Key("circle", "Circle", listed(replace(NUMBER, unit="px"), 3, 3, "[x, y, radius] in pixels"),
        "A fisheye's circle. By default it is found.", "[1000, 750, 700]"),
    Key("mirrored", "Mirrored", FLAG, "Whether it is a mirror image, as from a front camera.", "true"),
    Key("marks", "Marks", listed(mapping(MARK)), "The sun or landmarks in it, which give north and level.",
        "[{pixel: [600, 500], azimuth: 99, altitude: 24}]"),
    Key("regions", "Regions", listed(mapping(REGION)), "Parts of it that have their own names.",
        "[{name: Oak, polygon: [[410, 220], [690, 220], [690, 560]]}]"),
])

_OUTLINES = listed(listed(_ON_PLAN, 3), words="a list of outlines, each a list of [x, y]")
SURROUNDINGS = Section("a file of surroundings", "A file of surroundings", [
    replace(_FILE_KEY, example="tiles/*.laz", help="A grid, lidar, a map or a zip. A `*` stands for several tiles."),
    Key("crs", "System", TEXT, "Its coordinate system, in place of what the file says.", "EPSG:28992", fills="crs"),
    Key("holds", "Holds", choice(("surface", "terrain", "canopy")),
        "What a grid's heights are of. By default the `surface`, or the `terrain` if nothing stands on it. A `canopy`'s "
        "are above the ground.", "terrain", fills="holds"),
    Key("height_unit", "Heights are in",
        choice(("m", "ft", "dm", "cm", "mm"), parsers.height_unit_m, also=("metres", "meters", "feet")),
        "By default it is what the file says, or else the unit of its system.", "ft", fills="height_unit_m"),
    Key("height_field", "Heights are under", TEXT, "The property of a GeoJSON file that has each height above the ground.",
        "roof_height", fills="height_field"),
    replace(_LEAVES[0], help="What its trees are. By default they are opaque.", example="deciduous"),
    replace(_LEAVES[1], help="The share of light that its trees let through."),
    _LEAVES[2],
    Key("tree_height", "Trees' height", kinds.length(),
        "For a map's trees that have no height. By default 10 m, and `0` leaves them out.", "12", fills="tree_height_m"),
    Key("crown_base", "Gap under trees", kinds.length(),
        "The height at which its trees' crowns begin, where `0` makes them solid. By default it is what lidar shows, "
        "or else a quarter of each tree's height.", "0", fills="crown_base_m"),
    Key("clear", "Cleared", _OUTLINES, "What is inside these outlines is taken down to the ground.",
        "[[[2, -9], [8, -9], [8, -3], [2, -3]]]"),
    Key("proposed", "Proposed",
        replace(FLAG, words="`true`; or `{clear: [...]}`", schema={"type": ["boolean", "string", "object"]}),
        "Makes the clearing the after of a before and after.", "true"),
    Key("credit", "Credit", TEXT, "The line that its provider asks for, which maps and reports then carry.",
        "Heights from the national survey", fills="credit"),
])

UNDERLAY = Section("underlay", "A plan to trace", [
    replace(_FILE_KEY, example="plan.pdf", help="A picture or a PDF."),
    Key("page", "Page", kinds.number(1, 1000, parse=parsers.count), "Which page of a PDF. By default the first.", "2",
        fills="page"),
    Key("width", "Width", SIZE, "The length on the ground that its whole width shows.", "42.5", fills="width_m"),
    Key("position", "Position", _ON_PLAN, "Where its middle is on the plan. By default it is at the survey point.",
        "[3, -2]"),
])

# These belong to the site, or to one of its points.
_AT_A_POINT = [
    Key("collector", "Collector", mapping(COLLECTOR),
        "The surface that catches the light. A point's keys go on top of the site's.", "{tilt: 30, azimuth: 180}"),
    Key("obstructions", "Obstructions",
        either(listed(either(mapping(OBSTRUCTION), mapping(SURVEY_FILE), FILE)), mapping(SURVEY_FILE), FILE,
               words="a list of [obstructions](#an-obstruction); or [a spreadsheet](#a-spreadsheet-of-obstructions)"),
        "The trees and buildings in the way.", "[{name: Oak, azimuth: [120, 140], altitude: 30}]"),
    Key("horizon", "Horizon", either(_READINGS, FILE, mapping(HORIZON)), "A skyline that goes all the way round.",
        "[[0, 2], [90, 6], [180, 1], [270, 8]]"),
    Key("photos", "Photos", kinds.one_or_more(either(FILE, mapping(PHOTO))), "Pictures that show the skyline.",
        "[{file: garden.jpg, lens: sphere, heading: 130}]"),
]
POINT = Section("a point", "A point", [
    replace(_NAME, example="Bed"),
    Key("position", "Position", _IN_SPACE, "Where it is on the plan. By default it is the survey point.",
        "[3, -2, 0]"),
    *_AT_A_POINT,
])
AREA = Section("an area", "One of the areas", [
    replace(_NAME, example="South roof"),
    Key("roof", "Roof of", TEXT, "The name of a drawn building, one of whose faces it is.", "House"),
    Key("side", "Side", BEARING, "Picks the face that looks nearest to this way. A roof of one face needs none.",
        "south"),
    Key("corners", "Corners", listed(_IN_SPACE, 3), "Its corners in order, which must be in one plane.",
        "[[-4, -3, 0], [4, -3, 0], [4, 3, 0], [-4, 3, 0]]"),
    Key("spacing", "Cell size", SIZE, "The distance between cells. By default about a sixtieth of its length.", "0.25"),
    Key("collector", "Collector", mapping(COLLECTOR), "By default it takes light on its own plane.",
        "{tilt: 30, azimuth: 180}"),
])
PANELS = Section("an item of panels", "A string of panels", [
    Key("area", "On", TEXT, "The name of one of the `areas`. It may be left out if there is only one.", "South roof"),
    Key("count", "Panels", kinds.number(1, MOST_PANELS, parse=parsers.count),
        "They take the best places. By default, all that fit.", "12", fills="count"),
    Key("watts", "Each is rated", kinds.number(50, 2000, "W", parsers.watts, "It is one panel's rating, in watts."),
        "By default 220 W for each square metre, which is 430 W at the usual size.", "430", fills="watts"),
    Key("size", "Size", replace(listed(SIZE, 2, 2, "[width, length]"), read=parsers.panel_size),
        "By default 1.134 by 1.722 m.", "[1134 mm, 1722 mm]", fills="size_m"),
    Key("cells", "Cells", choice(choices.CELL_KINDS), "By default `half-cut`.", "full", fills="cells"),
    Key("wiring", "Wiring", choice(choices.WIRINGS, parsers.wiring),
        "By default `string`. `per-panel` is optimisers or micro-inverters.", "per-panel", fills="wiring"),
    Key("orientation", "Way round", choice(choices.ORIENTATIONS), "By default `best`, which makes the most.",
        "portrait", fills="orientation"),
    Key("margin", "Margin", kinds.length(0, 100),
        "The space kept from the area's edges, and from what stands on it. By default 0.3 m.", "0.3", fills="margin_m"),
    Key("gap", "Gap", kinds.length(0, 10), "The space between two panels. By default 0.02 m.", "0.02", fills="gap_m"),
    Key("positions", "Positions", replace(listed(_ON_PLAN, 1, words="a list of [x, y]"), read=parsers.positions),
        "Their centres on the plan, in place of a layout. `sunpath panels` prints them.", "[[-1, -2], [0.2, -2]]",
        fills="positions_m"),
    Key("tilt", "Racks' tilt", kinds.angle(0, 90, values.tilt, values.tilt_warning),
        "Stands them on racks. By default they lie in the area's plane.", "15", fills="tilt_deg"),
    Key("azimuth", "Racks face", replace(BEARING, read=parsers.facing), "By default they face the equator.", "180",
        fills="azimuth_deg"),
    Key("row_spacing", "Rows apart", SIZE,
        "From the front of one rack to the front of the next. By default rows clear midwinter's noon sun, or a sun "
        "15° high if that is higher.", "2.5", fills="row_spacing_m"),
    Key("performance_ratio", "Performance ratio", SHARE,
        "Replaces the models of reflection, heat, snow and other losses. By default it is the site's "
        "collector's, if that has one.", "0.8", fills="performance_ratio"),
    Key("inverter", "Own inverter", _INVERTER, "The limit of this string's own inverter.", "3 kW", fills="inverter_kw"),
])
ACCURACY = Section("accuracy", "The survey's accuracy", [
    Key("compass", "Compass", kinds.angle(0, 30), "The standard deviation of a bearing. By default 3.", "3",
        fills="compass_deg"),
    Key("protractor", "Protractor", kinds.angle(0, 30), "The standard deviation of an altitude. By default 1.", "1",
        fills="protractor_deg"),
])
RULE = Section("a rule", "A rule of your own", [
    replace(_NAME, example="Tomatoes"),
    Key("date", "Date", kinds.typed("a day of the year", dates.day_of_any_year), "The day that is judged.", "Apr 15"),
    Key("hours", "Hours", kinds.number(0.01, 24, "hours", parsers.hours), "The direct sun that is needed.", "6"),
    Key("between", "Between", kinds.pair_or_text('["8:00", "18:00"]', kinds.typed("a time", times.hour)),
        "The part of the day that counts. By default all of it does.", '["8:00", "18:00"]', fills="between_h"),
    Key("min_altitude", "Lowest sun", kinds.altitude(0), "A lower sun does not count. By default 0.", "10",
        fills="min_altitude_deg"),
    Key("ignore", "Leaves out", replace(kinds.one_or_more(_KIND), words="kinds", read=parsers.ignored_kinds),
        "The kinds of obstruction to leave out.", "[tree, deciduous]", fills="ignore"),
    Key("area_percent", "Share of the area", kinds.number(1, 100, "%", values.percentage, "It is a percentage."),
        "The share of the area that must get those hours. Without it, the points are judged.", "50",
        fills="area_percent"),
    Key("area", "Area", TEXT, "The name of the one area to judge. By default each is judged.", "Lawn", fills="area"),
])
REPORT = Section("report", "The report", [
    Key("purpose", "It is for", choice(choices.PURPOSES),
        "What the answer leads with. By default `planning` if there are `rules`, and otherwise `solar`.", "garden",
        fills="purpose"),
    Key("prepared_for", "Prepared for", TEXT, "The client.", "Example client", fills="prepared_for"),
    Key("prepared_by", "Prepared by", TEXT, "Its author.", "Example installer", fills="prepared_by"),
    Key("address", "Address", TEXT, "The site's address.", "Plot 12", fills="address"),
    Key("date", "Date", _DATE, "By default it is the day that the report is written.", "2026-05-06", fills="dated"),
    Key("logo", "Logo", FILE, "A PNG, JPEG, GIF or SVG picture for the first page.", "logo.png", fills="logo"),
    Key("notes", "Notes", PARAGRAPHS, "Your own remarks.", "Surveyed from the ridge.", fills="notes"),
    Key("min_tsrf", "Least TSRF", _PERCENTAGE, "Each string of panels, or else the worst place, must meet it.", "75",
        fills="min_tsrf_percent"),
    Key("min_solar_access", "Least solar access", _PERCENTAGE, "The same for solar access.",
        "90", fills="min_solar_access_percent"),
])

SITE = Section("a site file", "The site", [
    Key("format", "Format", kinds.number(1, 1, cure="A later format needs a later sunpath-plot."),
        "The version of this format.", "1"),
    Key("name", "Name", TEXT, "What results call the site. By default it is the file's name.", "Garden shed roof",
        fills="name"),
    Key("place", "Town", TEXT,
        "A town, with its country or state if need be. It fills in what the next keys and `timezone` leave out.",
        "Boulder, Colorado"),
    Key("latitude", "Latitude", replace(kinds.angle(-90, 90), read=parsers.whole(coordinates.latitude_or_place)),
        "South is negative. It is needed unless another key, or a file that is named, gives it.", "40.0"),
    Key("longitude", "Longitude", kinds.angle(-180, 180, values.longitude),
        "West is negative. Without it, all times are solar.", "-105.0"),
    Key("location", "Location",
        replace(TEXT, words="two numbers, or a map's link", schema={"type": ["string", "array", "object"]},
                read=parsers.whole(coordinates.place)),
        "The latitude and the longitude together.", "40.446, -79.982"),
    Key("grid_position", "Grid position", listed(NUMBER, 2, 2, "[x, y]"),
        "The survey point in the system of the first file of `surroundings`, in place of a latitude and a longitude.",
        "[84870.9, 447576.1]"),
    Key("elevation", "Elevation", kinds.length(-500, 9000), "The height above the sea. By default 0.", "1600"),
    Key("timezone", "Time zone", kinds.typed("a name, or an offset from UTC", dates.zone),
        "By default it is looked up, offline.", "America/Denver"),
    Key("units", "Lengths are in", choice(("m", "ft"), parsers.length_unit, also=("metres", "meters", "feet")),
        "The unit of every length that has none of its own. By default metres.", "ft"),
    Key("bearings", "Bearings are", choice(choices.BEARINGS, also=[True]),
        "How every azimuth typed in this file is counted. By default it is clockwise from true north.", "magnetic"),
    Key("declination", "Declination", kinds.angle(-180, 180, values.declination),
        "For magnetic bearings. By default it comes from the place and the date of the survey.", "7.6 E"),
    Key("surveyed", "Surveyed", _DATE, "The day that the readings were taken.", "2026-05-04", fills="surveyed"),
    Key("survey_height", "Eye height", kinds.length(),
        "How far above the ground the angles were read from. By default 0. Up to 2 m, it does not lift areas or a garden's points.", "1.5", fills="survey_height_m"),
    Key("plan_heading", "Plan's top bears", replace(BEARING, read=parsers.plan_heading),
        "The bearing of the plan's y axis. By default it is true north.", "20"),
    Key("sky", "Sky", replace(either(choice(choices.SKIES), mapping(OWN_MONTHS)), read=choice(choices.SKIES).read),
        "The light, where there is no weather file. By default `typical`, or `ashrae` where the climate is not known.",
        "typical"),
    Key("weather", "Weather", either(FILE, mapping(WEATHER)), "A year of real light, in place of the sky's model.",
        "denver.epw"),
    Key("albedo", "Ground reflects",
        replace(either(SHARE, listed(SHARE, 12, 12), words="0 to 1; or twelve of those"), read=parsers.albedo),
        "The share of light that the ground reflects, all year or in each month. By default 0.2.", "0.2",
        fills="albedo"),
    *_AT_A_POINT,
    Key("surroundings", "Surroundings", kinds.one_or_more(either(FILE, mapping(SURROUNDINGS))),
        "Lidar, elevation models and maps of what stands round the site.", "[{file: street.laz, crs: EPSG:28992}]"),
    Key("tariff", "Tariff", either(mapping(TARIFF), _PRICE), "Turns the yield of electricity into money.",
        "{price: 0.16, currency: USD}"),
    Key("inverter", "Inverter's limit", _INVERTER,
        "The most alternating power that all of the strings together may deliver. By default each has 87 % of its kWp.", "800 W"),
    Key("consumption", "Used a year",
        either(kinds.typed("kWh a year", electricity.consumption_kwh, "kWh"), FILE, mapping(METER)),
        "What the home uses, which decides how much of the yield it saves. By default 3,500 kWh.", "2500"),
    Key("battery", "Battery", kinds.typed("kWh, or Wh with their unit", electricity.battery_kwh, "kWh"),
        "The usable size of a battery. By default there is none.", "1.6"),
    Key("snow", "Snow", FLAG, "Whether snow lies on the panels in cold months. It is `false` for those that are kept clear.", "false"),
    Key("points", "Points", listed(mapping(POINT)), "The places to assess, in place of the survey point.",
        "[{name: Bed, position: [3, -2, 0]}]"),
    Key("area", "Area", mapping(AREA), "One plane under the site's collector. Write `areas` instead.",
        "{corners: [[-4, -3], [4, -3], [4, 3], [-4, 3]]}", is_taught=False),
    Key("areas", "Areas", kinds.one_or_more(mapping(AREA)),
        "Roofs' faces and beds. Each takes light on its own plane.",
        "[{name: Bed A, corners: [[-8, -9], [-4, -9], [-4, -7], [-8, -7]]}]"),
    Key("panels", "Panels", kinds.one_or_more(mapping(PANELS)), "Solar panels on the areas. Each item is one string.",
        "[{area: South roof, count: 12, watts: 430}]"),
    Key("underlay", "Plan to trace", mapping(UNDERLAY), "A drawing that the editor shows under its plan. It casts no shade.",
        "{file: plan.pdf, width: 42.5}"),
    Key("rules", "Rules", kinds.one_or_more(either(choice(choices.RULE_NAMES), mapping(RULE))),
        "The sunlight rules to judge.", "[solar-window]"),
    Key("accuracy", "Accuracy", mapping(ACCURACY, Accuracy), "How good the readings are, for the range of the loss.",
        "{compass: 3, protractor: 1}", fills="accuracy"),
    Key("report", "Report", mapping(REPORT, ReportDetails), "What the report says besides the results.",
        "{prepared_for: Example client}", fills="report"),
])
# fmt: on
