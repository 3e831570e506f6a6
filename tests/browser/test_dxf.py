from playwright.sync_api import expect

from tests.browser.steps import follow, save_office
from tests.support.drawings import HOUSE, dxf, lines, rectangle


def test_a_drawing_gives_its_walls_to_the_plan_once_its_unit_is_known(page, tolerated):
    tolerated.append("422")
    save_office(page)
    follow(page, "Masonry")
    outlines = rectangle(0, 0, 1200, 800) + rectangle(30, 30, 1170, 770)
    content = dxf(lines(HOUSE, "Axes <b>", scale=100) + outlines, units=0)
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Import DXF…").click()
    chooser.value.set_files({"name": "plan.dxf", "mimeType": "image/vnd.dxf", "buffer": content})

    dialog = page.get_by_role("dialog")
    replace = dialog.get_by_role("button", name="Replace the walls")
    dialog.get_by_label("Layer").select_option("Walls")
    expect(dialog.get_by_role("alert")).to_contain_text("does not state its unit")
    dialog.get_by_label("Unit").select_option("cm")
    expect(dialog.get_by_role("alert")).to_contain_text("outlines of walls")
    expect(replace).to_be_disabled()
    dialog.get_by_label("Layer").select_option(label="Axes <b> (5)")
    expect(dialog.get_by_role("status")).to_have_text("5 walls, on a plan of 12.00 × 8.00 m")
    expect(page.locator("#study")).not_to_have_attribute("data-edited", "")

    replace.click()
    expect(dialog).to_be_hidden()
    expect(page.locator("#study")).to_have_attribute("data-edited", "")
    expect(page.locator("[data-said]")).to_contain_text("Added: W1, W2, W3, W4, W5.")
