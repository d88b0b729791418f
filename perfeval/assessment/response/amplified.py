"""The members' forces and curvatures along a push, with what the higher modes and the other direction add.

Forces combine as the root of the sum of their squares, and flexural strength caps all but a wall's shear. A storey's
added drift goes to the plastic rotation of each hinge there that the combined moment yields, and hardens its bars.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from perfeval.assessment.response.findings import Findings
from perfeval.assessment.response.higher_modes import Additions
from perfeval.assessment.response.joint_balance import with_beams_limited_by_columns
from perfeval.assessment.response.rooftop import share_delivered
from perfeval.building.identifiers import MemberKind
from perfeval.building.members import Beam
from perfeval.engine.analyses.pushover import Pushover
from perfeval.engine.elements.fibre import FibreKind
from perfeval.engine.elements.member import IntegrationPoint, Location
from perfeval.engine.elements.wall_masonry import masonry_spring
from perfeval.engine.failure.springs import Gauge
from perfeval.engine.infill.strut import StrutModel
from perfeval.engine.response import MemberResponse
from perfeval.sections.materials import steel_law
from perfeval.sections.section import Section
from perfeval.sections.strength import first_yield, interaction
from perfeval.support.arrays import Array, Indices

MIN_RESERVE = 0.05
"""The share of a section's strength that is taken to be left for sway, however great its gravity moment."""
AXIAL_POINTS = 4
"""The number of axial forces, over a member's range, at which first yield is amplified."""
AXIAL = 0
SHEAR = 3
"""Places among the forces of `Additions`."""


def amplified(findings: Findings, along: Additions, across: Additions | None) -> Pushover:
    """Give the same capacity curve, with the amplified states of the elements."""
    pushover = findings.pushover
    members = findings.members
    response = pushover.response
    structure = pushover.structure
    forces = response.forces.copy()
    deformations = response.deformations.copy()
    gauges = response.gauges.copy()
    # Across the push, the columns get no more than the beams and walls can deliver.
    yielding = [member for member in members if member.role is not MemberKind.COLUMN]
    kept = share_delivered(yielding, across)[:, None] if across else None
    places = {id(line): place for place, line in enumerate(structure.lines, 1)}
    heights = np.diff(structure.elevations)
    line_drifts = {
        id(line): np.abs(np.diff(response.motion @ structure.sway_of(line).T, axis=1) / heights)
        for line in structure.lines
    }
    swayed = {}
    for member in members:
        index = member.index
        axis = member.element.plane
        storeys = _storeys_of(member, len(structure.masses))
        added = along.forces[:, index]
        added_drift = along.drifts[:, places[id(member.line)], storeys].mean(axis=1)
        senses = along.senses[index]
        if across and kept is not None and member.role is not MemberKind.BEAM:
            sideways = kept * across.forces[:, index]
            forces[:, index, AXIAL] += _sense_of(member.forces[:, AXIAL], senses[AXIAL]) * sideways[:, AXIAL]
            if member.other:
                if sideways[-1, SHEAR] > added[-1, SHEAR]:
                    # The earthquake across the push acts both ways, and is worst where it adds to gravity.
                    senses = np.full(len(senses), 1.0 if member.forces[0, 1:].sum() >= 0 else -1.0)
                added = np.hypot(added, sideways)
                added_drift = np.hypot(added_drift, across.drifts[:, places[id(member.line)], storeys].mean(axis=1))
        if panel := masonry_spring(member.model):
            gained = added_drift / panel.backbone.ultimate_drift
            gauges[:, structure.watched[index], Gauge.MASONRY] = np.hypot(member.gauge(Gauge.MASONRY), gained)
        drift = line_drifts[id(member.line)][:, storeys].mean(axis=1)
        swayed[member.element.source, axis] = _Swayed(member, added, senses, drift, added_drift)
    for member in members:
        own = swayed[member.element.source, member.element.plane]
        aside = swayed.get((member.element.source, 1 - member.element.plane))
        forces[:, member.index, 1:] = own.end_moments(aside)
        deformations[:, member.sections] = own.deformations(aside)
    for element in findings.elements:
        if not isinstance(element.model.kind, FibreKind):
            forces[:, element.index] = _combined_forces(element, along, across)
        if isinstance(strut := element.model, StrutModel):
            # A panel's drift grows with that of its storey, which must first close any gap.
            storeys = _storeys_of(element, len(structure.masses))
            of_modes = [own.drifts[:, places[id(element.line)], storeys].mean(axis=1) for own in (along, across) if own]
            pushed = element.gauge(Gauge.PANEL)
            slack = strut.gap / strut.rise
            combined = np.linalg.norm([np.where(pushed > 0, pushed + slack, 0.0), *of_modes], axis=0)
            gauges[:, structure.watched[element.index], Gauge.PANEL] = np.maximum(combined - slack, pushed)
    forces = with_beams_limited_by_columns(forces, members)
    return replace(pushover, response=replace(response, forces=forces, deformations=deformations, gauges=gauges))


def _combined_forces(element: MemberResponse, along: Additions, across: Additions | None) -> Array:
    """Combine the forces of an element that has no fibres as if it stayed elastic, which errs on the safe side."""
    size = np.hypot(element.forces - element.forces[0], along.forces[:, element.index, :SHEAR])
    if across:
        size = np.hypot(size, across.forces[:, element.index, :SHEAR])
    return element.forces[0] + size * _sense_of(element.forces, along.senses[element.index, :SHEAR])


def _storeys_of(member: MemberResponse, count: int) -> slice:
    """Give the storeys whose drift bends a member. A beam lies between two."""
    storey = member.twins[0].storey
    return slice(storey - 1, min(storey + 1, count) if isinstance(member.twins[0], Beam) else storey)


def _sense_of(values: Array, default: Array | float, slight: Array | float = 1e-6) -> Array:
    """Give the sign of the change in some values since the start, or `default` where the change is slight."""
    return np.where(values - values[0] + default * slight < 0, -1.0, 1.0)


@dataclass(frozen=True, eq=False)
class _Bent:
    """One fibre section at each step. Ratios are sway moments over what gravity leaves of a strength."""

    sense: Array
    pushed: Array
    """The ratio to first yield under the push alone."""
    combined: Array
    """The same with the additions, were the section elastic."""
    yield_over_nominal: Array
    yield_curvature: Array
    neutral_axis: Array
    """Its distance from the section's origin towards the compressed edge."""


@dataclass(frozen=True, eq=False)
class _Swayed:
    """One member in one plane."""

    member: MemberResponse
    added: Array
    senses: Array
    drift: Array
    added_drift: Array

    def end_moments(self, aside: "_Swayed | None") -> Array:
        """Anticlockwise, as in `State`."""
        forces = self.member.forces
        role = self.member.role
        gains = np.array([self._hardening(column, aside) for column in range(len(self._bent))])
        moments = np.column_stack([self._end_moment(side, aside, gains) for side in (0, 1)])
        if role is MemberKind.BEAM:
            return moments
        total = forces[:, 1] + forces[:, 2]
        size = np.hypot(total - total[0], self.added[:, SHEAR])
        if role is MemberKind.COLUMN:
            size = np.clip(np.abs(moments - forces[0, 1:]).sum(axis=1), np.abs(total - total[0]), size)
        if panel := masonry_spring(self.member.model):
            # Masonry cracks, and takes more drift in place of more shear.
            size = np.minimum(size, np.maximum(np.abs(total - total[0]), panel.peak_shear * self.member.model.length))
        combined = total[0] + size * _sense_of(total, self.senses[SHEAR], 0.1 * self.added[:, SHEAR])
        # The lesser moment gives way to the shear, so that M/V is kept.
        lesser = np.abs(moments).argmin(axis=1) if role is MemberKind.COLUMN else 1
        moments[np.arange(len(moments)), lesser] += combined - moments.sum(axis=1)
        return moments

    def deformations(self, aside: "_Swayed | None") -> Array:
        amplified = self.member.deformations.copy()
        for column, ((point, _), bent) in enumerate(zip(self.member.fibre_points, self._bent, strict=True)):
            short_of_yield = np.maximum(bent.yield_curvature - bent.sense * amplified[:, column, 1], 0)
            gained = np.clip((bent.combined - bent.pushed) / np.maximum(1 - bent.pushed, 1e-9), 0, 1)
            curvature = np.where(bent.pushed < 1, short_of_yield * gained, 0.0) + self._plastic(column, point, aside)
            amplified[:, column, 0] -= curvature * bent.neutral_axis
            amplified[:, column, 1] += curvature * bent.sense
        return amplified

    def _plastic(self, column: int, point: IntegrationPoint, aside: "_Swayed | None") -> Array:
        """Give the curvature that a section gains past yield."""
        bent = self._bent[column]
        model = self.member.model
        ratio = np.hypot(bent.combined, aside._bent[column].combined) if aside else bent.combined
        total = np.hypot(self.drift, self.added_drift)
        drift = np.clip(total * (1 - 1 / np.maximum(ratio, 1e-9)), 0, total - self.drift)
        if self.member.role is MemberKind.WALL:
            # Above its base a wall's drift is mostly the turning of the storeys below, so its moments tell instead.
            by_moment = bent.yield_curvature * np.maximum(ratio - np.maximum(bent.pushed, 1), 0)
            is_base = point.location is Location.BASE and point.position == 0
            return np.maximum(by_moment, drift / point.weight) if is_base else by_moment
        is_hinge = self._hinges[int(point.position > model.length / 2)] == column
        return np.where(is_hinge, drift * self._rotation_per_drift / point.weight, 0.0)

    def _end_moment(self, side: int, aside: "_Swayed | None", gains: Array) -> Array:
        """Give the moment at one end. `gains` is the hardening of each section."""
        moment = self.member.forces[:, 1 + side]
        added = self.added[:, 1 + side]
        hinge = self._hinges[side]
        if self.member.model.is_pinned(side) or hinge is None:
            return moment
        sway = np.abs(moment - moment[0])
        demand = self._nominal_ratios(hinge, combined=True)
        reserve = np.ones(len(moment))
        if aside:
            # A column's two moments share one strength.
            reserve = np.sqrt(np.maximum(1 - aside._nominal_ratios(hinge, combined=False) ** 2, 0))
        elastic = np.hypot(sway, added)
        sense = _sense_of(moment, self.senses[1 + side], 0.1 * added)
        size = np.maximum(elastic * np.minimum(reserve / np.maximum(demand, 1e-9), 1), sway)
        size += gains[hinge, np.arange(len(hinge))] * np.abs(moment[0] + sense * size)
        return moment[0] + sense * np.minimum(size, elastic)

    def _hardening(self, column: int, aside: "_Swayed | None") -> Array:
        """Give the share of its stress that a section's outer bar gains from the added plastic curvature."""
        point, section = self.member.fibre_points[column]
        bent = self._bent[column]
        plastic = self._plastic(column, point, aside)
        if not plastic.any():
            return plastic
        pushed = np.maximum(bent.sense * self.member.deformations[:, column, 1], bent.yield_curvature)
        gains = []
        for sign in (1, -1):
            bar = section.outer_tension_bar(sign)
            arm = bent.neutral_axis - sign * bar.position
            # Only the rising branch: a bar that breaks has passed its greatest stress on the way.
            strains, stresses = np.transpose(steel_law(bar, point.behaviour).tension)
            before, after = (
                np.interp(arm * curvature, strains, np.maximum.accumulate(stresses))
                for curvature in (pushed, pushed + plastic)
            )
            gains.append(np.maximum(after / before - 1, 0))
        return np.where(bent.sense > 0, *gains)

    def _nominal_ratios(self, columns: Indices, combined: bool) -> Array:
        ratios = np.array([(b.combined if combined else b.pushed) * b.yield_over_nominal for b in self._bent])
        return ratios[columns, np.arange(len(columns))]

    @property
    def _rotation_per_drift(self) -> Array | float:
        """Rigid ends turn with the storey and add to a hinge's rotation. So does the length that a panel holds."""
        model = self.member.model
        if model.is_captive:
            return model.whole_length / np.clip(2 * self.member.shear_span, model.length, model.whole_length)
        return (model.length + max(sum(self.member.element.rigid_lengths), 0)) / model.length

    @cached_property
    def _hinges(self) -> list[Indices | None]:
        """The section that is nearest to yield at each step, in each half of the member."""
        half = self.member.model.length / 2
        sides = np.array([point.position > half for point, _ in self.member.fibre_points])
        if self.member.role is MemberKind.WALL:
            sides = np.where(np.arange(len(sides)) == 0, 0, 1)
        ratios = np.array([bent.combined for bent in self._bent])
        return [
            np.where((sides == side)[:, None], ratios, -1).argmax(axis=0) if side in sides else None for side in (0, 1)
        ]

    @cached_property
    def _bent(self) -> list[_Bent]:
        return [self._bent_at(point, section) for point, section in self.member.fibre_points]

    def _bent_at(self, point: IntegrationPoint, section: Section) -> _Bent:
        member = self.member
        share = point.position / self.member.model.length
        moment = member.moment(point.position)
        start, end = self.added[:, 1:3].T
        # The moments at a wall's two ends bend it the same way; those of a beam or column, opposite ways.
        added = np.abs(start * (1 - share) + end * share * (1 if member.role is MemberKind.WALL else -1))
        sense = _sense_of(moment, self.senses[2] if share > 0.5 else -self.senses[1], 0.1 * added)
        at_yield, curvature, nominal, neutral_axis = np.where(
            sense > 0, *(_strengths(section, sign, member.axial) for sign in (1, -1))
        )
        to_yield, to_nominal = (
            np.maximum(strength - sense * moment[0], MIN_RESERVE * strength + 1e-9) for strength in (at_yield, nominal)
        )
        sway = np.maximum.accumulate(np.abs(moment - moment[0]))
        combined = np.hypot(sway, added) / to_yield
        return _Bent(sense, sway / to_yield, combined, to_yield / to_nominal, curvature, neutral_axis)


def _strengths(section: Section, sign: int, axial: Array) -> Array:
    """Rows of the moment and curvature at first yield, the nominal moment, and the place of the neutral axis."""
    nominal = interaction(section, sign)
    depth = np.minimum(np.interp(axial, nominal.axial, nominal.neutral_axis), section.depth)
    forces = np.linspace(axial.min(), axial.max(), AXIAL_POINTS if np.ptp(axial) > 1 else 1)
    points = [first_yield(section, sign, force) for force in forces.tolist()]
    return np.array(
        [
            np.interp(axial, forces, [point.moment for point in points]),
            np.interp(axial, forces, [point.curvature for point in points]),
            np.interp(axial, nominal.axial, nominal.moment),
            abs(section.compressed_edge(sign)) - depth,
        ]
    )
