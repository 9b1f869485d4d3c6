"""Add the authors, title, year and venue of a series' paper"""

import sqlalchemy as sa
from alembic import op

revision = "0007"
down_revision = "0006"

COLUMNS = {"authors": sa.Text, "title": sa.Text, "year": sa.Integer, "venue": sa.Text}


def upgrade() -> None:
    for name, kind in COLUMNS.items():
        op.add_column("series", sa.Column(name, kind(), nullable=True))


def downgrade() -> None:
    for name in COLUMNS:
        op.drop_column("series", name)
