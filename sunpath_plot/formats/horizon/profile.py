"""A horizon file's numbers, and settling what they mean."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...base.arrays import Floats, atan2d
from ...base.choices import BEARING_WORDS
from ...base.errors import KeyName, Message, SunpathError, located, suggestion
from ...obstruction.angular import Edge
from ...obstruction.obstruction import Obstruction
from ..bearings import Bearings

# The formats of a horizon file, in the words that its description uses.
PAIRS = "two columns"
NAMED = "named columns"
HEIGHTS = "a list of heights"
GRASS = "GRASS r.horizon"
SUNEYE = "SunEye CSV"
_WIDEST_GAP_DEG = 120
_NOT_AN_ALTITUDE = " Is this column in metres? If it is from the zenith, set columns to azimuth-zenith."


@dataclass(frozen=True)
class HorizonOptions:
    """What a user says about a file where the file itself does not."""

    bearings: str | None = None
    angle_unit: str | None = None
    columns: str | Mapping[str, str] | None = None
    skyline: str | None = None
    sheet: str | None = None
    length_unit: str = "m"


@dataclass(frozen=True)
class Skylines:
    """A horizon under the name "", or with ``skyline: each`` several under their own names."""

    skylines: dict[str, Obstruction]
    description: str
    warnings: list[str]


@dataclass(frozen=True, eq=False)
class HorizonFile:
    """The columns as they stand. ``bearings`` is set where the format settles it.

    With ``distances_m``, the altitudes are heights above the ground, or above the eye if ``is_from_eye``.
    They are degrees already where the file states an ``altitude_unit``. ``angle_unit`` settles a
    ``unit_warning``. With ``is_from_zenith`` they are measured down from overhead. ``says_from_south`` means
    that the file puts azimuth 0 at south, but does not say which way it runs.
    """

    path: str
    format: str
    azimuths: Floats
    altitudes: dict[str, Floats]
    lines: list[int] | None = None
    bearings: str | None = None
    latitude_deg: float | None = None
    longitude_deg: float | None = None
    elevation_m: float | None = None
    utc_offset_h: float | None = None
    distances_m: Floats | None = None
    is_from_eye: bool = False
    is_from_zenith: bool = False
    says_from_south: bool = False
    altitude_unit: str | None = None
    unit_warning: str | None = None
    columns: str = ""
    remarks: str = ""
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()

    @property
    def name(self) -> str:
        return Path(self.path).name

    @property
    def skyline_count(self) -> int:
        return max(len(self._own_skylines), 1)

    @property
    def _own_skylines(self) -> dict[str, Floats]:
        """A SunEye file has these beside their average and maximum."""
        return {name: one for name, one in self.altitudes.items() if name not in ("average", "maximum")}

    def interpret(
        self,
        options: HorizonOptions,
        latitude_deg: float | None,
        declination_deg: Callable[[], float],
        survey_height_m: float = 0.0,
    ) -> Skylines:
        """Turn the columns into true skylines, asking rather than guessing where they are ambiguous."""
        azimuths = self.azimuths
        columns = self._chosen(options.skyline)
        name = options.bearings or self._convention(azimuths, latitude_deg)
        if self.distances_m is not None:
            above_eye_m = columns[""] if self.is_from_eye else columns[""] - survey_height_m
            columns = {"": atan2d(above_eye_m, self.distances_m)}
        elif options.angle_unit == "percent" and not self.altitude_unit:
            columns = {key: atan2d(column, 100.0) for key, column in columns.items()}
        elif not self.altitude_unit and self._in_radians(options, columns):
            columns = {key: np.degrees(column) for key, column in columns.items()}
            if self.format in (PAIRS, NAMED) and np.abs(azimuths).max() <= 2 * np.pi + 0.01:
                azimuths = np.degrees(azimuths)
        if self.is_from_zenith:
            columns = {key: 90 - column for key, column in columns.items()}
        self._check(azimuths, 360, "azimuth")
        bearings = Bearings(name, declination_deg)
        skylines = {}
        warnings = list(self.warnings)
        if self.unit_warning and not options.angle_unit:
            warnings.append(self.unit_warning)
        warnings += self._unheeded_hints(options)
        for key, altitudes in columns.items():
            self._check(altitudes, 90, "altitude")
            skylines[key], warning = horizon_obstruction(
                bearings.to_true(azimuths), altitudes, bearings, file=self.name
            )
            if warning:
                warnings.append(warning)
        if self.skyline_count > 1 and options.skyline is None:
            warnings.append(
                "its skylines were averaged, which hides the worst. In a site file, skyline: each "
                "assesses them all."
            )
        assumed = "assumed " if self._are_bearings_assumed(options) else ""
        layout = f"{self.format} ({self.columns})" if self.columns else self.format
        description = (
            f"Read {self.name} as {layout}: "
            f"{azimuths.size:,} points, azimuth {assumed}{BEARING_WORDS[name]}"
            f"{self._assumption(options, name, latitude_deg)}."
        )
        if self.distances_m is not None and not self.is_from_eye:
            description += (
                f" Heights were taken from the ground, with the eye {survey_height_m:g} m above it."
            )
        warnings = [located(text, self.path) for text in warnings]
        return Skylines(skylines, " ".join([description, *self.notes]), warnings)

    def _are_bearings_assumed(self, options: HorizonOptions) -> bool:
        return not options.bearings and (self.bearings is None or self.format == HEIGHTS)

    def _unheeded_hints(self, options: HorizonOptions) -> list[str]:
        """Signs in the remarks, or in the numbers, that the angles are not what they were taken for."""
        found: list[str] = []
        if not (options.angle_unit or self.altitude_unit or self.distances_m is not None):
            angles = next(iter(self.altitudes.values()))
            is_fine = np.abs(angles - angles.round(2)).max() > 1e-6
            is_small = 0.1 < np.abs(angles).max() <= np.pi / 2
            # This matches the word "radians", "percent" or "per cent".
            if said := re.search(r"\b(radians|per ?cent)\b", self.remarks, re.IGNORECASE):
                unit = said[1].lower().replace(" ", "")
                cause = f"a remark in it says {said[1]}, but it was read in degrees. Set "
                found.append(Message(cause, KeyName("angle_unit"), f" to {unit} or degrees."))
            elif is_fine and is_small and self.format in (PAIRS, NAMED, HEIGHTS):
                cause = "all of its altitudes are under 1.6°. If they are radians, set "
                found.append(Message(cause, KeyName("angle_unit"), " to say so."))
        # "magnetic north", "magnetic bearings", "anticlockwise" or "counter-clockwise".
        other_bearings = r"\b(magnetic (north|bearings?|azimuths?)|(counter|anti)-? ?clockwise)\b"
        said = re.search(other_bearings, self.remarks, re.IGNORECASE)
        if said and self._are_bearings_assumed(options):
            found.append(
                f"a remark in it says {said[1]}, which was not heeded. Set bearings to say how it counts."
            )
        return found

    def _assumption(self, options: HorizonOptions, bearings: str, latitude_deg: float | None) -> str:
        """The end of the description, which says what was assumed or which skyline was taken."""
        if self.skyline_count > 1:
            return f"; {options.skyline or 'the average'} of its {self.skyline_count} skylines"
        if options.bearings:
            return ""
        if self.format == HEIGHTS:
            return (
                " and evenly spaced (old PVGIS lists began at east and ran the other way: for those, "
                "set bearings to north-of-east)"
            )
        if self.bearings is None and bearings == "west-of-south" and latitude_deg is None:
            return ", for a site north of the equator"
        return ""

    def _chosen(self, skyline: str | None) -> dict[str, Floats]:
        """The altitudes of the skyline that the user asked for, or of each one by name."""
        if skyline is None:
            return {"": next(iter(self.altitudes.values()))}
        if self.format != SUNEYE:
            message = f"skyline applies to SunEye files, not to {self.format}. Remove it."
            raise SunpathError(message, self.path)
        if skyline.casefold() == "each":
            return self._own_skylines or self._chosen(None)
        for name, altitudes in self.altitudes.items():
            if name.casefold() == skyline.casefold():
                return {"": altitudes}
        cure = suggestion(skyline, ["each", *self.altitudes])
        raise SunpathError(f"it has no skyline called {skyline}. {cure}", self.path)

    def _convention(self, azimuths: Floats, latitude_deg: float | None) -> str:
        """How the file counts azimuth, as one of ``FILE_BEARINGS``. The user is asked if that is unclear."""
        if self.bearings:
            return self.bearings
        if self.format == GRASS:
            cause = (
                "GRASS does not record how it counted azimuth. By default it is anticlockwise from east "
                "(north-of-east); with its -c flag, clockwise from north (true)"
            )
            raise question(self.path, cause, "bearings", "north-of-east", "true")
        if azimuths.min() >= 0 or azimuths.max() > 180:
            if self.says_from_south:
                cause = "it says that azimuth 0 is south, but not which way it runs"
                raise question(self.path, cause, "bearings", "west-of-south", "east-of-south")
            return "true"
        if latitude_deg is not None and latitude_deg < 0:
            cause = (
                "it has negative azimuths, and south of the equator programs differ on those: "
                "PVsyst counts from north (west-of-north), others from south (west-of-south)"
            )
            raise question(self.path, cause, "bearings", "west-of-north", "west-of-south")
        if azimuths.min() > -45 or (self.format == NAMED and not self.path.lower().endswith(".hor")):
            cause = (
                "it has negative azimuths, which may count from south (west-of-south or east-of-south) "
                "or from north (true)"
            )
            raise question(self.path, cause, "bearings", "west-of-south", "east-of-south", "true")
        return "west-of-south"

    def _in_radians(self, options: HorizonOptions, columns: dict[str, Floats]) -> bool:
        """Whether the user said radians. If the numbers look like radians and nothing was said, it asks."""
        if options.angle_unit is not None:
            return options.angle_unit == "radians"
        if self.format == GRASS and 0 < np.abs(columns[""]).max() <= np.pi / 2:
            cause = "GRASS writes heights in radians, or with its -d flag in degrees"
            raise question(self.path, cause, "angle_unit", "radians", "degrees")
        spans_a_turn = np.pi < np.ptp(self.azimuths) <= 2 * np.pi + 0.01 and self.azimuths.size > 3
        if spans_a_turn and np.abs(columns[""]).max() <= np.pi / 2:
            cause = "its azimuths go round in 6.28, as radians do"
            raise question(self.path, cause, "angle_unit", "radians", "degrees")
        return False

    def _check(self, angles: Floats, limit: int, label: str) -> None:
        if (outside := np.flatnonzero(np.abs(angles) > limit + 1e-6)).size:
            message = f"{label} is {angles[outside[0]]:g}, but must be from -{limit} to {limit} degrees."
            cure = _NOT_AN_ALTITUDE if label == "altitude" else ""
            raise SunpathError(message + cure, self.path, self.lines[outside[0]] if self.lines else None)


def question(file: str, cause: str, key: str, *answers: str) -> SunpathError:
    """The refusal of a file that can be read in several ways, with the option and the line for each."""
    options = " or ".join(f"--{key.replace('_', '-')} {answer}" for answer in answers)
    lines = " or ".join(f"horizon: {{file: {Path(file).name}, {key}: {answer}}}" for answer in answers)
    return SunpathError(f"{cause}. Say which, with {options}; or in a site file, {lines}.", file)


def horizon_obstruction(
    azimuths_deg: Floats,
    altitudes_deg: Floats,
    bearings: Bearings,
    *,
    typed: str | None = None,
    file: str = "",
) -> tuple[Obstruction, str | None]:
    """The obstruction named Horizon from true azimuths, and a warning if they leave a wide gap."""
    # A step's two ends are in the order of travel, which must be clockwise.
    if not bearings.is_clockwise and np.sign(np.diff(azimuths_deg)).sum() < 0:
        azimuths_deg, altitudes_deg = azimuths_deg[::-1], altitudes_deg[::-1]
    edge = Edge.horizon(azimuths_deg, altitudes_deg)
    gaps = np.diff(edge.azimuths_deg)
    widest = int(np.argmax(gaps))
    warning = None
    if gaps[widest] > _WIDEST_GAP_DEG:
        warning = (
            f"the horizon has no reading for {gaps[widest]:.0f}° clockwise from "
            f"{edge.azimuths_deg[widest]:.0f}°, and "
            "is joined straight across. For part of the circle, use an obstruction with an outline."
        )
    elif _goes_round_again(azimuths_deg, altitudes_deg):
        warning = (
            "the horizon goes round more than once, with other altitudes, and the highest were used. If it "
            "holds the skylines of several points, give each its own."
        )
    if typed is None:
        return Obstruction("Horizon", edge, "terrain", typed=(("file", file),)), warning
    measured = ("azimuth", "altitude")
    return Obstruction("Horizon", edge, "terrain", measured=measured, typed=(("horizon", typed),)), warning


def _goes_round_again(azimuths_deg: Floats, altitudes_deg: Floats) -> bool:
    """Whether many azimuths come back later in the list. A pair side by side is only an upright edge."""
    order = np.argsort(azimuths_deg, kind="stable")
    is_same = np.diff(azimuths_deg[order]) == 0
    is_apart = (np.abs(np.diff(order)) > 1) & (np.abs(np.diff(altitudes_deg[order])) > 1)
    return bool(np.count_nonzero(is_same & is_apart) > max(2, azimuths_deg.size / 5))
