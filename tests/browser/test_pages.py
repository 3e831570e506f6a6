from playwright.sync_api import expect

from tests.browser.steps import QUICK_CHECK, efficiency, fill, follow, press, save_office

PHONE = {"width": 390, "height": 800}


def test_a_pasted_curve_is_plotted_and_then_decides_a_portfolio(page):
    save_office(page)
    building = page.url
    page.goto("/curve-sets/new")
    fill(page, {"Name": "Our reading"})
    plot = page.locator("#plot-people")
    expect(plot).not_to_contain_text("entered")
    page.locator("[name=people_points]").fill("0,25\t2e-5\n0,3\t1,2e-5\n0,8\t2e-6\n1\t1e-6")
    expect(plot).to_contain_text("entered")
    press(page, "Save")
    expect(page.locator("h1")).to_have_text("Our reading")

    page.goto(building)
    follow(page, "Offices")
    follow(page, "Settings")
    page.get_by_label("Curve set").select_option(label="Our reading")
    press(page, "Save and recalculate")
    expect(page.get_by_role("heading", name="Changed the settings")).to_be_visible()
    page.goto(building)
    page.get_by_text("Which damage is counted").click()
    page.get_by_label("Count damage to the building").uncheck()
    # (1.2e-5 − 2e-6) × 21 persons × CHF 10 million, over CHF 150'000 × 0.031823
    expect(efficiency(page)).to_have_text("0.44")


def test_the_api_page_runs_its_own_example(new_page):
    page = new_page()
    page.goto("/docs")
    page.locator("[data-path='/api/v1/assess']").click()
    press(page, "Try it out")
    press(page, "Execute")
    reply = page.locator(".live-responses-table tbody")
    expect(reply.locator(".response-col_status")).to_have_text("200")
    expect(reply).to_contain_text("efficiency")


def test_on_a_phone_nothing_scrolls_sideways_and_the_verdict_stays_in_view(page):
    page.set_viewport_size(PHONE)
    save_office(page)
    building, portfolio = page.url, page.get_by_role("link", name="Offices").get_attribute("href")
    page.get_by_role("textbox", name="Full cost").click()
    bar = page.locator(".bar")
    expect(bar.get_by_text("Recommended: Retrofit")).to_be_in_viewport()
    expect(bar.get_by_role("button", name="Save")).to_be_in_viewport()

    others = ("/", "/account", "/curve-sets/new", "/curve-sets/built-in")
    for path in (building, portfolio, f"{portfolio}/settings", QUICK_CHECK, *others):
        page.goto(path)
        page.locator("details").evaluate_all("all => all.forEach(one => one.open = true)")
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"], path
