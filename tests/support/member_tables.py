"""A column whose capacity was calculated separately, and tables made of such rows."""

COLUMN = {
    "name": "A1",
    "seismic_detailing": "yes",
    "width": 400,
    "depth": 400,
    "bar_offset": 48,
    "bar_diameter": 20,
    "tension_bars": 3,
    "compression_bars": 3,
    "web_bars": 2,
    "hoop_diameter": 8,
    "hoop_legs": 3,
    "cross_legs": 3,
    "hoop_spacing": 100,
    "fc": 25,
    "fy": 500,
    "fyw": 500,
    "axial_force": 800,
    "shear_span": 3000,
    "rotation_demand": 0.04,
}


def capacity(confidence_factor=1):
    """Significant damage. θu is 0.041283 at ν = 0.2 and half the span; CF raises ν, lowers fc."""
    cf = confidence_factor
    return 0.75 / 1.5 * 0.041283 * 2**0.35 * 0.3 ** (0.2 * (cf - 1)) * cf**-0.225


def table_of(*rows):
    return "".join(";".join(map(str, row)) + "\n" for row in (rows[0], *(r.values() for r in rows)))
