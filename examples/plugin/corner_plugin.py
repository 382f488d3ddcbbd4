"""A package that adds one algorithm to `lowerbounds list`."""

from collections.abc import Generator
from typing import Any


def corner(problem: Any) -> Generator[Any, Any, Any]:
    """Look at the top left cell, and play it."""
    yield (0, 0)
    return [1] + [0] * (problem.rows - 1), [1] + [0] * (problem.columns - 1)
