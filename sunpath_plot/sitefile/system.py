"""The keys that turn the panels' power into money: the inverter, the home, the battery and the tariff."""

import os
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from ..base.errors import KeyName, Message, SunpathError
from ..formats import electricity, values
from ..geometry.zones import zone_at
from ..site import Site
from ..site.consumption import MeteredLoad
from ..site.tariff import Tariff
from .keys import METER, METER_COLUMNS, SITE, TARIFF
from .overrides import Overrides
from .place import Place
from .survey import Fields, Survey
from .tree import Node


def read_system(survey: Survey, fields: Fields, overrides: Overrides, place: Place) -> dict[str, Any]:
    """The fields of a site that these keys fill, with the options on top."""
    found = {
        "tariff": survey.attempt(partial(_tariff, survey, fields.get("tariff"), overrides), None),
        "consumption": survey.attempt(partial(_consumption, survey, fields, overrides, place), None),
    }
    for key, field in (("inverter", "inverter_kw"), ("battery", "battery_kwh"), ("snow", "snow")):
        asked = getattr(overrides, field)
        found[field] = SITE.attempt(survey, fields, key) if asked is None else asked
    return {field: value for field, value in found.items() if value is not None}


def with_system(site: Site, system: Mapping[str, Any], fields: Fields, overrides: Overrides) -> Site:
    """Add the sizes one at a time, so that one which does not suit the panels is refused at its own line."""
    for key, field in (("inverter", "inverter_kw"), ("battery", "battery_kwh")):
        if field in system and getattr(overrides, field) is None:
            with fields[key].blamed():
                replace(site, **{field: system[field]})
    return replace(site, **system) if system else site


def _tariff(survey: Survey, node: Node | None, overrides: Overrides) -> Tariff | None:
    """A price alone may stand for ``{price: ...}``, and may hold its currency."""
    fields = {} if node is None else TARIFF.fields(node) if node.is_mapping else {"price": node}
    if node and overrides.price is None:
        TARIFF.require(node, fields, "price")
    price, currency = TARIFF.read(survey, fields, "price", (None, ""))
    export_price, export_currency = TARIFF.read(survey, fields, "export_price", (None, ""))
    currency = TARIFF.read(survey, fields, "currency", currency or export_currency)
    if overrides.export_price is not None:
        export_price, export_currency = electricity.export_price(
            str(overrides.export_price), "The export price"
        )
        currency = currency or export_currency
    if overrides.price is not None:
        price, asked_currency = values.price(str(overrides.price), "The price")
        currency = asked_currency or currency
    codes = {one.upper() for one in (currency, export_currency) if len(one) == 3}
    if len(codes) > 1:
        survey.warnings.append(
            f"The prices are in {' and '.join(sorted(codes))}, but all are taken as {currency}."
        )
    if price is None and export_price is not None:
        raise SunpathError(Message("An export price needs the ", KeyName("price"), " of a kWh too."))
    return (
        None
        if price is None
        else Tariff(price, currency, export_price, TARIFF.read(survey, fields, "self_use"))
    )


def _consumption(
    survey: Survey, fields: Fields, overrides: Overrides, place: Place
) -> float | MeteredLoad | None:
    asked = overrides.consumption
    if isinstance(asked, str | os.PathLike):
        survey.files.append(Path(asked))
        return _metered(survey, place, Path(asked), {})
    if asked is not None or (node := fields.get("consumption")) is None:
        return asked
    if not (node.is_mapping or (not node.is_list and electricity.names_a_file(node.as_typed()))):
        # A number that came from Python has no mark for thousands.
        is_exact = node.is_number and float(node.as_typed()) % 1
        return (node.saying(f"{float(node.as_typed()):.4f}") if is_exact else node).read(
            electricity.consumption_kwh
        )
    return survey.remembered(partial(_named_meter, survey, place, node), "consumption", node, place)


def _named_meter(survey: Survey, place: Place, node: Node) -> MeteredLoad:
    fields = METER.fields_or_file(node)
    sheet, unit = (METER.read(survey, fields, key) for key in ("sheet", "unit"))
    path = METER.read_required(survey, node, fields, "file")
    return _metered(survey, place, path, survey.column_names(fields, METER_COLUMNS), sheet, unit)


def _metered(
    survey: Survey,
    place: Place,
    path: Path,
    columns: Mapping[str, str],
    sheet: str | None = None,
    unit: str | None = None,
) -> MeteredLoad:
    from ..formats.logs.read_load import read_load

    zone = place.timezone
    if zone is None and place.longitude_deg is not None:
        zone = zone_at(place.latitude_deg, place.longitude_deg)
    read = read_load(path, zone, columns, sheet, unit)
    survey.notes += read.notes
    survey.warnings += read.warnings
    return read.load
