"""Editing many buildings at once, as one change that can be undone."""
