"""The form for a building, in the quick check and in a portfolio.

An input whose value the use suggests stays empty, so that it follows the use as that is typed.
Any other estimate has a hidden input `estimate.NAME` with its text, and is one while that stays.
"""

from collections.abc import Mapping
from functools import cache
from typing import Any, Self
from urllib.parse import urlencode

from pydantic import ValidationError

from app.assessments import estimates
from app.assessments.fact_fields import FACT_FIELDS, FLOOR_FIELDS, WEAKNESS_LABELS
from app.assessments.facts import FACTS
from app.assessments.fields import BUILDING_FIELDS, GROUP_FIELDS, VARIANT_FIELDS
from app.assessments.schemas import ESTIMABLE, GROUPS, BuildingInput, occupancy_of, suggested_values
from app.core.errors import FieldError
from app.core.fields import Field, Flag, LongText, by_name
from app.core.language.catalog import N_, _
from app.core.number_parsing import write_number
from app.domain.screening.suggestions import SUGGESTED, use_of_home
from app.domain.screening.tables import DEFAULT_TABLES, ScreeningTables
from app.platform.web.forms import Form, Texts

_FIELDS = {
    **BUILDING_FIELDS,
    **{name: field for name, field in FACT_FIELDS.items() if name != "weaknesses"},
    **{name: Flag(name, label) for name, label in WEAKNESS_LABELS.items()},
}
_OWN_COLUMN = by_name(Field("heading", N_("Column heading")), LongText("text", N_("Text")))


@cache
def _defaults() -> dict[str, str]:
    """What a blank form shows in its lists and boxes."""
    chosen = [name for name, f in _FIELDS.items() if f.widget in ("choice", "flag")]
    declared = BuildingInput.model_fields
    return dict.fromkeys(WEAKNESS_LABELS, "no") | {
        name: _FIELDS[name].write(declared[name].default)
        for name in chosen
        if name in declared and isinstance(declared[name].default, bool | float | str)
    }


class BuildingForm(Form):
    groups = {  # noqa: RUF012
        "occupancy_groups": GROUP_FIELDS,
        "variants": VARIANT_FIELDS,
        "floors": FLOOR_FIELDS,
        "extra": _OWN_COLUMN,
    }
    estimable = ESTIMABLE

    def __init__(self, texts: Texts | None = None) -> None:
        super().__init__(_FIELDS, _defaults() | dict(texts or {}))
        self.suggested: dict[str, Any] = {}
        """The values that stand in for empty inputs. `building` finds them."""
        self.action = self.take_action()
        verb, _colon, target = (self.action or "").partition(":")
        name, _colon, text = target.partition(":")
        if verb == "confirm" and name in ESTIMABLE:
            self.texts.pop(f"estimate.{name}", None)
            self.texts |= {name: text} if text else {}

    @property
    def is_blank(self) -> bool:
        return not self.query()

    def fill(self, values: Mapping[str, Any], tables: ScreeningTables = DEFAULT_TABLES) -> Self:
        suggested = [name for name in SUGGESTED if estimates.is_suggested(name, values, tables)]
        super().fill(
            {
                **values,
                **dict.fromkeys(suggested),
                **{name: name in values["weaknesses"] for name in WEAKNESS_LABELS},
                "extra": [{"heading": key, "text": text} for key, text in values["extra"].items()],
            }
        )
        for name in values["estimated"]:
            if name not in suggested:
                self.texts[f"estimate.{name}"] = self._text_of(name)
        return self

    def is_marked(self, name: str) -> bool:
        """Whether an input still holds the estimate that it was opened with."""
        return self.texts.get(f"estimate.{name}") == (self._text_of(name) or False)

    def values(self) -> dict[str, Any]:
        values = super().values()
        if values["occupancy_groups"]:  # the field then only shows what the groups give
            values.pop("occupancy", None)
            self.errors.pop("occupancy", None)
        values["weaknesses"] = [name for name in WEAKNESS_LABELS if values.pop(name, False)]
        values["extra"] = self._own_columns(values["extra"])
        values["estimated"] = list(filter(self.is_marked, ESTIMABLE))
        if values.get("dwellings") and values.keys().isdisjoint(("use", "importance_class")):
            values["use"] = use_of_home(values["dwellings"])
            values["estimated"].append("use")
        if not (values.get("small_house") or self.texts.get("version")):
            values.pop("small_house", None)  # in a new building, the use may still set it
        if "seismic_zone" in self.texts:
            return dict.fromkeys(FACTS) | values
        # Sent by a page or a program that knows no facts, so the stored ones must stay.
        typed = {name for name in FACTS if values.get(name) or self.texts.get(name) == "0"}
        return {name: v for name, v in values.items() if name not in FACTS or name in typed}

    def building(
        self, tables: ScreeningTables = DEFAULT_TABLES, stored: Mapping[str, Any] | None = None
    ) -> BuildingInput | None:
        """The building, if it can be assessed; that takes no name. Errors go to `errors`."""
        status, self.texts = self.status, self.texts | self._occupancy_from_groups()
        values = self.values()
        self.suggested = suggested_values(values, tables)
        if values.get("use") and not self.texts.get("use"):
            self.suggested["use"] = values["use"]
        named = {} if self.texts.get("name", "").strip() else {"name": _("Unnamed building")}
        with self.catching():
            return estimates.following(self.parse(BuildingInput, **named), stored, tables)
        self.status = status  # looking is no failure; only a refused save is
        return None

    def query(self) -> str:
        """The inputs that differ from a blank form's, for the address bar."""
        rows = tuple(f"{group}." for group in (*self.groups, "estimate"))
        return urlencode(
            {
                name: text
                for name, text in self.texts.items()
                if (name in self.fields or name.startswith(rows))
                and text != _defaults().get(name, "")
            }
        )

    def input_name(self, error: FieldError) -> str | None:
        return "extra" if error.place[:1] == ("extra",) else super().input_name(error)

    def _text_of(self, name: str) -> str:
        if name in self.groups:
            keys = [
                f"{name}.{key}.{f}" for key in self.filled_rows(name) for f in self.groups[name]
            ]
        else:
            keys = list(WEAKNESS_LABELS) if name == "weaknesses" else [name]
        return " ".join(self.texts.get(key, "") for key in keys).strip()

    def _own_columns(self, rows: list[dict[str, str]]) -> dict[str, str]:
        columns: dict[str, str] = {}
        for key, row in zip(self.filled_rows("extra"), rows, strict=True):
            if "heading" not in row:
                self.errors[f"extra.{key}.heading"] = _("This is required.")
            elif row["heading"] in columns:
                self.errors[f"extra.{key}.heading"] = _("Another column has this heading.")
            else:
                columns[row["heading"]] = row.get("text", "")
        return columns

    def _occupancy_from_groups(self) -> dict[str, str]:
        try:
            groups = GROUPS.validate_python(self.values()["occupancy_groups"])
        except ValidationError:
            return {"occupancy": ""}
        return {"occupancy": write_number(round(occupancy_of(groups), 2))} if groups else {}
