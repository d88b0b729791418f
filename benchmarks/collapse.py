"""Collapse under long records, and how far the viscosity and the strong-part window move it.

    python benchmarks/collapse.py long BUILDING SA RECORD ...
    python benchmarks/collapse.py sensitivity BUILDING SUITE SA [EVERY]

`long` runs each horizontal component whole, high-passed at 0.1 Hz and scaled to SA, in g.
`sensitivity` brackets the collapse of each record of a suite, or of one in EVERY, from a first run at SA.
"""

import sys
from collections import Counter

import numpy as np

import perfeval
from perfeval.dynamics.ground import strong_part, whole_record
from perfeval.dynamics.outcome import RunSummary
from perfeval.dynamics.plan import Plan, Settings
from perfeval.dynamics.run import HistoryJob, Setup, run_in_brief
from perfeval.dynamics.search import BRACKET, next_intensity, standing
from perfeval.engine.analyses import history
from perfeval.hazard.motion import Motion
from perfeval.hazard.suite import build_suite
from perfeval.parallel.workers import run_all

USUAL_VISCOSITY = history.VISCOSITY
VARIANTS = {
    "as it is": (1.0, False),
    "a third of the viscosity": (1 / 3, False),
    "three times the viscosity": (3.0, False),
    "whole records": (1.0, True),
}
"""The factor on the viscosity, and whether records run whole."""


def describe(runs: list[RunSummary]) -> str:
    outcomes = ", ".join(f"{count} {name}" for name, count in Counter(run.outcome for run in runs).items())
    return f"{outcomes}; worst energy imbalance {max(run.energy_error or 0 for run in runs):.2%}"


def long(building: str, sa: str, *records: str) -> None:
    suite = {"records": list(records), "process": {"highpass": "0.1 Hz"}}
    result = perfeval.ida(building, suite=suite, stripes=sa, whole_records=True)
    for run in result.runs:
        print(f"{run.record}: {run.outcome} {run.cause} at {run.end_s:.0f} s, drift {run.max_drift:.1%}")
    print(describe(list(result.runs)))


def bracket_collapse(job: tuple[Setup, Motion, float, float, str]) -> list[RunSummary]:
    setup, motion, unscaled, first, variant = job
    factor, is_whole = VARIANTS[variant]
    history.VISCOSITY = factor * USUAL_VISCOSITY
    ground = (whole_record if is_whole else strong_part)([motion], setup.step, setup.first_period)
    runs: list[RunSummary] = []
    while sa := next_intensity(runs, first):
        runs.append(run_in_brief(HistoryJob(setup, motion.name, ground, sa / unscaled, sa)))
        completed, collapse = standing(runs)
        if completed and collapse <= BRACKET * completed[-1].sa_g:
            break
    return runs


def sensitivity(building: str, suite: str, sa: str, every: str = "1") -> None:
    plan = Plan(perfeval.read_building(building), Settings())
    motions = build_suite(suite, plan.building.spectra["design"], plan.period).motions[:: int(every)]
    usual = None
    for variant in VARIANTS:
        jobs = [(plan.setup, motion, plan.intensity(motion), float(sa), variant) for motion in motions]
        records = [runs for _, runs in sorted(run_all(bracket_collapse, jobs), key=lambda pair: pair[0])]
        found = np.array([standing(runs)[1] for runs in records])
        usual = found if usual is None else usual
        median, ratios = np.exp(np.log(found).mean()), found / usual
        print(
            f"{variant}: median {median:.2f} g, {np.exp(np.log(ratios).mean()):.3f} of the usual; one record "
            f"{ratios.min():.2f} to {ratios.max():.2f}; {describe([run for runs in records for run in runs])}",
            flush=True,
        )


if __name__ == "__main__":
    sys.exit(__doc__ if len(sys.argv) < 2 else {"long": long, "sensitivity": sensitivity}[sys.argv[1]](*sys.argv[2:]))
