"""When one position needs no more queries than another: see `../dominance.py`."""

from .....core.compiling import inner
from ..dominance import MOST_TRIES
from .orders import copy, forget, keep_open_slots, place_of, sort, to_fill, to_omit
from .queries import one_query_suffices
from .records import MOST_LINKS, MOST_PLAYERS, OVER, SIZE_WORDS, Array, Record

_GUARDS = 0x80808080808080  # the top bit of each of seven bytes
_LARGEST_SIZE = 127
_FILTERED = 32
_SPAN = MOST_PLAYERS + 2


@inner
def describe(position: Record, shape: Record, work: Record) -> None:
    copy(position, shape.position)
    shape.to_fill, shape.to_omit = to_fill(position), to_omit(position)
    links, keys, new = position.links, work.keys, work.reached
    for link in range(links):
        new[link] = shape.widths[link] = position.high[link] - position.low[link]
        shape.roomy[link] = position.model == OVER or shape.to_omit <= position.high[link]
        shape.asked[link] = 0
    name = _mixed(shape.to_fill)
    for at in range(position.asked):
        link = position.order_links[at]
        offset = position.order_loads[at] - position.low[link] - 1
        new[link] -= 1
        if offset < _FILTERED:
            shape.asked[link] |= 1 << offset
        name = _mixed(name + offset * _SPAN + shape.widths[link])

    shape.with_asked_slots = 0
    for link in range(links):
        is_plain = new[link] == shape.widths[link]
        shape.with_asked_slots += not is_plain
        spare = 0 if shape.roomy[link] else 1 + position.low[link]
        kind = (is_plain * _SPAN + MOST_PLAYERS - shape.widths[link]) * _SPAN + spare
        keys[link] = kind * MOST_LINKS + link
        name += _mixed(kind ^ shape.asked[link] << 24)
    shape.name = name
    sort(keys, links)
    for at in range(links):
        shape.links[at] = keys[at] % MOST_LINKS
        shape.follows_twin[at] = (
            at > shape.with_asked_slots and keys[at] // MOST_LINKS == keys[at - 1] // MOST_LINKS
        )

    shape.sizes[0] = _bytes(shape.to_omit, new, links)
    for link in range(links):
        keys[link] = shape.widths[link]
    shape.sizes[1] = _bytes(shape.to_fill, keys, links)
    for link in range(links):
        keys[link] = 0 if shape.roomy[link] else max(1, _LARGEST_SIZE - position.low[link])
    shape.sizes[2] = _bytes(0, keys, links)
    for link in range(links):
        keys[link] = 0 if shape.roomy[link] else shape.to_omit - position.high[link]
    shape.sizes[3] = _bytes(0, keys, links)


@inner
def _mixed(number: int) -> int:
    number *= 0x5851F42D4C957F2D
    return (number ^ number >> 29) * 0x2545F4914F6CDD1D


@inner
def _bytes(first: int, sizes: Array, count: int) -> int:
    """One number and the six largest of some others, each cut off at seven bits."""
    sort(sizes, count)
    word = min(first, _LARGEST_SIZE)
    for at in range(max(0, count - 6), count):
        word = word << 8 | min(sizes[at], _LARGEST_SIZE)
    return word


@inner
def is_no_larger(easier: Record, harder: Record) -> bool:
    """Compares all sizes at once: a byte that is too large borrows its guard bit."""
    guards = _GUARDS
    for word in range(SIZE_WORDS):
        guards &= (harder.sizes[word] | _GUARDS) - easier.sizes[word]
    return bool(guards == _GUARDS)


@inner
def match(easier: Record, harder: Record, work: Record) -> bool:
    """If it is easier, `work.names` and `work.shifts` say how it is brought into the harder."""
    links, done, tries = harder.position.links, 0, 0
    work.below[0] = harder.to_fill - easier.to_fill
    work.above[0] = harder.to_omit - easier.to_omit
    work.taken[0] = 0
    _start_over(0, work)
    while done >= 0 and tries < MOST_TRIES:
        if not _choose_next(easier, harder, done, work):
            done -= 1
            continue
        tries += 1
        link, name, offset = harder.links[done], easier.links[work.choice[done]], work.offset[done]
        work.names[link] = name
        work.shifts[link] = harder.position.low[link] + offset - easier.position.low[name]
        if done + 1 == harder.with_asked_slots and not _keeps_order(easier, harder, work):
            continue
        if done + 1 == links:
            return True
        slack = harder.widths[link] - easier.widths[name]
        work.below[done + 1] = work.below[done] - offset
        work.above[done + 1] = work.above[done] - (slack - offset)
        work.taken[done + 1] = work.taken[done] | 1 << work.choice[done]
        done += 1
        _start_over(done, work)
    return False


@inner
def _start_over(done: int, work: Record) -> None:
    work.choice[done] = work.offset[done] = work.last_offset[done] = -1


@inner
def _choose_next(easier: Record, harder: Record, done: int, work: Record) -> bool:
    """For one more of the harder links: the next of the easier links and offsets that may fit."""
    link, taken = harder.links[done], work.taken[done]
    choice, least, most = work.choice[done], work.offset[done] + 1, work.last_offset[done]
    while True:
        for offset in range(least, most + 1):
            name = easier.links[choice]
            new = ((1 << min(easier.widths[name], _FILTERED)) - 1) & ~easier.asked[name]
            if harder.asked[link] >> min(offset, _FILTERED) & new == 0:
                work.choice[done], work.offset[done], work.last_offset[done] = choice, offset, most
                return True
        choice += 1
        if choice == easier.position.links:
            return False
        name = easier.links[choice]
        slack = harder.widths[link] - easier.widths[name]
        least, most = max(0, slack - work.above[done]), min(slack, work.below[done])
        if not easier.roomy[name]:
            most = min(most, easier.position.low[name] - harder.position.low[link])
        if done >= harder.with_asked_slots:
            least = max(least, most)
        if taken >> choice & 1 or (easier.follows_twin[choice] and not taken >> (choice - 1) & 1):
            most = -1


@inner
def _keeps_order(easier_shape: Record, harder_shape: Record, work: Record) -> bool:
    easier, harder = easier_shape.position, harder_shape.position
    last = -1
    for at in range(harder.asked):
        link = harder.order_links[at]
        name, load = work.names[link], harder.order_loads[at] - work.shifts[link]
        if load <= easier.low[name]:
            rank = -1
        elif load > easier.high[name]:
            rank = easier.asked
        else:
            rank = place_of(easier, name, load)
            if rank < 0:
                return False
        if rank < last:
            return False
        last = rank
    return True


@inner
def bring_here(easier: Record, target: Record, work: Record) -> None:
    """After a match: the easier position, in the names and loads of the harder one."""
    copy(easier, target)
    for link in range(easier.links):
        name, shift = work.names[link], work.shifts[link]
        target.low[link], target.high[link] = easier.low[name] + shift, easier.high[name] + shift
        for at in range(easier.asked):
            if easier.order_links[at] == name:
                target.order_links[at] = link
                target.order_loads[at] += shift


@inner
def narrow(position: Record, work: Record) -> None:
    """The adversary gives slots away, for as long as one query still does not suffice."""
    changed, trial = True, work.trial
    while changed:
        changed = False
        for link in range(position.links):
            for at_top in range(2):
                if _give_away(position, link, at_top == 1, work) and not one_query_suffices(trial):
                    copy(trial, position)
                    changed = True


@inner
def _give_away(position: Record, link: int, at_top: bool, work: Record) -> bool:
    """If the order allows, `work.trial` becomes the position without this end of a window."""
    if position.low[link] == position.high[link]:
        return False
    place = place_of(position, link, position.high[link] if at_top else position.low[link] + 1)
    if place >= 0 and place != (position.asked - 1 if at_top else 0):
        return False
    trial = work.trial
    copy(position, trial)
    if at_top:
        trial.high[link] -= 1
    else:
        trial.low[link] += 1
    keep_open_slots(trial, trial)
    filling, omitting = to_fill(trial), to_omit(trial)
    if filling == 0 or omitting == 0:
        return False
    for other in range(trial.links):
        low, high = trial.low[other], trial.high[other]
        trial.low[other], trial.high[other] = max(low, high - omitting), min(high, low + filling)
    forget(trial, work)
    return True
