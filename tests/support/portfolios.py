"""Changing a portfolio's settings, and waiting until its results follow them."""

from tests.web.reading import Page, send


def change_settings(person, portfolio, *, headers=None, **settings):
    """Through the API. Settings that are left out go back to their defaults."""
    return person.api.put(f"/portfolios/{portfolio['id']}/settings", json=settings, headers=headers)


def change_settings_on_page(person, portfolio, **texts):
    path = f"/portfolios/{portfolio['id']}/settings"
    return send(person, Page(person.browser.get(path)).form(action=path), texts)
