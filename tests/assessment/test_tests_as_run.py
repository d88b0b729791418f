"""What lets a laboratory test be written as it was run: a plane frame, its own loads, and a cyclic push."""

import json

import numpy as np
import pytest
from buildings import ROOT, amended, frame, plane_frame, run, shared
from ruamel.yaml import YAML

import perfeval
from perfeval import InputError

STRUCTURES = ROOT / "benchmarks" / "structures"


def pushed(building, drift=0.02):
    return perfeval.assess(building, direction="x", to_drift=drift).directions["x"]


def test_a_plane_frame_is_pushed_in_its_plane_alone():
    result = perfeval.assess(plane_frame(), to_drift=0.005)
    assert list(result.directions) == ["x"]
    # Two loads of 300 kN, the upper halves of two columns, and a beam, at 24 kN/m³.
    assert result.weight_kN == pytest.approx(600 + 24 * (2 * 0.25 * 1.5 + 0.15 * 3.5), rel=0.02)
    with pytest.raises(InputError, match="single plane frame"):
        perfeval.assess(plane_frame(), direction="y")


def test_a_leaning_load_takes_its_p_delta_from_the_strength():
    """1000 kN at 2% drift is 20 kN."""
    alone, leant_on = pushed(plane_frame()), pushed(plane_frame(loads={"leaning": "1000 kN"}))
    assert alone.base_shear_kN[-1] - leant_on.base_shear_kN[-1] == pytest.approx(20, rel=0.02)


def test_a_pattern_of_ones_own_is_used_in_any_scale():
    assert pushed(plane_frame(2, assessment={"pattern": [30, 10]}), 0.002).pattern == pytest.approx([0.75, 0.25])
    with pytest.raises(InputError, match="one force for each of 2 floors"):
        perfeval.read_building(plane_frame(2, assessment={"pattern": [1, 2, 3]}))


def test_a_frame_at_a_quarter_scale_has_a_sixteenth_of_the_strength():
    def scaled(k):
        def mm(value):
            return f"{k * value:g} mm"

        shared_keys = {"cover": mm(40), "hoops": f"2 x {mm(12)} @ {mm(100)}", "middle_spacing": mm(100)}
        building = plane_frame(grid={"x": [mm(4000)], "y": []}, storeys=[mm(3000)])
        columns = {"at": "all", "size": [mm(400)] * 2, "bars": f"8 x {mm(20)}", "dead": f"{400 * k**2:g} kN"}
        beams = {"size": [mm(300), mm(500)], "top": f"3 x {mm(16)}", "bottom": f"3 x {mm(16)}"}
        return building | {"columns": [columns | shared_keys], "beams": [beams | shared_keys]}

    assert 16 * pushed(scaled(0.25), 0.01).peak_shear_kN == pytest.approx(pushed(scaled(1), 0.01).peak_shear_kN, 0.05)


def test_check_names_the_details_that_it_does_not_count():
    building = amended(frame(), columns={"storeys": 1, "lap": "40 cm", "joint_hoops": "none", "hooks": 90})
    warnings = " ".join(perfeval.check(building).warnings)
    assert all(detail in warnings for detail in ("a lap splice", "hoops in the joint", "90° hooks"))


@pytest.fixture(scope="module")
def cycled(tmp_path_factory):
    out = tmp_path_factory.mktemp("cycle") / "frame.h5"
    result = perfeval.cycle(frame(), drifts="0.1%,2%", cycles=[1, 2], out=out)
    assert perfeval.load(out).to_dict() == result.to_dict()
    return result


def test_the_roof_goes_to_each_drift_in_both_senses(cycled):
    assert [swing.roof_m for swing in cycled.swings] == pytest.approx([0.006, -0.006, *[0.12, -0.12] * 2], abs=1e-5)
    assert cycled.stop_reason == "target" and min(hinge.swing for hinge in cycled.hinges) == 3


def test_the_first_large_swing_follows_the_pushover_and_its_loops_spend_energy(cycled):
    assert cycled.swings[2].base_shear_kN == pytest.approx(pushed(frame()).base_shear_kN[-1], rel=0.02)
    spent = cycled.swings[5].energy_kNm - cycled.swings[3].energy_kNm
    assert 0.1 < spent / (4 * 0.12 * cycled.peak_shear_kN) < 1


def test_the_reverse_direction_of_a_lopsided_frame_is_its_mirror_image():
    def with_strong(at):
        return amended(plane_frame(), columns={"at": at, "bars": "12 x 25 mm", "dead": "900 kN"})

    forwards = perfeval.cycle(with_strong("A1"), drifts=0.01, cycles=1)
    backwards = perfeval.cycle(with_strong("B1"), drifts=0.01, cycles=1, direction="-x")
    assert backwards.table("swings").to_numpy() == pytest.approx(forwards.table("swings").to_numpy(), rel=1e-3)


def test_the_command_follows_the_reversals_of_a_table(tmp_path):
    YAML().dump(plane_frame(), tmp_path / "frame.yaml")
    (tmp_path / "test.csv").write_text("Techo (mm);Cortante basal (kN)\n0;0\n12,5;1\n12;1\n30;2\n-6;0\n")
    done = run("cycle", tmp_path / "frame.yaml", "--history", tmp_path / "test.csv", "--json", folder=tmp_path)
    assert [swing["roof_m"] for swing in json.loads(done.stdout)["swings"]] == pytest.approx([0.03, -0.006], abs=1e-5)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"drifts": "2"}, "--drifts"),
        ({"drifts": "1%,2%", "cycles": "1,2,3"}, "one for each of the 2 drifts"),
        ({"cycles": 1.5}, "whole numbers"),
        ({"cycles": 400}, "limit of 500 cycles"),
        ({"drifts": 0.01, "history": "test.csv"}, "not both"),
    ],
)
def test_a_bad_protocol_is_refused(options, words):
    with pytest.raises(InputError, match=words):
        perfeval.cycle(plane_frame(), **options)


def test_vecchio_and_emaras_frame_follows_its_test():
    table = shared("structures", "vecchio-emara", "measured-curve.csv")
    rows = np.genfromtxt(table, delimiter=",", names=True, dtype=None, encoding="utf-8")
    rows = rows[(rows["branch"] == "loading") & (rows["roof_mm"] >= 25)]
    found = pushed(STRUCTURES / "vecchio-emara.yaml", 155 / 4000)
    assert (found.stop_reason, found.brittle) == ("target", ())
    assert np.interp(rows["roof_mm"] / 1000, found.roof_m, found.base_shear_kN) == pytest.approx(
        rows["base_shear_kN"], rel=0.1
    )


def test_the_pavia_frame_fails_in_its_outer_joints_and_keeps_its_strength():
    """The storey drifts are those of Calvi, Magenes and Pampanin (2002)."""
    result = perfeval.cycle(STRUCTURES / "pavia.yaml", drifts="0.2%,0.6%,1.2%,1.6%", cycles="3,3,3,1")
    assert {joint.member for joint in result.joints[:2]} == {"joint A1, storey 1", "joint D1, storey 1"}
    drifts = np.diff(result.floors_m[np.argmax(result.roof_m > 0.0719)], prepend=0) / 2
    assert drifts == pytest.approx([0.0157, 0.0144, 0.0060], rel=0.35)
    assert result.stop_reason == "target"
    assert min(abs(swing.base_shear_kN) for swing in result.swings[-2:]) > 0.8 * result.peak_shear_kN


def test_the_full_scale_column_keeps_its_strength_as_far_as_it_was_shaken():
    assert pushed(STRUCTURES / "san-diego-column.yaml", 0.078).stop_reason == "target"


def test_a_design_replaces_the_hoops_of_both_ends_and_keeps_the_loads(tmp_path):
    own = {"at": "B1", "top_hoops": "2 x 8 mm @ 20 cm", "dead": "200 kN", "lap": "90 cm"}
    perfeval.design_building(amended(frame(), columns=own), out=tmp_path / "designed.yaml", report=False)
    column = next(c for c in perfeval.read_building(tmp_path / "designed.yaml").columns if c.label == "B1")
    assert (column.detail.end_hoops, column.detail.lap, column.point_load) == (None, pytest.approx(0.9), (200, 0))
    assert perfeval.check(tmp_path / "designed.yaml").passed
