"""Tanks, stair houses and light storeys that ride on the roof."""

import pytest
from buildings import amended, frame

import perfeval

SITE = {"code": "E.030-2018", "zone": 4, "soil": "S1"}
WALL = {
    "along": "x",
    "length": "5 m",
    "thickness": "30 cm",
    "vertical": "2 x 12 mm @ 15 cm",
    "horizontal": "2 x 12 mm @ 15 cm",
}


def on_podium(podium_weight):
    """A weak storey of 900 kN on a storey of walls. From 3000 kN, the podium's floor is the roof."""
    storeys = {"count": 2, "each": "3 m", "weight": [f"{podium_weight} kN", "900 kN"]}
    walls = [WALL | {"at": ["A1-B1", "A2-B2", "B1-C1", "B2-C2"], "storeys": 1}]
    weak = {"at": "all", "storeys": 2, "size": ["45 cm", "45 cm"], "bars": "4 x 16 mm"}
    return amended(frame(storeys=storeys, walls=walls, site=SITE), columns=weak)


def with_stair_house(**changes):
    building = frame(3, grid={"x": ["5 m"] * 3, "y": ["5 m"] * 3}, site=SITE, **changes)
    slender = {"at": "B2-C3", "storeys": "top", "size": ["25 cm", "25 cm"], "bars": "4 x 16 mm"}
    return amended(building | {"setbacks": [{"storeys": "top", "keep": "B2-C3"}]}, columns=slender)


def along_x(building, **options):
    return perfeval.assess(building, direction="x", **options).directions["x"]


def design_drifts(found):
    return [state.drift for state in found.storey_states if state.hazard == "design"]


def test_a_weak_storey_on_a_podium_is_judged_alike_as_a_storey_and_as_a_rooftop():
    pushed, riding = along_x(on_podium(2980)), along_x(on_podium(3020))
    assert (pushed.roof_storey, riding.roof_storey) == (2, 1)
    assert design_drifts(riding)[1] == pytest.approx(design_drifts(pushed)[1], rel=0.3)
    for found in (pushed, riding):
        assert next(p.hinges_past_io for p in found.points if (p.hazard, p.method) == ("design", "n2")) > 0


def test_a_stair_house_with_one_wall_twists_alone():
    wall = WALL | {"at": "B2-C2", "length": "3 m", "thickness": "20 cm", "storeys": "top"}
    plain, one_sided = (along_x(with_stair_house(walls=walls), to_drift=0.015) for walls in ([], [wall]))
    assert (plain.model, one_sided.model) == ("planar", "3d")
    states = {state.line: state for state in one_sided.line_states if (state.hazard, state.along) == ("design", "x")}
    assert states["3"].max_drift_storey == 3 and states["3"].max_drift > states["2"].max_drift
    assert design_drifts(one_sided)[0] == pytest.approx(design_drifts(plain)[0], rel=0.15)


def test_a_joint_gets_no_more_than_its_columns_can_give():
    """The columns have a fifth of the beams' strength, so their joints stay far from failure under any earthquake."""
    heavy = with_stair_house(slabs=[{"at": "B2-C3", "storeys": "top", "dead": "10 kN/m2"}])
    found = along_x(amended(heavy, columns={"at": "B2-C3", "storeys": "top", "bars": "4 x 12 mm"}), to_drift=0.02)
    assert found.roof_storey == 2 and any(hinge.storey == 3 for hinge in found.corrected_hinges)
    assert not [failure for failure in found.corrected_brittle if failure.member.endswith("storey 3")]


def test_the_joints_of_a_tank_that_fail_in_a_history_fail_in_the_verdict():
    """Its columns yield and harden, and their shear adds to their moment over the depth of the joint."""
    tank = with_stair_house(slabs=[{"at": "B2-C3", "storeys": "top", "dead": "10 kN/m2"}])
    tank = amended(
        tank,
        columns={"at": "B2-C3", "storeys": "top", "bars": "8 x 16 mm", "hoops": "3 x 10 mm @ 8 cm"},
        beams={"at": "B2-C3", "storeys": "top", "size": ["25 cm", "40 cm"]},
    )
    tank = amended(tank, columns={"at": "B2-C3", "storeys": "top", "joint_hoops": "none"})
    suite = {"synthetic": {"pairs": 1, "duration": "10 s"}}
    shaken = perfeval.shake(tank, suite=suite, whole_records=False, brittle_collapse=False, workers=1)
    in_histories = {failure.member for run in shaken.runs for failure in run.brittle}
    assert "joint B2, storey 3" in in_histories
    found = along_x(tank)
    roof = next(point.roof_m for point in found.points if (point.hazard, point.method) == ("design", "n2"))
    assert any(
        f.member.startswith("joint") and f.member.endswith("3") and f.roof_m < roof for f in found.corrected_brittle
    )
