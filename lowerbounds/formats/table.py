"""A payoff table as read from any file, complete or not."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ..errors import InputError
from ..exact import Number

MAX_CELLS = 10**7
"""The most profiles in a file that lists every one."""
MAX_PAYOFFS = 4 * 10**7
MAX_PLAYERS = 1000

Observed = tuple[Number | None, ...]
"""A payoff for each player. None is unobserved."""


@dataclass(frozen=True)
class PayoffTable:
    shape: tuple[int, ...]
    cells: Mapping[tuple[int, ...], Observed]
    """Payoffs by profile. An absent profile, or a payoff of None, is unobserved."""
    labels: tuple[tuple[str, ...], ...] | None = None
    """Each player's names for their strategies."""
    players: tuple[str, ...] | None = field(default=None, compare=False)
    """The headings of the strategy columns."""
    lines: Sequence[int] | None = field(default=None, compare=False, repr=False)
    """The line on which each profile first appears, in the order of `cells`."""

    def line_of(self, profile: tuple[int, ...]) -> int | None:
        """Slow, and meant for messages."""
        return None if self.lines is None else self.lines[list(self.cells).index(profile)]


def require_modest(shape: Sequence[int], place: str) -> None:
    """Refuse declared dimensions before anything is allocated for them."""
    if not 2 <= len(shape) <= MAX_PLAYERS:
        raise InputError(f"{place}: a game needs 2 to {MAX_PLAYERS} players, not {len(shape)}")
    if min(shape) < 1:
        raise InputError(f"{place}: every player needs at least one strategy")
    if max(shape) > MAX_CELLS or math.prod(shape) > MAX_CELLS:
        raise InputError(f"{place}: the game has more than the limit of {MAX_CELLS:,} profiles")
    if math.prod(shape) * len(shape) > MAX_PAYOFFS:
        raise InputError(f"{place}: the game has more than the limit of {MAX_PAYOFFS:,} payoffs")
