"""The installed package and the container files. Installing needs the package registry, so it runs in CI."""

import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import venv

import pytest
import requests
import yaml

from tests.support.server import Server
from tests.support.shared import ROOT

DOCKERFILE = (ROOT / "Dockerfile").read_text()
installs = pytest.mark.skipif(not os.environ.get("CI"), reason="installs packages; set CI=true to run it")


def image_command(instruction):
    return json.loads(re.search(instruction + r" (\[.*\])", DOCKERFILE)[1])


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """What the Dockerfile copies, and no more."""
    folder = tmp_path_factory.mktemp("source")
    for line in re.findall(r"^COPY (.*) \S+$", DOCKERFILE, re.MULTILINE):
        for name in line.split():
            (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, folder / name)
    return folder


@installs
@pytest.mark.slow
def test_installed_from_a_wheel_and_from_git_it_migrates_seeds_and_answers(source, tmp_path, databases):
    def run(*command):
        subprocess.run(list(map(str, command)), cwd=source, check=True, capture_output=True)

    # The dependencies are borrowed from this environment, whose editable copy of the package stays out of sight.
    venv.create(tmp_path / "env")
    [packages] = (tmp_path / "env").glob("lib/*/site-packages")
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    scripts = tmp_path / "env" / "bin"
    pip = (scripts / "python", "-m", "pip", "--quiet")
    run(sys.executable, "-m", "build", "--outdir", tmp_path / "dist")  # the wheel is built from the source archive
    run("git", "init")
    run("git", "add", ".")
    run("git", "-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "-m", "Source")
    for target in (next((tmp_path / "dist").glob("*.whl")), f"git+{source.as_uri()}"):
        run(*pip, "install", "--no-compile", "--no-deps", "--ignore-installed", target)
        assert (packages / "deflectdb" / "_data").is_dir()
        with Server(databases.new("sqlite"), command=[scripts / "deflectdb"], cwd=tmp_path) as server:
            rows = requests.get(f"{server.api}/accuracy?shape=L&inputs=published&levels=1&model=branson").json()[
                "items"
            ]
            assert rows[0]["mean"] == pytest.approx(0.2467, abs=5e-5)
            assert requests.get(f"{server.api}/docs/start.js").ok
            assert all(requests.get(f"{server.url}/guide/{path}").ok for path in ("start/here", "images/sections.png"))
        listed = subprocess.check_output([scripts / "deflectdb", "fetch"], cwd=tmp_path, text=True)
        assert "bmcs: 40 beams" in listed and "espion: 211 beams" in listed
        shutil.rmtree(packages / "deflectdb")


@pytest.mark.slow
@pytest.mark.postgresql_if_there
def test_the_images_own_commands_serve_and_report_health(databases, backend):
    name, command, *arguments = image_command("\nCMD")
    assert (name, command, arguments[:4]) == ("deflectdb", "serve", ["--host", "0.0.0.0", "--port", "8000"])
    with Server(databases.new(backend), *arguments[4:]) as server:
        check = [sys.executable, *(part.replace("8000", str(server.port)) for part in image_command(" CMD")[1:])]
        assert subprocess.run(check).returncode == 0
    assert subprocess.run(check, capture_output=True).returncode != 0


def test_the_containers_have_no_root_no_default_password_and_a_volume():
    assert re.findall(r"^USER (.*)", DOCKERFILE, re.MULTILINE) == ["deflectdb"]
    text = (ROOT / "docker-compose.yml").read_text()
    compose = yaml.safe_load(text)
    assert set(re.findall(r"\$\{POSTGRES_PASSWORD(..)", text)) == {":?"}
    assert compose["services"]["db"]["volumes"][0].split(":")[0] in compose["volumes"]
    assert compose["services"]["service"]["depends_on"]["db"]["condition"] == "service_healthy"


def test_the_lock_pins_versions_and_names_no_host():
    lines = (ROOT / "requirements.lock").read_text().splitlines()
    assert lines and all(re.match(r"[\w.-]+==\S+( ;.*)?$", line) and "://" not in line for line in lines)
