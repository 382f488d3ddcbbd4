"""Is any mixed profile safe for some partial tables of payoffs?

For each table and deviation, the worst gain less ε is a *form*: it is linear in each player's
mixed strategy. A profile is safe if every form is at most 0 there. A *piece* gives each player a
simplex of mixed strategies. If some weighted sum of the forms is positive at every corner of a
piece, it is positive all over it, so nothing there is safe. Otherwise the piece is split in two.
Floats propose weights, splits and outputs, and whole numbers then decide.
"""

from __future__ import annotations

import functools
import heapq
import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from ...exact import Number, over_common_denominator, tidy
from ...searching.space import Safe, Unsafe
from .mixed import Profile
from .search_simplex import solve_matrix_game

Array = Any

MOST_PIECES = 20_000
_PIECES_BEFORE_Z3 = 300
_DEEPEST = 100
_MOST_CANDIDATES = 5000
_NEAR = 1e-9


@dataclass(frozen=True)
class PartialTable:
    """One player's known payoffs, by the strategies of the players in `scope`."""

    player: int
    scope: tuple[int, ...]
    known: Mapping[Profile, Number]


def settle_tables(
    shape: Sequence[int], tables: Sequence[PartialTable], least: Number, most: Number, slack: Number
) -> Safe | Unsafe:
    """Unknown payoffs run from `least` to `most`, and no deviation may gain more than `slack`."""
    from .search_z3 import ask_z3

    forms = _forms(shape, tables, least, most, slack)
    if safe := _simple_output(forms):
        return safe
    splitter = _Splitter(forms)
    if settled := splitter.run(_PIECES_BEFORE_Z3):
        return settled
    # Safe profiles may be isolated points, which splitting only creeps towards.
    opinion = ask_z3(forms, exact_equilibrium=slack == 0, patient=False)
    if isinstance(opinion, Safe):
        return opinion
    if settled := splitter.run(MOST_PIECES) or opinion:
        return settled
    opinion = ask_z3(forms, exact_equilibrium=slack == 0, patient=True)
    if opinion is None:
        from ...errors import Undecided

        raise Undecided("neither splitting nor Z3 could tell whether a rational output is safe")
    return opinion


def _forms(
    shape: Sequence[int], tables: Sequence[PartialTable], least: Number, most: Number, slack: Number
) -> Array:
    """Whole numbers, with an axis for the forms and then one for each player."""
    numbers = [least, most, slack, *(paid for table in tables for paid in table.known.values())]
    (bottom, top, allowed, *_), scale = over_common_denominator(numbers)
    forms = []
    for table in tables:
        sizes = [size if player in table.scope else 1 for player, size in enumerate(shape)]
        low, high = (np.full([shape[p] for p in table.scope], end, object) for end in (bottom, top))
        for at, paid in table.known.items():
            low[at] = high[at] = int(paid * scale)
        low, high = (np.broadcast_to(end.reshape(sizes), shape) for end in (low, high))
        for deviation in range(shape[table.player]):
            form = high.take([deviation], table.player) - low - allowed
            form[(slice(None),) * table.player + (deviation,)] = -allowed
            forms.append(form)
    return np.array(forms, dtype=object)


def _floats(forms: Array) -> Array:
    return (forms / max(abs(forms).max(), 1)).astype(float)


def _at(forms: Array, points: Sequence[Array]) -> Array:
    """The forms at every combination of the players' points, which are the rows of `points`."""
    for rows in points:  # each product moves the next player's axis to the end
        forms = (
            forms.swapaxes(1, -1) @ rows.T
            if forms.ndim == 2
            else np.moveaxis(forms, 1, -1) @ rows.T
        )
    return forms


def safe_at(forms: Array, weights: Sequence[Sequence[int]]) -> Safe | None:
    """The exact test of one profile, given as whole-number weights."""
    points = [np.array([[int(w) for w in mix]], dtype=object) for mix in weights]
    if any(p.min() < 0 or p.sum() == 0 for p in points) or _at(forms, points).max() > 0:
        return None
    return Safe(tuple(tuple(tidy(Fraction(w, p.sum())) for w in p[0]) for p in points))


@functools.cache
def _even_mixes(shape: tuple[int, ...]) -> list[Array]:
    """Even mixes of each set of strategies or, if those are too many, of one and of all."""
    few = math.prod(2**size - 1 for size in shape) <= _MOST_CANDIDATES
    return [
        np.array(
            [
                [float(s in support) for s in range(size)]
                for count in (range(1, size + 1) if few else sorted({1, size}))
                for support in itertools.combinations(range(size), count)
            ]
        )
        for size in shape
    ]


def _simple_output(forms: Array) -> Safe | None:
    mixes = _even_mixes(forms.shape[1:])
    worst = _at(_floats(forms), mixes).max(axis=0)
    for chosen in np.argwhere(worst < _NEAR):
        if safe := safe_at(forms, [rows[at] for rows, at in zip(mixes, chosen, strict=True)]):
            return safe
    return None


def _rounded(mix: Array) -> list[int]:
    """Whole-number weights: the exact ones, if the floats stand for simple fractions."""
    shares = [Fraction(p).limit_denominator(5000) if p > _NEAR else 0 for p in mix / mix.max()]
    return over_common_denominator(shares)[0]


class _Piece:
    def __init__(self, corners: list[Array], depth: int) -> None:
        self.corners = corners
        """For each player, whole-number weights in a row for each corner."""
        self.depth = depth
        self.step: dict[str, Any] = {}
        self.halves: list[_Piece] = []

    def steps(self) -> list[dict[str, Any]]:
        return [self.step, *(step for half in self.halves for step in half.steps())]


class _Splitter:
    """Branch and bound, the piece with the least bound first."""

    def __init__(self, forms: Array) -> None:
        self.forms, self.floats = forms, _floats(forms)
        self.root = _Piece([np.eye(size, dtype=object) for size in forms.shape[1:]], 0)
        self.pending = [(0.0, 0, self.root)]
        self.count = 0
        self.stuck = False

    def run(self, most_pieces: int) -> Safe | Unsafe | None:
        while self.pending and self.count < most_pieces:
            if safe := self._examine(heapq.heappop(self.pending)[2]):
                return safe
        return None if self.pending or self.stuck else Unsafe({"pieces": self.root.steps()})

    def _examine(self, piece: _Piece) -> Safe | None:
        self.count += 1
        mixes = [(c / c.sum(axis=1, keepdims=True)).astype(float) for c in piece.corners]
        values = _at(self.floats, mixes)
        bound, weights, spread = solve_matrix_game(values.reshape(len(values), -1))
        if bound > _NEAR and (exact := self._exact_weights(piece, weights, bound)):
            piece.step = {"weights": exact}
            return None
        spread = spread.reshape(values.shape[1:])
        axes = set(range(spread.ndim))
        shares = [spread.sum(axis=tuple(axes - {player})) for player in sorted(axes)]
        if safe := self._safe_near([s @ rows for s, rows in zip(shares, mixes, strict=True)]):
            return safe
        for chosen in np.argwhere(values.max(axis=0) < _NEAR):
            if safe := safe_at(
                self.forms, [c[at] for c, at in zip(piece.corners, chosen, strict=True)]
            ):
                return safe
        if piece.depth == _DEEPEST:
            self.stuck = True
            return None

        player, a, b = _edge_to_split(values, weights, spread, shares, mixes)
        corners = piece.corners[player]
        size_a, size_b = corners[a].sum(), corners[b].sum()
        # Sums of corners reach simple fractions exactly; multiples keep the halves near equal.
        p, q = max(1, size_b // (2 * size_a)), max(1, size_a // (2 * size_b))
        piece.step = {"split": [player, a, b, p, q]}
        for replaced in (a, b):
            half = _Piece(list(piece.corners), piece.depth + 1)
            half.corners[player] = corners.copy()
            half.corners[player][replaced] = p * corners[a] + q * corners[b]
            piece.halves.append(half)
            heapq.heappush(self.pending, (bound, 2 * self.count + (replaced == b), half))
        return None

    def _exact_weights(self, piece: _Piece, weights: Array, bound: float) -> list[int] | None:
        scale = 2 * len(weights) / bound  # rounding then costs under half of the margin
        whole = np.array([round(w * scale) for w in weights], dtype=object)
        whole //= max(math.gcd(*whole), 1)
        total = (whole @ self.forms.reshape(len(whole), -1)).reshape(1, *self.forms.shape[1:])
        return list(whole) if _at(total, piece.corners).min() > 0 else None

    def _safe_near(self, profile: list[Array]) -> Safe | None:
        """Let each player in turn move to where the worst form is least."""
        if self.count > 8 and self.count % 8:
            return None
        for player in range(len(profile)):
            points = [mix[None] for mix in profile]
            points[player] = np.eye(len(profile[player]))
            worst, _, profile[player] = solve_matrix_game(
                _at(self.floats, points).reshape(len(self.floats), -1)
            )
            if worst < _NEAR and (safe := safe_at(self.forms, list(map(_rounded, profile)))):
                return safe
        return None


def _edge_to_split(
    values: Array, weights: Array, spread: Array, shares: list[Array], mixes: list[Array]
) -> tuple[int, int, int]:
    """The bound is weak because `spread` correlates the players. Cut where it does so most."""
    best, chosen = -1.0, (0, 0, 0)
    for player, (share, rows) in enumerate(zip(shares, mixes, strict=True)):
        if len(share) == 1:
            continue
        joint = np.moveaxis(spread, player, 0).reshape(len(share), -1)
        by_corner = np.moveaxis(values, player + 1, 1).reshape(len(values), len(share), -1)
        crossed = (by_corner @ joint.T) * share[:, None]  # corner a, against what b meets
        own = np.einsum("faa->fa", by_corner @ joint.T)
        excess = (
            crossed
            + crossed.swapaxes(1, 2)
            - own[:, :, None] * share
            - own[:, None, :] * share[:, None]
        )
        lengths = abs(rows[:, None] - rows).sum(axis=2)
        score = excess.max(axis=0) + 1e-6 * lengths
        a, b = np.unravel_index(score.argmax(), score.shape)
        if score[a, b] > best:
            best, chosen = score[a, b], (player, int(a), int(b))
    return chosen
