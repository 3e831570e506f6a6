"""The form for importing an NRML file. It carries the file, so that one upload is enough."""

from typing import Any

from app.core.errors import FieldError
from app.core.fields import Field, Names, by_name
from app.core.language import figures
from app.core.language.catalog import N_, _
from app.formats.fragility import FragilityFile
from app.library.fragilities.chart import GRADE_LABELS
from app.library.fragilities.fields import MEASURE
from app.library.fragilities.importing import evident_states
from app.platform.accounts.access import Caller
from app.platform.web.forms import Form, Texts, organisation_field

GRADE_FIELDS = [f"grade_{number}" for number in range(1, len(GRADE_LABELS) + 1)]
_ALL = "all"


class ImportForm(Form):
    def __init__(self, caller: Caller, file: FragilityFile, texts: Texts) -> None:
        self.file, self._names = file, list(file.elements)
        functions: dict[Any, str] = dict(enumerate(self._names))
        if len(functions) > 1:
            functions[_ALL] = _("All %(count)s", count=figures.number(len(functions)))
        states = {state: state for state in file.states}
        fields = by_name(
            Names("functions", N_("Function"), options=functions),
            *(
                Names(name, label, options=states)
                for name, label in zip(GRADE_FIELDS, GRADE_LABELS, strict=True)
            ),
            MEASURE,
            Field(
                "name",
                N_("Name"),
                N_("Optional. It replaces the function's own; for several, it goes in front."),
            ),
            organisation_field(caller),
        )
        evident = {"functions": "0"} if len(functions) == 1 else {}
        if grades := evident_states(file):
            evident |= dict(zip(GRADE_FIELDS, grades, strict=True))
        super().__init__(fields, evident | dict(texts))

    @property
    def is_answered(self) -> bool:
        return all(self.texts.get(name) for name in ("functions", *GRADE_FIELDS))

    def values(self) -> dict[str, Any]:
        values = super().values()
        for name in ("functions", *GRADE_FIELDS):
            if name not in values:
                self.errors.setdefault(name, _("This is required."))
        grades = [values.pop(name) for name in GRADE_FIELDS if name in values]
        chosen = values.pop("functions", _ALL)
        return values | {
            "functions": None if chosen == _ALL else [self._names[chosen]],
            "grades": grades if len(grades) == len(GRADE_FIELDS) else None,
        }

    def input_name(self, error: FieldError) -> str | None:
        return GRADE_FIELDS[-1] if error.place[:1] == ("grades",) else super().input_name(error)
