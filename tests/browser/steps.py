"""What a user does in more than one test."""

from urllib.parse import urlencode

from pypdf import PdfReader

OFFICE = {
    "name": "Office building",
    "importance_class": "I",
    "alpha_eff": "0.3",
    "remaining_life_years": "50",
    "occupancy": "21",
    "replacement_value": "8000000",
    "variants.0.name": "Retrofit",
    "variants.0.alpha_int": "0.8",
    "variants.0.cost": "150000",
}
"""Duvernay (2021), Table 1, as the form's texts. Its efficiency is 1.27."""

QUICK_CHECK = f"/assess?{urlencode(OFFICE)}"


def _click(place, role, name):
    """`place` is a page or a part of one.

    A new page shows before its scripts have arrived, and a click before then can get lost.
    """
    control = place.get_by_role(role, name=name, exact=True).first
    control.wait_for()
    control.page.wait_for_load_state()
    control.click()
    control.page.wait_for_load_state()


def press(place, name):
    _click(place, "button", name)


def follow(place, name):
    _click(place, "link", name)


def fill(place, texts):
    """Type into the fields of a page or a part of it, each found by the start of its label."""
    for label, text in texts.items():
        place.get_by_role("textbox", name=label).last.fill(text)


def add_variant(page, name, alpha, cost):
    rows = page.locator(".variant")
    count = rows.count()
    press(page, "+ Add a variant")
    fill(rows.nth(count), {"Measure": name, "Reaches": alpha, "Full cost": cost})


def save_office(page):
    """Ends on the building's page, in a new portfolio named Offices."""
    page.goto(QUICK_CHECK)
    press(page, "Save to a portfolio")
    page.get_by_label("Name of the new portfolio").fill("Offices")
    press(page, "Save")
    page.wait_for_url("**/buildings/*")


def efficiency(page):
    return page.locator(".outcome .total dd")


def downloaded_text(page, control):
    with page.expect_download() as download:
        control.click()
    pages = PdfReader(download.value.path()).pages
    return " ".join(word for sheet in pages for word in sheet.extract_text().split())


def open_example(page, method):
    """From a building's page."""
    follow(page, method)
    follow(page, "Show an invented example")
