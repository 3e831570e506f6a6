"""Known curves and records, written in many ways: each reads back rightly or is refused.

The user's answers are right, missing or wrong. A wrong one is given only if the file says better.
"""

import random
from collections import Counter

import numpy as np
import pytest

from app.core.errors import Invalid
from app.formats.ground_motions.found import RecordOptions
from app.formats.ground_motions.reading import read_record
from app.formats.pushover.reading import read_curve
from tests.support.sites import imported, points

G = 9.80665
TRIALS = 300
ACCELERATIONS = {
    "g": ("g", G),
    "m/s²": ("m/s2", 1),
    "cm/s/s": ("cm/s2", 0.01),
    "gal": ("cm/s2", 0.01),
}
TITLES = ["Project 12", "Sion, 12.03.2024", "# made by a program", "Height: 12 m", "", "-----"]


def table(chance, headings, units, rows):
    """The text of a table. Units stand beside their headings or in a row of their own."""
    separator = chance.choice([";", "\t", ",", ", ", " | ", " ", "   "])
    sign = "." if "," in separator else chance.choice(".,")
    style = chance.choice([".10g", ".9e", ".9E", ".12f"])
    beside = chance.choice(["{} [{}]", "{} ({})", "{}[{}]", "{} in {}", None])
    top = [headings, units] if headings else []
    if beside and headings:
        top = [[beside.format(*pair) for pair in zip(headings, units, strict=True)]]
    if "," in separator:
        top = [[f'"{cell}"' if "," in cell else cell for cell in row] for row in top]
    body = [[format(value, style).replace(".", sign) for value in row] for row in rows]
    lines = [*chance.sample(TITLES, chance.randint(0, 2)), *map(separator.join, top + body)]
    return chance.choice(["\n", "\r\n"]).join([*lines, *chance.choice([[], ["End"]]), ""])


def answer(chance, right, others, *, is_in_file):
    return chance.choice([right, right, None, chance.choice(others)]) if is_in_file else right


def tally(trial):
    """Runs a trial many times, and counts how often its file was read."""
    outcomes = Counter()
    for seed in range(TRIALS):
        try:
            trial(random.Random(seed))
        except Invalid:
            outcomes["refused"] += 1
        except AssertionError as error:
            raise AssertionError(f"seed {seed}") from error
        else:
            outcomes["read"] += 1
    return outcomes


def test_a_hazard_curve_is_never_read_wrongly():
    levels, rates = np.array([0.02, 0.05, 0.125, 0.4]), np.array([2e-2, 5e-3, 8e-4, 4e-5])
    measures = {
        "PGA": "pga",
        "Sa(0.45 s)": "sa0.45",
        "Sa(T1 = 0.45 s)": "sa0.45",
        "SA0P45": "sa0.45",
        "Sa(0.45 s, 5% damping)": "sa0.45",
        "Sa(T1)": "sa0.45",
        "SA045": "sa0.45",
    }
    quantities = [
        ("Annual rate", "1/a", "mean", rates),
        ("Mean annual rate", "1/year", "mean", rates),
        ("Rate 84 %", "1/a", "0.84", rates),
        ("Return period", "years", "mean", 1 / rates),
        ("PoE in 50 years", "-", "mean", 1 - np.exp(-50 * rates)),
        ("PoE in 50 years", "%", "mean", 100 - 100 * np.exp(-50 * rates)),
    ]

    def trial(chance):
        name, measure = chance.choice([*measures.items()])
        written, (unit, size) = chance.choice([*ACCELERATIONS.items()])
        quantity, per, statistic, values = chance.choice(quantities)
        step = chance.choice([1, -1])
        rows = np.column_stack([levels * G / size, values])[:: chance.choice([1, -1]), ::step]
        text = table(chance, [name, quantity][::step], [written, per][::step], rows)
        curves = imported(
            text,
            measure=chance.choice([None, "PGA" if measure == "pga" else "SA(0.45)"]),
            unit=answer(chance, unit, ["g", "m/s2", "cm/s2"], is_in_file=True),
        )
        assert list(curves) == [f"{measure}-{statistic}"], text
        [found] = map(points, curves.values())
        assert found == (pytest.approx(levels), pytest.approx(rates, rel=1e-5)), text

    assert tally(trial)["read"] > 0.7 * TRIALS


def test_a_record_is_never_read_wrongly():
    def trial(chance):
        dt, count = chance.choice([0.005, 0.01, 0.02]), chance.randint(40, 160)
        times = dt * np.arange(count)
        waves = [np.sin(chance.uniform(5, 40) * times + chance.random()) for _ in range(3)]
        motion = 0.5 * sum(waves) * np.hanning(count + 2)[1:-1]
        written, (unit, size) = chance.choice([*ACCELERATIONS.items()])
        values, is_headed = motion / size, chance.random() < 0.6
        stated = {
            "unit": answer(chance, unit, ["g", "m/s2", "cm/s2"], is_in_file=is_headed),
            "dt": dt,
        }
        name = chance.choice(["Acceleration", "Ground acceleration", "a", "Beschleunigung"])
        if (width := chance.choice([0, 0, 1, 2, 5, 8])) == 0:
            rows = np.column_stack([times, values])
            text = table(chance, ["Time", name] * is_headed, ["s", written], rows)
            stated |= {"column": 2, "time_column": chance.choice([1, None])}
            stated["dt"] = answer(chance, dt, [0.004, 0.025], is_in_file=True)
        else:
            rows = [values[at : at + width] for at in range(0, count, width)]
            text = f"{name} in {written}\n" * is_headed + table(chance, [], [], rows)
            stated["column"] = chance.choice([None, None, None, 1])
        found = read_record(text.encode(), RecordOptions(**stated))
        assert (found.dt, found.accelerations) == (dt, pytest.approx(motion, abs=1e-7)), text

    assert tally(trial)["read"] > 0.6 * TRIALS


def test_a_pushover_curve_is_never_read_wrongly():
    roofs = np.array([0, 0.00625, 0.012, 0.02, 0.03, 0.042, 0.052, 0.062])
    shears = np.array([0, 520, 930.5, 1230, 1390, 1450, 1400, 1090])
    lengths, forces = {"mm": 1e-3, "cm": 1e-2, "m": 1}, {"N": 1e-3, "kN": 1, "MN": 1e3}

    def trial(chance):
        length, force = chance.choice([*lengths]), chance.choice([*forces])
        columns = [
            (
                chance.choice(["d", "Roof displacement", "Déplacement"]),
                length,
                roofs / lengths[length],
            ),
            (chance.choice(["V", "Base shear", "Querkraft"]), force, shears / forces[force]),
            ("Step", "-", np.arange(len(roofs))),
        ][: chance.choice([2, 2, 3])]
        chance.shuffle(columns)
        headings, units, values = map(list, zip(*columns, strict=True))
        is_headed = chance.random() < 0.8
        text = table(chance, headings * is_headed, units, np.column_stack(values))
        found = read_curve(
            text,
            displacement_unit=answer(chance, length, [*lengths], is_in_file=is_headed) or length,
            shear_unit=answer(chance, force, [*forces], is_in_file=is_headed) or force,
        )
        assert [*found.displacements, *found.shears] == pytest.approx([*roofs, *shears]), text

    assert tally(trial)["read"] > 0.45 * TRIALS
