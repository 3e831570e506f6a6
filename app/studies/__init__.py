"""Studies: a named input to one of the advanced methods, its result, and what it is attached to.

A method brings a schema, a calculation and its presentation (see `method`). Storing, running,
pages, the API, exports and reports are the same for all.
"""
