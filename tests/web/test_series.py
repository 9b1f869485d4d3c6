import zipfile

import pytest
from playwright.sync_api import expect

from tests.support.beams import POINT, record, series, specimen
from tests.support.pages import refused_only
from tests.web.hands import check_usable
from tests.web.session import sign_in


@pytest.mark.slow
def test_a_draft_series_with_a_curve_a_lone_reading_and_a_sustained_test(page, lab):
    held = {"history": "sustained", "sustained": {"load_kn": 40, "age_at_loading_days": 28}, "days": [0, 1, 10, 100]}
    creep = {"name": "creep", "loading": POINT, "deflection_mm": [2, 2.4, 3, 4], **held}
    lone = record(load_kn=[60], deflection_mm=[3])
    text = "<img src=x>"
    beams = [specimen(text), specimen("Lone", records=[lone]), specimen("Held", records=[creep])]
    made = lab.post("/series", series("Spring", status="draft", citation=text, specimens=beams))
    page.goto(f"/series/{made['id']}")
    expect(page.locator("#failure")).to_contain_text("If it is a draft of your lab's, it shows once you sign in.")

    sign_in(page, lab, "/lab")
    check_usable(page)
    page.get_by_role("link", name="Spring").click()
    expect(page.locator("#source .tag.draft")).to_be_visible()
    expect(page.locator("[data-figure=curves] svg")).to_contain_text(f"{text}Lone")
    expect(page.locator("[data-figure=creep] svg")).to_contain_text("Held")
    assert page.locator("img").count() == 0
    check_usable(page)
    with page.expect_download() as saved:
        page.get_by_role("link", name="Everything, as a zip").click()
    assert any(name.endswith("series.json") for name in zipfile.ZipFile(saved.value.path()).namelist())

    page.get_by_role("link", name="Lone", exact=True).click()
    curve = page.locator("[data-figure=curve] svg")
    expect(curve).to_contain_text("Branson")
    assert [len(line.get_attribute("points").split()) for line in curve.locator("polyline").all()] == [120] * 3
    curve.press("Home")
    expect(page.locator("[data-figure=curve]")).to_contain_text("Deflection, mm: 3; Total load, kN: 60")
    page.get_by_text("Models to draw").click()
    check_usable(page)

    page.goto(f"/specimens/{made['specimens'][2]['id']}")
    expect(page.locator("[data-figure=creep] svg")).to_contain_text("Days since loading")
    expect(page.locator("[data-figure=creep] svg")).to_contain_text("Eurocode 2")
    expect(page.locator("#trace")).to_contain_text("40 kN held from the age of 28 days")
    refused_only(page)


@pytest.mark.slow
def test_the_public_reads_a_series_and_can_change_nothing(reading_page):
    reading_page.goto("/specimens?q=hb")
    reading_page.locator("#list a[href^='/series']").first.click()
    expect(reading_page.locator("#specimens tbody tr")).to_have_count(10)
    expect(reading_page.locator("#history")).to_have_text("Nothing has changed since it was published.")
    expect(reading_page.locator("#actions")).to_be_hidden()
    assert reading_page.goto("/no/such/<page>").status == 404
    expect(reading_page.locator("main")).to_contain_text("Nothing is at /no/such/<page>.")
    check_usable(reading_page)
    refused_only(reading_page)


def test_an_unknown_address_is_a_page_unless_it_is_the_apis(public):
    lost = public.http.get("/apiary")
    assert (lost.status_code, lost.mimetype) == (404, "text/html")
    assert "default-src 'self'" in lost.headers["Content-Security-Policy"]
    for path in ("/api", "/api/v1/nothing", "/api/v2/series"):
        assert public.http.get(path).mimetype == "application/problem+json"
