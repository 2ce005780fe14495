"""Assessing one version of a site after another, as it is edited."""

from dataclasses import replace
from typing import TYPE_CHECKING

from ..base.errors import Message, SunpathError
from ..site import Site
from .assess import assessed
from .results import Assessment
from .study import Study

if TYPE_CHECKING:
    from .panels.array import Array


class Version:
    """A site, and the site as it is proposed.

    Its figures are those of :func:`assess`, less the times of shade.

    Args:
        site: The site.
        earlier: The version before it, whose work is reused wherever the change allows.
    """

    def __init__(self, site: Site, earlier: "Version | None" = None) -> None:
        self.study: Study = earlier.study.changed(site) if earlier else Study(site)
        self.after: Study | None = None
        if site.proposal:
            self.after = ((earlier and earlier.after) or self.study).changed(site.proposal)
        arrays = (earlier._array, earlier._array_after) if earlier else (None, None)
        self._array: Array | None = _array(site, None, arrays[0])
        self._array_after: Array | None = _array(site.proposal, self._array, arrays[1])
        self._first_array: Array | None = self._array
        if self._array and earlier and earlier._first_array and not site.proposal:
            was = earlier._array if True in earlier._results else earlier._first_array
            self._first_array = self._array.left_where(was or earlier._first_array)
        self._results: dict[bool, Assessment] = {}

    def assessment(self, with_costs: bool) -> Assessment:
        """Leaving out what each obstruction costs is several times quicker.

        That first look also leaves panels where they were, if they still fit, and does not seek better
        places.
        """
        if True not in self._results and with_costs not in self._results:
            self._results[with_costs] = self._assessed(with_costs)
        return self._results.get(True) or self._results[False]

    def _assessed(self, with_costs: bool) -> Assessment:
        basis = self.study.time_basis(None)
        result = assessed(
            self.study, (), basis, self._array if with_costs else self._first_array, None, with_costs
        )
        if self.after is None:
            return result
        try:
            after = assessed(self.after, (), basis, self._array_after, result, with_costs)
        except SunpathError as error:
            raise SunpathError(Message("With what is proposed: ", error.text)) from None
        return replace(result, against=after, warnings=tuple(dict.fromkeys(result.warnings + after.warnings)))


def _array(site: Site | None, like: "Array | None", earlier: "Array | None") -> "Array | None":
    if site is None or not site.panels:
        return None
    # Panels need shapely, which is slow to load.
    from .panels.array import Array

    return Array(site, like, earlier)
