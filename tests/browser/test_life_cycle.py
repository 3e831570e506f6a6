from playwright.sync_api import expect

from tests.browser.steps import open_example, press, save_office


def test_one_click_runs_the_example_to_its_chart(page):
    save_office(page)
    open_example(page, "Life-cycle cost")
    press(page, "Save and calculate")
    expect(page.locator(".headline")).to_contain_text("Example only.", timeout=90_000)
    chart = page.locator(".result svg").first
    expect(chart).to_be_visible()
    expect(chart).to_contain_text("Total cost against strength")
    expect(chart).to_contain_text("The code's recommendation")
    expect(page.locator(".result")).to_contain_text("It never lifts the duty")
    page.set_viewport_size({"width": 390, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
