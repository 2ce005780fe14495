"""A grid that is written as lines of x, y and z. GDAL needs them in order, which joined tiles are not."""

import io
import re
from typing import IO

import numpy as np

from ...base.arrays import Floats, Ints
from ..files import encoding_of
from .entry import Entry
from .geotiff import geotiff_bytes

_START_BYTES, _BYTES_AT_ONCE = 4096, 4_000_000
_NUMBERS = re.compile(r"[-+.,;\d\seE]*\d[-+.,;\d\seE]*")
# The unit in a heading of heights, as in "Z (ft)" or "elev_cm".
_UNIT = re.compile(r"(?i)\b(?:z|alt|h|elev)[a-z]*[ _(\[]+(ft|feet|[dcm]?m)\b")
_HEADINGS = ("x|lon|east|rechts", "y|lat|north|hoch", "z|alt|h|elev")
# A grid may have holes, but not this many cells for each one that is given.
_MOST_CELLS_A_LINE = 20


def xyz_as_geotiff(file: IO[bytes], entry: Entry) -> bytes | None:
    """The grid as a GeoTIFF with no system, or ``None`` if the file is not such a list."""
    encoding = encoding_of(file.read(_START_BYTES))
    file.seek(0)
    unit = _UNIT.search(file.readline(200).decode(encoding or "ascii", "ignore"))
    file.seek(0)
    with io.TextIOWrapper(file, encoding or "ascii", errors="replace") as text:
        table = _table(text) if encoding else None
    if table is None:
        return None
    (left, across, column), (bottom, up, row) = _steps(table[:, 0]), _steps(table[:, 1])
    if not across or not up or (column.max() + 1.0) * (row.max() + 1) > _MOST_CELLS_A_LINE * len(table):
        raise entry.error(
            "these x, y and z are not on an even grid. If they are lidar's returns, download them as LAS or "
            "LAZ."
        )
    heights = np.full((row.max() + 1, column.max() + 1), np.nan, np.float32)
    np.fmax.at(heights, (row, column), table[:, 2].astype(np.float32))
    return geotiff_bytes(
        heights,
        None,
        (left - across / 2, across, 0, bottom - up / 2, 0, up),
        unit and ("height", unit[1]),
        {},
    )


def _table(text: IO[str]) -> Floats | None:
    """Rows of x, y and z.

    A first line of headings may give them another order, and joined tiles repeat it.
    """
    order = [0, 1, 2]
    parts: list[Floats] = []
    while lines := text.readlines(_BYTES_AT_ONCE):
        if not parts and not _NUMBERS.fullmatch(lines[0].lstrip("\ufeff").replace('"', "")):
            names = re.findall(r"[^\s,;\"\ufeff]+", lines[0].lower())
            named = [[at for at, name in enumerate(names) if re.match(one, name)] for one in _HEADINGS]
            order = [found[0] for found in named] if all(named) else order
        body = re.sub(r"(?m)^[^\S\n]*[^-+.\d\s].*", "", re.sub('[\ufeff"]', "", "".join(lines)))
        # Beside semicolons, tabs or spaces, commas between digits are decimal.
        is_decimal = "." not in body and re.search(r"\d[; \t]+[-\d]", body)
        body = body.replace(",", "." if is_decimal else " ").replace(";", " ")
        try:
            parts += [np.loadtxt(io.StringIO(body), usecols=order, ndmin=2)] if body.strip() else []
        except ValueError:
            return None
    return np.vstack(parts) if parts and all(np.isfinite(part[:, :2]).all() for part in parts) else None


def _steps(places: Floats) -> tuple[float, float, Ints]:
    """The first of some places along an axis, their spacing or 0 if it is uneven, and each one's index."""
    distinct = np.unique(places)
    if distinct.size < 2:
        return 0, 0, np.zeros(1, dtype=np.int64)
    # Rounded coordinates make each gap a little long or short, so the spacing is taken over all of them.
    gaps = np.diff(distinct)
    step = float(np.ptp(distinct) / np.rint(gaps / np.median(gaps)).sum())
    index = (places - distinct[0]) / step
    is_even = np.abs(index - np.rint(index)).max() < 0.2
    return float(distinct[0]), step if is_even else 0, np.rint(index).astype(np.int64)
