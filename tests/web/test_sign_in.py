import pytest
from playwright.sync_api import expect

from tests.support.beams import series
from tests.support.pages import refused_only
from tests.web.session import sign_in


@pytest.mark.slow
def test_signed_in_once_a_lab_sees_its_drafts_in_every_tab_and_download(page, lab):
    draft = lab.post("/series", series("Secret") | {"status": "draft"})
    page.goto("/specimens?q=Secret")
    expect(page.locator("#count")).to_have_text("No specimen matches.")
    page.get_by_role("button", name="Sign in").press("Enter")
    page.keyboard.type("wrong\n")
    expect(page.locator("#sign-in .error")).to_contain_text("unknown or revoked")

    sign_in(page, lab, "/specimens?q=Secret")
    expect(page.locator("#list .tag.draft")).to_have_count(1)
    with page.expect_download() as saved:
        page.get_by_role("link", name="CSV").click()
    assert saved.value.suggested_filename == "specimens.csv"
    assert "Secret" in saved.value.path().read_text()
    other = page.context.new_page()
    other.goto(f"/specimens/{draft['specimens'][0]['id']}")
    expect(other.locator("#source")).to_contain_text("draft")

    page.get_by_role("button", name="Sign out").click()
    expect(page.locator("#count")).to_have_text("No specimen matches.")
    expect(other.locator("#failure")).to_contain_text("There is no specimen")
    other.close()

    page.evaluate("() => localStorage.setItem('deflectdb:key', 'revoked')")
    page.goto("/specimens?q=hb")
    expect(page.locator("#key-refused")).to_be_visible()
    expect(page.locator("#count")).to_have_text("5 specimens.")
    refused_only(page)
