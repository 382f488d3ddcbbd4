"""The search of tables, plain and compiled, beside the generic solver and the kernel."""

import itertools
import random
import shutil
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from lowerbounds import Bimatrix, InputError, Strategic, Undecided, match, search
from lowerbounds.families.strategic.search import safe
from lowerbounds.families.strategic.search.compiled import forms
from lowerbounds.families.strategic.search.compiled import searcher as compiled
from lowerbounds.families.strategic.search.engine import TableEngine, board_of
from lowerbounds.protocols.search import climbing
from lowerbounds.protocols.search.resources import Resources, Share
from lowerbounds.searching import Safe, Unsafe
from lowerbounds.searching.solver import Solver
from proofs_check import kernel
from proofs_check.kernel.search import check_no_safe_output
from tests.support.searches import as_stored, certified, compile_at_once, in_turns

STOPPED = Path(__file__).parents[2] / "samples" / "checkpoints" / "v1" / "win-lose-3-stopped.json"
PLENTY = Resources(jobs=1, memory=2**30)


@pytest.fixture
def at_once(monkeypatch):
    compile_at_once(compiled, monkeypatch)


def no_help(position):
    raise Undecided("the slow test is switched off")


def searcher_for(problem, menu=None, slowly=no_help, resources=PLENTY):
    arena = problem.search_space(menu).arena()
    return arena, compiled.CompiledSearcher(board_of(problem, arena), slowly, resources)


def small_problem(seed):
    rng = random.Random(seed)
    shape = rng.choice([(2, 2), (2, 3), (3, 2), (1, 4), (2, 4), (3, 3), (2, 2, 2), (2, 1, 2)])
    is_tiny = shape == (2, 2)
    values = rng.choice(["0,1", "0,1", "1/4,1", "0,1/2,1" if is_tiny else "0,3/4"])
    epsilon = Fraction(rng.randint(1 if is_tiny else 7, 13), 20)
    constant_sum = values in ("0,1", "0,1/2,1") and rng.random() < 0.4
    return Strategic(shape, epsilon=epsilon, values=values, constant_sum=constant_sum)


@pytest.mark.parametrize("seed", range(16))
def test_plain_and_compiled_find_what_the_generic_solver_does(seed, request, monkeypatch):
    problem = small_problem(seed)
    solver = Solver(problem.search_space().arena())
    solver.solve()
    monkeypatch.setattr(climbing, "PLAIN_SECONDS", 1000)
    plain = certified(problem)
    request.getfixturevalue("at_once")
    fast = certified(problem)
    assert solver.bounds() == (plain.lower, plain.upper) == (fast.lower, fast.upper)
    _, searcher = searcher_for(problem)
    verdicts = [searcher.within(searcher.board.start, budget) for budget in range(plain.lower + 1)]
    assert verdicts == [False] * plain.lower + [True]


@pytest.mark.parametrize(
    "problem",
    [
        Bimatrix(4, epsilon="3/10", values="0,1"),
        Bimatrix(2, 4, epsilon="1/5", range=(-3, 5), values="-3,-1,4"),
        Bimatrix(3, epsilon="1/3", constant_sum=True),
        Strategic((2, 3, 2), epsilon="3/10", values="0,1"),
    ],
    ids=lambda problem: problem.describe(),
)
def test_each_compiled_ruling_is_confirmed_by_the_referee_or_the_kernel(problem):
    rng, (arena, searcher), kinds = random.Random(0), searcher_for(problem), set()
    for _ in range(40):
        share, answers = rng.random(), searcher.board.answers
        position = tuple(rng.randint(1, answers) * (rng.random() < share) for _ in arena.start)
        settled, transcript = searcher.settle(position), arena.transcript(position)
        kinds.add(type(settled))
        if isinstance(settled, Safe):
            assert problem.judge(transcript, problem.read_output(settled.output)).witness is None
        else:
            facts = [arena.fact_json(*fact) for fact in transcript]
            assert not check_no_safe_output(problem.to_json(), facts, settled.reason).trusted
    assert kinds == {Safe, Unsafe}


def test_the_compiled_threshold_is_exact():
    _, searcher = searcher_for(Bimatrix(3, epsilon="2/3"))
    assert searcher.settle(searcher.board.start) == Safe(((Fraction(1, 3),) * 3,) * 2)
    _, searcher = searcher_for(Bimatrix(2, epsilon=Fraction(1, 2) - Fraction(1, 10**8)))
    assert isinstance(searcher.settle(searcher.board.start), Unsafe)


def test_weights_that_might_overflow_prove_nothing():
    refute, values = forms.weights_refute.py_func, np.array([2**40, -1])
    assert refute(np.array([2**10, 1]), values, 2.0**40)
    assert not refute(np.array([2**22, 1]), values, 2.0**40)
    assert not refute(np.array([1, -1]), values, 2.0**40)
    assert not refute(np.array([1, 2**40]), values, 1.0)


def test_numbers_too_long_to_compile_are_searched_plainly(at_once):
    epsilon = Fraction(3, 10) + Fraction(1, 10**30)
    assert certified(Bimatrix(2, epsilon=epsilon, values="0,1")).lower == 2


@pytest.mark.parametrize("shape", [(3, 3), (2, 5), (5, 5), (2, 2, 3)], ids=str)
def test_the_compiled_renaming_is_true_and_seldom_differs_for_twins(shape):
    rng, (_, searcher) = random.Random(0), searcher_for(Strategic(shape, values="0,1"))
    cells = list(itertools.product(*map(range, shape)))

    def renamed(codes, names):
        moved = (tuple(map(list.__getitem__, names, at)) for at in cells)
        return tuple(code for _, code in sorted(zip(moved, codes, strict=True)))

    differing = 0
    for _ in range(100):
        codes = tuple(rng.choice((0, 0, 0, 1, 1, 4)) for _ in cells)
        twin = renamed(codes, [rng.sample(range(k), k) for k in shape])
        one, other = searcher.look_up([codes, twin])
        assert one.position == renamed(codes, one.names)
        differing += one.position != other.position
    assert differing <= 3


@pytest.mark.parametrize(
    ("k", "epsilon", "value"),
    [(4, "0", 16), (5, "1/2", 7), (5, "2/3", 4), (6, "2/3", 6), (6, "3/4", 4)],
)
def test_win_lose_values(at_once, k, epsilon, value):
    result = search(Bimatrix(k, epsilon=epsilon, values="0,1"), jobs=2)
    assert (result.lower, result.upper) == (value, value)
    assert kernel.check(as_stored(result)).status == "valid"


def test_positions_in_doubt_do_not_hide_a_value(at_once):
    """At some, the splitting closes in on probabilities such as √3/3."""
    result = search(Bimatrix(4, epsilon="1/3", values="0,1"), jobs=2)
    assert (result.lower, result.upper) == (8, 8)


def test_a_menu_gives_no_upper_bound_even_when_it_stops_early(at_once):
    result = certified(Bimatrix(4, epsilon="1/2"), answers="1/4,3/4")
    assert (result.lower, result.upper, len(result.answers)) == (6, None, 2)
    assert search(Bimatrix(6, epsilon="1/4"), timeout=0.2).upper is None


def test_the_compiled_strategies_play_each_other(at_once, tmp_path):
    problem, path = Bimatrix(3, 4, epsilon="2/5", values="0,1"), tmp_path / "best.json"
    result = certified(problem)
    result.save(path)
    played = match(problem, str(path), str(path))
    assert (played.verdict, played.queries) == ("confirmed", result.lower)


def test_an_early_stop_reports_the_best_known_algorithm():
    result = search(Bimatrix(12, epsilon="1/2", values="0,1"), timeout=0.1)
    assert (result.verdict, result.upper) == ("undecided", 23)


def test_a_tree_too_large_to_write_is_not_drawn():
    with pytest.raises(InputError, match="too large"):
        search(Bimatrix(4, values="0,1")).drawing()


def test_the_value_does_not_depend_on_the_workers_or_the_share():
    _, searcher = searcher_for(
        Bimatrix(3, epsilon="1/4", values="0,1"), resources=Resources(3, 2**30)
    )
    for budget in range(7):
        questions = [searcher.question(budget, at, Share(at, 3)) for at in range(3)]
        answers = map(next, itertools.cycle(questions))
        assert next(answer for answer in answers if answer is not None) == (budget == 6)


def test_two_workers_repeat_little(at_once):
    problem, seen = Bimatrix(6, epsilon="1/2", values="0,1"), []
    for jobs in 1, 2:
        _, searcher = searcher_for(problem, resources=Resources(jobs, 2**30))
        assert not any(in_turns(searcher, budget)[0] for budget in range(9))
        refuting = searcher.positions()
        assert in_turns(searcher, 9)[0]
        seen.append((refuting, searcher.positions()))
    assert seen[1][0] < 1.05 * seen[0][0] and seen[1][1] < 1.3 * seen[0][1]


def test_a_full_table_evicts_and_goes_on(monkeypatch):
    monkeypatch.setattr(compiled, "_LEAST_SLOTS", 256)
    problem = Bimatrix(3, values="0,1")
    _, searcher = searcher_for(problem, resources=Resources(jobs=1, memory=0))
    assert [searcher.within(searcher.board.start, budget) for budget in (8, 9)] == [False, True]
    assert searcher.positions() < 256


def test_a_doubt_counts_for_neither_side():
    """Here the one equilibrium has probabilities that the compiled test cannot round to."""
    problem = Bimatrix(2, values="0,1/10007,1")
    arena, searcher = searcher_for(problem)
    tiny = Fraction(1, 10007)
    game = tuple(map(arena.said.index, [(1, 0), (0, tiny), (0, 1), (tiny, 0)]))
    assert searcher.within(game, 0) is None
    assert not searcher.clear_a_doubt()
    assert searcher.doubts == {game}

    _, searcher = searcher_for(problem, slowly=arena.settle)
    assert searcher.within(game, 0) is None
    assert searcher.clear_a_doubt()
    assert searcher.within(game, 0) is True


def test_a_search_that_turns_on_a_doubt_asks_the_slow_test_or_is_undecided(at_once, monkeypatch):
    problem = Bimatrix(2, epsilon="1/4", values="0,1")
    real = compiled.walk

    def doubting(rules, *rest):  # as if every number were about to overflow
        return real(rules._replace(reach=2**62), *rest)

    monkeypatch.setattr(compiled, "walk", doubting)
    assert certified(problem).lower == 2

    monkeypatch.setattr(compiled, "settle", lambda *_: None)
    monkeypatch.setattr(safe._Splitter, "run", lambda *_: None)
    monkeypatch.setattr(safe, "ask_z3", lambda *_: None)
    result = search(problem, jobs=2)
    assert (result.verdict, result.lower) == ("undecided", 0)
    assert "no test showed" in result.reason


@pytest.mark.parametrize("is_compiled", [False, True])
def test_a_checkpoint_of_version_1_resumes(is_compiled, request, monkeypatch, tmp_path):
    monkeypatch.setattr(climbing, "PLAIN_SECONDS", 1000)
    if is_compiled:
        request.getfixturevalue("at_once")
    problem, seen = Bimatrix(3, epsilon="1/4", values="0,1"), []
    terms = {
        "checkpoint": shutil.copy(STOPPED, tmp_path),
        "progress": lambda *b: seen.append(b[:2]),
    }
    assert certified(problem, **terms).upper == 6
    assert seen[0] == (5, 9)
    seen.clear()
    assert certified(problem, **terms).upper == 6
    assert seen == [(6, 6)]


def test_only_nash_has_the_engine_and_it_refuses_a_foreign_position():
    def engine(problem):
        return problem.search_space().arena().engine(PLENTY)

    assert isinstance(engine(Bimatrix(2)), TableEngine)
    assert engine(Bimatrix(2, concept="well-supported")) is None
    with pytest.raises(ValueError, match="99"):
        engine(Bimatrix(2)).learn({(0, 0, 0, 99): 1}, {})
