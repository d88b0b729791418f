"""One record at one scale: the job that a worker is given."""

import dataclasses
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from perfeval.assessment.acceptance.out_of_plane import falling_panels
from perfeval.assessment.acceptance.verdict import BEYOND, drift_limit
from perfeval.assessment.response.damage import DamageCheck, states_reached, worst_damage
from perfeval.assessment.response.drawing import line_name
from perfeval.assessment.response.hinges import FoundHinge, find_hinges, one_at_each_place
from perfeval.assessment.response.mechanism import classify, effectiveness
from perfeval.assessment.response.storeys import Storeys, drift_limits
from perfeval.assessment.response.torsion import runs_along, storeys_of
from perfeval.building.heading import Heading
from perfeval.building.identifiers import MemberId, MemberKind
from perfeval.building.members import AXES
from perfeval.building.model import Building
from perfeval.building.settings import PERFORMANCE_LEVELS
from perfeval.dynamics.collapse import CollapseDetector, Criterion, Inspection
from perfeval.dynamics.ground import Ground
from perfeval.dynamics.outcome import (
    COLLAPSED,
    COMPLETED,
    UNSOLVED,
    LinePeaks,
    MemberPeaks,
    Peaks,
    Run,
    RunSummary,
    TimedDamage,
    TimedFailure,
    TimedHinge,
    Trace,
)
from perfeval.engine.analyses.energy import TERMS
from perfeval.engine.analyses.history import shake_structure
from perfeval.engine.analyses.modes import Damping
from perfeval.engine.elements.kind import FailureMode
from perfeval.inputs.units import G
from perfeval.parallel.shares import tell_share
from perfeval.support.arrays import Array, first_crossing
from perfeval.support.messages import msg

RESIDUAL_PERIODS = 5.0
"""The residual drift is a weighted mean over so many first periods at the end, which cancels what still swings."""


@dataclass(frozen=True, eq=False)
class Setup:
    """What all the runs of one building share."""

    building: Building
    heading: Heading
    model: str
    both_ways: bool
    first_period: float
    step: float
    damping: Damping
    criterion: Criterion
    storeys: Storeys
    verbose: bool = False


@dataclass(frozen=True, eq=False)
class HistoryJob:
    """One record at one scale, with all that a worker needs to run it."""

    setup: Setup
    record: str
    ground: Ground
    scale: float
    sa_g: float


def run_in_brief(job: HistoryJob) -> RunSummary:
    """Run one history, and keep only its summary."""
    run = run_in_full(job)
    return RunSummary(**{field.name: getattr(run, field.name) for field in dataclasses.fields(RunSummary)})


def run_in_full(job: HistoryJob) -> Run:
    """Run one history, and keep its peaks, hinges, failures and trace."""
    setup = job.setup
    detector = CollapseDetector(setup.building, setup.heading, setup.model, setup.both_ways, setup.criterion)
    ground = job.ground.acceleration * job.scale * setup.heading.sense
    history, log = shake_structure(
        detector.structure, setup.step, ground, setup.damping, detector.has_collapsed, setup.verbose, tell_share
    )
    whole = Inspection(detector, history)
    collapse = whole.collapse
    inspection = whole.until_collapse()
    time = job.ground.start + setup.step * np.arange(len(inspection.history.floors), dtype=float)
    outcome = COMPLETED
    reason = ""
    if collapse:
        outcome = COLLAPSED
        reason = collapse.reason
    elif len(time) < len(ground):
        outcome = UNSOLVED
        reason = msg("the solver found no equilibrium after {time:.2f} s", time=time[-1])
    peaks = _peaks(inspection, setup.heading)
    hinges = find_hinges(setup.building, inspection.members, setup.storeys.base)
    damage = [*inspection.damage, *_falling_panels(setup, ground[: len(time)])]
    dcrs = _level_dcrs(inspection, peaks, hinges, damage, setup.storeys)
    level = BEYOND if collapse else next((name for name, dcr in dcrs.items() if dcr < 1), BEYOND)
    residuals = _residuals(inspection, RESIDUAL_PERIODS * setup.first_period) if outcome == COMPLETED else None
    merged = one_at_each_place(hinges)
    mechanism, mechanism_storey = classify(merged, inspection.members, setup.storeys)
    return Run(
        record=job.record,
        scale=job.scale,
        sa_g=job.sa_g,
        outcome=outcome,
        reason=reason,
        cause=collapse.cause if collapse else "",
        end_s=float(time[-1]),
        max_drift=float(peaks.drifts.max()),
        max_drift_storey=int(peaks.drifts.argmax()) + 1,
        roof_m=float(peaks.floors_m[-1]),
        base_shear_kN=float(peaks.shears_kN[setup.building.basements]),
        floor_acceleration_g=float(peaks.floor_accelerations_g.max()),
        level="" if outcome == UNSOLVED and level != BEYOND else level,
        io_usage=dcrs["IO"],
        ls_usage=dcrs["LS"],
        cp_usage=dcrs["CP"],
        **_energy_shares(inspection.history.energy),
        rescues=sum(rescue.converged for rescue in log),
        pga_g=float(np.abs(ground).max() / G),
        residual_drift=None if residuals is None else float(np.abs(residuals).max()),
        residual_drifts=residuals,
        mechanism=mechanism,
        mechanism_storey=mechanism_storey,
        effectiveness=effectiveness(merged),
        peaks=peaks,
        hinges=tuple(_timed(hinge, time) for hinge in merged),
        brittle=_failures(inspection, time),
        members=_member_peaks(inspection),
        solver_log=log,
        trace=_trace(inspection, time),
        twist_rad=float(np.abs(inspection.history.motion[:, -1]).max()) if detector.structure.space else None,
        lines=tuple(_line_peaks(inspection, merged)),
        max_drift_along=float(peaks.comparable_drifts.max()),
        panels=tuple(
            TimedDamage(member.name, member.storey, state, _time_at(step, time))
            for step, member, state in states_reached(damage)
        ),
    )


def overturning(shears: Array, elevations: Array) -> Array:
    """Give the overturning moment at the foot of each storey. Storeys run along the last axis."""
    return np.cumsum((shears * np.diff(elevations))[..., ::-1], axis=-1)[..., ::-1]


def _falling_panels(setup: Setup, ground: Array) -> list[DamageCheck]:
    """Check the panels across each component of a ground motion, which is in m/s²."""
    x, y = setup.heading.vector
    peaks = np.maximum.accumulate(np.abs(ground).reshape(len(ground), -1)) / G
    components = zip(((x, y), (-y, x)), peaks.T, strict=False)
    return worst_damage(check for along, pga in components for check in falling_panels(setup.building, along, pga))


def _peaks(inspection: Inspection, heading: Heading) -> Peaks:
    history = inspection.history
    detector = inspection.detector
    moments = overturning(history.shears, detector.structure.elevations)
    drifts = np.abs(detector.drifts(history.motion))
    lines = detector.structure.lines if detector.structure.space else ()
    is_along = [True, *(runs_along(line, heading) for line in lines)]
    tables = (
        drifts.max(axis=1),
        history.floors,
        history.accelerations / G,
        history.shears,
        moments,
        drifts[:, is_along].max(axis=1),
    )
    return Peaks(*(np.abs(table).max(axis=0) for table in tables))


def _level_dcrs(
    inspection: Inspection, peaks: Peaks, hinges: list[FoundHinge], damage: list[DamageCheck], storeys: Storeys
) -> dict[str, float]:
    """Give the worst demand over capacity at each level. As in a pushover, a brittle failure breaks every level."""
    detector = inspection.detector
    dcrs = {
        level: max(
            *(float(own.dcr_at(level).max()) for own in inspection.brittle),
            *(float(own.dcrs[level][-1]) for own in damage),
            *(hinge.dcrs[level] for hinge in hinges),
            0.0,
        )
        for level in PERFORMANCE_LEVELS
    }
    if (scale := detector.building.assessment.drift_limits) == "none":
        return dcrs
    structure = detector.structure
    motion = inspection.history.motion
    drifts = np.abs(detector.drifts(motion)).max(axis=0)
    planes = [(storeys.wall_shares, peaks.shears_kN, storeys.masonry_shares.get(None))]
    if structure.space:
        # Each frame line has the limits of its own axis.
        on_floors = structure.resistance(inspection.history.forces) + motion @ structure.geometric
        shears = [np.abs(np.cumsum(on_floors[:, axis::3][:, ::-1], axis=1)).max(axis=0)[::-1] for axis in (0, 1)]
        planes += [
            (storeys.wall_shares_by_axis[axis], shears[axis], storeys.masonry_shares.get(axis))
            for axis in (line.axis for line in structure.lines)
        ]
    for own, (wall_shares, shear, masonry) in zip(drifts, planes, strict=True):
        limits = drift_limits(scale, wall_shares, np.maximum(shear, 1e-9) / structure.storey_weights, masonry)
        dcrs = {k: max(dcr, float(np.max(own / drift_limit(k, limits)))) for k, dcr in dcrs.items()}
    return dcrs


def _residuals(inspection: Inspection, window: float) -> Array:
    """Give each storey's residual drift, in the frame line where it is greatest."""
    last = inspection.history.motion[-max(round(window / inspection.history.step), 3) :]
    drifts = inspection.detector.drifts(np.average(last, axis=0, weights=np.hanning(len(last) + 2)[1:-1]))
    return drifts[np.abs(drifts).argmax(axis=0), np.arange(drifts.shape[1])]


def _line_peaks(inspection: Inspection, hinges: list[FoundHinge]) -> Iterator[LinePeaks]:
    detector = inspection.detector
    motion = inspection.history.motion
    drifts = np.abs(detector.drifts(motion)).max(axis=0)[1:]
    for line, own in zip(detector.structure.lines, drifts, strict=False):
        name = line_name(detector.building, line)
        top = detector.structure.sway_of(line)[storeys_of(line)[1]]
        yield LinePeaks(
            name,
            AXES[line.axis],
            line.coordinates[0],
            float(np.abs(motion @ top).max()),
            float(own.max()),
            int(own.argmax()) + 1,
            sum(hinge.place[0] == name for hinge in hinges),
        )


def _energy_shares(energy: Array) -> dict[str, Any]:
    most = max(float(np.abs(energy[:, 0]).max()), 1e-300)
    return {
        "energy_error": float(np.abs(energy[:, 0] - energy[:, 1:].sum(axis=1)).max()) / most,
        "viscous_share": float(energy[-1, TERMS.index("viscosity")]) / most,
    }


def _time_at(step: float, time: Array) -> float:
    return float(time[0] + step * (time[:2][-1] - time[0]))


def _timed(hinge: FoundHinge, time: Array) -> TimedHinge:
    member = hinge.member
    passed = {k: _time_at(step, time) for k, step in hinge.limit_steps.items() if step is not None}
    return TimedHinge(
        member.name,
        member.kind,
        member.storey,
        hinge.location_name,
        _time_at(hinge.step, time),
        passed.get("IO"),
        passed.get("LS"),
        passed.get("CP"),
        hinge.rotation,
        hinge.intended,
        *hinge.place,
    )


def _failures(inspection: Inspection, time: Array) -> tuple[TimedFailure, ...]:
    times = {
        check: _time_at(step, time)
        for check in inspection.brittle
        if (step := first_crossing(check.dcr, 1)) is not None
    }
    in_order = sorted(times, key=lambda check: (round(times[check], 9), check.subject.sort_key))
    return tuple(TimedFailure(check.subject.name, check.mode, times[check]) for check in in_order)


def _member_peaks(inspection: Inspection) -> tuple[MemberPeaks, ...]:
    """Give each member's greatest moment and shear. A column in 3D has the greater of its two planes."""
    dcrs = {check.subject: float(check.dcr.max()) for check in inspection.brittle if check.mode == FailureMode.SHEAR}
    peaks: dict[MemberId, MemberPeaks] = {}
    for member in inspection.members:
        ends = (0.0,) if member.role is MemberKind.WALL else (0.0, member.model.length)
        moment, shear = (max(float(np.abs(of(at)).max()) for at in ends) for of in (member.moment, member.shear))
        for twin in member.twins:
            if known := peaks.get(twin.id):
                moment = max(moment, known.moment_kNm)
                shear = max(shear, known.shear_kN)
            dcr = dcrs.get(twin.id)
            peaks[twin.id] = MemberPeaks(twin.name, twin.kind, twin.storey, moment, shear, dcr, twin.label)
    return tuple(peaks.values())


def _trace(inspection: Inspection, time: Array) -> Trace:
    history = inspection.history
    energy = dict(zip(TERMS, history.energy.T.copy(), strict=True))
    return Trace(
        time,
        history.ground / G,
        history.floors.copy(),
        history.accelerations / G,
        history.shears[:, inspection.detector.structure.basements].copy(),
        energy,
        history.motion[:, -1].copy() if inspection.detector.structure.space else None,
    )
