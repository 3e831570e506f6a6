"""Portfolios: named sets of buildings that are assessed on one basis."""
