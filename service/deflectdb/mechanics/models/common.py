"""Where the families' modules enter their models, and what their entries share."""

from ..catalogue import Model

SHAABAN = "Shaaban et al. (2017)"
OLANITORI = "Olanitori (2019)"
DETERMINATE = ("simple", "cantilever")

REGISTERED: dict[str, Model] = {}


def register(model: Model) -> None:
    assert model.id not in REGISTERED, model.id
    REGISTERED[model.id] = model
