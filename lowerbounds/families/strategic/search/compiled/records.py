"""The arrays on which the compiled search works. A position is an array with a code for each cell.

Strategies are numbered through all players. A list of mixes has a row of whole-number weights for
each, and `starts` says where each player's rows begin.
"""

from typing import Any, NamedTuple

import numpy as np

Array = Any
Record = Any

NEVER = 255
"""In place of the queries that suffice, while none are known to."""
MOST_PIECES = 20_000


class Rules(NamedTuple):
    sizes: Array
    starts: Array
    """The number of each player's first strategy, and at last the number of strategies."""
    strides: Array
    """How far apart two cells are that differ by one in this player's strategy."""
    profiles: Array
    """For each cell and player, her strategy there, counted from her first."""
    low: Array
    high: Array
    """For each code and player, the least and the most that she is paid, as whole numbers."""
    allowed: int
    """What a deviation may gain."""
    reach: int
    """No value of a form is larger in size."""
    bits: int
    """In a code."""
    pull: Array
    even_mixes: Array
    even_starts: Array


class Table(NamedTuple):
    """Open addressing, shared by all workers. Whatever is written is true, so races do no harm."""

    keys: Array
    """For each slot, the words of a packed position."""
    claims: Array
    needs: Array
    suffices: Array
    doubted: Array
    """A budget at which only unsettled positions stand in the way of a verdict, or NEVER."""
    busy: Array
    """Whether some worker is searching the position. Only the order of work depends on it."""
    taken: Array
    """One number: the slots in use."""


class Sorting(NamedTuple):
    """A worker's room for renaming a position."""

    position: Array
    cells: Array
    """Those that are known."""
    strategies: Array
    """For each of `cells` and each player, the number of her strategy there."""
    colours: Array
    mixed: Array
    names: Array
    """The result: each strategy's new name."""
    key: Array


PIECE = np.dtype([(name, np.int64) for name in ("halves", "player", "a", "b", "p", "q")])
"""`halves` is the number of the first of the two, or 0 if the piece has weights instead."""


class Splitting(NamedTuple):
    """A worker's room for the test of safety. Values are listed by cell, and then by form."""

    forms: Array
    pieces: Array
    corners: Array
    """For each piece, a list of mixes."""
    weights: Array
    """For each piece, a weight for each form."""
    output: Array
    """A safe profile: a weight for each strategy."""
    products: Array
    """Two rows of whole numbers, which take turns."""
    totals: Array
    """For each corner, the sum of its weights."""
    values: Array
    replies: Array
    crossed: Array
    tableau: Array
    basis: Array
    form_mix: Array
    spread: Array
    shares: Array
    profile: Array
    reply: Array
    count: Array
    """One number: the pieces examined since it was reset."""


FRAME = np.dtype(
    [(name, np.int64) for name in ("move", "listed", "fresh", "end", "doubts", "shared")]
)
"""`move` is a place in the list of moves, and `listed` that of the move whose children are listed.
Those from `fresh` to `end` were put off. `doubts` counts the moves that neither won nor lost."""
QUESTION = np.dtype([(name, np.int64) for name in ("top", "budget", "greedy", "share", "shares")])


class Stack(NamedTuple):
    """One question in progress. All but `question` are indexed by the budget that is left."""

    question: Array
    frames: Array
    positions: Array
    keys: Array
    moves: Array
    scores: Array
    children: Array
    """What follows each answer to the current move."""
    child_keys: Array
    credit: Array
    """For each answer, how often it has refuted a move of late."""
