"""Models every specimen of an index, in parallel, and compares each with its test."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from perfeval.assessment.acceptance import scope
from perfeval.building.settings import ModelSettings
from perfeval.inputs.table import Table, read_table
from perfeval.parallel.workers import Failure, run_all
from perfeval.support.errors import InputError, suggest
from perfeval.support.messages import joined, msg
from perfeval.support.progress import Progress, Tally
from perfeval.validation import columns, loops, spirals, walls
from perfeval.validation.outcome import Comparison, Loop, Skipped, Validation
from perfeval.validation.simulate import NOISE_DRIFT, last_sound_turn, predict
from perfeval.validation.specimen import Row, Specimen
from perfeval.validation.statistics import CALIBRATION_SERIES, flags, statistics

MAX_SPECIMENS = 5000
TIME_LIMIT = 300.0
LOOP_POINTS = 1500
_READERS = {
    "columns": (columns.REQUIRED, columns.RECTANGULAR + columns.OPTIONAL + spirals.OPTIONAL, columns.column_specimen),
    "walls": (walls.REQUIRED, walls.OPTIONAL, walls.wall_specimen),
}


def validate_index(kind: str, path: Path, only: Sequence[str], workers: int | None, progress: Progress) -> Validation:
    """Validate the `columns` or `walls` of an index file. If `only` lists ids, the others are left out."""
    required, optional, _ = _READERS[kind]
    headings = dict.fromkeys(required + optional + spirals.REQUIRED, ())
    table = read_table(path, headings, required)
    if kind == "columns":
        of_section = spirals.REQUIRED if "diameter_mm" in table.columns else columns.RECTANGULAR
        table = read_table(path, headings, required + of_section)
    if len(table.rows) > MAX_SPECIMENS:
        raise InputError(f"{path}: more than the limit of {MAX_SPECIMENS} specimens.")
    ids = [table.text(row, "id") for row in range(len(table.rows))]
    if unknown := [name for name in only if name not in ids]:
        raise InputError(f"{path}: there is no specimen '{unknown[0]}'. {suggest(unknown[0], ids)}")
    rows = [row for row, name in enumerate(ids) if not only or name in only]
    outcomes = {}
    for number, outcome in run_all(_compare_row, [(kind, table.only(row)) for row in rows], workers, TIME_LIMIT):
        outcomes[rows[number]] = outcome
        progress(Tally.of(msg("Specimens"), msg("{done} of {count}", done=len(outcomes), count=len(rows))))
    specimens = []
    traces = []
    skipped = []
    for row, outcome in sorted(outcomes.items()):
        if isinstance(outcome, Failure):
            skipped.append(Skipped(ids[row], outcome.reason))
        else:
            comparison, loop = outcome
            specimens.append(comparison)
            if loop:
                traces.append(loop)
    warnings = [
        msg("The id '{name}' is used {count} times.", name=name, count=count)
        for name, count in Counter(ids).items()
        if count > 1
    ]
    if not specimens:
        warnings.append(
            msg("No specimen could be modelled. The first was skipped because {reason}.", reason=skipped[0].reason)
        )
    return Validation(
        kind,
        tuple(specimens),
        tuple(skipped),
        tuple(statistics(specimens)),
        tuple(flags(specimens)),
        tuple(traces),
        tuple(warnings),
    )


def _compare_row(job: tuple[str, Table]) -> tuple[Comparison, Loop | None]:
    kind, table = job
    return compare(_READERS[kind][2](Row(table, 0)))


def compare(specimen: Specimen) -> tuple[Comparison, Loop | None]:
    """Model one specimen and compare it with its test. It has a loop only if its forces were recorded."""
    predicted = predict(specimen, ModelSettings())
    section = specimen.section
    history = specimen.history
    traits = scope.traits(section, specimen.length, specimen.axial)
    _, hoops = section.outer_core(1)
    comparison = Comparison(
        id=specimen.id,
        name=specimen.name,
        series=specimen.series,
        group=specimen.group,
        held_out=specimen.series not in CALIBRATION_SERIES[specimen.kind],
        solved=predicted.solved,
        mode=predicted.mode,
        peak_kN=predicted.peak,
        stiffness_kN_per_m=predicted.stiffness,
        drift_capacity=predicted.drift_capacity,
        energy_kNm=predicted.energy,
        asce41_drift=predicted.asce41_drift,
        measured_mode=specimen.measured.mode,
        measured_peak_kN=specimen.measured.peak,
        measured_stiffness_kN_per_m=None,
        measured_drift_capacity=specimen.measured.drift_capacity,
        measured_drift_is_lower_bound=specimen.measured.drift_is_lower_bound,
        measured_energy_kNm=None,
        axial_ratio=traits[scope.AXIAL],
        aspect_ratio=traits[scope.SPAN],
        confinement=hoops.ratio * hoops.fyt / section.concrete.fc if hoops else 0.0,
        fc_kPa=section.concrete.fc,
        steel_ratio=traits[scope.STEEL],
        notes=joined("; ", specimen.notes),
        axial_failure_drift=predicted.axial_failure_drift,
        measured_axial_failure_drift=specimen.measured.axial_failure_drift,
    )
    if history is None or history.force is None:
        return comparison, None
    turns = loops.reversals(history.displacement, NOISE_DRIFT * specimen.length)
    sound = slice(turns[last_sound_turn(specimen, turns)] + 1)
    comparison = replace(
        comparison,
        measured_stiffness_kN_per_m=loops.yield_stiffness(history.displacement, history.force),
        measured_energy_kNm=loops.dissipated_energy(history.displacement[sound], history.force[sound]),
    )
    kept = np.union1d(np.arange(0, len(history.force), len(history.force) // LOOP_POINTS + 1), turns)
    measured = history.displacement[kept] / specimen.length, history.force[kept]
    return comparison, Loop(specimen.id, predicted.displacement / specimen.length, predicted.force, *measured)
