"""`search` on two jobs beside one: whole commands by the wall clock, five of each in turns."""

import json
import statistics
import time
from collections.abc import Iterator

from lowerbounds.core.warming import warm_up

from . import search, search_tables
from .common import Row, duration, run_measured

_SEARCHES = (
    "links -n 22 -m 5",
    "links -n 17 -m 6",
    "links -n 41 -m 4",
    "bimatrix --rows 7 --columns 8 --epsilon 1/2 --values 0,1",
    "links -n 42 -m 4",
    "links -n 19 -m 6",
    "bimatrix --rows 7 --columns 9 --epsilon 1/2 --values 0,1",
    "bimatrix -k 8 --epsilon 1/2 --values 0,1",
)
_LONG_SECONDS = 15
"""The target is for searches that take one job this long."""


def measure() -> Iterator[Row]:
    warm_up(search.COMPILED)
    warm_up(search_tables.COMPILED)
    for words in _SEARCHES:
        seconds: dict[int, list[float]] = {1: [], 2: []}
        values = set()
        for jobs in (1, 2) * 5:
            started = time.perf_counter()
            result = json.loads(run_measured("search", *words.split(), "--json", "--jobs", jobs)[0])
            seconds[jobs].append(time.perf_counter() - started)
            values.add((result["lower"], result["upper"]))
        if len(values) > 1:
            raise AssertionError(f"`search {words}` found {values}")
        one, two = map(statistics.median, seconds.values())
        is_long = one >= _LONG_SECONDS
        yield Row(
            f"`search {words}`, two jobs",
            duration(two),
            f"{duration(one)}, one job",
            f"{one / two:.2f}× faster",
            "1.4× (aim: 1.8×)" if is_long else "",
            one >= 1.4 * two if is_long else None,
        )
