import io

from pypdf import PdfReader

from app.portfolios.overview.report_lists import LONGEST_LIST
from tests.portfolios.overview.conftest import TOWN, made
from tests.support.pages import on_one_database, pdf_text, visit


def test_page_one_stands_alone_and_the_priorities_follow_in_order(owner, stock):
    response = owner.api.get(f"{stock(TOWN, '#panic() *Town*')}/report.pdf?lang=en")
    first = " ".join(PdfReader(io.BytesIO(response.content)).pages[0].extract_text().split())
    for said in ("#panic() *Town*", "3 buildings are below", "At least CHF 207'000", "not public"):
        assert said in first
    rest = pdf_text(response).partition("Mandatory work")[2]
    mandatory, _, rest = rest.partition("Required work")
    required, _, to_verify = rest.partition("Verify next")
    assert mandatory.index("School") < mandatory.index("Ruin") < mandatory.index("Shed")
    assert ("Not known" in mandatory, "200'000" in mandatory) == (True, True)
    assert ("250'000" in required, "Shed" in required) == (True, False)
    assert to_verify.index("Hall") < to_verify.index("Wall") < to_verify.index("Kiosk")


@on_one_database
def test_a_long_list_is_cut_with_a_note(owner, stock):
    path = stock([made(f"Hall {n}", n, None) for n in range(LONGEST_LIST + 1)])
    text = pdf_text(owner.browser.get(f"{path}/report.pdf"))
    assert f"the first {LONGEST_LIST} of {LONGEST_LIST + 1}" in text
    assert ("Hall 1 " in text, "Hall 0" in text) == (True, False)


@on_one_database
def test_the_plan_that_is_asked_for_must_be_the_portfolios_own(owner, town, stock):
    plan = owner.api.post(f"{town}/plans", json={"budget": 777_000}).json()
    assert "777'000" in pdf_text(owner.api.get(f"{town}/report.pdf?plan_id={plan['id']}"))
    assert owner.api.get(f"{stock([])}/report.pdf?plan_id={plan['id']}").status_code == 404


@on_one_database
def test_every_list_marks_its_estimates(owner, stock):
    estimated = ["importance_class", "occupancy"]
    weak = made("Weak", 12, 0.2, estimated=[*estimated, "alpha_eff"])
    path = stock([weak, made("Open", 34, None, estimated=estimated), made("Known", 56, None)])
    text = pdf_text(owner.api.get(f"{path}/report.pdf?lang=en"))
    for said in ("Weak ≈ I ≈ 12 ≈ 0.20", "Open ≈ I ≈ 34", "Known I 56", "≈ marks an estimate"):
        assert said in text
    page = visit(owner, f"{path}/verify-next").text
    assert ("Open ≈ I ≈ 34" in page, "Known I 56" in page) == (True, True)


@on_one_database
def test_a_rank_on_ground_f_says_that_it_may_be_too_low(owner, stock):
    path = stock([made("Marsh", 5, None, seismic_zone="Z2", ground_class="F")])
    report = pdf_text(owner.api.get(f"{path}/report.pdf?lang=en"))
    for text in (report, visit(owner, f"{path}/verify-next").text):
        assert "ground F (counted as D; it may be worse)" in text
