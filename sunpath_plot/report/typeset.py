"""From a template, data and charts to a PDF. Users' text reaches Typst only as data."""

import io
import json
import shutil
import tempfile
from collections.abc import Callable, Mapping
from importlib.resources import files
from pathlib import Path
from typing import Any

from .. import __version__
from ..choices import PAPERS
from ..errors import SunpathError, require_choice
from ..render import fonts
from ..render.output import all_text, saving
from ..render.page import PAPER_IN, Chart

MARGIN_IN = 0.72


class Document:
    """Gathers the pictures for one PDF, and what went wrong in drawing them."""

    def __init__(self, paper: str, on_chart: Callable[[int], None] = lambda _: None) -> None:
        require_choice("paper", paper.lower(), PAPERS)
        self._paper, self._on_chart = paper.lower(), on_chart
        self.width_in, self.height_in = (side - 2 * MARGIN_IN for side in PAPER_IN[self._paper])
        self._files: dict[str, bytes] = {}
        self._chart_texts: list[str] = []

    def chart(self, chart: Chart) -> str:
        """Embed a chart, and give its file's name. As SVG, its text shares the document's fonts."""
        svg = io.BytesIO()
        with saving():
            chart.figure.savefig(svg, format="svg", facecolor="white", metadata={"Date": None})
        self._chart_texts.append(all_text(chart.figure))
        self._on_chart(len(self._chart_texts))
        return self.attach(svg.getvalue(), "svg")

    def attach(self, data: bytes, suffix: str) -> str:
        name = f"figure-{len(self._files)}.{suffix}"
        self._files[name] = data
        return name

    def typeset(
        self, template: str, data: Mapping[str, Any], logo: Path | None = None
    ) -> tuple[bytes, list[str]]:
        """The PDF, and warnings about missing glyphs, on which Typst itself is silent."""
        import typst

        shared = {
            "paper": "us-letter" if self._paper == "letter" else "a4",
            "margin": MARGIN_IN,
            "width": self.width_in,
            "height": self.height_in,
            "version": __version__,
        }
        text = json.dumps({**data, **shared}, ensure_ascii=False, allow_nan=False)
        with tempfile.TemporaryDirectory(prefix="sunpath-") as name:
            folder = Path(name)
            for source in files(__package__).joinpath("templates").iterdir():
                (folder / source.name).write_bytes(source.read_bytes())
            for file, content in self._files.items():
                (folder / file).write_bytes(content)
            (folder / "fonts").mkdir()
            for font in (*fonts.FILES.values(), *fonts.fallback_files("".join([text, *self._chart_texts]))):
                shutil.copy(font, folder / "fonts")
            try:
                pdf = typst.compile(
                    folder / template,
                    root=folder,
                    font_paths=[folder / "fonts"],
                    ignore_system_fonts=True,
                    sys_inputs={"data": text},
                )
            except typst.TypstError as error:
                if logo is None or not any(word in error.message for word in ("image", "SVG")):
                    raise
                raise SunpathError(
                    f"this logo cannot be read ({error.message}). Save it again as a PNG.", str(logo)
                ) from None
        assert isinstance(pdf, bytes)
        return pdf, fonts.missing_glyph_warnings(text)
