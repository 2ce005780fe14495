"""A photo's lens, and the way it faced: from typed angles, from marks and the sun, and last from its tags."""

import math
from dataclasses import replace
from datetime import datetime
from functools import cached_property

import numpy as np

from ...choices import FISHEYES, LENSES
from ...errors import SunpathError
from ...geometry.clock import resolve
from ...geometry.magnetic import magnetic_declination
from ...photo import pose
from ...photo.collage import Aim
from ...photo.lenses import Camera, Circle, Cylinder, Fisheye, Flat, Lens, Sphere, angles_of, rotation
from ...photo.outlook import CIRCLE_SIZE, find_circle
from .. import dates, values
from ..photo.picture import Picture
from . import keys
from .survey import Fields, Survey, bounded, one_of, require
from .tree import Node

_FULL_FRAME_DIAGONAL_MM = 43.27
_CROP_TAGS = (
    "CroppedAreaImageWidthPixels",
    "CroppedAreaImageHeightPixels",
    "FullPanoWidthPixels",
    "CroppedAreaTopPixels",
)
_ANGLES = ("heading", "pitch", "roll")

_WAYS = {"typed": "as typed", "marks": "from its marks", "sun": "from the sun", "tags": "from its tags"}

Aimed = tuple[Camera, Aim]


class NoNorth(SunpathError):
    """Too little is known to aim a photo. Nothing that was given is wrong."""


class CameraReader:
    """Reads one entry of ``photos``. ``lens`` needs no place and no heading; ``aimed`` does."""

    def __init__(self, survey: Survey, node: Node, fields: Fields, picture: Picture) -> None:
        self._survey, self._node, self._fields, self.picture = survey, node, fields, picture
        self.name = picture.path.name

    def _lacking(self, message: str) -> NoNorth:
        return NoNorth(self._node.where + message, self._node.file, self._node.line)

    def _warn(self, doubt: str) -> None:
        self._survey.warnings.append(f"{self.name}: {doubt}")

    def pixel(self, node: Node, what: str) -> tuple[float, float]:
        x, y = (item.read(values.number, what) for item in node.items("[600, 500] (x and y)", (2,), what))
        if not (0 <= x <= self.picture.width and 0 <= y <= self.picture.height):
            raise node.error(
                f"{what} is at [{x:g}, {y:g}], outside the picture, which is {self.picture.width} wide and "
                f"{self.picture.height} high. Count from its top left corner."
            )
        return x, y

    @cached_property
    def lens_name(self) -> str:
        if "lens" in self._fields:
            return (
                self._fields["lens"].read(one_of((*LENSES, "equidistant"))).replace("equidistant", "fisheye")
            )
        if self.picture.tags.sphere:
            return "sphere"
        shape = self.picture.width / self.picture.height
        guess = "sphere" if abs(shape - 2) < 0.01 else "panorama" if shape > 2.4 else "flat"
        guess = "fisheye" if "circle" in self._fields or (guess == "flat" and self._found_circle) else guess
        self._warn(
            f"no lens is given, so {guess} was assumed. The wrong one gives wrong figures: say which it is."
        )
        return guess

    @cached_property
    def _found_circle(self) -> Circle | None:
        return find_circle(self.picture.rgba(CIRCLE_SIZE), self.picture.width)

    def _field_of_view(self, widest: float) -> float | None:
        node = self._fields.get("field_of_view")
        return node.read(bounded(values.angle, 1, widest)) if node else None

    @cached_property
    def lens(self) -> Lens:
        """A flat photo's or a sweep's field of view is 0 if it is not known yet."""
        name, fields, size = self.lens_name, self._fields, (self.picture.width, self.picture.height)
        for key in ["circle"] * (name not in FISHEYES) + ["field_of_view"] * (name == "sphere"):
            if key in fields:
                self._survey.warnings.append(fields[key].warning(f"{key} is not used with lens: {name}."))
        if name == "sphere":
            return self._sphere()
        if name == "panorama":
            return Cylinder(*size, self._field_of_view(400) or 0.0, size[1] / 2)
        if name == "flat":
            focal = (self.picture.tags.focal_35_mm or math.inf) * math.hypot(*size) / _FULL_FRAME_DIAGONAL_MM
            return Flat(*size, self._field_of_view(170) or 2 * math.degrees(math.atan(size[0] / 2 / focal)))
        widest = {"orthographic": 180, "stereographic": 300}.get(name, 360)
        return Fisheye(*size, name, self._circle(), self._field_of_view(widest) or 180.0)

    def _sphere(self) -> Sphere:
        width, height, tags = self.picture.width, self.picture.height, self.picture.tags.sphere
        if all(tags.get(key, 0) > 0 for key in _CROP_TAGS[:3]):
            # The tags go stale when the picture is resized.
            scale = width / tags[_CROP_TAGS[0]]
            tagged_height, full_width, top = (tags.get(key, 0) * scale for key in _CROP_TAGS[1:])
            if (
                abs(tagged_height / height - 1) < 0.02
                and width <= full_width + 1
                and top + height <= 0.51 * full_width
            ):
                return Sphere(width, height, max(round(full_width, 3), width), max(top, 0))
        if abs(width / height - 2) > 0.03:
            raise self._fields.get("lens", self._node).error(
                f"{self.name} is {width} × {height} pixels, but a sphere is twice as wide as it is high, or "
                "has tags that say how it was cropped. For a phone's sweep, use lens: panorama."
            )
        return Sphere(width, height, width)

    def _circle(self) -> Circle:
        if node := self._fields.get("circle"):
            x, y, radius = (one.read(values.number, "circle") for one in node.items("[x, y, radius]", (3,)))
            width, height = self.picture.width, self.picture.height
            if not (0 < x < width and 0 < y < height and 4 <= radius <= math.hypot(width, height)):
                raise node.error(
                    f"this circle does not fit a picture of {width} × {height}. Give its centre and radius."
                )
            return x, y, radius
        if self._found_circle is None:
            raise self._node.error(
                f"the circle of the lens cannot be found in {self.name}. Give its centre and radius in "
                "pixels, as in circle: [1000, 750, 700], or --circle 1000,750,700."
            )
        self._survey.notes.append(
            "{}: its circle was found at [{:g}, {:g}, {:g}].".format(self.name, *self._found_circle)
        )
        return self._found_circle

    def _mark(self, node: Node) -> pose.Mark:
        fields = node.fields(keys.MARK, "a mark")
        pixel = require(node, fields, "pixel", "this mark", "[600, 500]")
        x, y = self.pixel(pixel, "this mark")
        if not self.lens.shows(np.array(x), np.array(y)):
            raise pixel.error("this mark is outside the picture's circle. Check the pixel, and the circle.")
        if "sun" not in fields:
            azimuth = self._survey.azimuth(
                require(node, fields, "azimuth", "this mark", "99 (or sun: and a time)")
            )
            return pose.Mark(
                x, y, azimuth, self._survey.altitude(require(node, fields, "altitude", "this mark", "24"))
            )
        if {"azimuth", "altitude"} & set(fields):
            raise node.error("a mark is of the sun or has an azimuth and an altitude, but not both.")
        sun = self._survey.sun
        if sun is None or sun.longitude_deg is None:
            raise node.error("a mark of the sun needs the site's latitude and longitude. Add them.")
        moment = self._moment(fields["sun"])
        with fields["sun"].blamed():
            resolved = resolve(sun, moment, "clock")
        self._survey.doubt(node, resolved.note)
        track = sun.track(np.array([resolved.seconds]))
        if track.altitude_deg[0] < -1:
            raise fields["sun"].error(
                f"the sun was below the horizon at {moment:%H:%M} on {moment:%Y-%m-%d}, so it is night in "
                "this mark. Check the time, which is by a 24-hour clock, the time zone and the place."
            )
        return pose.Mark(x, y, float(track.azimuth_deg[0]), float(track.altitude_deg[0]))

    def _moment(self, node: Node) -> datetime:
        if node.as_typed().strip().lower() != "taken":
            return node.read(dates.moment)
        if (taken := self.picture.tags.taken) is None:
            raise node.error(
                f"{self.name} does not say when it was taken. Write the time, as in sun: 2026-05-04 14:32."
            )
        if self.picture.tags.is_gps_time:
            self._warn(
                "its only time is a GPS stamp, which was taken as UTC. Some cameras write local time there."
            )
        return taken

    def _tagged(self) -> dict[str, float]:
        """The angles that the camera recorded. Zeros all round are a placeholder."""
        tags, lens = self.picture.tags, self.lens
        found: dict[str, float] = {}
        pano = [tags.sphere.get(f"Pose{name.capitalize()}Degrees") for name in _ANGLES]
        if isinstance(lens, Sphere) and any(pano):
            left, width, full = (
                tags.sphere.get(key, 0) for key in ("CroppedAreaLeftPixels", *_CROP_TAGS[::2])
            )
            aside = 360 * ((left + width / 2) / full - 0.5) if full and width else 0
            angles = angles_of(rotation(*(angle or 0 for angle in pano)) @ rotation(aside, 0, 0))
            found = {
                name: angle for name, angle, tag in zip(_ANGLES, angles, pano, strict=True) if tag is not None
            }
        elif isinstance(lens, Flat) and tags.level_deg:
            found = dict(zip(_ANGLES[1:], tags.level_deg, strict=True))
        # A phone's compass says nothing sure of a sweep's middle, or of a lens that points straight up.
        if "heading" not in found and tags.heading_deg is not None and isinstance(lens, Sphere | Flat):
            found["heading"] = tags.heading_deg
        return found

    def _true_from_tag(self, heading_deg: float) -> float:
        tags, survey = self.picture.tags, self._survey
        if not tags.heading_is_magnetic or "PoseHeadingDegrees" in tags.sphere:
            return heading_deg
        if survey.longitude_deg is None or tags.taken is None:
            raise self._node.error(
                f"{self.name}'s own heading is magnetic, and cannot be corrected. Add heading, or a mark."
            )
        with self._node.blamed():
            return (
                heading_deg
                + magnetic_declination(survey.latitude_deg, survey.longitude_deg, tags.taken.date()).east_deg
            )

    @cached_property
    def _mark_nodes(self) -> list[Node]:
        example = "- {pixel: [600, 500], azimuth: 99, altitude: 24}"
        return self._fields["marks"].items(example) if "marks" in self._fields else []

    @property
    def lack(self) -> str:
        """Why it cannot be aimed, in a few words."""
        if isinstance(self.lens, Flat) and not self.lens.field_of_view_deg:
            return "its field of view is not known"
        return (
            "a panorama needs a mark toward each end"
            if isinstance(self.lens, Cylinder)
            else "north is not known in it"
        )

    @property
    def needs_a_place(self) -> bool:
        """Whether only the camera's magnetic heading could give north."""
        return self.picture.tags.heading_is_magnetic and not {"heading", "marks"} & set(self._fields)

    def with_marks(self, marks: Node) -> Aimed | None:
        """Aimed by these marks instead, if they raise no doubt. Its notes then replace the earlier ones."""
        survey = replace(self._survey, notes=[], warnings=[], mistakes=[])
        reader = CameraReader(survey, self._node, {**self._fields, "marks": marks}, self.picture)
        reader.lens, reader.lens_name = self.lens, self.lens_name
        aimed = survey.attempt(reader.aimed, None)
        if aimed is None or survey.warnings:
            return None
        self._survey.notes[:] = [
            note for note in self._survey.notes if "; heading " not in note
        ] + survey.notes
        self._survey.warnings[:] = [text for text in self._survey.warnings if "heading tag" not in text]
        return aimed

    def _typed(self) -> dict[str, float]:
        fields, angle = self._fields, bounded(values.angle, -180, 180)
        typed = {name: fields[name].read(angle) for name in _ANGLES[1:] if name in fields}
        return typed | (
            {"heading": self._survey.azimuth(fields["heading"]) % 360} if "heading" in fields else {}
        )

    def _north(self, tagged: dict[str, float]) -> str:
        if "heading" in self._fields:
            return "typed"
        if self._mark_nodes:
            return "sun" if all(node.child("sun") for node in self._mark_nodes) else "marks"
        if "heading" not in tagged:
            raise self._lacking(
                f"there is no way to find north in {self.name}. Add heading: and its bearing, or mark the "
                "sun or a landmark, as in marks: [{pixel: [600, 500], sun: 2026-05-04 14:32}]."
            )
        self._warn(
            "north is from the camera's own heading tag, which is often 10° out. Mark the sun instead."
        )
        return "tags"

    def aimed(self) -> Aimed:
        marks, typed, tagged = [self._mark(node) for node in self._mark_nodes], self._typed(), self._tagged()
        is_mirrored = "mirrored" in self._fields and self._fields["mirrored"].read(values.yes_or_no)
        lens = self._scaled(self.lens, marks, is_mirrored)
        if (north := self._north(tagged)) == "tags":
            tagged["heading"] = self._true_from_tag(tagged["heading"]) % 360
        # A sweep's marks have given its level row, and one mark gives an ordinary photo's pitch.
        is_sweep = isinstance(lens, Cylinder)
        levels = _ANGLES[1:] if len(marks) > 1 + is_sweep else ("pitch",) * isinstance(lens, Flat)
        free = [f"{name}_deg" for name in ("heading", *levels) if marks and name not in typed]
        heading, pitch, roll = ((tagged | typed).get(name, 0.0) for name in _ANGLES)
        camera = start = Camera(lens, heading, pitch, roll, is_mirrored)
        if marks:
            camera = pose.fitted(start, marks, free)
            for doubt in pose.doubts(start, camera, marks, free):
                self._warn(doubt)
        sources = {
            "marks": "pitch_deg" in free or (marks and is_sweep),
            "typed": {"pitch", "roll"} & set(typed),
            "tags": "pitch" in tagged,
        }
        aim = Aim(north, next((name for name, applies in sources.items() if applies), "assumed"))
        if aim.level == "assumed" and isinstance(lens, Flat | Cylinder):
            self._warn("it was taken to have the horizon across its middle. If not, add pitch or a mark.")
        self._describe(camera, aim)
        return camera, aim

    def _scaled(self, lens: Lens, marks: list[pose.Mark], is_mirrored: bool) -> Lens:
        if isinstance(lens, Flat) and not lens.field_of_view_deg:
            raise self._lacking(
                f"{self.name} does not say how wide its view is. Add field_of_view, in degrees across its "
                "width: about 67 for a phone's main camera held sideways."
            )
        if not isinstance(lens, Cylinder) or (lens.field_of_view_deg and not marks):
            return lens
        if len(marks) < 2 and not lens.field_of_view_deg:
            raise self._lacking(
                "a panorama needs two marks, one toward each end, to give its north, scale and level, as in "
                "marks: [{pixel: [600, 500], azimuth: 99, altitude: 24}, ...]."
            )
        with self._fields["marks"].blamed():
            return pose.swept(
                lens, [replace(mark, x=lens.width - mark.x) if is_mirrored else mark for mark in marks]
            )

    def _describe(self, camera: Camera, aim: Aim) -> None:
        angles = f"pitch {camera.pitch_deg:z.1f}° and roll {camera.roll_deg:z.1f}°"
        width = getattr(camera.lens, "field_of_view_deg", None)
        self._survey.notes.append(
            f"{self.name}: {self.lens_name}{f', {width:.0f}° wide' if width else ''}; heading "
            f"{camera.heading_deg:.1f}° true, {_WAYS[aim.north]}; "
            f"{f'{angles}, {_WAYS[aim.level]}' if aim.level in _WAYS else 'assumed level'}."
        )
