"""The compiled search, as Python sees it: who allocates its arrays, and what it is asked."""

import itertools
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

import numpy as np

from .....core.errors import Undecided
from .....core.exact import tidy
from .....protocols.search.climbing import Bound, Steps
from .....protocols.search.listed import Codes
from .....protocols.search.listing import Safe, Unsafe
from .....protocols.search.resources import Resources, Share
from ..positions import Board, Entry, InDoubt, Settle, Whole
from .records import FRAME, MOST_PIECES, NEVER, QUESTION, Array, Stack, Table
from .rules import key_words, new_sorting, new_splitting, rules_of
from .safe import SAFE, UNSAFE, settle
from .table import copy_slots
from .walk import ENOUGH, IN_DOUBT, NOT_ENOUGH, OPEN, UNTESTED, consult, walk

_STEPS = 500
_LEAST_SLOTS, _MOST_SAVED = 2**12, 100_000


class CompiledSearcher:
    def __init__(self, board: Board, slowly: Settle, resources: Resources) -> None:
        """`slowly` settles the positions that the compiled test leaves open."""
        self.board, self._slowly = board, slowly
        self._rules = rules = rules_of(board)
        # A quarter of the memory for the workers, and half for the table with its next copy.
        self._splittings = [new_splitting(rules)]
        worker_bytes = sum(array.nbytes for array in self._splittings[0])
        self.workers = max(1, min(resources.jobs, resources.memory // 4 // worker_bytes))
        self._splittings += [new_splitting(rules) for _ in range(1, self.workers)]
        self._sortings = [new_sorting(rules) for _ in range(self.workers)]
        slot_bytes = 8 * key_words(rules) + 16
        self._most_slots = max(_LEAST_SLOTS, resources.memory // 4 // slot_bytes)
        self._table = self._new_table(_LEAST_SLOTS)
        self.doubts: set[Codes] = set()
        self._is_held_up = False

    # Questions.

    def question(self, budget: int, worker: int, share: Share) -> Steps:
        self._table.busy.fill(False)  # an earlier question may have been dropped half way
        return self._steps(self._stack(self.board.start, budget, share), worker)

    def guess(self, budget: int) -> Steps:
        return self._steps(self._stack(self.board.start, budget, Share(), greedy=True), 0)

    def within(self, position: Codes, budget: int) -> bool | None:
        stack = self._stack(position, budget, Share())
        while (verdict := self._walk(stack, 0)) == OPEN:
            if self._is_crowded():
                self._grow()
        return None if verdict == IN_DOUBT else verdict == ENOUGH

    def _steps(self, stack: Stack, worker: int) -> Steps:
        while True:
            verdict = self._walk(stack, worker)
            if verdict == IN_DOUBT:
                stack.frames["move"] = UNTESTED
                if stack.question[0]["greedy"]:
                    yield False
                self._is_held_up = True
            yield {ENOUGH: True, NOT_ENOUGH: False}.get(verdict)

    def _walk(self, stack: Stack, worker: int) -> int:
        sorting, splitting = self._sortings[worker], self._splittings[worker]
        return walk(self._rules, self._table, stack, sorting, splitting, _STEPS)

    def _stack(self, position: Codes, budget: int, share: Share, greedy: bool = False) -> Stack:
        frames, cells, answers = budget + 1, len(position), self.board.answers
        words = key_words(self._rules)
        stack = Stack(
            question=np.array([(budget, budget, greedy, *share)], QUESTION),
            frames=np.array([(UNTESTED, 0, 0, 0, 0, True)] * frames, FRAME),
            positions=np.array([position] * frames, np.uint8),
            keys=np.zeros((frames, words), np.int64),
            moves=np.zeros((frames, 2 * cells), np.int64),
            scores=np.zeros(cells, np.int64),
            children=np.zeros((frames, answers, cells), np.uint8),
            child_keys=np.zeros((frames, answers, words), np.int64),
            credit=np.zeros((frames, answers)),
        )
        stack.keys[budget] = self._packed(position)
        return stack

    # Single positions.

    def look_up(self, positions: Sequence[Codes]) -> list[Entry]:
        return self._consult(positions, 0, NEVER)

    def learn(self, bound: Bound) -> None:
        if self._is_crowded():
            self._grow()
        if 0 <= bound.budget < NEVER - 1:
            bounds = (0, bound.budget) if bound.enough else (bound.budget + 1, NEVER)
            self._consult([bound.key], *bounds)

    def _consult(self, positions: Sequence[Any], needs: int, suffices: int) -> list[Entry]:
        renamed, starts = np.array(positions, np.uint8), self._rules.starts.tolist()
        names = np.zeros((len(positions), starts[-1]), np.int64)
        bounds = np.array([(needs, suffices)] * len(positions), np.int64)
        consult(self._rules, self._table, self._sortings[0], renamed, names, bounds)
        spans = list(itertools.pairwise(starts))
        return [
            Entry(
                tuple(codes),
                [new[start:end] for start, end in spans],
                least,
                None if most == NEVER else most,
            )
            for codes, new, (least, most) in zip(
                renamed.tolist(), names.tolist(), bounds.tolist(), strict=True
            )
        ]

    def settle(self, position: Codes) -> Safe | Unsafe:
        splitting = self._splittings[0]
        verdict = settle(self._rules, splitting, np.array(position, np.uint8), MOST_PIECES, 0)
        if verdict == SAFE:
            weights, starts = splitting.output.tolist(), self._rules.starts.tolist()
            mixes = [weights[start:end] for start, end in itertools.pairwise(starts)]
            return Safe(tuple(tuple(tidy(Fraction(w, sum(mix))) for w in mix) for mix in mixes))
        if verdict != UNSAFE:
            return self._slowly(position)
        steps, pending = [], [0]
        while pending:
            halves, *split = splitting.pieces[at := pending.pop()].tolist()
            if halves:
                steps.append({"split": split})
                pending += [halves + 1, halves]
            else:
                steps.append({"weights": splitting.weights[at].tolist()})
        return Unsafe({"pieces": steps})

    # The table.

    def positions(self) -> int:
        return int(self._table.taken[0])

    def proven(self) -> Iterator[Bound]:
        table = self._table
        slots = np.flatnonzero(self._dearest(_MOST_SAVED))
        bounds = zip(table.needs[slots].tolist(), table.suffices[slots].tolist(), strict=True)
        for key, (needs, suffices) in zip(self._unpacked(table.keys[slots]), bounds, strict=True):
            if needs:
                yield Bound(needs - 1, False, key)
            if suffices != NEVER:
                yield Bound(suffices, True, key)

    def is_full(self) -> bool:
        return self._is_held_up or self._is_crowded()

    def make_room(self) -> None:
        """Doubts are cleared here too: that may start a process, which a thread should not."""
        if self._is_crowded():
            self._grow()
        if self._is_held_up and not self.clear_a_doubt():
            raise InDoubt
        self._is_held_up = False

    def clear_a_doubt(self) -> bool:
        table = self._table
        slots = np.flatnonzero((table.doubted != NEVER) & (table.needs == 0) & (table.suffices > 0))
        for slot, position in zip(slots, self._unpacked(table.keys[slots]), strict=True):
            is_leaf = table.doubted[slot] == 0 or all(position)
            if is_leaf and position not in self.doubts:
                with suppress(Undecided):
                    if isinstance(self.settle(position), Safe):
                        table.suffices[slot] = 0
                    else:
                        table.needs[slot] = 1
                    table.doubted[table.doubted > 0] = NEVER
                    return True
                self.doubts.add(position)
        return False

    def _is_crowded(self) -> bool:
        return 4 * self.positions() >= 3 * len(self._table.claims)

    def _grow(self) -> None:
        """At the limit, keep only the bounds that were dearest to prove."""
        slots = len(self._table.claims)
        while slots < 4 * len(self._table.claims) and 2 * slots <= self._most_slots:
            slots *= 2
        table = self._new_table(slots)
        copy_slots(self._table, self._dearest(slots // 2), table)
        self._table = table

    def _dearest(self, count: int) -> Array:
        """Marks so many slots at most. The larger a bound, the more search it stands for."""
        table = self._table
        worth = np.maximum(table.needs, table.suffices + np.uint8(1))  # NEVER wraps round to 0
        at_least = np.cumsum([np.count_nonzero(worth == n) for n in range(worth.max(), 0, -1)])
        levels = np.searchsorted(at_least, count, side="right")
        least = int(worth.max()) - levels
        kept = worth > least
        if least > 0:
            kept[np.flatnonzero(worth == least)[: count - np.count_nonzero(kept)]] = True
        return kept

    def _new_table(self, slots: int) -> Table:
        return Table(
            keys=np.zeros((slots, key_words(self._rules)), np.int64),
            claims=np.zeros(slots, np.int64),
            needs=np.zeros(slots, np.uint8),
            suffices=np.full(slots, NEVER, np.uint8),
            doubted=np.full(slots, NEVER, np.uint8),
            busy=np.zeros(slots, np.bool_),
            taken=np.zeros(1, np.int64),
        )

    def _packed(self, position: Codes) -> list[int]:
        bits = self._rules.bits
        each = 63 // bits
        words = (position[at : at + each] for at in range(0, len(position), each))
        return [sum(code << (at * bits) for at, code in enumerate(word)) for word in words]

    def _unpacked(self, keys: Array) -> list[Codes]:
        bits = self._rules.bits
        words, places = np.divmod(np.arange(len(self.board.start)), 63 // bits)
        return list(map(tuple, (keys[:, words] >> (places * bits) & (2**bits - 1)).tolist()))


def warm_up() -> None:
    board = Board((1, 2), Whole([(0, 0)] * 2, [(1, 1), (0, 0)], 0))
    searcher = CompiledSearcher(board, lambda _: Unsafe(), Resources(jobs=1, memory=0))
    searcher.within(board.start, 0)
    searcher.settle(board.start)
    searcher.look_up([board.start])
    searcher._grow()
