"""The site. Its pages are empty forms, which take all that they show from the public API, as a dashboard would."""

from flask import Blueprint, Response, render_template

from .. import __version__
from ..descriptions.files import SEPARATORS
from ..descriptions.filters import CATEGORIES
from ..mechanics.formula import FUNCTIONS, VARIABLES
from ..scoring.ranking.grouping import GROUPS
from . import datasets, guide
from .forms import controls

blueprint = Blueprint("web", __name__, static_folder="static", static_url_path="/static", template_folder="templates")
blueprint.add_app_template_global(controls)
blueprint.app_context_processor(lambda: {"version": __version__})
blueprint.register_blueprint(guide.blueprint)

_POLICY = (
    "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'; "
    "img-src 'self' blob:"  # a figure becomes a PNG by way of a blob
)
_PAGES = {
    "ranking": "/",
    "specimens": "/specimens",
    "specimen": "/specimens/<int:id>",
    "series": "/series/<int:id>",
    "lab": "/lab",
    "upload": "/upload",
    "table": "/upload/table",
    "models": "/models",
    "calculator": "/calculator",
}
_EDITED = {"series": "/series", "specimen": "/specimens", "record": "/records"}


def _page(name: str, id: int | None = None, kind: str | None = None) -> str:
    choices = {
        **CATEGORIES,
        "group_by": GROUPS,
        "separator": list(SEPARATORS),
        "variables": VARIABLES,
        "functions": FUNCTIONS,
    }
    dataset = datasets.of_series(id) if name == "series" and id else None
    return render_template(f"{name}.html", page=name, choices=choices, id=id, kind=kind, dataset=dataset)


@blueprint.get("/about")
def about() -> str:
    return render_template("about.html", page=None)


@blueprint.get("/snapshots/<name>")
def snapshot(name: str) -> Response | str:
    dataset = datasets.of_snapshot(name)
    return render_template("snapshot.html", page="snapshot", name=name, dataset=dataset) if dataset else not_found()


for _name, _rule in _PAGES.items():
    blueprint.add_url_rule(_rule, _name, _page, defaults={"name": _name})
for _kind, _rule in _EDITED.items():
    blueprint.add_url_rule(f"{_rule}/new", f"new_{_kind}", _page, defaults={"name": "edit", "kind": _kind})
    blueprint.add_url_rule(f"{_rule}/<int:id>/edit", f"edit_{_kind}", _page, defaults={"name": "edit", "kind": _kind})


def not_found() -> Response:
    return _restrict(Response(render_template("not-found.html", page=None), 404))


@blueprint.after_request
def _restrict(response: Response) -> Response:
    response.headers["Content-Security-Policy"] = _POLICY
    response.headers["Referrer-Policy"] = "same-origin"
    if response.mimetype in ("text/plain", "application/javascript"):  # as the Windows registry may call a script
        response.mimetype = "text/javascript"
    return response
