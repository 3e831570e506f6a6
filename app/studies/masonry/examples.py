"""Two invented buildings: an apartment house with concrete slabs, and a school with timber floors.

Their costs are invented too.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from app.core.language.catalog import _

Values = dict[str, Any]
_Piers = Sequence[tuple[float, float]]


def _along_x(name: str, y: float, piers: _Piers, **values: Any) -> Iterator[Values]:
    for number, (start, end) in enumerate(piers, 1):
        yield {"name": f"{name}{number}", "start": [start, y], "end": [end, y], **values}


def _along_y(name: str, x: float, piers: _Piers, **values: Any) -> Iterator[Values]:
    for wall in _along_x(name, x, piers, **values):
        yield wall | {"start": wall["start"][::-1], "end": wall["end"][::-1]}


def _measure(name: str, kind: str, cost: float, walls: str = "", **values: Any) -> Values:
    return {"name": name, "kind": kind, "cost": cost, "walls": walls.split(), **values}


def _new_wall(name: str, cost: float, start: Sequence[float], end: Sequence[float]) -> Values:
    return _measure(name, "concrete_wall", cost, start=start, end=end, thickness=0.25)


_OUTER = {"thickness": 0.175, "material": "perforated_brick"}
_INNER = {"thickness": 0.15, "material": "perforated_brick"}
_HOUSE_WALLS = (
    *_along_x("A", 0, [(0, 1.4), (4.2, 5.8), (8.4, 9.6), (12.2, 13.8), (16.6, 18)], **_OUTER),
    *_along_x("B", 5.2, [(1.2, 5), (13, 16.8)], **_INNER),
    *_along_x("C", 10.4, [(0, 2), (3.6, 7.6), (10.4, 14.4), (16, 18)], **_OUTER),
    *_along_y("D", 0, [(0, 4.4), (6, 10.4)], **_OUTER),
    *_along_y("E", 7.6, [(6, 10.4)], **_INNER),
    *_along_y("F", 9, [(0, 4.6)], **_OUTER),
    *_along_y("G", 10.4, [(6, 10.4)], **_INNER),
    *_along_y("H", 18, [(0, 3), (7.4, 10.4)], **_OUTER),
)


def apartment_house() -> Values:
    """Four storeys of perforated brick, with wide windows along one front."""
    along, across = ([5.4, 5.2], [12.6, 5.2]), ([16.6, 0.4], [16.6, 4.8])
    return {
        "floors": "concrete",
        "storeys": [{"height": 2.7, "load": load} for load in (7.5, 7.5, 7.5, 7)],
        "walls": list(_HOUSE_WALLS),
        "measures": [
            _measure(_("Jacket the east wall"), "jacket", 18_000, "H1 H2"),
            _measure(_("Jacket the corridor walls"), "jacket", 22_000, "B1 B2"),
            _measure(
                _("Strips on the cross walls"),
                "strips",
                30_000,
                "D1 D2 H1 H2",
                strength=300,
                drift=0.004,
            ),
            _measure(
                _("Strips on the long walls"),
                "strips",
                32_000,
                "B1 B2 C2 C3",
                strength=320,
                drift=0.004,
            ),
            _new_wall(_("New wall along the corridor"), 140_000, *along),
            _new_wall(_("New cross wall"), 110_000, *across),
        ],
    }


_STONE = {"thickness": 0.55, "material": "split_stone"}
_BRICK = {"thickness": 0.38, "material": "solid_brick"}
_WINDOWS = [(0, 2), (3.6, 5.4), (7, 9.6), (12.4, 15), (16.6, 18.4), (20, 22)]
_SCHOOL_WALLS = (
    *_along_x("A", 0, _WINDOWS, **_STONE),
    *_along_x("B", 7, [(1.2, 7.4), (14.6, 20.8)], **_BRICK),
    *_along_x("C", 10.5, [(0, 4), (5.5, 9.8), (12.2, 16.5), (18, 22)], **_STONE),
    *_along_y("D", 0, [(0, 10.5)], **_STONE, gable=3.5),
    *_along_y("E", 8.6, [(0, 7)], **_BRICK),
    *_along_y("F", 13.4, [(0, 7)], **_BRICK),
    *_along_y("G", 22, [(0, 4.5), (6.5, 10.5)], **_STONE),
)


def school() -> Values:
    """Three storeys of stone, with timber floors that are not anchored, and a gable."""
    return {
        "floors": "timber",
        "storeys": [{"height": 3.6, "load": load, "span": "y"} for load in (3.5, 3.5, 3)],
        "walls": list(_SCHOOL_WALLS),
        "measures": [
            _measure(_("Anchor the gable"), "anchor_gable", 9_000, group="A"),
            _measure(_("Anchor all walls"), "anchor", 36_000, group="A"),
            _measure(_("Stiffen the floors"), "stiffen_floors", 160_000),
            _measure(
                _("Post-tension the front"), "post_tension", 85_000, "A1 A2 A3 A4 A5 A6", force=250
            ),
            _measure(_("Post-tension the stair walls"), "post_tension", 55_000, "E1 F1", force=400),
            _measure(_("Grout the east wall"), "grout", 30_000, "G1 G2"),
        ],
    }


def has_invented_plan(walls: Sequence[Values]) -> bool:
    """Whether most of an example's walls are still among these."""
    lines = [(wall.get("start"), wall.get("end")) for wall in walls]
    return any(
        2 * sum((wall["start"], wall["end"]) in lines for wall in example) > len(example)
        for example in (_HOUSE_WALLS, _SCHOOL_WALLS)
    )
