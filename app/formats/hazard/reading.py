"""Reading files into curves whose measure, unit, quantity, time span and statistic are known."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np

from app.core.errors import FieldError, Invalid, InvalidTable
from app.core.language import figures
from app.core.language.catalog import _
from app.core.number_parsing import shortened
from app.formats.hazard import words
from app.formats.hazard.efehr import is_json, read_efehr
from app.formats.hazard.found import (
    INTENSITY,
    CurveTraits,
    FoundCurve,
    HazardFileContents,
    HazardOptions,
    OpenQuestions,
)
from app.formats.hazard.nrml import read_nrml
from app.formats.hazard.questions import (
    Questions,
    chosen_location,
    given_traits,
    let_answers_settle_unclear_headings,
    notes_on_unused_answers,
    question_on,
)
from app.formats.hazard.tables import read_table
from app.formats.hazard.tree import branches_of
from app.formats.number_tables.headings import per_g
from app.formats.tables.errors import Question, refusal
from app.formats.tables.table import listed
from app.formats.xml import is_xml


@dataclass(frozen=True)
class HazardFile:
    name: str
    content: bytes
    is_upload: bool = True
    """True for an uploaded file, and False for pasted text."""


def read_curves(
    files: Sequence[HazardFile], answers: HazardOptions
) -> list[tuple[HazardFile, HazardFileContents]]:
    """The curves of one location, with rising levels in g or in degrees of intensity.

    Raises OpenQuestions with all questions that can be put so far, or Invalid at `file`.
    """
    read = []
    for file in files:
        with errors_named_after(file):
            read.append((file, _usable(_opened(file.content, answers))))
    questions = Questions(several=len(files) > 1)
    location = chosen_location(
        [c for _file, found in read for c in found.curves], answers, questions
    )
    given = given_traits(answers)
    for file, contents in read:
        with errors_named_after(file):
            _keep_location(contents, location)
        questions.about_unclear_texts(file.name, contents.curves, answers)
        let_answers_settle_unclear_headings(contents, given)
        contents.notes[:0] = notes_on_unused_answers(contents.curves, answers)
        contents.curves[:] = [replace(c, traits=c.traits | given) for c in contents.curves]
        questions.about_gaps(file.name, contents.curves)
    questions.raise_if_any()
    for file, contents in read:
        with errors_named_after(file):
            contents.curves[:] = _with_statistics(_in_order(contents), answers, contents.notes)
    return read


@contextmanager
def errors_named_after(file: HazardFile) -> Iterator[None]:
    """Add the file's name to errors in the block, and place a table's question at its option."""
    try:
        yield
    except Question as question:
        asked = {question.option: f"{shortened(file.name)}: {question}"}
        raise OpenQuestions(asked, {question.option: question.choices}) from None
    except InvalidTable as invalid:
        errors = [
            FieldError(("file",), f"{shortened(file.name)}: {cell}") for cell in invalid.cells
        ]
        raise Invalid(errors) from None


def _opened(content: bytes, answers: HazardOptions) -> HazardFileContents:
    if is_xml(content):
        return read_nrml(content)
    return read_efehr(content) if is_json(content) else read_table(content, answers)


def _usable(contents: HazardFileContents) -> HazardFileContents:
    """Leave out the curves that cannot be used, such as velocities and standard deviations."""
    kept, measures, others = [], set(), []
    for curve in contents.curves:
        traits = curve.traits
        if traits.measure and not words.is_usable(traits.measure):
            measures.add(traits.measure)
        elif traits.statistic == "other":
            others.append(curve.name)
        else:
            kept.append(_per_year(curve))
    notes = []
    if measures:
        message = _(
            "Only PGA, SA and intensity can be used, not %(names)s.", names=listed(sorted(measures))
        )
        notes.append(message)
    if others:
        message = _(
            "Only a mean, fractiles or branches can be used, not a maximum, a minimum or a measure "
            "of spread. Left out: %(names)s.",
            names=listed(others),
        )
        notes.append(message)
    if not kept:
        raise refusal(" ".join(notes))
    return HazardFileContents(kept, [*contents.notes, *notes])


def _per_year(curve: FoundCurve) -> FoundCurve:
    """Convert a rate that the file gives for several years, such as 50, to an annual rate."""
    traits = curve.traits
    if traits.quantity != "rate" or traits.years in (None, 0, 1):
        return curve
    return replace(curve, values=curve.values / traits.years, traits=replace(traits, years=1.0))


def _keep_location(contents: HazardFileContents, location: str | None) -> None:
    if location:
        contents.curves[:] = [c for c in contents.curves if c.location in ("", location)]
    if not contents.curves:
        raise refusal(_("It has no curve for the site “%(name)s”.", name=location))


def _in_order(contents: HazardFileContents) -> list[FoundCurve]:
    """The curves with rising levels, accelerations in g, and without points that are empty."""
    curves, empty = [], 0
    for curve in contents.curves:
        traits, filled = curve.traits, ~np.isnan(curve.values)
        if traits.measure != INTENSITY and traits.unit not in (None, "g"):
            curve = replace(curve, levels=curve.levels / per_g(traits.unit or "g"))
        points = np.flatnonzero(filled & ~np.isnan(curve.levels))
        points = points[np.argsort(curve.levels[points], kind="stable")]
        empty += int((filled == np.isnan(curve.levels)).sum())
        is_whole = len(points) == len(filled) and (points[1:] > points[:-1]).all()
        curves.append(curve if is_whole else curve.taking(points))
    if empty:
        count = figures.number(empty)
        contents.notes.append(_("Empty cells that were ignored: %(count)s.", count=count))
    return curves


def _with_statistics(
    curves: Sequence[FoundCurve], answers: HazardOptions, notes: list[str]
) -> list[FoundCurve]:
    by_measure: dict[str | None, list[FoundCurve]] = defaultdict(list)
    for curve in curves:
        by_measure[curve.traits.measure].append(curve)
    known = []
    for group in by_measure.values():
        if group[0].component:
            known += (branches := branches_of(group, answers.sources))
            notes.append(
                _(
                    "%(parts)s components were combined into %(count)s branches (%(sources)s).",
                    parts=figures.number(len(group)),
                    count=figures.number(len(branches)),
                    sources=answers.sources or "independent",
                )
            )
            continue
        known += [curve for curve in group if curve.traits.statistic]
        known += _with_assumed_statistic(
            [c for c in group if not c.traits.statistic], answers, notes
        )
    unweighted = (c.traits.statistic == "branch" and c.traits.weight is None for c in known)
    if any(unweighted) and not answers.weights:
        question = _("The branches have no weights. Give them some, or say that they are equal.")
        raise OpenQuestions({"weights": question})
    return known


def _with_assumed_statistic(
    curves: Sequence[FoundCurve], answers: HazardOptions, notes: list[str]
) -> list[FoundCurve]:
    """Give a statistic to curves of one measure whose file names none, or ask the user."""
    if len(curves) > 1 and (chosen := [c for c in curves if c.name == answers.location]):
        curves = chosen
    if answers.weights and not answers.statistic:
        said = CurveTraits(statistic="branch")
    elif len(curves) > 1:
        names = list(dict.fromkeys(curve.name for curve in curves))
        questions = {
            "location": _(
                "Nothing says what these curves are: %(names)s. If they are sites, choose one.",
                names=listed(names),
            ),
            "weights": _(
                "If they are branches, say that their weights are equal. If they are a mean and "
                "fractiles, name them so in the file, as in “mean” and “84 %%”."
            ),
        }
        raise OpenQuestions(questions, {"location": names})
    else:
        said = words.statistic_in((answers.statistic or "mean")[: words.MAX_LENGTH])
        if said.statistic not in ("mean", "fractile"):
            raise OpenQuestions({"statistic": question_on("statistic")})
        note = _("The file does not say which statistic this is. It is taken as the mean.")
        if curves and not answers.statistic and note not in notes:
            notes.append(note)
    return [replace(curve, traits=said | curve.traits) for curve in curves]
