"""The Python names that docs/library.md makes public. A class's members are listed as `Class.member`."""

import ast
import dataclasses
import inspect
import pkgutil
from importlib import import_module

import deflectdb
from deflectdb import descriptions, mechanics


def _defined_in(module):
    """Its own names, without those that it only imports."""
    for node in ast.parse(inspect.getsource(module)).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        for target in getattr(node, "targets", [node.target] if isinstance(node, ast.AnnAssign) else []):
            yield from (one.id for one in ast.walk(target) if isinstance(one, ast.Name))
    yield from getattr(module, "__all__", ())


def members(value):
    if not inspect.isclass(value):
        return set()
    own = {name for base in value.__mro__ if base.__module__.startswith("deflectdb") for name in vars(base)}
    fields = {one.name for one in dataclasses.fields(value)} if dataclasses.is_dataclass(value) else set()
    return {name for name in own | fields if not name.startswith("_")}


def _with_members(module, names):
    public = {name for name in names if not name.startswith("_")}
    return sorted(public | {f"{name}.{member}" for name in public for member in members(getattr(module, name))})


def public_names():
    found = {module.__name__: _with_members(module, module.__all__) for module in (deflectdb, descriptions)}
    found["deflectdb.app"] = ["create_app"]
    for one in pkgutil.walk_packages(mechanics.__path__, "deflectdb.mechanics."):
        module = import_module(one.name)
        found[one.name] = _with_members(module, _defined_in(module))
    return found
