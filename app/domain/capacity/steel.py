"""Steel I-sections bent about their strong axis (Franchin 2021): three plates, no fillets."""

import numpy as np

from app.domain.arrays import Floats
from app.domain.capacity.coefficients import Coefficients
from app.domain.capacity.members import Bending, Members


def _web_depth(m: Members) -> Floats:
    return m.depth - 2 * m.flange_thickness


def second_moment(m: Members) -> Floats:
    """I."""
    return (m.width * m.depth**3 - (m.width - m.thickness) * _web_depth(m) ** 3) / 12


def plastic_modulus(m: Members) -> Floats:
    """Wpl."""
    return (m.width * m.depth**2 - (m.width - m.thickness) * _web_depth(m) ** 2) / 4


def radius_of_gyration(m: Members) -> Floats:
    """iy, about the weak axis."""
    weak = (2 * m.flange_thickness * m.width**3 + _web_depth(m) * m.thickness**3) / 12
    return np.sqrt(weak / m.area)


def bending(m: Members, k: Coefficients) -> Bending:
    """My = Wpl fy (1 − |ν|), and φy = My/(E I)."""
    moment = plastic_modulus(m) * m.fy * (1 - np.abs(m.axial_ratio))
    return Bending(
        yield_curvature=moment / (k.steel_modulus * second_moment(m)),
        yield_moment=moment,
        peak_moment=moment,
        compression_depth=m.depth / 2,
        ultimate_curvature=np.full(len(m), np.nan),
    )


def plastic_rotation(m: Members, k: Coefficients) -> Floats:
    """θpl = 7.37 (h/tw)^−0.95 (Lb/iy)^−0.5 (1 − ν)^2.4, at most 0.15. Tension earns nothing."""
    web, member = m.depth / m.thickness, m.unbraced_length / radius_of_gyration(m)
    spare = 1 - np.clip(m.axial_ratio, 0, 1)
    return np.minimum(k.steel_rotation_cap, 7.37 * web**-0.95 * member**-0.5 * spare**2.4)


def rotations(m: Members, curvature: Floats, k: Coefficients) -> tuple[Floats, Floats]:
    """θy = My L_V/(3 E I), and θu."""
    at_yield = curvature * m.shear_span / 3
    return at_yield, at_yield + plastic_rotation(m, k)
