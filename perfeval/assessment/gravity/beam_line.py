"""A run of beams as statics sees it under gravity: its strengths at each place, and what holds its ends."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from perfeval.assessment.acceptance.shear import undamaged_strength
from perfeval.building.beam_zones import beam_zones
from perfeval.building.framing import Floor, Framing
from perfeval.building.loads import Gravity, Lumps, clear_extent
from perfeval.building.members import IN_PLANE, Beam, Column, Vertical, Wall
from perfeval.building.model import Building
from perfeval.building.oddities import SHORTEST_CLEAR_SPAN
from perfeval.building.plan.directions import are_parallel
from perfeval.building.plan.shapes import NEAR
from perfeval.building.runs import HighFooting, Run
from perfeval.codes.concrete import aci318
from perfeval.engine.elements.member import SectionZone
from perfeval.engine.elements.member_sections import member_sections, section_zones
from perfeval.sections.existing import at_lower_bound, knowledge_of
from perfeval.sections.section import Section
from perfeval.sections.strength import interaction
from perfeval.support.arrays import Array

STATIONS = 61
"""Each beam is checked at this many places, besides those of its loads."""
PIN_STRENGTH = 0.01
"""A pin has this tiny strength, in kN m, so that a ratio over it is still a number."""
SHEAR_STEP = 1 / 40
"""Shear is the slope of the moment over this share of a span each way. Loads are lumped at twice this step, so the
slope gives the shear of a distributed load.
"""


@dataclass(frozen=True, eq=False)
class BeamLine:
    """A run of beams, with a value for each station in each array. Moments are in kN m, and sagging is positive."""

    run: Run
    at: Array
    """The coordinate along the run, from the face of one support to that of the other."""
    beams: tuple[Beam, ...]
    zones: tuple[SectionZone, ...]
    sagging: Array
    hogging: Array
    """The nominal strengths in sagging and hogging are both positive."""
    bearings: tuple[float, ...]
    fixity: tuple[float, float]
    """The hogging moment that the joint at each end can take. At a girder or a free tip it is nil."""

    def lever_arms(self, places: Sequence[float] | Array, at: Array) -> Array:
        """Give how far each of `at` (the rows) lies past each of `places`. A load over a support acts at its face."""
        return np.maximum(at[:, None] - np.clip(places, self.at[0], self.at[-1]), 0)

    def moment_of(self, lumps: Lumps, at: Array) -> Array:
        """Give the moment about each of `at` of the loads that come before it."""
        places, forces = np.reshape(lumps, (-1, 2)).T
        return self.lever_arms(places, at) @ forces

    def hogging_at(self, place: float) -> float:
        """Give the hogging strength over a bearing. At an end of the run it is at most that of the joint."""
        distance = np.abs(self.at - place)
        strength = float(self.hogging[distance < distance.min() + NEAR].min())
        joints = [moment for moment, end in zip(self.fixity, self.at[[0, -1]], strict=True) if abs(place - end) < NEAR]
        return min([strength, *joints])

    def shear_strength(self, shear_span: float) -> Array:
        """Give V0 of ASCE 41-17 in kN, as in the push. Next to a column or wall, the web need only not crush."""
        faces = [end for end, on in zip(self.at[[0, -1]], self.run.supports, strict=True) if isinstance(on, Vertical)]
        to_face = np.abs(self.at[:, None] - np.array(faces)).min(axis=1, initial=np.inf)
        rows = []
        counts = []
        for _, run in groupby(self.zones, id):
            zone, *others = run
            section = at_lower_bound(zone.section)
            kappa = knowledge_of(section).kappa
            crushing = aci318.max_shear_strength(section.web_area, section.concrete.fc)
            with_hoops = undamaged_strength(section, zone.hoop_spacing, shear_span, 0.0)
            rows.append((0.8 * section.depth, kappa * crushing, kappa * min(float(with_hoops), crushing)))
            counts.append(1 + len(others))
        depths, at_faces, elsewhere = np.repeat(rows, counts, axis=0).T
        # Load within d of the face goes straight to the support.
        is_direct = to_face < np.minimum(depths, (self.at[-1] - self.at[0]) / 2) - NEAR
        return np.asarray(np.where(is_direct, at_faces, elsewhere), dtype=float)


def beam_line(building: Building, framing: Framing, gravity: Gravity, run: Run) -> BeamLine | None:
    """Find the stations and the strengths of a run. Give None if it lies within the joints at its ends."""
    floor = framing.floors[run.beams[0].storey]
    crossings = [run.track.along(point) for _, point in run.bearings]
    stations = [
        station
        for beam in run.beams
        for station in _stations(building, floor, beam, [*crossings, *(at for at, _ in gravity.on_beams[beam])])
    ]
    if not stations:
        return None
    at, beams, zones, sagging, hogging = zip(*stations, strict=True)
    bearings = tuple(np.unique(np.clip(crossings, at[0], at[-1])).tolist())
    start, end = (_fixity(building, framing, gravity, run, side) for side in (0, 1))
    return BeamLine(run, np.array(at), beams, zones, np.array(sagging), np.array(hogging), bearings, (start, end))


def _stations(
    building: Building, floor: Floor, beam: Beam, places: list[float]
) -> list[tuple[float, Beam, SectionZone, float, float]]:
    """Give each station's coordinate, its beam, its zone, and its sagging and hogging strengths.

    Where the bars or hoops change, there is a station for each side.
    """
    start, end = clear_extent(beam, floor)
    if end - start < SHORTEST_CLEAR_SPAN:
        return []
    critical = [start + 0.8 * beam.detail.depth, end - 0.8 * beam.detail.depth]
    everywhere = np.concatenate([np.linspace(start, end, STATIONS), places, critical])
    stations = []
    for zone in section_zones(building, beam, beam_zones(beam, (start, end)), (start, end)):
        strengths = _strength(zone.section, 1), _strength(zone.section, -1)
        within = np.unique(np.clip(everywhere, start + zone.start, start + zone.end).round(6))
        stations += [(at, beam, zone, *strengths) for at in within.tolist()]
    for side in (0, 1):
        if beam.pinned[side]:
            stations[-side] = (*stations[-side][:3], PIN_STRENGTH, PIN_STRENGTH)
    return stations


def _strength(section: Section, sign: int, axial: float = 0.0) -> float:
    return max(knowledge_of(section).kappa * interaction(section, sign).moment_at(axial), PIN_STRENGTH)


def _fixity(building: Building, framing: Framing, gravity: Gravity, run: Run, side: int) -> float:
    """Give the moment that the columns at a joint, and the span on its other side, can take between them."""
    support = run.supports[side]
    beam = run.beams[-side]
    if beam.pinned[side] or not isinstance(support, Vertical):
        return np.inf if isinstance(support, HighFooting) and not beam.pinned[side] else 0.0
    floor = framing.floors[beam.storey]
    above = framing.floors.get(beam.storey + 1)
    stack = [*floor.overlapping(support), *(above.overlapping(support) if above else ())]
    # A cantilever may spring from a wall across its plane. A warning says that the wall is not checked for it.
    if any(isinstance(wall, Wall) and (wall.has_in_plane(run.direction) or len(run.bearings) == 1) for wall in stack):
        return np.inf
    columns = [column for column in stack if isinstance(column, Column)]
    sections = {own: member_sections(building, own, own.plane_along(run.direction))[0] for own in columns}
    strength = sum(_strength(section, 1, gravity.axial[column]) for column, section in sections.items())
    for other in floor.runs_at(support.footprint):
        is_opposite = other.supports[1 - side] is support and are_parallel(other.direction, run.direction, IN_PLANE)
        if is_opposite and len(other.bearings) > 1:
            beyond = other.beams[side - 1]
            if not beyond.pinned[1 - side] and beam.track.distance_to(beyond.ends[1 - side]) < beam.detail.width:
                strength += _strength(member_sections(building, beyond, run.axis)[2 - 2 * side], -1)
    return strength
