"""Parts of the messages that users read."""

import difflib
import re
from collections.abc import Iterable

# PostgreSQL refuses NUL, no encoding holds half a surrogate pair, and the rest drive terminals.
UNSTORABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff]")


def printable(text: str, most: int = 80) -> str:
    """A user's text, made safe to quote in a message."""
    return UNSTORABLE.sub("\ufffd", text if len(text) <= most else text[:most] + "…")


def without_password(url: str) -> str:
    """Without the user and password. It need not be a valid address: a stray / or # in a password makes it none."""
    return re.sub(r"^(\s*[a-zA-Z][a-zA-Z0-9+.-]*://)?.*@", r"\1", url, flags=re.DOTALL)


def nearest(name: str, known: Iterable[str]) -> str:
    """A sentence that suggests what was meant."""
    known, name = list(known), name[:80].lower()
    close = difflib.get_close_matches(name, known, 1, 0.55) or [one for one in known if one.startswith(name)][:1]
    if close:
        return f"Did you mean {close[0]}?"
    return f"Known: {', '.join(known)}." if known else "None is taken here."
