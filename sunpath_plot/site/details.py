"""What a site says about its survey and its report."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path


@dataclass(frozen=True)
class Accuracy:
    """How far a survey's readings may be out, which sets the range that ``uncertainty`` gives.

    Args:
        compass_deg: The standard deviation of a bearing, in degrees. By default 3.
        protractor_deg: The standard deviation of an altitude, in degrees. By default 1.

    Example:
        >>> site = Site(latitude_deg=40, accuracy=Accuracy(compass_deg=5))
    """

    compass_deg: float = 3.0
    protractor_deg: float = 1.0


@dataclass(frozen=True)
class ReportDetails:
    """What a report says besides the results. By default each is left out.

    Args:
        prepared_by: Who made the report.
        prepared_for: Whom it is for.
        address: The site's address.
        dated: The date that it bears.
        logo: A PNG, JPEG, GIF or SVG file.
        notes: Any text to add.
        min_tsrf_percent: The least TSRF that is wanted. Results say whether each string of panels meets
            it, or with no panels the worst place.
        min_solar_access_percent: The same for solar access.
        purpose: ``solar``, ``garden`` or ``planning``. By default it is planning if the site has rules, and
            otherwise solar.

    Example:
        >>> site = Site(latitude_deg=40, report=ReportDetails(prepared_for="A. Client", min_tsrf_percent=75))
    """

    prepared_by: str | None = None
    prepared_for: str | None = None
    address: str | None = None
    dated: date | None = None
    logo: Path | None = None
    notes: str | None = None
    min_tsrf_percent: float | None = None
    min_solar_access_percent: float | None = None
    purpose: str | None = None
