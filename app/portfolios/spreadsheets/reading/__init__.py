"""From a spreadsheet to buildings. Touches no database.

`survey` says how a file would be read, and `read_buildings` reads it. Both raise TooLarge for a
file above MAX_BYTES, InvalidTable for any other error of the file, and its subclass Question where
an option must say what the file means. To update a portfolio:

    def existing(key, values):
        return listing.read_states(access, portfolio, getattr(Building, key).in_(values))

    found = read_buildings(content, filename, options, remembered, existing, progress)
    edits = BuildingEdits(added=found.new, changed=found.updated)

A table written for this reader has the names of COLUMNS as headers and a row for each variant.
Its cells hold `COLUMNS[name].write(value)`, or a workbook's own numbers, dates and booleans. In
CSV, text goes through `protect`, and numbers through `write_number`.
"""

from app.formats.tables.errors import Question
from app.formats.tables.limits import MAX_BYTES
from app.portfolios.spreadsheets.reading.buildings import read_buildings
from app.portfolios.spreadsheets.reading.columns import COLUMNS, REQUIRED, RESULT_PREFIX
from app.portfolios.spreadsheets.reading.options import ReadingOptions
from app.portfolios.spreadsheets.reading.outcomes import (
    ReadBuildings,
    RememberedFields,
    StoredBuildingLookup,
    Survey,
    SurveyedColumn,
)
from app.portfolios.spreadsheets.reading.surveying import survey

__all__ = [
    "COLUMNS",
    "MAX_BYTES",
    "REQUIRED",
    "RESULT_PREFIX",
    "Question",
    "ReadBuildings",
    "ReadingOptions",
    "RememberedFields",
    "StoredBuildingLookup",
    "Survey",
    "SurveyedColumn",
    "read_buildings",
    "survey",
]
