"""Takes the building file of a whole structure through the history of its test, and compares the loops."""

from dataclasses import replace

import numpy as np

from perfeval.assessment.cyclic import CyclicPush, cycle_building, roof_height
from perfeval.building.file.reader import read_building
from perfeval.building.heading import Heading
from perfeval.engine.analyses.pushover import StopReason
from perfeval.support.messages import and_more, joined, msg, term
from perfeval.validation import loops
from perfeval.validation.history import peaks_of
from perfeval.validation.outcome import Comparison, Group, Loop
from perfeval.validation.overlay import with_measured_loop
from perfeval.validation.specimen import Row, not_given, series_of

REQUIRED = ("id", "building_file")
OPTIONAL = ("name", "series", "history_file", "direction", "frames", "protocol", "last_drift_pct", "peak_force_kN")


def compare_structure(row: Row) -> tuple[Comparison, Loop | None]:
    """Compare the structure that a row names with its test. It has a loop only if its forces were recorded."""
    if not (path := row.path("building_file")):
        raise not_given("building_file")
    building = read_building(path)
    height = roof_height(building)
    history = row.history(height, height)
    peaks = peaks_of(history, height) if history else _standard_peaks(row, height)
    heading = Heading.named(row.text("direction")) if row.text("direction") else None
    frames = row.optional("frames", 1, 100, 1)
    push = cycle_building(building, heading, peaks)
    roof = push.roof_m
    shear = push.base_shear_kN / frames
    capacity, is_lost = loops.displacement_capacity(roof, shear)
    is_solved = push.stop_reason != StopReason.UNSOLVED
    name = row.text("name") or building.name
    comparison = Comparison(
        id=row.text("id"),
        name=name,
        series=row.text("series") or series_of(name),
        group=Group.STRUCTURE,
        # No constant was calibrated on a whole structure.
        held_out=True,
        solved=is_solved,
        peak_kN=float(np.abs(shear).max()),
        stiffness_kN_per_m=loops.yield_stiffness(roof, shear),
        drift_capacity=capacity / height if is_solved or is_lost else None,
        drift_is_lower_bound=not is_lost and push.stop_reason == StopReason.TARGET,
        measured_peak_kN=row.known("peak_force_kN"),
        notes=joined("; ", [*row.notes, *_failures(push)]),
    )
    if history is None or history.force is None:
        return comparison, None
    measured, was_lost = loops.displacement_capacity(history.displacement, history.force)
    comparison = replace(
        comparison,
        measured_peak_kN=comparison.measured_peak_kN or float(np.abs(history.force).max()),
        measured_drift_capacity=measured / height,
        measured_drift_is_lower_bound=not was_lost,
    )
    return with_measured_loop(comparison, history, height, roof, shear)


def _standard_peaks(row: Row, height: float) -> list[float]:
    """Give the peaks of the standard protocol, or of one push, up to the test's last drift."""
    last = row.need("last_drift_pct", 0.1, 10) / 100 * height
    if row.text("protocol").upper() == "M":
        return [last]
    return [*(peak for peak in loops.standard_peaks(height, 0.0, (1, -1)) if abs(peak) < 0.95 * last), last, -last]


def _failures(push: CyclicPush) -> list[str]:
    """Name the first brittle failure of each mode, and count the others."""
    modes = dict.fromkeys(failure.detail for failure in push.brittle)
    failed = {mode: [failure.member for failure in push.brittle if failure.detail == mode] for mode in modes}
    return [
        msg("brittle failure ({mode}): {members}", mode=term(mode), members=and_more(members[0], len(members) - 1))
        for mode, members in failed.items()
    ]
