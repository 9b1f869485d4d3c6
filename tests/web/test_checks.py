from playwright.sync_api import expect

from tests.support.beams import spoiled
from tests.web.session import sign_in


def test_a_lab_mends_a_stored_curve_and_the_public_only_reads_of_it(page, lab):
    beam = lab.post("/series", spoiled("load-offset"))["specimens"][0]
    page.goto(f"/specimens/{beam['id']}")
    checks = page.get_by_role("list", name="Checks")
    expect(checks).to_contain_text("Not scored: The record starts at 22.5 kN")
    expect(checks.get_by_role("button")).to_have_count(0)
    sign_in(page, lab, f"/specimens/{beam['id']}")
    page.get_by_role("button", name="The load cell was not tared").click()
    expect(page.locator("#curves")).to_contain_text("as recorded")
    expect(checks).to_have_count(0)
    assert lab.get(f"/records/{beam['records'][0]['id']}")["corrections"] == {"add_load_kn": -22.5}
    page.get_by_role("button", name="Remove the corrections").click()
    expect(checks).to_be_visible()
