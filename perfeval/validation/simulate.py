"""A specimen, modelled by the member code that buildings use, and loaded as it was in the test."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from perfeval.assessment.response.members import member_responses
from perfeval.building.identifiers import MemberKind
from perfeval.building.settings import ModelSettings
from perfeval.codes.assessment import asce41
from perfeval.engine.analyses.cyclic import follow
from perfeval.engine.analyses.pushover import Response
from perfeval.engine.elements.column import column_model
from perfeval.engine.elements.kind import FailureMode
from perfeval.engine.elements.wall import WALL
from perfeval.engine.elements.wall_member import wall_member
from perfeval.engine.failure.shear_strength import undamaged_strength
from perfeval.engine.failure.springs import Gauge
from perfeval.engine.failure.supports import Supports
from perfeval.engine.model import State
from perfeval.engine.planar import cantilever_line
from perfeval.engine.response import MemberResponse
from perfeval.engine.structure import Structure
from perfeval.support.arrays import Array, at_index, first_crossing
from perfeval.validation import loops
from perfeval.validation.history import last_sound_turn, turns_of
from perfeval.validation.outcome import SpecimenFailure
from perfeval.validation.specimen import Specimen

SPENT_STRENGTH = 0.5
SPENT_DRIFT = 0.005
"""No member is taken for spent short of this."""
MAX_WALL_STOREYS = 8


@dataclass(frozen=True, eq=False)
class Prediction:
    solved: bool
    """False if the solver gave up before the model had lost a fifth of its strength."""
    peak: float
    stiffness: float | None
    drift_capacity: float | None
    energy: float | None
    mode: str
    asce41_drift: float | None
    displacement: Array
    force: Array
    axial_failure_drift: float | None


def cantilever(specimen: Specimen, settings: ModelSettings) -> Structure:
    """A wall is cut into storeys about as high as it is long, as it would be in a building."""
    section = specimen.section
    length = specimen.length
    axial = specimen.axial
    if specimen.kind == MemberKind.COLUMN:
        models = [column_model(length, (section,) * 3, (False, True), axial, settings)]
    else:
        assert specimen.kind == MemberKind.WALL
        count = min(max(round(length / section.depth), 1), MAX_WALL_STOREYS)
        height = length / count
        models = [wall_member(WALL, height, section, length, k == 0, False, axial, settings) for k in range(count)]
    top = len(models)
    elevations = np.linspace(0, length, top + 1)
    line = cantilever_line(models, elevations, axial)
    # With no P-Δ, the lateral force is the base moment over the length.
    return Structure((line,), elevations, np.ones(top), np.full(top, axial), p_delta=False)


def predict(specimen: Specimen, settings: ModelSettings, verbose: bool = False) -> Prediction:
    """A test that ended before the model lost its strength is carried on with the standard protocol."""
    history = specimen.history
    length = specimen.length
    turns = turns_of(history, length) if history else []
    tested = history.displacement[turns].tolist() if history else []
    senses: tuple[int, ...] = (1, -1)
    if (specimen.monotonic and not tested) or (tested and len(tested) < 3):
        senses = (-1,) if tested and max(tested, key=abs) < 0 else (1,)
    peaks = [*tested, *loops.standard_peaks(length, max(map(abs, tested), default=0.0), senses)]
    structure = cantilever(specimen, settings)
    cycles = follow(structure, peaks, partial(_Ending, specimen, structure), verbose)
    response = cycles.response
    arrivals = cycles.arrivals
    displacement = response.floors[:, -1]
    force = response.base_shear
    members = member_responses(structure, response)
    dropped = first_crossing(_Ending(specimen, structure).axial_failure(response), 1)
    reach = np.maximum.accumulate(np.abs(displacement))

    def step_at(turn: int) -> int:
        return arrivals[turn] if 0 <= turn < len(arrivals) else len(force) - 1

    in_test = slice(step_at(len(tested) - 1) + 1)
    peak = float(np.abs(force[in_test]).max())
    capacity, lost = loops.displacement_capacity(displacement[in_test], force[in_test])
    if not lost:
        capacity, lost = loops.displacement_capacity(displacement, force)
    solved = cycles.is_solved or lost
    counted = slice(step_at(last_sound_turn(history, turns)) + 1)
    return Prediction(
        solved,
        peak,
        loops.yield_stiffness(displacement[in_test], force[in_test]),
        capacity / length if solved else None,
        loops.dissipated_energy(displacement[counted], force[counted]),
        _mode(members, force, lost),
        _asce41_drift(members[0], float(np.abs(force).max())),
        displacement[in_test],
        force[in_test],
        None if dropped is None else float(at_index(reach, dropped)) / length,
    )


def _mode(members: list[MemberResponse], force: Array, lost: bool) -> SpecimenFailure:
    """Give the mode as a building's check would flag it, from the steps before the strength was lost."""
    intact = int(np.flatnonzero(np.abs(force) >= loops.KEPT_STRENGTH * np.abs(force).max())[-1]) + 1
    steps = slice(intact if lost else None)
    flagged = np.max([member.kind.limit_states(member)[FailureMode.SHEAR] for member in members], axis=0)[steps]
    if flagged.max() < 1:
        return SpecimenFailure.FLEXURE
    slipping = first_crossing(np.max([member.gauge(Gauge.SHEAR) for member in members], axis=0)[steps], 1)
    yielding = min((hinge.yield_step for member in members for hinge in member.hinges), default=math.inf)
    has_yielded = yielding < (len(flagged) if slipping is None else slipping)
    return SpecimenFailure.FLEXURE_SHEAR if has_yielded else SpecimenFailure.SHEAR


class _Ending:
    """Ends a test when the specimen is spent. A column that can slide on a shear crack goes on until it does."""

    def __init__(self, specimen: Specimen, structure: Structure) -> None:
        self.supports = Supports(structure)
        self.is_spent = _Exhaustion(specimen.length)
        self.is_loaded_column = specimen.kind == MemberKind.COLUMN and specimen.axial > 0
        self.can_slide = self.is_loaded_column and bool(structure.watched)

    def axial_failure(self, state: State | Response) -> Array:
        """Give a ratio that reaches 1 when a loaded column starts to slide, or has been crushed."""
        by_spring = state.gauges[..., Gauge.AXIAL].max(axis=-1, initial=0)
        by_crushing = self.supports.falls(state.deformations, state.gauges).max(axis=-1)
        return self.is_loaded_column * np.maximum(by_spring, by_crushing)

    def __call__(self, state: State, displacement: float, force: float) -> bool:
        return (self.is_spent(displacement, force) and not self.can_slide) or bool(self.axial_failure(state) >= 1)


class _Exhaustion:
    """True once a swing from the other side gets as far as any before it with under half the strength."""

    def __init__(self, length: float) -> None:
        self.farthest = [SPENT_DRIFT * length] * 2
        self.strongest = [0.0, 0.0]
        self.last = 0.0
        self.turned = False

    def __call__(self, displacement: float, force: float) -> bool:
        side = displacement > 0
        reach = abs(displacement)
        resisting = force if side else -force
        self.turned = side == (self.last > 0) and (self.turned or reach < abs(self.last))
        self.last = displacement
        self.strongest[side] = max(self.strongest[side], resisting)
        is_far = reach > self.farthest[side] * (1.01 if self.turned else 0.98)
        self.farthest[side] = max(self.farthest[side], reach) if is_far else self.farthest[side]
        return is_far and resisting < SPENT_STRENGTH * self.strongest[side]


def _asce41_drift(base: MemberResponse, strength: float) -> float | None:
    """Yield rotation at the standard's stiffness, plus the plastic rotation a at which strength drops."""
    model = base.model
    section = base.section_near(0)
    gross = section.concrete.Ec * section.inertia
    web = section.web
    fc = section.concrete.fc
    elastic = strength * model.shear_span**2 / 3 / gross
    if base.role is MemberKind.WALL:
        return (
            elastic / 0.35 + float(WALL.rotation_limits(base, base.hinges[0], "asce41")[1, -1]) if base.hinges else None
        )
    ratio = float(base.axial[0]) / (section.area * fc)
    shear = float(undamaged_strength(section, web.spacing, model.shear_span, base.axial[:1])[0])
    plastic, _ = asce41.column_parameters(ratio, web.ratio, strength / shear, fc / web.fyt)
    return elastic / float(np.interp(ratio, (0.1, 0.5), (0.3, 0.7))) + float(plastic)
