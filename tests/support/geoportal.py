"""A stand-in for the federal geoportal, on loopback. It gives the recorded replies.

No reply on the ground is recorded, so `ground` makes one up from the service's description.
"""

import json
import threading
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

from tests.support.shared_data import shared_file

WABERN = {"address": "Maygutstrasse 26", "postcode": "3084"}
BERN_EGID = 1231641


@dataclass
class Reply:
    body: bytes = b'{"results": []}'
    status: int = 200
    headers: dict = field(default_factory=dict)


def recorded(name):
    return Reply(shared_file(f"geo/{name}").read_bytes())


def changed(name, **values):
    """A recorded reply, with other values in its first result."""
    whole = json.loads(recorded(name).body)
    first = whole["results"][0]
    first.get("attrs", first.get("attributes")).update(values)
    return Reply(json.dumps(whole).encode())


def ground(ground_class=None, microzonation=None):
    layers = {
        "baugrundklassen": ground_class and {"bgk": ground_class, "referenz": "SIA 261 (2003)"},
        "spektral": microzonation and {"spectral_3": microzonation},
    }
    results = [
        {"layerBodId": f"ch.bafu.gefahren-{name}", "attributes": attributes}
        for name, attributes in layers.items()
        if attributes
    ]
    return Reply(json.dumps({"results": results}).encode())


class StandIn(ThreadingHTTPServer):
    """`replies` has a Reply for each service, or a function of the query that gives one."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.address = f"http://127.0.0.1:{self.server_port}"
        self.asked, self.closing = [], threading.Event()
        self.replies = {
            "search": recorded("search_address_wabern_lv95.json"),
            "register": recorded("find_register_bern.json"),
            "nearby": recorded("identify_register_zurich.json"),
            "ground": ground("C"),
            "zone": lambda query: recorded(
                f"wms_zone_{'zurich' if query['BBOX'] > '265' else 'wabern'}.txt"
            ),
        }

    def hang(self, _query):
        self.closing.wait(30)
        return Reply()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        address = urlsplit(self.path)
        query = dict(parse_qsl(address.query, keep_blank_values=True))
        service = {
            "/api/SearchServer": "search",
            "/api/MapServer/find": "register",
            "/api/MapServer/identify": "ground" if "bafu" in address.query else "nearby",
            "/wms": "zone",
        }.get(address.path)
        self.server.asked.append((service, query))
        reply = self.server.replies.get(service, Reply(status=404))
        reply = reply(query) if callable(reply) else reply
        with suppress(OSError):  # the client may have given up
            self.send_response(reply.status)
            for name, value in reply.headers.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(reply.body)

    def log_message(self, *_arguments):
        pass


@contextmanager
def running_stand_in():
    with StandIn() as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.closing.set()
        server.shutdown()
