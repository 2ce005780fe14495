"""Figures in words."""

from dataclasses import replace

import pytest

from sunpath_plot import Rule, Site, Tariff
from sunpath_plot.assessment.results import RuleResult, Spell
from sunpath_plot.results import amounts, garden_text, phrases, rule_text
from sunpath_plot.results.layout import Table, paragraph
from sunpath_plot.results.records.writing import csv_text

WINDOW = RuleResult(
    Rule("bre-window", sky_component_percent=27, kept_share=0.8), "Kitchen", 26.96, "%", 27, False
)


@pytest.mark.parametrize(
    ("kwh", "words"), [(4649, "4,600"), (95.4, "95"), (0.4, "0"), (-1251, "-1,300"), (None, "–")]
)
def test_electricity_is_rounded_to_what_is_known(kwh, words):
    assert amounts.rounded(kwh) == words


@pytest.mark.parametrize(("currency", "words"), [("$", "$710"), ("USD", "710 USD"), ("", "710 in money")])
def test_money_never_passes_for_kwh(currency, words):
    assert amounts.money(Site(40, tariff=Tariff(0.1, currency)), 712) == words


@pytest.mark.parametrize(
    ("hours", "grade"), [(6, "full sun"), (5.9, "part shade"), (3, "part shade"), (2.9, "shade")]
)
def test_the_grades_of_sun_begin_at_six_and_at_three_hours(hours, grade):
    assert garden_text.exposure(hours) == grade


def test_a_near_miss_is_not_printed_as_the_threshold():
    assert rule_text.value(WINDOW) == "26.960 %"
    assert rule_text.ratio(replace(WINDOW, ratio=0.7996)) == "0.7996"


def test_a_rule_is_as_near_to_being_met_as_its_better_way_of_meeting_it():
    assert replace(WINDOW, value=13.5, ratio=0.6).margin == pytest.approx(0.75)
    assert replace(WINDOW, value=24.3, ratio=0.6).margin == pytest.approx(0.9)


@pytest.mark.parametrize(
    ("months", "words"),
    [((10, 11, 12, 1), "October to January"), ((6, 7), "June and July"), (range(1, 13), "the whole year")],
)
def test_months_are_named(months, words):
    assert phrases.months(tuple(months)) == words


def test_a_long_list_is_cut_short_and_counted():
    assert phrases.listed(list("abcdef"), 3) == "a, b and 4 others"


def test_spells_are_joined_across_the_shortest_gaps():
    spells = [
        Spell("08:00", "09:00", ("A",)),
        Spell("09:05", "10:00", ("B",)),
        Spell("15:00", "16:00", ("A",)),
    ]
    assert phrases.joined_spells(spells, 2) == [
        (Spell("08:00", "10:00", ("A", "B")), True),
        (spells[2], False),
    ]


def test_a_table_aligns_wide_letters_and_headings_of_two_lines():
    lines = str(Table("Costs", ["", "Beam\nlost"], [["松", "1"], ["Oak", "12"]])).split("\n")
    assert lines == ["Costs", "       Beam", "       lost", "  松      1", "  Oak    12"]


def test_a_figure_stays_on_the_line_of_its_unit():
    assert paragraph("word " * 17 + "1.5 % more").split("\n")[1] == "1.5 % more"


def test_a_name_is_not_run_as_a_formula():
    assert csv_text([{"name": "=1+1", "met": True}]) == "name,met\n'=1+1,true\n"
