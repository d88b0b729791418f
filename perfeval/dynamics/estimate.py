"""Estimates from the pushover, which are shown beside the response histories."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from perfeval.assessment.acceptance.verdict import drift_limit
from perfeval.assessment.direction import Pushed
from perfeval.assessment.performance_point.equivalent_system import spectrum_factor
from perfeval.assessment.performance_point.methods import METHODS
from perfeval.assessment.performance_point.points import find_point
from perfeval.building.identifiers import MemberKind
from perfeval.building.model import Building
from perfeval.dynamics.outcome import MethodEstimate, PushoverEstimate
from perfeval.dynamics.run import overturning
from perfeval.hazard.mean_spectrum import MeanSpectrum
from perfeval.hazard.spectrum import Spectrum
from perfeval.hazard.suite import Suite
from perfeval.support.arrays import Array, at_index, first_crossing

CURVE_POINTS = 25


class Estimator:
    """Estimates the response to earthquakes that have the shape of the site's spectrum and a given Sa at `period`."""

    def __init__(self, building: Building, pushed: Pushed, period: float) -> None:
        self.building = building
        self.push = pushed.found
        self.warnings = pushed.warnings
        self._judge = pushed.judge
        self._method = building.assessment.method
        self._site_sa = building.site.acceleration(period)
        self._capacity = pushed.capacity
        self._system = pushed.system
        self._period = period
        self._shear_shares = np.cumsum(self.push.pattern[::-1])[::-1]

    def under(self, sa: float) -> PushoverEstimate:
        """Give the performance point under the site's spectrum, scaled to `sa` in g."""
        push = self.push
        elevations = self._judge.drifts.elevations
        spectrum = Spectrum(self.building.site, sa / self._site_sa)
        point = find_point(self._capacity, self._system, spectrum, "", self._method)
        off_curve = PushoverEstimate(
            self._method, sa, push.roof_m, push.base_shear_kN, push.mechanism, push.effectiveness
        )
        if point.roof_m is None:
            return off_curve
        drifts = self._drifts(point.roof_m)
        shears = (point.base_shear_kN or 0.0) * self._shear_shares
        return replace(
            off_curve,
            roof_m=self._top_displacement(point.roof_m),
            max_drift=float(drifts.max()),
            drifts=drifts,
            floors_m=at_index(push.floors_m, first_crossing(push.roof_m, point.roof_m) or len(push.roof_m) - 1),
            shears_kN=shears,
            moments_kNm=overturning(shears, elevations),
        )

    def by_every_method(self, sa: float, suite: Suite) -> Iterator[MethodEstimate]:
        """Give each method's performance point under the site's spectrum, and under the mean spectrum of the
        records.

        The second tells a method's own error from the misfit of the suite.
        """
        site = self.building.site
        for demand, spectrum in (
            ("site", Spectrum(site, sa / self._site_sa)),
            ("records", MeanSpectrum.of(site, suite.motions, suite.scales)),
        ):
            for method in METHODS:
                roof = find_point(self._capacity, self._system, spectrum, "", method).roof_m
                top = None if roof is None else self._top_displacement(roof)
                drift = None if roof is None else float(self._drifts(roof).max())
                yield MethodEstimate(method, demand, spectrum.acceleration(self._period), top, drift)

    def intensity_at(self, roof: float) -> float:
        """Give the Sa, in g, whose demand is this roof displacement, in m."""
        return self._site_sa * spectrum_factor(self.building, self._capacity, self._system, roof)

    @cached_property
    def curve(self) -> tuple[Array, Array]:
        """The Sa in g, and the peak storey drift under each. Sa never falls, since passing a dip takes a stronger
        earthquake.
        """
        roofs = np.linspace(0, 1, CURVE_POINTS) ** 1.5 * self.push.roof_m[-1]
        intensities = np.maximum.accumulate([self.intensity_at(roof) for roof in roofs])
        return intensities, np.array([self._drifts(roof).max() for roof in roofs])

    def roof_at_level(self, level: str) -> float | None:
        """Give the roof displacement, in m, at which a hinge, a drift or a brittle failure first passes a level."""
        push = self.push
        roofs = [getattr(hinge, f"{level.lower()}_roof_m") for hinge in push.corrected_hinges]
        roofs += [failure.roof_m for failure in push.corrected_brittle]
        if (scale := self.building.assessment.drift_limits) != "none":
            drifts = np.array([self._drifts(roof) for roof in push.roof_m])
            limits = [drift_limit(level, self._judge.drift_limits(scale, roof)) for roof in push.roof_m]
            step = first_crossing(np.max(drifts / np.maximum(limits, 1e-9), axis=1), 1)
            roofs.append(None if step is None else float(at_index(push.roof_m, step)))
        return min((roof for roof in roofs if roof is not None), default=None)

    def ultimate_roof(self, brittle: bool) -> float:
        """Give the roof displacement, in m, at the end of the push.

        With `brittle`, an earlier brittle failure of a column, wall or joint counts as the end.
        """
        failures = [b.roof_m for b in self.push.brittle if brittle and b.kind != MemberKind.BEAM]
        return min([float(self.push.roof_m[-1]), *failures])

    def _drifts(self, roof: float) -> Array:
        return self._judge.drifts.peaks(roof)

    def _top_displacement(self, roof: float) -> float:
        """Add the sway of any tank above the pushover's roof, since the roof of a history is the top floor."""
        sways = self._drifts(roof) * np.diff(self._judge.drifts.elevations)
        return math.hypot(roof, sways[len(self._capacity.shape) :].sum())
