"""Gravity load from slabs to beams and on to columns and walls, and the mass of each floor. Units are kN and m."""

import math
from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import groupby

import numpy as np

from perfeval.building.framing import Floor, Framing, Run
from perfeval.building.grid import NEAR, Box, Point
from perfeval.building.model import Beam, Building, Column, Member, Slab, Vertical, Wall
from perfeval.support.arrays import Array, Indices

SLAB_CELLS = 20
BEAM_LUMPS = 20
LONGEST_SLAB = 8.0

Factors = tuple[float, float]
"""The factors on the dead and on the live load."""
Lumps = list[tuple[float, float]]
"""Point loads along a beam, each as a coordinate in m and a force in kN."""


@dataclass(frozen=True)
class JointLoad:
    """A downward force on the head of a column or wall."""

    vertical: Vertical
    point: Point
    force: float
    run: Run | None = None
    """The run whose reaction it is."""


@dataclass
class Gravity:
    """The gravity loads on the members of a building, in kN."""

    on_beams: dict[Beam, Lumps] = field(default_factory=lambda: defaultdict(list))
    on_joints: list[JointLoad] = field(default_factory=list)
    axial: dict[Vertical, float] = field(default_factory=lambda: defaultdict(float))
    """The axial force at mid-height of each column and wall, by tributary area."""


def clear_extent(beam: Beam, floor: Floor) -> tuple[float, float]:
    """Give the coordinates of the faces of a beam's supports along its axis, in m."""
    start, end = (floor.support(point, beam.axis) for point in beam.ends)
    return (
        start.footprint.high[beam.axis] if start else beam.extent[0],
        end.footprint.low[beam.axis] if end else beam.extent[1],
    )


def floor_weights(building: Building, framing: Framing, live: tuple[float, float]) -> tuple[Array, Array]:
    """Give each floor's weight in kN and its centre. `live` is the share of live load on floors and on roofs."""
    totals = np.zeros((len(building.elevations), 3))
    for level, weight, box in _weights(building, framing, live):
        totals[level] += (weight, weight * box.centre[0], weight * box.centre[1])
    return totals[1:, 0], totals[1:, 1:] / totals[1:, :1]


def gyration_radii(building: Building, framing: Framing) -> Array:
    """Give the radius of gyration of each floor's mass about its centre, in m."""
    weights, centres = floor_weights(building, framing, building.live_in_mass)
    inertia = np.zeros(len(weights))
    for level, weight, box in _weights(building, framing, building.live_in_mass):
        if level:
            arm = math.dist(box.centre, centres[level - 1])
            inertia[level - 1] += weight * (arm**2 + (box.side(0) ** 2 + box.side(1) ** 2) / 12)
    return np.sqrt(inertia / weights)


def _weights(building: Building, framing: Framing, live: tuple[float, float]) -> Iterator[tuple[int, float, Box]]:
    for slab in building.slabs:
        area = slab.footprint.side(0) * slab.footprint.side(1)
        yield slab.storey, area * (slab.dead + live[slab.is_roof] * slab.live), slab.footprint
    for beam in building.beams:
        start, end = clear_extent(beam, framing.floors[beam.storey])
        yield beam.storey, max(end - start, 0) * beam.weight_per_length, beam.footprint
        for box, (dead, imposed) in _line_loads(beam):
            share = live[_is_on_roof(box, beam.storey, building)] if imposed else 0.0
            yield beam.storey, box.side(beam.axis) * (dead + share * imposed), box
    for vertical in building.verticals:
        half = vertical.weight_per_length * building.heights[vertical.storey - 1] / 2
        yield from ((level, half, vertical.footprint) for level in (vertical.storey - 1, vertical.storey))
    for column in (column for column in building.columns if any(column.point_load)):
        dead, imposed = column.point_load
        yield (
            column.storey,
            dead + live[_is_on_roof(column.footprint, column.storey, building)] * imposed,
            column.footprint,
        )
    for storey, weight in enumerate(building.leaning_loads, 1):
        yield storey, weight, Box.covering(vertical.footprint for vertical in framing.floors[storey].verticals)


def _is_on_roof(beam: Box, storey: int, building: Building) -> bool:
    """A beam between a roof and a floor goes with the floor."""
    beside = [slab.is_roof for slab in building.slabs if slab.storey == storey and slab.footprint.holds(beam.centre)]
    return all(beside) if beside else storey == len(building.heights)


def floor_loads(building: Building, framing: Framing, factors: Factors) -> Gravity:
    """Put slab and line loads on the members that they bear on, and pass nothing further down."""
    gravity = Gravity()
    for storey in building.storeys:
        _load_floor(building, framing.floors[storey], storey, factors, gravity)
    return gravity


def _load_floor(building: Building, floor: Floor, storey: int, factors: Factors, gravity: Gravity) -> None:
    _spread_slabs([s for s in building.slabs if s.storey == storey], floor, factors, gravity)
    for column in floor.verticals:
        if isinstance(column, Column) and any(column.point_load):
            gravity.on_joints.append(JointLoad(column, column.centre, float(np.dot(factors, column.point_load))))
    for beam in floor.beams:
        start, end = clear_extent(beam, floor)
        piece = max(end - start, 0) / BEAM_LUMPS
        places = [start + (k + 0.5) * piece for k in range(BEAM_LUMPS)]
        forces = [piece * factors[0] * beam.weight_per_length] * BEAM_LUMPS
        over_supports = []
        for box, (dead, live) in _line_loads(beam):
            carried = factors[0] * dead + factors[1] * live
            low = box.low[beam.axis]
            high = box.high[beam.axis]
            for k, at in enumerate(places):
                forces[k] += carried * max(min(at + piece / 2, high) - max(at - piece / 2, low), 0)
            beyond = ((low, min(start, high)), (max(end, low), high)) if end > start else ((low, high),)
            over_supports += [((a + b) / 2, (b - a) * carried) for a, b in beyond if carried and b > a]
        gravity.on_beams[beam] += [*zip(places, forces, strict=True), *over_supports]


def seismic_weights(building: Building, framing: Framing) -> Array:
    """Give the seismic weight of each floor in kN: the stated one, or else that of its loads and members."""
    if building.stated_weights:
        return np.array(building.stated_weights)
    return floor_weights(building, framing, building.live_in_mass)[0]


def take_down(building: Building, framing: Framing, axis: int | None) -> Gravity:
    """Take the dead load and the sustained live load down to the ground, with every run simply supported.

    A column that stands on a frame along `axis`, or with None along either, is left to the analysis of that frame.
    Its load is then counted in the axial forces below, but not among the loads.
    """
    gravity = Gravity()
    modelled: dict[Run, Lumps] = defaultdict(list)
    for storey in reversed(building.storeys):
        floor = framing.floors[storey]
        height = building.heights[storey - 1]
        first = len(gravity.on_joints)
        _load_floor(building, floor, storey, (1, building.live_in_gravity), gravity)
        for run in reversed(floor.runs):
            _pass_on(run, gravity)
            for support, _, force in _reactions(run, modelled.get(run, [])):
                if isinstance(support, Vertical):
                    gravity.axial[support] += force
        for load in gravity.on_joints[first:]:
            gravity.axial[load.vertical] += load.force
        for vertical in floor.verticals:
            half = vertical.weight_per_length * height / 2
            gravity.axial[vertical] += half
            at_foot = gravity.axial[vertical] + half
            bearing = {below: below.footprint.shared_area(vertical.footprint) for below in framing.beneath[vertical]}
            for below, area in bearing.items():
                gravity.axial[below] += at_foot * area / sum(bearing.values())
            runs = framing.planted.get(vertical, [])
            if frame := next((run for run in runs if axis in (None, run.axis) and run.is_frame), None):
                modelled[frame].append((vertical.centre[frame.axis], at_foot))
            else:
                for run in runs:
                    _load_run(run, vertical.centre, at_foot / len(runs), gravity)
    return gravity


def _line_loads(beam: Beam) -> Iterator[tuple[Box, tuple[float, float]]]:
    """Give each loaded length. A line load runs over the supports too, but the beam's own weight does not."""
    if not beam.pieces and not any(beam.line_load):
        return
    for load, pieces in groupby(beam.as_drawn, lambda piece: piece.line_load):
        if any(load):
            yield Box.covering(piece.footprint for piece in pieces), load


def _load_run(run: Run, point: Point, force: float, gravity: Gravity) -> None:
    beam = next(beam for beam in run.beams if beam.footprint.holds(point))
    gravity.on_beams[beam].append((point[run.axis], force))


def _pass_on(run: Run, gravity: Gravity) -> None:
    lumps = [lump for beam in run.beams for lump in gravity.on_beams[beam]]
    for support, point, force in _reactions(run, lumps):
        if isinstance(support, Run):
            _load_run(support, point, force, gravity)
        else:
            gravity.on_joints.append(JointLoad(support, point, force, run))


def _reactions(run: Run, lumps: Lumps) -> list[tuple[Vertical | Run, Point, float]]:
    """Give each support, point and reaction of a run as simple spans. A cantilever bears at its load's centre."""
    bearings = run.bearings
    places = [point[run.axis] for _, point in bearings]
    if len(bearings) == 1:
        total = sum(force for _, force in lumps)
        centre = sum(at * force for at, force in lumps) / total if total else places[0]
        return [(bearings[0][0], run.beams[0].point_at(centre), total)]
    forces = [0.0] * len(places)
    for at, force in lumps:
        after = bisect(places, at, 1, len(places) - 1)
        share = (at - places[after - 1]) / (places[after] - places[after - 1])
        forces[after - 1] += force * (1 - share)
        forces[after] += force * share
    return [(*bearing, force) for bearing, force in zip(bearings, forces, strict=True)]


def _spread_slabs(slabs: list[Slab], floor: Floor, factors: Factors, gravity: Gravity) -> None:
    """Each cell of a slab goes to the nearest support, along the span if the slab spans one way."""
    members: list[Member] = [*floor.beams, *floor.verticals]
    segments = np.array([_bearing(member) for member in (*floor.beams, *floor.verticals)], dtype=float)
    supports = segments.tobytes()
    for slab in _across_empty_lines(slabs, floor):
        pressure = factors[0] * slab.dead + factors[1] * slab.live
        for index, lumps in _tributary_areas(slab.footprint, supports, slab.spans):
            member = members[index]
            if isinstance(member, Beam):
                gravity.on_beams[member] += [(at, pressure * area) for at, area in lumps]
            elif isinstance(member, Vertical):
                gravity.on_joints.append(JointLoad(member, member.centre, pressure * sum(area for _, area in lumps)))


def _across_empty_lines(slabs: list[Slab], floor: Floor) -> list[Slab]:
    """Join the panels that are divided only by a grid line with nothing on it."""
    for axis in (0, 1):
        used = {beam.line for beam in floor.beams if beam.axis != axis} | {v.centre[axis] for v in floor.verticals}
        if all(slab.footprint.low[axis] in used for slab in slabs):
            continue
        by_far_edge: dict[object, Slab] = {}
        for slab in sorted(slabs, key=lambda slab: slab.footprint.low[axis]):
            low = slab.footprint.low
            high = slab.footprint.high
            strip = (low[1 - axis], high[1 - axis], slab.dead, slab.live, slab.spans)
            before = None if low[axis] in used else by_far_edge.pop((strip, low[axis]), None)
            by_far_edge[strip, high[axis]] = (
                replace(slab, footprint=Box(before.footprint.low, high)) if before else slab
            )
        slabs = list(by_far_edge.values())
    return slabs


def _near(box: Box, segments: Array) -> Indices:
    """Find the supports of a panel. Where a grid line is empty, the slab runs on to the supports beyond."""
    x, y = box.centre
    left, bottom = box.low
    right, top = box.high
    sides = ((left, y), (right, y), (x, bottom), (x, top))
    is_enclosed = all(_within(segments, Box(middle, middle), NEAR).size for middle in sides)
    near = _within(segments, box, NEAR if is_enclosed else LONGEST_SLAB)
    return near if near.size else np.arange(len(segments))


def _within(segments: Array, box: Box, reach: float) -> Indices:
    is_near = (segments[:, 0] <= np.add(box.high, reach)) & (segments[:, 1] >= np.subtract(box.low, reach))
    return np.flatnonzero(is_near.all(axis=1))


@lru_cache(maxsize=4096)
def _tributary_areas(box: Box, supports: bytes, spans: str) -> list[tuple[int, Lumps]]:
    """Give the areas along each support that takes any. They are cached because floors repeat."""
    segments = np.frombuffer(supports).reshape(-1, 2, 2)
    centres = (np.arange(SLAB_CELLS) + 0.5) / SLAB_CELLS
    stations = [box.low[axis] + box.side(axis) * centres for axis in (0, 1)]
    near = _near(box, segments)
    segments = segments[near]
    areas = _shares(stations, segments, spans) * box.side(0) * box.side(1) / SLAB_CELLS**2
    by_support = []
    for index in np.flatnonzero(areas.any(axis=(1, 2))).tolist():
        axis = int(np.argmax(segments[index, 1] - segments[index, 0]))
        places = np.clip(stations[axis], *segments[index, :, axis])
        by_support.append(
            (int(near[index]), list(zip(places.tolist(), areas[index].sum(1 - axis).tolist(), strict=True)))
        )
    return by_support


def _bearing(member: Beam | Vertical) -> tuple[Point, Point]:
    """Give the line, or the point, on which a member carries a slab."""
    if isinstance(member, Beam):
        return member.ends
    if not isinstance(member, Wall):
        return member.centre, member.centre
    x, y = member.centre
    low = member.footprint.low
    high = member.footprint.high
    return ((x, low[1]), (x, high[1])) if member.axis else ((low[0], y), (high[0], y))


def _shares(stations: list[Array], segments: Array, spans: str) -> Array:
    """Give each support's share of each cell. Supports that are equally near share equally."""
    gap_x, gap_y = (
        np.maximum(np.maximum(segments[:, 0, a, None] - stations[a], stations[a] - segments[:, 1, a, None]), 0)
        for a in (0, 1)
    )
    gap_x = gap_x[:, :, None]
    gap_y = gap_y[:, None, :]
    distance = np.hypot(gap_x, gap_y)
    if spans != "both":
        along_span = np.where((gap_y if spans == "x" else gap_x) > 0, np.inf, distance)
        distance = np.where(np.isfinite(along_span).any(axis=0), along_span, distance)
    nearest = distance <= distance.min(axis=0) + 1e-9
    return nearest / nearest.sum(axis=0)
