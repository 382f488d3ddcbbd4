"""Rename strategies as `../symmetry.py` does, and pack the result into a few words."""

from .....core.compiling import inner
from .records import Array, Rules, Sorting

_ROUNDS = 3


@inner
def scrambled(number: int) -> int:
    number = (number ^ (number >> 29)) * 0x2545F4914F6CDD1D
    return number ^ (number >> 32)


@inner
def rename(rules: Rules, sorting: Sorting, renamed: Array, key: Array) -> None:
    """Of `sorting.position`. Whatever the colours are, the result is a true renaming."""
    position, colours, names = sorting.position, sorting.colours, sorting.names
    starts, strategies = rules.starts, sorting.strategies
    known = _list_known(rules, sorting)
    for strategy in range(len(colours)):
        colours[strategy] = 1
    for _ in range(len(colours)):
        _refine(sorting, known)
        tied = _first_tie(rules, sorting, known)
        if tied < 0:
            break
        colours[tied] += 1

    for player in range(len(rules.sizes)):
        for one in range(starts[player], starts[player + 1]):
            before = 0
            for other in range(starts[player], starts[player + 1]):
                before += colours[other] < colours[one]
                before += colours[other] == colours[one] and other < one
            names[one] = before
    for cell in range(len(renamed)):
        renamed[cell] = 0
    for at in range(known):
        moved = 0
        for player in range(len(rules.sizes)):
            moved += names[strategies[at, player]] * rules.strides[player]
        renamed[moved] = position[sorting.cells[at]]
    _pack(renamed, rules.bits, key)


@inner
def _list_known(rules: Rules, sorting: Sorting) -> int:
    """Returns how many cells are known. They are few, and all the work is on them."""
    known = 0
    for cell in range(len(sorting.position)):
        if sorting.position[cell]:
            sorting.cells[known] = cell
            for player in range(len(rules.sizes)):
                strategy = rules.starts[player] + rules.profiles[cell, player]
                sorting.strategies[known, player] = strategy
            known += 1
    return known


@inner
def _pack(position: Array, bits: int, key: Array) -> None:
    each = 63 // bits
    for at in range(len(key)):
        word = 0
        for place in range(min(each, len(position) - at * each)):
            word |= position[at * each + place] << (place * bits)
        key[at] = word


@inner
def _refine(sorting: Sorting, known: int) -> None:
    colours, mixed, strategies = sorting.colours, sorting.mixed, sorting.strategies
    for _ in range(_ROUNDS):
        for strategy in range(len(colours)):
            mixed[strategy] = 3 * colours[strategy]
        for at in range(known):
            mark = 0x9E3779B97F4A7C1 * sorting.position[sorting.cells[at]]
            for player in range(strategies.shape[1]):
                mark = scrambled(mark + colours[strategies[at, player]])
            for player in range(strategies.shape[1]):
                mixed[strategies[at, player]] += mark
        for strategy in range(len(colours)):
            colours[strategy] = mixed[strategy]


@inner
def _first_tie(rules: Rules, sorting: Sorting, known: int) -> int:
    """Of the strategies that look like another and are no copy of it, one of least colour."""
    position, colours, tied = sorting.position, sorting.colours, -1
    for at in range(known):
        cell = sorting.cells[at]
        for player in range(len(rules.sizes)):
            one = sorting.strategies[at, player]
            if tied >= 0 and (colours[tied], tied) <= (colours[one], one):
                continue
            for other in range(rules.starts[player], rules.starts[player + 1]):
                beside = cell + (other - one) * rules.strides[player]
                if colours[other] == colours[one] and position[beside] != position[cell]:
                    tied = one
    return tied
