"""From a weather file to one checked year of light."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from datetime import date, tzinfo
from pathlib import Path

import numpy as np

from ...base.arrays import Floats
from ...base.errors import KeyName, Message, SunpathError
from ...base.saving import PathLike
from ...geometry.year import MINUTES_A_DAY, YEAR
from ...geometry.zones import standard_offset, zone_at
from ...light.nature import findings
from ...light.readings import RowSun
from ...light.timing import Clock, timing_of_year, twilight_misfit
from ...light.weather import Weather
from .. import limits
from ..archives import read_table_text
from ..columns import likeliest_header, unrecognised
from ..tables import parse_json, split_lines
from .layouts import read_layout, read_pvgis_json
from .series import json_as_lines, read_series
from .table import DIFFUSE, GLOBAL, LEVEL_BEAM, NORMAL_BEAM, Fault, Table
from .year import Year


def read_weather(path: PathLike) -> Weather:
    """Read and check the year in a weather file that gives its own place."""
    return checked_year(open_weather(path))


def parse_weather(text: str, file: str) -> Weather:
    """Do as :func:`read_weather` does, from the file's text. ``file`` names it in messages."""
    return checked_year(_table(text, file, {}))


def open_weather(
    path: PathLike,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    unit: str | None = None,
) -> Table:
    """A file's rows, and its place if it gives one. ``columns`` names a table's columns by role,
    and ``unit`` is that of its light, whatever its header says.
    """
    source = read_table_text(path, "weather file", limits.WEATHER_BYTES, sheet)
    table = _table(source.text, os.fspath(path), columns or {})
    if unit:
        table.units = (unit,) * len(table.units)
        table.is_unit_typed = True
    table.notes[:0] = [note[0].lower() + note[1:] for note in source.notes]
    return table


@contextmanager
def _faults_in(file: str) -> Iterator[None]:
    """Turn a ``Fault`` into a ``SunpathError`` that names the file."""
    try:
        yield
    except Fault as fault:
        raise SunpathError(fault.message, file, fault.line) from None


def _table(text: str, file: str, columns: Mapping[str, str]) -> Table:
    with _faults_in(file):
        if text.lstrip()[:1] == "{":
            document = parse_json(text, file)
            lines = json_as_lines(document) or []
            table = read_series(lines, columns) if lines else read_pvgis_json(document)
        else:
            lines = split_lines(text, file, limits.WEATHER_ROWS, "rows")
            table = (None if columns else read_layout(lines)) or read_series(lines, columns)
    if table is None and (columns or likeliest_header(lines)):
        lacking = "the time and the sunlight (GHI, or DNI and DHI) of a weather file"
        raise unrecognised(lines, file, lacking, "{time: Stamp, ghi: Sensor 1}", columns)
    if table is None:
        raise SunpathError(
            "this is not a weather file in a known format: TMY2, TMY3, EPW, PVGIS, NSRDB, SAM, DWD TRY, or "
            "a table whose header names the time and the irradiance.",
            file,
        )
    if len(table.stamps) < 2:
        raise SunpathError("it has no rows of weather. Is it cut short?", file)
    table.file, table.name = file, Path(file).name
    return table


def checked_year(
    table: Table,
    latitude_deg: float | None = None,
    longitude_deg: float | None = None,
    zone: tzinfo | None = None,
    shift_min: float | None = None,
) -> Weather:
    """The year's light, at the times when it fell. The place and zone stand in for what the file lacks."""
    assumed = list(table.notes)
    if table.latitude_deg is not None and table.longitude_deg is not None:
        latitude_deg, longitude_deg, zone = table.latitude_deg, table.longitude_deg, None
    elif latitude_deg is None or longitude_deg is None:
        raise SunpathError(
            "it does not say where it is for. Give the site a latitude and a longitude.", table.file
        )
    else:
        assumed.append("it names no place, so the site's was assumed.")
    zone_h = table.stamp_zone_h
    if zone_h is None or (table.is_series and not table.is_firm and table.zone_offsets_min is None):
        zone = zone or zone_at(latitude_deg, longitude_deg)
        if zone_h is None:
            zone_h = standard_offset(zone, date(YEAR, 1, 15)).total_seconds() / 3600
            assumed.append(
                f"it names no time zone, so UTC{zone_h:+g} was assumed, and checked against the sun."
            )
    with _faults_in(table.file):
        year = Year(table, latitude_deg, zone)
        (level, beam, diffuse, level_beam), warnings = year.columns()
    if table.is_series and _is_level_beam(level, beam, diffuse):
        beam = None
        assumed.append("its beam adds up as light on the level, not as DNI, and was read so.")
    if level_beam is not None and diffuse is not None and level is None:
        level = level_beam + diffuse
    elif level_beam is not None and level is not None and diffuse is None:
        diffuse = np.maximum(level - level_beam, 0)
    if level is None and (beam is None or diffuse is None):
        raise SunpathError("it has no sunlight in it. It needs GHI, or DNI and DHI.", table.file)
    # Minutes from the stamps' zone to local mean time. The sun crosses a degree of longitude in 4 minutes.
    to_mean_time = (longitude_deg * 4 - zone_h * 60 + 720) % MINUTES_A_DAY - 720
    weather = Weather(
        name=table.name,
        format=table.format,
        latitude_deg=latitude_deg,
        longitude_deg=longitude_deg,
        elevation_m=table.elevation_m,
        utc_offset_h=table.utc_offset_h,
        first_minute=year.first_middle - year.step / 2 + to_mean_time,
        global_w_m2=np.full(year.size, np.nan) if level is None else level,
        beam_w_m2=beam,
        diffuse_w_m2=diffuse,
        includes_terrain=table.includes_terrain,
        notes=warnings,
        corrections=(*assumed, *year.corrections),
        is_checked=True,
    )
    if table.may_be_solar_time:
        by_sundial = replace(weather, first_minute=weather.first_minute - to_mean_time, is_solar_time=True)
        if twilight_misfit(by_sundial.readings) < twilight_misfit(weather.readings):
            note = "its light shows that its hours are solar time, so they were read so."
            weather = replace(by_sundial, corrections=(*weather.corrections, note))
    if year.year_count > 1 and beam is None and diffuse is None:
        years = year.each_year(GLOBAL)
        years[0] = np.where(np.isnan(years).all(axis=0), weather.global_w_m2, years[0])
        weather = replace(weather, each_year_w_m2=years)
    offset_h = table.utc_offset_h or zone_h
    timing = timing_of_year(weather.readings, Clock(table.is_firm, 60 * offset_h, shift_min), table.name)
    weather = replace(
        weather,
        shift_min=timing.shift_min,
        beam_w_m2=None if timing.beam_is_off else beam,
        corrections=(*weather.corrections, *timing.corrections),
    )
    brightest = _brightest_w_m2(year, weather) if year.year_count > 1 else None
    warnings += _held_against_nature(weather, table, brightest)
    return replace(weather, notes=(*warnings, *timing.warnings))


def _is_level_beam(level: Floats | None, beam: Floats | None, diffuse: Floats | None) -> bool:
    """Whether the beam is GHI less DHI, and so was measured on the level and not facing the sun."""
    if level is None or beam is None or diffuse is None:
        return False
    return np.abs(level - diffuse - beam).sum() < 0.05 * beam.sum()


def _brightest_w_m2(year: Year, weather: Weather) -> Floats:
    """The most light on the level that each step had in any year, since averaging hides the clearest
    hours.
    """
    level = year.each_year(GLOBAL)
    if np.isnan(level).all():
        rise = np.maximum(RowSun(weather.latitude_deg, weather.readings.minutes).rise(0), 0)
        level_beam = np.fmax(year.each_year(NORMAL_BEAM) * rise, year.each_year(LEVEL_BEAM))
        level = level_beam + year.each_year(DIFFUSE)
    return np.fmax.reduce(level)


def _held_against_nature(weather: Weather, table: Table, brightest_w_m2: Floats | None) -> tuple[str, ...]:
    """Refuse light that is impossible, and give a warning for what is unlikely."""
    warnings = []
    # The user's word, or a fixed format's definition, outweighs a guess from the strength of the light.
    is_unit_settled = table.is_unit_typed or table.is_firm
    for finding in findings(weather.readings, brightest_w_m2):
        text = finding.text
        if finding.likely_unit and not table.is_unit_typed:
            text += f" If so, write weather: {{file: {table.name}, unit: {finding.likely_unit}}}."
        elif "sun is down" in text and weather.shift_min:
            text = Message(text, " Check ", KeyName("shift_minutes"), " too.")
        if finding.is_impossible and not (finding.likely_unit and is_unit_settled):
            raise SunpathError(text, table.file)
        warnings.append(text)
    return tuple(warnings)
