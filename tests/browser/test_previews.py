"""The pages that show what was read. Only a posted file leads to them."""

from playwright.sync_api import expect

from tests.browser.steps import fill, press
from tests.browser.test_accessibility import AUDIT, AXE, PHONE
from tests.support.nrml import SHARED
from tests.support.records import at2


def choose(page, content):
    file = {"name": "file.txt", "mimeType": "text/plain", "buffer": content}
    page.locator("[type=file]").set_input_files(file)
    press(page, "Continue")


def test_each_preview_is_accessible_on_a_phone_and_saves_on_the_next_click(page):
    page.set_viewport_size(PHONE)
    page.add_init_script(path=AXE)

    def check_and_save(button, heading):
        expect(page.locator(".preview svg")).to_be_visible()
        assert page.evaluate(AUDIT) == []
        press(page, button)
        expect(page.locator("h1")).to_have_text(heading)

    page.goto("/records/import")
    choose(page, at2())
    check_and_save("Save", "file")

    page.goto("/fragilities/import")
    choose(page, SHARED.encode())
    check_and_save("Save", "M1")

    page.goto("/sites/new")
    fill(page, {"Name": "Sion"})
    press(page, "Save")
    fill(page, {"Or paste a table": "\nPGA (g); annual rate\n0.05; 6e-3\n0.4; 1e-4\n"})
    press(page, "Continue")
    check_and_save("Add the curves", "Sion")
