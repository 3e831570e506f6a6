"""Hazard curves: how often a site's shaking exceeds each level.

Rates are per year; levels are in g or in degrees of EMS-98. One curve is a batch of one.
"""
