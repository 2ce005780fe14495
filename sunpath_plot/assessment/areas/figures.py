"""The year's light on a whole area, and what each obstruction costs it."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ...base.arrays import Floats
from ...site import Area, Site
from ..engine.directions import sky_directions
from ..engine.exposure import KWH_PER_WATT_MINUTE
from ..engine.figures import Losses, figures_of, month_figures, year_figures
from ..engine.photo_sky import PhotoSky, unseen_beam_percent
from ..engine.sightlines import Change, Fans, Sightlines, changes_to, months_by_season
from ..results import AreaResult, ObstructionResult, Trim, percent
from ..study import Study

_MONTHS = np.arange(12)
_FEWEST_PLACES, _MOST_PLACES = 50, 400


def area_result(study: Study, area: Area, before: Site | None = None, with_costs: bool = True) -> AreaResult:
    """Assess one of a site's areas. What was in the open ``before`` a change, and is built over, is dark."""
    site = study.site
    samples = area.samples_m(_count_of_places(site, area))
    is_open = ~site.is_in_a_solid(samples)
    counted = is_open | ~before.is_in_a_solid(before.to_plan(site.to_true(samples))) if before else is_open
    light = _AreaLight(study, area, site.to_true(samples[:, is_open]), max(int(counted.sum()), 1))
    collector = site.collector_on(area)
    exposure, photos = study.open_field.exposure(collector), PhotoSky.of(site.obstructions)
    whole, lost = exposure.open_months, light.losses()
    year = figures_of(whole, lost)
    access = _percent_of(light.at_each_place(), year.total_kwh_m2)
    access = np.append(access, np.zeros(int((counted & ~is_open).any())))
    figures = year_figures(collector, year, study.open_field.best)
    unseen = unseen_beam_percent(photos, exposure) if photos.collages else None
    return AreaResult(
        name=area.name,
        position_m=site.centre_of(area).position_m,
        tilt_deg=area.tilt_deg,
        azimuth_deg=float(area.azimuth_deg(site.plan_heading_deg, site.latitude_deg)),
        area_m2=area.size_m2,
        collector=collector,
        year=replace(figures, unseen_beam_percent=unseen),
        months=month_figures(whole, lost),
        solar_access_range_percent=(float(access.min()), float(access.max())) if access.size else None,
        obstructions=light.costs(year.beam_kwh_m2) if with_costs else (),
    )


def solar_access(study: Study, area: Area) -> tuple[float, Floats]:
    """A year's light on an area with nothing in the way, and the percentage of it at each of its open places.

    The mean of those is the solar access that :func:`area_result` gives, for far less work.
    """
    site = study.site
    samples = area.samples_m(_count_of_places(site, area))
    places = site.to_true(samples[:, ~site.is_in_a_solid(samples)])
    whole = float(study.open_field.exposure(site.collector_on(area)).open_months.light_kwh_m2.sum())
    return whole, _percent_of(_AreaLight(study, area, places, places.shape[1]).at_each_place(), whole)


def _percent_of(light: Floats, whole: float) -> Floats:
    return np.clip(100 * light / (whole or 1), 0, 100)


def _count_of_places(site: Site, area: Area) -> int:
    """Measured heights are slow to trace, and places that are closer than their cells would show no more."""
    cell_m = site.surface_cell_m
    return int(np.clip(area.size_m2 / cell_m**2, _FEWEST_PLACES, _MOST_PLACES)) if cell_m else _MOST_PLACES


class _AreaLight:
    """The light on ``count`` equal parts of an area. Some have places in the open, and the rest are dark.

    Tables of light are in kWh/m², with a row for each direction and a column for each month.
    """

    def __init__(self, study: Study, area: Area, places_m: Floats, count: int) -> None:
        site, field, sky = study.site, study.open_field, sky_directions()
        self._obstructions, self._count = site.shading(area), count
        sun = field.wide_sun_directions if site.surface_cell_m else field.sun_directions
        self._exposure = exposure = study.open_field.exposure(site.collector_on(area))
        self._seasons = months_by_season(self._obstructions)
        fans = Fans(places_m)
        self._to_sun, self._to_sky = (
            Sightlines(self._obstructions, places_m, one, fans) for one in (sun, sky)
        )
        self._sun = sun
        self._sunlight = self._by_month(exposure.sunlight) * KWH_PER_WATT_MINUTE
        by_cell = exposure.skylight_by_cell(_MONTHS) * KWH_PER_WATT_MINUTE
        self._skylight = sky.sums(by_cell).T

    def _by_month(self, at_minutes: Floats) -> Floats:
        return self._sun.monthly_sums(at_minutes, self._exposure.track.month)

    @cached_property
    def _beam(self) -> Floats:
        return self._by_month(self._exposure.beam) * KWH_PER_WATT_MINUTE

    @cached_property
    def _hours(self) -> Floats:
        return self._by_month(self._exposure.is_in_front / 60)

    def _received(self, lines: Sightlines, light: Floats) -> Floats:
        """What reaches each place (rows) in each month."""
        by_season = [lines.received(months[0], light[:, months]) for months in self._seasons]
        return np.hstack(by_season)[:, np.argsort(np.concatenate(self._seasons))].astype(float)

    def _lost(self, lines: Sightlines, light: Floats) -> Floats:
        """Each month's mean loss. What is only the rounding of single precision is no loss at all."""
        whole = light.sum(axis=0)
        lost = whole - self._received(lines, light).sum(axis=0) / self._count
        return np.where(lost > 1e-5 * whole, lost, 0)

    def losses(self) -> Losses:
        """What shade takes in each month, as a mean over the area."""
        all_light = self._by_month(self._exposure.unshaded.total) * KWH_PER_WATT_MINUTE
        hours_lost = self._exposure.open_months.sun_hours.copy()
        for months in self._seasons:
            sunlit = self._to_sun.sunlit(months[0], self._hours[:, months])
            hours_lost[months] -= sunlit.sum(axis=0, dtype=float) / self._count
        return Losses(
            beam_kwh_m2=self._lost(self._to_sun, self._beam),
            light_kwh_m2=self._lost(self._to_sun, self._sunlight) + self._lost(self._to_sky, self._skylight),
            paper_light_kwh_m2=self._lost(self._to_sun, all_light),
            sun_hours=np.maximum(hours_lost.round(3), 0),
        )

    def at_each_place(self) -> Floats:
        """The year's light of all kinds at each place."""
        whole = self._exposure.open_months.light_kwh_m2.sum()
        parts = ((self._to_sun, self._sunlight), (self._to_sky, self._skylight))
        return whole - sum(light.sum() - self._received(lines, light).sum(axis=1) for lines, light in parts)

    def _regained(self, change: Change) -> tuple[float, float]:
        """The beam, and all light, that a change would regain in a year."""
        beam = light = 0.0
        for months in self._seasons:
            from_sun = np.column_stack([one[:, months].sum(axis=1) for one in (self._beam, self._sunlight)])
            from_sky = self._skylight[:, months].sum(axis=1, keepdims=True)
            more_beam, more_sunlight = self._to_sun.regained(change, months[0], from_sun).sum(axis=0).tolist()
            beam += more_beam
            light += more_sunlight + float(self._to_sky.regained(change, months[0], from_sky).sum())
        return beam / self._count, max(light, 0) / self._count

    def costs(self, beam_kwh_m2: float) -> tuple[ObstructionResult, ...]:
        """What removing or trimming each obstruction would regain."""
        found = []
        for obstruction in self._obstructions:
            removal, *trims = changes_to([obstruction])
            beam, light = self._regained(removal)
            hidden_share, through = self._to_sun.hidden_share(obstruction), obstruction.monthly_transmittance
            found.append(
                ObstructionResult(
                    obstruction=obstruction,
                    beam_regained_kwh_m2=beam,
                    beam_regained_percent=percent(beam, beam_kwh_m2),
                    sun_hours_hidden=float(hidden_share @ self._hours @ (through < 1)),
                    beam_hidden_kwh_m2=float(hidden_share @ self._beam @ (1 - through)),
                    trims=tuple(Trim(100 * trim.share, *self._regained(trim)) for trim in trims),
                    light_regained_kwh_m2=light,
                )
            )
        return tuple(found)
