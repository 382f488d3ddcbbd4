"""Find a payoff table's header, and which of its columns hold what."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ..errors import InputError, brief
from .numerals import looks_like_payoff
from .rows import Row, header_name
from .table import MAX_PLAYERS

EXPECTED = "a table has a strategy column for each player, then a payoff column for each"

_PAYOFF = re.compile(r"\b(?:pay ?offs?|utility|utilities|util|rewards?|profits?|u(?= \w))\b")
_STRATEGY = re.compile(r"\b(?:strategy|strategies|strat|actions?|choice|move|s(?= \w))\b")
_NEITHER = re.compile(
    r"\b(?:notes?|comments?|seed|run|trial|round|samples|count|date|index|unnamed"
    r"|se|sd|std|stdev|stderr|error|variance)\b"
)


@dataclass(frozen=True)
class Layout:
    first_line: int
    """Where the data starts."""
    header: list[str] | None
    strategies: Sequence[int]
    """The column of each player's strategy."""
    payoffs: Sequence[int]


def find_layout(opening: Sequence[Row], place: str) -> Layout:
    """Judge from the first rows. Whatever stands above the header is a title."""
    headers: list[Row] = []
    for line, cells in opening:
        filled = _filled(cells)
        payoffs = [cell for cell in filled[len(filled) // 2 :] if cell]
        if len(filled) >= 4 and not any(map(looks_like_payoff, payoffs)):
            headers.append((line, cells))
        elif len(filled) >= 4 and all(map(looks_like_payoff, payoffs)):
            break
    if not headers:
        return _without_header(opening, place)
    # Of rows that could be the header, a later one as wide is data, and its words are reported.
    width = len(_filled(headers[-1][1]))
    line, header = next(row for row in headers if len(_filled(row[1])) == width)
    columns = [column for column, cell in enumerate(header) if cell]
    return Layout(line + 1, header, *_assign(header, columns, f"{place}:{line}"))


def _filled(cells: list[str]) -> list[str]:
    """The row without its empty margins."""
    used = [column for column, cell in enumerate(cells) if cell]
    return cells[used[0] : used[-1] + 1]


def _players(columns: int, place: str) -> int:
    if columns % 2 or not 2 <= columns // 2 <= MAX_PLAYERS:
        raise InputError(
            f"{place}: found {columns} column{'s' * (columns != 1)}, but {EXPECTED}, "
            f"for 2 to {MAX_PLAYERS} players"
        )
    return columns // 2


def _without_header(opening: Sequence[Row], place: str) -> Layout:
    if not opening:
        raise InputError(f"{place} is empty")
    body = [row for row in opening if len(_filled(row[1])) > 1] or opening
    used = [column for _, cells in body for column, cell in enumerate(cells) if cell]
    line, columns = body[0][0], range(min(used), max(used) + 1)
    players = _players(len(columns), f"{place}:{line}")
    return Layout(line, None, columns[:players], columns[players:])


def _assign(header: list[str], columns: list[int], place: str) -> tuple[list[int], list[int]]:
    """Position decides, unless the headings say otherwise."""
    words = {
        c: header_name(re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=\D)(?=\d)", " ", header[c]))
        for c in columns
    }
    for column in columns:
        if _NEITHER.search(words[column]):
            raise InputError(
                f"{place}: the column {brief(header[column])} seems to hold neither strategies nor "
                f"payoffs. Remove or rename it: {EXPECTED}"
            )
    players = _players(len(columns), place)
    named = [c for c in columns if _STRATEGY.search(words[c]) and not _PAYOFF.search(words[c])]
    paying = [c for c in columns if _PAYOFF.search(words[c]) and not _STRATEGY.search(words[c])]
    payoffs = paying if len(paying) == players else columns[players:]
    strategies = [column for column in columns if column not in payoffs]
    if set(named) - set(strategies) or set(paying) - set(payoffs) or 1 < len(paying) < players:
        raise InputError(
            f"{place}: the {len(columns)} headings {brief([header[c] for c in columns])} do not "
            f"name {players} strategies and {players} payoffs; {EXPECTED}"
        )

    def owner(column: int) -> str:
        rest = _STRATEGY.sub("", _PAYOFF.sub("", words[column])).split()
        kept = (word for word in rest if word not in ("player", "p", "of", "to", "for", "mean"))
        return " ".join("column" if word == "col" else word for word in kept)

    paid_to = {owner(column): column for column in payoffs}
    if sorted(paid_to) == sorted(map(owner, strategies)):
        payoffs = [paid_to[owner(column)] for column in strategies]
    return strategies, payoffs
