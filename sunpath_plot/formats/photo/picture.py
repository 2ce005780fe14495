"""A picture file's size, tags and pixels, always as it is displayed. It is only ever read."""

import io
import os
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path

import numpy as np
from PIL import Image, UnidentifiedImageError

from ...base.arrays import Pixels
from ...base.errors import SunpathError
from ...base.saving import PathLike
from ...photo.circles import CIRCLE_SIZE, find_circle
from ...photo.lenses import Bars, Circle
from ...photo.outlook import WORKING_SIZE
from ...photo.padding import find_bars
from .. import limits
from .decoders import formats_for
from .tags import Tags, read_tags

_TURNS = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}
_ORIENTATION = 274
_PREVIEW_SIZE = 800
# Pillow's own limit on pixels is lower than ours, and belongs to the whole process.
_OPENING = threading.RLock()


class Picture:
    """Opening one reads its header alone. ``what`` names it in messages."""

    def __init__(self, path: PathLike, what: str = "photo") -> None:
        self.path, self._what = Path(path), what
        self._decoded: tuple[int, Image.Image] | None = None
        with self._opened() as image:
            if image.width * image.height > limits.PHOTO_PIXELS:
                raise self.error(
                    f"this {what} has {image.width * image.height / 1e6:,.0f} megapixels, and the most is "
                    f"{limits.PHOTO_PIXELS // 10**6}. Save a smaller copy."
                )
            exif = _exif(image)
            # Pillow turns a TIFF itself.
            self._orientation = 1 if image.format == "TIFF" else exif.get(_ORIENTATION, 1)
            if image.format == "HEIF" and not self._is_turned_by_its_boxes():
                self._orientation = image.info.get("original_orientation") or 1
            is_sideways = self._orientation in (5, 6, 7, 8)
            self.width, self.height = image.size[::-1] if is_sideways else image.size
        if min(self.width, self.height) < 8:
            raise self.error(f"this {what} is only {self.width} × {self.height} pixels. Give a larger one.")

    def _is_turned_by_its_boxes(self) -> bool:
        """HEIC has its own way to turn a picture, which the decoder follows. Some apps write EXIF's alone."""
        with self.path.open("rb") as file:
            header = file.read(100_000).partition(b"mdat")[0]
        return b"irot" in header or b"imir" in header

    def error(self, message: str) -> SunpathError:
        return SunpathError(message, os.fspath(self.path))

    @cached_property
    def tags(self) -> Tags:
        with self._opened() as image:
            xmp = image.info.get("xmp") or image.info.get("XML:com.adobe.xmp") or b""
            return read_tags(_exif(image), xmp if isinstance(xmp, str) else xmp.decode("utf-8", "replace"))

    @contextmanager
    def _opened(self) -> Iterator[Image.Image]:
        try:
            with self.path.open("rb") as file, _OPENING, warnings.catch_warnings():
                warnings.simplefilter("ignore")
                if os.fstat(file.fileno()).st_size > limits.PHOTO_BYTES:
                    raise self.error(f"a {self._what} may be at most {limits.PHOTO_BYTES // 10**6} MB.")
                usual, Image.MAX_IMAGE_PIXELS = Image.MAX_IMAGE_PIXELS, None
                try:
                    yield Image.open(file, formats=formats_for(file))
                finally:
                    Image.MAX_IMAGE_PIXELS = usual
        except FileNotFoundError:
            raise self.error(f"there is no such {self._what}. Check the name and the folder.") from None
        except (IsADirectoryError, PermissionError) as error:
            raise self.error(f"cannot read this {self._what}: {error.strerror}.") from None
        except UnidentifiedImageError:
            raise self.error(
                "this is not a picture, or is damaged. Give a JPEG, PNG, HEIC, AVIF, TIFF or WebP file."
            ) from None
        except SunpathError:
            raise
        except (OSError, ValueError, SyntaxError, EOFError, RuntimeError):
            raise self.error(f"this {self._what} is damaged or cut short. Copy it again.") from None

    def require_whole(self) -> None:
        """Refuse a file that was cut short. Its last bytes usually tell, with no need to decode it."""
        with self.path.open("rb") as file:
            file.seek(max(self.path.stat().st_size - 12, 0))
            if not file.read().endswith((b"\xff\xd9", b"IEND\xaeB`\x82")) and not self._has_its_length():
                self._reduced(64)

    def _has_its_length(self) -> bool:
        """HEIC is a row of boxes, each of which states its length. It is the slowest to decode."""
        size, at = self.path.stat().st_size, 0
        with self.path.open("rb") as file:
            while at < size and len(box := file.read(16)) >= 8 and (at or box[4:8] == b"ftyp"):
                length = int.from_bytes(box[:4])
                at += max(int.from_bytes(box[8:]) if length == 1 else length, 8)
                file.seek(min(at, size))
        return at == size

    def rgba(self, longest: int) -> Pixels:
        """Rows of red, green, blue and opacity, at most so many pixels along either side."""
        if self._decoded is None or self._decoded[0] < longest:
            size = max(longest, WORKING_SIZE)
            self._decoded = size, self._reduced(size).convert("RGBA")
        image = self._decoded[1]
        return np.asarray(image if longest == self._decoded[0] else _within(image, longest))

    @cached_property
    def preview(self) -> Pixels:
        """A small copy, for the checks that every reading makes."""
        return self.rgba(_PREVIEW_SIZE)

    @cached_property
    def thumbnail(self) -> Pixels:
        """A smaller copy still, to look for circles in."""
        return self.rgba(CIRCLE_SIZE)

    @cached_property
    def circle(self) -> Circle | None:
        """Where it meets a blank surround, as a fisheye's picture does."""
        return find_circle(self.thumbnail, self.width)

    @cached_property
    def bars(self) -> Bars:
        return find_bars(self.preview, (self.width, self.height))

    def grey(self, longest: int) -> Pixels:
        return grey_of(self.rgba(longest))

    def _reduced(self, longest: int) -> Image.Image:
        with self._opened() as image:
            scale = min(longest / max(image.size), 1)
            image.draft(None, (round(image.width * scale), round(image.height * scale)))
            image.load()
            reduced = _within(_in_eight_bits(image), longest)
        turn = _TURNS.get(self._orientation)
        return reduced if turn is None else reduced.transpose(turn)


def grey_of(rgba: Pixels) -> Pixels:
    """What is transparent counts as white."""
    image = Image.fromarray(rgba)
    if rgba[..., 3].min() < 255:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image)
    return np.asarray(image.convert("L"))


def _within(image: Image.Image, longest: int) -> Image.Image:
    """A copy whose longer side is at most so many pixels."""
    scale = min(longest / max(image.size), 1)
    width, height = (max(round(side * scale), 1) for side in image.size)
    return image.resize((width, height), Image.Resampling.BOX)


def _exif(image: Image.Image) -> Image.Exif:
    """Asking a PNG with none in its header would decode all of it."""
    return Image.Exif() if image.format == "PNG" and "exif" not in image.info else image.getexif()


def _in_eight_bits(image: Image.Image) -> Image.Image:
    """The image as grey, RGB or RGBA with 8 bits a channel, whatever depth or palette it had."""
    if image.mode.startswith(("I", "F")):
        deep = np.asarray(image)
        top = float(deep.max())
        # A camera's 10 or 12 bits are often kept in 16 without being scaled.
        whites = (1, 255, 65535) if image.mode == "F" else (255, 1023, 4095, 65535)
        white = next((one for one in whites if top <= one), top)
        return Image.fromarray((deep.clip(0) * np.float32(255 / white) + 0.5).astype(np.uint8))
    if image.has_transparency_data:
        mode = "RGBA"
    elif image.mode in ("1", "L"):
        mode = "L"
    else:
        mode = "RGB"
    return image if image.mode == mode else image.convert(mode)


def png_bytes(pixels: Pixels) -> bytes:
    """A PNG with no metadata."""
    out = io.BytesIO()
    Image.fromarray(pixels).save(out, "PNG", compress_level=6 if pixels.ndim == 2 else 1)
    return out.getvalue()
