"""perfeval beside a conventional fibre model of the Tambo frame, as ratios within one run.

    python benchmarks/speed.py [RECORD.AT2 [SUITE]]

With no arguments it times pushes. RECORD adds histories, and SUITE an IDA. Leave the machine otherwise idle: all times
are wall times, except the IDA's, which is CPU time. It fails if a figure misses its target.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from history import Row, show_rows, timed_history

HERE = Path(__file__).resolve().parent
TAMBO = HERE.parent / "models" / "tambo-4.yaml"
REPEATS = 3
AS_CONVENTIONAL = ("--direction", "x", "--strengths", "specified")
PUSH_ALONE = """
import sys, time
from perfeval.assessment.response.hinges import events_of, find_hinges, on_curve
from perfeval.assessment.performance_point.equivalent_system import lateral_pattern
from perfeval.assessment.response.members import member_responses
from perfeval.assessment.model_choice import structure_for
from perfeval.building.framing import Framing
from perfeval.building.heading import Heading
from perfeval.commands.shared import ModelOptions
from perfeval.engine import opensees
from perfeval.engine.analyses import pushover
from perfeval.support.garbage import collect_rarely
collect_rarely()
building = ModelOptions("specified").open(sys.argv[1], None)
opensees.load()
start = time.perf_counter()
structure = structure_for(building, Framing(building), Heading(0), sys.argv[2])
response = pushover.push(structure, lambda mode: lateral_pattern(building, structure, mode), to_drift=0.02).response
events_of(on_curve(find_hinges(building, member_responses(structure, response)), response), response)
print(time.perf_counter() - start, response.base_shear.max())
"""


@dataclass(frozen=True)
class Timed:
    """The seconds that a new Python process took, and what it printed."""

    wall: float
    cpu: float
    printed: str


def python(*arguments: object) -> Timed:
    """Run Python in an empty folder, so that no command finds earlier results to reuse."""
    with tempfile.TemporaryDirectory() as folder:
        wall = time.perf_counter()
        cpu = sum(os.times()[2:4])
        command = [sys.executable, *map(str, arguments)]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
        return Timed(time.perf_counter() - wall, sum(os.times()[2:4]) - cpu, done.stdout)


def pushes(conventional: Timed) -> Iterator[Row]:
    """Time whole commands, and the push alone: from the building's members to its hinges."""
    whole = conventional.wall
    flats = python("-m", "perfeval", "assess", HERE / "flats-6.yaml").wall
    yield f"assess flats-6.yaml, {flats:.1f} s: over the conventional push", flats / whole, None, 0.7
    options = *AS_CONVENTIONAL, "--to-drift", 0.02, "--no-report"
    command = min(python("-m", "perfeval", "assess", TAMBO, *options).wall for _ in range(REPEATS))
    yield f"the planar command with no report, {command:.2f} s: times as fast", whole / command, 25, None
    for model, target in (("planar", 100), ("3d", None)):
        runs = (python("-c", PUSH_ALONE, TAMBO, model).printed.split() for _ in range(REPEATS))
        seconds, peak = min((float(seconds), float(peak)) for seconds, peak in runs)
        yield f"the {model} push alone, {seconds:.2f} s: times as fast", whole / seconds, target, None
        yield "its peak shear, over the conventional", peak / json.loads(conventional.printed)["peak_kN"], 0.93, 1.07


def histories(record: Path, push: Timed, conventional: Timed) -> Iterator[Row]:
    """Time the history alone, up to its hinges and shear checks, and in 3D the whole command too."""
    their_drift = json.loads(conventional.printed)["max_drift"]
    seconds, drift = min(timed_history(record) for _ in range(REPEATS))
    yield f"the planar history alone, {seconds:.1f} s: times as fast", conventional.wall / seconds, 60, None
    variants = {
        "as it is": drift,
        "with the same damping": timed_history(record, rayleigh="initial")[1],
        "with no bond slip": timed_history(record, bond_slip=False)[1],
    }
    for name, own in variants.items():
        yield f"its drift {name}, {own:.2%}: over the conventional", own / their_drift, None, None
    seconds, _ = timed_history(record, kind="3d")
    yield f"the 3D history alone, {seconds:.1f} s: over the conventional push", seconds / push.wall, None, 0.8
    seconds = python("-m", "perfeval", "shake", TAMBO, *AS_CONVENTIONAL, "--model", "3d", "--record", record).wall
    yield f"the whole 3D command, {seconds:.1f} s: over the conventional push", seconds / push.wall, None, None


def ida(suite: Path, conventional: Timed) -> Iterator[Row]:
    """Time a whole IDA."""
    timed = python("-m", "perfeval", "ida", TAMBO, "--suite", suite, "--no-report", "--json")
    found = json.loads(timed.printed)
    print(f"IDA: {len(found['runs'])} runs, {found['unsolved']} unsolved, median {found['median_collapse_g']:.2f} g")
    yield f"the IDA, {timed.cpu:.0f} s of CPU: over the conventional history", timed.cpu / conventional.cpu, None, 5


def main(record: Path | None = None, suite: Path | None = None) -> bool:
    push = python(HERE / "conventional.py")
    print(f"conventional push: {push.wall:.1f} s")
    is_met = show_rows(pushes(push))
    if record:
        history = python(HERE / "conventional.py", record)
        print(f"conventional history: {history.wall:.0f} s, drift {json.loads(history.printed)['max_drift']:.2%}")
        is_met &= show_rows(histories(record, push, history))
        if suite:
            is_met &= show_rows(ida(suite, history))
    return is_met


if __name__ == "__main__":
    sys.exit(__doc__ if len(sys.argv) > 3 else not main(*(Path(word).resolve() for word in sys.argv[1:])))
