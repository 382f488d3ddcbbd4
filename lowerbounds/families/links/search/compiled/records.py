"""How the compiled search lays out its data. Each record has a fixed size, and holds no pointer."""

from typing import Any, NamedTuple

import numpy as np

MOST_LINKS, MOST_ASKED, MOST_PLAYERS = 16, 48, 1000
NORMAL, UNDER, OVER = range(3)
UNWRITTEN, LIVE, RETIRED = range(3)
MODELS = {"normal": NORMAL, "under": UNDER, "over": OVER}

Record = Any
"""One element of an array of the types below. numba passes it by reference."""
Array = np.ndarray[Any, Any]


def _record(**fields: Any) -> np.dtype[Any]:
    return np.dtype(list(fields.items()), align=True)


def _per_link(kind: str) -> tuple[str, int]:
    return kind, MOST_LINKS


POSITION = _record(
    players="i2",
    links="i1",
    model="i1",
    asked="i1",  # the length of the order
    next_link="i1",  # in the course of an answer: the links before this one have had their turn
    low=_per_link("i2"),
    high=_per_link("i2"),
    order_links=("i1", MOST_ASKED),
    order_loads=("i2", MOST_ASKED),
)

SIZE_WORDS = 4
_SIZES = "i8", SIZE_WORDS  # `Shape.sizes`, a byte for each

SHAPE = _record(
    sizes=_SIZES,
    name="i8",  # a hash, which is the same for positions that differ only by a renaming
    to_fill="i2",
    to_omit="i2",
    with_asked_slots="i1",
    links=_per_link("i1"),
    follows_twin=_per_link("i1"),
    roomy=_per_link("i1"),
    widths=_per_link("i2"),
    asked=_per_link("u4"),  # only a window's first 32 slots, which is enough for a filter
    position=POSITION,
)

ENTRY = _record(author="i2", budget="i1", enough="?", shape=SHAPE)
"""A proven bound: so many queries are enough in this position, or are not."""

LISTED = _record(sizes=_SIZES, entry="i8")

MOVE = _record(score="i4", loads=_per_link("i2"))

FRAME = _record(
    shape=SHAPE,
    hull=POSITION,
    first_move="i4",  # its unanswered moves, the current one first
    moves_end="i4",
    first_pending="i4",  # the answers to the current move that are still to be followed
    pending_end="i4",
    answered="i4",  # how many moves the adversary has refuted
    passed="i4",  # how many answers to the current move the querier has survived
    skipped="?",  # some answer was left to another worker
    insists="?",  # leave nothing to the others any more
    shared="?",  # every machine of a cluster comes here
)
"""A position that is being searched. There is one frame for each budget."""

WORK = _record(
    shape=SHAPE,
    answer=POSITION,
    trial=POSITION,
    children=(POSITION, MOST_ASKED),
    keys=("i8", MOST_ASKED),
    reached=_per_link("i8"),
    top=_per_link("i8"),
    loads=_per_link("i8"),
    scores=("i4", (MOST_LINKS, MOST_PLAYERS + 1)),
    # A renaming, and for each step towards it the choices made so far.
    names=_per_link("i8"),
    shifts=_per_link("i8"),
    choice=_per_link("i8"),
    offset=_per_link("i8"),
    last_offset=_per_link("i8"),
    below=_per_link("i8"),
    above=_per_link("i8"),
    taken=_per_link("i8"),
)
"""Room for what other code would keep in local lists."""

READER = _record(worker="i8", read="i8", full="?")

QUESTION = _record(budget="i8", top="i8", greedy="?", share="i8", shares="i8")


class Shared(NamedTuple):
    """The table of bounds, to which all workers append."""

    entries: Array
    states: Array
    """For each entry: UNWRITTEN, LIVE, or RETIRED once another is known to imply it."""
    taken: Array
    """One number: how many entries are taken."""
    hints: Array
    """By a position's name, the entry that decided it last. It is compared again before use."""
    busy: Array
    """The names of positions that someone is searching. It guides the workers, and no more."""
    workers: int


class Index(NamedTuple):
    """One worker's lists of the entries, the most useful last."""

    reader: Array
    listed: Array
    starts: Array
    """Where each list starts in `listed`. There is one for each budget and side."""
    ends: Array
    work: Array


class Stack(NamedTuple):
    """How far one worker has got with one question."""

    question: Array
    frames: Array
    moves: Array
    pending: Array
