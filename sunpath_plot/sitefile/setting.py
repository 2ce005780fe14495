"""The keys that say what catches the light at a site, and how its compass errs."""

from dataclasses import replace
from datetime import date

from ..base.errors import KeyName
from ..geometry.magnetic import Declination, magnetic_declination
from ..light.collector import Collector
from .keys import COLLECTOR, SITE
from .overrides import Overrides
from .place import Place
from .survey import Fields, Survey
from .tree import Node


class DeclinationSource:
    """The typed declination, or the model's for the survey's date, worked out only if it is asked for."""

    def __init__(
        self, survey: Survey, fields: Fields, place: Place, surveyed: date | None, blame: Node | None
    ) -> None:
        self._survey, self._place, self._surveyed = survey, place, surveyed
        self._node, self._blame = fields.get("declination"), blame
        self._typed = SITE.attempt(survey, fields, "declination", 0.0) if self._node else None
        self.used: Declination | None = None

    def __call__(self) -> float:
        if self.used is None and self._typed is not None:
            self.used = Declination(self._typed, "as typed")
        elif self.used is None:
            # After another mistake, the place or the date may be missing only because of it.
            stand_in = Declination(0.0, "unknown")
            self.used = stand_in if self._survey.mistakes else self._survey.attempt(self._modelled, stand_in)
        return self.used.east_deg

    def _modelled(self) -> Declination:
        assert self._blame is not None
        if self._surveyed is None or self._place.longitude_deg is None:
            lacking = []
            if self._place.longitude_deg is None:
                lacking.append("a longitude")
            if self._surveyed is None:
                lacking.append("the date of the survey, such as surveyed: 2026-05-04")
            raise self._blame.error(
                f"magnetic bearings need a correction. Add {' and '.join(lacking)}; or give the declination "
                "yourself."
            )
        with self._blame.blamed():
            found = magnetic_declination(self._place.latitude_deg, self._place.longitude_deg, self._surveyed)
        self._survey.warnings += filter(None, [found.caution])
        return found

    def warn_if_unused(self) -> None:
        if self._node and self.used is None:
            message = (
                "declination is not used. If the azimuths were read off a compass, add bearings: magnetic."
            )
            self._survey.warn(self._node, message)


def read_collector(
    survey: Survey, node: Node | None, base: Collector, overrides: Overrides, has_panels: bool = False
) -> Collector:
    """What the node says, on top of ``base``, with the options on top of both."""
    fields = COLLECTOR.fields(node, survey.mistakes)
    collector = replace(base, **COLLECTOR.filled(survey, fields))
    unused = {"fixed": ["max_rotation"], "two-axis": ["tilt", "azimuth", "max_rotation"]}
    for key in unused.get(collector.mount, ["tilt", "azimuth"]):
        if key in fields and not overrides.mount:
            survey.warn(fields[key], KeyName(key), f" is not used by a {collector.mount} mount.")
    if "performance_ratio" in fields and collector.kwp is None and overrides.kwp is None and not has_panels:
        survey.warn(
            fields["performance_ratio"],
            KeyName("performance_ratio"),
            " is not used without ",
            KeyName("kwp"),
            ".",
        )
    options = {name: getattr(overrides, name) for name in ("tilt_deg", "azimuth_deg", "mount", "kwp")}
    collector = replace(collector, **{name: value for name, value in options.items() if value is not None})
    if collector.mount != "fixed" and (overrides.tilt_deg, overrides.azimuth_deg) != (None, None):
        survey.warnings.append(
            f"Tilt and azimuth are not used by a {collector.mount} mount. Add --mount fixed."
        )
    return collector
