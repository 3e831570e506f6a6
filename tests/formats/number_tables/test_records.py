from pathlib import Path

import numpy as np
import pytest

from app.core.errors import Invalid
from app.formats.ground_motions.found import RecordOptions
from app.formats.ground_motions.reading import read_record
from tests.support.records import WAVE, at2
from tests.support.shared_data import shared_file
from tests.support.tables import xlsx

FILES = Path(__file__).parents[2] / "cases/files"
G = 9.80665
IN_G = pytest.approx(G * np.array(WAVE))
STEPPED = {"unit": "g", "dt": 0.02}
PAIRS = "".join(f"\n{n * 0.02:.2f}  {value:.7f}" for n, value in enumerate(WAVE)) + "\n"
SERIES = "".join(f"\n{value:.7f}" for value in WAVE) + "\n"
TSPAIR = (FILES / "r6-tspair.txt").read_text()


def read(content, **stated):
    if isinstance(content, str):
        content = content.encode()
    return read_record(
        content if isinstance(content, bytes) else content.read_bytes(), RecordOptions(**stated)
    )


def refusal(content, **stated):
    with pytest.raises(Invalid) as refused:
        read(content, **stated)
    return refused.value


def asked(content, **stated):
    return {f.field for f in refusal(content, **stated).errors if f.code == "question"}


def lines(values, width):
    rows = (values[at : at + width] for at in range(0, len(values), width))
    return "".join(" ".join(f"{value:.7f}" for value in row) + "\n" for row in rows)


@pytest.mark.parametrize(
    ("name", "stated", "count", "dt", "pga"),
    [
        ("r1-wrapped.txt", {"unit": "g", "dt": 0.01}, 30, 0.01, 0.19492),
        ("r1-wrapped-short-last-line.txt", {"unit": "g", "dt": 0.01}, 30, 0.01, 0.19492),
        ("r2-unit-in-spaced-heading.txt", {}, 30, 0.01, 0.1949),
        ("r4-count-and-step-one-column.txt", {"unit": "m/s2"}, 30, 0.01, 0.19492),
        ("r4-count-and-step-own-lines.txt", {"unit": "cm/s2", "dt": 0.01}, 300, 0.01, 0.10197),
        ("r5-dyna10.ASC", {}, 30, 0.005, 0.19492),
        ("r6-tspair.txt", {}, 30, 0.004, 0.19492),
    ],
)
def test_an_ordinary_file_gives_its_samples(name, stated, count, dt, pga):
    found = read(FILES / name, **stated)
    assert (len(found.accelerations), found.dt) == (count, dt)
    assert np.abs(found.accelerations).max() / G == pytest.approx(pga, abs=1e-5)


@pytest.mark.parametrize(
    ("name", "unit", "words"),
    [
        ("r2-unit-in-spaced-heading.txt", "m/s2", "its unit is g, not m/s²"),
        ("r3-velocity-spaced-heading.txt", "cm/s2", "holds velocities"),
        ("r3-spectrum.txt", "g", "is a spectrum"),
    ],
)
def test_a_file_that_shows_the_users_slip_is_refused(name, unit, words):
    assert words in str(refusal(FILES / name, unit=unit, column=2, time_column=1))


@pytest.mark.parametrize(
    "text",
    [
        "Time (s) Acceleration (g)" + PAIRS,
        "Ground acceleration in g\nTime Acc" + PAIRS,
        "# t  a\n# s  g" + PAIRS,
        "Zeit [s]   Beschleunigung [g]\n-----   -----" + PAIRS,
        "Units: g\ndt = 0.02 s\nPeak velocity: 12 cm/s\nPGA 150 cm/s2" + SERIES,
        "Acceleration [g], sampling rate 50 Hz, 42 samples\n" + lines(WAVE, 8),
        "Accelerations (g)\n0.02 42\n" + lines(WAVE, 5),
        "t [ms];a [g]" + "".join(f"\n{20 * n};{value}" for n, value in enumerate(WAVE)),
        "Time [s];Vel [cm/s];Acc [g]" + "".join(f"\n{n / 50};1.5;{v}" for n, v in enumerate(WAVE)),
        "TIMESERIES A, 42 samples, 50 sps, 2020-01-01T00:00:00, SLIST, FLOAT, g\n" + lines(WAVE, 6),
        xlsx(Record=[["t [s]", "a [g]"], *([n / 50, value] for n, value in enumerate(WAVE))]),
    ],
    ids=range(11),
)
def test_what_the_file_states_is_not_asked(text):
    found = read(text)
    assert (found.dt, found.accelerations, found.unit) == (0.02, IN_G, "g")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Units: cm/s/s" + SERIES, "its unit is cm/s², not g"),
        ("# acceleration in m/s^2" + SERIES, "its unit is m/s², not g"),
        ("Station 7\nacc_gal" + SERIES, "its unit is cm/s², not g"),
        ("a [mg]" + SERIES, "its unit is mg, not g"),
        ("a [%g]" + SERIES, "its unit is %g, not g"),
        ("a [0.01 g]" + SERIES, "has a multiplier"),
        ("Acceleration (g) x 1000\nStation 7" + SERIES, "has a multiplier"),
        ("Amplitude [counts]" + SERIES, "“counts” is not known"),
        ("Ground velocity\nStation 7" + SERIES, "holds velocities"),
        ("Verschiebung" + SERIES, "holds velocities"),
        ("u [mm]" + SERIES, "holds velocities"),
        ("Response spectrum\nStation 7" + SERIES, "is a spectrum"),
        ("Time step: 5 ms" + SERIES, "its time step is 0.005 s"),
        ("100 sps" + SERIES, "its time step is 0.01 s"),
        ("42\n0.01" + SERIES, "its time step is 0.01 s"),
        ("50 0.02" + SERIES, "42 of the 50"),
        ("Number of points: 40" + SERIES, "goes on after the 40"),
        (at2(series="ACCELERATION IN UNITS OF G/100"), "has a multiplier"),
        (at2(series="ACCELERATION [CM/S2]"), "its unit is cm/s², not g"),
        (TSPAIR.replace("M/S**2", "M/S"), "holds velocities"),
        (TSPAIR.replace("M/S**2", "Counts"), "“Counts” is not known"),
    ],
    ids=lambda value: value[:24],
)
def test_the_users_answer_never_overrules_the_file(text, words):
    assert words in str(refusal(text, **STEPPED))


@pytest.mark.parametrize("width", [2, 3, 5, 8, 10])
def test_a_real_record_is_read_however_many_values_stand_on_a_line(width):
    values = np.loadtxt(shared_file("records/sct190985.txt"))[:8160, 2]
    assert read(lines(values, width), **STEPPED).accelerations == pytest.approx(G * values)


@pytest.mark.parametrize("columns", [[1, 2, 3], [2, 2, 2, 2, 2, 2]], ids=["components", "equal"])
def test_real_columns_without_times_are_never_run_together(columns):
    values = np.loadtxt(shared_file("records/sct190985.txt"))[:, columns]
    text = lines(values.ravel(), len(columns))
    assert "column" in asked(text, **STEPPED)
    found = read(text, **STEPPED, column=2)
    assert found.accelerations == pytest.approx(G * values[:, 1])
    assert found.notes[0].startswith("Columns that were not read: A, C")


def test_noise_that_shows_no_order_is_asked_about():
    noise = np.random.default_rng(1).normal(0, 0.1, 400).round(5)
    assert asked(lines(noise, 4), **STEPPED) == {"column", "wrapped"}
    assert read(lines(noise, 4), **STEPPED, wrapped=True).accelerations == pytest.approx(G * noise)


def test_one_column_of_a_series_that_runs_on_is_not_kept_without_a_question():
    stated = {"unit": "g", "dt": 0.01, "column": 2}
    assert asked(FILES / "r1-wrapped.txt", **stated) == {"wrapped"}
    assert len(read(FILES / "r1-wrapped.txt", **stated, wrapped=False).accelerations) == 6


def test_lines_that_begin_with_their_time_may_run_on():
    text = "".join(f"{at * 0.06:.2f} {row}\n" for at, row in enumerate(lines(WAVE, 3).splitlines()))
    assert asked(text, unit="g", time_column=1, column=2) == {"wrapped"}
    found = read(text, unit="g", time_column=1, wrapped=True)
    assert (found.dt, found.accelerations) == (pytest.approx(0.02), IN_G)


def test_several_pairs_on_a_line_are_not_thinned_out():
    text = lines([x for n, value in enumerate(WAVE) for x in (n * 0.02, value)], 6)
    assert "several times" in str(refusal(text, unit="g", time_column=1, column=2))


def test_one_of_several_traces_is_chosen_and_the_others_are_named():
    text = TSPAIR.replace("+", "-").replace("HGE", "HGN") + TSPAIR
    assert asked(text) == {"column"}
    found = read(text, column=2)
    assert found.accelerations[1] == pytest.approx(0.273409402)
    assert found.notes == ["Series that were not read: CH_ABC__HGN_D."]


def test_lines_that_are_not_samples_are_named():
    notes = read("Station 7\nScale factor = 2\n42 0.02" + SERIES + "End\n", unit="g").notes
    assert notes == [
        "The file names a factor (“scale factor = 2”). It was not applied to the values.",
        "“42 0.02” at the top was not read as samples.",
        "Lines that were not read: 1 (“Station 7”), 2 (“Scale factor = 2”), 46 (“End”).",
    ]


@pytest.mark.parametrize(
    "title",
    [
        "Points at 0.005 sec",
        "Accelerations at equal intervals of .005 s",
        "Abtastintervall: 5 ms",
        "Fréquence d'échantillonnage: 200 Hz",
        "Intervallo di campionamento = 0,005 s",
    ],
)
def test_a_step_in_other_words_is_used_and_not_overruled(title):
    assert read(title + SERIES, unit="g").dt == 0.005
    assert "0.005 s" in str(refusal(title + SERIES, **STEPPED).errors[0].message)


def test_a_mark_for_the_end_is_no_sample():
    [error] = refusal(f"{SERIES}-999\n", unit="cm/s2", dt=0.02).errors
    assert "“-999” looks like a mark for the end" in error.message


@pytest.mark.parametrize(
    "text",
    [
        "0.02" + SERIES,
        "Station 7\n2.0E-02" + SERIES,
        "2e-2" + SERIES,
        "0.02\n" + lines(WAVE, 5),
        "0.02\n" + lines(WAVE, 6),
        "4.200000e+01\n2.000000e-02" + SERIES,
        "42.0 0.02" + SERIES,
        "42, 0.02" + SERIES,
        "0.02\t42" + SERIES,
    ],
    ids=range(9),
)
def test_a_step_above_the_samples_is_no_sample(text):
    found = read(text, unit="g")
    assert (found.dt, found.accelerations) == (0.02, IN_G)
    assert "its time step is 0.02 s" in str(refusal(text, unit="g", dt=0.01))


@pytest.mark.parametrize(
    ("top", "body", "dt"),
    [
        ("0.0200000", SERIES, 0.02),
        ("0.0033333", SERIES, 1 / 300),
        ("0.0078125", "".join(f"\n{value}" for value in WAVE), 1 / 128),
        ("42 0.02 1.0\n", lines(WAVE, 3), 0.02),
    ],
    ids=range(4),
)
def test_a_top_that_may_be_a_step_or_a_sample_is_asked_about(top, body, dt):
    assert asked(top + body, unit="g", dt=dt) == {"count_or_step"}
    assert read(top + body, unit="g", dt=dt, count_or_step=True).accelerations == IN_G


def test_the_answer_on_a_step_at_the_top_is_not_overruled():
    found = read("0.0200000" + SERIES, **STEPPED, count_or_step=False)
    assert found.accelerations == pytest.approx(G * np.array([0.02, *WAVE]))
    assert "No count or time step" in str(refusal("0.3" + SERIES, **STEPPED, count_or_step=True))


def three_columns(headings, separator=";"):
    rows = (separator.join(map(str, (n / 50, -value, value))) for n, value in enumerate(WAVE))
    return "\n".join([headings, *rows])


@pytest.mark.parametrize(
    "name",
    ["v", "V", "u_x", "d", "velocity", "Force", "Base shear", "F [N]", "R [kN]", "Kraft", "Taglio"],
)
def test_a_column_of_another_quantity_is_refused_though_it_is_chosen(name):
    for text, stated in [
        (three_columns(f"t;a;{name}"), {"column": 3}),
        (three_columns(f"Acceleration record\nt  a  {name}", " "), {"column": 3}),
        (three_columns(f"t,a,{name}", " "), {"column": 3}),
        (three_columns(f"t;a;{name}"), {"wrapped": True}),
        (name + SERIES, {"dt": 0.02}),
    ]:
        assert refusal(text, unit="g", **stated).errors[0].code == "not_acceleration", text[:40]


@pytest.mark.parametrize("headings", ["t;H1;V", "t;N;U", "t;a;V [g]", "t;u;ü_g", "t;x;Force [g]"])
def test_a_vertical_component_or_a_column_in_g_is_an_acceleration(headings):
    assert read(three_columns(headings), unit="g", column=3).accelerations == IN_G


def test_a_chosen_column_with_an_unknown_heading_is_named():
    found = read(three_columns("t;a;Channel 7"), unit="g", column=3)
    assert "The column “Channel 7” was read as accelerations." in found.notes


def test_a_negative_sample_in_brackets_does_not_lose_its_sign():
    text = "".join(f"({-value})\n" if value < 0 else f"{value}\n" for value in WAVE)
    assert read(text, **STEPPED).accelerations == IN_G
