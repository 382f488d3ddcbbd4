"""The claims can fail, and the formulas inside them agree with the referee."""

import importlib
import itertools
import random
from fractions import Fraction

import pytest

from algorithms.dmp import dmp
from lowerbounds import Bimatrix, match
from proofs_check.claims.bimatrix import diagonal
from proofs_check.claims.bimatrix.hidden_column import forced_queries
from proofs_check.claims.bimatrix.outputs import best_deviation
from proofs_check.claims.run import decide


def forgets_to_mix(problem):
    _, y = yield from dmp(problem)
    return [1] + [0] * (problem.rows - 1), y


def asks_once_more(problem):
    yield 0, 0
    return (yield from dmp(problem))


def generous(problem):
    yield
    while True:
        yield problem.high, problem.high


def row_always_wins(problem):
    yield
    while True:
        yield problem.high, problem.low


BIMATRIX = "proofs_check.claims.bimatrix"
QUADRATIC = ("hidden-column", "lemma-12", "theorem-13", "corollary-14")
BREAKAGES = [
    ("theorem-5", "algorithms.dmp", "dmp", forgets_to_mix),
    ("theorem-5", "algorithms.dmp", "dmp", asks_once_more),
    ("theorem-5-uniform", "algorithms.uniform", "uniform", asks_once_more),
    ("lemma-6", "adversaries.zeros", "zeros", generous),
    ("theorem-7", "adversaries.zeros", "zeros", generous),
    ("zeros-exact", "adversaries.zeros", "zeros", generous),
    ("lemma-9", "adversaries.half_rows", "half_rows", row_always_wins),
    ("corollary-10", "adversaries.half_rows", "half_rows", row_always_wins),
    ("lemma-11", "adversaries.half_rows", "half_rows", row_always_wins),
    ("theorem-4", f"{BIMATRIX}.exact", "exact_queries", lambda k: k * k - 1),
    ("theorem-5", f"{BIMATRIX}.linear", "upper_bound", lambda k, i: 2 * k - i),
    ("theorem-7", f"{BIMATRIX}.linear", "lower_bound", lambda k, i: k - i + 2),
    ("lemma-11", f"{BIMATRIX}.half_rows", "lemma_11_bound", lambda ell, epsilon: 70 * 8 + 1),
    ("lemma-12", f"{BIMATRIX}.superlinear", "lemma_12_bound", lambda k, epsilon, log: k**3),
    ("lemma-12-halved", f"{BIMATRIX}.superlinear", "lemma_11_bound", lambda ell, epsilon: ell),
    ("zeros-exact", f"{BIMATRIX}.open_range", "zeros_forces", lambda k, i: k - i + 1),
    ("win-lose", f"{BIMATRIX}.open_range", "zeros_forces", lambda k, i: k),
]


@pytest.mark.parametrize(("id", "module", "name", "broken"), BREAKAGES)
def test_a_broken_algorithm_adversary_or_bound_turns_the_claim_red(
    monkeypatch, id, module, name, broken
):
    monkeypatch.setattr(importlib.import_module(module), name, broken)
    outcome = decide(id, "least")
    assert outcome.status == "refuted", outcome.finding


@pytest.mark.parametrize(
    ("id", "module", "name", "broken"),
    [
        ("theorem-4", "adversaries.pennies", "pennies", row_always_wins),
        ("hidden-column", f"{BIMATRIX}.hidden_column", "forced_queries", lambda k, epsilon: k * k),
        ("corollary-14", f"{BIMATRIX}.superlinear", "forced_queries", lambda k, epsilon: k),
        *((id, "adversaries.hidden_column", "hidden_column", row_always_wins) for id in QUADRATIC),
    ],
)
def test_an_argument_that_fails_without_a_counterexample_is_undecided(
    monkeypatch, id, module, name, broken
):
    monkeypatch.setattr(importlib.import_module(module), name, broken)
    assert decide(id, "least").status == "undecided"


def test_a_gap_in_the_cover_of_the_diagonal_is_noticed(monkeypatch):
    whole = diagonal.safe_profiles

    def with_a_hole(box):
        return 0 if all(low <= 5 and high >= 6 for low, high in box) else whole(box)

    monkeypatch.setattr(diagonal, "safe_profiles", with_a_hole)
    assert decide("three-by-three", "least").status == "undecided"


def test_a_profile_is_safe_on_a_box_exactly_when_the_referee_accepts_each_corner():
    rng, seen = random.Random(0), set()
    for _ in range(40):
        box = tuple((low := rng.randrange(diagonal.STEPS), low + 1) for _ in range(6))
        safe = diagonal.safe_profiles(box)
        indices = range(len(diagonal.MIXES) ** 2)
        # A safe profile's neighbour is the likeliest to be misjudged.
        index = rng.choice([at for at in indices[:-1] if safe >> at & 1]) + rng.randrange(2)
        mixes = (diagonal.MIXES[at] for at in divmod(index, len(diagonal.MIXES)))
        output = [[Fraction(p, diagonal.SHARES) for p in mix] for mix in mixes]

        def algorithm(problem, output=output):
            for strategy in range(3):
                yield strategy, strategy
            return output

        def accepted(ends, box=box):  # a player's regret reads only her own payoffs
            paid = [Fraction(box[side][ends[side % 3]], diagonal.STEPS) for side in range(6)]
            problem = Bimatrix(3, epsilon="1/2")
            result = match(
                problem, algorithm, game=lambda cell: paid[cell[0] :: 3], referee="direct"
            )
            return result.verdict == "confirmed"

        seen.add(found := all(map(accepted, itertools.product((0, 1), repeat=3))))
        assert found == bool(safe >> index & 1)
    assert seen == {True, False}


def test_diagonal_plays_other_ranges_too():
    for seed in range(20):
        problem = Bimatrix(3, epsilon="1/2", range=(-3, 8))
        result = match(problem, diagonal.diagonal, "random", seed=seed, referee="z3")
        assert (result.verdict, result.queries) == ("confirmed", 3)


def test_the_best_deviation_is_the_referees_regret_when_every_cell_is_known():
    rng = random.Random(0)
    for _ in range(30):
        game = [[rng.randrange(2) for _ in range(3)] for _ in range(4)]
        weights = [[rng.randint(1, 5) for _ in range(size)] for size in (4, 3)]
        output = [[Fraction(w, sum(mix)) for w in mix] for mix in weights]

        def algorithm(problem, output=output):
            for cell in itertools.product(range(4), range(3)):  # noqa: UP028
                yield cell
            return output

        def paid(cell, game=game):
            return game[cell[0]][cell[1]], 1 - game[cell[0]][cell[1]]

        result = match(Bimatrix(4, 3), algorithm, game=paid, referee="direct")
        assert best_deviation(game, output)[0] == result.worst_regret


def test_hidden_column_gives_each_column_its_quota_and_repeats_itself():
    def twice(problem):
        for cell in [*itertools.product(range(10), repeat=2)] * 2:  # noqa: UP028
            yield cell
        return [[1] + [0] * 9] * 2

    result = match(Bimatrix(10, epsilon="1/4"), twice, "hidden-column", referee="direct")
    assert result.verdict != "foul"
    won = {cell for cell, answer in result.transcript if answer == (0, 1)}
    assert won == set(itertools.product(range(2), range(10)))
    assert [forced_queries(k, Fraction(1, 4)) for k in (7, 8, 10)] == [0, 9, 13]
