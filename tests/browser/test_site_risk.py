from playwright.sync_api import expect

from tests.browser.steps import downloaded_text, fill, follow, open_example, press, save_office


def test_from_a_building_to_a_finished_study_in_its_pdf(page):
    save_office(page)
    open_example(page, "Site-specific risk")
    headline, stale = page.locator(".headline"), page.get_by_text("The inputs have changed")
    expect(headline).to_contain_text("Example only.")
    fill(page, {"Name of the study": "Quiet ground"})
    expect(stale).to_be_hidden()

    page.get_by_label("Seismic zone").select_option("Z1a")
    fill(page, {"Medians": "0,3; 0,6; 0,9; 1,2; 1,5"})
    page.locator("[name=empirical]").select_option("none")
    expect(page.get_by_label("Vulnerability index")).to_be_hidden()
    expect(stale).to_be_visible()
    press(page, "Calculate")
    # (0.02 / 1.2² + 0.08 / 1.5²) × (2.5 × 0.6 × 1.45 / 9.81)² / 475 × exp(2 × 0.4²)
    answer = "The verdict does not hold. Each occupant's risk of death is 7.1 × 10⁻⁶ a year."
    expect(headline).to_have_text(answer)
    press(page, "Save")
    expect(page.locator("h1")).to_have_text("Quiet ground")
    page.set_viewport_size({"width": 390, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 390

    follow(page, "Office building")
    expect(page.locator("#studies")).to_contain_text("“Retrofit” would not be worth its cost.")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    report = downloaded_text(page, page.get_by_role("link", name="PDF", exact=True))
    assert "Study: Quiet ground" in report
    assert "The verdict does not hold." in report
