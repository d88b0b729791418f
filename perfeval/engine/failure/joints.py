"""Which joints get a spring between their beams and their columns, and that spring in OpenSees."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

from perfeval.building.framing import Framing
from perfeval.building.members import Beam, Column, Member
from perfeval.building.plan.directions import own_axes
from perfeval.engine.elements.definitions import Definitions
from perfeval.engine.elements.member import MemberModel
from perfeval.engine.failure.joint_panel import LEVER_ARM, JointPanel
from perfeval.engine.failure.springs import JointSpring
from perfeval.engine.structure import NonlinearElement
from perfeval.sections.section import Section
from perfeval.sections.strength import interaction
from perfeval.structure.mesh import Node

BEAM_OVERSTRENGTH = 1.4
"""The greatest moment that hardening gives a beam's hinge, over its nominal one."""
RIGID_ANGLE = 1e-4
"""The shear angle at which a joint cracks."""
HARDENING = 0.5
"""The gain of a joint past its peak for a unit angle, over its strength. It keeps the tangent positive."""
PINCHING = (0.6, 0.3)
BEARING = 100.0
"""The stiffness with which the beams bear on a joint, over the axial stiffness of the column under it."""
Ends = Sequence[tuple[NonlinearElement, int]]
"""The elements at a node, each with the side that lies there."""


def with_joint_springs(elements: Sequence[NonlinearElement], framing: Framing) -> list[NonlinearElement]:
    """Give each column the spring of the joint at its top, in each plane in which the beams can crack that joint.

    A joint that they cannot crack stays rigid, and costs nothing. So does one that a wall is part of.
    """
    meeting: dict[Node, list[tuple[NonlinearElement, int]]] = defaultdict(list)
    for own in elements:
        for side, node in enumerate(own.element.nodes):
            meeting[node].append((own, side))
    confined = {axis: confined_joints(framing, axis) for axis in (0, 1)}

    def with_springs(own: NonlinearElement) -> NonlinearElement:
        if not isinstance(column := own.element.member, Column):
            return own
        ends = meeting[own.element.nodes[1]]
        planes = {
            axis: replace(model, joint=spring)
            for axis, model in own.planes.items()
            if (spring := _spring(column, model, ends, axis, column in confined[axis]))
        }
        return replace(own, planes=own.planes | planes) if planes else own

    return list(map(with_springs, elements))


@lru_cache(maxsize=4)
def confined_joints(framing: Framing, axis: int) -> set[Member]:
    """Find the columns whose joint has a beam on both of the faces across one of their own axes."""
    beams: dict[Member, int] = defaultdict(int)
    for floor in framing.floors.values():
        for beam in floor.beams:
            for end in beam.ends:
                if isinstance(support := floor.support(end, beam.direction), Column):
                    beams[support] += support.plane_along(beam.direction) != axis
    return {column for column, count in beams.items() if count > 1}


def add_joint(
    define: Definitions, column: MemberModel, nodes: Sequence[int], rotation: int, count: int, turn: float | None = None
) -> int:
    """Join the node of a joint's columns to that of its beams, and give the element's tag.

    This is the scissors model of Alath and Kunnath (1995). `rotation` is OpenSees's number for the turning dof.
    A joint with skew members has the `turn` of its axes. Its beams then turn with it about the other axis.
    """
    spring = column.joint
    assert spring
    law, is_new = define.tag_of(spring)
    if is_new:
        cracked = spring.cracking_moment, RIGID_ANGLE
        points = (*cracked, spring.strength, spring.peak_angle, (1 + HARDENING) * spring.strength, 1.0)
        define.ops.uniaxialMaterial("Hysteretic", law, *points, *(-point for point in points), *PINCHING, 0.0, 0.0)
    bearing = define.elastic(BEARING * count * column.axial_stiffness / column.length)
    tag = define.new_tag()
    materials = [define.multiplied(define.held_back(law, spring.strength), count), bearing]
    ways: list[object] = [rotation, define.dimensions]
    if turn is not None:
        first, second = own_axes(turn)
        materials.append(define.elastic(BEARING * column.flexural_stiffness / column.length))
        ways += [9 - rotation, "-orient", *first, 0.0, *second, 0.0]
    define.ops.element("zeroLength", tag, *nodes, "-mat", *materials, "-dir", *ways)
    return tag


def _spring(column: Column, model: MemberModel, ends: Ends, axis: int, is_confined: bool) -> JointSpring | None:
    fixed = [
        (own.element.member, in_plane, side)
        for own, side in ends
        for plane, in_plane in own.planes.items()
        if own.joint_at(side, plane)[1] == axis and in_plane.is_fixed(side)
    ]
    beams = [(own, side) for member, own, side in fixed if isinstance(member, Beam) and not member.is_slab_strip]
    columns = [(own, side) for member, own, side in fixed if isinstance(member, Column)]
    sections = [_section_at(*beam) for beam in beams]
    is_plain_joint = len(beams) + len(columns) == len(fixed) and sum(side for _, side in columns) == 1
    if not (beams and is_plain_joint and any(point.section for point in model.integration_points)):
        return None
    section = _section_at(model, 1)
    panel = JointPanel.of(column.detail, section, axis, sections, len(columns) > 1, is_confined, model.gravity_axial)
    # With the points of inflection at the middle of each member, statics turns the joint's shear into moments.
    to_face = sum(beam.length / (beam.length + section.depth) for beam, _ in beams) / len(beams)
    lever_arm = LEVER_ARM * sum(own.effective_depth(sign) for own in sections for sign in (1, -1)) / (2 * len(beams))
    heights = [own.whole_length + max(beam.depth for beam in sections) for own, _ in columns]
    relief = 2 / sum(heights) if len(columns) > 1 else 0.0
    spring = panel.spring(1 / max(to_face / lever_arm - relief, 0.3 / lever_arm))
    return spring if BEAM_OVERSTRENGTH * max(_beam_moments(beams)) / to_face >= spring.cracking_moment else None


def _beam_moments(beams: Sequence[tuple[MemberModel, int]]) -> Iterator[float]:
    """Give the sum of the beams' nominal moments at the faces, under a sway each way."""
    for sense in (1, -1):
        yield sum(interaction(_section_at(beam, side), sense * (1 - 2 * side)).moment_at(0) for beam, side in beams)


def _section_at(model: MemberModel, side: int) -> Section:
    return [point.section for point in model.integration_points if point.section][-side]
