"""Where the panels' electricity goes, and what it takes off the bill, in words and a table."""

from ..assessment.results import Assessment
from ..site import Site
from ..site.consumption import MeteredLoad, yearly_kwh
from . import phrases
from .amounts import bare_money, power, rounded
from .layout import Table
from .phrases import number

# A loss under this share of the yield is not worth a sentence.
_WORTH_TELLING = 0.01
# Readings that are this many minutes apart, or more, hide a load's short peaks.
_COARSE_MIN = 10


def has_a_home(site: Site) -> bool:
    """Whether anything was said that makes the share used at home worth telling."""
    is_priced = site.tariff is not None and site.tariff.surplus_price != site.tariff.price
    return is_priced or site.consumption is not None or bool(site.battery_kwh)


def _is_worked_out(site: Site) -> bool:
    return has_a_home(site) and not (site.tariff and site.tariff.self_use is not None)


def _yearly_use(site: Site) -> str:
    return f"{number(yearly_kwh(site.consumption))} kWh"


def at_an_assumed_use(site: Site) -> str:
    """The words that follow an amount of money, if it rests on a consumption that nobody gave."""
    is_assumed = site.tariff and site.tariff.depends_on_the_load and site.consumption is None
    return f", at an assumed use of {_yearly_use(site)}" if is_assumed else ""


def _limits(result: Assessment) -> list[str]:
    """Each limit that was given, as it is written."""
    given = [result.site.inverter_kw, *(one.panels.inverter_kw for one in result.panels)]
    return [power(kw) for kw in given if kw]


def sentences(result: Assessment) -> list[str]:
    """Say how much of the yield the home uses, and what an inverter's limit and snow take."""
    site, year, found = result.site, result.year, []
    if _is_worked_out(site) and year.self_use_percent is not None:
        opening = "before the change, " * bool(result.against)
        opening += f"with the battery of {site.battery_kwh:g} kWh, " * bool(site.battery_kwh)
        covered = year.self_sufficiency_percent
        covers = "" if covered is None else f", which is {covered:.0f} % of its {_yearly_use(site)}"
        found.append(
            phrases.capitalised(
                f"{opening}the home would use about {year.self_use_percent:.0f} % of it{covers}."
            )
        )
    if year.value_range and "–" in bare_money(year.value, year.value_range):
        found.append("No export price is given, so the rest is worth from nothing to the full price.")
    if limits := _limits(result):
        subject = (
            f"The inverter's limit of {limits[0]} cuts" if len(limits) == 1 else "The inverters' limits cut"
        )
        is_some = (year.clipped_kwh or 0) >= 0.5
        found.append(
            f"{subject} off {f'about {rounded(year.clipped_kwh)} kWh' if is_some else 'next to nothing'}."
        )
    if (year.snow_lost_kwh or 0) >= max(_WORTH_TELLING * (year.yield_kwh or 0), 0.5):
        found.append(f"Kept clear of snow, they would make about {rounded(year.snow_lost_kwh)} kWh more.")
    return found


def after_the_change(result: Assessment) -> list[str]:
    """Say how much is used at home after a change of battery."""
    after = result.against
    if (
        after is None
        or after.site.battery_kwh == result.site.battery_kwh
        or after.year.self_use_percent is None
    ):
        return []
    share = after.year.self_use_percent
    return [
        f"After it, with a battery of {after.site.battery_kwh:g} kWh, the home uses {share:.0f} % of that."
    ]


def caveats(result: Assessment) -> list[str]:
    """Say if a meter's steps are too long to show a load's peaks."""
    use = result.site.consumption
    if not (isinstance(use, MeteredLoad) and use.step_min >= _COARSE_MIN and _is_worked_out(result.site)):
        return []
    return [
        f"Readings every {use.step_min} minutes smooth over short peaks, so without a battery the share that "
        "is used at home may be a few points lower."
    ] * (result.year.yield_kwh is not None and not result.site.battery_kwh)


def table(result: Assessment) -> Table | None:
    """Tabulate what becomes of the year's electricity, if the home's part in it matters."""
    site, year, tariff = result.site, result.year, result.site.tariff
    if not year.yield_kwh or not has_a_home(site):
        return None
    made, sent = year.yield_kwh, year.exported_kwh or 0.0
    used = made * (year.self_use_percent or 0) / 100
    parts = [
        ("Used at home", used, tariff and tariff.price),
        ("Sent out", sent, tariff and tariff.surplus_price),
    ]
    if site.battery_kwh and _is_worked_out(site):
        parts.append(("Lost in the battery", max(made - used - sent, 0), 0.0))
    rows = [[label, number(kwh), f"{100 * kwh / made:.0f} %"] for label, kwh, _ in parts]
    rows.append(["Made", number(made), "100 %"])
    header = ["", "kWh", "Share"]
    if tariff:
        unit = f", {tariff.currency}" * bool(tariff.currency)
        columns = {f"Worth{unit}": [*(kwh * (price or 0) for _, kwh, price in parts), year.value]}
        if year.value_range:
            columns[f"At the full price{unit}"] = [
                *(kwh * tariff.price for _, kwh, _ in parts),
                year.value_range[1],
            ]
        header += columns
        rows = [[*row, *map(number, amounts)] for row, *amounts in zip(rows, *columns.values(), strict=True)]
    where = phrases.over_the_places(result) if not result.averaged[0].area_m2 else ""
    title = f"Where a year's electricity goes{where}{', before the change' * bool(result.against)}"
    return Table(title, header, rows, totals=1)


def assumptions(result: Assessment) -> list[str]:
    """State the inverter, the home, the battery and the prices."""
    site, found = result.site, []
    if site.inverter_kw:
        found.append(f"The inverter delivers at most {power(site.inverter_kw)}.")
    if isinstance(site.consumption, MeteredLoad) and _is_worked_out(site):
        found.append(
            f"The home's load is from {site.consumption.name}, and adds up to {_yearly_use(site)} a year."
        )
    elif _is_worked_out(site):
        uses = "is assumed to use" if site.consumption is None else "uses"
        found.append(
            f"The home {uses} {_yearly_use(site)} a year, at the hours that homes usually do (BDEW's H25). "
            "A real home's share may differ by 8 points, or by 15 with a balcony kit."
        )
    if site.battery_kwh and _is_worked_out(site):
        found.append(
            f"The battery holds {site.battery_kwh:g} kWh, loses a tenth of what goes through it, and is "
            "charged only by what gets past the inverter."
        )
    return found + _prices(site)


def _prices(site: Site) -> list[str]:
    if (tariff := site.tariff) is None:
        return []
    price, export = (
        f"{amount:g} {tariff.currency}".strip() for amount in (tariff.price, tariff.surplus_price)
    )
    if tariff.self_use == 1 or tariff.surplus_price == tariff.price:
        return [f"Every kWh is worth {price}{', whether it is used or sent out' * (tariff.self_use != 1)}."]
    used = "A kWh that is used at home saves"
    if tariff.self_use is not None:
        used = f"{tariff.self_use * 100:g} % of the yield is used at home, where a kWh saves"
    rest = "No price is given for the rest" if tariff.export_price is None else f"The rest earns {export}"
    return [f"{used} {price}. {rest}."]
