import pytest

from app.formats.register_codes import facts_from_register


def test_a_full_record_estimates_only_the_floor_area():
    record = {"gklas": 1263, "gkat": 1060, "gbauj": "1957", "gbaup": 8013}
    facts, estimates = facts_from_register(record | {"garea": 420, "gastw": 3.0, "ganzwhg": 0})
    assert facts == {
        "use": "school",
        "year_built": 1957,
        "storeys": 3,
        "dwellings": 0,
        "floor_area": 1260,
    }
    assert estimates == ["floor_area"]


@pytest.mark.parametrize(
    ("period", "first", "last"),
    [(8011, 1800, 1918), (8012, 1919, 1945), (8017, 1986, 1989), (8023, 2016, 2025)],
)
def test_a_period_gives_an_estimated_year_within_it(period, first, last):
    facts, estimates = facts_from_register({"gbauj": None, "gbaup": period})
    assert first <= facts["year_built"] <= last
    assert estimates == ["year_built"]


@pytest.mark.parametrize(
    ("record", "use"),
    [
        ({"gkat": 1020, "ganzwhg": 1}, "house"),
        ({"gkat": 1030}, "apartments"),
        ({"gklas": 1130}, "care"),
    ],
)
def test_a_category_or_a_wide_class_gives_an_estimated_use(record, use):
    facts, estimates = facts_from_register(record)
    assert (facts["use"], estimates) == (use, ["use"])


@pytest.mark.parametrize("odd", [None, "", "x", -1, 1e300, 10**400, "nan", "inf", 2.5, True, []])
def test_odd_values_give_nothing(odd):
    names = ("gklas", "gkat", "gbauj", "gbaup", "garea", "gastw", "ganzwhg")
    assert facts_from_register(dict.fromkeys(names, odd)) == ({}, [])
