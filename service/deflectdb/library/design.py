"""Checking and sizing a member. The fields are those of the routes, and are checked by the same schemas."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING

from ..descriptions import Json
from ..design import check as checking
from ..design import member as members
from ..design import sizing
from ..design.answers import MemberCheck
from ..errors import Invalid
from ..schemas.base import Shape, load
from ..schemas.members import MemberRequest, SizeRequest, named_materials
from ..scoring.fitting.evidence import Evidence
from .functions import plain
from .results import Answer, _cell, _Printed
from .tests import Tests

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MEMBER, _SIZE = MemberRequest(), SizeRequest()


class Checked(_Printed, Answer):
    """The answer of POST /calculations/member, which prints as a table of its checks."""

    def plot(self, *, axes: "Sequence[Axes] | None" = None) -> "tuple[Axes, Axes]":
        """The moments along the member, and below them the deflections with each check and its limit."""
        from .plots.member import draw

        return draw(self, axes)

    def _shown(self) -> tuple[str, list[str], list[list[str]]]:
        caption = " ".join([f"{'Passes' if self.passes else 'Fails'} {self.options.method}.", *self.warnings])
        rows = [
            [str(number), one.name, _cell(one.deflection_mm), _cell(one.limit_mm), str(one.passes)]
            for number, span in enumerate(self.spans, 1)
            for one in span.checks
        ]
        return caption, ["span", "check", "deflection_mm", "limit_mm", "passes"], rows


class Sized(_Printed, Answer):
    """The answer of POST /calculations/member/size, which prints as the size and its checks."""

    def plot(self, *, axes: "Sequence[Axes] | None" = None) -> "tuple[Axes, Axes]":
        """The plot of its `check`."""
        return self.check.plot(axes=axes)

    def _shown(self) -> tuple[str, list[str], list[list[str]]]:
        found = (
            f"height is {self.height_mm:g} mm" if self.passes and self.vary == "height" else f"factor is {self.factor}"
        )
        caption, header, rows = self.check._shown()
        return " ".join([*[f"The least {found}."] * self.passes, *self.warnings, caption]), header, rows


def _described(shape: Shape, member: Mapping[str, object] | None, fields: Mapping[str, object]) -> Json:
    if not isinstance(member, Mapping | None):
        raise Invalid.at("member", "Must be a dictionary of the route's fields.")
    body = load(shape, plain({**(member or {}), **fields}))
    for field, _ in named_materials(body):
        raise Invalid.at(field, "An id is known only to a database. Describe the material.")
    return body


def _evidence(tests: Tests | None) -> Evidence:
    if not isinstance(tests, Tests | None):
        raise Invalid.at("tests", "Must be what deflectdb.load or deflectdb.fetch gives.")
    return Evidence.of(None if tests is None else tests.selection)


def check(member: Mapping[str, object] | None = None, /, *, tests: Tests | None = None, **fields: object) -> Checked:
    """A code's deflection checks of a member, as POST /calculations/member makes them.

    Give the route's fields as a dictionary, by name, or both: those given by name win.
    The checks' ranges and chances come from `tests`, such as `deflectdb.fetch("all")`.
    """
    request = members.MemberRequest.of(_described(_MEMBER, member, fields))
    return Checked(asdict(checking.calculate(request, _evidence(tests))))


def size(
    member: Mapping[str, object] | None = None,
    /,
    *,
    accept: Callable[[Checked], bool] | None = None,
    tests: Tests | None = None,
    **fields: object,
) -> Sized:
    """The least height, or factor on the bars, that passes, as POST /calculations/member/size finds it.

    `accept` is a further test of your own, which is given the check of each size that passes the code.
    `max_chance` needs `tests`.
    """

    def accepted(found: MemberCheck) -> bool:
        return accept is None or bool(accept(Checked(asdict(found))))

    request = sizing.SizeRequest.of(_described(_SIZE, member, fields))
    answer = Sized(asdict(sizing.calculate(request, accepted, _evidence(tests))))
    answer["check"] = Checked(answer["check"])
    return answer
