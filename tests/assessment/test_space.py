"""The 3D model: against the planar one, the linear one, hand calculations and its own symmetries."""

import math
from dataclasses import replace

import numpy as np
import pytest
from buildings import MODELS, amended, frame, random_building, wall
from pytest import approx
from scipy.signal import lsim

import perfeval
from perfeval.assessment.direction import Pusher
from perfeval.building.framing import Framing
from perfeval.building.heading import Heading
from perfeval.building.settings import DesignSettings, Stiffness
from perfeval.engine.analyses.history import shake_structure
from perfeval.engine.analyses.modal import modes_of
from perfeval.engine.analyses.modes import Damping, vibration_modes
from perfeval.engine.elements.fibre import undamaged_strength
from perfeval.engine.elements.member import IntegrationPoint
from perfeval.engine.space import space_structure
from perfeval.linear.elastic import analyse
from perfeval.linear.model import LinearModel
from perfeval.sections.fibres import cut_both_ways
from perfeval.sections.layout import column_section, wall_section
from perfeval.sections.materials import Behaviour
from perfeval.sections.strength import interaction
from perfeval.structure.topology import Topology

PLAN = {"x": ["5 m", "4 m"], "y": ["6 m", "6 m"]}
ONE_SIDED = frame(2, grid=PLAN, walls=[wall("B1", "x", "2 m")])
ROUND = [{"at": "all", "diameter": "55 cm", "bars": "12 x 20 mm", "hoops": "10 mm @ 8 cm"}]


def pushed(building, direction="x", to_drift=0.02, **options):
    (found,) = perfeval.assess(building, direction=direction, to_drift=to_drift, **options).directions.values()
    return found


def design_point(found, method="n2"):
    return next(point for point in found.points if (point.hazard, point.method) == ("design", method))


@pytest.fixture(scope="module")
def one_sided():
    return perfeval.assess(ONE_SIDED, direction="x", to_drift=0.02, method="n2")


def test_symmetric_tambo_is_the_same_in_3d(tambo):
    planar, space = tambo.directions["x"], pushed(MODELS / "tambo-4.yaml", model="3d", strengths="specified")
    assert (planar.model, space.model) == ("planar", "3d")
    for figure in ("period_s", "peak_shear_kN"):
        assert getattr(space, figure) == approx(getattr(planar, figure), rel=0.05)
    assert design_point(space).roof_m == approx(design_point(planar).roof_m, rel=0.05)
    assert {(h.member, h.location) for h in space.hinges} == {(h.member, h.location) for h in planar.hinges}
    assert np.abs(space.twists_rad).max() < 1e-6


def test_a_plan_turned_by_a_right_angle_swaps_x_and_y(one_sided):
    """Anticlockwise, so that line 1 becomes line C."""
    turned = frame(2, grid={"x": PLAN["y"][::-1], "y": PLAN["x"]}, walls=[wall("C2", "y", "2 m")])
    one, other = one_sided.directions["x"], pushed(turned, "y", method="n2")
    assert other.base_shear_kN == approx(one.base_shear_kN, rel=1e-3)
    assert other.twists_rad == approx(one.twists_rad, abs=1e-3 * np.abs(one.twists_rad).max())
    assert [h.roof_m for h in other.hinges] == approx([h.roof_m for h in one.hinges], rel=2e-3)
    assert [(m.period_s, m.y_share) for m in other.modes] == [
        approx((m.period_s, m.x_share), abs=1e-4) for m in one.modes
    ]
    assert design_point(other).max_drift == approx(design_point(one).max_drift, rel=1e-3)
    assert (design_point(one).max_drift_line, design_point(other).max_drift_line) == ("3", "A")


def test_walls_on_one_side_twist_the_building_and_its_flexible_edge_governs(one_sided):
    found = one_sided.directions["x"]
    assert found.model == "3d" and "apart" in found.model_reason
    point, lines = design_point(found), {s.line: s for s in found.line_states if s.hazard == "design"}
    # The wall holds back line 1, at y = 0, so a push along x turns the roof clockwise.
    assert point.twist_rad < 0
    assert lines["3"].pushed_m - lines["1"].pushed_m == approx(-12 * point.twist_rad)
    assert lines["1"].pushed_m < point.roof_m < lines["3"].pushed_m <= lines["3"].corrected_m
    assert lines["1"].corrected_m == approx(point.roof_m, rel=1e-3)
    assert point.max_drift == lines["3"].max_drift > 1.3 * design_point(pushed(ONE_SIDED, model="planar")).max_drift
    assert sum(line.hinges_yielded for line in lines.values()) == point.hinges_yielded
    assert found.reactions_kN == approx(found.base_shear_kN, abs=1e-3 * found.peak_shear_kN)


@pytest.mark.parametrize("podium", [False, True])
def test_the_stiff_edge_is_judged_where_a_floor_that_did_not_twist_would_take_it(podium):
    """The free push spares the wall, and would miss its failure in shear."""
    brittle = wall("B1", "x", "4 m", vertical="2 x 20 mm @ 20 cm", horizontal="2 x 8 mm @ 45 cm")
    weak = frame(2, grid=PLAN, walls=[brittle | {"storeys": 1} if podium else brittle], model={"fibres": 12})
    weak |= {"setbacks": [{"storeys": "top", "keep": "A2-C3"}]} if podium else {}
    weak["site"] |= {"zone": 4, "soil": "S3"}
    found = pushed(weak, to_drift=0.02, method="n2")
    point, edge = design_point(found), next(s for s in found.line_states if (s.hazard, s.line) == ("design", "1"))
    assert edge.pushed_m < 0.5 * edge.corrected_m
    assert point.governed_by == "wall B1, storey 1 fails in shear"
    assert found.brittle[0].member == "wall B1, storey 1" and found.brittle[0].roof_m < point.roof_m
    assert next(check.shear_usage for check in found.shear if check.member == "wall B1, storey 1") > 1


def test_frames_that_bear_on_one_cross_wall_stay_apart_so_a_mirror_image_drifts_alike():
    def drifts(stiff, bay):
        walls = [wall(stiff, "y", "2 m"), wall(bay, "x", "6.5 m")]
        found = pushed(frame(1, grid={"x": ["6 m", "6 m"], "y": ["5 m", "4 m"]}, walls=walls), "y", 0.01, model="3d")
        return [state.max_drift for state in found.line_states if (state.hazard, state.along) == ("design", "y")]

    built, mirrored = drifts("A2", "B1-C1"), drifts("C2", "A1-B1")
    assert len(built) == 3 and built == approx(mirrored[::-1], rel=1e-3)


def gross_model(building):
    """Every member is rigid in shear, and bends with the stiffness that the linear model gives it uncracked."""
    topology = Topology(building)
    linear = dict(zip(topology.verticals, LinearModel(topology, (1, 1, 1)).elements, strict=False))
    structure = space_structure(building, topology.framing, Heading(0), both_ways=True)

    def gross(member, axis, model):
        gauss = [IntegrationPoint(model.length * (0.5 + side / 12**0.5), model.length / 2) for side in (-1, 1)]
        points = (*gauss, *(point for point in model.integration_points if point.pin))
        if member.kind == "beam":
            stiffness = member.detail.concrete.Ec * member.detail.width * member.detail.depth**3 / 12
        else:
            stiffness = linear[member].modulus * linear[member].inertia[axis]
        rigid = {"shear_stiffness": None, "shear_springs": (), "joint": None}
        return replace(model, integration_points=points, flexural_stiffness=stiffness, **rigid)

    elements = [
        replace(p, planes={a: gross(p.element.member, a, m) for a, m in p.planes.items()})
        for p in structure.space.elements
    ]
    return replace(structure, lines=(), space=replace(structure.space, elements=tuple(elements)))


def test_its_elastic_periods_are_those_of_the_linear_model(monkeypatch):
    """Under the same stiffness: with no shear deformation, no torsion in members, and no bending across walls."""
    monkeypatch.setattr("perfeval.engine.elements.elastic_frame.POISSON", -1 + 1e-7)
    monkeypatch.setattr("perfeval.engine.elements.wall.ACROSS_WALLS", 1e-6)
    building = perfeval.read_building(ONE_SIDED | {"model": {"p_delta": False, "strengths": "specified"}})
    building = replace(building, design=DesignSettings(stiffness=Stiffness.model_construct(torsion=1e-14)))
    linear = modes_of(analyse(Topology(building), (1, 1, 1)).floors)
    assert vibration_modes(gross_model(building)).periods == approx(linear.periods, rel=0.01)


def test_an_elastic_history_with_two_components_is_the_sum_of_its_modes():
    structure = gross_model(perfeval.read_building(ONE_SIDED))
    modes, time = vibration_modes(structure), np.arange(0, 1, 0.002)
    ground = np.sin(np.outer(time, (17, 29))) * np.sin(math.pi * time)[:, None] ** 2
    history, _ = shake_structure(structure, 0.002, ground, Damping.modal(modes, structure.inertia, 0.05))
    driven = ground @ np.tile(np.eye(3)[:2], 2) * structure.inertia @ modes.shapes
    swings = [
        lsim(([-1], [1, 0.1 * w, w**2]), own, time)[1]
        for w, own in zip(2 * math.pi / modes.periods, driven.T, strict=True)
    ]
    exact = (modes.shapes @ swings).T
    assert (np.abs(history.motion - exact).max(axis=0) < 0.02 * np.abs(exact).max(axis=0)).all()


@pytest.mark.parametrize("columns", [frame()["columns"], ROUND])
def test_fibres_both_ways_have_the_area_and_inertia_of_the_column(columns):
    detail = perfeval.read_building(frame(columns=columns)).columns[0].detail
    groups = cut_both_ways(detail.cage, column_section(detail, 0), Behaviour(0.3), 24)
    places, areas = (np.concatenate([getattr(group, name) for group in groups[:2]]) for name in ("positions", "areas"))
    assert areas.sum() == approx(detail.cage.area)
    assert areas @ places**2 == approx([detail.cage.inertia(0)] * 2, rel=0.025)
    assert sum(group.areas.sum() for group in groups[2:]) == approx(12 * math.pi * 0.01**2)


def test_round_cantilevers_are_alike_in_every_direction():
    flagpoles = amended(frame(1, 1, columns=ROUND), beams={"at": "all", "ends": "pinned"})
    planar, skew = pushed(flagpoles, to_drift=0.03), pushed(flagpoles, 40, 0.03)
    assert skew.model == "3d"
    assert skew.peak_shear_kN == approx(planar.peak_shear_kN, rel=0.03)
    assert len(skew.hinges) == len(planar.hinges) == 4
    for figure in ("roof_m", "plastic_rotation_rad"):
        assert getattr(skew.hinges[0], figure) == approx(getattr(planar.hinges[0], figure), rel=0.05)
    assert skew.shear[0].shear_usage == approx(planar.shear[0].shear_usage, rel=0.05)


@pytest.mark.parametrize("sense", [1, -1])
def test_two_legs_are_as_strong_as_the_t_that_they_make(sense):
    """Two Ts among pinned columns and beams, against the stress block of one flanged section."""
    plain = {"boundary": None, "vertical": "2 x 12 mm @ 20 cm"}
    points = {name: {"x": "3.625 m", "y": line} for name, line in (("P", "1"), ("Q", "2"))}
    legs = [wall(["B1", "B2"], "x", "2.5 m", **plain), wall(["P", "Q"], "y", "2 m", **plain)]
    building = frame(4, points=points, walls=legs, model={"p_delta": False, "strengths": "specified"})
    building = amended(building, columns={"at": "all", "base": "pinned"}, beams={"at": "all", "ends": "pinned"})
    found, read = pushed(building, 90 - 90 * sense, 0.006), perfeval.read_building(building)
    assert "flanges" in found.model_reason
    flange = {"width": "2 m", "thickness": "25 cm", "ends": "start", "vertical": plain["vertical"]}
    whole = perfeval.read_building(frame(4, walls=[wall("B1", "x", "2.75 m", flange=flange, **plain)])).walls[0]
    gravity = perfeval.building.loads.take_down(read, Framing(read), None).axial
    axial = sum(gravity[leg] for leg in read.walls if leg.storey == 1) / 2
    # A push along x compresses the far end, which is the section's negative side.
    nominal = interaction(wall_section(whole.detail), -sense).moment_at(axial)
    moment = found.peak_shear_kN * found.pattern @ read.elevations[1:] / 2
    assert moment == approx(nominal, rel=0.15)


@pytest.mark.parametrize("seed", range(6))
def test_the_3d_model_carries_the_whole_weight_at_its_centre(seed):
    building = perfeval.read_building(random_building(seed, most_storeys=3))
    structure = space_structure(building, Framing(building), Heading(0))
    space, total, moments = structure.space, 0.0, np.zeros(2)
    for node, load in space.loads.items():
        if node.level:
            total, moments = total + load.force, moments + load.force * np.array(node.point) - load.moments
    for own in space.elements:
        axis, model, start = own.axis, own.model, np.array(own.element.ends[0].point)
        for at, force in ((model.length / 2, model.load.uniform * model.length), *model.load.points):
            total, moments = total + force, moments + force * (start + at * np.eye(2)[axis])
    assert total == approx(structure.storey_weights[0], rel=1e-4)
    assert moments / total == approx(space.floors.carried_centres[0], abs=0.05)


def test_accidental_eccentricity_goes_to_the_flexible_side():
    def centre(share):
        building = perfeval.read_building(ONE_SIDED | {"model": {"eccentricity": share}})
        return space_structure(building, Framing(building), Heading(0)).space.floors.centres[0]

    # The plan is 12.5 m wide over its columns.
    assert centre(0.04) - centre(0) == approx([0, 0.5])
    assert centre(-0.04) - centre(0) == approx([0, -0.5])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"direction": 30, "model": "planar"}, "along x or y"),
        ({"eccentricity": "5%", "model": "planar"}, "cannot twist"),
        ({"eccentricity": 5}, "--eccentricity"),
        ({"direction": "north"}, "degrees from x"),
    ],
)
def test_what_a_model_cannot_do_is_refused(options, cause):
    with pytest.raises(perfeval.InputError, match=cause):
        perfeval.assess(frame(1, 1), **options)


@pytest.mark.parametrize(
    ("typed", "name"), [("+X", "x"), (90, "y"), ("-90°", "-y"), ("390", None), ("-30 deg", "330deg")]
)
def test_directions_have_one_name(typed, name):
    if name is None:
        with pytest.raises(perfeval.InputError):
            Heading.named(typed)
    else:
        assert Heading.named(typed).name == Heading.named(name).name == name


def test_a_3d_result_survives_its_file_and_draws_its_figures(one_sided, tmp_path):
    loaded = perfeval.load(one_sided.save(tmp_path / "twist.h5"))
    assert loaded.to_dict() == one_sided.to_dict()
    assert set(loaded.table("line_states").line) == set("123ABC")
    assert all(loaded.plot(name).axes[0].has_data() for name in ("plan_x", "space_x", "lines_x"))


def test_a_round_column_resists_shear_with_its_own_area():
    """ASCE 41's V0 under no load, at a shear span of 4 d: 0.5 √f'c / 4 on 0.8 Ag, and two legs over d = 0.8 D."""
    section = column_section(perfeval.read_building(frame(columns=ROUND)).columns[0].detail, 0)
    by_hand = 0.125 * 28**0.5 * 1000 * 0.8 * math.pi * 0.275**2 + 2 * math.pi * 0.005**2 * 420e3 * 0.44 / 0.08
    assert undamaged_strength(section, 0.08, 4 * 0.44, np.zeros(1)) == approx([by_hand], rel=0.005)


def test_the_joints_of_a_building_that_twists_are_damaged_no_later_than_in_its_free_push():
    data = amended(frame(2, walls=[wall("B1", "x")]), columns={"joint_hoops": "none"})
    building = perfeval.read_building(amended(data, beams={"top": "4 x 22 mm", "bottom": "4 x 22 mm"}))
    correction = Pusher(building, Framing(building), 0.02).assess(Heading.named("x")).correction
    free, corrected = (
        np.array([check.dcr_at("IO") for check in findings.checks if check.damage_dcr is not None])
        for findings in (correction.pushed, correction.for_torsion)
    )
    assert correction.torsion.restrained and (corrected >= free).all() and (corrected > 1.5 * free + 0.1).any()
