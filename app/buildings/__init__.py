"""Stored buildings: their inputs, and the results kept beside them for lists."""
