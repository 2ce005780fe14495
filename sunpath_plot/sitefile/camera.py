"""The way a photo faced: from typed angles, from marks and the sun, and last from its tags."""

from dataclasses import replace
from datetime import datetime, timezone
from functools import cached_property

import numpy as np

from ..base.arrays import Pixels, wrap180
from ..base.errors import Advice, KeyName, Message, SunpathError
from ..formats import dates, values
from ..formats.photo.optics import tagged_crop
from ..geometry.clock import resolve
from ..geometry.magnetic import magnetic_declination
from ..geometry.sun import Sun
from ..photo import nature, pose
from ..photo.collage import Aim
from ..photo.lenses import Camera, Cylinder, Flat, Lens, Sphere, angles_of, rotation
from .keys import MARK, PHOTO
from .lens import LensReader
from .tree import Node

_ANGLES = ("heading", "pitch", "roll")

_WAYS = {"typed": "as typed", "marks": "from its marks", "sun": "from the sun", "tags": "from its tags"}

Aimed = tuple[Camera, Aim]


class NoNorth(SunpathError):
    """Too little is known to aim a photo. Nothing that was given is wrong."""


def _place_of(sun: Sun, seconds: float) -> tuple[float, float]:
    """The sun's azimuth and altitude."""
    track = sun.track(np.array([seconds]))
    return float(track.azimuth_deg[0]), float(track.altitude_deg[0])


def _written(moment: datetime) -> str:
    return moment.isoformat(" ", "seconds" if moment.second else "minutes")


def _in_the_other_season(moment: datetime) -> datetime | None:
    """The same reading of a clock that keeps its zone's other offset, if the zone has summer time."""
    for month in (1, 7):
        offset = moment.replace(month=month, day=15).utcoffset()
        if offset is not None and offset != moment.utcoffset():
            return moment.replace(tzinfo=timezone(offset))
    return None


class CameraReader(LensReader):
    """Reads one entry of ``photos``. ``lens`` needs no place and no heading; ``aimed`` does."""

    _clock_warning: str | None = None

    def _lacking(self, *parts: str) -> NoNorth:
        return NoNorth(Message(self._node.where, *parts), self._node.file, self._node.line, self._node.key)

    def pixel(self, node: Node, what: str) -> tuple[float, float]:
        x, y = (item.read(values.number, what) for item in node.items("[600, 500] (x and y)", (2,), what))
        if not (0 <= x <= self.picture.width and 0 <= y <= self.picture.height):
            raise node.error(
                f"{what} is at [{x:g}, {y:g}], outside the picture, which is {self.picture.width} wide and "
                f"{self.picture.height} high. Count from its top left corner."
            )
        return x, y

    def _mark(self, node: Node) -> pose.Mark:
        fields = MARK.fields(node)
        pixel = MARK.require(node, fields, "pixel", "this mark")
        x, y = self.pixel(pixel, "this mark")
        if not self.lens.shows(np.array(x), np.array(y)):
            raise pixel.error("this mark is outside the picture's circle. Check the pixel, and the circle.")
        if "sun" not in fields:
            if "azimuth" not in fields:
                raise node.error(
                    "this mark has no azimuth. Add one, such as azimuth: 99 (or sun: and a time)."
                )
            azimuth, altitude = (
                MARK.read_required(self._survey, node, fields, key, "this mark")
                for key in ("azimuth", "altitude")
            )
            return pose.Mark(x, y, azimuth, altitude)
        if {"azimuth", "altitude"} & set(fields):
            raise node.error("a mark is of the sun or has an azimuth and an altitude, but not both.")
        sun = self._survey.sun
        if sun is None or sun.longitude_deg is None:
            raise node.error("a mark of the sun needs the site's latitude and longitude. Add them.")
        moment = self._moment(fields["sun"])
        with fields["sun"].blamed():
            resolved = resolve(sun, moment, "clock")
        self._survey.doubt(node, resolved.note)
        if self._is_by_the_cameras_clock(node):
            self._survey.notes.append(
                f"{self.name} does not say which time zone its clock kept, so it was taken to be "
                f"{_written(moment.replace(tzinfo=sun.zone_for('clock', moment.date())))}."
            )
        azimuth_deg, altitude_deg = _place_of(sun, resolved.seconds)
        if altitude_deg < -1:
            raise fields["sun"].error(
                f"the sun was below the horizon at {moment:%H:%M} on {moment:%Y-%m-%d}, so it is night in "
                "this mark. Check the time, which is by a 24-hour clock, the time zone and the place."
            )
        return pose.Mark(x, y, azimuth_deg, altitude_deg)

    def _is_by_the_cameras_clock(self, mark: Node) -> bool:
        """Whether a mark's time is the photo's own, with nothing to say which offset from UTC it has."""
        time, taken = mark.child("sun"), self.picture.tags.taken
        return bool(time and time.as_typed().strip().lower() == "taken" and taken and taken.tzinfo is None)

    def _warn_of_the_clock(self, start: Camera, marks: list[pose.Mark], free: list[str]) -> None:
        """Few cameras change their clocks in spring and autumn. Near noon, the sun's height cannot tell."""
        sun, taken = self._survey.sun, self.picture.tags.taken
        is_stamped = [self._is_by_the_cameras_clock(node) for node in self._mark_nodes]
        if sun is None or taken is None or not any(is_stamped):
            return
        used = taken.replace(tzinfo=sun.zone_for("clock", taken.date()))
        if (other := _in_the_other_season(used)) is None:
            return
        azimuth_deg, altitude_deg = _place_of(sun, other.timestamp())
        moved = [
            replace(mark, azimuth_deg=azimuth_deg, altitude_deg=altitude_deg) if stamped else mark
            for mark, stamped in zip(marks, is_stamped, strict=True)
        ]
        camera, other_camera = pose.fitted(start, marks, free), pose.fitted(start, moved, free)
        misfit_deg = pose.disagreement_deg(other_camera, moved)
        allowed_deg = pose.disagreement_deg(camera, marks) + pose.MOST_DISAGREEMENT_DEG
        if altitude_deg < -1 or misfit_deg > allowed_deg:
            return
        turn_deg = abs(float(wrap180(np.array(other_camera.heading_deg - camera.heading_deg))))
        season = "winter" if other > used else "summer"
        effect = f"north turns by {turn_deg:.0f}°" if turn_deg >= 1 else "the sun is elsewhere"
        self._clock_warning = (
            f"its time has no offset from UTC, and was taken as {_written(used)}. If the camera was left on "
            f"{season} time, {effect}. Say which: write sun: {_written(used)} or sun: {_written(other)}."
        )
        self._warn(self._clock_warning)

    @property
    def month(self) -> int | None:
        """When it was taken: by a mark of the sun, which someone has checked, or else by its tags."""
        times = [time for mark in self._mark_nodes if (time := mark.child("sun"))]
        taken = self._moment(times[0]) if times else self.picture.tags.taken
        return taken.month if taken else None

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
        pano = [tags.panorama.get(f"pose{name}degrees") for name in _ANGLES]
        if isinstance(lens, Sphere | Cylinder) and any(pano):
            aside = crop.aside_deg if (crop := tagged_crop(self.picture)) else 0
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
        if not tags.heading_is_magnetic or "poseheadingdegrees" in tags.panorama:
            return heading_deg
        if survey.longitude_deg is None or tags.taken is None:
            raise self._node.error(
                f"{self.name}'s own heading is magnetic, and cannot be corrected. Add heading, or a mark."
            )
        with self._node.blamed():
            declination = magnetic_declination(survey.latitude_deg, survey.longitude_deg, tags.taken.date())
        return heading_deg + declination.east_deg

    @cached_property
    def _mark_nodes(self) -> list[Node]:
        example = "- {pixel: [600, 500], azimuth: 99, altitude: 24}"
        return self._fields["marks"].items(example) if "marks" in self._fields else []

    @property
    def lack(self) -> str:
        """Why it cannot be aimed, in a few words."""
        if isinstance(self.lens, Flat) and not self.lens.field_of_view_deg:
            return "its field of view is not known"
        if isinstance(self.lens, Cylinder):
            return "a panorama needs a mark toward each end"
        return "north is not known in it"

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
        # The sun is a better guide to north than none, even where the clock is in doubt.
        if aimed is None or len(survey.warnings) > (1 if reader._clock_warning else 0):
            return None
        self._survey.notes[:] = [note for note in self._survey.notes if "; heading " not in note]
        self._survey.notes += survey.notes
        self._survey.warnings[:] = [text for text in self._survey.warnings if "heading tag" not in text]
        self._survey.warnings += survey.warnings
        return aimed

    def _typed(self) -> dict[str, float]:
        """The angles that the photo's entry gives."""
        typed = {
            name: PHOTO.read(self._survey, self._fields, name) for name in _ANGLES if name in self._fields
        }
        if "heading" in typed:
            typed["heading"] %= 360
        return typed

    def _north(self, tagged: dict[str, float]) -> str:
        if "heading" in self._fields:
            return "typed"
        if self._mark_nodes:
            return "sun" if all(node.child("sun") for node in self._mark_nodes) else "marks"
        if "heading" not in tagged:
            raise self._lacking(
                f"there is no way to find north in {self.name}. Add heading: and its bearing, or mark the "
                "sun or a landmark",
                Advice(", as in marks: [{pixel: [600, 500], sun: 2026-05-04 14:32}]"),
                ".",
            )
        self._warn(
            "north is from the camera's own heading tag, which is often 10° out. Mark the sun instead."
        )
        return "tags"

    @property
    def as_held(self) -> Camera:
        """The camera with the level that its keys or its tags give, which is what finding its sky needs."""
        pitch, roll = ((self._tagged() | self._typed()).get(name, 0.0) for name in ("pitch", "roll"))
        return Camera(self.lens, 0, pitch, roll, PHOTO.read(self._survey, self._fields, "mirrored", False))

    def aimed(self) -> Aimed:
        marks, typed, tagged = [self._mark(node) for node in self._mark_nodes], self._typed(), self._tagged()
        is_mirrored = PHOTO.read(self._survey, self._fields, "mirrored", False)
        lens = self._scaled(self.lens, marks, is_mirrored)
        if (north := self._north(tagged)) == "tags":
            tagged["heading"] = self._true_from_tag(tagged["heading"]) % 360
        # A sweep's marks have given its level row, and one mark gives an ordinary photo's pitch.
        is_sweep = isinstance(lens, Cylinder)
        levels: tuple[str, ...] = ()
        if len(marks) > (2 if is_sweep else 1):
            levels = ("pitch", "roll")
        elif isinstance(lens, Flat):
            levels = ("pitch",)
        free = [f"{name}_deg" for name in ("heading", *levels) if marks and name not in typed]
        heading, pitch, roll = ((tagged | typed).get(name, 0.0) for name in _ANGLES)
        camera = start = Camera(lens, heading, pitch, roll, is_mirrored)
        if marks:
            camera = pose.fitted(start, marks, free)
            for warning in pose.warnings(start, camera, marks, free):
                self._warn(warning)
            self._warn_of_the_clock(start, marks, free)
        sources = {
            "marks": "pitch_deg" in free or (marks and is_sweep),
            "typed": {"pitch", "roll"} & set(typed),
            "tags": "pitch" in tagged or (is_sweep and self.level_is_tagged),
        }
        aim = Aim(north, next((name for name, applies in sources.items() if applies), "assumed"))
        if aim.level == "assumed" and isinstance(lens, Flat | Cylinder):
            cure = "a mark" if is_sweep else "pitch or a mark"
            self._warn(f"it was taken to have the horizon across its middle. If not, add {cure}.")
        self._describe(camera, aim)
        return camera, aim

    def _scaled(self, lens: Lens, marks: list[pose.Mark], is_mirrored: bool) -> Lens:
        if isinstance(lens, Flat) and not lens.field_of_view_deg:
            raise self._lacking(
                f"{self.name} does not say how wide its view is. Add ",
                KeyName("field_of_view"),
                ", in degrees across its width: about 67 for a phone's main camera held sideways.",
            )
        if not isinstance(lens, Cylinder) or (lens.field_of_view_deg and not marks):
            return lens
        if len(marks) < 2 and not lens.field_of_view_deg:
            raise self._lacking(
                "a panorama needs two marks, one toward each end, to give its north, scale and level",
                Advice(", as in marks: [{pixel: [600, 500], azimuth: 99, altitude: 24}, ...]"),
                ".",
            )
        with self._fields["marks"].blamed():
            unmirrored = [replace(mark, x=lens.width - mark.x) if is_mirrored else mark for mark in marks]
            return pose.swept(lens, unmirrored, keeps_scale="field_of_view" in self._fields)

    def examined(self, sky: Pixels, aimed: Aimed | None, is_fresh: bool) -> list[nature.PhotoWarning]:
        """Hold the photo and its mask against nature. All but the impossible is warned of here."""
        rgba = self.picture.preview
        found = nature.of_the_mask(rgba, self.lens, sky, is_fresh)
        if aimed and (warning := nature.of_the_level(rgba, aimed[0], sky, aimed[1].level == "assumed")):
            found.append(warning)
        for warning in found:
            if not warning.is_impossible:
                self._warn(warning.words)
        return found

    def _describe(self, camera: Camera, aim: Aim) -> None:
        angles = f"pitch {camera.pitch_deg:z.1f}° and roll {camera.roll_deg:z.1f}°"
        width = getattr(camera.lens, "field_of_view_deg", None)
        self._survey.notes.append(
            f"{self.name}: {self.lens_name}{f', {width:.0f}° wide' if width else ''}; heading "
            f"{camera.heading_deg:.1f}° true, {_WAYS[aim.north]}; "
            f"{f'{angles}, {_WAYS[aim.level]}' if aim.level in _WAYS else 'assumed level'}."
        )
