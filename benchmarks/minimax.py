"""A plain memoised minimax: the baseline for `search`, and the oracle in its tests.

It shares no code with `search`. It has no symmetry, forgets nothing, and allows ties.
"""

import functools
import itertools
import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import Any

Ranks = tuple[tuple[tuple[int, int], int], ...]
"""Each queried (link, load) with the rank of its cost. Equal costs have equal ranks."""


def minimax(
    start: Hashable,
    queries: Sequence[Any],
    replies: Callable[[Any, Any], Iterable[Hashable]],
    is_over: Callable[[Any], bool],
) -> int:
    """The fewest queries that always reach a state in which some output is safe."""
    over = functools.cache(is_over)

    @functools.cache
    def within(state: Hashable, budget: int) -> bool:
        return over(state) or (
            budget > 0
            and any(
                all(within(following, budget - 1) for following in replies(state, query))
                for query in queries
            )
        )

    return next(budget for budget in itertools.count() if within(start, budget))


def links_value(players: int, links: int, model: str = "normal") -> int:
    """The query complexity for real costs. An answer is an order type."""
    every = list(itertools.product(range(players + 1), repeat=links))
    outputs = [loads for loads in every if sum(loads) == players]
    under = [loads for loads in every if sum(loads) <= players]

    def replies(known: Ranks, query: tuple[int, ...]) -> Iterable[Ranks]:
        states: Iterable[Ranks] = [known]
        for slot in enumerate(query):
            if slot[1] and slot not in dict(known):
                states = [after for state in states for after in _insertions(state, slot)]
        return states

    def is_over(known: Ranks) -> bool:
        return any(_is_safe(known, loads) for loads in outputs)

    return minimax((), {"normal": outputs, "under": under, "over": every}[model], replies, is_over)


def _least(known: Ranks, link: int, load: int) -> float:
    return max((rank for (i, x), rank in known if i == link and x <= load), default=-math.inf)


def _most(known: Ranks, link: int, load: int) -> float:
    return min((rank for (i, x), rank in known if i == link and x >= load), default=math.inf)


def _insertions(known: Ranks, slot: tuple[int, int]) -> Iterator[Ranks]:
    """The new cost lies below, at, between or above the earlier ones."""
    count = len({rank for _, rank in known})
    least, most = _least(known, *slot), _most(known, *slot)
    for doubled in range(-1, 2 * count):
        if least <= doubled / 2 <= most:
            between, new = doubled % 2, (doubled + 1) // 2
            moved = [(other, rank + (between and rank >= new)) for other, rank in known]
            yield tuple(sorted([*moved, (slot, new)]))


def _is_safe(known: Ranks, loads: tuple[int, ...]) -> bool:
    return all(
        _most(known, i, loads[i]) <= _least(known, j, loads[j] + 1)
        for i, j in itertools.permutations(range(len(loads)), 2)
        if loads[i]
    )
