"""Errors and warnings in the words that the page uses, in place of the site file's keys."""

from collections.abc import Iterator

from ..base.errors import Advice, KeyName, Location, Message
from ..results import phrases
from ..sitefile.editing import FILE
from ..sitefile.keys import SITE
from ..sitefile.table import Section


def _labels(section: Section) -> Iterator[tuple[str, str]]:
    for key in section.keys.values():
        # Only a key that is no ordinary word is replaced.
        if ("_" in key.name or key.name == "kwp") and "_" not in key.label:
            yield key.name, f"“{key.label}”"
        for inner in key.value.sections:
            yield from _labels(inner)


_LABELS = dict(_labels(SITE))


def in_plain_words(message: str, is_for_the_text: bool = False) -> str:
    """An error's text or a warning, without the site file's name and line.

    Keys are named by their fields' labels and advice is the editor's own, unless the message is to be shown
    beside the file's text.
    """
    if isinstance(message, Message):
        first, *rest = message.parts
        is_in_the_site_file = isinstance(first, Location) and first.file == FILE
        parts = rest if is_in_the_site_file else message.parts
        words = "".join(in_plain_words(part, is_for_the_text) for part in parts)
        return phrases.capitalised(words) if is_in_the_site_file else words
    if is_for_the_text:
        return message
    if isinstance(message, Advice):
        return message.instead
    return _LABELS.get(message, message) if isinstance(message, KeyName) else message
