"""Stands a structure up in OpenSees, under its gravity load."""

from collections.abc import Iterator
from contextlib import contextmanager

from perfeval.engine.model import Model
from perfeval.engine.opensees import fresh_model
from perfeval.engine.plane_model import PlaneModel
from perfeval.engine.solver import Solver
from perfeval.engine.space_model import SpaceModel
from perfeval.engine.structure import Structure
from perfeval.support.errors import AnalysisError


@contextmanager
def model_under_gravity(
    structure: Structure, verbose: bool = False, viscous: bool = False, strictness: float = 1.0
) -> Iterator[tuple[Model, Solver]]:
    """Build a structure in OpenSees and apply its gravity load. Yield the model and its solver."""
    kind = SpaceModel if structure.space else PlaneModel
    with fresh_model(verbose, kind.DIMENSIONS) as ops:
        model = kind(ops, structure, viscous, strictness)
        solver = Solver(ops, structure.elevations, kind.CONSTRAINTS)
        carried = solver.apply_loads(step=0.5)
        if carried < 1 - 1e-9:
            raise AnalysisError(
                f"no equilibrium was found beyond {carried:.0%} of the gravity load. "
                "Check the loads, and the sizes and bars of the members that carry them."
            )
        solver.drag = None if viscous else model.drag
        yield model, solver
