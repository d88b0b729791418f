"""The jack, the equation solvers and the ties of the floors change how a step is solved, and never its answer."""

import random
from dataclasses import replace

import numpy as np
import pytest
from buildings import frame, infilled, random_building, wall
from pytest import approx

from perfeval import read_building
from perfeval.assessment.model_choice import structure_for
from perfeval.building.framing import Framing
from perfeval.building.heading import Heading
from perfeval.engine import opensees
from perfeval.engine.analyses.history import shake_structure
from perfeval.engine.analyses.modes import Damping, vibration_modes
from perfeval.engine.analyses.pushover import push
from perfeval.engine.builder import model_under_gravity
from perfeval.engine.solving import equations, solver
from perfeval.engine.solving.jack import Jack

ONE_SIDED = frame(2, 2, walls=[wall("B1", "x")])


def structure_of(data, model):
    building = read_building(data)
    return structure_for(building, Framing(building), Heading(0), model)


def shaken(structure, peak=9.0):
    time = np.arange(0, 1.5, 0.01)
    ground = peak * np.sin(2 * np.pi * time / 0.4) * np.sin(np.pi * time / 1.5)
    return shake_structure(structure, 0.01, ground, Damping.modal(vibration_modes(structure), structure.inertia, 0.025))


@pytest.mark.parametrize("seed", range(6))
def test_the_storeys_carry_the_jacks_force_in_the_proportions_of_its_pattern(seed):
    structure = structure_of(random_building(seed, most_storeys=4), ["planar", "3d"][seed % 2])
    pattern = np.array([random.Random(f"{seed} {floor}").uniform(0.1, 1) for floor in range(len(structure.masses))])
    response = push(structure, lambda _: pattern, sense=[1, -1][seed // 2 % 2], to_drift=0.008).response
    shares = np.cumsum(pattern[::-1])[::-1] / pattern.sum()
    sense = np.sign(response.reactions[1]) * [1, -1][seed // 2 % 2]
    gained = structure.resistance(response.forces - response.forces[0])
    for resistance, motion, force in zip(gained, response.motion, response.base_shear, strict=True):
        shears = structure.storey_shears(sense * resistance, motion)
        assert shears == approx(force * shares, abs=2e-3 * response.base_shear.max())
    assert response.roof[-1] == approx(0.008 * structure.elevations[-1])


def test_the_jack_takes_the_roof_where_it_is_sent_and_back():
    with model_under_gravity(structure_of(frame(3), "planar")) as (model, loop):
        jack = Jack(model, loop, np.array([3.0, 1.0, 0.0]))
        jack.move(1e-5)
        start = jack.roof()
        assert jack.move(1e-5) == 1
        assert jack.roof() - start == approx(1e-5, rel=0.02)
        assert jack.move(-1e-5) == 1
        assert jack.roof() == approx(start, abs=1e-6)


def test_a_section_far_from_its_elements_axial_force_is_not_believed():
    with model_under_gravity(structure_of(frame(1, 1), "3d")) as (model, _):
        state = model.state()
        assert not model.is_false(state, state)
        # The columns' Ag f'c is 0.25 m² times 1.3 times 28 MPa.
        for share, is_false in ((0.02, False), (0.04, True)):
            loose = replace(state, forces=state.forces + np.array([share * 9100, 0, 0]))
            assert model.is_false(loose, state) is is_false


@pytest.fixture(params=["Mumps", "UmfPack"])
def sparse(request, monkeypatch):
    """Gives a function that makes every floor count as wide. OpenSees for Windows has only the second solver."""
    ops = opensees.load()
    system = ops.system

    def without_mumps(name, *options):
        system("no such solver" if name == "Mumps" else name, *options)

    def use():
        monkeypatch.setattr(equations, "WIDE_FLOOR", 0)
        if request.param == "UmfPack":
            monkeypatch.setattr(ops, "system", without_mumps)

    return use


@pytest.mark.parametrize("model", ["planar", "3d"])
def test_a_sparse_solver_gives_the_same_push_and_history(sparse, model):
    structure = structure_of(infilled(ONE_SIDED, {"at": "A2-B2"}), model)

    def peaks():
        pushed = push(structure, lambda mode: structure.masses * mode.shape, to_drift=0.006)
        return pushed.mode.period, pushed.response.base_shear.max(), np.abs(shaken(structure)[0].floors).max()

    by_profile = peaks()
    sparse()
    assert peaks() == approx(by_profile, rel=1e-4)


def test_a_kept_tangent_gives_the_history_of_newtons_method(monkeypatch):
    structure = structure_of(ONE_SIDED, "3d")
    kept = shaken(structure)[0].floors
    monkeypatch.setattr(solver.Solver, "_advance_on_kept_tangent", lambda *_: False)
    by_newton = shaken(structure)[0].floors
    assert np.abs(by_newton).max() > 0.004 * 6
    assert kept == approx(by_newton, abs=0.005 * np.abs(by_newton).max())


def test_a_step_of_time_that_fails_leaves_every_joint_on_its_floor(monkeypatch):
    monkeypatch.setattr(solver.Solver, "_advance_on_kept_tangent", lambda *_: False)
    with model_under_gravity(structure_of(frame(1, 1), "3d"), viscous=True) as (model, loop):
        ops = model.ops
        model.add_ground_motion(0.01, np.full((20, 1), 5.0))
        loop.start_clock(1e-3, lambda _: None)
        assert loop.advance(0.01)
        ops.test("NormUnbalance", 1e-30, 2)
        assert loop.advance(0.01) and loop.advance(0.01)
        assert [rescue.converged for rescue in loop.log] == [True]
        floor, _ = model.dofs[0]
        joints = [node for node in ops.getNodeTags() if ops.nodeCoord(node, 3) > 2.9]
        assert len(joints) > 4 and ops.nodeDisp(floor, 1) < -5e-4
        assert [ops.nodeDisp(node, 1) for node in joints] == approx([ops.nodeDisp(floor, 1)] * len(joints), rel=1e-6)
