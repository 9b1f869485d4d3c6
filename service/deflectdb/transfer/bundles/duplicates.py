"""Tells whether a series is stored already, unchanged, whoever owns it and whatever ids it has."""

import hashlib
from collections.abc import Iterable
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

import numpy as np
import orjson

from ...descriptions import MaterialId, Record, Series
from ...descriptions.series import PAPER
from ...descriptions.stored import WholeSeries, original_sha256

_CIRCUMSTANTIAL = {"id", "series_id", "specimen_id", "release_date", "file"}


def _content(value: Any, name: str = "") -> Any:
    if isinstance(value, list):
        return [_content(one, name) for one in value]
    if not isinstance(value, dict) or name == "inferred" or value.keys() == {"id"}:
        return value
    return {key: _content(inner, key) for key, inner in value.items() if key not in _CIRCUMSTANTIAL}


def _key(series: Series[MaterialId], blobs: Iterable[tuple[str | None, str | None]]) -> bytes:
    released = series.release_date is not None and series.release_date <= datetime.now(UTC).date()
    bare = (
        replace(one, records=tuple(record.without_readings() for record in one.records)) for one in series.specimens
    )
    content = _content(replace(series, specimens=tuple(bare)).stated()) | {
        "status": "published" if released else series.status
    }
    return hashlib.sha256(orjson.dumps([content, list(blobs)], option=orjson.OPT_SORT_KEYS)).digest()


def _digests(record: Record) -> tuple[str | None, str | None]:
    values = np.array(record.readings[:2], "<f8")
    readings = hashlib.sha256(values.data).hexdigest() if values.size else None
    upload = record.upload
    return readings, original_sha256({**upload.about, "sha256": upload.sha256}) if upload else None


def of_bundle(series: Series[MaterialId]) -> bytes:
    return _key(series, (_digests(record) for _, record in series.tests()))


def of_stored(series: WholeSeries, bundle: Series[MaterialId]) -> bytes:
    """From the answer of GET /series/{id}. A bundle from before a paper's parts were kept is compared without them."""
    unknown = {} if any(getattr(bundle, name) for name in PAPER) else dict.fromkeys(PAPER)
    records = [record for specimen in series["specimens"] for record in specimen["records"]]
    return _key(
        Series.of({**series, **unknown}),
        ((one["readings_sha256"], original_sha256(one["file"]) if one["file"] else None) for one in records),
    )
