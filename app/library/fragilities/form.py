"""The form of a fragility in the library."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, Self

from app.core.errors import FieldError
from app.core.fields import Choice, Factor, Field, LongText, by_name
from app.core.language.catalog import N_, _
from app.core.sections import Section
from app.formats.fragility_table import FragilityRows, read_fragility_table
from app.formats.hazard.found import INTENSITY
from app.formats.hazard.words import measure_in
from app.library.fragilities import fields
from app.library.fragilities.fields import typed_empirical_sections
from app.platform.accounts.access import Caller
from app.platform.web.forms import Texts, organisation_field
from app.platform.web.sectioned_form import SectionedForm

_KINDS = {
    "lognormal": N_("Mechanical: medians and dispersions"),
    "tabulated": N_("Mechanical: a table"),
    "type": N_("Empirical: by type or class"),
    "index": N_("Empirical: by vulnerability index"),
}
_MECHANICAL = ("lognormal", "tabulated")
_LIMIT = Factor("no_damage_limit", N_("No damage below"), N_("Optional. In g, or in degrees."))
_LOGNORMAL = (
    Factor("fractile", N_("Fractile")),
    fields.NumberList("medians", N_("Medians, grades 1 to 5")),
    fields.NumberList("betas", fields.BETAS.label),
)
_TABLES = fields.FragilityTables(
    "tabulated",
    N_("Table"),
    N_(
        "A line for each level: the level in g or in degrees, then the probabilities of reaching "
        "grades 1 to 5. For fractiles, start each line with its fractile."
    ),
)
_SECTIONS = (
    Section("", [Choice("kind", N_("Kind"), options=_KINDS)]),
    Section("", [fields.MEASURE, _LIMIT], when=("kind", _MECHANICAL)),
    Section(
        "",
        _LOGNORMAL,
        N_(
            "Five medians in g or in degrees, as in 0.1; 0.2; 0.35; 0.5; 0.8, with five "
            "dispersions or one for all. A single row needs no fractile."
        ),
        when=("kind", ["lognormal"]),
        repeated="lognormal",
    ),
    Section("", [_TABLES], when=("kind", ["tabulated"])),
    *typed_empirical_sections("kind"),
)
_OUTER = ("name", "description", "organisation_id")
BLANK = {"mechanical": {"measure": "SA(0.3)", "lognormal": [{}]}}


class FragilityForm(SectionedForm):
    """The form of a fragility. Only the sections of the chosen kind are read."""

    tables = ()
    """The fields that may be filled from a file, which the template asks for.

    This form has none.
    """

    def __init__(self, caller: Caller, texts: Texts | None = None) -> None:
        naming = Field("name", N_("Name")), LongText("description", N_("Description"))
        super().__init__(by_name(*naming, organisation_field(caller)), _SECTIONS, texts)

    def fill(self, values: Mapping[str, Any]) -> Self:
        given = values.get("mechanical") or values["empirical"]
        marks = {"lognormal": "lognormal", "tabulated": "tabulated", "building_type": "type"}
        kind = next((kind for name, kind in marks.items() if given.get(name)), "index")
        return super().fill({"lognormal": [{}], **values, **given, "kind": kind})

    def values(self) -> dict[str, Any]:
        values = super().values()
        outer = {name: values.pop(name) for name in _OUTER if name in values}
        kind = values.pop("kind", None)
        if kind is None:
            return outer
        idle = {n for s in _SECTIONS if s.when and kind not in s.when[1] for n in s.names}
        values = self.without(idle, values)
        if "tabulated" in values:
            self._check_table_against(values.get("measure", ""))
        return outer | {"mechanical" if kind in _MECHANICAL else "empirical": values}

    @cached_property
    def table(self) -> FragilityRows:
        """The typed table, which must be readable."""
        return read_fragility_table(self.texts["tabulated"])

    def _check_table_against(self, typed: str) -> None:
        stated, own = measure_in(typed, alone=True), self.table.measure
        if stated == INTENSITY and not own:
            own = self.table.unit
        if stated and own and own != stated:
            self.errors["tabulated"] = _(
                "The file says that its measure is %(own)s, not %(stated)s.", own=own, stated=stated
            )

    def input_name(self, error: FieldError) -> str | None:
        if not error.place or error.place[0] not in ("mechanical", "empirical"):
            return super().input_name(error)
        kind = self.texts["kind"]
        place = error.place[1:4] or (kind,)
        if (kind, place) == ("index", ("building_type",)):
            place = ("vulnerability_index",)
        return super().input_name(FieldError(place, error.message))
