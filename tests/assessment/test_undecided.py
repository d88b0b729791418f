"""Buildings that a push would pass wrongly, and whose verdict is left to response histories."""

from statistics import fmean

import pytest
from buildings import amended, frame, model

import perfeval


def doubts(result):
    return [point.governed_by for point in result.directions["x"].points if point.method == result.method]


def under_heavy_tank(zone):
    """Two weak storeys under a tank of half a floor's mass, on legs so tall that it has the first mode to itself."""
    tank = {"at": "B1-C2", "storeys": "top"}
    building = frame(
        grid={"x": ["5 m", "3.5 m", "5 m"], "y": ["5 m"]},
        storeys=["3 m", "3 m", "8 m"],
        site={"code": "E.030-2018", "zone": zone, "soil": "S1"},
        setbacks=[{"storeys": "top", "keep": "B1-C2"}],
        slabs=[tank | {"dead": "13 kN/m2"}],
    )
    building["columns"][0] |= {"size": ["45 cm", "45 cm"], "bars": "4 x 14 mm"}
    building["beams"][0] |= {"size": ["30 cm", "70 cm"], "top": "5 x 20 mm", "bottom": "5 x 20 mm"}
    legs = tank | {"size": ["32 cm", "32 cm"], "bars": "12 x 20 mm"}
    return amended(building, columns=legs, beams=tank | {"size": ["30 cm", "50 cm"]})


def heavily_loaded_beams():
    building = frame(
        grid={"x": ["6.7 m", "6.6 m"], "y": ["5 m"]},
        storeys=["4 m"] * 3,
        materials={"concrete": {"fc": "17 MPa"}, "steel": {"fy": "420 MPa"}},
        loads={"floor": {"dead": "8.2 kN/m2", "live": "2 kN/m2"}, "slab_spans": "y"},
        site={"code": "E.030-2018", "zone": 3, "soil": "S2"},
    )
    building["columns"][0] |= {"size": ["45 cm", "40 cm"], "bars": "8 x 16 mm", "hoops": "3 x 10 mm @ 10 cm"}
    building["beams"][0] |= {"top": "4 x 20 mm", "bottom": "3 x 20 mm"}
    building["beams"][0] |= {"midspan": {"top": "2 x 20 mm", "bottom": "2 x 20 mm"}}
    return building


def beams_weak_in_the_span():
    """The push uses a third of their limit, but their ends stay elastic in sagging and never undo the span's hinge."""
    building = frame(
        grid={"x": ["5.7 m", "7.3 m"], "y": ["5 m"]},
        storeys=["3 m"] * 4,
        materials={"concrete": {"fc": "17 MPa"}, "steel": {"fy": "420 MPa"}},
        loads={"floor": {"dead": "7.2 kN/m2", "live": "2 kN/m2"}, "slab_spans": "y"},
    )
    building["columns"][0] |= {"size": ["45 cm", "45 cm"], "bars": "12 x 16 mm"}
    building["beams"][0] |= {"top": "5 x 16 mm", "midspan": {"top": "2 x 16 mm", "bottom": "2 x 16 mm"}}
    return building


@pytest.mark.parametrize(("zone", "verdict"), [(1, True), (4, None)])
def test_a_local_mode_does_not_pass_a_building_that_yields_under_it(zone, verdict):
    result = perfeval.assess(under_heavy_tank(zone), direction="x")
    found = result.directions["x"]
    assert found.roof_storey == 3 and found.pushed_shape[1] < 0.1
    assert any("the push moves only" in warning for warning in result.warnings)
    assert result.meets_objective is verdict
    assert any("storey 1 past IO: run `perfeval shake`" in doubt for doubt in doubts(result)) == (verdict is None)


@pytest.mark.parametrize(
    ("building", "seed", "point", "level"),
    [(heavily_loaded_beams(), 3, -1, "CP"), (beams_weak_in_the_span(), 13, -2, "LS")],
)
def test_beams_that_ratchet_past_their_limit_in_histories_do_not_pass(building, seed, point, level):
    suite = {"synthetic": {"pairs": 3, "duration": "15 s", "seed": seed}}
    shaken = perfeval.shake(building, suite=suite, hazard="maximum", whole_records=False, workers=1)
    assert fmean(run.usage("CP") for run in shaken.runs) > 1
    result = perfeval.assess(building, direction="x")
    assert result.meets_objective is None
    assert f"may pass {level} as it sags in each cycle: run `perfeval shake`" in doubts(result)[point]


def test_beams_that_ratchet_well_within_their_limit_pass():
    result = perfeval.assess(model("tambo-4"), direction="x")
    assert any("hinges within its span" in sentence for sentence in result.left_out)
    assert result.meets_objective is True


def test_the_same_beams_with_weaker_bars_hinge_deeper_in_the_span_and_do_not_pass(tambo):
    assert tambo.meets_objective is None
    assert any("as it sags in each cycle" in doubt for doubt in doubts(tambo))


@pytest.mark.parametrize(
    ("options", "named"),
    [({}, ["--model 3d", "--eccentricity"]), ({"model": "3d"}, ["--eccentricity"]), ({"eccentricity": 0.05}, [])],
)
def test_the_other_direction_and_accidental_torsion_are_named_unless_they_were_added(options, named):
    left_out = " ".join(perfeval.assess(frame(1, 1), direction="x", to_drift=0.005, **options).left_out)
    assert [option for option in ("--model 3d", "--eccentricity") if option in left_out] == named
