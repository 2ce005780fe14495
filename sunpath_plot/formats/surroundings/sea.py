"""The sea in a coarse model of the terrain, which often gives the depth of its bed."""

import numpy as np

from ...base.arrays import Floats
from .systems import Origin

# These boxes hold the land that lies more than a few metres below the sea: south, north, west and east.
_LOW_LANDS = {
    "The Netherlands, and the marshes of Germany and Denmark": (51.2, 55.3, 3.3, 12.0),
    "The Jordan's valley and the Dead Sea": (30.4, 33.1, 35.1, 35.8),
    "The Caspian's shores": (36.4, 50.0, 44.5, 55.5),
    "Sarygamysh and Akdzhakaya": (40.3, 42.5, 56.5, 59.0),
    "Turpan": (42.3, 43.1, 88.3, 90.3),
    "Qattara, Siwa, Faiyum and Natrun": (28.5, 30.6, 24.0, 31.2),
    "Danakil": (12.8, 14.7, 39.9, 41.1),
    "Assal": (11.55, 11.8, 42.3, 42.5),
    "The chotts of Algeria and Tunisia": (33.3, 34.7, 5.8, 8.5),
    "Ghuzayyil": (29.4, 30.1, 19.3, 20.2),
    "Tah": (27.5, 27.85, -12.95, -12.6),
    "Death Valley": (35.8, 36.9, -117.3, -116.5),
    "The Salton Sea": (32.2, 33.8, -116.4, -115.2),
    "Enriquillo": (18.3, 18.65, -71.95, -71.3),
    "San Julián": (-49.9, -49.2, -68.9, -68.0),
    "Gualicho": (-40.6, -40.1, -65.7, -64.8),
    "Lake Eyre": (-29.6, -27.5, 136.5, 138.5),
}
_SHORE_WITHIN_M = 500
# No sea is deeper than this but in a few trenches, so a lower value is a code for no data.
_DEEPEST_M = -9000


def with_the_seas_surface(heights: Floats, away_m: Floats, origin: Origin) -> Floats:
    """Raise what is below the sea's level to it, at a site that is by a shore.

    Further inland the bed is far below the site, and does no harm. Where the land itself is below the sea,
    all is left as it is.

    Args:
        heights: A grid round the site.
        away_m: How far each of its cells is from the site, at the least.
        origin: The site.
    """
    is_low_land = any(
        south < origin.latitude_deg < north and west < origin.longitude_deg < east
        for south, north, west, east in _LOW_LANDS.values()
    )
    if is_low_land or not (heights[away_m < _SHORE_WITHIN_M] >= 0).any():
        return heights
    return np.where((heights < 0) & (heights > _DEEPEST_M), 0, heights)
