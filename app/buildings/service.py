from collections.abc import Container, Sequence

from sqlalchemy import select

from app.accounts.access import Access
from app.assessments.schemas import BuildingInput
from app.assessments.service import Case, assess_all, examine
from app.buildings.models import Building
from app.buildings.rows import inputs_of, result_rows
from app.buildings.schemas import BuildingRecord
from app.errors import Invalid, Outdated
from app.language import figures
from app.language.catalog import _
from app.portfolios import service as portfolios
from app.portfolios.models import Portfolio
from app.tables import now


def create(access: Access, portfolio_id: int, given: BuildingInput) -> Building:
    portfolio = portfolios.lock(access, portfolio_id)
    building = Building(
        organisation_id=portfolio.organisation_id, portfolio_id=portfolio.id, version=0
    )
    _write(access, portfolio, building, given)
    portfolio.building_count += 1
    return building


def replace(
    access: Access, building_id: int, given: BuildingInput, *, versions: Container[int] | None
) -> Building:
    """`versions` are those that the caller has read; None replaces whatever is there."""
    portfolio, building = _lock(access, building_id, versions)
    _write(access, portfolio, building, given)
    return building


def copy(access: Access, building_id: int) -> Building:
    original = access.get(Building, building_id)
    changes = {"name": name_of_copy(original.name), "reference": None}
    return create(access, original.portfolio_id, inputs_of(original).model_copy(update=changes))


def delete(access: Access, building_id: int, *, versions: Container[int] | None) -> Portfolio:
    portfolio, building = _lock(access, building_id, versions)
    access.session.delete(building)
    portfolio.building_count -= 1
    return portfolio


def name_of_copy(name: str) -> str:
    return _("%(name)s (copy)", name=name[:180])


def case_of(access: Access, building: Building) -> Case:
    portfolio = access.get(Portfolio, building.portfolio_id)
    return examine(inputs_of(building), portfolios.basis_of(access, portfolio))


def records(access: Access, portfolio: Portfolio, rows: Sequence[Building]) -> list[BuildingRecord]:
    inputs = [inputs_of(row) for row in rows]
    assessments = assess_all(inputs, portfolios.basis_of(access, portfolio))
    served = BuildingRecord.model_fields.keys() - {*BuildingInput.model_fields, "assessment"}
    return [
        BuildingRecord.model_construct(
            **dict(given), **{name: getattr(row, name) for name in served}, assessment=assessment
        )
        for row, given, assessment in zip(rows, inputs, assessments, strict=True)
    ]


def record(access: Access, building: Building) -> BuildingRecord:
    return records(access, access.get(Portfolio, building.portfolio_id), [building])[0]


def _lock(
    access: Access, building_id: int, versions: Container[int] | None
) -> tuple[Portfolio, Building]:
    portfolio = portfolios.lock(access, access.get(Building, building_id).portfolio_id)
    building = access.get(Building, building_id, lock=True)
    if versions is not None and building.version not in versions:
        raise Outdated(
            _(
                "%(who)s saved this building on %(when)s, after you had opened it.",
                who=building.updated_by,
                when=figures.moment(building.updated_at),
            )
        )
    return portfolio, building


def _write(access: Access, portfolio: Portfolio, building: Building, given: BuildingInput) -> None:
    reference = given.reference or building.reference or _new_reference(access, portfolio)
    if _holder(access, portfolio, reference) not in (None, building.id):
        message = _("Another building in this portfolio has this reference.")
        raise Invalid.at("reference", message, "duplicate")
    [results] = result_rows([given], portfolios.basis_of(access, portfolio))
    for name, value in (given.model_dump() | results | {"reference": reference}).items():
        setattr(building, name, value)
    building.version += 1
    building.updated_at, building.updated_by = now(), access.caller.email
    access.session.add(building)
    access.session.flush()


def _holder(access: Access, portfolio: Portfolio, reference: str) -> int | None:
    return access.session.scalar(
        select(Building.id).where(
            Building.portfolio_id == portfolio.id, Building.reference == reference
        )
    )


def _new_reference(access: Access, portfolio: Portfolio) -> str:
    while True:
        portfolio.references_issued += 1
        reference = f"B-{portfolio.references_issued:04}"
        if _holder(access, portfolio, reference) is None:
            return reference
