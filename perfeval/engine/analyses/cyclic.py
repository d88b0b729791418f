"""A structure whose top is taken through a history of displacements, as in a laboratory."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from perfeval.engine.analyses.pushover import RESTARTS, Response
from perfeval.engine.builder import model_under_gravity
from perfeval.engine.failure.masonry_shear import longest_step
from perfeval.engine.model import State
from perfeval.engine.roof import roof_height, roof_storey
from perfeval.engine.solving.jack import Jack
from perfeval.engine.structure import Structure
from perfeval.support.arrays import Array

STEP_DRIFT = 0.001
STEPS_IN_A_SWING = (6, 30)
"""The fewest, and the most over ground that earlier swings covered."""
MAX_STEPS_IN_A_SWING = 2000
HALVINGS = 3
"""How often the steps are halved after a false state. An element can overshoot to one as a crack closes."""
Ending = Callable[[State, float, float], bool]
"""Tells from a step's state, roof displacement and base shear whether the test is over."""


@dataclass(frozen=True, eq=False)
class Cycles:
    """The response to a history of displacements."""

    response: Response
    arrivals: list[int]
    """The step at which each peak was reached."""
    is_solved: bool
    """False if the solver gave up before the last peak, and before the test was over."""


def follow(
    structure: Structure,
    peaks: Sequence[float],
    new_ending: Callable[[], Ending] = lambda: lambda *_: False,
    verbose: bool = False,
    pattern: Array | None = None,
) -> Cycles:
    """Swing the roof to each of `peaks`. A run that stalls starts again with other steps, and with a `new_ending`.

    `pattern` has the floor forces in any scale. By default the roof alone is loaded.
    """
    tried = []
    for step_scale in RESTARTS:
        doubted: list[int] = []
        while not (cycles := _follow_once(structure, peaks, new_ending(), verbose, pattern, step_scale, doubted)):
            continue
        tried.append(cycles)
        if tried[-1].is_solved:
            return tried[-1]
    return max(tried, key=lambda cycles: len(cycles.arrivals))


def _follow_once(
    structure: Structure,
    peaks: Sequence[float],
    has_ended: Ending,
    verbose: bool,
    pattern: Array | None,
    step_scale: float,
    doubted: list[int],
) -> Cycles | None:
    """Give None at a false state, and add its swing to `doubted`. Each of those halves the later steps."""
    roof = roof_storey(structure.masses) - 1
    height = roof_height(structure)
    with model_under_gravity(structure, verbose) as (model, solver):
        jack = Jack(model, solver, np.eye(len(structure.masses))[roof] if pattern is None else pattern)
        states = [model.state()]
        loads = [0.0]
        arrivals: list[int] = []

        def so_far(is_solved: bool) -> Cycles:
            return Cycles(Response.of(structure, states, loads, 1), arrivals, is_solved)

        at = 0.0
        farthest = 0.0
        taken = 0.0
        for peak in peaks:
            swing = abs(peak - at)
            sense = math.copysign(1, peak - at)
            fine = min(STEP_DRIFT * height, swing / STEPS_IN_A_SWING[0])
            for _ in range(MAX_STEPS_IN_A_SWING):
                left = sense * (peak - at)
                if left < 1e-6 * height:
                    break
                size = step_scale * (max(fine, swing / STEPS_IN_A_SWING[1]) if sense * at < 0.8 * farthest else fine)
                size /= 2 ** sum(number <= len(arrivals) for number in doubted)
                size = min(size, longest_step(states[-2:][0].gauges, states[-1].gauges, taken, height))
                size = left if left < 1.2 * size else size
                if not (taken := size * jack.move(sense * size)):
                    return so_far(False)
                if model.is_false(state := model.state(), states[-1]):
                    doubted.append(len(arrivals))
                    return None if len(doubted) <= HALVINGS else so_far(False)
                states.append(state)
                loads.append(jack.force())
                at = jack.roof()
                if has_ended(states[-1], at, loads[-1]):
                    return so_far(True)
            else:
                return so_far(False)
            farthest = max(farthest, abs(at))
            arrivals.append(len(loads) - 1)
    return so_far(True)
