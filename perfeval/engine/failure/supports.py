"""How near each member is to dropping the floor that it carries."""

import numpy as np

from perfeval.engine.elements.member import Location
from perfeval.engine.failure.slip import FALLEN_SAG, LOST_SUPPORT
from perfeval.engine.failure.springs import Gauge
from perfeval.engine.structure import Structure
from perfeval.support.arrays import Array


class Supports:
    """Measures how far the floors have sunk: by hinges within beams, by crushed sections, and by springs that slip."""

    def __init__(self, structure: Structure) -> None:
        self.owners: list[int] = []
        """The place, in the structure's elements, of the member to which each column of `falls` belongs."""
        per_deformation: list[tuple[float, float]] = []
        self._starts: list[int] = []
        for index, (_, _, element) in enumerate(structure.elements):
            model = element.model
            for number, point in enumerate(point for point in model.integration_points if point.section):
                at = point.position / model.length
                sag = point.weight * at * (1 - at) / FALLEN_SAG if point.location is Location.SPAN else 0.0
                # A column or wall shortens by the sum over its sections.
                if point.is_in_beam or not number:
                    self.owners.append(index)
                    self._starts.append(len(per_deformation))
                shortening = point.weight / (LOST_SUPPORT * model.whole_length)
                per_deformation.append((0.0, sag) if point.is_in_beam else (shortening, 0.0))
        self.owners += structure.watched
        self._per_deformation = np.reshape(per_deformation, (-1, 2))

    def falls(self, deformations: Array, gauges: Array) -> Array:
        """Give each fall over that which counts as a collapse, along the last axis, at one step or at many."""
        by_section = np.einsum("...sk,sk->...s", deformations, self._per_deformation)
        by_fibres = np.add.reduceat(by_section, self._starts, axis=-1)
        return np.concatenate([by_fibres, gauges[..., Gauge.FALL]], axis=-1)

    def has_fallen(self, deformations: Array, gauges: Array) -> bool:
        """Tell whether any floor has lost its support, at one step or at any of many."""
        return bool(self.falls(deformations, gauges).max(initial=0) >= 1)

    def is_spring(self, place: int) -> bool:
        """Tell whether a place among the falls is that of a spring, and not of a fibre section."""
        return place >= len(self._starts)
