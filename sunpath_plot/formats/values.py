"""Numbers, angles and lengths, whether typed or in a table. ``label`` names the value in messages."""

import math
import re
import unicodedata
from collections.abc import Collection, Iterable

from ..base.choices import COMPASS_POINTS, KINDS, METRES_A_FOOT, MOST_LIKELY_KWP
from ..base.errors import SunpathError, WhichOne, suggestion
from ..base.stated import Stated

# Word processors' dashes, quotes and spaces, and East Asian full-width letters, each with its plain form.
_PLAIN = str.maketrans(
    {
        **dict.fromkeys("−–—‐‑", "-"),
        **dict.fromkeys("′’‘´`", "'"),
        **dict.fromkeys("″”“", '"'),
        **dict.fromkeys("º˚", "°"),
        **{chr(full_width): chr(full_width - 0xFEE0) for full_width in range(0xFF01, 0xFF5F)},
        **dict.fromkeys("\u00a0\u202f\u2009", " "),
    }
)
# A decimal with a point or a comma, and no sign: "12", "12.5", "12,5" or ".5".
_UNSIGNED = r"(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)"
# The same with any sign and exponent: "-12.5", "- 3" or "1e-3".
_NUMBER = re.compile(rf"[+-]? ?{_UNSIGNED}(?:[eE][+-]?0?[0-9]{{1,2}})?")
# Degrees and minutes, and perhaps seconds: "40°26'46", "-40:26.5" or "40 26 46". The groups are the sign, the
# degrees, the minutes and the seconds.
_SEXAGESIMAL = re.compile(
    rf"([+-]?) ?([0-9]+) ?[°: ] ?({_UNSIGNED}) ?(?:[': ] ?({_UNSIGNED}) ?(?:\"|'')?|')?"
)
# The unit at the end of "30°", "30 deg." or "30 degrees".
_DEGREE_SIGN = re.compile(r" ?(°|deg\.?|degrees?)$", re.IGNORECASE)
# Feet and then inches: "5'6", "5 ft 6 in" or "5'-6 1/2". The groups are the feet, the inches, and the top and
# bottom of a fraction of an inch.
_FEET_AND_INCHES = re.compile(
    rf"([0-9]+) ?(?:'|ft\.?|feet) ?-? ?({_UNSIGNED})(?: ([0-9])/([1-9][0-9]?))? ?(?:\"|''|in\.?|inch(?:es)?)?"
)
# Any text, and then a unit of length if it ends in one. "14 m" gives "14" and "m", and "14" has no unit.
_LENGTH = re.compile(r"(.*?) ?(m|metres?|meters?|cm|km|ft\.?|feet|foot|'|mm|in|inch(?:es)?|yd|yards?|mi)?")
# The metres in each unit. A unit that is not listed goes by its first letter, so "f" is ft, feet and foot.
_METRES = {
    "mm": 0.001,
    "mi": 5280 * METRES_A_FOOT,
    "m": 1,
    "c": 0.01,
    "k": 1000,
    "f": METRES_A_FOOT,
    "'": METRES_A_FOOT,
    "i": 0.0254,
    "y": 0.9144,
}
# A rise, a joining sign or word, and a run, as three groups: "6/12", "1 in 4" or "6:12 pitch".
_PITCH = re.compile(rf"({_UNSIGNED}) ?(/|:|in|on|over) ?({_UNSIGNED})(?: pitch)?")
# No number has more characters than this. Longer text is refused or cut, which keeps the patterns quick.
_LONGEST = 60
# Thousands are told from decimals where both marks are there, or where the mark is an apostrophe or a space.
# This matches "1,023.5", "1.023,5" and "1'023". The groups are the whole part, its thousands mark, and the
# decimals, whose mark must be a different one.
_GROUPED = re.compile(r"([+-]?[1-9][0-9]{0,2}([,.' ])[0-9]{3}(?:\2[0-9]{3})*)(?!\2)(?:[.,]([0-9]+))?")
# A fraction in one character, as in "3½" or "½" (groups 1 and 2), or a whole number and halves, thirds,
# quarters, eighths or sixteenths, as in "3 1/2" or "3-1/2" (groups 3 to 5).
_FRACTION = re.compile(
    r"(?:(?<![0-9.,/])([0-9]+) ?)?([¼-¾⅐-⅞])|(?<![0-9.,/])([0-9]+)[ -]([0-9]{1,2})/([248]|3|16)\b"
)
_TILT_WORDS = {"flat": 0.0, "level": 0.0, "horizontal": 0.0, "vertical": 90.0, "upright": 90.0, "wall": 90.0}


def plain(text: str) -> str:
    """Text with typographic signs and spaces made plain, less any curly quotes around it."""
    return " ".join(unquoted(text).translate(_PLAIN).split())


def unquoted(text: str) -> str:
    """A word processor's quotes around a whole value are quotes, not part of it."""
    text = text.strip()
    inner = text[1:-1]
    return inner if text[:1] + text[-1:] in ("“”", "‘’", "„“") and text[0] not in inner else text


def shown(text: str) -> str:
    """A value fit to quote in a message."""
    short = text if len(text) <= 40 else text[:39] + "…"
    return f"'{short}'" if short.isprintable() else repr(short)


def try_number(text: str) -> float | None:
    """A number such as ``12.5``, ``−12,5``, ``1.023,5`` or ``3½``, or ``None``. ``1,023`` is a decimal."""
    if len(text) > _LONGEST:
        return None
    if _NUMBER.fullmatch(text) or _NUMBER.fullmatch(text := with_decimals(text)):
        return float(text.replace(",", ".").replace(" ", ""))
    parts = _GROUPED.fullmatch(text)
    return float(f"{parts[1].replace(parts[2], '')}.{parts[3] or 0}") if parts else None


def column_numbers(texts: Collection[str]) -> dict[str, float | None]:
    """The number in each cell of a column, where the other cells may show that ``1,023`` is over 1000."""
    numbers = {text: try_number(text) for text in set(texts)}
    read = {text: number for text, number in numbers.items() if number is not None}
    for mark, other in (",.", ".,"):
        # A mark is for thousands only if it always has three digits after it, and never a lone 0 before it.
        marked = [text for text in read if mark in text]
        if not marked or not all(_is_grouped_by(mark, text) for text in marked):
            continue
        # It must also be seen beside decimals with the other mark, or hundreds with none. 999 may be a code.
        if any(
            not _is_grouped_by(other, text) if other in text else mark not in text and 99 < abs(number) < 999
            for text, number in read.items()
        ):
            numbers |= {text: try_number(text.replace(mark, "")) for text in marked}
    return numbers


def _is_grouped_by(mark: str, text: str) -> bool:
    parts = _GROUPED.fullmatch(plain(text))
    return parts is not None and parts[2] == mark


def with_decimals(text: str) -> str:
    """Plain text with each fraction, such as ``3 1/2`` or ``3½``, written as a decimal."""

    def decimal(found: re.Match[str]) -> str:
        if found[2]:
            return f"{int(found[1] or 0) + unicodedata.numeric(found[2]):.10g}"
        return f"{int(found[3]) + int(found[4]) / int(found[5]):.10g}"

    return _FRACTION.sub(decimal, plain(text[: _LONGEST + 1]))


def try_angle(text: str) -> float | None:
    """Degrees, with or without their sign, or degrees, minutes and seconds."""
    if (simple := try_number(text)) is not None or len(text) > _LONGEST:
        return simple
    text = with_decimals(text)
    if (bare := _DEGREE_SIGN.sub("", text)) != text and (simple := try_number(bare)) is not None:
        return simple
    if not (parts := _SEXAGESIMAL.fullmatch(text)):
        return None
    minutes, seconds = (try_number(part or "0") or 0.0 for part in parts.groups()[2:])
    if minutes >= 60 or seconds >= 60:
        return None
    return (-1 if parts[1] == "-" else 1) * (int(parts[2]) + minutes / 60 + seconds / 3600)


def number(text: str, label: str) -> float:
    """A typed number, which may have thousands marks or a fraction. Anything else is refused."""
    if (value := try_number(text)) is None:
        raise SunpathError(f"{label} is {shown(text)}, but must be a number.")
    return value


def angle(text: str, label: str) -> float:
    if (value := try_angle(text)) is None:
        raise SunpathError(f"{label} is {shown(text)}, but must be an angle in degrees, such as 22.5.")
    return value


def _try_pitch(text: str) -> float | None:
    """Rise over run. With a colon it could be degrees and minutes, so only usual pitches count."""
    clean = with_decimals(text).lower().replace('"', "")
    if clean.endswith("%") and (slope := try_number(clean[:-1].strip())) is not None:
        return math.degrees(math.atan(slope / 100))
    if not (parts := _PITCH.fullmatch(clean)):
        return None
    rise, run = number(parts[1], ""), number(parts[3], "")
    is_usual = run == 12 or (rise == 1 and run > 0) or (parts[2].isalpha() and run > 0)
    return math.degrees(math.atan2(rise, run)) if is_usual else None


def tilt(text: str, label: str = "tilt") -> float:
    """Degrees from level, a word such as ``flat``, or a roof's pitch such as ``6/12`` or ``1 in 4``."""
    if (word := plain(text).lower()) in _TILT_WORDS:
        return _TILT_WORDS[word]
    pitch = _try_pitch(text)
    return within(
        angle(text, label) if pitch is None else pitch, 0, 90, label, "0 is level and 90 is upright."
    )


def tilt_warning(text: str, label: str) -> str | None:
    """A warning for a tilt such as ``5:10``, which is read as degrees and minutes but may be a pitch."""
    # Two whole numbers with a colon or a space between, such as "5:10".
    if _try_pitch(text) is not None or not (parts := re.fullmatch("([0-9]+)[: ]([0-9]+)", plain(text))):
        return None
    return (
        f"{label} is {shown(text)}, which was read as degrees and minutes. For a roof's pitch, write "
        f"{parts[1]} in {parts[2]}."
    )


def thousands_warning(text: str, label: str) -> str | None:
    """For a number that was read as a decimal, but whose mark may separate thousands."""
    # One to three digits, a mark and exactly three more, with any unit: "1.200" or "1.200 m". A comma counts
    # only with no unit or with kilowatts, as in "1,200 kw".
    found = re.fullmatch(
        r"[+-]?([1-9][0-9]{0,2})(\.|,(?=[0-9]{3} ?(?:kwp?)?$))([0-9]{3}) ?[a-z.']*", plain(text).lower()
    )
    if not found:
        return None
    read = f"{float(f'{found[1]}.{found[3]}'):g}"
    return f"{label} is {shown(text)}, which was read as {read}. For thousands, write {found[1]}{found[3]}."


def power_kw(text: str, label: str) -> float:
    """Kilowatts, or watts or megawatts with their unit."""
    # The number, and then "w", "kw" or "mw" if it is there. Endings are dropped, as in "7.2 kwp", "7.2 kwc"
    # (French), "7200 watts" and "7.2 kw dc".
    parts = re.fullmatch(r"(.*?) ?([km]?w)?(?:p|c|atts?)?(?: ?dc)?", with_decimals(text).lower())
    digits, unit = (parts[1], parts[2] or "kw") if parts else (text, "kw")
    if unit == "w":
        # Nobody gives watts to three decimals, so the mark in "7.200" or "7,200" is for thousands.
        digits = re.sub(r"(?<=[0-9])[., ](?=[0-9]{3}\b)", "", digits)
    if (value := try_number(digits)) is None:
        raise SunpathError(f"{label} is {shown(text)}, but must be a number, such as 7.2, 7.2 kW or 7200 W.")
    kilowatts = within(value * {"w": 0.001, "kw": 1, "mw": 1000}[unit], 0, 1e7, label)
    return Stated(kilowatts) if parts and parts[2] else kilowatts


def asked_power_kw(text: str, label: str) -> float:
    """As :func:`power_kw`, for someone who is there to answer. A large number is more often watts."""
    kilowatts = power_kw(text, label)
    if kilowatts > MOST_LIKELY_KWP and not isinstance(kilowatts, Stated):
        watts, kw = (f"{kilowatts:g}{unit}" for unit in ("W", "kW"))
        raise WhichOne(f"{label} is {text}. Is that watts or kilowatts? Write {watts} or {kw}.", (watts, kw))
    return kilowatts


def price(text: str, label: str) -> tuple[float, str]:
    """The price of a kWh, and its currency if it has one: ``0.16``, ``$0.16``, ``0,32 EUR`` or
    ``28p/kWh``.
    """
    # Whatever stands before the number, the number, and whatever stands after it, less a closing "/kWh".
    parts = re.fullmatch(
        r"(?i)([^\d.,+-]{0,4}?) ?([\d.,+-]+) ?([^\d/]{0,5}?)(?: ?(?:/|per) ?kwh)?", plain(text)
    )
    if not parts or (value := try_number(parts[2])) is None or (parts[1] and parts[3]):
        raise SunpathError(f"{label} is {shown(text)}, but must be the price of a kWh, such as 0.16.")
    currency = parts[1] or parts[3]
    if currency.lower() in ("c", "¢", "ct", "cent", "cents", "p", "pence", "rp"):
        value, currency = value / 100, ""
    return within(value, 0, 1e6, label), currency


def percentage(text: str, label: str) -> float:
    return number(text.strip().removesuffix("%"), label)


def share(text: str, label: str) -> float:
    """A number from 0 to 1, or a percentage with its sign."""
    value = percentage(text, label) / 100 if text.strip().endswith("%") else number(text, label)
    return within(value, 0, 1, label, f"For {value:g} %, write {value / 100:g}." if 1 < value <= 100 else "")


def signed_angle(text: str, label: str, positive: str, negative: str) -> float:
    """An angle with a sign, or with a side such as ``north`` or ``S`` before or after it."""
    clean = plain(text).lower()
    for side, sign in ((positive, 1), (negative, -1)):
        # Remove the side, as a word or as its initial, from the start or the end: "n 40", "40n" or "40
        # north".
        bare = re.sub(
            rf"^(?:{side}|{side[0]})(?![a-z]) ?| ?(?<![a-z])(?:{side}|{side[0]})$", "", clean, count=1
        )
        if bare != clean and (value := try_angle(bare)) is not None:
            if bare.startswith("-"):
                raise SunpathError(f"{label} is {shown(text)}. Give a minus sign or a side, but not both.")
            return sign * value
    if (value := try_angle(clean)) is None:
        raise SunpathError(
            f"{label} is {shown(text)}, but must be degrees {positive} or {negative}, "
            f"such as -12.5, 12.5 {negative[0].upper()} or 12°30' {negative[0].upper()}."
        )
    return value


def latitude(text: str, label: str = "latitude") -> float:
    value = signed_angle(text, label, "north", "south")
    return within(value, -90, 90, label, "Are latitude and longitude swapped?")


def longitude(text: str, label: str = "longitude") -> float:
    value = signed_angle(text, label, "east", "west")
    return within(value, -180, 180, label, "West is negative." if 180 < value <= 360 else "")


def declination(text: str, label: str = "declination") -> float:
    return within(signed_angle(text, label, "east", "west"), -180, 180, label)


def try_compass(text: str) -> float | None:
    """A bearing by name (``SE``, ``south-east``) or by quadrant (``S30E``), clockwise from north."""
    clean = plain(text[:_LONGEST]).upper()
    for word in ("NORTH", "SOUTH", "EAST", "WEST"):
        clean = clean.replace(word, word[0])
    if (name := re.sub("[- ]", "", clean)) in COMPASS_POINTS:
        return Stated(COMPASS_POINTS.index(name) * 22.5)
    # A surveyor's bearing: north or south, an angle, and then east or west, as in "S30E" or "N 45°30' W".
    quadrant = re.fullmatch(r"([NS]) ?(.+?) ?([EW])", clean)
    if not quadrant or (turn := try_angle(quadrant[2])) is None or not 0 <= turn <= 90:
        return None
    return {"NE": turn, "NW": 360 - turn, "SE": 180 - turn, "SW": 180 + turn}[quadrant[1] + quadrant[3]]


def true_azimuth(text: str, label: str = "azimuth") -> float:
    """Degrees clockwise from true north, typed as a number or as a compass bearing such as ``SE``."""
    if (named := try_compass(text)) is not None:
        return named
    cure = "It runs clockwise from north. From south, write S20E or S20W."
    return within(angle(text, label), 0, 360, label, cure)


def length_m(text: str, label: str, units: str = "m") -> float:
    """A length in its own unit if it names one, else in ``units``."""
    clean = with_decimals(text).lower()
    if feet := _FEET_AND_INCHES.fullmatch(clean):
        inches = number(feet[2], label) + int(feet[3] or 0) / int(feet[4] or 1)
        return (int(feet[1]) + inches / 12) * METRES_A_FOOT
    parts = _LENGTH.fullmatch(clean)
    digits, unit = (parts[1], parts[2] or units) if parts else (clean, units)
    # Those who measure in feet write decimals with a point.
    # This matches commas between thousands, as in "1,200" or "1,200.5".
    if re.fullmatch(r"[+-]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?", digits) and (
        unit[0] in "f'" or "." in digits
    ):
        digits = digits.replace(",", "")
    # What is left of that form, such as "1,200" in metres, could be 1200 or 1.2.
    if re.fullmatch(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}", digits):
        either = f"{digits.replace(',', '')} or {digits.replace(',', '.')}"
        raise SunpathError(f"{label} is {shown(text)}, which is ambiguous. Write {either}.")
    # A simple fraction alone, such as "1/2" or "3/4".
    if fraction := re.fullmatch("([1-9])/([2348])", digits):
        digits = str(int(fraction[1]) / int(fraction[2]))
    if (value := try_number(digits)) is None:
        raise SunpathError(f"{label} is {shown(text)}, but must be a length, such as 14, 14 m or 46 ft.")
    return value * _METRES.get(unit, _METRES[unit[0]])


def within(value: float, low: float, high: float, label: str, cure: str = "") -> float:
    """The value itself, if it is from ``low`` to ``high``. Otherwise the error ends with ``cure``."""
    if not low <= value <= high:
        bound = f"at most {high:,.7g}" if value > high else f"at least {low:,.7g}"
        raise SunpathError(f"{label} is {value:g}, but must be {bound}. {cure}".strip())
    return value


def choice(text: str, label: str, known: Iterable[str]) -> str:
    """One of the known words, in any letter case and with any joiner."""
    word = re.sub("[ _]", "-", plain(text).lower())
    if word not in known:
        raise SunpathError(f"{label} cannot be {shown(text)}. {suggestion(word[:_LONGEST], known)}")
    return word


def yes_or_no(text: str, label: str) -> bool:
    return choice(text, label, ("true", "false", "yes", "no", "on", "off")) in ("true", "yes", "on")


_NEAREST_KINDS = {
    "building": "house home garage shed barn wall fence roof chimney tower flats extension eave gebäude haus",
    "evergreen": "conifer hedge fir pine spruce cedar cypress palm nadelbaum hecke",
    "deciduous": "broadleaf oak maple birch beech laubbaum",
    "tree": "bush shrub wood forest baum",
    "terrain": "hill mountain ridge cliff horizon berg",
    "other": "pole mast post pylon sign",
}


def kind(text: str, label: str = "kind") -> str:
    """One of the kinds of obstruction, or the nearest to an everyday word."""
    word = kind_word(text)
    for name, words in _NEAREST_KINDS.items():
        if word in (name, *words.split()):
            return name
    return choice(text, label, KINDS)


def kind_word(text: str) -> str:
    """The everyday word in a typed kind, so that ``Firs`` and ``fir tree`` are both ``fir``."""
    word = plain(text).lower().removesuffix(" tree")
    is_known = any(word in (name, *words.split()) for name, words in _NEAREST_KINDS.items())
    return word if is_known else word.removesuffix("s")
