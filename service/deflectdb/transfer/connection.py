"""HTTP out of this program: to a service that a user names, and to the host of a collection."""

import os
import time
from collections.abc import Iterator, Mapping
from contextlib import suppress
from ipaddress import ip_address
from pathlib import Path
from typing import Any
from urllib.parse import parse_qs, urlsplit

import requests

from ..descriptions import Json
from ..errors import Problem
from ..messages import without_password
from ..schemas import json

Query = Mapping[str, object]

TIMEOUTS = (10, 600)  # seconds to connect, and of silence after that
PATIENCE_SECONDS = 300  # in all, for a service that asks to be tried again later
REFUSALS = (409, 413, 422)  # of what was sent; any other problem is with the service itself


def session_for(url: str) -> requests.Session:
    """It sends no password from .netrc, and goes through no proxy to reach this machine."""
    session = requests.Session()
    session.trust_env = False
    session.verify = os.environ.get("REQUESTS_CA_BUNDLE") or os.environ.get("CURL_CA_BUNDLE") or True
    if not _is_loopback(urlsplit(url).hostname or ""):
        session.proxies = requests.utils.get_environ_proxies(url)
    return session


def _is_loopback(host: str) -> bool:
    try:
        address = ip_address(host)
    except ValueError:
        return f".{host.rstrip('.')}".endswith(".localhost")
    return (getattr(address, "ipv4_mapped", None) or address).is_loopback or address.is_unspecified


class Service:
    """A running deflectdb. Its problems are raised as they would be here. The key goes to no other address."""

    def __init__(self, url: str, key: str | None = None) -> None:
        self._address = url.rstrip("/").removesuffix("/api/v1") + "/api/v1"
        self.api = without_password(self._address)  # to show
        try:
            self._session = session_for(self._address)
        except ValueError:
            raise Problem.at("url", f"{without_password(url)} is not an address.") from None
        self._key = key and key.strip()

    def _sign(self, request: requests.PreparedRequest) -> requests.PreparedRequest:
        """As `auth`, and not as a header, which a password in the address would replace."""
        request.headers["Authorization"] = f"Bearer {self._key}"
        return request

    def send(self, method: str, path: str, query: Query | None = None, **options: Any) -> requests.Response:
        deadline = time.monotonic() + PATIENCE_SECONDS
        asked: Any = {
            name: str(value).lower() if isinstance(value, bool) else value for name, value in (query or {}).items()
        }
        while True:
            try:
                response = self._session.request(
                    method,
                    f"{self._address}/{path}",
                    asked,
                    auth=self._sign if self._key else None,
                    timeout=TIMEOUTS,
                    allow_redirects=False,
                    **options,
                )
            except (requests.RequestException, ValueError) as error:
                raise Problem.at(
                    "url", f"Cannot reach {self.api} ({type(error).__name__}). Check it and the key."
                ) from None
            wait = response.headers.get("Retry-After", "")
            if (
                response.status_code not in (429, 503)
                or not wait.isdecimal()
                or time.monotonic() + int(wait) > deadline
            ):
                break
            time.sleep(int(wait))
        if response.status_code not in (200, 201, 204):
            raise self._problem(response)
        return response

    def ask(self, method: str, path: str, query: Query | None = None, body: object = None, **options: Any) -> Json:
        if body is not None:
            options |= {"data": json.dump(body), "headers": {"Content-Type": "application/json"}}
        return self._answer(self.send(method, path, query, **options))

    def pages(self, path: str, query: Query) -> Iterator[Json]:
        """Only the cursor is taken from `next`, whose host may be a proxy's inner one, or anybody's."""
        yield (page := self.ask("GET", path, query))
        while page["next"]:
            yield (page := self.ask("GET", path, {**query, "cursor": parse_qs(urlsplit(page["next"]).query)["cursor"]}))

    def download(self, path: str, query: Query, target: Path) -> None:
        try:
            with self.send("GET", path, query, stream=True) as response, target.open("wb") as file:
                file.writelines(response.iter_content(2**20))
        except requests.RequestException:
            raise Problem.at("url", f"The download from {self.api} was cut short.") from None

    def _answer(self, response: requests.Response) -> Json:
        with suppress(Problem):
            if isinstance(answer := json.loads(response.content, "body"), dict):
                return answer
        moved = f" It points to {without_password(response.headers['Location'])}." if response.is_redirect else ""
        raise Problem.at("url", f"{self.api} answered {response.status_code}, and not as deflectdb does.{moved}")

    def _problem(self, response: requests.Response) -> Problem:
        answer, status = self._answer(response), response.status_code
        detail = answer.get("detail") if status in REFUSALS else f"{self.api} answered {status}: {answer.get('detail')}"
        problem = Problem(str(detail), errors=answer.get("errors") or [])
        problem.status = status
        return problem
