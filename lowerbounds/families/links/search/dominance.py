"""When one position needs no more queries than another.

A position is *easier* if, once its links are renamed and their loads shifted:

1. its windows lie within the harder one's, and the same slots are the n cheapest;
2. the harder one's order is some slots below those windows, then part of its own order, then some
   slots above them;
3. it can copy the harder one's queries. So no link's loads are shifted down, unless the link is
   roomy in the easier position.

The kernel's `covers.py` has the argument.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..rules import Loads
from .orders import Position, Slot, forgetting
from .queries import is_plainly_enough

MOST_TRIES = 1000
"""Many links can be matched in too many ways. To miss a match costs only time."""


class Renaming(NamedTuple):
    """Link i at load x here is link names[i] at load x − shifts[i] there."""

    names: tuple[int, ...]
    shifts: tuple[int, ...]

    @staticmethod
    def none(links: int) -> "Renaming":
        return Renaming(tuple(range(links)), (0,) * links)

    def inverse(self) -> "Renaming":
        back = tuple(sorted(range(len(self.names)), key=self.names.__getitem__))
        return Renaming(back, tuple(-self.shifts[link] for link in back))

    def then(self, further: "Renaming") -> "Renaming":
        names = tuple(further.names[name] for name in self.names)
        shifts = tuple(shift + further.shifts[name] for name, shift in zip(*self, strict=True))
        return Renaming(names, shifts)

    def brought(self, loads: Loads) -> Loads:
        return tuple(loads[name] + shift for name, shift in zip(*self, strict=True))

    def brought_here(self, position: Position) -> Position:
        order = []
        for name, load in position.order:
            link = self.names.index(name)
            order.append(Slot(link, load + self.shifts[link]))
        low, high = self.brought(position.low), self.brought(position.high)
        return Position(position.players, low, high, tuple(order))


class Cover(NamedTuple):
    """A position whose bound is known, and how it lies over the one in question."""

    position: Position
    renaming: Renaming

    def placed(self) -> Position:
        return self.renaming.brought_here(self.position)


def knows_as_much(easier: Position, harder: Position) -> bool:
    """Conditions 1 and 2, with no renaming."""
    windows = zip(harder.low, easier.low, easier.high, harder.high, strict=True)
    within = all(a <= b and c <= d for a, b, c, d in windows)
    return within and _keeps_order(easier, harder.order)


def _keeps_order(easier: Position, order: Sequence[tuple[int, int]]) -> bool:
    last, above = -1, len(easier.order)
    for slot in order:
        link, load = slot
        if load <= easier.low[link]:
            rank = -1
        elif load > easier.high[link]:
            rank = above
        elif slot in easier.order:
            rank = easier.order.index(slot)
        else:
            return False
        if rank < last:
            return False
        last = rank
    return True


class Shape:
    """A position, with what comparing it to others needs."""

    def __init__(self, position: Position, model: str) -> None:
        _, low, high, order = self.position = position
        self.to_fill, self.to_omit = position.to_fill, position.to_omit
        self.widths = [top - bottom for bottom, top in zip(low, high, strict=True)]
        self.roomy = [position.is_roomy(link, model) for link in range(len(low))]
        self.asked = [0] * len(low)
        """On each link, a bit for each slot of the order, counted from the window's start."""
        for link, load in order:
            self.asked[link] |= 1 << (load - low[link] - 1)
        self.links = sorted(range(len(low)), key=self._kind)
        new = [w - asked.bit_count() for w, asked in zip(self.widths, self.asked, strict=True)]
        self.sizes = [self.to_fill, self.to_omit, *sorted(self.widths), *sorted(new)]
        """None of these is larger in an easier position. By condition 3, a link that is not roomy
        there lies over one that is not roomy either, starts no lower, and lacks no more room."""
        tight = [link for link, roomy in enumerate(self.roomy) if not roomy]
        padding = [0] * (len(low) - len(tight))
        self.sizes += padding + sorted(position.players - low[link] for link in tight)
        self.sizes += padding + sorted(self.to_omit - high[link] for link in tight)

    def _kind(self, link: int) -> tuple[bool, int, int]:
        """Links with asked slots have fewest matches, so they are first. Twins are neighbours."""
        spare = -1 if self.roomy[link] else self.position.low[link]
        return not self.asked[link], -self.widths[link], spare

    def are_twins(self, one: int, other: int) -> bool:
        return not self.asked[one] and self._kind(one) == self._kind(other)


def match(easier: Shape, harder: Shape) -> Renaming | None:
    """How the easier position is brought into the harder one, if it is easier. Compare their
    `sizes` first."""
    links, tries = len(harder.links), 0
    names, shifts = [0] * links, [0] * links
    with_asked_slots = links - harder.asked.count(0)

    def keeps_order() -> bool:
        order = [(names[link], load - shifts[link]) for link, load in harder.position.order]
        return _keeps_order(easier.position, order)

    def extend(done: int, free: list[int], below: int, above: int) -> bool:
        """`below` and `above` count the slots that must still fall outside the easier windows."""
        nonlocal tries
        if done == with_asked_slots and not keeps_order():
            return False
        if done == links:
            return True
        link = harder.links[done]
        for at, name in enumerate(free):
            slack = harder.widths[link] - easier.widths[name]
            if slack < 0 or (at and easier.are_twins(free[at - 1], name)):
                continue
            for offset in _offsets(easier, name, harder, link, below, above):
                tries += 1
                if tries > MOST_TRIES:
                    return False
                names[link] = name
                shifts[link] = harder.position.low[link] + offset - easier.position.low[name]
                others = free[:at] + free[at + 1 :]
                if extend(done + 1, others, below - offset, above - (slack - offset)):
                    return True
        return False

    found = extend(
        0, easier.links, harder.to_fill - easier.to_fill, harder.to_omit - easier.to_omit
    )
    return Renaming(tuple(names), tuple(shifts)) if found else None


def _offsets(
    easier: Shape, name: int, harder: Shape, link: int, below: int, above: int
) -> Iterator[int]:
    """How far into the harder link's window the easier link's window may start."""
    slack = harder.widths[link] - easier.widths[name]
    least, most = max(0, slack - above), min(slack, below)
    if not easier.roomy[name]:
        most = min(most, easier.position.low[name] - harder.position.low[link])
    if not harder.asked[link]:  # all offsets are alike, and only their sum is still to be met
        least = max(least, most)
    new = ((1 << easier.widths[name]) - 1) & ~easier.asked[name]
    for offset in range(least, most + 1):
        if not harder.asked[link] >> offset & new:
            yield offset


def hull(position: Position, answers: Sequence[Position]) -> Position:
    """The position with only those slots open that are open in one of the adversary's answers."""
    low = tuple(map(min, zip(*(answer.low for answer in answers), strict=True)))
    high = tuple(map(max, zip(*(answer.high for answer in answers), strict=True)))
    order = (slot for slot in position.order if low[slot.link] < slot.load <= high[slot.link])
    return Position(position.players, low, high, tuple(order))


def narrowed(position: Position, budget: int, model: str) -> Position:
    """The adversary gives slots away, for as long as a budget of 0 or 1 is still not enough."""
    while True:
        before = position
        for link in range(len(position.low)):
            for at_top in False, True:
                smaller = _giving_away(position, link, at_top)
                if smaller is not None and not is_plainly_enough(smaller, budget, model):
                    position = smaller
        if position == before:
            return position


def _giving_away(position: Position, link: int, at_top: bool) -> Position | None:
    """With a link's first open slot as the cheapest of all, or its last as the dearest."""
    players, order = position.players, position.order
    low, high = list(position.low), list(position.high)
    if low[link] == high[link]:
        return None
    if at_top:
        slot = Slot(link, high[link])
        high[link] -= 1
        order = order[:-1] if order[-1:] == (slot,) else order
    else:
        low[link] += 1
        slot = Slot(link, low[link])
        order = order[1:] if order[:1] == (slot,) else order
    to_fill, to_omit = players - sum(low), sum(high) - players
    if slot in order or to_fill == 0 or to_omit == 0:
        return None
    bottom = tuple(max(x, top - to_omit) for x, top in zip(low, high, strict=True))
    top = tuple(min(top, x + to_fill) for x, top in zip(low, high, strict=True))
    return forgetting(players, bottom, top, order)
