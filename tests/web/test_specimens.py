import re

import numpy as np
from playwright.sync_api import expect

from tests.support.beams import POINT, series, specimen


def test_searching_and_an_inferred_value(page):
    page.goto("/specimens")
    page.get_by_label("Search").fill("hb")
    expect(page.locator("#count")).to_have_text("5 specimens.")
    page.get_by_role("link", name="HB1").click()
    expect(page.locator("#description tr", has_text="section, width")).to_contain_text("105 mminferred")


def test_a_long_record_is_thinned_before_it_reaches_the_page(page, lab):
    lab.post("/series", series(specimens=[specimen(records=[])]))
    [beam] = lab.get("/specimens", lab="Lab A")["items"]
    rows = "".join(f"{load:.5f},{load / 18:.6f}\n" for load in np.linspace(0, 120, 1_000_000))
    lab.upload(
        "/records",
        f"Load (kN),Deflection (mm)\n{rows}".encode(),
        record={"specimen_id": beam["id"], "name": "a", "loading": POINT},
    )
    with page.expect_response(re.compile("predictions")) as answer:
        page.goto(f"/specimens/{beam['id']}")
    assert len(answer.value.json()["load_kn"]) <= 1500
    expect(page.locator("#trace")).to_contain_text("1,000,000 readings")
