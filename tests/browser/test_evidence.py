from playwright.sync_api import expect

from tests.browser.steps import fill, follow, open_example, press, save_office
from tests.support.member_tables import COLUMN, table_of


def save_members(page, name, rotation):
    """The column's capacity at knowledge level 1 is 0.0226."""
    open_example(page, "Member capacity")
    table = table_of(COLUMN | {"rotation_demand": rotation}).encode()
    file = {"name": "members.csv", "mimeType": "text/csv", "buffer": table}
    page.get_by_label("Or fill it from a file").set_input_files(file)
    press(page, "Replace the present rows")
    fill(page, {"Name of the study": name})
    press(page, "Save")


def adopt(page, target, alpha):
    page.get_by_role("radio", name=target).check()
    page.get_by_label("I confirm that none of them governs").check()
    press(page, f"Adopt {alpha}")


def test_a_lower_study_leads_the_verdict_until_it_is_set_aside(page):
    save_office(page)
    verdict = page.locator(".verdict").first
    save_members(page, "Across", 0.1)
    follow(page, "Office building")
    expect(verdict).to_contain_text("The study “Across” gives 0.22, less than the 0.30 in use.")

    save_members(page, "Along", 0.05)
    follow(page, "Adopt the compliance factor 0.45…")
    expect(page.get_by_role("radio", name="The building as it stands")).to_be_disabled()
    page.set_viewport_size({"width": 390, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    fill(page, {"Reason for setting it aside": "The core was missing."})
    press(page, "Set it aside")
    adopt(page, "The building as it stands", "0.45")
    expect(page.locator("[name=alpha_eff]")).to_have_value("0.45")
    expect(verdict).to_contain_text("is set aside: The core was missing.")


def test_a_factor_is_adopted_into_a_variant_that_is_new(page):
    save_office(page)
    save_members(page, "With walls", 0.025)
    follow(page, "Adopt the compliance factor 0.90…")
    fill(page, {"Name of the new variant": "Walls", "Its full cost": "20'000"})
    adopt(page, "A new variant", "0.90")
    expect(page.locator(".verdict").first).to_contain_text("Walls, CHF 20'000, reaches 0.90.")
