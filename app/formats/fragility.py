"""Fragility functions from OpenQuake's NRML, versions 0.4 and 0.5."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from app.core.language import figures
from app.core.language.catalog import _
from app.core.number_parsing import shortened
from app.domain.risk.fragility import from_moments
from app.formats.xml import XmlElement, read_xml

MAX_STATES = 20
_ROUNDING = 0.001
_MEANING = ("imt", "period", "saPeriod", "imlUnit")
"""The attributes that say what a level is."""


@dataclass(frozen=True, kw_only=True)
class ContinuousCurves:
    """Lognormal curves, with a median and a dispersion β for each limit state."""

    medians: dict[str, float]
    betas: dict[str, float]
    lowest: float | None
    highest: float | None
    """The file's `maxIML`.

    Outside `minIML` to `maxIML`, OpenQuake holds the probabilities constant.
    """

    def is_more_likely(self, state: str, other: str) -> bool:
        """Whether `state` is reached at a lower median than `other`."""
        return self.medians[state] < self.medians[other]


@dataclass(frozen=True, kw_only=True)
class DiscreteCurves:
    levels: list[float]
    probabilities: dict[str, list[float]]
    """For each limit state, the probability of exceeding it at each of the levels."""

    def is_more_likely(self, state: str, other: str) -> bool:
        """Whether `state` is more likely than `other` at some level, and less likely at none."""
        excess = np.subtract(self.probabilities[state], self.probabilities[other])
        return bool(excess.max() > _ROUNDING >= -excess.min())


@dataclass(frozen=True, kw_only=True)
class NrmlFunction:
    measure: str | None
    """The intensity measure, as the file writes it. Early continuous models state none."""
    period: float | None
    """The period in s, where an attribute of its own states it."""
    unit: str | None
    """The unit of the levels. Version 0.5 states none, and has accelerations in g."""
    no_damage_limit: float | None
    curves: ContinuousCurves | DiscreteCurves


@dataclass(frozen=True)
class _Axis:
    """The elements that describe a function's levels, in groups. The nearest group comes first."""

    groups: Sequence[Sequence[XmlElement]]

    def holder(self, attribute: str) -> XmlElement | None:
        """The nearest element with the attribute. Those of one group must agree on it."""
        for group in self.groups:
            if holders := [element for element in group if element.get(attribute)]:
                if len({_spelling(holder.get(attribute)) for holder in holders}) > 1:
                    message = _("“%(name)s” is given twice, with different values.", name=attribute)
                    raise holders[0].refusal(message)
                return holders[0]
        return None

    def text(self, attribute: str) -> str | None:
        holder = self.holder(attribute)
        return holder.get(attribute) if holder else None

    def number(self, attribute: str) -> float | None:
        holder = self.holder(attribute)
        return holder.number(attribute) if holder else None

    def levels(self) -> list[float]:
        elements = (element for group in self.groups for element in group)
        return next((e.numbers() for e in elements if _lists_levels(e) and e.text), [])

    def period(self) -> float | None:
        for name in ("damping", "saDamping"):
            if (holder := self.holder(name)) and holder.number(name) not in (5, 0.05):
                raise holder.refusal(_("Only a damping of 5 %% can be used."))
        return self.number("period") or self.number("saPeriod")

    def contradicts(self, other: "_Axis") -> bool:
        """Whether the two state different measures, periods or units."""
        return any(
            len({_spelling(axis.text(name)) for axis in (self, other)} - {""}) > 1
            for name in _MEANING
        )


@dataclass(frozen=True)
class FragilityFile:
    """A fragility model. Each function is read on demand, so an error in one blocks no other."""

    description: str
    states: list[str]
    """The names of the limit states as listed, which should be from the lightest damage up."""
    elements: dict[str, XmlElement]
    """The XML element of each function, by the function's name."""
    shared: Sequence[XmlElement]
    """What holds for all functions: the model's element, then any `IML` directly within it."""

    def function(self, name: str) -> NrmlFunction:
        element = self.elements[name]
        axis, is_continuous = self._axis(element), element.first("params") is not None
        if is_continuous and element.first("poes"):
            raise element.refusal(_("This function has both parameters and probabilities."))
        return NrmlFunction(
            measure=axis.text("imt"),
            period=axis.period(),
            unit=axis.text("imlUnit"),
            no_damage_limit=axis.number("noDamageLimit"),
            curves=(self._continuous if is_continuous else self._discrete)(element, axis),
        )

    def _axis(self, element: XmlElement) -> _Axis:
        """A function's own `IML` overrides the shared one.

        Shared levels and limits are not taken over into another measure or unit.
        """
        group = [*_level_lists([*element.all("IML"), *element.all("imls")]), element]
        own, shared = _Axis([group]), _Axis([self.shared])
        is_other, unit = own.contradicts(shared), _Axis([self.shared[1:]]).text("imlUnit")
        if (is_other or own.levels()) and not own.text("imlUnit") and unit not in (None, "g"):
            message = _(
                "Give “imlUnit” here too. It is not clear whether the shared unit, %(unit)s, "
                "holds for this function.",
                unit=shortened(unit or ""),
            )
            raise group[0].refusal(message)
        if not is_other:
            return _Axis([group, self.shared])
        names = ["imlUnit"] if own.text("imt") else _MEANING
        taken = {name.lower(): shared.text(name) or "" for name in names}
        return _Axis([group, [XmlElement("", element.line, taken)]])

    def _continuous(self, element: XmlElement, axis: _Axis) -> ContinuousCurves:
        for holder in (self.shared[0], element, *element.children):
            for shape in filter(None, map(holder.get, ("shape", "type"))):
                if shape.lower() not in ("logncdf", "lognormal"):
                    message = _("The shape “%(name)s” is not lognormal.", name=shortened(shape))
                    raise holder.refusal(message)
        pairs = {state: _lognormal(at) for state, at in self._by_state(element, "params").items()}
        return ContinuousCurves(
            medians={state: median for state, (median, _beta) in pairs.items()},
            betas={state: beta for state, (_median, beta) in pairs.items()},
            lowest=axis.number("minIML"),
            highest=axis.number("maxIML"),
        )

    def _discrete(self, element: XmlElement, axis: _Axis) -> DiscreteCurves:
        levels, probabilities = axis.levels(), {}
        if not levels:
            message = _(
                "This function has no levels in its measure and unit. Add them to its own “IML” "
                "or “imls” element."
            )
            raise element.refusal(message)
        for state, row in self._by_state(element, "poes").items():
            probabilities[state] = values = row.numbers()
            if len(values) != len(levels):
                message = _(
                    "There are %(count)s probabilities for %(levels)s levels.",
                    count=len(values),
                    levels=len(levels),
                )
                raise row.refusal(message)
            if (wrong := next((p for p in values if not 0 <= p <= 1), None)) is not None:
                message = _(
                    "%(value)s is not a probability from 0 to 1.", value=figures.exact(wrong)
                )
                raise row.refusal(message)
        return DiscreteCurves(levels=levels, probabilities=probabilities)

    def _by_state(self, element: XmlElement, name: str) -> dict[str, XmlElement]:
        """The element with the numbers of each limit state, which is found by its name.

        Version 0.4 names the state on an element around the one that holds the numbers.
        """
        in_any_case = {state.casefold(): state for state in self.states}
        found = [
            (state if state in self.states else in_any_case.get(state.casefold(), state), numbers)
            for holder in element.children
            if (state := holder.get("ls"))
            for numbers in list(holder.all(name)) or [holder]
        ]
        named = sorted(state for state, _numbers in found)
        if named != sorted(self.states) or len(list(element.all(name))) > len(found):
            message = _(
                "This function must have one curve for each of the limit states %(states)s.",
                states=", ".join(map(shortened, self.states)),
            )
            raise element.refusal(message)
        return dict(found)


def read_fragilities(content: bytes) -> FragilityFile:
    root = read_xml(content)
    models = [root] if root.name == "fragilityModel" else list(root.all("fragilityModel"))
    if not models:
        raise root.refusal(_("This is not a fragility model in OpenQuake's NRML."))
    model, *others = models
    if others:
        raise others[0].refusal(_("This is a second fragility model. Keep one in each file."))
    listed = model.require("limitStates")
    states = listed.text.replace(",", " ").split()
    if not 0 < len(states) <= MAX_STATES or len(set(states)) < len(states):
        message = _("Name 1 to %(limit)s limit states, each of them once.", limit=MAX_STATES)
        raise listed.refusal(message)
    description = model.first("description")
    return FragilityFile(
        " ".join(description.text.split()) if description else "",
        states,
        _functions(model),
        [model, *_level_lists(model.children)],
    )


def _lists_levels(element: XmlElement) -> bool:
    return element.name.lower() in ("iml", "imls")


def _level_lists(elements: Sequence[XmlElement]) -> list[XmlElement]:
    """The first list of levels among the elements, if any. Others may only repeat it."""
    lists = list(filter(_lists_levels, elements))
    for other in lists[1:]:
        if (other.attributes, other.numbers()) != (lists[0].attributes, lists[0].numbers()):
            raise other.refusal(_("This is a second list of levels, and it is not the same."))
    return lists[:1]


def _spelling(text: str | None) -> str:
    return "".join((text or "").lower().split())


def _functions(model: XmlElement) -> dict[str, XmlElement]:
    elements = [*model.all("fragilityFunction"), *model.all("ffs")]
    if not elements:
        raise model.refusal(_("The model holds no fragility function."))
    names = [_name(element) for element in elements]
    counts = Counter(names)
    for name, element in zip(reversed(names), reversed(elements), strict=True):
        if counts[name] > 1:
            raise element.refusal(_("Two functions are named “%(name)s”.", name=shortened(name)))
    return dict(zip(names, elements, strict=True))


def _name(element: XmlElement) -> str:
    taxonomy = element.first("taxonomy")
    if name := (taxonomy and taxonomy.text) or element.get("id"):
        return " ".join(name.split())
    raise element.refusal(_("The attribute “%(name)s” is missing here.", name="id"))


def _lognormal(params: XmlElement) -> tuple[float, float]:
    """The median and β. NRML gives the mean and deviation of the level, not of its logarithm."""
    mean, deviation = params.number("mean"), params.number("stddev")
    if mean <= 0 or deviation <= 0:
        raise params.refusal(_("The mean and the standard deviation must be more than 0."))
    with np.errstate(over="ignore"):
        median, beta = from_moments(mean, deviation)
    return float(median), float(beta)
