"""What every benchmark shares."""

import math
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    """One comparison. `ratio` is in words, such as `120× faster`."""

    what: str
    ours: str
    baseline: str
    ratio: str
    target: str = ""
    met: bool | None = None
    """Whether the required figure was reached. None if there is none, or the peer is missing."""


def best_seconds(
    work: Callable[[], object], repeats: int = 3, clock: Callable[[], float] = time.process_time
) -> float:
    """The least time of several runs, in CPU seconds unless another clock is given."""
    best = math.inf
    for _ in range(repeats):
        started = clock()
        work()
        best = min(best, clock() - started)
    return best


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{seconds * 1000:.3g} ms"


def run_measured(*words: object) -> tuple[str, float, float]:
    """Run `lowerbounds WORDS` afresh: its output, CPU seconds, and peak megabytes."""
    # A process in between, so that the figures cover this one command and its children.
    script = (
        "import resource, subprocess, sys\n"
        "subprocess.run([sys.executable, '-m', 'lowerbounds', *sys.argv[1:]])\n"
        "used = resource.getrusage(resource.RUSAGE_CHILDREN)\n"
        "print(used.ru_utime + used.ru_stime, used.ru_maxrss)"
    )
    command = [sys.executable, "-c", script, *map(str, words)]
    printed = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout
    output, _, figures = printed.rstrip().rpartition("\n")
    seconds, peak = map(float, figures.split())
    return output, seconds, peak / (2**20 if sys.platform == "darwin" else 2**10)
