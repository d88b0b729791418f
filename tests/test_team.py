"""Work that is shared with other cores gives the same answers, and says how far it has got."""

import os
import time

import pytest
from buildings import frame, wall

import perfeval
from perfeval.assessment import all_directions
from perfeval.parallel.shares import tell_share
from perfeval.parallel.team import Team
from perfeval.parallel.workers import Processes
from perfeval.report import images
from perfeval.support.progress import Tally


def with_process(number, on_share):
    """A job that this module's workers can load by its value."""
    on_share(0.5)
    if number < 0:
        raise perfeval.InputError(f"job {number} is bad.")
    return number, os.getpid()


def run(jobs, workers, patience):
    return Team(with_process, jobs, workers, patience).run(with_process, lambda: None)


@pytest.mark.parametrize(("workers", "patience", "processes"), [(2, 0.0, 2), (1, 0.0, 1), (2, 60.0, 1)])
def test_other_cores_are_called_in_only_for_work_that_proves_long(workers, patience, processes):
    numbers, pids = zip(*run([1, 2, 3], workers, patience), strict=True)
    assert numbers == (1, 2, 3) and pids[0] == os.getpid() and len(set(pids)) == processes


def test_a_job_that_fails_on_another_core_raises_its_own_error():
    with pytest.raises(perfeval.InputError, match="job -1 is bad"):
        run([1, -1], 2, 0.0)


def test_a_job_in_a_worker_tells_how_far_it_has_got(tmp_path):
    def until_heard(heard):
        tell_share(0.25)
        while not heard.exists():
            time.sleep(0.02)

    def on_wait(shares):
        if shares == [("only", 0.25)]:
            (tmp_path / "heard").touch()

    with Processes(1) as pool:
        pool.submit("only", until_heard, tmp_path / "heard", 120)
        assert pool.next_done(on_wait) == ("only", None)


def test_an_assessment_and_its_report_do_not_depend_on_the_number_of_workers(tmp_path, monkeypatch):
    monkeypatch.setattr(all_directions, "MANY_MEMBERS", 0)
    monkeypatch.setattr(images, "MANY_CHARTS", 0)
    building = frame(2, 2, walls=[wall("A1-B1", "x")])
    lines = []
    alone = perfeval.assess(building, to_drift=0.01, workers=1)
    shared = perfeval.assess(
        building, to_drift=0.01, workers=2, progress=lines.append, out=tmp_path / "a.h5", lang="es"
    )
    assert list(alone.directions) == ["x", "y", "-x", "-y"] and alone.directions["x"].model == "3d"
    assert shared.to_dict() == alone.to_dict()
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert page.count("data:image/svg+xml") == len(alone.figure_names())
    assert any("dirección 1 de 4" in line and "faltan" in line for line in lines)


def test_reports_and_exports_show_which_figure_they_are_on(tmp_path):
    result = perfeval.assess(frame(1, 1), direction="x", to_drift=0.005, out=tmp_path / "a.h5", report=False)
    count = len(result.figure_names())
    for command, options in ((perfeval.write_report, {}), (perfeval.export, {"format": "svg"})):
        lines = []
        command(tmp_path / "a.h5", progress=lines.append, **options)
        assert [line.share for line in lines if isinstance(line, Tally)] == pytest.approx(
            [done / count for done in range(count)], abs=1 / count
        )
        assert f"{count} of {count}; about" in lines[-1]
