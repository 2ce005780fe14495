"""The typeface, the system's fonts for other scripts, and the size of text."""

import base64
import io
import re
import unicodedata
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path

import font_source_sans_pro
from matplotlib.font_manager import FontProperties, findfont, findSystemFonts, fontManager
from matplotlib.ft2font import FT2Font, LoadFlags

FAMILY = "Source Sans Pro"
_FOLDER = Path(font_source_sans_pro.font_directory)
# The key is whether the face is bold.
FILES = {False: _FOLDER / "SourceSansPro-Regular.ttf", True: _FOLDER / "SourceSansPro-Semibold.ttf"}
_SECOND_FAMILY = "DejaVu Sans"
_LINE_HEIGHT = 1.26


def font(text: str, size: float, bold: bool = False) -> FontProperties:
    """The project's typeface if it can set this text, else families that can."""
    if not _missing_from_typeface(text):
        weight = "bold" if bold else "normal"
        return FontProperties(family=[FAMILY], weight=weight, size=size, fname=FILES[bold])
    families = [_SECOND_FAMILY, *(family for family, _ in _fallbacks(text))]
    return FontProperties(family=list(dict.fromkeys(families)), style="normal", weight="normal", size=size)


def fallback_files(text: str) -> list[Path]:
    """The font files that set what the project's typeface cannot."""
    return list(dict.fromkeys(Path(file) for _, file in _fallbacks(text)))


def _fallbacks(text: str) -> list[tuple[str, str]]:
    return [found for character in _missing_from_typeface(text) if (found := _fallback(character))]


def missing_glyph_warnings(text: str) -> list[str]:
    missing = [character for character in _missing_from_typeface(text) if _fallback(character) is None]
    if not missing:
        return []
    # A program that stays running, such as the editor, must look again once this advice has been taken.
    for remembered in (_add_new_fonts, _fallback, _advance):
        remembered.cache_clear()
    shown = ", ".join(f"{character} (U+{ord(character):04X})" for character in missing[:6])
    more = f" and {len(missing) - 6} more" if len(missing) > 6 else ""
    return [
        f"No installed font has a glyph for {shown}{more}, so boxes are drawn. Install one that does, "
        "such as Noto."
    ]


def _missing_from_typeface(text: str) -> list[str]:
    """List the characters that the project's typeface lacks. Controls and variation selectors need none."""
    if text.isascii():
        return []
    drawn = (
        c
        for c in dict.fromkeys(text)
        if unicodedata.category(c) not in ("Cc", "Cf") and not "\ufe00" <= c <= "\ufe0f"
    )
    return [character for character in drawn if not _face(str(FILES[False])).get_char_index(ord(character))]


@lru_cache(maxsize=16)
def _face(file: str) -> FT2Font:
    return FT2Font(file)


@cache
def _fallback(character: str) -> tuple[str, str] | None:
    """The family and file of an installed font that has a character."""
    second = str(findfont(FontProperties(family=[_SECOND_FAMILY], style="normal", weight="normal")))
    if _face(second).get_char_index(ord(character)):
        return _SECOND_FAMILY, second
    if found := _system_font_with(character):
        return found
    _add_new_fonts()
    return _system_font_with(character)


def _system_font_with(character: str) -> tuple[str, str] | None:
    return next(((name, file) for name, file, codes in _system_fonts() if ord(character) in codes), None)


@cache
def _add_new_fonts() -> None:
    """matplotlib lists the system's fonts once and saves that list, so it misses any installed since."""
    known = {Path(entry.fname).resolve() for entry in fontManager.ttflist}
    count = len(fontManager.ttflist)
    for file in sorted(findSystemFonts()):
        if Path(file).resolve() not in known:
            with suppress(OSError, RuntimeError, ValueError):
                fontManager.addfont(file)
    if len(fontManager.ttflist) > count:
        _system_fonts.cache_clear()


@cache
def _system_fonts() -> list[tuple[str, str, frozenset[int]]]:
    """List each installed family's name, file and characters, with regular sans-serif faces first."""
    found = {}
    for entry in sorted(
        fontManager.ttflist, key=lambda entry: ("Sans" not in entry.name, entry.weight != 400, entry.name)
    ):
        # matplotlib's own other fonts are for mathematics, or stand in for every missing glyph.
        is_for_text = entry.style == "normal" and "mpl-data" not in entry.fname and "Last" not in entry.name
        if is_for_text and entry.name not in found:
            with suppress(OSError, RuntimeError):
                found[entry.name] = (entry.name, entry.fname, frozenset(FT2Font(entry.fname).get_charmap()))
    return list(found.values())


def measure(text: str, size: float, bold: bool = False) -> tuple[float, float]:
    """Width and height in points, a little generous: renderers fit glyphs to pixels."""
    lines = text.split("\n")
    in_fallback = bool(_missing_from_typeface(text))
    width = max(sum(_advance(character, bold, in_fallback) for character in line) for line in lines)
    return 1.03 * size * width, size * (_LINE_HEIGHT * len(lines) - 0.2)


@cache
def _advance(character: str, bold: bool, in_fallback: bool) -> float:
    """Measure a character's width as a multiple of the font's size. A missing one is drawn as a wide box."""
    found = _fallback(character) if in_fallback else (FAMILY, str(FILES[bold]))
    face = _face(found[1]) if found else None
    if face is None or not face.get_char_index(ord(character)):
        return 1.2
    # It is measured at 100 pixels, and FreeType counts in 65536ths of a pixel.
    face.set_size(100, 72)
    return face.load_char(ord(character), flags=LoadFlags.NO_HINTING).linearHoriAdvance / 65536 / 100


def fitted(text: str, size: float, width: float, bold: bool = False) -> str:
    """Cut text short with an ellipsis if it is wider than ``width`` points. Two characters always stay."""
    shown = text
    for kept in range(len(text), 1, -1):
        shown = text[:kept].rstrip()
        if kept < len(text):
            shown += "…"
        if measure(shown, size, bold)[0] <= width:
            break
    return shown


def embedded_in_svg(svg: bytes, text: str) -> bytes:
    """Carry the glyphs in use, so that selectable text looks the same in every browser."""
    from fontTools import subset

    rules = []
    for bold, file in FILES.items():
        options = subset.Options(flavor="woff", hinting=False, drop_tables=["BASE", "DSIG", "GSUB"])
        face, woff = subset.load_font(str(file), options), io.BytesIO()
        subsetter = subset.Subsetter(options)
        subsetter.populate(text=text)
        subsetter.subset(face)
        subset.save_font(face, woff, options)
        face.close()
        source = f"url(data:font/woff;base64,{base64.b64encode(woff.getvalue()).decode()})"
        rules.append(f"@font-face{{font-family:'{FAMILY}';font-weight:{700 if bold else 400};src:{source}}}")
    # For programs that ignore the glyphs. Given to matplotlib, each family would slow every label.
    svg = re.sub(rb"(font(?:-family)?: [^;\"<>]*'%s')" % FAMILY.encode(), rb"\1, 'Arial', sans-serif", svg)
    return re.sub(rb"(?=</style>)", "".join(rules).encode(), svg, count=1)
