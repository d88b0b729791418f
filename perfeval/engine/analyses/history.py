"""A structure under gravity, shaken at its base."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from perfeval.engine.analyses.energy import Instant, Ledger
from perfeval.engine.analyses.modes import Damping
from perfeval.engine.builder import model_under_gravity
from perfeval.engine.model import Model
from perfeval.engine.solving.solver import Rescue, Solver, Stage
from perfeval.engine.structure import Structure
from perfeval.inputs.units import G
from perfeval.support.arrays import Array
from perfeval.support.messages import msg

VISCOSITY = 1e-4
"""The viscosity of the bars, in s. Their stress gains this times their modulus and strain rate: 2 MPa at 0.1/s.

A hinge that softens has no mass to slow it, and snaps. With viscosity, a short enough step always has one solution.
"""
UNBALANCE = 1e-3
"""The force that a step may leave unbalanced, over the SRSS of the floors' weights. No rescue loosens it."""
STRONG_SHAKING = 0.25 * G
"""Below this peak ground acceleration, the tolerance shrinks in proportion."""
MAX_PARTS = 400
"""Into which rescues may cut one step."""
LOOK_EVERY = 5
"""Steps between the looks for a collapse, which only serve to end a run early."""
MAX_REPLAYS = 16
PATIENT_REPLAYS = 12
"""The number of replays after which a frame counts as ruined, and all later steps are taken in parts."""


@dataclass(frozen=True, eq=False)
class History:
    """One row for each step, from the state under gravity."""

    step: float
    ground: Array
    """Its acceleration in the direction of loading."""
    motion: Array
    """The displacements of the floors' dofs, relative to the ground."""
    floors: Array
    """Their sway in the direction of loading, at the centre of mass."""
    accelerations: Array
    """The absolute acceleration of each floor."""
    shears: Array
    """The shear of each storey, net of P-Δ as in a pushover."""
    forces: Array
    deformations: Array
    energy: Array
    """A column for each of `energy.TERMS`."""
    gauges: Array

    def first(self, rows: int) -> "History":
        of_floors = self.ground, self.motion, self.floors, self.accelerations, self.shears
        others = self.forces, self.deformations, self.energy, self.gauges
        return History(self.step, *(table[:rows] for table in (*of_floors, *others)))


def shake_structure(
    structure: Structure,
    step: float,
    ground: Array,
    damping: Damping,
    has_collapsed: Callable[[History], bool] = lambda _: False,
    verbose: bool = False,
    on_share: Callable[[float], None] = lambda _: None,
) -> tuple[History, tuple[Rescue, ...]]:
    """Run a response history, and give it with the log of the solver's rescues.

    `ground` is the acceleration at each step, from zero; in 3D it may have a second column, across the first.

    `on_share` is told what share of it has passed. The history is shorter if it collapsed or was unsolved.
    """
    skips: Counter[int] = Counter()
    replays: list[Rescue] = []
    while True:
        with model_under_gravity(structure, verbose, viscous=True) as (model, solver):
            clock = _Clock(model, solver, step, ground.reshape(len(ground), -1), damping, skips)
            history = clock.run(has_collapsed, on_share)
        is_over = len(history.floors) == len(ground) or len(replays) == MAX_REPLAYS or has_collapsed(history)
        if is_over or not clock.has_leapt:
            return history, (*replays, *clock.solver.log)
        # OpenSees cannot take back a step that it has accepted.
        leapt = len(history.floors)
        skips[leapt] += 2
        if len(replays) >= PATIENT_REPLAYS:
            for later in range(leapt + 1, len(ground)):
                skips.setdefault(later, 2)
        replays.append(
            Rescue(Stage.HISTORY, clock.solver.steps - 1, msg("start again, since a section's strain leapt"), True)
        )


class _Clock:
    """Steps a model through a record. `skips` says for some steps how many fallbacks to pass over."""

    def __init__(
        self, model: Model, solver: Solver, step: float, ground: Array, damping: Damping, skips: Counter[int]
    ) -> None:
        self.model = model
        self.solver = solver
        structure = model.structure
        self.step = step
        self.ground = ground
        self.skips = skips
        self.on_dofs = ground @ structure.shaken[: ground.shape[1]]
        damping.install(model)
        self.model.add_ground_motion(step, ground)
        strength = float(np.clip(np.abs(ground).max() / STRONG_SHAKING, 1e-3, 1))
        self.solver.start_clock(UNBALANCE * strength * G * float(np.linalg.norm(structure.masses)), self._set_viscosity)
        self.now = self._read(0 * self.on_dofs[0])
        self.at_rest = self.now.motion
        self.ledger = Ledger(structure, damping.matrix, self.now)
        self.viscosity = 0.0
        self.has_leapt = False
        points = [point for _, _, element in structure.elements for point in element.model.integration_points]
        self.in_beam = np.array([point.is_in_beam for point in points if point.section], dtype=bool)

    def run(self, has_collapsed: Callable[[History], bool], on_share: Callable[[float], None]) -> History:
        tables = [np.empty((len(self.ground), *np.shape(part))) for part in self.row()]
        whole = History(self.step, self.ground[:, 0], *tables)
        for index in range(len(self.ground)):
            if index and not self.reach(index):
                return whole.first(index)
            for table, part in zip(tables, self.row(), strict=True):
                table[index] = part
            if index % LOOK_EVERY == 0:
                on_share(index / len(self.ground))
                if has_collapsed(whole.first(index + 1)):
                    return whole.first(index + 1)
        return whole

    def reach(self, index: int) -> bool:
        """Advance to a step of the record, and tell whether it was reached.

        After a rescue, steps double until they are whole again.
        """
        left = 1.0
        share = 1.0
        skip = self.skips[index]
        for _ in range(MAX_PARTS):
            taken = self.solver.advance(share * self.step, skip, left * self.step) / self.step
            if not taken:
                break
            left -= taken
            share = 1.0 if skip else min(max(2 * taken, 1 / 64), left)
            last = self.now
            self.now = self._read(self.on_dofs[index] * (1 - left) + self.on_dofs[index - 1] * left)
            self.has_leapt = self.now.has_leapt_since(last, self.in_beam)
            if self.has_leapt:
                break
            self.ledger.add(self.now, self.viscosity)
            if left < 1e-6:
                return True
        return False

    def row(self) -> tuple[Array, ...]:
        now = self.now
        along = self.model.structure.along
        ledger = self.ledger
        motion = now.motion - self.at_rest
        absolute = self.model.on_dofs(self.model.ops.nodeAccel) + now.ground
        of_floors = motion, along @ motion, along @ absolute, ledger.shears
        return *of_floors, now.forces, now.deformations, ledger.totals, now.gauges

    def _read(self, ground: Array) -> Instant:
        state = self.model.state()
        velocities = self.model.on_dofs(self.model.ops.nodeVel)
        return Instant(state.motion, state.forces, state.deformations, state.gauges, velocities, ground)

    def _set_viscosity(self, factor: float) -> None:
        share = VISCOSITY * factor
        if share != self.viscosity:
            self.viscosity = share
            self.model.drag.set_viscosity(share)
