"""Unreinforced masonry: from a floor plan to a compliance factor, in t, kN, m, s and MPa.

These are the Italian rules (NTC 2018 and its Circolare of 2019, from a secondary source) under the
action of SIA 261, in a storey model of this project. `model.Model` joins the parts. Storeys count
from 0, and a table of walls has a row for each storey and a column for each wall.
"""
