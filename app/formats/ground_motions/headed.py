"""Files whose header says what follows: PEER's AT2, and the ASCII of ESM, ITACA and ObsPy."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from app.core.errors import Invalid
from app.core.language import figures
from app.core.language.catalog import _
from app.domain.arrays import Floats
from app.formats.ground_motions import header
from app.formats.ground_motions.found import FoundRecord, Layout, RecordOptions
from app.formats.ground_motions.text import MAX_HEADER, NUMBER, TextLine, number, refusal, samples
from app.formats.number_tables.headings import ACCELERATIONS, parse_heading
from app.formats.tables.table import listed

Reader = Callable[[Sequence[TextLine], RecordOptions], FoundRecord]

_SIZE_LINES = (
    re.compile(rf"\bNPTS\s*+=\s*+([0-9]++)[\s,;]*+DT\s*+=\s*+({NUMBER})(?!,[0-9])", re.I),
    re.compile(rf"^\s*+([0-9]++)[\s,]++({NUMBER})[\s,]++NPTS[\s,]++DT\b", re.I),
)
_BOILERPLATE = re.compile(r"strong.motion data", re.I)
_ESM_ACCELERATION = re.compile(r"(?:(?:UN)?(?:PROCESSED|CORRECTED) )?ACCELERATION", re.I)
_OBSPY = re.compile(
    rf"TIMESERIES\s++(?P<trace>\S*+)\s++(?P<count>[0-9]{{1,9}}) samples,\s*+(?P<rate>{NUMBER}) sps,"
    r"[^,]*+,\s*+(?P<layout>TSPAIR|SLIST),[^,]*+,?(?P<unit>.*)"
)
_PEAK_TOLERANCE = 0.01


def reader_of(lines: Sequence[TextLine]) -> Reader | None:
    """The reader of a file with one of the known headers. A comment may name NPTS too."""
    top = [line.text.lstrip() for line in lines[:MAX_HEADER]]
    if _OBSPY.match(top[0]):
        return _read_obspy
    if any(text.startswith(("EVENT_NAME:", "SAMPLING_INTERVAL_S:")) for text in top):
        return _read_esm
    return _read_peer if any(re.search(r"^[^#]*\bNPTS\b", text, re.I) for text in top) else None


def _read_peer(lines: Sequence[TextLine], stated: RecordOptions) -> FoundRecord:
    """Read PEER's AT2. Its header ends at the line with NPTS and DT."""
    sizes = (
        (at, p.search(line.text)) for at, line in enumerate(lines[:MAX_HEADER]) for p in _SIZE_LINES
    )
    at, size = next((each for each in sizes if each[1]), (0, None))
    if size is None:
        raise refusal(_("The header has no line like “NPTS= 4000, DT= .0100 SEC”."))
    titles = [line.text for line in lines[:at]]
    title = next((text for text in titles if not _BOILERPLATE.search(text)), "")
    dt = number(size[2], lines[at].number)
    found = _record("peer", lines[at + 1 :], int(size[1]), dt, titles, stated)
    return replace(found, title=" ".join(title.split()))


def _read_esm(lines: Sequence[TextLine], stated: RecordOptions) -> FoundRecord:
    """Read the ASCII of ESM and ITACA. Its header gives a peak that the samples must match."""
    entries: dict[str, TextLine] = {}
    for end, line in enumerate(lines[:MAX_HEADER]):
        if re.match(rf"\s*+{NUMBER}(?:\s|-|$)", line.text):
            body = lines[end:]
            break
        key, _colon, value = line.text.partition(":")
        entries[key.strip().upper()] = TextLine(line.number, value.strip())
    else:
        raise refusal(_("The header is cut off: no samples follow it."), code="cut_off")

    def text(key: str) -> str:
        return entries[key].text if key in entries else ""

    for key in ("DATA_TYPE", "SAMPLING_INTERVAL_S", "NDATA"):
        if not text(key):
            raise refusal(_("The header does not give %(key)s.", key=key))
    if re.search("VEL|DIS", text("DATA_TYPE"), re.I):
        raise header.not_acceleration(text("DATA_TYPE"))
    if not _ESM_ACCELERATION.fullmatch(text("DATA_TYPE")):
        message = _("DATA_TYPE must be ACCELERATION. A response spectrum is not a record.")
        raise refusal(message, entries["DATA_TYPE"].number, "not_acceleration")
    count, dt = max(int(_figure(entries["NDATA"])), 0), _figure(entries["SAMPLING_INTERVAL_S"])
    found = _record("esm", body, count, dt, [f"UNITS: {text('UNITS')}"], stated)
    for key, size in (("PGA_CM/S^2", 1), ("PGA_M/S^2", 100)):
        if text(key) and count:
            _check_peak(found.accelerations, size * _figure(entries[key]), entries[key].number)
    parts = map(text, ("EVENT_NAME", "EVENT_DATE_YYYYMMDD", "STATION_NAME", "STREAM"))
    return replace(found, title=", ".join(filter(None, parts)))


def _read_obspy(lines: Sequence[TextLine], stated: RecordOptions) -> FoundRecord:
    """Read ObsPy's TSPAIR or SLIST. Of several traces, `column` chooses one."""
    heads = {
        at: head for at, line in enumerate(lines) if (head := _OBSPY.match(line.text.lstrip()))
    }
    names = [head["trace"].rstrip(",") for head in heads.values()]
    chosen = (stated.column or 1) - 1
    if len(heads) > 1 and (not stated.column or chosen >= len(heads)):
        message = _(
            "The file holds several series: %(names)s. State which one, by its number.",
            names=listed([f"{at} ({name})" for at, name in enumerate(names, 1)]),
        )
        raise Invalid.at("column", message, "question")
    chosen = min(chosen, len(heads) - 1)
    start, end = list(pairwise([*heads, len(lines)]))[chosen]
    head, body = heads[start], lines[start + 1 : end]
    if head["layout"] == "TSPAIR":
        body = [TextLine(line.number, line.text.split(maxsplit=1)[-1]) for line in body]
    dt = 1 / (number(head["rate"], lines[start].number) or np.inf)
    given = replace(stated, column=None) if len(heads) > 1 else stated
    found = _record("columns", body, int(head["count"]), dt, [f"UNITS: {head['unit']}"], given)
    others = [name for at, name in enumerate(names) if at != chosen]
    notes = [_("Series that were not read: %(names)s.", names=listed(others))] if others else []
    return replace(found, title=names[chosen], notes=[*notes, *found.notes])


def _record(
    layout: Layout,
    body: Sequence[TextLine],
    count: int,
    dt: float,
    titles: Sequence[str],
    stated: RecordOptions,
) -> FoundRecord:
    no_heading = parse_heading("")
    cautions = header.check_series(no_heading, titles)
    unit = header.agreed_unit(no_heading, titles, stated.unit)
    if unit is None:
        raise Invalid.at("unit", _("State the unit of the accelerations."), "question")
    values, notes = samples(body, count)
    header.agreed_step(dt, stated.dt)
    for name in ("column", "time_column"):
        if getattr(stated, name) is not None:
            raise Invalid.at(name, _("This file has one series, and no columns."), "unused")
    with np.errstate(over="ignore"):
        return FoundRecord(
            dt, values * ACCELERATIONS[unit], layout, unit=unit, notes=cautions + notes
        )


def _figure(line: TextLine) -> float:
    return number(line.text, line.number)


def _check_peak(accelerations: Floats, peak: float, line: int) -> None:
    """Refuse samples in m/s² that do not reach the header's peak in cm/s²."""
    announced, found = abs(peak), 100 * float(np.abs(accelerations).max())
    if abs(found - announced) > _PEAK_TOLERANCE * announced + 1e-6:
        reached = f"{found:.6g}"
        message = _(
            "The header gives a peak of %(announced)s cm/s², but the samples reach %(found)s. "
            "The file was changed or damaged.",
            announced=figures.significant(announced, 6),
            found=reached,
        )
        raise refusal(message, line)
