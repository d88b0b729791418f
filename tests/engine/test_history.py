"""The time-stepping engine, against closed forms and invariants."""

import math
from dataclasses import replace

import numpy as np
import pytest
from buildings import frame
from scipy.signal import lsim

from perfeval import read_building
from perfeval.building.framing import Framing
from perfeval.dynamics.ground import default_step
from perfeval.engine.analyses import history as engine
from perfeval.engine.analyses.energy import TERMS
from perfeval.engine.analyses.history import shake_structure
from perfeval.engine.analyses.modes import Damping, vibration_modes
from perfeval.engine.elements.member import IntegrationPoint, MemberModel
from perfeval.engine.elements.wall import WALL
from perfeval.engine.model import State
from perfeval.engine.planar import cantilever_line, planar_structure
from perfeval.engine.structure import Structure

HEIGHT, STIFFNESS, MASSES = 3.0, 4e6, np.array([120.0, 100.0, 100.0, 80.0])


def cantilever(p_delta):
    """Elastic, as two identical lines."""
    points = tuple(IntegrationPoint(HEIGHT * (0.5 + side * 0.5 / math.sqrt(3)), HEIGHT / 2) for side in (-1, 1))
    model = MemberModel(
        WALL, HEIGHT, 1e8, points, flexural_stiffness=STIFFNESS / 2, shear_span=HEIGHT, yield_rotation=0.01
    )
    line = replace(cantilever_line([model] * 4, HEIGHT * np.arange(5.0)), coordinates=(0.0, 5.0))
    return Structure((line,), HEIGHT * np.arange(5.0), MASSES, 9.81 * np.cumsum(MASSES[::-1])[::-1], p_delta)


def stiffness_by_hand(structure):
    low, high = (pick.outer(*[structure.elevations[1:]] * 2) for pick in (np.minimum, np.maximum))
    storeys = np.eye(4) - np.eye(4, k=-1)
    geometric = storeys.T @ np.diag(structure.storey_weights / HEIGHT) @ storeys
    return np.linalg.inv(low**2 * (3 * high - low) / (6 * STIFFNESS)) - structure.p_delta * geometric


def earthquake(time, peak):
    waves = np.random.default_rng(1).uniform((0.3, 0), (8, 2 * math.pi), (60, 2))
    motion = np.sin(2 * math.pi * np.outer(time, waves[:, 0]) + waves[:, 1]).sum(axis=1)
    return peak / 15 * motion * np.sin(math.pi * time / time[-1]) ** 2


@pytest.mark.parametrize("p_delta", [False, True])
@pytest.mark.parametrize("refinement", [1, 4])
def test_an_elastic_model_matches_modal_superposition(p_delta, refinement):
    structure, root = cantilever(p_delta), np.sqrt(MASSES)
    squares, shapes = np.linalg.eigh(stiffness_by_hand(structure) / np.outer(root, root))
    omegas, shapes, modes = np.sqrt(squares), shapes / root[:, None], vibration_modes(structure)
    assert modes.periods == pytest.approx(2 * math.pi / omegas, rel=1e-3)
    step = default_step(modes.periods) / refinement
    time, fine = np.arange(0, 8 + 1e-9, step), np.arange(0, 8 + 1e-9, step / (4 // refinement))
    history, log = shake_structure(structure, step, earthquake(time, 3.0), Damping.modal(modes, MASSES, 0.05))
    coordinates = np.array([lsim(([-1], [1, 0.1 * w, w**2]), earthquake(fine, 3.0), fine)[1] for w in omegas]).T
    floors = coordinates * (MASSES @ shapes) @ shapes.T
    assert not log
    assert np.abs(history.floors[:, -1]).max() == pytest.approx(np.abs(floors[:, -1]).max(), rel=0.01)
    # The default step follows the higher modes only roughly, and they move the lower floors.
    if refinement > 1:
        assert np.abs(history.floors).max(axis=0) == pytest.approx(np.abs(floors).max(axis=0), rel=0.01)
        assert np.abs(history.floors - floors).max() < 0.01 * np.abs(floors).max()
        base_shear = (floors @ stiffness_by_hand(structure)).sum(axis=1)
        assert np.abs(history.shears[:, 0] - base_shear).max() < 0.01 * np.abs(base_shear).max()


def test_accelerations_are_absolute_and_balance_the_base_shear():
    structure = cantilever(True)
    history, _ = shake_structure(structure, 0.01, earthquake(np.arange(0, 3, 0.01), 3.0), Damping(np.zeros((4, 4))))
    assert -history.accelerations @ MASSES == pytest.approx(history.shears[:, 0], abs=1e-3 * history.shears.max())


@pytest.fixture(scope="module")
def portal():
    building = read_building(frame(2, 1))
    structure = planar_structure(building, Framing(building), 0)
    return structure, Damping.modal(vibration_modes(structure), structure.masses, 0.025)


def shaken(portal, peak, step=0.01):
    ground = earthquake(np.arange(0, 4 + 1e-9, step), peak)
    return shake_structure(portal[0], step, ground, portal[1], lambda so_far: abs(so_far.floors[-1, -1]) > 0.6)


@pytest.mark.parametrize("peak", [0.05, 12.0])
def test_energy_balances_and_viscosity_takes_next_to_none(portal, peak):
    energy = shaken(portal, peak)[0].energy
    assert np.abs(energy[:, 0] - energy[:, 1:].sum(axis=1)).max() < 0.02 * energy[:, 0].max()
    assert 0 < energy[-1, TERMS.index("viscosity")] < 0.01 * energy[:, 0].max()


def test_halving_the_step_barely_moves_a_yielding_response(portal):
    coarse, fine = (shaken(portal, 12.0, step)[0] for step in (0.01, 0.005))
    assert coarse.energy[-1, TERMS.index("members")] > coarse.energy[-1, TERMS.index("damping")]
    assert np.abs(coarse.floors).max() == pytest.approx(np.abs(fine.floors).max(), rel=0.02)


@pytest.mark.parametrize("peak", [80.0, 160.0])
def test_the_solver_follows_a_frame_to_its_ruin(portal, peak):
    history, _ = shaken(portal, peak)
    assert np.abs(history.floors).max() > 0.05 * 6
    assert len(history.floors) == 401 or abs(history.floors[-1, -1]) > 0.6


def test_a_step_that_leaps_is_taken_again_in_parts(portal, monkeypatch):
    plain, calls = shaken(portal, 6.0)[0], iter(range(10**6))
    monkeypatch.setattr(State, "has_leapt_since", lambda *_: next(calls) == 150)
    history, log = shaken(portal, 6.0)
    assert [rescue.action.startswith("start again") for rescue in log] == [True] + [False] * 16
    assert np.array_equal(history.floors[:151], plain.floors[:151])
    assert history.floors == pytest.approx(plain.floors, abs=0.01 * np.abs(plain.floors).max())


def test_a_frame_that_keeps_leaping_takes_all_its_later_steps_in_parts(portal, monkeypatch):
    """From step 150 on, any step leaps unless it is cut up: far more of them than there may be replays."""
    plain, read = shaken(portal, 6.0)[0], engine._Clock.reach
    is_whole = [False]

    def reach(clock, index):
        is_whole[0] = 150 <= index < 190 and not clock.skips[index]
        return read(clock, index)

    monkeypatch.setattr(engine._Clock, "reach", reach)
    monkeypatch.setattr(State, "has_leapt_since", lambda *_: is_whole[0])
    monkeypatch.setattr(engine, "PATIENT_REPLAYS", 2)
    history, log = shaken(portal, 6.0)
    assert sum(rescue.action.startswith("start again") for rescue in log) == 3
    assert history.floors == pytest.approx(plain.floors, abs=0.05 * np.abs(plain.floors).max())


def test_a_step_with_no_solution_ends_the_history(portal, monkeypatch):
    monkeypatch.setattr(engine, "UNBALANCE", 1e-30)
    history, log = shaken(portal, 6.0)
    assert len(history.floors) == 1
    assert log and not any(rescue.converged for rescue in log)
