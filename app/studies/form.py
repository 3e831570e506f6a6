"""A study's form, made from its method's sections."""

from collections.abc import Sequence
from typing import Any

from app.errors import Invalid
from app.fields import Field, Flag, by_name
from app.language.catalog import N_
from app.studies.method import AnyMethod, Section
from app.studies.schemas import Naming
from app.validation import Input, validate
from app.web.forms import Form, Texts

NAMING_FIELDS = by_name(
    Field("name", N_("Name of the study")),
    Flag("in_report", N_("Include it in the building's PDF")),
)


class StudyForm(Form):
    def __init__(self, method: AnyMethod, sections: Sequence[Section], texts: Texts | None = None):
        self.method, self.sections = method, sections
        self.groups = {s.repeated: by_name(*s.fields) for s in sections if s.repeated}
        plain = (field for section in sections if not section.repeated for field in section.fields)
        super().__init__(NAMING_FIELDS | by_name(*plain), texts)
        self.action = self.take_action()

    def applies(self, section: Section) -> bool:
        if section.when is None:
            return True
        name, texts = section.when
        holders = (s for s in self.sections if name in by_name(*s.fields) and not s.repeated)
        return self.texts.get(name, "") in texts and all(map(self.applies, holders))

    def values(self) -> dict[str, Any]:
        values = super().values()
        for section in self.sections:
            if not self.applies(section):
                for name in [section.repeated] if section.repeated else by_name(*section.fields):
                    values.pop(name, None)
                    self.errors = {k: e for k, e in self.errors.items() if k.split(".")[0] != name}
        return values

    def study(self) -> tuple[Input, Naming]:
        """Use it within `catching`."""
        values = self.values()
        named = {name: values.pop(name) for name in NAMING_FIELDS if name in values}
        with self.catching():
            naming = validate(Naming, named)
        given = validate(self.method.inputs, values)
        if self.errors:
            raise Invalid([])
        return given, naming
