"""The typical light and warmth of any place on land, from a table that comes with the package.

The months are from NASA's MERRA-2, whose cells are 3° apart and whose light runs high. The year's total is
corrected with NASA's GLDAS, whose cells are 0.25° wide. Small islands are in neither, and have the year of
the Global Solar Atlas. ``data/README.md`` describes the table.
"""

from functools import cache, lru_cache
from importlib.resources import files

import numpy as np

from ..base.arrays import Floats, Ints, cosd, ratio, sind, tand
from ..geometry.year import DAYS, DAYS_IN_MONTH, MINUTES_A_DAY, MONTH_START_DAY, rough_declination_deg

SOLAR_CONSTANT_W_M2 = 1361
# Against real typical years, MERRA-2 alone is this much too high, and the mean of both sources this much.
_MERRA_EXCESS, _JOINT_EXCESS = 1.13, 1.07
_MERRA_STEP_DEG, _MERRA_SOUTH_DEG = 3, -57
_FINE_STEP_DEG, _FINE_REACH_KM, _FINE_KWH_M2_DAY = 0.25, 150, 0.03
# Where both have a year, the Atlas is this much above the rest of the table.
_ATLAS_EXCESS = 1.05
_COARSE_STEP_DEG, _SWING_STEP_C = 0.75, 0.25
_HALF_RANGE_AT_SEA_C = 12
_KM_A_DEGREE = 111.2
_WARMEST_DAY = 202
_IN_LEAF_C = 10


@cache
def _table(name: str) -> Ints:
    with files("sunpath_plot").joinpath("data/climate.npz").open("rb") as file, np.load(file) as arrays:
        return arrays[name]


def above_air_w_m2(day_of_year: Floats | Ints) -> Floats:
    """Sunlight above the air, on a surface that faces the sun."""
    return SOLAR_CONSTANT_W_M2 * (1 + 0.033 * cosd(360 * day_of_year / DAYS))


def above_air_kwh_m2(latitude_deg: float) -> Floats:
    """Each month's light on a level surface above the air, by Duffie and Beckman's formula for a day."""
    day = np.arange(1, DAYS + 1)
    declination = rough_declination_deg(day)
    sunset = np.arccos(np.clip(-tand(latitude_deg) * tand(declination), -1, 1))
    swing = cosd(latitude_deg) * cosd(declination)
    rise = swing * np.sin(sunset) + sunset * sind(latitude_deg) * sind(declination)
    return np.add.reduceat(24 / np.pi * above_air_w_m2(day) * rise / 1000, MONTH_START_DAY[:-1])


@lru_cache(maxsize=16)
def typical_months_kwh_m2(latitude_deg: float, longitude_deg: float) -> tuple[float, ...] | None:
    """Each month's typical light on the level at a place, or ``None`` where the table has none."""
    months = _merra_months_kwh_m2(latitude_deg, longitude_deg)
    if months is None:
        return _island_months_kwh_m2(latitude_deg, longitude_deg)
    year = months.sum() / _MERRA_EXCESS
    if cell := _nearest_land(latitude_deg, longitude_deg):
        gldas_year = float(_table("gldas_light")[cell]) * _FINE_KWH_M2_DAY * DAYS
        year = np.sqrt(months.sum() * gldas_year) / _JOINT_EXCESS
    return tuple((months * year / months.sum()).tolist())


def is_an_island(latitude_deg: float, longitude_deg: float) -> bool:
    """Whether a place has only its year's light in the table, and no months of its own."""
    return _merra_months_kwh_m2(latitude_deg, longitude_deg) is None


def _island_months_kwh_m2(latitude_deg: float, longitude_deg: float) -> tuple[float, ...] | None:
    """The Atlas's year, shared out among the months as a clear sky's is, by Haurwitz's formula."""
    # The Atlas's cells have their middles where those of GLDAS have their corners.
    place = latitude_deg + _FINE_STEP_DEG / 2, longitude_deg + _FINE_STEP_DEG / 2
    if not (cell := _nearest_land(*place, "island_light")):
        return None
    year = float(_table("island_light")[cell]) * _FINE_KWH_M2_DAY * DAYS / _ATLAS_EXCESS
    day, hour_angle_deg = np.arange(1, DAYS + 1)[:, None], np.arange(2.5, 180, 5)
    declination = rough_declination_deg(day)
    swing = cosd(latitude_deg) * cosd(declination)
    rise = np.maximum(sind(latitude_deg) * sind(declination) + swing * cosd(hour_angle_deg), 1e-6)
    clear = above_air_w_m2(day) * rise * np.exp(-0.057 / rise)
    months = np.add.reduceat(clear.sum(axis=1), MONTH_START_DAY[:-1])
    return tuple((months * year / months.sum()).tolist())


def season_of(day: Floats) -> Floats:
    """The air's yearly wave, on days from the start of the year: 1 in late July, and -1 in late January."""
    return cosd(360 * (day - _WARMEST_DAY) / DAYS)


@lru_cache(maxsize=16)
def _air_c(latitude_deg: float, longitude_deg: float | None) -> tuple[float, float]:
    """The mean of a place's air, and half the range of its extremes. With no longitude both are guessed."""
    if longitude_deg is None:
        return 27 - 0.007 * latitude_deg**2, 8 + 0.3 * abs(latitude_deg)
    if cell := _nearest_land(latitude_deg, longitude_deg):
        return float(_table("gldas_mean_air")[cell]) - 50, float(_table("gldas_air_range")[cell])
    return _coarse("air_mean", latitude_deg, longitude_deg), _HALF_RANGE_AT_SEA_C


def _coarse(table: str, latitude_deg: float, longitude_deg: float) -> float:
    """The nearest value in one of the tables that cover the sea too."""
    cells = _table(table)
    row, column = (
        round((latitude_deg + 90) / _COARSE_STEP_DEG),
        round((longitude_deg + 180) / _COARSE_STEP_DEG),
    )
    return float(cells[row, column % cells.shape[1]])


def _swing_by_the_extremes_c(latitude_deg: float, longitude_deg: float | None) -> float:
    """The height of the air's yearly wave, as a share of its extremes. By the sea, this is too high."""
    # Seasons fade toward the equator, and are the other way round beyond it.
    return 0.45 * _air_c(latitude_deg, longitude_deg)[1] * float(np.clip(latitude_deg / 25, -1, 1))


def _swing_c(latitude_deg: float, longitude_deg: float | None) -> float:
    """The height of the air's yearly wave, from measured months if the place is known."""
    if longitude_deg is None:
        return _swing_by_the_extremes_c(latitude_deg, None)
    return _coarse("air_swing", latitude_deg, longitude_deg) * _SWING_STEP_C


def _monthly_seasons() -> Floats:
    return np.add.reduceat(season_of(np.arange(DAYS) + 9 / 24), MONTH_START_DAY[:-1]) / DAYS_IN_MONTH


def typical_air_c(latitude_deg: float, longitude_deg: float | None, minute: Floats) -> Floats:
    """The usual temperature of the air, in °C, at some minutes of local mean time from the start of the year.

    It is two waves about the place's mean: one that peaks a month after midsummer, and one that peaks at
    15:00.
    """
    (mean, half_range), days = _air_c(latitude_deg, longitude_deg), minute / MINUTES_A_DAY
    in_the_day = 0.22 * half_range * cosd(360 * (days - 15 / 24))
    return mean + _swing_c(latitude_deg, longitude_deg) * season_of(days) + in_the_day


def monthly_air_c(latitude_deg: float, longitude_deg: float | None) -> Floats:
    """Each month's mean temperature of the air, in °C."""
    return _air_c(latitude_deg, longitude_deg)[0] + _swing_c(latitude_deg, longitude_deg) * _monthly_seasons()


@lru_cache(maxsize=16)
def usual_leaf_months(latitude_deg: float, longitude_deg: float | None) -> tuple[int, int]:
    """The first and the last month in which a deciduous tree is in leaf there.

    The threshold goes with the wider swing of the extremes. With the measured one, trees in Zurich and
    Stuttgart would be bare all through October.
    """
    is_on_land = longitude_deg is not None and _nearest_land(latitude_deg, longitude_deg)
    if not (is_on_land or has_climate(latitude_deg, longitude_deg)):
        return (5, 10) if latitude_deg >= 0 else (11, 4)
    swing_c = _swing_by_the_extremes_c(latitude_deg, longitude_deg)
    months_c = _air_c(latitude_deg, longitude_deg)[0] + swing_c * _monthly_seasons()
    most = 9 if abs(latitude_deg) > 23.5 else 12
    warmest = np.argsort(-months_c, kind="stable")[: np.clip((months_c >= _IN_LEAF_C).sum(), 3, most)]
    first = next((int(month) for month in warmest if (month - 1) % 12 not in warmest), 0)
    return first + 1, (first + warmest.size - 1) % 12 + 1


def has_climate(latitude_deg: float, longitude_deg: float | None) -> bool:
    """Whether the table has months for a place."""
    return longitude_deg is not None and typical_months_kwh_m2(latitude_deg, longitude_deg) is not None


def _merra_months_kwh_m2(latitude_deg: float, longitude_deg: float) -> Floats | None:
    """From those of the four cells around a place that have data.

    It is their clearness that is interpolated, since a cell further from the pole has more winter light
    without having less cloud.
    """
    cells = _table("merra_months")
    south, north_share = divmod((latitude_deg - _MERRA_SOUTH_DEG) / _MERRA_STEP_DEG, 1)
    west, east_share = divmod((longitude_deg + 180) / _MERRA_STEP_DEG, 1)
    light, above_air = np.zeros(12), np.zeros(12)
    for row, row_weight in ((int(south), 1 - north_share), (int(south) + 1, north_share)):
        for column, column_weight in ((int(west), 1 - east_share), (int(west) + 1, east_share)):
            if 0 <= row < len(cells) and (tenths := cells[row, column % cells.shape[1]])[0] >= 0:
                # A place right beside an empty cell still takes a little from the others.
                weight = row_weight * column_weight + 1e-6
                light += weight * tenths / 10 * 24 * DAYS_IN_MONTH / 1000
                above_air += weight * above_air_kwh_m2(_MERRA_SOUTH_DEG + row * _MERRA_STEP_DEG)
    if not light.any():
        return None
    return np.minimum(ratio(light, above_air), 0.85) * above_air_kwh_m2(latitude_deg)


@lru_cache(maxsize=16)
def _nearest_land(
    latitude_deg: float, longitude_deg: float, table: str = "gldas_light"
) -> tuple[int, int] | None:
    """The row and column of a fine table's nearest cell, since a coastal town often has none of its own."""
    light = _table(table)
    row, column = (latitude_deg + 90) / _FINE_STEP_DEG, (longitude_deg + 180) / _FINE_STEP_DEG
    rows = np.clip(int(row) + np.arange(-6, 7), 0, len(light) - 1)[:, None]
    columns = int(column) + np.arange(-24, 25)
    away_cells = np.hypot(rows + 0.5 - row, (columns + 0.5 - column) * cosd(latitude_deg))
    away_km = _FINE_STEP_DEG * _KM_A_DEGREE * away_cells
    columns %= light.shape[1]
    away_km[light[rows, columns] == 0] = np.inf
    down, across = np.unravel_index(np.argmin(away_km), away_km.shape)
    return (int(rows[down, 0]), int(columns[across])) if away_km[down, across] <= _FINE_REACH_KM else None
