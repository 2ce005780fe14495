"""A server on loopback that stands in for the Terrain Tiles and for Overpass."""

import io
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote_plus

import numpy as np
from landscapes import osm_text
from PIL import Image

PLACE = (35.10001, -80.0)
CLIFF_DEG = np.degrees(np.arctan2(500, 0.02 * 110_940))


def terrarium_tile(zoom, row):
    """Level land at 100 m, with a cliff 500 m high along the parallel of 35.08° N."""
    down = (row + (np.arange(256) + 0.5) / 256) / 2**zoom
    heights = 32768 + np.where(np.degrees(np.arctan(np.sinh(np.pi * (1 - 2 * down)))) < 35.08, 600, 100)
    colours = np.column_stack([heights // 256, heights % 256, 0 * heights]).astype(np.uint8)
    png = io.BytesIO()
    Image.fromarray(np.repeat(colours[:, None], 256, axis=1)).save(png, "PNG")
    return png.getvalue()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        zoom, _, row = self.path.removesuffix(".png").split("/")[-3:]
        self.answer(200, self.server.tile(int(zoom), int(row)))

    def do_POST(self):
        self.server.queries.append(
            unquote_plus(self.rfile.read(int(self.headers["Content-Length"])).decode())
        )
        answers = self.server.overpass
        status, text, *wait = answers.pop(0) if len(answers) > 1 else answers[0]
        self.answer(status, text.encode(), *wait)

    def answer(self, status, body, wait=None):
        self.send_response(status)
        if wait:
            self.send_header("Retry-After", wait)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *arguments):
        pass


@contextmanager
def map_servers():
    """Its map has a house 10 m high that is 20 m east of the place, and a shed at each far corner."""
    sheds = [((x, x + 3), (y, y + 3), {"height": "2"}) for x in (-300, 300) for y in (-300, 300)]
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.tile, server.queries = terrarium_tile, []
        server.overpass = [(200, osm_text(((20, 30), (-5, 5), {"height": "10"}), *sheds, place=PLACE))]
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()
