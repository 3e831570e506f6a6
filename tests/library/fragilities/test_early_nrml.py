"""Models that state their levels once for all functions, and what a file says of its measure."""

import math
import re

import pytest

from app.core.errors import Invalid
from app.library.fragilities import importing
from tests.support.nrml import IML, IN_CM, SHARED, TAXONOMY, continuous, discrete

ROWS = [[0.3, 0.95, 1], [0.1, 0.8, 1], [0.02, 0.5, 0.98], [0, 0.3, 0.95], [0, 0.1, 0.8]]


def read(text, **choices):
    file = importing.read(text.encode(), at="file")
    [function] = importing.read_functions(file, importing.ImportChoices(**choices))
    return function


def refused(text, **choices):
    with pytest.raises(Invalid) as raised:
        read(text, **choices)
    [error] = raised.value.errors
    return error


@pytest.mark.parametrize(
    "text",
    [
        SHARED,
        re.sub(r"<(/?)(?=\w)", r"<\1n:", SHARED).replace("xmlns=", "xmlns:n="),
        discrete("").replace("</ffs>", "</ffs>" + IML),
        discrete(own=IML),
        discrete(own='<IML IMT="PGA"/>'),
        discrete("<IML>0.1 0.5 2.0</IML>").replace("<ffs>", '<ffs IMT="PGA">'),
        discrete('<IML IMT="MMI" noDamageLimit="5">6 7 8 9</IML>', own=IML),
        discrete(IN_CM, own=IML),
        discrete('<IML IMT="PGA">1 2</IML>', own="<IML>0.1 0.5 2.0</IML>"),
        SHARED.replace('ls="a"', 'ls="A"'),
        re.sub(r'(<ffd ls="a".*\n)((?:<ffd.*\n)+)', r"\2\1", SHARED),
    ],
)
def test_shared_levels_serve_a_function_that_has_none_of_its_own(text):
    model = read(text).entry.mechanical
    [table] = model.tabulated
    assert (model.measure, model.no_damage_limit) == ("PGA", None)
    assert (table.levels, table.probabilities) == ([0.1, 0.5, 2.0], ROWS)


def test_the_shared_unit_holds_for_the_shared_levels_and_limit():
    function = read(discrete(IN_CM))
    model = function.entry.mechanical
    assert [model.no_damage_limit, *model.tabulated[0].levels] == pytest.approx([0.05, 0.1, 0.5, 2])
    assert function.unit == "cm/s2"


def test_one_function_overrides_the_shared_levels_and_the_next_keeps_them():
    ffs = re.search("<ffs>.*</ffs>", SHARED, re.DOTALL)[0]
    own = ffs.replace(TAXONOMY, '<taxonomy>M0</taxonomy><IML IMT="SA(0.3)">0.2 1 4</IML>')
    file = importing.read(SHARED.replace(ffs, own + ffs).encode(), at="file")
    models = [f.entry.mechanical for f in importing.read_functions(file, importing.ImportChoices())]
    assert [(model.measure, model.tabulated[0].levels) for model in models] == [
        ("SA(0.3)", [0.2, 1, 4]),
        ("PGA", [0.1, 0.5, 2]),
    ]


@pytest.mark.parametrize(
    "text",
    [
        continuous(shared='<IML IMT="SA(0.3)" imlUnit="m/s2" minIML="0.1" maxIML="9"/>'),
        continuous('IMT="SA(0.3)" imlUnit="m/s2" minIML="0.1" maxIML="9"', ffs=""),
        continuous('imlUnit="m/s2" maxIML="9"', own='<IML IMT="SA(0.3)"/>'),
        continuous('IMT="PGA" imlUnit="m/s2"', ffs='IMT="SA(0.3)" maxIML="9"'),
        continuous(shared='<IML IMT="SA" period="0.3" imlUnit="m/s2" maxIML="9"/>'),
    ],
)
def test_a_continuous_function_takes_the_models_measure_unit_and_range(text):
    function = read(text)
    [curves] = function.entry.mechanical.lognormal
    assert function.entry.mechanical.measure == "SA(0.3)"
    assert curves.medians == pytest.approx([0.8 * mean / 9.80665 for mean in range(1, 6)])
    assert curves.betas == pytest.approx([math.sqrt(math.log(25 / 16))] * 5)
    assert "beyond minIML and maxIML" in function.notes[-1]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (discrete(IN_CM, own='<IML IMT="PGA">0.1 0.5 2</IML>'), "whether the shared unit, cm/s2,"),
        (discrete(own='<IML IMT="SA(1.0)"/>'), "no levels in its measure"),
        (discrete(own='<IML imlUnit="m/s2"/>'), "no levels in its measure"),
        (discrete(IML + IN_CM), "second list of levels"),
        (discrete("", own=IML + IML.replace("2.0", "3")), "second list of levels"),
        (discrete(IML.replace("2.0", "2 3")), "3 probabilities for 4 levels"),
        (SHARED.replace('"discrete"', '"discrete" imlUnit="m/s2"'), "“imlUnit” is given twice"),
        (SHARED.replace("</poEs>", "</poEs><poEs>1 1 1</poEs>", 1), "one curve for each"),
        (SHARED.replace("</ffs>", '<params mean="1"/></ffs>'), "both parameters and"),
        (SHARED.replace("</nrml>", "<fragilityModel/></nrml>"), "second fragility model"),
        (discrete(IN_CM.replace('"PGA"', '"PGA (g)"')), "both g and cm/s2"),
        (SHARED.replace('"PGA"', '"SA(1.0)" period="0.3"'), "both SA(0.3) and SA(1.0)"),
        (SHARED.replace('"PGA"', '"SA(1.0)" damping="10"'), "damping of 5 %"),
        (continuous('IMT="PGA" imlUnit="m"'), "“m” is not a unit of acceleration"),
        (continuous('IMT="PGA"', ffs='type="normal"'), "not lognormal"),
        (continuous('IMT="PGA"').replace("<ffc", '<ffc type="normal"', 1), "not lognormal"),
    ],
)
def test_a_file_that_is_unclear_or_contradicts_itself_is_refused(text, words):
    assert words in refused(text).message


@pytest.mark.parametrize("stated", ["", 'IMT="SA"', 'IMT="Sa(T1)"', 'IMT="SA(T)"'])
def test_a_missing_measure_or_period_is_asked_for(stated):
    text = SHARED.replace('IMT="PGA"', stated)
    assert (refused(text).field, refused(text).code) == ("measure", "question")
    assert read(text, measure="SA(0.45)").entry.mechanical.measure == "SA(0.45)"


@pytest.mark.parametrize(
    ("stated", "answer"), [("PGA", "SA(0.3)"), ("SA(1.0)", "SA(0.3)"), ("Sa(T1)", "PGA")]
)
def test_an_answer_that_contradicts_the_file_is_refused(stated, answer):
    error = refused(SHARED.replace("PGA", stated), measure=answer)
    assert error.message == f"M1: The file says that its measure is {stated}, not {answer}."


def test_an_answer_does_not_turn_velocities_into_accelerations():
    assert "Write PGA" in refused(SHARED.replace("PGA", "PGV"), measure="PGA").message


@pytest.mark.parametrize("text", [SHARED, continuous('IMT="PGA"')])
@pytest.mark.parametrize("order", ["e d c b a", "a c b d e"])
def test_states_listed_against_their_curves_are_asked_about(text, order):
    mixed = text.replace("a b c d e", order)
    assert (refused(mixed).field, refused(mixed).code) == ("grades", "question")
    assert importing.evident_states(importing.read(mixed.encode(), at="file")) is None
    assert read(mixed, grades=list("abcde")).entry.mechanical == read(text).entry.mechanical
    assert read(mixed, grades=order.split()).states == order.split()


def test_an_ignored_unit_and_ignored_states_are_named():
    text = discrete('<IML IMT="EMS98" imlUnit="g">6 8 10</IML>')
    assert read(text, grades=list("abbde")).notes == [
        "An intensity has no unit, so the file's “g” was ignored.",
        "These limit states were ignored: c.",
    ]
