"""How the cost of auditing a given profile grows with the table."""

import json
import random
import statistics
import tempfile
from collections.abc import Iterator
from pathlib import Path

from .common import Row, duration, run_measured

_SMALL, _LARGE = 10**5, 10**6


def _write_table(path: Path, rows: int, players: int) -> None:
    """Four fifths of a game, in no order, with payoffs that seldom repeat."""
    chance = random.Random(rows)
    size = round((1.25 * rows) ** (1 / players))
    with open(path, "w") as file:
        headings = (f"{word} {p}" for word in ("strategy", "payoff") for p in range(players))
        print(*headings, sep=",", file=file)
        for cell in chance.sample(range(size**players), rows):
            strategies = (f"s{cell // size**p % size}" for p in range(players))
            payoffs = (f"{chance.random():.9f}" for _ in range(players))
            print(*strategies, *payoffs, sep=",", file=file)


def _cost(rows: int, players: int) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as folder:
        _write_table(table := Path(folder, "table.csv"), rows, players)
        words = ("audit", table, "--range", 0, 1, "--profile", "uniform", "--json")
        output, seconds, megabytes = run_measured(*words)
    assert json.loads(output)["verdict"] == "refuted"
    return seconds, megabytes


def measure() -> Iterator[Row]:
    for players in (2, 3):
        what = f"`audit --profile uniform` on 10⁶ rows, {players} players"
        # As many rows on each side, so that the machine's fast and slow spells fall on both.
        before = [_cost(_SMALL, players) for _ in range(5)]
        large = _cost(_LARGE, players)
        after = [_cost(_SMALL, players) for _ in range(5)]
        small = map(statistics.mean, zip(*before, *after, strict=True))
        units = (("time", duration), ("memory", "{:.0f} MB".format))
        for (name, shown), base, ours in zip(units, small, large, strict=True):
            yield Row(
                f"{what}: {name}",
                shown(ours),
                f"{shown(base)}, 10⁵ rows",
                f"{ours / base:.1f}× as much",
                "at most 12×",
                ours <= 12 * base,
            )
