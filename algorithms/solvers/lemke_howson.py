"""The Lemke–Howson algorithm, in integers, with the lexicographic rule for degenerate games.

Labels 0..m−1 are the rows and m..m+n−1 the columns.
"""

import itertools
from collections.abc import Generator, Sequence
from fractions import Fraction

Equilibrium = tuple[list[Fraction], list[Fraction]]
IntegerMatrix = Sequence[Sequence[int]]


class _Tableau:
    """One player's polytope {z ≥ 0 : Mz ≤ 1}. A line holds an entry per label, then the bound."""

    def __init__(self, matrix: IntegerMatrix, slacks: range) -> None:
        self.slacks, self.basis, self.determinant = slacks, list(slacks), 1
        self.lines = []
        for slack, line in zip(slacks, matrix, strict=True):
            unit = [int(label == slack) for label in slacks]
            self.lines.append([*line, *unit, 1] if slacks.start else [*unit, *line, 1])

    def pivot(self, entering: int) -> int:
        """Bring a label into the basis, and return the one that leaves."""
        lines = self.lines
        tied = [r for r, line in enumerate(lines) if line[entering] > 0]
        for label in (-1, *self.slacks):  # the least ratio, ties broken as if by perturbation
            if len(tied) == 1:
                break
            ratios = {r: Fraction(lines[r][label], lines[r][entering]) for r in tied}
            least = min(ratios.values())
            tied = [r for r in tied if ratios[r] == least]
        (chosen,) = tied
        pivot_line, pivot = lines[chosen], lines[chosen][entering]
        for r, line in enumerate(lines):
            if r != chosen:  # the division is exact, and keeps the numbers short
                factor = line[entering]
                lines[r] = [
                    (x * pivot - factor * y) // self.determinant
                    for x, y in zip(line, pivot_line, strict=True)
                ]
        leaving, self.basis[chosen], self.determinant = self.basis[chosen], entering, pivot
        return leaving

    def strategy(self, labels: range) -> list[Fraction]:
        values = {label: line[-1] for label, line in zip(self.basis, self.lines, strict=True)}
        weights = [values.get(label, 0) for label in labels]
        total = sum(weights)
        return [Fraction(weight, total) for weight in weights]


def _path(a: IntegerMatrix, b: IntegerMatrix, missing: int) -> Generator[None, None, Equilibrium]:
    """Follow the path that drops one label, pausing after each pivot."""
    rows, columns = range(len(a)), range(len(a), len(a) + len(a[0]))
    x, y = _Tableau(list(zip(*b, strict=True)), columns), _Tableau(a, rows)
    turns = itertools.cycle((x, y) if missing in rows else (y, x))
    label = missing
    while (label := next(turns).pivot(label)) != missing:
        yield
    return x.strategy(rows), y.strategy(columns)


def lemke_howson(a: IntegerMatrix, b: IntegerMatrix) -> Equilibrium:
    """An equilibrium of the game with positive payoffs `a` for rows and `b` for columns.

    Some labels have far shorter paths than others, so each label first gets a short try.
    """
    size = len(a) + len(a[0])
    tries = [(label, max(10, size // 10)) for label in range(size)]
    for label, pivots in [*tries, (0, None)]:
        path = _path(a, b, label)
        try:
            for _ in itertools.repeat(None) if pivots is None else range(pivots):
                next(path)
        except StopIteration as end:
            return end.value  # type: ignore[no-any-return]
    raise AssertionError("the last try has no limit")
