"""What /models answers with."""

from .responses import flag, many, mapping, number, page, shape, text, texts, whole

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
    family=text("A code's country, or the form that a formula takes."),
    cross_validated_rmsle=number("Of a model fitted here: on its own tests, with each series left out in turn."),
    unseen_rmsle=number("Of a model fitted here: on series that played no part in it. This is the figure to quote."),
    design_code=flag("It is the rule of a code that designers work to today."),
    year=whole(),
    bar_kinds=texts("What it is written for: steel, frp or both."),
    grade=text("Of a code's formula. A: two public sources, or a worked value. B: one source. C: unconfirmed."),
    confirmed=flag("False for grade C. The notes say what is in doubt."),
)
Catalogue = page(
    "Catalogue",
    CatalogueEntry,
    not_implemented=texts("Formulas whose forms could not be confirmed."),
    long_term_methods=many(
        shape(
            "LongTermMethod",
            **{name: text() for name in ("id", "name", "clause", "grade", "caveat")},
            confirmed=flag(),
            final_only=flag("It has no law for the time before the end."),
        )
    ),
)
