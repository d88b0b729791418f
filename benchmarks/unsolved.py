"""Analyses seeded random buildings with every kind of member, and counts those that end unsolved.

    python benchmarks/unsolved.py push|shake FOLDER [--seeds 0-299] [--workers 2]

Of five seeds, three are concrete buildings of 2 to 20 storeys, one is an infilled frame, and one is of confined
masonry. Every third seed is analysed in 3D, and the others in the plane. Each building is assessed in one direction, or
shaken by one short record at 1 to 3 times the design earthquake. FOLDER gets the log. It fails if anything crashes, or
if more than one in 300 ends unsolved.
"""

import argparse
import logging
import random
import sys
import time
from pathlib import Path
from typing import Any

from infilled_buildings import random_infilled_building
from masonry_buildings import random_masonry_building
from mixed_buildings import random_mixed_building
from robustness import Row, run, seeds_of, show

import perfeval
from perfeval.dynamics.ground import strong_part
from perfeval.dynamics.plan import Plan, Settings
from perfeval.dynamics.run import HistoryJob, run_in_brief
from perfeval.hazard.suite import build_suite
from perfeval.support.options import PATTERNS

MAX_UNSOLVED = 1 / 300


def building_of(seed: int) -> dict[str, Any]:
    """Make the building file of a seed, with the model that it is analysed in."""
    group, place = divmod(seed, 5)
    in_space = seed % 3 == 0
    if place == 3:
        data = random_infilled_building(group)
    elif place == 4:
        data = random_masonry_building(group)
    else:
        data = random_mixed_building(3 * group + place, in_space)
    return data | {"model": {"kind": "3d" if in_space else "planar"}}


def analyse(job: tuple[Path, int, str]) -> Row:
    """Push one building to its end, or shake it."""
    _, seed, analysis = job
    logging.disable(logging.WARNING)
    pick = random.Random(f"analysis {seed}")
    direction = pick.choice(["x", "y", "-x", "-y"])
    building = building_of(seed)
    start = time.process_time()
    if analysis == "push":
        pushed = perfeval.assess(building, pattern=pick.choice(PATTERNS), direction=direction).directions[direction]
        drift = pushed.roof_m[-1] / perfeval.read_building(building).elevations[pushed.roof_storey or -1]
        row = {"outcome": pushed.stop_reason, "reason": f"{pushed.model}, {len(pushed.pattern)} storeys, {drift:.1%}"}
    else:
        suite = {"synthetic": {"pairs": 1, "duration": "10 s", "seed": seed}}
        plan = Plan(perfeval.read_building(building), Settings(direction))
        motions = plan.components(built := build_suite(suite, plan.building.spectra["design"], plan.period))[0]
        ground = strong_part(motions, plan.setup.step, plan.setup.first_period)
        scale = built.scales[0] * pick.uniform(1, 3)
        ran = run_in_brief(HistoryJob(plan.setup, "", ground, scale, scale * plan.intensity(motions[0])))
        reason = f"{plan.choice.model}, drift {ran.max_drift:.2%}, energy error {ran.energy_error:.2%} {ran.cause}"
        row = {"outcome": ran.outcome, "reason": reason}
    return row | {"cpu_s": round(time.process_time() - start, 2)}


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("analysis", choices=("push", "shake"))
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seeds", type=seeds_of, default="0-299")
    parser.add_argument("--workers", type=int)
    given = parser.parse_args()
    given.folder.mkdir(parents=True, exist_ok=True)
    jobs = [(Path("seed"), seed, given.analysis) for seed in given.seeds]
    show("analyses", outcomes := run(analyse, jobs, given.workers, given.folder / f"{given.analysis}.csv"))
    return not outcomes["crashed"] and outcomes["unsolved"] <= MAX_UNSOLVED * outcomes.total()


if __name__ == "__main__":
    sys.exit(not main())
