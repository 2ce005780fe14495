"""Reading a ``horizon`` key, whether its skyline is typed or in a file."""

from functools import partial
from typing import TYPE_CHECKING

from ..geometry.distance import distance_km
from ..obstruction.obstruction import Obstruction
from ..site.details import ReportDetails
from .obstructions import names_a_file, open_horizon_file, read_typed_horizon
from .survey import Survey
from .tree import Node

if TYPE_CHECKING:
    from ..formats.horizon.profile import HorizonFile, HorizonOptions

_SAME_SKYLINE_KM = 10


class SkylineReader:
    """Reads the horizons of one site and its points. Each file is opened once."""

    def __init__(self, survey: Survey, report: ReportDetails) -> None:
        self._survey, self._report = survey, report
        self._files: dict[Node, tuple[HorizonFile, HorizonOptions]] = {}

    def file(self, node: Node) -> tuple["HorizonFile", "HorizonOptions"]:
        survey = self._survey
        if node not in self._files:
            self._files[node] = survey.remembered(
                partial(open_horizon_file, survey, node), "horizon", node, survey.units
            )
        return self._files[node]

    def read(self, node: Node | None, survey_height_m: float) -> dict[str, Obstruction]:
        """A horizon under the name "", or several under the names of the points that they become."""
        survey = self._survey
        if node is None:
            return {}
        if not names_a_file(node):
            return {"": read_typed_horizon(survey, node)} if node.children else {}
        file, options = self.file(node)
        found = file.interpret(options, survey.latitude_deg, survey.bearings.declination_deg, survey_height_m)
        if file.latitude_deg is not None and file.longitude_deg is not None:
            away_km = distance_km(
                file.latitude_deg, file.longitude_deg, survey.latitude_deg, survey.longitude_deg
            )
            if away_km > _SAME_SKYLINE_KM:
                survey.warn(
                    node, f"{file.name} is for a place {away_km:,.0f} km from the site. Is it the right file?"
                )
        report = self._report
        has_thresholds = report.min_tsrf_percent is not None or report.min_solar_access_percent is not None
        if has_thresholds and file.skyline_count > 1 and options.skyline is None:
            raise node.error(
                f"the report's thresholds are judged at the worst point, and {file.name} has "
                f"{file.skyline_count} skylines. Write horizon: {{file: {file.name}, skyline: each}}."
            )
        survey.notes.append(found.description)
        survey.warnings += found.warnings
        return found.skylines
