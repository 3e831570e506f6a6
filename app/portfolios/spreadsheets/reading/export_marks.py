"""What an export says about itself: where each building comes from, and under which settings."""

import hashlib
import json
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import asdict, replace
from typing import Any

from app.assessments.batch import Basis
from app.core.language.catalog import LANGUAGES, N_, _, use_language
from app.core.language.names import curve_set_name
from app.core.number_parsing import shortened
from app.domain.assessment.curves import CurveSet, built_in_curves
from app.domain.assessment.inputs import Parameters
from app.formats.tables.body import Body
from app.formats.tables.cells import text_of
from app.formats.tables.headers import key_of
from app.formats.tables.protection import unprotect
from app.formats.tables.table import Layout
from app.portfolios.spreadsheets.reading.headings import are_export_headers, heading, is_result
from app.portfolios.store.portfolio_fields import PARAMETER_FIELDS

ORIGIN, SETTINGS, _CURVE_SET = "result_origin", "result_settings", "result_curve_set"
ESTIMATES = "result_estimates"
MARKS = {
    ESTIMATES: N_("Tells an import which estimates you have changed. Leave it as it is."),
    SETTINGS: N_("The portfolio's settings that are not the defaults. An import compares them."),
    ORIGIN: N_("Tells an import which portfolio the building comes from. Leave it as it is."),
}
"""Each column with its meaning. They are written for the import, so no header is translated."""
_DEFAULTS = "defaults"
_MAX_COMPARED = 10
"""A file may have been put together from several exports, but hardly from more than these."""


def settings_text(basis: Basis) -> str:
    """As in `discount_rate=0.05 curves=3f9a01c2`, or `defaults`."""
    defaults = _settings(Basis())
    departures = {key: text for key, text in _settings(basis).items() if text != defaults[key]}
    return " ".join(f"{key}={text}" for key, text in departures.items()) or _DEFAULTS


def estimates_text(state: Mapping[str, Any]) -> str | None:
    """A fingerprint of each estimate, as in `occupancy=3f9a01 year_built=c20e77`."""
    return " ".join(estimate_mark(name, state[name]) for name in state["estimated"]) or None


def estimate_mark(name: str, value: object) -> str:
    text = f"{value:.12g}" if type(value) in (int, float) else json.dumps(value, default=str)
    return f"{name}={zlib.crc32(text.encode()) >> 8:06x}"


class ExportMarks:
    def __init__(self, layout: Layout) -> None:
        names = {key_of(name): name for name in (*MARKS, _CURVE_SET)}
        for language in LANGUAGES:
            with use_language(language):
                names[key_of(heading(_CURVE_SET))] = _CURVE_SET
        keys = map(key_of, layout.headers)
        self.columns = {names[key]: at for at, key in enumerate(keys) if key in names}
        """The positions of the columns that are read although they fill no field."""
        self.is_export = are_export_headers(layout.headers) or any(map(is_result, layout.headers))

    def origins(self, body: Body) -> dict[int, str]:
        """The mark of origin of each row that has one."""
        marks = zip(body.rows, self._texts(body, ORIGIN), strict=False)
        return {row: mark for row, mark in marks if mark}

    def estimates(self, body: Body) -> list[str]:
        """What `estimates_text` wrote in each row, or nothing if the file lacks the column."""
        return self._texts(body, ESTIMATES)

    def notes(self, body: Body, basis: Basis) -> list[str]:
        """Sentences on how the settings of the file differ from the `basis` that applies here."""
        names = self._texts(body, _CURVE_SET)
        settings = self._texts(body, SETTINGS) or [""] * len(names)
        pairs = dict.fromkeys(zip(settings, names or [""] * len(settings), strict=True))
        said = [pair for pair in pairs if any(pair)][:_MAX_COMPARED]
        notes = (note for text, name in said for note in _differences(text, name, basis))
        return list(dict.fromkeys(notes))

    def _texts(self, body: Body, name: str) -> list[str]:
        if name not in self.columns:
            return []
        return list(map(text_of, body.columns[self.columns[name]].cells))


def _settings(basis: Basis) -> dict[str, str]:
    numbers = {name: repr(float(value)) for name, value in asdict(basis.parameters).items()}
    tables = repr(sorted(basis.screening.changed.items())).encode()
    screening = hashlib.sha256(tables).hexdigest()[:8]
    return numbers | {"curves": _fingerprint(basis.curves), "screening": screening}


def _fingerprint(curves: CurveSet) -> str:
    """Equal for equal curves, whatever the sets are called."""
    numbers = [
        curve and [list(map(float, values)) for values in (curve.x, curve.y, [curve.tolerance])]
        for name, curve in vars(curves).items()
        if name != "name"
    ]
    return hashlib.sha256(repr(numbers).encode()).hexdigest()[:8]


def _parsed(text: str) -> tuple[Parameters, str] | None:
    """The parameters and the curves' fingerprint, or None if the text does not give them."""
    try:
        given: Mapping[str, str] = (
            {} if text == _DEFAULTS else dict(part.split("=") for part in text.split(" "))
        )
        numbers = {name: float(given[name]) for name in PARAMETER_FIELDS if name in given}
    except ValueError:
        return None
    if not all(0 <= number <= 1e12 for number in numbers.values()):
        return None
    return replace(Parameters(), **numbers), given.get("curves", _fingerprint(built_in_curves()))


def _screening_mark(text: str) -> list[str]:
    return [part for part in text.split() if part.startswith("screening=")]


def _differences(text: str, curve_set: str, basis: Basis) -> Iterator[str]:
    curve_set, different = unprotect(curve_set), []
    if parsed := _parsed(text):
        parameters, fingerprint = parsed
        has_other_curves = fingerprint != _fingerprint(basis.curves)
        for name, field in PARAMETER_FIELDS.items():
            there, here = getattr(parameters, name), getattr(basis.parameters, name)
            if there != here:
                show = field.write if field.show(there) == field.show(here) else field.show
                different.append((_(field.label), show(there), show(here)))
    else:
        has_other_curves = curve_set not in ("", basis.curves.name)
        yield _(
            "This export does not say which settings its portfolio had, such as the discount rate. "
            "The settings here apply, so the verdicts may differ from those in the file."
        )
    if parsed and _screening_mark(text) != _screening_mark(settings_text(basis)):
        yield _(
            "The screening's tables differ from those of the file. The tables here apply, so the "
            "ranks and the suggested values may differ too."
        )
    if has_other_curves:
        names = (shortened(curve_set_name(name)) for name in (curve_set, basis.curves.name))
        there, here = (f"“{name}”" if name else "?" for name in names)
        different.append((_("Curve set"), there, here if here != there else _("other values")))
    for label, there, here in different:
        yield _(
            "The settings differ. %(setting)s: %(there)s in the file, %(here)s here. The setting "
            "here applies, so the verdicts may differ from those in the file.",
            setting=label,
            there=there,
            here=here,
        )
