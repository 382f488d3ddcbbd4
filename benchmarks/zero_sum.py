"""The exact zero-sum solver behind `query-all`, beside pygambit's rational LP."""

import random
import time
from collections.abc import Iterator
from fractions import Fraction

from algorithms.solvers.bimatrix import solve_bimatrix

from .common import Row, best_seconds, duration

SIZE, GAMES = 60, 3


def measure() -> Iterator[Row]:
    what = f"Solve {GAMES} random {SIZE} × {SIZE} zero-sum games, payoffs −100 to 100"
    rng = random.Random(0)
    rows = [[rng.choices(range(-100, 101), k=SIZE) for _ in range(SIZE)] for _ in range(GAMES)]
    games = [(row, [[-entry for entry in line] for line in row]) for row in rows]
    ours = best_seconds(lambda: [solve_bimatrix(*game) for game in games])
    try:
        import pygambit
    except ImportError:
        yield Row(what, duration(ours), "pygambit is not installed", "")
        return
    theirs = 0.0
    for row, column in games:
        game = pygambit.Game.from_arrays(row, column)
        started = time.process_time()
        (found,) = pygambit.nash.lp_solve(game, rational=True).equilibria
        theirs += time.process_time() - started
        x, y = solve_bimatrix(row, column)
        value = sum(x[i] * row[i][j] * y[j] for i in range(SIZE) for j in range(SIZE))
        assert value == Fraction(str(found.payoff(next(iter(game.players)))))
    yield Row(
        what,
        duration(ours),
        f"{duration(theirs)}, pygambit {pygambit.__version__}",
        f"{theirs / ours:,.0f}× faster",
        "20× (aim 100×)",
        theirs >= 20 * ours,
    )
