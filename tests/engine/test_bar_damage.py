"""Bars are damaged by the plastic strain that reversals spend, and by nothing else."""

import numpy as np
import pytest
from buildings import MODELS, plane_frame, shared
from hypothesis import given
from hypothesis import strategies as st

import perfeval
from perfeval.engine.failure.bars import Fatigue
from perfeval.sections.materials import SteelLaw

YIELD = 0.002
LAW = SteelLaw(((YIELD, 4e5), (0.1, 6e5)), ((YIELD, 4e5),), fatigue_strain=0.08)


def damage_after(stretches):
    fatigue = Fatigue([LAW])
    for stretch in stretches:
        fatigue.add(np.array([-stretch]))
    return fatigue.damage[0]


@given(st.lists(st.floats(0, 0.01), max_size=30), st.floats(0, 1.99 * YIELD))
def test_a_bar_that_is_never_shortened_past_yield_takes_no_damage(gains, unloading):
    reached = YIELD + np.cumsum(gains)
    assert damage_after(np.column_stack([reached, reached - unloading]).ravel()) == 0


@given(st.floats(0.005, 0.05), st.integers(1, 6), st.integers(1, 9))
def test_damage_is_coffin_and_mansons_sum_however_the_swings_are_cut(stretch, cycles, parts):
    swing = [*np.linspace(0, stretch, parts + 1), *np.linspace(stretch, 0, parts + 1)]
    assert damage_after(swing * cycles) == pytest.approx(cycles * ((stretch - 2 * YIELD) / 0.08) ** 2)


def test_small_cycles_take_no_strength_from_a_frame_that_has_yielded():
    def strength_after(small):
        drifts, cycles = ([0.02, 0.001, 0.02], [1, small, 1]) if small else ([0.02], [2])
        return [abs(s.base_shear_kN) for s in perfeval.cycle(plane_frame(), drifts=drifts, cycles=cycles).swings[-2:]]

    assert strength_after(200) == pytest.approx(strength_after(0), rel=0.02)


def test_large_cycles_take_strength_that_one_push_leaves():
    pushed = perfeval.assess(plane_frame(), direction="x", to_drift=0.05).directions["x"]
    cycled = perfeval.cycle(plane_frame(), drifts=0.05, cycles=10)
    assert pushed.stop_reason == "target"
    assert cycled.swings[0].base_shear_kN == pytest.approx(pushed.base_shear_kN[-1], rel=0.03)
    assert abs(cycled.swings[-1].base_shear_kN) < 0.8 * pushed.base_shear_kN[-1]


def test_beams_that_only_sag_do_not_fall_at_the_strain_for_buckling():
    record = shared("records", "peer-at2-nga-west2", "RSN960_NORTHR_LOS270.AT2")
    result = perfeval.ida(MODELS / "tambo-4.yaml", suite={"records": [str(record)]}, stripes=1.4, workers=1)
    assert [run.outcome for run in result.runs] == ["completed"]
