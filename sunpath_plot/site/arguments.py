"""The public functions' arguments: taken as numpy and pandas users have them, or refused clearly.

An argument has one name, and so one check, across the library.
"""

import inspect
import os
from collections.abc import Callable, Iterable, Mapping
from datetime import date, datetime
from functools import wraps
from numbers import Real
from types import UnionType
from typing import Any, ParamSpec, TypeVar

import numpy as np

from ..base.errors import SunpathError, plain_number, require_type
from .site import Site

_Parameters = ParamSpec("_Parameters")
_Result = TypeVar("_Result")
_Check = Callable[[str, Any], Any]


def _of_type(kind: type | UnionType, wanted: str) -> _Check:
    def check(name: str, value: Any) -> Any:
        require_type(name, value, kind, wanted)
        return value

    return check


def _number(name: str, value: Any) -> Any:
    require_type(name, value, Real, "a number")
    # Only NaN differs from itself. It is passed on, for the function to judge.
    return value if value != value else plain_number(name, value, -np.inf, np.inf)


def _moment(name: str, value: Any) -> datetime:
    moment = _from_numpy(name, value)
    require_type(name, moment, datetime, "a datetime")
    return moment


def _day(name: str, value: Any) -> date:
    day = _from_numpy(name, value)
    require_type(name, day, date, "a date")
    return day.date() if isinstance(day, datetime) else day


def _from_numpy(name: str, value: Any) -> Any:
    if isinstance(value, np.datetime64 | datetime) and value != value:
        raise SunpathError(f"{name} is missing (NaT).")
    if isinstance(value, np.datetime64):
        return value.astype("datetime64[us]").item()
    is_from_pandas = isinstance(value, date) and hasattr(value, "to_pydatetime")
    return value.to_pydatetime(warn=False) if is_from_pandas else value


def _each(check: _Check, count: int | None = None) -> _Check:
    def check_all(name: str, values: Any) -> tuple[Any, ...]:
        if isinstance(values, str) or not isinstance(values, Iterable):
            raise SunpathError(f"{name} must be a list, not {values!r}. Put it in [ ].")
        checked = tuple(check(f"each of {name}", value) for value in values)
        if count and len(checked) != count:
            raise SunpathError(f"{name} needs {count} values, but has {len(checked)}.")
        return checked

    return check_all


def _or_text(check: _Check) -> _Check:
    return lambda name, value: value if isinstance(value, str) else check(name, value)


_NUMBERS = (
    "latitude_deg longitude_deg elevation_m tilt_deg azimuth_deg albedo years step_min spacing_m dpi "
    "declination_deg kwp radius_m inverter_kw battery_kwh"
)
_WORDS = (
    "point time title theme paper projection half metric to mount sky air_mass bearings angle_unit skyline "
    "sheet label format purpose file place area holds"
)
_FLAGS = (
    "uncertainty textbook looking_up energy cells twelve_hour from_south fine_grid layers transparent "
    "heading brief photo canopy force check_only snow"
)
_CHECKS: dict[str, _Check] = {
    **dict.fromkeys(_NUMBERS.split(), _number),
    **dict.fromkeys(_WORDS.split(), _of_type(str, "text")),
    **dict.fromkeys(_FLAGS.split(), _of_type(int | np.bool_, "True or False")),
    **dict.fromkeys(("site", "against"), _of_type(Site, "a Site, as from load_site")),
    **dict.fromkeys(
        ("path", "source", "weather", "mask", "strokes"), _of_type(str | os.PathLike, "a file's name")
    ),
    **dict.fromkeys(("day", "date"), _day),
    **dict.fromkeys(("days", "dates"), _each(_day)),
    **dict.fromkeys(("azimuth_limits", "altitude_limits"), _each(_number, 2)),
    "moment": _moment,
    "hours": _each(_number),
    "rules": _each(_of_type(str, "a rule's name")),
    "months": _or_text(_each(_number)),
    "size": _or_text(_each(_number, 2)),
    "columns": _of_type(str | Mapping, "text or a mapping"),
    "progress": _of_type(Callable, "a function"),  # type: ignore[arg-type]
}


def checked(*own: str) -> Callable[[Callable[_Parameters, _Result]], Callable[_Parameters, _Result]]:
    """Check a function's arguments by their names, but for those named here, which it checks itself."""

    def decorate(function: Callable[_Parameters, _Result]) -> Callable[_Parameters, _Result]:
        parameters = inspect.signature(function).parameters

        def check(name: str, value: Any) -> Any:
            may_be_none = name not in parameters or parameters[name].default is None
            if name not in _CHECKS or name in own or (value is None and may_be_none):
                return value
            return _CHECKS[name](name, value)

        @wraps(function)
        def call(*given: _Parameters.args, **named: _Parameters.kwargs) -> _Result:
            # Surplus arguments get blank names, so that they reach the function and Python refuses them.
            names = [*parameters, *[""] * len(given)]
            return function(*map(check, names, given), **{key: check(key, one) for key, one in named.items()})

        return call

    return decorate
