"""How a wall fails in shear."""

from dataclasses import dataclass
from functools import cached_property

from perfeval.codes.assessment import asce41, shear_failure
from perfeval.codes.concrete import aci318
from perfeval.engine.failure.springs import ShearSpring, Softening
from perfeval.sections.section import Section

HINGE_LOSS = 0.5
"""The share of its strength that a hinge takes from a wall, over that which ASCE 41 takes from a column."""
DRIFT_AT_STRENGTH = 0.004
"""The drift at which the standard's wall reaches its strength. One that reaches it later keeps it as much longer."""
BOUNDARY = 0.12
"""The share of a wall's length, at each end, whose bars count as those of its boundary. So do those in a flange."""


@dataclass(frozen=True)
class WallShear(ShearSpring):
    """One storey of a wall, which follows ASCE 41-17's rows for walls that are controlled by shear."""

    section: Section

    def strength(self, axial: float, shear_span: float, ductility: float) -> float:
        """Give the mean strength of tested walls, and never less than ACI 318's nominal one."""
        section = self.section
        web = section.web
        fc = section.concrete.fc
        aspect = shear_span / section.depth
        steel = self._boundary_force + web.ratio * web.fyt * section.web_area
        mean = shear_failure.wall_shear_strength(section.web_area, section.area, fc, steel, axial, aspect)
        mean *= 1 - HINGE_LOSS * (1 - float(asce41.shear_retention_k(ductility)))
        return max(mean, aci318.wall_shear_strength(section.web_area, fc, web.ratio, web.fyt, aspect))

    def softening(self, axial: float, shear: float, reached: float) -> Softening:
        section = self.section
        backbone = asce41.wall_in_shear(axial / (section.web_area * section.concrete.fc))
        return Softening.of(backbone, offset=max(reached - DRIFT_AT_STRENGTH, 0))

    @cached_property
    def _boundary_force(self) -> float:
        """The yield force of the bars of one boundary, as the mean of the two."""
        section = self.section

        def is_in_boundary(at: float) -> bool:
            width = sum(strip.width for strip in section.strips if strip.start <= at < strip.end)
            is_at_end = min(abs(at - edge) for edge in section.edges) < BOUNDARY * section.depth
            return is_at_end or width > 1.05 * section.web.width

        return sum(bar.area * bar.steel.fy for bar in section.bars if is_in_boundary(bar.position)) / 2
