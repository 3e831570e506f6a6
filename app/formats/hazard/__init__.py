"""Hazard curves from other people's files: plain tables, OpenQuake's CSV, NRML and EFEHR's JSON.

`tables`, `nrml` and `efehr` give each curve with whatever the file says of it. The gaps are filled
by `reading.read_curves`, from the user's answers, or it asks. The domain checks each curve.
"""
