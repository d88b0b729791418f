import csv

import numpy as np
import pytest
from buildings import frame, shared
from ruamel.yaml import YAML

import perfeval
from perfeval.validation import loops
from perfeval.validation.outcome import Group

COLUMN = {
    "id": "own", "fc_MPa": 30, "axial_load_kN": 480, "b_mm": 400, "h_mm": 400, "L_mm": 1600, "db_corner_mm": 20,
    "cover_perp_mm": 30, "n_interm_perp": 1, "n_interm_par": 1, "fy_corner_MPa": 450, "n_shear_legs": 3,
    "hoop_db_close_mm": 10, "hoop_s_close_mm": 80, "fyt_MPa": 450, "protocol": "C",
}  # fmt: skip


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    """Predictions for an index with no measurements."""
    changes = {
        "own": {},
        "pushed": {"protocol": "M"},
        "loaded": {"axial_load_kN": 2400},
        "sparse": {"hoop_s_close_mm": 200, "n_shear_legs": 2},
        "short": {"L_mm": 600, "hoop_s_close_mm": 300, "hoop_db_close_mm": 6},
        "blank": {"fy_corner_MPa": ""},
    }
    path = tmp_path_factory.mktemp("own") / "index.csv"
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, COLUMN, delimiter=";")
        writer.writeheader()
        writer.writerows(COLUMN | change | {"id": name} for name, change in changes.items())
    result = perfeval.validate("columns", path, workers=2, out=path.with_suffix(".h5"))
    assert perfeval.load(path.with_suffix(".h5")).to_dict() == result.to_dict()
    return result


def test_strength_loss_emerges_and_follows_detailing(own):
    drift = {specimen.id: specimen.drift_capacity for specimen in own.specimens}
    assert 0.15 > drift["pushed"] >= drift["own"] > max(drift["loaded"], drift["sparse"]) > 0.005


def test_shear_is_flagged_and_a_blank_is_skipped_with_its_reason(own):
    modes = {specimen.id: specimen.mode for specimen in own.specimens}
    assert (modes["own"], modes["short"]) == ("flexure", "shear")
    assert [(s.id, s.reason) for s in own.skipped] == [("blank", "fy_corner_MPa is not given")]


def test_measures_of_a_loop_by_hand():
    d, f = np.array([0, 1, 4, 2, -4, -2, 4, 6.0]), np.array([0, 10, 10, -10, -10, 10, 10, 5.0])
    assert loops.reversals(d, 0.1) == [2, 4, 7]
    assert loops.dissipated_energy(d, f) == 5 + 30 + 60 + 60 + 15
    assert loops.displacement_capacity(d, f) == (pytest.approx(4.8), True)
    assert loops.displacement_capacity(d[:-1], f[:-1]) == (4, False)
    assert loops.yield_stiffness(d[:3], f[:3]) == pytest.approx(10)


def ids_of(path, wanted):
    with path.open(encoding="utf-8") as file:
        return [row["id"] for row in csv.DictReader(file) if wanted(row)]


def medians(result, group):
    return {s.quantity: s.median for s in result.statistics if (s.group, s.subset) == (group, "all")}


def test_a_sample_of_the_columns():
    index = shared("lab", "peer-spd-rectangular-columns", "index.csv")
    result = perfeval.validate("columns", index, only=ids_of(index, lambda row: row["failure_type"] == "flexure")[::5])
    found = medians(result, Group.FLEXURAL)
    assert 0.95 <= found["peak force"] <= 1.05
    assert 0.85 <= found["yield stiffness"] <= 1.15
    assert 0.85 <= found["drift capacity"] <= 1.15
    assert 0.80 <= found["dissipated energy"] <= 1.25
    assert {"scatter", "residuals", "loops-1"} <= set(result.figure_names())


def test_the_slender_walls(tmp_path):
    index = shared("lab", "aci445b-walls", "index.csv")
    ids = ids_of(index, lambda row: row["slender_with_bars"] == "True")
    result = perfeval.validate("walls", index, only=ids, out=tmp_path / "walls.h5")
    found = medians(result, "slender")
    assert 0.95 <= found["peak force"] <= 1.05
    assert 0.80 <= found["drift capacity"] <= 1.20
    assert all(specimen.solved for specimen in result.specimens)
    scatter = {s.quantity: s.log_deviation for s in result.statistics if (s.group, s.subset) == ("slender", "all")}
    assert scatter["peak force"] <= 0.16 and scatter["drift capacity"] <= 0.40


def test_the_non_ductile_columns_lose_their_load_no_later_than_in_their_tests():
    index = shared("lab", "aci369-nonductile-columns", "index.csv")
    result = perfeval.validate("columns", index, only=ids_of(index, lambda row: row["drift_axial_failure_pct"]))
    found = medians(result, Group.NON_DUCTILE)
    assert 0.9 <= found["peak force"] <= 1.1 and found["drift at axial failure"] <= 1
    assert all(s.axial_failure_drift > s.drift_capacity for s in result.specimens)


def test_a_circular_column_is_read_with_no_measurements(tmp_path):
    """By hand, with the bars as a thin ring and no axial load, Mn is about 0.41 D As fy = 387 kN m."""
    row = {
        "id": 1, "diameter_mm": 600, "L_mm": 3000, "fc_MPa": 30, "axial_load_kN": 0, "n_bars": 12, "db_mm": 20,
        "fy_MPa": 420, "cover_to_hoop_centre_mm": 40, "hoop_db_mm": 10, "hoop_s_mm": 70, "fyt_MPa": 420,
    }  # fmt: skip
    (tmp_path / "index.csv").write_text(",".join(row) + "\n" + ",".join(map(str, row.values())))
    (specimen,) = perfeval.validate("columns", tmp_path / "index.csv", workers=1).specimens
    assert 387 < 3 * specimen.peak_kN < 1.35 * 387
    assert (specimen.mode, specimen.axial_failure_drift) == ("flexure", None)


def test_joints_are_predicted_with_or_without_a_measurement(tmp_path):
    """With conforming hoops, ASCE 41 gives 1.245 √f'c to an interior joint and 0.996 √f'c to an exterior one."""
    (tmp_path / "joints.csv").write_text(
        "id,joint_type,rho_joint_pct,beam_h_mm,col_h_mm,col_b_mm,fc_MPa,joint_shear_stress_MPa\n"
        "a,Interior,0.8,400,400,400,25,\nb,exterior,0.8,400,400,400,36,5\nc,exterior,0,400,400,400,36,\n"
        "d,corner,0.8,400,400,400,36,\n"
    )
    result = perfeval.validate("joints", tmp_path / "joints.csv", workers=1, out=tmp_path / "joints.h5")
    assert [s.shear_stress_MPa for s in result.specimens] == pytest.approx([6.225, 5.976, 0.29 * 6], rel=0.005)
    assert [s.id for s in result.skipped] == ["d"]
    assert result.statistics[0].median == pytest.approx(5.976 / 5, rel=0.005)


def test_a_structure_follows_its_test_and_is_drawn_over_it(tmp_path):
    YAML().dump(frame(1, 1), tmp_path / "two frames.yaml")
    own = perfeval.cycle(frame(1, 1), drifts="1%,2%", cycles=1)
    measured = np.column_stack([1000 * own.roof_m, own.base_shear_kN / 4])
    np.savetxt(tmp_path / "test.csv", measured, delimiter=",", header="roof_mm,base_shear_kN", comments="")
    (tmp_path / "index.csv").write_text(
        "id,building_file,history_file,frames,last_drift_pct\n"
        "1,two frames.yaml,test.csv,2,\n2,two frames.yaml,,,2\n3,lost.yaml,test.csv,,\n4,two frames.yaml,,,\n"
    )
    result = perfeval.validate("structures", tmp_path / "index.csv", workers=1, out=tmp_path / "out.h5")
    tested, untested = result.specimens
    assert tested.peak_kN == pytest.approx(2 * tested.measured_peak_kN, rel=0.01)
    assert untested.peak_kN == pytest.approx(own.peak_shear_kN, rel=0.05) and untested.measured_peak_kN is None
    assert tested.drift_is_lower_bound and tested.drift_capacity == pytest.approx(0.02, rel=0.01)
    assert [s.id for s in result.skipped] == ["3", "4"] and "lost.yaml" in result.skipped[0].reason
    assert "loops-1" in result.figure_names()
