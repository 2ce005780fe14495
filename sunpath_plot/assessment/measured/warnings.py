"""What a user should know before trusting a log."""

from ...base.errors import KeyName, Message
from ..study import Study
from .seen import Seen

# A clock that is further out than this is more likely to be in the wrong zone than to have drifted.
_WRONG_ZONE_MIN = 40


def log_warnings(seen: Seen, study: Study) -> list[str]:
    found = []
    if abs(seen.shift_min) >= _WRONG_ZONE_MIN:
        hours = abs(seen.shift_min) / 60
        found.append(
            f"The log's times are {hours:.1f} hours {'behind' if seen.shift_min > 0 else 'ahead of'} the "
            "sun here, and were corrected. They may be in another time zone. If they are not, check the "
            "site's longitude."
        )
    if seen.clock.wander_min:
        found.append(
            f"The log's clock does not keep steady time: some months are {seen.clock.wander_min:.0f} minutes "
            "out from the rest, which blurs the picture. Check the site's time zone, or compare a shorter "
            "log."
        )
    if seen.held_down == "battery":
        found.append(
            "The output is being held down: on sunny days it drops once about the same energy has been "
            "made, as it does when a battery is full and nothing may be exported. That is not shade, so "
            "those hours are left blank, and any shade in them cannot be seen."
        )
    if seen.held_down == "limit":
        found.append(
            "The output is being held down: it stops rising well before the sun does, as it does under a "
            "limit on exports or with a small inverter. Light shade in those hours cannot be seen. A thin "
            "crown over the midday sun looks the same, so if there is one, add it to the site."
        )
    if seen.may_be_all_cloud:
        found.append(
            "The log has few clear spells, so cloud may pass for shade. Give a longer log if you have one."
        )
    if seen.is_dim:
        found.append(
            Message(
                "Even the log's brightest readings are under half of what the site's panels should make. "
                "Check its unit and the site's ",
                KeyName("kwp"),
                ". If both are right, the panels may have a fault.",
            )
        )
    if better := seen.better_collector:
        way = f"tilted about {better.tilt_deg:g}° toward {better.azimuth_deg:g}°"
        found.append(
            f"The log fits a collector that is {way if better.tilt_deg else 'level'} much better than the "
            "site's. Check the site's tilt and azimuth, since a wrong one passes for shade."
        )
    site = study.site
    if len({site.collector_on(site.area_named(string.area)) for string in site.panels}) > 1:
        found.append(
            f"The site has panels on several slopes, and the log is held against {study.point.name} alone. A "
            "log of them all together shows shade that is not there, so use the log of one string."
        )
    return found
