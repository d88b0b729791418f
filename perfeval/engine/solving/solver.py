"""The one solver loop: take a step, and climb a ladder of rescues when it fails."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from perfeval.engine.opensees import OpenSees
from perfeval.engine.solving.drag import Drag
from perfeval.engine.solving.equations import Equations
from perfeval.engine.solving.fallbacks import (
    DRAGGED,
    FALLBACKS,
    FALLBACKS_IN_TIME,
    KEPT_TANGENT,
    QUICK,
    USUAL,
    Fallback,
)
from perfeval.support.arrays import Array
from perfeval.support.messages import Identifier, msg

TOLERANCE = 1e-7
"""The tolerance on the norm of the displacement increment, under gravity."""
PUSH_TOLERANCE = 2e-7
"""The same in a push, as a drift of the floors. A step is some thousand times as great, and must also be in balance."""
WILD_DRIFT = 0.005
"""An iteration that moves the floors this far has left the path, and could settle in a false equilibrium."""
MAX_SETBACKS = 4
"""Iterations of one time step in which the unbalanced force may grow."""
LEFT_UNBALANCED = 3e-4
"""The force that a step of a push may leave unbalanced on any dof, over the greatest base shear so far."""
RESCUE_REACH = 0.05
"""The longest rescue of a push, over its greatest stroke so far. A longer one can settle far from the path."""
EASING = 4.0
"""The factor by which a drag is eased after it has held, and raised after it has not."""
LEAST_DRAG = 0.005
MOST_DRAG = 20.0
MAX_EASINGS = 60
NO_INCREMENT = 1e-30
"""What `LoadControl` adds to the time. Steps set the time themselves, since a new integrator numbers all the equations
again. An increment of 0 turns into NaN after a failed step.
"""
STALE = 2
"""A number of iterations. After a step that needed more, the kept tangent is renewed."""
ROUGH = 3
NEWTON_STEPS = 4
"""After a step that needed more than `ROUGH` iterations, so many go back to Newton's method."""
SMOOTH = 6
"""A number of iterations. After a static rescue that needed more, the next step passes over Newton's method."""
_GREATEST = 0
"""OpenSees's number for the norm that is the greatest term."""


class Stage(Identifier):
    """The part of an analysis that the solver is in."""

    GRAVITY = "gravity"
    PUSHOVER = "pushover"
    HISTORY = "history"


@dataclass(frozen=True)
class Rescue:
    """The record of one fallback that was tried."""

    stage: str
    step: int
    """How many steps had converged."""
    action: str
    converged: bool


class Solver:
    """The one loop that takes every step, static or in time, and tries the fallbacks when a step fails."""

    def __init__(self, ops: OpenSees, elevations: Array, equations: Equations) -> None:
        self.ops = ops
        self._equations = equations
        self._size = max(float(np.linalg.norm(elevations)), 2.0)
        """The norm of the floors' sways under a drift of 1."""
        self._test: tuple[str, float, float] = ("NormDispIncr", TOLERANCE, WILD_DRIFT * self._size)
        self._fallbacks: tuple[Fallback, ...] = (QUICK, *FALLBACKS)
        self._set_viscosity: Callable[[float], None] | None = None
        self._base_shear: Callable[[], float] | None = None
        self._peak_shear = 0.0
        self._peak_stroke = 0.0
        self._is_rough = False
        self._kept_for: float | None = None
        """The length of the time step that the tangent in OpenSees is good for."""
        self._keep_from = 0
        """The step from which a tangent may be kept again."""
        self.log: list[Rescue] = []
        self.drag: Drag | None = None
        self.steps = 0
        self.stage = Stage.GRAVITY
        self.begin()

    def begin(self) -> None:
        """Set up the analysis in OpenSees afresh. Some of its solvers need that after any change to the model."""
        ops = self.ops
        ops.wipeAnalysis()
        self._equations.declare(ops)
        self._fallback = self._fallbacks[0]
        self._declare_algorithm()
        ops.integrator(*(("Newmark", 0.5, 0.25) if self._set_viscosity else ("LoadControl", NO_INCREMENT)))
        ops.analysis("Transient" if self._set_viscosity else "Static")

    def keep_tangent(self) -> None:
        """Take each further static step on one tangent, which is all that an elastic model needs."""
        self._fallbacks = (KEPT_TANGENT, *self._fallbacks)

    def start_push(self, base_shear: Callable[[], float]) -> None:
        """Make each further step one of a jack, which gives its `base_shear`."""
        self._test = ("NormDispIncr", PUSH_TOLERANCE * self._size, WILD_DRIFT * self._size)
        self._base_shear = base_shear
        self.stage = Stage.PUSHOVER
        self.begin()

    def start_clock(self, unbalance: float, set_viscosity: Callable[[float], None]) -> None:
        """Make each further step one of time. It has converged when at most this force is left unbalanced.

        `set_viscosity` is given each step's factor on the viscosity, over the step's length in s.
        """
        self._test = ("NormUnbalance", unbalance, MAX_SETBACKS)
        self._set_viscosity = set_viscosity
        self.stage = Stage.HISTORY
        self._fallbacks = (USUAL, *FALLBACKS_IN_TIME)
        self._is_rough = False
        self.begin()

    def advance(self, size: float, skip: int = 0, max_size: float = math.inf) -> float:
        """Take one step, of this size if it can be done. Returns the size taken: 0 if every rescue failed.

        `skip` passes over so many fallbacks, the usual one first. No fallback goes farther than `max_size`.
        """
        if not skip and self._advance_on_kept_tangent(min(size, max_size)):
            self.steps += 1
            return min(size, max_size)
        usual = self._fallbacks[0]
        for fallback in self._fallbacks[max(skip, int(self._is_rough)) :]:
            if fallback.drag and not self.drag:
                continue
            self._use(fallback)
            factor = fallback.step_factor if fallback is usual else min(fallback.step_factor, self._reach(size))
            taken = min(size * factor, max_size)
            converged = self._let_go(taken, fallback.drag) if fallback.drag else self._analyse(taken)
            if fallback is not usual:
                self._is_rough = converged and self.stage != Stage.HISTORY and self.ops.testIter() > SMOOTH
            converged = converged and self._settle()
            if fallback is not usual:
                self._note(fallback.name, converged)
            if converged:
                self.steps += 1
                return taken
        return 0.0

    def apply_loads(self, step: float = 1.0) -> float:
        """Apply the newest loads and then hold them constant. Give the share of them that was carried."""
        carried = 0.0
        last_step = self.steps + 200
        while carried < 1 - 1e-9 and self.steps < last_step and self.advance(step, 0, 1 - carried):
            carried = self.ops.getTime()
        self.ops.loadConst("-time", 0.0)
        return carried

    def _advance_on_kept_tangent(self, size: float) -> bool:
        """Try a step of time on the tangent of an earlier one, in 3D, where a new one costs more than an iteration."""
        if not (self._set_viscosity and self._equations.in_space) or self.steps < self._keep_from:
            return False
        if self._fallback is not KEPT_TANGENT or size != self._kept_for:
            self._fallback = KEPT_TANGENT
            self._declare_algorithm()
        converged = self._analyse(size)
        iterations = self.ops.testIter() if converged else math.inf
        self._kept_for = size if iterations <= STALE else None
        if iterations > ROUGH:
            self._keep_from = self.steps + NEWTON_STEPS
        return converged

    def _reach(self, size: float) -> float:
        """Give the greatest share of a step that a rescue may take."""
        return max(RESCUE_REACH * self._peak_stroke / abs(size), 1 / 4) if self._base_shear else 1.0

    def _analyse(self, size: float) -> bool:
        """Try one step with the present algorithm, and tell whether it converged."""
        ops = self.ops
        if self._set_viscosity:
            self._set_viscosity(self._fallback.viscosity_factor / size)
            if ops.analyze(1, size) == 0:
                return True
            if self._equations.in_space:
                # `Transformation` remembers the step that failed, and would shift the tied nodes off their floors.
                self.begin()
            return False
        start = ops.getTime()
        ops.setTime(start + size)
        if ops.analyze(1) == 0:
            return True
        ops.setTime(start)
        return False

    def _let_go(self, size: float, share: float) -> bool:
        """Take the step against a drag, and then stand still while the drag is eased off. None is left in the end.

        A hinge that softens can snap to an equilibrium far from the last one. Under drag it creeps there.
        """
        drag = self.drag
        assert drag
        is_moving = False
        drag.anchor()
        for _ in range(MAX_EASINGS):
            drag.set(share)
            if self._analyse(0.0 if is_moving else size):
                if not share:
                    return True
                is_moving = True
                drag.anchor()
                share = share / EASING if share > LEAST_DRAG else 0.0
            elif is_moving and share < MOST_DRAG:
                share = max(EASING * share, LEAST_DRAG)
            else:
                break
        drag.set(0.0)
        return False

    def _settle(self) -> bool:
        """Balance what a step of a push has left, as across a stiff spring, and tell whether that worked."""
        if not self._base_shear:
            return True
        self._peak_stroke = max(self._peak_stroke, abs(self.ops.getTime()))
        self._peak_shear = max(self._peak_shear, abs(self._base_shear()))
        if np.abs(self.ops.printB("-ret")).max() <= LEFT_UNBALANCED * self._peak_shear:
            return True
        self._use(DRAGGED)
        is_balanced = self._analyse(0.0) or self._let_go(0.0, DRAGGED.drag)
        self._note(msg("balance what the step has left"), is_balanced)
        return is_balanced

    def _note(self, action: str, converged: bool) -> None:
        self.log.append(Rescue(self.stage, self.steps, action, converged))

    def _use(self, fallback: Fallback) -> None:
        if fallback is not self._fallback:
            self._fallback = fallback
            self._declare_algorithm()

    def _declare_algorithm(self) -> None:
        fallback = self._fallback
        if self._peak_shear and fallback is not QUICK:
            # Krylov's increments can vanish far from any equilibrium, so a rescue of a push is judged by its balance.
            self.ops.test("NormUnbalance", LEFT_UNBALANCED * self._peak_shear, fallback.iterations, 0, _GREATEST)
        else:
            test, tolerance, give_up = self._test
            self.ops.test(test, tolerance, fallback.iterations, 0, 2, give_up)
        self.ops.algorithm(*fallback.algorithm)
