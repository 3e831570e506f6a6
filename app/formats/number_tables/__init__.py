"""The one reader of tables of numbers: hazard curves, records, pushover curves and typed curves.

`lines` splits a text or a sheet into cells, `layout` tells titles, headings and rows of numbers
apart, and `table.NumberTable` gives the numbers and names what was not used. `headings` finds a
heading's units and words. The caller decides what a column means.
"""
