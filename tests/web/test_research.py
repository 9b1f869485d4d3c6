"""A researcher's journey: a formula against the literature, as a table and a figure for a paper."""

import csv
import re
import shutil
import struct
import subprocess
import zlib
from urllib.parse import urlencode
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect
from pytest import approx

from tests.support.beams import series, specimen
from tests.support.pages import refused_only
from tests.support.synthetic import post_beams
from tests.web.session import sign_in

FORMULA = "Icr + r^k * (Ig - Icr)"
HOSTILE = '=A1 & 5% \\input{x} $_#^^41~ <b>"ρ"</b> [1]--'


class Mouse:
    def __init__(self, page):
        self.page = page

    def press(self, control):
        control.click()

    def write(self, control, text):
        control.click(click_count=3)
        self.page.keyboard.insert_text(text)

    def follow_a_point(self, plot):
        point = plot.locator("a").last
        words = point.locator("title").text_content()
        point.click()
        return words


class Keyboard(Mouse):
    """Reaches every control with Tab or Shift+Tab alone."""

    def reach(self, control):
        expect(self.page.locator("[inert]")).to_have_count(0)
        target = control.element_handle()
        where = "(one) => document.activeElement.compareDocumentPosition(one)"
        for _ in range(150):
            if not (position := target.evaluate(where)):
                return
            self.page.keyboard.press("Tab" if position & 4 else "Shift+Tab")
        raise AssertionError(f"Tab does not reach {control}")

    def press(self, control):
        self.reach(control)
        self.page.keyboard.press("Space")

    def write(self, control, text):
        self.reach(control)
        self.page.keyboard.press("ControlOrMeta+a")
        self.page.keyboard.insert_text(text)

    def follow_a_point(self, plot):
        self.reach(plot.get_by_role("application"))
        for key in ("ArrowDown", "End", "ArrowLeft"):
            self.page.keyboard.press(key)
        words = plot.locator(".readout").inner_text()
        self.page.keyboard.press("Enter")
        return words


def saved(user, within, name):
    with user.page.expect_download() as download:
        user.press(within.get_by_role("button", name=name))
    return download.value.path().read_bytes()


def copied(user, kind):
    user.page.context.grant_permissions(["clipboard-read"])
    user.press(user.page.get_by_role("button", name="Copy for Word"))
    read = "async (kind) => (await (await navigator.clipboard.read())[0].getType(kind)).text()"
    return user.page.evaluate(read, kind)


def texts_of(svg):
    return [node.text for node in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


def png_width_mm(png):
    start = png.index(b"pHYs")
    per_metre, _, unit, checksum = struct.unpack(">IIBI", png[start + 4 : start + 17])
    assert (unit, checksum, round(per_metre * 0.0254)) == (1, zlib.crc32(png[start : start + 13]), 600)
    return 1000 * struct.unpack(">I", png[16:20])[0] / per_metre


@pytest.mark.slow
@pytest.mark.parametrize("hands", [Mouse, Keyboard])
def test_from_a_formula_to_a_table_a_figure_and_citations(page, lab, hands):
    post_beams(lab, 3, 4, m=2, noise=0.01)  # so k should come out as 2
    user, table = hands(page), page.locator("#ranking")
    sign_in(page, lab, "/")

    def button(name):
        return page.get_by_role("button", name=name, exact=True)

    def panel(name):
        return page.locator("summary", has_text=name)

    user.press(panel("Filters"))
    user.write(page.get_by_label("Lab", exact=True), "Lab A")
    user.press(button("Apply"))
    expect(page.locator("#verdict")).to_contain_text("12 beams from 3 series")
    user.press(panel("Pick the models"))
    user.press(button("None"))
    user.press(page.locator("#picker").get_by_label("Branson", exact=True))
    expect(table.locator("tbody tr")).to_have_count(1)
    user.press(panel("Pick the models"))

    user.press(panel("Try your own formula"))
    expect(page.locator(".variables div", has_text="Mcr").first).to_contain_text("Cracking moment, N·mm")
    user.write(page.get_by_label("Formula for"), FORMULA)
    user.write(page.get_by_label("Parameters"), "k = 3")
    user.write(page.get_by_label("Its name"), "Ours")
    user.press(button("Fit and score"))
    expect(page.locator("#verdict")).to_contain_text("On 12 beams from 3 series, Ours is the best")
    assert float(re.search(r"k = ([\d.]+)", page.locator("#result").inner_text())[1]) == approx(2, abs=0.05)

    user.press(panel("Cite"))
    user.write(page.get_by_label("Name of a new snapshot"), "paper")
    user.press(button("Freeze the data for good"))
    expect(page.locator("#cite code")).to_have_text(re.compile("^[0-9a-f]{64}$"))
    titles = re.findall(r"title = \{\{(.*)\}\}", saved(user, page, "Save as BibTeX").decode())
    assert titles == ["Synthetic 0-0", "Synthetic 0-1", "Synthetic 0-2", "deflectdb snapshot paper"]

    lab.delete(f"/series/{lab.get('/series', lab='Lab A')['items'][0]['id']}")
    page.reload()
    expect(page.get_by_label("Formula for")).to_have_value(FORMULA)
    asked = {"lab": "Lab A", "snapshot": "paper"}
    own = lab.post("/calibrations", {"formula": FORMULA, "fit": {"k": 3}} | asked, 200)["cross_validated"]
    rows = list(csv.DictReader(saved(user, table, "Save as CSV").decode("utf-8-sig").splitlines()))
    wanted = [("Ours", approx(own["rmsle"])), ("Branson", approx(lab.ranking(**asked)["branson"]["rmsle"]))]
    assert [(row["name"], float(row["rmsle"])) for row in rows] == wanted
    latex, error = saved(user, table, "Save as LaTeX").decode(), own["typical_error_percent"]
    assert f"\\midrule\n    1 & Ours & {error:.0f}\\% & $>$99\\% & {own['rmsle']:.3f} & " in latex
    assert "Snapshot: paper" in latex and "Beams with steel bars" in latex
    assert r"The formula of Ours is $\displaystyle I_e = " in latex and "I_{cr}" in latex
    assert re.search(rf"<td[^>]*>Ours</td>.*>{own['rmsle']:.3f}</td>", copied(user, "text/html"))

    plot = page.locator("[data-figure=predicted-against-measured]")
    expect(plot.locator("a")).to_have_count(2 * 120)
    svg = saved(user, plot, "Save as SVG")
    assert ElementTree.fromstring(svg).get("width") == "90mm" and {"Ours", "Branson"} <= set(texts_of(svg))
    assert png_width_mm(saved(user, plot, "Save as PNG")) == approx(90, abs=0.1)

    user.press(button("Clear the filters"))  # a snapshot's beam may be gone
    expect(page.locator("#verdict")).to_contain_text("12 beams from 6 series")
    expect(page.locator("#skipped")).to_contain_text("1 beam left out")  # too weak for Eurocode 2
    words = user.follow_a_point(page.locator("#scatter:not([inert]) [data-figure=ratio-against-strength]"))
    expect(page.locator("h1")).to_have_text(words.split(" of ")[0])


@pytest.mark.slow
def test_a_labs_text_stays_text_in_all_that_is_taken_away(page, lab, tmp_path):
    id = lab.post("/series", series(HOSTILE, specimens=[specimen(HOSTILE)]))["id"]
    user, table = Mouse(page), page.locator("#ranking")
    asked = {"series_id": id, "group_by": "series", "formula": "Icr", "label": HOSTILE + "\uffff"}
    page.goto(f"/?{urlencode(asked)}")
    svg = saved(user, page.locator("[data-figure=ratio-against-rho]"), "Save as SVG")
    assert HOSTILE + " " in texts_of(svg)
    assert page.locator("b").count() == 0

    page.goto(f"/?{urlencode(asked | {'label': HOSTILE})}")
    assert list(csv.reader(saved(user, table, "Save as CSV").decode().splitlines()))[1][0] == f"'{HOSTILE}"
    assert "<b>" not in copied(user, "text/html")
    assert copied(user, "text/plain").splitlines()[1].startswith(f"'{HOSTILE}\t")
    latex = saved(user, table, "Save as LaTeX").decode()
    assert r"=A1 \& 5\% \textbackslash{}input\{x\} \$\_\#\textasciicircum{}" in latex and "\\input" not in latex
    if shutil.which("pdflatex"):
        source = f"\\documentclass{{article}}\\usepackage{{booktabs}}\\begin{{document}}\n{latex}\\end{{document}}"
        (tmp_path / "paper.tex").write_text(source, "utf-8")
        subprocess.run(["pdflatex", "-halt-on-error", "-interaction=batchmode", "paper.tex"], cwd=tmp_path, check=True)


def test_a_formula_on_the_models_page_leads_to_the_ranking_and_its_errors_stand_at_the_field(reading_page):
    page = reading_page
    page.goto("/models")
    page.get_by_label("Formula for").fill("r^3 * Ig + (1 - r^3) * Icr")
    page.get_by_label("Parameters").fill("")
    page.get_by_role("button", name="Fit and score").click()
    [branson] = page.request.get("/api/v1/accuracy?model=branson").json()["items"]
    expect(page.locator("tr.yours")).to_contain_text(f"{branson['mean']:.2f} ± {branson['sd']:.2f}")
    page.get_by_role("link", name="Open it in the ranking").click()
    expect(page.locator("#ranking tr.yours")).to_contain_text(f"{branson['rmsle']:.3f}")

    page.get_by_label("Formula for").fill("r^3 * IG")
    page.keyboard.press("Enter")
    expect(page.locator(".field:has([name=formula]) .error")).to_contain_text("At character 7")
    expect(page.locator("#ranking tbody tr").nth(9)).to_be_visible()
    expect(page.locator("tr.yours")).to_have_count(0)
    page.get_by_label("Parameters").fill("m = 1, m = 2")
    page.keyboard.press("Enter")
    expect(page.locator(".field:has([name=fit]) .error")).to_contain_text("once")
    page.get_by_role("button", name="Remove it").click()
    expect(page.locator("#own .error")).to_have_count(0)
    assert "formula" not in page.url
    refused_only(page)
