"""What beams, columns and walls share: each is one force-based element, with fibre sections where it can hinge."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import ClassVar

import numpy as np
from numpy.typing import NDArray

from perfeval.building.identifiers import MemberKind
from perfeval.building.members import Member
from perfeval.building.model import Building
from perfeval.codes.assessment import asce41
from perfeval.codes.concrete import aci318
from perfeval.engine.elements.definitions import Definitions
from perfeval.engine.elements.kind import ElementKind, FailureMode
from perfeval.engine.elements.member import IntegrationPoint, Location, MemberModel
from perfeval.engine.failure.shear_strength import (
    ShearPlace,
    crushing_strength,
    hoop_zones,
    shear_places,
    undamaged_strength,
)
from perfeval.engine.failure.slip import slips_of
from perfeval.engine.failure.springs import Gauge
from perfeval.engine.response import HingeResponse, MemberResponse
from perfeval.engine.strains import Strains
from perfeval.engine.structure import NonlinearElement
from perfeval.sections.existing import at_lower_bound, existing_of, knowledge_of
from perfeval.sections.section import Section
from perfeval.sections.strength import first_yield
from perfeval.support.arrays import Array

ELEMENT_ITERATIONS = 20
ELEMENT_TOLERANCE = 2e-6
"""The unbalanced energy that an element may keep, over its energy at yield. Cyclic fibre laws have tiny jumps."""
STRICT_ITERATIONS = 40
"""A beam that is held to a closer tolerance needs more iterations, or the push stalls past its peak."""
UNLIKE_TOP = 1.002
"""The factor on the length of a column's top hinge.

Two hinges that are exactly alike can be crushed and torn in turn, and so pass their element's test in a false state.
"""
ELEMENT_HALVINGS = 3
"""How often an element may halve its own part of a static step. In time it may not, and the solver cuts the step.

With OpenSees's own ten cuts to a tenth, an element that is about to snap crawls for seconds before it gives up.
"""
ELEMENT_TOLERANCE_IN_TIME = 2e-5
"""A time step is short, and what an element leaves unbalanced in one is made good in the next."""


class FibreKind(ElementKind):
    """A kind of element with fibre sections, whose hinges are tracked and held against IO, LS and CP."""

    role: ClassVar[MemberKind]
    """Whether it acts as a beam, a column or a wall in joints, mechanisms and the correction for higher modes."""

    @abstractmethod
    def sections_in_space(self, define: Definitions, element: NonlinearElement) -> list[int]:
        """Define the 3D section of each integration point, and return their tags."""

    @abstractmethod
    def shear_dcr(self, member: MemberResponse) -> Array:
        """Give the shear demand over the capacity at each step, at the worst place along the member."""

    @abstractmethod
    def rotation_limits(self, member: MemberResponse, hinge: HingeResponse, criteria: str) -> Array:
        """Give the plastic rotations of IO, LS and CP at each step, under the greatest axial force and shear so far."""

    @abstractmethod
    def is_intended(self, building: Building, member: Member, hinge: HingeResponse, base_storey: int) -> bool:
        """Tell whether capacity design means a hinge to lie here. `base_storey` is the first above any basement."""

    def yield_rotation(self, member: MemberResponse, hinge: HingeResponse) -> float:
        """Give the chord rotation at which a hinge yields, from which its ductility is counted."""
        return member.model.yield_rotation

    def stiffness_under_gravity(self, section: Section) -> float:
        """Give EI of a fibre section before the earthquake. Axial load keeps that of a column or wall uncracked."""
        return section.concrete.Ec * section.inertia

    def limit_states(self, member: MemberResponse) -> dict[str, Array]:
        return limit_states_with(member, self.shear_dcr(member) if member.fibre_points else None)

    def elastic(self, model: MemberModel) -> MemberModel:
        def elastic(point: IntegrationPoint) -> IntegrationPoint:
            if point.cracking:
                return IntegrationPoint(point.position, point.weight, stiffness=point.cracking.gross_stiffness)
            if point.section:
                stiffness = self.stiffness_under_gravity(point.section)
                return IntegrationPoint(point.position, point.weight, stiffness=stiffness)
            return point

        points = tuple(map(elastic, model.integration_points))
        return replace(model, integration_points=points, shear_springs=(), joint=None)

    def build_in_plane(
        self, define: Definitions, model: MemberModel, nodes: Sequence[int], transformation: int, count: int
    ) -> int:
        sections = [define.section(point, model, count) for point in model.integration_points]
        return _add_beam_column(define, [model], nodes, sections, transformation, count)

    def build_in_space(
        self, define: Definitions, element: NonlinearElement, nodes: Sequence[int], transformation: int
    ) -> int:
        sections = self.sections_in_space(define, element)
        return _add_beam_column(define, list(element.planes.values()), nodes, sections, transformation, 1)


class FrameKind(FibreKind):
    """A beam or a column, which has a fibre hinge at each fixed end and an interior that cracks."""

    end_locations: ClassVar[tuple[Location, Location]]
    axial_share: ClassVar[float] = 1.0
    """The share of its gross axial stiffness that the interior is given."""
    lower_bound: ClassVar[float] = 1.0
    """The share of the shear strength V0 at which the member is taken to fail."""

    def shear_dcr(self, member: MemberResponse) -> Array:
        """An existing member is also checked with lower-bound strengths, and its capacity is multiplied by κ."""
        dcr = self._shear_dcr(member, lambda section: section, self.lower_bound)
        section = member.section_near(0)
        if existing_of(section):
            dcr = np.maximum(dcr, self._shear_dcr(member, at_lower_bound, 1.0))
        return dcr / knowledge_of(section).kappa

    def _shear_dcr(self, member: MemberResponse, as_checked: Callable[[Section], Section], share: float) -> Array:
        length = member.model.length
        retention = asce41.shear_retention_k(member.ductility())
        worst = np.zeros(len(member.forces))
        for place in shear_places(member.model):
            section = as_checked(place.zone.section)
            strength = undamaged_strength(section, place.zone.hoop_spacing, member.shear_span, member.axial)
            if is_near_hinge(member, place):
                strength = strength * retention
            worst = np.maximum(worst, np.abs(member.shear(place.position)) / (strength + section.web.diagonal_force))
        section = as_checked(member.section_near(0))
        crushing = crushing_strength(section) + section.web.diagonal_force
        at_faces = np.maximum(np.abs(member.shear(0)), np.abs(member.shear(length)))
        return np.maximum(worst / share, at_faces / crushing)

    def shear_stress_ratio(self, member: MemberResponse, hinge: HingeResponse) -> Array:
        """Give V / (bw d √f'c) at a hinge, with √f'c in MPa."""
        section = hinge.section
        depth = section.effective_depth(hinge.sign)
        return peak_shear(member, hinge) / (section.web.width * depth * aci318.sqrt_fc_mpa(section.concrete.fc))

    def is_conforming(self, member: MemberResponse, hinge: HingeResponse) -> NDArray[np.bool_]:
        """Tell at each step whether a hinge's hoops conform, as the tables of ASCE 41 and FEMA 356 define it.

        They must be within d/3, have 135° hooks, and carry three quarters of the shear unless the ductility is low.
        """
        web = hinge.section.web
        depth = hinge.section.effective_depth(hinge.sign)
        at = hinge.point.position
        zones = hoop_zones(member.model)
        spacing = min(zone.hoop_spacing for zone in zones if zone.start - 1e-6 <= at <= zone.end + 1e-6)
        is_strong = web.steel_area * web.fyt * depth / spacing >= 0.75 * peak_shear(member, hinge)
        return (is_strong | (member.ductility() < 2)) & (spacing <= depth / 3 + 1e-6 and not web.open_hooks)


def limit_states_with(member: MemberResponse, shear_dcr: Array | None) -> dict[str, Array]:
    """Add to a standard's check of shear the failures of the model. A shear spring may slip before the check fails."""
    states: dict[str, Array] = {} if shear_dcr is None else {FailureMode.SHEAR: shear_dcr}
    for mode, gauge in ((FailureMode.SHEAR, Gauge.SHEAR), (FailureMode.AXIAL, Gauge.AXIAL)):
        if (simulated := member.gauge(gauge)).max() >= 1:
            states[mode] = np.maximum(states.get(mode, simulated), simulated)
    if laps := [dcr for strains in member.strains if (dcr := _lap_dcr(strains)) is not None]:
        states[FailureMode.SPLICE] = np.max(laps, axis=0)
    return states


def _lap_dcr(strains: Strains) -> Array | None:
    """Check a lap with its lower-bound strength and with κ. Its bars keep the strength that they have in the model."""
    section = strains.section
    if not any(bar.lap for bar in section.bars):
        return None
    pairs = zip(section.bars, at_lower_bound(section).bars, strict=True)
    bars = tuple(replace(bar, lap=weaker.lap) for bar, weaker in pairs)
    dcr = replace(strains, section=replace(section, bars=bars)).lap_dcr()
    return None if dcr is None else dcr / knowledge_of(section).kappa


def is_near_hinge(member: MemberResponse, place: ShearPlace) -> bool:
    """Tell whether a place of a beam or column lies in an end zone, or beside a hinge within its span."""
    points = (part.point for hinge in member.hinges for part in hinge.parts)
    in_span = (point.position for point in points if point.location is Location.SPAN)
    return place.is_at_end or any(abs(at - place.position) < 2 * place.zone.section.depth for at in in_span)


def secant_stiffness(section: Section, axial: float) -> float:
    """Give the flexural stiffness to first yield, over both senses of bending."""
    points = [first_yield(section, sign, axial) for sign in (1, -1)]
    return max(sum(point.moment for point in points), 1e-9) / sum(point.curvature for point in points)


def peak_shear(member: MemberResponse, hinge: HingeResponse) -> Array:
    """Give the greatest shear at a hinge up to each step."""
    return np.maximum.accumulate(np.abs(member.shear(hinge.point.position)))


def unbalanced_steel(hinge: HingeResponse) -> float:
    """Give As − A's, the area of a hinge's tension bars less that of its compression bars."""
    tension, compression = (sum(bar.area for bar in hinge.section.tension_bars(hinge.sign * sign)) for sign in (1, -1))
    return tension - compression


def _add_beam_column(
    define: Definitions,
    planes: Sequence[MemberModel],
    nodes: Sequence[int],
    sections: list[int],
    transformation: int,
    count: int,
) -> int:
    ops = define.ops
    model = planes[0]
    tag = define.new_tag()
    define.sections_of[tag] = sections
    define.slips[tag] = slips = slips_of(define, planes, count)
    sections = [*sections, *(slip.section for slip in slips)]
    positions = [point.position / model.length for point in model.integration_points]
    positions += [slip.position / model.length for slip in slips]
    weights = [
        point.weight * (UNLIKE_TOP if point.location is Location.TOP else 1) for point in model.integration_points
    ]
    weights = [weight / model.length for weight in weights] + [1.0] * len(slips)
    ops.beamIntegration("UserDefined", tag, len(sections), *sections, *positions, *weights)
    energy = 3 * count * model.flexural_stiffness * model.yield_rotation**2 / model.shear_span
    iterations: tuple[object, ...] = ("-iter", ELEMENT_ITERATIONS, ELEMENT_TOLERANCE * energy)
    if define.strictness > 1 and model.has_span_hinge:
        iterations = ("-iter", STRICT_ITERATIONS, ELEMENT_TOLERANCE * energy / define.strictness)
    if define.viscous:
        iterations = ("-iter", ELEMENT_ITERATIONS, ELEMENT_TOLERANCE_IN_TIME * energy)
    halvings = 0 if define.viscous else ELEMENT_HALVINGS
    ops.element("forceBeamColumn", tag, *nodes, transformation, tag, *iterations, "-subdivide", 1 + halvings, 2.0)
    sideways = [0.0] * (define.dimensions - 2)
    if model.load.uniform:
        ops.eleLoad("-ele", tag, "-type", "-beamUniform", -model.load.uniform * count, *sideways)
    for position, force in model.load.points:
        ops.eleLoad("-ele", tag, "-type", "-beamPoint", -force * count, *sideways, position / model.length)
    return tag
