import re

import numpy as np
import pytest
from scipy.stats import lognorm

from app.library.fragilities.importing import EXAMPLE
from tests.support.pages import Page, errors, on_one_database, send
from tests.support.shared_data import shared_file

pytestmark = on_one_database

FOUR_STATES = """<?xml version="1.0" encoding="ISO-8859-1"?>
<nrml xmlns="http://openquake.org/xmlns/nrml/0.4"><fragilityModel format="discrete">
<limitStates>slight moderate extensive complete</limitStates>
<ffs noDamageLimit="0.4903325"><taxonomy>Bäu</taxonomy>
<IML IMT="SA(1)" imlUnit="m/s2">0.980665 9.80665</IML>
<ffd ls="complete"><poEs>0 0.6</poEs></ffd><ffd ls="slight"><poEs>0.3 0.9</poEs></ffd>
<ffd ls="moderate"><poEs>0.2 0.8</poEs></ffd><ffd ls="extensive"><poEs>0.1 0.7</poEs></ffd>
</ffs></fragilityModel></nrml>"""
GRADES = ["slight", "moderate", "extensive", "complete", "complete"]
FUNCTION = re.search("<fragilityFunction.*</fragilityFunction>", EXAMPLE, re.DOTALL)[0]
TWO = EXAMPLE.replace(FUNCTION, FUNCTION + FUNCTION.replace("Invented", "Other"))


def post(person, nrml, **choices):
    return person.api.post("/fragility-imports", json={"nrml": nrml, **choices})


def upload(person, content):
    return Page(person.submit("/fragilities/import", files={"file": ("model.xml", content)}))


@pytest.mark.parametrize(
    ("name", "measure", "limit", "count"),
    [("intensity_M5_L", "intensity", 5, 1), ("mechanical_SA03", "SA(0.3)", 0.02, 4)],
)
def test_the_public_files_import_to_their_numbers(owner, name, measure, limit, count):
    text = shared_file(f"fragility/reia_fragility_{name}.xml").read_text()
    records = post(owner, text).json()
    assert len(records) == count
    for record, part in zip(records, text.split("<fragilityFunction ")[1:], strict=True):
        lists = re.findall(r">([\d.\s]+)</(?:imls|poes)>", part)
        levels, *rows = ([float(word) for word in found.split()] for found in lists)
        model = record["mechanical"]
        assert record["name"] == part.split('"')[1]
        assert (model["measure"], model["no_damage_limit"]) == (measure, limit)
        assert model["tabulated"] == [{"fractile": None, "levels": levels, "probabilities": rows}]
        assert ("MMI is taken as EMS-98" in record["description"]) == (measure == "intensity")
        assert record["warnings"] == []


def test_mean_and_stddev_are_those_of_the_level_itself(owner):
    [curves] = post(owner, EXAMPLE).json()[0]["mechanical"]["lognormal"]
    levels = lognorm(curves["betas"], scale=curves["medians"])
    assert levels.mean() == pytest.approx([0.1, 0.2, 0.3, 0.4, 0.6])
    assert levels.std() == pytest.approx([0.05, 0.1, 0.15, 0.2, 0.3])


def test_four_states_need_a_mapping_and_a_unit_is_converted(owner):
    assert "slight, moderate, extensive, complete" in errors(post(owner, FOUR_STATES))["grades"]
    assert "lighter" in errors(post(owner, FOUR_STATES, grades=GRADES[::-1]))["grades"]
    [record] = post(owner, FOUR_STATES, grades=GRADES).json()
    [table] = record["mechanical"]["tabulated"]
    assert (record["name"], record["measure"]) == ("Bäu", "SA(1.0)")
    assert [record["mechanical"]["no_damage_limit"], *table["levels"]] == pytest.approx(
        [0.05, 0.1, 1]
    )
    assert np.array(table["probabilities"])[:, 1].tolist() == [0.9, 0.8, 0.7, 0.6, 0.6]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('mean="0.3"', 'mean="0,3"', "line 4: “0,3” is not a number"),
        ('mean="0.3"', 'mean="0"', "line 4: The mean and the standard deviation"),
        ('stddev="0.15"', 'stddev="1e300"', "finite number"),
        ('mean="0.6" stddev="0.3"', 'mean="600" stddev="300"', "Check the unit"),
        ('ls="c"', 'ls="b"', "one curve for each of the limit states"),
        ('imt="PGA"', 'imt="PGV"', "Write PGA"),
        ('imt="PGA"', 'imt="AvgSA(0.3)"', "Write PGA"),
        ('imt="PGA"', 'imt="PGA" imlUnit="furlongs"', "not a unit"),
        ('imt="PGA"', "", "“imt” is missing"),
        ('imt="PGA"', 'imt="PGA" noDamageLimit="5"', "The limit must lie below"),
        ("logncdf", "normal", "not lognormal"),
        ("fragilityModel", "vulnerabilityModel", "not a fragility model"),
        (FUNCTION, FUNCTION * 2, "Two functions are named"),
        (FUNCTION, "", "no fragility function"),
    ],
)
def test_a_faulty_file_is_refused_with_its_cause(owner, old, new, words):
    [message] = errors(post(owner, EXAMPLE.replace(old, new))).values()
    assert words in message


@pytest.mark.parametrize(
    ("poes", "words"), [("0 60", "line 6: 60 is not a probability"), ("0", "1 probabilities for 2")]
)
def test_a_faulty_table_is_refused_at_its_line(owner, poes, words):
    assert (
        words in errors(post(owner, FOUR_STATES.replace("0 0.6", poes), grades=GRADES))["functions"]
    )


def test_functions_are_chosen_by_name_and_come_all_or_none(owner):
    assert "It has Invented, Other." in errors(post(owner, TWO, functions=["Third"]))["functions"]
    assert [each["name"] for each in post(owner, TWO, functions=["Other"]).json()] == ["Other"]
    assert errors(post(owner, TWO))["name"].startswith("Other: Another entry")
    assert len(owner.api.get("/fragilities").json()) == 1
    assert [each["name"] for each in post(owner, TWO, name="A").json()] == ["A Invented", "A Other"]


def test_the_page_takes_the_file_once_and_asks_for_the_mapping(owner):
    asked = send(owner, upload(owner, FOUR_STATES.encode("latin-1")).form())
    assert (asked.status, asked.errors["grade_1"]) == (422, "This is required.")
    shown = send(owner, asked.form(), {f"grade_{n}": state for n, state in enumerate(GRADES, 1)})
    assert "Bäu Mechanical, in SA(1 s)" in send(owner, shown.form()).text


def test_the_page_imports_all_functions_only_when_asked_to(owner):
    choices = upload(owner, TWO.encode()).form()
    assert send(owner, choices).errors["functions"] == "This is required."
    saved = send(owner, send(owner, choices, {"functions": "all"}).form())
    assert (saved.url.path, bool(re.search("Invented.*Other", saved.text))) == (
        "/fragilities",
        True,
    )
    assert "damaged on the way" in send(owner, choices, {"carried": "damaged"}).text
    assert "not an XML file" in upload(owner, b"a;b").text
