"""The array types that all packages share, and small numerical tools."""

import math
from collections.abc import Callable
from typing import cast

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


def clip(value: Array | float, low: float, high: float) -> Array:
    """Keep a number or an array between two bounds. `np.clip` takes ten times as long over one number."""
    if isinstance(value, float):
        return cast(Array, np.float64(min(max(value, low), high)))
    return np.minimum(np.maximum(value, low), high)


def running_area(x: Array, y: Array) -> Array:
    """Give the area under y(x) from the first point to each point. Importing scipy.integrate would be slow."""
    return np.concatenate([[0.0], np.cumsum(np.diff(x) * (y[1:] + y[:-1]) / 2)])


def first_crossing(values: Array, level: float) -> float | None:
    """Give the fractional index at which `values` first reaches `level`, or None if it never does."""
    reached = values >= level
    if not (reached.size and reached[after := int(reached.argmax())]):
        return None
    if after == 0:
        return 0.0
    return after - 1 + float((level - values[after - 1]) / (values[after] - values[after - 1]))


def steps_of_peaks(values: Array) -> Indices:
    """Give, for each step, the step that has the largest value so far."""
    return np.maximum.accumulate(np.where(values >= np.maximum.accumulate(values), np.arange(len(values)), 0))


def at_index(values: Array, index: float) -> Array:
    """Interpolate the row at a fractional index."""
    before = min(int(index), len(values) - 1)
    after = min(before + 1, len(values) - 1)
    return values[before] + (index - before) * (values[after] - values[before])


def root_between(function: Callable[[float], float], low: float, high: float, tolerance: float = 1e-9) -> float:
    """Find where a function changes sign, even by a jump (Ridders' method). The tolerance is a share of the bracket.

    Importing scipy.optimize would take a fifth of the time of a whole assessment.
    """
    at_low = function(low)
    at_high = function(high)
    enough = tolerance * abs(high - low)
    best = low if abs(at_low) < abs(at_high) else high
    while abs(high - low) > enough and at_low * at_high < 0:
        middle = (low + high) / 2
        if middle in (low, high):
            break
        at_middle = function(middle)
        spread = math.sqrt(at_middle**2 - at_low * at_high)
        last = best
        best = middle + (middle - low) * math.copysign(1, at_low) * at_middle / spread
        at_best = function(best)
        if abs(best - last) <= enough and abs(at_best) <= math.sqrt(tolerance) * spread:
            break
        if at_middle * at_best <= 0:
            low = middle
            at_low = at_middle
            high = best
            at_high = at_best
        elif at_low * at_best < 0:
            high = best
            at_high = at_best
        else:
            low = best
            at_low = at_best
    return float(best)
