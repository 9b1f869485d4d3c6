"""A host of collections' files, on loopback."""

import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import unquote

from tests.support.shared import SHARED


def published_files():
    """The real collections' files, by the path at which a mirror has them."""
    return {
        "/{repository}/{commit}/{path}".format(**source): (folder / source["file"]).read_bytes()
        for folder in (SHARED / "collection", SHARED / "found", SHARED / "espion")
        for source in json.loads((folder / "sources.json").read_text())
    }


def no_network():
    """The address of a mirror that has just been closed, so that connecting to it fails at once."""
    with Mirror({}) as mirror:
        return mirror.url


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append((self.path, self.headers.get("Authorization")))
        answer = self.server.files.get(unquote(self.path))
        if answer is None:
            self.send_error(404)
        elif callable(answer):
            answer(self)
        else:
            self.begin(len(answer))
            self.wfile.write(answer)

    def begin(self, length):
        self.send_response(200)
        self.send_header("Content-Length", length)
        self.end_headers()

    def log_message(self, *_):
        pass


class Mirror(ThreadingHTTPServer):
    """`files` has, for each path, its bytes or a function that answers in its own way."""

    def __init__(self, files):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.files, self.asked, self.url = files, [], f"http://127.0.0.1:{self.server_port}"

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()
