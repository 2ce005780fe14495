"""The ``obstructions`` and ``horizon`` of a site or a point."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ..base.choices import COLUMN_ORDERS, TREE_KINDS
from ..base.errors import Advice, KeyName
from ..formats import limits, values
from ..light.climate import usual_leaf_months
from ..obstruction.lifted import Lifted
from ..obstruction.obstruction import BARE_TRANSMITTANCE, IN_LEAF_TRANSMITTANCE, Foliage, Obstruction
from ..obstruction.relief import Relief
from ..obstruction.shape import Position, Shape
from .keys import HORIZON, HORIZON_COLUMNS, OBSTRUCTION, TRANSMITTANCE
from .shapes import ShapeReader
from .survey import Fields, Survey, one_of
from .tree import Node
from .tree_shapes import UsualTree

if TYPE_CHECKING:
    from ..formats.horizon.profile import HorizonFile, HorizonOptions

_NEW = ("proposed", "new")


def read_obstructions(survey: Survey, node: Node | None, origin_m: Position) -> dict[Obstruction, Node]:
    """Each obstruction, and where it was typed: in the site file, or in a spreadsheet that it names."""
    example = "lines that each begin with a dash: - {name: Oak, azimuth: [120, 140], altitude: 30}"
    if node is None:
        return {}
    listed = [node] if _names_a_survey(node) else survey.attempt(partial(node.items, example), [])
    entries: list[Node] = []
    for item in listed:
        if _names_a_survey(item):
            from .spreadsheet import survey_rows

            entries += survey.attempt(partial(survey_rows, survey, item), [])
        else:
            entries.append(item)
    if len(entries) > limits.OBSTRUCTIONS:
        raise node.error(f"obstructions may have at most {limits.OBSTRUCTIONS:,} entries.")
    found = {}
    for number, entry in enumerate(entries, 1):
        if obstruction := survey.attempt(partial(_obstruction, survey, entry, number, origin_m), None):
            found[obstruction] = survey.origins[obstruction] = entry
    return found


def _names_a_survey(node: Node) -> bool:
    if node.is_mapping:
        return node.child("file") is not None
    return bool(re.search(r"\.[A-Za-z]{2,4}$", node.text or ""))


def _obstruction(survey: Survey, node: Node, number: int, origin_m: Position) -> Obstruction:
    fields = OBSTRUCTION.fields(node)
    proposed = fields.pop("proposed", None)
    tree = _usual_tree(fields)
    obstruction = _from_fields(survey, node, fields, number, origin_m, tree)
    if proposed is None:
        return obstruction
    if not proposed.is_mapping:
        word = OBSTRUCTION.read(survey, {"proposed": proposed}, "proposed")
        if word == "new":
            return replace(obstruction, typed=(*obstruction.typed, _NEW))
        return replace(obstruction, becomes=())
    if proposed.child("lower_by"):
        return trimmed_as_proposed(obstruction, proposed)
    changes = OBSTRUCTION.fields(proposed)
    if not changes or "proposed" in changes:
        raise proposed.error(
            "proposed is new, removed, or the keys that would change", Advice(", as in {height: 9}"), "."
        )
    if "altitude" in changes and "distance" in fields:
        fields.pop("height", None)
    if "roof" in changes and changes["roof"].as_typed().lower() == "flat":
        fields.pop("eaves", None)
    if "kind" in changes:
        tree = _usual_tree(changes)
    # Something that was surveyed by its angles stays where it stands, and only its top moves.
    height = None if obstruction.shape.angles is None else changes.pop("height", None)
    altered = _from_fields(survey, proposed, fields | changes, number, origin_m, tree)
    if height is None:
        return replace(obstruction, becomes=(altered,))
    if not (top_m := altered.shape.top_m):
        raise height.error(
            f"{altered.name} has no distance, and so no height. Add one, or propose an altitude."
        )
    typed = (*altered.typed, ("proposed", f"height {height.as_typed()}"))
    lowered = altered.lowered(1 - survey.size(height) / (top_m - altered.shape.lift_m))
    return replace(obstruction, becomes=(replace(lowered, typed=typed),))


def trimmed_as_proposed(obstruction: Obstruction, proposed: Node) -> Obstruction:
    """An obstruction that is to lose the share of its height that ``{lower_by: 25 %}`` gives."""
    node = proposed.fields(("lower_by",)).get("lower_by")
    if node is None:
        raise proposed.error("proposed is removed, or a trim", Advice(" such as {lower_by: 25 %}"), ".")
    typed = node.as_typed().strip()
    share = values.try_number(typed.removesuffix("%").strip()) if typed.endswith("%") else None
    # A bare number could be a length or a percentage.
    if share is None or not 0 < share < 100:
        raise node.error("lower_by is a percentage of the height, between 0 and 100, as in 25 %.")
    lowered = obstruction.lowered(share / 100)
    note = ("proposed", f"lower by {share:g} %")
    return replace(obstruction, becomes=(replace(lowered, typed=(*lowered.typed, note)),))


def is_new(obstruction: Obstruction) -> bool:
    """Whether it was typed as ``proposed: new``, and so does not stand yet."""
    return _NEW in obstruction.typed


def lift_under_m(relief: Relief, shape: Shape) -> float:
    """The height of the ground under the middle of a drawn shape, on which it stands."""
    plan = shape.plan()
    assert plan is not None
    middle = (plan.min(axis=0) + plan.max(axis=0))[:, None] / 2
    surface_m, earth_m = (float(find(*middle)[0]) for find in (relief.ground_heights, relief.earth_heights))
    # An estimate of the earth is rough, so it is used only to tell that the surface there is a roof.
    return float(np.nan_to_num(earth_m if earth_m < surface_m - 2 else surface_m))


def _usual_tree(fields: Fields) -> UsualTree:
    return UsualTree(values.kind_word(fields["kind"].as_typed()) if "kind" in fields else "")


def _from_fields(
    survey: Survey, node: Node, fields: Fields, number: int, origin_m: Position, usual: UsualTree
) -> Obstruction:
    kind = OBSTRUCTION.attempt(survey, fields, "kind", "other")
    tree = usual if kind in TREE_KINDS else None
    noun = "Tree" if tree else {"other": "Obstruction"}.get(kind, kind.capitalize())
    name = OBSTRUCTION.attempt(survey, fields, "name", f"{noun} {number}")
    transmittance = survey.attempt(lambda: read_transmittance(survey, fields, kind), 0.0)
    shape, measured = ShapeReader(survey, node, fields, name, origin_m, tree).read()
    if survey.relief and shape.plan() is not None:
        # The ground moves its foot, but not the angles that were read of it.
        lift_m = lift_under_m(survey.relief, shape)
        lowered_m = (origin_m[0], origin_m[1], origin_m[2] - lift_m)
        shape = Lifted(ShapeReader(survey, node, fields, name, lowered_m, tree).read()[0], lift_m)
    if "growth" in fields and shape.is_far:
        raise fields["growth"].error(
            f"growth needs to know how tall {name} is. Add its distance or its height."
        )
    if "mature_height" in fields and "growth" not in fields:
        raise fields["mature_height"].error(
            KeyName("mature_height"), " goes with growth. Add one, such as growth: 0.3."
        )
    return Obstruction(
        name=name,
        shape=shape,
        kind=kind,
        transmittance=transmittance,
        measured=measured,
        typed=tuple((key, value.as_typed()) for key, value in fields.items() if key not in ("name", "kind")),
        assumed_form=None if "shape" in fields else usual.form,
        **OBSTRUCTION.filled(survey, fields),
    )


def read_transmittance(survey: Survey, fields: Fields, kind: str) -> float | Foliage:
    """The light that an obstruction, or a region of a photo, lets through: all year, or by season."""
    node = fields.get("transmittance")
    has_seasons = node.is_mapping if node else kind == "deciduous"
    if not has_seasons:
        if "leaf_months" in fields:
            raise fields["leaf_months"].error(
                KeyName("leaf_months"),
                " would change nothing. Use kind: deciduous with no transmittance, or transmittance: {",
                KeyName("in_leaf"),
                ": 0.2, bare: 0.6}.",
            )
        return OBSTRUCTION.read(survey, fields, "transmittance", 0.0)
    seasons = TRANSMITTANCE.fields(node)
    in_leaf = TRANSMITTANCE.read(survey, seasons, "in_leaf", IN_LEAF_TRANSMITTANCE)
    bare = TRANSMITTANCE.read(survey, seasons, "bare", BARE_TRANSMITTANCE)
    months = OBSTRUCTION.read(survey, fields, "leaf_months")
    return Foliage(in_leaf, bare, *(months or usual_leaf_months(survey.latitude_deg, survey.longitude_deg)))


def names_a_file(horizon: Node) -> bool:
    """Whether a ``horizon`` is in a file, and not typed as a list."""
    return not horizon.is_list and not horizon.is_empty


def read_typed_horizon(survey: Survey, node: Node) -> Obstruction:
    from ..formats.horizon.profile import horizon_obstruction

    azimuths, altitudes = survey.readings(node, fewest=1)
    horizon, warning = horizon_obstruction(azimuths, altitudes, survey.bearings, typed=node.as_typed())
    if warning:
        survey.warn(node, warning)
    return horizon


def open_horizon_file(survey: Survey, node: Node) -> tuple["HorizonFile", "HorizonOptions"]:
    """The file that a ``horizon`` names, and how the site file says to read it."""
    from ..formats.archives import read_table_text
    from ..formats.horizon.profile import HorizonOptions
    from .horizon_files import horizon_in

    fields = HORIZON.fields_or_file(node)
    columns: str | dict[str, str] | None
    if "columns" in fields and not fields["columns"].is_mapping:
        columns = fields["columns"].read(one_of(COLUMN_ORDERS))
    else:
        columns = survey.column_names(fields, HORIZON_COLUMNS) or None
    options = HorizonOptions(columns=columns, length_unit=survey.units, **HORIZON.filled(survey, fields))
    path = HORIZON.read_required(survey, node, fields, "file")
    source = read_table_text(path, "horizon file", limits.HORIZON_BYTES, options.sheet)
    return horizon_in(source, str(path), options), options


def standing_and_new(
    obstructions: Sequence[Obstruction],
) -> tuple[tuple[Obstruction, ...], tuple[Obstruction, ...]]:
    return tuple(one for one in obstructions if not is_new(one)), tuple(filter(is_new, obstructions))
