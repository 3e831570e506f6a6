"""The plan of a storey, to scale, with each wall coloured by how near its limit is."""

import math
from collections.abc import Iterator, Sequence

from app.core.language import figures
from app.core.language.catalog import _
from app.rendering.charts import scales, svg
from app.rendering.charts.geometry import Box, Point
from app.rendering.charts.labels import LabelSpace, Spot
from app.rendering.charts.legend import Key, area_key, legend, line_key
from app.rendering.charts.svg import WIDTH, SvgElement, Text
from app.rendering.palette import ACCENT, INK, MUTED, PAPER, RULE, ZONE_COLOURS, Pen
from app.rendering.typeface import shorten
from app.studies.masonry import wording
from app.studies.masonry.inputs import MasonryInput
from app.studies.masonry.results import AssessedWall, MasonryResult

USAGE_COLOURS = {0.9: "#b4361c", 0.7: "#d9922b", 0.4: "#8fa9c4", 0.0: "#c3ccd7"}
"""From each nearness to the limit up. They grow darker, so they stay apart in grey."""
_FLOOR = "#f4f6f9"
_GOVERNING = ZONE_COLOURS["mandatory"].strong
_PROPOSED = Pen(ACCENT, 3, "4 3")
_MARGIN = 38
_TALLEST = 400


class _Sheet:
    """Turns metres into the chart's units. y points up, as in the plan."""

    def __init__(self, points: Sequence[Sequence[float]]) -> None:
        xs, ys = zip(*points, strict=True)
        self.left, self.top = min(xs), max(ys)
        width, depth = max(xs) - self.left, self.top - min(ys)
        self.scale = min((WIDTH - 2 * _MARGIN) / width, _TALLEST / depth)
        self.indent = (WIDTH - self.scale * width) / 2
        self.bottom = 2 * _MARGIN + 8 + self.scale * depth
        self.space = LabelSpace(Box(0, 18, WIDTH, self.bottom))

    def __call__(self, point: Sequence[float]) -> Point:
        x, y = point
        return self.indent + self.scale * (x - self.left), _MARGIN + 12 + self.scale * (
            self.top - y
        )


def plan_chart(given: MasonryInput, result: MasonryResult, storey: int) -> str:
    governing, floor = result.governing, result.storeys[storey - 1]
    walls = [w for w in result.walls if 0 <= storey - w.first_storey < len(w.usage)]
    ends = [end for wall in result.walls for end in (wall.start, wall.end)]
    proposed = [
        (m.start, m.end)
        for m in given.measures
        if m.start and m.end and not m.applied and storey <= (m.last_storey or storey)
    ]
    sheet = _Sheet([*ends, *floor.outlines[0], *(end for line in proposed for end in line)])
    title = _("Plan: %(storey)s", storey=wording.storey_name(storey))
    parts = [Text(title, MUTED).at((1, 9)), *_floor(sheet, floor.outlines)]
    for wall in sorted(walls, key=lambda wall: wall.usage[storey - wall.first_storey]):
        parts.append(_wall(sheet, wall, wall.usage[storey - wall.first_storey]))
    keys = _usage_keys()
    for line in proposed:
        parts.append(svg.line([sheet(end) for end in line], _PROPOSED))
        sheet.space.take_line([sheet(end) for end in line])
    if proposed:
        keys.append(line_key(_("New wall, not in this result"), _PROPOSED))
    if any(wall.measure for wall in walls):
        keys.append(area_key(_("With a measure"), PAPER, outline=ACCENT))
    if any(wall.is_concrete and not wall.measure for wall in walls):
        keys.append(area_key(_("Concrete"), PAPER, outline=INK))

    failing = {b.wall for b in result.blocks if b.alpha < 1 or b is governing}
    if marked := [wall for wall in walls if wall.name in failing]:
        parts += [_tipping(sheet, wall) for wall in marked]
        keys.append(Key(_("Fails out of its plane"), lambda at: _double_arrow(at, (1, 0)), 20))
    centres = [(floor.centre, _mass, _("Centre of mass"))]
    if floor.stiffness_centre:
        centres.append((floor.stiffness_centre, _stiffness, _("Centre of stiffness")))
    for centre, mark, label in centres:
        parts.append(mark(sheet(centre)))
        sheet.space.take(Box.around(sheet(centre), 8))
        keys.append(Key(label, mark, 14))
    parts += _names(sheet, walls, governing.wall)
    parts += _scale_and_axes(sheet, math.radians(result.rotation))
    notes = [_("The colour shows how near each wall is to its limit in its plane.")]
    footer, height = legend(keys, notes, top=sheet.bottom + 26)
    return svg.document(
        [*parts, footer], height=height, title=title, description=wording.cause(result)
    )


def _floor(sheet: _Sheet, outlines: Sequence[Sequence[Sequence[float]]]) -> Iterator[SvgElement]:
    """A storey that is set back has its own edge within the building's outline."""
    yield svg.polygon([sheet(corner) for corner in outlines[0]], _FLOOR)
    for outline in outlines:
        yield svg.line([sheet(corner) for corner in (*outline, outline[0])], Pen(RULE, 1))


def _normal(sheet: _Sheet, wall: AssessedWall) -> tuple[Point, Point]:
    """A wall's middle, and the unit vector across it."""
    (x0, y0), (x1, y1) = sheet(wall.start), sheet(wall.end)
    length = math.hypot(x1 - x0, y1 - y0)
    return ((x0 + x1) / 2, (y0 + y1) / 2), ((y1 - y0) / length, (x0 - x1) / length)


def _wall(sheet: _Sheet, wall: AssessedWall, usage: float) -> SvgElement:
    line, width = [sheet(wall.start), sheet(wall.end)], max(sheet.scale * wall.thickness, 4)
    colour = next(colour for least, colour in USAGE_COLOURS.items() if usage >= least)
    sheet.space.take_line(line)
    edge = ACCENT if wall.measure else INK if wall.is_concrete else None
    beneath = [svg.line(line, Pen(edge, width + 3))] if edge else []
    return svg.group(*beneath, svg.line(line, Pen(colour, width)))


def _double_arrow(at: Point, along: Point, reach: float = 10) -> SvgElement:
    tips = [(at[0] + side * along[0], at[1] + side * along[1]) for side in (reach, -reach)]
    return svg.group(*(svg.arrow([at, tip], Pen(INK, 0.9)) for tip in tips))


def _tipping(sheet: _Sheet, wall: AssessedWall) -> SvgElement:
    middle, normal = _normal(sheet, wall)
    reach = sheet.scale * wall.thickness / 2 + 9
    sheet.space.take(Box.around(middle, 5))
    sheet.space.take_line(
        [(middle[0] + s * normal[0], middle[1] + s * normal[1]) for s in (reach, -reach)]
    )
    return _double_arrow(middle, normal, reach)


def _mass(at: Point) -> SvgElement:
    return svg.dot(at, INK, radius=4)


def _stiffness(at: Point) -> SvgElement:
    (x, y), pen = at, Pen(ACCENT, 1.8)
    return svg.group(
        svg.line([(x - 7, y), (x + 7, y)], pen), svg.line([(x, y - 7), (x, y + 7)], pen)
    )


def _names(sheet: _Sheet, walls: Sequence[AssessedWall], governing: str) -> Iterator[SvgElement]:
    """Where there is no room for all names, those of the walls nearest their limit come first."""
    for wall in sorted(walls, key=lambda wall: (wall.name != governing, -max(wall.usage)))[:80]:
        governs = wall.name == governing
        name = shorten(wall.name, 90, svg.TEXT_SIZE, bold=governs)
        text = Text(name, _GOVERNING if governs else MUTED, governs)
        spots = list(_spots(sheet, wall, text))
        if spot := sheet.space.claim(text, spots) or (governs and spots[0]):
            yield text.at(*spot)


def _spots(sheet: _Sheet, wall: AssessedWall, text: Text) -> Iterator[Spot]:
    """Beside the wall, first on its side that faces away from the plan's middle."""
    (x, y), (nx, ny) = _normal(sheet, wall)
    outward = math.copysign(1, nx * (x - WIDTH / 2) + ny * (y - sheet.bottom / 2))
    clear = (
        sheet.scale * wall.thickness / 2 + 4 + (abs(nx) * text.width + abs(ny) * text.height) / 2
    )
    for further in (0, 8):
        for along in (0, 16, -16):
            for away in (outward * (clear + further), -outward * (clear + further)):
                yield (x + away * nx - along * ny, y + away * ny + along * nx), "middle"


def _scale_and_axes(sheet: _Sheet, rotation: float) -> Iterator[SvgElement]:
    """The axes are those of the pushes."""
    metres, y, pen = scales.round_step(50 / sheet.scale), sheet.bottom + 14, Pen(MUTED, 1)
    right = WIDTH - 2
    left = right - metres * sheet.scale
    yield svg.line([(left, y - 4), (left, y), (right, y), (right, y - 4)], pen)
    yield Text(f"{figures.exact(metres)} m", MUTED).at((left - 6, y - 2), "end")
    corner = (8 + 30 * max(math.sin(rotation), 0), y + 24 * min(math.sin(rotation), 0))
    for name, angle in (("x", rotation), ("y", rotation + math.pi / 2)):
        tip, beyond = (
            (corner[0] + reach * math.cos(angle), corner[1] - reach * math.sin(angle))
            for reach in (22, 30)
        )
        yield svg.arrow([corner, tip], pen)
        yield Text(name, MUTED).at(beyond, "middle")


def _usage_keys() -> list[Key]:
    *bounds, _zero = USAGE_COLOURS
    labels = [f"≥ {figures.percent(bound)}" for bound in bounds]
    labels.append(f"< {figures.percent(bounds[-1])}")
    return [area_key(*key) for key in zip(labels, USAGE_COLOURS.values(), strict=True)]
