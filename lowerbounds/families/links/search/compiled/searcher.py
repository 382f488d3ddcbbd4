"""The compiled search, as Python sees it: who allocates its arrays, and what it is asked."""

from collections.abc import Iterator

import numpy as np

from .....protocols.search.climbing import Bound, Steps
from .....protocols.search.resources import Resources, Share
from ..dominance import Cover, Renaming
from ..keys import key_of, position_of
from ..orders import Position, Slot, opening
from ..queries import legal_count
from . import records
from .records import LIVE, MOST_ASKED, Array, Index, Record, Shared, Stack
from .table import FULL, NONE, consult
from .walk import ENOUGH, NOT_ENOUGH, walk

_STEPS = 1000
_LISTS = 2 * 128  # two for each budget
_LEAST_ENTRIES, _MOST_SAVED = 256, 100_000
_SPARE_PLACES = 64  # in each list
_MOST_HINTS, _BUSY_PLACES = 2**20, 2**14


class CompiledSearcher:
    def __init__(self, start: Position, model: str, resources: Resources) -> None:
        self.start, self.model = start, model
        self._most_moves = legal_count(start.players, len(start.low), model)
        # A quarter each for the workers' stacks, the hints, the table, and its copy as it grows.
        quarter = resources.memory // 4
        stack_bytes = 8 * self._most_moves * records.MOVE.itemsize + 2**21  # at a budget of 8
        self.workers = max(1, min(resources.jobs, quarter // stack_bytes))
        hints = min(_MOST_HINTS, 1 << (quarter // 16).bit_length())
        entry_bytes = records.ENTRY.itemsize + 8 + 2 * self.workers * records.LISTED.itemsize
        self._most_entries = max(_LEAST_ENTRIES + 4 * self.workers, quarter // entry_bytes)
        nothing = np.zeros(0, records.ENTRY)
        lists = np.zeros(_LISTS + 1, np.int64)
        indexes = [
            Index(
                reader=np.array([(worker, 0, False)], records.READER),
                listed=np.zeros(0, records.LISTED),
                starts=lists,
                ends=lists[:-1],
                work=np.zeros(1, records.WORK),
            )
            for worker in range(self.workers)
        ]
        none = np.zeros(1, np.int64)
        busy = np.zeros(_BUSY_PLACES, np.int64)
        shared = Shared(nothing, none[:0], none, np.zeros(hints, np.int32), busy, self.workers)
        self._table = shared, indexes
        self._keys: dict[int, Bound] = {}
        self.make_room()

    # Questions.

    def question(self, budget: int, worker: int, share: Share) -> Steps:
        self._table[0].busy.fill(0)
        return self._steps(self._stack(self.start, budget, share), worker)

    def guess(self, budget: int) -> Steps:
        return self._steps(self._stack(self.start, budget, Share(), greedy=True), 0)

    def within(self, position: Position, budget: int) -> bool:
        self._table[0].busy.fill(0)
        for answer in self._steps(self._stack(position, budget, Share()), 0):
            if answer is not None:
                break
            if self.is_full():
                self.make_room()
        return bool(answer)

    def _steps(self, stack: Stack, worker: int) -> Steps:
        while True:
            shared, indexes = self._table
            status = walk(shared, indexes[worker], stack, _STEPS)
            yield {ENOUGH: True, NOT_ENOUGH: False}.get(status)

    def _stack(self, position: Position, budget: int, share: Share, greedy: bool = False) -> Stack:
        top = budget + 1
        stack = Stack(
            question=np.array([(top, top, greedy, *share)], records.QUESTION),
            frames=np.zeros(top + 1, records.FRAME),
            moves=np.zeros(1 + budget * self._most_moves, records.MOVE),
            pending=np.zeros(top * len(position.low) * MOST_ASKED, records.POSITION),
        )
        frame = stack.frames[top]
        frame["moves_end"], frame["pending_end"], frame["shared"] = 1, 1, True
        self._pack(position, stack.pending[0])
        return stack

    # The table.

    def cover(self, position: Position, budget: int, enough: bool) -> Cover | None:
        number = self._consult(position, budget, enough, adding=False)
        if number == NONE:
            return None
        shared, indexes = self._table
        work, links = indexes[0].work[0], len(position.low)
        renaming = Renaming(*(tuple(work[part][:links].tolist()) for part in ("names", "shifts")))
        found = _unpacked(shared.entries[number]["shape"]["position"])
        return Cover(found, renaming.inverse() if enough else renaming)

    def add(self, position: Position, budget: int, enough: bool) -> None:
        if len(position.order) < MOST_ASKED and 0 <= 2 * budget < _LISTS:
            self._consult(position, budget, enough, adding=True)

    def learn(self, bound: Bound) -> None:
        self.add(position_of(bound.key, self.start, self.model), bound.budget, bound.enough)

    def _consult(self, position: Position, budget: int, enough: bool, adding: bool) -> int:
        while True:
            shared, indexes = self._table
            self._pack(position, indexes[0].work[0]["answer"])
            if (number := consult(shared, indexes[0], budget, enough, adding)) != FULL:
                return number
            self.make_room()

    def positions(self) -> int:
        return int(self._table[0].taken[0])

    def proven(self) -> Iterator[Bound]:
        entries = self._table[0].entries
        for number in self._live()[-_MOST_SAVED:].tolist():
            if number not in self._keys:
                entry = entries[number]
                key = key_of(_unpacked(entry["shape"]["position"]))
                self._keys[number] = Bound(int(entry["budget"]), bool(entry["enough"]), key)
            yield self._keys[number]

    def is_full(self) -> bool:
        shared, indexes = self._table
        if shared.taken[0] + self.workers > len(shared.entries):
            return True
        return any(index.reader[0]["full"] for index in indexes)

    def _live(self) -> Array:
        """The entries that are not retired, by rising budget. Within a budget, those most useful to
        the first worker are last."""
        shared, (index, *_) = self._table
        spans = zip(index.starts.tolist(), index.ends.tolist(), strict=False)
        listed = [index.listed["entry"][start:end] for start, end in spans]
        unread = np.arange(index.reader[0]["read"], shared.taken[0])
        live = np.concatenate([unread[shared.entries["author"][unread] != 0], *listed])
        live = live[shared.states[live] == LIVE]
        by_budget: Array = live[np.argsort(shared.entries["budget"][live], kind="stable")]
        return by_budget

    def make_room(self) -> None:
        """Copy the live entries to a larger table. At the limit, drop those of least budget,
        which are the cheapest to prove again."""
        old, indexes = self._table
        live = self._live()[-(self._most_entries * 2 // 3) :]
        lists = 2 * old.entries["budget"][live].astype(np.int64) + old.entries["enough"][live]
        by_list = np.argsort(lists, kind="stable")
        live, lists, count = live[by_list], lists[by_list], len(live)

        size = min(self._most_entries, 2 * count + _LEAST_ENTRIES + 4 * self.workers)
        entries, states = np.zeros(size, records.ENTRY), np.zeros(size, np.int64)
        np.take(old.entries, live, out=entries[:count], mode="clip")
        states[:count] = LIVE
        renumbered = np.full(len(old.entries) + 1, NONE, np.int32)  # the last is for NONE itself
        renumbered[live] = np.arange(count)
        taken = np.array([count], np.int64)
        shared = Shared(entries, states, taken, renumbered[old.hints], old.busy, self.workers)

        sizes = np.bincount(lists, minlength=_LISTS)
        starts = np.concatenate([[0], np.cumsum(2 * sizes + _SPARE_PLACES)])
        places = starts[lists] + np.arange(count) - (np.cumsum(sizes) - sizes)[lists]
        listed = np.zeros(starts[-1], records.LISTED)
        listed["entry"][places] = np.arange(count)
        listed["sizes"][places] = entries["shape"]["sizes"][:count]
        indexes = [
            Index(
                reader=np.array([(worker, count, False)], records.READER),
                listed=listed.copy(),
                starts=starts,
                ends=starts[:-1] + sizes,
                work=index.work,
            )
            for worker, index in enumerate(indexes)
        ]
        self._keys = {}
        self._table = shared, indexes  # in one step, since a deadline may strike anywhere

    def _pack(self, position: Position, record: Record) -> None:
        players, low, high, order = position
        links, asked = len(low), len(order)
        record["players"], record["links"], record["asked"] = players, links, asked
        record["model"] = records.MODELS[self.model]
        record["low"][:links], record["high"][:links] = low, high
        if order:
            record["order_links"][:asked], record["order_loads"][:asked] = zip(*order, strict=True)


def _unpacked(record: Record) -> Position:
    links, asked = record["links"], record["asked"]
    low, high = (tuple(record[end][:links].tolist()) for end in ("low", "high"))
    order = map(Slot, record["order_links"][:asked].tolist(), record["order_loads"].tolist())
    return Position(int(record["players"]), low, high, tuple(order))


def warm_up() -> None:
    start = opening(1, 2)
    searcher = CompiledSearcher(start, "normal", Resources(jobs=1, memory=0))
    searcher.within(start, 1)
    searcher.cover(start, 1, True)
