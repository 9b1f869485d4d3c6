"""A collection's files, checked by SHA-256 and cached by pooch. It is imported only in order to fetch."""

import logging
from collections.abc import Callable
from pathlib import Path
from urllib.parse import quote

import pooch
import requests

from ...errors import Problem
from ...messages import without_password
from ...settings import cache_folder
from ..connection import session_for
from .sources import Source

TIMEOUTS = (10, 30)  # seconds to connect, and of silence after that

# Is told of each so many bytes that have arrived.
Advance = Callable[[int], None]


class DownloadFailed(Problem):
    """`cause` says what went wrong without naming the file, so it is the same for all when the network is down."""

    def __init__(self, url: str, cause: str) -> None:
        super().__init__(
            f"Cannot download {url}: {cause}.\nCheck the network, and DEFLECTDB_MIRROR if you use a mirror."
        )
        self.cause = cause


class Host:
    """Where the files are downloaded from, for the length of one fetch."""

    def __init__(self, url: str) -> None:
        self._url = url
        self._timed_out: requests.ConnectTimeout | None = None

    def __str__(self) -> str:
        return without_password(self._url)

    def download(self, sources: list[Source], advance: Advance = lambda _: None) -> list[Path]:
        """The files in the cache. Each is downloaded unless a sound copy is there."""
        return [self._file(source, advance) for source in sources]

    def _file(self, source: Source, advance: Advance) -> Path:
        path = quote(f"{source.repository}/{source.commit}/{source.path}")
        url, shown = f"{self._url}/{path}", f"{self}/{path}"
        received = 0

        # pooch's own downloader would take a file of any size, and leave the environment's settings to requests.
        def save(url: str, output: str, _: object) -> None:
            nonlocal received
            if self._timed_out:  # a network that drops packets is waited for once, and not for each collection
                raise self._timed_out
            with session_for(url) as session, session.get(url, stream=True, timeout=TIMEOUTS) as response:
                response.raise_for_status()
                with open(output, "wb") as file:
                    for chunk in response.iter_content(2**16):
                        if (received := received + len(chunk)) > source.bytes:
                            raise ValueError("longer than the published file")
                        advance(file.write(chunk))

        pooch.get_logger().setLevel(logging.WARNING)
        try:
            copy = pooch.retrieve(url, f"sha256:{source.sha256}", source.sha256, cache_folder(), downloader=save)
        except requests.RequestException as error:
            if isinstance(error, requests.ConnectTimeout):
                self._timed_out = error
            raise DownloadFailed(shown, _cause(error)) from None
        except ValueError:
            raise Problem(
                f"{shown} is not the published file, which has {source.bytes:,} bytes and the SHA-256 {source.sha256}."
                "\nThe hash does not match: the download was cut short, or the host serves something else."
            ) from None
        except OSError as error:
            raise Problem(f"Cannot download {shown} into the cache {cache_folder()}: {error}") from None
        advance(source.bytes - received)
        return Path(copy)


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
