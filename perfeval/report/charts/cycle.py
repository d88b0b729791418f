"""Draws a cyclic push."""

from typing import TYPE_CHECKING

import numpy as np

from perfeval.assessment.cyclic import CyclicPush
from perfeval.report.units import PERCENT, Units
from perfeval.support.messages import msg

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def draw_loops(push: CyclicPush, units: Units, figure: "Figure") -> None:
    """Draw the base shear against the roof's displacement, and beside it the greatest drift of each storey."""
    loops, storeys = figure.subplots(1, 2, width_ratios=(5, 2))
    loops.axhline(0, color="black", linewidth=0.5)
    loops.plot(units.displacement.of(push.roof_m), units.force.of(push.base_shear_kN), linewidth=0.8)
    loops.set(xlabel=units.displacement.heading(msg("Roof")), ylabel=units.force.heading(msg("Base shear")))
    drifts = np.diff(push.floors_m, prepend=0) / np.diff(push.elevations_m)
    numbers = np.arange(1, drifts.shape[1] + 1)
    for extremes in (drifts.max(axis=0), drifts.min(axis=0)):
        storeys.barh(numbers, PERCENT.of(extremes), color="C0")
    storeys.axvline(0, color="black", linewidth=0.5)
    storeys.set(xlabel=PERCENT.heading(msg("Storey drift")), ylabel=msg("Storey"))
    storeys.locator_params(axis="y", integer=True, min_n_ticks=1)
