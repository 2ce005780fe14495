"""Each key is declared once, and all that is made from the table keeps up with it."""

import json
import runpy
from dataclasses import dataclass, replace

import jsonschema
import pytest
import yaml
from support import ROOT

from sunpath_plot import ReportDetails, load_site
from sunpath_plot.sitefile import keys, kinds
from sunpath_plot.sitefile.table import Key, Section

TOOL = runpy.run_path(str(ROOT / "tools" / "site_keys.py"))
SCHEMA = json.loads(TOOL["schema_text"]())
EVERY_KEY = [(section, key) for section in TOOL["sections"]() for key in section.keys.values()]


@pytest.mark.parametrize("path", TOOL["OUTPUTS"], ids=lambda path: path.name)
def test_what_is_generated_is_not_stale(path):
    assert path.read_text(encoding="utf-8") == TOOL["OUTPUTS"][path](), "Run: make generated"


def test_every_section_is_reached_from_the_site():
    assert {one for one in vars(keys).values() if isinstance(one, Section)} == set(TOOL["sections"]())


def test_every_example_fits_its_keys_schema():
    jsonschema.Draft7Validator.check_schema(SCHEMA)
    for _, key in EVERY_KEY:
        example = json.loads(json.dumps(yaml.safe_load(key.example), default=str))
        schema = json.loads(json.dumps({"allOf": [key.value.schema], "definitions": SCHEMA["definitions"]}))
        jsonschema.Draft7Validator(schema).validate(example)
        assert key.help.endswith(".") and key.label


@pytest.mark.parametrize(
    "wrong", [{"latitud": 4}, {"latitude": 95}, {"collector": {"mount": "wobbly"}}, {"underlay": {}}]
)
def test_the_schema_refuses_what_the_reader_does(wrong):
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(wrong, SCHEMA)


def test_a_path_leads_to_its_key():
    assert keys.SITE.key_at(("points", 2, "obstructions", 0, "transmittance", "bare")).label == "Light bare"
    assert keys.SITE.key_at(("collector", "nonsense")) is None


def test_a_new_key_needs_only_its_row_and_the_field_that_it_fills(monkeypatch):
    @dataclass(frozen=True)
    class WithFee(ReportDetails):
        fee: float | None = None

    fee = Key("fee", "Fee", kinds.number(0, 900), "What the survey cost.", "120", fills="fee")
    monkeypatch.setitem(keys.REPORT.keys, "fee", fee)
    with_fee = replace(keys.SITE.keys["report"], value=kinds.mapping(keys.REPORT, WithFee))
    monkeypatch.setitem(keys.SITE.keys, "report", with_fee)
    assert load_site({"latitude": 40, "report": {"fee": "120"}}).report.fee == 120
    assert "| `fee` | What the survey cost. | 0 to 900 |" in TOOL["page_text"]()
    assert '"maximum": 900' in TOOL["schema_text"]()
