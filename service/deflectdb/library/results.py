"""What the library answers with: the API's answers, by attribute, that print, plot and turn into DataFrames."""

import html
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from ..errors import Invalid
from ..messages import nearest
from ..schemas.answers.flat import flattened

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes

_SHOWN_ROWS = 10
_NAMED_CURVES = 6


class Answer(dict):
    """A JSON object whose members are attributes too."""

    def __init__(self, members: Mapping[str, object]) -> None:
        super().__init__({name: _wrapped(value) for name, value in members.items()})

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(f"There is no {name}. {nearest(name, self)}")
        return self[name]

    def __dir__(self) -> list[str]:
        return list(self)


def _wrapped(value: object) -> object:
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return [_wrapped(one) for one in value]
    return Answer(value) if isinstance(value, dict) else value


def _data_frame(data: object) -> "pandas.DataFrame":
    try:
        import pandas
    except ImportError:
        raise ImportError("to_pandas needs pandas: pip install pandas") from None
    return pandas.DataFrame(data)


def _cell(value: object, style: str = ".4g") -> str:
    if isinstance(value, list | tuple):
        return " to ".join(_cell(one, style) for one in value)
    return "-" if value is None else format(value, style) if isinstance(value, float) else str(value)


def _html_row(tag: str, cells: Sequence[str]) -> str:
    return f"<tr>{''.join(f'<{tag}>{html.escape(cell)}</{tag}>' for cell in cells)}</tr>"


class _Printed:
    def _shown(self) -> tuple[str, list[str], list[list[str]]]:
        """A caption, a header and rows."""
        raise NotImplementedError

    def __repr__(self) -> str:
        caption, header, rows = self._shown()
        widths = [max(map(len, column)) for column in zip(header, *rows, strict=True)]
        lines = ["  ".join(map(str.ljust, cells, widths)).rstrip() for cells in (header, *rows)]
        return "\n".join([caption, *lines])

    def _repr_html_(self) -> str:
        caption, header, rows = self._shown()
        head, body = _html_row("th", header), "".join(_html_row("td", row) for row in rows)
        return f"<p>{html.escape(caption)}</p><table><thead>{head}</thead><tbody>{body}</tbody></table>"


class Table(_Printed):
    """Columns of equal length. `table["r"]` and `table.r` are arrays, and `table[0]` is a row."""

    def __init__(self, columns: Mapping[str, np.ndarray]) -> None:
        self.columns = dict(columns)

    @classmethod
    def of_rows(cls, rows: Sequence[Mapping[str, object]]) -> Self:
        return cls({name: np.array([row[name] for row in rows]) for name in (rows[0] if rows else ())})

    def __len__(self) -> int:
        return len(next(iter(self.columns.values()), ()))

    def __getitem__(self, key: str | int) -> Any:
        if not isinstance(key, str):
            return Answer({name: values.item(key) for name, values in self.columns.items()})
        if key not in self.columns:
            raise KeyError(f"There is no column {key}. {nearest(key, self.columns)}")
        return self.columns[key]

    def __getattr__(self, name: str) -> np.ndarray:
        if name not in vars(self).get("columns", ()):
            raise AttributeError(name)
        return self.columns[name]

    def __iter__(self) -> Iterator[Answer]:
        return (self[row] for row in range(len(self)))

    def to_pandas(self) -> "pandas.DataFrame":
        return _data_frame(self.columns)

    def plot(
        self, x: str | None = None, y: str | None = None, *, by: str | None = None, ax: "Axes | None" = None
    ) -> "Axes":
        """One column against another, with a marker for each value of `by`.

        By default the ratio against M_a/M_cr for each model, or with no models the load against the deflection for each
        series.
        """
        from .plots.points import draw

        if not len(self):
            raise Invalid.at("points", "There are none to plot.")
        has_models = "ratio" in self.columns
        usual = ("ma_over_mcr", "ratio", "model") if has_models else ("deflection_mm", "load_kn", "series")
        if "days" in self.columns:
            usual = ("days", "ratio" if has_models else "deflection_mm", usual[2])
        chosen = {"x": x or usual[0], "y": y or usual[1], "by": by or usual[2]}
        for field, name in chosen.items():
            if name not in self.columns:
                raise Invalid.at(field, f"There is no column {name}. {nearest(name, self.columns)}")
        return draw(self, **chosen, ax=ax)

    def _shown(self) -> tuple[str, list[str], list[list[str]]]:
        rows = [list(map(_cell, self[row].values())) for row in range(min(len(self), _SHOWN_ROWS))]
        return f"{len(self):,} rows", list(self.columns), rows


class _ByModel(_Printed):
    """An answer whose `items` are found by their model. Its other members are attributes."""

    def __init__(self, answer: Mapping[str, object]) -> None:
        self._answer = Answer(answer)
        self.items: list[Answer] = self._answer["items"]

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self._answer, name)

    def __len__(self) -> int:
        return len(self.items)

    def __iter__(self) -> Iterator[Answer]:
        return iter(self.items)

    def __contains__(self, model: object) -> bool:
        return any(row.model == model for row in self.items)

    def __getitem__(self, key: str | int | tuple[str, str]) -> Answer:
        """By a model, by a group and a model, or by position."""
        if isinstance(key, int):
            return self.items[key]
        group, model = key if isinstance(key, tuple) else (None, key)
        for row in self.items:
            if (row.get("group"), row.model) == (group, model):
                return row
        if model in self:
            raise KeyError(f"The rows are in groups: ask for [group, {model!r}].")
        reasons = {one.reason for one in self._answer["skipped"] if one.model in (None, model)}
        raise KeyError(f"There is no row for {model}. {' '.join(sorted(reasons)[:3])}".strip())


def _chosen(models: str | Iterable[str] | None, rows: Sequence[Answer]) -> list[str]:
    """The ids that a plot was asked for, which must have rows. None is all."""
    known = [row.model for row in rows]
    chosen = known if models is None else [models] if isinstance(models, str) else list(models)
    for id in chosen:
        if id not in known:
            raise Invalid.at("models", f"There is no result for {id}. {nearest(str(id), known)}")
    return chosen


class Ranking(_ByModel):
    """The answer of GET /accuracy: `ranking["ghali"].rmsle`, `ranking.verdict.text`, `ranking.skipped`."""

    def to_pandas(self) -> "pandas.DataFrame":
        """With the columns of the CSV."""
        return _data_frame([flattened(row) for row in self.items])

    def plot(
        self, models: str | Iterable[str] | None = None, *, group: str | None = None, ax: "Axes | None" = None
    ) -> "Axes":
        """Each model's mean ratio, scatter and typical error, best first. Of a ranking in groups, name one `group`."""
        from .plots.ranking import draw

        rows = [row for row in self.items if row.group == group and row.mean is not None]
        if not rows:
            groups = ", ".join(dict.fromkeys(row.group for row in self.items if row.group))
            if groups:
                raise Invalid.at("group", f"Must be one of: {groups}.")
            raise Invalid.at(
                "group" if group else "ranking", "The rows are not in groups." if group else "It is empty."
            )
        shown = _chosen(models, rows)
        return draw([row for row in rows if row.model in shown], group or self.verdict.text, ax)

    def _shown(self) -> tuple[str, list[str], list[list[str]]]:
        names = ["rank", "model", "n_specimens", "mean", "sd", "rmsle", "ci95_series", "chance_best"]
        names = ["group"] * any(row.group for row in self.items) + names
        return self.verdict.text, names, [[_cell(row[name], ".3f") for name in names] for row in self.items]


class Question(Ranking):
    """One answer of a summary. It is a ranking, with `codes`, `expected_error` and `left_out` too."""

    def __init__(self, answer: Mapping[str, object]) -> None:
        super().__init__({**answer, "items": answer["rows"], "skipped": answer["left_out"]})

    def _shown(self) -> tuple[str, list[str], list[list[str]]]:
        names = ["rank", "model", "typical_error_percent", "mean", "share_underestimated"]
        shown = [row for row in self.items if row.design_code or row.standing or row.rank == 1]
        caption = " ".join(filter(None, (f"{self.title}.", self.verdict.text, self.expected_error)))
        return caption, names, [[_cell(row[name], ".3g") for name in names] for row in shown]


class Summary:
    """The answer of GET /accuracy/summary: `summary["steel"].verdict.text`, `summary["long-term"]["ec2"].mean`."""

    def __init__(self, answer: Mapping[str, Any]) -> None:
        self.items = [Question(one) for one in answer["items"]]
        self.n_mixed: int = answer["n_mixed"]
        self.options = Answer(answer["options"])

    def __len__(self) -> int:
        return len(self.items)

    def __iter__(self) -> Iterator[Question]:
        return iter(self.items)

    def __getitem__(self, key: str | int) -> Question:
        """By its question, or by position."""
        if isinstance(key, int):
            return self.items[key]
        by_name = {one.question: one for one in self.items}
        if key not in by_name:
            raise KeyError(f"There is no question {key}. Choose from: {', '.join(by_name)}.")
        return by_name[key]

    def to_pandas(self) -> "pandas.DataFrame":
        """With the columns of the CSV."""
        return _data_frame([{"question": one.question, **flattened(row)} for one in self.items for row in one])

    def __repr__(self) -> str:
        return "\n\n".join(map(repr, self.items))

    def _repr_html_(self) -> str:
        return "".join(one._repr_html_() for one in self.items)


class Predictions(_ByModel):
    """The answer of POST /predictions: `predictions["ghali"].deflection_mm`, `predictions.section.icr_mm4`."""

    def to_pandas(self) -> "pandas.DataFrame":
        """A row for each model and load, or under a sustained load for each model and day."""
        sustained = "days" in self._answer
        step, results = ("days", ["deflection_mm"]) if sustained else ("load_kn", ["ie_mm4", "deflection_mm"])
        rows = [
            {"model": item.model, step: value} | {name: item[name][index] for name in results}
            for item in self.items
            for index, value in enumerate(self._answer[step])
        ]
        return _data_frame(rows)

    def plot(self, models: str | Iterable[str] | None = None, *, ax: "Axes | None" = None) -> "Axes":
        """Each model's curve, beside the readings of a record. The `models` named are coloured, and the rest grey."""
        from .plots.curves import draw

        too_many = models is None and len(self) > _NAMED_CURVES
        return draw(self._answer, [] if too_many else _chosen(models, self.items), ax)

    def _shown(self) -> tuple[str, list[str], list[list[str]]]:
        steps, unit = (self.days, "days") if "days" in self._answer else (self.load_kn, "kN")
        header = ["model", *(f"{step:g} {unit}" for step in steps[:_SHOWN_ROWS])]
        rows = [[item.model, *map(_cell, item.deflection_mm[:_SHOWN_ROWS].tolist())] for item in self.items]
        return "Deflection, mm", header, rows
