"""The editor's server: on the loopback address, for one page, with a token."""

import errno
import json
import os
import secrets
import socket
from collections.abc import Awaitable, Callable
from importlib.resources import files
from pathlib import Path, PurePosixPath

import font_source_sans_pro
import msgspec
import uvicorn
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.middleware import Middleware
from starlette.middleware.base import BaseHTTPMiddleware
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, PlainTextResponse, Response
from starlette.routing import Route

from ..base.errors import SunpathError
from ..formats import limits
from . import uploads
from .downloads import Addresses
from .records import Progress, Refused
from .requests import QUESTIONS, Malformed, decoded
from .session import Session, mistakes
from .workspace import ChangedMeanwhile, Workspace, safe_stem

_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; "
    "img-src 'self' blob: data:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors "
    "'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}
_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
    ".ttf": "font/ttf",
}
_REQUEST_BYTES = 4 * limits.SITE_BYTES


class TooLarge(SunpathError):
    """A request or an upload is over its limit. It is answered with status 413."""


def _page_files() -> dict[str, bytes]:
    """Every file that is served, by its name. No request's path is ever looked up on the disk."""
    found = {
        one.name: one.read_bytes()
        for one in files(__package__).joinpath("page").iterdir()
        if Path(one.name).suffix in _TYPES
    }
    fonts = Path(font_source_sans_pro.font_directory)
    return found | {
        f"{weight.lower()}.ttf": (fonts / f"SourceSansPro-{weight}.ttf").read_bytes()
        for weight in ("Regular", "Semibold")
    }


class Editor:
    """The server for one site file, or for a new site if ``path`` is ``None``. Port 0 is any free one.

    It listens from the moment it is made, so that ``url`` can be opened before :meth:`run`.
    """

    def __init__(self, path: Path | None, port: int = 0, addresses: Addresses | None = None) -> None:
        self._session = Session(Workspace(path), addresses or Addresses())
        self._page = _page_files()
        self._socket = _listening(port)
        self._token = secrets.token_urlsafe(24)
        port = self._socket.getsockname()[1]
        self._hosts = [f"127.0.0.1:{port}", f"localhost:{port}"]
        self.url = f"http://{self._hosts[0]}/?token={self._token}"
        routes = [
            Route("/api/upload", self._upload, methods=["POST"]),
            Route("/api/progress", self._progress, methods=["POST"]),
            Route("/api/{question}", self._answer, methods=["POST"]),
            Route("/", self._file),
            Route("/{name}", self._file),
        ]
        app = Starlette(routes=routes, middleware=[Middleware(BaseHTTPMiddleware, dispatch=self._guarded)])
        config = uvicorn.Config(
            app,
            log_level="error",
            lifespan="off",
            ws="none",
            proxy_headers=False,
            timeout_graceful_shutdown=1,
            timeout_keep_alive=120,
        )
        self._server = uvicorn.Server(config)

    def run(self) -> None:
        """Answer requests until :meth:`stop` is called or Ctrl+C is pressed."""
        with self._socket:
            self._server.run([self._socket])

    def stop(self) -> None:
        """Make :meth:`run` return. It may be called from another thread."""
        self._server.should_exit = True

    def _refusal(self, request: Request) -> str | None:
        """Why a request is not let in, or ``None`` if it is."""
        host = request.headers.get("host")
        origin = request.headers.get("origin")
        if host not in self._hosts or origin not in (None, f"http://{host}"):
            return "The editor answers its own page only."
        token = request.headers.get("x-token") or request.query_params.get("token", "")
        # A browser cannot add the token when it loads a script or a font, and those hold nothing private.
        is_asset = request.method == "GET" and request.url.path[1:] in set(self._page) - {"index.html"}
        if not is_asset and not secrets.compare_digest(token.encode(), self._token.encode()):
            return "Open the whole address that sunpath edit printed, with its token."
        return None

    async def _guarded(self, request: Request, answer: Callable[[Request], Awaitable[Response]]) -> Response:
        """Let in only the editor's own page, turn errors into answers, and add the security headers."""
        try:
            refusal = self._refusal(request)
            response = PlainTextResponse(refusal, 403) if refusal else await answer(request)
        except SunpathError as error:
            # A mistake in what was typed is an answer, which a browser should not log as a failure.
            status = 413 if isinstance(error, TooLarge) else 200
            record: Refused = {"refused": mistakes(error), "is_conflict": isinstance(error, ChangedMeanwhile)}
            response = JSONResponse(record, status)
        except Malformed as error:
            response = JSONResponse(Refused(refused=[{"message": str(error), "line": None}]), 400)
        except ClientDisconnect:
            response = Response(status_code=400)
        response.headers.update(_HEADERS)
        return response

    async def _file(self, request: Request) -> Response:
        name = request.path_params.get("name", "index.html")
        if name not in self._page:
            return PlainTextResponse("There is no such page.", 404)
        return Response(self._page[name], media_type=_TYPES[Path(name).suffix])

    async def _progress(self, _: Request) -> Response:
        return JSONResponse(Progress(share=self._session.progress, version=self._session.workspace.version))

    async def _answer(self, request: Request) -> Response:
        """Check a question's request, and pass it to the session's method of the same name."""
        question = request.path_params["question"]
        if question not in QUESTIONS:
            return PlainTextResponse("There is no such request.", 404)
        body = bytearray()
        await _received(request, _REQUEST_BYTES, "A request", body.extend)
        sent = decoded(bytes(body), QUESTIONS[question])
        found = await run_in_threadpool(getattr(self._session, question), sent)
        if isinstance(found, bytes):
            return Response(found, media_type="application/octet-stream")
        # A record may hold a document, which is a Struct.
        text = json.dumps(found, allow_nan=False, separators=(",", ":"), default=msgspec.to_builtins)
        return Response(text, media_type="application/json")

    async def _upload(self, request: Request) -> Response:
        """Keep a file beside the site file. One that cannot be read is removed again."""
        name = PurePosixPath(request.query_params.get("name", "").replace("\\", "/"))
        kinds = uploads.allowed_kinds(request.query_params.get("kind", ""), name.suffix.lower())
        most_bytes = max(uploads.KINDS[kind][0] for kind in kinds)
        path = self._session.workspace.new_file(safe_stem(name.stem, kinds[0]), name.suffix.lower())
        try:
            with path.open("wb") as file:
                await _received(request, most_bytes, "Such a file", file.write)
            return JSONResponse(await run_in_threadpool(uploads.inspected, kinds, path))
        except BaseException as error:
            path.unlink(missing_ok=True)
            if isinstance(error, OSError):
                raise SunpathError(f"Cannot keep this file: {error.strerror}.") from None
            raise


async def _received(request: Request, most_bytes: int, what: str, keep: Callable[[bytes], object]) -> None:
    """Pass a request's body to ``keep`` piece by piece, and stop as soon as it is too large."""
    error = TooLarge(f"{what} may be at most {most_bytes // 10**6} MB.")
    declared = request.headers.get("content-length", "")
    if declared.isdigit() and int(declared) > most_bytes:
        raise error
    received_bytes = 0
    async for chunk in request.stream():
        received_bytes += len(chunk)
        if received_bytes > most_bytes:
            raise error
        keep(chunk)


def _listening(port: int) -> socket.socket:
    """A socket that listens on the loopback address."""
    listener = socket.socket(socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_TCP)
    try:
        if os.name != "nt":
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind(("127.0.0.1", port))
        listener.listen()
    except OSError as error:
        listener.close()
        cause = "is taken" if error.errno == errno.EADDRINUSE else f"cannot be used ({error.strerror})"
        raise SunpathError(f"Port {port} {cause}. Choose another with --port, or leave it out.") from None
    return listener
