"""A hazard table's headings and titles: which are levels, which tell curves apart."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from app.core.language import figures
from app.core.language.catalog import _
from app.formats.hazard import words
from app.formats.hazard.found import CurveTraits, HazardOptions, UnclearText
from app.formats.hazard.words import NUMBER
from app.formats.number_tables import layout
from app.formats.number_tables.headings import parse_heading, parse_title, simplified
from app.formats.number_tables.table import NumberTable, TableKind, open_numbers
from app.formats.tables.errors import refusal

MAX_ROWS = 100_000
ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")

_LEVEL = re.compile(rf"(?:(a?poe|rate|afe)[- ])?({NUMBER}) ?(g?)")
_MEASURE_AND_LEVEL = re.compile(rf"(pga|pgv|sa\([0-9.]+\))-({NUMBER})(?::\w+)*")
"""OpenQuake's older heading. In its hazard maps, the number is a probability and not a level."""
_MOST_MAPS = 4
_AT_FREQUENCY = re.compile(r"at a?poe|% in [0-9]|[0-9]~")
_SCALED = re.compile(r"‰|\b(?:milli\w*|month(?:s|ly)?|days?|daily)\b")
_SETTING = re.compile(r"""(\w+) ?= ?(?:'([^']*)'|"([^"]*)"|([^\s,;'"]+))""")
_KEYS = {
    "coordinate": r"lon(?:g|gitude)?|lat(?:itude)?|depth|east(?:ing)?|north(?:ing)?",
    "location": r"(?:custom )?sites?(?: ?id| name)?|location|city|station|standort|ort|lieu|sito",
    "ground": r"vs ?30.*|(?:site|soil|ground) (?:class|type)",
    "measure": r"imt|(?:intensity )?measure(?: type)?",
    "period": r"(?:t|(?:spectral )?period[eo]?)(?: ?[(\[]?s(?:ec)?[)\]]?)?",
    "statistic": r"stat(?:isti[ck]s?)?|kind|agg|quantile?|fra[ck]tile?|frattile",
    "percentile": r"per[cz]entile?",
    "branch": r"(?:branch(?:es|e)?|rlz|reali[sz]ation|ast|zweig|ramo)(?: ?id| name| path)?",
    "weight": r"weights?|gewicht|poids|peso",
    "unit": r"units?|einheit|unit[ea]",
    "years": r"investigation time|time ?span",
    "component": r"source (?:set|branch|weight)|gmm(?: set| weight)?",
}


def open_hazard_table(content: bytes, answers: HazardOptions) -> NumberTable:
    kind = TableKind(is_known=_is_known, max_rows=MAX_ROWS, too_many=_too_many)
    table = open_numbers(
        content,
        kind,
        sheet=answers.sheet,
        encoding=answers.encoding,
        decimal_sign=answers.decimal_sign,
    )
    if not table.rows and not table.titles:
        raise refusal(_("The file holds no table."))
    return table.with_first_row_as_headings() if _starts_with_headings(table) else table


def is_figure(text: str) -> bool:
    return text in ROMAN or layout.is_figure(text)


def key_of(heading: str) -> str | None:
    """The role of a column that tells curves apart, such as `location`, or else None."""
    text = re.sub(r":[a-z]+[0-9]+$| \[(?:-|text|unitless)\]$", "", simplified(heading))
    return next((key for key, pattern in _KEYS.items() if re.fullmatch(pattern, text)), None)


def level_in(heading: str) -> tuple[float, CurveTraits] | None:
    """The level in a heading such as `poe-0.05` or `0.05`, and what the heading says besides."""
    if found := _MEASURE_AND_LEVEL.fullmatch(simplified(heading)):
        traits = words.traits_of(f"{found[1]} poe [g]")
    elif found := _LEVEL.fullmatch(simplified(heading)):
        traits = words.traits_of(f"{found[1] or ''} {found[3]}")
    else:
        return None
    return words.number_in(found[2]) or 0.0, traits


def has_rising_levels(headings: Sequence[str]) -> bool:
    levels = [found[0] for heading in headings if (found := level_in(heading))]
    return len(levels) > 1 and all(low < high for low, high in pairwise(levels))


def is_a_map(table: NumberTable) -> bool:
    """Whether the headings name single return periods, as hazard maps and spectra have them."""
    headings = list(map(simplified, table.headings))
    older = [found for found in map(_MEASURE_AND_LEVEL.fullmatch, headings) if found]
    numbers = [words.number_in(found[2]) or 0 for found in older if found[1] == older[0][1]]
    are_levels = "imt" in _settings(table) or len(numbers) > _MOST_MAPS or max([0, *numbers]) >= 1
    return any(map(_AT_FREQUENCY.search, headings)) or bool(older and not are_levels)


def is_scaled(heading: str) -> bool:
    """Whether the heading announces a multiplier, a logarithm or another unit of time."""
    has_scale = parse_heading(heading).is_scaled or _SCALED.search(simplified(heading))
    return bool(has_scale) and not level_in(heading)


def traits_of_titles(table: NumberTable) -> tuple[CurveTraits, list[int]]:
    """What the titles say of the curves, and the numbers of the lines that were read whole.

    OpenQuake's comment gives all its settings. Any other title gives a measure and a unit at most.
    """
    settings = _settings(table)
    if "imt" not in settings and "investigation_time" not in settings:
        parts = [
            part
            for line in table.titles
            for part in re.split(r"[,;&] | and | und | et |[;/](?!s)", line.text[:500])
        ]
        measures = set(map(words.measure_in, parts)) - {None}
        units = {words.unit_in(part) for part in parts if parse_title(part).units} - {None}
        measure, unit = (each.pop() if len(each) == 1 else None for each in (measures, units))
        return CurveTraits(measure=measure, unit=unit), []
    comments = [line for line in table.titles if _SETTING.search(line.text)]
    kind = settings.get("kind") or next(
        (cell for cell in comments[0].cells[:1] if "=" not in cell), ""
    )
    statistic = words.statistic_in(kind)
    if kind and not statistic.statistic:
        statistic = CurveTraits(statistic="other")
    traits = statistic | CurveTraits(
        measure=words.measure_in(settings.get("imt", ""), alone=True) or settings.get("imt"),
        unit="g" if "imt" in settings else None,
        years=words.number_in(settings.get("investigation_time", "")),
    )
    return traits, [line.number for line in comments]


def unclear_lines(table: NumberTable, read: Collection[int]) -> Iterator[UnclearText]:
    """The titles and remarks that were not `read`, though they may change what the curves are."""
    for line in (*table.titles, *table.remarks):
        if line.number not in read and words.names_a_statistic(line.text):
            yield UnclearText("statistic", line.text)
        if words.names_other_shaking(line.text):
            yield UnclearText("measure", line.text)


def _settings(table: NumberTable) -> dict[str, str]:
    text = ", ".join(", ".join(filter(None, line.cells)) for line in table.titles)
    if table.separator == " ":
        text = ", ".join(line.text for line in table.titles)
    return {name.lower(): "".join(values) for name, *values in _SETTING.findall(text[:5000])}


def _too_many() -> str:
    limit = figures.number(MAX_ROWS)
    return _("A table of hazard curves may have %(limit)s rows at most.", limit=limit)


def _is_known(heading: str) -> bool:
    said = words.read_heading(heading)
    if len(heading) > words.MAX_LENGTH or (said.unread and "=" in heading.partition("(")[0]):
        return False
    is_telling = said.names_level or replace(said.traits, years=None) != CurveTraits()
    return not is_figure(heading) and (bool(key_of(heading) or level_in(heading)) or is_telling)


def _starts_with_headings(table: NumberTable) -> bool:
    """Whether the first row of numbers is one of levels or fractiles, above the values."""
    if len(table.rows) < 2 or any(map(_is_known, table.headings)):
        return False
    cells = table.rows[0].cells[table.columns[0] :]
    if is_figure(cells[0]):
        return len(table.rows) == 2 and len(table.number_columns) > 2
    total = sum(words.number_in(cell) or 0 for cell in cells)
    are_weights = key_of(cells[0]) == "weight" and abs(total - 1) < 0.02
    return not cells[0] or (has_rising_levels(cells) and not are_weights)
