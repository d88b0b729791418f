"""How the time and the memory of a 3D push, and the time of a 3D history, grow with the number of members.

    python benchmarks/growth.py [STOREYSxCOLUMNS ...]

The frames differ only in their storeys and their columns a floor, of which there may be 20 or 200. Each is set against
the first. The push is a whole `assess` to 1% roof drift. It fails if a time grows faster than the 1.3 power of the
members, or if a process takes 2 GB.
"""

import logging
import math
import resource
import sys
import time
from collections.abc import Iterator
from typing import Any

import numpy as np
from history import TAMBO, Row, show_rows

import perfeval
from perfeval.dynamics.ground import Ground
from perfeval.dynamics.plan import Plan, Settings
from perfeval.dynamics.run import HistoryJob, run_in_full
from perfeval.inputs.document import open_document
from perfeval.parallel.workers import Failure, run_all

GRID_LINES = {20: (5, 4), 200: (20, 10)}
STEPS = 60
MAX_POWER = 1.3
MAX_MEGABYTES = 2000


def frame(storeys: int, columns: int) -> dict[str, Any]:
    """Make a frame with Tambo's loads, and with members that can carry 30 storeys."""
    data = open_document(TAMBO).data
    along_x, along_y = GRID_LINES[columns]
    data["materials"]["concrete"]["fc"] = "42 MPa"
    bars = {"top": "5 x 25 mm", "bottom": "4 x 25 mm", "hoops": "4 x 10 mm @ 10 cm"}
    return data | {
        "storeys": {"count": storeys, "each": "3 m"},
        "grid": {"x": {"count": along_x - 1, "each": "6 m"}, "y": {"count": along_y - 1, "each": "5 m"}},
        "columns": [{"at": "all", "size": ["90 cm", "90 cm"], "bars": "20 x 28 mm", "hoops": "6 x 12 mm @ 10 cm"}],
        "beams": [{"at": "all", "size": ["40 cm", "70 cm"], **bars}],
        "model": {"kind": "3d"},
    }


def measure(size: str) -> tuple[int, float, float, float]:
    """Give the members, the seconds and the MB of the push, and the seconds of the history. The MB are Linux's."""
    logging.disable(logging.WARNING)
    start = time.perf_counter()
    building = perfeval.read_building(frame(*map(int, size.split("x"))))
    perfeval.assess(building, direction="x", to_drift=0.01)
    push = time.perf_counter() - start
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    plan = Plan(building, Settings(step=0.02))
    seconds = 0.02 * np.arange(STEPS + 1)
    ground = Ground(0.0, sum(np.sin(2 * np.pi * seconds / period) for period in (0.3, 0.7, 1.7, 4.0)))
    start = time.perf_counter()
    run_in_full(HistoryJob(plan.setup, "sines", ground, 1.0, 1.0))
    return len(building.members), push, megabytes, time.perf_counter() - start


def rows(sizes: list[str]) -> Iterator[Row]:
    """Measure each size in a process of its own, so that its memory is its own."""
    first = None
    for size in sizes:
        ((_, found),) = run_all(measure, [size])
        if isinstance(found, Failure):
            sys.exit(f"{size}: {found.reason}")
        members, push, megabytes, history = found
        yield (
            f"{size}, {members} members: push {push:.1f} s, history {history:.1f} s: MB",
            megabytes,
            None,
            MAX_MEGABYTES,
        )
        if first:
            more = math.log(members / first[0])
            yield "the power of the push's time", math.log(push / first[1]) / more, None, MAX_POWER
            yield "the power of the history's time", math.log(history / first[3]) / more, None, MAX_POWER
        first = first or found


if __name__ == "__main__":
    sys.exit(not show_rows(rows(sys.argv[1:] or ["6x20", "30x20", "6x200"])))
