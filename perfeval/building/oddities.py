"""Warnings about a building that the models do not represent well. Every command gives the same ones."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import product

from perfeval.building.framing import Floor, Framing
from perfeval.building.grid import Box, Point
from perfeval.building.loads import clear_extent, floor_weights
from perfeval.building.model import AXES, Building, Column, Member, Vertical, Wall, is_masonry
from perfeval.inputs.units import MPA
from perfeval.support.messages import and_more, msg

SHORTEST_CLEAR_SPAN = 0.1
LONGEST_OVERHANG = 3.0
"""A slab's corner that is farther than this from any support, in m, is likely a panel left in by mistake."""
MIN_SLAB_SHARE = 0.5
"""A floor with less than this share of the slab above it is a mezzanine, or is mostly openings."""
UNFRAMED_SHARE = 0.25
"""Columns with beams one way only are ordinary props, if they are under this share of a storey's columns and walls."""
STRONGEST_DETAILED_STEEL = 430 * MPA
"""The fy of Grade 420 in kN/m², with room for the rounding of its units."""

Slabs = dict[int, list[Box]]
"""The panels of each storey's floor."""


def oddities(building: Building, framing: Framing) -> Iterator[str]:
    """Give the warnings. Each is given once, and names the first member or storey that it applies to."""
    slabs: Slabs = {storey: [] for storey in building.storeys}
    for slab in building.slabs:
        slabs[slab.storey].append(slab.footprint)
    yield from _load_path(building, framing)
    yield from _loads(building, framing)
    if building.plane_axis is None:
        yield from _diaphragms(slabs)
        yield from _heads(building, framing, slabs)
        yield from _one_way_frames(framing)
    if abutting := [wall for wall in building.walls if _abuts_in_line(wall, framing.floors[wall.storey])]:
        yield msg(
            "{member} touches another wall end to end, but each bends on its own, as if a joint parted them. "
            "If they are cast together, draw one wall: it is stiffer, and takes more shear.",
            member=first_of(abutting),
        )
    concrete = [member for member in building.members if not is_masonry(member)]
    if strong := [member for member in concrete if member.detail.steel.fy > STRONGEST_DETAILED_STEEL]:
        yield msg(
            "The bars of {member} are stronger than Grade 420. The codes restrict such steel, or ask for closer "
            "hoops and deeper joints, and that is not checked.",
            member=strong[0].name,
        )


def first_of(members: Sequence[Member]) -> str:
    """Name the first member, and say how many more there are."""
    return and_more(members[0].name, len(members) - 1)


def _storeys(storeys: Sequence[int]) -> str:
    return and_more(msg("storey {storey}", storey=storeys[0]), len(storeys) - 1)


def _load_path(building: Building, framing: Framing) -> Iterator[str]:
    if framing.planted:
        yield msg(
            "{member} stands on beams. In a planar model the beams of each direction carry their own gravity "
            "load, with no grillage action: check the transfer separately.",
            member=first_of(list(framing.planted)),
        )
    below_walls = {wall: framing.beneath[wall] for wall in building.walls}
    if stopped := [w for w, below in below_walls.items() if below and all(isinstance(v, Column) for v in below)]:
        yield msg(
            "{member} stands on columns and does not reach the ground. The floor that must pass on its shear is "
            "taken as rigid, and is not checked.",
            member=first_of(stopped),
        )
    extents = {beam: clear_extent(beam, framing.floors[beam.storey]) for beam in building.beams}
    if spanless := [beam for beam, (start, end) in extents.items() if end - start < SHORTEST_CLEAR_SPAN]:
        yield msg("{member} has no clear span between its supports, so it is not checked.", member=first_of(spanless))
    cantilevers = [
        run.beams[0]
        for floor in framing.floors.values()
        for run in floor.runs
        if len(run.bearings) == 1 and any(isinstance(on, Wall) and on.axis != run.axis for on in run.supports)
    ]
    if cantilevers:
        yield msg(
            "{member} is a cantilever from the face of a wall. The wall is not checked for the bending across "
            "its plane.",
            member=first_of(cantilevers),
        )


def _loads(building: Building, framing: Framing) -> Iterator[str]:
    lines = [list(lines.values()) for lines in building.grid.lines]
    plan = Box((0.0, 0.0), (lines[0][-1], lines[1][-1]))
    if unloaded := [b for b in building.beams if not plan.encloses(b.footprint) and not any(b.line_load)]:
        yield msg(
            "{member} lies outside the grid, where there is no slab, so it carries only itself. Give a "
            "balcony's load as the beam's 'dead' and 'live'.",
            member=first_of(unloaded),
        )
    if corners := _hanging_corners(building, framing):
        storey, corner = corners[0]
        yield msg(
            "The slab's corner at {corner}, storey {storey}, is over {distance:g} m from any beam, "
            "column or wall. Its weight and mass are counted: if there is no slab there, remove it under 'slabs'.",
            corner=building.grid.label(corner),
            storey=storey,
            distance=LONGEST_OVERHANG,
        )
    if building.stated_weights:
        ratio = sum(building.stated_weights) / floor_weights(building, framing, building.live_in_mass)[0].sum()
        if not 0.8 < ratio < 1.25:
            yield msg(
                "The stated weight is {ratio:.2f} times the weight of the loads and members. It sets the mass; "
                "axial forces and P-Δ still come from the loads.",
                ratio=ratio,
            )


def _hanging_corners(building: Building, framing: Framing) -> list[tuple[int, Point]]:
    """List the outer corners of each floor that have no support near."""
    panels_at = Counter((slab.storey, corner) for slab in building.slabs for corner in _corners(slab.footprint))

    def is_supported(storey: int, corner: Point) -> bool:
        floor = framing.floors[storey]
        boxes = (member.footprint for member in (*floor.verticals, *floor.beams))
        return any(box.distance_to(corner) <= LONGEST_OVERHANG for box in boxes)

    return [place for place, count in panels_at.items() if count == 1 and not is_supported(*place)]


def _corners(box: Box) -> list[Point]:
    return list(product((box.low[0], box.high[0]), (box.low[1], box.high[1])))


def _diaphragms(slabs: Slabs) -> Iterator[str]:
    """Warn of floors that may not be as rigid as the models take them to be."""
    if bare := [storey for storey, panels in slabs.items() if not panels]:
        yield msg(
            "There is no slab over {storeys}, but a rigid floor is taken to tie its columns and walls together. "
            "Without one, each frame sways on its own.",
            storeys=_storeys(bare),
        )
    areas = {storey: sum(box.side(0) * box.side(1) for box in panels) for storey, panels in slabs.items()}
    if partial := [storey for storey, area in areas.items() if 0 < area < MIN_SLAB_SHARE * areas.get(storey + 1, 0)]:
        yield msg(
            "The slab over {storeys} is less than half as large as the next one, but it is taken as a rigid "
            "floor that ties all the columns and walls. Drifts and shears there may be far off.",
            storeys=_storeys(partial),
        )
    if split := [storey for storey, panels in slabs.items() if not _is_one_piece(panels)]:
        yield msg(
            "The slab over {storeys} is in separate parts, but one rigid floor is taken to tie them. Parts that "
            "move on their own, such as two towers, need a model each. Pounding is not checked.",
            storeys=_storeys(split),
        )


def _is_one_piece(panels: list[Box]) -> bool:
    """Panels that meet only at a corner are not joined."""
    edges: dict[Box, list[tuple[Point, Point]]] = {}
    beside: dict[tuple[Point, Point], list[Box]] = defaultdict(list)
    for panel in panels:
        corners = _corners(panel)
        edges[panel] = [(corners[one], corners[other]) for one, other in ((0, 1), (2, 3), (0, 2), (1, 3))]
        for edge in edges[panel]:
            beside[edge].append(panel)
    waiting = panels[:1]
    while waiting:
        waiting += [panel for edge in edges.pop(waiting.pop(), ()) for panel in beside[edge] if panel in edges]
    return not edges


def _heads(building: Building, framing: Framing, slabs: Slabs) -> Iterator[str]:
    """Warn of columns and walls that lack a slab or beams at their heads."""
    free: list[Vertical] = []
    off_slab: list[Vertical] = []
    on_slab_alone: list[Vertical] = []
    flat = [n for n, floor in framing.floors.items() if slabs[n] and not floor.beams and not building.has_masonry]
    for storey, floor in framing.floors.items():
        on_slab = {vertical for panel in slabs[storey] for vertical in floor.touching(panel)}
        framed = _framed_axes(floor)
        for vertical in floor.verticals:
            if vertical not in on_slab and not framed[vertical]:
                free.append(vertical)
            elif vertical not in on_slab and slabs[storey]:
                off_slab.append(vertical)
            elif storey not in flat and not framed[vertical] and _is_lone_column(vertical, floor):
                on_slab_alone.append(vertical)
    if free:
        yield msg(
            "No beam or slab meets the head of {member}, but the floor is taken to hold it. Check the slenderness "
            "and the drift of such a double height over its whole free length.",
            member=first_of(free),
        )
    if off_slab:
        yield msg(
            "Beams but no slab meet the head of {member}. It is taken to move with the rigid floor, and the "
            "beams are not checked for the forces that this needs.",
            member=first_of(off_slab),
        )
    if flat:
        yield msg(
            "The floor over {storeys} has no beams. The slab adds no frame action to the model, and neither its "
            "punching shear nor the drift that its connections can take is checked.",
            storeys=_storeys(flat),
        )
    if on_slab_alone:
        yield msg(
            "The slab rests on {member} with no beam. It adds no frame action there, and its punching "
            "shear is not checked.",
            member=first_of(on_slab_alone),
        )


def _one_way_frames(framing: Framing) -> Iterator[str]:
    for axis, name in enumerate(AXES):
        columns = unframed_columns(framing, axis)
        in_storey = Counter(column.storey for column in columns)
        if any(count >= UNFRAMED_SHARE * len(framing.floors[n].verticals) for n, count in in_storey.items()):
            yield msg(
                "No beam along {axis} meets the head of {member}. The slab adds no frame action that way, and "
                "its connection to the column is not checked.",
                axis=name,
                member=first_of(columns),
            )


def unframed_columns(framing: Framing, axis: int) -> list[Vertical]:
    """List the columns that have beams across this axis, but none along it."""
    return [
        vertical
        for floor in framing.floors.values()
        for vertical, axes in _framed_axes(floor).items()
        if axis not in axes and _is_lone_column(vertical, floor)
    ]


def _abuts_in_line(wall: Wall, floor: Floor) -> bool:
    return not is_masonry(wall) and any(
        isinstance(other, Wall) and other is not wall and other.axis == wall.axis and not is_masonry(other)
        for other in floor.touching(wall.footprint)
    )


def _is_lone_column(vertical: Vertical, floor: Floor) -> bool:
    """A column that overlaps a wall is a part of that wall."""
    return isinstance(vertical, Column) and len(floor.overlapping(vertical)) == 1


def _framed_axes(floor: Floor) -> dict[Vertical, set[int]]:
    """Give the axes of the beams that reach each column and wall."""
    framed: dict[Vertical, set[int]] = defaultdict(set)
    for beam in floor.beams:
        for vertical in floor.touching(beam.footprint):
            framed[vertical].add(beam.axis)
    return framed
