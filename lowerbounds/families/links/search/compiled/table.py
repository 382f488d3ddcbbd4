"""The table of bounds. All workers append to one log, and each keeps its own index of it."""

from .....core.compiling import acquire, compiled, fetch_add, inner, release
from .dominance import describe, is_no_larger, match
from .records import LIVE, RETIRED, SIZE_WORDS, UNWRITTEN, Array, Index, Record, Shared

NONE = -1
FULL = -2
"""Python must make room before the work goes on."""


@inner
def implies(entry: Record, shape: Record, work: Record) -> bool:
    """Does the entry's bound hold for this position too?"""
    if entry.enough:
        return is_no_larger(shape, entry.shape) and match(shape, entry.shape, work)
    return is_no_larger(entry.shape, shape) and match(entry.shape, shape, work)


@inner
def _find(shared: Shared, index: Index, shape: Record, which: int, first: int, last: int) -> int:
    """In part of one list, counted from its end: the number of an entry that implies its bound for
    this position, or NONE. It moves to the end, since it may well serve again."""
    listed, end, enough = index.listed, index.ends[which], which % 2 == 1
    for at in range(end - 1 - first, max(end - last, index.starts[which]) - 1, -1):
        item = listed[at]
        if not (is_no_larger(shape, item) if enough else is_no_larger(item, shape)):
            continue
        number: int = item.entry
        if acquire(shared.states, number) == RETIRED:
            continue
        if implies(shared.entries[number], shape, index.work[0]):
            for later in range(at + 1, end):
                listed[later - 1] = listed[later]
            _put(shared.entries, number, listed[end - 1])
            return number
    return NONE


@inner
def look_up(shared: Shared, index: Index, shape: Record, budget: int) -> int:
    """The number of an entry that decides whether the budget is enough, or NONE."""
    place = ((shape.name >> 20) + budget) & (len(shared.hints) - 1)
    number: int = shared.hints[place]
    if number != NONE and acquire(shared.states, number) != UNWRITTEN:
        entry = shared.entries[number]
        if entry.budget == budget and implies(entry, shape, index.work[0]):
            return number
    first, last = 0, 16  # both lists in turns, since the answer is mostly near the end of one
    while first < len(shared.entries):
        for which in range(2 * budget + 1, 2 * budget - 1, -1):
            number = _find(shared, index, shape, which, first, last)
            if number != NONE:
                shared.hints[place] = number
                return number
        first, last = last, 2 * last
    return NONE


@inner
def _put(entries: Array, number: int, item: Record) -> None:
    item.entry = number
    for word in range(SIZE_WORDS):
        item.sizes[word] = entries[number].shape.sizes[word]


@inner
def _list(entries: Array, index: Index, number: int) -> None:
    which = 2 * entries[number].budget + entries[number].enough
    _put(entries, number, index.listed[index.ends[which]])
    index.ends[which] += 1
    if index.ends[which] == index.starts[which + 1]:
        index.reader[0].full = True


@inner
def _retire_implied(shared: Shared, index: Index, entry: Record) -> None:
    """This costs as much as a look-up that fails, so an entry's author does it for all workers."""
    shape, which = entry.shape, 2 * entry.budget + entry.enough
    for at in range(index.starts[which], index.ends[which]):
        item = index.listed[at]
        fits = is_no_larger(item, shape) if entry.enough else is_no_larger(shape, item)
        if not fits or acquire(shared.states, item.entry) == RETIRED:
            continue
        if implies(entry, shared.entries[item.entry].shape, index.work[0]):
            release(shared.states, item.entry, RETIRED)


@inner
def has_room(shared: Shared, index: Index) -> bool:
    """For one more entry, even if every worker adds one."""
    taken = acquire(shared.taken, 0)
    return not index.reader[0].full and taken + shared.workers <= len(shared.entries)


@inner
def record(shared: Shared, index: Index, shape: Record, budget: int, enough: bool) -> None:
    number = fetch_add(shared.taken, 0, 1)
    entry = shared.entries[number]
    entry.author, entry.budget, entry.enough = index.reader[0].worker, budget, enough
    entry.shape = shape
    release(shared.states, number, LIVE)
    _retire_implied(shared, index, entry)
    _list(shared.entries, index, number)


@inner
def read_next(shared: Shared, index: Index) -> int:
    """Take in the next entry by another worker. Returns its number, or NONE."""
    reader = index.reader[0]
    while reader.read < len(shared.entries) and acquire(shared.states, reader.read) != UNWRITTEN:
        number: int = reader.read
        reader.read += 1
        if shared.entries[number].author != reader.worker:
            _list(shared.entries, index, number)
            return number
    return NONE


@compiled
def consult(shared: Shared, index: Index, budget: int, enough: bool, adding: bool) -> int:
    """The number of an entry that implies this bound for the position in `work.answer`. If there is
    NONE, the bound may be added."""
    while True:
        if not has_room(shared, index):
            return FULL
        if read_next(shared, index) == NONE:
            break
    work = index.work[0]
    describe(work.answer, work.shape, work)
    number = _find(shared, index, work.shape, 2 * budget + enough, 0, len(shared.entries))
    if number == NONE and adding:
        record(shared, index, work.shape, budget, enough)
    return number
