"""Requests for long-term deflection and for a code's checks."""

from marshmallow import fields

from ..mechanics.creep import CEMENTS, CREEP_MODELS
from ..mechanics.long_term_methods import METHODS
from .base import Choice, Flag, Many, Number, Part, Partial, Problems, Shape, across_fields
from .calculations import AtOneLoad, OfSpecimen, aci_model, edition_choice, self_weight_choice
from .records import Loading

_TOTALS = ("dead_kn", "sustained_live_kn", "transient_live_kn")


class LongTermOptions(Shape):
    inputs = Choice(["measured", "code"], "Not `published`: creep recomputes the section.", load_default="measured")
    months = Number(
        0, 2400, about="Under load, of 30 days. By default 60 for aci, whose ξ is then final, and else 600."
    )
    age_at_loading_days = Number(1, 40_000, "days", "By default, 28.")
    creep_coefficient = Number(0, 10, about="θ or φ at the end. By default, from the code's own model.")
    shrinkage_strain = Number(0, 0.005, about="At the end. By default, from the code's own model.")
    creep_model = Choice(CREEP_MODELS, "For the methods that work from φ and ε_cs, in place of their own.")
    humidity_percent = Number(20, 100, about="Of the air. By default, 50.")
    notional_size_mm = Number(10, 20_000, "mm", "h₀. By default 2A/u, with the whole perimeter drying.")
    cement_class = Choice(CEMENTS, "By default, N.")
    curing_days = Number(1, 40_000, "days", "The age at which drying begins. By default, 7.")
    edition = edition_choice()


class LongTermRequest(LongTermOptions, AtOneLoad):
    method = Choice(METHODS, load_default="is-456")
    sustained_fraction = Number(0, 1, about="The share of load_kn that stays on.", load_default=1.0)
    model = aci_model()
    limit_ratio = Number(10, 10_000, about="The limit is the span over this, as 250 or 480.", load_default=250.0)
    limit_mm = Number(0.01, 10_000, "mm", "In place of limit_ratio.")
    range = Flag("Add a 90% range for the total, from comparable stored sustained tests.", load_default=False)

    @across_fields(only_if_valid=True)
    def _one_of_each(self, data: Partial, given: Partial) -> Problems:
        pairs = [("limit_mm", "limit_ratio")]
        if data.method == "is-456" and not data.creep_model:  # where the age gives θ, and nothing else
            pairs.append(("age_at_loading_days", "creep_coefficient"))
        return {a: f"Give this or {b}, not both." for a, b in pairs if None not in (given[a], given[b])}


class DesignLoad(Shape):
    """A line, area or point load. Places are from the span's left end, which is a specimen's root or fixed end."""

    kind = Choice(
        ("dead", "sustained", "transient", "imposed"),
        "`sustained` is the live load that stays on. `imposed` is the whole live load, with its sustained_share.",
        required=True,
    )
    sustained_share = Number(
        0, 1, about="ψ₂ of an imposed load: 0.3 in homes and offices, 0.6 in shops, 0.8 in stores."
    )
    line_kn_m = Number(0, 1e5, "kN/m")
    area_kn_m2 = Number(0, 1000, "kN/m²", "With tributary_width_mm, in place of line_kn_m.")
    tributary_width_mm = Number(
        10, 100_000, "mm", "Of the floor that the member carries. For a slab, the strip's width."
    )
    from_mm = Number(0, 200_000, "mm", "Where a line or area load begins. By default, it covers the span.")
    to_mm = Number(0, 200_000, "mm")
    point_kn = Number(0, 1e6, "kN")
    position_mm = Number(0, 200_000, "mm", "Of a point load. By default, mid-span or a cantilever's tip.")

    @across_fields()
    def _one_shape(self, data: Partial, given: Partial) -> Problems:
        if sum(given[name] is not None for name in ("line_kn_m", "area_kn_m2", "point_kn")) != 1:
            return {"line_kn_m": "Give this, area_kn_m2 or point_kn, and only one of them."}
        others = ("position_mm",) if given.point_kn is None else ("from_mm", "to_mm")
        placed = "A point load has position_mm, and a line load from_mm and to_mm."
        problems = {name: placed for name in others if given[name] is not None}
        if (given.area_kn_m2 is None) != (given.tributary_width_mm is None):
            problems["tributary_width_mm"] = "A load in area_kn_m2 needs this, and no other load takes it."
        if data.kind and (data.kind == "imposed") == (given.sustained_share is None):
            problems["sustained_share"] = "An imposed load needs this, its ψ₂, and no other kind takes it."
        return problems


class CheckOptions(LongTermOptions):
    code = Choice(("aci", "ec2", "is-456"), required=True)
    age_at_attachment_days = Number(1, 120_000, "days", "Of partitions and finishes. By default, the age at loading.")
    attached = Choice(("fragile", "robust", "none"), "What deflection could damage.", load_default="fragile")
    member = Choice(("floor", "roof"), "For ACI's limit under live load.", load_default="floor")
    model = aci_model("aci-318-19")
    preloaded = Flag("For ACI: construction loads have cracked the beam as its whole load will.", load_default=False)
    aci_formulas = Choice(
        ("si", "psi"), "For ACI's E_c and f_r: its SI or inch-pound edition's. Units stay SI.", load_default="si"
    )


class ServiceabilityRequest(CheckOptions, OfSpecimen):
    loading = Part(Loading, "The shape of the three totals.")
    dead_kn = Number(0, 1e6, "kN", "The total dead load, D.")
    sustained_live_kn = Number(0, 1e6, "kN", "S, which is ψ₂Q in Eurocode 2. By default, 0.")
    transient_live_kn = Number(0, 1e6, "kN", "T, the rest of the live load. By default, 0.")
    loads = Many(fields.Nested(DesignLoad), 100, "In place of loading and its three totals.", least=1)  # type: ignore[assignment]
    self_weight = self_weight_choice()

    @across_fields()
    def _loaded_one_way(self, data: Partial, given: Partial) -> Problems:
        if given.loads is not None:
            return {name: "Give this or loads, not both." for name in ("loading", *_TOTALS) if given[name] is not None}
        return {name: "Needed without loads." for name in ("loading", "dead_kn") if given[name] is None}
