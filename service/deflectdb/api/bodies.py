"""A request's body: whole and within the route's limit, or else refused."""

import io
from typing import IO, Any, cast

from flask import Request
from werkzeug.exceptions import RequestEntityTooLarge
from werkzeug.utils import cached_property

from .. import limits

PENDING = "deflectdb.body_pending"  # in the WSGI environment: the server fetches the body only if it is asked to


class BodyWanted(BaseException):
    """Asks the server to fetch the body and start the request again. So a view reads its body before it acts.

    It is no `Exception`, which Flask would answer.
    """

    def __init__(self, most: int) -> None:
        self.most = most


class _Capped(io.RawIOBase):
    """For a body of unstated length. Werkzeug's own stream ends at the limit as if the body did."""

    def __init__(self, stream: IO[bytes], most: int) -> None:
        self._stream, self._left = stream, most

    def readinto(self, buffer: Any) -> int:
        piece = self._stream.read(min(len(buffer), self._left + 1))
        self._left -= len(piece)
        if self._left < 0:
            raise RequestEntityTooLarge
        buffer[: len(piece)] = piece
        return len(piece)


class BoundedRequest(Request):
    @cached_property
    def stream(self) -> IO[bytes]:
        most, environ = self.max_content_length or limits.OPEN_JSON_BYTES, self.environ
        if (self.content_length or 0) > most:
            raise RequestEntityTooLarge
        if environ.get(PENDING):
            raise BodyWanted(most)
        if "wsgi.input_terminated" in environ:
            return cast(IO[bytes], _Capped(environ["wsgi.input"], most))
        return super().stream

    def _get_file_stream(self, total_content_length: int | None, *args: Any, **kwargs: Any) -> IO[bytes]:
        """A file is read into memory in any case, so only a request of many goes by way of the disk."""
        if total_content_length and total_content_length <= limits.FILE_BYTES:
            return io.BytesIO()
        return super()._get_file_stream(total_content_length, *args, **kwargs)
