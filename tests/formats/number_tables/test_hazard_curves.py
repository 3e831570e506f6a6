from math import log
from pathlib import Path

import pytest

from app.core.errors import Invalid
from app.formats.hazard.words import measure_in
from tests.support.sites import imported, points

FILES = Path(__file__).parents[2] / "cases/files"
ROWS = "\n0.05;0.01\n0.1;0.004\n0.2;0.001\n"
CURVE = [0.05, 0.1, 0.2], [0.01, 0.004, 0.001]
LEVELS = "lon,lat,{0}0.05{1},{0}0.1{1}\n7.36,46.23,0.4,0.19\n"


def refusal(content, **answers):
    with pytest.raises(Invalid) as refused:
        imported(content, **answers)
    return refused.value


def asked(content, **answers):
    return {f.field for f in refusal(content, **answers).errors if f.code == "question"}


@pytest.mark.parametrize(
    ("name", "key"),
    [("h1-sa-t1", "sa0.45-mean"), ("h3-sa0p3", "sa0.3-mean"), ("h4-damping", "sa0.3-mean")],
)
def test_a_period_is_read_from_the_whole_heading(name, key):
    assert {k: points(c) for k, c in imported(FILES / f"{name}.csv").items()} == {key: CURVE}


def test_a_period_that_is_only_a_symbol_is_asked_for_and_the_answer_is_used():
    assert asked(FILES / "h1-sa-t1-bare.csv") == {"measure"}
    assert list(imported(FILES / "h1-sa-t1-bare.csv", measure="SA(0.45)")) == ["sa0.45-mean"]


@pytest.mark.parametrize(
    ("name", "key"),
    [
        ("h5-oq3-checksum.csv", "pga-mean"),
        ("h6-oq3-quantile.csv", "pga-0.85"),
        ("h7-oq2-headers.csv", "pga-mean"),
        ("h8-oq-nrml05.xml", "pga-mean"),
    ],
)
def test_openquakes_older_files_are_read_with_their_statistic(name, key):
    [(found, curve)] = imported(FILES / name).items()
    assert (found, points(curve)[0]) == (key, [0.05, 0.1, 0.2, 0.4])
    assert points(curve)[1] == pytest.approx([0.010217, 0.004214, 0.001238, 0.000201], abs=1e-6)


@pytest.mark.parametrize(
    "content",
    [
        FILES / "h6-oq-maximum.csv",
        "# max, investigation_time=50.0, imt='PGA'\n" + LEVELS.format("poe-", ""),
        "# kind='novel', investigation_time=50.0, imt='PGA'\n" + LEVELS.format("poe-", ""),
        "PGA [g];Maximum annual rate" + ROWS,
        "PGA [g];Mean + 1 sigma rate" + ROWS,
        (FILES / "h8-oq-nrml05.xml").read_text().replace('"mean"', '"max"'),
    ],
)
def test_a_maximum_or_a_spread_is_never_taken_for_the_mean(content):
    assert "not a maximum" in str(refusal(content, statistic="mean"))


def test_openquakes_older_table_may_hold_several_measures():
    levels = [0.01, 0.05, 0.1, 0.5, 1.0]
    headings = [f"{imt}-{level}" for imt in ("PGA", "SA(0.3)") for level in levels]
    row = "7,46,0.5,0.4,0.3,0.2,0.1,0.9,0.8,0.7,0.6,0.5"
    curves = imported(f"# mean, investigation_time=50\nlon,lat,{','.join(headings)}\n{row}")
    assert points(curves["pga-mean"])[1][0] == pytest.approx(log(2) / 50)
    assert points(curves["sa0.3-mean"])[1][-1] == pytest.approx(log(2) / 50)


def test_openquakes_hazard_map_is_no_curve():
    text = "# mean, investigation_time=50.0\n" + LEVELS.format("PGA-", ":float32")
    assert "hazard maps" in str(refusal(text))


@pytest.mark.parametrize(
    ("attributes", "key"),
    [
        ('IMT="SA" saPeriod="0.3" saDamping="5.0" statistics="mean"', "sa0.3-mean"),
        ('IMT="SA(1.0)" statistics="quantile" quantileValue="0.16"', "sa1.0-0.16"),
    ],
)
def test_openquakes_xml_gives_period_and_fractile(attributes, key):
    text = (FILES / "h8-oq-nrml05.xml").read_text().replace(' statistics="mean"', "")
    assert list(imported(text.replace('IMT="PGA"', attributes))) == [key]


@pytest.mark.parametrize(
    ("heading", "key"),
    [
        ("Sa(T = 0,45 s) [g];Rate", "sa0.45-mean"),
        ("Sa(T1=1.2s, ξ=5%) in g;Annual rate of exceedance", "sa1.2-mean"),
        ("SA(0.3, 5%) [g];MAFE", "sa0.3-mean"),
        ("5%-damped Sa(1) [g];rate", "sa1.0-mean"),
        ("Sa 0.2 s, Dämpfung 5 % [g];Jährliche Überschreitungsrate", "sa0.2-mean"),
        ("SA1P0 (g);rate", "sa1.0-mean"),
        ("Sa(5 Hz) [g];rate", "sa0.2-mean"),
        ("Sa(300 ms) [g];rate", "sa0.3-mean"),
        ("Geometric mean PGA on rock [g];Mean annual rate, 84th percentile", "pga-0.84"),
        ("PGA [g];Rate (median)", "pga-0.5"),
        ("a_max, PGA [g];λ [1/a]", "pga-mean"),
        ("Hazard curve, PGA in g\nLevel;Rate", "pga-mean"),
    ],
)
def test_a_heading_that_is_understood_whole_needs_no_answer(heading, key):
    assert {k: points(curve) for k, curve in imported(heading + ROWS).items()} == {key: CURVE}


@pytest.mark.parametrize(
    ("heading", "option"),
    [
        *(
            (f"{name} [g];Rate", "measure")
            for name in (
                *("Sa(T2)", "Sa,T1", "SA03", "SA_0_3", "SA100", "S1", "Sa(2T1)", "Sa(1.5 T1)"),
                *(
                    "Sa(0.2-1.0 s)",
                    "PGA vertical",
                    "PGA / Sa(1.0)",
                    "1.5 × PGA",
                    "Sa(T1), 5 % damping",
                ),
            )
        ),
        ("PGA [g];Upper rate", "statistic"),
        ("PGA [g];Rate, high estimate", "statistic"),
        ("84th percentile\nPGA [g];Rate", "statistic"),
        ("PGA [g];Mean rate per century", "quantity"),
    ],
)
def test_a_heading_that_is_not_understood_whole_is_asked_about(heading, option):
    assert asked(heading + ROWS) == {option}


def test_an_answer_counts_against_a_heading_that_was_not_understood():
    curve = imported("Sa(1.0) scaled to 0.5 [g];Rate" + ROWS, measure="SA(0.5)")["sa0.5-mean"]
    assert "Your answer SA(0.5) was used" in curve.notes[0]


def test_a_statistic_that_the_file_overrules_is_pointed_out():
    curve = imported("PGA [g];Rate 16 %" + ROWS, statistic="0.84")["pga-0.16"]
    assert curve.notes == ["The file says 0.16, so the answer 0.84 was not used for it."]


@pytest.mark.parametrize(("unit", "per_g"), [("mg", 1000), ("mm/s²", 9806.65), ("ft/s2", 32.17405)])
def test_a_rare_unit_is_not_overruled_by_the_answer(unit, per_g):
    curve = imported(f"PGA [{unit}];Rate\n10;0.01\n20;0.001", unit="g")["pga-mean"]
    assert points(curve)[0] == pytest.approx([10 / per_g, 20 / per_g])
    assert "the answer g was not used" in curve.notes[0]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Sa(0.3 s, 2 % damping) [g];Rate" + ROWS, "not SA(0.3 s, ξ = 2 %)"),
        ("Level [cm/s];Rate" + ROWS, "not cm/s"),
        ("PGA [0.01 g];Rate" + ROWS, "unit in this header"),
        ("imt;PGA [g];rate\nSA(1.0);0.1;0.01\nSA(1.0);0.2;0.001", "both SA(1.0) and PGA"),
        ("# imt='PGA', investigation_time=1\n" + LEVELS.format("SA(1.0)-", ""), "both SA(1.0)"),
    ],
)
def test_what_cannot_be_used_or_contradicts_itself_is_refused(text, words):
    assert words in str(refusal(text, measure="PGA", unit="g"))


def test_every_line_and_column_that_is_not_read_is_named():
    text = "Sion\nNo;PGA [g];Mean rate;Remark\n1;0.1;0.01;a\n# checked\n2;0.2;0.001;\nEnd of list"
    assert imported(text)["pga-mean"].notes == [
        "Lines that were not read: 1 (“Sion”), 4 (“checked”), 6 (“End of list”).",
        "Columns that were not read: No, Remark.",
    ]


@pytest.mark.parametrize("text", ["Sa(T1)", "SA03", "PGA or SA(1.0)", "SA(0.3) vertical"])
def test_a_typed_measure_is_understood_whole_or_not_at_all(text):
    assert measure_in(text, alone=True) is None


@pytest.mark.parametrize(
    "head",
    [
        "Sa 5% T=0.3s [g];annual rate",
        "Sa(0.3 s) [g];annual rate (5 %)",
        "T = 0.3 s\nSa [g] 5%;rate",
    ],
)
def test_a_lone_small_percentage_may_be_the_damping_and_is_asked_about(head):
    assert asked(head + ROWS) == {"statistic"}
    assert list(imported(head + ROWS, statistic="mean")) == ["sa0.3-mean"]
    assert list(imported(head + ROWS, statistic="0.05")) == ["sa0.3-0.05"]


@pytest.mark.parametrize(
    ("content", "keys"),
    [
        ("Sa(0.3 s) [g];annual rate (5% critical damping)" + ROWS, ["sa0.3-mean"]),
        ("Sa(0.3 s) [g];Rate, 5 % viskose Dämpfung" + ROWS, ["sa0.3-mean"]),
        ("Sa(0.3 s) [g];Rate, 5 % fractile" + ROWS, ["sa0.3-0.05"]),
        (
            "Sa(0.3 s) [g];Rate 5 %;Rate 95 %\n0.1;.01;.02\n1;.001;.002",
            ["sa0.3-0.05", "sa0.3-0.95"],
        ),
    ],
)
def test_words_or_other_fractiles_tell_a_fractile_from_the_damping(content, keys):
    assert sorted(imported(content)) == keys


@pytest.mark.parametrize(
    ("content", "option"),
    [
        ("Damping 10 %, T=0.5 s\nSa [g];annual rate" + ROWS, "measure"),
        ("Vertical component T=0.5 s\nSa [g];annual rate" + ROWS, "measure"),
        (f"PGA [g];annual rate{ROWS}Note: 84% fractile", "statistic"),
    ],
)
def test_a_title_or_remark_that_changes_the_curve_is_asked_about(content, option):
    assert asked(content) == {option}


def test_a_rate_per_many_years_is_made_annual():
    [curve] = imported("PGA [g];rate per 1000 years\n0.05;10\n0.1;4\n0.2;1").values()
    assert points(curve) == CURVE


@pytest.mark.parametrize("title", ["T = 0.5 s", "Période T = 0,5 s"])
def test_a_title_with_a_period_is_not_split_into_headings(title):
    assert list(imported(f"{title}\nSa [g];annual rate{ROWS}")) == ["sa0.5-mean"]
