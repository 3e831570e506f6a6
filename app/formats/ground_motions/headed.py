"""Files whose header says what follows: PEER's AT2 and the ASCII of ESM and ITACA."""

import re
from collections.abc import Sequence

import numpy as np

from app.core.errors import Invalid
from app.core.language import figures
from app.core.language.catalog import _
from app.domain.arrays import Floats
from app.formats.ground_motions.found import UNITS, FoundRecord, RecordOptions, time_step_conflict
from app.formats.ground_motions.text import MAX_HEADER, NUMBER, TextLine, number, refusal, samples
from app.formats.ground_motions.units import agreed_unit, not_acceleration

_SIZE_LINES = (
    re.compile(rf"\bNPTS\s*+=\s*+([0-9]++)[\s,;]*+DT\s*+=\s*+({NUMBER})(?!,[0-9])", re.I),
    re.compile(rf"^\s*+([0-9]++)[\s,]++({NUMBER})[\s,]++NPTS[\s,]++DT\b", re.I),
)
_OTHER_SERIES = re.compile(r"^\W*+(?:velocity|displacement)\s++(?:time|in)\b", re.I)
_UNIT = re.compile(
    r"\b(?:units?\s++(?:of|are|is)|units?\s*+[:=]|acceleration in(?! units))\s*+(\S+)", re.I
)
_BOILERPLATE = re.compile(r"strong.motion data", re.I)
_PEAK_TOLERANCE = 0.01


def is_peer(lines: Sequence[TextLine]) -> bool:
    """Whether the header names NPTS outside a comment.

    Comments on plain columns may name it too.
    """
    return any(re.search(r"^[^#]*\bNPTS\b", line.text, re.I) for line in lines[:MAX_HEADER])


def read_peer(lines: Sequence[TextLine], stated: RecordOptions) -> FoundRecord:
    """Read PEER's AT2. Its header ends at the line with NPTS and DT."""
    sizes = (
        (at, p.search(line.text)) for at, line in enumerate(lines[:MAX_HEADER]) for p in _SIZE_LINES
    )
    at, size = next((each for each in sizes if each[1]), (0, None))
    if size is None:
        raise refusal(_("The header has no line like “NPTS= 4000, DT= .0100 SEC”."))
    header = [line.text for line in lines[:at]]
    if other := next(filter(_OTHER_SERIES.search, header), None):
        raise not_acceleration(other)
    written = next((found[1].rstrip(".,") for found in map(_UNIT.search, header) if found), None)
    unit = agreed_unit(written, stated.unit)
    values = samples(lines[at + 1 :], int(size[1]))
    title = next((text for text in header if not _BOILERPLATE.search(text)), "")
    dt = _agreed_step(number(size[2], lines[at].number), stated)
    return FoundRecord(dt, _converted(values, unit), "peer", " ".join(title.split()), unit)


def is_esm(lines: Sequence[TextLine]) -> bool:
    starts = ("EVENT_NAME:", "SAMPLING_INTERVAL_S:")
    return any(line.text.lstrip().startswith(starts) for line in lines[:MAX_HEADER])


def read_esm(lines: Sequence[TextLine], stated: RecordOptions) -> FoundRecord:
    """Read ESM's ASCII.

    Its header ends with USER5, and gives a peak that the samples must match.
    """
    header: dict[str, TextLine] = {}
    for end, line in enumerate(lines[:MAX_HEADER], 1):
        key, _colon, value = line.text.partition(":")
        header[key.strip().upper()] = TextLine(line.number, value.strip())
        if "USER5" in header:
            body = lines[end:]
            break
    else:
        raise refusal(_("The header is cut off: it has no line “USER5:”."), code="cut_off")

    def text(key: str) -> str:
        return header[key].text if key in header else ""

    for key in ("DATA_TYPE", "SAMPLING_INTERVAL_S", "NDATA"):
        if not text(key):
            raise refusal(_("The header does not give %(key)s.", key=key))
    if re.match("VEL|DIS", text("DATA_TYPE"), re.I):
        raise not_acceleration(text("DATA_TYPE"))
    if text("DATA_TYPE").upper() != "ACCELERATION":
        message = _("DATA_TYPE must be ACCELERATION. A response spectrum is not a record.")
        raise refusal(message, header["DATA_TYPE"].number, "not_acceleration")
    unit = agreed_unit(text("UNITS"), stated.unit)
    values = samples(body, max(int(_figure(header["NDATA"])), 0))
    dt = _agreed_step(_figure(header["SAMPLING_INTERVAL_S"]), stated)
    accelerations = _converted(values, unit)
    if text("PGA_CM/S^2") and values:
        _check_peak(accelerations, header["PGA_CM/S^2"])
    parts = map(text, ("EVENT_NAME", "EVENT_DATE_YYYYMMDD", "STATION_NAME", "STREAM"))
    return FoundRecord(dt, accelerations, "esm", ", ".join(filter(None, parts)), unit)


def _figure(line: TextLine) -> float:
    return number(line.text, line.number)


def _agreed_step(dt: float, stated: RecordOptions) -> float:
    if stated.dt not in (None, dt):
        raise time_step_conflict(dt)
    for name in ("column", "time_column"):
        if getattr(stated, name) is not None:
            raise Invalid.at(name, _("This file has one series, and no columns."), "unused")
    return dt


def _converted(values: list[float], unit: str) -> Floats:
    return np.array([value * UNITS[unit] for value in values])


def _check_peak(accelerations: Floats, line: TextLine) -> None:
    announced, found = abs(_figure(line)), 100 * float(np.abs(accelerations).max())
    if abs(found - announced) > _PEAK_TOLERANCE * announced + 1e-6:
        reached = f"{found:.6g}"
        message = _(
            "The header gives a peak of %(announced)s cm/s², but the samples reach %(found)s. "
            "The file was changed or damaged.",
            announced=figures.significant(announced, 6),
            found=reached,
        )
        raise refusal(message, line.number)
