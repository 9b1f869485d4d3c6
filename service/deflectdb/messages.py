"""Parts of the messages that users read."""

import difflib
from collections.abc import Iterable


def nearest(name: str, known: Iterable[str]) -> str:
    """A sentence that suggests what was meant."""
    known, name = list(known), name[:80].lower()
    close = difflib.get_close_matches(name, known, 1, 0.55) or [one for one in known if one.startswith(name)][:1]
    if close:
        return f"Did you mean {close[0]}?"
    return f"Known: {', '.join(known)}." if known else "None is taken here."
