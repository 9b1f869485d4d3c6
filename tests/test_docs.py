"""The examples in the docs, run as they stand."""

import html
import os
import re
import subprocess
import sys
from functools import cache
from pathlib import Path
from urllib.parse import urldefrag, urljoin

import pytest

from deflectdb.api.routing import ROUTES
from deflectdb.mechanics.models import MODELS
from deflectdb.web.guide import pages
from tests.support.client import Client
from tests.support.everything import fill, told
from tests.support.server import in_a_thread
from tests.support.shared import ROOT

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the examples are for a POSIX shell")


def blocks(paths, language="sh"):
    """Of one page, or of several with spaces between them, which then share a server."""
    text = "".join((ROOT / path).read_text() for path in paths.split())
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


def execute(command, folder, **env):
    env = os.environ | env | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    done = subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-2000:]
    return done.stdout


def shell(script):
    return ["bash", "-euo", "pipefail", "-c", script]


@pytest.mark.parametrize(
    ("page", "printed"),
    [
        ("README.md docs/start/here.md docs/explanation/ranges.md", ["olanitori,", "mine", "Steel bars, at first"]),
        ("docs/guides/labs.md", ["422: set", '"deflection_mm":[0.0,0.5,2.1,5.6', '"action":"changed"']),
        ("docs/guides/library.md", ["loads: [ 0. 20. 40.]", "left out: 0.", "['Planned beams']"]),
        (
            "docs/guides/tables.md",
            ['"heading":"Ps (kN)","how":"column_map"', '"name":"Invented 2021"', "and 2 records"],
        ),
        ("docs/guides/checks.md", ["The gauge was not zeroed: shift every deflection by -2 mm"]),
        ("docs/guides/research.md", ["@misc{deflectdb-series", "cross_validated 0.", "best_catalogue 0."]),
        ("docs/reference/bundles.md", ["Exported 8 series", "Imported 8 series"]),
        ("docs/guides/design.md", ['"total_mm":17.67', "Fails ec2", "28.88", "The least height is 200 mm"]),
    ],
)
@pytest.mark.sqlite_only
@pytest.mark.slow
def test_examples(page, printed, seeded, database_url, new_key, tmp_path):
    with in_a_thread(seeded.app) as server:
        env = {"API": server.api, "KEY": new_key("Lab A"), "DEFLECTDB_DATABASE_URL": database_url}
        script = re.sub(r"^(API|KEY)=.*", "", "".join(blocks(page)), flags=re.MULTILINE)
        commands = [shell(script), *([sys.executable, "-c", block] for block in blocks(page, "python"))]
        output = "".join(execute(command, tmp_path, **env) for command in commands)
    assert [text for text in printed if text not in output] == []


def test_backup_and_restore(backend, database, database_url, databases, lab, other, start_app, tmp_path):
    fill(lab, other)
    for_sqlite, for_postgres = blocks("docs/guides/operations.md")
    if backend == "sqlite":
        restored = f"sqlite:///{tmp_path}/backup.sqlite3"
        execute(shell(for_sqlite), tmp_path, FILE=database.url.database)
    else:
        restored = databases.new(backend)
        execute(shell(for_postgres), tmp_path, DEFLECTDB_DATABASE_URL=database_url, NEW_DATABASE_URL=restored)
    copy = Client(start_app(restored), other.key)
    assert told(copy) == told(other)
    assert copy.post("/series", {"name": "New"})["id"] == other.post("/series", {"name": "New"})["id"]


def test_the_links_of_the_readme_and_the_changelog_lead_somewhere():
    for page in ("README.md", "CHANGELOG.md"):
        for link in re.findall(r"\]\((?!http)([^)]+)\)", (ROOT / page).read_text()):
            path, _, anchor = link.partition("#")
            assert (ROOT / path).exists(), (page, link)
            if anchor and path.startswith("docs/"):
                assert f'id="{anchor}"' in pages.render(path.removeprefix("docs/").removesuffix(".md")).html, link


@pytest.mark.sqlite_only
def test_every_link_in_the_manual_and_to_it_resolves_with_its_anchor(app):
    fetch = cache(lambda path: app.test_client().get(path, buffered=True))
    manual = ["/guide/", *(f"/guide/{name}" for name in pages.names() - {pages.INDEX})]
    links = {
        (path, urljoin(path, html.unescape(link)))
        for path in [*manual, "/about"]
        for link in re.findall(r'<(?:a|img) [^>]*?(?:href|src)="(?!http)([^"]+)"', fetch(path).text)
    }
    for file in (ROOT / "service").rglob("*"):
        if file.suffix in (".html", ".js", ".py") and "guide" not in file.parent.parts:
            links |= {(file.name, link) for link in re.findall(r"/guide/[\w/#-]*", file.read_text())}

    def resolves(link):
        path, anchor = urldefrag(link)
        return fetch(path).status_code == 200 and (not anchor or f'id="{anchor}"' in fetch(path).text)

    assert [(source, link) for source, link in sorted(links) if not resolves(link)] == []
    assert {link for source, link in links if source == "/guide/"} >= set(manual)
    for path in ("/guide/start/nothing", "/guide/start/here.md", "/guide/../README", "/guide/images/nothing.png"):
        assert fetch(path).status_code == 404


def test_the_reference_is_generated_from_the_program():
    @cache
    def text(name):
        return html.unescape(re.sub("<.*?>", "", pages.render(name).html))

    assert [name for name in pages.names() if "Generated when served" in text(name) and name != "development"] == []
    assert all(model.formula.replace("_", "") in text("reference/models").replace("_", "") for model in MODELS.values())
    assert all(f"{route.method} {route.path}" in text("reference/routes") for route in ROUTES)
    assert "deflectdb.predict(specimen, loading, load_kn, models=None, **options)" in text("reference/python")
    assert "vary\n(height, bars) " in text("reference/fields")
