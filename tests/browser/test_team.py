from playwright.sync_api import expect

from tests.browser.steps import follow, press

PHONE = {"width": 390, "height": 800}
EMAIL = "engineer.with.a.long.address@consultants.example.org"


def use_the_link(owner, other, password, button):
    other.goto(owner.locator(".secret").inner_text())
    other.get_by_label("New password").fill(password)
    press(other, button)
    expect(other.locator("h1")).to_have_text("Portfolios")


def test_an_owner_invites_promotes_helps_and_removes_a_colleague(page, new_page):
    page.set_viewport_size(PHONE)
    follow(page, "Team")
    page.get_by_label("Email address").fill(EMAIL)
    page.get_by_label("Role", exact=True).select_option("viewer")
    press(page, "Make an invitation link")
    page.wait_for_url("**/invitations")
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    colleague = new_page()
    use_the_link(page, colleague, "a first password", "Join")
    expect(colleague.get_by_role("heading", name="New portfolio")).to_have_count(0)

    follow(page, "Portfolios")
    follow(page, "Team")
    row = page.get_by_role("listitem").filter(has_text=EMAIL)
    row.get_by_role("combobox").select_option("editor")
    press(row, "Change")
    expect(page.get_by_text("Your change is saved.")).to_be_visible()
    press(row, "Password link")
    use_the_link(page, colleague, "a second password", "Save the password")
    expect(colleague.get_by_role("heading", name="New portfolio")).to_be_visible()

    follow(row, "Remove")
    press(page, "Remove")
    expect(page.get_by_text("Your change is saved.")).to_be_visible()
    colleague.reload()
    expect(colleague.get_by_text("You belong to no organisation.")).to_be_visible()
