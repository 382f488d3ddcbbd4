"""A payoff table as read from any file, complete or not."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..errors import InputError
from ..exact import Number

MAX_CELLS = 10**7
"""The most profiles in a file that lists every one."""
MAX_PLAYERS = 1000


@dataclass(frozen=True)
class PayoffTable:
    shape: tuple[int, ...]
    cells: Mapping[tuple[int, ...], tuple[Number | None, ...]]
    """Payoffs by profile. An absent profile, or a payoff of None, is unobserved."""
    labels: tuple[tuple[str, ...], ...] | None = None
    """Each player's names for their strategies."""


def require_modest(shape: Sequence[int], place: str) -> None:
    """Refuse declared dimensions before anything is allocated for them."""
    if not 2 <= len(shape) <= MAX_PLAYERS:
        raise InputError(f"{place}: a game needs 2 to {MAX_PLAYERS} players, not {len(shape)}")
    if min(shape) < 1:
        raise InputError(f"{place}: every player needs at least one strategy")
    if max(shape) > MAX_CELLS or math.prod(shape) > MAX_CELLS:
        raise InputError(f"{place}: the game has more than the limit of {MAX_CELLS:,} profiles")
