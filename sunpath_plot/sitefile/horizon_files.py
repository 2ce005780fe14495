"""A horizon file in any format, including the YAML that ``convert`` writes."""

import re
from pathlib import Path

from ..base.errors import SunpathError
from ..formats.archives import TableText
from ..formats.horizon.profile import HorizonFile, HorizonOptions
from ..formats.horizon.read_horizon import horizon_from
from .guard import is_site_file
from .survey import Survey
from .tree import parse_tree


def horizon_in(source: TableText, file: str, options: HorizonOptions) -> HorizonFile:
    """The skyline in a file's text. A site file that has a horizon and no more counts as a horizon file."""
    if not (re.search(r"^horizon:", source.text, re.MULTILINE) and is_site_file(source.text)):
        return horizon_from(source, file, options)
    root = parse_tree(source.text, file)
    fields = root.fields(("name", "latitude", "longitude", "horizon"), "a horizon in YAML")
    if "horizon" not in fields:
        raise SunpathError("this YAML has no horizon.", file)
    azimuths, altitudes = Survey(Path(), []).readings(fields["horizon"], fewest=1)
    return HorizonFile(file, "YAML", azimuths, {"": altitudes}, bearings="true", notes=source.notes)
