"""Create the tables"""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "blobs",
        sa.Column("sha256", sa.String(length=64), nullable=False),
        sa.Column("data", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("sha256", name=op.f("pk_blobs")),
    )
    op.create_table(
        "labs",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_labs")),
        sa.UniqueConstraint("name", name=op.f("uq_labs_name")),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "seeds", sa.Column("name", sa.Text(), nullable=False), sa.PrimaryKeyConstraint("name", name=op.f("pk_seeds"))
    )
    op.create_table(
        "state",
        sa.Column("id", sa.Integer(), autoincrement=False, nullable=False),
        sa.Column("revision", sa.BigInteger(), nullable=False),
        sa.Column("scoring_format", sa.Integer(), nullable=False),
        sa.CheckConstraint("id = 1", name=op.f("ck_state_single")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_state")),
    )
    op.create_table(
        "api_keys",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("lab_id", sa.Integer(), nullable=False),
        sa.Column("prefix", sa.Text(), nullable=False),
        sa.Column("sha256", sa.String(length=64), nullable=False),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("revoked_at", sa.DateTime(), nullable=True),
        sa.ForeignKeyConstraint(["lab_id"], ["labs.id"], name=op.f("fk_api_keys_lab_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_api_keys")),
        sa.UniqueConstraint("sha256", name=op.f("uq_api_keys_sha256")),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "history",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("object_id", sa.Integer(), nullable=False),
        sa.Column("series_id", sa.Integer(), nullable=True),
        sa.Column("action", sa.Text(), nullable=False),
        sa.Column("lab_id", sa.Integer(), nullable=False),
        sa.Column("at", sa.DateTime(), nullable=False),
        sa.Column("version", sa.JSON(none_as_null=True), nullable=False),
        sa.CheckConstraint("action IN ('changed', 'withdrawn', 'deleted')", name=op.f("ck_history_action")),
        sa.CheckConstraint("kind IN ('series', 'material', 'specimen', 'record')", name=op.f("ck_history_kind")),
        sa.ForeignKeyConstraint(["lab_id"], ["labs.id"], name=op.f("fk_history_lab_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_history")),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_history_kind_object_id", "history", ["kind", "object_id"])
    op.create_index("ix_history_series_id", "history", ["series_id"])

    op.create_table(
        "kept_blobs",
        sa.Column("sha256", sa.String(length=64), nullable=False),
        sa.ForeignKeyConstraint(["sha256"], ["blobs.sha256"], name=op.f("fk_kept_blobs_sha256")),
        sa.PrimaryKeyConstraint("sha256", name=op.f("pk_kept_blobs")),
    )
    op.create_table(
        "materials",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("lab_id", sa.Integer(), nullable=False),
        sa.Column("listed", sa.Boolean(), nullable=False),
        sa.Column("name", sa.Text(), nullable=True),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("strength_mpa", sa.Double(), nullable=True),
        sa.Column("strength_kind", sa.Text(), nullable=True),
        sa.Column("strength_basis", sa.Text(), nullable=True),
        sa.Column("modulus_mpa", sa.Double(), nullable=True),
        sa.Column("cracking_stress_mpa", sa.Double(), nullable=True),
        sa.Column("density_kg_m3", sa.Double(), nullable=True),
        sa.Column("lightweight_factor", sa.Double(), nullable=True),
        sa.Column("notes", sa.Text(), nullable=True),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("updated_at", sa.DateTime(), nullable=False),
        sa.CheckConstraint(
            "CASE WHEN kind = 'concrete' THEN strength_mpa IS NOT NULL AND strength_kind IS NOT NULL "
            "ELSE modulus_mpa IS NOT NULL END",
            name=op.f("ck_materials_complete"),
        ),
        sa.CheckConstraint("kind IN ('concrete', 'steel', 'frp')", name=op.f("ck_materials_kind")),
        sa.CheckConstraint("strength_basis IN ('mean', 'characteristic')", name=op.f("ck_materials_strength_basis")),
        sa.CheckConstraint("strength_kind IN ('cube', 'cylinder')", name=op.f("ck_materials_strength_kind")),
        sa.CheckConstraint(
            "strength_mpa > 0 AND modulus_mpa > 0 AND cracking_stress_mpa > 0", name=op.f("ck_materials_positive")
        ),
        sa.ForeignKeyConstraint(["lab_id"], ["labs.id"], name=op.f("fk_materials_lab_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_materials")),
        sqlite_autoincrement=True,
    )
    op.create_index(
        "ix_materials_lab_id_name",
        "materials",
        ["lab_id", "name"],
        unique=True,
        sqlite_where=sa.text("listed"),
        postgresql_where=sa.text("listed"),
    )

    op.create_table(
        "series",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("lab_id", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("citation", sa.Text(), nullable=True),
        sa.Column("doi", sa.Text(), nullable=True),
        sa.Column("license", sa.Text(), nullable=True),
        sa.Column("notes", sa.Text(), nullable=True),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("release_date", sa.Date(), nullable=True),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("updated_at", sa.DateTime(), nullable=False),
        sa.CheckConstraint("status IN ('draft', 'published')", name=op.f("ck_series_status")),
        sa.ForeignKeyConstraint(["lab_id"], ["labs.id"], name=op.f("fk_series_lab_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_series")),
        sa.UniqueConstraint("lab_id", "name", name=op.f("uq_series_lab_id_name")),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "published_results",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("series_id", sa.Integer(), nullable=False),
        sa.Column("source", sa.Text(), nullable=True),
        sa.Column("model", sa.Text(), nullable=True),
        sa.Column("specimen", sa.Text(), nullable=True),
        sa.Column("reference", sa.Text(), nullable=True),
        sa.Column("concrete_class", sa.Text(), nullable=True),
        sa.Column("strength_mpa", sa.Double(), nullable=True),
        sa.Column("modulus_mpa", sa.Double(), nullable=True),
        sa.Column("rho_percent", sa.Double(), nullable=True),
        sa.Column("load_kn", sa.Double(), nullable=True),
        sa.Column("deflection_mm", sa.Double(), nullable=True),
        sa.Column("ie_mm4", sa.Double(), nullable=True),
        sa.Column("ratio", sa.Double(), nullable=True),
        sa.Column("mean", sa.Double(), nullable=True),
        sa.Column("sd", sa.Double(), nullable=True),
        sa.Column("mean_min", sa.Double(), nullable=True),
        sa.Column("mean_max", sa.Double(), nullable=True),
        sa.Column("sd_min", sa.Double(), nullable=True),
        sa.Column("sd_max", sa.Double(), nullable=True),
        sa.Column("notes", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(
            ["series_id"], ["series.id"], name=op.f("fk_published_results_series_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_published_results")),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_published_results_series_id", "published_results", ["series_id"])

    op.create_table(
        "specimens",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("series_id", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("span_mm", sa.Double(), nullable=False),
        sa.Column("support", sa.Text(), nullable=False),
        sa.Column("shape", sa.Text(), nullable=False),
        sa.Column("width_mm", sa.Double(), nullable=False),
        sa.Column("height_mm", sa.Double(), nullable=False),
        sa.Column("flange_width_mm", sa.Double(), nullable=True),
        sa.Column("flange_thickness_mm", sa.Double(), nullable=True),
        sa.Column("concrete_id", sa.Integer(), nullable=False),
        sa.Column("ig_mm4", sa.Double(), nullable=True),
        sa.Column("icr_mm4", sa.Double(), nullable=True),
        sa.Column("mcr_knm", sa.Double(), nullable=True),
        sa.Column("inferred", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("notes", sa.Text(), nullable=True),
        sa.Column("bar_kind", sa.Text(), nullable=False),
        sa.Column("concrete_class", sa.Text(), nullable=False),
        sa.Column("strength_mpa", sa.Double(), nullable=False),
        sa.Column("rho_percent", sa.Double(), nullable=False),
        sa.Column("span_depth", sa.Double(), nullable=False),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("updated_at", sa.DateTime(), nullable=False),
        sa.CheckConstraint(
            "CASE WHEN shape = 'rectangle' THEN flange_width_mm IS NULL AND flange_thickness_mm IS NULL "
            "ELSE COALESCE(flange_width_mm >= width_mm AND flange_thickness_mm > 0 "
            "AND flange_thickness_mm < height_mm, FALSE) END",
            name=op.f("ck_specimens_flange"),
        ),
        sa.CheckConstraint("shape IN ('rectangle', 'T', 'L')", name=op.f("ck_specimens_shape")),
        sa.CheckConstraint(
            "support IN ('simple', 'fixed', 'propped', 'cantilever')", name=op.f("ck_specimens_support")
        ),
        sa.CheckConstraint("span_mm > 0 AND width_mm > 0 AND height_mm > 0", name=op.f("ck_specimens_positive")),
        sa.ForeignKeyConstraint(["concrete_id"], ["materials.id"], name=op.f("fk_specimens_concrete_id")),
        sa.ForeignKeyConstraint(["series_id"], ["series.id"], name=op.f("fk_specimens_series_id"), ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_specimens")),
        sa.UniqueConstraint("series_id", "name", name=op.f("uq_specimens_series_id_name")),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_specimens_concrete_id", "specimens", ["concrete_id"])

    op.create_table(
        "bar_layers",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("specimen_id", sa.Integer(), nullable=False),
        sa.Column("material_id", sa.Integer(), nullable=False),
        sa.Column("area_mm2", sa.Double(), nullable=False),
        sa.Column("depth_mm", sa.Double(), nullable=False),
        sa.Column("count", sa.Integer(), nullable=True),
        sa.Column("diameter_mm", sa.Double(), nullable=True),
        sa.CheckConstraint("area_mm2 > 0 AND depth_mm > 0", name=op.f("ck_bar_layers_positive")),
        sa.ForeignKeyConstraint(["material_id"], ["materials.id"], name=op.f("fk_bar_layers_material_id")),
        sa.ForeignKeyConstraint(
            ["specimen_id"], ["specimens.id"], name=op.f("fk_bar_layers_specimen_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_bar_layers")),
    )
    op.create_index("ix_bar_layers_material_id", "bar_layers", ["material_id"])
    op.create_index("ix_bar_layers_specimen_id", "bar_layers", ["specimen_id"])

    op.create_table(
        "records",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("specimen_id", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("history", sa.Text(), nullable=False),
        sa.Column("tested_on", sa.Date(), nullable=True),
        sa.Column("loading", sa.Text(), nullable=False),
        sa.Column("shear_span_mm", sa.Double(), nullable=True),
        sa.Column("moment_coefficient", sa.Double(), nullable=True),
        sa.Column("deflection_coefficient", sa.Double(), nullable=True),
        sa.Column("cracking_load_kn", sa.Double(), nullable=True),
        sa.Column("failure_load_kn", sa.Double(), nullable=True),
        sa.Column("load_includes_self_weight", sa.Boolean(), nullable=False),
        sa.Column("notes", sa.Text(), nullable=True),
        sa.Column("n_readings", sa.Integer(), nullable=False),
        sa.Column("peak_load_kn", sa.Double(), nullable=True),
        sa.Column("readings_sha256", sa.String(length=64), nullable=True),
        sa.Column("fingerprint", sa.String(length=64), nullable=True),
        sa.Column("file_sha256", sa.String(length=64), nullable=True),
        sa.Column("file", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("updated_at", sa.DateTime(), nullable=False),
        sa.CheckConstraint("(loading = 'two_point') = (shear_span_mm IS NOT NULL)", name=op.f("ck_records_shear_span")),
        sa.CheckConstraint("history IN ('first_loading', 'reloading')", name=op.f("ck_records_history")),
        sa.CheckConstraint("loading IN ('point', 'two_point', 'uniform')", name=op.f("ck_records_loading")),
        sa.CheckConstraint(
            "shear_span_mm > 0 AND cracking_load_kn > 0 AND failure_load_kn > 0", name=op.f("ck_records_positive")
        ),
        sa.ForeignKeyConstraint(["file_sha256"], ["blobs.sha256"], name=op.f("fk_records_file_sha256")),
        sa.ForeignKeyConstraint(["readings_sha256"], ["blobs.sha256"], name=op.f("fk_records_readings_sha256")),
        sa.ForeignKeyConstraint(
            ["specimen_id"], ["specimens.id"], name=op.f("fk_records_specimen_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_records")),
        sa.UniqueConstraint("specimen_id", "name", name=op.f("uq_records_specimen_id_name")),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_records_file_sha256", "records", ["file_sha256"])
    op.create_index("ix_records_fingerprint", "records", ["fingerprint"])
    op.create_index("ix_records_readings_sha256", "records", ["readings_sha256"])

    op.create_table(
        "scoring_rows",
        sa.Column("record_id", sa.Integer(), nullable=False),
        sa.Column("revision", sa.BigInteger(), nullable=False),
        sa.Column("specimen", sa.Text(), nullable=False),
        sa.Column("record", sa.Text(), nullable=False),
        sa.Column("scalars", sa.LargeBinary(), nullable=False),
        sa.Column("layers", sa.LargeBinary(), nullable=False),
        sa.Column("envelope", sa.LargeBinary(), nullable=False),
        sa.ForeignKeyConstraint(
            ["record_id"], ["records.id"], name=op.f("fk_scoring_rows_record_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("record_id", name=op.f("pk_scoring_rows")),
    )
    op.create_index("ix_scoring_rows_revision_record_id", "scoring_rows", ["revision", "record_id"])

    if op.get_bind().dialect.name == "postgresql":
        # Compressing a large upload would take longer than all the rest of storing it.
        op.execute("ALTER TABLE blobs ALTER COLUMN data SET STORAGE EXTERNAL")
    op.execute("INSERT INTO state (id, revision, scoring_format) VALUES (1, 0, 0)")


def downgrade() -> None:
    op.drop_table("scoring_rows")
    op.drop_table("records")
    op.drop_table("bar_layers")
    op.drop_table("specimens")
    op.drop_table("published_results")
    op.drop_table("series")
    op.drop_table("materials")
    op.drop_table("kept_blobs")
    op.drop_table("history")
    op.drop_table("api_keys")
    op.drop_table("state")
    op.drop_table("seeds")
    op.drop_table("labs")
    op.drop_table("blobs")
