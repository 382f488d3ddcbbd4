"""Payoff tables with a row per observed profile."""

import itertools
from array import array
from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path

from ..errors import InputError, brief
from ..exact import MAX_DIGITS, Number, tidy
from ..text import number
from .layout import EXPECTED, Layout, find_layout, names_payoffs
from .numerals import looks_like_payoff, read_payoffs
from .rows import Row, read_rows
from .table import MAX_CELLS, Observed, PayoffTable

_OPENING_ROWS = 100

_Profile = tuple[int, ...]


def read_payoff_rows(
    path: str | Path, *, means: bool = False, decimal: str | None = None, sheet: str | None = None
) -> PayoffTable:
    """Rows that repeat a profile must agree, unless `means` asks for their average."""
    place, rows = str(path), read_rows(path, sheet, padded=True)
    opening = list(itertools.islice(rows, _OPENING_ROWS))
    body = _Body(find_layout(opening, place), place)
    body.read(itertools.chain(opening, rows))
    values = read_payoffs(body.first_lines, place, rows.separator, decimal)
    body.check_doubtful_rows()
    body.refuse_matrix()
    cells, lines = _merged(body, values, means)
    header, columns = body.layout.header, body.layout.strategies
    players = None if header is None else tuple(header[column] for column in columns)
    labels = tuple(map(tuple, body.labels))
    return PayoffTable(tuple(map(len, labels)), cells, labels, players, lines)


class _Body:
    """The rows under the header, with their payoffs still as text."""

    def __init__(self, layout: Layout, place: str) -> None:
        self.layout, self.place = layout, place
        self.labels: list[dict[str, int]] = [{} for _ in layout.strategies]
        self.profiles: list[_Profile] = []
        self.lines = array("q")
        self.texts: list[str] = []
        self.first_lines: dict[str, int] = {}
        self._short: list[tuple[int, int]] = []

    def read(self, rows: Iterable[Row]) -> None:
        layout, shared = self.layout, dict[str, str]()
        used = {*layout.strategies, *layout.payoffs, *layout.ignored}
        width = max(*layout.strategies, *layout.payoffs) + 1
        has_gaps = not used.issuperset(range(width))
        for line, cells in rows:
            if line < layout.first_line or cells == layout.header:  # joined files repeat it
                continue
            if cells[0].startswith("#") and (
                not any(cells[1:]) or (cells[0].startswith("# ") and len(cells) < width)
            ):
                continue  # a comment, and not a strategy such as #1
            if len(cells) < width:
                self._short.append((len(self.profiles), len(cells)))
                cells += [""] * (width - len(cells))
            elif has_gaps or len(cells) > width:
                self._require_empty(cells, used, line)
            profile = []
            for known, column in zip(self.labels, layout.strategies, strict=True):
                if not cells[column]:
                    raise InputError(
                        f"{self.place}:{line}: column {column + 1} names no strategy "
                        f"in the row {brief(cells)}"
                    )
                profile.append(known.setdefault(cells[column], len(known)))
            for column in layout.payoffs:
                if (text := cells[column]) not in shared:
                    shared[text], self.first_lines[text] = text, line
                self.texts.append(shared[text])
            self.profiles.append(tuple(profile))
            self.lines.append(line)
            if len(self.profiles) > MAX_CELLS:
                raise InputError(f"{self.place} has more than the limit of {MAX_CELLS:,} rows")
        if not self.profiles:
            raise InputError(f"{self.place} has no rows under its header; {EXPECTED}")

    def _require_empty(self, cells: list[str], used: set[int], line: int) -> None:
        for column, cell in enumerate(cells):
            if cell and column not in used:
                cause = "an index column" if column == 0 else "a comma inside a number or a name"
                raise InputError(
                    f"{self.place}:{line}: column {column + 1} holds {brief(cell)} but has no "
                    f"heading. Is it {cause}? Otherwise, {EXPECTED}"
                )

    def refuse_matrix(self) -> None:
        """A name and then numbers on every row may be one player's matrix."""
        first, *others = self.labels
        if (
            1 < len(first) == len(self.profiles)
            and not any(map(looks_like_payoff, first))
            and all(len(column) > 1 and all(map(looks_like_payoff, column)) for column in others)
            and not names_payoffs(self.layout.header or [])
        ):
            raise InputError(
                f"{self.place} looks like a matrix, but {EXPECTED}. "
                "If it has that form, put the word payoff in the payoff columns' headings"
            )

    def check_doubtful_rows(self) -> None:
        """A footnote, a header of numbers or a row that lost a cell would invent strategies."""
        if not self._short and self.layout.header is not None:
            return
        uses = [Counter(column) for column in zip(*self.profiles, strict=True)]
        players = len(uses)

        def unique(row: int) -> list[bool]:
            return [used[s] == 1 for used, s in zip(uses, self.profiles[row], strict=True)]

        for row, length in self._short:
            if all(unique(row)) or (length > players and any(unique(row))):
                raise InputError(
                    f"{self.place}:{self.lines[row]}: the row has only {length} of {2 * players} "
                    "cells, and names a strategy that no other row does. Complete it or remove it"
                )
        first = [*(next(iter(known)) for known in self.labels), *self.texts[:players]]
        numbered = any(first == [str(i + start) for i in range(len(first))] for start in (0, 1))
        if self.layout.header is None and (numbered or (all(unique(0)) and len(self.lines) > 1)):
            raise InputError(
                f"{self.place}:{self.lines[0]}: {brief(first)} could be a header or data. "
                "Start the table with a header of words, such as row,column,payoff1,payoff2"
            )


def _merged(
    body: _Body, values: dict[str, Number | None], means: bool
) -> tuple[dict[_Profile, Observed], "array[int]"]:
    cells: dict[_Profile, Observed] = {}
    lines = array("q")
    totals: dict[tuple[_Profile, int], tuple[Number, int]] = {}
    payoffs = zip(*[map(values.__getitem__, body.texts)] * len(body.labels), strict=True)
    for line, profile, cell in zip(body.lines, body.profiles, payoffs, strict=True):
        earlier = cells.setdefault(profile, cell)
        if earlier is cell:
            lines.append(line)
            continue
        for player, (old, new) in enumerate(zip(earlier, cell, strict=True)):
            if old is None or new is None:
                continue
            if means:
                total, count = totals.get((profile, player), (old, 1))
                totals[profile, player] = total + new, count + 1
                if total.denominator.bit_length() > 4 * MAX_DIGITS:
                    raise InputError(f"{body.place}:{line}: the mean passes {MAX_DIGITS} digits")
            elif old != new:
                raise _conflict(body, values, profile, player, line, (old, new))
        cells[profile] = tuple(b if a is None else a for a, b in zip(earlier, cell, strict=True))
    for (profile, player), (total, count) in totals.items():
        cell = cells[profile]
        cells[profile] = (*cell[:player], tidy(Fraction(total, count)), *cell[player + 1 :])
    return cells, lines


def _conflict(
    body: _Body,
    values: dict[str, Number | None],
    profile: _Profile,
    player: int,
    line: int,
    payoffs: tuple[Number, Number],
) -> InputError:
    texts = body.texts[player :: len(profile)]
    earlier = next(
        at
        for at, other, text in zip(body.lines, body.profiles, texts, strict=True)
        if other == profile and values[text] is not None
    )
    names = tuple(list(known)[s] for known, s in zip(body.labels, profile, strict=True))
    return InputError(
        f"{body.place}: line {earlier} and line {line} disagree about {brief(names)}: column "
        f"{body.layout.payoffs[player] + 1} has {number(payoffs[0])}, then {number(payoffs[1])}. "
        "Correct one, or give `audit` --means to average repeated rows"
    )
