"""The drawing that lies under the plan: a picture, or a page of a PDF."""

import shutil
from pathlib import Path

from ..base.errors import SunpathError
from ..base.saving import scratch_folder
from .draft import Draft
from .records import Tracing

UNSCALED_WIDTH_M = 40.0
_PIXELS_ACROSS = 3000


def tracing(draft: Draft) -> Tracing | None:
    if (underlay := draft.underlay) is None:
        return None
    return {
        "key": f"{underlay.file.as_typed()} {underlay.page}",
        "middle": underlay.middle_m,
        "width": underlay.width_m or UNSCALED_WIDTH_M,
        "is_scaled": underlay.width_m is not None,
    }


def tracing_picture(draft: Draft) -> bytes:
    """The drawing as a PNG, at a size that suits the page."""
    from ..formats.photo.picture import Picture, png_bytes

    if (underlay := draft.underlay) is None:
        raise SunpathError("The site has no plan to trace.")
    path = draft.survey.path(underlay.file)
    if path.suffix.lower() == ".pdf":
        return pdf_page(path, underlay.page)
    return png_bytes(Picture(path, "plan").rgba(_PIXELS_ACROSS))


def pdf_page(path: Path, page: int) -> bytes:
    """One page of a PDF as a PNG. Typst draws it, within a square so that its size is bounded."""
    import typst

    source = f"""#set page(width: auto, height: auto, margin: 0pt)
#context {{
  let drawing(..size) = image("plan.pdf", page: {page:d}, ..size)
  let whole = measure(drawing())
  if whole.width > whole.height {{ drawing(width: 10in) }} else {{ drawing(height: 10in) }}
}}"""
    with scratch_folder() as folder:
        try:
            shutil.copyfile(path, folder / "plan.pdf")
            script, ppi = folder / "page.typ", _PIXELS_ACROSS / 10
            script.write_text(source, encoding="utf-8")
            drawn = typst.compile(script, root=folder, format="png", ppi=ppi, ignore_system_fonts=True)
        except (typst.TypstError, OSError) as error:
            raise SunpathError(
                f"Page {page} of {path.name} cannot be drawn ({error}). A screenshot of it would do."
            ) from None
    assert isinstance(drawn, bytes)
    return drawn
