"""How the form reads and writes what is no plain number or choice."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from app.core.errors import Place, Refusal
from app.core.fields import Factor, Field, Number
from app.core.language.catalog import N_, _, in_every_language
from app.core.number_parsing import Unit, Unreadable
from app.formats.json_text import read_json
from app.studies.masonry import wording
from app.studies.masonry.walls import SEPARATOR

Values = dict[str, Any]
_DEFAULTS = (("first_storey", 1), ("gable_held", False), ("applied", False))
"""Their cells stay empty, so that their columns stay folded."""
_FORCE = Number("force", N_("Force"), suffix="kN")


def decimal(name: str, label: str, suffix: str = "", hint: str = "") -> Factor:
    """Its 1.250 is not 1250."""
    return Factor(name, label, hint, unit=Unit.NONE, suffix=suffix)


@dataclass(frozen=True)
class MaterialCell(Field):
    """A built-in material by its label in any language, or the engineer's own by its name."""

    built_in: Sequence[str] = tuple(wording.MATERIAL_LABELS)

    def read(self, text: str) -> str:
        for name in self.built_in:
            if text.casefold() in map(
                str.casefold, in_every_language(wording.MATERIAL_LABELS[name])
            ):
                return name
        return text

    def write(self, value: str) -> str:
        return wording.material_name(value)

    def suggestions(self) -> list[str]:
        return [self.write(name) for name in self.built_in]


class NamesCell(Field):
    def read(self, text: str) -> list[str]:
        return [name for name in map(str.strip, SEPARATOR.split(text)) if name]

    def write(self, value: Sequence[str]) -> str:
        return ", ".join(value)


class ForcesCell(Field):
    """Numbers between semicolons. A dash stands for one that follows from the plan."""

    def read(self, text: str) -> list[float | None]:
        parts = map(str.strip, text.rstrip("; ").split(";"))
        try:
            return [None if part in ("", "-", "–") else _FORCE.read(part) for part in parts]
        except Unreadable as error:
            advice = _("Separate the storeys by semicolons, as in 300; 200; 90.")
            raise Unreadable(f"{error} {advice}") from None

    def write(self, value: Sequence[float | None]) -> str:
        return "; ".join("–" if force is None else _FORCE.write(force) for force in value)


class PictureInput(Field):
    """A hidden input, in which the plan editor keeps the picture and its place as JSON."""

    def read(self, text: str) -> Any:
        try:
            return read_json(text.encode(errors="replace"))
        except Refusal:
            raise Unreadable(_("This value is not valid.")) from None

    def write(self, value: Values) -> str:
        return json.dumps(value)


def with_points(**points: tuple[str, str]) -> dict[str, Callable[..., Any]]:
    """How a grid keeps each of these inputs in two columns, for x and y."""

    def nest(row: Values) -> Values:
        pairs = {name: [row.get(x), row.get(y)] for name, (x, y) in points.items()}
        rest = {k: v for k, v in row.items() if not any(k in pair for pair in points.values())}
        # A table states its last storey, so that too few forces are an error and end no wall.
        last = {"last_storey": None} if "axial_forces" in row else {}
        return last | rest | {name: pair for name, pair in pairs.items() if pair != [None, None]}

    def flatten(entry: Values) -> Values:
        pairs = (zip(points[name], entry.get(name) or (), strict=False) for name in points)
        stated = {k: value for k, value in entry.items() if (k, value) not in _DEFAULTS}
        return stated | {column: value for pair in pairs for column, value in pair}

    def column_of(place: Place) -> str | None:
        if place and (name := str(place[0])) in points:
            return points[name][place[1:2] == (1,)]
        return str(place[0]) if place else None

    return {"nest": nest, "flatten": flatten, "column_of": column_of}
