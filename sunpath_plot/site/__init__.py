"""The checked description of a place: its points, areas, panels and rules."""

from .area import Area
from .details import Accuracy, ReportDetails
from .panels import Panels
from .point import Point
from .site import Planned, Site

__all__ = ["Accuracy", "Area", "Panels", "Planned", "Point", "ReportDetails", "Site"]
