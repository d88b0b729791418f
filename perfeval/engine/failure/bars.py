"""Bars that buckle and break by the plastic strain that reversals spend."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from perfeval.engine.failure.dial import Dial
from perfeval.sections.materials import SteelLaw, strength_after_fatigue
from perfeval.support.arrays import Array


@dataclass(frozen=True)
class BarFibre:
    """A fibre of bars that can buckle, in a section that OpenSees has been given."""

    way: tuple[int | str, ...]
    """The way from the section to the fibre's `Multiplier` material."""
    positions: tuple[float, float]
    """Its position in the section's first plane of bending, and in its second."""
    law: SteelLaw


class Fatigue:
    """The sum of Coffin and Manson's damage in each of some bars. Strains are positive in compression.

    Each run of plastic shortening adds the square of its length over the bar's `fatigue_strain`. So a bar that is
    only stretched takes no damage, and nor does one in elastic cycles, however many.
    """

    def __init__(self, laws: Sequence[SteelLaw]) -> None:
        self._yield = np.array([law.tension[0][0] for law in laws])
        self._capacity = np.array([law.fatigue_strain for law in laws])
        self._plastic = np.zeros(len(laws))
        self._run = np.zeros(len(laws))
        self.damage = np.zeros(len(laws))

    def add(self, strain: Array) -> bool:
        """Take the bars to their next strain, and tell whether any of them flowed."""
        elastic = strain - self._plastic
        if not (np.abs(elastic) > self._yield).any():
            return False
        flow = elastic - np.clip(elastic, -self._yield, self._yield)
        self._plastic += flow
        run = np.where(flow < 0, 0.0, self._run + flow / self._capacity)
        self.damage += np.maximum(run**2 - self._run**2, 0)
        self._run = run
        return True


class BarWatch:
    """Weakens the bars of a live model as their damage grows.

    Each bar comes with its dial, and with the rows of its section's two planes in the model's deformations.
    """

    def __init__(self, bars: Sequence[tuple[BarFibre, Dial, tuple[int, int]]]) -> None:
        self._dials = [dial for _, dial, _ in bars]
        self._fatigue = Fatigue([bar.law for bar, _, _ in bars])
        self._kept = np.ones(len(bars))
        self._first, self._second = np.array([rows for _, _, rows in bars], dtype=int).reshape(-1, 2).T
        self._along, self._across = np.array([bar.positions for bar, _, _ in bars]).reshape(-1, 2).T

    def update(self, deformations: Array) -> None:
        strain, curvature = deformations.T
        first = self._first
        if self._fatigue.add(strain[first] + curvature[first] * self._along + curvature[self._second] * self._across):
            kept = strength_after_fatigue(self._fatigue.damage)
            for index in np.flatnonzero(kept < self._kept).tolist():
                self._dials[index].set(kept[index])
            self._kept = kept
