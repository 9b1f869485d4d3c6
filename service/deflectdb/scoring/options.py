"""The choices that a reader of the statistics can make."""

from dataclasses import dataclass

from ..descriptions import Description

INPUTS = ("measured", "code", "published")
SELF_WEIGHT = ("include", "ignore")
IMPLAUSIBLE = ("skip", "include")
WEIGHTS = ("specimen", "series")
SCOPES = ("all", "own")
QUESTIONS = ("steel", "frp", "long-term")
SHRINKAGE_FROM = ("curing", "loading")


@dataclass(frozen=True)
class Options(Description):
    inputs: str = "measured"
    self_weight: str = "include"
    levels: int = 10
    window_from: float = 1.2
    window_to: float = 2 / 3
    implausible: str = "skip"
    shear: bool = False
    paired: bool = False
    weight: str = "specimen"
    scope: str = "all"
    shrinkage_from: str = "curing"
    question: str | None = None

    def __post_init__(self) -> None:
        if self.question:  # which asks only about the models that are written for its beams
            object.__setattr__(self, "scope", "own")

    @property
    def on_default_levels(self) -> bool:
        """Whether every level is also one of the default ten."""
        same_window = (self.window_from, self.window_to) == (Options.window_from, Options.window_to)
        return same_window and (self.levels == 1 or (Options.levels - 1) % (self.levels - 1) == 0)


# The window and the plausibility check do not depend on what a query asks.
BASELINE = Options(self_weight="ignore")
