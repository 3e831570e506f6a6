"""The form for a building, in the quick check and in a portfolio."""

from functools import cache
from typing import Any
from urllib.parse import urlencode

from pydantic import ValidationError

from app.assessments.fields import BUILDING_FIELDS, GROUP_FIELDS, VARIANT_FIELDS
from app.assessments.schemas import GROUPS, BuildingInput, occupancy_of
from app.core.language.catalog import _
from app.core.number_parsing import write_number
from app.platform.web.forms import Form, Texts


@cache
def _defaults() -> dict[str, str]:
    """What a blank form shows in its lists and boxes."""
    chosen = [name for name, f in BUILDING_FIELDS.items() if f.widget in ("choice", "flag")]
    return {
        name: BUILDING_FIELDS[name].write(BuildingInput.model_fields[name].default)
        for name in chosen
        if not BuildingInput.model_fields[name].is_required()
    }


class BuildingForm(Form):
    groups = {"occupancy_groups": GROUP_FIELDS, "variants": VARIANT_FIELDS}  # noqa: RUF012

    def __init__(self, texts: Texts | None = None) -> None:
        super().__init__(BUILDING_FIELDS, _defaults() | dict(texts or {}))
        self.action = self.take_action()

    @property
    def is_blank(self) -> bool:
        return not self.query()

    def values(self) -> dict[str, Any]:
        values = super().values()
        if values["occupancy_groups"]:  # the field then only shows what the groups give
            values.pop("occupancy", None)
            self.errors.pop("occupancy", None)
        return values

    def building(self) -> BuildingInput | None:
        """The building, if it can be assessed; that takes no name. Errors go to `errors`."""
        status, self.texts = self.status, self.texts | self._occupancy_from_groups()
        named = {} if self.texts.get("name", "").strip() else {"name": _("Unnamed building")}
        with self.catching():
            return self.parse(BuildingInput, **named)
        self.status = status  # looking is no failure; only a refused save is
        return None

    def query(self) -> str:
        """The inputs that differ from a blank form's, for the address bar."""
        rows = tuple(f"{group}." for group in self.groups)
        return urlencode(
            {
                name: text
                for name, text in self.texts.items()
                if (name in self.fields or name.startswith(rows))
                and text != _defaults().get(name, "")
            }
        )

    def _occupancy_from_groups(self) -> dict[str, str]:
        try:
            groups = GROUPS.validate_python(self.values()["occupancy_groups"])
        except ValidationError:
            return {"occupancy": ""}
        return {"occupancy": write_number(round(occupancy_of(groups), 2))} if groups else {}
