"""The ``rules`` of a site."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from ..base.choices import RULE_NAMES
from ..base.errors import Advice, suggestion
from ..site.rules import Rule, named_rule
from .keys import RULE
from .survey import Survey, one_of
from .tree import Node


def read_rules(survey: Survey, node: Node | None, areas: Sequence[str]) -> tuple[Rule, ...]:
    """Each rule once, whether it is named or spelt out. ``areas`` are the names that it may give."""
    listed = node.one_or_more("[bre-garden, bre-window]") if node else []
    rules = (
        survey.attempt(partial(_rule, survey, entry, number, areas), None)
        for number, entry in enumerate(listed, 1)
    )
    return tuple(dict.fromkeys(filter(None, rules)))


def _rule(survey: Survey, node: Node, number: int, areas: Sequence[str]) -> Rule:
    if not node.is_mapping:
        return named_rule(node.read(one_of(RULE_NAMES), "a rule"))
    fields = RULE.fields(node)
    name = RULE.read(survey, fields, "name", f"Rule {number}")
    area = RULE.read(survey, fields, "area")
    if area and area.casefold() not in map(str.casefold, areas) and not survey.mistakes:
        cure = suggestion(area, areas) if areas else "Name one under areas, or leave this out."
        raise fields["area"].error(f"there is no area called {area}. {cure}")
    if set(fields) <= {"name", "area"} and name.lower() in RULE_NAMES:
        return replace(named_rule(name), area=area)
    day, hours = (RULE.read_required(survey, node, fields, key, name) for key in ("date", "hours"))
    rule = Rule(name, day, hours, **RULE.filled(survey, fields))
    start, end = rule.between_h or (0, 24)
    if end - start < hours:
        cause = "ends before it starts" if end <= start else f"is shorter than the {hours:g} hours asked for"
        raise fields["between"].error(
            f"between {cause}. Use the 24-hour clock", Advice(", as in [8:00, 18:00]"), "."
        )
    return rule
