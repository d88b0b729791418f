"""Members and joints that fail in the model: in shear, under their axial load, and at their laps."""

import math

import numpy as np
import pytest
from buildings import amended, frame, plane_frame, wall
from hypothesis import given
from hypothesis import strategies as st

import perfeval
from perfeval.assessment.model_choice import structure_for
from perfeval.building.framing import Framing
from perfeval.building.heading import Heading
from perfeval.engine.analyses.cyclic import follow
from perfeval.engine.builder import model_under_gravity
from perfeval.engine.failure.joint_panel import JointPanel
from perfeval.engine.failure.springs import Gauge
from perfeval.engine.solving.jack import Jack

STRONG_BEAMS = {"size": ["50 cm", "80 cm"], "top": "6 x 25 mm", "bottom": "6 x 25 mm", "hoops": "4 x 12 mm @ 10 cm"}
LIGHT_HOOPS = {"hoops": "2 x 6 mm @ 30 cm", "middle_spacing": "30 cm", "joint_hoops": "4 x 16 mm @ 5 cm"}


def short_columns(bays=1, **changes):
    return amended(plane_frame(1, bays, "1200 kN", storeys=["2 m"], **changes), beams=STRONG_BEAMS)


def pushed(building, drift=None, **options):
    return perfeval.assess(building, direction="x", to_drift=drift, **options).directions["x"]


def modes(result):
    return {failure.mode if hasattr(failure, "mode") else failure.detail for failure in result.brittle}


def structure_of(building, model="planar"):
    building = perfeval.read_building(building)
    return structure_for(building, Framing(building), Heading(0), model)


def test_columns_that_fail_in_shear_soften_the_frame():
    """By hand, V0 of each: hoops 56.5 mm² x 420 x 400 / 300 = 32 kN, and concrete with M/Vd = 2 under 1200 kN."""
    concrete = 0.5 * math.sqrt(28) / 2 * math.sqrt(1 + 4.8 / (0.5 * math.sqrt(28))) * 0.8 * 250
    weak, sound = pushed(amended(short_columns(), columns=LIGHT_HOOPS)), pushed(short_columns(), 0.02)
    assert 2 * (32 + concrete) < weak.peak_shear_kN < 2 * 1.4 * (32 + concrete) < sound.peak_shear_kN
    assert (weak.stop_reason, sound.stop_reason) == ("strength-loss", "target")
    assert "shear" in modes(weak) and 0.01 <= weak.roof_m[-1] / 2 < 0.02


def test_columns_that_lose_their_axial_strength_drop_the_floor():
    result = perfeval.cycle(amended(short_columns(), columns=LIGHT_HOOPS), drifts="1%,2%,3%,4%,6%", cycles=1)
    assert result.stop_reason == "strength-loss"
    first = {mode: min(own.swing for own in result.brittle if own.detail == mode) for mode in ("shear", "axial")}
    assert first["shear"] < first["axial"]


def test_a_column_that_fails_passes_its_load_to_its_neighbours():
    building = amended(short_columns(2), columns={"hoops": "5 x 12 mm @ 7 cm", "middle_spacing": "7 cm"})
    building = amended(building, columns={"at": "B1", "dead": "600 kN"} | LIGHT_HOOPS)
    structure = structure_of(building)
    cycles = follow(structure, [0.1])
    names = [line.members[number][0].name for line, number, _ in structure.elements]
    axial = -cycles.response.forces[:, [names.index(f"column {at}1, storey 1") for at in "ABC"], 0]
    assert cycles.is_solved and cycles.response.gauges[-1, :, Gauge.FALL].max() < 1
    assert axial[-1, 1] < 0.7 * axial[0, 1]
    assert axial[-1].sum() == pytest.approx(axial[0].sum(), rel=1e-3)


@pytest.mark.parametrize(
    ("model", "drifts", "stop_reason"),
    [("planar", "1%", "target"), ("planar", "1%,2%,3%,4%", "strength-loss"), ("3d", "1%,2%,3%,4%", "strength-loss")],
)
def test_a_beam_that_fails_in_shear_falls_once_both_its_ends_are_too_weak_for_its_load(model, drifts, stop_reason):
    beams = {"top": "6 x 25 mm", "bottom": "6 x 25 mm", "hoops": "2 x 6 mm @ 30 cm", "dead": "60 kN/m"}
    bare = plane_frame() if model == "planar" else frame(1, 1)
    building = amended(bare, beams=beams | {"size": ["35 cm", "50 cm"]}, columns={"bars": "16 x 25 mm"})
    building = amended(building, columns={"size": ["70 cm", "70 cm"], "hoops": "5 x 12 mm @ 8 cm"})
    result = perfeval.cycle(building, drifts=drifts, cycles=2, model=model)
    assert {(own.kind, own.detail) for own in result.brittle} == {("beam", "shear")}
    assert result.stop_reason == stop_reason


def test_the_plane_and_the_3d_model_fail_alike():
    building = amended(frame(1, 1, storeys=["2 m"]), beams=STRONG_BEAMS, columns=LIGHT_HOOPS | {"dead": "1200 kN"})
    plane, space = (pushed(building, model=model) for model in ("planar", "3d"))
    assert space.peak_shear_kN == pytest.approx(plane.peak_shear_kN, rel=0.03)
    assert space.roof_m[-1] == pytest.approx(plane.roof_m[-1], rel=0.1)


def weak_joints(building, hoops):
    beams = {"size": ["30 cm", "50 cm"], "top": "5 x 20 mm", "bottom": "5 x 20 mm"}
    return amended(building, beams=beams, columns={"size": ["40 cm", "40 cm"], "joint_hoops": hoops})


@pytest.mark.parametrize("model", ["planar", "3d"])
def test_a_joint_with_no_hoops_fails_and_limits_the_frame(model):
    bare, tied = (pushed(weak_joints(frame(2, 1), hoops), 0.02, model=model) for hoops in ("none", "4 x 10 mm @ 8 cm"))
    assert "joint" in modes(bare) and "joint" not in modes(tied)
    assert bare.mechanism == "mixed"
    assert bare.peak_shear_kN < 0.9 * tied.peak_shear_kN


def test_a_joint_that_its_beams_cannot_crack_has_no_spring():
    assert not any(element.model.joint for _, _, element in structure_of(frame()).elements)


@pytest.mark.parametrize(("kind", "gamma"), [("interior", 15), ("exterior", 12), ("knee", 8)])
def test_a_conforming_joint_has_the_strength_of_asce_41(kind, gamma):
    assert JointPanel(kind, 0.16, 25e3, 1.0).strength == pytest.approx(0.083 * gamma * 5e3 * 0.16, rel=0.005)


@given(st.sampled_from(["interior", "exterior", "knee"]), st.floats(0, 0.99), st.floats(0, 1e4), st.booleans())
def test_a_few_more_hoops_make_a_joint_a_little_stronger(kind, share, axial, plain):
    less, more = (JointPanel(kind, 0.16, 25e3, own, axial, plain=plain).strength for own in (share, share + 0.01))
    assert less * (1 - 1e-9) <= more < 1.1 * less


def test_a_short_lap_slips_and_a_long_one_changes_nothing():
    building = amended(plane_frame(), beams=STRONG_BEAMS)
    whole, long, short = (pushed(amended(building, columns={"lap": lap}), 0.02) for lap in ("none", "2 m", "20 cm"))
    assert long.peak_shear_kN == pytest.approx(whole.peak_shear_kN, rel=1e-3) and "splice" not in modes(long)
    assert short.peak_shear_kN < 0.9 * whole.peak_shear_kN and "splice" in modes(short)


@pytest.mark.parametrize("change", [{"hooks": 90}, {"top_hoops": "2 x 10 mm @ 25 cm"}])
def test_poorer_hoops_lose_strength_sooner(change):
    building = amended(plane_frame(load="2500 kN"), beams=STRONG_BEAMS, columns={"joint_hoops": "4 x 16 mm @ 5 cm"})
    assert pushed(amended(building, columns=change)).roof_m[-1] < 0.95 * pushed(building).roof_m[-1]


def coupled_walls(**beams):
    building = plane_frame(3, grid={"x": ["4 m"], "y": []}, columns=[], walls=[wall("A1", "x"), wall("B1", "x")])
    own = {"size": ["25 cm", "80 cm"], "top": "4 x 20 mm", "bottom": "4 x 20 mm", "hoops": "2 x 8 mm @ 25 cm"}
    return amended(building, beams=own | beams)


def test_diagonal_bars_keep_a_coupling_beam_from_failing_in_shear():
    """The same four bars a face are laid straight, and then along the diagonals."""
    straight = pushed(coupled_walls(), 0.01)
    diagonal = pushed(coupled_walls(diagonal="4 x 20 mm", top="2 x 10 mm", bottom="2 x 10 mm"), 0.01)
    assert any(failure.member.startswith("beam") for failure in straight.brittle)
    assert not any(failure.member.startswith("beam") for failure in diagonal.brittle)
    assert diagonal.base_shear_kN[-1] > 1.2 * straight.base_shear_kN[-1]


def test_a_squat_wall_loses_its_strength_in_shear():
    heavy = {"size": ["40 cm", "25 cm"], "bars": "8 x 25 mm", "hoops": "3 x 10 mm @ 8 cm"}
    squat = wall("A1", "x", "4 m", boundary=heavy, horizontal="2 x 8 mm @ 30 cm")
    found = pushed(amended(plane_frame(storeys=["2.5 m"], walls=[squat]), columns={"at": "A1", "remove": True}))
    assert (found.stop_reason, found.brittle[0].mode) == ("strength-loss", "shear")
    assert 0.0075 <= found.roof_m[-1] / 2.5 <= 0.02


def test_with_degradation_off_nothing_softens():
    building = amended(short_columns(model={"degradation": False, "p_delta": False}), columns=LIGHT_HOOPS)
    assert np.diff(pushed(building, 0.02).base_shear_kN).min() > -1


@pytest.mark.parametrize("model", ["planar", "3d"])
def test_an_anchored_drag_carries_nothing_and_one_that_is_off_changes_nothing(model):
    building = amended(weak_joints(frame(2, 1), "none"), columns={"hoops": "2 x 6 mm @ 30 cm"})

    def loads(shares):
        with model_under_gravity(structure_of(building, model)) as (live, solver):
            jack = Jack(live, solver, np.ones(2))
            for share, size in shares:
                live.drag.anchor()
                live.drag.set(share)
                live.ops.setTime(live.ops.getTime() + size)
                # An element learns of a new drag only in an iteration, so the first step may end before it acts.
                assert live.ops.analyze(2) == 0
            return jack.force()

    free = loads([(0, 5e-4)])
    assert loads([(0, 5e-4), (1, 0)]) == pytest.approx(free, rel=1e-4)
    assert loads([(1, 5e-4), (0, 0)]) == pytest.approx(free, rel=0.01)
    assert loads([(1, 5e-4)]) > 1.01 * free


def test_tied_legs_have_the_same_strength_in_one_storey_and_in_four():
    def peak(count):
        legs = [wall("A2-B2", "x", "3 m"), wall(["A2", "B2"], "y", "2 m")]
        building = frame(
            grid={"x": ["3 m"], "y": ["1 m", "1 m"]},
            storeys={"count": count, "each": f"{12 / count} m"},
            loads={"floor": {"dead": "0 kN/m2", "live": "0 kN/m2"}},
            model={"kind": "3d", "p_delta": False},
            assessment={"pattern": [0] * (count - 1) + [1]},
            walls=legs,
        )
        return pushed(
            {key: value for key, value in building.items() if key not in ("columns", "beams")}, 0.015
        ).peak_shear_kN

    assert peak(1) == pytest.approx(peak(4), rel=0.1)
