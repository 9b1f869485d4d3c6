"""What users describe, frozen and typed. Names and units are those of the API, and so in kN, mm and MPa."""

from .base import Description, Json, MaterialId, Stamp
from .corrections import Corrections
from .files import FileOptions, FileSource, TableOptions
from .filters import Filters
from .materials import BarMaterial, Concrete, Material
from .records import Loading, Record, Upload
from .series import PublishedResult, Series
from .specimens import BarLayer, Published, Section, Specimen

__all__ = [
    "BarLayer",
    "BarMaterial",
    "Concrete",
    "Corrections",
    "Description",
    "FileOptions",
    "FileSource",
    "Filters",
    "Json",
    "Loading",
    "Material",
    "MaterialId",
    "Published",
    "PublishedResult",
    "Record",
    "Section",
    "Series",
    "Specimen",
    "Stamp",
    "TableOptions",
    "Upload",
]
