"""Files on a building: reports, plans, photos and offers."""
