"""Find a payoff table's header, and which of its columns hold what."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from ..errors import InputError, brief
from .numerals import looks_like_payoff
from .rows import Row, header_name
from .table import MAX_PLAYERS

EXPECTED = "a table has a strategy column for each player, then a payoff column for each"

_PAYOFF = re.compile(r"\b(?:pay ?offs?|utility|utilities|util|rewards?|profits?|u(?= \w))\b")
_STRATEGY = re.compile(r"\b(?:strategy|strategies|strat|actions?|choice|move|s(?= \w))\b")
_ASIDE = re.compile(
    r"notes?|comments?|remarks?|date|timestamp|id|index|unnamed 0"
    r"|(?:seed|run|trial|replication)(?: id| no| number)?"
)
_NEITHER = re.compile(
    rf"^(?:{_ASIDE.pattern}|round|count)$"
    r"|\b(?:unnamed|samples|se|sd|std|stdev|stderr|error|variance)\b"
)


@dataclass(frozen=True)
class Layout:
    first_line: int
    """Where the data starts."""
    header: list[str] | None
    strategies: Sequence[int]
    """The column of each player's strategy."""
    payoffs: Sequence[int]
    ignored: Sequence[int] = ()


def find_layout(opening: Sequence[Row], place: str) -> Layout:
    """Judge from the first rows. Whatever stands above the header is a title."""
    headers: list[Row] = []
    for line, cells in opening:
        filled = _filled(cells)
        payoffs = [cell for cell in filled[len(filled) // 2 :] if cell]
        if len(filled) >= 4 and not any(map(looks_like_payoff, payoffs)):
            headers.append((line, cells))
        elif len(filled) >= 4 and (headers or all(map(looks_like_payoff, payoffs))):
            break
    if not headers:
        return _without_header(opening, place)
    line, header = _likeliest(headers, opening)
    words = {column: _words(cell) for column, cell in enumerate(header) if cell}
    ignored = _asides(words)
    kept = {column: heading for column, heading in words.items() if column not in ignored}
    # pandas and R number the rows in a first column that has no heading.
    below = (cells for at, cells in opening if at > line and cells != header)
    if min(words) == 1 and all(cells[0].isdigit() for cells in below):
        ignored.append(0)
    return Layout(line + 1, header, *_assign(header, kept, f"{place}:{line}"), ignored)


def _likeliest(headers: Sequence[Row], opening: Sequence[Row]) -> Row:
    """A title or a row that only declares strategies has words too, but seldom fits the data.

    Of two that fit alike the first is the header, so that the words in the other are reported.
    """
    ends = Counter(_end(cells) for line, cells in opening if line > headers[-1][0])
    usual = max(ends, key=lambda end: (ends[end] > 1, end), default=_end(headers[0][1]))

    def doubts(row: Row) -> tuple[bool, bool, int]:
        end = _end(row[1])
        asides = sum(bool(_ASIDE.fullmatch(_words(cell))) for cell in row[1])
        return end < usual, not names_payoffs(row[1]), max(end - asides - usual, 0)

    return min(headers, key=doubts)


def names_payoffs(header: list[str]) -> bool:
    return len({cell for cell in header if _PAYOFF.search(_words(cell))}) > 1


def _words(heading: str) -> str:
    return header_name(re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=\D)(?=\d)", " ", heading))


def _asides(words: dict[int, str]) -> list[int]:
    """Columns such as `notes` and `seed`, if the other headings show that no player is meant."""
    asides = [column for column, heading in words.items() if _ASIDE.fullmatch(heading)]
    rest = [heading for column, heading in words.items() if column not in asides]
    paying = sum(bool(_PAYOFF.search(heading)) for heading in rest)
    is_clear = 2 * paying == len(rest) or (len(asides) == 1 and len(rest) % 2 == 0)
    return asides if is_clear else []


def _end(cells: list[str]) -> int:
    return max(column for column, cell in enumerate(cells) if cell)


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


def _assign(header: list[str], words: dict[int, str], place: str) -> tuple[list[int], list[int]]:
    """Position decides, unless the headings say otherwise."""
    columns = list(words)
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
