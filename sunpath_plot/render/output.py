"""A figure as PNG, PDF or SVG."""

import io
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.artist import Artist
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.text import Text

from ..base.errors import SunpathError, require_choice, require_range
from ..base.signature import SIGNATURE
from . import fonts

_METADATA: dict[str, dict[str, Any]] = {
    "png": {"Software": SIGNATURE},
    "pdf": {"CreationDate": None, "Creator": SIGNATURE},
    "svg": {"Date": None, "Creator": SIGNATURE},
}
_VECTOR_TEXT: Any = {
    "pdf.fonttype": 42,
    "svg.fonttype": "none",
    "svg.hashsalt": "sunpath",
    "savefig.bbox": "standard",
}
# matplotlib's settings and Python's warning filters belong to the whole process.
_SAVING = threading.RLock()
_MOST_PIXELS = 150_000_000


@contextmanager
def saving() -> Iterator[None]:
    """Keep text as text while a figure is written. Missing glyphs are in a chart's own warnings."""
    with _SAVING, matplotlib.rc_context(_VECTOR_TEXT), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


def all_text(artist: Artist) -> str:
    """Join an artist's text. A hidden axis is passed over, as asking for its ticks would make them."""
    if isinstance(artist, Axis) and not artist.get_visible():
        return ""
    own = artist.get_text() if isinstance(artist, Text) else ""
    return own + "".join(map(all_text, artist.get_children()))


def check_resolution(figure: Figure, format: str, dpi: float) -> None:
    """Refuse a dpi that is out of range, or that would make a picture too large to hold."""
    require_range("dpi", dpi, 20, 2400)
    if format == "png" and figure.get_size_inches().prod() * dpi**2 > _MOST_PIXELS:
        raise SunpathError(
            f"That is over {_MOST_PIXELS // 10**6} million pixels. Lower the dpi or the size, or write a PDF."
        )


def picture_bytes(figure: Figure, format: str, dpi: float) -> bytes:
    require_choice("format", format, _METADATA)
    check_resolution(figure, format, dpi)
    out = io.BytesIO()
    options: dict[str, Any] = {"metadata": _METADATA[format], "facecolor": "auto", "transparent": False}
    if format == "png":
        options["pil_kwargs"] = {"compress_level": 3}
    with saving():
        figure.savefig(out, format=format, dpi=dpi, **options)
    return fonts.embedded_in_svg(out.getvalue(), all_text(figure)) if format == "svg" else out.getvalue()
