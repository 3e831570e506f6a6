"""Calculates the member study's result, and what its α would make of the building's verdict."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import get_args

from app.assessments.service import assess_all
from app.core.errors import Invalid, InvalidTable
from app.core.language.catalog import _
from app.domain.assessment.evidence import rounded_down
from app.domain.capacity.design import action_is_too_frequent
from app.domain.capacity.members import Edition
from app.domain.capacity.ranges import Remark
from app.formats.tables.errors import Question
from app.studies.base.method import Subject
from app.studies.base.table_text import table_fault
from app.studies.members.capacity.checking import check, without_member_prefix
from app.studies.members.capacity.member import MemberInput
from app.studies.members.capacity.partial_factors import PartialFactors, partial_factors
from app.studies.members.capacity.premises import premises
from app.studies.members.capacity.results import RULES_VERSION, CheckResult, Governing, MemberResult
from app.studies.members.inputs import MemberStudyInput, is_invented
from app.studies.members.results import (
    EditionResult,
    MemberColumns,
    MemberConclusion,
    MemberCount,
    MemberStudyResult,
    VerdictAtLevel,
)
from app.studies.members.table import TableReadingNotes, read_members

WEAKEST = 10


def calculate(given: MemberStudyInput) -> MemberStudyResult:
    if given.source == "form":
        member = given.member()
        try:
            return _result(given, [member], [None], TableReadingNotes())
        except Invalid as invalid:
            raise without_member_prefix(invalid) from None
    try:
        return _of_table(given)
    except Question as question:
        raise Invalid.at("decimal_sign", str(question), "ambiguous") from None
    except InvalidTable as invalid:
        raise table_fault("table", invalid) from None


def _of_table(given: MemberStudyInput) -> MemberStudyResult:
    if given.table is None:
        raise Invalid.at("table", _("This is required."), "missing")
    table = read_members(
        given.table, None if given.decimal_sign == "values" else given.decimal_sign
    )
    try:
        return _result(given, table.members, table.rows, table.reading_notes)
    except Invalid as invalid:
        table.refuse(invalid.errors)
        raise


def _result(
    given: MemberStudyInput,
    members: Sequence[MemberInput],
    rows: Sequence[int | None],
    reading_notes: TableReadingNotes,
) -> MemberStudyResult:
    checks: dict[Edition, CheckResult] = {
        edition: check(members, given.model_copy(update={"edition": edition}))
        for edition in get_args(Edition)
    }
    own = checks[given.edition]
    [other] = (found for found in checks.values() if found is not own)
    weakest = sorted(range(len(members)), key=lambda at: _weakest_first(own.members[at]))[:WEAKEST]
    first = own.governing.member if own.governing else weakest[0]
    warnings: dict[Remark, list[int]] = defaultdict(list)
    for place, found in enumerate(own.members):
        for remark in found.warnings:
            warnings[remark].append(place)
    members = _with_kinds(members, given)
    counts = Counter((member.section, member.kind) for member in members)
    return MemberStudyResult(
        governing=own.governing,
        by_level=own.by_level,
        without_demand=own.without_demand,
        members=_columns(members, rows, own.members, other.members),
        weakest=list(dict.fromkeys([first, *weakest]))[:WEAKEST],
        shown=members[first],
        editions={
            edition: EditionResult(governing=found.governing, shown=found.members[first])
            for edition, found in checks.items()
        },
        warnings=warnings,
        factors=_factors(members[first], given),
        counts=[
            MemberCount(section=section, kind=kind, count=n)
            for (section, kind), n in counts.items()
        ],
        typical=_typical(members, given),
        invented=sum(map(is_invented, members)),
        liberties=reading_notes,
        rules_version=RULES_VERSION,
    )


def _with_kinds(members: Sequence[MemberInput], given: MemberStudyInput) -> list[MemberInput]:
    """The members with the kinds that they were checked as, which is how they are stored."""
    ratio = given.chosen_coefficients().wall_ratio
    return [m if m.kind else m.model_copy(update={"kind": m.taken_as(ratio)}) for m in members]


def _weakest_first(found: MemberResult) -> tuple[float, float]:
    """Sorts members by α. Those without a demand come last, by the rotation at which they fail."""
    design = found.design
    rotations = (design.rotation_capacity, design.shear_failure_rotation)
    alpha = math.inf if found.alpha is None else found.alpha
    return alpha, min(rotation for rotation in rotations if rotation is not None)


def _columns(
    members: Sequence[MemberInput],
    rows: Sequence[int | None],
    own: Sequence[MemberResult],
    other: Sequence[MemberResult],
) -> MemberColumns:
    return MemberColumns(
        row=list(rows),
        name=[member.name for member in members],
        alpha=[found.alpha for found in own],
        mode=[found.mode for found in own],
        rotation_demand=[found.rotation_demand for found in own],
        rotation_capacity=[found.design.rotation_capacity for found in own],
        shear_demand=[member.shear_demand for member in members],
        shear_resistance=[found.design.shear_resistance for found in own],
        yield_moment=[found.yield_moment for found in own],
        yield_rotation=[found.yield_rotation for found in own],
        ultimate_rotation=[found.ultimate_rotation for found in own],
        other_alpha=[found.alpha for found in other],
        gravity_shear=[member.gravity_shear for member in members],
        kind=[member.kind for member in members],
    )


def _factors(member: MemberInput, given: MemberStudyInput) -> PartialFactors | None:
    """The draft's partial factors, whichever edition decides, or None if they cannot be found."""
    try:
        return partial_factors(
            member, given.model_copy(update={"edition": "2020-draft"}), given.formula
        )
    except Invalid:
        return None


def _typical(members: Sequence[MemberInput], given: MemberStudyInput) -> list[MemberInput]:
    """A few members that together have every premise of all members.

    Members of one shape and kind that fill the same fields have the same premises.
    """
    unlike = {(m.section, m.kind, *map(bool, vars(m).values())): m for m in members}
    typical: list[MemberInput] = []
    covered: set[str] = set()
    for member in unlike.values():
        titles = {premise.title for premise in premises([member], given)}
        if not titles <= covered:
            typical.append(member)
            covered |= titles
    return typical


def is_compliance_factor(given: MemberStudyInput) -> bool:
    """Whether α measures the safety of people.

    It does not at damage limitation, nor under an action that is too frequent for its limit state.
    """
    too_frequent = action_is_too_frequent(given.limit_state, given.return_period)
    return given.limit_state != "damage_limitation" and not too_frequent


def differs(stored: MemberStudyResult, now: MemberStudyResult) -> bool:
    """Whether an α, a governing member, a resistance or a warning differs between two results."""
    before, after = _outcome(stored), _outcome(now)
    same = len(before) == len(after) and all(map(_agree, before, after))
    return not same or stored.warnings != now.warnings


def _outcome(result: MemberStudyResult) -> list[float | str | None]:
    m = result.members
    values: list[float | str | None] = [*m.alpha, *m.other_alpha, *m.mode]
    values += [*m.rotation_capacity, *m.shear_resistance]
    governing: list[Governing | None] = [result.governing, *result.by_level]
    for found in filter(None, governing):
        values += [found.alpha, found.member, found.mode]
    return values


def _agree(one: float | str | None, other: float | str | None) -> bool:
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-6)
    return one == other


def conclude(
    given: MemberStudyInput, result: MemberStudyResult, subject: Subject
) -> MemberConclusion | None:
    """The building's verdict at each level of knowledge. Its other studies still count."""
    if subject.case is None or result.governing is None or not is_compliance_factor(given):
        return None
    building = subject.case.building
    alphas: dict[int | None, float] = {None: rounded_down(result.governing.alpha)}
    alphas |= {found.level: rounded_down(found.alpha) for found in result.by_level}
    buildings = [building.model_copy(update={"alpha_eff": alpha}) for alpha in alphas.values()]
    verdicts = assess_all(buildings, subject.basis, [subject.other_evidence] * len(buildings))
    stated, *by_level = (
        VerdictAtLevel(
            level=level,
            alpha=alpha,
            zone=found.zone,
            headline=found.verdict.headline,
            recommended_variant=found.recommended_variant,
            required_variant=found.required_variant,
        )
        for (level, alpha), found in zip(alphas.items(), verdicts, strict=True)
    )
    better = (p.level for p in by_level if p.alpha > stated.alpha and not p.agrees_with(stated))
    return MemberConclusion(stated=stated, by_level=by_level, changes_at=next(better, None))
