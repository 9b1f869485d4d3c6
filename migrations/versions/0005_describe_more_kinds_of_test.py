"""Add I sections, loads and gauges off centre, a record's source, and sustained loads"""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"

_COLUMNS: dict[str, dict[str, sa.types.TypeEngine]] = {
    "specimens": {"bottom_flange_width_mm": sa.Double(), "bottom_flange_thickness_mm": sa.Double()},
    "records": {
        "position_mm": sa.Double(),
        "gauge_position_mm": sa.Double(),
        "source": sa.Text(),
        "source_figure": sa.Text(),
        "sustained": sa.JSON(none_as_null=True),
    },
}
_NO_FLANGE = "flange_width_mm IS NULL AND flange_thickness_mm IS NULL"
_FLANGE = "COALESCE(flange_width_mm >= width_mm AND flange_thickness_mm > 0 AND flange_thickness_mm < height_mm, FALSE)"
# Each check as it was, and as it is now.
_CHECKS = {
    "specimens": {
        "shape": ("shape IN ('rectangle', 'T', 'L')", "shape IN ('rectangle', 'T', 'L', 'I')"),
        "flange": (
            f"CASE WHEN shape = 'rectangle' THEN {_NO_FLANGE} ELSE {_FLANGE} END",
            f"CASE WHEN {_NO_FLANGE} THEN shape IN ('rectangle', 'I') ELSE shape <> 'rectangle' AND {_FLANGE} END",
        ),
        "bottom_flange": (
            None,
            "(shape = 'I') = COALESCE(bottom_flange_width_mm >= width_mm AND bottom_flange_thickness_mm > 0, FALSE)",
        ),
    },
    "records": {
        "history": (
            "history IN ('first_loading', 'reloading')",
            "history IN ('first_loading', 'reloading', 'sustained')",
        ),
        "source": (None, "source IN ('logger', 'digitised', 'table')"),
        "sustained": (None, "(history = 'sustained') = (sustained IS NOT NULL)"),
    },
}


def _change(up: bool) -> None:
    connection = op.get_bind()
    for table, checks in _CHECKS.items():
        # SQLite remakes the table, and would forget the ids that were given out and deleted.
        counter = sa.text("SELECT seq FROM sqlite_sequence WHERE name = :table")
        last = connection.scalar(counter, {"table": table}) if connection.dialect.name == "sqlite" else None
        with op.batch_alter_table(table, table_kwargs={"sqlite_autoincrement": True}) as batch:
            for name, kind in _COLUMNS[table].items() if up else ():
                batch.add_column(sa.Column(name, kind, nullable=True))
            for name, both in checks.items():
                before, after = both if up else reversed(both)
                if before:
                    batch.drop_constraint(op.f(f"ck_{table}_{name}"), type_="check")
                if after:
                    batch.create_check_constraint(op.f(f"ck_{table}_{name}"), after)
            for name in () if up else _COLUMNS[table]:
                batch.drop_column(name)
        if last:
            connection.execute(sa.text("DELETE FROM sqlite_sequence WHERE name = :table"), {"table": table})
            connection.execute(
                sa.text("INSERT INTO sqlite_sequence VALUES (:table, :last)"), {"table": table, "last": last}
            )


def upgrade() -> None:
    _change(up=True)


def downgrade() -> None:
    _change(up=False)
