"""Reading files into curves whose measure, unit, quantity, time span and statistic are known."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np

from app.core.errors import FieldError, Invalid, InvalidTable
from app.core.language import figures
from app.core.language.catalog import _
from app.core.number_parsing import shortened
from app.formats.hazard import words
from app.formats.hazard.found import (
    INTENSITY,
    CurveTraits,
    FoundCurve,
    HazardFileContents,
    HazardOptions,
    OpenQuestions,
    UnclearText,
)
from app.formats.hazard.nrml import read_nrml
from app.formats.hazard.tables import read_table
from app.formats.hazard.tree import branches_of
from app.formats.number_tables.headings import per_g, simplified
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
            opened = read_nrml(file.content) if is_xml(file.content) else None
            read.append((file, _usable(opened or read_table(file.content, answers))))
    questions = _Questions(several=len(files) > 1)
    location = _location([c for _file, found in read for c in found.curves], answers, questions)
    given = _given(answers)
    for file, contents in read:
        with errors_named_after(file):
            _keep_location(contents, location)
        questions.about_unclear_texts(file, contents.curves, answers)
        _let_answers_settle_unclear_headings(contents, given)
        contents.notes[:0] = _notes_on_unused_answers(contents.curves, answers)
        contents.curves[:] = [replace(c, traits=c.traits | given) for c in contents.curves]
        questions.about_gaps(file, contents.curves)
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


class _Questions:
    def __init__(self, *, several: bool) -> None:
        self.several = several
        self.texts: dict[str, str] = {}
        self.choices: dict[str, Sequence[str]] = {}
        self.files: dict[str, list[str]] = defaultdict(list)

    def about_gaps(self, file: HazardFile, curves: Sequence[FoundCurve]) -> None:
        distinct = {replace(curve.traits, weight=None) for curve in curves}
        self._add(file, {gap: _question(gap) for traits in distinct for gap in _gaps(traits)})

    def about_unclear_texts(
        self, file: HazardFile, curves: Sequence[FoundCurve], answers: HazardOptions
    ) -> None:
        """Ask what a heading means that was not understood whole, if that can matter."""
        unclear = {text for curve in curves for text in curve.unclear}
        if words.names_a_statistic(file.name):
            unclear.add(UnclearText("statistic", file.name))
        unnamed = Counter(c.traits.measure for c in curves if not c.traits.statistic)
        is_assumed_mean = 1 in unnamed.values() and not answers.weights
        self._add(
            file,
            {
                each.option: _("“%(text)s” was not understood whole.", text=shortened(each.text))
                + f" {_question(each.option)}"
                for each in sorted(unclear, key=lambda each: each.text)
                if not getattr(answers, each.option)
                and (each.option != "statistic" or is_assumed_mean)
            },
        )

    def _add(self, file: HazardFile, questions: dict[str, str]) -> None:
        self.texts = questions | self.texts
        for option in questions:
            self.files[option].append(file.name)

    def raise_if_any(self) -> None:
        for option, names in self.files.items() if self.several else ():
            self.texts[option] += " " + _(
                "This concerns %(files)s.", files=listed(list(dict.fromkeys(names)), 5)
            )
        if self.texts:
            raise OpenQuestions(self.texts, self.choices)


def _gaps(traits: CurveTraits) -> Iterator[str]:
    if traits.measure is None:
        yield "measure"
    if traits.unit is None and traits.measure != INTENSITY:
        yield "unit"
    if traits.quantity is None:
        yield "quantity"
    if traits.quantity == "probability" and traits.years is None:
        yield "years"


def _question(option: str) -> str:
    return {
        "measure": _("Which measure is it? Write PGA, intensity, or SA(0.3) with the period."),
        "unit": _("In which unit are the accelerations: g, %%g, m/s2 or cm/s2?"),
        "quantity": _("Are the values annual rates, probabilities or return periods?"),
        "years": _("In how many years do the probabilities apply? Often it is 1 or 50."),
        "statistic": _("Write mean, or a fractile such as 0.84."),
    }[option]


def _given(answers: HazardOptions) -> CurveTraits:
    return CurveTraits(answers.measure, answers.unit, answers.quantity, answers.years)


def _let_answers_settle_unclear_headings(contents: HazardFileContents, given: CurveTraits) -> None:
    """Forget what an unclear heading seemed to say, where the user's answer fits no curve."""
    for option in ("measure", "quantity"):
        answer = getattr(given, option)
        is_confirmed = any(getattr(curve.traits, option) == answer for curve in contents.curves)
        for at, curve in enumerate(contents.curves):
            for text in (each.text for each in curve.unclear if each.option == option and answer):
                note = _(
                    "“%(text)s” was not understood whole. Your answer %(answer)s was used.",
                    text=shortened(text),
                    answer=answer,
                )
                if not is_confirmed:
                    traits = replace(curve.traits, **{option: answer})
                    contents.curves[at] = replace(curve, traits=traits)
                    contents.notes[:0] = [note] * (note not in contents.notes)


def _notes_on_unused_answers(curves: Sequence[FoundCurve], answers: HazardOptions) -> list[str]:
    def statistic(traits: CurveTraits) -> object:
        return traits.fractile or traits.statistic

    said = {
        name: (getattr(answers, name), {getattr(curve.traits, name) for curve in curves})
        for name in ("measure", "unit", "quantity", "years")
    }
    said["statistic"] = (
        statistic(words.statistic_in(answers.statistic or "")),
        {statistic(curve.traits) for curve in curves},
    )
    return [
        _(
            "The file says %(own)s, so the answer %(answer)s was not used for it.",
            own=listed(sorted(map(str, own)), 5),
            answer=answer,
        )
        for answer, own in said.values()
        if answer is not None and not own & {None, answer}
    ]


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


def _location(
    curves: Sequence[FoundCurve], answers: HazardOptions, questions: _Questions
) -> str | None:
    """The site that the user chose, by its whole name or by parts that no other name has."""
    places = list(dict.fromkeys(curve.location for curve in curves if curve.location))
    if not places or (len(places) == 1 and not answers.location):
        return None
    wanted = _parts(answers.location or "")
    exact = [place for place in places if place == answers.location]
    fitting = exact or [place for place in places if wanted and wanted <= _parts(place)]
    if len(fitting) == 1:
        return fitting[0]
    questions.choices["location"] = places
    names = "; ".join([*map(shortened, places[:20]), *["…"] * (len(places) > 20)])
    questions.texts["location"] = _("Which site is meant? There are: %(names)s", names=names)
    return None


def _parts(place: str) -> set[str]:
    parts = simplified(place).replace(", ", " ").split()
    return {part.rstrip("0").rstrip(".") if "." in part else part for part in parts}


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
            raise OpenQuestions({"statistic": _question("statistic")})
        note = _("The file does not say which statistic this is. It is taken as the mean.")
        if curves and not answers.statistic and note not in notes:
            notes.append(note)
    return [replace(curve, traits=said | curve.traits) for curve in curves]
