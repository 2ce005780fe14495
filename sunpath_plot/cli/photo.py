"""``sunpath photo``."""

from pathlib import Path
from typing import Any

import click

from ..base.choices import LENSES
from ..base.errors import SunpathError
from . import options as shared
from . import output


def _parts(text: str, option: str, form: str) -> list[str]:
    parts = [part.strip() for part in text.strip("[]").split(",")]
    if len(parts) != len(form.split(",")):
        raise SunpathError(f"{option} is {text}, but must be {form}, with commas between.")
    return parts


@click.command(
    epilog=shared.example(
        "sunpath photo garden.jpg --lens sphere --site garden.yaml",
        'sunpath photo up.jpg --lens fisheye --lat 48 --lon 11 --sun 810,1130 --taken "2026-05-04 14:32"',
    )
)
@click.argument("photo_file", metavar="PHOTO", type=shared.PATH)
@click.option("--site", type=shared.PATH, help="A site file, for the place and what it says of this photo.")
@shared.output_name("The mask to write. By default, the photo's name and -sky.png.")
@click.option("--lens", type=shared.one_of(LENSES), help="sphere is a 360° camera; panorama a phone's sweep.")
@click.option("--heading", metavar="DEGREES", help="The bearing of its centre, or of a fisheye's top edge.")
@click.option("--pitch", metavar="DEGREES", help="How far the camera looked up.")
@click.option("--roll", metavar="DEGREES", help="How far its right side was lowered.")
@click.option("--field-of-view", metavar="DEGREES", help="Across its width, or a fisheye's circle.")
@click.option("--circle", metavar="X,Y,R", help="A fisheye's centre and radius. Found if left out.")
@click.option("--sun", metavar="X,Y", help="The sun's pixel, from the top left corner.")
@click.option(
    "--taken", metavar="MOMENT", help='The clock time for --sun, if not the stamp\'s: "2026-05-04 14:32".'
)
@click.option("--mark", multiple=True, metavar="X,Y,AZIMUTH,ALTITUDE", help="A landmark. Repeatable.")
@click.option("--strokes", type=shared.PATH, help="A clear layer: white on sky, black on what is not.")
@click.option("--canopy", is_flag=True, help="Use one threshold, for a picture from under trees.")
@click.option("--force", is_flag=True, help="Replace this photo's mask, if it has one.")
@click.option("--check", "check_only", is_flag=True, help="Keep the mask, and draw its check picture again.")
@shared.coordinates
@shared.zone
def photo(photo_file: Path, out: Path | None, **options: Any) -> None:
    """Find the sky in a photo.

    It writes a mask and a picture to check it by, and prints the lines for the site file.
    """
    from ..jobs.photo import mask_photo

    sun, taken, circle = (options.pop(key) for key in ("sun", "taken", "circle"))
    if taken and not sun:
        raise SunpathError("--taken is the time of the sun's mark. Add --sun X,Y.")
    marks = [{"pixel": _parts(sun, "--sun", "X,Y"), "sun": taken or "taken"}] if sun else []
    for mark in options.pop("mark"):
        x, y, azimuth, altitude = _parts(mark, "--mark", "X,Y,AZIMUTH,ALTITUDE")
        marks.append({"pixel": [x, y], "azimuth": azimuth, "altitude": altitude})
    circle = circle and _parts(circle, "--circle", "X,Y,R")
    with output.progress("Finding the sky") as advance:
        found = mask_photo(
            photo_file, mask=out, marks=marks or None, circle=circle, progress=advance, **options
        )
    output.tell(found.notes, found.warnings)
    wrote = "" if options["check_only"] else f"Wrote {found.mask}. "
    output.say(f"{wrote}Look at {found.check}, then put these lines in the site file:")
    output.emit(found.lines, is_data=True)
