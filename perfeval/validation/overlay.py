"""Sets the loops of a model beside those of its test."""

from dataclasses import replace

import numpy as np

from perfeval.support.arrays import Array
from perfeval.validation import loops
from perfeval.validation.history import History, last_sound_turn, turns_of
from perfeval.validation.outcome import Comparison, Loop

LOOP_POINTS = 1500


def with_measured_loop(
    comparison: Comparison, history: History | None, length: float, displacement: Array, force: Array
) -> tuple[Comparison, Loop | None]:
    """Add what a test's forces tell, and pair its loops with the predicted ones. It may have recorded none."""
    if history is None or history.force is None:
        return comparison, None
    turns = turns_of(history, length)
    sound = slice(turns[last_sound_turn(history, turns)] + 1)
    comparison = replace(
        comparison,
        measured_stiffness_kN_per_m=loops.yield_stiffness(history.displacement, history.force),
        measured_energy_kNm=loops.dissipated_energy(history.displacement[sound], history.force[sound]),
    )
    kept = np.union1d(np.arange(0, len(history.force), len(history.force) // LOOP_POINTS + 1), turns)
    measured = history.displacement[kept] / length, history.force[kept]
    return comparison, Loop(comparison.id, displacement / length, force, *measured)
