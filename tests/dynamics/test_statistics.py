"""The search, the fits and the rates, on made-up runs whose answers are known."""

import math
from contextlib import nullcontext
from statistics import NormalDist
from types import SimpleNamespace

import numpy as np
import pytest
from buildings import frame
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from perfeval import InputError
from perfeval.codes.assessment import p695
from perfeval.commands import dynamics
from perfeval.dynamics import search
from perfeval.dynamics.fragility import fit_fragility
from perfeval.dynamics.incremental import brittle_margin_warnings, estimate_warnings, percentile_curves
from perfeval.dynamics.outcome import Fragility, HazardCurve, Margin, RunSummary
from perfeval.dynamics.risk import annual_rate, read_hazard_curve, short_curve_warnings
from perfeval.hazard.motion import Motion
from perfeval.hazard.suite import Suite
from perfeval.parallel.workers import InProcess

SAMPLE = 1.2 * np.exp(0.4 * np.random.default_rng(3).standard_normal(44))


def searched(capacity, first=0.25, is_unsolved=lambda sa: False):
    """Drift is 1% for each g, and the levels are at 0.2, 0.4 and 0.7 of the capacity."""
    runs = []
    while sa := search.next_intensity(runs, first):
        outcome = "unsolved" if is_unsolved(sa) else "collapsed" if sa >= capacity else "completed"
        usages = {f"{level}_usage": sa / capacity / share for level, share in (("io", 0.2), ("ls", 0.4), ("cp", 0.7))}
        runs.append(RunSummary("made up", sa, sa, outcome, max_drift=sa / 100, **usages))
    return runs


@given(st.floats(0.05, 5))
def test_collapse_is_bracketed_in_about_ten_runs(capacity):
    runs = searched(capacity)
    found = search.threshold(runs, "collapse")
    assert found.above_g < capacity <= found.below_g <= 1.05 * found.above_g
    assert len(runs) <= 11
    assert search.threshold(runs, "LS").above_g == pytest.approx(0.4 * capacity)


@given(st.floats(0.3, 3), st.floats(0.3, 3), st.floats(1, 3))
def test_an_unsolved_run_is_never_taken_for_a_collapse_or_a_survival(capacity, start, width):
    runs = searched(capacity, is_unsolved=lambda sa: start <= sa <= start * width)
    found = search.threshold(runs, "collapse")
    assert found.above_g < capacity <= (found.below_g or math.inf)
    assert not start <= found.above_g <= start * width


def test_a_survival_above_a_collapse_does_not_count():
    outcomes = {1.0: "completed", 1.04: "collapsed", 1.5: "completed", 2.0: "collapsed"}
    found = search.threshold([RunSummary("a", sa, sa, outcome) for sa, outcome in outcomes.items()], "collapse")
    assert (found.above_g, found.below_g) == (1.0, 1.04)


def test_a_building_that_never_falls_is_censored():
    assert search.threshold(searched(1e6), "collapse").below_g is None


def test_exact_capacities_give_the_closed_form():
    fit, logs = fit_fragility("CP", [(x, x) for x in SAMPLE]), np.log(SAMPLE)
    assert (fit.median_g, fit.dispersion) == pytest.approx((math.exp(logs.mean()), logs.std()), rel=1e-4)
    # The profile likelihood of a normal mean falls by n/2 ln(1 + d²/s²).
    reach = logs.std() * math.sqrt(math.expm1(stats.chi2.ppf(0.95, 1) / 44))
    assert np.log([fit.median_low_g, fit.median_high_g]) == pytest.approx(
        logs.mean() + np.array([-reach, reach]), abs=1e-4
    )
    for bound in (fit.dispersion_low, fit.dispersion_high):
        ratio = (logs.std() / bound) ** 2
        assert 44 * (ratio - 1 - math.log(ratio)) == pytest.approx(stats.chi2.ppf(0.95, 1), rel=1e-3)


def test_censored_and_bracketed_capacities_match_scipy():
    observed = [(1.5, math.inf) if x > 1.5 else (x / 1.1, x * 1.1) for x in SAMPLE]
    mean, spread = stats.norm.fit(stats.CensoredData.interval_censored(*np.log(observed).T))
    fit = fit_fragility("collapse", observed)
    assert (fit.median_g, fit.dispersion) == pytest.approx((math.exp(mean), spread), rel=1e-3)
    assert fit.censored == np.sum(SAMPLE > 1.5)


def test_two_stripes_are_fitted_exactly():
    observed = [(0, 1.0)] * 2 + [(1.0, math.inf)] * 8 + [(0, 2.0)] * 7 + [(2.0, math.inf)] * 3
    fit = fit_fragility("collapse", observed)
    curve = NormalDist(math.log(fit.median_g), fit.dispersion)
    assert [curve.cdf(0), curve.cdf(math.log(2))] == pytest.approx([0.2, 0.7], abs=1e-4)


@pytest.mark.parametrize(
    ("observed", "reason"),
    [
        ([], "no run reached it"),
        ([(1, math.inf)] * 3, "no run reached it"),
        ([(0, 1)] * 3, "every run passed it"),
        ([(1, 1.05)], "no scatter"),
        ([(1, math.inf), (0, 2)] * 3, "no scatter"),
        ([(0, 1), (1, math.inf)] * 3, "one intensity"),
        ([(0, 1), (0, 1), (1, math.inf), (0, 2), (2, math.inf), (2, math.inf)], "does not grow"),
    ],
)
def test_runs_that_fix_no_curve_say_why(observed, reason):
    fit = fit_fragility("collapse", observed)
    assert fit.median_g is None and reason in fit.reason


def test_percentiles_end_where_their_share_has_collapsed():
    sa, *curves = percentile_curves([sorted(searched(x), key=lambda run: run.sa_g) for x in SAMPLE])
    for share, drifts in zip((0.84, 0.5, 0.16), curves, strict=True):
        known = np.isfinite(drifts)
        assert sa[known][-1] == pytest.approx(np.quantile(SAMPLE, share), rel=0.1)
        assert drifts[known] == pytest.approx(sa[known] / 100, rel=0.05)


@given(st.floats(0.3, 2), st.floats(0.1, 0.6), st.floats(1.5, 3.5))
def test_the_annual_rate_matches_the_closed_form_for_a_power_law(median, dispersion, slope):
    sa = np.geomspace(0.005, 50, 9)
    expected = 1e-4 * median**-slope * math.exp((slope * dispersion) ** 2 / 2)
    assert annual_rate(HazardCurve(sa, 1e-4 * sa**-slope), median, dispersion) == pytest.approx(expected, rel=1e-3)


def test_a_short_hazard_curve_is_pointed_out():
    fit = Fragility("CP", median_g=1.0, dispersion=0.4, rate_per_year=1e-4)
    said = list(short_curve_warnings(HazardCurve(np.array([0.7, 1.0]), np.array([3e-4, 1e-4])), fit))
    assert ["lower" in said[0], "higher" in said[1]] == [True, True]


@pytest.mark.parametrize(
    "text",
    [
        "Sa (g),annual rate\n0.1,0.01\n0.5,0.002\n3,0\n",
        "Periodo de retorno (años);Sa (cm/s2)\n500;490,3325\n100;98,0665\n",
        "Sa (g);Tasa anual de excedencia\n0,1;0,01\n0,5;0,002",
    ],
)
def test_hazard_curves_are_read(tmp_path, text):
    (tmp_path / "curve.csv").write_text(text, encoding="utf-8")
    curve = read_hazard_curve(tmp_path / "curve.csv")
    assert [*curve.sa_g, *curve.rate_per_year] == pytest.approx([0.1, 0.5, 0.01, 0.002])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Sa,annual rate\n0.1,0.01\n0.5,0.002", "no unit"),
        ("Sa (g),probability\n0.1,0.01\n0.5,0.002", "'annual rate' or 'return period'"),
        ("Sa (g),annual rate (1/month)\n0.1,1\n0.5,0.2", "in years"),
        ("Sa (g),annual rate\n0.1,0.01\n0.5,0.02", "must fall"),
        ("Sa (g),annual rate\n0.1,0.01", "two rows"),
        ("T=0.2,,T=1,\nSa (g),rate,Sa (g),rate\n0.1,0.01,0.1,0.001\n1,0.0001,1,0.00001", "several hazard curves"),
        ("Sa (g),annual rate\n0.1,0.01\n0.5,-1", "out of range"),
    ],
)
def test_bad_hazard_curves_are_refused(tmp_path, text, cause):
    (tmp_path / "curve.csv").write_text(text)
    with pytest.raises(InputError, match=cause):
        read_hazard_curve(tmp_path / "curve.csv")


@pytest.mark.parametrize(("cause", "count"), [("shear", 1), ("sidesway", 0)])
def test_ductility_that_shear_cuts_short_is_pointed_out(cause, count):
    records = [[RunSummary("a", 1, 1, "completed"), RunSummary("a", 2, 2, "collapsed", cause=cause)]]
    margin = Margin(1, 1, 1, 8, 1.2, 1.2, 0.5, 1.5, 1.9, 0.3, False)
    assert len(list(brittle_margin_warnings(records, margin))) == count


def test_p695_by_hand():
    # exp(0.32 × 1.5), and exp(0.14 × 3^0.42 × (1 − 0.6)).
    assert p695.spectral_shape_factor(1.5, 8, True) == pytest.approx(1.61, abs=0.005)
    assert p695.spectral_shape_factor(0.3, 4, False) == pytest.approx(1.093, abs=0.001)
    assert p695.spectral_shape_factor(1.0, 0.8, True) == 1
    total = p695.total_dispersion(5, ["good"] * 3)
    assert total == pytest.approx(math.sqrt(0.16 + 3 * 0.04))
    assert p695.acceptable_margin(total, 0.2) == pytest.approx(math.exp(0.842 * total), rel=1e-3)
    assert p695.collapse_probability(math.exp(1.282 * total), total) == pytest.approx(0.1, rel=1e-3)
    # 0.3 g at 1 s is 74.5 mm.
    assert p695.period_based_ductility(0.4, 1.3, 0.3 * 9.80665, 1.0) == pytest.approx(400 / 1.3 / 74.5, rel=1e-3)


def test_the_margin_is_over_the_design_level_that_the_building_states(monkeypatch):
    """The plateau of zone 3 on S1 is 0.35 × 2.5 g. Of four records, one falls at 1 g and three at 4 g."""

    def made_up(job):
        falls = int(job.record) < (3 if job.sa_g > 2 else 1)
        outcome = "collapsed" if falls else "completed"
        return RunSummary(job.record, job.scale, job.sa_g, outcome, end_s=1, max_drift=0.01)

    monkeypatch.setattr(dynamics, "local_pool", lambda _: nullcontext(InProcess()))
    monkeypatch.setattr(dynamics, "run_in_brief", made_up)
    values = 0.3 * np.sin(0.3 * np.arange(150)) * np.hanning(150)
    suite = Suite(
        "made up", tuple(Motion(str(n), 0.01, (1 + n) * values) for n in range(4)), (12, 6, 4, 3), "none", False
    )
    building = frame(1, 1, model={"fibres": 8}, hazard={"design": 1.2, "maximum": 1.8})
    found = dynamics.ida(building, suite=suite, stripes=[1, 4], period=0.3)
    assert found.collapse_margin == pytest.approx(2 / (1.5 * 1.2 * 0.35 * 2.5), rel=1e-3)


@pytest.mark.parametrize(("estimate", "count"), [(None, 0), (2.4, 0), (4.4, 1)])
def test_a_pushover_that_overestimates_the_collapse_is_warned_of(estimate, count):
    collapse = SimpleNamespace(median_g=2.0, pushover_g=estimate)
    assert len(list(estimate_warnings(collapse, SimpleNamespace(ratio=2.4)))) == count
