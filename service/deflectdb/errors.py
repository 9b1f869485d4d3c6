"""Failures that a user can act on. The API turns them into problem documents, the commands into text."""

from collections.abc import Iterable
from typing import Any


class Problem(Exception):
    status = 400

    def __init__(self, detail: str, **extra: Any) -> None:
        super().__init__(detail)
        self.detail, self.extra = detail, extra

    @property
    def errors(self) -> list[dict[str, Any]]:
        return list(self.extra.get("errors", ()))


class Unauthorized(Problem):
    status = 401


class Forbidden(Problem):
    status = 403


class NotFound(Problem):
    status = 404


class TimedOut(Problem):
    status = 408


class Conflict(Problem):
    status = 409

    @classmethod
    def at(cls, field: str, message: str) -> "Conflict":
        return cls(message, errors=[{"field": field, "message": message}])


class Stale(Problem):
    status = 412


class TooLarge(Problem):
    status = 413


class Invalid(Problem):
    """Each error has a `field` and a `message`; one about a file may add `row` and `column`."""

    status = 422
    MOST = 1000

    def __init__(self, errors: Iterable[dict[str, Any]], valid: Any = None, **extra: Any) -> None:
        self.valid: dict[str, Any] = valid if isinstance(valid, dict) else {}  # the part of a document that passed
        errors = list(errors)
        least = "at least " if len(errors) >= self.MOST else ""  # the search for faults stops there
        more = f" (and {least}{len(errors) - 1} more)" if len(errors) > 1 else ""
        super().__init__(f"{errors[0]['field']}: {errors[0]['message']}{more}", errors=errors[: self.MOST], **extra)

    @classmethod
    def at(cls, field: str, message: str, **place: Any) -> "Invalid":
        return cls([{"field": field, "message": message, **place}])

    def under(self, prefix: str) -> "Invalid":
        """The same errors, seen from the document that holds `prefix`."""
        errors = [error | {"field": join(prefix, error["field"])} for error in self.errors]
        return Invalid(**self.extra | {"errors": errors})


class TooMany(Problem):
    status = 429


class Unavailable(Problem):
    status = 503


def join(*parts: str | int) -> str:
    """A field's path, as in `specimens.0.bars.1.depth_mm`."""
    return ".".join(str(part) for part in parts if part != "")
