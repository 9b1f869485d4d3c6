"""The ranking page: its filters, its choice of models, and its plots."""

import re
from math import expm1
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from tests.support.accessibility import serious_violations
from tests.support.beams import POINT, record, series, specimen
from tests.support.pages import refused_only
from tests.support.synthetic import post_beams
from tests.web.session import sign_in


def parameters(page):
    return parse_qs(urlsplit(page.url).query)


def drawn(page):
    expect(page.locator("#scatter:not([inert]) svg")).to_have_count(6)


def test_the_seed_data_is_too_little_to_rank_and_published_results_stand_apart(reading_page):
    page = reading_page
    page.goto("/?inputs=published&levels=1&support=fixed&rows=all")
    expect(page.locator("#verdict")).to_contain_text("too little data")
    expect(page.locator("#ranking tr", has_text="Olanitori")).to_contain_text("1.03")
    page.goto("/?inputs=published&levels=1&rows=all")
    expect(page.locator("#verdict")).to_contain_text("deflectdb fetch all")
    expect(page.locator("#answers article")).to_contain_text(["Too few tests to say"] * 3)
    expect(page.locator("#ranking")).to_contain_text("Olanitori was fitted to Olanitori 2019")
    expect(page.locator("[name=inputs]")).to_have_value("published")
    expect(page.locator("#skipped")).to_contain_text("no readings")
    expect(page.locator("#published")).to_contain_text("mean 1.052, sd 0.215")
    expect(page.locator("#published")).to_contain_text("Shaaban et al., high strength")
    assert not re.search("shaaban-|aci-318", page.locator("main").text_content())
    assert "inputs=published" in page.locator("#ranking").get_by_role("link", name="CSV").get_attribute("href")
    page.get_by_role("link", name="Rank on beams whose support is simple").click()
    expect(page.locator("#ranking tr", has_text="Gebre").locator("td").first).to_have_text(re.compile(r"^\d+$"))
    assert "inputs=published" in page.url


@pytest.mark.slow
def test_an_influential_beam_is_left_out_and_put_back(page, lab):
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


def test_apply_keeps_all_that_the_address_holds(reading_page):
    page = reading_page
    page.goto("/?series_id=1&series_id=2&series_id=999&model=ghali&model=branson&show=branson&specimen_id=2")
    expect(page.locator("#verdict")).to_contain_text("1 beam from 1 series")
    before = parameters(page)
    page.get_by_label("Source of the readings").select_option("table")
    page.get_by_role("button", name="Apply").click()
    assert parameters(page) == before | {"source": ["table"]}
    expect(page.locator("#filter-words")).to_contain_text("Series 999 · Source of the readings: table")
    page.get_by_role("button", name="Clear the filters").click()
    assert parameters(page).keys() == {"model", "show", "specimen_id"}
    page.go_back()
    expect(page.locator("[name=series_id]:checked")).to_have_count(3)
    page.goto("/?snapshot=none")
    expect(page.locator(".field:has([name=snapshot]) .error")).to_contain_text("no snapshot")
    refused_only(page)


def test_the_leaders_come_first_and_models_are_picked_by_family(reading_page):
    page = reading_page
    page.goto("/?question=mixed")
    models = page.request.get("/api/v1/models").json()["items"]
    rows = page.locator("#ranking tbody tr")
    ranking = page.request.get("/api/v1/accuracy").json()["items"]
    expect(rows).to_have_count(10 + sum(row["design_code"] for row in ranking[10:]))
    page.get_by_role("button", name="Show all").click()
    expect(rows).to_have_count(len(ranking))
    [ours] = [row for row in ranking if row["model"] == "deflectdb-2026"]
    expect(rows.filter(has_text="deflectdb")).to_contain_text(f"{expm1(ours['rmsle_unseen']):.0%} on unseen series")
    expect(page.get_by_role("button", name="Show only the leaders")).to_be_focused()
    page.get_by_text("Pick the models").click()
    page.get_by_role("button", name="None", exact=True).click()
    expect(page.locator("#picker")).to_contain_text("Tick at least one")
    page.locator("#picker").get_by_label("References").check()
    expect(rows).to_have_text([re.compile("Fully cracked section"), re.compile("Gross section")])
    assert parameters(page)["model"] == [one["id"] for one in models if one["reference"]]


def test_an_unconfirmed_formula_says_so_on_both_pages(reading_page):
    page = reading_page
    models = page.request.get("/api/v1/models").json()["items"]
    doubtful = next(one for one in models if not one["confirmed"])
    page.goto(f"/?model={doubtful['id']}&model=ghali")
    row = page.locator("#ranking tbody tr", has_text="unconfirmed")
    row.get_by_role("link", name=doubtful["name"]).click()
    card = page.locator("article:target")
    expect(card).to_contain_text("This formula could not be confirmed")
    expect(card).to_contain_text("grade C")
    expect(card).to_be_in_viewport()
    expect(page.locator("article .unconfirmed")).to_have_count(sum(not one["confirmed"] for one in models))
    expect(page.get_by_role("heading", name=doubtful["family"], exact=True)).to_be_visible()


@pytest.mark.slow
def test_a_labs_drafts_count_and_are_marked(page, lab):
    post_beams(lab, 3, 4, noise=0.05)
    draft = lab.post("/series", series("Ours", status="draft", specimens=[specimen()]))["id"]
    page.goto("/?lab=Lab+A")
    expect(page.locator("#verdict")).to_contain_text("12 beams")
    sign_in(page, lab, "/?lab=Lab+A&group_by=series")
    expect(page.locator("#verdict")).to_contain_text("13 beams")
    for part in ("#drafts", "#ranking", "#series-choice"):
        expect(page.locator(f"{part} .draft")).to_have_count(1)
    expect(page.locator("#ranking").get_by_role("link", name="Ours")).to_have_attribute("href", f"/series/{draft}")
    expect(page.locator("[data-figure=ratio-against-rho] text", has_text="Ours (draft)")).to_be_visible()
    page.get_by_role("link", name="Leave the drafts out").click()
    expect(page.locator("#verdict")).to_contain_text("12 beams")
    expect(page.locator("#drafts")).to_be_empty()

    page.set_viewport_size({"width": 360, "height": 740})
    for path in ("/?lab=Lab+A&group_by=series", "/?rows=all"):
        page.goto(path)
        box = page.locator("#ranking .chance" if "rows" in path else "#ranking td >> nth=2").first.bounding_box()
        assert box["x"] + box["width"] <= 360


def test_a_plot_is_one_tab_stop_and_the_page_has_few(reading_page):
    page = reading_page
    page.goto("/")
    drawn(page)
    stops = """() => [...document.querySelectorAll("main :is(a, button, input, select, summary, [tabindex])")]
        .filter((one) => one.tabIndex >= 0 && one.checkVisibility()).length"""
    assert page.evaluate(stops) < 80
    plot = page.locator("[data-figure=ratio-against-load]")
    plot.get_by_role("application").press("End")
    last = plot.locator(".readout").inner_text()
    page.keyboard.press("ArrowLeft")
    expect(plot.locator(".readout")).not_to_have_text(last)
    page.keyboard.press("Tab")
    expect(plot.get_by_role("button", name="Save as SVG")).to_be_focused()


def test_each_question_has_its_answer_and_its_tab_and_old_links_keep_the_mixed_table(page, lab):
    post_beams(lab, 3, 4, noise=0.02)  # by Branson's formula
    page.goto("/")
    tabs, rows = page.locator("#questions"), page.locator("#ranking tbody tr")
    expect(tabs.locator("[aria-current]")).to_have_text("Steel bars")
    page.get_by_text("Filters and options").click()
    page.get_by_label("Lab", exact=True).fill("Lab A")
    page.get_by_role("button", name="Apply").click()
    assert parameters(page) == {"question": ["steel"], "lab": ["Lab A"]}
    steel = lab.get("/accuracy/summary", lab="Lab A")["items"][0]
    leader = steel["rows"][0]
    error = f"{leader['typical_error_percent']:.0f}%"
    cards = page.locator("#answers article")
    expect(cards).to_contain_text(["12 beams from 3 series", "Too few tests", "Too few tests"])
    for words in (leader["name"], f"{error} typical error", steel["expected_error"].split("%. ")[1]):
        expect(cards.first).to_contain_text(words)
    expect(rows.first.locator("td").nth(2)).to_have_text(error)
    codes = [code["name"] for code in steel["codes"]]
    expect(rows.filter(has=page.get_by_text("code", exact=True)).get_by_role("link")).to_have_text(codes)
    expect(page.locator("#codes td:first-child")).to_have_text(codes)

    tabs.get_by_role("link", name="FRP bars").click()
    expect(page.locator("#verdict")).to_contain_text("nothing to rank")
    tabs.get_by_role("link", name="Mixed table").click()
    assert parameters(page) == {"lab": ["Lab A"]}
    expect(page.locator("#verdict")).to_contain_text("12 beams")
    expect(page.locator("#codes")).to_be_empty()
    page.get_by_role("button", name="Clear the filters").click()
    assert parameters(page) == {"question": ["mixed"]}
    page.go_back()
    expect(tabs.locator("[aria-current]")).to_have_text("Mixed table")


def test_the_long_term_tab_has_its_own_table_plots_and_citations(page, lab):
    held = {"history": "sustained", "sustained": {"load_kn": 10, "age_at_loading_days": 28}}
    test = {"name": "held", "loading": POINT, "days": [0, 90, 360], "deflection_mm": [0.21, 0.42, 0.5]} | held
    lab.post("/series", series("Held", specimens=[specimen(records=[test])]))
    lab.post("/snapshots", {"name": "paper"})
    page.goto("/?lab=Lab+A&snapshot=paper&model=branson&window_to=0.6&inputs=published")
    page.get_by_role("link", name="See the tests under a sustained load").click()
    asked = {"question": "long-term", "lab": "Lab A", "snapshot": "paper"}  # the rest does not apply to it
    drawn(page)
    assert parameters(page) == {name: [value] for name, value in asked.items()}
    expect(page.locator("[name=window_to], #yours").filter(visible=True)).to_have_count(0)
    rows = lab.get("/accuracy/long-term", **asked)["items"]
    expect(page.locator("#ranking td:nth-child(4)")).to_have_text([f"{row['rmsle']:.3f}" for row in rows])
    assert "/accuracy/long-term?" in page.locator("#ranking").get_by_role("link", name="CSV").get_attribute("href")
    plot = page.locator("[data-figure=ratio-against-days]")
    plot.get_by_role("application").press("End")
    expect(plot.locator(".readout")).to_contain_text("at 10 kN after 360 days")
    page.get_by_text("Cite", exact=True).click()
    expect(page.locator("#cite pre")).to_contain_text(re.compile("Held.*snapshot paper", re.S))


def test_a_record_of_one_reading_is_a_marker_inside_its_plot(page, lab):
    one = specimen(records=[record(load_kn=[60], deflection_mm=[8])])
    [beam] = lab.post("/series", series(specimens=[one]))["specimens"]
    page.goto(f"/specimens/{beam['id']}")
    plot = page.locator("[data-figure=curve]")
    plot.get_by_role("application").press("End")
    expect(plot.locator(".readout")).to_contain_text("mm: 8; Total load, kN: 60")
    frame, ring = plot.locator("rect[stroke]").bounding_box(), plot.locator("circle").bounding_box()
    marker = plot.locator("svg > path").last.bounding_box()  # the first is the legend's
    assert 0 < marker["x"] - ring["x"] < ring["width"] and 0 < marker["y"] - ring["y"] < ring["height"]
    assert frame["y"] < ring["y"] and ring["x"] + ring["width"] < frame["x"] + frame["width"]


@pytest.mark.slow
@pytest.mark.parametrize("path", ["/?formula=Icr&levels=2", "/models?formula=Icr"])
def test_axe_finds_nothing_serious(reading_page, path):
    page = reading_page
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto(path)
    expect(page.locator("tr.yours")).to_be_visible()
    if "models" not in path:
        drawn(page)
        page.evaluate("() => document.querySelectorAll('details').forEach((one) => (one.open = true))")
        expect(page.locator("#cite pre")).to_be_visible()
    assert serious_violations(page) == []
    assert page.evaluate("() => document.documentElement.scrollWidth") <= 360
