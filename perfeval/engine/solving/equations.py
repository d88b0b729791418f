"""How OpenSees is to tie a model's floors, and to solve its equations."""

from dataclasses import dataclass

from perfeval.engine.opensees import OpenSees

WIDE_FLOOR = 200
"""The equations of one floor from which a sparse solver is quicker. The profile solver's time grows with their cube."""


@dataclass(frozen=True)
class Equations:
    """The constraint handler and the equation solver of one model."""

    in_space: bool
    widest_floor: int
    """The most equations that any floor has."""

    def declare(self, ops: OpenSees) -> None:
        ops.constraints("Transformation" if self.in_space else "Plain")
        # The nodes are made floor by floor, and a sparse solver orders them itself.
        ops.numberer("Plain")
        if self.widest_floor < WIDE_FLOOR:
            ops.system("ProfileSPD")
            return
        try:
            # It is symmetric but may have negative pivots. The order is a fixed one, so that results can be repeated.
            ops.system("Mumps", "-matrixType", 2, "-ICNTL7", 2, "-ICNTL14", 100)
        except ops.OpenSeesError:
            # OpenSees for Windows has no Mumps. This solver is as quick, but cannot keep a tangent.
            ops.system("UmfPack")
