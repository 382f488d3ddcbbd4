"""`search` beside a plain memoised minimax. Each run starts with empty tables."""

import functools
import time
from collections.abc import Iterator

from lowerbounds import Links, search

from .common import Row, best_seconds, duration, run_measured
from .minimax import links_value


def measure() -> Iterator[Row]:
    for players, links in (15, 2), (5, 3):
        started = time.process_time()
        value = links_value(players, links)
        plain = time.process_time() - started
        run = functools.partial(search, Links(players, links), jobs=1)
        if (found := run()).lower != value or found.upper != value:
            raise AssertionError(f"the plain minimax finds {value}, but search finds {found!r}")
        baseline = f"{duration(plain)}, plain minimax"
        for what, work in ("", run), (", with its certificate", lambda r=run: r().certificate()):
            ours = best_seconds(work, 10)
            yield Row(
                f"`search links -n {players} -m {links}`{what}",
                duration(ours),
                baseline,
                f"{plain / ours:,.0f}× faster",
                "" if what else "30× (aim: 1,000×)",
                None if what else plain >= 30 * ours,
            )
    # In a fresh process: workers forked from this one would carry the minimax's tables.
    command = ("search", "links", "-n", 20, "-m", 3, "--jobs")
    one, two = (
        best_seconds(functools.partial(run_measured, *command, jobs), 1, time.perf_counter)
        for jobs in (1, 2)
    )
    what, baseline = "`search links -n 20 -m 3`, two jobs", f"{duration(one)}, one job"
    yield Row(what, duration(two), baseline, f"{one / two:.2f}× faster")
