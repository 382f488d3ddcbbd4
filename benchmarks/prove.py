"""`prove` beside CrossHair, on two jobs beside one, and at the largest sizes it is meant for."""

import importlib.util
import itertools
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from lowerbounds import Bimatrix, Links, prove

from .common import Row, best_seconds, duration, run_measured

# The same generator and the same property. CrossHair gets whole payoffs, which is the easier
# task, and one condition with no branch in it.
FOR_CROSSHAIR = '''
from algorithms.dmp import dmp
from lowerbounds import Bimatrix

PROBLEM = Bimatrix(3, epsilon="1/2", range=(0, 1000))
Line = tuple[int, int, int]


def dmp_is_right(a: tuple[Line, Line, Line], b: tuple[Line, Line, Line]) -> bool:
    """post: __return__"""
    in_range = True
    for line in (*a, *b):
        for payoff in line:
            in_range &= (payoff >= 0) & (payoff <= 1000)
    if not in_range:
        return True
    run, answer = dmp(PROBLEM), None
    try:
        while True:
            i, j = run.send(answer)
            answer = a[i][j], b[i][j]
    except StopIteration as end:
        x, y = ([int(2 * p) for p in mix] for mix in end.value)  # halves
    rows = [sum(y[j] * a[i][j] for j in range(3)) for i in range(3)]
    columns = [sum(x[i] * b[i][j] for i in range(3)) for j in range(3)]
    right = True
    for mix, payoffs in ((x, rows), (y, columns)):
        current = sum(p * payoff for p, payoff in zip(mix, payoffs))
        for payoff in payoffs:
            right &= 2 * payoff - current <= 2000
    return right
'''


def measure() -> Iterator[Row]:
    yield _beside_crosshair()

    one, two = (_wall_seconds(Bimatrix(7, epsilon="1/2"), "dmp", jobs) for jobs in (1, 2))
    what, ratio = "`prove` `dmp`, k = 7, two jobs", f"{one / two:.2f}× faster"
    yield Row(what, duration(two), f"{duration(one)}, one job", ratio, "1.6×", one >= 1.6 * two)

    took = _wall_seconds(Bimatrix(8, epsilon="1/2"), "dmp", 2)
    yield Row("`prove` `dmp`, k = 8, two jobs", duration(took), "", "", "aim: 60 s")

    sizes = list(itertools.product(range(1, 5), range(1, 4)))
    for name in ("links-select", "links-blocks"):
        took = sum(_wall_seconds(Links(n, m), name, 2) for n, m in sizes)
        yield Row(f"`prove` `{name}`, every n ≤ 4 and m ≤ 3, two jobs", duration(took), "", "")


def _wall_seconds(problem: Bimatrix | Links, algorithm: str, jobs: int) -> float:
    def confirm() -> None:
        result = prove(problem, algorithm, jobs=jobs, timeout=None)
        assert result.verdict == "confirmed", result

    return best_seconds(confirm, 1, time.perf_counter)


def _beside_crosshair() -> Row:
    """Whole commands, start-up included, in CPU seconds."""
    what = "`prove` `dmp`, k = 3"
    words = ["prove", "bimatrix", "-k", 3, "--epsilon", "1/2", "--algorithm", "dmp", "--jobs", 1]
    printed, ours, _ = min((run_measured(*words) for _ in range(3)), key=lambda run: run[1])
    assert printed.startswith("CONFIRMED"), printed
    if importlib.util.find_spec("crosshair") is None:
        return Row(what, duration(ours), "CrossHair is not installed", "", "10×")
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder) / "dmp_property.py").write_text(FOR_CROSSHAIR)
        command = [sys.executable, "-m", "crosshair", "check", str(file), "--report_all"]
        before = _children_seconds()
        done = subprocess.run(
            [*command, "--per_condition_timeout=120"], capture_output=True, text=True
        )
        theirs = _children_seconds() - before
    assert "Confirmed over all paths" in done.stdout, done.stdout + done.stderr
    baseline, ratio = f"{duration(theirs)}, CrossHair", f"{theirs / ours:.1f}× faster"
    return Row(what, duration(ours), baseline, ratio, "10×", theirs >= 10 * ours)


def _children_seconds() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime
