"""Where the work of the ground goes. Each term comes from its own forces, so that their sum is a check."""

from dataclasses import dataclass

import numpy as np

from perfeval.engine.elements.definitions import VISCOUS_REACH, bar_stiffness, viscosity_factor
from perfeval.engine.model import State
from perfeval.engine.structure import Structure
from perfeval.support.arrays import Array

TERMS = ("input", "kinetic", "damping", "members", "viscosity", "p_delta")
"""The terms of the energy balance, in motion relative to the ground. The first equals the sum of the others."""


@dataclass(frozen=True, eq=False)
class Instant(State):
    """The state of a structure at one instant of a history."""

    velocities: Array
    ground: Array
    """Its acceleration along each dof."""


class Ledger:
    """The running sums of the energy balance of a history."""

    def __init__(self, structure: Structure, damping: Array, start: Instant) -> None:
        self._structure = structure
        self._damping = damping
        self._last = start
        # A column in 3D is read in two planes, and its axial strain must count once.
        table = np.array(
            [
                (
                    line.count * point.weight * viscosity_factor(point) * bar_stiffness(point.section) / 2,
                    0.5**0.5 if len(element.source.planes) > 1 else 1.0,
                    *point.section.edges,
                )
                for line, _, element in structure.elements
                for point in element.model.integration_points
                if point.section
            ]
        ).reshape(-1, 4)
        self._viscous_stiffness = table[:, 0].copy()
        self._axial_share = table[:, 1].copy()
        self._viscous_reach = VISCOUS_REACH * table[:, 2:].T.copy()
        self._resistance = structure.resistance(start.forces)
        self.totals = np.zeros(len(TERMS))

    def add(self, now: Instant, viscosity: float) -> None:
        """Add the step to an instant."""
        structure = self._structure
        last = self._last
        resistance = structure.resistance(now.forces)
        moved = now.motion - last.motion
        viscous = viscosity * float((self._strained(now) ** 2 @ self._viscous_stiffness).sum())
        gains = (
            -(now.ground + last.ground) @ (structure.inertia * moved) / 2,
            structure.inertia @ (now.velocities**2 - last.velocities**2) / 2,
            (now.velocities + last.velocities) @ self._damping @ moved / 2,
            (resistance + self._resistance) @ moved / 2 - viscous,
            viscous,
            (now.motion + last.motion) @ structure.geometric @ moved / 2,
        )
        self.totals += np.array(gains)
        self._last = now
        self._resistance = resistance

    @property
    def shears(self) -> Array:
        """Give the shear of each storey at the last instant."""
        return self._structure.storey_shears(self._resistance, self._last.motion)

    def _strained(self, now: Instant) -> Array:
        """Give the change of strain near each edge of each section, since the last instant."""
        strain, curvature = (now.deformations - self._last.deformations).T
        return strain * self._axial_share + curvature * self._viscous_reach
