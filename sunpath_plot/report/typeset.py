"""From a template, data and charts to a PDF. Users' text reaches Typst only as data."""

import io
import json
import shutil
from collections.abc import Mapping
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from typing import Any

from .. import __version__
from ..base.choices import PAPERS
from ..base.errors import SunpathError, require_choice
from ..base.saving import scratch_folder
from ..base.signature import SIGNATURE
from ..render import fonts
from ..render.output import saving
from ..render.page import PAPER_IN, Chart

MARGIN_IN = 0.72


@dataclass(frozen=True)
class Picture:
    """A picture's bytes. It may stand anywhere in a template's data, where it becomes a file's name."""

    content: bytes
    suffix: str

    @classmethod
    def of(cls, chart: Chart) -> "Picture":
        """Save a chart as SVG, so that its text shares the document's fonts."""
        svg = io.BytesIO()
        with saving():
            chart.figure.savefig(svg, format="svg", facecolor="white", metadata={"Date": None})
        return cls(svg.getvalue(), "svg")

    @property
    def letters_beyond_ascii(self) -> str:
        """The letters of an SVG that may need a fallback font."""
        is_text = self.suffix == "svg"
        return self.content.translate(None, bytes(range(128))).decode(errors="ignore") if is_text else ""


class Document:
    """A size of paper, and the setting of a PDF on it."""

    def __init__(self, paper: str) -> None:
        require_choice("paper", paper.lower(), PAPERS)
        self._paper = paper.lower()
        self.width_in, self.height_in = (side - 2 * MARGIN_IN for side in PAPER_IN[self._paper])

    def typeset(
        self, template: str, data: Mapping[str, Any], logo: Path | None = None
    ) -> tuple[bytes, list[str]]:
        """Fill a template, and return the PDF with warnings of missing glyphs, on which Typst is silent.

        ``logo`` is only for the error message, if Typst cannot read that picture.
        """
        import typst

        shared = {
            "paper": "us-letter" if self._paper == "letter" else "a4",
            "margin": MARGIN_IN,
            "width": self.width_in,
            "height": self.height_in,
            "version": __version__,
            "signature": SIGNATURE,
        }
        pictures: dict[Picture, str] = {}

        def file_name(picture: Picture) -> str:
            return pictures.setdefault(picture, f"figure-{len(pictures)}.{picture.suffix}")

        text = json.dumps({**data, **shared}, ensure_ascii=False, allow_nan=False, default=file_name)
        lettering = "".join([text, *(picture.letters_beyond_ascii for picture in pictures)])
        with scratch_folder() as folder:
            for source in files(__package__).joinpath("templates").iterdir():
                (folder / source.name).write_bytes(source.read_bytes())
            for picture, file in pictures.items():
                (folder / file).write_bytes(picture.content)
            (folder / "fonts").mkdir()
            for font in (*fonts.FILES.values(), *fonts.fallback_files(lettering)):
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
