"""How large a table may be."""

MAX_BYTES = 100_000_000
