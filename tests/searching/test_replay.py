"""Searching against one adversary, beside a brute force that merges nothing."""

import itertools
import random
from collections import Counter, defaultdict
from fractions import Fraction

import pytest

from lowerbounds import Bimatrix, InputError, Links, search
from lowerbounds.harness import play, start_adversary
from lowerbounds.registry import find_player
from lowerbounds.searching import Safe, Space, remembers
from lowerbounds.searching.memory import snapshot
from tests.searches import asking, certified, diamond


def brute_force(problem, adversary, seed=0):
    """The length of the shortest list of queries, repeats allowed, after which one can stop."""
    space, player = problem.search_space(), find_player("adversary", adversary, problem, seed)
    settle = space.settle if isinstance(problem, Bimatrix) else lambda t: Space.settle(space, t)
    unsafe = set()
    for count in itertools.count():
        for queries in itertools.product(space.legal_queries, repeat=count):
            random.seed(seed)
            transcript = play(problem, asking(queries), player).transcript
            if (known := repr(sorted(set(map(repr, transcript))))) not in unsafe:
                if isinstance(settle(transcript), Safe):
                    return count
                unsafe.add(known)


def soft_corner(problem):
    """Matching pennies, but for one cell, which symmetry must not hide."""
    row, column = yield
    while True:
        cell = (1, 1) if (row, column) == (1, 1) else (int(row == column), int(row != column))
        row, column = yield cell


def tires(problem):
    said, count = {}, 0
    query = yield
    while True:
        count += 1
        if query not in said:
            said[query] = (
                (1, 1) if count == 3 else (int(query[0] == query[1]), int(sum(query) == 1))
            )
        query = yield said[query]


def hates_repeats(problem):
    """Only asking twice softens it."""
    said, soft = {}, False
    query = yield
    while True:
        soft |= query in said
        hard = (int(query[0] == query[1]), int(query[0] != query[1]))
        query = yield said.setdefault(query, (1, 1) if soft else hard)


def counts_in_a_loop(problem):
    said = {}
    query = yield
    for turn in itertools.count():
        hard = (int(query[0] == query[1]), int(query[0] != query[1]))
        query = yield said.setdefault(query, (1, 1) if turn == 1 else hard)


def tosses_coins(problem):
    said = {}
    query = yield
    while True:
        query = yield said.setdefault(query, random.choice([(0, 1), (1, 0), (0, 0)]))


@remembers("said")
def declares(problem):
    said = {}
    query = yield
    while True:
        query = yield said.setdefault(query, (len(said) % 2, 1 - len(said) % 2))


@pytest.mark.parametrize(
    "adversary",
    [soft_corner, tires, hates_repeats, counts_in_a_loop, tosses_coins, declares, "hidden-column"],
)
def test_table_adversaries_agree_with_brute_force(adversary):
    problem = Bimatrix(2)
    result = certified(problem, adversary=adversary)
    assert result.lower == brute_force(problem, adversary) == result.line.queries
    assert result.line.verdict == "confirmed"


def test_the_line_shows_how_the_adversary_is_beaten():
    result = search(Bimatrix(3), adversary=soft_corner, jobs=1)
    assert result.to_json()["line"] == {
        "transcript": [{"query": [1, 1], "answer": ["1", "1"]}],
        "output": [["0", "1", "0"], ["0", "1", "0"]],
    }
    assert "To beat it, ask (1, 1)." in str(result)
    asked = [query for query, _ in search(Bimatrix(2), adversary=hates_repeats).line.transcript]
    assert len(asked) == 3 and asked[0] == asked[1]


@pytest.mark.parametrize(
    ("problem", "adversary"),
    [
        *((Links(n, 2), "step") for n in (2, 3, 4, 5, 7)),
        (Links(3, 2, queries="over"), "step"),
        (Links(3, 3), "step"),
        (Links(2, 4), "flat"),
        (Links(4, 2), "random"),
        (Links(2, 3, queries="under"), "random"),
        (Bimatrix(2, 3, epsilon="1/10"), "random"),
        (diamond(1), "random"),
        (diamond(2), "flat"),
    ],
    ids=str,
)
def test_built_in_adversaries_agree_with_brute_force(problem, adversary):
    forced = certified(problem, adversary=adversary, seed=3).lower
    assert forced == brute_force(problem, adversary, seed=3)


def memories(adversary, *histories):
    problem, found = Bimatrix(3), []
    for history in histories:
        generator = start_adversary(adversary, problem)
        for query in history:
            generator.send(query)
        found.append(snapshot(generator, problem, getattr(adversary, "remembers", None)))
    return found


A, B = (0, 0), (1, 1)
LAST = None


def picks_a_lambda(problem):
    query = yield
    rule = (lambda: (0, 0)) if query == A else (lambda: (0, 1))
    while True:
        yield rule()


def shares_a_list(problem):
    first = []
    second = first if (yield) == A else []
    while True:
        yield len(first), len(second)


def holds_it_mid_expression(problem):
    query = yield
    while True:
        query = (query[0] or None, (yield (0, 0)))[1]


def reads_it_in_a_handler(problem):
    first = yield
    try:
        while True:
            1 / (yield (0, 0))[0]
    except ZeroDivisionError:
        yield first


def uses_a_closure(problem):
    first = yield

    def answer():
        return first

    while True:
        yield answer()


def delegates(problem):
    def repeat(answer):
        while True:
            yield answer

    yield from repeat((yield))


def keeps_an_object(problem):
    rng = random.Random(str((yield)))
    while True:
        yield rng.random(), 0


class Notebook:
    def note(self, query):
        self.last = query


def writes_to_an_object(problem):
    book = Notebook()
    while True:
        query = yield (0, 0)
        book.note(query)


def writes_to_a_class(problem):
    while True:
        Notebook.latest = yield (0, 0)


def writes_to_a_global(problem):
    global LAST
    while True:
        LAST = yield LAST


def shares_a_cell(problem):
    def counter():
        count = 0

        def add():
            nonlocal count
            count += 1

        return add, lambda: count

    add, read = counter()
    if (yield) == A:
        _, read = counter()
    while True:
        yield read(), 0
        add()


def counts_by_row(problem):
    rows, columns = Counter(), defaultdict(list)
    while True:
        row, column = yield (0, 0)
        rows[row] += 1
        columns[column].append(0)


@pytest.mark.parametrize(
    "adversary",
    [
        picks_a_lambda,
        shares_a_list,
        holds_it_mid_expression,
        reads_it_in_a_handler,
        uses_a_closure,
        delegates,
        keeps_an_object,
        writes_to_an_object,
        writes_to_a_class,
        writes_to_a_global,
        shares_a_cell,
        counts_by_row,
    ],
)
def test_different_memories_are_never_merged(adversary):
    one, other = memories(adversary, [A], [B])
    assert one is None or other is None or one != other


def test_equal_memories_are_merged():
    for adversary in soft_corner, declares:
        one, other = memories(adversary, [A, B, A], [A, B])
        assert one == other is not None
    for adversary in uses_a_closure, writes_to_an_object, shares_a_cell, delegates:
        one, other = memories(adversary, [A, B], [A, B])
        assert one == other is not None, adversary
    one, other = memories(counts_by_row, [A, B, A], [A, A, B])
    assert one == other is not None


def looks_up(problem):
    said, seen = {}, set()
    while True:
        row, column = query = yield (0, 0)
        if query not in seen:
            seen.add(query)
            said[row, column] = said.get(query, len(seen) < 0)
            said[query[0]] = said[query]


def iterates(problem):
    said = {}
    while True:
        query = yield min(said, key=len, default=(0, 0))
        said[query] = 1


def unpacks(problem):
    said, query = {}, (yield)
    while True:
        said[query] = 1
        query = yield (*said,)[0]


def pops(problem):
    said, query = {}, (yield)
    while True:
        said[query] = 1
        query = yield said.popitem()[0] if len(said) > 2 else (0, 0)


def peeks_by_another_name(problem):
    said = view = {}
    query = yield
    while True:
        said[query] = 1
        query = yield max(view, key=len)


def passes_it_on(problem):
    said, query = {}, (yield)
    while True:
        said[query] = 1
        query = yield (list if len(said) else len)(said)[0]


def test_the_order_of_a_dict_counts_unless_nothing_can_see_it():
    one, other, third = memories(looks_up, [A, B], [B, A], [A])
    assert one == other != third
    for adversary in iterates, unpacks, pops, peeks_by_another_name, passes_it_on:
        one, other = memories(adversary, [A, B], [B, A])
        assert one and other and one != other, adversary


def test_declared_memory_ignores_the_order_of_a_dict():
    @remembers("said")
    def notes(problem):
        said = {}
        while True:
            query = yield (len(list(said)), 0)
            said[query] = True

    one, other, third = memories(notes, [A, B], [B, A], [A])
    assert one == other != third


def out_of_range(problem):
    query = yield
    while True:
        query = yield (2, 0) if query == (1, 0) else (0, 0)


def forgets(problem):
    yield
    for turn in itertools.count():
        yield 0, Fraction(turn % 2, 4)


def crashes(problem):
    query = yield
    while True:
        query = yield 0, 0 // (1 - query[0])


def gives_up(problem):
    yield
    yield 0, 0


@pytest.mark.parametrize(
    ("adversary", "told"),
    [(out_of_range, "2"), (forgets, "query"), (crashes, "ZeroDivision"), (gives_up, "returned")],
)
def test_a_foul_is_no_lower_bound(adversary, told):
    result = search(Bimatrix(2), adversary=adversary, jobs=1)
    assert (result.verdict, result.lower, result.has_certificate) == ("foul", 0, False)
    assert result.to_json()["blame"] == "adversary" and told in result.reason


def test_falling_costs_are_a_foul():
    def falls(problem):
        loads = yield
        while True:
            loads = yield [10 - load for load in loads]

    assert search(Links(3, 2), adversary=falls, jobs=1).verdict == "foul"


def test_an_adversary_that_does_not_start_afresh_is_refused():
    calls = itertools.count()

    def moody(problem):
        cost = Fraction(1, 2 + next(calls))
        yield
        while True:
            yield cost, 0

    with pytest.raises(InputError, match="did not repeat itself"):
        search(Bimatrix(2), adversary=moody, jobs=1)


def test_a_memo_of_answers_is_no_obstacle():
    def noting_pennies(problem):
        said, query = {}, (yield)
        while True:
            query = yield said.setdefault(
                query, (int(query[0] == query[1]), int(query[0] != query[1]))
            )

    result = certified(Bimatrix(3), adversary=noting_pennies)
    assert result.lower == 9 and result.positions < 2000


def test_a_declaration_must_name_variables():
    with pytest.raises(InputError, match="no such variable"):
        search(Bimatrix(2), adversary=remembers("nothing")(lambda problem: (yield)), jobs=1)
    with pytest.raises(InputError, match="takes names"):
        remembers(soft_corner)
