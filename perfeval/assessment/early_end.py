"""When a push has gone far enough, before its target or its loss of strength.

Its length is counted in elements times fallbacks, and never in seconds, so that every machine ends it at one step.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from perfeval.assessment.performance_point.points import PerformancePoint
from perfeval.assessment.response.findings import Findings
from perfeval.assessment.response.torsion import Torsion
from perfeval.engine.analyses.pushover import MIN_STEPS, Pushover, SoFar

LONG_PUSH = 60_000
"""The effort from which any push may end. It takes about a minute."""
LONG_IN_SPACE = 2_500
"""The effort from which a 3D push may end once it is past its peak. It takes a few seconds."""
PAST_PEAK = 0.98
"""A push is past its peak when the base shear is under this share of it."""
PAST_DEMAND = 2.0
"""A push may end at this many times the greatest demand, which leaves room for the lines that twist."""
PAST_FAILURE = 1.05
"""The same for a `LONG_PUSH`, where a brittle failure before the least demand has already settled the verdict."""
ASK_AGAIN = 1.2
"""While the end is not known, the demands are found again when the roof has moved by this factor."""


@dataclass
class PastDemands:
    """Ends a push that is taking long, once it is well past every demand."""

    findings_of: Callable[[Pushover], Findings]
    demands_of: Callable[[Findings], list[float]]
    """Gives the roof displacement of each performance point, in m. One that the curve lacks is infinite."""
    in_space: bool
    needs_peak: bool = True
    """If not, a 3D push ends past its demands however short it has been."""
    _ask_at: float = 0.0

    def __call__(self, so_far: SoFar) -> bool:
        is_long = so_far.effort >= LONG_PUSH
        is_past_peak = so_far.loads[-1] < PAST_PEAK * max(so_far.loads)
        is_enough_in_space = not self.needs_peak or (so_far.effort >= LONG_IN_SPACE and is_past_peak)
        may_end = is_long or (self.in_space and is_enough_in_space)
        if len(so_far.loads) <= MIN_STEPS:
            # A push that starts again is asked again.
            self._ask_at = 0.0
            return False
        if not may_end or so_far.roof < self._ask_at:
            return False
        findings = self.findings_of(so_far.pushover())
        demands = self.demands_of(findings)
        has_failed = is_long and bool(findings.failures) and findings.failures[0].roof <= min(demands)
        end = (PAST_FAILURE if has_failed else PAST_DEMAND) * max(demands)
        self._ask_at = min(ASK_AGAIN * so_far.roof, end) if math.isinf(end) or is_long else end
        return so_far.roof >= end


def no_twist_end(torsion: Torsion, points: Sequence[PerformancePoint]) -> Callable[[SoFar], bool]:
    """End the push with no twist when its lines have gone as far as the free push has any use for.

    That is the free push's end. If that push was cut short, it is enough to be past all its `points`, and past the
    first breach of CP, since nothing later changes the verdict or the earthquake that reaches a level.
    """
    free = torsion.free
    roof = float(free.pushover.response.roof[-1])
    if free.pushover.ended_early:
        breaches = [*(hinge.limit_roofs.get("CP", math.inf) for hinge in free.hinges), *(f.roof for f in free.failures)]
        demands = [point.roof_m for point in points if point.roof_m is not None]
        roof = min(roof, PAST_FAILURE * max([*demands, min(breaches, default=math.inf)]))
    has_met_demands = torsion.meets_spared_demands(roof)
    return lambda so_far: has_met_demands(so_far.motion)
