"""What columns and walls share: they stand from floor to floor, and may pass levels that have no floor."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from perfeval.building.grid import Point, snap
from perfeval.building.model import Vertical
from perfeval.engine.elements.kind import Outline
from perfeval.engine.elements.member import GAUSS, IntegrationPoint, MemberModel
from perfeval.engine.structure import NonlinearElement
from perfeval.structure.mesh import AXIS_DIRECTIONS, AnyMember, Element, End
from perfeval.structure.topology import Topology

if TYPE_CHECKING:
    from perfeval.engine.assembly import Assembly

FILLER = 0.005
"""The share of a piece's length for which each of its two added integration points stands."""
FACING_X = (-1.0, 0.0)
"""With this direction, a column or wall bends first along x, and its local y and z point along +x and +y."""


def linear_element(element: Element, topology: Topology, centroid: Point) -> Element:
    """Place a column or wall in the linear model. Its rigid ends are half as deep as the deepest beams there."""
    zones = [0.0, 0.0]
    if topology.building.design.joints == "rigid":
        zones = topology.joint_zones[topology.index[element.member]].max(axis=0).tolist()
    foot, head = element.nodes
    return Element(element.member, (End(foot, centroid, zones[0]), End(head, centroid, -zones[1])), FACING_X)


def nonlinear_element(
    element: Element,
    assembly: "Assembly",
    zones: Sequence[float],
    planes_of: Callable[[float, float], dict[int, MemberModel]],
    piece_of: Callable[[MemberModel, float, float], MemberModel],
) -> NonlinearElement:
    """Model one storey of a column or wall as its part of the member from floor to floor, and add its weight.

    `zones` are the rigid lengths at the foot and head of that whole member. `planes_of` models it from its clear
    height and its axial load, and `piece_of` cuts that model between two heights.
    """
    vertical = element.member
    assert isinstance(vertical, Vertical)
    building = assembly.building
    for end in element.ends:
        assembly.add_load(end.node, vertical.weight_per_length * building.heights[vertical.storey - 1] / 2, end.point)
    stack = assembly.stacks.get(vertical, [vertical])
    base = building.elevations[stack[0].storey - 1] + zones[0]
    axial = round(sum(assembly.gravity.axial[storey] for storey in stack) / len(stack), 1)
    planes = planes_of(snap(building.elevations[stack[-1].storey] - zones[1] - base), axial)
    foot = replace(element.ends[0], rise=zones[0] if vertical is stack[0] else 0.0)
    head = replace(element.ends[1], rise=-zones[1] if vertical is stack[-1] else 0.0)
    if len(stack) > 1:
        start, stop = (snap(end.position[2] - base) for end in (foot, head))
        planes = {axis: piece_of(model, start, stop) for axis, model in planes.items()}
    return NonlinearElement(Element(element.member, (foot, head), AXIS_DIRECTIONS[next(iter(planes))]), planes)


def piece_between(whole: MemberModel, start: float, end: float, filler: IntegrationPoint | None = None) -> MemberModel:
    """Cut a length from a column or wall, with the integration points of the whole member that lie on it.

    The pieces then bend as the whole does. Each gets two slight points more, since an element needs at least two.
    They are elastic, unless the piece has no fibre section and a `filler` is given.
    """
    length = snap(end - start)
    points = [
        replace(point, position=min(point.position - start, length))
        for point in whole.integration_points
        if start <= point.position < end or point.position == end == whole.length
    ]
    if filler is None or any(point.section for point in points):
        filler = IntegrationPoint(0.0, 0.0)
    points += [replace(filler, position=share * length, weight=FILLER * length) for share in GAUSS]
    springs = (replace(own, position=own.position - start) for own in whole.shear_springs)
    return replace(
        whole,
        length=length,
        integration_points=tuple(sorted(points, key=lambda point: point.position)),
        shear_springs=tuple(spring for spring in springs if 0 <= spring.position < length),
        piece_of=(start, whole.length),
    )


def upright_outline(member: AnyMember, axis: int, elevations: Sequence[float]) -> Outline:
    """Draw a column or wall as wide as it is along an axis, and as high as its storey."""
    box = member.footprint
    return Outline(box.low[axis], box.high[axis], elevations[member.storey - 1], elevations[member.storey])
