"""What a network file holds, whatever its format."""

from collections.abc import Callable, Mapping, Sequence, Set
from dataclasses import dataclass
from typing import Any

from ..exact import Number

MAX_EDGES = 100_000

Delay = tuple[Number, Number, int]
"""(base, slope, degree), for the cost base + slope · load^degree."""


@dataclass(frozen=True)
class NetworkFile:
    edges: Sequence[tuple[Any, Any]]
    """(source, target) in the file's order, parallel edges included."""
    lengths: Sequence[Number] | None = None
    """For measuring the distance to the destination. None: each edge counts 1."""
    zones: Set[int] = frozenset()
    """Vertices at which a path may start or end, but which it may not pass through."""
    delays: Callable[[], list[Delay]] | None = None
    """Reads the costs, so that a fault in them matters only to those who use them."""
    data: Mapping[str, Any] | None = None
    """All of a JSON file."""
