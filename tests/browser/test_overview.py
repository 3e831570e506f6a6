from playwright.sync_api import expect

from tests.browser.steps import follow, press


def test_the_list_follows_the_search_and_its_address_brings_it_back(page):
    press(page, "Load the examples")
    search, names = page.get_by_role("searchbox"), page.locator("tbody .name a")
    search.press_sequentially("ary school")
    expect(names).to_have_text(["Primary school", "Secondary school"])
    expect(search).to_be_focused()

    follow(page, "People")
    expect(names).to_have_text(["Secondary school", "Primary school"])
    page.get_by_label("Class", exact=True).select_option("II-s")
    page.wait_for_url("**importance_class=II-s**")
    page.reload()
    expect(names).to_have_text(["Secondary school", "Primary school"])
    expect(search).to_have_value("ary school")


def test_a_search_that_fails_says_so_until_one_succeeds(page, tolerated):
    tolerated += ["503", "ERR_FAILED", "Failed to fetch"]
    press(page, "Load the examples")
    search, failure = page.get_by_role("searchbox"), page.get_by_text("could not be updated")
    for fail in (lambda route: route.fulfill(status=503), lambda route: route.abort()):
        page.route("**/portfolios/*", fail, times=1)
        search.fill("primary")
        expect(failure).to_be_visible()
        search.fill("secondary school")
        expect(failure).to_be_hidden()
        expect(page.locator("tbody .name a")).to_have_text(["Secondary school"])
