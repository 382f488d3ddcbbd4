"""Games on parallel links for `hunt`."""

from collections.abc import Mapping
from typing import Any

from ...exact import Number
from ..costs import Steps

MOST_LOADS_IN_FULL = 12


def costs_json(
    count: int, players: int, values: Mapping[tuple[int, int], Number]
) -> dict[str, Any]:
    """The least cost functions with these values at (link or edge, load), as in a game file."""
    points: list[dict[int, Number]] = [{} for _ in range(count)]
    for (resource, load), cost in values.items():
        points[resource][load] = cost
    functions = list(map(Steps.through, points))
    if players > MOST_LOADS_IN_FULL:
        return {"players": players, "steps": [f.to_json() for f in functions]}
    return {"costs": [[str(f(load)) for load in range(1, players + 1)] for f in functions]}
