"""A typed formula's syntax tree as LaTeX mathematics, which needs no package."""

import ast
import re

_SYMBOLS = {
    "Ig": "I_g",
    "Iunc": "I_{unc}",
    "Icr": "I_{cr}",
    "Mcr": "M_{cr}",
    "Ma": "M_a",
    "rho_c": r"\rho'",
    "fc": "f_c",
    "Ec": "E_c",
    "bf": "b_f",
    "av": "a_v",
    "Es": "E_s",
    "fy": "f_y",
    "eps_cs": r"\varepsilon_{cs}",
}
_GREEK = re.compile("alpha|beta|gamma|delta|epsilon|zeta|eta|theta|kappa|mu|nu|xi|rho|sigma|tau|phi|chi|psi|omega")
_RELATIONS = {ast.Lt: "<", ast.LtE: r"\le", ast.Gt: ">", ast.GtE: r"\ge", ast.Eq: "=", ast.NotEq: r"\ne"}
# How tightly each kind of term holds together. One that is looser than its place allows gets brackets.
_RELATION, _SUM, _PRODUCT, _POWER, _ATOM = range(5)


def latex_of(tree: ast.expr) -> str:
    """The right side of the equation. `tree` must be one that `Formula` has accepted."""
    return _term(tree, _SUM)


def _bracketed(text: str) -> str:
    return rf"\left({text}\right)"


def _term(node: ast.expr, least: int = _RELATION) -> str:
    text, tightness = _written(node)
    if tightness == _RELATION and least > _RELATION:
        return rf"\left[{text}\right]"  # a comparison as a number, 1 or 0, in Iverson's brackets
    return text if tightness >= least else _bracketed(text)


def _name(name: str) -> str:
    if name in _SYMBOLS:
        return _SYMBOLS[name]
    stem = name.rstrip("0123456789")
    index = f"_{{{name.removeprefix(stem)}}}" if stem != name else ""
    if _GREEK.fullmatch(stem):
        return f"\\{stem}{index}"
    return stem + index if len(stem) == 1 else r"\mathit{" + name.replace("_", r"\_") + "}"


def _number(value: float) -> tuple[str, int]:
    digits, _, exponent = repr(value).partition("e")
    return (rf"{digits} \times 10^{{{int(exponent)}}}", _PRODUCT) if exponent else (digits, _ATOM)


def _choice(test: ast.expr, chosen: ast.expr, otherwise: ast.expr) -> tuple[str, int]:
    condition = _term(test) + ("" if isinstance(test, ast.Compare) else r" \ne 0")
    rows = rf"{_term(chosen, _SUM)} & \mbox{{if }} {condition} \\ {_term(otherwise, _SUM)} & \mbox{{otherwise}}"
    return rf"\left\{{\begin{{array}}{{ll}} {rows} \end{{array}}\right.", _SUM


def _call(name: str, arguments: list[ast.expr]) -> tuple[str, int]:
    if name == "where":
        return _choice(*arguments)
    inside = ", ".join(_term(one, _SUM) for one in arguments)
    if name == "sqrt":
        return rf"\sqrt{{{inside}}}", _POWER
    if name == "abs":
        return rf"\left|{inside}\right|", _ATOM
    return "\\" + {"log": "ln"}.get(name, name) + _bracketed(inside), _POWER


def _operation(left: ast.expr, operator: ast.operator, right: ast.expr) -> tuple[str, int]:
    match operator:
        case ast.Pow():
            return f"{{{_term(left, _ATOM)}}}^{{{_term(right, _SUM)}}}", _POWER
        case ast.Div():
            return rf"\frac{{{_term(left, _SUM)}}}{{{_term(right, _SUM)}}}", _POWER
        case ast.Mult():
            second = _term(right, _PRODUCT)
            # Side by side, 2 and 3 would read as 23, and 2 and 1/2 as two and a half.
            sign = r" \cdot " if second.lstrip("{")[0].isdigit() or second.startswith(r"\frac") else r" \, "
            return _term(left, _PRODUCT) + sign + second, _PRODUCT
    first = _term(left, _SUM)
    if first.endswith(r"\right."):  # a choice is open on its right
        first = _bracketed(first)
    return f"{first} {'+' if isinstance(operator, ast.Add) else '-'} {_term(right, _PRODUCT)}", _SUM


def _written(node: ast.expr) -> tuple[str, int]:
    """The term, and how tightly it holds together."""
    match node:
        case ast.Constant(value=int() | float() as number):
            return _number(number)
        case ast.Name(id=name):
            return _name(name), _ATOM
        case ast.BinOp(left, operator, right):
            return _operation(left, operator, right)
        case ast.UnaryOp(sign, operand):
            return ("-" if isinstance(sign, ast.USub) else "+") + _term(operand, _PRODUCT), _SUM
        case ast.Compare(left, operators, others):
            rest = (
                f" {_RELATIONS[type(one)]} {_term(side, _SUM)}" for one, side in zip(operators, others, strict=True)
            )
            return _term(left, _SUM) + "".join(rest), _RELATION
        case ast.IfExp(test, chosen, otherwise):
            return _choice(test, chosen, otherwise)
        case ast.Call(ast.Name(id=name), arguments):
            return _call(name, arguments)
    raise ValueError(f"{ast.unparse(node)} is not part of a formula.")
