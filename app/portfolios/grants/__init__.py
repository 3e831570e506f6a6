"""Granting a building or a portfolio to a guest."""
