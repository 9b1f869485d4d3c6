"""Espion's sustained-load tests: one workbook, with a row for each beam.

None of its values is shipped. `programmes.json` says which rows make up each series, and which are left out.
`sheet` reads the rows, and `beams` turns each into a specimen.
"""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ....descriptions import MaterialId, Series
from ....errors import Invalid, Problem
from ....schemas import json
from ..collection import Collection, Outline
from ..sources import Download
from . import beams, sheet

PROGRAMMES = "programmes.json"

_LICENCE = "MIT"
_WORKBOOK = "Hieu Trung Nguyen's workbook (github.com/hieucsd/Beam_Deflections_PSO_XGBoost, MIT licence)"
_TITLE = "Long-term sustained loading tests on reinforced concrete beams: a selected data base"
_VENUE = "Université Libre de Bruxelles"
_REPORT = f"B. Espion (1988), {_TITLE}, {_VENUE}"
_CAVEAT = (
    "The workbook names the programme and not its paper. It is credited to Espion because it has the size and the "
    "sources of his data base. A language model worked out what its columns mean, and no beam has been checked "
    "against his report or the paper. A name like A1/A4 or 13-15 probably stands for the mean of twin beams."
)


class Programme(NamedTuple):
    """One test programme: the rows numbered `first` to `last`."""

    key: str
    name: str
    ref: str  # as the sheet spells it, beside the first beam
    first: int
    last: int
    doubt: str | None = None


class Omission(NamedTuple):
    """Rows that are left out for the same reason."""

    numbers: list[int]
    why: str

    def __str__(self) -> str:
        return f"number{'s' * (len(self.numbers) > 1)} {', '.join(map(str, self.numbers))}: {self.why}"


class Espion(Collection):
    def __init__(self, folder: Path) -> None:
        super().__init__(folder)
        rules = json.parse((folder / PROGRAMMES).read_bytes(), str(folder / PROGRAMMES))
        self._programmes = {one["key"]: Programme(**one) for one in rules["programmes"]}
        self._omissions = [Omission(**one) for one in rules["left_out"]]
        self.outlines = {
            key: Outline(self._series(programme), len(self._kept(programme)))
            for key, programme in self._programmes.items()
        }

    def left_out(self) -> list[str]:
        count = sum(len(omission.numbers) for omission in self._omissions)
        lines = [f"  {omission}" for omission in self._omissions]
        return [f"Left out {count} of the workbook's {count + self.n_beams} beams:", *lines]

    def read(self, keys: list[str], download: Download) -> dict[str, Series[MaterialId]]:
        [source], [copy] = self.sources, download(self.sources)
        try:
            rows = sheet.read(copy.read_bytes())
            self._check_programmes(rows)
            return {key: self._with_beams(key, rows) for key in keys}
        except Problem as problem:
            raise Invalid.at(source.file, problem.detail.removeprefix(": ")) from None

    def _kept(self, programme: Programme) -> list[int]:
        omitted = {number for omission in self._omissions for number in omission.numbers}
        return [number for number in range(programme.first, programme.last + 1) if number not in omitted]

    def _series(self, programme: Programme) -> Series:
        """Each has a citation of its own. Beams of one name and one citation would be taken for the same beam."""
        notes = [_CAVEAT]
        if programme.doubt:
            notes.append(programme.doubt)
        for omission in self._omissions:
            if own := [number for number in omission.numbers if programme.first <= number <= programme.last]:
                notes.append(f"Left out, {Omission(own, omission.why)}.")
        return Series(
            name=f"{programme.name} (Espion 1988)",
            citation=f"{programme.name}, as tabulated in {_WORKBOOK}, after {_REPORT}",
            authors="Espion, B.",
            title=_TITLE,
            year=1988,
            venue=_VENUE,
            license=_LICENCE,
            notes=" ".join(notes),
            status="published",
        )

    def _check_programmes(self, rows: dict[int, sheet.Row]) -> None:
        """No beam may be credited to a programme that the sheet does not put it in."""
        n_rows = max(programme.last for programme in self._programmes.values())
        if len(rows) != n_rows:
            raise Problem(f"{sheet.NAME} should have {n_rows} beams, and has {len(rows)}.")
        refs = {programme.first: programme.ref for programme in self._programmes.values()}
        for number, row in rows.items():
            if row.text("Ref.", required=False) != refs.get(number, ""):
                raise row.fault("Ref.", f"It should be {f'“{refs[number]}”' if number in refs else 'empty'}.")

    def _with_beams(self, key: str, rows: dict[int, sheet.Row]) -> Series[MaterialId]:
        specimens = tuple(beams.specimen(rows[number]) for number in self._kept(self._programmes[key]))
        return replace(self.outlines[key].series, specimens=specimens)
