from playwright.sync_api import expect

from tests.support.beams import spoiled
from tests.web.test_upload import enter, give_key


def test_a_lab_mends_a_stored_curve_and_the_public_only_reads_of_it(page, lab):
    beam = lab.post("/series", spoiled("load-offset"))["specimens"][0]
    page.goto(f"/specimens/{beam['id']}")
    checks = page.get_by_role("list", name="Checks")
    expect(checks).to_contain_text("Not scored: The record starts at 22.5 kN")
    expect(checks.get_by_role("button")).to_have_count(0)
    give_key(page, lab.key)
    expect(page.locator("#lab")).to_contain_text("Lab A")
    page.goto(f"/specimens/{beam['id']}")
    page.get_by_role("button", name="The load cell was not tared").click()
    expect(page.locator("#curves")).to_contain_text("as recorded")
    expect(checks).to_have_count(0)
    assert lab.get(f"/records/{beam['records'][0]['id']}")["corrections"] == {"add_load_kn": -22.5}
    page.get_by_role("button", name="Remove the corrections").click()
    expect(checks).to_be_visible()


def test_a_remedy_chosen_in_the_preview_is_saved_with_the_test(page, lab):
    whole = spoiled("load-spike")
    [test] = whole["specimens"][0].pop("records")
    made = lab.post("/series", whole)
    give_key(page, lab.key)
    enter(page, series_id=made["id"], specimen_id=made["specimens"][0]["id"])
    enter(page, **{"record.loading.kind": "two_point", "record.loading.shear_span_mm": 1000})
    rows = "".join(f"{load},{sag}\n" for load, sag in zip(test["load_kn"], test["deflection_mm"], strict=True))
    file = {"name": "a.csv", "mimeType": "text/csv", "buffer": f"Load (kN),Deflection (mm)\n{rows}".encode()}
    page.get_by_label("file of readings").set_input_files(file)
    page.get_by_role("button", name="Leave out reading 20").click()
    expect(page.locator("#warnings")).to_contain_text("Corrected: 1 reading is left out")
    page.get_by_role("button", name="Save the test").click()
    expect(page.locator("#outcome")).to_contain_text("Saved")
    assert abs(lab.ranking(series_id=made["id"])["ghali"]["mean"] - 1) < 0.01
