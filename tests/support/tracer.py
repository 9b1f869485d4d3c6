"""The site's tracer, run under Node, which costs far less than a browser."""

import base64
import io
import json
import os
import shutil
import subprocess
from dataclasses import dataclass

import numpy as np
import pytest
from PIL import Image

from tests.support.shared import ROOT

needs_node = pytest.mark.skipif(not shutil.which("node") and not os.environ.get("CI"), reason="needs Node 20")


@dataclass
class Trace:
    line: np.ndarray  # a deflection and a load for each point
    guessed: np.ndarray  # for each point, whether the stretch that leads to it is marked


def traces(picture, origin, right, top, full_scale, curves):
    """`right` and `top` are the pixels at which the axes reach `full_scale`. Each curve is a list of clicked pixels."""
    image = Image.open(io.BytesIO(picture)).convert("RGBA")

    def point(pixel):
        return {"x": float(pixel[0]), "y": float(pixel[1])}

    job = {
        "width": image.width,
        "height": image.height,
        "rgba": base64.b64encode(image.tobytes()).decode(),
        "deflection": {"from": point(origin), "to": point(right), "first": 0, "second": full_scale[0]},
        "load": {"from": point(origin), "to": point(top), "first": 0, "second": full_scale[1]},
        "curves": [list(map(point, clicks)) for clicks in curves],
    }
    command = ["node", "--experimental-detect-module", ROOT / "tests/web/trace.mjs"]
    done = subprocess.run(command, input=json.dumps(job), capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return [
        Trace(
            np.array([(one["deflection_mm"], one["load_kn"]) for one in points]),
            np.array([bool(one.get("guessed")) for one in points]),
        )
        for points in json.loads(done.stdout)
    ]
