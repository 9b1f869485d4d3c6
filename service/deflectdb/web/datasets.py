"""A published series or a snapshot as a schema.org Dataset, which search engines for data read from its page."""

import re
from urllib.parse import quote

from flask import request

from ..api.context import worker
from ..errors import NotFound
from ..limits import LARGEST_ID
from ..store import documents, snapshots
from ..store.access import Viewer
from ..store.tables import Series
from ..transfer.bundles.bibtex import author_names

Dataset = dict[str, object]

_ABOUT = "Load–deflection records of reinforced-concrete beam tests, with each beam's section, bars and materials."
_SPDX = re.compile(r"MIT|Apache-2\.0|CC0-1\.0|CC-BY(-NC)?(-SA|-ND)?-[34]\.0|ODbL-1\.0")


def _stated(**values: object) -> Dataset:
    return {name: value for name, value in values.items() if value}


def _dataset(name: str, notes: str | None, lab: str, download: str, **more: object) -> Dataset:
    address = f"{request.url_root}api/v1/{download}"
    return {"@context": "https://schema.org", "@type": "Dataset"} | _stated(
        name=name,
        description=f"{_ABOUT} {notes or ''}".strip()[:5000],
        url=request.base_url,
        publisher={"@type": "Organization", "name": lab},
        isAccessibleForFree=True,
        keywords=["reinforced concrete", "deflection", "effective moment of inertia"],
        distribution={"@type": "DataDownload", "encodingFormat": "application/zip", "contentUrl": address},
        **more,
    )


def of_series(id: int) -> Dataset | None:
    """None for a draft, whoever asks."""
    with worker().database.read() as session:
        row = Viewer().find(session, Series, id) if id <= LARGEST_ID else None
        if row is None:
            return None
        paper = _stated(name=row.title or row.citation, identifier=row.doi, datePublished=row.year and str(row.year))
        return _dataset(
            row.name,
            row.notes,
            row.lab.name,
            f"export?series_id={id}",
            creator=[{"@type": "Person", "name": name} for name in author_names(row.authors)],
            citation=paper and {"@type": "CreativeWork"} | paper,
            license=f"https://spdx.org/licenses/{row.license}" if _SPDX.fullmatch(row.license or "") else row.license,
            dateModified=row.updated_at.date().isoformat(),
        )


def of_snapshot(name: str) -> Dataset | None:
    with worker().database.read() as session:
        try:
            snapshot = documents.snapshot(snapshots.named(session, name))
        except NotFound:
            return None
    return _dataset(
        f"deflectdb snapshot {name}",
        snapshot["notes"],
        snapshot["lab"],
        f"snapshots/{quote(name, '')}/bundle",
        version=name,
        identifier=f"sha256:{snapshot['sha256']}",
        datePublished=snapshot["created_at"][:10],
    )
