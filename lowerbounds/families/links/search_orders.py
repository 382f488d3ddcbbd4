"""Links with real costs, as a finite game: selection from sorted lists.

A slot is a link with a load. Only the order of the slots' costs matters, and ties cannot help the
adversary, since the querier may break them by (link, load). Without ties the one equilibrium
fills the n cheapest slots. A slot is *decided* once the answers put it among those, or outside
them. Decided slots can be forgotten: the querier may ignore them, and the adversary may put them
all below, or all above, the slots that are still open.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any

from ...searching.arena import Arena, Frame
from ...searching.space import Safe, Space, Unsafe
from .games import Loads

Slot = int
"""link << SHIFT | load."""
State = tuple[Loads, Loads, tuple[Slot, ...]]
"""(low, high, order): link i's open loads are low[i] + 1 to high[i]. `order` lists the open slots
whose cost is known, cheapest first."""
Places = tuple[int | None, ...]
"""An answer: for each link in turn, where its slot enters the order, if it is open and new."""

SHIFT = 10
LOAD = (1 << SHIFT) - 1
_CACHED = 2**19


def narrowed(players: int, low: Loads, high: Loads, order: tuple[Slot, ...]) -> State:
    """The state without its decided slots."""
    spare = players - sum(low)  # how many more slots may lie below one that is still open
    reached, top = list(low), [min(h, x + spare) for x, h in zip(low, high, strict=True)]
    for slot in order:
        link, load = slot >> SHIFT, slot & LOAD
        spare -= load - reached[link]
        reached[link] = load
        if (last := load + spare if spare >= 0 else load - 1) < top[link]:
            top[link] = last
    spare = sum(high) - players
    reached, bottom = list(high), [max(x, h - spare) for x, h in zip(low, high, strict=True)]
    for slot in reversed(order):
        link, load = slot >> SHIFT, (slot & LOAD) - 1
        spare -= reached[link] - load
        reached[link] = load
        if (last := load - spare if spare >= 0 else load + 1) > bottom[link]:
            bottom[link] = last
    kept = [s for s in order if bottom[s >> SHIFT] < s & LOAD <= top[s >> SHIFT]]
    return tuple(bottom), tuple(top), tuple(kept)


def opening(players: int, links: int) -> State:
    return narrowed(players, (0,) * links, (players,) * links, ())


def is_new(state: State, link: int, load: int) -> bool:
    low, high, order = state
    return low[link] < load <= high[link] and link << SHIFT | load not in order


def places(order: Sequence[Slot], slot: Slot) -> range:
    """Where a slot may enter the order: costs rise along its own link."""
    first, link = 0, slot >> SHIFT
    for at, other in enumerate(order):
        if other >> SHIFT == link:
            if other > slot:
                return range(first, at + 1)
            first = at + 1
    return range(first, len(order) + 1)


def entered(players: int, state: State, slot: Slot, place: int) -> State:
    low, high, order = state
    return narrowed(players, low, high, (*order[:place], slot, *order[place:]))


def renamed(state: State, names: Sequence[int]) -> State:
    """The state with link i called names[i]."""
    low, high, order = state
    old = sorted(range(len(names)), key=names.__getitem__)
    moved = [names[slot >> SHIFT] << SHIFT | slot & LOAD for slot in order]
    return tuple([low[i] for i in old]), tuple([high[i] for i in old]), tuple(moved)


class OrderArena(Arena):
    form = "orders"

    def __init__(self, space: Space) -> None:
        super().__init__(space)
        problem: Any = space.problem
        self.players, self.links = problem.players, problem.links
        self.start = opening(self.players, self.links)
        self.longest = self.ceiling = self.players * (
            1 if problem.queries == "over" else self.links
        )
        self._slots = [
            (sum(1 << link * (self.players + 1) + load for link, load in enumerate(query)), query)
            for query in space.legal_queries
        ]
        self._entries = lru_cache(_CACHED)(self._find_entries)
        self._canonical = lru_cache(_CACHED)(self.canonical)
        self._moves = lru_cache(_CACHED)(self._find_moves)

    def queries(self, state: State) -> list[Loads]:
        new = self._new_slots(state)
        return [query for slots, query in self._slots if slots & new]

    def replies(self, state: State, query: Loads, link: int = 0) -> Iterator[tuple[Places, State]]:
        if link == self.links:
            yield (), state
            return
        entries: Iterable[tuple[int | None, State]] = [(None, state)]
        if is_new(state, link, query[link]):
            entries = self._entries(state, link << SHIFT | query[link])
        for place, child in entries:
            for rest, final in self.replies(child, query, link + 1):
                yield (place, *rest), final

    def _find_entries(self, state: State, slot: Slot) -> list[tuple[int, State]]:
        found = [(at, entered(self.players, state, slot, at)) for at in places(state[2], slot)]
        return sorted(found, key=lambda entry: -self._openness(entry[1]))

    def _openness(self, state: State) -> int:
        low, high, order = state
        return (sum(high) - self.players) * (self.players - sum(low)) * 4 - len(order)

    def settle(self, state: State) -> Safe | Unsafe:
        return Safe(state[0]) if self.finished(state) else Unsafe()

    def finished(self, state: State) -> bool:
        return state[0] == state[1]

    def canonical(self, state: State) -> tuple[State, list[int] | None]:
        low, high, order = state
        first = [len(order)] * self.links
        for at, slot in reversed(list(enumerate(order))):
            first[slot >> SHIFT] = at
        old = [i for *_, i in sorted(zip(low, high, first, range(self.links), strict=True))]
        names = sorted(range(self.links), key=old.__getitem__)
        return (state, None) if names == sorted(names) else (renamed(state, names), names)

    def _new_slots(self, state: State) -> int:
        low, high, order = state
        width, new = self.players + 1, 0
        for link in range(self.links):
            new |= (2 << high[link]) - (2 << low[link]) << link * width
        for slot in order:
            new ^= 1 << (slot >> SHIFT) * width + (slot & LOAD)
        return new

    def moves(self, state: State, budget: int) -> list[Loads]:
        return self._moves(state)

    def _find_moves(self, state: State) -> list[Loads]:
        new = self._new_slots(state)
        by_slots = {slots & new: query for slots, query in self._slots}
        best: list[int] = []
        for slots in sorted(by_slots, key=int.bit_count, reverse=True):
            if slots and not any(slots & other == slots for other in best):
                best.append(slots)
        low, high, _ = state
        share = (self.players - sum(low)) / (sum(high) - sum(low))
        aim = [x + (h - x) * share + 0.5 for x, h in zip(low, high, strict=True)]
        return sorted(
            (by_slots[slots] for slots in best),
            key=lambda query: sum((x - a) ** 2 for x, a in zip(query, aim, strict=True)),
        )

    def children(self, state: State, move: Loads) -> Iterator[State]:
        seen = set()
        pending = [(state, 0)]
        while pending:
            state, link = at = pending.pop()
            if at in seen:
                continue
            seen.add(at)
            while link < self.links and not is_new(state, link, move[link]):
                link += 1
            if link == self.links:
                yield self._canonical(state)[0]
            else:
                entries = self._entries(state, link << SHIFT | move[link])
                pending += [(child, link + 1) for _, child in reversed(entries)]

    def fact_json(self, query: Loads, answer: Places) -> dict[str, Any]:
        return {"query": list(query), "answer": list(answer)}

    def known_json(self, state: State) -> dict[str, Any]:
        low, high, order = state
        slots = [[slot >> SHIFT, slot & LOAD] for slot in order]
        return {"low": list(low), "high": list(high), "order": slots}

    def frame(self) -> Frame:
        from .search_frame import OrderFrame

        return OrderFrame(self.space)
