"""A meter's log under the sky view, and how well the draft agrees with it."""

import io
import zlib
from functools import lru_cache

import numpy as np
from PIL import Image

from ..assessment.measured.comparison import Comparison
from ..assessment.measured.seen import Seen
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


class Logs:
    """Reads the log that the page asks for, as ``sunpath compare`` would.

    What a log shows depends on the place, the collector and the site's shade, so a change to any of them has
    it worked out again. That is too slow to follow a drag, so new shade counts once the thing is let go.
    """

    def __init__(self, workspace: Workspace) -> None:
        self._read = lru_cache(1)(
            lambda files, column: read_log(
                [workspace.permitted(name) for name in files], {"value": column} if column else {}
            )
        )
        self._meter: object = None
        self._shade: object = None
        self._seen: Seen | SunpathError

    def _comparison(self, study: Study, asked: LogFiles, is_dragging: bool = False) -> Comparison:
        meter = (asked, study.site.sun, study.collector)
        shade = [(one.obstruction, one.point_m) for one in study.silhouettes]
        if meter != self._meter or (shade != self._shade and not is_dragging):
            try:
                self._seen = compared(study, self._read(tuple(asked.files), asked.column)).seen
            except SunpathError as error:
                self._seen = error
            self._meter, self._shade = meter, shade
        if isinstance(self._seen, SunpathError):
            raise self._seen.with_traceback(None)
        return Comparison(study, self._seen)

    def shown(self, study: Study, asked: LogFiles, is_dragging: bool) -> Measured:
        """The words that go with the log's picture, or the reason that it has none."""
        try:
            comparison = self._comparison(study, asked, is_dragging)
        except SunpathError as error:
            return {"key": None, "ramp": [], "words": in_plain_words(error.text), "warnings": []}
        # The page asks for the picture again when the key changes, so the key is made from what is drawn.
        shares = comparison.seen.grid(comparison.seen.shares)
        return {
            "key": str((study.site.latitude_deg, zlib.crc32(shares.tobytes()))),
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
