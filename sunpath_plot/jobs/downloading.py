"""Asking a server for something: the only use of the network."""

import ssl
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from email.utils import mktime_tz, parsedate_tz
from http.client import HTTPException
from pathlib import Path
from urllib.error import HTTPError, URLError
from urllib.request import Request, urlopen

import certifi

from .. import __version__
from ..base.errors import Advice, Message, SunpathError
from ..base.saving import check_output

_LONGEST_WAIT_S = 120


@dataclass(frozen=True)
class Service:
    """A server: its name, the option that gives its address, and what its answers mean."""

    name: str
    option: str
    most_bytes: int
    busy_statuses: tuple[int, ...]
    refusal: Callable[[HTTPError], str]


def check_option(cause: str, option: str) -> str:
    """A message that goes on to name the option that gave a server's address."""
    return Message(cause, Advice(f" Check {option}."))


def require_free(path: Path, site_file: Path, overwrite: bool) -> None:
    """Refuse to begin a download whose file cannot be written, or is there already."""
    check_output(path, [site_file])
    if path.exists() and not overwrite:
        raise SunpathError("this file exists, and was left as it is. Add --force to replace it.", str(path))


def _trusted_roots() -> ssl.SSLContext:
    """The system's root certificates, and certifi's too, since python.org's build for the Mac has none."""
    context = ssl.create_default_context()
    context.load_verify_locations(certifi.where())
    return context


def download(
    service: Service, url: str, timeout_s: float, waits_s: Sequence[float], form: bytes | None = None
) -> bytes:
    """The answer to a request, or to a posted ``form``.

    A busy server is asked again after each wait, or after as long as it asks for.
    """
    if not url.startswith(("http://", "https://")):
        raise SunpathError(check_option("The address must begin with https:// or http://.", service.option))
    deadline, body = time.monotonic() + timeout_s, bytearray()
    try:
        request = Request(url, form, {"User-Agent": f"sunpath-plot/{__version__}"})
        with urlopen(request, timeout=timeout_s, context=_trusted_roots()) as response:
            while chunk := response.read1(65536):
                body += chunk
                if time.monotonic() > deadline:
                    raise TimeoutError
                if len(body) > service.most_bytes:
                    cause = f"The answer is far too large to be from {service.name}."
                    raise SunpathError(check_option(cause, service.option))
            # Bytes that were promised are still to come, so the connection broke.
            if response.length:
                raise HTTPException
    except HTTPError as error:
        with error:
            asked_s = _wait_asked_s(error)
            if asked_s > _LONGEST_WAIT_S or (asked_s and not waits_s):
                wait = (
                    f"{asked_s / 60:,.0f} minutes" if asked_s > _LONGEST_WAIT_S else f"{asked_s:.0f} seconds"
                )
                raise SunpathError(
                    f"The server is busy, and asks for a wait of {wait} (HTTP {error.code}), so nothing was "
                    "written. Try again after that."
                ) from None
            if not (asked_s or error.code in service.busy_statuses) or not waits_s:
                raise SunpathError(service.refusal(error)) from None
        time.sleep(max(waits_s[0], asked_s))
        return download(service, url, timeout_s, waits_s[1:], form)
    except (OSError, HTTPException, ValueError) as error:
        raise SunpathError(_failure(service.name, error, timeout_s)) from None
    return bytes(body)


def _wait_asked_s(error: HTTPError) -> float:
    """How long a server's ``Retry-After`` asks us to wait, which it gives in seconds or as a date."""
    asked = error.headers.get("Retry-After", "").strip()
    if asked.isdecimal():
        return float(asked)
    until, now = (parsedate_tz(text) for text in (asked, error.headers.get("Date", "")))
    # The server's own clock is used if it gives it, since ours may be out.
    return max(mktime_tz(until) - (mktime_tz(now) if now else time.time()), 0) if until else 0


def _failure(name: str, error: Exception, timeout_s: float) -> str:
    """What to tell the user when no whole answer came from a server."""
    reason = error.reason if isinstance(error, URLError) else error
    if isinstance(reason, TimeoutError):
        advice = Advice(", or raise --timeout")
        return Message(f"{name} timed out after {timeout_s:g} seconds. Try again", advice, ".")
    if isinstance(reason, ssl.SSLCertVerificationError):
        return (
            f"The server's certificate could not be verified ({reason}). Check this computer's clock, "
            "and run pip install --upgrade certifi. If your network inspects secure connections, set "
            "SSL_CERT_FILE to the file of its own certificate."
        )
    if isinstance(error, URLError | ValueError):
        return f"Cannot reach {name} ({reason}). Check the network connection, and try again."
    return f"The connection to {name} broke, so nothing was written. Try again."
