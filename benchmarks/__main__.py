import argparse
import os
import platform
import sys
import tempfile
from functools import partial

import numpy as np

from tests.support.databases import BACKENDS, Databases

from . import abuse, commands, crowds, members, sections, service, tables

PARTS = (
    "sections",
    "members",
    "scale",
    "upload",
    "long",
    "hidden",
    "abuse",
    "help",
    "checks",
    "import",
    "table",
    "wait",
    "throughput",
)


def main() -> int:
    parser = argparse.ArgumentParser(
        "make bench ARGS=", description="Prints the table of docs/reference/performance.md."
    )
    parser.add_argument("--only", action="append", choices=PARTS)
    parser.add_argument("--specimens", type=int, default=100_000, help="of the largest database; 10,000 or more")
    parser.add_argument("--backend", choices=BACKENDS, default="sqlite", help="see DEFLECTDB_TEST_POSTGRES_URL")
    arguments = parser.parse_args()
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}, NumPy {np.__version__}\n")
    print("| work | times | measured | target | |\n|---|---|---|---|---|")
    missed = 0
    with tempfile.TemporaryDirectory() as folder, Databases(folder) as databases:
        new_database = partial(databases.new, arguments.backend)
        parts = {
            "sections": sections.measure(),
            "members": members.measure(new_database),
            "scale": service.at_scale(new_database, arguments.specimens),
            "upload": service.uploading(new_database),
            "long": service.long_records(new_database),
            "hidden": service.hidden_materials(new_database),
            "abuse": abuse.measure(new_database),
            "help": commands.starting(),
            "checks": commands.checking(),
            "import": commands.importing(new_database),
            "table": tables.against_bundle(new_database),
            "wait": tables.waiting(new_database),
            "throughput": crowds.throughput(new_database),
        }
        for name in arguments.only or parts:
            for result in parts[name]:
                print(result, flush=True)
                missed += not result.met
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
