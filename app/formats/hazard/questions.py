"""What the user is asked about hazard files, and how the answers stand to what a file says."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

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
from app.formats.number_tables.headings import simplified
from app.formats.tables.table import listed


class Questions:
    """Collects the questions on all files, so that they are put at once."""

    def __init__(self, *, several: bool) -> None:
        self.several = several
        self.texts: dict[str, str] = {}
        self.choices: dict[str, Sequence[str]] = {}
        self.files: dict[str, list[str]] = defaultdict(list)

    def about_gaps(self, file_name: str, curves: Sequence[FoundCurve]) -> None:
        distinct = {replace(curve.traits, weight=None) for curve in curves}
        self._add(
            file_name, {gap: question_on(gap) for traits in distinct for gap in _gaps(traits)}
        )

    def about_unclear_texts(
        self, file_name: str, curves: Sequence[FoundCurve], answers: HazardOptions
    ) -> None:
        """Ask what a heading means that was not fully understood, if that can matter."""
        unclear = {text for curve in curves for text in curve.unclear}
        if words.names_a_statistic(file_name):
            unclear.add(UnclearText("statistic", file_name))
        unnamed = Counter(c.traits.measure for c in curves if not c.traits.statistic)
        is_assumed_mean = 1 in unnamed.values() and not answers.weights
        self._add(
            file_name,
            {
                each.option: _("“%(text)s” was not fully understood.", text=shortened(each.text))
                + f" {question_on(each.option)}"
                for each in sorted(unclear, key=lambda each: each.text)
                if not getattr(answers, each.option)
                and (each.option != "statistic" or is_assumed_mean)
            },
        )

    def _add(self, file_name: str, questions: dict[str, str]) -> None:
        self.texts = questions | self.texts
        for option in questions:
            self.files[option].append(file_name)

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


def question_on(option: str) -> str:
    return {
        "measure": _("Which measure is it? Write PGA, intensity, or SA(0.3) with the period."),
        "unit": _("In which unit are the accelerations: g, %%g, m/s2 or cm/s2?"),
        "quantity": _("Are the values annual rates, probabilities or return periods?"),
        "years": _("In how many years do the probabilities apply? Often it is 1 or 50."),
        "statistic": _("Write mean, or a fractile such as 0.84."),
    }[option]


def given_traits(answers: HazardOptions) -> CurveTraits:
    return CurveTraits(answers.measure, answers.unit, answers.quantity, answers.years)


def let_answers_settle_unclear_headings(contents: HazardFileContents, given: CurveTraits) -> None:
    """Forget what an unclear heading seemed to say, where the user's answer fits no curve."""
    for option in ("measure", "quantity"):
        answer = getattr(given, option)
        is_confirmed = any(getattr(curve.traits, option) == answer for curve in contents.curves)
        for at, curve in enumerate(contents.curves):
            for text in (each.text for each in curve.unclear if each.option == option and answer):
                note = _(
                    "“%(text)s” was not fully understood. Your answer %(answer)s was used.",
                    text=shortened(text),
                    answer=answer,
                )
                if not is_confirmed:
                    traits = replace(curve.traits, **{option: answer})
                    contents.curves[at] = replace(curve, traits=traits)
                    contents.notes[:0] = [note] * (note not in contents.notes)


def notes_on_unused_answers(curves: Sequence[FoundCurve], answers: HazardOptions) -> list[str]:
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


def chosen_location(
    curves: Sequence[FoundCurve], answers: HazardOptions, questions: Questions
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
