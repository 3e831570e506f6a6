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


def test_an_inventory_goes_from_upload_to_the_ranking_without_being_edited(page):
    page.get_by_role("textbox", name="Name").fill("Inventory")
    page.get_by_role("textbox", name="Name").press("Enter")
    follow(page, "Import and export")
    page.get_by_label("CSV file").set_input_files(CASES / "inventory.csv")
    press(page, "Upload")
    expect(page.get_by_label("Kostenstelle")).to_have_value("extra")
    press(page, "Check the file")

    expect(page.get_by_role("combobox", name="Schulhaus")).to_have_value("school")
    expect(page.get_by_role("textbox", name="1905/1998")).to_have_value("1905")
    page.get_by_role("combobox", name="Stahlbeton").select_option(label="Concrete walls")
    page.get_by_role("textbox", name=">1.0").fill("")
    press(page, "Check with these values")
    hospital = page.get_by_role("row", name="Spital Monthey 3")
    expect(hospital.first).to_contain_text("≈ 1961 · Hospital · ≈ Concrete walls · Z3a")
    press(page, "Confirm the import")
    follow(page, "See which to verify first")
    expect(page.get_by_role("link", name="Spital Brig 25")).to_be_visible()
