"""Hazard curves from other people's files: plain tables, OpenQuake's CSV, and NRML.

`tables` and `nrml` give each curve with whatever the file says of it. `reading.read_curves` fills
the gaps from the user's answers, or asks. The domain checks whether a curve is valid.
"""
