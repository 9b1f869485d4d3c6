"""The models of the effective moment of inertia. A model is one function, and its entry right below it."""

from ..catalogue import Model
from . import analysis, australia, canada, china, fitted, russia  # noqa: F401 - they register their models
from .common import REGISTERED
from .europe import ec2, ec2_integrated
from .flexibility import bischoff, bischoff_gross
from .india import is456, is456_ratio
from .japan import jsce
from .other_research import akmaluddin_thomas, ammash_muhaisin, gebre
from .power_law import branson, branson_by_steel_ratio, implied_exponent, olanitori
from .references import cracked, gross
from .united_states import aci_318_19, aci_440

__all__ = [
    "FIRST_MODELS",
    "MODELS",
    "NOT_IMPLEMENTED",
    "aci_318_19",
    "aci_440",
    "akmaluddin_thomas",
    "ammash_muhaisin",
    "bischoff",
    "bischoff_gross",
    "branson",
    "branson_by_steel_ratio",
    "cracked",
    "ec2",
    "ec2_integrated",
    "gebre",
    "gross",
    "implied_exponent",
    "is456",
    "is456_ratio",
    "jsce",
    "olanitori",
]

# Those of release 0.1 keep their places in every answer, and the rest follow by id.
FIRST_MODELS = (
    *("gross", "cracked", "branson", "al-shaikh-al-zaid", "shaaban-nsc", "shaaban-hsc", "olanitori", "bischoff"),
    *("ghali", "aci-318-19", "aci-440", "ec2", "is-456", "akmaluddin-thomas", "ammash-muhaisin", "jsce"),
    *("bischoff-gross", "ec2-integrated", "gebre"),
)
MODELS: dict[str, Model] = {id: REGISTERED[id] for id in (*FIRST_MODELS, *sorted(REGISTERED))}

# Formulas for FRP whose published forms could not be confirmed.
NOT_IMPLEMENTED = ("Yost et al.", "Benmokrane et al.", "Toutanji and Saafi", "Faza and GangaRao")
