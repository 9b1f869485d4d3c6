from playwright.sync_api import expect

from tests.support.pages import refused_only


def test_the_calculator(page):
    page.goto("/calculator")
    gross = 5 * 130e3 * 5000**3 / (384 * 4700 * 30**0.5 * 250 * 450**3 / 12)
    expect(page.locator("#short tbody tr").first).to_contain_text(f"{gross:.2f}")
    expect(page.locator("#short tbody tr")).to_have_count(19)
    expect(page.locator("#long tbody tr")).to_have_count(3)
    page.get_by_label("Span, mm", exact=True).fill("5")
    page.keyboard.press("Enter")
    expect(page.locator(".field:has([name='specimen.span_mm']) .error")).to_contain_text("another unit")
    refused_only(page)
