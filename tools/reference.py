"""Write docs/reference.md from the docstrings of the package's public names."""

import dataclasses
import inspect
import re
import textwrap
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

import sunpath_plot

PAGE = Path(__file__).parent.parent / "docs" / "reference.md"
INTRODUCTION = """# Reference

This page lists what a program may rely on: the public names of `sunpath_plot`, and the results that they
give. `make generated` writes it from their docstrings, so change those and not this page.
[The library](library.md) shows how the names go together. The examples assume
`from sunpath_plot import *`, with numpy as `np` and pandas as `pd`.
"""
# Each group has a title, and the parts of the package whose names belong in it.
GROUPS = {
    "Describing a site": ("sitefile", "site", "light", "obstruction"),
    "Getting answers": ("assessment", "electrical", "jobs"),
    "Pictures, reports and JSON": ("render", "report", "results"),
    "Errors and warnings": ("base",),
}
# These methods and properties are meant for users. A class's other members are the package's own.
MEMBERS = {
    "Area": "size_m2 tilt_deg",
    "Assessment": "points areas averaged worst_point years period point only ranked_obstructions "
    "ranked_by_light",
    "Collector": "angles_deg",
    "MeteredLoad": "kwh_a_year",
    "Obstruction": "grown lowered",
    "Panels": "rating_w",
    "Site": "purpose proposal standing grown with_rules point only only_area assessed_points position_of "
    "all_obstructions collector_at collector_on",
    "Study": "changed at year months obstructions best_shaded warnings",
    "Tariff": "value",
    "SunPathChart": "draw_band draw_energy draw_cells draw_obstructions draw_months draw_hours "
    "draw_day draw_sun",
}
# These are what the functions give, by their modules, each with the fields and members that its docstring's
# attributes leave out and that are meant for users.
RESULTS = {
    "results.answer": {"Answer": "", "Figure": "", "Verdict": ""},
    "assessment.results": {
        "Figures": "",
        "YearFigures": "",
        "MonthFigures": "yield_kwh yield_lost_kwh snow_lost_kwh",
        "AreaResult": "ranked_obstructions ranked_by_light",
        "ObstructionResult": "name",
        "Trim": "lowered_percent beam_regained_kwh_m2 light_regained_kwh_m2 yield_regained_kwh "
        "value_regained value_regained_range yield_regained_percent",
        "Period": "",
        "Shorthand": "",
        "Day": "",
        "Spell": "start end by",
        "Orientation": "tilt_deg azimuth_deg total_kwh_m2",
        "StringResult": "count kwp wiring area yield_kwh yield_with light_lost_percent tsrf_percent",
        "PanelResult": "position_m corners_m solar_access_percent yield_kwh yield_percent",
        "ByWiring": "string per_panel",
        "RuleResult": "name subject value unit required met before ratio",
        "WeakReading": "obstruction reading effect_percent",
    },
    "assessment.areas.area_map": {
        "AreaMap": "site areas metric months warnings cells best",
        "Cell": "position_m beam_lost_percent solar_access_percent sun_hours_a_day light_kwh_m2 area",
    },
    "assessment.areas.shadows": {"Shadows": "site time moments against warnings"},
    "assessment.areas.shadow_plan": {"Moment": "date time azimuth_deg altitude_deg"},
    "assessment.around.find_roofs": {
        "Roofs": "site faces warnings",
        "RoofFace": "name area_m2 tilt_deg azimuth_deg latitude_deg longitude_deg shaded_total_kwh_m2",
    },
    "assessment.measured.comparison": {
        "Comparison": "agreement_percent always_sun_percent positions shift_minutes best_turn_deg "
        "shade_only_in_log shade_only_in_site warnings"
    },
    "assessment.tables.insolation": {
        "Insolation": "site point date time own columns noon_tilts working warnings",
        "Column": "collector unshaded shaded",
    },
    "assessment.tables.sun_tables": {
        "SunPosition": "solar_time clock_time azimuth_deg altitude_deg geometric_altitude_deg "
        "declination_deg hour_angle_deg equation_of_time_min air_mass shadow_length in_sun shaded_by "
        "incidence_deg",
        "SunDay": "date sunrise solar_noon sunset day_length_h sunrise_azimuth_deg noon_altitude_deg "
        "sunset_azimuth_deg twilights skyline on_collector",
    },
    "jobs.convert": {"Converted": "text notes warnings"},
    "jobs.photo": {"MaskedPhoto": "mask check lines sun_pixel notes warnings"},
    "render.page": {"Chart": "save to_bytes warnings"},
    "report.report": {"Written": ""},
}
_LISTS = ("Args", "Attributes", "Raises", "Warns")
_STARS = {"VAR_POSITIONAL": "*", "VAR_KEYWORD": "**"}
_TITLES = {"Args": "Arguments"}


def plain(text: str) -> str:
    """Some of a docstring as one line of Markdown."""
    return " ".join(re.sub(r":\w+:`", "`", text).replace("``", "`").split())


def section(title: str, body: str) -> str:
    if title == "Example":
        return f"```pycon\n{body}\n```"
    if title not in _LISTS:
        return f"**{title}:** {plain(body)}"
    items = (item.partition(": ") for item in re.split(r"\n(?=\S)", body))
    listed = "\n".join(f"- `{name}`: {plain(words)}" for name, _, words in items)
    return f"**{_TITLES.get(title, title)}**\n\n{listed}"


def described(public: Any) -> list[str]:
    """The paragraphs of a docstring in Google's style."""
    opening, *rest = re.split(r"(?m)^([A-Z][a-z]+):\n", inspect.getdoc(public) or "")
    sections = zip(rest[::2], rest[1::2], strict=True)
    return [
        *map(plain, opening.strip().split("\n\n")),
        *(section(title, textwrap.dedent(body).strip("\n")) for title, body in sections),
    ]


def call(name: str, function: Any) -> str:
    """How to call it, with the defaults that are plain values. Others are shown as an ellipsis."""
    parts = []
    for one in inspect.signature(function).parameters.values():
        if one.name in ("self", "cls") or one.name.startswith("_"):
            continue
        if one.kind is one.KEYWORD_ONLY and "*" not in parts:
            parts.append("*")
        is_plain = isinstance(one.default, str | int | float | tuple | None) and len(repr(one.default)) < 20
        default = "" if one.default is one.empty else f"={repr(one.default) if is_plain else '...'}"
        parts.append(_STARS.get(one.kind.name, "") + one.name + default)
    return f"{name}({', '.join(parts)})"


def members(public: type, chosen: str, text: str) -> list[str]:
    """The chosen fields that ``text`` leaves out, and a line for each chosen method or property."""
    known = {one.name for one in dataclasses.fields(public)} if dataclasses.is_dataclass(public) else set()
    fields, lines = [], []
    for name in chosen.split():
        if f"- `{name}`:" in text:
            continue
        if name in known:
            fields.append(f"`{name}`")
            continue
        member = inspect.getattr_static(public, name)
        summary = plain(inspect.cleandoc(member.__doc__ or "").split("\n\n")[0])
        if summary:
            lines.append(f"- `{call(name, member) if inspect.isfunction(member) else name}`: {summary}")
        else:
            fields.append(f"`{name}`")
    found = [f"**Fields:** {', '.join(fields)}"] if fields else []
    return found + (["**Members**\n\n" + "\n".join(lines)] if lines else [])


def entry(name: str, public: Any, chosen: str, is_called: bool) -> list[str]:
    parts = [f"### {name}"]
    if is_called:
        parts.append(f"```text\n{textwrap.fill(call(name, public), 110, subsequent_indent='    ')}\n```")
    # A Chart's arguments and attributes are for whoever writes a new kind of chart.
    parts += described(public)[: 1 if name == "Chart" else None]
    return parts + members(public, chosen, "\n".join(parts))


def page_text() -> str:
    publics = {
        name: getattr(sunpath_plot, name) for name in sorted(vars(sunpath_plot)["__all__"], key=str.lower)
    }
    groups = {
        title: {
            name: entry(name, public, MEMBERS.get(name, ""), name not in ("Assessment", "SunpathWarning"))
            for name, public in publics.items()
            if public.__module__.split(".")[1] in parts
        }
        for title, parts in GROUPS.items()
    }
    groups["Results"] = {
        name: entry(name, resolve_name(f"sunpath_plot.{module}:{name}"), chosen, is_called=False)
        for module, names in RESULTS.items()
        for name, chosen in names.items()
    }
    contents, entries = [], []
    for title, group in groups.items():
        contents.append(f"- **{title}:** " + ", ".join(f"[{name}](#{name.lower()})" for name in group))
        entries += [f"## {title}", *(part for parts in group.values() for part in parts)]
    return "\n\n".join([INTRODUCTION.strip(), "\n".join(contents), *entries]) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page_text(), encoding="utf-8", newline="\n")
