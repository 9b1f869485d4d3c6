"""How an upload was understood, as the API tells it."""

from ...readers.specimens.fields import UNITS, all_names, field_named, words_of
from ...store.access import is_public
from .parsing import ParsedTable, series_name
from .storing import Filled


def of_columns(parsed: ParsedTable) -> dict[str, object]:
    if not parsed.table:
        return {}
    columns = [vars(one) | {"unit": one.unit and one.unit.symbol} for one in parsed.table.columns]
    return {
        "table": parsed.zipped_table,
        "sheet": parsed.table.sheet,
        "columns": columns,
        "missing": list(parsed.missing),
        "skipped_rows": [one._asdict() for one in parsed.skipped],
    }


def of_rows(parsed: ParsedTable) -> dict[str, object]:
    """With the fields that a form may offer."""
    if not parsed.table:
        return {}
    rows = [
        {
            "row": row.number,
            "later_rows": list(row.later_rows),
            "series": series_name(row, parsed.options),
            "specimen": row.specimen,
            "file": str(parsed.curves[row.number]) if row.number in parsed.curves else None,
        }
        for row in parsed.table.rows
    ]
    names = dict.fromkeys([*all_names(), *(column.field for column in parsed.table.columns if column.field)])
    known = [
        {"name": name, "units": UNITS.get(field_named(name).kind, ()), "words": list(words_of(field_named(name)))}
        for name in names
    ]
    return {"rows": rows, "known_fields": known}


def of_series(filled: Filled, dry_run: bool) -> dict[str, object]:
    return {
        "id": None if dry_run and filled.created else filled.row.id,
        "name": filled.row.name,
        "status": "published" if is_public(filled.row) else "draft",
        "created": filled.created,
        "n_specimens": filled.n_specimens,
    }
