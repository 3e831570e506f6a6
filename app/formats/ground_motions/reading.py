"""Reading a ground motion from a file. The content decides the layout; the name is ignored."""

from app.core.errors import TooLarge
from app.core.language.catalog import _
from app.core.number_parsing import shortened
from app.formats.ground_motions import headed
from app.formats.ground_motions.columns import read_columns
from app.formats.ground_motions.found import MAX_BYTES, FoundRecord, RecordOptions, check
from app.formats.ground_motions.text import decoded, lines_of
from app.formats.tables.table import is_workbook


def read_record(content: bytes, stated: RecordOptions) -> FoundRecord:
    """Read a record, and check that it is plausible.

    Raises Invalid: at `file`, or with the code `question` at an input that the user must state.
    """
    _check_size(content)
    if is_workbook(content):
        found = read_columns(content, stated)
    else:
        text = decoded(content)
        lines = lines_of(text)
        read = headed.reader_of(lines)
        found = read(lines, stated) if read else read_columns(text, stated)
    step_at = "dt" if stated.dt else "time_column" if stated.time_column else "file"
    check(found, step_at=step_at, samples_at="file", unit_at="unit" if stated.unit else "file")
    return found


def first_lines(content: bytes) -> list[str]:
    """A text file's first lines, to show beside a question."""
    _check_size(content)
    lines = [] if is_workbook(content) else lines_of(decoded(content))
    return [shortened(line.text.rstrip(), 120) for line in lines[:8]]


def _check_size(content: bytes) -> None:
    if len(content) > MAX_BYTES:
        raise TooLarge(_("A file may have %(limit)s MB at most.", limit=MAX_BYTES // 2**20))
