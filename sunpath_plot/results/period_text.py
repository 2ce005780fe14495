"""The answer for some chosen months: a usual day's electricity and a dull one's, and the best tilt then."""

from collections.abc import Sequence
from typing import NamedTuple

from ..assessment.results import Assessment, MonthFigures, Period, days_in, summed
from ..assessment.results import percent as percent_of
from ..base.choices import MONTH_NAMES
from ..geometry.year import DAYS
from . import phrases
from .amounts import daily, daily_unit, monthly_kwh, rounded
from .answer import Figure, compared
from .layout import Table
from .phrases import number, percent


class Days(NamedTuple):
    """The electricity of a usual day in some months, and of a dull day in the one of them that has least."""

    usual_kwh: float
    dull_kwh: float
    dullest_month: int


def days_of(result: Assessment, months: Sequence[int], is_kept_clear: bool = False) -> Days:
    """Those days as the site is, or with its panels kept clear of snow."""

    def cleared(month: MonthFigures) -> float:
        return 1 + (month.snow_lost_kwh or 0) / (month.yield_kwh or 1) * is_kept_clear

    chosen = {month: result.months[month - 1] for month in months}
    dull = {month: (one.dull_day_kwh or 0) * cleared(one) for month, one in chosen.items()}
    kwh = sum((one.yield_kwh or 0) * cleared(one) for one in chosen.values())
    dullest = min(dull, key=dull.__getitem__)
    return Days(kwh / days_in(months), dull[dullest], dullest)


def _has_snow(result: Assessment, months: Sequence[int]) -> bool:
    return daily(days_of(result, months).usual_kwh) != daily(days_of(result, months, True).usual_kwh)


def _opening(result: Assessment, months: Sequence[int]) -> str:
    return f"{phrases.in_years(result)}{phrases.during(months)}, " + "after the change, " * bool(
        result.against
    )


def of_electricity(result: Assessment, period: Period, panels: str) -> list[str]:
    """Say what some ``panels`` make on a usual day and on a dull one, after any change."""
    shown, months = result.against or result, period.months
    days = days_of(shown, months)
    dull = "a dull one" + f" in {MONTH_NAMES[days.dullest_month - 1]}" * (len(months) > 1)
    made = f"about {daily(days.usual_kwh)} on a usual day, and {daily(days.dull_kwh)} on {dull}"
    found = [phrases.capitalised(f"{_opening(result, months)}{panels} would make {made}.")]
    if result.against:
        found.append(f"Before it, a usual day gives {daily(days_of(result, months).usual_kwh)}.")
    if isinstance(result.site.consumption, float | int):
        found.append(
            f"The home uses {daily(result.site.consumption / DAYS)} a day, on average over the year."
        )
    if _has_snow(shown, months):
        clear = days_of(shown, months, is_kept_clear=True)
        found.append(
            f"Kept clear of snow, they would make {daily(clear.usual_kwh)} and {daily(clear.dull_kwh)}."
        )
    found += _best(shown)
    kept, lost = (summed(shown, months, figure) for figure in ("yield_kwh", "yield_lost_kwh"))
    if (share := percent_of(lost, kept + lost) or 0) >= 0.5:
        found.append(f"As they face now, shade takes {share:.0f} % of their electricity in that time.")
    return [
        *found,
        "A dull day is the mean of the dullest fifth, so some are worse, and they come in spells. A month is "
        f"much less sure than the year, in which they would make about {rounded(shown.year.yield_kwh)} kWh.",
    ]


def _beam_lost_percent(result: Assessment, months: Sequence[int]) -> float | None:
    return percent_of(summed(result, months, "beam_lost_kwh_m2"), summed(result, months, "beam_kwh_m2"))


def of_light(result: Assessment, period: Period) -> list[str]:
    """Say what shade takes of the sunlight, after any change, where there is no electricity to tell of."""
    shown, months = result.against or result, period.months
    where, lost = phrases.over_the_places(shown), _beam_lost_percent(shown, months)
    lead = f"shade takes {percent(lost)} of the direct sunlight{where}"
    if lost is None:
        lead = f"no direct sunlight reaches this collector{where}, even with nothing in the way"
    elif result.against:
        lead += f", against {percent(_beam_lost_percent(result, months))} before"
    light = f"It gets {number(summed(shown, months, 'shaded_total_kwh_m2'), 1)} kWh/m² of light in all."
    return [
        phrases.capitalised(f"{_opening(result, months)}{lead}{phrases.if_cloudless(result.site)}."),
        light,
        *_best(shown),
    ]


def _best(result: Assessment) -> list[str]:
    """Say which way to face in the months, and what that would give."""
    if (period := result.period) is None or not period.best.total_kwh_m2:
        return []
    place = next(one for one in result.places if one.period is period)
    where = f" {place.preposition} {place.name}" if len(result.averaged) > 1 else ""
    light = summed(place, period.months, "shaded_total_kwh_m2")
    more_percent = (percent_of(period.best.total_kwh_m2, light) or 200) - 100
    best = phrases.orientation(result.site, period.best)
    if period.best_kwh_a_day is not None:
        own_kwh = days_of(result.only(place.name), period.months).usual_kwh
        more_percent = (percent_of(period.best_kwh_a_day, own_kwh) or 200) - 100
    if more_percent < 1 and place.collector.mount == "fixed":
        return [f"The best fixed collector then{where} is {best}, so there is nothing to gain by turning."]
    gain = f"get {number(period.best.total_kwh_m2, 1)} kWh/m² in that time"
    if period.best_kwh_a_day is not None:
        gain = f"give about {daily(period.best_kwh_a_day)} on a usual day"
    elif place.year.yield_kwh is not None and place.collector.mount == "fixed":
        gain = f"get {more_percent:.0f} % more light"
    return [f"The best fixed collector then{where} is {best}, which would {gain}."]


def figures(result: Assessment, period: Period) -> list[Figure]:
    """The days' electricity, or else the light, and then the best tilt."""
    shown, months, when = result.against or result, period.months, phrases.during(period.months)

    def a_day(name: str, kwh: float, remark: str) -> Figure:
        times, unit = daily_unit(kwh)
        return Figure(name, kwh * times, unit, daily(kwh), remark)

    if shown.year.yield_kwh is None:
        found = compared(result, "Beam lost", lambda one: _beam_lost_percent(one, months), "%", when)
        found += compared(
            result, "Light", lambda one: summed(one, months, "shaded_total_kwh_m2"), "kWh/m²", when
        )
    else:
        days = days_of(shown, months)
        found = [
            a_day("A usual day", days.usual_kwh, when),
            a_day("A dull day", days.dull_kwh, phrases.during([days.dullest_month])),
        ]
        if _has_snow(shown, months):
            found.append(
                a_day("Kept clear of snow", days_of(shown, months, True).usual_kwh, "on a usual day")
            )
    best = shown.period or period
    if best.best.total_kwh_m2:
        remark = f"facing {phrases.facing(round(best.best.azimuth_deg))}"
        if best.best_kwh_a_day is not None:
            remark = f"for {daily(best.best_kwh_a_day)} a day"
        found.append(Figure("Best tilt", best.best.tilt_deg, "°", f"{best.best.tilt_deg:.0f}°", remark))
    return found


def table(result: Assessment) -> Table | None:
    """Tabulate the days of each month that was asked for, after any change."""
    shown = result.against or result
    if result.period is None or shown.year.yield_kwh is None:
        return None
    has_snow = _has_snow(shown, result.period.months)
    header = [
        "",
        "The month\nkWh",
        "A usual\nday",
        "A dull\nday",
        *["Usual,\nkept clear", "Dull,\nkept clear"] * has_snow,
    ]
    rows = []
    for month in result.period.months:
        days = [days_of(shown, [month], is_kept_clear) for is_kept_clear in (False, True)[: 1 + has_snow]]
        cells = [daily(kwh) for one in days for kwh in (one.usual_kwh, one.dull_kwh)]
        rows.append([MONTH_NAMES[month - 1], monthly_kwh(shown.months[month - 1].yield_kwh), *cells])
    return Table(f"Electricity by the day{', after the change' * bool(result.against)}", header, rows)
