from playwright.sync_api import expect

from tests.browser.steps import (
    add_variant,
    downloaded_text,
    efficiency,
    fill,
    follow,
    press,
    save_office,
)


def save_state(page):
    return page.locator(".heading .save-state span:visible")


def test_a_building_with_three_variants_is_entered_saved_reloaded_and_printed(page):
    page.get_by_label("Name").fill("Schools")
    press(page, "Create")
    follow(page, "Add a building")
    verdict, figure = page.locator("#verdict"), page.locator("#zone-chart svg")
    expect(verdict).to_contain_text("No verdict yet.")

    page.get_by_label("Importance class").select_option("II-s")
    fill(page, {"Name": "School <b>", "Compliance factor": "20 %", "Remaining service life": "50"})
    fill(page, {"Mean occupancy": "55", "Replacement value": "4 Mio."})
    expect(verdict).to_contain_text("Retrofit is mandatory.")
    expect(figure).to_contain_text("Today")

    add_variant(page, "Two walls", "0,4", "300'000")
    expect(verdict).to_contain_text("Recommended: Two walls")
    expect(figure).not_to_contain_text("Four walls")
    add_variant(page, "Four walls", "0.8", "350'000")
    add_variant(page, "New cores", "1.1", "700'000")
    recommendation = "Recommended: Four walls, CHF 350'000, reaches 0.80."
    expect(verdict).to_contain_text(recommendation)
    expect(figure).to_contain_text("New cores")
    expect(save_state(page)).to_have_text(["Not saved"])

    press(page, "Save")
    expect(save_state(page)).to_have_text(["Saved"])
    page.reload()
    expect(page.locator("h1")).to_have_text("School <b>")
    expect(page.get_by_label("Measure")).to_have_count(3)
    expect(verdict).to_contain_text(recommendation)
    report = downloaded_text(page, page.get_by_role("link", name="PDF"))
    assert "School <b>" in report
    assert recommendation in report


def test_the_second_of_two_tabs_is_shown_what_the_first_saved(page, tolerated):
    tolerated.append("412")
    save_office(page)
    other = page.context.new_page()
    other.goto(page.url)
    fill(other, {"Mean occupancy": "30"})
    press(other, "Save")
    expect(save_state(other)).to_have_text(["Saved"])

    fill(page, {"Mean occupancy": "40"})
    press(page, "Save")
    expect(page.get_by_role("alert").locator("tbody td")).to_contain_text(["30", "40"])
    expect(page.get_by_label("Mean occupancy")).to_have_value("40")


def test_inputs_outlast_a_lost_server_and_a_new_sign_in(page, new_link, tolerated):
    tolerated.extend(["ERR_FAILED", "Failed to fetch"])
    save_office(page)
    page.route("**/*", lambda route: route.abort())
    fill(page, {"Full cost": "75'000"})
    expect(page.get_by_text("the server did not answer")).to_be_visible()
    with page.expect_event("requestfailed"):
        press(page, "Save")
    page.unroute("**/*")
    page.context.new_page().goto(new_link())

    press(page, "Try again")
    expect(efficiency(page)).to_have_text("2.54")  # twice 1.27, at half the cost
    press(page, "Save")
    expect(save_state(page)).to_have_text(["Saved"])
    expect(page.get_by_label("Full cost").first).to_have_value("75'000")


def test_a_building_is_edited_without_javascript(new_page, new_link):
    page = new_page(java_script_enabled=False)
    page.goto(new_link())
    save_office(page)
    add_variant(page, "Cheaper", "0.8", "75'000")
    press(page, "Calculate")
    expect(efficiency(page)).to_have_text(["1.27", "2.54"])
    press(page, "Remove this variant")
    expect(save_state(page)).to_have_text(["Not saved"])
    press(page, "Save")
    expect(save_state(page)).to_have_text(["Saved"])
    expect(efficiency(page)).to_have_text(["2.54"])
