"""The search by dominance: plain and compiled, beside the minimax that knows no dominance."""

import itertools
import json
import random
import shutil
import subprocess
import sys
from operator import le
from pathlib import Path

import pytest

from lowerbounds import InputError, Links, match, search
from lowerbounds.core.harness import answer_from, play
from lowerbounds.families.links.search import arena, dominance, engine, pruned
from lowerbounds.families.links.search.compiled import records
from lowerbounds.families.links.search.compiled import searcher as compiled
from lowerbounds.families.links.search.dominance import Shape
from lowerbounds.families.links.search.keys import key_of
from lowerbounds.families.links.search.orders import opening, replies
from lowerbounds.families.links.search.plain import PlainSearcher
from lowerbounds.families.links.search.queries import asks_something, legal_loads, moves
from lowerbounds.plugins.registry import find_player
from lowerbounds.protocols.search import climbing
from lowerbounds.protocols.search.resources import Resources, Share
from lowerbounds.searching import driving
from lowerbounds.searching.checkpoint import fingerprint
from lowerbounds.searching.solver import Solver
from proofs_check import kernel
from tests.support.searches import as_stored, asking, certified, compile_at_once, in_turns

MODELS = ["normal", "under", "over"]
STOPPED = Path(__file__).parents[2] / "samples" / "checkpoints" / "v1" / "links-11-3-stopped.json"
PLENTY = Resources(jobs=1, memory=2**30)


@pytest.fixture(autouse=True)
def by_dominance(monkeypatch):
    """At every size, and plain unless a test asks otherwise."""
    monkeypatch.setattr(arena, "MOST_QUERIES_IN_FULL", 0)
    monkeypatch.setattr(climbing, "PLAIN_SECONDS", 1000)


@pytest.fixture
def at_once(monkeypatch):
    compile_at_once(compiled, monkeypatch)


def positions(problem, rng, count):
    """Each follows up to three random queries with random answers."""
    legal = list(legal_loads(problem.players, problem.links, problem.queries))
    for _ in range(count):
        position = opening(problem.players, problem.links)
        for _ in range(rng.randint(0, 3)):
            _, position = rng.choice(list(replies(position, rng.choice(legal))))
        yield position


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("size", [(12, 2), (8, 3), (5, 4), (3, 5)])
def test_all_three_searches_agree_on_random_positions(model, size):
    problem = Links(*size, queries=model)
    start, oracle = opening(*size), Solver(problem.search_space().arena())
    plain, fast = PlainSearcher(start, model), compiled.CompiledSearcher(start, model, PLENTY)
    values = set()
    for position in positions(problem, random.Random(repr((size, model))), 60):
        values.add(value := oracle.value(position))
        for budget in range(max(value - 2, 0), value + 2):
            answers = plain.within(position, budget), fast.within(position, budget)
            assert answers == (budget >= value,) * 2, (position, budget)
    assert len(values) > 2


@pytest.mark.parametrize("model", MODELS)
def test_the_moves_are_the_queries_that_no_other_improves_on(model):
    problem = Links(5, 4, queries=model)
    legal = list(legal_loads(5, 4, model))
    for position in positions(problem, random.Random(0), 25):
        if position.finished:
            continue

        def asked(query, position=position):
            return frozenset(slot for slot in enumerate(query) if position.is_new(*slot))

        every = set(map(asked, legal))
        best = {slots for slots in every if not any(slots < other for other in every)}
        found = moves(position, model)
        assert len(found) == len(best) and set(map(asked, found)) == best
        assert all(asks_something(move, position) for move in found)


@pytest.mark.parametrize("model", MODELS)
def test_small_values_are_certified_and_match_the_full_search(model, monkeypatch):
    sizes = [(n, m) for n, m in itertools.product(range(1, 6), range(1, 5))]
    found = [certified(Links(*size, queries=model)) for size in sizes]
    assert {result.certificate()["form"] for result in found} == {"covers"}
    monkeypatch.setattr(arena, "MOST_QUERIES_IN_FULL", 10**9)
    assert found == [search(Links(*size, queries=model), jobs=1) for size in sizes]


@pytest.mark.parametrize(
    ("size", "value"),
    [
        ((30, 3), 6),
        ((31, 3), 7),
        ((14, 4), 6),
        ((9, 5), 5),
        ((1000, 2), 10),
        ((2, 16), 9),
        ((7, 7), 5),
    ],
)
def test_larger_values_are_certified(at_once, size, value):
    assert certified(Links(*size)).upper == value


def test_more_links_than_the_compiled_search_holds(at_once):
    assert engine.MOST_COMPILED_LINKS == records.MOST_LINKS
    assert certified(Links(2, 17)).upper == 10


@pytest.mark.parametrize("jobs", [2, 5])
def test_threads_find_the_same_values(at_once, jobs):
    for size, value in ((31, 3), 7), ((11, 5), 6), ((22, 4), 6):
        result = search(Links(*size), jobs=jobs)
        assert (result.lower, result.upper, result._engine.searcher.workers) == (value, value, jobs)
    assert kernel.check(as_stored(search(Links(12, 4), jobs=jobs))).status == "valid"


@pytest.mark.parametrize(("size", "value"), [((22, 4), 6), ((16, 5), 6), ((60, 3), 8)])
def test_two_workers_repeat_little(at_once, size, value):
    turns = []
    for jobs in 1, 2:
        searcher = compiled.CompiledSearcher(opening(*size), "normal", Resources(jobs, 2**30))
        (too_few, first), (enough, second) = (in_turns(searcher, b) for b in (value - 1, value))
        assert (too_few, enough) == (False, True)
        turns.append(first + second)
    assert turns[1] < 1.4 * turns[0]


def test_a_bound_that_one_worker_supersedes_is_gone_for_all():
    start = opening(12, 3)
    searcher = compiled.CompiledSearcher(start, "normal", Resources(jobs=2, memory=2**30))
    _, easier = next(replies(start, (4, 4, 4)))
    searcher.add(easier, 5, True)
    steps = searcher.question(5, 1, Share())
    while next(steps) is None:
        if searcher.is_full():
            searcher.make_room()
    assert [bound.key for bound in searcher.proven() if bound.budget == 5] == [key_of(start)]
    assert searcher.cover(easier, 5, True).position == start


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("size", [(300, 2), (9, 3), (6, 4), (4, 5)])
def test_comparing_sizes_hides_no_match(model, size):
    problem, matches = Links(*size, queries=model), 0
    found = {p for p in positions(problem, random.Random(0), 50) if not p.finished}
    for harder in found:
        fast = compiled.CompiledSearcher(opening(*size), model, Resources(jobs=1, memory=0))
        fast.add(harder, 9, True)
        for easier in found:
            shapes = Shape(easier, model), Shape(harder, model)
            fills_less = easier.to_fill <= harder.to_fill and easier.to_omit <= harder.to_omit
            if fills_less and dominance.match(*shapes):
                assert all(map(le, *(shape.sizes for shape in shapes))), (easier, harder)
                assert size[0] > 32 or fast.cover(easier, 9, True), (easier, harder)
                matches += easier != harder
    assert matches > 50


def test_each_machine_of_a_cluster_starts_on_other_branches(at_once):
    def proven_early(share):
        searcher = compiled.CompiledSearcher(opening(22, 4), "normal", PLENTY)
        for _ in itertools.islice(searcher.question(6, 0, share), 1500):
            if searcher.is_full():
                searcher.make_room()
        return {bound for bound in searcher.proven() if bound.budget == 4}

    one, other = proven_early(Share(0, 2)), proven_early(Share(1, 2))
    assert len(one & other) < min(len(one), len(other)) / 2


def test_a_table_that_must_evict_gives_the_same_value_and_a_certificate():
    start = opening(14, 4)
    searcher = compiled.CompiledSearcher(start, "normal", Resources(jobs=1, memory=0))
    assert (searcher.within(start, 5), searcher.within(start, 6)) == (False, True)
    assert searcher.positions() < 300  # it proves over 600
    certificate = as_stored(search(Links(2, 4), jobs=1))
    certificate["problem"]["players"] = 14
    certificate["lower"] = certificate["upper"] = 6
    certificate["adversary"] = pruned.adversary(searcher, start, "normal", 6)
    certificate["algorithm"] = pruned.algorithm(searcher, start, "normal", 6)
    assert kernel.check(certificate).status == "valid"


def test_an_early_stop_has_a_certified_upper_bound(at_once, monkeypatch):
    def stop_at_a_good_algorithm(lower, upper, positions):
        if upper < 10:
            raise KeyboardInterrupt

    monkeypatch.setattr(climbing, "_GUESS_AFTER_SECONDS", 0)
    monkeypatch.setattr(climbing, "_SLICES_PER_GUESS", 2)
    monkeypatch.setattr(driving, "TICK_SECONDS", -1)
    result = search(Links(56, 3), jobs=1, progress=stop_at_a_good_algorithm)
    assert (result.verdict, result.upper) == ("undecided", 9)
    certificate = as_stored(result)
    assert (certificate["upper"], kernel.check(certificate).status) == (9, "valid")


def test_the_bound_before_any_search_is_that_of_a_known_algorithm():
    assert engine.ceiling(Links(14, 4)) == 10
    assert engine.ceiling(Links(1000, 2)) == 11


@pytest.mark.parametrize("is_compiled", [False, True])
def test_a_checkpoint_of_the_first_release_resumes(request, tmp_path, is_compiled):
    if is_compiled:
        request.getfixturevalue("at_once")
    saved, seen = shutil.copy(STOPPED, tmp_path), []
    result = certified(Links(11, 3), checkpoint=saved, progress=lambda *told: seen.append(told))
    lower, _, count = seen[0]
    assert (lower, result.upper) == (4, 5) and count > 100


def test_a_checkpoint_goes_from_the_compiled_search_to_the_plain(at_once, monkeypatch, tmp_path):
    saved = tmp_path / "saved.json"
    search(Links(12, 4), jobs=2, checkpoint=saved)
    monkeypatch.setattr(climbing, "PLAIN_SECONDS", 1000)
    monkeypatch.setattr(PlainSearcher, "question", None)
    assert certified(Links(12, 4), checkpoint=saved).upper == 5


@pytest.mark.parametrize("key", [5, [11, [0, 0], [11, 11], []], [11, [0] * 3, [11] * 3, [9000]]])
def test_a_checkpoint_with_no_such_position_is_refused(tmp_path, key):
    data = json.loads(STOPPED.read_text())
    data["needs"].append([key, 3])
    del data["sha256"]
    saved = tmp_path / "saved.json"
    saved.write_text(text := json.dumps(data | {"sha256": fingerprint(data)}))
    with pytest.raises(InputError, match="damaged"):
        search(Links(11, 3), jobs=1, checkpoint=saved)
    assert saved.read_text() == text


def test_a_small_search_does_not_load_the_compiler():
    script = (
        "import sys; from lowerbounds import Links, search; "
        "search(Links(12, 3)).certificate(); sys.exit('numba' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


PLAYED = [
    Links(13, 2),
    Links(16, 3),
    Links(7, 4),
    Links(3, 7),
    Links(9, 3, queries="under"),
    Links(7, 4, queries="over"),
]


@pytest.mark.parametrize("problem", PLAYED, ids=repr)
def test_the_pruned_strategies_play(problem, tmp_path):
    result, path, rng = search(problem, jobs=1), str(tmp_path / "best.json"), random.Random(0)
    result.save(path)
    algorithm = find_player("algorithm", path, problem)
    for _ in range(150):
        top = rng.choice([2, 5, 1000])
        costs = [
            sorted(rng.choices(range(rng.randint(1, top)), k=problem.players))
            for _ in range(problem.links)
        ]
        game = lambda loads: [row[x - 1] for row, x in zip(costs, loads, strict=True)]  # noqa: B023, E731
        played = play(problem, algorithm, answer_from(game))
        assert played.stop is None and len(played.transcript) <= result.upper
        assert problem.judge(played.transcript, played.output).witness is None

    both = match(problem, path, path)
    assert (both.verdict, len(both.transcript)) == ("confirmed", result.upper)

    space = problem.search_space()
    legal, output = list(space.queries()), next(space.outputs())
    for _ in range(25):
        queries = rng.choices(legal, k=result.lower + 2)
        played = match(problem, asking(queries, output), path, referee="direct")
        assert played.verdict != "foul"
        assert not hasattr(space.settle(played.transcript[: result.lower - 1]), "output")


def test_the_drawing_names_real_loads():
    lines = search(Links(3, 2), jobs=1).drawing().splitlines()
    outputs = {line.partition("output ")[2] for line in lines} - {""}
    assert outputs == {"(0, 3)", "(1, 2)", "(2, 1)", "(3, 0)"}
    assert "cut off after 200 lines" in search(Links(12, 3), jobs=1).drawing()


def test_a_damaged_strategy_is_named(tmp_path):
    certificate, path = as_stored(search(Links(6, 3), jobs=1)), tmp_path / "best.json"
    certificate["algorithm"][-1]["covers"] = [[0, [0, 0, 0], []]]
    path.write_text(json.dumps(certificate))
    with pytest.raises(InputError, match="damaged"):
        match(Links(6, 3), str(path), "random")
