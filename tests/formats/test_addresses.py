from dataclasses import replace

import pytest

from app.formats.geodata.addresses import Entrance

PLACE = {"postcode": "3084", "town": "Wabern", "municipality": "koeniz"}
HOUSE = Entrance(egid=1, address="Mühlestrasse 26", east=None, north=None, **PLACE)


@pytest.mark.parametrize(
    ("found", "typed"),
    [
        ("Mühlestrasse 26", "Mühlestrasse 26, 3084 Wabern"),
        ("Mühlestrasse 26", "MUEHLESTR. 26 CH-3084"),
        ("Mühlestrasse 26", "Mühle-Straße 26, Wabern"),
        ("Mühlestrasse 26", "Mühlestr.26, Köniz"),
        ("Mühlestrasse 26a", "Mühlestrasse 26 A, 3084"),
        ("Avenue de l'Église 5bis", "5 bis, av. de l’Eglise, 3084"),
        ("Rue du 31-Décembre 8", "rue du 31 décembre 8, 3084"),
    ],
)
def test_another_spelling_is_the_same_address(found, typed):
    assert replace(HOUSE, address=found).is_at(typed)


@pytest.mark.parametrize(
    "typed",
    [
        *(f"Mühlestrasse {number}, 3084" for number in ("2", "262", "2 6", "26.1", "26-28", "")),
        *(f"Mühlestrasse 26{letter}, 3084" for letter in ("a", " a", "/A", "a.", "ab", " bis")),
        *(f"{street} 26, 3084" for street in ("Mühleweg", "Alte Mühlestrasse", "Mühle")),
        *(f"Mühlestrasse 26{place}" for place in ("", ", 3048", ", 3048 Wabern", ", Bern")),
    ],
)
def test_another_street_number_or_place_is_not(typed):
    assert not HOUSE.is_at(typed)


def test_a_street_without_a_number_is_never_certain():
    assert not replace(HOUSE, address="Mühlestrasse").is_at("Mühlestrasse, 3084")
