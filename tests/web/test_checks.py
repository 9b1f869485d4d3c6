import pytest
from playwright.sync_api import expect

from tests.support.beams import spoiled
from tests.web.hands import check_usable
from tests.web.session import sign_in


def test_a_lab_corrects_a_stored_curve_or_reads_another_gauge_and_the_public_sees_that(page, lab):
    whole = spoiled("sound")
    [test] = whole["specimens"][0].pop("records")
    loads, front = test["load_kn"], test["deflection_mm"]
    stuck = [min(sag, front[len(front) // 4]) for sag in front]
    rows = zip(loads, front, stuck, [1.1 * sag for sag in front], strict=True)
    text = "Load (kN),Front (mm),Back (mm),Spare (mm)\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)
    beam = lab.post("/series", whole)["specimens"][0]
    record = {"specimen_id": beam["id"], "name": "test", "loading": test["loading"]}
    made = lab.upload("/records", text.encode(), record=record | {"file": {"deflection_columns": [2, 3]}})
    page.goto(f"/specimens/{beam['id']}")
    checks, history = page.get_by_role("list", name="Checks"), page.locator("#history")
    expect(checks).to_contain_text("Not scored: ")
    expect(checks.get_by_role("button")).to_have_count(0)
    expect(history).to_have_text("Nothing has changed since it was published.")

    sign_in(page, lab, f"/specimens/{beam['id']}")
    expect(page.locator("#gauges svg polyline")).to_have_count(2)
    page.get_by_role("button", name="Leave out Back").click()
    expect(page.locator("#curves")).to_contain_text("as recorded")
    expect(checks).to_have_count(0)
    expect(history).to_contain_text("corrections: none → the gauge “Back” is left out")
    assert lab.get(f"/records/{made['id']}")["corrections"] == {"ignore_gauges": [3]}
    page.get_by_role("button", name="Remove the corrections").click()
    expect(checks).to_be_visible()

    page.get_by_role("link", name="Edit the record").click()
    page.get_by_text("Read its file with other gauges").click()
    expect(page.locator("#gauges svg polyline")).to_have_count(3)
    gauges = page.get_by_role("group", name="Gauges at mid-span")
    gauges.get_by_label("Back").uncheck()
    gauges.get_by_label("Spare").check()
    expect(page.locator("#gauges")).to_contain_text("Spare (used)")
    check_usable(page)
    page.get_by_role("button", name="Save", exact=True).click()
    expect(history).to_contain_text("deflection columns: 2, 3 → Front, Spare")
    assert lab.get(f"/records/{made['id']}")["deflection_mm"] == pytest.approx([1.05 * sag for sag in front])
