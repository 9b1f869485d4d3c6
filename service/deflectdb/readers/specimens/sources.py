"""A row's series. A table often names a source only beside the first of its beams."""

from dataclasses import dataclass, field

from .draft import Draft, Given

_NAMING = ("series", "citation", "doi")  # the first that a table has tells its series apart
_DITTO = ('"', "〃", "''", "ditto", "ibid.")
_LONGEST_NAME = 200


@dataclass
class Sources:
    has_fallback: bool  # for the rows that name no series
    _above: dict[str, Given] = field(default_factory=dict)

    def settle(self, row: Draft) -> None:
        if names := [name for name in _NAMING if name in row.columns]:
            self._carry_down(row, names[0], [name for name in (*names, "year") if name in row.columns])
        if not row.in_cells("series"):
            return
        given = row.given["series"]
        name, year = str(given.value), str(row.take("year") or "").removesuffix(".0")  # as pandas saves a year
        if len(name) > _LONGEST_NAME:  # a whole reference
            row.given.setdefault("citation", given)
        row.given["series"] = given._replace(value=(name if year in name else f"{name} {year}")[:_LONGEST_NAME])

    def _carry_down(self, row: Draft, naming: str, names: list[str]) -> None:
        above = self._above
        row.given |= {name: above[name] for name in names if row.peek(name) in _DITTO and name in above}
        own = {name: row.given[name] for name in names if row.in_cells(name)}
        is_new = any(name not in above or above[name].value != given.value for name, given in own.items())
        if naming in own:
            is_same = all(
                name in above and above[name].value == own[name].value for name in own.keys() & {naming, "year"}
            )
            self._above = (above if is_same else {}) | own
        elif self.has_fallback:
            if naming == "series":
                row.warnings.append("The series is blank, so it is that of defaults or of series_id.")
            return
        elif naming in above and (not is_new or own.keys() == {"year"}):
            self._above = ({naming: above[naming]} if is_new else above) | own
            row.warnings.append(f"The {naming} is blank, so it was taken from the row above.")
        else:
            self._above = own
        row.given |= {name: given for name, given in self._above.items() if name in (naming, "year")}
