"""A typed formula for I_e or a long-term multiplier. It is never executed: a whitelisted syntax tree is walked."""

import ast
import difflib
import keyword
import math
import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise
from typing import Any

import numpy as np

from .arrays import Bools, Floats
from .beam import Beam
from .catalogue import EITHER, Model, bounded
from .formula_latex import latex_of
from .multipliers import Conditions, Multiplier

MOST_CHARACTERS = 1000
MOST_DEPTH = 40


@dataclass(frozen=True)
class Variable:
    about: str
    value: Callable[[Beam, Floats], Floats]

    def __call__(self, beam: Beam, r: Floats) -> Floats:
        return self.value(beam, r)


VARIABLES = {
    "Ig": Variable("Gross moment of inertia, mm⁴", lambda beam, r: beam.ig),
    "Iunc": Variable("Uncracked, with the bars, mm⁴", lambda beam, r: beam.iunc),
    "Icr": Variable("Fully cracked, mm⁴", lambda beam, r: beam.icr),
    "Mcr": Variable("Cracking moment, N·mm", lambda beam, r: beam.mcr),
    "Ma": Variable("Applied moment, N·mm", lambda beam, r: beam.mcr / r),
    "r": Variable("Mcr / Ma", lambda beam, r: r),
    "rho": Variable("Tension bars' area over b d, %", lambda beam, r: 100 * beam.rho),
    "rho_c": Variable("Other bars' area over b d, %", lambda beam, r: 100 * beam.rho_c),
    "n": Variable("Modular ratio, Es / Ec", lambda beam, r: beam.n),
    "fc": Variable("Cylinder strength, MPa", lambda beam, r: beam.fc),
    "Ec": Variable("Concrete's modulus, MPa", lambda beam, r: beam.ec),
    "b": Variable("Web width, mm", lambda beam, r: beam.bw),
    "bf": Variable("Flange width, or else b, mm", lambda beam, r: beam.bf),
    "h": Variable("Overall height, mm", lambda beam, r: beam.h),
    "d": Variable("Effective depth, mm", lambda beam, r: beam.d),
    "L": Variable("Span, mm", lambda beam, r: beam.span),
    "av": Variable("Shear span, mm", lambda beam, r: beam.shear_span),
    "Es": Variable("Tension bars' modulus, MPa", lambda beam, r: beam.es),
    "fy": Variable("Their yield or rupture, MPa", lambda beam, r: beam.fy),
}
_OVERRIDABLE = {"av", "Es", "fy"}  # by a parameter of the same name, which an earlier release allowed
# Each with the least and the most arguments that it takes.
FUNCTIONS: dict[str, tuple[Callable[..., Any], int, int]] = {
    "sqrt": (np.sqrt, 1, 1),
    "exp": (np.exp, 1, 1),
    "log": (np.log, 1, 1),
    "tanh": (np.tanh, 1, 1),
    "abs": (np.abs, 1, 1),
    "min": (lambda *values: reduce(np.minimum, values), 2, 10),
    "max": (lambda *values: reduce(np.maximum, values), 2, 10),
    "where": (np.where, 3, 3),
}
_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
    ast.USub: np.negative,
    ast.UAdd: np.positive,
}
_COMPARISONS: dict[type, Callable[..., Any]] = {
    ast.Lt: np.less,
    ast.LtE: np.less_equal,
    ast.Gt: np.greater,
    ast.GtE: np.greater_equal,
    ast.Eq: np.equal,
    ast.NotEq: np.not_equal,
}

Term = Callable[[Mapping[str, Any]], Any]


class FormulaError(ValueError):
    def __init__(self, message: str, position: int) -> None:
        """`position` counts characters from 1."""
        super().__init__(f"At character {position}: {message}")
        self.position = position


def is_free_name(name: str) -> bool:
    """Whether a parameter may be called this."""
    taken = name in VARIABLES.keys() - _OVERRIDABLE or name in FUNCTIONS or keyword.iskeyword(name)
    return bool(re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,30}", name)) and not taken


def _applied(function: Callable[..., Any], *terms: Term) -> Term:
    return lambda values: function(*(term(values) for term in terms))


class Formula:
    def __init__(self, text: str, parameters: Collection[str] = (), more_variables: Collection[str] = ()) -> None:
        self.text, self._parameters = text, parameters
        self._variables = dict.fromkeys((*VARIABLES, *more_variables))
        self.names: set[str] = set()
        self.size = 0  # how many terms it has
        flat = re.sub(r"\s", " ", text).rstrip()
        if not more_variables:  # with them it is a multiplier, and not I_e
            # A leading "Ie =" becomes blanks, so that an error's position is still where it was typed.
            flat = re.sub(r"^ *I_?e *=(?!=)", lambda start: " " * len(start[0]), flat, flags=re.IGNORECASE)
        # Python is given ** for ^, which so gains a power's precedence. This is where each of its characters was typed.
        self._typed_at = [i for i, mark in enumerate(flat, 1) for _ in range(1 + (mark == "^"))] + [len(flat) + 1]
        del self._typed_at[: len(flat) - len(flat.lstrip())]
        tree = self._parse(flat)
        self._term = self._build(tree, 1)
        self._latex = latex_of(tree)

    def _parse(self, text: str) -> ast.expr:
        if len(text) > MOST_CHARACTERS:
            raise FormulaError(f"the formula is over the limit of {MOST_CHARACTERS:,} characters.", MOST_CHARACTERS + 1)
        if stray := re.search(r"[^A-Za-z0-9_ +\-*/^().,<>=!]", text):
            raise FormulaError(f"{stray[0]!a} is not allowed.", stray.start() + 1)
        if joined := re.search(r"(?<![\w.])(?>\d+\.?\d*(?:[eE][-+]?\d+)?)(?=[A-Za-z_])", text):
            raise FormulaError("a * is missing after this number.", joined.end() + 1)
        try:
            return ast.parse(text.lstrip().replace("^", "**"), mode="eval").body
        except SyntaxError as error:
            position = self._typed_at[min(error.offset or 0, len(self._typed_at)) - 1]
            raise FormulaError(f"this is not a complete expression ({error.msg}).", position) from None
        except (RecursionError, MemoryError):
            raise FormulaError(f"the formula is nested deeper than the limit of {MOST_DEPTH}.", 1) from None

    def _build(self, node: ast.expr, depth: int) -> Term:
        self.size += 1
        position = self._typed_at[node.col_offset]
        if depth > MOST_DEPTH:
            raise FormulaError(f"the formula is nested deeper than the limit of {MOST_DEPTH}.", position)

        def built(*children: ast.expr) -> list[Term]:
            return [self._build(child, depth + 1) for child in children]

        match node:
            case ast.Constant(value=int() | float() as number) if not isinstance(number, bool):
                if not math.isfinite(value := float(str(number))):
                    raise FormulaError("this number is too large.", position)
                return lambda values: value
            case ast.Name(id=name):
                return self._name(name, position)
            case ast.BinOp(left, operator, right) if type(operator) in _OPERATORS:
                return _applied(_OPERATORS[type(operator)], *built(left, right))
            case ast.UnaryOp(sign, operand) if type(sign) in _OPERATORS:
                return _applied(_OPERATORS[type(sign)], *built(operand))
            case ast.Compare(left, operators, others) if all(type(one) in _COMPARISONS for one in operators):
                tests = [_COMPARISONS[type(one)] for one in operators]

                def compare(*sides: Any) -> Any:
                    return math.prod(
                        (test(*pair) for test, pair in zip(tests, pairwise(sides), strict=True)), start=1.0
                    )

                return _applied(compare, *built(left, *others))
            case ast.IfExp(test, chosen, otherwise):
                return _applied(np.where, *built(test, chosen, otherwise))
            case ast.Call(ast.Name(id=name), arguments, []):
                if name not in FUNCTIONS:
                    raise FormulaError(f"{name} is not a function. There are: {', '.join(FUNCTIONS)}.", position)
                function, least, most = FUNCTIONS[name]
                if not least <= len(arguments) <= most:
                    raise FormulaError(
                        f"{name} takes {least if least == most else f'{least} to {most}'} argument(s).", position
                    )
                return _applied(function, *built(*arguments))
        raise FormulaError("only numbers, names, + - * / ^, comparisons and the named functions are allowed.", position)

    def _name(self, name: str, position: int) -> Term:
        if name not in self._variables and name not in self._parameters:
            known = {one.lower(): one for one in (*self._variables, *self._parameters)}
            close = difflib.get_close_matches(name.lower(), known, 1, 0.7)
            hint = f"Did you mean {known[close[0]]}?" if close else f"The variables are {', '.join(self._variables)}."
            raise FormulaError(f"{name} is neither a variable nor a parameter under fit. {hint}", position)
        self.names.add(name)
        return lambda values: values[name]

    def model(self, parameters: Mapping[str, float]) -> Model:
        """Under the ACI law, and under the catalogue's rule: I_g when uncracked, and never more."""

        used = sorted((self.names & VARIABLES.keys()) - parameters.keys())

        def lacks(beam: Beam) -> dict[str, Bools]:
            reason = "The formula uses {}, which is not known for this beam."
            return {reason.format(name): np.isnan(VARIABLES[name](beam, np.ones_like(beam.ig))) for name in used}

        def inertia(beam: Beam, r: Floats, /, **given: float) -> Floats:
            values = {name: VARIABLES[name](beam, r) for name in used}
            # A comparison would read an unknown value as false, and go on.
            unknown = reduce(np.logical_or, beam.once(lacks).values(), np.zeros(len(beam.ig), bool))
            return np.where(unknown, np.nan, bounded(self._term(values | given), r, beam.ig))

        latex = f"I_e = {self._latex}"
        return Model(
            "formula", "Typed formula", inertia, self.text, latex, "", parameters, bar_kinds=EITHER, lacks=lacks
        )

    def multiplier(self, parameters: Mapping[str, float], immediate: Model) -> Multiplier:
        """The formula must have been given the names of `Conditions` as its further variables."""
        of_beam = sorted((self.names & VARIABLES.keys()) - parameters.keys())

        def value(beam: Beam, conditions: Conditions, /, **given: float) -> Floats:
            values = conditions._asdict() | {name: VARIABLES[name](beam, conditions.r) for name in of_beam}
            unknown = sum(np.isnan(values[name]).astype(int) for name in self.names - given.keys()) > 0
            return np.where(unknown, np.nan, self._term(values | given))

        latex = rf"\lambda = {self._latex}"
        return Multiplier(
            "formula", "Typed multiplier", value, self.text, latex=latex, parameters=parameters, immediate=immediate
        )
