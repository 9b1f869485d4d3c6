"""/uploads: reading what a user has, without storing it."""

from ...descriptions import previews
from ...descriptions.corrections import Readings
from ...errors import Invalid
from ...readers.bibtex import Paper, read_bibtex
from ...readers.curves.gauges import GaugeCurve, read_each_gauge
from ...readers.curves.reading import Curve
from ...readers.headers.layout import ColumnFound
from ...schemas import examples
from ...schemas.answers.typed import shape_of
from ...schemas.previews import Preview, PreviewOptions
from ...schemas.series import PastedBibtex
from ...scoring.curves.checks import check_curve
from ...scoring.curves.envelope import thin
from ...transfer import intake
from .. import multipart
from ..context import Call
from ..replies import Reply, as_json
from ..routing import json_body, route

_OPTIONS = PreviewOptions()


def _arrays(curve: Curve, most: int | None) -> dict[str, object]:
    given = {
        "load_kn": curve.load_kn if len(curve.load_kn) else None,
        "moment_knm": curve.moment_knm,
        "days": curve.days,
    }
    arrays = {name: values for name, values in given.items() if values is not None}
    first = next(iter(arrays.values()))
    kept = thin(first, curve.deflection_mm, most or len(first))
    return {name: values[kept] for name, values in (arrays | {"deflection_mm": curve.deflection_mm}).items()}


def _gauge(gauge: GaugeCurve, most: int | None) -> dict[str, object]:
    about = {"position": gauge.column["position"], "name": gauge.column["name"], "units_known": gauge.units_known}
    return about | _arrays(gauge.curve, most)


@route("POST", "/uploads/preview", Preview, parts={"file": None, "options": PreviewOptions}, needs_key=True)
def preview_file(call: Call) -> Reply:
    """Read a file of readings and say how, without storing anything.

    Where the file reads more than one way, the 422 names the option that settles it and lists the `columns`,
    or the `sheets` or `curves` to choose from.
    """
    options = multipart.json_part("options", _OPTIONS, required=False)
    asked, most = previews.PreviewOptions.of(options), options.get("max_points")

    def each_gauge(columns: list[ColumnFound]) -> dict[str, object]:
        if not options.get("each_gauge"):
            return {}
        found = read_each_gauge(data, asked, columns, asked.span_mm) if columns else []
        return {"gauges": [_gauge(one, most) for one in found]}

    try:
        data = multipart.file_part()[1]
        curve = intake.read_alone(data, asked)
    except Invalid as error:
        if options.get("errors_in_answer"):
            refusal = error.about("file").extra
            return as_json(refusal | each_gauge(refusal.get("columns", [])) | {"options": options})
        raise error.about("file") from None
    arrays = _arrays(curve, most) | each_gauge(curve.columns)
    checks = check_curve(Readings(curve.load_kn, curve.deflection_mm, curve.gauges)) if len(curve.load_kn) else []
    found = {"columns": curve.columns, "reading": curve.reading, "checks": [check.described() for check in checks]}
    told = {name: value for name, value in {"curves": curve.curves, "source": curve.source}.items() if value}
    return as_json(found | told | {"warnings": curve.warnings, "options": options} | arrays)


@route("POST", "/uploads/bibtex", shape_of(Paper), body=PastedBibtex, example=examples.BIBTEX, needs_key=True)
def read_pasted_bibtex(call: Call) -> Reply:
    """Read one BibTeX entry as the fields of a series, without storing anything."""
    return as_json(read_bibtex(json_body(PastedBibtex())["bibtex"]))
