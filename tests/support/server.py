"""Servers on loopback: the real command in processes of its own, or an application in a thread of the test."""

import os
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import contextmanager
from types import SimpleNamespace

import requests
from werkzeug.serving import make_server

COMMAND = [sys.executable, "-m", "deflectdb"]


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@contextmanager
def in_a_thread(app):
    """For a test that needs HTTP, but nothing of the command or its gateway. It starts at once."""
    server = make_server("127.0.0.1", 0, app, threaded=True)
    server.daemon_threads = False  # so that closing waits for the requests under way
    thread = threading.Thread(target=server.serve_forever, args=[0.02])
    thread.start()
    try:
        url = f"http://127.0.0.1:{server.port}"
        yield SimpleNamespace(url=url, api=f"{url}/api/v1")
    finally:
        server.shutdown()
        thread.join()


class Server:
    def __init__(self, database_url, *arguments, env=None, command=COMMAND, **popen):
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.api = f"{self.url}/api/v1"
        self._log = tempfile.NamedTemporaryFile(delete=False)  # noqa: SIM115
        self.process = subprocess.Popen(
            [*command, "serve", "--port", str(self.port), *arguments],
            env=os.environ | {"DEFLECTDB_DATABASE_URL": database_url} | (env or {}),
            stdout=self._log,
            stderr=subprocess.STDOUT,
            start_new_session=True,
            **popen,
        )

    @property
    def output(self):
        with open(self._log.name, errors="replace") as file:
            return file.read()

    def __enter__(self):
        deadline = time.monotonic() + 90
        while self.process.poll() is None and time.monotonic() < deadline:
            try:
                if requests.get(f"{self.api}/health", timeout=30).ok:
                    return self
            except requests.ConnectionError:
                time.sleep(0.03)
        output = self.output
        self.__exit__()
        raise AssertionError(f"The server did not start:\n{output}")

    def kill(self):
        """As a power cut would: the server and its workers at once."""
        os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()

    def __exit__(self, *_):
        if self.process.poll() is None:
            self.process.terminate()
            try:
                self.process.wait(40)
            except subprocess.TimeoutExpired:
                self.kill()
        self._log.close()
        os.unlink(self._log.name)
