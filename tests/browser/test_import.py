from playwright.sync_api import expect

from tests.browser.steps import follow, press
from tests.support.transfers import CASES

STOCK = (CASES / "clean.csv").read_bytes().replace(b"occupancy", b"Heads")


def test_an_agency_imports_its_spreadsheet(page):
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
    expect(page.get_by_role("link", name="École du Léman").last).to_be_visible()
