"""Signing in, for browser tests."""

from playwright.sync_api import expect


def sign_in(page, lab, path="/specimens?q=none"):
    """Through the header's dialog, on the page at `path`."""
    page.goto(path)
    page.get_by_role("banner").get_by_role("button", name="Sign in").click()
    page.locator("#sign-in").get_by_label("Key").fill(lab.key)
    page.keyboard.press("Enter")
    expect(page.get_by_role("button", name="Sign out")).to_be_visible()
    page.wait_for_load_state("networkidle")
