"""The cells of a hazard table: its numbers, and the labels that tell its curves apart."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from app.core.language.catalog import _
from app.core.number_parsing import Reading, Unit, Unreadable, read_number, shortened
from app.domain.arrays import Floats
from app.formats.hazard import words
from app.formats.hazard.found import CurveTraits, TreeComponent
from app.formats.hazard.headers import ROMAN, is_scaled
from app.formats.number_tables.headings import simplified
from app.formats.number_tables.table import CellFormat, NumberTable
from app.formats.tables.errors import CellErrors, refusal

_LOCATION_ROLES = ("location", "ground", "coordinate")
_COMPONENT = ("source set", "source branch", "source weight", "gmm set", "gmm", "gmm weight")


def read_numbers(table: NumberTable, wanted: Sequence[int]) -> dict[int, Floats]:
    """The numbers of each wanted column, with NaN for an empty cell."""
    formats = {at: _cell_format(table, at) for at in wanted}
    return dict(zip(wanted, table.numbers(wanted, gaps=True, formats=formats), strict=True))


def _cell_format(table: NumberTable, at: int) -> CellFormat:
    if is_scaled(table.heading(at)):
        message = _("The unit in this header does not fit the column. Convert its values.")
        raise refusal(message, column=table.label(at))
    said = words.read_heading(table.heading(at))
    own_unit = said.traits.unit
    unit = Unit.YEARS if said.traits.quantity == "return_period" else Unit.SHARE

    def read(text: str) -> Reading:
        if text in ROMAN:
            return Reading(text, *[ROMAN.index(text) + 1.0] * 2)
        if own_unit and simplified(text).endswith(own_unit):
            text = text[: -len(own_unit)]
        return read_number(text, unit)

    return CellFormat(read, said.in_percent)


@dataclass(frozen=True, slots=True)
class RowLabel:
    """What a row says of its curve. Rows with equal labels belong to one curve."""

    traits: CurveTraits
    location: str
    branch: tuple[str, ...]
    component: TreeComponent | None


class RowLabels:
    def __init__(
        self, table: NumberTable, keys: Mapping[int, str | None], errors: CellErrors
    ) -> None:
        """`keys` gives each column's role, as its header says. If it is None, the cells decide."""
        self.table, self.errors = table, errors
        self.texts = {at: table.texts(at) for at in keys}
        unknown = "branch" if {"branch", "weight", "component"} & {*keys.values()} else "location"
        self.keys = {at: key or self._role_from_cells(at) or unknown for at, key in keys.items()}
        self.places = self._places()

    def __getitem__(self, index: int) -> RowLabel:
        traits = CurveTraits()
        for at, key in self.keys.items():
            try:
                traits |= _traits_of_cell(key, self.texts[at][index][: words.MAX_LENGTH])
            except Unreadable as error:
                self.errors.add(self.table.rows[index].number, self.table.label(at), str(error))
        location = ", ".join(filter(None, (self._place(at, index) for at in self.places)))
        branch = tuple(self.texts[at][index] for at in self._having("branch"))
        if any(branch) or traits.weight is not None:
            traits |= CurveTraits(statistic="branch")
        return RowLabel(traits, location, branch, self._component(index))

    def _having(self, *keys: str) -> list[int]:
        return [at for at, key in self.keys.items() if key in keys]

    def _role_from_cells(self, at: int) -> str | None:
        texts = {text[: words.MAX_LENGTH] for text in self.texts[at]}
        if all(words.measure_in(text, alone=True) for text in texts):
            return "measure"
        if not all(map(words.number_in, texts)) and all(
            words.statistic_in(text).statistic for text in texts
        ):
            return "statistic"
        if all(words.traits_of(text).quantity for text in texts):
            return "quantity"
        return None

    def _places(self) -> list[int]:
        """The columns that name the site. Coordinates are used only where names are not enough."""
        named, every = self._having("location", "ground"), self._having(*_LOCATION_ROLES)
        if self._having("location") and self._count(named) == self._count(every):
            return named
        flat = [at for at in every if "depth" not in simplified(self.table.heading(at))]
        return flat if self._count(flat) == self._count(every) else every

    def _count(self, columns: Sequence[int]) -> int:
        return len(set(zip(*(self.texts[at] for at in columns), strict=True)))

    def _place(self, at: int, index: int) -> str:
        text = " ".join("".join(filter(str.isprintable, self.texts[at][index][:200])).split())
        if (number := words.number_in(text.lstrip("-"))) is not None:
            text = f"{'-' * text.startswith('-')}{number:.12g}"
        named = self.keys[at] == "ground" and text
        return shortened(f"{self.table.heading(at)} {text}" if named else text)

    def _component(self, index: int) -> TreeComponent | None:
        if not (columns := self._having("component")):
            return None
        given = {simplified(self.table.heading(at)): self.texts[at][index] for at in columns}
        sources, source, source_weight, models, model, model_weight = (
            given.get(name, "") for name in _COMPONENT
        )
        first, second = words.number_in(source_weight), words.number_in(model_weight)
        if first is None or second is None or not all((sources, source, models, model)):
            message = _(
                "A component of a logic tree needs all of %(names)s, with numbers as weights.",
                names=", ".join(name.replace(" ", "_") for name in _COMPONENT),
            )
            raise refusal(message, self.table.rows[index].number)
        return TreeComponent(sources, source, first, models, model, second)


def _traits_of_cell(key: str, text: str) -> CurveTraits:
    number = words.number_in(text)
    match key:
        case "measure" | "period":
            if key == "period" and number is not None:
                return CurveTraits(measure=words.at_period(number))
            traits = CurveTraits(
                measure=words.measure_in(text, alone=True), unit=words.unit_in(text)
            )
            if traits.measure is None:
                raise _wrong_value_error(text, "PGA, SA(0.3), EMS-98")
            return traits
        case "statistic" | "percentile":
            traits = words.statistic_in(f"{text}%" if key == "percentile" and number else text)
            if traits.statistic is None:
                raise _wrong_value_error(text, "mean, 0.16, 84 %")
            return traits
        case "unit" if text:
            if not (words.unit_in(text) or words.measure_in(text, alone=True)):
                raise _wrong_value_error(text, "g, m/s2, cm/s2, EMS-98")
            return CurveTraits(unit=words.unit_in(text))
        case "weight" | "years":
            if number is None:
                number = read_number(text, Unit.SHARE if key == "weight" else Unit.YEARS).value()
            if not 0 <= number < math.inf:
                raise Unreadable(_("This cannot be negative."))
            return CurveTraits(weight=number) if key == "weight" else CurveTraits(years=number)
        case "quantity":
            return words.traits_of(text)
    return CurveTraits()


def _wrong_value_error(text: str, examples: str) -> Unreadable:
    return Unreadable(
        _(
            "“%(text)s” does not fit this column, which takes values like %(examples)s.",
            text=shortened(text),
            examples=examples,
        )
    )
