"""Failures that a user can act on. The API turns them into problem documents, the commands into text."""

from collections.abc import Iterable, Mapping
from copy import copy
from typing import Any, NotRequired, Self, TypedDict, cast


class FieldError(TypedDict):
    field: str
    message: str
    row: NotRequired[int]  # of a file
    column: NotRequired[int]
    position: NotRequired[int]  # in a formula


class Problem(Exception):
    """`errors` lists each fault by field, and `status` is the HTTP status that it would be answered with."""

    status = 400

    def __init__(self, detail: str, **extra: Any) -> None:
        super().__init__(detail)
        self.detail, self.extra = detail, extra

    @classmethod
    def at(cls, field: str, message: str) -> Self:
        return cls(message, errors=[{"field": field, "message": message}])

    @property
    def errors(self) -> list[FieldError]:
        return list(self.extra.get("errors", ()))

    @property
    def field(self) -> str | None:
        """That of the first fault."""
        return next((error["field"] for error in self.errors), None)

    def about(self, field: str) -> "Problem":
        """The same, with this for the field of each fault that names none, as a fault in a file does."""
        errors = [
            one | {"field": one["field"] or field} for one in self.errors or [FieldError(field="", message=self.detail)]
        ]
        same = copy(self)
        same.extra = self.extra | {"errors": errors}
        same.detail = field + self.detail if self.detail.startswith(": ") else self.detail
        same.args = (same.detail,)
        return same

    def __reduce__(self) -> tuple[object, ...]:
        """A copy has no traceback, which would hold on to all that was being worked on."""
        return Exception.__new__, (type(self), *self.args), vars(self)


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


class Stale(Problem):
    status = 412


class TooLarge(Problem):
    status = 413


class Invalid(Problem):
    """Each error has a `field` and a `message`; one about a file may add `row` and `column`."""

    status = 422
    MOST = 1000

    def __init__(self, errors: Iterable[FieldError], valid: Any = None, **extra: Any) -> None:
        self.valid = valid if isinstance(valid, dict) else {}  # the part of a document that passed
        errors = list(errors)
        least = "at least " if len(errors) >= self.MOST else ""  # the search for faults stops there
        more = f" (and {least}{len(errors) - 1} more)" if len(errors) > 1 else ""
        super().__init__(f"{errors[0]['field']}: {errors[0]['message']}{more}", errors=errors[: self.MOST], **extra)

    @classmethod
    def at(cls, field: str, message: str, **place: Any) -> Self:
        return cls([cast(FieldError, {"field": field, "message": message, **place})])

    @classmethod
    def of(cls, messages: Mapping[str, str], path: str = "") -> Self:
        """With a message for each field of the document at `path`."""
        return cls({"field": join(path, field), "message": message} for field, message in messages.items())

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
