"""Response histories: accuracy, damping and memory.

python benchmarks/history.py elastic RECORD
python benchmarks/history.py damping RECORD ...
python benchmarks/history.py step BUILDING [SUITE]
python benchmarks/history.py memory
"""

import math
import os
import resource
import sys
import time
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np
from scipy.signal import lsim

from perfeval.building.model import Building
from perfeval.commands.shared import ModelOptions, open_building, overridden
from perfeval.dynamics.ground import Ground, strong_part, whole_record
from perfeval.dynamics.plan import Plan, Settings
from perfeval.dynamics.run import HistoryJob, run_in_brief, run_in_full
from perfeval.engine.analyses import history
from perfeval.engine.analyses.modes import Damping, vibration_modes
from perfeval.engine.elements.member import IntegrationPoint
from perfeval.engine.model import Model
from perfeval.engine.structure import PlaneElement, Structure
from perfeval.hazard.motion import Motion
from perfeval.hazard.records.reader import read_record
from perfeval.hazard.suite import build_suite
from perfeval.inputs.document import open_document
from perfeval.inputs.units import G
from perfeval.parallel.workers import run_all

MODELS = Path(__file__).resolve().parents[1] / "models"
TAMBO, QUITO = MODELS / "tambo-4.yaml", MODELS / "quito-6.yaml"
STRONG_SCALES = (2.5, 5.0)
MEMORY_RUNS = 400
Row = tuple[str, float, float | None, float | None]
"""A figure, and the range that it should lie in."""


@dataclass(frozen=True, eq=False)
class Rayleigh(Damping):
    """The conventional model's. The energy ledger does not know of it, so its work shows as the imbalance."""

    stiffness: str = "initial"

    def install(self, model: Model) -> None:
        slow, fast = 2 * math.pi / 1.0, 2 * math.pi / 0.2
        on_stiffness = [0.05 / (slow + fast) if self.stiffness == kind else 0.0 for kind in ("initial", "committed")]
        model.ops.rayleigh(0.05 * slow * fast / (slow + fast), 0.0, *on_stiffness)


def job_of(plan: Plan, motion: Motion, ground: Ground, scale: float = 1.0, rayleigh: str = "") -> HistoryJob:
    damping = Rayleigh(0 * plan.setup.damping.matrix, rayleigh) if rayleigh else plan.setup.damping
    return HistoryJob(replace(plan.setup, damping=damping), motion.name, ground, scale, scale * plan.intensity(motion))


def timed_history(record: Path, rayleigh: str = "", **settings: object) -> tuple[float, float]:
    """Shake Tambo with specified strengths, as each run of `shake` does it. Give the seconds and the peak drift."""
    motion = read_record(record).components[0]
    building = ModelOptions("specified").open(TAMBO, None)
    plan = Plan(replace(building, model=overridden(building.model, **settings)), Settings())
    start = time.perf_counter()
    ground = whole_record([motion], plan.setup.step, plan.period)
    drift = run_in_full(job_of(plan, motion, ground, rayleigh=rayleigh)).max_drift
    return time.perf_counter() - start, drift or math.nan


def as_elastic(structure: Structure) -> Structure:
    def element(old: PlaneElement) -> PlaneElement:
        points = tuple(IntegrationPoint(s.position, s.weight, pin=s.pin) for s in old.model.integration_points)
        return replace(old, model=replace(old.model, integration_points=points, shear_springs=(), joint=None))

    frames = [replace(line.frame, elements=tuple(map(element, line.frame.elements))) for line in structure.lines]
    return replace(structure, lines=tuple(replace(a, frame=b) for a, b in zip(structure.lines, frames, strict=True)))


def elastic(record: str) -> list[Row]:
    """Against the sum of exact modal responses to the record as it is."""
    motion, rows = read_record(record).components[0], []
    for path in (TAMBO, QUITO):
        plan = Plan(open_building(path), Settings())
        structure = as_elastic(plan.structure)
        modes, masses = vibration_modes(structure), structure.masses
        oscillators = [([-G], [1, 0.05 * omega, omega**2]) for omega in 2 * math.pi / modes.periods]
        swings = np.array([lsim(system, motion.acceleration_g, motion.time_s)[1] for system in oscillators])
        exact = swings.T * (masses @ modes.shapes) @ modes.shapes.T
        for step in plan.setup.step / np.array([1, 2, 4]):
            ground = whole_record([motion], step, modes.periods[0]).acceleration
            floors = history.shake_structure(structure, step, ground, Damping.modal(modes, masses, 0.025))[0].floors
            sways = [np.abs(np.diff(table, prepend=0)).max(axis=0) for table in (floors, exact)]
            roof = np.abs(floors[:, -1]).max() / np.abs(exact[:, -1]).max()
            rows += [
                (f"{path.stem}, step {step:g} s: roof error, %", 100 * abs(roof - 1), None, 1),
                (
                    f"{path.stem}, step {step:g} s: worst storey, %",
                    100 * np.abs(sways[0] / sways[1] - 1).max(),
                    None,
                    1,
                ),
            ]
    return rows


def damping(*records: str) -> list[Row]:
    """Tambo under strong shaking, with each scheme."""
    plan, viscosity, rows = Plan(open_building(TAMBO), Settings()), history.VISCOSITY, []
    motions = [read_record(path).components[0] for path in records]
    schemes = {
        "modal, viscous sections": ("", viscosity),
        "modal alone": ("", 0.0),
        "Rayleigh, committed tangent": ("committed", 0.0),
        "Rayleigh, initial stiffness": ("initial", 0.0),
    }
    for name, (rayleigh, history.VISCOSITY) in schemes.items():
        runs = [
            run_in_brief(job_of(plan, m, strong_part([m], plan.setup.step, plan.period), scale, rayleigh))
            for m in motions
            for scale in STRONG_SCALES
        ]
        print(f"{name}: " + ", ".join(f"{run.max_drift:.1%} {run.outcome}" for run in runs), flush=True)
        unsolved = sum(run.outcome == "unsolved" for run in runs)
        rows.append((f"{name}: unsolved of {len(runs)}", unsolved, None, 0 if history.VISCOSITY else None))
    history.VISCOSITY = viscosity
    return rows


def step(building: str, suite: str | None = None) -> list[Row]:
    """The strong part of each record, at the design level."""
    plan = Plan(open_building(building), Settings())
    records = build_suite(suite, plan.building.spectra["design"], plan.period)
    peaks = []
    for each in (plan, Plan(plan.building, Settings(step=plan.setup.step / 2))):
        jobs = [
            job_of(each, motion, strong_part([motion], each.setup.step, each.period), scale)
            for motion, scale in zip(records.motions, records.scales, strict=True)
        ]
        runs = [run for _, run in sorted(run_all(run_in_brief, jobs), key=lambda pair: pair[0])]
        peaks.append([(r.max_drift, r.base_shear_kN, r.floor_acceleration_g, r.energy_error) for r in runs])
    moved = 100 * np.abs(np.median(peaks[0], axis=0) / np.median(peaks[1], axis=0) - 1)
    return [
        (f"halving {plan.setup.step:g} s moves the median drift, %", moved[0], None, 2),
        ("the median base shear, %", moved[1], None, None),
        ("the median floor acceleration, %", moved[2], None, None),
        ("the drift of the worst record, %", 100 * np.abs(np.divide(*peaks)[:, 0] - 1).max(), None, None),
        ("worst energy imbalance, %", 100 * np.array(peaks)[..., 3].max(), None, 2),
    ]


def small_tambo() -> Building:
    data = open_document(TAMBO).data
    data["storeys"]["count"] = 2
    return open_building(data)


def run_and_weigh(job: HistoryJob) -> float:
    """In MB, on Linux. The peak that `resource` gives would be the parent's."""
    run_in_brief(job)
    return int(Path("/proc/self/statm").read_text().split()[1]) * resource.getpagesize() / 2**20


def memory() -> list[Row]:
    """Short runs, since what leaks is each model and not each step."""
    plan = Plan(small_tambo(), Settings(step=0.02))
    motion = Motion("pulse", 0.02, 0.5 * np.sin(np.linspace(0, math.pi, 10)))
    jobs = [job_of(plan, motion, Ground(0.0, G * motion.acceleration_g))] * MEMORY_RUNS
    sizes = [size for _, size in run_all(run_and_weigh, jobs, workers=1)]
    early, half = sizes[9], MEMORY_RUNS // 2
    return [
        (f"worker, {early:.0f} MB after 10 runs: its greatest over that", max(sizes) / early, None, 1.25),
        (f"runs {half + 1} to {MEMORY_RUNS}, over the first {half}", max(sizes[half:]) / max(sizes[:half]), None, 1.05),
    ]


def show_rows(rows: Iterable[Row]) -> bool:
    """Print each figure as it comes, and tell whether all lie in their ranges."""
    are_met = True
    for text, value, low, high in rows:
        is_met = (low or 0) <= value <= (value if high is None else high)
        target = f"target {low or ''}..{'' if high is None else high}   {'met' if is_met else 'MISSED'}"
        print(f"{text:<68}{value:8.2f}   {'' if low is high is None else target}", flush=True)
        are_met &= is_met
    return are_met


def main(name: str, *arguments: str) -> bool:
    return show_rows({f.__name__: f for f in (elastic, damping, step, memory)}[name](*arguments))


if __name__ == "__main__":
    sys.exit(__doc__ if len(sys.argv) < 2 else not main(*sys.argv[1:]))
