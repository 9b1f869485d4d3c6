"""The tables. Their schema is made by the migrations alone; a test checks that the two agree."""

from collections.abc import Mapping
from datetime import UTC, date, datetime
from typing import Any, ClassVar

from sqlalchemy import (
    JSON,
    BigInteger,
    CheckConstraint,
    Double,
    ForeignKey,
    Index,
    MetaData,
    String,
    Text,
    UniqueConstraint,
    false,
    text,
)
from sqlalchemy.orm import DeclarativeBase, Mapped, Relationship, mapped_column, query_expression, relationship

from ..descriptions.stored import FileAccount

# An id is never given out twice, so that a citation or a history cannot come to mean something else.
_FRESH_IDS = {"sqlite_autoincrement": True}


def now() -> datetime:
    """Times are stored in UTC, without a zone."""
    return datetime.now(UTC).replace(tzinfo=None)


def _one_of(column: str, *values: str) -> CheckConstraint:
    return CheckConstraint(f"{column} IN ({', '.join(map(repr, values))})", name=column)


def _owned(**options: Any) -> Relationship[Any]:
    """Rows that the database deletes with their parent."""
    return relationship(cascade="all, delete-orphan", passive_deletes=True, **options)


class Base(DeclarativeBase):
    metadata = MetaData(
        naming_convention={
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "ck": "ck_%(table_name)s_%(constraint_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "pk": "pk_%(table_name)s",
        }
    )
    type_annotation_map: ClassVar = {str: Text, float: Double, Mapping[str, object]: JSON(none_as_null=True)}


class Stamped:
    id: Mapped[int] = mapped_column(primary_key=True, sort_order=-1)
    created_at: Mapped[datetime] = mapped_column(default=now)
    updated_at: Mapped[datetime] = mapped_column(default=now)


class State(Base):
    """One row. Every write locks it and draws a new `revision`, on which all caches are keyed."""

    __tablename__ = "state"
    __table_args__ = (CheckConstraint("id = 1", name="single"),)
    id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    revision: Mapped[int] = mapped_column(BigInteger)
    scoring_format: Mapped[int]


class Seed(Base):
    """The seed bundles that were loaded once, and so are never loaded again."""

    __tablename__ = "seeds"
    name: Mapped[str] = mapped_column(primary_key=True)


class Lab(Base):
    __tablename__ = "labs"
    __table_args__ = _FRESH_IDS
    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str] = mapped_column(unique=True)


class Key(Base):
    __tablename__ = "api_keys"
    __table_args__ = _FRESH_IDS
    id: Mapped[int] = mapped_column(primary_key=True)
    lab_id: Mapped[int] = mapped_column(ForeignKey("labs.id"))
    prefix: Mapped[str]
    sha256: Mapped[str] = mapped_column(String(64), unique=True)
    created_at: Mapped[datetime] = mapped_column(default=now)
    revoked_at: Mapped[datetime | None]
    curator: Mapped[bool] = mapped_column(default=False, server_default=false())
    lab: Mapped[Lab] = relationship(lazy="joined")


class Blob(Base):
    """Readings and uploaded files, by content."""

    __tablename__ = "blobs"
    sha256: Mapped[str] = mapped_column(String(64), primary_key=True)
    data: Mapped[bytes]


class KeptBlob(Base):
    """A blob that a history entry or a snapshot needs. Apart, so that marking one rewrites no data."""

    __tablename__ = "kept_blobs"
    sha256: Mapped[str] = mapped_column(ForeignKey("blobs.sha256"), primary_key=True)


class Series(Stamped, Base):
    __tablename__ = "series"
    __table_args__ = (UniqueConstraint("lab_id", "name"), _one_of("status", "draft", "published"), _FRESH_IDS)
    lab_id: Mapped[int] = mapped_column(ForeignKey("labs.id"))
    name: Mapped[str]
    citation: Mapped[str | None]
    doi: Mapped[str | None]
    license: Mapped[str | None]
    notes: Mapped[str | None]
    status: Mapped[str]
    release_date: Mapped[date | None]
    authors: Mapped[str | None]
    title: Mapped[str | None]
    year: Mapped[int | None]
    venue: Mapped[str | None]
    lab: Mapped[Lab] = relationship(lazy="joined", innerjoin=True)
    n_specimens: Mapped[int] = query_expression()  # in a list
    vetting: Mapped["Vetting | None"] = _owned(lazy="joined")
    specimens: Mapped[list["Specimen"]] = _owned(back_populates="series", order_by="Specimen.id")
    published_results: Mapped[list["PublishedResult"]] = _owned(back_populates="series", order_by="PublishedResult.id")


class Vetting(Base):
    """A curator's word that a series, as it stands, agrees with its source."""

    __tablename__ = "vettings"
    series_id: Mapped[int] = mapped_column(ForeignKey("series.id", ondelete="CASCADE"), primary_key=True)
    lab_id: Mapped[int] = mapped_column(ForeignKey("labs.id"))
    note: Mapped[str]
    at: Mapped[datetime] = mapped_column(default=now)
    lab: Mapped[Lab] = relationship(lazy="joined")


class Material(Stamped, Base):
    """A `listed` material was made in its own right; the others were described inside a specimen."""

    __tablename__ = "materials"
    __table_args__ = (
        Index(None, "lab_id", "name", unique=True, sqlite_where=text("listed"), postgresql_where=text("listed")),
        _one_of("kind", "concrete", "steel", "frp"),
        _one_of("strength_kind", "cube", "cylinder"),
        _one_of("strength_basis", "mean", "characteristic"),
        CheckConstraint("strength_mpa > 0 AND modulus_mpa > 0 AND cracking_stress_mpa > 0", name="positive"),
        CheckConstraint(
            "CASE WHEN kind = 'concrete' THEN strength_mpa IS NOT NULL AND strength_kind IS NOT NULL "
            "ELSE modulus_mpa IS NOT NULL END",
            name="complete",
        ),
        _FRESH_IDS,
    )
    lab_id: Mapped[int] = mapped_column(ForeignKey("labs.id"))
    listed: Mapped[bool]
    public_from: Mapped[date | None]  # derived: the first day on which a series that uses it is public
    name: Mapped[str | None]
    kind: Mapped[str]
    strength_mpa: Mapped[float | None]
    strength_kind: Mapped[str | None]
    strength_basis: Mapped[str | None]
    modulus_mpa: Mapped[float | None]
    cracking_stress_mpa: Mapped[float | None]
    density_kg_m3: Mapped[float | None]
    lightweight_factor: Mapped[float | None]
    surface: Mapped[str | None]
    fibre: Mapped[str | None]
    notes: Mapped[str | None]
    lab: Mapped[Lab] = relationship()


class Specimen(Stamped, Base):
    __tablename__ = "specimens"
    __table_args__ = (
        UniqueConstraint("series_id", "name"),
        _one_of("shape", "rectangle", "T", "L", "I"),
        _one_of("support", "simple", "fixed", "propped", "cantilever"),
        CheckConstraint("span_mm > 0 AND width_mm > 0 AND height_mm > 0", name="positive"),
        CheckConstraint(
            "CASE WHEN flange_width_mm IS NULL AND flange_thickness_mm IS NULL THEN shape IN ('rectangle', 'I') "
            "ELSE shape <> 'rectangle' AND COALESCE(flange_width_mm >= width_mm AND flange_thickness_mm > 0 "
            "AND flange_thickness_mm < height_mm, FALSE) END",
            name="flange",
        ),
        CheckConstraint(
            "(shape = 'I') = COALESCE(bottom_flange_width_mm >= width_mm AND bottom_flange_thickness_mm > 0, FALSE)",
            name="bottom_flange",
        ),
        _FRESH_IDS,
    )
    series_id: Mapped[int] = mapped_column(ForeignKey("series.id", ondelete="CASCADE"))
    name: Mapped[str]
    span_mm: Mapped[float]
    support: Mapped[str]
    shape: Mapped[str]
    width_mm: Mapped[float]
    height_mm: Mapped[float]
    flange_width_mm: Mapped[float | None]
    flange_thickness_mm: Mapped[float | None]
    bottom_flange_width_mm: Mapped[float | None]
    bottom_flange_thickness_mm: Mapped[float | None]
    concrete_id: Mapped[int] = mapped_column(ForeignKey("materials.id"), index=True)
    ig_mm4: Mapped[float | None]  # these three as the source gives them
    icr_mm4: Mapped[float | None]
    mcr_knm: Mapped[float | None]
    inferred: Mapped[dict[str, str]] = mapped_column(JSON(none_as_null=True))
    notes: Mapped[str | None]
    # Derived on every write, for filters.
    bar_kind: Mapped[str]
    concrete_class: Mapped[str]
    strength_mpa: Mapped[float]
    rho_percent: Mapped[float]
    span_depth: Mapped[float]
    surface: Mapped[str] = mapped_column(server_default="unstated")
    fibre: Mapped[str] = mapped_column(server_default="unstated")
    series: Mapped[Series] = relationship(back_populates="specimens")
    concrete: Mapped[Material] = relationship(lazy="joined", innerjoin=True)
    bars: Mapped[list["BarLayer"]] = _owned(order_by="BarLayer.id", lazy="selectin")
    records: Mapped[list["Record"]] = _owned(back_populates="specimen", order_by="Record.id")


class BarLayer(Base):
    __tablename__ = "bar_layers"
    __table_args__ = (CheckConstraint("area_mm2 > 0 AND depth_mm > 0", name="positive"),)
    id: Mapped[int] = mapped_column(primary_key=True)
    specimen_id: Mapped[int] = mapped_column(ForeignKey("specimens.id", ondelete="CASCADE"), index=True)
    material_id: Mapped[int] = mapped_column(ForeignKey("materials.id"), index=True)
    area_mm2: Mapped[float]
    depth_mm: Mapped[float]
    count: Mapped[int | None]
    diameter_mm: Mapped[float | None]
    material: Mapped[Material] = relationship(lazy="joined", innerjoin=True)


class Record(Stamped, Base):
    __tablename__ = "records"
    __table_args__ = (
        UniqueConstraint("specimen_id", "name"),
        _one_of("history", "first_loading", "reloading", "sustained"),
        _one_of("source", "logger", "digitised", "table"),
        CheckConstraint("(history = 'sustained') = (sustained IS NOT NULL)", name="sustained"),
        _one_of("loading", "point", "two_point", "uniform"),
        CheckConstraint("(loading = 'two_point') = (shear_span_mm IS NOT NULL)", name="shear_span"),
        CheckConstraint("shear_span_mm > 0 AND cracking_load_kn > 0 AND failure_load_kn > 0", name="positive"),
        _FRESH_IDS,
    )
    specimen_id: Mapped[int] = mapped_column(ForeignKey("specimens.id", ondelete="CASCADE"))
    name: Mapped[str]
    history: Mapped[str]
    tested_on: Mapped[date | None]
    loading: Mapped[str]
    shear_span_mm: Mapped[float | None]
    position_mm: Mapped[float | None]
    moment_coefficient: Mapped[float | None]
    deflection_coefficient: Mapped[float | None]
    gauge_position_mm: Mapped[float | None]
    sustained: Mapped[Mapping[str, object] | None]
    source: Mapped[str | None]
    source_figure: Mapped[str | None]
    cracking_load_kn: Mapped[float | None]
    failure_load_kn: Mapped[float | None]
    service_load_kn: Mapped[float | None]
    load_includes_self_weight: Mapped[bool]
    notes: Mapped[str | None]
    n_readings: Mapped[int]
    peak_load_kn: Mapped[float | None]
    readings_sha256: Mapped[str | None] = mapped_column(ForeignKey("blobs.sha256"), index=True)
    fingerprint: Mapped[str | None] = mapped_column(String(64), index=True)
    file_sha256: Mapped[str | None] = mapped_column(ForeignKey("blobs.sha256"), index=True)
    file: Mapped[FileAccount | None] = mapped_column(JSON(none_as_null=True))
    corrections: Mapped[Mapping[str, object] | None]
    accepted_checks: Mapped[list[str] | None] = mapped_column(JSON(none_as_null=True))
    checks: Mapped[list[Any] | None] = mapped_column(JSON(none_as_null=True))  # a cache, made with the scoring row
    specimen: Mapped[Specimen] = relationship(back_populates="records")


class ScoringRow(Base):
    """What scoring needs of a record, packed. A cache: `scoring_rows.rebuild` makes it again."""

    __tablename__ = "scoring_rows"
    __table_args__ = (Index(None, "revision", "record_id"),)
    record_id: Mapped[int] = mapped_column(ForeignKey("records.id", ondelete="CASCADE"), primary_key=True)
    revision: Mapped[int] = mapped_column(BigInteger)
    specimen: Mapped[str]
    record: Mapped[str]
    scalars: Mapped[bytes]
    layers: Mapped[bytes]
    envelope: Mapped[bytes]


class PublishedResult(Base):
    """A figure as a paper prints it. It never enters a computed statistic."""

    __tablename__ = "published_results"
    __table_args__ = _FRESH_IDS
    id: Mapped[int] = mapped_column(primary_key=True)
    series_id: Mapped[int] = mapped_column(ForeignKey("series.id", ondelete="CASCADE"), index=True)
    source: Mapped[str | None]
    model: Mapped[str | None]
    specimen: Mapped[str | None]
    reference: Mapped[str | None]
    concrete_class: Mapped[str | None]
    strength_mpa: Mapped[float | None]
    modulus_mpa: Mapped[float | None]
    rho_percent: Mapped[float | None]
    load_kn: Mapped[float | None]
    deflection_mm: Mapped[float | None]
    ie_mm4: Mapped[float | None]
    ratio: Mapped[float | None]
    mean: Mapped[float | None]
    sd: Mapped[float | None]
    mean_min: Mapped[float | None]
    mean_max: Mapped[float | None]
    sd_min: Mapped[float | None]
    sd_max: Mapped[float | None]
    notes: Mapped[str | None]
    series: Mapped[Series] = relationship(back_populates="published_results")


class HistoryEntry(Base):
    """A public object as it was before a change. It outlives the object, so it has no key to it."""

    __tablename__ = "history"
    __table_args__ = (
        Index(None, "kind", "object_id"),
        _one_of("kind", "series", "material", "specimen", "record"),
        _one_of("action", "changed", "withdrawn", "deleted"),
        _FRESH_IDS,
    )
    id: Mapped[int] = mapped_column(primary_key=True)
    kind: Mapped[str]
    object_id: Mapped[int]
    series_id: Mapped[int | None] = mapped_column(index=True)
    action: Mapped[str]
    lab_id: Mapped[int] = mapped_column(ForeignKey("labs.id"))
    at: Mapped[datetime]
    version: Mapped[Mapping[str, object]]
    lab: Mapped[Lab] = relationship(lazy="joined", innerjoin=True)


class Snapshot(Base):
    __tablename__ = "snapshots"
    __table_args__ = _FRESH_IDS
    id: Mapped[int] = mapped_column(primary_key=True)
    lab_id: Mapped[int] = mapped_column(ForeignKey("labs.id"))
    name: Mapped[str] = mapped_column(unique=True)
    notes: Mapped[str | None]
    sha256: Mapped[str] = mapped_column(String(64))
    n_series: Mapped[int]
    n_specimens: Mapped[int]
    n_records: Mapped[int]
    created_at: Mapped[datetime] = mapped_column(default=now)
    lab: Mapped[Lab] = relationship(lazy="joined", innerjoin=True)
    series: Mapped[list["SnapshotSeries"]] = relationship(order_by="SnapshotSeries.series_id")


class SnapshotSeries(Base):
    """A series as a snapshot holds it: a blob of JSON, shared by the snapshots in which it is the same."""

    __tablename__ = "snapshot_series"
    snapshot_id: Mapped[int] = mapped_column(ForeignKey("snapshots.id"), primary_key=True)
    series_id: Mapped[int] = mapped_column(primary_key=True)
    sha256: Mapped[str] = mapped_column(ForeignKey("blobs.sha256"))
