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

# The same generator and the same property. CrossHair gets whole payoffs, which is the easier task.
FOR_CROSSHAIR = """
from algorithms.dmp import dmp
from lowerbounds import Bimatrix

PROBLEM = Bimatrix(3, epsilon="1/2", range=(0, 1000))
Line = tuple[int, int, int]


def dmp_is_right(a: tuple[Line, Line, Line], b: tuple[Line, Line, Line]) -> bool:
    '''post: __return__'''
    if not every(bound for line in (*a, *b) for p in line for bound in (p >= 0, p <= 1000)):
        return True
    run, answer = dmp(PROBLEM), None
    try:
        while True:
            i, j = run.send(answer)
            answer = a[i][j], b[i][j]
    except StopIteration as end:
        x, y = ([int(2 * p) for p in mix] for mix in end.value)  # in halves
    rows = [sum(y[j] * a[i][j] for j in range(3)) for i in range(3)]
    columns = [sum(x[i] * b[i][j] for i in range(3)) for j in range(3)]
    now = [sum(p * u for p, u in zip(*pair)) for pair in ((x, rows), (y, columns))]
    return {verdict}


def every(conditions):
    result = True
    for condition in conditions:
        {step}
    return result
"""
NOTHING_TO_PROVE = """
import algorithms.dmp

def trivial(a: int) -> bool:
    '''post: __return__'''
    return True
"""
ORDINARY = "the property in ordinary Python"
WORDINGS = {
    ORDINARY: {
        "verdict": "2 * max(rows) - now[0] <= 2000 and 2 * max(columns) - now[1] <= 2000",
        "step": "result = result and condition",
    },
    "the property rewritten to have no branches": {
        "verdict": "every(2 * u - v <= 2000 for us, v in zip((rows, columns), now) for u in us)",
        "step": "result &= condition",
    },
}


def measure() -> Iterator[Row]:
    yield from _beside_crosshair()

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


def _beside_crosshair() -> Iterator[Row]:
    """In CPU seconds: whole commands, and then each tool's work without its start-up."""
    what = "`prove` `dmp`, k = 3"
    words = ["prove", "bimatrix", "-k", 3, "--epsilon", "1/2", "--algorithm", "dmp", "--jobs", 1]
    printed, whole, _ = min((run_measured(*words) for _ in range(3)), key=lambda run: run[1])
    assert printed.startswith("CONFIRMED"), printed
    if importlib.util.find_spec("crosshair") is None:
        yield Row(what, duration(whole), "CrossHair is not installed", "", "10×")
        return
    work = best_seconds(lambda: prove(Bimatrix(3, epsilon="1/2"), "dmp", jobs=1))
    start_up = _crosshair_seconds(NOTHING_TO_PROVE)
    for wording, parts in WORDINGS.items():
        total = _crosshair_seconds(FOR_CROSSHAIR.format(**parts))
        for scope, ours, theirs in (("command", whole, total), ("proof", work, total - start_up)):
            baseline, ratio = f"{duration(theirs)}, CrossHair with {wording}", theirs / ours
            required = scope == "proof" and wording == ORDINARY
            target = ("10×", ratio >= 10) if required else ("", None)
            label = f"{what}, {'without' if scope == 'proof' else 'with'} start-up"
            yield Row(label, duration(ours), baseline, f"{ratio:.1f}× faster", *target)


def _crosshair_seconds(source: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder) / "dmp_property.py").write_text(source)
        command = [sys.executable, "-m", "crosshair", "check", str(file), "--report_all"]

        def confirm() -> None:
            done = subprocess.run(
                [*command, "--per_condition_timeout=120"], capture_output=True, text=True
            )
            assert "Confirmed over all paths" in done.stdout, done.stdout + done.stderr

        return best_seconds(confirm, 3, _children_seconds)


def _children_seconds() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime
