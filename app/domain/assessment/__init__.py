"""Assessment of existing structures after SIA 269/8, as Duvernay (2021) describes it.

Equation numbers are that paper's. Everything works on arrays: one building is a batch of one.
Money is CHF, rates are per year, and NaN stands for "not known" or "does not apply".
"""
