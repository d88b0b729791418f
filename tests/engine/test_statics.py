import pytest
from buildings import amended, frame, random_building

import perfeval
from perfeval.building.framing import Framing
from perfeval.engine.analyses.pushover import _Driver
from perfeval.engine.planar import planar_structure


@pytest.mark.parametrize("axis", [0, 1])
@pytest.mark.parametrize("seed", range(10))
def test_the_frames_carry_the_whole_weight(seed, axis):
    building = perfeval.read_building(random_building(seed, most_storeys=4))
    structure = planar_structure(building, Framing(building), axis)
    carried = sum(line.count * node.force for line in structure.lines for node in line.frame.nodes if node.level)
    for line, _, element in structure.elements:
        load = element.model.load
        carried += line.count * (load.uniform * element.model.length + sum(force for _, force in load.points))
    assert carried == pytest.approx(structure.storey_weights[0], rel=1e-4)


def test_a_mechanism_is_named():
    loose = amended(frame(1), columns={"at": "all", "base": "pinned"}, beams={"at": "all", "ends": "pinned"})
    with pytest.raises(perfeval.AnalysisError, match=r"mechanism|equilibrium"):
        perfeval.assess(loose)


def test_a_push_that_stalls_starts_again_and_says_so(monkeypatch):
    step, drivers = _Driver.step, []

    def stalling_once(driver, *how):
        drivers.append(driver)
        return (driver is not drivers[0] or len(driver.loads) < 5) and step(driver, *how)

    monkeypatch.setattr(_Driver, "step", stalling_once)
    found = perfeval.assess(frame(1, 1), direction="x", to_drift=0.01).directions["x"]
    assert (found.stop_reason, found.roof_m[-1]) == ("target", pytest.approx(0.03))
    assert [rescue.converged for rescue in found.solver_log if "start again" in rescue.action] == [True]
