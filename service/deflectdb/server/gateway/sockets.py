"""Reaches this worker's own connections. Granian has no call that closes one, and no time limit on a write."""

import os
import socket
import struct
from collections.abc import Iterator
from contextlib import suppress

_UNSENT_BYTES = 128 * 1024


def _on_port(port: int) -> Iterator[socket.socket]:
    """The listener and what it has accepted, on loan. There are none where the system does not list them."""
    try:
        descriptors = os.listdir("/dev/fd")
    except OSError:
        return
    for descriptor in descriptors:
        try:
            # Not a duplicate: closing one of a database's file would drop the process's locks on it.
            found = socket.socket(fileno=int(descriptor))
        except OSError:
            continue
        try:
            with suppress(OSError):
                if found.family in (socket.AF_INET, socket.AF_INET6) and found.getsockname()[1] == port:
                    yield found
        finally:
            found.detach()


def tune(port: int, seconds: float) -> None:
    """Connections inherit these from the listener.

    The system then drops a client that leaves unread the end of a reply, which the server has already taken over.
    And it queues little, so that a slow reader's progress is seen in small steps.
    """
    options = {"TCP_USER_TIMEOUT": min(int(1000 * seconds), 2**31 - 1), "TCP_NOTSENT_LOWAT": _UNSENT_BYTES}
    for found in _on_port(port):
        for name, value in options.items():
            with suppress(AttributeError, OSError):
                found.setsockopt(socket.IPPROTO_TCP, getattr(socket, name), value)


def cut(port: int, client_host: str, client_port: int) -> None:
    """Reset a connection, so that its reply cannot pass for a whole one."""
    for found in _on_port(port):
        with suppress(OSError):
            if found.getpeername()[:2] == (client_host, client_port):
                found.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
                found.shutdown(socket.SHUT_RDWR)
