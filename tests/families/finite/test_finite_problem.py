"""Declaring a finite problem, and playing, hunting and proving on it."""

import dataclasses
import enum
import itertools
import json
import random
import time
from fractions import Fraction

import pytest
from hypothesis import given, settings

from lowerbounds import Finite, InputError, hunt, match, prove, search, sweep
from lowerbounds.cli.lists import is_a_list
from lowerbounds.families.finite import tabulate
from lowerbounds.plugins.declared import as_family
from lowerbounds.strategies import games
from lowerbounds.testing import assert_correct, assert_forces, assert_within_budget
from proofs_check.kernel import check
from tests.support.finite import (
    alternating,
    first_bit,
    first_one,
    majority,
    random_relation,
    read_all,
)

BITS = {
    "inputs": list(itertools.product((0, 1), repeat=2)),
    "queries": range(2),
    "answer": lambda x, i: x[i],
    "output": sum,
}


def halves(x):
    return 1 / x[1]


@pytest.mark.parametrize(
    "changes, message",
    [
        (
            {"answer": lambda x, i: [x[i]]},
            r"input \(0, 0\) and the query 0, the answer .*hashable",
        ),
        ({"output": halves}, r"input \(0, 0\), the output function halves .*ZeroDivisionError"),
        ({"output": lambda x: (bit for bit in x)}, "which are not equal"),
        ({"answer": lambda x, i: float("nan") if sum(x) == 1 else x[i]}, "nan and then nan"),
        ({"inputs": [[0, 1]]}, r"inputs= holds \[0, 1\], which is not hashable"),
        ({"inputs": iter(())}, "inputs= is empty"),
        ({"inputs": 4}, "inputs= must be a list"),
        ({"queries": [0]}, r"no query tells the inputs \(0, 0\) and \(0, 1\) apart"),
        ({"outputs": [0, 1]}, r"input \(1, 1\).* returned 2, which is not in outputs="),
        ({"output": None}, "either output=, or both"),
        ({"output": None, "outputs": [0], "correct": tuple.count}, r"\(1, 1\).*accepts none"),
        ({"output": None, "outputs": [0], "correct": lambda x, o: iter(x)}, "neither true nor"),
        ({"inputs": itertools.count()}, "past the limit of 1,000 inputs"),
        ({"queries": itertools.count()}, "past the limit of 1,000 queries"),
        ({"inputs": itertools.count(), "queries": range(500)}, "500 queries is past the limit"),
    ],
)
def test_a_bad_problem_is_refused_with_its_cause(changes, message, monkeypatch):
    monkeypatch.setattr(tabulate, "MOST_LISTED", 1000)
    monkeypatch.setattr(tabulate, "MOST_CELLS", 10_000)
    with pytest.raises(InputError, match=message):
        Finite(**BITS | changes)


@pytest.mark.parametrize("seed", range(30))
def test_the_referee_and_the_kernel_follow_the_users_functions(seed):
    rng, relation = random.Random(seed), random_relation(seed, symmetric=False)
    answer, correct = relation["answer"], relation["correct"]
    problem, hidden = Finite(**relation), rng.choice(relation["inputs"])
    asked = rng.choices(relation["queries"], k=rng.randint(0, 12))
    output = rng.choice([o for o in relation["outputs"] if correct(hidden, o)])

    def algorithm(problem):
        for query in asked:  # noqa: UP028 (a list cannot be sent answers)
            yield query
        return output

    result = match(problem, algorithm, game=problem.game(hidden))
    left = [x for x in relation["inputs"] if all(answer(x, q) == answer(hidden, q) for q in asked)]
    wrong = [x for x in left if not correct(x, output)]
    assert (result.verdict, result.witness) == (
        ("refuted", wrong[0]) if wrong else ("confirmed", None)
    )
    assert check(result.certificate()).status == "valid"


def test_a_refutation_shows_the_input_in_the_users_terms():
    result = match(majority(3), first_bit, alternating)
    assert result.witness == (0, 1, 1) and result.to_json()["witness"] == {"input": [0, 1, 1]}
    assert "the input (0, 1, 1) fits every answer" in str(result)


@pytest.mark.parametrize("x, output", [((0, 0), None), ((1, 0), 0), ((0, 1), 1)])
def test_none_and_zero_are_outputs(x, output):
    def scan(problem):
        for at in problem.queries:
            if (yield at):
                return at
        return None

    result = match(first_one(2), scan, game=first_one(2).game(x))
    assert (result.verdict, result.output) == ("confirmed", output)
    assert check(result.certificate()).status == "valid"


def test_none_can_be_the_refuting_input():
    problem = Finite([None, 1], ["is it"], lambda x, _: x, lambda x: x is None)
    result = match(problem, lambda problem: False, "random")
    assert result.verdict == "refuted" and check(result.certificate()).status == "valid"


class Colour(enum.Enum):
    RED, BLUE = 1, 2


@dataclasses.dataclass(frozen=True)
class Point:
    x: int


@pytest.mark.parametrize(
    "values",
    [
        [None, "None", False],
        [frozenset({1, 2}), (1, 2), "[1,2]"],
        [Fraction(1, 3), "1/3", 0.25, float("inf")],
        [Colour.RED, Point(1), b"\xff", "\ud800 é"],
        [10**200, 10**5000, ((), ((),))],
        [object(), object()],
        [0.1, 1e-300, (1.0, 0.3)],
    ],
)
def test_any_hashable_values_are_certified_and_played(values, tmp_path):
    def answer(x, query):
        return values[x == query]

    problem, path = Finite(values, values, answer, lambda x: x), str(tmp_path / "best.json")
    search(problem).save(path)
    with open(path) as file:
        assert check(json.load(file)).status == "valid"
    played = match(problem, path, path)
    assert (played.verdict, played.queries) == ("confirmed", len(values) - 1)
    assert check(played.certificate()).status == "valid"


def test_a_witness_with_floats_is_read_back():
    problem = Finite([(1.0, 0.1), (1.0, 0.3)], [1], lambda x, i: x[i], max)
    assert problem.game_from_json({"input": [1, Fraction(3, 10)]})(1) == 0.3


def test_each_side_is_blamed_for_its_own_foul():
    def says(*answers):
        return lambda problem: (said for said in (None, *answers))

    def twice(problem):
        yield 0
        yield 0

    def astray(problem):
        yield 3

    for algorithm, adversary, blame, words in [
        (astray, alternating, "algorithm", "3 is not one of the queries: 0, 1, 2"),
        (twice, alternating, "algorithm", "None is not one of the outputs"),
        (twice, says(2), "adversary", "2 is not one of the answers to 0"),
        (twice, says(0, 1), "adversary", "at query 2, the adversary gave an impossible answer"),
    ]:
        result = match(majority(3), algorithm, adversary)
        assert (result.verdict, result.blame) == ("foul", blame) and words in result.reason


@pytest.mark.parametrize("inquire", [hunt, prove])
def test_hunt_and_prove(inquire):
    few = {"games": 20} if inquire is hunt else {}
    good, bad = inquire(majority(3), read_all, **few), inquire(majority(3), first_bit)
    assert good.verdict in ("survived", "confirmed") and bad.verdict == "refuted"
    assert check(bad.certificate()).status == "valid"
    over = inquire(majority(3), read_all, budget=2)
    assert over.verdict == "foul" and check(over.certificate()).status == "partial"


def test_prove_finds_the_one_bad_input_behind_any_python():
    def nearly(problem):
        bits = ""
        for query in problem.queries:
            bits += str((yield query))
        return (2 * bits.count("1") > 9) != (bytes(bits, "ascii") == b"101100111")

    assert prove(majority(9), nearly).witness == (1, 0, 1, 1, 0, 0, 1, 1, 1)
    proof = prove(majority(9), read_all)
    assert (proof.queries, proof.branches, proof.trusted) == (9, 512, ())


def test_prove_confirms_no_algorithm_that_varies(tmp_path):
    def lucky(problem):
        return (yield from (first_bit if random.random() < 1e-9 else read_all)(problem))

    def remembers(problem):
        with open(tmp_path / "runs", "a") as file:
            yield file.tell() % 2
            file.write(".")
        return (yield from read_all(problem))

    for algorithm in (lucky, remembers):
        assert prove(majority(3), algorithm).verdict == "undecided"


def test_prove_says_where_an_algorithm_hangs():
    def hangs(problem):
        yield 0
        while True:
            time.sleep(0.01)

    result = prove(majority(3), hangs, timeout=4)
    assert result.verdict == "undecided" and __file__ in result.location


def test_sweep_takes_the_function():
    found = sweep(majority, [read_all], [alternating], over={"n": [3, 5]}, jobs=1)
    assert [(cell.verdict, cell.queries) for cell in found.cells] == [
        ("confirmed", 3),
        ("confirmed", 5),
    ]


def test_the_pytest_helpers():
    assert_within_budget(majority(3), read_all, 3, by="prove")
    assert_forces(majority(3), alternating, 3)
    with pytest.raises(AssertionError, match="Refuting input"):
        assert_correct(majority(3), first_bit, game={"input": [0, 1, 1]})


@settings(max_examples=10, derandomize=True, database=None, deadline=None)
@given(games(majority(3)))
def test_hypothesis_draws_inputs(game):
    assert [game(query) for query in range(3)] == game.data["input"]


def test_a_subclass_may_restate_the_table_but_not_change_it():
    class Methods(Finite):
        inputs, queries = range(4), range(2)

        def __init__(self):
            super().__init__(self.inputs, self.queries, self.answer, lambda x: x)

        def answer(self, x, query):
            return x >> query & 1

    class Picky(Finite):
        def correct(self, x, output):
            return False

    assert check(search(Methods()).certificate()).status == "valid"
    with pytest.raises(InputError, match="Picky overrides correct"):
        Picky(**BITS)


def test_a_clock_is_listed_wherever_a_player_is_only_played():
    def algorithm(problem):
        return time.time() > 0 and (yield from read_all(problem))

    def adversary(problem):
        yield
        while True:
            yield int(time.perf_counter_ns() < 0)

    for result in (
        prove(majority(3), algorithm, error=0.1),
        search(majority(3), adversary=adversary),
    ):
        (assumption,) = result.trusted
        assert assumption.startswith("the time")


def test_a_choice_by_hash_is_not_confirmed_in_silence():
    def algorithm(problem):
        return (yield from read_all(problem)) if hash("lucky") else None

    (assumption,) = prove(majority(3), algorithm).trusted
    assert "`hash`" in assumption


def test_parameters_take_the_type_that_they_declare():
    def make(
        sizes: "tuple[int, ...]", one=(1,), words: list[str] | None = None,
        colour=Colour.RED, name: str | None = None,
    ):  # fmt: skip
        return Finite([(sizes, one, tuple(words), colour, name)], [], max, len)

    family = as_family(make)
    problem = family.from_options(sizes="1,2", one="3", words="a, b", colour="BLUE", name="5")
    assert problem.inputs == (((1, 2), (3,), ("a", "b"), Colour.BLUE, "5"),)
    assert not is_a_list(family.options[0], "1,2")
    with pytest.raises(InputError, match="--colour must be one of RED, BLUE"):
        family.from_options(sizes="1", colour="green")

    class Numbers(Finite):
        def __init__(self, n):
            super().__init__(range(n), [], max, lambda x: 0)

    assert as_family(Numbers).from_options(n="2").inputs == (0, 1)
