"""A collection of bundles whose descriptions are shipped, and whose files of readings are downloaded."""

import shutil
import tempfile
from pathlib import Path

from ...descriptions import MaterialId, Series
from ...errors import Invalid
from ...schemas import json
from ..bundles import BUNDLE
from ..bundles.reading import Bundle, outline
from .collection import Collection, Outline
from .sources import Download


class Bundled(Collection):
    """A series' key is the name of its bundle's folder."""

    def __init__(self, folder: Path) -> None:
        super().__init__(folder)
        self.outlines = {}
        for path in sorted(folder.glob(f"*/{BUNDLE}")):
            series = outline(json.parse(path.read_bytes(), str(path)))
            self.outlines[path.parent.name] = Outline(series, len(series.specimens))

    def read(self, keys: list[str], download: Download) -> dict[str, Series[MaterialId]]:
        """Each bundle is put together with its files in a temporary folder, and read from there."""
        sources = [source for key in keys for source in self.sources if source.file.startswith(f"{key}/")]
        copies, read = download(sources), {}
        with tempfile.TemporaryDirectory(prefix="deflectdb-") as aside:
            for source, copy in zip(sources, copies, strict=True):
                Path(aside, source.file).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(copy, Path(aside, source.file))
            for key in keys:
                Path(aside, key).mkdir(exist_ok=True)
                shutil.copyfile(self.folder / key / BUNDLE, Path(aside, key, BUNDLE))
                try:
                    read[key] = Bundle(Path(aside, key)).load()
                except Invalid as error:
                    raise error.under(key) from None
        return read
