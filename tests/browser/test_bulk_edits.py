from playwright.sync_api import expect

from tests.browser.steps import follow, press


def test_several_buildings_are_changed_at_once_and_changed_back(page):
    press(page, "Load the examples")
    home, rows = page.url, page.locator("#table tbody tr")
    page.get_by_role("searchbox").fill("ary school")
    expect(rows).to_have_count(2)
    page.get_by_label("Tick this page").check()
    press(page, "Edit the ticked buildings")
    page.get_by_label("Ground class").first.select_option("E")
    page.get_by_role("combobox", name="Responsible").fill("Team North")
    press(page, "Show the preview")
    expect(page.get_by_text("Buildings that would change: 2 of 2")).to_be_visible()
    press(page, "Confirm and save")
    expect(page.get_by_text("Edited many at once: 2 buildings changed")).to_be_visible()

    page.goto(home)
    page.get_by_text("More columns").click()
    page.get_by_role("checkbox", name="Ground class").check()
    expect(page.get_by_role("columnheader", name="Ground class")).to_be_visible()
    edited = rows.filter(has_text="Team North").locator(".name a")
    expect(edited).to_have_text(["Primary school", "Secondary school"])
    follow(page, "History")
    follow(page, "Details")
    press(page, "Undo all of this")
    expect(page.get_by_text("2 changed back")).to_be_visible()
    page.goto(f"{home}?q=team+north")
    expect(page.get_by_text("Buildings that match: 0 of")).to_be_visible()
