"""A portfolio on a map and as GeoJSON, and setting the place of a building."""
