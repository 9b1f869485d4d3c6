"""Requests to calculate for one beam."""

from collections.abc import Mapping
from typing import Any

from marshmallow import fields, validate

from .. import limits
from ..mechanics import ribbed_slabs
from ..scoring.options import SELF_WEIGHT
from .base import Choice, Flag, Id, Many, Name, Number, Part, Partial, Problems, Readings, Shape, Whole, across_fields
from .queries import Inputs, model_list, shear_flag
from .records import Loading, record_problems
from .specimens import Layer, Specimen

RATIOS = ("rho_percent", "rho_c_percent", "n", "cover_ratio", "width_ratio", "flange_ratio")  # of the design aids


class DescribedSpecimen(Specimen):
    name = Name()


class SpecimenOrId(fields.Nested):
    """A description, or a stored specimen as `{"id": 7}` or `7`."""

    def _deserialize(self, value: Any, *args: Any, **kwargs: Any) -> Any:
        if isinstance(value, Mapping) and set(value) == {"id"}:
            return {"id": Id(required=True).deserialize(value["id"])}
        if isinstance(value, int):
            return {"id": Id().deserialize(value)}
        return super()._deserialize(value, *args, **kwargs)


def _names_specimen(given: Partial) -> bool:
    return "specimen" in given or given.specimen_id is not None


def self_weight_choice() -> fields.String:
    return Choice(SELF_WEIGHT, "By default the load given is the whole load.", load_default="ignore")


def edition_choice() -> fields.Integer:
    return fields.Integer(
        load_default=2000, validate=validate.OneOf([1978, 2000]), metadata={"description": "Of IS 456, for its E_c."}
    )


def aci_model(default: str = "branson") -> fields.String:
    return Choice(["branson", "aci-318-19"], "The I_e that the ACI method uses.", load_default=default)


class MaybeSpecimen(Shape):
    specimen = SpecimenOrId(DescribedSpecimen)
    specimen_id = Id("A stored specimen, in place of `specimen`.")

    @across_fields(only_if_valid=True)
    def _not_both(self, data: Partial, given: Partial) -> Problems:
        return {"specimen_id": "Give this or specimen, not both."} if data.specimen and data.specimen_id else {}


class OfSpecimen(MaybeSpecimen, Inputs):
    loading = Part(Loading, required=True)

    @across_fields()
    def _loaded_specimen(self, data: Partial, given: Partial) -> Problems:
        if not _names_specimen(given):
            return {"specimen": "Describe a specimen, or give a stored one's id."}
        record = Partial({"loading": Partial(data.loading), "gauge_position_mm": data.gauge_position_mm})
        return record_problems(Partial(data.specimen), record)


class PredictionRequest(OfSpecimen):
    load_kn = Readings(limits.PREDICTED_LOADS, "Total loads.", required=True)
    gauge_position_mm = Number(1, 200_000, "mm", "From the left support of a simple span. By default, mid-span.")
    models = model_list()
    self_weight = self_weight_choice()
    shear = shear_flag()
    shrinkage_strain = Number(0, 0.005, about="For as-3600, in place of that code's own.")
    range = Flag("Add a 90% range from the record of each model on comparable stored beams.", load_default=False)

    @across_fields()
    def _downward(self, data: Partial, given: Partial) -> Problems:
        unfit = data.load_kn is not None and (not len(data.load_kn) or data.load_kn.min() < 0)
        return {"load_kn": "Must hold at least one load, and none that is negative."} if unfit else {}


class AtOneLoad(OfSpecimen):
    load_kn = Number(0, 1e6, "kN", "The total load.", required=True)
    self_weight = self_weight_choice()


class NeutralAxisRequest(AtOneLoad):
    state = Choice(["new", "cracked"], "A new beam's profile follows its load.", load_default="new")
    position_mm = Number(1, 200_000, "mm", "Of a point load, from the left support. By default, mid-span.")
    points = Whole(3, 2001, "Along the span, ends included.", load_default=57)

    @across_fields(only_if_valid=True)
    def _point_load(self, data: Partial, given: Partial) -> Problems:
        if data.position_mm and data.loading["kind"] != "point":
            return {"position_mm": "Only a point load takes a position. Two are placed by their shear span."}
        return {}


class SupportSection(Shape):
    moment_knm = Number(0, 1e7, "kNm", "Hogging. By default, the elastic one of a fixed or propped specimen.")
    bars = Many(fields.Nested(Layer), limits.LAYERS, "Over the support, from the top. By default, the specimen's.", 1)


class ContinuousSpanRequest(AtOneLoad):
    load_kn = Number(1e-3, 1e6, "kN", "The total load on this span.", required=True)
    left = Part(SupportSection, "The fixed end of a propped specimen.")
    right = Part(SupportSection)
    model = aci_model()
    edition = edition_choice()


class _SpecimenOrFigures(MaybeSpecimen):
    needs: tuple[str, ...] = ()

    @across_fields()
    def _complete(self, data: Partial, given: Partial) -> Problems:
        needed = () if _names_specimen(given) else self.needs
        return {name: "Needed without a specimen." for name in needed if given[name] is None}


class RibbedSlabRequest(_SpecimenOrFigures):
    needs = ("span_mm", "height_mm", "width_mm", "flange_thickness_mm", "shape", "support")

    span_mm = Number(100, 200_000, "mm")
    spacing_mm = Number(10, 100_000, "mm", "Of the ribs, centre to centre.", required=True)
    height_mm = Number(10, 20_000, "mm", "Overall.")
    width_mm = Number(10, 20_000, "mm", "Of the rib.")
    flange_thickness_mm = Number(2, 20_000, "mm", "Of the slab.")
    shape = Choice(["T", "L"], "An L is an edge beam.")
    support = Choice(ribbed_slabs.SUPPORTS)
    load_kn = Number(0, 1e6, "kN", "The total uniform load on this beam, for its deflection.")
    modulus_mpa = Number(1000, 100_000, "MPa")


class DesignAidsRequest(_SpecimenOrFigures, Inputs):
    needs = ("rho_percent", "n")

    rho_percent = Number(0.001, 30, about="SP 16's p_t, on b_w d.")
    rho_c_percent = Number(0, 30, about="p_c.", load_default=0.0)
    n = Number(1, 200, about="SP 16's m.")
    cover_ratio = Number(0, 0.9, about="d'/d.", load_default=0.1)
    width_ratio = Number(0.001, 1, about="b_w/b.", load_default=1.0)
    flange_ratio = Number(0, 1, about="The flange's thickness over d.", load_default=0.0)
    moment_ratio = Number(0, 1e6, about="M_r/M, for I_eff/I_r.")
    moment_knm = Number(1e-6, 1e7, "kNm", "With a specimen, in place of moment_ratio.")
    edition = edition_choice()

    @across_fields(only_if_valid=True)
    def _one_way(self, data: Partial, given: Partial) -> Problems:
        if _names_specimen(given):
            unused = [*RATIOS, *(["moment_ratio"] if data.moment_knm else [])]
            return {name: "The specimen gives this." for name in unused if given[name] is not None}
        if data.moment_knm:
            return {"moment_knm": "Needs a specimen. Without one, give moment_ratio."}
        if data.width_ratio < 1 and not data.flange_ratio:
            return {"flange_ratio": "A flanged section needs its flange's thickness."}
        return {}
