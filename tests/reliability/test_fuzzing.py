import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.everything import fill
from tests.support.server import Server

CHECKS = "not_a_server_error,status_code_conformance,content_type_conformance,response_schema_conformance"


@pytest.mark.postgresql_if_there
@pytest.mark.skipif(not os.environ.get("CI"), reason="takes a minute; set CI=true to run it")
def test_schemathesis_finds_no_500_and_no_response_outside_the_description(database_url, lab, other, tmp_path):
    fill(lab, other)
    with Server(database_url, env={"DEFLECTDB_COMPUTE_SECONDS": "0"}) as server:
        command = [
            Path(sys.executable).with_name("schemathesis"),
            "run",
            f"{server.api}/openapi.json",
            "--checks",
            CHECKS,
        ]
        command += ["--header", f"Authorization: Bearer {lab.key}", "--seed", "1", "--max-examples", "6"]
        command += ["--phases", "examples,fuzzing", "--suppress-health-check", "all", "--generation-database", "none"]
        command += ["--exclude-path-regex", r"\.csv$"]  # the same views as with `format=csv`
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=400)
        assert done.returncode == 0, done.stdout[-8000:]
        assert '"status": 201' in server.output and "Traceback" not in server.output
