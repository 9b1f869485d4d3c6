"""Markdown to HTML. Links and anchors are written as GitHub reads them, so the files work in the repository too."""

import posixpath
import re
from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from typing import NamedTuple
from urllib.parse import urlsplit

from markdown_it import MarkdownIt
from markdown_it.common.utils import escapeHtml
from markdown_it.token import Token
from markupsafe import Markup

from ...settings import shipped
from . import reference

FOLDER = shipped("docs")
INDEX = "README"

# A symbol such as I_cr or ε_cs, and not a field's name such as span_mm.
_SUBSCRIPT = re.compile(r"(?<![^\W\d])(?<!_)([A-Za-zα-ωĪ])_([A-Za-zδ]{1,5})(?![A-Za-z_])")


def _text_with_subscripts(renderer: object, tokens: list[Token], index: int, *_: object) -> str:
    return _SUBSCRIPT.sub(r"\1<sub>\2</sub>", escapeHtml(tokens[index].content))


_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")
_MARKDOWN.add_render_rule("text", _text_with_subscripts)
# A wide table scrolls by itself, and the keyboard can reach it.
_MARKDOWN.add_render_rule("table_open", lambda *_: '<div class="scroll" tabindex="0"><table>')
_MARKDOWN.add_render_rule("table_close", lambda *_: "</table></div>")


class Link(NamedTuple):
    title: str
    target: str  # a page's name, or a heading's anchor


class Page(NamedTuple):
    title: str
    sections: list[Link]
    html: Markup


@cache
def names() -> frozenset[str]:
    return frozenset(path.relative_to(FOLDER).with_suffix("").as_posix() for path in FOLDER.rglob("*.md"))


def _source(name: str) -> str:
    return (FOLDER / f"{name}.md").read_text(encoding="utf-8")


@cache
def contents() -> dict[str, list[Link]]:
    """The pages under each heading of the index, which is thus the one place that orders them."""
    _, *parts = re.split(r"^## (.*)", _source(INDEX), flags=re.MULTILINE)
    return {
        heading: [Link(*found) for found in re.findall(r"^- \[(.*?)\]\((.*?)\.md\)", text, re.MULTILINE)]
        for heading, text in zip(parts[::2], parts[1::2], strict=True)
    }


def _address(written: str, name: str, root: str) -> str:
    """Where a link or picture of the page `name` is on the site."""
    parts = urlsplit(written)
    if parts.scheme or not parts.path:
        return written
    if written.startswith("/"):
        return root + written
    path = posixpath.normpath(posixpath.join(posixpath.dirname(name), parts.path)).removesuffix(".md")
    return parts._replace(path=f"{root}/guide/{'' if path == INDEX else path}").geturl()


def _headings(tokens: list[Token]) -> Iterator[tuple[Token, Link]]:
    """Each heading's opening tag, with its words and its anchor."""
    for opening, inline in pairwise(tokens):
        if opening.type == "heading_open":
            words = "".join(child.content for child in inline.children or ())
            yield opening, Link(words, re.sub(r"[^\w -]", "", words.lower()).replace(" ", "-"))


@cache
def render(name: str, root: str = "") -> Page:
    """`root` is the path under which the site is mounted."""
    tokens = _MARKDOWN.parse(reference.filled(_source(name)))
    headings = list(_headings(tokens))
    for opening, link in headings:
        opening.attrSet("id", link.target)
    for token in tokens:
        token.attrs.pop("style", None)  # a column's alignment, which the site's policy would refuse
        for child in token.children or ():
            for attribute in child.attrs.keys() & {"href", "src"}:
                child.attrSet(attribute, _address(str(child.attrs[attribute]), name, root))
    sections = [link for opening, link in headings if opening.tag == "h2"]
    return Page(headings[0][1].title, sections, Markup(_MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {})))
