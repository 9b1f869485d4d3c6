"""Say of each material when it becomes public, and tie its history to a series"""

from datetime import date

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"

_series = sa.table("series", sa.column("id"), sa.column("status"), sa.column("release_date", sa.Date))
_specimens = sa.table("specimens", sa.column("id"), sa.column("series_id"), sa.column("concrete_id"))
_bars = sa.table("bar_layers", sa.column("specimen_id"), sa.column("material_id"))
_materials = sa.table("materials", sa.column("id"), sa.column("public_from", sa.Date))
_history = sa.table(
    "history", sa.column("id"), sa.column("kind"), sa.column("series_id"), sa.column("version", sa.JSON)
)


def upgrade() -> None:
    op.add_column("materials", sa.Column("public_from", sa.Date(), nullable=True))
    connection = op.get_bind()
    in_series = _specimens.join(_series, _series.c.id == _specimens.c.series_id)
    with_bars = in_series.join(_bars, _bars.c.specimen_id == _specimens.c.id)
    days: dict[int, date] = {}
    for column, source in ((_specimens.c.concrete_id, in_series), (_bars.c.material_id, with_bars)):
        uses = sa.select(column, _series.c.status, _series.c.release_date).select_from(source).distinct()
        for id, status, released in connection.execute(uses):
            if day := date(1970, 1, 1) if status == "published" else released:
                days[id] = min(days.get(id, day), day)
    if days:
        setting = _materials.update().where(_materials.c.id == sa.bindparam("material"))
        connection.execute(setting, [{"material": id, "public_from": day} for id, day in days.items()])

    # A change to a material was followed at once by those to the public specimens that used it.
    entries = sa.select(_history.c.id, _history.c.version).where(_history.c.kind == "material")
    for id, version in connection.execute(entries).all():
        if not version["listed"]:
            following = sa.select(_history.c.series_id).where(_history.c.id > id, _history.c.kind == "specimen")
            series_id = connection.scalar(following.order_by(_history.c.id).limit(1))
            connection.execute(_history.update().where(_history.c.id == id).values(series_id=series_id))


def downgrade() -> None:
    op.execute(_history.update().where(_history.c.kind == "material").values(series_id=None))
    op.drop_column("materials", "public_from")
