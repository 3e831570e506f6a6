"""The form in which a user says how a file is to be read."""

from collections import Counter
from dataclasses import replace
from typing import Any

from app.core.errors import Invalid, InvalidTable
from app.core.fields import Field, Names, Whole, by_name
from app.core.language.catalog import N_, _
from app.formats.tables.encodings import CODE_PAGES
from app.platform.accounts.access import Access
from app.platform.web.forms import Form, Texts
from app.portfolios.spreadsheets import importing, memory, uploads
from app.portfolios.spreadsheets.models import Upload
from app.portfolios.spreadsheets.reading import (
    COLUMNS,
    ReadingOptions,
    Survey,
    SurveyedColumn,
    survey,
)
from app.portfolios.spreadsheets.reading.columns import OWN, TARGETS, VARIANT_PREFIX
from app.portfolios.spreadsheets.reading.options import ON_VALUES
from app.portfolios.spreadsheets.schemas import ImportObstacle
from app.portfolios.spreadsheets.uploads import UploadChoices

LAYOUT = ("sheet", "header_row", "encoding")
"""With another value for one of these, the file has other columns."""
_SIGNS = {".": N_("Decimal point"), ",": N_("Decimal comma")}
_ENCODINGS = {"utf-8": "UTF-8", **CODE_PAGES}


def _optional(field: Any) -> Field:
    optional: Field = replace(field, options={"": "–", **field.options}, hint="")
    return optional


DEFAULTS = by_name(
    _optional(COLUMNS["importance_class"]),
    *(
        COLUMNS[name]
        for name in ("remaining_life_years", "occupancy", "replacement_value", "verification_cost")
    ),
    _optional(COLUMNS["seismic_zone"]),
)


def answers() -> dict[str, dict[str, str]]:
    """For each option that can be asked about, its values in words."""
    signs = {sign: _(label) for sign, label in _SIGNS.items()}
    buildings = {"same": _("The same: update them"), "different": _("Different: add them")}
    return {
        "sheet": {},
        "encoding": _ENCODINGS,
        "decimal_sign": signs,
        "equal_references": buildings,
    }


def column_label(name: str) -> str:
    label = _(TARGETS[name].label)
    return _("Variant: %(field)s", field=label) if name.startswith(VARIANT_PREFIX) else label


class ReadingForm(Form):
    """The form for reading options. It has the file's `survey`, or the `obstacle` to making one."""

    def __init__(self, access: Access, upload: Upload, texts: Texts | None = None) -> None:
        self.said = uploads.choices_of(upload)
        self.survey: Survey | None = None
        self.obstacle: ImportObstacle | None = None
        options = self.said.options
        remembered = memory.columns(access, upload.organisation_id)
        try:
            unmapped = options.model_copy(update={"mapping": {}})
            self.survey = survey(upload.content, upload.filename, unmapped, remembered)
        except InvalidTable as invalid:
            self.obstacle = importing.obstacle(invalid)
        self.columns = self.survey.columns if self.survey else ()
        sheets = self.survey.sheets if self.survey else ()
        automatic = {"": _("As found in the file")}
        encodings = {options.encoding: options.encoding} if options.encoding else {}
        meanings = {"": _("(ignore)")} | {
            name: column_label(name).replace("_", " ") for name in (OWN, *TARGETS)
        }
        fields = by_name(
            Names("sheet", N_("Sheet"), options={name: name for name in sheets}),
            Whole("header_row", N_("Row of the headers")),
            Names("encoding", N_("Encoding"), options=automatic | encodings | _ENCODINGS),
            Names(
                "decimal_sign", N_("Decimal sign"), options=automatic | answers()["decimal_sign"]
            ),
            *(Names(_input(c), N_("Import as"), options=meanings) for c in self.columns),
        )
        super().__init__(fields | DEFAULTS, texts)
        self._layout = {name: getattr(options, name) for name in LAYOUT}
        self._layout["sheet"] = self.survey.sheet if self.survey and len(sheets) > 1 else None
        if texts is None:
            self.fill(
                self._layout
                | {"decimal_sign": options.decimal_sign}
                | {_input(column): self._meaning(column) for column in self.columns}
                | {n: value for n, value in options.defaults.items() if not isinstance(value, str)}
            )
            self.texts |= {n: v for n, v in options.defaults.items() if isinstance(v, str)}

    def values(self) -> dict[str, Any]:
        """The form's values, in the shape of `ReadingOptions`."""
        values = super().values()
        mapping = {column.letter: values.pop(_input(column), None) for column in self.columns}
        defaults = {name: values.pop(name) for name in DEFAULTS if name in values}
        return values | {"mapping": mapping, "defaults": defaults}

    def choices(self) -> tuple[UploadChoices, bool]:
        """What was entered, and whether its columns are the ones that the user has seen."""
        options = self.parse(ReadingOptions, **self.said.options.model_dump(include={*ON_VALUES}))
        if not self.survey or any(getattr(options, n) != old for n, old in self._layout.items()):
            options.mapping = {}
            if options.sheet != self._layout["sheet"]:
                options.header_row = None
            return self.said.model_copy(update={"options": options}), False
        self._refuse_repeated_fields(options)
        keys = Counter(column.key for column in self.columns)
        corrections = {
            column.key: options.mapping[column.letter]
            for column in self.columns
            if column.key and keys[column.key] == 1
            if options.mapping[column.letter] != column.field
        }
        return self.said.model_copy(update={"options": options, "corrections": corrections}), True

    def _refuse_repeated_fields(self, options: ReadingOptions) -> None:
        uses = Counter(name for name in options.mapping.values() if name and name != OWN)
        for column in self.columns:
            if uses[options.mapping[column.letter] or ""] > 1:
                self.errors[_input(column)] = _("Another column is imported as this. Keep one.")
        if self.errors:
            raise Invalid([])

    def _meaning(self, column: SurveyedColumn) -> str | None:
        mapping = self.said.options.mapping
        recognised = self.said.corrections.get(column.key, column.field)
        return mapping.get(column.letter, mapping.get(column.header, recognised))


def _input(column: SurveyedColumn) -> str:
    return f"column_{column.letter}"
