import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from deflectdb.mechanics.formula import Formula, FormulaError
from tests.support.beams import TEE, layer, loaded_beam

BEAM = loaded_beam(section=TEE, bars=[layer(700), layer(140, 50)]).beam()


def value(text, r=0.5, **parameters):
    return Formula(text, parameters).model(parameters).inertia(BEAM, np.array([r]))[0]


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("rho + rho_c", 1.2),
        ("n * fc + Ec", 25240),
        ("b + bf + h + d + L", 4550),
        ("Ma / Mcr", 2),
        ("Ie = Ma / Mcr", 2),
        (" I_e=(r == 0.5)", 1),
        ("Es + fy + av", 202_000),
        (" -2**2 +\n 2**-1", -3.5),
        ("2^3^2", 512),
        ("1 + 2 * 3^2", 19),
        ("-2^2 + 2^-1 + 2**2^0", -1.5),
        ("sqrt(9) + exp(0) + log(1) + abs(-2) + tanh(0)", 6),
        ("min(3, 2, 4) * max(r, 0.25)", 1),
        ("(0 < r < 1) + (r > 0.2) - (r >= 1) - (r != 0.5)", 2),
        ("where(r < 0.4, 1, 2) + (10 if r == 0.5 else 20)", 12),
    ],
)
def test_arithmetic_and_variables(text, wanted):
    assert value(text) == approx(wanted)


def test_a_formula_is_uncracked_below_cracking_and_never_stiffer_than_the_gross_section():
    assert value("Icr", r=1.1) == value("a * Iunc", a=3) == value("9**9**9**9") == BEAM.ig[0]
    assert math.isnan(value("sqrt(-Icr)"))
    assert value("beam + given", beam=1, given=2) == 3


@pytest.mark.parametrize(
    ("text", "position", "words"),
    [
        (" r^2^2 * IG", 10, "Did you mean Ig"),
        ("r^2 ^^ 3", 6, "not a complete"),
        ("r^2^", 5, "not a complete"),
        ("  r * IG", 7, "Did you mean Ig"),
        ("Ie = r * IG", 10, "Did you mean Ig"),
        ("Ie =", 5, "not a complete"),
        ("Ie == Ig", 1, "neither a variable"),
        ("0.5Icr", 4, "* is missing"),
        ("Icr * (1 + r", 7, "never closed"),
        ("Icr +", 6, "not a complete"),
        ("", 1, "not a complete"),
        ("Ig + eval(r)", 6, "not a function"),
        ("min(Ig)", 1, "2 to 10"),
        ("Ig + r.real", 6, "only numbers"),
        ("(r).__class__", 1, "only numbers"),
        ("Ig // 2", 1, "only numbers"),
        ("Ig + True", 6, "only numbers"),
        ("__import__('os')", 12, "not allowed"),
        ("1e999", 1, "too large"),
        ("-" * 900 + "r", None, "nested deeper"),
        ("r+" * 600 + "r", 1001, "1,000 characters"),
    ],
    ids=lambda given: str(given)[:12],
)
def test_an_error_points_at_its_place(text, position, words):
    with pytest.raises(FormulaError) as raised:
        Formula(text)
    assert words in str(raised.value)
    assert position in (None, raised.value.position)


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("Ie = r^3 * Ig + (1 - r**3) * Icr", r"{r}^{3} \, I_g + \left(1 - {r}^{3}\right) \, I_{cr}"),
        ("Icr / (1 - beta * (Mcr / Ma)^2)", r"\frac{I_{cr}}{1 - \beta \, {\left(\frac{M_{cr}}{M_a}\right)}^{2}}"),
        ("h - (d - b) * -2", r"h - \left(d - b\right) \, \left(-2\right)"),
        ("h - (d + b)", r"h - \left(d + b\right)"),
        ("(r^2)^k1 * 2 * (1 / 2)", r"{\left({r}^{2}\right)}^{k_{1}} \cdot 2 \cdot \frac{1}{2}"),
        ("1e-7^r * my_k", r"{\left(1 \times 10^{-7}\right)}^{r} \, \mathit{my\_k}"),
        ("min(sqrt(fc), log(n)) * (r <= 1)", r"\min\left(\sqrt{f_c}, \ln\left(n\right)\right) \, \left[r \le 1\right]"),
        (
            "Ig if r > 0.5 else Icr",
            r"\left\{\begin{array}{ll} I_g & \mbox{if } r > 0.5 \\ I_{cr} & \mbox{otherwise} \end{array}\right.",
        ),
    ],
)
def test_latex_keeps_the_order_of_operations(text, wanted):
    assert Formula(text, ["beta", "k1", "my_k"]).model({}).latex == f"I_e = {wanted}"


def test_a_multiplier_is_not_taken_from_an_equation_for_ie():
    with pytest.raises(FormulaError):
        Formula("Ie = xi", more_variables=["xi"])


@settings(max_examples=1500)
@given(
    st.lists(
        st.sampled_from([*"r()+-*/^,<=.0 9ej_", "**", "Ig", "min", "where", " if ", " else ", " not "]), max_size=14
    )
)
def test_any_text_is_a_formula_or_a_placed_error(pieces):
    text = "".join(pieces)
    try:
        assert not value(text) > BEAM.ig[0]
    except FormulaError as error:
        assert 1 <= error.position <= len(text) + 1
