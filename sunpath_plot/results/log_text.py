"""A measured log beside a site, in words."""

from typing import TYPE_CHECKING

from ..base.choices import COMPASS_POINTS
from . import layout, phrases

if TYPE_CHECKING:
    from ..assessment.measured.comparison import Comparison, Mismatch

# The picture of a log is not sharp enough to tell a smaller turn, or a smaller gain from one.
_LEAST_TURN_DEG, _LEAST_GAIN_POINTS = 3, 1
_COARSE_STEP_MIN = 30


def headline(comparison: "Comparison") -> str:
    agreement = comparison.agreement_percent
    return "" if agreement is None else f"Log and site agree at {agreement:.0f} % of positions"


def yardstick(comparison: "Comparison") -> str:
    return f"a site with no shade would score {comparison.always_sun_percent:.0f} %"


def period(comparison: "Comparison") -> str:
    first, last = (phrases.day(day, year=True) for day in comparison.seen.dates)
    return f"{first} to {last}"


def verdict(comparison: "Comparison") -> str:
    """Say how well the two agree, or what the log shows by itself if the site has no obstructions."""
    positions = f"{comparison.positions:,} positions of the sun"
    if comparison.agreement_percent is None:
        return (
            f"The log covers {positions}, and shows shade at {100 - comparison.always_sun_percent:.0f} % of "
            "them. That is a share of the sky, and not of the energy. The site has no obstructions to hold "
            "the log against."
        )
    return (
        f"The log and the site agree on sun or shade at {comparison.agreement_percent:.0f} % of {positions}. "
        f"By comparison, {yardstick(comparison)}."
    )


def turn(comparison: "Comparison") -> str | None:
    """Say whether the skyline would fit better if it were turned, as it would after a compass error."""
    best, agreement = comparison.best_turn_deg, comparison.agreement_percent
    if best is None or agreement is None:
        return None
    turned = comparison.agreement_if_turned(best)
    if abs(best) < _LEAST_TURN_DEG or turned < agreement + _LEAST_GAIN_POINTS:
        return "Turning the skyline either way would gain little or nothing."
    way = "clockwise" if best > 0 else "anticlockwise"
    return (
        f"With the skyline turned {abs(best):.0f}° {way}, they would agree at {turned:.0f} %. Check the "
        "site's north, and whether its bearings are magnetic."
    )


def patch(mismatch: "Mismatch") -> str:
    """Say where and when a log and a site disagree."""
    left, right = mismatch.azimuths_deg
    middle = left + (right - left) % 360 / 2
    bottom, top = mismatch.altitudes_deg
    start, end = (phrases.clock(10 * round(minute / 10)) for minute in mismatch.minutes)
    where = (
        f"bearings {left:.0f}° to {right:.0f}° ({COMPASS_POINTS[round(middle / 22.5) % 16]}), from "
        f"{bottom:.0f}° to {top:.0f}° high"
    )
    where = f"{mismatch.behind}, at {where}" if mismatch.behind else f"At {where}"
    return f"{where}. The sun is there between {start} and {end}, in {_months(mismatch.months)}."


def _months(numbers: tuple[int, ...]) -> str:
    """Name months in runs, as in ``February to April and August to October``."""
    if len(numbers) == 12:
        return "every month"
    runs = []
    for first in (month for month in numbers if (month - 2) % 12 + 1 not in numbers):
        run = [first]
        while (following := run[-1] % 12 + 1) in numbers:
            run.append(following)
        runs += [phrases.months(run)] if len(run) > 2 else [phrases.months([month]) for month in run]
    return phrases.listed(runs)


def differences(comparison: "Comparison") -> list[tuple[str, list[str]]]:
    """A sentence for each of the two ways to disagree, with the largest patches of that kind."""
    if comparison.agreement_percent is None:
        return []
    in_log, in_site = comparison.shade_only_in_log, comparison.shade_only_in_site
    lacking = (
        "The log shows shade that the site lacks. Look for something there, or for a tree that has grown:"
    )
    surplus = "The site has shade where the log shows sun. It may be lower, thinner or elsewhere:"
    return [
        (
            lacking if in_log else "The log shows no patch of shade that the site lacks.",
            [*map(patch, in_log)],
        ),
        (
            surplus if in_site else "The site has no patch of shade that the log lacks.",
            [*map(patch, in_site)],
        ),
    ]


def how_it_was_read(comparison: "Comparison") -> list[str]:
    seen, site = comparison.seen, comparison.site
    step_min = seen.log.step_s / 60
    found = [
        f"The log has {seen.days.size:,} days with light, from {period(comparison)}, in steps of "
        f"{step_min:.0f} minutes.",
        *seen.log.notes,
        _clock(comparison),
        f"The meter is taken to be {phrases.collector(site, seen.collector)}"
        f"{phrases.at_the_point(site, comparison.study.point.name)}.",
    ]
    if seen.dark_spells:
        spells = [f"{phrases.day(start)} to {phrases.day(end, year=True)}" for start, end in seen.dark_spells]
        found.append(
            f"It shows next to nothing from {phrases.listed(spells, 4)}, as it would under snow or with a "
            "fault. Those days are left out."
        )
    if seen.is_clipped:
        found.append(
            "The readings are held down to a ceiling, by the inverter or a limit on exports. One there "
            "counts as sun."
        )
    if step_min >= _COARSE_STEP_MIN:
        found.append("Steps this long blur an outline by several degrees. Shorter ones would be sharper.")
    return found


def _clock(comparison: "Comparison") -> str:
    seen, shift = comparison.seen, round(comparison.shift_minutes)
    read = "Its times carry their own zone"
    if not seen.log.meter.has_zone:
        read = f"Its times are read by the clock in {comparison.site.timezone}"
        read += ", without daylight saving" if seen.clock.skips_daylight_saving else ""
    if not shift:
        return f"{read}, and they fit the sun."
    minutes = f"{abs(shift)} {phrases.plural(abs(shift), 'minute')}"
    return f"{read}, and they were moved {minutes} {'later' if shift > 0 else 'earlier'} to fit the sun."


def comparison_text(comparison: "Comparison") -> str:
    site = comparison.site
    return layout.blocks(
        " · ".join(filter(None, [site.name, phrases.place(site)])),
        layout.paragraph(verdict(comparison), turn(comparison)),
        *(
            "\n".join(filter(None, [layout.paragraph(sentence), layout.bullets(patches)]))
            for sentence, patches in differences(comparison)
        ),
        "How the log was read\n" + layout.bullets(how_it_was_read(comparison)),
        layout.paragraph("This checks where the shade falls. It does not measure the energy lost in a year."),
    )
