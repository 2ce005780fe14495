"""What each obstruction costs: the light that removing it, or trimming it, would regain."""

from dataclasses import replace

import numpy as np

from ...base.arrays import Floats
from ...obstruction.silhouette import Silhouette
from ..results import Figures, ObstructionResult, Trim, percent
from .exposure import KWH_PER_WATT_MINUTE, Exposure
from .shade import Shade
from .sky_gains import SkyGains

TRIM_SHARES = (0.1, 0.25, 0.5)


def obstruction_results(exposure: Exposure, shade: Shade, year: Figures) -> tuple[ObstructionResult, ...]:
    """What removing each obstruction alone would regain, and for a tree what each trim would."""
    if not shade.silhouettes:
        return ()
    sky = SkyGains(shade.sky_view, exposure.skylight_by_cell(shade.sky_view.season_of_month))
    return tuple(_one_result(exposure, shade, sky, index, year) for index in range(len(shade.silhouettes)))


def beam_taken_percent(exposure: Exposure, shade: Shade) -> list[float | None]:
    """The percentage of the beam that each obstruction alone takes, without the slow trims."""
    beam, gains = exposure.beam.sum(dtype=float), map(shade.gain_without, range(len(shade.silhouettes)))
    return [percent(exposure.beam[hits] @ gain, beam) for hits, gain in gains]


def cleared_by_a_trim(
    whole: Silhouette, trimmed: Silhouette, azimuth_deg: Floats, altitude_deg: Floats
) -> Floats:
    """How much of a tree's shade a trim clears, in some directions that it shades."""
    cover = whole.cover(azimuth_deg, altitude_deg) if whole.is_mask else 1.0
    return np.maximum(1 - trimmed.cover(azimuth_deg, altitude_deg) / cover, 0)


def _one_result(
    exposure: Exposure, shade: Shade, sky: SkyGains, index: int, year: Figures
) -> ObstructionResult:
    silhouette = shade.silhouettes[index]
    hits, gain = shade.gain_without(index)
    beam, sunlight = (
        watts[hits] * gain * KWH_PER_WATT_MINUTE for watts in (exposure.beam, exposure.sunlight)
    )
    trims = []
    if silhouette.obstruction.is_tree:
        azimuths, altitudes = exposure.track.azimuth_deg[hits], exposure.track.altitude_deg[hits]
        for share in TRIM_SHARES:
            trimmed = replace(silhouette, obstruction=silhouette.obstruction.lowered(share))
            cleared = cleared_by_a_trim(silhouette, trimmed, azimuths, altitudes)
            light = float((sunlight * cleared).sum()) + sky.gain(silhouette, trimmed) * KWH_PER_WATT_MINUTE
            regained = float((beam * cleared).sum())
            trims.append(Trim(100 * share, regained, light))
    light = float(sunlight.sum()) + sky.gain(silhouette) * KWH_PER_WATT_MINUTE
    hidden = float(exposure.beam[hits] @ (1 - shade.casts[index].dimming()[1]))
    return ObstructionResult(
        obstruction=silhouette.obstruction,
        beam_regained_kwh_m2=float(beam.sum()),
        beam_regained_percent=percent(beam.sum(), year.beam_kwh_m2),
        sun_hours_hidden=int(exposure.is_in_front[hits].sum()) / 60,
        beam_hidden_kwh_m2=hidden * KWH_PER_WATT_MINUTE,
        trims=tuple(trims),
        light_regained_kwh_m2=light,
    )
