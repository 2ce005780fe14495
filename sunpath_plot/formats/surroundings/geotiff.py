"""Writing a grid as a GeoTIFF."""

from collections.abc import Mapping, Sequence

import numpy as np
from rasterio import Affine
from rasterio.io import MemoryFile

from ...base.arrays import Floats
from ...base.signature import SIGNATURE

NO_DATA = -9999.0
HEIGHTS = ("height", "m")
"""The band of the terrain that we download. Every other band that we write is a map of light."""


def geotiff_bytes(
    values: Floats,
    system: str | None,
    to_system: Sequence[float],
    band: tuple[str, str] | None,
    tags: Mapping[str, str],
) -> bytes:
    """One band, in which NaN becomes the code for no data.

    Args:
        values: The grid.
        system: Its coordinate system, if that is known.
        to_system: GDAL's six numbers that turn a column and a row into that system.
        band: What the values are, and their unit, if those are known.
        tags: Any more of GDAL's metadata.
    """
    transform = Affine.from_gdal(*to_system)
    if transform.e > 0:
        # Many programs expect the first row to be the northernmost.
        a, b, c, d, e, f = transform[:6]
        values, transform = values[::-1], Affine(a, -b, c + b * len(values), d, -e, f + e * len(values))
    rows, columns = values.shape
    layout = {"driver": "GTiff", "width": columns, "height": rows, "count": 1, "dtype": "float32"}
    compression = {"compress": "deflate", "predictor": 3}
    with MemoryFile() as memory:
        with memory.open(crs=system, transform=transform, nodata=NO_DATA, **layout, **compression) as file:
            file.update_tags(TIFFTAG_SOFTWARE=SIGNATURE, **tags)
            if band:
                file.descriptions, file.units = (band[0],), (band[1],)
            file.write(np.nan_to_num(values, nan=NO_DATA).astype(np.float32), 1)
        return bytes(memory.read())
