"""The manual's reference tables, made from what the program itself declares.

A page asks for one with a line such as `> Generated when served: models`.
"""

import inspect
import re
from collections.abc import Callable, Iterator

import deflectdb

from ...mechanics.formula import FUNCTIONS, VARIABLES
from ...mechanics.long_term_methods import METHODS
from ...mechanics.models import MODELS
from ...readers.specimens import fields, headings
from . import openapi
from .markdown import code, codes, table

_MARKER = re.compile(r"^> Generated when served: ([\w-]+)(.*)$", re.MULTILINE)


def _models() -> Iterator[str]:
    """The design codes first, and then the papers' formulas by family."""
    for model in sorted(MODELS.values(), key=lambda one: (not one.design_code, one.family or "", one.name)):
        parameters = [f"{name} = {value:g}" for name, value in model.parameters.items()]
        bars = " or ".join(model.bar_kinds).replace("frp", "FRP")
        yield f"### {model.name}"
        yield "> " + "; ".join([model.formula, *parameters])
        about = f"{code(model.id)} is for {bars} bars, and uses the material law {code(model.law)}."
        grade = model.grade and f"Grade {model.grade}."
        yield " ".join(filter(None, [about, model.notes, f"Source: {model.source}.", grade]))


def _long_term_methods() -> Iterator[str]:
    rows = [
        [code(one.id), one.clause, one.grade, "Final value only." * one.final_only + f" {one.caveat or ''}"]
        for one in METHODS.values()
    ]
    yield table(["Method", "Source", "Grade", "Notes"], rows)


def _variables() -> Iterator[str]:
    yield table(["Variable", "Meaning"], [[code(name), one.about] for name, one in VARIABLES.items()])
    yield f"The functions are {codes(FUNCTIONS)}."


def _columns() -> Iterator[str]:
    """Of a table of tests. The first layer of bars stands for all."""
    rows = []
    for name in fields.all_names(layers=2, readings=1):
        field, symbols = fields.field_named(name), headings.SYMBOLS.get(name, "").split()
        if name.startswith("bars 2") and not symbols:
            continue
        values = codes(fields.words_of(field)) or ", ".join(fields.UNITS.get(field.kind, [field.kind]))
        rows.append([code(name), ", ".join([*field.also, *symbols]), values])
    yield table(["Field", "Other headings", "Units or values"], rows)


def _signature(name: str, function: Callable[..., object]) -> str:
    """As one would call it: without `self` and the annotations."""
    parameters = inspect.signature(function).parameters.values()
    bare = [one.replace(annotation=one.empty) for one in parameters if one.name not in ("self", "cls")]
    return code(f"{name}{inspect.Signature(bare)}")


def _library() -> Iterator[str]:
    public = {name: getattr(deflectdb, name) for name in deflectdb.__all__}
    yield "## Functions"
    for name, function in public.items():
        if inspect.isfunction(function):
            yield from (f"### {name}", _signature(f"deflectdb.{name}", function), inspect.getdoc(function) or "")
    yield "## Classes"
    for name, kind in public.items():
        if inspect.isclass(kind):
            yield from (f"### The {name} class", inspect.getdoc(kind) or "")
            methods = [
                f"- {_signature(called, method)} {' '.join((method.__doc__ or '').split())}"
                for called, method in vars(kind).items()
                if inspect.isfunction(method) and not called.startswith("_")
            ]
            yield "\n".join(methods)


_GENERATORS: dict[str, Callable[..., Iterator[str]]] = {
    "models": _models,
    "long-term-methods": _long_term_methods,
    "variables": _variables,
    "library": _library,
    "columns": _columns,
    "parameters": openapi.statistics_parameters,
    "routes": openapi.routes,
    "objects": openapi.objects,
    "fields": openapi.fields,
}


def filled(source: str) -> str:
    """The page with each marker replaced. The words after a generator's name are its arguments."""
    return _MARKER.sub(lambda marker: "\n\n".join(_GENERATORS[marker[1]](*marker[2].split())), source)
