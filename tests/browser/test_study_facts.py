from playwright.sync_api import expect

from app.studies.catalogue import STUDIES
from tests.browser.steps import follow, press, save_office

QUICK = {"samples": "8", "intensities": "8", "motion_count": "1"}
"""The least that the long study takes."""


def set_zone(page, home, zone):
    page.goto(home)
    for name, value in {"seismic_zone": zone, "ground_class": "B"}.items():
        field = page.locator(f"select[name={name}]")
        field.evaluate("e => e.closest('details')?.setAttribute('open', '')")
        field.select_option(value)
    press(page, "Save")


def test_a_zone_is_entered_once_and_changing_it_outdates_every_study(page):
    save_office(page)
    home = page.url
    set_zone(page, home, "Z1b")
    for method in STUDIES:
        page.goto(f"{home}/studies/{method.key}")
        expect(page.locator(".taken")).to_contain_text("Z1b")
        follow(page, "Show an invented example")
        if method.is_long:
            page.get_by_text("Sampling", exact=True).click()
            for name, text in QUICK.items():
                page.locator(f"[name={name}]").fill(text)
        press(page, "Save and calculate" if method.is_long else "Save")
        page.wait_for_url(lambda url: url.rpartition("/studies/")[2].isdecimal(), timeout=90_000)
        expect(page.locator(".verdict")).not_to_contain_text("Seismic zone")

    set_zone(page, home, "Z3b")
    studies = page.locator("#studies .study")
    expect(studies).to_contain_text(["is Z1b in this study, but now Z3b"] * len(STUDIES))
    follow(studies, "Pushover curve")
    press(page, "Bring it up to date")
    expect(page.get_by_label("Seismic zone")).to_have_value("Z3b")
    follow(page, "Office building")
    press(page, "Bring the studies up to date")
    expect(studies.filter(has_text="out of date")).to_contain_text("Member capacity")
