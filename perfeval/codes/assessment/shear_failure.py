"""Published relations for members and joints that fail in shear. Units are kN and m, and drifts are fractions."""

import math

from perfeval.codes.concrete.aci318 import sqrt_fc_mpa

_TAN_CRACK = math.tan(math.radians(65))
_FRICTION = 0.04 * (1 + _TAN_CRACK**2)
MIN_DRIFT_AT_SHEAR_FAILURE = 0.01


def drift_at_shear_failure(hoop_ratio: float, stress_ratio: float, axial_ratio: float) -> float:
    """Give the drift at which a column has lost a fifth of its strength (Elwood and Moehle, 2005).

    `hoop_ratio` is Av/(b s), and `stress_ratio` is V/(b d √f'c), with stresses in MPa.
    """
    return max(0.03 + 4 * hoop_ratio - stress_ratio / 40 - axial_ratio / 40, MIN_DRIFT_AT_SHEAR_FAILURE)


def friction_on_crack(drift: float) -> float:
    """Give the axial load that a column's shear crack carries at a drift, over Av fyt dc/s (Elwood and Moehle)."""
    return max(_FRICTION / drift - _TAN_CRACK, 0) * _TAN_CRACK


def wall_shear_strength(
    web_area: float, gross_area: float, fc: float, steel_force: float, axial: float, aspect: float
) -> float:
    """Give the mean shear strength of a wall (after Rojas-León, Wallace, Abdullah and Kolozvari, 2024).

    `steel_force` is the yield force of one boundary's bars, plus ρt fyt Acv. `aspect` is M/(V lw). Half of the area
    outside the web counts, as one flange. The axial load, the aspect and the stress are held to the range of the tests.
    """
    area = (web_area + min(gross_area, 3 * web_area)) / 2
    root = min(max(aspect, 0.3), 4) ** (1 / 3)
    axial_ratio = min(max(axial / (area * fc), 0), 0.35)
    concrete = max((9 * (1 + axial_ratio) ** 3 / root - 6) / 100, 0.01) * area * fc
    return min(concrete + max(0.4 / root, 0.3) * steel_force, 1.25 * sqrt_fc_mpa(fc) * area)


def principal_tension_stress(kappa: float, fc: float, axial_stress: float, aspect: float = 0.0) -> float:
    """Give the shear stress at which a joint's principal tension is κ √f'c, in MPa (O'Reilly and Sullivan, 2019).

    `aspect` is the beam's depth over the column's in an exterior joint, and 0 in an interior one.
    """
    tension = kappa * sqrt_fc_mpa(fc)
    return tension * (aspect / 2 + math.sqrt(aspect**2 / 4 + 1 + max(axial_stress, 0) / tension))
