"""A row of Espion's workbook as a specimen, with its first loading and its sustained record."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ....descriptions import BarLayer, BarMaterial, Concrete, Loading, Record, Section, Specimen
from ....descriptions.records import Sustained
from ....errors import Invalid, Problem
from ....mechanics.loads import LOADINGS, SIMPLE, coefficients
from ....schemas import json
from ....schemas.base import load_as
from ....schemas.specimens import BundledSpecimen
from . import sheet
from .sheet import Row

STEEL_MODULUS_MPA = 200_000
SOFFIT_MM = 25.4  # the bottom flange of a floor with hollow blocks: one inch

# K in δ = K M L²/(E I), to the sheet's three decimals: 5/48 and 1/12.
K_UNIFORM, K_POINT = 0.104, 0.083

_SURFACES = {"round": "plain", "deform": "ribbed"}
_SCHEMA = BundledSpecimen()


def specimen(row: Row) -> Specimen:
    """It is validated as an upload is."""
    section, bars = row.choice("type", _SECTIONS)(row), _bars(row)
    described = Specimen(
        name=row.text("Beam"),
        span_mm=row.number("L"),
        support="simple",
        section=section,
        concrete=Concrete(strength_mpa=row.number("f'c"), strength_kind="cylinder"),
        bars=bars,
        inferred=_inferred(row, len(bars)),
        notes=_notes(row),
        records=_records(row),
    )
    try:
        return load_as(Specimen, _SCHEMA, json.parse(json.dump(described.stated())))
    except Invalid as error:
        raise Problem(f"{sheet.NAME}, row {row.position}: {error.detail}") from None


def _rectangle(row: Row) -> Section:
    return Section(shape="rectangle", width_mm=row.number("b"), height_mm=row.number("h"))


def _tee(row: Row) -> Section:
    return Section(
        shape="T",
        width_mm=row.number("bw"),
        height_mm=row.number("h"),
        flange_width_mm=row.number("b"),
        flange_thickness_mm=row.number("hf"),
    )


def _inverted_tee(row: Row) -> Section:
    """The sheet describes it from the top down, as it does a T. So b and hf are the web's, and bw is the flange's."""
    return replace(
        _rectangle(row),
        shape="I",
        bottom_flange_width_mm=row.number("bw"),
        bottom_flange_thickness_mm=row.number("h") - row.number("hf"),
    )


def _hollow_block_floor(row: Row) -> Section:
    """Two ribs between a topping and a thin soffit."""
    return replace(
        _tee(row),
        shape="I",
        width_mm=2 * row.number("bw"),
        bottom_flange_width_mm=row.number("b"),
        bottom_flange_thickness_mm=SOFFIT_MM,
    )


_SECTIONS: dict[str, Callable[[Row], Section]] = {
    "R": _rectangle,
    "T": _tee,
    "IT": _inverted_tee,
    "R.H.B.": _hollow_block_floor,
}


def _bars(row: Row) -> tuple[BarLayer, ...]:
    steel = BarMaterial(kind="steel", modulus_mpa=STEEL_MODULUS_MPA, surface=row.choice("nature", _SURFACES))
    tension: BarLayer = BarLayer(area_mm2=row.number("As"), depth_mm=row.number("d"), material=steel)
    if not any(row.has(heading) for heading in ("A's", 'd"', "A's/bd\"")):
        return (tension,)
    depth_from_top = round(row.number("h") - row.number('d"'), 3)
    return tension, BarLayer(area_mm2=row.number("A's"), depth_mm=depth_from_top, material=steel)


def _load_case(row: Row) -> Loading:
    """The one that has the applied load's K. For two point loads at a from the supports, K = (3 − 4 (a/L)²)/24."""
    k = row.number("Kq") if row.has("Mq") else K_UNIFORM
    if k == K_UNIFORM:
        return Loading(kind="uniform")
    if k == K_POINT:
        return Loading(kind="point")
    if not 1 / 12 < k < 1 / 8:
        raise row.fault("Kq", f"No pair of point loads has a K of {k:g}.")
    return Loading(kind="two_point", shear_span_mm=round(row.number("L") * math.sqrt(3 - 24 * k) / 2, 1))


def _held_load(row: Row) -> tuple[Loading, float]:
    """One load in kN that bends the beam as its dead and applied loads do together.

    It has the sum of their mid-span moments, and the mean of their K, weighted by those moments.
    """
    parts = [(row.number(moment), row.number(k)) for moment, k in (("Md", "Kd"), ("Mq", "Kq")) if row.has(moment)]
    if not parts:
        raise row.fault("Md", "It is empty, and so is Mq.")
    moment_nm = sum(moment for moment, _ in parts)
    mean_k = sum(moment * k for moment, k in parts) / moment_nm
    loading, span_mm = _load_case(row), row.number("L")
    shear_span_ratio = (loading.shear_span_mm or 0) / span_mm
    [moment_coefficient], _ = coefficients(
        np.array([SIMPLE]), np.array([LOADINGS.index(loading.kind)]), np.array([shear_span_ratio])
    )
    load_kn = moment_nm / (moment_coefficient * span_mm)  # N·m over mm is kN
    return replace(loading, deflection_coefficient=_rounded(mean_k * moment_coefficient)), _rounded(load_kn)


def _rounded(value: float) -> float:
    """To six figures, which is more than the sheet has, and spares readers a float's last digits."""
    return float(f"{value:.6g}")


def _records(row: Row) -> tuple[Record, Record]:
    loading, load_kn = _held_load(row)
    at_loading, at_end = row.number("a(i)"), row.number("a(t)")
    if at_end < at_loading:
        raise row.fault("a(t)", "It is less than the deflection at loading.")
    age_at_loading = row.number("ti")
    common = Record(
        loading=loading,
        load_includes_self_weight=True,
        source="table",
        source_figure=f"{sheet.NAME}, number {row.text('Number')}",
    )
    first_loading = replace(
        common,
        name="first loading",
        service_load_kn=load_kn,
        load_kn=np.array([load_kn]),
        deflection_mm=np.array([at_loading]),
    )
    sustained = replace(
        common,
        name="sustained",
        history="sustained",
        sustained=Sustained(load_kn=load_kn, age_at_loading_days=age_at_loading, humidity_percent=row.number("R.H.")),
        days=np.array([0, row.number("t") - age_at_loading]),
        deflection_mm=np.array([at_loading, at_end]),
    )
    return first_loading, sustained


def _notes(row: Row) -> str:
    strength_age = row.number("t'")
    return (
        f"Number {row.text('Number')} in the workbook. The concrete's strength was measured at {strength_age:g} days."
    )


def _inferred(row: Row, n_layers: int) -> dict[str, str]:
    """Why each value that the sheet does not state is what it is."""
    inferred = {
        "support": "The sheet's deflection coefficients are those of a simple span.",
        "concrete.strength_kind": "The sheet gives f'c without saying cube or cylinder.",
    }
    for layer in range(n_layers):
        inferred[f"bars.{layer}.material.modulus_mpa"] = "The sheet gives none. This is the usual value for steel."
    if n_layers > 1:
        inferred["bars.1.depth_mm"] = "The sheet's d\" is taken to be measured from the soffit."
        inferred["bars.1.material.surface"] = "The sheet gives one surface for the beam's bars."
    if row.text("type") == "IT":
        inferred["section.shape"] = "The sheet's type IT is read as an inverted T, which has the area that it gives."
    if row.text("type") == "R.H.B.":
        inferred["section.shape"] = (
            "A ribbed floor with hollow blocks, taken as an I with the area that the sheet gives."
        )
        inferred["section.width_mm"] = "Two ribs, each of the sheet's bw."
        inferred["section.bottom_flange_thickness_mm"] = "What the topping and the ribs leave of the height."
    inferred["records.0.loading"] = inferred["records.1.loading"] = (
        "The sheet gives mid-span moments, each with its deflection coefficient K. The load case is the one that has "
        "the applied load's K. One load stands for the dead and the applied load, with their total moment and mean K."
    )
    return inferred
