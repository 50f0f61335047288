"""The package within a process: threads, signals, forks, clusters, and no NumPy."""

import doctest
import multiprocessing
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import flint
import fpseries
import pytest

P = 998244353
ROOT = Path(__file__).parents[2]


def python(*arguments):
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def last_bell_number(count):
    return fpseries.series("exp(exp(x)-1)", count, P, egf=True)[-1]


def test_numpy_is_optional():
    code = "import sys; sys.modules['numpy'] = None; import fpseries as f"
    assert python("-c", code + "; print(f.convolve([1, 1], f.Poly([1, 1], 7), 7))") == "[1, 2, 1]"


def test_long_calls_release_the_gil():
    f, events, interval = fpseries.Series(range(1, 2**21), P), [], sys.getswitchinterval()
    worker = threading.Thread(target=lambda: (f.inv(), events.append("worker")))
    # Now a thread that has the GIL keeps it until it lets go.
    sys.setswitchinterval(1000)
    try:
        worker.start()
        events.append("main")
        worker.join()
    finally:
        sys.setswitchinterval(interval)
    assert events == ["main", "worker"]


def test_threads_share_a_lazy_system():
    x = fpseries.LazySystem(P).x()
    squares = (1 / (1 - x)).map(lambda k, _: k * k)
    with ThreadPoolExecutor(4) as pool:
        found = pool.map(lambda k: (squares + x)[k], range(2, 20_000, 97))
        assert list(found) == [k * k for k in range(2, 20_000, 97)]


@pytest.mark.parametrize(
    "job",
    [
        "f.series('exp(exp(x)-1)', 20000)",
        "f.series('exp(exp(x/3^50)-1)', 4096, mod=4, egf=True)",
        "f.convolve([3**9000] * 20000, [5**9000] * 20000)",
        f"f.LazySystem({P}).x().exp().log().tan()[10**8]",
    ],
)
def test_long_jobs_answer_ctrl_c(job):
    code = f"""
import os, signal, threading, fpseries as f
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    {job}
except KeyboardInterrupt:
    print(f.series("1/(1-2x)", 3))
"""
    assert python("-c", code) == "[1, 2, 4]"


def test_forked_workers():
    expected = last_bell_number(200_000), fpseries.series("tan(x)", 300)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.apply_async(last_bell_number, [200_000]).get(60) == expected[0]
        assert pool.apply_async(fpseries.series, ["tan(x)", 300]).get(60) == expected[1]


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on address space")
def test_running_out_of_memory_is_an_exception():
    code = f"""
import resource, fpseries as f
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
for job in [lambda: f.Series([0, 1], {P}, 2**29), lambda: f.series("1/(1-x)", 2**26, {P})]:
    try:
        job()
    except MemoryError:
        print("refused")
"""
    assert python("-c", code).split() == ["refused", "refused"]


def test_the_dask_example():
    assert python(ROOT / "examples/dask_primes.py") == str(flint.fmpz(10_000).partitions_p())


def test_the_examples_in_the_docs():
    pages = [str(ROOT / page) for page in ["README.md", "docs/python.md"]]
    for results in [doctest.testmod(fpseries), *(doctest.testfile(page, False) for page in pages)]:
        assert results.attempted > 0 and results.failed == 0


def test_every_public_function_has_an_example_that_runs():
    modules = [fpseries, fpseries.sequence, fpseries.convolutions]
    names = {name: getattr(module, name) for module in modules for name in module.__all__}
    items = [*names.values(), fpseries.multivariate.convolve, fpseries.multivariate.inv]
    for kind in names.values():
        if isinstance(kind, type) and not issubclass(kind, tuple | Exception):
            items += [getattr(kind, name) for name in vars(kind) if not name.startswith("_")]
    runner = doctest.DocTestRunner()
    for item in filter(callable, items):
        if isinstance(item, type) and issubclass(item, tuple | Exception):
            continue
        test = doctest.DocTestParser().get_doctest(item.__doc__, dict(names), repr(item), None, 0)
        assert test.examples and runner.run(test).failed == 0, item


def test_a_fork_while_another_thread_is_in_a_lazy_system() -> None:
    code = """
import os, signal, threading, fpseries as f
inside, forked = threading.Event(), threading.Event()
def wait(index, term):
    inside.set()
    forked.wait()
    return term
busy, idle = f.LazySystem(7).x().map(wait), 1 / (1 - f.LazySystem(7).x())
thread = threading.Thread(target=busy.to_series, args=[2])
thread.start()
inside.wait()
if os.fork() == 0:
    signal.alarm(60)
    try:
        busy[1]
    except RuntimeError as error:
        print("forked" in str(error), idle[5], flush=True)
    os._exit(0)
os.wait()
forked.set()
print(busy[1])
"""
    assert python("-c", code).split() == ["True", "1", "1"]


def test_a_fork_while_another_thread_interpolates() -> None:
    code = f"""
import os, signal, threading, time, numpy, fpseries as f
points = numpy.arange(2**18)
tree = f.PointTree(points, {P})
threading.Thread(target=tree.interpolate, args=[points]).start()
time.sleep(0.02)
if os.fork() == 0:
    signal.alarm(60)
    print(tree.interpolate(points), flush=True)
    os._exit(0)
os.wait()
"""
    assert python("-c", code) == "x"


def test_deep_programs_fit_a_small_stack() -> None:
    code = """
import threading, fpseries as f
shapes = [("(", ")"), ("sin(", ")"), ("-", ""), ("x+", ""), ("1*", ""), ("", "^1"), ("x/(1-", ")")]
def work():
    for before, after in shapes:
        for mod in [None, 7, 998244353]:
            for depth in [20, 60, 99, 190, 250, 900, 3000, 100_000]:
                try:
                    assert f.series(before * depth + "x" + after * depth, 3, mod)[0] == 0
                except ValueError as error:
                    assert depth > 20 and "limit" in str(error)
    print("done")
threading.stack_size(128 << 10)
threading.Thread(target=work).start()
"""
    assert python("-c", code) == "done"
