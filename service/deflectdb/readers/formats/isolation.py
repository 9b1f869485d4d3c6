"""Binary formats and archives are parsed in a child process, which a hostile or broken file may take down."""

import contextlib
import os
import subprocess
import sys
import threading
from collections.abc import Callable
from pathlib import Path

import orjson

from ... import limits
from ...errors import Invalid

_MEMORY = 2 * 1024**3
_REFUSED = 65  # the child's exit status when its answer is a refusal. A crash gives another
_AT_ONCE = threading.Semaphore(2)
# The child finds this very package, however the parent came by it.
_START = """import importlib, sys
if sys.argv[1] not in sys.path: sys.path.insert(0, sys.argv[1])
importlib.import_module(sys.argv[2]).main()"""


class Refused(Exception):
    """Raised in the child, with a message for the file's sender."""


def run(module: str, data: bytes, arguments: list[str | int | None], what: str) -> bytes | None:
    """What the `main` of this module of `formats` answers, or None if it fails. `what` names the file to its sender."""
    home, main = str(Path(__file__).parents[3]), f"{__package__}.{module}"
    command = [sys.executable, "-P", "-c", _START, home, main, orjson.dumps(arguments).decode()]
    env = os.environ | {"OPENBLAS_NUM_THREADS": "1"}  # each thread's buffers count against the limit of memory
    try:
        with _AT_ONCE:
            done = subprocess.run(command, input=data, capture_output=True, timeout=limits.WORKBOOK_SECONDS, env=env)
    except subprocess.TimeoutExpired:
        raise Invalid.at("", f"The {what} took over {limits.WORKBOOK_SECONDS} s to open. Save it as CSV.") from None
    if done.returncode == _REFUSED:
        raise Invalid.at("", done.stdout.decode())
    return None if done.returncode else done.stdout


def serve(read: Callable[..., bytes]) -> None:
    """The child's side: `read` is given the file and the arguments."""
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(ValueError, OSError):  # macOS does not take it
            resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
    try:
        with contextlib.redirect_stdout(sys.stderr):  # some parsers print their complaints
            answer = read(sys.stdin.buffer.read(), *orjson.loads(sys.argv[-1]))
    except Refused as refusal:
        sys.stdout.buffer.write(str(refusal).encode())
        sys.exit(_REFUSED)
    sys.stdout.buffer.write(answer)
