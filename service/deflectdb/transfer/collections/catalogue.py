"""The shipped collections, each a folder in `shipped/`."""

from pathlib import Path

from ...errors import Problem
from ...messages import printable
from .bundled import Bundled
from .collection import Collection
from .espion import PROGRAMMES, Espion
from .sources import SOURCES

FOLDER = Path(__file__).parent / "shipped"
ALL = "all"


def names() -> list[str]:
    return sorted(path.parent.name for path in FOLDER.glob(f"*/{SOURCES}"))


def collection(name: str) -> Collection:
    if name not in names():
        raise Problem(f"There is no collection “{printable(name)}”. Choose from: {', '.join([*names(), ALL])}.")
    folder = FOLDER / name
    return Espion(folder) if (folder / PROGRAMMES).exists() else Bundled(folder)


def chosen(name: str) -> list[Collection]:
    """The collection of this name, or every one for `all`."""
    return [collection(one) for one in (names() if name == ALL else [name])]
