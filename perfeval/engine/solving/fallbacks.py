"""The ways in which the solver tries a step, in the order in which it tries them."""

from dataclasses import dataclass

from perfeval.support.messages import msg


@dataclass(frozen=True)
class Fallback:
    """One way to try a step again: another algorithm, a shorter step or more viscosity."""

    name: str
    algorithm: tuple[str | int, ...]
    iterations: int
    step_factor: float = 1.0
    viscosity_factor: float = 1.0
    drag: float = 0.0
    """The share of its bars' stiffness that holds each section back at first, in a static step."""


USUAL = Fallback(msg("Newton"), ("Newton",), 20)
QUICK = Fallback(msg("Newton"), ("Newton",), 8)
"""The first attempt at a static step. When Newton's method takes longer, it is nearly always going in a circle."""
KEPT_TANGENT = Fallback(msg("Newton"), ("ModifiedNewton", "-FactorOnce"), 8)
"""It keeps its tangent from step to step. It is the first attempt in an elastic model, and in time in 3D."""
_ONE_TANGENT = ("KrylovNewton", "-iterate", "noTangent", "-maxDim", 10)
DRAGGED = Fallback(msg("strong drag, a sixteenth step"), ("KrylovNewton", "-maxDim", 8), 30, 1 / 16, drag=3.0)
FALLBACKS = (
    Fallback(msg("Krylov-Newton on one tangent"), _ONE_TANGENT, 30),
    Fallback(msg("Krylov-Newton, a quarter step"), ("KrylovNewton", "-maxDim", 8), 25, 1 / 4),
    Fallback(msg("drag, a quarter step"), ("KrylovNewton", "-maxDim", 8), 30, 1 / 4, drag=0.1),
    DRAGGED,
    Fallback(msg("Krylov-Newton"), ("KrylovNewton",), 50),
    Fallback(msg("Newton, a quarter step"), ("Newton",), 20, 1 / 4),
    Fallback(msg("line search, a sixteenth step"), ("NewtonLineSearch",), 50, 1 / 16),
    Fallback(msg("Krylov-Newton, a hundredth step"), ("KrylovNewton",), 100, 1 / 100),
)
TO_STRONG_DRAG = 1 + FALLBACKS.index(DRAGGED)
"""The `skip` that takes a static step under a strong drag at once."""
FALLBACKS_IN_TIME = (
    Fallback(msg("Newton, a quarter step"), ("Newton",), 20, 1 / 4),
    Fallback(msg("Krylov-Newton, a sixteenth step"), ("KrylovNewton",), 40, 1 / 16),
    Fallback(msg("Krylov-Newton, a sixteenth step, tenfold viscosity"), ("KrylovNewton",), 60, 1 / 16, 10),
    Fallback(msg("Krylov-Newton, a 64th step, thirtyfold viscosity"), ("KrylovNewton",), 100, 1 / 64, 30),
    Fallback(msg("line search, a 256th step, hundredfold viscosity"), ("NewtonLineSearch",), 200, 1 / 256, 100),
)
