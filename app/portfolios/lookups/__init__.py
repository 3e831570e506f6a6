"""Filling in buildings from the federal geoportal, one at a time or a whole portfolio."""
