import re
from xml.etree import ElementTree

from playwright.sync_api import expect

from tests.support.beams import series, specimen
from tests.support.pages import refused_only
from tests.support.synthetic import post_beams

PAGES = {
    "/": "[data-figure=ratio-against-rho] svg",
    "/specimens": "#list table",
    "/specimens/2": "[data-figure=stiffness] svg",
    "/specimens/3": "[data-figure=curve] svg",
    "/models": "#gebre math",
    "/calculator": "[data-figure=neutral-axis] svg",
    "/upload": "#layers input",
}


def test_every_page_fits_a_phone_and_labels_its_controls(page):
    page.set_viewport_size({"width": 360, "height": 740})
    for path, drawn in PAGES.items():
        assert "default-src 'self'" in page.goto(path).headers["content-security-policy"]
        expect(page.locator(drawn).first).to_be_visible()
        assert page.evaluate("() => document.documentElement.scrollWidth") <= 360, path
        assert page.locator("input, select").count() == page.locator("label input, label select").count()
    page.goto("/api/v1/docs")
    expect(page.get_by_text("Rank the models by how near")).to_be_visible()


def test_the_seed_data_is_too_little_to_rank_and_published_results_stand_apart(page):
    page.goto("/?inputs=published&levels=1&support=fixed")
    expect(page.locator("#verdict")).to_contain_text("too little data")
    expect(page.locator("#ranking tr", has_text="olanitori")).to_contain_text("1.03")
    page.goto("/?inputs=published&levels=1")
    expect(page.locator("#verdict")).to_contain_text("deflectdb fetch bmcs")
    expect(page.locator("#ranking")).to_contain_text("Olanitori was fitted to Olanitori 2019")
    expect(page.locator("[name=inputs]")).to_have_value("published")
    expect(page.locator("#skipped")).to_contain_text("no readings")
    expect(page.locator("#published")).to_contain_text("mean 1.052, sd 0.215")
    assert "inputs=published" in page.locator("#ranking").get_by_role("link", name="CSV").get_attribute("href")
    page.get_by_role("link", name="Rank on beams whose support is simple").click()
    expect(page.locator("#ranking tr", has_text="Gebre").locator("td").first).to_have_text(re.compile(r"^\d+$"))
    assert "inputs=published" in page.url


def test_a_beam_that_sways_the_ranking_is_left_out_and_put_back(page, lab):
    post_beams(lab, 3, 4, noise=0.02)
    post_beams(lab, 1, 1, seed=1, m=2)
    page.goto("/?lab=Lab+A&model=branson&model=olanitori")
    verdict, leader = page.locator("#verdict"), page.locator("#ranking tbody tr").first
    expect(verdict).to_contain_text("On 13 beams from 4 series, Branson is the best")
    expect(leader).to_contain_text(">99%")
    page.get_by_role("radio", name="series").check()
    expect(leader).to_contain_text(f"{lab.ranking(lab='Lab A', weight='series')['branson']['rmsle']:.3f}")
    row = page.locator("#influential tr", has_text="Synthetic 1-0")
    expect(row).to_contain_text("unchecked")
    row.get_by_role("link", name="Leave out the beam").click()
    expect(verdict).to_contain_text("On 12 beams from 3 series")
    expect(page.get_by_role("radio", name="series")).to_be_checked()
    page.get_by_role("link", name="Put back the beam B0").click()
    expect(verdict).to_contain_text("On 13 beams")
    page.locator("[name=vetting]").select_option("checked")
    page.get_by_role("button", name="Apply").click()
    expect(verdict).to_contain_text("nothing to rank")


def test_by_keyboard_a_filter_goes_into_the_url_and_a_point_leads_to_its_specimen(page, lab):
    post_beams(lab, 2, 3, noise=0.05)
    page.goto("/")
    expect(page.locator("#verdict")).to_contain_text("11 beams from 7 series")
    page.locator("#filters summary").press("Enter")
    page.get_by_label("Lab", exact=True).fill("Lab A")
    page.keyboard.press("Enter")
    expect(page.locator("#verdict")).to_contain_text("6 beams from 2 series")
    assert page.url.endswith("/?lab=Lab+A")
    plot = page.locator("[data-figure=iexp-against-ie]")
    expect(plot.locator("a")).to_have_count(60)
    expect(plot.locator("[tabindex='0']")).to_have_count(1)
    plot.get_by_role("application").press("ArrowDown")
    page.keyboard.press("ArrowRight")
    expect(plot.locator(".readout")).to_contain_text("Synthetic 0-1")
    beam = plot.locator(".readout").inner_text().split()[0]
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_have_text(beam)
    expect(page.locator("[data-window]")).to_be_visible()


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


def test_trying_ones_own_formula(page, public):
    page.goto("/models")
    page.get_by_label("Formula").fill("r**3 * Ig + (1 - r**3) * Icr")
    page.get_by_label("Parameters").fill("")
    page.get_by_role("button", name="Fit and score").click()
    branson = public.ranking()["branson"]
    expect(page.locator("#result")).to_contain_text(f"{branson['mean']:.2f} ± {branson['sd']:.2f}")
    page.get_by_label("Formula").fill("r$3 * Ig")
    page.keyboard.press("Enter")
    expect(page.locator("#own .error")).to_contain_text("At character 2")
    refused_only(page)
