"""The words that site files, options and arguments may choose from. Imports nothing, so help is quick."""

from typing import Literal, get_args

TimeBasis = Literal["solar", "standard", "clock"]
TIME_BASES: tuple[TimeBasis, ...] = get_args(TimeBasis)

MOUNTS = ("fixed", "polar", "single-axis", "two-axis")
CLEAR_SKIES = ("ashrae", "ashrae-table", "ineichen")
SKIES = ("typical", *CLEAR_SKIES)
AIR_MASSES = ("spherical", "flat")

TREE_KINDS = ("tree", "evergreen", "deciduous")
KINDS = ("building", *TREE_KINDS, "terrain", "other")
SHAPES = ("box", "round", "cone")
ROOFS = ("flat", "gable", "hip", "shed")
CELL_KINDS = ("half-cut", "full")
WIRINGS = ("string", "per-panel")
ORIENTATIONS = ("best", "portrait", "landscape")
RULE_NAMES = ("bre-garden", "bre-window", "en17037", "nsw", "tno", "solar-window")
PURPOSES = ("solar", "garden", "planning")
BEARINGS = ("true", "magnetic", "east-of-south", "west-of-south")
FILE_BEARINGS = (*BEARINGS, "west-of-north", "north-of-east")
# The obstructions of a starter site file.
EXAMPLE_NAMES = ("Example tree", "Example house")
# A peak power over this, with no unit, is more often meant as watts than as kilowatts.
MOST_LIKELY_KWP = 100
ANGLE_UNITS = ("degrees", "radians", "percent")
COLUMN_ORDERS = ("azimuth-altitude", "altitude-azimuth", "azimuth-zenith", "altitude", "count-altitude")

FISHEYES = ("fisheye", "equisolid", "stereographic", "orthographic")
LENSES = ("sphere", "panorama", "flat", *FISHEYES)

CHART_KINDS = ("sunpath", "calendar", "months", "orientation", "photo")
PROJECTIONS = ("cartesian", "stereographic", "equidistant", "orthographic")
HALVES = ("dec-jun", "jun-dec")
MONTH_SETS = ("paired", "all")
THEMES = ("colour", "bw")
PAPERS = ("a4", "letter")
LETTER_COUNTRIES = (
    "BZ", "CA", "CL", "CO", "CR", "GT", "MX", "NI", "PA", "PH", "PR", "SV", "US", "VE",
    "AS", "GU", "MP", "VI",
)  # fmt: skip
"""The countries and territories that print on US Letter paper."""
MAP_METRICS = ("solar-access", "beam-lost", "sun-hours", "light")

EXPORTS = (
    "csv",
    "yaml",
    "pvgis",
    "forecast-solar",
    "pvsyst",
    "pvsol",
    "home-assistant",
    "sam-azimuth-altitude",
    "sam-month-hour",
    "series",
)

MONTH_NAMES = (
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
)
MONTH_ABBREVIATIONS = tuple(name[:3] for name in MONTH_NAMES)

METRES_A_FOOT = 0.3048
COMPASS_POINTS = (
    "N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE",
    "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW",
)  # fmt: skip

BEARING_WORDS = {
    "true": "clockwise from true north",
    "magnetic": "clockwise from magnetic north",
    "east-of-south": "from south, east positive",
    "west-of-south": "from south, west positive",
    "west-of-north": "from north, west positive",
    "north-of-east": "anticlockwise from east",
}
