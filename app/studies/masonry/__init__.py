"""Masonry: from a floor plan to the compliance factor, and on to the cheapest measures."""
