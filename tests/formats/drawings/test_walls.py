"""From a layer's lines to walls."""

import math
import random
from itertools import pairwise

import pytest

from app.core.errors import Invalid
from app.formats.drawings.reading import read_drawing
from app.formats.drawings.walls import walls_of
from tests.support.drawings import HOUSE, dxf, line, lines, polyline, rectangle, tags

AXES = lines(HOUSE)


def found(entities, *, units=6, unit=None):
    drawing = read_drawing(dxf(entities, units=units))
    return walls_of(drawing.layer("Walls"), drawing.unit, unit)


def ends(result):
    return [(wall.start, wall.end) for wall in result.walls]


def said(result):
    return " ".join(result.notes).replace("\xa0", " ")


def refusal(entities, **options):
    with pytest.raises(Invalid) as raised:
        found(entities, **options)
    [error] = raised.value.errors
    return f"{error.field} {error.code}: {error.message}".replace("\xa0", " ")


@pytest.mark.parametrize(("units", "scale"), [(4, 1000), (5, 100), (14, 10), (6, 1)])
def test_clean_axes_come_in_metres_and_without_notes(units, scale):
    result = found(lines(HOUSE, scale=scale), units=units)
    assert (ends(result), result.size, result.notes) == (HOUSE, (12, 8), [])


@pytest.mark.parametrize(
    ("units", "scale", "words"),
    [
        (0, 100, "does not state its unit. Choose the unit: cm → 12 × 8 m; dm → 120 × 80 m."),
        (4, 1, "In mm, the layer measures 0.012 × 0.008 m."),
        (6, 1000, "In m, the layer measures 12'000 × 8'000 m."),
        (1, 100, "inches or feet"),
        (6, 100_000, "stray lines"),
    ],
)
def test_a_missing_or_doubtful_unit_is_asked_for(units, scale, words):
    message = refusal(lines(HOUSE, scale=scale), units=units)
    assert message.startswith("unit question")
    assert words in message


def test_a_chosen_unit_overrules_the_file_s_but_must_give_a_building():
    result = found(AXES, units=4, unit="m")
    assert (ends(result), said(result)) == (HOUSE, "The file states mm. It was read in m.")
    assert found(AXES, units=2, unit="ft").size == (3.658, 2.438)
    assert "should measure 2 to 200 m" in refusal(AXES, unit="cm")


def test_a_size_that_is_possible_but_unusual_is_noted():
    assert "measures 3 × 2 m. This is unusual" in said(found(lines(HOUSE, scale=250), units=4))


def test_national_coordinates_are_moved_near_the_origin_and_rounded_to_the_millimetre():
    result = found(line((2_600_012.3454, 1_200_107), (2_600_020, 1_200_107.0006)))
    assert (ends(result), result.origin) == ([((12.345, 7), (20, 7.001))], (2_600_000, 1_200_100))
    assert "by -2'600'000 m in x, and by -1'200'100 m in y" in said(result)


def test_duplicates_points_and_curves_are_left_out_and_counted():
    stray = line((900, 900), (900, 900)) + line((3, 3), (3.01, 3)) + tags((0, "ARC"), (8, "Walls"))
    result = found(AXES + line((4, 0), (0, 0)) + stray)
    assert ends(result) == HOUSE
    assert said(result) == (
        "Not imported: arcs and circles (1), duplicate lines (1), lines shorter than 5 cm (2)."
    )


@pytest.mark.parametrize("seed", range(10))
def test_pieces_in_any_order_and_direction_are_joined_but_not_across_an_opening(seed):
    chance = random.Random(seed)
    angle = chance.uniform(0, math.tau)

    def at(distance):
        return round(distance * math.cos(angle), 3), round(distance * math.sin(angle), 3)

    stretches = [(0, 0.2), (0.2, 1), (1, 3), (2.5, 4), (2.6, 2.9), (4.05, 7), (7, 9)]
    pieces = [chance.sample([at(a), at(b)], 2) for a, b in chance.sample(stretches, 7)]
    result = found(lines(pieces))
    assert {*map(frozenset, ends(result))} == {
        frozenset((at(0), at(4))),
        frozenset((at(4.05), at(9))),
    }
    assert "5 lines were joined" in said(result)


def test_the_facets_of_a_curve_are_not_joined_into_its_chord():
    points = [(20 * math.sin(n / 200), 20 * math.cos(n / 200)) for n in range(61)]
    assert len(found(lines(pairwise(points))).walls) == 60


def test_a_width_is_a_thickness_unless_it_is_a_pen_s_and_different_ones_are_not_joined():
    result = found(
        line((0, 0), (4, 0))
        + polyline((0, 0), (4, 0), width=0.3)
        + polyline((4, 0), (9, 0), width=0.18)
        + polyline((0, 0), (0, 6), width=0.005)
    )
    assert [wall.thickness for wall in result.walls] == [0.3, 0.18, None]
    assert "under 8 cm" in said(result)


def test_a_layer_of_thin_rectangles_gives_their_axes_and_thicknesses():
    exploded = lines(pairwise([(0, 1), (0.2, 1), (0.2, 6), (0, 6), (0, 1)]))
    result = found(rectangle(0, 0, 4, 0.3) + exploded + rectangle(5, 0, 5.4, 0.3))
    assert [(*sorted((wall.start, wall.end)), wall.thickness) for wall in result.walls] == [
        ((0, 0.15), (4, 0.15), 0.3),
        ((0.1, 1), (0.1, 6), 0.2),
        ((5, 0.15), (5.4, 0.15), 0.3),
    ]
    assert "holds rectangles" in said(result)
    assert "1 rectangle is not much longer than thick" in said(result)


@pytest.mark.parametrize(
    "entities",
    [
        rectangle(0, 0, 12, 8) + rectangle(0.08, 0.08, 11.92, 7.92),
        rectangle(0, 0, 12, 8) + rectangle(0.8, 0.8, 11.2, 7.2),
        rectangle(0, 0, 12, 8) + rectangle(0.3, 0.3, 5, 7.7) + rectangle(5.15, 0.3, 11.7, 7.7),
        polyline((0, 0), (6, 0), (6, 0.3), (0.3, 0.3), (0.3, 5), (0, 5), closed=True, width=0.01),
        AXES + rectangle(3, 3, 6, 3.2),
        lines([((0, 0), (6, 8)), ((0.3, 0), (6.35, 8))]),
    ],
    ids=["thin", "thick", "rooms", "corner", "one among axes", "skew and tapering"],
)
def test_outlines_are_refused_since_they_would_double_the_walls(entities):
    assert refusal(entities).startswith("layer outlines: This layer seems to hold the outlines")


@pytest.mark.parametrize(
    "second", [line((1, 0.02), (3, 0.02)), polyline((1, 0.1), (3, 0.1), width=0.3)]
)
def test_a_wall_within_another_is_refused_with_its_place(second):
    assert "on top of each other near x = 2.00 m, y = 0." in refusal(AXES + second)


def test_a_double_wall_between_two_houses_is_kept_with_a_note():
    result = found(AXES + line((6, 0), (6, 8)) + line((6.2, 0), (6.2, 8)))
    assert len(result.walls) == 7
    assert "1 pair of walls runs close together, near x = 6.20 m, y = 4.00 m" in said(result)


def test_outlines_of_massive_walls_are_noted_and_a_corridor_is_not():
    assert "4 pairs" in said(found(rectangle(0, 0, 12, 8) + rectangle(1, 1, 11, 7)))
    assert found(AXES + line((0, 3), (12, 3)) + line((0, 4.2), (12, 4.2))).notes == []


def test_lines_of_several_storeys_are_noted():
    upstairs = line((0, 0), (12, 0)) + tags((30, 3), (31, 3))
    assert "different heights" in said(found(AXES + upstairs))


def test_a_layer_gives_at_least_one_wall_and_at_most_500():
    piers = [((n % 25 * 2, n // 25 * 2), (n % 25 * 2 + 1, n // 25 * 2)) for n in range(501)]
    assert len(found(lines(piers[:500])).walls) == 500
    assert "501 walls, and the limit is 500" in refusal(lines(piers))
    assert "no straight lines" in refusal(tags((0, "TEXT"), (8, "Walls")))
