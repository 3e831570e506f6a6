import re

from app.portfolios.pages import portfolio
from tests.portfolios.overview.conftest import made
from tests.support.pages import LIVE, on_one_database, send, visit

PARTIAL = LIVE | {"HX-Request-Type": "partial"}


def names(person, path, **options):
    return re.findall(r'href="/buildings/\d+">(.*?)</a>', person.browser.get(path, **options).text)


def test_the_address_filters_and_sorts(owner, town):
    for query, expected in {
        "zone=mandatory&sort=alpha_eff": ["Shed", "Ruin", "School"],
        "zone=mandatory&sort=recommended_cost&descending=true": ["School", "Shed", "Ruin"],
        "q=zurich+OFF": ["Office"],
        "q=%25": [],
        "importance_class=II-s&stage=&zone=&depends_on_curves=": ["School"],
        "not_worth_verifying=true": ["House"],
        "zone=unverified&depends_on_curves=true": ["Wall"],
    }.items():
        assert names(owner, f"{town}?{query}") == expected, query


@on_one_database
def test_without_javascript_the_form_keeps_the_order_and_the_exports_follow(owner, town):
    form = visit(owner, f"{town}?sort=name&descending=true").form(having="q")
    form.action = town
    page = send(owner, form, {"zone": "mandatory", "q": "s"})
    assert "Buildings that match: 2 of 10." in page.text
    chosen = "q=s&zone=mandatory&sort=name&descending=true"
    assert {f"{town}/export.csv?{chosen}", f"{town}/export.xlsx?{chosen}"} <= set(page.links)
    assert f"{town}?q=s&zone=mandatory&sort=name#buildings" in page.links


@on_one_database
def test_paging_keeps_the_filters_and_a_page_past_the_end_leads_back(owner, stock):
    path = stock([made(f"Hall {n}", 1, None) for n in range(52)])
    assert "?q=hall&page=2#table" in visit(owner, f"{path}?q=hall").links
    assert names(owner, f"{path}?q=hall&page=2") == ["Hall 50", "Hall 51"]
    assert f"{path}?q=hall#buildings" in visit(owner, f"{path}?q=hall&page=9").links


@on_one_database
def test_typing_fetches_the_table_alone(owner, town):
    part = visit(owner, f"{town}?q=shed", headers=PARTIAL)
    assert ("table" in part.tags, {"form", "svg", "h1"} & part.tags) == (True, set())


@on_one_database
def test_a_large_portfolios_list_does_not_wait_for_its_overview(owner, town, monkeypatch):
    monkeypatch.setattr(portfolio, "OVERVIEW_AT_ONCE", 9)
    page = visit(owner, town)
    assert "svg" not in page.tags
    assert f"{town}/overview" in page.links
    part, whole = (visit(owner, f"{town}/overview", headers=sent) for sent in (LIVE, {}))
    assert f"{town}?zone=mandatory#buildings" in set(part.links) & set(whole.links)
    assert ("h1" in part.tags, "h1" in whole.tags) == (False, True)


@on_one_database
def test_an_empty_portfolio_offers_three_ways_on_to_those_who_may_write(owner, viewer, stock):
    path = stock([])
    for way in ("Add a building", "Import a file", "Load the examples"):
        assert way in visit(owner, path).text
        assert way not in visit(viewer, path).text


@on_one_database
def test_a_wrong_filter_is_refused_by_name_and_a_search_stays_text(owner, town):
    refused = visit(owner, f"{town}?sort=notes")
    assert (refused.status, "sort" in refused.text) == (422, True)
    page = visit(owner, town, params={"q": '"><i>'})
    assert (page.form(having="q").inputs["q"], "i" in page.tags) == ('"><i>', False)


@on_one_database
def test_further_columns_mark_estimates_and_show_nothing_unknown_as_zero(owner, stock):
    facts = {"dwellings": 0, "storeys": 4, "estimated": ["storeys"], "extra": {"<Lot>": "<b>7"}}
    path = stock([made("Kiosk", 0, None, count_building=True, **facts)])
    shown = "show=storeys&show=dwellings&show=replacement_value&show=extra.%3CLot%3E"
    page = visit(owner, f"{path}?{shown}&show=gone", headers=PARTIAL)
    assert "Kiosk 0 ≈ 4 – <b>7 I 0 – Not verified To verify – Not known –" in page.text
    assert f"{path}?sort=storeys&{shown}&show=gone#buildings" in page.links


@on_one_database
def test_a_concern_is_shown_as_a_screening_and_only_until_the_verification(owner, stock):
    school = {"use": "school", "floor_area": 2000, "seismic_zone": "Z3b", "year_built": 1957}
    path = stock([school | {"name": "Open"}, school | {"name": "Known", "alpha_eff": 0.3}])
    text = visit(owner, path, headers=PARTIAL).text
    assert "Not verified Screening: High concern Rests on estimates" in text
    assert (text.count("Screening: "), text.count("Rests on estimates")) == (1, 2)
