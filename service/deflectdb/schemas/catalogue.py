"""What /models answers with."""

from .responses import flag, mapping, shape, text, texts

CatalogueEntry = shape(
    "CatalogueEntry",
    **{name: text() for name in ("id", "name", "formula", "latex", "source", "law", "notes")},
    parameters=mapping(),
    supports=texts(),
    mathml=texts("The formula typeset, one equation each."),
    tested_range=mapping("What its authors tested, as far as the sources state."),
    reference=flag("A bound to compare with, not a prediction."),
    second_hand=flag("Taken from a later paper's account of it."),
    fitted_to=text("The paper whose tests gave its parameters."),
)
