"""The one way that lists are paged."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any
from urllib.parse import quote, urlencode

from flask import request

from .. import limits
from ..descriptions.filters import Search
from ..errors import Invalid
from ..store.lists import Lister
from .context import Call
from .replies import Reply, as_flat, as_json


def page_size(call: Call, default: int) -> int:
    """CSV holds every row unless a limit is asked for, so that a spreadsheet is never cut short unseen."""
    return int(call.query.get("limit") or (limits.CSV_ROWS if call.query["format"] != "json" else default))


def _own_address() -> str:
    """Without its query, and in ASCII, as a header needs. `request.base_url` would decode the host and the path."""
    return f"{request.scheme}://{quote(request.host, ':[]')}{quote(request.root_path + request.path)}"


def paged(call: Call, rows: Iterable[tuple[object, Mapping[str, object]]], size: int, **extra: Any) -> Reply:
    """`rows` yields each item with the cursor of the page that would start at it."""
    found = list(islice(rows, size + 1))
    items, following = [row for _, row in found[:size]], None
    if len(found) > size:
        query = [(name, value) for name, value in request.args.items(multi=True) if name != "cursor"]
        following = f"{_own_address()}?{urlencode([*query, ('cursor', found[size][0])])}"
    if call.query["format"] == "json":
        return as_json({"items": items, "next": following, **extra})
    if following and "limit" not in call.query:
        raise Invalid.at(
            "limit", f"There are over {size:,} rows. Filter them, or give a limit and follow the Link header."
        )
    return as_flat(items, call.columns, **({"Link": f'<{following}>; rel="next"'} if following else {}))


def listed(
    call: Call,
    fetch: Callable[[Lister, Search], Sequence[Any]],
    shown: Callable[[Any], Mapping[str, object]],
    **extra: Any,
) -> Reply:
    """A page of stored rows, in the order of their ids."""
    size, search = page_size(call, 100), Search.of(call.query)
    batch = min(size + 1, 1001)

    def rows() -> Iterator[tuple[int, Mapping[str, object]]]:
        after = call.query["cursor"]
        while True:
            found = fetch(Lister(call.session, call.viewer, after, batch), search)
            for row in found:
                yield after, shown(row)
                after = row.id
            if len(found) < batch:
                return

    return paged(call, rows(), size, **extra)
