"""A running service, from Python."""

import tempfile
from collections.abc import Mapping
from pathlib import Path
from urllib.parse import quote

from ..errors import Invalid
from ..schemas import json
from ..transfer.bundles.sending import send
from ..transfer.connection import Service
from .functions import is_sustained, plain
from .results import Answer, Ranking, Summary, Table
from .tables import table_file
from .tests import Location, Tests, load, read


class Client:
    """Keywords are the parameters of each route. It follows pages, and waits as `Retry-After` asks."""

    def __init__(self, url: str = "http://127.0.0.1:8000", key: str | None = None) -> None:
        self._service = Service(url, key)

    def __repr__(self) -> str:
        return f"<Client of {self._service.api}>"

    def _whole(self, path: str, query: Mapping[str, object]) -> Answer:
        """The first page, with the items of all."""
        first, *others = self._service.pages(path, plain(query))
        return Answer(first | {"items": [item for page in (first, *others) for item in page["items"]], "next": None})

    def _list(self, path: str, query: Mapping[str, object]) -> list[Answer]:
        return list(self._whole(path, {"limit": 1000, **query})["items"])

    def _of_ranking(self, subpath: str, history: str, query: Mapping[str, object]) -> Answer:
        """The route's `model` may go by the name that `deflectdb.accuracy` has for it."""
        path = "accuracy/long-term" if is_sustained(history) else "accuracy"
        return self._whole(path + subpath, {"model" if name == "models" else name: one for name, one in query.items()})

    def summary(self, **query: object) -> Summary:
        """Which formula to use for steel bars, FRP bars and sustained load, on the service's tests."""
        return Summary(self._service.ask("GET", "accuracy/summary", plain(query)))

    def accuracy(self, *, history: str = "first_loading", **query: object) -> Ranking:
        """The ranking, with the filters and options of /accuracy. history="sustained" ranks long-term methods."""
        return Ranking(self._of_ranking("", history, query))

    def points(self, *, history: str = "first_loading", **query: object) -> Table:
        """The scored points behind `accuracy`, with the same keywords."""
        return Table.of_rows(self._of_ranking("/points", history, query)["items"])

    def series(self, **query: object) -> list[Answer]:
        """Every series that this key can see and that passes the filters."""
        return self._list("series", query)

    def specimens(self, **query: object) -> list[Answer]:
        """Every specimen that passes the filters."""
        return self._list("specimens", query)

    def records(self, **query: object) -> list[Answer]:
        """Every record that passes the filters, without its readings."""
        return self._list("records", query)

    def materials(self, **query: object) -> list[Answer]:
        """Every material that passes the filters."""
        return self._list("materials", query)

    def models(self, **query: object) -> list[Answer]:
        """The catalogue of models, with their formulas and sources."""
        return self._list("models", query)

    def snapshots(self, **query: object) -> list[Answer]:
        """The frozen copies of the published data."""
        return self._list("snapshots", query)

    def published_results(self, **query: object) -> list[Answer]:
        """The statistics that the series' papers print."""
        return self._list("published-results", query)

    def load(self, snapshot: str | None = None, **query: object) -> Tests:
        """All that this key can see, or the series in `series_id`, or a snapshot, to score here.

        Ids, labs and vetting are the service's, so a filter picks the same beams here as there.
        """
        path = f"snapshots/{quote(snapshot, '')}/bundle" if snapshot else "export"
        with tempfile.TemporaryDirectory() as folder:
            self._service.download(path, plain(query), archive := Path(folder, "export.zip"))
            return load(archive)

    def upload(
        self, source: Location | Mapping[str, object] | Tests, dry_run: bool = False, **record: object
    ) -> Answer:
        """Send bundles, as `deflectdb import --url` does. With `specimen_id`, send a lab's file as a record.

        The keywords are then those of POST /records, with the file's options in `file`.
        """
        if not record:
            outcome = send(contents := read([source]), self._service, dry_run)
            names = {name: [series.name for series in found] for name, found in vars(outcome).items()}
            return Answer({**names, "warnings": contents.warnings})
        if isinstance(source, Mapping | Tests) or not (path := Path(source).expanduser()).is_file():
            raise Invalid.at("file", "With a record's fields, the source must be the path of a file of readings.")
        parts = {
            "record": ("record.json", json.dump(plain({"name": path.stem, **record}))),
            "file": (path.name, path.read_bytes()),
        }
        return Answer(self._service.ask("POST", "records", {"dry_run": dry_run}, files=parts))

    def upload_table(self, source: Location, dry_run: bool = False, **options: object) -> Answer:
        """Send a spreadsheet with a row for each beam. The keywords are its options, such as `column_map`."""
        path = table_file(source)
        parts = {"options": ("options.json", json.dump(plain(options))), "file": (path.name, path.read_bytes())}
        return Answer(self._service.ask("POST", "specimens", {"dry_run": dry_run}, files=parts))
