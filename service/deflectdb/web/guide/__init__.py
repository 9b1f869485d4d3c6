"""The manual: the Markdown under docs/, served at /guide/ with its reference tables filled in."""

from flask import Blueprint, Response, abort, render_template, request, send_from_directory

from . import pages

blueprint = Blueprint("guide", __name__, url_prefix="/guide")


@blueprint.get("/", defaults={"name": pages.INDEX})
@blueprint.get("/<path:name>")
def page(name: str) -> str:
    if name not in pages.names():
        abort(404)
    shown = pages.render(name, request.script_root)
    return render_template("guide.html", page=None, name=name, shown=shown, contents=pages.contents())


@blueprint.get("/images/<name>")
def image(name: str) -> Response:
    return send_from_directory(pages.FOLDER / "images", name)
