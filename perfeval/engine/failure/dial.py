"""The means by which a failure lowers the strength of one material in a live model."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from perfeval.engine.elements.definitions import Definitions

SLIGHT_CHANGE = 0.002
"""A smaller change of a factor, as a share of it, is not worth a call to OpenSees."""


@dataclass(eq=False)
class Dial:
    """The factor of one `Multiplier` material in one element.

    A strength that is lowered between steps leaves the tangent stiffness positive within each. Newton's method
    solves that far more surely than a falling branch.
    """

    define: "Definitions"
    address: tuple[int | str, ...]
    """The element's tag, and the way from it to the material."""
    factor: float
    _parameter: int = 0

    def set(self, factor: float) -> None:
        if abs(factor - self.factor) < SLIGHT_CHANGE * self.factor:
            return
        if not self._parameter:
            self._parameter = self.define.parameter((*self.address, "multiplier"))
        self.define.ops.updateParameter(self._parameter, float(factor))
        self.factor = factor
