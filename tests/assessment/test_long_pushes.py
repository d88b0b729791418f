"""A push that takes long ends once it is well past the demand, and the verdict stays the same."""

import pytest
from buildings import frame, wall
from pytest import approx

import perfeval
from perfeval.assessment import early_end


@pytest.fixture
def every_push_is_long(monkeypatch):
    monkeypatch.setattr(early_end, "LONG_PUSH", 0)


def demands(result):
    return [point.roof_m for point in result.directions["x"].points if point.method == "n2"]


def ended_early(result):
    return any("passed the greatest demand" in warning for warning in result.warnings)


@pytest.mark.usefixtures("every_push_is_long")
@pytest.mark.parametrize("kind", ["planar", "3d"])
def test_a_long_push_ends_past_twice_the_demand_unless_told_how_far_to_go(kind):
    short = perfeval.assess(frame(3), direction="x", model=kind)
    whole = perfeval.assess(frame(3), direction="x", model=kind, to_drift=0.04)
    assert ended_early(short) and not ended_early(whole) and short.directions["x"].stop_reason == "target"
    assert 2 * max(demands(short)) <= short.directions["x"].roof_m[-1] < 2.6 * max(demands(short))
    assert demands(short) == approx(demands(whole), rel=0.01) and short.meets_objective == whole.meets_objective


@pytest.mark.usefixtures("every_push_is_long")
def test_a_long_push_that_never_meets_the_demand_goes_to_its_end():
    weak = {"at": "all", "size": ["25 cm", "25 cm"], "bars": "4 x 12 mm", "hoops": "2 x 6 mm @ 25 cm"}
    result = perfeval.assess(frame(3, columns=[weak]), direction="x")
    assert result.directions["x"].stop_reason == "strength-loss" and not ended_early(result)


def test_a_quick_push_goes_to_its_end():
    result = perfeval.assess(frame(3), direction="x")
    assert result.directions["x"].roof_m[-1] > 3 * max(demands(result)) and not ended_early(result)


@pytest.mark.usefixtures("every_push_is_long")
def test_a_long_push_ends_just_past_the_demand_once_a_brittle_failure_has_settled_the_verdict():
    data = frame(3)
    data["columns"][0] |= {"size": ["35 cm", "35 cm"], "joint_hoops": "none"}
    data["beams"][0] |= {"top": "4 x 22 mm", "bottom": "4 x 22 mm"}
    result = perfeval.assess(data | {"hazard": {"service": 1}}, direction="x")
    found = result.directions["x"]
    assert found.brittle[0].roof_m < min(demands(result)) and ended_early(result)
    assert max(demands(result)) < found.roof_m[-1] < 1.4 * max(demands(result))


def test_a_3d_push_ends_early_only_past_its_peak_and_changes_no_verdict(monkeypatch):
    data = frame(3, walls=[wall("B1", "x", "1.5 m")])
    whole = perfeval.assess(data, direction="x", to_drift=0.1)
    monkeypatch.setattr(early_end, "LONG_IN_SPACE", 0)
    short = perfeval.assess(data, direction="x")
    found, in_full = (result.directions["x"] for result in (short, whole))
    assert ended_early(short) and found.model == "3d" and found.roof_m[-1] < in_full.roof_m[-1]
    assert found.base_shear_kN[-1] < 0.98 * found.peak_shear_kN == approx(0.98 * in_full.peak_shear_kN)
    assert demands(short) == approx(demands(whole), rel=0.01) and short.meets_objective == whole.meets_objective
    assert [own.share for own in found.shares] == approx([own.share for own in in_full.shares], rel=0.01)


def test_a_building_that_twists_from_the_start_is_not_first_pushed_to_its_end_in_the_plane():
    lines = []
    result = perfeval.assess(frame(2, walls=[wall("B1", "x")]), direction="x", to_drift=0.01, progress=lines.append)
    in_plane = [line for line in lines if getattr(line, "stage", "") == "Pushing along x"]
    assert result.directions["x"].model == "3d" and len(in_plane) == 1
