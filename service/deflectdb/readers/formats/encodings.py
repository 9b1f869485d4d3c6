"""Any text file as UTF-8."""

import codecs
import re

from ...descriptions.units import fold
from ...errors import Invalid
from .. import vocabulary

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = (
    "cp1252",
    "cp1250",
    "cp1251",
    "cp1254",
    "cp1253",
    "cp1257",
    "gb18030",
    "cp932",
    "cp949",
    "cp950",
    "cp1256",
)
_DOS_AND_MAC = ("cp850", "cp866", "koi8_r", "mac_roman")
_TELLING = [
    fold(word) for words in vocabulary.KNOWN for word in words.spellings if not word.isascii() and len(word) > 1
]
_TELLING += [fold(unit) for unit in ("µm", "µε", "кН", "мм")]


def _unmarked_utf16(head: bytes) -> str | None:
    even, odd = head[::2].count(0), head[1::2].count(0)
    # A binary file has zeros on both sides.
    if max(even, odd) <= len(head) / 5 or 5 * min(even, odd) > max(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _code_page(data: bytes) -> str:
    """The code page under which the file's words are known ones, or else the likeliest."""
    sample = b"\n".join(line[:4000] for line in re.findall(rb"[^\r\n]+", data[:200_000]) if not line.isascii())[:20_000]
    texts = {}
    for name in (*_CODE_PAGES, *_DOS_AND_MAC):
        try:
            texts[name] = sample.decode(name)
        except UnicodeError:
            continue
    known = {name: sum(len(word) for word in _TELLING if word in fold(text)) for name, text in texts.items()}
    if max(known.values()):
        return max(known, key=known.__getitem__)
    # Western text has a few accents among plain letters; other scripts fill whole words.
    if "cp1252" in texts and not re.search(rb"[\x80-\xff]{3}", sample):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=list(texts)).best()
    return best.encoding if best else next(iter(texts))


def to_utf8(data: bytes, stated: str | None = None) -> tuple[bytes, str, bool]:
    """The text, the encoding that it was in, and whether that is certain. Digits are alike in all code pages."""
    name = (
        stated or next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data[:2000])
    )
    if name:
        try:
            return data.decode(name).removeprefix("\ufeff").encode(), name, True
        except (LookupError, ValueError) as error:
            field = "encoding" if stated else ""
            raise Invalid.at(field, f"The file cannot be read as {name} text: {ascii(str(error))[:200]}.") from None
    text = data.removeprefix(codecs.BOM_UTF8)
    if text.isascii():
        return text, "utf-8", True
    decoded = text.decode(errors="replace")
    broken = decoded.count("\ufffd")
    if not broken:
        return text, "utf-8", True
    if text is not data or len(decoded) - len(decoded.encode("ascii", "ignore")) > 3 * broken:  # a few stray bytes
        return decoded.encode(), "utf-8", False
    name = _code_page(data)
    return data.decode(name, "replace").encode(), name, False
