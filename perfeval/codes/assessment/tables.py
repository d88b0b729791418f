"""Interpolates in the two-way tables of rotation limits."""

from collections.abc import Sequence

import numpy as np

from perfeval.support.arrays import Array, clip

Values = Array | float
Corners = Sequence[Sequence[float]]
"""The four corner cells of a table, by row and column: low and low, low and high, high and low, high and high."""


def share(value: Values, low: float, high: float) -> Array:
    """Give how far a value lies from `low` to `high`, as a share between 0 and 1."""
    return clip((value - low) / (high - low), 0.0, 1.0)


def between(corners: Corners, row: Array, column: Array) -> Array:
    """Interpolate each item of the table's cells, at these shares of the way from low to high."""
    weights = ((1 - row) * (1 - column), (1 - row) * column, row * (1 - column), row * column)
    return sum((np.multiply.outer(cell, w) for cell, w in zip(corners, weights, strict=True)), np.zeros(()))
