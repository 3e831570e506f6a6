from playwright.sync_api import expect

from tests.browser.steps import follow, open_example, press, save_office
from tests.support.member_tables import COLUMN, table_of


def test_from_a_member_table_to_an_adopted_factor_and_another_verdict(page, tmp_path, tolerated):
    tolerated.append("422")
    save_office(page)
    verdict = page.locator(".verdict").first
    expect(verdict).not_to_contain_text("Retrofit is mandatory.")
    open_example(page, "Member capacity")
    headline = page.locator(".headline")
    expect(headline).to_contain_text("Example only.")

    sound = COLUMN | {"axial_force": 700}
    page.get_by_label("Member table").fill(table_of(sound, sound | {"width": 0.4}))
    press(page, "Calculate")
    expect(page.locator("#error-table")).to_contain_text("row 3, width: Give this in mm")

    # The capacity at knowledge level 1 is 0.0226.
    file = tmp_path / "members.csv"
    file.write_text(table_of(sound, COLUMN | {"name": "A2", "rotation_demand": 0.1}))
    page.get_by_label("Or fill it from a file").set_input_files(file)
    expect(headline).to_have_text("The compliance factor α is 0.22. Member A2 governs, in flexure.")
    expect(page.get_by_role("img", name="Moment against chord rotation")).to_contain_text("10.00")
    expect(page.locator(".result")).to_contain_text("A survey could change the verdict")
    page.set_viewport_size({"width": 390, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 390

    press(page, "Save")
    follow(page, "Adopt the compliance factor 0.22…")
    page.get_by_label("The building as it stands").check()
    page.get_by_label("I confirm that none of them governs").check()
    press(page, "Adopt 0.22")
    expect(verdict).to_contain_text("Retrofit is mandatory.")
    expect(page.locator("[name=alpha_eff]")).to_have_value("0.22")


def test_the_form_presumes_no_kind_and_asks_a_beam_for_its_gravity_shear(page):
    save_office(page)
    open_example(page, "Member capacity")
    page.get_by_label("Members", exact=True).select_option("form")
    expect(page.get_by_label("Kind of member")).to_have_value("")
    page.get_by_label("Kind of member").select_option("beam")
    press(page, "Calculate")
    headline = page.locator(".headline")
    expect(headline).to_contain_text("α may be too high: no gravity shear given (1 member).")

    page.get_by_label("Gravity shear").fill("500")
    press(page, "Calculate")
    expect(headline).to_contain_text("α is 0.00. Member C1 governs, in shear.")
