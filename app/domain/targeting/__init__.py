"""Risk-targeted design: from a tolerable risk to the strength and stiffness that meet it.

Rates are per year, and intensities in g.
"""
