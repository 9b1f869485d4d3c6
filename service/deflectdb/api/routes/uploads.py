"""/uploads/preview"""

from ...descriptions import FileOptions
from ...descriptions.corrections import Readings
from ...errors import Invalid
from ...readers.curve import read_curve
from ...schemas.files import PreviewOptions
from ...schemas.previews import Preview
from ...scoring.checks import check_curve
from ...scoring.envelope import thin
from .. import multipart
from ..context import Call
from ..replies import Reply, as_json
from ..routing import route

_OPTIONS = PreviewOptions()


@route("POST", "/uploads/preview", Preview, parts={"file": None, "options": PreviewOptions}, needs_key=True)
def preview_file(call: Call) -> Reply:
    """Read a file of readings and say how, without storing anything.

    Where the file reads more than one way, the 422 names the option that settles it and lists the `columns`.
    """
    options = multipart.json_part("options", _OPTIONS, required=False)
    try:
        curve = read_curve(multipart.file_part()[1], FileOptions.of(options), options.get("span_mm"))
    except Invalid as error:
        if options.get("errors_in_answer"):
            return as_json(error.about("file").extra | {"options": options})
        raise error.about("file") from None
    kept = thin(curve.load_kn, curve.deflection_mm, options.get("max_points") or len(curve.load_kn))
    arrays = {"load_kn": curve.load_kn[kept], "deflection_mm": curve.deflection_mm[kept]}
    checks = check_curve(Readings(curve.load_kn, curve.deflection_mm, curve.gauges))
    found = {"columns": curve.columns, "reading": curve.reading, "checks": [check.described() for check in checks]}
    return as_json(found | {"warnings": curve.warnings, "options": options} | arrays)
