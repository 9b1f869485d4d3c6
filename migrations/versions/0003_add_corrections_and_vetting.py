"""Add corrections, checks and vetting"""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

_OF_RECORDS = ("corrections", "accepted_checks", "checks")


def upgrade() -> None:
    for name in _OF_RECORDS:
        op.add_column("records", sa.Column(name, sa.JSON(none_as_null=True), nullable=True))
    op.add_column("api_keys", sa.Column("curator", sa.Boolean(), nullable=False, server_default=sa.false()))
    op.create_table(
        "vettings",
        sa.Column("series_id", sa.Integer(), nullable=False),
        sa.Column("lab_id", sa.Integer(), nullable=False),
        sa.Column("note", sa.Text(), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.ForeignKeyConstraint(["lab_id"], ["labs.id"], name=op.f("fk_vettings_lab_id")),
        sa.ForeignKeyConstraint(["series_id"], ["series.id"], name=op.f("fk_vettings_series_id"), ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("series_id", name=op.f("pk_vettings")),
    )


def downgrade() -> None:
    op.drop_table("vettings")
    op.drop_column("api_keys", "curator")
    for name in _OF_RECORDS:
        op.drop_column("records", name)
