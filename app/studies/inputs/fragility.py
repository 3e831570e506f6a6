"""How a study chooses its fragilities: inputs to inherit from, and their sections of the form."""

from typing import Literal, Self

from pydantic import Field, model_validator

from app.core.errors import Invalid
from app.core.fields import Choice, Records
from app.core.input_checks import Id, Input, refuse, validate
from app.core.language.catalog import N_, _
from app.core.sections import Section
from app.core.text_folding import in_name_order
from app.library.fragilities import fields
from app.library.fragilities.fields import typed_empirical_sections
from app.library.fragilities.measures import Measure
from app.library.fragilities.model import FragilityModel, model_of
from app.library.fragilities.schemas import (
    Betas,
    BuildingType,
    EmpiricalInput,
    Index,
    LognormalInput,
    MechanicalInput,
    Medians,
    Modifiers,
    Storeys,
    check_lognormal,
)
from app.library.models import StoredFragility
from app.platform.accounts.access import Access
from app.studies.base.method import StudyContext

_NONE, _LIBRARY = N_("None"), N_("From the library")
_LINKS = {N_("Open the library of fragilities"): "/fragilities"}


def _require(given: Input, choice: str, needs: dict[str, tuple[str, ...]]) -> None:
    """Requires the inputs of the chosen source, and refuses others, which would be ignored."""
    chosen = getattr(given, choice)
    for name in dict.fromkeys(name for names in needs.values() for name in names):
        is_given = getattr(given, name) not in (None, [])
        if name in needs.get(chosen, ()):
            if not is_given and name not in ("storeys", "modifiers"):
                raise refuse("missing", _("This is required."), name)
        elif is_given:
            message = _(
                "This is not used while %(name)s is “%(value)s”.", name=choice, value=chosen
            )
            raise refuse("unused", message, name)


class MechanicalChoice(Input):
    mechanical: Literal["none", "library", "typed"] = "none"
    mechanical_id: Id | None = Field(default=None, description="With `library`.")
    measure: Measure | None = Field(
        default=None, description="Used with `typed`, as are `medians` and `betas`."
    )
    medians: Medians | None = None
    betas: Betas | None = None

    @model_validator(mode="after")
    def _mechanical_is_whole(self) -> Self:
        needs = {"library": ("mechanical_id",), "typed": ("measure", "medians", "betas")}
        _require(self, "mechanical", needs)
        if self.medians and self.betas and self.measure:
            check_lognormal(self.medians, self.betas, self.measure)
        return self

    def mechanical_model(self, context: StudyContext) -> FragilityModel | None:
        if self.mechanical_id is not None:
            return _from_library(context, "mechanical", self.mechanical_id)
        if not (self.medians and self.betas and self.measure):
            return None
        curves = LognormalInput(medians=self.medians, betas=self.betas)
        return FragilityModel.of(
            _("As typed"), MechanicalInput(measure=self.measure, lognormal=[curves])
        )


class EmpiricalChoice(Input):
    empirical: Literal["none", "library", "type", "index"] = "none"
    empirical_id: Id | None = Field(default=None, description="With `library`.")
    building_type: BuildingType | None = Field(default=None, description="With `type`.")
    storeys: Storeys | None = Field(default=None, description="With `type`; for masonry alone.")
    vulnerability_index: Index | None = Field(default=None, description="With `index`.")
    modifiers: Modifiers = Field(default=[], description="With `type` or `index`.")

    @model_validator(mode="after")
    def _empirical_is_whole(self) -> Self:
        needs = {
            "library": ("empirical_id",),
            "type": ("building_type", "storeys", "modifiers"),
            "index": ("vulnerability_index", "modifiers"),
        }
        _require(self, "empirical", needs)
        return self

    def empirical_model(self, context: StudyContext) -> FragilityModel | None:
        if self.empirical_id is not None:
            return _from_library(context, "empirical", self.empirical_id)
        if self.empirical == "none":
            return None
        given = validate(EmpiricalInput, self.model_dump(include=set(EmpiricalInput.model_fields)))
        label = fields.TYPE_LABELS.get(given.building_type or "", N_("As typed"))
        return FragilityModel.of(_(label), given)


class FragilityChoice(EmpiricalChoice, MechanicalChoice):
    """Inputs that choose a mechanical fragility, an empirical one, or both."""

    @model_validator(mode="after")
    def _has_a_fragility(self) -> Self:
        if self.mechanical == self.empirical == "none":
            message = _("Choose a mechanical fragility, an empirical one, or both.")
            raise refuse("missing", message, "mechanical")
        return self


def _from_library(context: StudyContext, kind: str, key: int) -> FragilityModel:
    stored = context.use(StoredFragility, key, at=f"{kind}_id")
    if kind not in stored.data:
        message = _("“%(name)s” is a fragility of the other kind.", name=stored.name)
        raise Invalid.at(f"{kind}_id", message)
    return model_of(stored)


def mechanical_sections(
    access: Access, organisation_id: int, *, optional: bool = True
) -> list[Section]:
    sources = {"typed": N_("Typed medians and dispersions"), "library": _LIBRARY}
    source = Choice("mechanical", N_("Source"), options=sources | _none(optional))
    return [
        Section(N_("Mechanical fragility"), [source]),
        _library_section(access, organisation_id, "mechanical"),
        Section("", [fields.MEASURE, fields.MEDIANS, fields.BETAS], when=("mechanical", ["typed"])),
    ]


def empirical_sections(
    access: Access, organisation_id: int, *, optional: bool = True
) -> list[Section]:
    sources = {"type": N_("By type or class"), "index": N_("By index"), "library": _LIBRARY}
    source = Choice("empirical", N_("Source"), options=sources | _none(optional))
    return [
        Section(N_("Empirical fragility"), [source]),
        _library_section(access, organisation_id, "empirical"),
        *typed_empirical_sections("empirical"),
    ]


def _none(optional: bool) -> dict[str, str]:
    return {"none": _NONE} if optional else {}


def _library_section(access: Access, organisation_id: int, kind: str) -> Section:
    query = access.select(StoredFragility).where(
        StoredFragility.organisation_id == organisation_id,
        StoredFragility.data[kind].as_string().is_not(None),
    )
    named = query.with_only_columns(StoredFragility.id, StoredFragility.name)
    options = {row.id: row.name for row in in_name_order(access.session.execute(named))}
    entry = Records(f"{kind}_id", N_("Fragility"), options=options)
    return Section("", [entry], when=(kind, ["library"]), links=_LINKS)
