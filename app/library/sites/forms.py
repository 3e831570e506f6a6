"""The forms of a site, and of adding curves to it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from app.assessments.fields import BUILDING_FIELDS
from app.core.errors import Invalid
from app.core.fields import Choice, Factor, Field, Flag, LongText, Names, Number, by_name
from app.core.language.catalog import N_, _
from app.core.number_parsing import Unit
from app.formats.hazard.found import OpenQuestions
from app.formats.hazard.tree import INDEPENDENT
from app.library.sites.fields import CODE_FIELDS
from app.platform.accounts.access import Caller
from app.platform.web.forms import Form, Texts, organisation_field

_MAX_CHOICES = 2000
"""A question with more possible answers than this gets a text field in place of a list."""
_DECIMAL_SIGNS = {".": N_("Point, as in 0.25"), ",": N_("Comma, as in 0,25")}
_QUANTITIES = {
    "rate": N_("Annual rates"),
    "probability": N_("Probabilities"),
    "return_period": N_("Return periods in years"),
}
_ANSWERS = by_name(
    Field("location", N_("Site")),
    Field("measure", N_("Intensity measure")),
    Names(
        "unit",
        N_("Unit of the accelerations"),
        options={"g": "g", "%g": "% g", "m/s2": "m/s²", "cm/s2": "cm/s²"},
    ),
    Choice("quantity", N_("The values are"), options=_QUANTITIES),
    Number("years", N_("Time span of the probabilities"), unit=Unit.YEARS, suffix=N_("years")),
    Field("statistic", N_("Statistic"), N_("Mean, or a fractile such as 84 %%.")),
    Choice("weights", N_("Weights of the branches"), options={"equal": N_("All equal")}),
    Field("sources", N_("Sets of sources")),
    Field("sheet", N_("Sheet")),
    Field("encoding", N_("Encoding")),
    Choice("decimal_sign", N_("Decimal sign"), options=_DECIMAL_SIGNS),
    Flag("replace", N_("Replace the curves that the site has already")),
)


class SiteForm(Form):
    groups = {  # noqa: RUF012
        "amplification_table": by_name(
            Factor("level", N_("Level on rock"), unit=Unit.NONE, suffix="g"),
            Factor("factor", N_("Factor"), unit=Unit.NONE),
        )
    }

    def __init__(self, texts: Texts | None = None, *, creator: Caller | None = None) -> None:
        zone, ground, slope = CODE_FIELDS
        fields = by_name(
            Field("name", N_("Name")),
            LongText(
                "description", N_("Description"), N_("Such as the hazard model and its year.")
            ),
            BUILDING_FIELDS["east"],
            BUILDING_FIELDS["north"],
            _optional(zone),
            _optional(ground),
            slope,
            Factor("amplification", N_("One factor"), unit=Unit.NONE),
            *([organisation_field(creator)] if creator else []),
        )
        super().__init__(fields, texts)
        self.action = self.take_action()

    def values(self) -> dict[str, Any]:
        """Emptied coordinates are cleared, whereas absent ones would be kept."""
        return {name: None for name in ("east", "north") if name in self.texts} | super().values()


class CurvesForm(Form):
    def __init__(self, texts: Texts | None = None) -> None:
        text = LongText("text", N_("Or paste a table"))
        super().__init__(_ANSWERS | {"text": text}, texts)
        self.questions: dict[str, str] = {}
        self.file_errors: list[str] = []
        """Errors in the uploaded files, which belong to no field of the form."""

    def values(self) -> dict[str, Any]:
        return {name: value for name, value in super().values().items() if name != "text"}

    @property
    def answers(self) -> list[str]:
        """The names of the options to show: those that were answered, and those that are asked."""
        shown = {*self.questions, *self.errors}
        return [n for n in _ANSWERS if n in shown or self.texts.get(n, "") not in ("", "no")]

    def show_errors(self, invalid: Invalid) -> None:
        """Keeps questions and file errors for the page. Raises `invalid` if it has neither."""
        self.status = invalid.status
        self.questions = {f.field: f.message for f in invalid.errors if f.code == "question"}
        self.file_errors = [f.message for f in invalid.errors if f.field in ("file", "curves")]
        if isinstance(invalid, OpenQuestions):
            self._offer(invalid.choices)
        if not (self.questions or self.file_errors):
            raise invalid

    def _offer(self, choices: Mapping[str, Sequence[str]]) -> None:
        fields = dict(self.fields)
        for name, values in choices.items():
            if not isinstance(fields[name], Choice) and len(values) <= _MAX_CHOICES:
                options = {
                    value: _sources_label(value) if name == "sources" else value for value in values
                }
                fields[name] = Names(name, fields[name].label, options=options)
        self.fields = fields


def _optional(field: Field) -> Field:
    """Adds an empty option to a choice field, so that the choice can be cleared."""
    return replace(field, options={"": "–", **field.options}) if isinstance(field, Names) else field


def _sources_label(choice: str) -> str:
    if choice == INDEPENDENT:
        return _("All are independent")
    follower, _sign, leader = choice.partition("=")
    return _("%(follower)s repeats along %(leader)s", follower=follower, leader=leader)
