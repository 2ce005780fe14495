"""Downloads, from a stand-in for PVGIS on loopback."""

import json
import shutil
import ssl
import subprocess
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import certifi
import pytest
from made_up_weather import pvgis_json

from sunpath_plot.jobs import fetch as pvgis

HORIZON = json.dumps(
    {"outputs": {"horizon_profile": [{"A": azimuth, "H_hor": 8} for azimuth in range(-180, 181, 45)]}}
)
SITE = "latitude: 36.1\nlongitude: 79.95 W\n"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        url = urlsplit(self.path)
        self.server.requests.append((url.path, dict(parse_qsl(url.query))))
        answer = self.server.answers[url.path]
        status, body = answer.pop(0) if isinstance(answer, list) else answer
        if status == "silent":
            self.server.finished.wait(10)
            return
        self.send_response(200 if status == "cut" else status)
        self.send_header("Content-Length", str(len(body) + 99 * (status == "cut")))
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *arguments):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setattr(pvgis, "BUSY_WAITS_S", (0.01, 0.01))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.answers = {"/api/tmy": (200, pvgis_json()), "/api/printhorizon": (200, HORIZON)}
        server.requests, server.finished = [], threading.Event()
        server.url = f"http://127.0.0.1:{server.server_port}/api"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.finished.set()
        server.shutdown()


def test_it_saves_both_files_and_prints_two_lines_that_work(run, write, server):
    site = write(SITE, "my plot.yaml")
    ran = run("fetch", site, "--url", server.url)
    place = {"lat": "36.100000", "lon": "-79.950000", "outputformat": "json"}
    assert server.requests == [("/api/tmy", place | {"usehorizon": "0"}), ("/api/printhorizon", place)]
    result = run("assess", write(SITE + ran.out, site.name), "--tilt", "0", "--json").json
    assert (
        "PVGIS" in result["site"]["sky"]
        and result["year"]["sun_hours_lost"] > 400
        and result["warnings"] == []
    )
    assert "--force" in run("fetch", site, "--url", server.url).err and len(server.requests) == 2
    assert run("fetch", site, "--url", server.url, "--force").status == 0


@pytest.mark.parametrize(
    ("tool", "answer", "message"),
    [
        (
            "tmy",
            (400, ('{"message": "Location over the sea. Please, select another location"}')),
            "over the sea",
        ),
        ("tmy", (400, '{"message": "Out of coverage"}'), "Out of coverage"),
        ("tmy", (200, "<html>Sign in</html>"), "cannot be used"),
        ("tmy", ("cut", "{"), "connection to PVGIS broke"),
        ("tmy", ("silent", ""), "timed out"),
        ("printhorizon", (529, "busy"), "HTTP 529"),
    ],
)
def test_a_failure_is_explained_and_leaves_nothing(run, write, server, tmp_path, tool, answer, message):
    server.answers[f"/api/{tool}"] = answer
    ran = run(
        "fetch", write(SITE), "--url", server.url, "--timeout", "0.2" if answer[0] == "silent" else "30"
    )
    assert ran.status == 2 and message in ran.err
    assert [path.name for path in tmp_path.iterdir()] == ["site.yaml"]


def test_no_network(run, write, server):
    server.shutdown()
    server.server_close()
    assert "Cannot reach PVGIS" in run("fetch", write(SITE), "--url", server.url).err


def test_a_busy_server_is_asked_again(run, write, server):
    server.answers["/api/printhorizon"] = [(529, "busy"), (529, "busy"), (200, HORIZON)]
    assert run("fetch", write(SITE), "--url", server.url).status == 0 and len(server.requests) == 4


@pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl to make a certificate")
def test_an_unknown_certificate_is_named_and_one_in_certifi_is_trusted(run, write, server, monkeypatch):
    request = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=test -keyout key.pem -out own.pem"
    subprocess.run(
        [*request.split(), "-addext", "subjectAltName=IP:127.0.0.1"], check=True, capture_output=True
    )
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain("own.pem", "key.pem")
    server.socket = context.wrap_socket(server.socket, server_side=True)
    arguments = ("fetch", write(SITE), "--url", server.url.replace("http:", "https:"))
    ran = run(*arguments)
    assert ran.status == 2 and "certificate could not be verified" in ran.err
    monkeypatch.setattr(certifi, "where", lambda: "own.pem")
    assert run(*arguments).status == 0
