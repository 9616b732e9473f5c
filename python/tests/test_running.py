"""A run as a guest in a process: progress, signals, threads, forks and silence."""

import json
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import toursift

#: A limit that only a run which was not stopped reaches.
LONG = 60
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and fork")


@pytest.fixture(autouse=True)
def ctrl_c_raises():
    """A shell starts its background jobs with Ctrl-C ignored, and Python leaves it so."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_a_callable_gets_each_report_on_its_own_thread_and_can_stop(points):
    seen = []

    def watch(progress):
        seen.append((threading.current_thread(), progress.iterations))
        return progress.iterations == 5

    solution = toursift.solve(points, time=LONG, threads=2, progress=watch)
    assert (solution.stopped_by, seen[-1][1]) == ("interrupted", 5)
    assert set(seen) - {(threading.current_thread(), 0)} == {(threading.current_thread(), i) for i in range(1, 6)}
    assert toursift.solve(points, time=LONG, progress=lambda _: next(iter([]))).stopped_by == "interrupted"


def test_an_error_of_the_callable_comes_with_the_best_tour(points):
    with pytest.raises(ZeroDivisionError) as caught:
        toursift.solve(points, time=LONG, progress=lambda _: 1 / 0)
    assert toursift.length(points, caught.value.solution.tour) == caught.value.solution.length


def test_a_stopped_batch_still_has_a_tour_for_each(points):
    seen = []
    batch = toursift.solve_batch([points] * 9, threads=2, progress=lambda p: seen.append(p.solved) or p.solved == 3)
    assert seen == [1, 2, 3] and len(batch) == 9 and batch[-1].stopped_by == "interrupted"


def test_only_a_bar_prints_and_no_file_is_written(points, capfd, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "time" in toursift.solve(points, time=0).notes[0]
    assert capfd.readouterr() == ("", "") and not list(tmp_path.iterdir())
    toursift.solve(points, iterations=9, progress=True)
    toursift.solve_batch([points], progress=True)
    out, err = capfd.readouterr()
    assert out == "" and " s, " in err and "1 of 1 solved" in err


@posix
@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_keeps_the_best_tour(points, threads):
    # The timer can only fire if the run has let go of the interpreter lock.
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt) as caught:
        toursift.solve(points, time=LONG, threads=threads)
    assert caught.value.solution.stopped_by == "interrupted"
    assert toursift.length(points, caught.value.solution.tour) == caught.value.solution.length

    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt) as caught:
        toursift.solve_batch([points] * 3, time=LONG, threads=threads)
    assert [solution is None for solution in caught.value.solution] == [False, threads == 1, True]


@posix
def test_ctrl_c_ends_a_read_that_waits(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt) as caught:
        toursift.solve_file(tmp_path / "pipe")
    assert caught.value.solution is None
    (tmp_path / "pipe").write_text("")


def test_threads_solve_side_by_side(points):
    def tour(seed):
        return toursift.solve(points, seed=seed, iterations=4).tour.tolist()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(tour, range(8))) == list(map(tour, range(8)))


@posix
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_workers_forked_after_a_solve_can_solve(points):
    lengths = [solution.length for solution in toursift.solve_batch([points, points[:60]])]
    assert toursift.solve(points, threads=2).length == lengths[0]
    with multiprocessing.get_context("fork").Pool(2) as pool:
        solutions = pool.map_async(toursift.solve, [points, points[:60]]).get(60)
    assert [solution.length for solution in solutions] == lengths


@posix
def test_the_command_keeps_its_exit_status_and_loads_no_numpy(tmp_path):
    def start(*words):
        command = [sys.executable, "-X", "importtime", "-m", "toursift", *words]
        return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, cwd=tmp_path)

    for words, status in [(["--version"], 0), (["solve"], 2), (["solve", "missing.csv"], 1)]:
        process = start(*words)
        assert "numpy" not in process.communicate()[1] and process.returncode == status
    np.savetxt(tmp_path / "points.txt", np.random.default_rng(1).random((99, 2)))
    with start("solve", "points.txt", "--time", str(LONG)) as process:
        next(line for line in process.stderr if "read 99 points" in line)
        process.send_signal(signal.SIGINT)
        out, err = process.communicate()
    assert process.returncode == 130 and "stopped_by: interrupted" in out and "Traceback" not in err


@posix
def test_the_command_counts_no_time_from_before_it_was_executed(tmp_path):
    (tmp_path / "points.txt").write_text("0 0\n3 4\n6 0\n9 9\n")
    script = (
        "import os, sys, time\n"
        "while time.process_time() < 0.5: pass\n"
        "print(time.monotonic(), flush=True)\n"
        "os.execv(sys.executable, [sys.executable, '-m', 'toursift', 'solve', 'points.txt', '--json'])"
    )
    output = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=tmp_path, check=True)
    executed, report = output.stdout.split("\n", 1)
    assert json.loads(report)["seconds"] <= time.monotonic() - float(executed)
