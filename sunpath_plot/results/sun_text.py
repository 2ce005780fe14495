"""The sun's position and almanac as text."""

from collections.abc import Sequence
from datetime import date, datetime, timedelta

from ..assessment.tables.sun_tables import SunDay, SunPosition
from ..base.choices import TimeBasis
from ..site import Site
from . import phrases
from .layout import blocks, paragraph, table
from .phrases import DASH, number


def _clock(moment: datetime | None, day: date) -> str:
    """Write a time to the nearest minute, with ``+1`` or ``-1`` if it is on the next day or the last."""
    if moment is None:
        return DASH
    rounded = moment.replace(tzinfo=None) + timedelta(seconds=30)
    days_off = (rounded.date() - day).days
    return f"{rounded:%H:%M}" + (f" {days_off:+d}" if days_off else "")


def _duration(hours: float) -> str:
    return "{} h {:02d} min".format(*divmod(round(hours * 60), 60))


def _azimuth(site: Site, azimuth_deg: float, decimals: int = 1) -> str:
    return f"{number(180 - azimuth_deg if site.textbook else azimuth_deg, decimals)}°"


def _heading(site: Site, when: str, basis: TimeBasis) -> str:
    return paragraph(
        f"{site.name}," if site.name else None,
        f"{phrases.place(site)}: {when}, {phrases.time_basis(site, basis)}",
    )


def _conventions(site: Site) -> str:
    if site.textbook:
        return paragraph(
            "Textbook formulas, without refraction. Azimuth is from south, east positive.",
            phrases.correction(site),
        )
    return paragraph(
        "Azimuth is clockwise from true north. Altitude is apparent, with refraction.",
        phrases.correction(site),
    )


def _light(position: SunPosition) -> str:
    if position.altitude_deg <= 0:
        return "below the horizon"
    if position.in_sun:
        return "in sun"
    through = f" ({position.transmittance * 100:.0f} % gets through)" if position.transmittance else ""
    return f"shaded by {phrases.listed(position.shaded_by, 4)}{through}"


def _polar(day: SunDay) -> str | None:
    """Say why the day has neither a sunrise nor a sunset, if it has neither."""
    if day.sunrise or day.sunset:
        return None
    return (
        "Midnight sun: the sun does not set."
        if day.day_length_h > 12
        else "Polar night: the sun does not rise."
    )


def _almanac(site: Site, day: SunDay) -> str:
    def at(azimuth_deg: float | None) -> str:
        return "" if azimuth_deg is None else f"at azimuth {_azimuth(site, azimuth_deg)}"

    rows = [
        ["Sunrise", _clock(day.sunrise, day.date), at(day.sunrise_azimuth_deg)],
        ["Solar noon", _clock(day.solar_noon, day.date), f"at altitude {number(day.noon_altitude_deg, 1)}°"],
        ["Sunset", _clock(day.sunset, day.date), at(day.sunset_azimuth_deg)],
        ["Day length", _duration(day.day_length_h), _polar(day) or ""],
    ]
    for name, (dawn, dusk) in day.twilights.items():
        rows.append(
            [
                f"{name.capitalize()} twilight",
                f"{_clock(dawn, day.date)} to {_clock(dusk, day.date)}" if dawn or dusk else DASH,
                "",
            ]
        )
    if skyline := day.skyline:
        times = f"{skyline.first_sun} to {skyline.last_sun}" if skyline.first_sun else "none"
        rows.append(
            [
                "Sun over the skyline",
                times,
                f"{_duration(skyline.hours_over_skyline)} of direct sun",
            ]
        )
    if _has_collector(site) and day.is_ever_behind:
        first, *others = phrases.spans(day.on_collector, " to ")
        rows += [["Sun on the collector", first, ""], *(["", span, ""] for span in others)]
    return table(rows, left=(0, 1, 2))


def _has_collector(site: Site) -> bool:
    """Tell whether the user chose a collector. The default one is not worth a column."""
    return site.collector.is_chosen or any(point.collector for point in site.points)


def _incidence(position: SunPosition) -> str:
    return DASH if position.incidence_deg is None else f"{number(position.incidence_deg, 1)}°"


def moment_text(site: Site, position: SunPosition, day: SunDay, basis: TimeBasis) -> str:
    """Set out where the sun is at one moment, and then that day's almanac."""
    solar, clock = position.solar_time, position.clock_time
    rows = [
        ["Azimuth", _azimuth(site, position.azimuth_deg, 2), ""],
        [
            "Altitude",
            f"{number(position.altitude_deg, 2)}°",
            "" if site.textbook else f"{number(position.geometric_altitude_deg, 2)}° without refraction",
        ],
        [
            "Declination",
            f"{number(position.declination_deg, 2)}°",
            f"day {position.time.timetuple().tm_yday} of the year",
        ],
        [
            "Hour angle",
            f"{number(position.hour_angle_deg * (-1 if site.textbook else 1), 2)}°",
            f"positive {'before' if site.textbook else 'after'} noon",
        ],
        [
            "Equation of time",
            f"{number(position.equation_of_time_min, 2, signed=True)} min",
            "solar time less mean time",
        ],
        ["Solar time", f"{solar:%H:%M:%S}", ""],
        [
            "Clock time",
            f"{clock:%H:%M:%S}" if clock else DASH,
            f"{site.timezone}, UTC{clock:%z}" if clock else "needs a longitude",
        ],
        ["Air mass", number(position.air_mass, 3), ""],
        [
            "Shadow of a 1 m pole",
            DASH if position.shadow_length is None else f"{number(position.shadow_length, 2)} m",
            "",
        ],
    ]
    if _has_collector(site):
        is_behind = (position.incidence_deg or 0) > 90
        rows.append(
            ["Incidence", _incidence(position), "behind the collector" if is_behind else "on the collector"]
        )
    if position.altitude_deg <= 0:
        lead = f"The sun is {_light(position)}."
    elif site.files:
        lead = f"The point is {_light(position)}."
    else:
        lead = None
    when = f"{phrases.day(position.time.date(), year=True)} at {position.time:%H:%M}"
    return blocks(
        _heading(site, when, basis), lead, table(rows, left=(0, 2)), _almanac(site, day), _conventions(site)
    )


def day_text(site: Site, positions: Sequence[SunPosition], day: SunDay, basis: TimeBasis) -> str:
    """Set out a day's almanac, and then the sun's position at each time that it is up."""
    header = ["Time", "Azimuth", "Altitude", "Air mass", "Shadow of 1 m"]
    if _has_collector(site):
        header.append("Incidence")
    rows = [[*header, ""]]
    for position in positions:
        if position.altitude_deg > 0:
            angles = [_azimuth(site, position.azimuth_deg), f"{number(position.altitude_deg, 1)}°"]
            figures = [number(position.air_mass, 2), f"{number(position.shadow_length, 2)} m"]
            if _has_collector(site):
                figures.append(_incidence(position))
            rows.append(
                [_clock(position.time, day.date), *angles, *figures, _light(position) if day.skyline else ""]
            )
    change = None
    if basis == "clock" and positions[0].time.utcoffset() != positions[-1].time.utcoffset():
        change = "The clocks change on this day, so an hour is skipped or repeated."
    return blocks(
        _heading(site, phrases.day(day.date, year=True), basis),
        _almanac(site, day),
        table(rows, left=(0, len(rows[0]) - 1)) if len(rows) > 1 else None,
        change,
        _conventions(site),
    )


def year_text(site: Site, days: Sequence[SunDay], basis: TimeBasis) -> str:
    """Set out sunrise, noon and sunset for days through a year."""
    sun_goes_behind = _has_collector(site) and any(day.is_ever_behind for day in days)
    header = ["Date", "Sunrise", "Noon", "Sunset", "Day length"]
    left = [0, 1, 2, 3]
    if days[0].skyline:
        header += ["First sun", "Last sun"]
    if sun_goes_behind:
        left.append(len(header))
        header.append("On the collector")
    # The last column has no heading. It marks midnight sun and polar night.
    left.append(len(header))
    header.append("")
    rows = []
    for day in days:
        times = [_clock(moment, day.date) for moment in (day.sunrise, day.solar_noon, day.sunset)]
        row = [day.date.isoformat(), *times, _duration(day.day_length_h)]
        if day.skyline:
            row += [day.skyline.first_sun or DASH, day.skyline.last_sun or DASH]
        if sun_goes_behind:
            row.append(", ".join(phrases.spans(day.on_collector)))
        remark = (_polar(day) or "").partition(":")[0].lower()
        rows.append([*row, remark])
    # Only a time on another day has a space in it, as in "00:04 +1".
    crosses_midnight = any(" " in time for row in rows for time in row[1:4])
    return blocks(
        _heading(site, str(days[0].date.year), basis),
        table([header, *rows], left=left),
        "+1 marks a time on the next day, and -1 one on the day before." if crosses_midnight else None,
        phrases.correction(site),
    )
