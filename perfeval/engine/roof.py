"""The roof by which a push is led. A light tank or stair house above it only rides on the building."""

from functools import lru_cache

import numpy as np

from perfeval.engine.structure import Structure
from perfeval.support.arrays import Array

LIGHT_SHARE = 0.3
"""A floor is the roof if all above it weighs no more than this share of it, or of the median floor up to it."""


def roof_storey(masses: Array) -> int:
    """Find the storey under the roof, from 1. As in ASCE 41, a penthouse does not hold the control node."""
    return _roof_storey(tuple(masses.tolist()))


def roof_height(structure: Structure) -> float:
    """Give the height of the roof in m, over which its drift is measured."""
    return float(structure.elevations[roof_storey(structure.masses)])


@lru_cache(maxsize=256)
def _roof_storey(of_floors: tuple[float, ...]) -> int:
    masses = np.array(of_floors)
    above = masses.sum() - np.cumsum(masses)
    # Basements have no mass here.
    first = int(np.argmax(masses > 0))
    # A light top storey must not make a roof of the tank that stands on it.
    typical = np.maximum(masses, [np.median(masses[min(first, last) : last + 1]) for last in range(len(masses))])
    return int(np.argmax(above <= LIGHT_SHARE * typical)) + 1


def lumped_at_roof(masses: Array) -> Array:
    """Give the masses of the floors, with all that stands on the roof added to the roof's."""
    roof = roof_storey(masses) - 1
    lumped = np.zeros(len(masses))
    lumped[:roof] = masses[:roof]
    lumped[roof] = masses[roof:].sum()
    return lumped
