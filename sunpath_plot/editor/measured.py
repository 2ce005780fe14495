"""A meter's log under the sky view, and how well the draft agrees with it."""

import io

import numpy as np
from PIL import Image

from ..assessment.measured.comparison import Comparison
from ..assessment.study import Study
from ..base.errors import SunpathError
from ..jobs.compare import compared, read_log
from ..render.sunpath.measured import coloured
from ..render.theme import Theme
from ..results import log_text
from ..results.palette import LIGHT_RAMP
from .records import Measured
from .requests import LogFiles
from .wording import in_plain_words
from .workspace import Workspace

_PIXELS_A_DEGREE = 4


def _shade_of(study: Study) -> object:
    return [one.typed for one in study.site.obstructions]


class Logs:
    """Reads the log that the page asks for.

    A change of place or of collector makes it start again. So does one of shade, if the log was refused.
    """

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._last: tuple[object, Comparison | SunpathError] | None = None
        self._shade: object = None

    def _comparison(self, study: Study, asked: LogFiles) -> Comparison:
        key = (asked.files, asked.column, study.site.sun, study.collector)
        # A log that was refused as all cloud may be taken once the site has its shade.
        was_refused = self._last is not None and isinstance(self._last[1], SunpathError)
        if self._last is None or self._last[0] != key or (was_refused and self._shade != _shade_of(study)):
            self._shade = _shade_of(study)
            try:
                paths = [self._workspace.permitted(name) for name in asked.files]
                columns = {"value": asked.column} if asked.column else {}
                self._last = key, compared(study, read_log(paths, columns))
            except SunpathError as error:
                self._last = key, error
        found = self._last[1]
        if isinstance(found, SunpathError):
            raise found.with_traceback(None)
        return Comparison(study, found.seen)

    def shown(self, study: Study, asked: LogFiles) -> Measured:
        """The words that go with the log's picture, or the reason that it has none."""
        try:
            comparison = self._comparison(study, asked)
        except SunpathError as error:
            return {"key": None, "ramp": [], "words": in_plain_words(error.text), "warnings": []}
        return {
            "key": str((asked, study.site.latitude_deg, study.site.longitude_deg, study.collector)),
            "ramp": list(LIGHT_RAMP),
            "words": log_text.headline(comparison) or "Add what casts this shade, and drag it to fit.",
            "warnings": [in_plain_words(warning) for warning in comparison.log_warnings],
        }

    def picture(self, study: Study, asked: LogFiles) -> bytes:
        """The log from the horizon to the zenith, all round, with the equator's side in the middle."""
        across, down = ((np.arange(side * _PIXELS_A_DEGREE) + 0.5) / _PIXELS_A_DEGREE for side in (360, 90))
        azimuth, altitude = np.meshgrid(study.curves.equator_azimuth_deg - 180 + across, 90 - down)
        pixels = coloured(self._comparison(study, asked), azimuth, altitude, Theme.ramp(LIGHT_RAMP))
        Image.fromarray(pixels).save(out := io.BytesIO(), "PNG")
        return out.getvalue()
