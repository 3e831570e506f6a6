from playwright.sync_api import expect

from tests.browser.steps import downloaded_text, follow, press
from tests.support.transfers import CASES

STOCK = (CASES / "clean.csv").read_bytes().replace(b"occupancy", b"Heads")


def test_an_agency_gets_from_its_spreadsheet_to_a_report_with_a_plan(page):
    page.get_by_role("textbox", name="Name").fill("Stock")
    page.get_by_role("textbox", name="Name").press("Enter")
    follow(page, "Import and export")
    file = {"name": "stock.csv", "mimeType": "text/csv", "buffer": STOCK}
    page.get_by_label("CSV file").set_input_files(file)
    press(page, "Upload")

    expect(page.get_by_text("no column was recognised")).to_contain_text("Mean occupancy")
    page.get_by_label("Heads").select_option(label="Mean occupancy")
    press(page, "Check the file")
    expect(page.get_by_role("row", name="Bürohaus Süd")).to_contain_text("21.5 persons")
    press(page, "Confirm the import")
    expect(page.get_by_role("status")).to_have_text("The file is imported.")

    follow(page, "To the overview")
    names = page.locator("tbody .name a")
    expect(names).to_have_count(3)
    page.get_by_label("Class", exact=True).select_option("II-s")
    expect(names).to_have_text(["École du Léman"])

    follow(page, "Budget plan")
    page.get_by_role("textbox", name="Budget").first.fill("250'000")
    page.get_by_role("textbox", name="Years").fill("5")
    press(page, "Make the plan")
    answer = "CHF 250'000 over 5 years retrofits 2 buildings, for CHF 210'000."
    expect(page.locator(".headline")).to_contain_text(answer)
    report = downloaded_text(page, page.get_by_role("link", name="PDF with this plan"))
    assert answer in report.replace("’", "'")
    assert "Bürohaus Süd" in report
