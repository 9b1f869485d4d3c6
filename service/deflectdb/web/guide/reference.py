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
from .markdown import code, codes, table

_MARKER = re.compile(r"^> Generated when served: ([\w-]+)(.*)$", re.MULTILINE)


def _models() -> Iterator[str]:
    families = sorted({model.family or "" for model in MODELS.values()})
    for family in families:
        rows = []
        for model in MODELS.values():
            if model.family != family:
                continue
            parameters = [f"{name} = {value:g}" for name, value in model.parameters.items()]
            about = [f"Source: {model.source}.", model.notes or "", f"Material law: {code(model.law)}."]
            if model.bar_kinds != ("steel",):
                about.append(f"For {' and '.join(model.bar_kinds).replace('frp', 'FRP')} bars.")
            formula = "; ".join([model.formula, *parameters])
            rows.append([f"{model.name} ({code(model.id)})", formula, " ".join(about), model.grade or ""])
        yield f"### {family}"
        yield table(["Model", "I_e", "About", "Grade"], rows)


def _long_term_methods() -> Iterator[str]:
    rows = [
        [code(one.id), one.clause, one.grade, "Final value only." * one.final_only + f" {one.caveat or ''}"]
        for one in METHODS.values()
    ]
    yield table(["Method", "Source", "Grade", "Notes"], rows)


def _variables() -> Iterator[str]:
    yield table(["Variable", "Meaning"], [[code(name), one.about] for name, one in VARIABLES.items()])
    yield f"The functions are {codes(FUNCTIONS)}."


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
}


def filled(source: str) -> str:
    """The page with each marker replaced. The words after a generator's name are its arguments."""
    return _MARKER.sub(lambda marker: "\n\n".join(_GENERATORS[marker[1]](*marker[2].split())), source)
