"""The path of gravity load from the beams to the ground: which member carries which."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from perfeval.building.grid import NEAR, Box, Point
from perfeval.building.model import Beam, Building, Column, Member, Vertical, Wall, is_masonry
from perfeval.support.errors import InputError

_CELL = 2.0


class LooseMemberError(InputError):
    """A member has no support, or does not fit among the others."""

    def __init__(self, member: Member, message: str) -> None:
        super().__init__(f"{member.name} {message}")
        self.member = member


@dataclass(eq=False)
class Run:
    """A line of beams from one support to the next."""

    beams: list[Beam]
    supports: list["Vertical | Run | None"] = field(default_factory=list)
    """What carries it at the start and at the end. None is a free tip."""
    crossed: list[tuple["Run", Point]] = field(default_factory=list)
    """The girders that it rests on between its ends, in order, each with the point where it does."""

    @property
    def axis(self) -> int:
        return self.beams[0].axis

    @property
    def ends(self) -> tuple[Point, Point]:
        return self.beams[0].ends[0], self.beams[-1].ends[1]

    @property
    def is_frame(self) -> bool:
        """Whether it lies between two columns or walls. Only such a run resists lateral load."""
        return all(isinstance(support, Vertical) for support in self.supports)

    @property
    def bearings(self) -> list[tuple["Vertical | Run", Point]]:
        """All that carries it and where, from start to end. A cantilever has only one bearing."""
        start, end = zip(self.supports, self.ends, strict=True)
        return [(support, point) for support, point in (start, *self.crossed, end) if support]

    def holds(self, point: Point) -> bool:
        """Say whether a point lies on it."""
        return Box(*self.ends).holds(point)


class Floor:
    """The framing at the top of one storey."""

    def __init__(self, verticals: Sequence[Column | Wall], beams: Sequence[Beam]) -> None:
        self.verticals = verticals
        self.beams = beams
        self.runs: list[Run] = []
        """Each run comes after those that carry it."""
        self._at_point: dict[Point, list[Column | Wall]] = {}
        self._by_cell: dict[tuple[int, int], list[Column | Wall]] = defaultdict(list)
        for vertical in verticals:
            for cell in _cells(vertical.footprint):
                self._by_cell[cell].append(vertical)

    def touching(self, box: Box) -> list[Column | Wall]:
        """List the columns and walls that touch a rectangle, a line or a point."""
        near = dict.fromkeys(vertical for cell in _cells(box) for vertical in self._by_cell.get(cell, ()))
        return [vertical for vertical in near if vertical.footprint.touches(box)]

    def overlapping(self, vertical: Vertical) -> list[Column | Wall]:
        """List a column or wall and those that overlap it, but not those that only abut it."""
        return self.touching(_shrunk(vertical.footprint))

    def joined(self, vertical: Vertical) -> list[Column | Wall]:
        """List a column or wall, those that overlap it, and any walls that form an L, a T or a C with it."""
        others = self.overlapping(vertical)
        if isinstance(vertical, Wall):
            others += [w for w in self.touching(vertical.footprint) if isinstance(w, Wall) and w.axis != vertical.axis]
        return [other for other in dict.fromkeys(others) if _bonds(vertical, other)]

    def support(self, point: Point, axis: int) -> Column | Wall | None:
        """Find what a beam along `axis` meets at a point. Of two walls that cross, it is the one in its plane."""
        if point not in self._at_point:
            self._at_point[point] = self.touching(Box(point, point))
        there = self._at_point[point]
        return max(there, key=lambda vertical: vertical.size[axis]) if len(there) > 1 else there[0] if there else None


class Framing:
    """The load path of a building. Making it raises a `LooseMemberError` if a member has no support."""

    def __init__(self, building: Building) -> None:
        self.floors = {
            storey: Floor(
                [vertical for vertical in building.verticals if vertical.storey == storey],
                [beam for beam in building.beams if beam.storey == storey],
            )
            for storey in building.storeys
        }
        self.beneath: dict[Vertical, list[Column | Wall]] = {}
        self.planted: dict[Vertical, list[Run]] = {}
        """Columns and walls that stand on beams, and the runs that carry them."""
        self._grounded: set[Vertical] = set()
        for storey, floor in self.floors.items():
            for vertical in floor.verticals:
                self._seat(vertical, self.floors.get(storey - 1))
                _check_clear_of_others(vertical, floor)
            floor.runs = _in_load_order(self._runs(floor))
            _check_heads(floor, [slab.footprint for slab in building.slabs if slab.storey == storey], building)

    def pinned_ends(self, beam: Beam) -> tuple[bool, bool]:
        """Say which ends of a beam are pinned. It is also pinned where it meets a wall across its plane."""
        supports = [self.floors[beam.storey].support(end, beam.axis) for end in beam.ends]
        start, end = (
            pinned or (isinstance(support, Wall) and support.axis != beam.axis)
            for pinned, support in zip(beam.pinned, supports, strict=True)
        )
        return start, end

    def _seat(self, vertical: Vertical, below: Floor | None) -> None:
        self.beneath[vertical] = [v for v in below.overlapping(vertical) if _bonds(vertical, v)] if below else []
        if isinstance(vertical, Wall) and not vertical.masonry and any(map(is_masonry, self.beneath[vertical])):
            raise LooseMemberError(vertical, "is of concrete, and stands on masonry. Make the wall under it concrete.")
        if below is None or self._grounded.intersection(self.beneath[vertical]):
            self._grounded.add(vertical)
        elif not self.beneath[vertical]:
            self.planted[vertical] = [run for run in below.runs if run.holds(vertical.centre)]
            if not self.planted[vertical]:
                raise LooseMemberError(
                    vertical, "is attached to nothing at its foot. Add a column, wall or beam under it."
                )

    def _runs(self, floor: Floor) -> list[Run]:
        runs: list[Run] = []
        in_order = sorted(floor.beams, key=lambda beam: (beam.axis, beam.line, beam.extent))
        for before, beam in pairwise([None, *in_order]):
            assert beam is not None
            collinear = before is not None and (before.axis, before.line) == (beam.axis, beam.line)
            gap = beam.extent[0] - before.extent[1] if before and collinear else 1.0
            if before and gap < -NEAR:
                raise LooseMemberError(beam, f"overlaps {before.name}. Remove one of them.")
            if gap < NEAR and floor.support(beam.ends[0], beam.axis) not in self._grounded:
                runs[-1].beams.append(beam)
            else:
                runs.append(Run([beam]))
        for run in runs:
            run.supports = [floor.support(end, run.axis) for end in run.ends]
        return runs


def _bonds(first: Vertical, second: Vertical) -> bool:
    """Masonry does not bend as one section with the walls across it."""
    cross = isinstance(first, Wall) and isinstance(second, Wall) and first.axis != second.axis
    return not (cross and (is_masonry(first) or is_masonry(second)))


def _in_load_order(runs: list[Run]) -> list[Run]:
    """Find the supports of every run, and put each run after those that carry it."""
    settled = [run for run in runs if run.is_frame]
    waiting = [run for run in runs if not run.is_frame]
    while waiting:
        carried = {run: _end_supports(run, settled) for run in waiting}
        crossed = {run: _crossed(run, settled) for run in waiting}
        ready = [run for run in waiting if all(carried[run])]
        cantilevers = [run for run in waiting if _can_cantilever(run) and not crossed[run]]
        if not (ready or cantilevers):
            # What is left with two bearings overhangs its last girder.
            ready = [run for run in waiting if sum(map(bool, carried[run])) + len(crossed[run]) > 1]
        for run in ready:
            run.supports = carried[run]
            run.crossed = crossed[run]
        ready = ready or cantilevers
        if not ready:
            raise LooseMemberError(
                waiting[0].beams[0],
                "is attached to nothing that can carry it. Add a column, wall or beam at its ends, or remove it.",
            )
        settled += ready
        waiting = [run for run in waiting if run not in ready]
    return settled


def _end_supports(run: Run, girders: list[Run]) -> list[Vertical | Run | None]:
    """Give the column or wall at each end of a run, or else the girder that the end lies on."""
    across = [girder for girder in girders if girder.axis != run.axis]
    return [
        support or next((girder for girder in across if girder.holds(end)), None)
        for support, end in zip(run.supports, run.ends, strict=True)
    ]


def _crossed(run: Run, girders: list[Run]) -> list[tuple[Run, Point]]:
    first = run.beams[0]
    start, end = (point[run.axis] for point in run.ends)
    across = [(girder, first.point_at(girder.beams[0].line)) for girder in girders if girder.axis != run.axis]
    girder_at = {at: girder for girder, at in across if start + NEAR < at[run.axis] < end - NEAR and girder.holds(at)}
    return [(girder_at[at], at) for at in sorted(girder_at)]


def _can_cantilever(run: Run) -> bool:
    pinned = (run.beams[0].pinned[0], run.beams[-1].pinned[1])
    return any(support and not released for support, released in zip(run.supports, pinned, strict=True))


def _check_clear_of_others(vertical: Column | Wall, floor: Floor) -> None:
    for other in floor.overlapping(vertical):
        walls_that_meet = isinstance(vertical, Wall) and isinstance(other, Wall) and vertical.axis != other.axis
        if other is not vertical and type(other) is type(vertical) and not walls_that_meet:
            raise LooseMemberError(vertical, f"overlaps {other.name}. Move or shorten one of them.")


def _check_heads(floor: Floor, slabs: list[Box], building: Building) -> None:
    with_beams = {floor.support(end, beam.axis) for beam in floor.beams for end in beam.ends}
    for vertical in floor.verticals:
        is_loaded = (isinstance(vertical, Column) and any(vertical.point_load)) or any(building.leaning_loads)
        if vertical in with_beams or is_loaded or any(slab.touches(vertical.footprint) for slab in slabs):
            continue
        if not any(v.storey == vertical.storey + 1 and v.centre == vertical.centre for v in building.verticals):
            raise LooseMemberError(
                vertical, "is attached to nothing at its head: no beam or slab reaches it. Add a beam to it."
            )


def _shrunk(box: Box) -> Box:
    """Shrink a box a little, so that members that only abut do not count as meeting."""
    margin = 3 * NEAR
    return Box((box.low[0] + margin, box.low[1] + margin), (box.high[0] - margin, box.high[1] - margin))


def _cells(box: Box) -> Iterable[tuple[int, int]]:
    xs, ys = (range(int((box.low[a] - NEAR) // _CELL), int((box.high[a] + NEAR) // _CELL) + 1) for a in (0, 1))
    return ((x, y) for x in xs for y in ys)
