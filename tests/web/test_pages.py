from xml.etree import ElementTree

from playwright.sync_api import expect

from tests.support.accessibility import serious_violations
from tests.support.beams import series, specimen

PAGES = {
    "/": "[data-figure=ratio-against-rho] svg",
    "/specimens": "#list table",
    "/specimens/2": "[data-figure=stiffness] svg",
    "/specimens/3": "[data-figure=curve] svg",
    "/models": "#gebre math",
    "/calculator": "#sheet table:visible",
    "/upload": "#files input",
    "/upload/table": "#sheet input",
    "/about": "footer a",
    "/guide/start/here": "article img",
    "/guide/reference/models": "article table",
}


def test_every_page_fits_a_phone_and_labels_its_controls(reading_page):
    page = reading_page
    page.set_viewport_size({"width": 360, "height": 740})
    for path, drawn in PAGES.items():
        assert "default-src 'self'" in page.goto(path).headers["content-security-policy"]
        expect(page.locator(drawn).first).to_be_visible()
        assert page.evaluate("() => document.documentElement.scrollWidth") <= 360, path
        unlabelled = page.locator(":is(input, select):not([type=hidden], label *, [aria-label], [aria-labelledby])")
        assert unlabelled.count() == 0, path
    page.get_by_role("link", name="Start here").last.click()
    page.wait_for_url("**/start/here")
    assert page.locator("article img").evaluate("picture => picture.naturalWidth") > 0
    assert serious_violations(page) == []
    page.goto("/api/v1/docs")
    expect(page.get_by_text("Rank the models by how near").first).to_be_visible()


def test_a_labs_text_stays_text_in_pages_plots_and_saved_plots(page, lab):
    text = "<img src=x><b>a_b</b>"
    beam = specimen(text, notes=text, inferred={text: text})
    stored = lab.post("/series", series(text, citation=text, doi="javascript:x", specimens=[beam]))
    for path in (f"/specimens/{stored['specimens'][0]['id']}", "/specimens?q=img", "/?group_by=series"):
        page.goto(path)
        expect(page.locator("main").get_by_text(text).locator("visible=true").first).to_be_visible()
        assert page.locator("img, b, a[href^=javascript]").count() == 0
    expect(page.locator("[data-figure=iexp-against-ie] svg")).to_be_visible()
    with page.expect_download() as saved:
        page.locator("[data-figure=iexp-against-ie] button").first.click()
    assert text in [
        node.text for node in ElementTree.parse(saved.value.path()).iter("{http://www.w3.org/2000/svg}text")
    ]
