"""What the lines above a table say about it, such as where it is for."""

import re
from collections.abc import Sequence
from contextlib import suppress

from ..base.errors import SunpathError
from . import values
from .columns import Header
from .tables import cells_of

_LATITUDE, _LONGITUDE = "lat|latitude|breite|latitud", "lon|long|lng|longitude|laenge|länge|longitud"
# A signed decimal with a point or a comma: "47", "-105.27" or "8,54".
_DEGREES = r"[-+−]?[0-9]+(?:[.,][0-9]+)?"
# The same with any minutes, seconds and side: "47.37", "47.37° N" or "47°22'12″ N".
_VALUE = rf"{_DEGREES}(?:° ?[0-9]+(?:[.,][0-9]+)?['′](?: ?[0-9.]+[\"″])?)?(?: ?°? ?[NSEW]\b)?"
# What may part a name from its value, as in "lat: 47", "lat=47" or "lat;47".
_BETWEEN = r"[ :=\t;,\"]+"
# "lat/lon" or "longitude, latitude". The group is filled only if the latitude is first.
_BOTH_NAMES = rf"\b(?:({_LATITUDE}) ?[,/;&] ?(?:{_LONGITUDE})|(?:{_LONGITUDE}) ?[,/;&] ?(?:{_LATITUDE}))\b"
# Both names and then both values, which are the second group: "Lat/Lon: 47.37, 8.54".
_BOTH = re.compile(rf"{_BOTH_NAMES}[ :=\t;,\"(]+({_VALUE}[,;/\t ] ?{_VALUE})", re.IGNORECASE)
# DWD's test reference years of 2010 write: Lage: 52°23'N <- B.  13°04'O <- L.  81 Meter über NN
# The groups are the degrees and minutes north, the degrees and minutes east, and the metres.
_GERMAN = re.compile(r"Lage: *([0-9]+)\D+([0-9]+)' ?N.*?([0-9]+)\D+([0-9]+)' ?[OE]\D*?(-?[0-9]+) Meter")


class Preamble:
    """The lines above a header. A row of names over a row of values is read as ``name: value``."""

    def __init__(self, lines: Sequence[str]) -> None:
        head = [line[:2000] for line in lines]
        for index in range(len(head) - 1):
            names = Header.of(head, index)
            # A value is a cell that begins with a number, such as "47.4" or "-7".
            has_no_values = not any(re.match("[-+]?[0-9]", one.text) for one in names.headings)
            if names.delimiter and has_no_values and names.first(_LATITUDE) and names.first(_LONGITUDE):
                cells = cells_of(head[index + 1], names.delimiter)
                head[index] = "\n".join(f"{one.text}: {one.cell(cells)}" for one in names.headings)
        self.text = "\n".join(head)

    def number(self, names: str) -> float | None:
        """The number after the first of some names, which have ``|`` between them.

        A remark in brackets may come between, so ``elevation`` finds 408 in ``Elevation (m): 408``.
        """
        found = re.search(
            rf"\b(?:{names})\b(?: ?[(\[][^)\]\n]*[)\]])?{_BETWEEN}({_DEGREES})", self.text, re.I
        )
        return values.try_number(found[1]) if found else None

    @property
    def elevation_m(self) -> float | None:
        german = _GERMAN.search(self.text)
        height = float(german[5]) if german else self.number("elevation|elev|altitude|hoehenlage")
        # This matches "Elevation (ft)" and "altitude [feet]".
        if height is not None and re.search(r"(?i)(elev\w*|altitude) ?[(\[](ft|feet)", self.text):
            height *= values.length_m("1 ft", "")
        return height if height is not None and -500 <= height <= 9000 else None

    @property
    def place(self) -> tuple[float, float] | None:
        """The latitude and the longitude, with north and east positive."""
        if german := _GERMAN.search(self.text):
            return int(german[1]) + int(german[2]) / 60, int(german[3]) + int(german[4]) / 60
        with suppress(SunpathError):
            # Both numbers after both names settle their signs, so they come first.
            if both := _BOTH.search(self.text):
                # A comma after decimals, as in "47.37,8.54", parts the two numbers, so it becomes a space.
                first, second = re.findall(_VALUE, re.sub(r"(\.[0-9]+),", r"\1 ", both[2]), re.IGNORECASE)[:2]
                north, east = (first, second) if both[1] else (second, first)
                return values.latitude(north), values.longitude(east)
        with suppress(SunpathError):
            north_deg = self._angle(_LATITUDE, "north", "south")
            east_deg = self._angle(_LONGITUDE, "east", "west")
            if 180 < east_deg <= 360:
                east_deg -= 360
            return values.within(north_deg, -90, 90, ""), values.within(east_deg, -180, 180, "")
        return None

    def _angle(self, names: str, positive: str, negative: str) -> float:
        """An angle whose side may be given after it, or in brackets after its name, as in ``Long (deg
        W)``.
        """
        found = re.search(
            rf"\b(?:{names})\b(?: ?[(\[]([^)\]\n]*)[)\]])?{_BETWEEN}({_VALUE})", self.text, re.I
        )
        angle = values.signed_angle(found[2] if found else "", "", positive, negative)
        # What the brackets hold if west or south is positive: "deg W", "°S" or "west positive".
        counts_the_other_way = rf"(deg(rees)?|°)?[ _.]*{negative[0]}({negative[1:]})?( positive| ?\+)?"
        if found and re.fullmatch(counts_the_other_way, found[1] or "", re.I):
            # PVWatts writes a place east of Greenwich as so many degrees west, with a minus sign.
            return angle if found[2][-1].isalpha() else -angle
        return angle
