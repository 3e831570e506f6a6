"""The form for importing a record's file."""

from app.core.fields import Choice, Factor, Field, Names, Whole, by_name
from app.core.language.catalog import N_
from app.core.number_parsing import Unit
from app.formats.ground_motions.found import UNITS
from app.formats.number_tables.headings import unit_label
from app.platform.accounts.access import Caller
from app.platform.web.forms import Form, Texts, organisation_field


class _YesOrNo(Choice):
    """Unlike a box that is not ticked, it can stay unanswered."""

    def read(self, text: str) -> bool:
        return bool(super().read(text) == "yes")


_USUAL = by_name(
    Names("unit", N_("Unit"), options={"": "–"} | {unit: unit_label(unit) for unit in UNITS}),
    Whole("column", N_("Column of the accelerations"), N_("The first is 1.")),
    Whole("time_column", N_("Column of the times"), N_("In s. Or give the time step.")),
    Factor("dt", N_("Time step"), unit=Unit.NONE, suffix="s"),
)
_RARE = by_name(
    _YesOrNo(
        "wrapped",
        N_("The values run on from line to line"),
        options={"": "–", "yes": N_("yes"), "no": N_("no")},
    ),
    _YesOrNo(
        "count_or_step",
        N_("The file begins with a count or a time step"),
        options={"": "–", "yes": N_("yes"), "no": N_("no")},
    ),
    Field("sheet", N_("Sheet")),
    Choice("decimal_sign", N_("Decimal sign"), options={".": N_("Point"), ",": N_("Comma")}),
)


class RecordImportForm(Form):
    def __init__(self, caller: Caller, texts: Texts | None = None) -> None:
        fields = by_name(
            Field("file", N_("The record's file")),
            Field("name", N_("Name"), N_("If blank, the file's name.")),
            organisation_field(caller),
        )
        typed = {name: text for name, text in (texts or {}).items() if name != "file"}
        super().__init__(fields | _USUAL | _RARE, typed)

    @property
    def answers(self) -> list[str]:
        """The names of the options to show first. The usual four are shown together."""
        open_ = [name for name in _USUAL | _RARE if name in self.errors or self.texts.get(name)]
        usual = list(_USUAL) if _USUAL.keys() & open_ else []
        return [*usual, *(name for name in open_ if name in _RARE)]

    @property
    def other_options(self) -> list[str]:
        return [name for name in _USUAL | _RARE if name not in self.answers]
