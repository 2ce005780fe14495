"""Which of a table's named columns are the skyline."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...base.arrays import Floats
from ...base.errors import Advice, Message, SunpathError
from .. import columns as names
from ..columns import ANGLES, LENGTHS, Header, Heading

# These patterns match the whole of a Heading's name.
# A surveying instrument's vertical angle, which may be from level or from the zenith: "v angle" or "va".
_VERTICAL = "(vertical|vert|v)( angle)?|va|vz|vertikalwinkel|angle vertical|angulo vertical"
# Names that can only be an angle: "elevation angle", "horizon height", "slope" or PVGIS's "h hor".
_ANGLE = (
    "h hor|(elevation|altitude|horizon|shading|obstruction|skyline) angle"
    "|angle of elevation|(horizon|skyline|obstruction)( (elevation|height|altitude))?|angle|inclination|incl"
    f"|clino(meter)?|slope|grade|gradient|pitch|hohenwinkel|horizont(hohe)?|percent|%|{_VERTICAL}|{names.ZENITH}"
)
# Names that may be an angle or a height, such as "elev" or "top", with the likeliest angle first.
_EITHER = (
    "altitude",
    "alt",
    "elevation|elev|ele|el|elevacion|elevazione",
    "height|hohe|hoehe|hauteur|altura|altezza|top",
)
# A skyline's middle altitude is seldom over the first of these, and its zenith angle seldom under the second.
_STEEP_FOR_ALTITUDE_DEG, _STEEP_FOR_ZENITH_DEG = 45, 60


@dataclass(frozen=True)
class Candidates:
    """The azimuth's column, and either those that could be the altitude or a height and a distance."""

    azimuth: Heading
    altitudes: list[Heading]
    height: Heading | None = None
    distance: Heading | None = None

    @property
    def wanted(self) -> list[Heading]:
        return [self.azimuth, *self.altitudes, *filter(None, [self.height, self.distance])]


def candidates(header: Header, chosen: Mapping[str, Heading], file: str) -> Candidates | None:
    """What a header offers, or ``None`` if it is not a horizon's."""
    free = header.without(chosen.values())
    azimuths = free.matching("a" if header.first("h hor") else names.AZIMUTH, ANGLES)
    azimuths.sort(key=lambda one: (bool({"magnetic", "mag"} & one.words), "azimuth" not in one.words))
    azimuth = chosen.get("azimuth") or next(iter(azimuths), None)
    has_edges = free.first(names.LEFT) and free.first(names.RIGHT)
    if header.delimiter and not chosen and (has_edges or (azimuth and free.first(names.WIDTH))):
        raise SunpathError(
            "this lists separate things, each with its width, and is not one skyline. Name it in a site "
            f"file as obstructions: {Path(file).name}.",
            file,
            header.line + 1,
        )
    if azimuth is None:
        return None
    if angle := chosen.get("altitude") or chosen.get("zenith"):
        return Candidates(azimuth, [angle])
    height = chosen.get("height") or free.first(names.HEIGHT, units=LENGTHS)
    distance = chosen.get("distance") or free.first(names.DISTANCE, units=LENGTHS)
    either = [
        one for name in _EITHER for one in free.matching(name, ANGLES) if not (distance and one is height)
    ]
    altitudes = [] if "height" in chosen else [*free.matching(_ANGLE, ANGLES), *either]
    if altitudes:
        return Candidates(azimuth, altitudes)
    if height and distance and height.datum == "sea":
        raise SunpathError(
            f"{height.place} is above the sea. Give heights above the ground where you stood, or angles.",
            file,
            header.line + 1,
        )
    return Candidates(azimuth, [], height, distance) if height and distance else None


def chosen_of_two(header: Header, layout: str | None) -> dict[str, Heading]:
    """The roles of a header's two columns: by the user's layout, or by one known name beside an unknown."""
    first, second = header.headings
    if layout and "azimuth" in layout:
        return dict(zip(layout.split("-"), (first, second), strict=True))
    if header.first(names.DISTANCE, names.PLACE) or {first.unit, second.unit} & {*LENGTHS, "%"}:
        return {}
    # Bare pairs are read azimuth first, so a name matters only where it says otherwise, or says zenith.
    for azimuth, other in ((second, first), (first, second)):
        is_azimuth = re.fullmatch(names.AZIMUTH, azimuth.name) is not None
        is_angle = re.fullmatch("|".join([_ANGLE, *_EITHER]), other.name) is not None
        is_telling = azimuth is second or re.fullmatch(f"{_VERTICAL}|{names.ZENITH}", other.name)
        if is_azimuth and is_angle:
            break
        if is_azimuth and is_telling:
            return {"azimuth": azimuth, "altitude": other}
        if is_angle and is_telling and not header.first(names.AZIMUTH) and other.name != "angle":
            return {"azimuth": azimuth}
    return {}


def is_from_zenith(
    column: Heading, angles_deg: Floats, chosen: Mapping[str, Heading], header: Header, file: str
) -> bool:
    """Whether a column counts down from overhead. A total station's vertical angle does, a clinometer's
    not.
    """
    if "zenith" in chosen or re.fullmatch(names.ZENITH, column.name) or "zenith" in column.words:
        return True
    if "altitude" in chosen or not re.fullmatch(_VERTICAL, column.name):
        return False
    middle = float(np.median(angles_deg))
    if _STEEP_FOR_ALTITUDE_DEG < middle < _STEEP_FOR_ZENITH_DEG:
        raise SunpathError(
            f"{column.text} could be up from level, or down from the zenith. Say which, with columns: "
            f"{{altitude: {column.text}}} or columns: {{zenith: {column.text}}}.",
            file,
            header.line + 1,
        )
    return middle >= _STEEP_FOR_ZENITH_DEG


def altitude_column(header: Header, found: Mapping[Heading, Floats], file: str) -> tuple[Heading, str | None]:
    """The angle among several, by unit, name and values; and a warning if that is not certain."""
    possible = [one for one in found if one.unit or np.abs(found[one]).max() <= 90] or list(found)
    sure = [one for one in possible if one.unit or re.fullmatch(_ANGLE, one.name)]
    if len(sure) > 1:
        sure = [one for one in sure if one.name not in (*names.SLOPES, "pitch")] or sure
        sure = [one for one in sure if one.unit != "%"] or sure
    if sure and all(np.allclose(found[one], found[sure[0]], atol=0.6) for one in sure):
        return sure[0], None
    has_place = bool(header.first(names.PLACE))
    if not sure and (has_place or len(possible) > 1):
        # The surveyor's own height above the sea hardly changes while the skyline does.
        varied = [one for one in possible if np.ptp(found[one]) > 0.3 * np.abs(found[one]).mean()]
        possible = [one for one in varied if not (has_place and one.name == "alt")]
    if not sure and len(possible) == 1:
        only = possible[0]
        warning = (
            f"{only.text} was taken for degrees above level, and not for a height. Say which in its header, "
            f"as in {only.text} (deg)."
        )
        is_steady = len(header.headings) > 2 and np.ptp(found[only]) < 0.3 * found[only].mean()
        may_be_length = has_place or is_steady or header.first(names.DISTANCE)
        return only, warning if may_be_length and len(found) == 1 else None
    if not sure and not has_place and [one.name for one in possible] == ["altitude", "elevation"]:
        return possible[0], f"{possible[0].text} was taken for the angle, and {possible[1].text} for metres."
    texts = [one.text for one in sure or found]
    doubt = "could be the angle" if len(texts) > 1 else "may be metres, not an angle"
    example = Advice(f', as in columns: {{altitude: {texts[-1]}}}, or --columns "altitude={texts[-1]}"')
    message = Message(f"{' or '.join(texts)} {doubt} of the skyline. Say which column is", example, ".")
    raise SunpathError(message, file, header.line + 1)
