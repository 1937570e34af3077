"""Threads, Ctrl-C and forks. Each scenario runs in an interpreter of its own."""

import signal
import subprocess
import sys
import textwrap
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import quatclass as qc

#: Millions of classes, each found as a neighbour: far longer than any test waits.
SLOW = 'qc.order("Q", 100000007).classes()'


def run(script: str) -> str:
    prelude = "import os, signal, sys, threading, time\nimport quatclass as qc\n"
    words = [sys.executable, "-W", "ignore::DeprecationWarning", "-c", prelude + textwrap.dedent(script)]
    result = subprocess.run(words, capture_output=True, text=True, timeout=300, check=False)
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout


def test_threads_share_objects_and_the_result_does_not_depend_on_their_number() -> None:
    def work(level: int) -> str:
        return qc.order("Q(sqrt13)", level).classes().brandt_matrix(11).export()

    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(work, range(1, 11)))
    qc.set_threads(1)
    try:
        assert together == list(map(work, range(1, 11)))
    finally:
        qc.set_threads(None)


def test_ctrl_c_stops_the_work_and_leaves_the_interpreter() -> None:
    # The signal comes from a Python thread, which could not run if the call held the interpreter's lock. The fork at
    # the end waits for the work, and so shows that it has really stopped.
    printed = run(f"""
        busy = threading.Event()
        def interrupt():
            busy.wait()
            os.kill(os.getpid(), signal.SIGINT)
        threading.Thread(target=interrupt).start()
        try:
            with qc.progress(lambda stage, done: busy.set()):
                {SLOW}
        except KeyboardInterrupt:
            print(len(qc.order("Q(sqrt5)", 30).classes()), flush=True)
        os.fork() or os._exit(0)
    """)
    assert printed == "26\n"


def test_pari_works_on_after_ctrl_c() -> None:
    # Splitting this product of two large primes is one call of PARI, which cannot be stopped.
    printed = run("""
        level = qc.NumberField("Q").ideal((2**89 - 1) * (10**27 + 103))
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        try:
            signal.setitimer(signal.ITIMER_REAL, 0.01)
            level.factor()
        except KeyboardInterrupt:
            print(len(qc.order("Q(sqrt5)", 30).classes()))
    """)
    assert printed == "26\n"


def test_a_matrix_works_again_after_it_was_stopped() -> None:
    printed = run("""
        matrix = qc.order("Q", 2 * 1000003).classes().brandt_matrix(10007)
        first = matrix.row(0)
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        try:
            signal.setitimer(signal.ITIMER_REAL, 0.2)
            while True:
                matrix @ range(matrix.shape[0])
        except KeyboardInterrupt:
            print(matrix.row(0) == first)
    """)
    assert printed == "True\n"


def test_objects_work_in_children_and_grandchildren() -> None:
    printed = run("""
        field = qc.NumberField("w^2-15")
        classes = qc.order(field, 7).classes()
        def work(depth):
            # New primes and a new field need PARI, with the class group from before the fork.
            prime = field.ideals_of_norm([11, 17, 43][depth])[0]
            fresh = qc.order([-2 - depth**2, 0, 1], 3).classes()
            return classes.brandt_matrix(prime).dense(), (prime**2).principal_generator(), fresh.export()
        def descend(depth):
            found = repr(work(depth))
            if depth < 2 and (child := os.fork()):
                assert os.waitpid(child, 0)[1] == 0
            elif depth < 2:
                descend(depth + 1)
                os._exit(0)
            print(found, flush=True)
        descend(0)
        for depth in (2, 1, 0):
            print(repr(work(depth)))
    """).splitlines()
    assert len(printed) == 6 and printed[:3] == printed[3:]


def test_a_fork_is_safe_while_other_threads_compute() -> None:
    printed = run("""
        import multiprocessing
        field, done = qc.NumberField("Q(sqrt5)"), threading.Event()
        def count(level):
            return len(qc.order(field, level).classes())
        def churn():
            level = 1
            while not done.is_set():
                count(level := level + 1)
        thread = threading.Thread(target=churn)
        thread.start()
        for _ in range(5):
            with multiprocessing.get_context("fork").Pool(2) as pool:
                print(pool.map(count, [30, "31.1"]))
        done.set()
        thread.join()
    """)
    assert printed == "[26, 2]\n" * 5


def test_an_exception_from_the_listener_stops_the_work() -> None:
    def listener(stage: str, done: float) -> None:
        raise TimeoutError(stage, done)

    with pytest.raises(TimeoutError) as caught, qc.progress(listener):
        qc.order("Q", 100000007).classes()
    assert 0 <= caught.value.args[1] < 1


def test_a_stopped_computation_resumes_from_its_checkpoint(tmp_path: Path) -> None:
    order, path, seen = qc.order("Q", 1000003), tmp_path / "checkpoint", []

    def stop(stage: str, done: float) -> None:
        if done > 0.1:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), qc.progress(stop):
        order.classes(checkpoint=path)
    with qc.progress(lambda stage, done: seen.append(done)):
        resumed = order.classes(checkpoint=path)
    assert min(seen, default=1) > 0.05 and path.stat().st_size > 1000
    assert list(resumed[::5000]) == list(order.classes()[::5000])


def test_newforms_let_go_of_their_checkpoint(tmp_path: Path) -> None:
    path = tmp_path / "checkpoint"
    first, second = (qc.newforms("Q", 389, checkpoint=path) for _ in range(2))
    assert path.stat().st_size > 1000 and first.export() == second.export() == qc.newforms("Q", 389).export()


def test_ctrl_c_ends_the_command() -> None:
    options = "--field Q(sqrt5) --level 2^30 --range 0..999999999"
    words = [sys.executable, "-m", "quatclass", "classes", *options.split()]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.read(1)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == -signal.SIGINT and process.stderr.read() == b""
