"""Writes the site file's JSON Schema and the docs' list of keys, from the table in ``sitefile/keys.py``."""

import json
from pathlib import Path

from sunpath_plot.sitefile.keys import SITE
from sunpath_plot.sitefile.kinds import mapping
from sunpath_plot.sitefile.table import Section
from sunpath_plot.sitefile.tree import SHORT_KEYS

ROOT = Path(__file__).parent.parent
INTRODUCTION = """# Every key of the site file

This page is made from the table that the reader itself uses. [The site file](site-file.md) explains how the
keys go together. A length is in the site's `units`, unless it has its own, as in `25 ft`. A bearing is
counted as the site's `bearings` say, or is a name such as `SE`.
"""


def sections(root: Section = SITE) -> list[Section]:
    """A section and all those within it, each once, in the order in which their keys come."""
    inner = (found for key in root.keys.values() for one in key.value.sections for found in sections(one))
    return list(dict.fromkeys([root, *inner]))


def section_schema(section: Section) -> dict[str, object]:
    properties: dict[str, object] = {}
    for key in section.keys.values():
        # Draft 7 ignores whatever stands beside a reference.
        schema = {"allOf": [key.value.schema]} if "$ref" in key.value.schema else key.value.schema
        properties[key.name] = {"description": key.help, **schema}
    properties |= {short: properties[name] for short, name in SHORT_KEYS.items() if name in properties}
    required = [key.name for key in section.keys.values() if key.is_required]
    schema = {"type": "object", "additionalProperties": False, "properties": properties}
    return {**schema, "required": required} if required else schema


def schema_text() -> str:
    definitions = {
        mapping(section).schema["$ref"].rpartition("/")[2]: section_schema(section)
        for section in sections()[1:]
    }
    whole = {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "sunpath-plot site file",
        "description": "A place, what stands around it, and what collects the light there.",
        **section_schema(SITE),
        "definitions": definitions,
    }
    return json.dumps(whole, indent=2, ensure_ascii=False) + "\n"


def page_text() -> str:
    parts = [INTRODUCTION]
    for section in sections():
        rows = [
            f"| `{key.name}`{' (needed)' if key.is_required else ''} | {key.help} | {key.value.words} | "
            f"`{key.example}` |"
            for key in section.keys.values()
            if key.is_taught
        ]
        parts.append(
            "\n".join(
                [
                    f"## {section.title}\n",
                    "| Key | Meaning | Value | Example |",
                    "|---|---|---|---|",
                    *rows,
                    "",
                ]
            )
        )
    return "\n".join(parts)


OUTPUTS = {ROOT / "sunpath_plot" / "site.schema.json": schema_text, ROOT / "docs" / "site-keys.md": page_text}

if __name__ == "__main__":
    for path, text in OUTPUTS.items():
        path.write_text(text(), encoding="utf-8", newline="\n")
