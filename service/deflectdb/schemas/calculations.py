"""Requests to calculate for one beam."""

from collections.abc import Mapping
from typing import Any

from marshmallow import fields, validates_schema

from .. import limits
from ..scoring.options import SELF_WEIGHT
from .base import Choice, Document, Id, Name, Part, Readings, refuse
from .queries import Inputs, model_list
from .records import Loading, loading_problems
from .specimens import Specimen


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


class OfSpecimen(Inputs):
    specimen = SpecimenOrId(DescribedSpecimen)
    specimen_id = Id("A stored specimen, in place of `specimen`.")
    loading = Part(Loading, required=True)

    @validates_schema(pass_original=True, skip_on_field_errors=False)
    def _one_specimen(self, data: Document, given: Any, **_: Any) -> None:
        if isinstance(given, Mapping) and ("specimen" in given) == (given.get("specimen_id") is not None):
            refuse({"specimen": "Describe a specimen, or give a stored one's id, but not both."})
        refuse(loading_problems(data.get("specimen", {}), data.get("loading", {})))


class PredictionRequest(OfSpecimen):
    load_kn = Readings(limits.PREDICTED_LOADS, "Total loads.", required=True)
    models = model_list()
    self_weight = Choice(SELF_WEIGHT, "By default the load given is the whole load.", load_default="ignore")

    @validates_schema(skip_on_field_errors=False)
    def _downward(self, data: Document, **_: Any) -> None:
        if "load_kn" in data and (not len(data["load_kn"]) or data["load_kn"].min() < 0):
            refuse({"load_kn": "Must hold at least one load, and none that is negative."})
