"""Clients that stop reading or sending, for a server of our own on loopback."""

import socket
from contextlib import suppress


def begin(port, method, path, body=b"", **headers):
    """Sends a request's head and some of its body, and leaves the connection open."""
    client = socket.socket()
    client.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
    client.settimeout(60)
    client.connect(("127.0.0.1", port))
    lines = [f"{method} /api/v1{path} HTTP/1.1", "Host: localhost"]
    lines += [f"{name.replace('_', '-')}: {value}" for name, value in headers.items()]
    client.sendall("\r\n".join([*lines, "", ""]).encode() + body)
    return client


def rest(client):
    """All that still arrives until the server ends the connection."""
    pieces = []
    with client, suppress(ConnectionError):
        while piece := client.recv(1 << 20):
            pieces.append(piece)
    return b"".join(pieces)
