"""A collection's files, checked by SHA-256 and cached by pooch. Only `deflectdb fetch NAME` imports this."""

import logging
from collections.abc import Callable
from pathlib import Path
from urllib.parse import quote, urlsplit

import pooch
import requests

from ..connection import session_for
from ..errors import Problem
from ..settings import cache_folder
from .catalogue import Source

TIMEOUTS = (10, 30)  # seconds to connect, and of silence after that


def download(source: Source, host: str, advance: Callable[[int], None]) -> Path:
    """The file in the cache, downloaded unless a sound copy is there. `advance` is told of each so many bytes."""
    url = f"{host}/{quote(f'{source.repository}/{source.commit}/{source.path}')}"
    shown = url.replace(urlsplit(url).netloc, urlsplit(url).netloc.rpartition("@")[2], 1)  # without a password
    received = 0

    # pooch's own downloader would take a file of any size, and leave the environment's settings to requests.
    def save(url: str, output: str, _: object) -> None:
        nonlocal received
        with session_for(url) as session, session.get(url, stream=True, timeout=TIMEOUTS) as response:
            response.raise_for_status()
            with open(output, "wb") as file:
                for chunk in response.iter_content(2**16):
                    if (received := received + len(chunk)) > source.bytes:
                        raise ValueError("longer than the published file")
                    advance(file.write(chunk))

    pooch.get_logger().setLevel(logging.WARNING)
    try:
        path = pooch.retrieve(url, f"sha256:{source.sha256}", source.sha256, cache_folder(), downloader=save)
    except requests.RequestException as error:
        raise Problem(
            f"Cannot download {shown}: {_cause(error)}.\nCheck the network, and DEFLECTDB_MIRROR if you use a mirror."
        ) from None
    except ValueError:
        raise Problem(
            f"{shown} is not the published file, which has {source.bytes:,} bytes and the SHA-256 {source.sha256}.\n"
            "The hash does not match: the download was cut short, or the host serves something else."
        ) from None
    except OSError as error:
        raise Problem(f"Cannot download {shown} into the cache {cache_folder()}: {error}") from None
    advance(source.bytes - received)
    return Path(path)


def _cause(error: requests.RequestException) -> str:
    if isinstance(error, requests.HTTPError) and error.response is not None:
        return f"the host answered {error.response.status_code}"
    if isinstance(error, requests.exceptions.ProxyError):
        return "the proxy cannot be reached, or refuses"
    if isinstance(error, requests.exceptions.SSLError):
        return "no secure connection could be made; the host's certificate may not be trusted"
    if isinstance(error, requests.Timeout) or "timed out" in str(error):  # in mid-file it is a ConnectionError
        return "the host did not answer in time"
    if isinstance(error, requests.exceptions.ChunkedEncodingError):
        return "the download was cut short"
    if isinstance(error, requests.ConnectionError):
        return "the host cannot be reached"
    return f"the request failed ({type(error).__name__})"
