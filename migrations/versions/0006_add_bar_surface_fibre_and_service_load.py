"""Add a bar's surface and fibre, and a record's service load"""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"

# Added in place. A batch would make SQLite remake each table, and forget the ids that it has given out.


def upgrade() -> None:
    for name in ("surface", "fibre"):
        op.add_column("materials", sa.Column(name, sa.Text(), nullable=True))
        op.add_column("specimens", sa.Column(name, sa.Text(), nullable=False, server_default="unstated"))
    op.execute("UPDATE specimens SET fibre = 'none' WHERE bar_kind = 'steel'")
    op.add_column("records", sa.Column("service_load_kn", sa.Double(), nullable=True))


def downgrade() -> None:
    op.drop_column("records", "service_load_kn")
    for name in ("surface", "fibre"):
        op.drop_column("specimens", name)
        op.drop_column("materials", name)
