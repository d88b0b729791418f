"""What the plan says about a planar model: whether it would twist, and whether both senses are alike."""

import math
from collections import Counter
from dataclasses import replace
from typing import assert_never

import numpy as np

from perfeval.building.details import ColumnDetail
from perfeval.building.framing import Framing
from perfeval.building.infill.panel import Infill
from perfeval.building.loads import floor_weights
from perfeval.building.members import Beam, Column, Wall
from perfeval.building.model import Building
from perfeval.building.plan.shapes import Box
from perfeval.building.shaped_cage import ShapedCage
from perfeval.engine.analyses.influence import Influence
from perfeval.engine.analyses.pushover import Pushover
from perfeval.engine.elements.fibre import FibreKind
from perfeval.engine.roof import roof_storey
from perfeval.engine.space import outline

SAFE_ECCENTRICITY = 0.05
"""The share of the plan's width that the codes allow for as accidental eccentricity."""


def eccentricity(
    building: Building,
    framing: Framing,
    axis: int,
    pushover: Pushover,
    influence: Influence,
    last_roof: float = math.inf,
) -> tuple[float, int]:
    """Give the worst distance from the load to the resultant of a storey's shears, over its width, and its storey.

    The first step gives the centre of stiffness, and the peak up to `last_roof` that of strength. A rooftop, which the
    push does not load, has only the first, under its own inertia.
    """
    structure = pushover.structure
    roof = roof_storey(structure.masses)
    on_rooftop = np.where(np.array(building.storeys) > roof, structure.masses, 0.0)
    forces = pushover.response.forces
    peak = max(int(np.argmax(np.where(pushover.response.roof <= last_roof, pushover.response.base_shear, 0))), 1)
    pushed = structure.element_shears(forces[[1, peak]] - forces[0])[..., axis]
    swung = structure.element_shears(np.tensordot(on_rooftop, influence.forces, 1))[:, axis]
    shears, moments = np.zeros((2, len(building.heights), 2))
    for index, (line, number, element) in enumerate(structure.elements):
        model = element.model
        if any(point.section for point in model.integration_points) or not isinstance(model.kind, FibreKind):
            twins = line.members[number]
            shear = np.full(2, swung[index]) if twins[0].storey > roof else pushed[:, index]
            in_storeys = np.outer(structure.spanned[:, index], shear)
            for twin in twins:
                shears += in_storeys
                moments += in_storeys * twin.footprint.centre[1 - axis]
    centres = floor_weights(building, framing, building.live_in_mass)[1][:, 1 - axis]
    load_centres = [
        np.average(centres[storey:], weights=(pushover.pattern if storey < roof else on_rooftop)[storey:])
        for storey in range(len(centres))
    ]
    widths = [outline(building, storey).side(1 - axis) for storey in building.storeys]
    ratios = np.abs(moments / shears - np.array(load_centres)[:, None]).max(axis=1) / widths
    ratios[: building.basements] = 0.0
    return round(float(ratios.max()), 6), int(ratios.argmax()) + 1


def is_symmetric(building: Building, axis: int) -> bool:
    """Tell whether the building is its own mirror image along this axis, loads included."""
    if building.links or any(panel.track.turn for panel in building.infills) or building.skew_members:
        # A mirror image is not looked for among these, so the building is pushed both ways.
        return False
    whole = outline(building, 1)

    def placed(box: Box, mirrored: bool) -> tuple[float, ...]:
        offset = (box.centre[axis] - whole.centre[axis]) * (-1 if mirrored else 1)
        return tuple(round(value, 3) for value in (offset, box.centre[1 - axis], box.side(0), box.side(1), box.area))

    kinds: dict[object, int] = {}

    def parts(mirrored: bool) -> Counter[object]:
        counts: Counter[object] = Counter(
            (m.storey, placed(m.footprint, mirrored), kinds.setdefault(_make_up(m, axis, mirrored), len(kinds)))
            for m in building.members
        )
        counts.update((s.storey, placed(s.footprint, mirrored), s.dead, s.live, s.spans) for s in building.slabs)
        counts.update((p.storey, placed(p.footprint, mirrored), _panel_make_up(p)) for p in building.infills)
        return counts

    return parts(False) == parts(True)


def _panel_make_up(panel: Infill) -> object:
    sizes = panel.height, panel.free_height, panel.thickness, panel.opening_area, panel.gap
    return tuple(round(size, 3) for size in sizes), panel.masonry, panel.strength_factor, panel.is_framed


def _section(detail: ColumnDetail, axis: int, mirrored: bool) -> object:
    """Give a column's section. A T or an L is told by where its arms and bars lie, whatever turn put them there."""
    cage = detail.cage
    if not isinstance(cage, ShapedCage):
        return detail

    def seen(*point: float) -> tuple[float, ...]:
        return tuple(round(-at if mirrored and own == axis else at, 5) for own, at in enumerate(point))

    corners = frozenset(seen(*corner) for arm in cage.arms() for corner in arm.corners)
    bars = frozenset((seen(x, y), bar) for x, y, bar in cage.positions())
    return replace(detail, cage=replace(cage, quarters=0)), corners, bars


def _make_up(member: Column | Wall | Beam, axis: int, mirrored: bool) -> object:
    """Give all that decides how a member behaves, as it is or as its mirror image would have it."""
    order = -1 if mirrored and not isinstance(member, Column) and member.axis == axis else 1
    match member:
        case Column():
            return _section(member.detail, axis, mirrored), member.pinned_base, member.point_load, member.is_founded
        case Beam():
            parts = tuple((round(part.footprint.side(part.axis), 3), part.details[::order]) for part in member.parts)
            loads = tuple((round(piece.footprint.side(member.axis), 3), piece.line_load) for piece in member.pieces)
            uneven = loads if len({load for _, load in loads}) > 1 else ()
            return member.details[::order], member.pinned[::order], member.line_load, parts[::order], uneven[::order]
        case Wall():
            flange = member.detail.flange
            of_flange = flange and (flange.width, flange.thickness, flange.vertical, flange.ends[::order])
            return replace(member.detail, flange=None), of_flange, member.pinned_base, member.masonry
        case _:
            assert_never(member)
