"""Measurements of the product against peers that do the same work."""
