"""From a site file, options or both to a :class:`Site`."""

import os
from datetime import tzinfo
from functools import cached_property
from pathlib import Path

import numpy as np

from ...choices import BEARINGS
from ...errors import SunpathError
from ...geometry.distance import distance_km
from ...light.collector import Collector, equator_azimuth_deg
from ...obstruction.obstruction import Obstruction
from ...obstruction.shape import Position
from ...site import Accuracy, Area, Point, ReportDetails, Site, inside_solid_message
from .. import dates, limits, values
from ..bearings import Bearings
from ..files import PathLike, read_text
from ..horizon.profile import HorizonFile, HorizonOptions
from ..weather.table import Table
from . import keys
from .obstructions import names_a_file, open_horizon_file, read_obstructions, read_typed_horizon
from .setting import (
    DeclinationSource,
    Overrides,
    WeatherSource,
    read_albedo,
    read_collector,
    read_place,
    read_sky,
)
from .shapes import read_polygon
from .survey import Fields, Survey, bounded, one_of, require
from .tree import Node, parse_tree

_SAME_SKYLINE_KM = 10
_DATA_SUFFIXES = (".csv", ".hor", ".hrz", ".epw", ".tm2")
_UNITS = {"m": "m", "metres": "m", "meters": "m", "ft": "ft", "feet": "ft"}


def load_site(
    path: PathLike | None = None,
    *,
    latitude_deg: float | None = None,
    longitude_deg: float | None = None,
    elevation_m: float | None = None,
    timezone: tzinfo | str | float | None = None,
    tilt_deg: float | None = None,
    azimuth_deg: float | None = None,
    mount: str | None = None,
    albedo: float | None = None,
    sky: str | None = None,
    weather: PathLike | None = None,
    air_mass: str | None = None,
    textbook: bool = False,
) -> Site:
    """Read a YAML site file, with the horizon and weather files that it names.

    Each keyword overrides the file, or stands in for it: ``load_site(latitude_deg=40)`` is an open field.
    ``azimuth_deg`` is always from true north, and ``timezone`` is written as in a site file. ``textbook``
    swaps the precise sun for the textbook's formulas. Doubts are kept in the site's ``warnings``.

    Raises:
        SunpathError: With the file, the line, the cause and the cure.
    """
    overrides = Overrides(
        latitude_deg,
        longitude_deg,
        elevation_m,
        timezone,
        tilt_deg,
        azimuth_deg,
        mount,
        albedo,
        sky,
        weather,
        air_mass,
    )
    if path is None:
        return _Reader(Survey(Path(), []), None, overrides).site("", textbook)
    text = read_text(path, "site file", limits.SITE_BYTES)
    if Path(path).suffix.lower() in _DATA_SUFFIXES:
        name = Path(path).name
        raise SunpathError(
            f"this is not a YAML site file. Make one, with the line horizon: {name} or weather: {name}.",
            os.fspath(path),
        )
    survey = Survey(Path(path).parent, text.split("\n"), files=[Path(path)])
    return _Reader(survey, parse_tree(text, os.fspath(path)), overrides).site(Path(path).stem, textbook)


def read_coordinates(
    path: PathLike, latitude_deg: float | None, longitude_deg: float | None
) -> tuple[float, float]:
    """Those given, else the site file's. The rest is not read, as the files it names may not exist yet."""
    root = parse_tree(read_text(path, "site file", limits.SITE_BYTES), os.fspath(path))
    fields = root.fields(keys.SITE, "a site file")
    if latitude_deg is None:
        latitude_deg = require(root, fields, "latitude", "the site", "40.0").read(values.latitude)
    if longitude_deg is None:
        longitude_deg = require(root, fields, "longitude", "the site", "-105.0").read(values.longitude)
    return latitude_deg, longitude_deg


class _Reader:
    def __init__(self, survey: Survey, root: Node | None, overrides: Overrides) -> None:
        self._survey, self._root, self._overrides = survey, root, overrides
        self._fields: Fields = root.fields(keys.SITE, "a site file") if root else {}
        self._horizon_files: dict[Node, tuple[HorizonFile, HorizonOptions]] = {}

    def site(self, default_name: str, textbook: bool) -> Site:
        survey, fields, overrides = self._survey, self._fields, self._overrides
        if "format" in fields:
            fields["format"].read(bounded(values.number, 1, 1, "A later format needs a later sunpath-plot."))
        if "units" in fields:
            survey.units = _UNITS[fields["units"].read(one_of(tuple(_UNITS)))]
        sky = read_sky(survey, fields, overrides)
        sources: list[Table | HorizonFile] = [sky.table] if isinstance(sky, WeatherSource) else []
        if "horizon" in fields and names_a_file(fields["horizon"]):
            # A survey's own position is nearer the mark than a weather station's.
            sources.insert(0, self._horizon_file(fields["horizon"])[0])
        place = read_place(survey, self._root, fields, overrides, sources)
        surveyed = fields["surveyed"].read(dates.day) if "surveyed" in fields else None
        declination = DeclinationSource(survey, fields, place, surveyed, fields.get("bearings", self._root))
        survey.latitude_deg, survey.longitude_deg = place.latitude_deg, place.longitude_deg
        survey.bearings = Bearings(
            fields["bearings"].read(one_of(BEARINGS)) if "bearings" in fields else "true", declination
        )
        if survey.bearings.name == "magnetic":
            declination()

        height = survey.length(fields["survey_height"], lowest=0) if "survey_height" in fields else 0.0
        origin = (0.0, 0.0, height)
        collector = read_collector(survey, fields.get("collector"), Collector(), overrides)
        obstructions = read_obstructions(survey, fields.get("obstructions"), origin)
        points = self._points(origin, collector)
        skylines = self._skylines(fields.get("horizon"))
        if list(skylines) in ([], [""]):
            obstructions += skylines.values()
        else:
            points |= {
                Point(name, origin, (skyline,)): fields["horizon"] for name, skyline in skylines.items()
            }
        name = survey.words(fields["name"]) if "name" in fields else default_name
        area, accuracy, report = self._area(height), self._accuracy(), self._report
        declination.warn_if_unused()
        turn = (overrides.azimuth_deg or 0) - equator_azimuth_deg(place.latitude_deg)
        if textbook and overrides.azimuth_deg is not None and 90 < turn % 360 < 270:
            survey.warnings.append(
                "The azimuth given is from north, even with the textbook's sun. From south, write S20E."
            )
        site = Site(
            latitude_deg=place.latitude_deg,
            longitude_deg=place.longitude_deg,
            elevation_m=place.elevation_m,
            timezone=place.timezone,
            name=name,
            collector=collector,
            albedo=read_albedo(fields.get("albedo"), overrides.albedo),
            sky=sky.at(place, survey) if isinstance(sky, WeatherSource) else sky,
            textbook=textbook,
            obstructions=tuple(obstructions),
            points=tuple(points),
            area=area,
            survey_height_m=height,
            accuracy=accuracy,
            bearings=survey.bearings.name,
            declination=declination.used,
            surveyed=surveyed,
            units=survey.units,
            report=report,
            files=tuple(survey.files),
            notes=tuple(dict.fromkeys(survey.notes)),
            warnings=tuple(dict.fromkeys(survey.warnings)),
        )
        self._check_points(site, points)
        return site

    def _check_points(self, site: Site, nodes: dict[Point, Node]) -> None:
        if len(site.all_obstructions) > limits.OBSTRUCTIONS + limits.POINTS + 1:
            raise self._fields["points"].error(
                f"a site may have at most {limits.OBSTRUCTIONS:,} obstructions in all."
            )
        names = set()
        for point in site.points:
            if point.name.casefold() in names:
                raise nodes[point].error(f"two points are called {point.name}. Give each its own name.")
            names.add(point.name.casefold())
            if solid := site.solid_around(point):
                raise nodes[point].error(inside_solid_message(point, solid))
        # A site that is only to be mapped may have its origin anywhere.
        if not site.points and not site.area and (solid := site.solid_around(site.point())):
            blamed = self._fields["obstructions"].children[site.obstructions.index(solid)]
            raise blamed.error(inside_solid_message(site.point(), solid))

    def _horizon_file(self, node: Node) -> tuple[HorizonFile, HorizonOptions]:
        if node not in self._horizon_files:
            self._horizon_files[node] = open_horizon_file(self._survey, node)
        return self._horizon_files[node]

    def _skylines(self, node: Node | None) -> dict[str, Obstruction]:
        """A horizon under the name "", or several under the names of the points that they become."""
        survey = self._survey
        if node is None:
            return {}
        if not names_a_file(node):
            return {"": read_typed_horizon(survey, node)} if node.children else {}
        file, options = self._horizon_file(node)
        found = file.interpret(options, survey.latitude_deg, survey.bearings.declination_deg)
        if file.latitude_deg is not None and file.longitude_deg is not None:
            away_km = distance_km(
                file.latitude_deg, file.longitude_deg, survey.latitude_deg, survey.longitude_deg
            )
            if away_km > _SAME_SKYLINE_KM:
                survey.warnings.append(
                    node.warning(
                        f"{file.name} is for a place {away_km:,.0f} km from the site. Is it the right file?"
                    )
                )
        has_thresholds = (self._report.min_tsrf_percent, self._report.min_solar_access_percent) != (
            None,
            None,
        )
        if has_thresholds and file.skyline_count > 1 and options.skyline is None:
            raise node.error(
                f"the report's thresholds are judged at the worst point, and {file.name} has "
                f"{file.skyline_count} skylines. Write horizon: {{file: {file.name}, skyline: each}}."
            )
        survey.notes.append(found.description)
        survey.warnings += found.warnings
        return found.skylines

    def _points(self, origin_m: Position, site_collector: Collector) -> dict[Point, Node]:
        survey, points = self._survey, {}
        example = "lines that each begin with a dash: - {name: SE corner, position: [3, -2, 0]}"
        for number, node in enumerate(
            self._fields["points"].items(example) if "points" in self._fields else [], 1
        ):
            fields = node.fields(keys.POINT, "a point")
            position = origin_m
            if "position" in fields:
                x, y, z, *_ = (*survey.coordinates(fields["position"], (2, 3), "position"), origin_m[2])
                position = (x, y, z)
            skylines = self._skylines(fields.get("horizon"))
            if list(skylines) not in ([], [""]):
                raise fields["horizon"].error(
                    "skyline: each makes points of its own, so it belongs in the site's horizon."
                )
            name = survey.words(fields["name"]) if "name" in fields else f"Point {number}"
            own = (*read_obstructions(survey, fields.get("obstructions"), position), *skylines.values())
            collector = (
                read_collector(survey, fields["collector"], site_collector, self._overrides)
                if "collector" in fields
                else None
            )
            point = Point(name, position, own, collector)
            if point in points:
                raise node.error(f"two points are called {name}. Give each its own name.")
            points[point] = node
        return points

    def _area(self, survey_height_m: float) -> Area | None:
        if (node := self._fields.get("area")) is None:
            return None
        fields = node.fields(keys.AREA)
        listed = require(node, fields, "corners", "area", "[[-4, -3, 0], [4, -3, 0], [4, 3, 0], [-4, 3, 0]]")
        corners = read_polygon(self._survey, listed, (2, 3), survey_height_m)
        longest = float(np.ptp(corners[:, :2], axis=0).max())
        spacing = (
            self._survey.size(fields["spacing"]) if "spacing" in fields else float(f"{longest / 60:.1g}")
        )
        area = Area(tuple((x, y, z) for x, y, z in corners.tolist()), spacing)
        if np.abs(area.heights_m(corners[:, 0], corners[:, 1]) - corners[:, 2]).max() > max(
            0.05, longest / 200
        ):
            raise listed.error(
                "the corners of area are not in one plane. Check their heights, or map each slope apart."
            )
        return area

    def _accuracy(self) -> Accuracy:
        fields = self._fields["accuracy"].fields(keys.ACCURACY) if "accuracy" in self._fields else {}
        return Accuracy(
            **{f"{key}_deg": node.read(bounded(values.angle, 0, 30)) for key, node in fields.items()}
        )

    @cached_property
    def _report(self) -> ReportDetails:
        fields = self._fields["report"].fields(keys.REPORT) if "report" in self._fields else {}

        def words(key: str) -> str | None:
            return self._survey.words(fields[key], multiline=key == "notes") if key in fields else None

        def least(key: str) -> float | None:
            if key not in fields:
                return None
            value = fields[key].read(bounded(values.percentage, 0, 100))
            if 0 < value < 1:
                raise fields[key].error(
                    f"{key} is a percentage. For {value * 100:g} %, write {value * 100:g}."
                )
            return value

        return ReportDetails(
            prepared_by=words("prepared_by"),
            prepared_for=words("prepared_for"),
            address=words("address"),
            dated=fields["date"].read(dates.day) if "date" in fields else None,
            logo=self._survey.path(fields["logo"]) if "logo" in fields else None,
            notes=words("notes"),
            min_tsrf_percent=least("min_tsrf"),
            min_solar_access_percent=least("min_solar_access"),
        )
