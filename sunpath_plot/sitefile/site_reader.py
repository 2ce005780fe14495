"""Reading the keys of a site file into a :class:`Site`, each after those that it depends on."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np

from ..base.errors import Advice, KeyName
from ..formats import limits, values
from ..formats.bearings import Bearings
from ..geometry.sun import Sun
from ..geometry.zones import zone_at
from ..light.clear_sky import ClearSky
from ..light.collector import Collector, equator_azimuth_deg
from ..light.sky import Sky
from ..obstruction.obstruction import Obstruction
from ..site import Area, Panels, Planned, Site
from ..site.details import ReportDetails
from ..site.point import Point, inside_solid_message
from .areas import AREA_KEYS, AreaReader, check_room, keeps_the_survey_point, read_panels
from .keys import SITE
from .obstructions import names_a_file, read_obstructions, standing_and_new
from .overrides import Overrides
from .place import Place, PlaceSource, given_place, read_place
from .points import PhotoReader, PointReader
from .rules import read_rules
from .setting import DeclinationSource, read_collector
from .skies import WeatherSource, chosen_model, modelled_sky, read_weather
from .skylines import SkylineReader
from .survey import Fields, Survey
from .system import read_system, with_system
from .tree import Node
from .underlay import read_underlay

if TYPE_CHECKING:
    from .land import Land
    from .surroundings import SurroundingsReader


def photo_nodes(root: Node) -> list[Node]:
    """The site's ``photos``, then each point's."""
    points = root.child("points")
    owners = [root, *(points.children if points and points.is_list else [])]
    return [node for owner in owners if (node := owner.child("photos"))]


def _read_photos(survey: Survey, node: Node) -> list[Obstruction]:
    from .photos import read_photos

    bearings = survey.bearings.name, survey.bearings.compass_error_deg
    return survey.remembered(
        partial(read_photos, survey, node), "photos", node, survey.sun, bearings, survey.sources.mending
    )


class SiteReader:
    """``photo_reader`` gives the obstructions under a ``photos`` key, in place of the usual reader."""

    def __init__(
        self, survey: Survey, root: Node | None, overrides: Overrides, photo_reader: PhotoReader | None = None
    ) -> None:
        self._read_photos = photo_reader or _read_photos
        self._survey, self._root, self._overrides = survey, root, overrides
        self._fields: Fields = SITE.fields(root, survey.mistakes)
        self._obstruction_nodes: dict[Obstruction, Node] = {}
        self._is_roughly_placed = False

    def site(self, default_name: str) -> Site:
        """The site. Each step needs what the steps before it have settled.

        Raises:
            SunpathError: With every mistake that was found, up to the limit.
        """
        survey, fields, overrides = self._survey, self._fields, self._overrides
        SITE.read(survey, fields, "format")
        survey.units = SITE.attempt(survey, fields, "units", "m")
        # These are the fields of the site that the table of keys fills with no more help.
        self._plain: dict[str, Any] = {"name": default_name, "survey_height_m": 0.0}
        self._plain |= SITE.filled(survey, fields)
        if overrides.albedo is not None:
            self._plain["albedo"] = (values.within(overrides.albedo, 0, 1, "albedo"),) * 12
        self._skylines = SkylineReader(survey, self._plain.get("report", ReportDetails()))
        place, sky = self._place_and_sky()
        self._plain["name"] = self._plain["name"] or place.town
        declination = self._settle_directions(place)
        land = self._land()
        node, usual = fields.get("collector"), Collector()
        collector = survey.attempt(
            lambda: read_collector(survey, node, usual, overrides, "panels" in fields), usual
        )
        obstructions, points = self._obstructions_and_points(collector)
        areas, panels = self._areas_and_panels(obstructions, collector)
        area_names = [area.name for area in areas]
        rules = survey.attempt(lambda: read_rules(survey, fields.get("rules"), area_names), ())
        if land:
            from .land import land_obstructions

            obstructions += land_obstructions(land, list(areas), survey.plan_heading_deg)
        system = read_system(survey, fields, overrides, place)
        if "underlay" in fields:
            survey.attempt(lambda: read_underlay(survey, fields["underlay"]), None)
        survey.stop_if_mistaken()
        declination.warn_if_unused()
        if overrides.textbook and overrides.azimuth_deg is not None:
            self._warn_if_from_south(overrides.azimuth_deg)
        standing, new = standing_and_new(obstructions)
        # The faces of a building that is only proposed are not there yet, and nor are their panels.
        later = {area.name for area in areas if area.roof in {one.name for one in new}}
        site = Site(
            latitude_deg=place.latitude_deg,
            longitude_deg=place.longitude_deg,
            elevation_m=place.elevation_m,
            timezone=place.timezone,
            collector=collector,
            sky=sky,
            textbook=overrides.textbook,
            obstructions=standing,
            points=tuple(points),
            bearings=survey.bearings.name,
            declination=declination.used,
            units=survey.units,
            plan_heading_deg=survey.plan_heading_deg,
            rules=rules,
            place=place.town,
            surroundings=land.surroundings if land else None,
            areas=tuple(area for area in areas if area.name not in later),
            panels=tuple(one for one, _ in panels if one.area not in later),
            planned=Planned(
                new,
                tuple(area for area in areas if area.name in later),
                tuple(one for one, _ in panels if one.area in later),
            ),
            files=tuple(dict.fromkeys(survey.files)),
            notes=tuple(dict.fromkeys(survey.notes)),
            warnings=tuple(dict.fromkeys(survey.warnings)),
            **self._plain,
        )
        self._check_points(site, dict(zip(site.points, points.values(), strict=True)))
        check_room(site, areas, panels)
        site = with_system(site, system, fields, overrides)
        if keeps_the_survey_point(fields) and not (site.points or site.solid_around(site.survey_point)):
            return replace(site, points=(site.survey_point,))
        return site

    @cached_property
    def _surroundings(self) -> "SurroundingsReader | None":
        if "surroundings" not in self._fields:
            if "grid_position" in self._fields:
                raise self._fields["grid_position"].error(
                    KeyName("grid_position"), " is in the system of the surroundings. Name their files."
                )
            return None
        from .surroundings import SurroundingsReader

        return SurroundingsReader(self._survey, self._fields["surroundings"])

    def _exact_place(self) -> Overrides:
        """The options, with the place of any ``grid_position``. Surroundings need a place that is exact."""
        survey, fields, overrides = self._survey, self._fields, self._overrides
        if self._surroundings is None:
            return overrides
        if node := fields.get("grid_position"):
            if {"latitude", "longitude", "location"} & set(fields):
                raise node.error(
                    "give ", KeyName("grid_position"), " or a latitude and a longitude, but not both."
                )
            latitude, longitude = self._surroundings.place_of(node)
            if overrides.latitude_deg is None and overrides.longitude_deg is None:
                return replace(overrides, latitude_deg=latitude, longitude_deg=longitude)
        north, east, town = given_place(Survey(survey.folder, survey.lines), fields, overrides)
        is_a_towns_centre = town and (north == town.latitude_deg or east == town.longitude_deg)
        if north is None or east is None or is_a_towns_centre:
            raise fields["surroundings"].error(
                "surroundings need the site's own latitude and longitude, to five decimals, ",
                Advice("or its grid_position", instead="under Settings"),
                ". A town's centre will not do.",
            )
        self._is_roughly_placed = round(north, 3) == north and round(east, 3) == east
        return overrides

    def _land(self) -> "Land | None":
        """Read the surroundings, on which drawn obstructions, points and areas then stand."""
        survey = self._survey
        if self._surroundings is None or survey.mistakes:
            return None
        from .surroundings import settled_land

        height_m = self._plain["survey_height_m"]
        land = settled_land(survey, self._surroundings, self._fields, height_m)
        if not {"points", *AREA_KEYS} & set(self._fields):
            self._plain["survey_height_m"] += max(
                float(survey.surface_m(np.zeros((2, 1)), height_m)[0].round(2)), 0
            )
        if self._is_roughly_placed and land.surroundings.relief.cell_m < 3:
            survey.warnings.append(
                "The latitude and the longitude have only three decimals, which may be 70 m from the spot. "
                "Give five."
            )
        return land

    def _areas_and_panels(
        self, obstructions: list[Obstruction], collector: Collector
    ) -> tuple[dict[Area, Node], list[tuple[Panels, Node]]]:
        survey, fields = self._survey, self._fields
        # After a mistake, a building or an area may be missing only because of it.
        if survey.mistakes:
            return {}, []
        reader = AreaReader(survey, obstructions, self._plain["survey_height_m"], collector, self._overrides)
        areas = survey.attempt(lambda: reader.read(fields), {})
        survey.areas = list(areas)
        if survey.mistakes:
            return {}, []
        ratio = collector.performance_ratio
        panels = survey.attempt(lambda: read_panels(survey, fields.get("panels"), list(areas), ratio), [])
        return areas, panels

    def _place_and_sky(self) -> tuple[Place, Sky]:
        """These are read together, since a weather file may give the place, or may need it."""
        survey, fields, overrides = self._survey, self._fields, self._exact_place()
        model = survey.attempt(lambda: chosen_model(survey, fields, overrides), None)
        weather = survey.attempt(lambda: read_weather(survey, fields, overrides), None)
        place = read_place(survey, self._root, fields, overrides, self._place_sources(weather))
        if survey.mistakes:
            return place, ClearSky()
        read: Callable[[], Sky]
        if weather:
            read = partial(survey.remembered, partial(weather.at, place, survey), weather, place)
        else:
            read = partial(modelled_sky, survey, fields, overrides, model, place)
        sky = survey.attempt(read, ClearSky())
        if overrides.air_mass and sky.textbook_coefficients(1, place.latitude_deg) is None:
            survey.warnings.append(
                "The choice of air mass applies to the ASHRAE skies only, and is not used."
            )
        return place, sky

    def _settle_directions(self, place: Place) -> DeclinationSource:
        """Tell the survey where it is and how its bearings are counted, which all later angles depend on."""
        survey, fields = self._survey, self._fields
        survey.latitude_deg, survey.longitude_deg = place.latitude_deg, place.longitude_deg
        # Looking a zone up is slow, and only a photo's time needs it this early.
        may_have_photos = self._photo_nodes or survey.sources.allows_unfinished_sites
        zone = place.timezone
        if zone is None and place.longitude_deg is not None and may_have_photos:
            zone = zone_at(place.latitude_deg, place.longitude_deg)
        survey.sun = Sun(place.latitude_deg, place.longitude_deg, place.elevation_m, zone)
        blame = fields.get("bearings", self._root)
        declination = DeclinationSource(survey, fields, place, self._plain.get("surveyed"), blame)
        survey.bearings = Bearings(SITE.attempt(survey, fields, "bearings", "true"), declination)
        if survey.bearings.name == "magnetic":
            # It is worked out now, so that a result states it even if no bearing is typed.
            declination()
        survey.plan_heading_deg = SITE.attempt(survey, fields, "plan_heading", 0.0)
        return declination

    def _obstructions_and_points(self, collector: Collector) -> tuple[list[Obstruction], dict[Point, Node]]:
        """The site's own obstructions, and its points with where each was typed."""
        survey, fields, height_m = self._survey, self._fields, self._plain["survey_height_m"]
        origin_m = (0.0, 0.0, height_m)
        self._obstruction_nodes = read_obstructions(survey, fields.get("obstructions"), origin_m)
        obstructions = list(self._obstruction_nodes)
        reader = PointReader(survey, obstructions, self._overrides, self._skylines, self._read_photos)
        points = survey.attempt(lambda: reader.read(fields.get("points"), origin_m, collector), {})
        skylines = survey.attempt(lambda: self._skylines.read(fields.get("horizon"), height_m), {})
        for name, skyline in skylines.items():
            if name:
                points[Point(name, origin_m, (skyline,))] = fields["horizon"]
            else:
                obstructions.append(skyline)
        if "photos" in fields:
            obstructions += survey.attempt(lambda: self._read_photos(survey, fields["photos"]), [])
        return obstructions, points

    def _warn_if_from_south(self, azimuth_deg: float) -> None:
        """A student may type the textbook's azimuth, which is from south, and so face away from the sun."""
        turn = azimuth_deg - equator_azimuth_deg(self._survey.latitude_deg)
        if 90 < turn % 360 < 270:
            self._survey.warnings.append(
                "The azimuth given is from north, even with the textbook's sun. From south, write S20E."
            )

    def _place_sources(self, weather: WeatherSource | None) -> list[PlaceSource]:
        """A survey's own position is nearer the mark than a weather station's."""
        found: list[PlaceSource] = []
        node = self._fields.get("horizon")
        read = node and names_a_file(node) and self._survey.attempt(partial(self._skylines.file, node), None)
        if read:
            found.append(read[0])
        if self._photo_nodes and "longitude" not in self._fields:
            from .photos import photo_places

            for photos in self._photo_nodes:
                found += self._survey.attempt(partial(photo_places, self._survey, photos), [])
        if weather:
            found.append(weather.table)
        return found

    @cached_property
    def _photo_nodes(self) -> list[Node]:
        return photo_nodes(self._root) if self._root else []

    def _check_points(self, site: Site, nodes: dict[Point, Node]) -> None:
        if len(site.all_obstructions) > limits.OBSTRUCTIONS + limits.POINTS + 1:
            raise (self._fields.get("points") or self._fields["obstructions"]).error(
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
        may_be_indoors = site.points or site.areas or self._survey.sources.allows_unfinished_sites
        if not may_be_indoors and (solid := site.solid_around(site.point())):
            raise (self._obstruction_nodes.get(solid) or self._fields["surroundings"]).error(
                inside_solid_message(site.point(), solid)
            )
