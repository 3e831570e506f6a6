"""Risk as hazard times fragility, after Jamali and Kölz (2012).

Rates are per year. A last axis of five runs over the EMS-98 damage grades 1 to 5.
"""
